//! Whether a closed value has a type, judged with the reference evaluator alone.
//!
//! A checker whose equality is too generous accepts each reduct for the reason that it accepted the term, so subject
//! reduction cannot see the fault. This can.

use std::collections::VecDeque;

use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{Data, Declaration, Expr, Id, Program, Term};
use gainsay_engine::{NotHeld, Probe, Property};
use gainsay_generators::mugda::program_with_values;
use gainsay_kit::{Fuel, OutOfFuel};
use rustc_hash::FxHashMap;

use super::accepted::Accepted;
use super::agreement::unascribed;
use crate::shared::{SUBJECT_REDUCTION, each};

/// How many constructors of a value are looked at, the outermost first.
const CONSTRUCTORS: usize = 8;

pub(super) const OTHER_TYPE: &str = "value of another type";

/// The value of each let has the let's type.
pub(super) fn canonical_forms() -> Property {
    let statement =
        "Each constructor in the value of a let has the parameters and the indices that its place asks for.";
    let source = "Section 2.3.3, assumed";
    SUBJECT_REDUCTION.theorem("canonical-forms", source, statement, program_with_values, |program, trial| {
        let accepted = Accepted::new(program, trial)?;
        let values = Values::new(program, trial.probe());
        each(accepted.lets()?, "nothing to evaluate", |definition| {
            let value = accepted.evaluate(&mut accepted.run(&values.reducer), &definition.body)?;
            let Some(fault) = values.fault(&accepted, &value, &definition.head.ty)? else { return Ok(()) };
            Err(NotHeld::refuted(OTHER_TYPE, format!("Take `{}`. {fault}", definition.head.name.name)))
        })
    })
}

/// A part of a value, and a datatype that it should have and does not.
struct Misfit {
    value: Term,
    expected: Term,
}

pub(super) struct Values<'a> {
    /// The declaration of each datatype, under its own name and those of its constructors, with the type of that name.
    declared: FxHashMap<Id, (&'a Data, &'a Term)>,
    reducer: Reducer<'a>,
}

impl<'a> Values<'a> {
    /// `program` must be as it is written, with no λ ascribed its type.
    pub(super) fn new(program: &'a Program, probe: &'a Probe) -> Self {
        let mut declared = FxHashMap::default();
        for declaration in &program.declarations {
            if let Declaration::Data(data) = declaration {
                declared.extend(declaration.heads().into_iter().map(|head| (head.name.id, (data, &head.ty))));
            }
        }
        Self { declared, reducer: Reducer::new(program, probe) }
    }

    /// What is wrong with `value` at the type `ty`, if anything is.
    pub(super) fn fault(&self, accepted: &Accepted<'_>, value: &Term, ty: &Term) -> Result<Option<String>, OutOfFuel> {
        Ok(self.misfit(value, ty, &accepted.fuel())?.map(|Misfit { value, expected }| {
            let [value, expected] = [value, expected].map(|it| accepted.show(&it));
            format!("Its value has\n    {value}\nin the place of a value of\n    {expected}")
        }))
    }

    /// A constructor in `value` whose target is not the datatype that `ty` asks for there.
    fn misfit(&self, value: &Term, ty: &Term, fuel: &Fuel) -> Result<Option<Misfit>, OutOfFuel> {
        let mut pending = VecDeque::from([(unascribed(value), ty.clone())]);
        for _ in 0..CONSTRUCTORS {
            let Some((value, ty)) = pending.pop_front() else { break };
            let Some(mut target) = self.constructor_type(&value) else { continue };
            for field in value.spine().1 {
                let Expr::Pi(_, domain, codomain) = target.shape() else { break };
                pending.push_back((field.clone(), domain.clone()));
                target = codomain.substitute_one(field);
            }
            if target == ty || matches!(target.shape(), Expr::Pi(..)) {
                continue;
            }
            let expected = self.at_run_time(&ty, fuel)?;
            if !self.reducer.joinable(&self.at_run_time(&target, fuel)?, &expected, fuel)? {
                return Ok(Some(Misfit { value, expected }));
            }
        }
        Ok(None)
    }

    fn datatype(&self, ty: &Term) -> Option<&Data> {
        let head = ty.head_constant()?;
        self.declared.get(&head.id).map(|(data, _)| *data).filter(|data| data.head.name == *head)
    }

    fn constructor_type(&self, value: &Term) -> Option<Term> {
        let head = value.head_constant()?;
        let (data, ty) = self.declared.get(&head.id).filter(|(data, _)| data.head.name != *head)?;
        Some(data.under_parameters(ty))
    }

    /// The normal form of a type, with the limit for each size that subtyping may change.
    fn at_run_time(&self, ty: &Term, fuel: &Fuel) -> Result<Term, OutOfFuel> {
        Ok(self.without_sizes(&self.reducer.normalise(ty, fuel, || Strategy::INNERMOST)?))
    }

    fn without_sizes(&self, ty: &Term) -> Term {
        if matches!(ty.shape(), Expr::Pi(..) | Expr::Lambda(..)) {
            return ty.map(|_, part| self.without_sizes(part));
        }
        let Some(data) = self.datatype(ty) else { return ty.clone() };
        let (head, arguments) = ty.spine();
        head.clone().applied(arguments.into_iter().enumerate().map(|(position, argument)| {
            match data.parameters.get(position) {
                Some(parameter) if parameter.positive => ty.descend(|| self.without_sizes(argument)),
                None if data.sized && position == data.parameters.len() => Expr::Infinity.into(),
                _ => argument.clone(),
            }
        }))
    }
}

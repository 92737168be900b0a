//! What the checker admits does no harm, however it is used.

use gainsay_calculi::mugda::check::{Atom, Context, Kind, Rejection, Value};
use gainsay_calculi::mugda::reference::{Halt, Reducer};
use gainsay_calculi::mugda::syntax::{Expr, Program, Term};
use gainsay_engine::{Class, NotHeld, Outcome, Property, Trial};
use gainsay_generators::mugda::{edited_program, program_with_absurdity};
use gainsay_kit::Name;
use gainsay_kit::theorems::{self, Forward, Known, Outline};

use super::accepted::{Accepted, discard};
use super::subject_reduction::{bodies_keep_their_types, with_ascriptions};
use super::values::{OTHER_TYPE, Values};
use crate::shared::{self, SOUNDNESS, each};

/// How many constructors of a coinductive value are asked for, along its last argument.
const CONSTRUCTORS: usize = 3;

/// The most constants, the last first, that terms are built from.
const CONSTANTS: usize = 40;

/// A larger term is not built on.
const LARGEST: usize = 200;

pub(super) fn no_harm() -> Property {
    let statement = "No closed term over an accepted program loops, gets stuck, or has a value of another type.";
    shared::no_harm(statement, edited_program, harmless)
}

/// The same search, from programs that aim at an empty type. A closed term of that type has to loop or get stuck.
pub(super) fn consistency() -> Property {
    let statement = "No closed term over an accepted program has an empty type, or does other harm.";
    SOUNDNESS.theorem("consistency", "Sections 3.4 and 4.1, assumed", statement, program_with_absurdity, harmless)
}

fn harmless(program: &Program, trial: &Trial) -> Outcome {
    let (accepted, ascribed) = with_ascriptions(program, trial)?;
    let reducer = Reducer::new(&ascribed, trial.probe());
    let mut uses = Uses { accepted, reducer: &reducer, values: Values::new(program, trial.probe()) };
    let seeds = uses.seeds();
    let constants: Vec<_> =
        seeds.iter().filter(|seed| seed.typed.0.head_constant().is_some()).map(|seed| seed.typed.clone()).collect();
    // A part that is undecided must not hide a later one that goes wrong.
    let so_far = theorems::no_harm_from(&mut uses, &constants, seeds);
    if matches!(so_far, Err(NotHeld::Refuted(_))) {
        return so_far;
    }
    each([so_far, bodies_keep_their_types(&mut uses.accepted, &reducer)], "no constant", |outcome| outcome)
}

/// A closed term and its type. The one open term, the variable 0, stands for a function's last argument, and has none.
type Typed = (Term, Option<Value>);

struct Uses<'a> {
    accepted: Accepted<'a>,
    reducer: &'a Reducer<'a>,
    values: Values<'a>,
}

impl Uses<'_> {
    /// The constants, the last first, and `#`.
    fn seeds(&self) -> Vec<Known<Typed>> {
        let signature = &self.accepted.checker.evaluator.signature;
        let heads = self.accepted.program.declarations.iter().rev().flat_map(|declaration| declaration.heads());
        let constants = heads.take(CONSTANTS).filter_map(|head| {
            let entry = signature.get(head.name.id)?;
            let wait = match entry.kind {
                Kind::Function { .. } | Kind::Let { .. } => 0,
                Kind::Constructor(_) => 1,
                Kind::Data(_) => 4,
            };
            Some(Known { wait, ..self.known(entry.term.clone(), entry.ty.clone()) })
        });
        let argument = Known { typed: (Term::variable(0), None), gives: Outline::Any, takes: None, wait: 0 };
        constants.chain([self.known(Expr::Infinity.into(), Value::SIZE), argument]).collect()
    }

    fn known(&self, term: Term, ty: Value) -> Known<Typed> {
        let takes = if let Value::Pi(pi) = &ty { Some(self.outline(&pi.domain)) } else { None };
        Known { gives: self.outline(&ty), takes, wait: 0, typed: (term, Some(ty)) }
    }

    /// What a type ends in.
    fn outline(&self, ty: &Value) -> Outline {
        let Ok(telescope) = self.accepted.checker.evaluator.telescope(ty) else { return Outline::Any };
        match (&telescope.result, self.accepted.checker.evaluator.signature.as_data(&telescope.result)) {
            (_, Some((family, _))) => Outline::of(family.id),
            (Value::Atom(Atom::Set), _) => Outline::of("Set"),
            (Value::Atom(Atom::Size), _) => Outline::of("Size"),
            _ => Outline::Any,
        }
    }

    /// `argument`, or else a function with it for a body, if the checker accepts that at the type `domain`.
    fn fitted(&self, (argument, ty): &Typed, domain: &Value) -> Option<Term> {
        let checker = &self.accepted.checker;
        if ty.as_ref().is_some_and(|ty| checker.evaluator.subtype(ty, domain) == Ok(true)) {
            return Some(argument.clone());
        }
        let Value::Pi(_) = domain else { return None };
        let function = abstracted(argument, &checker.evaluator.quote(domain, &Context::default().values).ok()?);
        checker.check(&Context::default(), &function, domain).ok().map(|()| function)
    }

    /// The search works out the type of an application for itself, so the checker is asked about the whole term before
    /// it is blamed for it.
    fn harm(&self, kind: &'static str, typed: &Typed, what: String) -> NotHeld {
        self.explained(typed, what).map_or_else(|rejected| rejected, |explanation| NotHeld::refuted(kind, explanation))
    }

    fn explained(&self, (term, ty): &Typed, what: String) -> Result<String, NotHeld> {
        if let Some(Err(rejection)) = ty.as_ref().map(|ty| self.accepted.checker.check(&Context::default(), term, ty)) {
            return Err(discard(rejection));
        }
        let ty = ty.as_ref().map(|ty| self.accepted.checker.show(&Context::default(), ty)).unwrap_or_default();
        let term = self.accepted.show(term);
        Ok(format!("The checker also accepts\n    eval let harm : {ty} = {term}\n{what}"))
    }

    fn halted(&self, typed: &Typed, halt: Halt) -> NotHeld {
        let Halt::Diverges { call, through, .. } = halt else { return NotHeld::Unknown("out of steps") };
        let call = self.accepted.show(&call);
        let what = format!("That needs the value of\n    {call}\nwhich needs itself, or an instance of itself.");
        self.explained(typed, what).map_or_else(|rejected| rejected, |it| self.accepted.diverges(&through, it))
    }
}

/// `body` under a λ for each product of `ty`. Each λ is ascribed its type.
fn abstracted(body: &Term, ty: &Term) -> Term {
    let Expr::Pi(_, _, codomain) = ty.shape() else { return body.clone() };
    Expr::Ascribed(Expr::Lambda(Name::Hint("x"), abstracted(body, codomain)).into(), ty.clone()).into()
}

impl Forward for Uses<'_> {
    type Typed = Typed;

    fn combine(&mut self, (function, ty): &Typed, argument: &Typed) -> Option<Known<Typed>> {
        let Some(Value::Pi(pi)) = ty else { return None };
        self.accepted.checker.refuel();
        let argument = self.fitted(argument, &pi.domain).filter(|it| it.nodes() + function.nodes() <= LARGEST)?;
        let evaluator = &self.accepted.checker.evaluator;
        let value = if pi.codomain.is_dependent() {
            evaluator.evaluate(&argument, &Context::default().values).ok()?
        } else {
            Value::SET
        };
        let ty = evaluator.instantiate(&pi.codomain, value).ok()?;
        Some(self.known(function.clone().applied([argument]), ty))
    }

    fn examine(&mut self, typed @ (term, ty): &Typed) -> Result<Outline, NotHeld> {
        let mut run = self.accepted.run(self.reducer);
        let value = run.evaluate(term).map_err(|halt| self.halted(typed, halt))?;
        let mut part = value.clone();
        let mut forms = vec![value.clone()];
        for _ in 0..CONSTRUCTORS {
            if self.reducer.is_corecursive_call(&part) && !matches!(ty, Some(Value::Pi(_))) {
                part = run.force(&part).map_err(|halt| self.halted(typed, halt))?;
                forms.extend((forms.len() == 1 && self.reducer.is_corecursive_call(&value)).then(|| part.clone()));
            }
            let Expr::Apply(_, last) = part.shape() else { break };
            part = last.clone();
        }
        if run.steps() > 0 {
            self.accepted.trial.count_step();
        }
        if let Some(call) = self.reducer.stuck_call(&value) {
            let what = format!("That comes to\n    {}\nto which no rule applies.", self.accepted.show(&call));
            return Err(self.harm("stuck term", typed, what));
        }
        self.accepted.checker.refuel();
        for (form, ty) in forms.iter().filter(|form| *form != term).filter_map(|form| Some((form, ty.as_ref()?))) {
            let Err(Rejection(error)) = self.accepted.checker.check(&Context::default(), form, ty) else { continue };
            if error.class == Class::Limit {
                return Err(NotHeld::Unknown("the checker is out of fuel"));
            }
            let form = self.accepted.show(form);
            let what = format!("That comes to\n    {form}\nwhich fails {}: {}.", error.rule, error.message);
            return Err(self.harm("ill-typed reduct", typed, what));
        }
        if let Some(ty) = ty.as_ref().filter(|ty| run.steps() > 0 && !matches!(ty, Value::Pi(_))) {
            let ty = self.accepted.checker.evaluator.quote(ty, &Context::default().values)?;
            if let Some(what) = self.values.fault(&self.accepted, &value, &ty)? {
                return Err(self.harm(OTHER_TYPE, typed, what));
            }
        }
        Ok(Outline::of(&value))
    }
}

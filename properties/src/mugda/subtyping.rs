//! Subtyping, against a second reading of its rules. The laws of a preorder would also hold of one that allowed too much.

use gainsay_calculi::mugda::check::Environment;
use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{Data, Declaration, Expr, Let, Program, Term};
use gainsay_engine::statement::expect;
use gainsay_engine::{NotHeld, Property};
use gainsay_generators::mugda::program_with_resized_types;
use gainsay_kit::{Fuel, OutOfFuel, deep};

use super::accepted::Accepted;
use crate::shared::SANITY;

/// How many lets are compared: the last ones of the program.
const MOST_LETS: usize = 4;

pub(super) fn subtypings_agree() -> Property {
    let statement = "One type is a subtype of another for the checker exactly if their normal forms are.";
    let cases = program_with_resized_types;
    SANITY.theorem("subtypings-agree", "Figures 5.4 and 5.5", statement, cases, |program, trial| {
        let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
        let evaluator = &accepted.checker.evaluator;
        let reference = Reference { program, reducer: &reducer, fuel: Fuel::new(1000 + 20 * accepted.nodes) };
        let is_family = |definition: &&Let| *definition.head.ty.arrows().1.shape() == Expr::Set;
        let lets: Vec<&Let> = accepted.lets()?.filter(is_family).collect();
        let mut types = Vec::new();
        for definition in lets.iter().rev().take(MOST_LETS) {
            let normal = reducer.normalise(&definition.body, &accepted.fuel(), || Strategy::INNERMOST)?;
            types.push((&definition.head, evaluator.evaluate(&definition.body, &Environment::default())?, normal));
        }
        let mut outcome = Err(NotHeld::Discarded("no two types of one kind"));
        for (one, lower, lower_normal) in &types {
            for (other, upper, upper_normal) in types.iter().filter(|it| it.0.ty == one.ty && it.0.name != one.name) {
                let by_closures = evaluator.subtype(lower, upper)?;
                let by_reference = reference.is_subtype(lower_normal, upper_normal)?;
                expect(by_closures == by_reference, "different verdicts", || {
                    let who = if by_closures { "checker" } else { "reference" };
                    format!("Only the {who} finds `{}` a subtype of `{}`.", one.name.name, other.name.name)
                })?;
                outcome = Ok(());
            }
        }
        outcome
    })
}

/// Subtyping on normal forms, which reads variances from the declarations as they are written.
struct Reference<'a> {
    program: &'a Program,
    reducer: &'a Reducer<'a>,
    fuel: Fuel,
}

impl Reference<'_> {
    fn is_subtype(&self, lower: &Term, upper: &Term) -> Result<bool, OutOfFuel> {
        self.fuel.burn(1)?;
        deep(|| match (lower.shape(), upper.shape(), self.datatype(lower)) {
            (Expr::Lambda(_, one), Expr::Lambda(_, other), _) => self.is_subtype(one, other),
            (Expr::Pi(_, domain, codomain), Expr::Pi(_, other_domain, other_codomain), _) => {
                Ok(self.is_subtype(other_domain, domain)? && self.is_subtype(codomain, other_codomain)?)
            }
            (_, _, Some(data)) if lower.head() == upper.head() => {
                let mut pairs = lower.spine().1.into_iter().zip(upper.spine().1).enumerate();
                pairs.try_fold(true, |so_far, (position, (one, other))| {
                    Ok(so_far && self.argument_fits(data, position, one, other)?)
                })
            }
            _ => self.reducer.joinable(lower, upper, &self.fuel),
        })
    }

    fn argument_fits(&self, data: &Data, position: usize, one: &Term, other: &Term) -> Result<bool, OutOfFuel> {
        if data.sized && position == data.parameters.len() {
            Ok(if data.coinductive { is_at_most(other, one) } else { is_at_most(one, other) })
        } else if data.parameters.get(position).is_some_and(|parameter| parameter.positive) {
            self.is_subtype(one, other)
        } else {
            self.reducer.joinable(one, other, &self.fuel)
        }
    }

    fn datatype(&self, ty: &Term) -> Option<&Data> {
        self.program.declarations.iter().find_map(|declaration| match declaration {
            Declaration::Data(data) if ty.head_constant() == Some(&data.head.name) => Some(data),
            _ => None,
        })
    }
}

/// A size is below the limit, and below more successors of its own variable.
fn is_at_most(lower: &Term, upper: &Term) -> bool {
    let [(base, count), (upper_base, upper_count)] = [lower, upper].map(|mut size| {
        let mut successors = 0;
        while let Expr::Successor(smaller) = size.shape() {
            (size, successors) = (smaller, successors + 1);
        }
        (size, successors)
    });
    *upper_base.shape() == Expr::Infinity
        || (matches!(base.shape(), Expr::Variable(_)) && base == upper_base && count <= upper_count)
}

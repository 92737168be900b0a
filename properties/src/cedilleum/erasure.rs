//! Erasure leaves nothing erased behind, and commutes with substitution and reduction.

use gainsay_calculi::cedilleum::reference::Reducer;
use gainsay_calculi::cedilleum::{Checker, Expr, Flavour, Mode, Program, Term, erase};
use gainsay_engine::{Choices, Property};
use gainsay_generators::cedilleum::{program, raw_program};
use gainsay_kit::{Fuel, Index, Rewriting, Shifting};

use super::subject_reduction::each_step;
use super::{FRAGMENT, WHOLE, programs, well_typed};
use crate::shared::{ERASURE, expect, explain};

pub(super) fn no_erased_variable() -> Property {
    let statement = "No erased variable is left in the erasure of a well-typed term.";
    ERASURE.theorem("no-erased-variable", "Figure 6", statement, typed_or_not, |program, trial| {
        let fuel = Fuel::for_case(program);
        let checker = well_typed(program, trial, &fuel)?;
        program.own_terms().try_for_each(|(depth, term)| {
            let erased = erase(term);
            let mut survives = false;
            // The name of a type is erased too.
            erased.for_each_free(0, &mut |index| survives |= is_type(&checker, depth, index));
            erased.for_each_subterm(&mut |_, part| survives |= is_or_uses_erased_variable(part));
            let show = |term| program.show(depth, term);
            expect(!survives, "erased variable survives", || {
                explain([("The term", show(term)), ("erases to", show(&erased))])
            })
        })
    })
}

/// Whether the variable `index`, under the first `depth` declarations, stands for a type.
fn is_type(checker: &Checker<'_>, depth: usize, index: u32) -> bool {
    Index(index).entry(&checker.context[..depth]).is_some_and(|entry| entry.classifier.is_kind())
}

fn typed_or_not(choices: &mut Choices) -> Program {
    if choices.chance(1, 4) { raw_program(choices, 2 * WHOLE.near_misses) } else { program(choices, WHOLE) }
}

/// The abstract type of a μ and the function out of it keep their places, but are erased too.
fn is_or_uses_erased_variable(erased: &Term) -> bool {
    match &**erased {
        Expr::Match(matching) if matching.recursion.is_some() => matching.cases.iter().any(|case| {
            let recursion = case.binders.len() as u32;
            case.body.mentions_any(recursion + 1..recursion + matching.own_binders())
        }),
        shape => matches!(shape, Expr::Escaped(_)),
    }
}

/// For the term itself as `s`, and as `x` each term variable that is free in it.
pub(super) fn commutes_with_substitution() -> Property {
    let statement = "|[s/x]t| is [|s|/x]|t|.";
    ERASURE.theorem("erasure-substitution", "Figure 6", statement, programs(WHOLE), |program, trial| {
        let fuel = Fuel::for_case(program).times(4);
        let checker = well_typed(program, trial, &fuel)?;
        let reducer = Reducer { probe: trial.probe(), fuel: &fuel };
        for (depth, term) in program.own_terms() {
            let is_term = |&index: &u32| !is_type(&checker, depth, index);
            let mut free = std::collections::BTreeSet::new();
            term.for_each_free(0, &mut |index| _ = free.insert(index));
            for index in free.into_iter().filter(is_term).take(3) {
                // `t`, with `x` bound by a λ of its own.
                let body = term.map_free(0, &mut |binders, free| {
                    Term::variable(binders + if free == index { 0 } else { free + 1 })
                });
                let before = erase(&body.instantiate_within(std::slice::from_ref(term), Shifting::Correct, &fuel)?);
                let Some(declaration) = Index(index).entry(&program.0[..depth]) else { continue };
                let function = Expr::Lambda(Mode::Kept, declaration.name.clone(), None, body).into();
                let redex = erase(&Expr::Apply(Flavour::Explicit, function, term.clone()).into());
                let after = reducer.contract(&redex)?;
                let show = |term| program.show(depth, term);
                expect(before == after, "different erasures", || {
                    explain([
                        ("Substituting in", show(&redex)),
                        ("gives", show(&after)),
                        ("but substituting before erasure gives", show(&before)),
                    ])
                })?;
            }
        }
        Ok(())
    })
}

pub(super) fn commutes_with_reduction() -> Property {
    let statement =
        "Without ρ, φ, δ and β{t}: if t takes an annotated step to t', then |t| is |t'| or takes one step to it.";
    ERASURE.theorem("erasure-reduction", "Figure 6", statement, programs(FRAGMENT), |program, trial| {
        let fuel = Fuel::for_case(program).times(4);
        let reducer = Reducer { probe: trial.probe(), fuel: &fuel };
        each_step(program, trial, &fuel, |_, depth, _, [term, reduct]| {
            let (from, to) =
                (program.closed_erasure(depth, term, &fuel)?, program.closed_erasure(depth, reduct, &fuel)?);
            let mut reducts = (0..).map_while(|redex| reducer.step(&from, redex).transpose());
            let is_reached = from == to
                || reducts.find(|reduct| reduct.as_ref().map_or(true, |reduct| *reduct == to)).transpose()?.is_some();
            let show = |term| program.show(depth, term);
            expect(is_reached, "erasure does not follow", || {
                let parts =
                    [("The term", term), ("steps to", reduct), ("but its erasure", &from), ("does not step to", &to)];
                explain(parts.map(|(phrase, term)| (phrase, show(term))))
            })
        })
    })
}

//! Types are kept by reduction and by substitution, in CICC and in CICC⁻.

use gainsay_calculi::caledon::derivation::{Steps, erase};
use gainsay_calculi::caledon::reference::Reducer;
use gainsay_calculi::caledon::{Checker, Expr, Program, Reduce, Rule, System, Term};
use gainsay_engine::{NotHeld, Outcome, Probe, Property, Trial};
use gainsay_generators::caledon::{derivation, program};
use gainsay_kit::theorems::{ILL_TYPED, UpTo, follow_at_random, typed_step};
use gainsay_kit::{Fuel, Rewriting};

use super::{CICC, WHOLE, drawn, each_redex, in_cicc, oracle, show, well_typed};
use crate::shared::{LEMMAS, SUBJECT_REDUCTION, expect, explain, given, then};

/// The most steps that one term is followed for.
pub(super) const MAX_STEPS: usize = 6;

/// Steps each definition at random, and has `explained` say why a reduct should have the definition's type.
fn preserved<R: Rewriting<Shape = Expr>>(
    program: &Program,
    kernel: &mut Checker<'_>,
    (rules, trial): (&R, &Trial),
    explained: impl Fn([&Term; 3]) -> String,
    mut each_step: impl FnMut(&Term, &Term) -> Outcome,
) -> Outcome {
    for (declaration, term) in program.definitions() {
        let ty = kernel.global(&declaration.name).ok_or(NotHeld::Discarded("no term"))?.ty.clone();
        follow_at_random(rules, (term.clone(), UpTo::Steps(MAX_STEPS)), trial, |[term, reduct]| {
            then(kernel.judge(reduct, &ty), ILL_TYPED, || explained([term, &declaration.ty, reduct]))?;
            each_step(term, reduct)
        })?;
    }
    Ok(())
}

/// Typing in CICC⁻ is undecidable, so the step is carried out on the derivation, and that is checked.
pub(super) fn of_derivations() -> Property {
    let statement = "In CICC⁻, if Γ ⊢ M : T and M →β M', then Γ ⊢ M' : T.";
    let cases = drawn(derivation, CICC);
    SUBJECT_REDUCTION.theorem("subject-reduction", "Theorem 4.2.3", statement, cases, |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, mut kernel) = in_cicc(case, System::Derivations, trial, &fuel)?;
        let steps = Steps(Reducer { probe: trial.probe(), fuel: &fuel, eta: false });
        let explained = |parts: [&Term; 3]| {
            let derivations = explain([("The derivation", show(parts[0])), ("becomes", show(parts[2]))]);
            format!("{}\n{derivations}", typed_step(parts.map(|part| show(&erase(part)))))
        };
        preserved(&program, &mut kernel, (&steps, trial), explained, |before, after| {
            if before == after {
                return Err(NotHeld::Unknown("no derivation is built for the reduct"));
            }
            expect(steps.0.reduces_to(&erase(before), &erase(after))?, "another term is derived", || {
                explain([("The derivation", show(before)), ("becomes one for a term that is no reduct", show(after))])
            })
            .map_err(|failure| failure.at_most(gainsay_engine::Evidence::Lemma))
        })
    })
}

pub(super) fn of_terms() -> Property {
    let statement = "In CICC, with or without universes, if Γ ⊢ M : T and M →βη M', then Γ ⊢ M' : T.";
    let cases = drawn(program, WHOLE);
    SUBJECT_REDUCTION.theorem("explicit-subject-reduction", "Theorem 2.1.3", statement, cases, keeps_types)
}

pub(super) fn keeps_types(case: &Program, trial: &Trial) -> Outcome {
    let fuel = Fuel::for_case(case);
    let (program, mut kernel) = well_typed(case, System::Cicc, trial.probe(), &fuel)?;
    program.definitions().next().ok_or(NotHeld::Discarded("no term"))?;
    let reducer = Reducer { probe: trial.probe(), fuel: &fuel, eta: true };
    preserved(&program, &mut kernel, (&reducer, trial), |parts| typed_step(parts.map(show)), |_, _| Ok(()))
}

/// Of every redex. The binders inside `M` are the theorem's Γ'.
pub(super) fn substitution() -> Property {
    let statement = "In CICC⁻, if Γ, x : A ⊢ M : B and Γ ⊢ N : A, then Γ ⊢ [N/x]M : [N/x]B.";
    LEMMAS.theorem("substitution", "Theorem 4.2.2", statement, drawn(derivation, CICC), |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, mut kernel) = in_cicc(case, System::Derivations, trial, &fuel)?;
        let reducer = Reducer { probe: trial.probe(), fuel: &fuel, eta: false };
        each_redex(&program, &mut kernel, trial, |kernel, function, argument| {
            let Expr::Lambda(_, name, domain, body) = &**function else { return Ok(()) };
            let ty = given(kernel.under(name, domain, |kernel| kernel.infer(body)))?;
            let (ty, result) =
                (kernel.instantiate(&ty, &kernel.embedded(argument))?, reducer.substitute(body, argument)?);
            then(kernel.check(&result, &ty), "ill-typed instance", || {
                let [function, argument, result] = [function, argument, &result].map(|term| kernel.show(term));
                explain([("For the variable of", function), ("substituting", argument), ("gives", result)])
            })
        })
    })
}

/// Of every subterm of every definition.
pub(super) fn regularity() -> Property {
    let statement = "In CICC, if Γ ⊢ M : T, then T has a sort.";
    LEMMAS.theorem("regularity", "Definition 2.1.2", statement, drawn(program, WHOLE), |case, trial| {
        let fuel = Fuel::for_case(case);
        let repaired = Probe::repaired();
        let (program, _) = well_typed(case, System::Cicc, trial.probe(), &fuel)?;
        let (mut kernel, mut oracle) = (oracle(&program, trial.probe(), &fuel), oracle(&program, &repaired, &fuel));
        let mut outcome = Err(NotHeld::Discarded("no term"));
        for (_, term) in program.definitions() {
            outcome = Ok(());
            kernel.for_each_subterm(term, &mut |kernel, part| {
                if !matches!(**part, Expr::Lambda(..) | Expr::Apply(..)) {
                    return Ok(());
                }
                let ty = given(kernel.infer(part))?;
                oracle.context.clone_from(&kernel.context);
                let facts = || explain([("The term", kernel.show(part)), ("has the type", kernel.show(&ty))]);
                then(oracle.sort_of(&ty, Rule::Conversion), "ill-formed type", facts).map(drop)
            })?;
        }
        outcome
    })
}

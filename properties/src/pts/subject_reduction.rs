//! Reduction keeps types.

use gainsay_calculi::pts::{Checker, Kind, Rule, Term, reference};
use gainsay_calculi::shared::{Fuel, Shifting};
use gainsay_engine::{Claim, NotHeld, Outcome, Trial};
use rustc_hash::FxHashSet;

use super::{Pts, Theorem, judgments};
use crate::shared::normalisation::random_step;
use crate::shared::{Judgment, explain, fuel_for, given, then};

const FAMILY: &str = "subject-reduction";

pub(super) const THEOREMS: [Theorem; 2] = [
    (
        Claim::new("subject-reduction", FAMILY, "Theorem 2.1.3", "If Γ ⊢ A : T and A ⇒β B, then Γ ⊢ B : T."),
        subject_reduction,
    ),
    (
        Claim::new(
            "substitution",
            FAMILY,
            "the lemma behind Theorem 2.1.3",
            "If Γ, x : A ⊢ M : B and Γ ⊢ N : A, then Γ ⊢ [N/x]M : [N/x]B.",
        ),
        substitution,
    ),
];

/// At each step of a random reduction sequence, to its end.
fn subject_reduction(case @ Pts(program): &Pts, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    let reduction = reference::reduction(trial.probe(), &fuel);
    for Judgment { depth, ref term, ty } in judgments(program, trial, &fuel)? {
        let mut checker = Checker::new(program, depth, trial.probe(), &fuel).remembering();
        let (mut term, mut seen) = (term.clone(), FxHashSet::default());
        while seen.insert(term.clone())
            && let Some(reduct) = random_step(&reduction, &term, trial)?
        {
            trial.probe().fire(Rule::Beta);
            let show = |term| program.show(depth, term);
            let step =
                || explain([("The term", show(&term)), ("has the type", show(&ty)), ("and steps to", show(&reduct))]);
            then(checker.check(&reduct, &ty), "ill-typed reduct", step)?;
            term = reduct;
        }
    }
    Ok(())
}

/// For the body and the argument of each redex.
fn substitution(case @ Pts(program): &Pts, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    for Judgment { depth, ref term, .. } in judgments(program, trial, &fuel)? {
        let mut checker = Checker::new(program, depth, trial.probe(), &fuel);
        checker.for_each_subterm(term, &mut |checker, subterm| instance(checker, subterm, trial, &fuel))?;
    }
    if trial.steps() == 0 { Err(NotHeld::Discarded("no redex")) } else { Ok(()) }
}

fn instance(checker: &mut Checker<'_>, term: &Term, trial: &Trial, fuel: &Fuel) -> Outcome {
    let Kind::Apply(function, argument) = &**term else { return Ok(()) };
    let Kind::Lambda(name, domain, body) = &**function else { return Ok(()) };
    let codomain = given(checker.under(name, domain, |checker| checker.infer(body)))?;
    given(checker.check(argument, domain))?;
    trial.count_step();
    let values = std::slice::from_ref(argument);
    let result = body.instantiate_within(values, reference::reduction(trial.probe(), fuel).shifting, fuel)?;
    let ty = codomain.instantiate_within(values, Shifting::Correct, fuel)?;
    let judgment = checker.check(&result, &ty);
    then(judgment, "ill-typed instance", || {
        let [redex, result, ty] = [term, &result, &ty].map(|term| checker.show(term));
        explain([("For the body and argument of", redex), ("substitution gives", result), ("and the type", ty)])
    })
}

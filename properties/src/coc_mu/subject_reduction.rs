//! Section 2.2, and the same statements for λC and λCμc, of which the draft does not make them.

use gainsay_calculi::coc_mu::Language::{Mu, MuCase, Plain};
use gainsay_calculi::coc_mu::reference::Reference;
use gainsay_calculi::coc_mu::{Checker, Kind, Role, Rule, Term};
use gainsay_calculi::shared::Shifting;
use gainsay_engine::{Claim, NotHeld, Outcome, Property, RuleName, Trial};

use super::{ALL_LANGUAGES, Cases, Draft, judgments, run};
use crate::shared::{Judgment, expect, explain, fuel_for, given, then};

const FAMILY: &str = "subject-reduction";
const PRESERVATION: &str = "If Γ ⊢ A : B and A ⟶ A', then Γ ⊢ A' : B' for some B' with B' ≡ B or B' ⟶ B.";
const PROGRESS: &str = "If · ⊢ A : B, then A is a value or takes a step.";

pub(super) fn properties() -> Vec<Property> {
    let claim = |name, source, statement| Claim::new(name, FAMILY, source, statement);
    let substitutes = "If Γ, x : A ⊢ B : C and Γ ⊢ D : A, then Γ ⊢ B[x := D] : C[x := D].";
    let is_regular =
        Claim::new("regularity", "lemmas", "Figures 3, 6 and 8", "If Γ ⊢ A : B, then B is □ or has a sort.");
    let is_deterministic =
        Claim::new("lambda-c-determinism", "confluence", "Figure 2", "A term of λC takes at most one step.");
    vec![
        Cases::of(&[Mu]).property(claim("subject-reduction", "Theorem 2.2.2", PRESERVATION), subject_reduction),
        Cases::of(&[Mu]).closed().property(claim("progress", "Theorem 2.2.3", PROGRESS), progress),
        Cases::of(&[Mu]).property(claim("substitution", "Lemma 2.2.1", substitutes), substitution),
        Cases::of(&[Plain])
            .property(claim("lambda-c-subject-reduction", "Figures 2 and 3", PRESERVATION), subject_reduction),
        Cases::of(&[Plain]).closed().property(claim("lambda-c-progress", "Figures 2 and 3", PROGRESS), progress),
        Cases::of(&[MuCase]).property(claim("case-subject-reduction", "Figure 8", PRESERVATION), subject_reduction),
        Cases::of(&[MuCase]).closed().property(claim("case-progress", "Figure 8", PROGRESS), progress),
        Cases::of(&[Plain]).property(is_deterministic, determinism),
        Cases::of(ALL_LANGUAGES).property(is_regular, regularity),
    ]
}

/// At each step of the term, to the end, and at the first step of each subterm, in its own environment.
fn subject_reduction(case @ Draft(program): &Draft, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    let reference = Reference { language: program.language, probe: trial.probe(), fuel: &fuel };
    for Judgment { depth, term, .. } in judgments(program, trial, &fuel)? {
        let mut checker = Checker::new(program, depth, trial.probe(), &fuel).remembering();
        checker.for_each_subterm(&term, &mut |checker, subterm| match reference.step(subterm)? {
            Some((rule, reduct)) => preserved(checker, &reference, subterm, rule.name(), &reduct),
            None => Ok(()),
        })?;
        run(&reference, &term, |term, rule, reduct| {
            trial.count_step();
            preserved(&mut checker, &reference, term, rule, reduct)
        })?;
    }
    Ok(())
}

fn preserved(checker: &mut Checker<'_>, reference: &Reference<'_>, term: &Term, rule: &str, reduct: &Term) -> Outcome {
    let ty = given(checker.infer(term))?;
    let (kind, judgment) = match checker.infer(reduct) {
        Err(error) => ("ill-typed reduct", Err(error)),
        Ok(new) if new == ty || reference.step(&new)?.is_some_and(|(_, stepped)| stepped == ty) => return Ok(()),
        Ok(_) => ("type changed", checker.check(reduct, &ty, Rule::Conv)),
    };
    then(judgment, kind, || {
        let [term, ty, reduct] = [term, &ty, reduct].map(|term| checker.show(term));
        explain([("The term", term), ("has the type", ty), (&format!("and steps by {rule} to"), reduct)])
    })
}

/// Of the term and of each reduct that is still well typed.
fn progress(case @ Draft(program): &Draft, trial: &Trial) -> Outcome {
    if program.script.variables().any(|variable| variable.role == Role::Assumption) {
        return Err(NotHeld::Discarded("not closed"));
    }
    let fuel = fuel_for(case);
    let reference = Reference { language: program.language, probe: trial.probe(), fuel: &fuel };
    for Judgment { depth, term, .. } in judgments(program, trial, &fuel)? {
        let count = |_: &Term, _: &str, _: &Term| {
            trial.count_step();
            Ok(())
        };
        if let Some(last) = run(&reference, &term, count)?.filter(|last| !reference.is_value(program, depth, last)) {
            let ty = given(Checker::new(program, depth, trial.probe(), &fuel).infer(&last))?;
            let facts = explain([("The term", program.show(depth, &last)), ("has the type", program.show(depth, &ty))]);
            return Err(NotHeld::refuted("stuck term", format!("{facts}\nIt is not a value, and takes no step.")));
        }
    }
    Ok(())
}

/// For the body and the argument of each redex, and for the body of each recursive type and that type.
fn substitution(case @ Draft(program): &Draft, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    let reference = Reference { language: program.language, probe: trial.probe(), fuel: &fuel };
    for Judgment { depth, term, .. } in judgments(program, trial, &fuel)? {
        let mut checker = Checker::new(program, depth, trial.probe(), &fuel);
        checker.for_each_subterm(&term, &mut |checker, subterm| instance(checker, &reference, subterm, trial))?;
    }
    if trial.steps() == 0 { Err(NotHeld::Discarded("nothing to substitute")) } else { Ok(()) }
}

fn instance(checker: &mut Checker<'_>, reference: &Reference<'_>, term: &Term, trial: &Trial) -> Outcome {
    let (binder, value) = match &**term {
        Kind::Apply(function, argument) => (function.binder(), argument),
        Kind::Let(_, _, bound, _) => (term.binder(), bound),
        Kind::Mu(..) => (term.binder(), term),
        _ => return Ok(()),
    };
    let Some((variable, body)) = binder else { return Ok(()) };
    given(checker.check(value, &variable.1, Rule::App))?;
    let ty = given(checker.under(&[variable], |checker| checker.infer(body)))?;
    trial.count_step();
    let values = std::slice::from_ref(value);
    let (result, ty) =
        (reference.substitute(body, values)?, ty.instantiate_within(values, Shifting::Correct, reference.fuel)?);
    let judgment = checker.check(&result, &ty, Rule::Conv);
    then(judgment, "ill-typed instance", || {
        let [term, result, ty] = [term, &result, &ty].map(|term| checker.show(term));
        explain([("For the body of", term), ("substitution gives", result), ("and the type", ty)])
    })
}

fn determinism(case @ Draft(program): &Draft, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    let reference = Reference { language: Plain, probe: trial.probe(), fuel: &fuel };
    for Judgment { depth, term, .. } in judgments(program, trial, &fuel)? {
        run(&reference, &term, |term, _, reduct| {
            trial.count_step();
            reference.by_value(term)?.iter().try_for_each(|(_, other)| {
                let show = |term| program.show(depth, term);
                let steps = || explain([("The term", show(term)), ("steps to", show(reduct)), ("and to", show(other))]);
                expect(other == reduct, "two steps", steps)
            })
        })?;
    }
    Ok(())
}

/// Of each subterm, in its own environment.
fn regularity(case @ Draft(program): &Draft, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    for Judgment { depth, term, .. } in judgments(program, trial, &fuel)? {
        Checker::new(program, depth, trial.probe(), &fuel).for_each_subterm(&term, &mut |checker, subterm| {
            let ty = given(checker.infer(subterm))?;
            let formed = checker.well_formed(&ty, Rule::Var);
            then(formed, "ill-formed type", || {
                explain([("The term", checker.show(subterm)), ("has the type", checker.show(&ty))])
            })
        })?;
    }
    Ok(())
}

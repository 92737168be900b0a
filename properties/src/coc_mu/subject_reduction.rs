//! Section 2.2, and the same statements for λC and λCμc, of which the draft does not make them.

use gainsay_calculi::coc_mu::Language::{Mu, Plain};
use gainsay_calculi::coc_mu::reference::Reducer;
use gainsay_calculi::coc_mu::{Checker, Expr, Language, Premise, Program, Role, Term};
use gainsay_engine::{NotHeld, Outcome, Property, RuleName, Trial};
use gainsay_kit::theorems::{self, Instance};
use gainsay_kit::{Fuel, Judge, Shifting, Typing};

use super::{ALL_LANGUAGES, NEAR_MISSES, cases, for_each_judgment, programs, run};
use crate::shared::{CONFLUENCE, LEMMAS, SUBJECT_REDUCTION, expect, explain, given, then};

pub(super) fn subject_reduction(name: &'static str, source: &'static str, language: Language) -> Property {
    let statement = "If Γ ⊢ A : B and A ⟶ A', then Γ ⊢ A' : B' for some B' with B' ≡ B or B' ⟶ B.";
    SUBJECT_REDUCTION.theorem(name, source, statement, programs(&[language]), keeps_types)
}

/// At each step of the term, to the end, and at the first step of each subterm, in its own environment.
pub(super) fn keeps_types(program: &Program, trial: &Trial) -> Outcome {
    for_each_judgment(program, trial, &Fuel::for_case(program), |checker, reducer, [term, _]| {
        checker.environment_mut().remember();
        checker.for_each_subterm(term, &mut |checker, subterm| match reducer.step(subterm)? {
            Some((rule, reduct)) => preserved(checker, reducer, subterm, rule.name(), &reduct),
            None => Ok(()),
        })?;
        keeps_its_type(checker, reducer, term, trial)
    })
}

/// At each step of `term`, to the end.
pub(super) fn keeps_its_type(checker: &mut Checker<'_>, reducer: &Reducer<'_>, term: &Term, trial: &Trial) -> Outcome {
    run(reducer, term, trial, |term, rule, reduct| preserved(checker, reducer, term, rule, reduct)).map(drop)
}

fn preserved(checker: &mut Checker<'_>, reducer: &Reducer<'_>, term: &Term, rule: &str, reduct: &Term) -> Outcome {
    let ty = given(checker.infer(term))?;
    let (kind, judgment) = match checker.infer(reduct) {
        Err(error) => ("ill-typed reduct", Err(error)),
        Ok(new) if new == ty || reducer.step(&new)?.is_some_and(|(_, stepped)| stepped == ty) => return Ok(()),
        Ok(_) => ("type changed", checker.check(reduct, &ty)),
    };
    then(judgment, kind, || {
        let [term, ty, reduct] = [term, &ty, reduct].map(|term| checker.show(term));
        explain([("The term", term), ("has the type", ty), (&format!("and steps by {rule} to"), reduct)])
    })
}

pub(super) fn progress(name: &'static str, source: &'static str, language: Language) -> Property {
    let statement = "If · ⊢ A : B, then A is a value or takes a step.";
    SUBJECT_REDUCTION.theorem(name, source, statement, cases(&[language], true, NEAR_MISSES), progresses)
}

/// Of the term and of each reduct that is still well typed.
pub(super) fn progresses(program: &Program, trial: &Trial) -> Outcome {
    if !is_closed(program) {
        return Err(NotHeld::Discarded("not closed"));
    }
    for_each_judgment(program, trial, &Fuel::for_case(program), |checker, reducer, [term, _]| {
        never_stuck(checker, reducer, term, trial)
    })
}

pub(super) fn is_closed(program: &Program) -> bool {
    program.script.variables().all(|variable| variable.role != Role::Assumption)
}

pub(super) fn never_stuck(checker: &mut Checker<'_>, reducer: &Reducer<'_>, term: &Term, trial: &Trial) -> Outcome {
    let stuck =
        run(reducer, term, trial, |_, _, _| Ok(()))?.filter(|last| !reducer.is_value(checker.environment(), last));
    let Some(last) = stuck else { return Ok(()) };
    let ty = given(checker.infer(&last))?;
    let facts = explain([("The term", checker.show(&last)), ("has the type", checker.show(&ty))]);
    Err(NotHeld::refuted("stuck term", format!("{facts}\nIt is not a value, and takes no step.")))
}

/// For the body and the argument of each redex, and for the body of each recursive type and that type.
pub(super) fn substitution() -> Property {
    let statement = "If Γ, x : A ⊢ B : C and Γ ⊢ D : A, then Γ ⊢ B[x := D] : C[x := D].";
    SUBJECT_REDUCTION.theorem("substitution", "Lemma 2.2.1", statement, programs(&[Mu]), |program, trial| {
        let instance = |term: &Term| {
            let (binder, value) = match &**term {
                Expr::Apply(function, argument) if matches!(**function, Expr::Lambda(..)) => (function, argument),
                Expr::Let(_, _, bound, _) => (term, bound),
                Expr::Mu(..) => (term, term),
                _ => return None,
            };
            Some(Instance { binder: binder.clone(), value: value.clone() })
        };
        for_each_judgment(program, trial, &Fuel::for_case(program), |checker, _, [term, _]| {
            let shifting = Shifting::when(trial.probe().on(Premise::SubstitutionShifts));
            theorems::substitution(checker, term, instance, shifting, trial)
        })?;
        if trial.steps() == 0 { Err(NotHeld::Discarded("nothing to substitute")) } else { Ok(()) }
    })
}

pub(super) fn determinism() -> Property {
    let statement = "A term of λC takes at most one step.";
    CONFLUENCE.theorem("lambda-c-determinism", "Figure 2", statement, programs(&[Plain]), |program, trial| {
        let fuel = Fuel::for_case(program);
        let by_value = Reducer { language: Plain, probe: trial.probe(), fuel: &fuel };
        for_each_judgment(program, trial, &fuel, |checker, _, [term, _]| {
            let is_the_only = |term: &Term, _: &str, reduct: &Term| {
                by_value.by_value(term)?.iter().try_for_each(|(_, other)| {
                    let show = |term| checker.show(term);
                    let steps =
                        || explain([("The term", show(term)), ("steps to", show(reduct)), ("and to", show(other))]);
                    expect(other == reduct, "two steps", steps)
                })
            };
            run(&by_value, term, trial, is_the_only).map(drop)
        })
    })
}

pub(super) fn regularity() -> Property {
    let statement = "If Γ ⊢ A : B, then B is □ or has a sort.";
    LEMMAS.theorem("regularity", "Figures 3, 6 and 8", statement, programs(ALL_LANGUAGES), |program, trial| {
        for_each_judgment(program, trial, &Fuel::for_case(program), |checker, _, [term, _]| {
            theorems::regularity(checker, term)
        })
    })
}

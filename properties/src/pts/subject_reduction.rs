//! Reduction keeps types.

use std::sync::Arc;

use gainsay_calculi::pts::{Expr, Program, System, Term};
use gainsay_engine::{NotHeld, Outcome, Property, Trial};
use gainsay_kit::theorems::{self, Instance};

use super::{NEAR_MISSES, for_each_judgment, programs};
use crate::shared::SUBJECT_REDUCTION;

pub(super) fn subject_reduction(systems: &[Arc<System>]) -> Property {
    let statement = "If Γ ⊢ A : T and A ⇒β B, then Γ ⊢ B : T.";
    let cases = programs(systems, NEAR_MISSES);
    SUBJECT_REDUCTION.theorem("subject-reduction", "Theorem 2.1.3", statement, cases, keeps_types)
}

pub(super) fn keeps_types(program: &Program, trial: &Trial) -> Outcome {
    for_each_judgment(program, trial, |checker, reducer, judgment| {
        theorems::subject_reduction(checker, reducer, judgment, trial)
    })
}

/// For the body and the argument of each redex.
pub(super) fn substitution(systems: &[Arc<System>]) -> Property {
    let statement = "If Γ, x : A ⊢ M : B and Γ ⊢ N : A, then Γ ⊢ [N/x]M : [N/x]B.";
    let cases = programs(systems, NEAR_MISSES);
    SUBJECT_REDUCTION.theorem("substitution", "the lemma behind Theorem 2.1.3", statement, cases, |program, trial| {
        let instance = |term: &Term| match &**term {
            Expr::Apply(function, argument) if matches!(**function, Expr::Lambda(..)) => {
                Some(Instance { binder: function.clone(), value: argument.clone() })
            }
            _ => None,
        };
        for_each_judgment(program, trial, |checker, reducer, [term, _]| {
            theorems::substitution(checker, term, instance, reducer.beta.shifting, trial)
        })?;
        if trial.steps() == 0 { Err(NotHeld::Discarded("no redex")) } else { Ok(()) }
    })
}

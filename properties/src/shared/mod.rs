//! What the suites have in common.

mod census;
mod declarations;
mod uses;

pub(crate) use gainsay_engine::statement::*;
use gainsay_engine::{Case, Choices, Claim, NotHeld, Outcome, Property, Trial};

pub(crate) use self::census::never_generated;
pub(crate) use self::declarations::{About, Declarations};
pub(crate) use self::uses::{Applying, no_harm_in_uses};

/// The property that what the checker admits of programs that were edited by the grammar alone does no harm.
/// `statement` says which harm is looked for.
pub(crate) fn no_harm<C: Case>(
    statement: &'static str,
    edited_program: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
    test: fn(&C, &Trial) -> Outcome,
) -> Property {
    let claim = Claim::new("no-harm", "soundness", "the calculus's safety theorems together", statement);
    Property::new(claim.graded(gainsay_engine::Evidence::Harm), edited_program, test).mostly_rejected()
}

/// The conjunction of several statements. The premise of the first is that of the whole, and the others need not apply.
pub(crate) fn all_of<C>(case: &C, trial: &Trial, tests: &[fn(&C, &Trial) -> Outcome]) -> Outcome {
    let mut outcomes = tests.iter().map(|test| test(case, trial));
    match outcomes.next() {
        Some(discarded @ Err(NotHeld::Discarded(_))) => discarded,
        first => each(first.into_iter().chain(outcomes), "no statement", |outcome| outcome),
    }
}

/// Tests every instance of a statement. One that is refuted decides; then one that is unknown; then one that holds.
pub(crate) fn each<T>(
    instances: impl IntoIterator<Item = T>,
    if_none: &'static str,
    mut test: impl FnMut(T) -> Outcome,
) -> Outcome {
    let mut so_far = Err(NotHeld::Discarded(if_none));
    for instance in instances {
        match (test(instance), &so_far) {
            (refuted @ Err(NotHeld::Refuted(_)), _) => return refuted,
            (open @ Err(NotHeld::Unknown(_)), Err(NotHeld::Unreached(_))) => so_far = open,
            (_, Err(NotHeld::Unknown(_) | NotHeld::Unreached(_))) | (Err(NotHeld::Discarded(_)), Ok(())) => {}
            (outcome, _) => so_far = outcome,
        }
    }
    so_far
}

//! The outcome of several tests together.

use gainsay_engine::{NotHeld, Outcome, Trial};

/// The conjunction of several statements. The premise of the first is that of the whole, and the others need not apply.
pub fn all_of<C>(case: &C, trial: &Trial, tests: &[fn(&C, &Trial) -> Outcome]) -> Outcome {
    let mut outcomes = tests.iter().map(|test| test(case, trial));
    match outcomes.next() {
        Some(discarded @ Err(NotHeld::Discarded(_))) => discarded,
        first => each(first.into_iter().chain(outcomes), "no statement", |outcome| outcome),
    }
}

/// Tests every instance of a statement. One that is refuted decides; then one that is unknown; then one that holds.
pub fn each<T>(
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

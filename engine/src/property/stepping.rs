//! The one loop of subject reduction: take a step, check the reduct, and go on from it.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::outcome::{NotHeld, Outcome};

/// How far a reduction is followed, if it does not end sooner.
#[derive(Clone, Copy)]
pub enum UpTo {
    /// For at most so many steps.
    Steps(usize),
    /// Until a term comes back.
    Repeat,
    /// For as long as the steps' own fuel lasts.
    End,
}

/// Where a reduction was left.
pub enum Reached<T> {
    /// A term that takes no step.
    Normal(T),
    /// A term that was reached before.
    Again(T),
    /// The last of the steps that were allowed.
    Limit,
}

/// Follows the reduction of `term`. `step` gives the next reduct, if there is one, with the rule or whatever else `judge`
/// needs to know of the step. `judge` gets that and both terms. Both get `checker`, so that both may change it.
pub fn follow<C: ?Sized, T: Clone + Eq + Hash, R>(
    checker: &mut C,
    (mut term, up_to): (T, UpTo),
    mut step: impl FnMut(&mut C, &T) -> Result<Option<(R, T)>, NotHeld>,
    mut judge: impl FnMut(&mut C, R, [&T; 2]) -> Outcome,
) -> Result<Reached<T>, NotHeld> {
    let mut seen = FxHashSet::default();
    for _ in 0..if let UpTo::Steps(most) = up_to { most } else { usize::MAX } {
        if matches!(up_to, UpTo::Repeat) && !seen.insert(term.clone()) {
            return Ok(Reached::Again(term));
        }
        let Some((rule, reduct)) = step(checker, &term)? else { return Ok(Reached::Normal(term)) };
        judge(checker, rule, [&term, &reduct])?;
        term = reduct;
    }
    Ok(Reached::Limit)
}

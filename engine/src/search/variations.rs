//! What the searches that vary their cases share.

use std::collections::VecDeque;

/// A variation with more nodes than this is not tested, since variations on variations can grow without end.
pub(super) const MOST_NODES: usize = 2000;

/// How many times more a test that runs out of fuel is taken to cost.
pub(super) const COST_OF_UNKNOWN: usize = 10;

/// Adds `item` to the `latest`, and drops the oldest if there would be more than `most`.
pub(super) fn push_within<T>(latest: &mut VecDeque<T>, most: usize, item: T) {
    if latest.len() == most {
        latest.pop_front();
    }
    latest.push_back(item);
}

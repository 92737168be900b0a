//! What goal-directed generators have in common.

mod matching;

use gainsay_engine::Choices;
pub(crate) use gainsay_engine::generate::{NearMisses, Search, recent_first, swarm};
pub(crate) use matching::match_goal;

/// The most nodes in a type that a generator goes on with. Types are copied into annotations, so they multiply.
pub(crate) fn largest_type(choices: &Choices) -> usize {
    20 + choices.size() as usize
}

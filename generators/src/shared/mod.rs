//! What goal-directed generators have in common.

mod matching;
mod search;

pub(crate) use matching::match_goal;
pub(crate) use search::{NearMisses, Search, largest_type, recent_first};

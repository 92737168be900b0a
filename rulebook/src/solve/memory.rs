//! The goals that a solver has settled.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{RelationId, Terms};

/// Room for the goals of a small case, so that the table seldom grows.
const ROOM: usize = 96;

/// The only answer of each goal, or `None` if it has none. A goal is looked up without being copied.
#[derive(Default)]
pub(super) struct Memory {
    /// By the hash of a goal, its place among the `settled`. Of two goals with one hash, the later is kept.
    places: FxHashMap<u64, u32>,
    settled: Vec<(RelationId, Terms, Option<Terms>)>,
}

impl Memory {
    pub(super) fn get(&self, relation: RelationId, goal: &Terms) -> Option<&Option<Terms>> {
        let &place = self.places.get(&FxBuildHasher.hash_one((relation, goal)))?;
        let (own, own_goal, answer) = &self.settled[place as usize];
        (*own == relation && own_goal == goal).then_some(answer)
    }

    pub(super) fn insert(&mut self, relation: RelationId, goal: &Terms, answer: Option<Terms>) {
        if self.settled.is_empty() {
            self.places.reserve(ROOM);
            self.settled.reserve(ROOM);
        }
        self.places.insert(FxBuildHasher.hash_one((relation, goal)), self.settled.len() as u32);
        self.settled.push((relation, goal.clone(), answer));
    }
}

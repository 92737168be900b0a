//! The generator's state, and the bounds on its work.

use gainsay_engine::Choices;
use gainsay_kit::generate::{Cost, Generate, Retry, Tactics};

use super::Variant;
use crate::model::{Grammar, RelationId, Term, Terms, nodes_in};
use crate::solve::Solver;

/// The most goals that are open at once.
const MAX_DEPTH: u32 = 40;

/// The work that one check may take, and how much more for each node.
const CHECK_FUEL: u64 = 300;

const CHECK_FUEL_FOR_A_NODE: u64 = 30;

/// Whether a program has a context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Openness {
    Closed,
    Either,
    Open,
}

pub(crate) struct Generator<'a, 'c> {
    pub(super) grammar: &'a Grammar,
    pub(super) variant: &'a Variant,
    pub(super) solver: Solver<'a>,
    pub(super) choices: &'c mut Choices,
    /// How many moves have been tried, and the number after which the goal at hand only has to be finished somehow.
    pub(super) moves: u32,
    pub(super) patience: u32,
    /// The number of moves after which the goal at hand is given up.
    pub(super) limit: u32,
    /// Decides which rules are common in this case, and which are rare.
    pub(super) swarm: u32,
    /// The judgments that have been made, so that their subjects can be used again.
    pub(super) made: Vec<(RelationId, Terms)>,
    /// Terms that the subject at hand should use: the variable of a family, or what is substituted into it.
    pub(super) focus: Vec<Term>,
    /// The goals that could not be met. They are not tried again in this case.
    pub(super) unmet: Vec<(RelationId, Terms)>,
    /// Whether the subject at hand is one that a rule uses as a type.
    pub(super) is_in_type: bool,
    /// How many goals are open.
    pub(super) depth: u32,
}

impl Generate for Generator<'_, '_> {
    const TACTICS: Tactics = Tactics { tries: 4, retry: Retry::Seldom, cost: Cost::Nothing };

    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    /// Each goal has a limit of its own, so the moves are counted here.
    fn may_try(&mut self) -> bool {
        self.moves += 1;
        self.moves <= self.limit && self.depth < MAX_DEPTH && self.solver.burn(1)
    }
}

/// The fuel for a check of `terms`. It is little, so that a check that does not end spares the rest of the case.
pub(super) fn check_fuel(terms: &[Term]) -> u64 {
    CHECK_FUEL + CHECK_FUEL_FOR_A_NODE * nodes_in(terms) as u64
}

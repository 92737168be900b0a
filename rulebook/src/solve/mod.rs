//! Searches for derivations by the rules as they are written.
//!
//! The search is depth first. A goal hands each of its answers to a continuation, which either stops the search or asks
//! for the next. A failed search is a *no* only if nothing was guessed or cut short; otherwise it has a doubt. Even
//! then it rests on its [`assumptions`], which have to be checked before anyone is accused.

mod assumptions;
mod built_in;
mod chains;
mod coercion;
mod constraints;
mod derivation;
mod matching;
mod memory;
mod reduction;
mod search;
mod sites;
mod splitting;
mod store;

use std::ops::ControlFlow;

use gainsay_engine::Probe;
use rustc_hash::FxHashMap;

pub(crate) use self::assumptions::{Assumption, Support};
pub(crate) use self::coercion::Asked;
use self::derivation::Inference;
pub(crate) use self::derivation::{Failure, Line};
pub(crate) use self::matching::{Frame, Missing};
use self::memory::Memory;
pub(crate) use self::sites::{Site, atoms_for};
use self::store::Store;
use crate::compile::{Allowed, Clause, Pattern, Variant};
use crate::model::{Book, Grammar, RelationId, Term, Terms, add_new, nodes_in};

/// `Break` if a continuation has stopped the search. All that was bound on the way is then kept.
pub(crate) type Flow = ControlFlow<()>;

/// What to do with an answer: the arguments of the goal, with their holes filled.
pub(crate) type Then<'t, 'a> = &'t mut dyn FnMut(&mut Solver<'a>, &Terms) -> Flow;

/// The same, where there is no answer to hand on.
pub(crate) type Next<'t, 'a> = &'t mut dyn FnMut(&mut Solver<'a>) -> Flow;

/// A step of a clause that has been taken beforehand, if there is one, with its answer.
pub(crate) type Given<'t> = Option<(usize, &'t Terms)>;

/// The work that a question may take, and how much more for each node in it.
const FUEL: u64 = 6000;
const FUEL_FOR_A_NODE: u64 = 200;

/// The most steps that may be under way at once, and how many more for each node of the question. Each takes some
/// kilobytes of stack, so this bounds memory as fuel bounds time.
const DEPTH: usize = 2000;
const DEPTH_FOR_A_NODE: usize = 16;

pub(crate) const OUT_OF_FUEL: &str = "out of fuel";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Checking,
    /// Before a verdict is given: nothing is remembered, each inference is recorded, more ways to use conversion are
    /// tried, and what is still left out is noted as a doubt or an assumption.
    Careful,
    /// For the generator, whose terms are checked afterwards: grades are left open, and types are not checked again.
    Generating,
}

/// Why a goal has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unproved {
    No,
    /// The search was cut short, or guessed, for this reason.
    Unknown(&'static str),
}

impl Unproved {
    /// Why there may be an answer all the same.
    pub(crate) fn doubt(self) -> Option<&'static str> {
        if let Self::Unknown(reason) = self { Some(reason) } else { None }
    }
}

pub(crate) struct Solver<'a> {
    pub(crate) book: &'a Book,
    pub(crate) grammar: &'a Grammar,
    pub(crate) variant: &'a Variant,
    pub(crate) mode: Mode,
    /// Hears of the rules that fire.
    probe: Option<&'a Probe>,
    pub(crate) store: Store,
    /// The values of the slots of every clause that is being applied.
    pub(crate) slots: Vec<Term>,
    /// Goals that wait for an unknown to be solved.
    delayed: Vec<(RelationId, Terms)>,
    pub(crate) fuel: u64,
    /// All the fuel that it has used.
    pub(crate) burnt: u64,
    /// How many times the fuel of a question is multiplied.
    pub(crate) patience: u64,
    /// How often the search has guessed or been cut short, and why it last was.
    doubts: (u32, &'static str),
    /// How many of the goals that are being solved have another way left to try.
    pub(crate) alternatives: u32,
    memory: Memory,
    normal_forms: FxHashMap<(RelationId, Term), Term>,
    /// Where to start when any member of a finite sort will do.
    pub(crate) preference: u32,
    inferences: Vec<Inference<'a>>,
    pub(crate) failure: Option<Failure<'a>>,
    /// What a careful search has taken for granted.
    pub(crate) assumptions: Vec<Assumption>,
    /// Whether it has taken a premise with `not` to hold, so that even its answer rests on those.
    pub(crate) has_negated: bool,
    /// Whether it uses subsumption several times in a row, and does not assume that once is enough.
    pub(crate) repeats_subsumption: bool,
    /// How often a premise has failed that had a loose slot, and how often a side premise of conversion has.
    loose_failures: u32,
    refused_conversions: u32,
    /// What the rule that is [splitting] a term wants in the hole.
    sought: Option<(&'a Clause, &'a Pattern)>,
    /// How many more steps may be under way.
    room: usize,
    /// The name of the rule that concluded last.
    pub(crate) last_rule: Option<&'a str>,
}

/// A state to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    store: store::Mark,
    delayed: usize,
    inferences: usize,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(book: &'a Book, variant: &'a Variant, mode: Mode) -> Self {
        Self {
            book,
            grammar: &book.grammar,
            variant,
            mode,
            probe: None,
            store: Store::default(),
            slots: Vec::with_capacity(128),
            delayed: Vec::new(),
            fuel: FUEL,
            burnt: 0,
            patience: if mode == Mode::Careful { 10 } else { 1 },
            doubts: (0, OUT_OF_FUEL),
            alternatives: 0,
            memory: Memory::default(),
            normal_forms: FxHashMap::default(),
            preference: 0,
            inferences: Vec::new(),
            failure: None,
            assumptions: Vec::new(),
            has_negated: false,
            repeats_subsumption: false,
            loose_failures: 0,
            refused_conversions: 0,
            sought: None,
            room: DEPTH,
            last_rule: None,
        }
    }

    /// This solver, with a `probe` that hears of the rules that fire, and this much `patience`.
    pub(crate) fn probed(self, probe: &'a Probe, patience: u64) -> Self {
        Self { probe: Some(probe), patience, ..self }
    }

    /// The first answer to a goal, with no unknown left in it.
    pub(crate) fn prove(&mut self, relation: RelationId, goal: &Terms) -> Result<Terms, Unproved> {
        let (mut answers, unproved) = self.answers(relation, goal, 1);
        answers.pop().ok_or(unproved.unwrap_or(Unproved::No))
    }

    /// Up to `most` answers to a goal. If the search ended before that, also whether there can be others.
    pub(crate) fn answers(&mut self, id: RelationId, goal: &Terms, most: usize) -> (Vec<Terms>, Option<Unproved>) {
        let mark = self.start(goal);
        let mut answers: Vec<Terms> = Vec::new();
        let flow = self.solve(id, goal, Allowed::All, &mut |solver, answer| {
            solver.settle(mark.delayed, &mut |solver| {
                add_new(&mut answers, answer.iter().map(|term| solver.ground(term)).collect());
                if answers.len() < most { Flow::Continue(()) } else { Flow::Break(()) }
            })
        });
        if self.mode != Mode::Careful {
            self.undo(mark);
        }
        (answers, flow.is_continue().then(|| self.unproved()))
    }

    /// Whether a rule concludes `goal`, whatever the table of its `relation` says so far.
    pub(crate) fn has_rule_for(&mut self, relation: RelationId, goal: &Terms) -> bool {
        let mark = self.start(goal);
        let flow = self.try_clauses(relation, goal, &|_| true, &mut |solver, _| {
            solver.settle(mark.delayed, &mut |_| Flow::Break(()))
        });
        self.undo(mark);
        flow.is_break()
    }

    /// Starts on a question about `terms`, with fresh fuel and no doubt.
    pub(crate) fn start(&mut self, terms: &[Term]) -> Mark {
        let nodes = nodes_in(terms);
        self.fuel = (FUEL + FUEL_FOR_A_NODE * nodes as u64) * self.patience;
        self.room = DEPTH + DEPTH_FOR_A_NODE * nodes;
        self.doubts.0 = 0;
        self.mark()
    }

    pub(crate) fn has_doubt(&self) -> bool {
        self.doubts.0 > 0
    }

    fn unproved(&self) -> Unproved {
        match self.doubts {
            _ if self.fuel == 0 => Unproved::Unknown(OUT_OF_FUEL),
            (0, _) => Unproved::No,
            (_, reason) => Unproved::Unknown(reason),
        }
    }

    /// The first answer to a goal, within the question at hand. What it binds is kept.
    pub(crate) fn first(&mut self, relation: RelationId, goal: &Terms) -> Option<Terms> {
        let mut first = None;
        let _ = self.solve(relation, goal, Allowed::All, &mut |_, answer| {
            first = Some(answer.clone());
            Flow::Break(())
        });
        first
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { store: self.store.mark(), delayed: self.delayed.len(), inferences: self.inferences.len() }
    }

    #[inline]
    pub(crate) fn undo(&mut self, mark: Mark) {
        self.store.undo(mark.store);
        self.delayed.truncate(mark.delayed);
        self.inferences.truncate(mark.inferences);
    }

    /// Tries one way, and undoes what it did unless it stops the search.
    #[inline]
    fn attempt(&mut self, way: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let mark = self.mark();
        way(self)?;
        self.undo(mark);
        Flow::Continue(())
    }

    /// The same as [`attempt`](Self::attempt), for a way after which there may be others.
    #[inline]
    fn attempt_among(&mut self, has_others: bool, way: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.alternatives += u32::from(has_others);
        let flow = self.attempt(way);
        self.alternatives -= u32::from(has_others);
        flow
    }

    pub(crate) fn doubt(&mut self, reason: &'static str) {
        self.doubts = (self.doubts.0.saturating_add(1), reason);
    }

    /// Does some `work` with at most this much `fuel`. The rest is set aside, and is there again afterwards.
    pub(crate) fn within<T>(&mut self, fuel: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let spared = self.fuel.saturating_sub(fuel);
        self.fuel -= spared;
        let result = work(self);
        self.fuel += spared;
        result
    }

    /// Whether there was fuel for `work`.
    #[inline]
    pub(crate) fn burn(&mut self, work: u64) -> bool {
        self.burnt += work.min(self.fuel);
        self.fuel = self.fuel.saturating_sub(work);
        if self.fuel == 0 {
            self.doubt(OUT_OF_FUEL);
        }
        self.fuel > 0
    }
}

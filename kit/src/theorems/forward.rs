//! A search for harm, forwards from what a checker has admitted.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{BuildHasher, Hash};

use gainsay_engine::{NotHeld, Outcome};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::each;

/// How many pairs of terms are tried, whether or not they fit, for each term that may be built.
const TRIES: usize = 7;

/// How much later a function gets its next argument, for each that it has had.
const DELAY: u32 = 2;

/// A coarse description of a type, such as the constant at its head. Only terms whose outlines agree are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outline {
    /// It may turn out to be anything.
    Any,
    /// See [`Outline::of`].
    Known(u64),
}

impl Outline {
    /// The outline that agrees with those of equal `description`s.
    pub fn of(description: impl Hash) -> Self {
        Self::Known(FxBuildHasher.hash_one(description))
    }

    fn agrees(self, other: Self) -> bool {
        self == other || self == Self::Any || other == Self::Any
    }
}

/// A closed term that the checker accepts, and how it can be combined with others.
pub struct Known<T> {
    /// The term with its type, as the calculus keeps them.
    pub typed: T,
    /// The outline of its type, or for a function that of its result.
    pub gives: Outline,
    /// The outline of what it can be combined with: a function's argument, or what an equation rewrites.
    pub takes: Option<Outline>,
    /// How long it waits before it takes anything. Zero is at once.
    pub wait: u32,
}

/// How a calculus combines closed terms, and what counts as harm.
pub trait Forward {
    /// A closed term with its type.
    type Typed;

    /// How many terms are built and examined.
    const TERMS: usize = 60;

    /// `function` applied to `argument`, or `argument` transported along an equation, if the checker under test
    /// accepts that.
    fn combine(&mut self, function: &Self::Typed, argument: &Self::Typed) -> Option<Known<Self::Typed>>;

    /// Runs a term, and refutes the property if it goes wrong. Otherwise gives what identifies its value and type, such
    /// as their [`Outline`], since a second term with the same is of no more use than the first.
    fn examine(&mut self, term: &Self::Typed) -> Result<Outline, NotHeld>;
}

/// No term that can be built from `seeds` goes wrong, as far as a bounded search can tell.
///
/// Functions are applied to the seeds, to their own results and to one another, each in its turn. The search knows
/// nothing of what it looks for. It draws no samples, so that it finds the same again in a smaller program.
pub fn no_harm<F: Forward>(forward: &mut F, seeds: Vec<Known<F::Typed>>) -> Outcome {
    let mut search = Saturation { known: Vec::new(), turns: BinaryHeap::new(), idle: Vec::new() };
    seeds.into_iter().for_each(|seed| search.learn(seed, 0));
    let mut seen = FxHashSet::default();
    let mut outcome = Ok(());
    let mut examined = 0;
    for _ in 0..TRIES * F::TERMS {
        let Some((mut turn, argument)) = search.next_pair().filter(|_| examined < F::TERMS) else { break };
        let combined = forward.combine(&search.known[turn.function].typed, &search.known[argument].typed);
        let time = turn.time;
        turn.time += if combined.is_some() { DELAY } else { 1 };
        search.turns.push(Reverse(turn));
        let Some(new) = combined else { continue };
        examined += 1;
        match forward.examine(&new.typed) {
            Ok(identity) if seen.insert(identity) => search.learn(new, time),
            Ok(_) | Err(NotHeld::Discarded(_)) => {}
            // A term that is undecided must not hide a later one that goes wrong.
            Err(unknown @ (NotHeld::Unknown(_) | NotHeld::Unreached(_))) => outcome = outcome.and(Err(unknown)),
            Err(refutation) => return Err(refutation),
        }
    }
    outcome
}

/// The same as [`no_harm`], after a look at each of the `given` terms, such as a program's constants.
pub fn no_harm_from<F: Forward>(forward: &mut F, given: &[F::Typed], seeds: Vec<Known<F::Typed>>) -> Outcome {
    let so_far = each(given, "no term", |term| forward.examine(term).map(drop));
    if matches!(so_far, Err(NotHeld::Refuted(_))) {
        return so_far;
    }
    each([so_far, no_harm(forward, seeds)], "no term", |outcome| outcome)
}

/// When a function next takes an argument, and where in the known terms it looks for one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    time: u32,
    /// Among equals the newest goes first, so that a function gets all its arguments before it gets others.
    age: Reverse<usize>,
    function: usize,
    next: usize,
}

struct Saturation<T> {
    known: Vec<Known<T>>,
    turns: BinaryHeap<Reverse<Turn>>,
    /// The functions that have had every known term.
    idle: Vec<Turn>,
}

impl<T> Saturation<T> {
    fn learn(&mut self, new: Known<T>, time: u32) {
        self.turns.extend(self.idle.drain(..).map(Reverse));
        let function = self.known.len();
        if new.takes.is_some() {
            self.turns.push(Reverse(Turn { time: time + new.wait, age: Reverse(function), function, next: 0 }));
        }
        self.known.push(new);
    }

    /// The function whose turn it is, and the next term that may fit it.
    fn next_pair(&mut self) -> Option<(Turn, usize)> {
        loop {
            let Reverse(mut turn) = self.turns.pop()?;
            let takes = self.known[turn.function].takes?;
            let argument = (turn.next..self.known.len()).find(|&at| self.known[at].gives.agrees(takes));
            turn.next = argument.map_or(self.known.len(), |at| at + 1);
            match argument {
                Some(argument) => return Some((turn, argument)),
                None => self.idle.push(turn),
            }
        }
    }
}

//! Sections 3.5 and 5.3: proof search. A goal `M ∈ A` is an unknown `M` of the type `A`.

mod clauses;
mod effects;
mod leftovers;
mod threads;

use gainsay_engine::{Class, Console, Probe};
use gainsay_kit::{Fuel, Judged, OutOfFuel};

pub(super) use leftovers::Leftovers;

use super::check::Checker;
use super::reduce::Reduce;
use super::signature::Signature;
use super::syntax::{Term, Unknown};
use super::unify::{Failure, Origin, Unifier, Written, flexible};
use threads::{Task, Thread, Threads};

/// How a search ends.
#[derive(Debug, PartialEq)]
pub enum Answer<T> {
    Found(T),
    /// Every branch failed.
    NoProof,
    /// Every branch failed, but some only after a guess.
    Undecided,
    OutOfFuel,
}

/// A term that search returns, and the kernel's verdict on it.
pub type Proof = (Term, Judged<()>);

/// What a search may do, and what it did.
pub struct Session<'a> {
    /// The number of goals that may yet be tried.
    pub steps: u64,
    pub console: &'a mut dyn Console,
    /// If it is there, each clause that matches a goal is added.
    pub trace: Option<Vec<String>>,
}

type Goals = rpds::List<Unknown>;

pub(super) struct Search<'a, 'b, 'c> {
    unifier: &'a mut Unifier<'b>,
    session: &'a mut Session<'c>,
    leftovers: Leftovers,
    threads: Threads,
    /// Whether a choice was made that backtracking does not undo.
    has_guessed: bool,
}

/// Searches for a proof of the closed type `goal`. As in section 2.2.3, search takes `type : type`, so a proof whose
/// universes `kernel` cannot order is passed over.
pub fn prove(
    goal: &Term,
    signature: &Signature,
    kernel: &mut Checker<'_>,
    session: &mut Session<'_>,
    (probe, fuel): (&Probe, &Fuel),
) -> Answer<Proof> {
    let mut unifier = Unifier::new(signature, probe, fuel);
    let Ok(proof) = unifier.fresh(goal, Origin::Argument) else { return Answer::OutOfFuel };
    let mut search = Search::new(&mut unifier, session, Leftovers::All, flexible(&proof));
    loop {
        match search.next_answer() {
            Answer::Found(()) => {}
            Answer::NoProof => return Answer::NoProof,
            Answer::Undecided => return Answer::Undecided,
            Answer::OutOfFuel => return Answer::OutOfFuel,
        }
        let Ok(proof) = search.unifier.resolve(&proof, &mut Written::default()) else { return Answer::OutOfFuel };
        match kernel.proves(&proof, goal) {
            Err(error) if error.class == Class::Universe => search.has_guessed = true,
            verdict => return Answer::Found((proof, verdict)),
        }
    }
}

impl<'a, 'b, 'c> Search<'a, 'b, 'c> {
    /// A search for `goal`, and then for the `leftovers` among the unifier's unknowns.
    pub(super) fn new(
        unifier: &'a mut Unifier<'b>,
        session: &'a mut Session<'c>,
        leftovers: Leftovers,
        goal: Option<Unknown>,
    ) -> Self {
        let first = Thread { state: unifier.state.clone(), goals: goal.into_iter().collect(), task: Task::NextGoal };
        Self { unifier, session, leftovers, threads: Threads::new(first), has_guessed: false }
    }

    /// Runs until a thread has no goal left. The unifier then has that thread's state.
    pub(super) fn next_answer(&mut self) -> Answer<()> {
        while let Some(Thread { state, goals, task }) = self.threads.take() {
            self.unifier.state = state;
            let outcome = match task {
                Task::NextGoal => self.next_goal(goals),
                Task::Resume(goal, first) => self.try_clauses(&goal, first, &goals).map(|()| false),
            };
            match outcome {
                Ok(true) => return Answer::Found(()),
                Ok(false) | Err(Failure::Clash(_)) => {}
                Err(Failure::Blocked) => self.has_guessed = true,
                Err(Failure::OutOfFuel | Failure::Loops) => return Answer::OutOfFuel,
            }
        }
        if self.has_guessed { Answer::Undecided } else { Answer::NoProof }
    }

    /// Takes the first goal whose family is known, and says whether there was nothing left to do.
    fn next_goal(&mut self, mut goals: Goals) -> Result<bool, Failure> {
        let mut waiting = Vec::new();
        while let Some(&unknown) = goals.first() {
            self.unifier.fuel().burn(1)?;
            goals.drop_first_mut();
            if self.unifier.state.is_solved(unknown) {
                continue;
            }
            let Some(goal) = self.open(unknown)? else {
                waiting.push(unknown);
                continue;
            };
            self.session.steps = self.session.steps.checked_sub(1).ok_or(OutOfFuel)?;
            waiting.into_iter().rev().for_each(|unknown| goals.push_front_mut(unknown));
            let goal = self.with_effect(goal)?;
            return self.try_clauses(&goal.into(), 0, &goals).map(|()| false);
        }
        let Some(goals) = self.sweep()? else { return Ok(true) };
        self.threads.fork(vec![Thread { state: self.unifier.state.clone(), goals, task: Task::NextGoal }], None);
        Ok(false)
    }
}

//! Section 5.3: the order in which branches run. Threads take turns, a goal each, so the order is fair and is the same
//! on every run.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Goals;
use crate::caledon::program::Order;
use crate::caledon::syntax::{Term, Unknown};
use crate::caledon::unify::State;
use crate::caledon::unify::Telescope;

pub(super) struct Thread {
    pub(super) state: State,
    pub(super) goals: Goals,
    pub(super) task: Task,
}

/// A goal after G-Π: its hypotheses, and an atom with a rigid head.
pub(super) struct Goal {
    pub(super) unknown: Unknown,
    pub(super) telescope: Telescope,
    /// The hypotheses that may fit, the innermost first, and then the axioms of the family.
    pub(super) clauses: Vec<(Term, Order)>,
    /// What `readLine` read.
    pub(super) input: Option<Term>,
}

pub(super) enum Task {
    NextGoal,
    /// Go on with the clauses of a goal, from the one that has this number.
    Resume(Rc<Goal>, usize),
}

/// A thread that waits until some others, and all that they start, have failed.
struct Barrier {
    running: usize,
    waiting: Option<Thread>,
    /// The barrier that the waiting thread counts towards.
    outer: usize,
}

pub(super) struct Threads {
    /// Each with the barrier that it counts towards.
    ready: VecDeque<(Thread, usize)>,
    barriers: Vec<Barrier>,
    /// The barrier of the thread that was taken last, until that thread is accounted for.
    current: Option<usize>,
}

impl Threads {
    pub(super) fn new(first: Thread) -> Self {
        let barriers = vec![Barrier { running: 1, waiting: None, outer: 0 }];
        Self { ready: [(first, 0)].into(), barriers, current: None }
    }

    /// Ends the thread that was taken last, and takes the next.
    pub(super) fn take(&mut self) -> Option<Thread> {
        if let Some(barrier) = self.current.take().map(|at| &mut self.barriers[at]) {
            barrier.running -= 1;
            if barrier.running == 0 {
                self.ready.extend(barrier.waiting.take().map(|thread| (thread, barrier.outer)));
            }
        }
        let (thread, barrier) = self.ready.pop_front()?;
        self.current = Some(barrier);
        Some(thread)
    }

    /// Starts `threads`, of which there is at least one, in place of the current one. `afterwards` runs if they all fail.
    pub(super) fn fork(&mut self, threads: Vec<Thread>, afterwards: Option<Thread>) {
        let mut barrier = self.current.unwrap_or(0);
        if afterwards.is_some() {
            self.barriers[barrier].running += 1;
            self.barriers.push(Barrier { running: 0, waiting: afterwards, outer: barrier });
            barrier = self.barriers.len() - 1;
        }
        self.barriers[barrier].running += threads.len();
        self.ready.extend(threads.into_iter().map(|thread| (thread, barrier)));
    }
}

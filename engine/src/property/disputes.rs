//! Shrinks a dispute within a time, since each candidate is a question for an oracle.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::attempt::Conditions;
use super::case::AnyGrammar;
use super::claim::Evidence;
use super::halt::Halt;
use super::oracle::{Dispute, Symptoms};
use super::outcome::{NotHeld, Refutation};
use super::subject::Subject;
use crate::language::set::Set;

/// How long to wait for the shrinker once its time is up. That is enough for it to kill a checker.
const TIME_TO_STOP: Duration = Duration::from_millis(300);

/// Only address space, until it is used.
const STACK: usize = 64 << 20;

/// A dispute that is as small as it could be made.
pub(crate) struct Smallest {
    pub(crate) dispute: Arc<dyn Dispute>,
    /// Whether the time was up, or a signal came, before shrinking had ended.
    pub(crate) was_cut: bool,
}

/// How far to shrink a dispute.
#[derive(Clone)]
pub(crate) enum Effort {
    /// As a term, and only until it has one of these causes.
    Until(Vec<Symptoms>),
    /// By its choices, and then as a term.
    Full,
}

/// The shrinking of one dispute.
#[derive(Clone)]
pub(crate) struct Shrinking {
    /// That of [texts](super::texts).
    pub(crate) grammar: Arc<dyn AnyGrammar>,
    pub(crate) found: Arc<dyn Dispute>,
    pub(crate) interrupt: Arc<AtomicBool>,
    pub(crate) deadline: Option<Instant>,
}

/// What the shrinker's thread has come to so far.
#[derive(Default)]
struct Latest {
    dispute: Mutex<Option<Arc<dyn Dispute>>>,
    is_enough: AtomicBool,
}

impl Latest {
    fn dispute(&self) -> Option<Arc<dyn Dispute>> {
        self.dispute.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Shrinking {
    fn halt(&self) -> Halt<'_> {
        Halt { interrupt: Some(&self.interrupt), called_off: None, deadline: self.deadline }
    }

    pub(crate) fn run(&self, effort: Effort) -> Smallest {
        let as_found = |was_cut| Smallest { dispute: Arc::clone(&self.found), was_cut };
        let left = self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()));
        let Some(reserve) = self.found.reserve(left).filter(|_| !self.halt().has_come()) else { return as_found(true) };
        let provisional = Self { deadline: self.deadline.and_then(|end| end.checked_sub(reserve)), ..self.clone() };
        let smaller = provisional.on_own_thread(effort).filter(|it| it.program() != self.found.program());
        let was_cut = provisional.halt().has_come();
        match smaller.map(|smaller| smaller.confirmed(reserve, self.halt())) {
            Some(Some(dispute)) => Smallest { dispute, was_cut },
            Some(None) => as_found(was_cut || self.halt().has_come()),
            None => as_found(was_cut),
        }
    }

    /// The shrinker cannot be stopped while it builds candidates, so it runs where it can be left behind.
    fn on_own_thread(&self, effort: Effort) -> Option<Arc<dyn Dispute>> {
        let latest = Arc::<Latest>::default();
        let (this, shared) = (self.clone(), Arc::clone(&latest));
        let shrinker = thread::Builder::new().stack_size(STACK).spawn(move || this.shrink(&effort, &shared)).ok()?;
        let mut halted = None;
        while !shrinker.is_finished() && halted.is_none_or(|since: Instant| since.elapsed() < TIME_TO_STOP) {
            halted = halted.or_else(|| self.halt().has_come().then(Instant::now));
            thread::sleep(Duration::from_millis(2));
        }
        latest.dispute()
    }

    fn shrink(&self, effort: &Effort, latest: &Arc<Latest>) {
        let (subject, off) = (self.subject(effort, latest), Set::default());
        let halt = Halt { called_off: Some(&latest.is_enough), ..self.halt() };
        let conditions = Conditions { halt, ..Conditions::new(&off, 0) };
        let refutation = Refutation::new(self.found.kind(), "");
        match (effort, self.found.choices()) {
            (Effort::Full, Some(choices)) => subject.shrink(choices, conditions, refutation),
            _ => subject.shrink_text(self.found.program(), conditions, refutation),
        };
    }

    /// The programs that are generated as the disputed one was, and that fail where the dispute recurs.
    fn subject(&self, effort: &Effort, latest: &Arc<Latest>) -> Subject {
        let (found, grammar) = (Arc::clone(&self.found), Arc::clone(&self.grammar));
        let (this, effort, latest) = (self.clone(), effort.clone(), Arc::clone(latest));
        Subject {
            grammar: Arc::clone(&self.grammar),
            generate: Arc::new(move |choices, _| {
                grammar.parse_any(&found.generate(choices).unwrap_or_default()).expect("any text is a case")
            }),
            test: Arc::new(move |case, _| {
                let recurs = this.recurs_on(&this.grammar.print_any(case), &effort, &latest);
                if recurs { Err(NotHeld::refuted(this.found.kind(), "")) } else { Ok(()) }
            }),
            evidence: Evidence::Disagreement,
        }
    }

    /// Whether the dispute recurs on `program`, which is then the `latest`.
    fn recurs_on(&self, program: &str, effort: &Effort, latest: &Latest) -> bool {
        // The shrinker tests its result once more at the end.
        if latest.dispute().is_some_and(|last| last.program() == program) {
            return true;
        } else if self.halt().has_come() || latest.is_enough.load(Relaxed) {
            return false;
        }
        let Some(dispute) = self.found.recurs_on(program, self.halt()) else { return false };
        latest.is_enough.store(matches!(effort, Effort::Until(seen) if seen.contains(&dispute.symptoms())), Relaxed);
        *latest.dispute.lock().unwrap_or_else(PoisonError::into_inner) = Some(dispute);
        true
    }
}

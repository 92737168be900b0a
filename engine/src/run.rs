//! Tests one property on many cases.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use quickcheck::Gen;

use crate::choices::{Choices, DEFAULT_SIZE};
use crate::counterexample::Counterexample;
use crate::diagnostic::Diagnostic;
use crate::enumerate::{self, Enumerator};
use crate::property::Property;
use crate::report::Report;
use crate::shrink::Shrunk;
use crate::source::Source;
use crate::subject::{Attempt, Conditions};
use crate::switch::Rules;
use crate::{parallel, seeds};

/// Where the choices of each case come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// From `rand`. Case *n* depends on the seed, the property and *n* alone.
    #[default]
    Random,
    /// The same, from a `quickcheck::Gen`.
    Quickcheck,
    /// Every sequence of choices in turn, the simplest first, on one thread.
    Enumerate,
}

/// How to search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The rules under test.
    pub rules: Rules,
    /// The seed of the whole search.
    pub seed: u64,
    /// How large a case to aim at.
    pub size: u32,
    /// The number of threads. It changes no result.
    pub jobs: usize,
    /// Where choices come from.
    pub strategy: Strategy,
}

impl Settings {
    /// A random search under the repaired rules, at the default size, on every core.
    pub fn new(seed: u64) -> Self {
        let jobs = std::thread::available_parallelism().map_or(1, usize::from);
        Self { rules: Rules::default(), seed, size: DEFAULT_SIZE, jobs, strategy: Strategy::Random }
    }
}

/// When a run stops, if nothing refutes its property. It counts from the start of the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Budget {
    /// After this many decided cases, or after ten times as many and 100 more that were not decided.
    Cases(u64),
    /// After this many cases of any outcome.
    Attempts(u64),
    /// After this long.
    Time(Duration),
}

impl Budget {
    fn is_spent(self, report: &Report) -> bool {
        match self {
            Self::Cases(cases) => {
                report.cases >= cases
                    || report.discarded + report.unknown >= cases.saturating_mul(10).saturating_add(100)
            }
            Self::Attempts(attempts) => report.attempts() >= attempts,
            Self::Time(time) => report.elapsed >= time,
        }
    }
}

/// The search for a counterexample to one property. It can be taken further with a larger budget.
pub struct Run<'a> {
    property: &'a Property,
    settings: Settings,
    enumerator: Enumerator,
    exhausted: bool,
    report: Report,
}

impl<'a> Run<'a> {
    /// A run that has tried nothing yet.
    pub fn new(property: &'a Property, settings: &Settings) -> Self {
        let report = Report::new(property.home);
        Self { property, settings: settings.clone(), enumerator: Enumerator::default(), exhausted: false, report }
    }

    /// The property under test.
    pub fn property(&self) -> &'a Property {
        self.property
    }

    /// What the run has found so far.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Whether the property is refuted, or no case is left to try.
    pub fn is_over(&self) -> bool {
        self.exhausted || self.report.counterexample.is_some()
    }

    /// Tests generated cases until `budget` is spent or the run is over. `progress` hears of each case.
    pub fn advance(&mut self, budget: Budget, progress: &mut dyn FnMut(&Report)) -> &Report {
        if self.is_over() || budget.is_spent(&self.report) {
            return &self.report;
        }
        let (property, settings) = (self.property, &self.settings);
        let stream = Stream::new(property, settings);
        let first = self.report.attempts();
        let mut tally = Tally::new(&mut self.report, budget, progress);
        let mut ranks = Vec::new();
        if settings.strategy == Strategy::Enumerate {
            self.exhausted = (first..)
                .map_while(|index| self.enumerator.next(settings.size, |choices| stream.attempt(index, choices)))
                .try_for_each(|(path, attempt)| {
                    ranks = path;
                    tally.take(attempt)
                })
                .is_continue();
        } else {
            let work = |index| stream.attempt(index, &mut stream.choices(index));
            parallel::in_order(first, settings.jobs, work, |attempt| tally.take(attempt));
        }
        if let Some(refutation) = tally.last.as_ref().and_then(Attempt::refutation).cloned() {
            let index = self.report.attempts() - 1;
            let choices = match settings.strategy {
                Strategy::Enumerate => enumerate::choices_of(ranks, settings.size),
                Strategy::Random | Strategy::Quickcheck => stream.choices(index),
            };
            let shrunk = stream.under(index, |conditions| property.subject.shrink(choices, conditions, refutation));
            self.refute(shrunk);
        }
        &self.report
    }

    /// Tests the case in `text` instead of generated ones: once, or, if the test draws samples, with new samples
    /// until `budget` is spent.
    pub fn advance_on(&mut self, text: &str, budget: Budget) -> Result<&Report, Diagnostic> {
        let subject = &self.property.subject;
        let stream = Stream::new(self.property, &self.settings);
        let mut silent = |_: &Report| ();
        let mut index = self.report.attempts();
        let mut tally = Tally::new(&mut self.report, budget, &mut silent);
        loop {
            let attempt = stream.under(index, |conditions| subject.attempt_text(text, conditions))?;
            let sampled = attempt.sampled;
            if tally.take(attempt).is_break() || !sampled {
                break;
            }
            index += 1;
        }
        if let Some(refutation) = tally.last.as_ref().and_then(Attempt::refutation).cloned() {
            self.refute(stream.under(index, |conditions| subject.shrink_text(text, conditions, refutation)));
        }
        Ok(&self.report)
    }

    fn refute(&mut self, shrunk: Shrunk) {
        self.report.counterexample = Some(Counterexample::new(self.property, &self.settings.rules, shrunk));
    }
}

/// The numbered cases of one property under one seed.
struct Stream<'a> {
    property: &'a Property,
    settings: &'a Settings,
    seed: u64,
}

impl<'a> Stream<'a> {
    fn new(property: &'a Property, settings: &'a Settings) -> Self {
        Self { property, settings, seed: seeds::derive(settings.seed, seeds::digest(&property.name())) }
    }

    fn choices(&self, index: u64) -> Choices {
        let (seed, size) = (seeds::derive(self.seed, index), self.settings.size);
        match self.settings.strategy {
            Strategy::Quickcheck => {
                Choices::new(Source::Quickcheck(Box::new(Gen::from_size_and_seed(size as usize, seed))), size)
            }
            Strategy::Random | Strategy::Enumerate => Choices::from_seed(seed, size),
        }
    }

    fn under<T>(&self, index: u64, work: impl FnOnce(Conditions<'_>) -> T) -> T {
        work(Conditions { probe: &self.property.probe(&self.settings.rules), salt: seeds::derive(!self.seed, index) })
    }

    fn attempt(&self, index: u64, choices: &mut Choices) -> Attempt {
        self.under(index, |conditions| self.property.subject.attempt(choices, conditions))
    }
}

/// Adds attempts to a report, and says when to stop.
struct Tally<'a> {
    report: &'a mut Report,
    budget: Budget,
    progress: &'a mut dyn FnMut(&Report),
    clock: Instant,
    last: Option<Attempt>,
}

impl<'a> Tally<'a> {
    fn new(report: &'a mut Report, budget: Budget, progress: &'a mut dyn FnMut(&Report)) -> Self {
        Self { report, budget, progress, clock: Instant::now(), last: None }
    }

    fn take(&mut self, attempt: Attempt) -> ControlFlow<()> {
        let now = Instant::now();
        self.report.elapsed += now - std::mem::replace(&mut self.clock, now);
        self.report.record(&attempt);
        (self.progress)(self.report);
        let stop = attempt.refutation().is_some() || self.budget.is_spent(self.report);
        self.last = Some(attempt);
        if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

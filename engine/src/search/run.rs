//! The run loop: tests one property on many cases.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::language::diagnostic::Diagnostic;
use crate::property::Property;
use crate::property::oracle::{self, Stop};
use crate::results::agreement::Agreement;
use crate::results::counterexample::Counterexample;
use crate::results::report::Report;
use crate::results::verdict::Doubt;
use crate::search::order::Position;
use crate::search::settings::{Budget, Settings, Strategy};
use crate::search::stream::{Place, Stream, Tried};

/// The most leads that a run holds.
const LEADS: usize = 8;

/// How long shrinking may go on after a budget of time is spent.
pub(super) const GRACE: Duration = Duration::from_secs(1);

/// The most cases that a run goes on to, so that they use every rule that its claim is about.
const CASES_FOR_RULES: u64 = 40_000;

/// The search for a counterexample to one property. It can be taken further with a larger budget.
pub struct Run<'a> {
    pub(super) property: &'a Property,
    pub(super) settings: Settings,
    pub(super) position: Position,
    pub(super) report: Report,
    /// The rulings of the property's oracle, if it has one.
    pub(super) agreement: Agreement,
    /// Why that gives no more.
    pub(super) stop: Option<Stop>,
    /// Whether the latest case is a failure with a new cause.
    pub(super) has_news: bool,

    /// In a guided hunt: the few strongest leads, until the hunt takes them.
    pub(crate) leads: Option<Vec<Tried>>,
    /// With a budget of time, its own or a hunt's: when shrinking has to end.
    pub(super) deadline: Option<Instant>,
    /// The tries behind the suspects that are yet to be shrunk.
    suspected: Vec<Tried>,
    /// The moment up to which the time is counted.
    clock: Instant,
    /// The time spent on shrinking. The report leaves it out, and a budget of time counts it.
    shrinking: Duration,
}

/// Why the threads of a run stop taking cases.
enum Pause {
    /// Whoever watches the run has said so.
    Asked,
    /// The run is over, or its budget is spent.
    Done,
    /// This refutation has a new cause, and is to be shrunk.
    Refuted(Box<Tried>),
}

impl<'a> Run<'a> {
    /// A run that has tried nothing yet.
    pub fn new(property: &'a Property, settings: &Settings) -> Self {
        Self::resume(property, settings, Position::default(), Report::of(property))
    }

    /// A run that goes on where one with the same settings stopped. It tests the same cases as that one would have.
    pub fn resume(property: &'a Property, settings: &Settings, position: Position, earlier: Report) -> Self {
        let mut report = Report::of(property);
        report.is_of_size_zero = settings.size == 0;
        report.rules_needed = property.rules_needed(&settings.rules);
        report.merge(earlier);
        Self {
            property,
            settings: settings.clone(),
            position,
            report,
            agreement: Agreement::default(),
            stop: None,
            has_news: false,

            leads: None,
            deadline: None,
            suspected: Vec::new(),
            clock: Instant::now(),
            shrinking: Duration::ZERO,
        }
    }

    /// The property under test.
    pub fn property(&self) -> &'a Property {
        self.property
    }

    pub(crate) fn seed(&self) -> u64 {
        self.settings.seed
    }

    /// What the run has found so far.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Whether the latest case is a failure with a new cause.
    pub fn has_news(&self) -> bool {
        self.has_news
    }

    /// Ends the run with a counterexample that is none of its own cases.
    pub(crate) fn refute(&mut self, counterexample: Counterexample) {
        self.report.refute(counterexample, None, self.settings.shard.case(self.position.taken));
        self.has_news = true;
    }

    /// How far it has come.
    pub fn position(&self) -> &Position {
        &self.position
    }

    /// Whether a refutation has ended the run, or no case is left to try.
    pub fn is_over(&self) -> bool {
        let has_enough = match self.property.oracle {
            Some(_) => self.agreement.findings.len() >= self.settings.filing.most_findings,
            None => self.report.counterexample.is_some(),
        };
        self.position.exhausted || self.stop.is_some() || (has_enough && !self.settings.keep_going)
    }

    /// Whether the run is over, or has spent `budget`.
    pub fn is_done(&self, budget: Budget) -> bool {
        let Self { report, settings, .. } = self;
        let is_spent = match budget.less(self.shrinking) {
            Budget::Cases(_) if self.property.oracle.is_some() => self.position.taken >= self.end(budget),
            Budget::Cases(cases) => {
                let cases = settings.shard.share_of(cases);
                report.cases >= cases
                    || report.discarded + report.unknown >= cases.saturating_mul(10).saturating_add(100)
            }
            Budget::Attempts(attempts) => report.attempts() >= attempts,
            Budget::Time(time) => report.elapsed >= time,
        };
        is_spent || self.is_over()
    }

    /// How many of the shard's case numbers `budget` allows. Each question to an oracle counts, whatever the answer.
    fn end(&self, budget: Budget) -> u64 {
        match budget {
            Budget::Cases(cases) if self.property.oracle.is_some() => self.settings.shard.share_of(cases),
            _ => u64::MAX,
        }
    }

    /// A larger budget to go on with, if the run would hold but for a rule that no case has used yet.
    pub fn budget_for_unused_rules(&self) -> Option<Budget> {
        let cases = self.report.cases;
        let budget = Budget::Cases(CASES_FOR_RULES.min(cases + cases / 2 + 1));
        (self.report.doubt() == Some(Doubt::UnusedRule) && !self.is_done(budget)).then_some(budget)
    }

    /// Makes shrinking end soon after the time that is `left`, and gives that moment.
    pub(crate) fn end_within(&mut self, left: Duration) -> Option<Instant> {
        let grace = if self.property.oracle.is_some() { oracle::GRACE } else { GRACE };
        self.deadline = Instant::now().checked_add(left.saturating_add(grace));
        self.deadline
    }

    /// Starts the clock, for work within `budget`.
    fn start(&mut self, budget: Budget) {
        if let Budget::Time(left) = budget.less(self.shrinking + self.report.elapsed) {
            self.end_within(left);
        }
        self.clock = Instant::now();
    }

    /// The time since this was last asked.
    fn lap(&mut self) -> Duration {
        let now = Instant::now();
        now - std::mem::replace(&mut self.clock, now)
    }

    /// Counts the time so far as time of the search.
    pub(super) fn tick(&mut self) {
        let lap = self.lap();
        self.report.elapsed += lap;
    }

    /// Tests generated cases until `budget` is spent or the run is over. `progress` hears of each case.
    pub fn advance(&mut self, budget: Budget, progress: &mut dyn FnMut(&Report)) -> &Report {
        self.advance_watched(budget, &mut |run| {
            progress(run.report());
            ControlFlow::Continue(())
        })
    }

    /// The same as [`advance`](Self::advance), until `watch` breaks. That sees the run after each case, as it could be
    /// resumed, while the threads go on.
    pub fn advance_watched(&mut self, budget: Budget, watch: &mut dyn FnMut(&Self) -> ControlFlow<()>) -> &Report {
        let (settings, earlier_deadline) = (self.settings.clone(), self.deadline);
        while !self.is_done(budget) {
            self.start(budget);
            let stream = Stream::new(self.property, &settings).seeking_leads(self.leads.is_some()).until(self.deadline);
            let pause = self.take_cases(&stream, budget, watch);
            if let Pause::Refuted(tried) = &pause
                && let Some(counterexample) = stream.shrink(tried)
            {
                self.report.refute(counterexample, tried.cause.clone(), tried.place.case);
                self.has_news = true;
            }
            let lap = self.lap();
            self.shrinking += lap;
            // Suspects wait for the end of the budget, since a counterexample would make them needless.
            if self.is_done(budget) && self.report.counterexample.is_none() {
                self.start(budget);
                stream.until(self.deadline).examine_all(&mut self.report.suspects, &mut self.suspected);
            }
            if matches!(pause, Pause::Asked) || watch(self).is_break() {
                break;
            }
        }
        self.deadline = earlier_deadline;
        &self.report
    }

    /// Takes one try after another, in the order of the strategy.
    fn take_cases(
        &mut self,
        stream: &Stream<'_>,
        budget: Budget,
        watch: &mut dyn FnMut(&Self) -> ControlFlow<()>,
    ) -> Pause {
        let mut take = |run: &mut Self, tried| {
            run.take(stream, tried)?;
            if run.is_done(budget) { ControlFlow::Break(Pause::Done) } else { watch(run).map_break(|()| Pause::Asked) }
        };
        let strategy = self.settings.strategy;
        loop {
            let flow = if strategy == Strategy::Enumerate {
                self.position.enumerate(stream).map_or(ControlFlow::Break(Pause::Done), |tried| take(self, tried))
            } else {
                self.position.clone().round(self.end(budget), stream, |tried| take(self, tried))
            };
            if let ControlFlow::Break(pause) = flow {
                return pause;
            }
        }
    }

    /// Counts one try.
    fn take(&mut self, stream: &Stream<'_>, tried: Tried) -> ControlFlow<Pause> {
        self.tick();
        self.has_news = false;
        if let Some(ruling) = &tried.ruling {
            self.take_ruling(&tried, ruling);
            return ControlFlow::Continue(());
        }
        if self.settings.strategy != Strategy::Enumerate {
            self.position.pass(&tried);
        }

        self.report.record(&tried.attempt);
        if stream.setup.may_be_suspect(&tried.attempt)
            && self.report.suspects.has_room(tried.attempt.is_firmly_suspected())
            && let Some(suspect) = stream.suspect(&tried)
        {
            self.report.suspects.add(suspect);
            self.suspected.push(tried.clone());
        }
        if tried.attempt.refutation().is_some()
            && !tried.cause.as_ref().is_some_and(|cause| self.report.failures.count_again(cause))
        {
            return ControlFlow::Break(Pause::Refuted(Box::new(tried)));
        } else if let Some(leads) = self.leads.as_mut().filter(|_| tried.attempt.lead.is_some()) {
            leads.push(tried);
            leads.sort_by_key(|tried| Reverse(tried.attempt.lead));
            leads.truncate(LEADS);
        }
        ControlFlow::Continue(())
    }

    /// Tests the case in `text` instead of generated ones: once, or, if the test draws samples, with new samples
    /// until `budget` is spent.
    pub fn advance_on(&mut self, text: &str, budget: Budget) -> Result<&Report, Diagnostic> {
        self.start(budget);
        let (subject, settings) = (&self.property.subject, self.settings.clone());
        let stream = Stream::new(self.property, &settings).until(self.deadline.take());
        self.report.is_of_one_text = true;
        self.report.rules_needed.clear();
        if let Some(oracle) = &self.property.oracle {
            let _ = self.take(&stream, Tried::ruled(Place::default(), oracle.rule_on_text(text, stream.halt())));
            return Ok(&self.report);
        }
        loop {
            let place = Place { case: self.report.attempts(), retry: 0 };
            let attempt = subject.attempt_text(text, stream.conditions(place))?;
            self.report.record_text(text, &attempt);
            self.tick();
            if let Some(refutation) = attempt.refutation().cloned() {
                let shrunk = subject.shrink_text(text, stream.conditions(place), refutation);
                self.report.refute(Counterexample::new(self.property, &settings.rules, shrunk), None, place.case);
            }
            if self.report.counterexample.is_some() || !attempt.sampled || self.is_done(budget) {
                return Ok(&self.report);
            }
        }
    }
}

//! Tests one property on many cases.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::choices::enumerate::{self, Enumerator};
use crate::language::diagnostic::Diagnostic;
use crate::property::Property;
use crate::results::counterexample::Counterexample;
use crate::results::report::Report;
use crate::results::suspects::Stage;
use crate::results::verdict::Doubt;
use crate::search::guide::Guide;
use crate::search::parallel;
use crate::search::settings::{Budget, Settings, Strategy};
use crate::search::stream::{Place, Stream, Tried};

/// The most leads that a run holds.
const LEADS: usize = 8;

/// How long shrinking may go on after a budget of time is spent.
const GRACE: Duration = Duration::from_secs(1);

/// The most cases that a run goes on to, so that they use every rule that its claim is about.
const CASES_FOR_RULES: u64 = 40_000;

/// The moment at which shrinking has to end, when so much time is `left`.
pub(crate) fn deadline(left: Duration) -> Option<Instant> {
    Instant::now().checked_add(left.saturating_add(GRACE))
}

/// The search for a counterexample to one property. It can be taken further with a larger budget.
pub struct Run<'a> {
    property: &'a Property,
    settings: Settings,
    position: Position,
    report: Report,
    guide: Guide,
    /// In a guided hunt: the few strongest leads, until the hunt takes them.
    pub(crate) leads: Option<Vec<Tried>>,
    /// In a hunt with a budget of time: when shrinking has to end.
    pub(crate) deadline: Option<Instant>,
    /// The tries behind the suspects that are yet to be shrunk.
    suspected: Vec<Tried>,
    /// The time spent on shrinking. The report leaves it out, and a budget of time counts it.
    shrinking: Duration,
}

/// How far a [`Run`] has come. With its [`Report`], that is all that it takes to resume the run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Position {
    /// How many of its shard's case numbers are used up.
    taken: u64,
    /// How many tries the next has had.
    retry: u32,
    enumerator: Enumerator,
    exhausted: bool,
}

impl<'a> Run<'a> {
    /// A run that has tried nothing yet.
    pub fn new(property: &'a Property, settings: &Settings) -> Self {
        Self::resume(property, settings, Position::default(), Report::of(property))
    }

    /// A run that goes on where one with the same settings stopped. It tests the same cases as that one would have,
    /// except that a guided run has to collect the cases that guide it again.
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
            guide: Guide::default(),
            leads: None,
            deadline: None,
            suspected: Vec::new(),
            shrinking: Duration::ZERO,
        }
    }

    /// The property under test.
    pub fn property(&self) -> &'a Property {
        self.property
    }

    /// What the run has found so far.
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Ends the run with a counterexample that is none of its own cases.
    pub(crate) fn refute(&mut self, counterexample: Counterexample) {
        self.report.refute(counterexample, None, self.settings.shard.case(self.position.taken));
    }

    /// How far it has come.
    pub fn position(&self) -> &Position {
        &self.position
    }

    /// Whether a refutation has ended the run, or no case is left to try.
    pub fn is_over(&self) -> bool {
        self.position.exhausted || (self.report.counterexample.is_some() && !self.settings.keep_going)
    }

    /// Whether the run is over, or has spent `budget`.
    pub fn is_done(&self, budget: Budget) -> bool {
        self.is_over() || is_spent(budget.less(self.shrinking), &self.settings, &self.report)
    }

    /// A larger budget to go on with, if the run would hold but for a rule that no case has used yet.
    pub fn budget_for_unused_rules(&self) -> Option<Budget> {
        let cases = self.report.cases;
        let budget = Budget::Cases(CASES_FOR_RULES.min(cases + cases / 2 + 1));
        (self.report.doubt() == Some(Doubt::UnusedRule) && !self.is_done(budget)).then_some(budget)
    }

    fn deadline_for(&self, budget: Budget) -> Option<Instant> {
        match budget.less(self.shrinking + self.report.elapsed) {
            Budget::Time(left) => deadline(left),
            _ => self.deadline,
        }
    }

    /// Tests generated cases until `budget` is spent or the run is over. `progress` hears of each case.
    pub fn advance(&mut self, budget: Budget, progress: &mut dyn FnMut(&Report)) -> &Report {
        while !self.is_done(budget) {
            self.advance_until(budget, &mut |report| {
                progress(report);
                ControlFlow::Continue(())
            });
        }
        &self.report
    }

    /// The same as [`advance`](Self::advance), but it also returns when `progress` breaks, and with each new
    /// counterexample. Where it pauses changes no result.
    pub fn advance_until(&mut self, budget: Budget, progress: &mut dyn FnMut(&Report) -> ControlFlow<()>) -> &Report {
        if self.is_done(budget) {
            return &self.report;
        }
        let (started, searched) = (Instant::now(), self.report.elapsed);
        let settings = &self.settings;
        let stream =
            Stream::new(self.property, settings).seeking_leads(self.leads.is_some()).until(self.deadline_for(budget));
        let position = &mut self.position;
        let mut tally = Tally {
            report: &mut self.report,
            leads: &mut self.leads,
            suspected: &mut self.suspected,
            stream: &stream,
            settings,
            budget: budget.less(self.shrinking),
            progress,
            clock: Instant::now(),
            new: None,
        };
        if settings.strategy == Strategy::Enumerate {
            position.exhausted = enumerate(self.property, &stream, position, &mut tally).is_continue();
        } else {
            while round(&stream, position, &mut self.guide, &mut tally).is_continue() {}
        }
        if let Some((tried, counterexample)) = tally.new.and_then(|tried| stream.shrink(&tried).map(|it| (tried, it))) {
            self.report.refute(counterexample, tried.cause, tried.place.case);
        }
        self.shrinking += started.elapsed().saturating_sub(self.report.elapsed - searched);
        if self.is_done(budget) && self.report.counterexample.is_none() {
            self.examine_suspects(budget);
        }
        &self.report
    }

    /// This waits for the end of the budget, since a counterexample would make it needless.
    fn examine_suspects(&mut self, budget: Budget) {
        let stream = Stream::new(self.property, &self.settings).until(self.deadline_for(budget));
        let suspects = &mut self.report.suspects.0;
        let mut waiting: Vec<_> = suspects.iter_mut().filter(|suspect| suspect.stage == Stage::Met).collect();
        waiting.sort_by_key(|suspect| (!suspect.is_firm, suspect.nodes));
        let mut has_firm = false;
        for suspect in waiting {
            let place = Place { case: suspect.place.0, retry: suspect.place.1 };
            // One that runs out of fuel is not shown beside a firm one.
            if stream.conditions(place).halt.has_come() || (has_firm && !suspect.is_firm) {
                break;
            }
            has_firm |= suspect.is_firm;
            let kept = self.suspected.iter().position(|tried| (tried.place.case, tried.place.retry) == suspect.place);
            stream.examine(suspect, &kept.map_or_else(|| stream.again(place), |at| self.suspected.swap_remove(at)));
        }
    }

    /// Tests the case in `text` instead of generated ones: once, or, if the test draws samples, with new samples
    /// until `budget` is spent.
    pub fn advance_on(&mut self, text: &str, budget: Budget) -> Result<&Report, Diagnostic> {
        let subject = &self.property.subject;
        let stream = Stream::new(self.property, &self.settings).until(self.deadline_for(budget));
        let clock = Instant::now();
        let earlier = self.report.elapsed;
        self.report.is_of_one_text = true;
        self.report.rules_needed.clear();
        loop {
            let place = Place { case: self.report.attempts(), retry: 0 };
            let attempt = subject.attempt_text(text, stream.conditions(place))?;
            self.report.record_text(text, &attempt);
            self.report.elapsed = earlier + clock.elapsed();
            if let Some(refutation) = attempt.refutation().cloned() {
                let shrunk = subject.shrink_text(text, stream.conditions(place), refutation);
                self.report.refute(Counterexample::new(self.property, &self.settings.rules, shrunk), None, place.case);
            }
            if self.report.counterexample.is_some() || !attempt.sampled || self.is_done(budget) {
                return Ok(&self.report);
            }
        }
    }
}

/// Tests cases up to the next point at which the guide changes what it offers.
fn round(stream: &Stream<'_>, position: &mut Position, guide: &mut Guide, tally: &mut Tally<'_>) -> ControlFlow<()> {
    let Settings { shard, jobs, strategy, .. } = *tally.settings;
    let Position { taken: first, retry, .. } = *position;
    let (pool, end) = if strategy == Strategy::Guided { guide.round(first) } else { (Default::default(), u64::MAX) };
    let work = |nth| stream.tries(Place { case: shard.case(nth), retry: if nth == first { retry } else { 0 } }, &pool);
    parallel::in_order(first..end, jobs, work, |tried| {
        if tried.is_last() {
            position.taken += 1;
            position.retry = 0;
        } else {
            position.retry += 1;
        }
        if strategy == Strategy::Guided {
            guide.learn(&tried);
        }
        tally.take(tried)
    })
}

/// Tests the shard's part of the enumeration. It breaks unless every sequence has had its turn.
fn enumerate(
    property: &Property,
    stream: &Stream<'_>,
    position: &mut Position,
    tally: &mut Tally<'_>,
) -> ControlFlow<()> {
    let Settings { shard, size, .. } = *tally.settings;
    let conditions = stream.conditions(Place::default());
    while let Some(ranks) =
        position.enumerator.next(size, |choices| drop(property.subject.generate(choices, conditions)))
    {
        let case = position.taken;
        position.taken += 1;
        if case % u64::from(shard.count()) == u64::from(shard.index()) {
            tally.take(stream.attempt(Place { case, retry: 0 }, enumerate::choices_of(ranks, size)))?;
        }
    }
    ControlFlow::Continue(())
}

fn is_spent(budget: Budget, settings: &Settings, report: &Report) -> bool {
    match budget {
        Budget::Cases(cases) => {
            let cases = settings.shard.share_of(cases);
            report.cases >= cases || report.discarded + report.unknown >= cases.saturating_mul(10).saturating_add(100)
        }
        Budget::Attempts(attempts) => report.attempts() >= attempts,
        Budget::Time(time) => report.elapsed >= time,
    }
}

/// Adds attempts to a report, and says when to stop.
struct Tally<'a> {
    report: &'a mut Report,
    leads: &'a mut Option<Vec<Tried>>,
    suspected: &'a mut Vec<Tried>,
    stream: &'a Stream<'a>,
    settings: &'a Settings,
    budget: Budget,
    progress: &'a mut dyn FnMut(&Report) -> ControlFlow<()>,
    clock: Instant,
    /// A refutation with a cause that the report does not have yet.
    new: Option<Tried>,
}

impl Tally<'_> {
    fn take(&mut self, tried: Tried) -> ControlFlow<()> {
        let now = Instant::now();
        self.report.elapsed += now - std::mem::replace(&mut self.clock, now);
        self.report.record(&tried.attempt);
        // A hunt for a switch shows no suspects.
        if !self.settings.needs_blame
            && self.stream.may_be_suspect(&tried.attempt)
            && self.report.suspects.has_room(tried.attempt.is_firmly_suspected())
            && let Some(suspect) = self.stream.suspect(&tried)
        {
            self.report.suspects.add(suspect);
            self.suspected.push(tried.clone());
        }
        if tried.attempt.refutation().is_some()
            && !tried.cause.as_ref().is_some_and(|it| self.report.failures.count_again(it))
        {
            self.new = Some(tried);
        } else if let Some(leads) = self.leads.as_mut().filter(|_| tried.attempt.lead.is_some()) {
            leads.push(tried);
            leads.sort_by_key(|tried| Reverse(tried.attempt.lead));
            leads.truncate(LEADS);
        }
        (self.progress)(self.report)?;
        let stop = self.new.is_some() || is_spent(self.budget, self.settings, self.report);
        if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

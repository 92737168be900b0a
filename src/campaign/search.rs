//! Carries a campaign out: saves each failure as it is found, and writes checkpoints if there is a folder for them.

use std::ops::{ControlFlow, RangeInclusive};
use std::path::Path;
use std::time::{Duration, Instant};

use gainsay_engine::{Budget, Evidence, Property, Run, Settings, pursue};

use super::signals::Signals;
use super::{Campaign, Entry, Folder};
use crate::exit::Error;
use crate::output;
use crate::progress::Progress;
use crate::results::Row;

/// The cases for each property under a switch that nothing has refuted yet: a green table would say that its premise
/// is not needed.
const CASES_FOR_A_SWITCH: u64 = 100_000;

/// The tests that are spent on going on from false lemmas to harm, in each calculus that has some and shows none.
const TESTS_FOR_HARM: u64 = 30_000;

/// The shortest and the longest time between checkpoints. Between those, it is a quarter of the time so far.
const BETWEEN_CHECKPOINTS: RangeInclusive<Duration> = Duration::from_millis(50)..=Duration::from_secs(5);

pub(crate) struct Search<'a> {
    campaign: Campaign,
    settings: Settings,
    folder: Option<&'a Folder>,
    failures: &'a Path,
    signals: Signals,
    started: Instant,
    next_checkpoint: Instant,
    is_disk_failing: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(campaign: Campaign, jobs: Option<usize>, folder: Option<&'a Folder>, failures: &'a Path) -> Self {
        let started = Instant::now();
        let signals = Signals::default();
        let mut settings = campaign.plan.settings(jobs);
        settings.interrupt = signals.flag();
        Self {
            settings,
            campaign,
            folder,
            failures,
            signals,
            started,
            next_checkpoint: started + *BETWEEN_CHECKPOINTS.start(),
            is_disk_failing: false,
        }
    }

    /// Tests `properties`, which are those of the plan. Gives the campaign, and whether its last checkpoint was written.
    pub(crate) fn run(mut self, properties: &[&Property]) -> (Campaign, Result<(), Error>) {
        if self.folder.is_some() {
            self.signals.hold();
        }
        self.campaign.finished = false;
        self.campaign.finished = self.search(properties).is_continue();
        let written = self.folder.map_or(Ok(()), |folder| self.campaign.write(folder));
        if let Some(folder) = self.folder.filter(|_| self.signals.is_held()) {
            match &written {
                Ok(()) => {
                    output::note(format_args!("note: stopped; --resume goes on from {}", folder.path().display()))
                }
                Err(error) => output::note(format_args!("error: {error}")),
            }
        }
        self.signals.release();
        (self.campaign, written)
    }

    fn search(&mut self, properties: &[&Property]) -> ControlFlow<()> {
        let plan = self.campaign.plan.clone();
        let mut progress = Progress::new(properties.len());
        let mut runs = Vec::new();
        for (index, &property) in properties.iter().enumerate() {
            let mut run = match self.campaign.results.get(index) {
                Some(Entry { row, position }) => {
                    Run::resume(property, &self.settings, position.clone(), row.report.clone())
                }
                None => Run::new(property, &self.settings),
            };
            self.advance(
                index,
                &mut run,
                plan.limit.map_or(Budget::Cases(plan.default_cases()), Budget::from),
                &progress,
            )?;
            while let Some(larger) = run.budget_for_unused_rules().filter(|_| plan.chooses_its_budget()) {
                self.advance(index, &mut run, larger, &progress)?;
            }
            progress.next_task();
            runs.push(run);
        }
        drop(progress);
        self.extend_switched(&mut runs)?;
        if plan.pursues_harm() {
            self.pursue_harm(&mut runs)?;
        }
        ControlFlow::Continue(())
    }

    /// Gives more cases to the runs under a flipped switch, until one is refuted.
    fn extend_switched(&mut self, runs: &mut [Run<'_>]) -> ControlFlow<()> {
        let plan = self.campaign.plan.clone();
        let switched: Vec<_> =
            (0..runs.len()).filter(|index| plan.extends_runs_of(runs[*index].property().calculus())).collect();
        let progress = Progress::new(1);
        let mut cases = plan.default_cases();
        while cases < CASES_FOR_A_SWITCH {
            cases = CASES_FOR_A_SWITCH.min(cases * 2);
            for &index in &switched {
                if switched.iter().any(|other| runs[*other].report().counterexample.is_some()) {
                    return ControlFlow::Continue(());
                }
                self.advance(index, &mut runs[index], Budget::Cases(cases), &progress)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// In each calculus that shows no harm, goes on from the cases that refute its lemmas. It breaks if a signal came.
    fn pursue_harm(&mut self, runs: &mut [Run<'_>]) -> ControlFlow<()> {
        let shows_harm =
            |run: &Run<'_>| run.report().counterexample.as_ref().is_some_and(|it| it.evidence == Evidence::Harm);
        let mut first = 0;
        for own in runs.chunk_by_mut(|one, other| one.property().calculus() == other.property().calculus()) {
            if !own.iter().any(shows_harm)
                && let Some(place) = pursue(own, TESTS_FOR_HARM)
            {
                let name = own[place].property().name();
                output::note(format_args!("note: {name} was refuted by going on from a case that refutes a lemma"));
                self.record(first + place, &own[place]);
            }
            first += own.len();
        }
        if self.signals.is_held() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Takes the run of the plan's property number `index` to the end of `budget`. It breaks if a signal came.
    fn advance(&mut self, index: usize, run: &mut Run<'_>, budget: Budget, progress: &Progress) -> ControlFlow<()> {
        let property = run.property();
        loop {
            let known = run.report().failures().len();
            run.advance_until(budget, &mut |report| {
                progress.show(property, report, self.own_share(budget));
                if self.is_checkpoint_due() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            self.record(index, run);
            if self.signals.is_held() {
                return ControlFlow::Break(());
            }
            if self.is_checkpoint_due() || run.report().failures().len() > known {
                self.checkpoint();
            }
            if run.is_done(budget) {
                return ControlFlow::Continue(());
            }
        }
    }

    fn own_share(&self, budget: Budget) -> Budget {
        if let Budget::Cases(cases) = budget { Budget::Cases(self.settings.shard.share_of(cases)) } else { budget }
    }

    fn record(&mut self, index: usize, run: &Run<'_>) {
        let mut row = Row::new(run.property(), run.report());
        let results = &mut self.campaign.results;
        row.folders = results.get_mut(index).map(|entry| std::mem::take(&mut entry.row.folders)).unwrap_or_default();
        row.save(self.failures);
        let entry = Entry { row, position: run.position().clone() };
        match results.get_mut(index) {
            Some(earlier) => *earlier = entry,
            None => results.push(entry),
        }
    }

    fn is_checkpoint_due(&self) -> bool {
        self.folder.is_some() && (self.signals.is_held() || Instant::now() >= self.next_checkpoint)
    }

    /// If the disk is full, the last checkpoint stays, and the search goes on: there may be room again later.
    fn checkpoint(&mut self) {
        let Some(folder) = self.folder else { return };
        let written = self.campaign.write(folder);
        if let (Err(error), false) = (&written, self.is_disk_failing) {
            output::note(format_args!("warning: {error}; the last checkpoint stays"));
        }
        self.is_disk_failing = written.is_err();
        let wait = (self.started.elapsed() / 4).clamp(*BETWEEN_CHECKPOINTS.start(), *BETWEEN_CHECKPOINTS.end());
        self.next_checkpoint = Instant::now() + wait;
    }
}

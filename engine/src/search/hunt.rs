//! The search for a counterexample to any of several properties.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::property::Property;
use crate::property::attempt::FAILS_ANYWAY;
use crate::results::counterexample::Counterexample;
use crate::results::report::Report;
use crate::search::explore::Explorer;
use crate::search::leads::Leads;
use crate::search::run::Run;
use crate::search::settings::{Budget, Settings, Strategy};

/// The fewest and the most cases that a property gets in one turn.
const TURN: std::ops::RangeInclusive<u64> = 64..=2048;

/// Runs that take turns until one of them refutes its property. If switches are flipped, a case counts only if they
/// are to blame: it must not refute the property without them.
///
/// Under [`Strategy::Guided`] the runs are random, and between turns the hunt follows their leads: the cases that go
/// another way than under the repaired rules. It varies those, and tests each with the properties that
/// [share](Property::sharing) its cases.
pub struct Hunt<'a> {
    runs: Vec<Run<'a>>,
    leads: Option<Leads<'a>>,
    /// In the place of the runs, if the hunt is blind and guided. With it is what it has found.
    explorer: Option<(Explorer<'a>, Option<Counterexample>)>,
}

impl<'a> Hunt<'a> {
    /// A hunt among `properties` that has tried nothing yet.
    pub fn new(properties: impl IntoIterator<Item = &'a Property>, settings: &Settings) -> Self {
        if settings.strategy != Strategy::Guided {
            return Self::blind(properties, settings);
        }
        let properties: Vec<_> = properties.into_iter().collect();
        let settings = Settings { strategy: Strategy::Random, ..blaming(settings) };
        let mut hunt = Self::blind(properties.iter().copied(), &settings);
        for run in &mut hunt.runs {
            run.leads = Some(Vec::new());
        }
        Self { leads: Some(Leads::new(properties, &settings)), ..hunt }
    }

    /// A hunt that follows no leads, whatever its strategy. It tests the cases that a search for a real bug would.
    pub fn blind(properties: impl IntoIterator<Item = &'a Property>, settings: &Settings) -> Self {
        let (properties, settings): (Vec<_>, _) = (properties.into_iter().collect(), blaming(settings));
        if settings.strategy == Strategy::Guided {
            let explorer = Explorer::new(&properties, &settings);
            return Self { runs: Vec::new(), leads: None, explorer: Some((explorer, None)) };
        }
        let runs = properties.into_iter().map(|property| Run::new(property, &settings)).collect();
        Self { runs, leads: None, explorer: None }
    }

    /// Goes on until a property is refuted or `budget` is spent. A number of cases is for each property, and a time
    /// for all together. Turns are counted in cases, so what is found depends on the seed alone.
    pub fn advance(&mut self, budget: Budget, progress: &mut dyn FnMut(&Property, &Report)) -> Option<&Counterexample> {
        if let Some((explorer, found @ None)) = &mut self.explorer {
            let (visits, deadline) = match budget.less(explorer.elapsed) {
                Budget::Cases(each) | Budget::Attempts(each) => {
                    (each.saturating_mul(explorer.properties().count() as u64), None)
                }
                Budget::Time(left) => (u64::MAX, Instant::now().checked_add(left)),
            };
            *found = explorer.advance(visits, deadline).map(|(_, counterexample)| counterexample);
        }
        let mut turns_taken = true;
        while std::mem::take(&mut turns_taken) {
            for index in 0..self.runs.len() {
                let left = if let Budget::Time(left) = budget.less(self.elapsed()) { left } else { Duration::MAX };
                if left.is_zero() || self.counterexample().is_some() {
                    return self.counterexample();
                }
                let run = &mut self.runs[index];
                let deadline = run.end_within(left);
                let end = run.report().elapsed.saturating_add(left);
                let property = run.property();
                let tried = run.report().attempts();
                let turn = (tried / 2).clamp(*TURN.start(), *TURN.end());
                let turn = match budget {
                    Budget::Cases(cases) => Budget::Cases(cases.min(run.report().cases + turn)),
                    Budget::Attempts(attempts) => Budget::Attempts(attempts.min(tried + turn)),
                    Budget::Time(_) => Budget::Attempts(tried + turn),
                };
                run.advance_watched(turn, &mut |run| {
                    progress(property, run.report());
                    if run.report().elapsed < end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
                });
                let taken = run.report().attempts() - tried;
                turns_taken |= taken > 0;
                if let Some(leads) = self.leads.as_mut().filter(|_| run.report().counterexample.is_none()) {
                    for lead in run.leads.iter_mut().flat_map(std::mem::take) {
                        leads.add(property, &lead);
                    }
                    leads.follow(taken, deadline);
                }
            }
        }
        self.counterexample()
    }

    /// What the hunt found.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        let own = self.runs.iter().find_map(|run| run.report().counterexample.as_ref());
        own.or_else(|| self.leads.as_ref()?.counterexample.as_ref()).or_else(|| self.explorer.as_ref()?.1.as_ref())
    }

    /// The cases that met the premises and were decided.
    pub fn cases(&self) -> u64 {
        let others = self.leads.iter().map(|leads| leads.cases).chain(self.explorer().map(|explorer| explorer.cases));
        self.runs.iter().map(|run| run.report().cases).chain(others).sum()
    }

    /// The properties of which a case was passed over, because it refutes them with nothing flipped too.
    pub fn failing_anyway(&self) -> impl Iterator<Item = &'a Property> {
        let runs = self.runs.iter().filter(|run| run.report().unknown_reasons.contains_key(FAILS_ANYWAY));
        runs.map(Run::property).chain(self.explorer().into_iter().flat_map(Explorer::failing_anyway))
    }

    /// The time spent, without shrinking.
    pub fn elapsed(&self) -> Duration {
        let others =
            self.leads.iter().map(|leads| leads.elapsed).chain(self.explorer().map(|explorer| explorer.elapsed));
        self.runs.iter().map(|run| run.report().elapsed).chain(others).sum()
    }

    fn explorer(&self) -> Option<&Explorer<'a>> {
        self.explorer.as_ref().map(|(explorer, _)| explorer)
    }

    /// The runs, in the order of their properties. A blind and guided hunt has none.
    pub fn runs(&self) -> &[Run<'a>] {
        &self.runs
    }
}

fn blaming(settings: &Settings) -> Settings {
    Settings { needs_blame: !settings.rules.flipped().is_empty(), ..settings.clone() }
}

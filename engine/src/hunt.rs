//! The search for a counterexample to any of several properties.

use std::time::Duration;

use crate::counterexample::Counterexample;
use crate::property::Property;
use crate::report::Report;
use crate::run::Run;
use crate::settings::{Budget, Settings};

/// The fewest and the most cases that a property gets in one turn.
const TURN: std::ops::RangeInclusive<u64> = 32..=2048;

/// Runs that take turns until one of them refutes its property.
pub struct Hunt<'a> {
    runs: Vec<Run<'a>>,
}

impl<'a> Hunt<'a> {
    /// A hunt among `properties` that has tried nothing yet.
    pub fn new(properties: impl IntoIterator<Item = &'a Property>, settings: &Settings) -> Self {
        Self { runs: properties.into_iter().map(|property| Run::new(property, settings)).collect() }
    }

    /// Goes on until a property is refuted or `budget` is spent. A number of cases is for each property, and a time
    /// for all together. Turns are counted in cases, so what is found depends on the seed alone.
    pub fn advance(&mut self, budget: Budget, progress: &mut dyn FnMut(&Property, &Report)) -> Option<&Counterexample> {
        let mut turns_taken = true;
        while std::mem::take(&mut turns_taken) {
            for index in 0..self.runs.len() {
                let out_of_time = matches!(budget, Budget::Time(time) if self.elapsed() >= time);
                if out_of_time || self.counterexample().is_some() {
                    return self.counterexample();
                }
                let run = &mut self.runs[index];
                let (property, tried) = (run.property(), run.report().attempts());
                let turn = (tried / 2).clamp(*TURN.start(), *TURN.end());
                let turn = match budget {
                    Budget::Cases(cases) => Budget::Cases(cases.min(run.report().cases + turn)),
                    Budget::Attempts(attempts) => Budget::Attempts(attempts.min(tried + turn)),
                    Budget::Time(_) => Budget::Attempts(tried + turn),
                };
                turns_taken |= run.advance(turn, &mut |report| progress(property, report)).attempts() > tried;
            }
        }
        self.counterexample()
    }

    /// What the hunt found.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.runs.iter().find_map(|run| run.report().counterexample.as_ref())
    }

    /// The time spent in all the runs, without shrinking.
    pub fn elapsed(&self) -> Duration {
        self.runs.iter().map(|run| run.report().elapsed).sum()
    }

    /// The runs, in the order of their properties.
    pub fn runs(&self) -> &[Run<'a>] {
        &self.runs
    }
}

//! Hunts for one switch after another, with the properties that hold while none is flipped.

use std::time::Duration;

use crate::language::switch::Rules;
use crate::property::Property;
use crate::results::counterexample::Counterexample;
use crate::search::hunt::Hunt;
use crate::search::run::Run;
use crate::search::settings::{Budget, Settings, Strategy};

/// The cases on which each property is tested with nothing flipped, before any hunt.
const BASELINE_CASES: u64 = 500;

/// The properties to hunt with. One that fails anyway would seem to refute every switch, so it takes no part.
pub struct Hunters<'a> {
    properties: Vec<&'a Property>,
    /// The name of each that has been found to fail with nothing flipped, and the counterexample if there is one.
    pub excluded: Vec<(String, Option<Counterexample>)>,
}

/// One hunt that ended in a counterexample.
#[non_exhaustive]
pub struct Find {
    /// The time that it took, without shrinking.
    pub seconds: f64,
    /// The cases that were decided.
    pub cases: u64,
    /// What it found.
    pub counterexample: Counterexample,
}

impl<'a> Hunters<'a> {
    /// Those of the `properties` that hold on a few cases under `settings`, which flip nothing.
    pub fn new(properties: &[&'a Property], settings: &Settings) -> Self {
        let settings = Settings { strategy: Strategy::Random, evidence: None, ..settings.clone() };
        let mut hunters = Self { properties: properties.to_vec(), excluded: Vec::new() };
        for property in properties {
            let mut run = Run::new(property, &settings);
            if let Some(counterexample) = &run.advance(Budget::Attempts(BASELINE_CASES), &mut |_| ()).counterexample {
                hunters.exclude(property, Some(counterexample.clone()));
            }
        }
        hunters
    }

    fn exclude(&mut self, property: &Property, counterexample: Option<Counterexample>) {
        self.properties.retain(|other| other.name() != property.name());
        self.excluded.push((property.name(), counterexample));
    }

    /// One [`Hunt`], which may be [blind](Hunt::blind), for the switches that `settings` flip.
    pub fn hunt(&mut self, settings: &Settings, is_blind: bool, time: Duration) -> Option<Find> {
        let mut properties = self.properties.clone();
        properties.retain(|property| settings.rules.flipped_in(property.calculus()).next().is_some());
        let start = if is_blind { Hunt::blind } else { Hunt::new };
        let mut hunt = start(properties.clone(), settings);
        let counterexample = hunt.advance(Budget::Time(time), &mut |_, _| ()).cloned();
        hunt.failing_anyway().for_each(|property| self.exclude(property, None));
        // The hunt has tried the case with nothing flipped, on a few samples. This tries its text, on many.
        let counterexample = counterexample.filter(|it| settings.evidence.is_none_or(|grade| grade == it.evidence))?;
        let property = properties.iter().find(|property| property.name() == counterexample.property)?;
        if let Some(again) = counterexample.replay(property, &Rules::default()).ok().and_then(|it| it.counterexample) {
            self.exclude(property, Some(again));
            return self.hunt(settings, is_blind, time);
        }
        Some(Find { seconds: hunt.elapsed().as_secs_f64(), cases: hunt.cases(), counterexample })
    }
}

//! Leads: cases that go another way because a switch is off, such as a program that only the unsound rule admits.
//!
//! They are often one step from harm, and can be one case in thousands. So a hunt shows each
//! lead to the properties that share its cases, varies it, and draws more cases from the generator that made it.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::choices::mutate::mutate;
use crate::choices::{Choices, Recording, seeds};
use crate::property::Property;
use crate::property::attempt::Strength;
use crate::property::halt::Halt;
use crate::results::counterexample::Counterexample;
use crate::search::parallel::{self, Pace};
use crate::search::settings::Settings;
use crate::search::stream::{Place, Stream, Tried};
use crate::search::variations::push_within;

/// How many of the latest leads are kept to be varied, of those found and of those made.
const KEPT: usize = 32;

/// The most tests that wait for their turn. The oldest are dropped.
const WAITING: usize = 1024;

/// How many tests are planned at once. It is fixed, so that the number of threads changes nothing.
const BATCH: u64 = 64;

/// A lead, and the property whose generator made it.
#[derive(Clone)]
struct Lead<'a> {
    source: &'a Property,
    hash: u64,
    recording: Arc<Recording>,
}

enum Task<'a> {
    /// Test the lead with another property, which has been given the lead's generator.
    Show(Lead<'a>, Box<Property>),
    /// Test a variation on the first lead, perhaps with a part of the second.
    Vary(Lead<'a>, Lead<'a>),
    /// Test a random case of a property whose generator has made a lead.
    Draw(&'a Property),
}

pub(crate) struct Leads<'a> {
    properties: Vec<&'a Property>,
    settings: Settings,
    /// That of the strongest lead so far. Weaker ones are not varied.
    strength: Option<Strength>,
    found: VecDeque<Lead<'a>>,
    made: VecDeque<Lead<'a>>,
    waiting: VecDeque<Task<'a>>,
    /// How many tasks have been done, and how many may be.
    tasks: u64,
    earned: u64,
    /// The tests that were decided.
    pub(crate) cases: u64,
    /// The time spent, without shrinking.
    pub(crate) elapsed: Duration,
    pub(crate) counterexample: Option<Counterexample>,
}

impl<'a> Leads<'a> {
    pub(crate) fn new(properties: Vec<&'a Property>, settings: &Settings) -> Self {
        Self {
            properties,
            settings: Settings { keep_going: false, ..settings.clone() },
            strength: None,
            found: VecDeque::new(),
            made: VecDeque::new(),
            waiting: VecDeque::new(),
            tasks: 0,
            earned: 0,
            cases: 0,
            elapsed: Duration::ZERO,
            counterexample: None,
        }
    }

    /// Takes note of a random case of `source`, if it is a lead.
    pub(crate) fn add(&mut self, source: &'a Property, tried: &Tried) {
        self.note(source, tried, false);
    }

    fn note(&mut self, source: &'a Property, tried: &Tried, is_variation: bool) {
        let Some((strength, recording)) = tried.attempt.lead.zip(tried.recording.clone()) else { return };
        let lead = Lead { source, hash: tried.attempt.hash, recording };
        if Some(strength) > self.strength {
            self.strength = Some(strength);
            self.found = [lead.clone()].into();
            self.made.clear();
        }
        let is_strongest = Some(strength) == self.strength;
        // A weaker lead, or one that is much like another, is shown only if few are waiting.
        if (is_strongest && !is_variation) || self.waiting.len() < BATCH as usize {
            self.share(&lead);
        }
        if is_strongest {
            push_within(if is_variation { &mut self.made } else { &mut self.found }, KEPT, lead);
        }
    }

    fn share(&mut self, lead: &Lead<'a>) {
        let others = self.properties.iter().filter(|&&other| !std::ptr::eq(other, lead.source));
        for other in others.rev().filter_map(|other| other.on_cases_of(lead.source)) {
            push_within(&mut self.waiting, WAITING, Task::Show(lead.clone(), Box::new(other)));
        }
    }

    /// Follows the leads, after a run has had a turn of `taken` cases. It stops at the `deadline`.
    pub(crate) fn follow(&mut self, taken: u64, deadline: Option<Instant>) {
        self.earned += match self.strength {
            None => 0,
            Some(Strength::Diverted) => taken / 3,
            Some(Strength::Admitted) => taken * 2,
        };
        let halt = Halt { deadline, ..Halt::default() };
        while self.counterexample.is_none() && self.tasks + BATCH <= self.earned && !halt.has_come() {
            self.batch(deadline);
        }
    }

    fn batch(&mut self, deadline: Option<Instant>) {
        let clock = Instant::now();
        let first = self.tasks;
        self.tasks += BATCH;
        let tasks: Vec<Task<'a>> = (first..self.tasks).map(|number| self.next_task(number)).collect();
        let task = |number: u64| &tasks[(number - first) as usize];
        let settings = self.settings.clone();
        let work = |number| task(number).run(number, &settings).into_iter();
        let refuting = parallel::in_order(first..self.tasks, settings.jobs, Pace::QUICK, work, |tried| {
            self.cases += u64::from(tried.attempt.is_decided());
            if tried.attempt.refutation().is_some() {
                return ControlFlow::Break(tried);
            }
            match task(tried.place.case) {
                Task::Show(..) => {}
                Task::Vary(parent, _) => self.note(parent.source, &tried, true),
                Task::Draw(source) => self.add(source, &tried),
            }
            ControlFlow::Continue(())
        });
        self.elapsed += clock.elapsed();
        self.counterexample = refuting
            .break_value()
            .and_then(|tried| Stream::new(task(tried.place.case).property(), &settings).until(deadline).shrink(&tried));
    }

    /// The three kinds of task have equal shares.
    fn next_task(&mut self, number: u64) -> Task<'a> {
        if number.is_multiple_of(3)
            && let Some(task) = self.waiting.pop_back()
        {
            return task;
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seeds::derive(self.settings.seed, number));
        let mut pick = |may_be_made: bool| {
            let leads = if may_be_made && !self.made.is_empty() && rng.random() { &self.made } else { &self.found };
            leads[rng.random_range(0..leads.len())].clone()
        };
        if number % 3 == 1 { Task::Draw(pick(false).source) } else { Task::Vary(pick(true), pick(true)) }
    }
}

impl Task<'_> {
    fn property(&self) -> &Property {
        match self {
            Self::Show(_, property) => property,
            Self::Vary(lead, _) => lead.source,
            Self::Draw(property) => property,
        }
    }

    /// Nothing is tested if a variation turns out the same as its lead.
    fn run(&self, number: u64, settings: &Settings) -> Option<Tried> {
        let stream = Stream::new(self.property(), settings);
        let place = Place { case: number, retry: 0 };
        let seed = seeds::derive(!settings.seed, number);
        match self {
            Self::Draw(_) => {
                stream.seeking_leads(true).attempt_unless(None, place, Choices::from_seed(seed, settings.size))
            }
            Self::Show(lead, _) => {
                Some(stream.attempt(place, Choices::replay(lead.recording.values.clone(), settings.size)))
            }
            Self::Vary(lead, donor) => {
                let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
                let choices = mutate(&lead.recording, &donor.recording, rng, settings.size);
                stream.seeking_leads(true).attempt_unless(Some(lead.hash), place, choices)
            }
        }
    }
}

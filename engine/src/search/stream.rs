//! The numbered cases of one property under one seed.
//!
//! Case *n* is the first of its own tries that is decided. So a number of cases is a range of numbers, and a shard
//! knows where to stop without hearing from the others.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use crate::choices::{Choices, Recording, seeds};
use crate::property::Property;
use crate::property::attempt::{Attempt, Conditions};
use crate::property::halt::Halt;
use crate::property::oracle::{Ruling, Stop};
use crate::property::outcome::NotHeld;
use crate::results::cause::Cause;
use crate::results::counterexample::Counterexample;
use crate::results::suspects::{Stage, Suspect, Suspects};
use crate::search::settings::Settings;
use crate::search::setup::Setup;

/// The tries at one case, after which its number is given up.
const TRIES: u32 = 64;

/// One try at one case.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub(crate) case: u64,
    pub(crate) retry: u32,
}

/// An attempt, and what it takes to make it again.
#[derive(Clone)]
pub(crate) struct Tried {
    pub(crate) place: Place,
    pub(crate) attempt: Attempt,
    /// Kept if the attempt is a refutation, may be a suspect, or is a lead.
    pub(crate) recording: Option<Arc<Recording>>,
    /// Known if the attempt is a refutation, and the run goes on past those.
    pub(crate) cause: Option<Cause>,
    /// What the property's oracle says, if it has one.
    pub(crate) ruling: Option<Box<Result<Ruling, Stop>>>,
}

impl Tried {
    pub(crate) fn ruled(place: Place, ruling: Result<Ruling, Stop>) -> Self {
        let outcome = ruling.as_ref().map_or(Err(NotHeld::Unreached("no ruling")), |ruling| ruling.verdict.outcome());
        Self {
            place,
            attempt: Attempt::without_case(outcome),
            recording: None,
            cause: None,
            ruling: Some(Box::new(ruling)),
        }
    }

    /// Whether no other try at the same case follows.
    pub(crate) fn is_last(&self) -> bool {
        self.attempt.is_decided() || self.place.retry + 1 >= TRIES || self.ruling.is_some()
    }
}

pub(crate) struct Stream<'a> {
    pub(super) property: &'a Property,
    pub(super) settings: &'a Settings,
    seed: u64,
    pub(super) setup: Setup,
    seeks_leads: bool,
    /// When shrinking has to end.
    deadline: Option<Instant>,
    /// Whether the tries that are under way are no longer wanted.
    is_called_off: AtomicBool,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(property: &'a Property, settings: &'a Settings) -> Self {
        let seed = seeds::derive(settings.seed, seeds::digest(&property.name()));
        Self {
            property,
            settings,
            seed,
            setup: Setup::new(property, settings),
            seeks_leads: false,
            deadline: None,
            is_called_off: false.into(),
        }
    }

    /// The same cases, each marked if it is a lead.
    pub(crate) fn seeking_leads(self, seeks_leads: bool) -> Self {
        Self { seeks_leads, ..self }
    }

    /// The same cases, whose shrinking ends at `deadline`.
    pub(crate) fn until(self, deadline: Option<Instant>) -> Self {
        Self { deadline, ..self }
    }

    /// The tries at a case, from `first` to the last.
    pub(crate) fn tries(&self, first: Place) -> impl Iterator<Item = Tried> {
        let mut next = Some(first);
        std::iter::from_fn(move || {
            let place = next?;
            let tried = match &self.property.oracle {
                Some(oracle) => {
                    let halt = Halt { called_off: Some(&self.is_called_off), ..self.halt() };
                    Tried::ruled(place, oracle.rule_on_case(self.settings.seed, place.case, halt))
                }
                None => self.attempt(place, self.fresh(place)),
            };
            next = (!tried.is_last()).then_some(Place { retry: place.retry + 1, ..place });
            Some(tried)
        })
    }

    /// Ends the questions to an oracle that are under way.
    pub(crate) fn call_off(&self) {
        self.is_called_off.store(true, Relaxed);
    }

    pub(crate) fn halt(&self) -> Halt<'_> {
        self.settings.halt(self.deadline)
    }

    fn fresh(&self, place: Place) -> Choices {
        Choices::from_seed(seed_at(self.seed, place), self.settings.size)
    }

    pub(crate) fn attempt(&self, place: Place, choices: Choices) -> Tried {
        self.attempt_unless(None, place, choices).expect("every case is wanted")
    }

    /// The same as [`attempt`](Self::attempt), but `None` if the case has the hash `known`.
    pub(crate) fn attempt_unless(&self, known: Option<u64>, place: Place, choices: Choices) -> Option<Tried> {
        self.attempt_if(&|hash, _| known != Some(hash), place, choices)
    }

    /// The same as [`attempt`](Self::attempt), but `None` unless the case `is_wanted`, by its hash and its nodes.
    pub(crate) fn attempt_if(
        &self,
        is_wanted: &dyn Fn(u64, usize) -> bool,
        place: Place,
        mut choices: Choices,
    ) -> Option<Tried> {
        let attempt =
            self.property.subject.attempt_if(is_wanted, &mut choices, self.conditions(place), self.seeks_leads)?;
        let is_needed = attempt.refutation().is_some() || attempt.lead.is_some() || self.setup.may_be_suspect(&attempt);
        let recording = is_needed.then(|| Arc::new(choices.finish().0));
        let cause = attempt.refutation().zip(recording.as_ref()).filter(|_| self.settings.keep_going);
        let cause = cause.map(|(refutation, recording)| {
            Cause::find(self.property, &self.setup.off, refutation, |off| {
                let conditions = Conditions { off, ..self.conditions(place) };
                Some(self.property.subject.attempt(&mut self.replay(recording), conditions))
            })
        });
        Some(Tried { place, attempt, recording, cause, ruling: None })
    }

    /// The shrunk counterexample, if `tried` is a refutation. Where its cause is known, only the switches of the cause
    /// are off, so that shrinking cannot drift to another.
    pub(crate) fn shrink(&self, tried: &Tried) -> Option<Counterexample> {
        let rules = tried.cause.as_ref().map_or_else(|| self.settings.rules.clone(), Cause::rules);
        let probe = self.property.probe(&rules);
        let conditions = Conditions { off: probe.off(), ..self.conditions(tried.place) };
        let choices = self.replay(tried.recording.as_ref()?);
        let shrunk = self.property.subject.shrink(choices, conditions, tried.attempt.refutation()?.clone());
        Some(Counterexample::new(self.property, &rules, shrunk))
    }

    /// The suspect as it was met, if the conclusion of `tried` was left open.
    pub(crate) fn suspect(&self, tried: &Tried) -> Option<Suspect> {
        let subject = &self.property.subject;
        let case = subject.generate(&mut self.replay(tried.recording.as_ref()?), self.conditions(tried.place)).ok()?;
        Suspect::met(subject.print(&case), &tried.attempt, (tried.place.case, tried.place.retry))
    }

    /// Looks into the `suspects` that are as they were met, the firm and small ones first. The tries behind some are `kept`.
    pub(crate) fn examine_all(&self, suspects: &mut Suspects, kept: &mut Vec<Tried>) {
        let mut waiting: Vec<_> = suspects.0.iter_mut().filter(|suspect| suspect.stage == Stage::Met).collect();
        waiting.sort_by_key(|suspect| (!suspect.is_firm, suspect.nodes));
        let mut has_firm = false;
        for suspect in waiting {
            // One that runs out of fuel is not shown beside a firm one.
            if self.halt().has_come() || (has_firm && !suspect.is_firm) {
                break;
            }
            has_firm |= suspect.is_firm;
            let place = Place { case: suspect.place.0, retry: suspect.place.1 };
            let tried = match kept.iter().position(|tried| (tried.place.case, tried.place.retry) == suspect.place) {
                Some(at) => kept.swap_remove(at),
                None => self.attempt(place, self.fresh(place)),
            };
            if let Some(recording) = &tried.recording {
                suspect.examine(&self.property.subject, &tried.attempt, self.replay(recording), self.conditions(place));
            }
        }
    }

    fn replay(&self, recording: &Recording) -> Choices {
        Choices::replay(recording.values.clone(), self.settings.size)
    }

    pub(crate) fn conditions(&self, place: Place) -> Conditions<'_> {
        self.setup.conditions(self.settings, seed_at(!self.seed, place), self.deadline)
    }
}

fn seed_at(stream: u64, Place { case, retry }: Place) -> u64 {
    let seed = seeds::derive(stream, case);
    if retry == 0 { seed } else { seeds::derive(seed, retry.into()) }
}

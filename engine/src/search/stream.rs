//! The numbered cases of one property under one seed.
//!
//! Case *n* is the first of its own tries that is decided. So a number of cases is a range of numbers, and a shard
//! knows where to stop without hearing from the others.

use std::sync::Arc;
use std::time::Instant;

use quickcheck::Gen;
use serde::{Deserialize, Serialize};

use crate::choices::seeds;
use crate::choices::source::Source;
use crate::choices::{Choices, Recording};
use crate::language::patience::with_patience;
use crate::language::set::Set;
use crate::language::switch::Rules;
use crate::property::Property;
use crate::property::attempt::{Attempt, Conditions};
use crate::property::halt::Halt;
use crate::property::outcome::Refutation;
use crate::results::cause::Cause;
use crate::results::counterexample::Counterexample;
use crate::results::suspects::{Stage, Suspect};
use crate::search::guide::Pool;
use crate::search::settings::{Settings, Strategy};

/// The tries at one case, after which its number is given up.
const TRIES: u32 = 64;

/// How many times its usual fuel a small case gets, before it is suspected of not ending.
const LAST_CHANCE: u64 = 200;

/// One try at one case.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Place {
    pub(crate) case: u64,
    pub(crate) retry: u32,
}

/// An attempt, and what it takes to make it again.
#[derive(Clone)]
pub(crate) struct Tried {
    pub(crate) place: Place,
    pub(crate) attempt: Attempt,
    /// Kept if the attempt is a refutation, may be a suspect, or may guide later ones.
    pub(crate) recording: Option<Arc<Recording>>,
    /// Known if the attempt is a refutation, and the run goes on past those.
    pub(crate) cause: Option<Cause>,
}

impl Tried {
    /// Whether no other try at the same case follows.
    pub(crate) fn is_last(&self) -> bool {
        self.attempt.is_decided() || self.place.retry + 1 >= TRIES
    }
}

pub(crate) struct Stream<'a> {
    property: &'a Property,
    settings: &'a Settings,
    seed: u64,
    off: Set,
    /// The switches that are off with nothing flipped, if the flipped ones have to be to blame.
    baseline: Option<Set>,
    seeks_leads: bool,
    /// When shrinking has to end.
    deadline: Option<Instant>,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(property: &'a Property, settings: &'a Settings) -> Self {
        let seed = seeds::derive(settings.seed, seeds::digest(&property.name()));
        let off = |rules: &Rules| property.probe(rules).off().clone();
        let baseline = settings.needs_blame.then(|| off(&Rules::new(settings.rules.edition())));
        Self { property, settings, seed, off: off(&settings.rules), baseline, seeks_leads: false, deadline: None }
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
    pub(crate) fn tries<'s>(&'s self, first: Place, pool: &'s Pool) -> impl Iterator<Item = Tried> + 's {
        let mut next = Some(first);
        std::iter::from_fn(move || {
            let place = next?;
            let tried = self.mutant(place, pool).or_else(|| self.attempt_unless(None, place, self.fresh(place)))?;
            next = (!tried.is_last()).then_some(Place { retry: place.retry + 1, ..place });
            Some(tried)
        })
    }

    fn fresh(&self, place: Place) -> Choices {
        let seed = seed_at(self.seed, place);
        let size = self.settings.size;
        if self.settings.strategy == Strategy::Quickcheck {
            Choices::new(Source::Quickcheck(Box::new(Gen::from_size_and_seed(size as usize, seed))), size)
        } else {
            Choices::from_seed(seed, size)
        }
    }

    /// A variation on a case of the pool, if this try is to be one, and it differs from that case.
    fn mutant(&self, place: Place, pool: &Pool) -> Option<Tried> {
        let (parent, choices) = pool.mutate(!seed_at(self.seed, place), self.settings.size)?;
        self.attempt_unless(Some(parent), place, choices)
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
        Some(self.tried(place, attempt, choices))
    }

    pub(crate) fn attempt(&self, place: Place, mut choices: Choices) -> Tried {
        let attempt = self.property.subject.attempt(&mut choices, self.conditions(place));
        self.tried(place, attempt, choices)
    }

    fn tried(&self, place: Place, attempt: Attempt, choices: Choices) -> Tried {
        let is_needed = attempt.refutation().is_some()
            || attempt.lead.is_some()
            || self.may_be_suspect(&attempt)
            || self.settings.strategy == Strategy::Guided;
        let recording = is_needed.then(|| Arc::new(choices.finish().0));
        let cause = attempt.refutation().zip(recording.as_ref()).filter(|_| self.settings.keep_going);
        let cause = cause.map(|(refutation, recording)| {
            Cause::find(self.property, &self.off, refutation, |off| {
                let conditions = Conditions { off, ..self.conditions(place) };
                Some(self.property.subject.attempt(&mut self.replay(recording), conditions))
            })
        });
        Tried { place, attempt, recording, cause }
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

    pub(crate) fn may_be_suspect(&self, attempt: &Attempt) -> bool {
        attempt.suspicion().is_some()
            || (self.settings.seeks_suspects && self.property.claims_an_end && attempt.limit().is_some())
    }

    /// The suspect as it was met, if the conclusion of `tried` was left open.
    pub(crate) fn suspect(&self, tried: &Tried) -> Option<Suspect> {
        let subject = &self.property.subject;
        let case = subject.generate(&mut self.replay(tried.recording.as_ref()?), self.conditions(tried.place)).ok()?;
        Suspect::met(subject.print(&case), &tried.attempt, (tried.place.case, tried.place.retry))
    }

    /// Shrinks a `suspect` that was met in `tried`, and gives it far more fuel if that could decide it.
    pub(crate) fn examine(&self, suspect: &mut Suspect, tried: &Tried) -> Option<()> {
        let subject = &self.property.subject;
        let doubt = tried.attempt.suspicion().cloned().or_else(|| Some(Refutation::new(tried.attempt.limit()?, "")))?;
        let conditions = self.conditions(tried.place);
        let shrunk = subject.shrink_undecided(self.replay(tried.recording.as_ref()?), conditions, doubt);
        let is_cured = || {
            let again = || subject.attempt_text(&shrunk.program, Conditions { salt: shrunk.salt, ..conditions });
            with_patience(LAST_CHANCE, again).is_ok_and(|attempt| attempt.outcome.is_ok())
        };
        let is_small = shrunk.reads_back && shrunk.nodes <= Suspect::MOST_NODES;
        suspect.stage = if suspect.is_firm || (is_small && !is_cured()) { Stage::Standing } else { Stage::Cleared };
        suspect.explanation = suspect.explanation.as_ref().map(|_| shrunk.refutation.explanation);
        (suspect.program, suspect.nodes) = (shrunk.program, shrunk.nodes);
        Some(())
    }

    /// The try at `place` once more, as a random search makes it.
    pub(crate) fn again(&self, place: Place) -> Tried {
        self.attempt(place, self.fresh(place))
    }

    fn replay(&self, recording: &Recording) -> Choices {
        Choices::replay(recording.values.clone(), self.settings.size)
    }

    pub(crate) fn conditions(&self, place: Place) -> Conditions<'_> {
        let salt = seed_at(!self.seed, place);
        Conditions {
            evidence: self.settings.evidence,
            baseline: self.baseline.as_ref(),
            halt: Halt { interrupt: Some(&self.settings.interrupt), deadline: self.deadline },
            ..Conditions::new(&self.off, salt)
        }
    }
}

fn seed_at(stream: u64, Place { case, retry }: Place) -> u64 {
    let seed = seeds::derive(stream, case);
    if retry == 0 { seed } else { seeds::derive(seed, retry.into()) }
}

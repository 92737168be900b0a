//! A program on which the checkers disagree: how to ask about a smaller one, and how to say what is wrong.

use std::sync::Arc;
use std::time::Duration;

use gainsay_engine::oracle::{Account, Dispute, Symptoms};
use gainsay_engine::{Choices, Evidence, Halt};

use super::contest::{Compared, Contest, Ours, Relation};
use super::symptoms;
use crate::answer::{Theirs, quote};
use crate::process::Limits;

/// While a hang is shrunk, a run that takes a tenth of the time limit, and at least this long, passes for one.
const SHORTEST_HANG: Duration = Duration::from_millis(100);

/// A smaller program gets ten times as long as the first took, and at least this. One that hangs is of no use.
const LEAST_WAIT: Duration = Duration::from_secs(2);

pub(super) struct Disagreement {
    contest: Arc<Contest>,
    compared: Compared,
    /// How long the checker is said to have had for it.
    waited: Duration,
}

impl Disagreement {
    pub(super) fn new(contest: &Arc<Contest>, compared: Compared) -> Self {
        Self { contest: Arc::clone(contest), compared, waited: contest.terms.timeout }
    }

    fn is_hang(&self) -> bool {
        self.compared.answer.theirs == Theirs::Hung
    }

    /// A hang, or the crash of a prover that has had other files, is asked about again once it is shrunk.
    fn needs_confirming(&self) -> bool {
        self.is_hang()
            || (matches!(self.compared.answer.theirs, Theirs::Crashed(_)) && self.contest.checker.is_prover())
    }

    /// How long the checker gets for a smaller program.
    fn quick_time(&self) -> Duration {
        let timeout = self.contest.terms.timeout;
        let time =
            if self.is_hang() { (timeout / 10).max(SHORTEST_HANG) } else { (self.compared.took * 10).max(LEAST_WAIT) };
        time.min(timeout)
    }

    /// Compares `program` within `limits`, and gives the result if the checkers disagree as they do here.
    fn like(&self, program: &str, limits: Limits<'_>) -> Option<Self> {
        let Self { contest, compared: found, .. } = self;
        let (case, without) = (contest.case(program.to_owned()), &contest.terms.without);
        let has_unwanted_feature = || {
            !without.is_empty() && contest.features_of(program).iter().any(|it| without.iter().any(|name| name == it))
        };
        // The checker is the slow part, so it is not asked if the same answer would not be the same finding.
        let may_recur = case.ours.is_like(&found.case.ours)
            && !has_unwanted_feature()
            && contest.judge(&case, &found.answer).is_like(&found.relation);
        if !may_recur {
            return None;
        }
        // A checker that can no longer be run shows no disagreement, and what was found is kept.
        let compared = contest.compare(case, limits).ok()?;
        let is_same_answer =
            compared.answer.theirs == found.answer.theirs && compared.answer.reason == found.answer.reason;
        (is_same_answer && compared.relation.is_like(&found.relation)).then(|| Self::new(contest, compared))
    }

    /// What the checker called `name` says of the program, and the harm in that, as sentences.
    fn theirs(&self, name: &str) -> String {
        let Compared { answer, relation, .. } = &self.compared;
        let said = format!("{name} {}.{}", answer.theirs.deed(self.waited), quote(&answer.messages));
        if let Relation::Harmful(harm) = relation { format!("{said}\n{}", harm.explanation) } else { said }
    }
}

impl Dispute for Disagreement {
    fn program(&self) -> &str {
        &self.compared.case.program
    }

    fn kind(&self) -> &'static str {
        self.compared.kind()
    }

    fn symptoms(&self) -> Symptoms {
        symptoms::of(&self.contest, &self.compared)
    }

    fn choices(&self) -> Option<Choices> {
        Some(Choices::from_seed(self.compared.case.origin?.seed, self.contest.terms.size))
    }

    fn generate(&self, choices: &mut Choices) -> Option<String> {
        self.contest.generate(choices, self.compared.case.origin?)
    }

    fn reserve(&self, left: Duration) -> Option<Duration> {
        let timeout = self.contest.terms.timeout;
        if self.is_hang() {
            Some(timeout.min(left / 2)).filter(|reserve| *reserve >= timeout / 5)
        } else {
            Some(if self.needs_confirming() { self.quick_time().min(left / 2) } else { Duration::ZERO })
        }
    }

    fn recurs_on(&self, program: &str, halt: Halt<'_>) -> Option<Arc<dyn Dispute>> {
        Some(Arc::new(self.like(program, Limits { time: self.quick_time(), is_provisional: true, halt })?))
    }

    fn confirmed(self: Arc<Self>, reserve: Duration, halt: Halt<'_>) -> Option<Arc<dyn Dispute>> {
        if !self.needs_confirming() {
            return Some(self);
        }
        // The reserve bounds a hang. A deadline would call the question off just before it counts as one.
        let limits = if self.is_hang() {
            Limits::new(reserve, Halt { deadline: None, ..halt })
        } else {
            Limits::new(self.contest.terms.timeout, halt)
        };
        Some(Arc::new(Self { waited: limits.time, ..self.like(self.program(), limits)? }))
    }

    fn account(&self, was_cut: bool) -> Account {
        let (Contest { terms, checker }, Compared { case, answer, relation, .. }) = (&*self.contest, &self.compared);
        let ours = match &case.ours {
            Ours::Rejected(diagnostic) => format!("We reject it, by {diagnostic}."),
            Ours::Panicked => "Our checker panics on it.".to_owned(),
            Ours::Accepted | Ours::Unknown => "We accept it.".to_owned(),
        };
        let version = checker.version().map(|version| format!(" ({version})")).unwrap_or_default();
        let mut lines = vec![ours, self.theirs(&format!("`{}`{version}", terms.opponent))];
        let cut = "Shrinking was cut short, by --shrink-time, --time or a signal, so a smaller program may do.";
        if self.waited < terms.timeout {
            lines.push(format!("{cut} On the first program, the checker {}.", Theirs::Hung.deed(terms.timeout)));
        } else if was_cut {
            lines.push(cut.to_owned());
        }
        Account {
            evidence: if matches!(relation, Relation::Harmful(_)) { Evidence::Harm } else { Evidence::Disagreement },
            ours: case.ours.name().to_owned(),
            theirs: answer.theirs.name().to_owned(),
            explanation: format!("{}\nTo compare again:\n    {}", lines.join("\n"), terms.again),
            heading: Some(self.theirs("What is wrong with this file: the prover")),
        }
    }
}

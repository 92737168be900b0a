//! The judge of a property that is decided outside this process: another checker, whose verdicts should be ours.
//!
//! Such a property is searched by a [`Run`](crate::Run), as any other is. But an answer is slow and may never come, so
//! each question has a [`Halt`], and a refutation is a [`Dispute`] that knows how to ask about a smaller program.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::claim::Evidence;
use super::halt::Halt;
use super::outcome::{NotHeld, Outcome};
use crate::choices::Choices;

/// How long the questions that are under way when a budget of time is spent may still take.
pub const GRACE: Duration = Duration::from_millis(500);

/// Puts programs to our checker and to another. The threads of a run ask it at once, each about one case after another,
/// so it can keep a process of the checker for a whole batch of them.
pub trait Oracle: Send + Sync {
    /// The ruling on the program numbered `case`, which depends on that and on `seed` alone.
    fn rule_on_case(&self, seed: u64, case: u64, halt: Halt<'_>) -> Result<Ruling, Stop>;

    /// The ruling on a user's program.
    fn rule_on_text(&self, program: &str, halt: Halt<'_>) -> Result<Ruling, Stop>;

    /// The name and text of a file for the checker's maintainers, that shows `program` under the comment `heading`.
    fn bug_report(&self, program: &str, heading: &str, halt: Halt<'_>) -> Option<(String, String)>;
}

/// Why there is no ruling. It ends the run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The [`Halt`] has come.
    CalledOff,
    /// The checker cannot be used, for this reason.
    Unusable(String),
    /// No program can be made, for this reason.
    NoProgram(String),
}

/// What came of one case.
#[derive(Clone)]
pub struct Ruling {
    /// How the two verdicts compare.
    pub verdict: Verdict,
    /// Whether our checker accepts the program.
    pub we_accept: bool,
    /// How many programs were passed over, since our checker was past a limit.
    pub unknown: u64,
    /// How many of our normal forms the other checker confirmed.
    pub normal_forms: u64,
}

/// How two verdicts compare.
#[derive(Clone)]
pub enum Verdict {
    /// They are the same. If that is a rejection, the other checker may have named its reason.
    Agreed(Option<&'static str>),
    /// They differ, for the named cause.
    Explained(&'static str),
    /// The other checker gives none.
    Declined {
        /// The name of the cause.
        cause: &'static str,
        /// What it printed, or else why it was not asked.
        messages: Vec<String>,
        /// Whether the program could be put to it at all.
        was_asked: bool,
    },
    /// Our checker gives none.
    Unknown,
    /// They differ and nothing explains that, or the other checker accepts a program that goes wrong.
    Disputed(Arc<dyn Dispute>),
}

impl Verdict {
    pub(crate) fn outcome(&self) -> Outcome {
        match self {
            Self::Agreed(_) => Ok(()),
            Self::Explained(cause) | Self::Declined { cause, .. } => Err(NotHeld::Discarded(cause)),
            Self::Unknown => Err(NotHeld::Unreached("our checker is past a limit")),
            Self::Disputed(dispute) => Err(NotHeld::refuted(dispute.kind(), "")),
        }
    }
}

/// A program on which the checkers disagree.
pub trait Dispute: Send + Sync {
    /// Its text.
    fn program(&self) -> &str;

    /// The way in which they disagree, in a few words.
    fn kind(&self) -> &'static str;

    /// What tells its cause from others.
    fn symptoms(&self) -> Symptoms;

    /// The choices that made the program, unless it is a user's.
    fn choices(&self) -> Option<Choices>;

    /// The program that its generator makes of other `choices`, if it makes one.
    fn generate(&self, choices: &mut Choices) -> Option<String>;

    /// How much of the time that is `left` for shrinking to keep back, so that the result can be
    /// [`confirmed`](Self::confirmed). `None` if there is too little to start.
    fn reserve(&self, left: Duration) -> Option<Duration>;

    /// The dispute on another program, if the checkers disagree on that in the same way. The answer may be a quick one.
    fn recurs_on(&self, program: &str, halt: Halt<'_>) -> Option<Arc<dyn Dispute>>;

    /// This dispute, if it stands when the checker is asked in earnest, within the time that was kept in `reserve`.
    fn confirmed(self: Arc<Self>, reserve: Duration, halt: Halt<'_>) -> Option<Arc<dyn Dispute>>;

    /// The dispute in words. `was_cut` says whether the time was up, or a signal came, before shrinking had ended.
    fn account(&self, was_cut: bool) -> Account;
}

/// A [`Dispute`] in words.
#[derive(Clone, Serialize, Deserialize)]
pub struct Account {
    /// How much it shows.
    pub evidence: Evidence,
    /// The name of our verdict.
    pub ours: String,
    /// The name of the other checker's.
    pub theirs: String,
    /// What each says, and how to compare them again.
    pub explanation: String,
    /// What is wrong, for the top of a [bug report](Oracle::bug_report).
    #[serde(default)]
    pub heading: Option<String>,
}

/// What tells the cause of one [`Dispute`] from that of another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symptoms {
    /// The calculus of the program.
    pub calculus: String,
    /// See [`Dispute::kind`].
    pub kind: String,
    /// The rule by which we reject the program.
    pub rule: Option<String>,
    /// The first of our switches that would make our verdict theirs.
    pub switch: Option<String>,
    /// What the other checker complains of, without the names and numbers.
    pub complaint: Option<String>,
    /// The features that the program needs.
    pub features: BTreeSet<String>,
}

impl Symptoms {
    /// The file in a saved failure's folder that holds them.
    pub const FILE: &str = "cause.json";

    /// Whether a dispute with the `other` symptoms is one more of this cause. Shrinking may leave a feature that plays no
    /// part, so it may have more of them. But a cause that needs no feature covers none that does.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        let without_features = |symptoms: &Self| Self { features: BTreeSet::new(), ..symptoms.clone() };
        self.features.is_empty() == other.features.is_empty()
            && self.features.is_subset(&other.features)
            && without_features(self) == without_features(other)
    }
}

//! What a property says, and how much a refutation of it shows.

use serde::{Deserialize, Serialize};

/// The grade of a refutation. The grades are ordered by how much they show, so harm is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Evidence {
    /// Two implementations of one thing differ, or one of them panics.
    Disagreement,
    /// A lemma is false. The theorems that rest on it may still be true.
    Lemma,
    /// A program goes wrong: a loop, a stuck term, an ill-typed reduct, a wrong result, a closed term of an empty
    /// type, or reducts that never meet.
    Harm,
}

impl Evidence {
    /// The name in reports, such as `harm`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Disagreement => "disagreement",
            Self::Lemma => "lemma",
            Self::Harm => "harm",
        }
    }
}

/// What a property says, and who says so.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// The name within its calculus, such as `diamond`.
    pub name: &'static str,
    /// The family, such as `confluence`.
    pub family: &'static str,
    /// The place in the paper, such as `Lemma 24`.
    pub source: &'static str,
    /// The statement, in a sentence.
    pub statement: &'static str,
    /// The judgments that it is about, where the statement does not name them, as a phrase that can follow "about".
    pub about: Option<&'static str>,
    graded: Option<Evidence>,
}

impl Claim {
    /// A claim from its parts.
    pub const fn new(name: &'static str, family: &'static str, source: &'static str, statement: &'static str) -> Self {
        Self { name, family, source, statement, about: None, graded: None }
    }

    /// This claim, with another grade than that of its family.
    #[must_use]
    pub const fn graded(self, evidence: Evidence) -> Self {
        Self { graded: Some(evidence), ..self }
    }

    /// What a refutation shows at most. Unless the claim is [`graded`](Self::graded), that is harm in the families
    /// `subject-reduction`, `erasure`, `confluence` and `termination`, a disagreement in `sanity`, and otherwise a lemma.
    pub fn evidence(&self) -> Evidence {
        self.graded.unwrap_or(match self.family {
            "subject-reduction" | "erasure" | "confluence" | "termination" => Evidence::Harm,
            "sanity" => Evidence::Disagreement,
            _ => Evidence::Lemma,
        })
    }
}

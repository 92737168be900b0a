//! Whether a run that refuted nothing counts as a pass.

use std::fmt;

use super::report::Report;
use super::suspects::Suspect;
use crate::property::attempt::OTHER_GRADE;

/// The cases are repeated if fewer than this share of them, and fewer than this many, are distinct.
const FEW_DISTINCT_SHARE: f64 = 0.05;
const FEW_DISTINCT: u64 = 1000;

/// The cases are trivial if nine in ten have fewer nodes than this.
const FEW_NODES: usize = 6;

/// A claim about steps is vacuous if fewer than this share of its cases take one.
const FEW_STEPPED_SHARE: f64 = 0.1;

/// So many undecided conclusions are few, and so is this share beyond them: of all cases, or of those that use one rule.
const FEW_UNDECIDED: u64 = 3;
const FEW_UNDECIDED_SHARE: f64 = 0.02;
const FEW_UNDECIDED_SHARE_OF_A_RULE: f64 = 0.2;

/// The most that may be lost of the cases before their conclusion is reached, discards aside.
const MANY_UNREACHED_SHARE: f64 = 0.2;

fn is_many(some: u64, all: u64, share: f64) -> bool {
    some > FEW_UNDECIDED + (share * all as f64) as u64
}

/// The verdict of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No case refuted the property, and there is no [`Doubt`] that the cases tested it.
    Held,
    /// A case refuted it.
    Refuted,
    /// No case refuted it, but there is a [`Doubt`].
    Inconclusive,
}

impl Status {
    /// The name in reports, such as `held`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Held => "held",
            Self::Refuted => "refuted",
            Self::Inconclusive => "inconclusive",
        }
    }
}

/// Why a run that refuted nothing is not a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// A case refuted the property, but by evidence of another grade than was asked for.
    OtherGrade,
    /// No case was decided, most were discarded, or many ran out of fuel among the premises.
    Undecided,
    /// Nearly all the cases were tiny, or the generator was asked for the size zero.
    Trivial,
    /// A few cases came again and again.
    Repeated,
    /// The claim is about steps, and hardly any case took one.
    Vacuous,
    /// There is a [`Suspect`].
    Suspected,
    /// More than a few cases met the premises and left the conclusion open: of all, or of those that use one rule.
    OpenConclusions,
    /// No case used a rule that the claim is about.
    UnusedRule,
}

/// A clause that can follow "because".
impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::OtherGrade => "it is refuted, but by evidence of another grade",
            Self::Undecided => "too few cases met the premises and were decided",
            Self::Trivial => "the cases are trivial",
            Self::Repeated => "the same few cases came again and again",
            Self::Vacuous => "the claim is about steps, and hardly any case took one",
            Self::Suspected => "a case seems to refute it, though that is not proved",
            Self::OpenConclusions => "too many conclusions were left undecided",
            Self::UnusedRule => "a rule that it is about was never used",
        })
    }
}

impl Report {
    /// The verdict.
    pub fn status(&self) -> Status {
        if self.counterexample.is_some() {
            Status::Refuted
        } else if self.doubt().is_some() {
            Status::Inconclusive
        } else {
            Status::Held
        }
    }

    /// Why the run is inconclusive, if it is.
    pub fn doubt(&self) -> Option<Doubt> {
        if self.counterexample.is_some() {
            return None;
        }
        // Every try at one text has the same case. A discard is then a sample that missed, and not a case that was lost.
        let is_generated = !self.is_of_one_text;
        let discards_per_case = if self.is_mostly_rejected { 19 } else { 1 };
        let undecided = self.unknown + if is_generated { self.discarded / discards_per_case } else { 0 };
        let is_tiny = if is_generated {
            self.is_of_size_zero || self.nodes_of_share(0.9) < FEW_NODES
        } else {
            self.largest_nodes() == 0
        };
        let doubts = [
            (Doubt::OtherGrade, self.unknown_reasons.contains_key(OTHER_GRADE)),
            (Doubt::Suspected, self.has_suspect()),
            (Doubt::Undecided, self.cases == 0 || undecided > self.cases || self.has_open_premises()),
            (Doubt::OpenConclusions, self.has_open_conclusions()),
            (Doubt::Trivial, is_tiny),
            (
                Doubt::Repeated,
                is_generated && self.distinct_share() < FEW_DISTINCT_SHARE && self.distinct < FEW_DISTINCT,
            ),
            (Doubt::Vacuous, self.is_about_steps && self.stepped_share() < FEW_STEPPED_SHARE),
            (Doubt::UnusedRule, !self.rules_unused().is_empty()),
        ];
        doubts.into_iter().find_map(|(doubt, applies)| applies.then_some(doubt))
    }

    /// The particulars of the [`doubt`](Self::doubt), a sentence each: which rules are concerned, and what to do.
    pub fn advice(&self) -> Vec<String> {
        let mut advice = Vec::new();
        if self.doubt().is_none_or(|doubt| doubt == Doubt::OtherGrade) {
            return advice;
        }
        let smaller_size = "Try a smaller --size, at which less fuel is needed.";
        if self.has_suspect() || self.has_open_conclusions() {
            advice.push(format!("{} of {} conclusions are undecided.", self.undecided, self.undecided + self.cases));
            advice.extend(self.least_decided_rule().map(|(rule, undecided, all)| {
                format!("The rule {rule} fares worst: {undecided} of the {all} cases that use it are undecided.")
            }));
            let judge = "Judge the suspect by hand: it is a counterexample, or else a gap in the search.";
            advice.push(if self.has_suspect() { judge } else { smaller_size }.to_owned());
        }
        if self.has_open_premises() {
            let (unreached, all) = (self.unknown.saturating_sub(self.undecided), self.unknown + self.cases);
            advice.push(format!("In {unreached} of {all} cases it is not known whether the premises hold."));
            let annotate = "Give terms the annotations that their rules have to guess, or try a smaller --size.";
            advice.push(if self.is_of_rules_file { annotate } else { smaller_size }.to_owned());
        }
        let unused = self.rules_unused();
        if !unused.is_empty() && self.cases > 0 {
            let rules = if unused.len() == 1 { "rule" } else { "rules" };
            let unused = unused.join(", ");
            advice.push(format!("No case used the {rules} {unused}."));
            advice.push("Give the search more --cases, or a larger --size.".to_owned());
            if self.is_of_rules_file {
                advice.push(format!(
                    "A rule that can never apply may have a slip in it. If that is meant, \
                     add the line `unused {unused}` to the file."
                ));
            }
        }
        advice
    }

    pub(crate) fn has_suspect(&self) -> bool {
        self.suspect().is_some_and(Suspect::stands)
    }

    /// Whether so many cases were lost before their conclusion that a whole kind of program may have gone untested.
    fn has_open_premises(&self) -> bool {
        is_many(self.unknown.saturating_sub(self.undecided), self.unknown + self.cases, MANY_UNREACHED_SHARE)
    }

    fn has_open_conclusions(&self) -> bool {
        is_many(self.undecided, self.undecided + self.cases, FEW_UNDECIDED_SHARE)
            || self.by_rule().any(|(_, undecided, all)| is_many(undecided, all, FEW_UNDECIDED_SHARE_OF_A_RULE))
    }

    /// Each rule that fired in an undecided case, with the number of those, and of all that met the premises and used it.
    fn by_rule(&self) -> impl Iterator<Item = (&'static str, u64, u64)> {
        self.undecided_by_rule().map(|(rule, undecided)| {
            let decided = self.rules_fired().find(|&(own, _)| own == rule).map_or(0, |(_, cases)| cases);
            (rule, undecided, undecided + decided)
        })
    }

    /// The rule with the greatest share of undecided cases. One that has few cases is given the benefit of the doubt.
    fn least_decided_rule(&self) -> Option<(&'static str, u64, u64)> {
        let share = |&(_, undecided, all): &(&str, u64, u64)| undecided as f64 / (all + FEW_UNDECIDED) as f64;
        self.by_rule().max_by(|one, other| share(one).total_cmp(&share(other)))
    }
}

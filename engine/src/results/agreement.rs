//! What the rulings of an oracle have come to. Later releases read this form, so fields may be added, with defaults, but
//! not changed.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::cause::file;
use super::finding::Finding;
use super::report::add_counts;
use crate::property::oracle::{Ruling, Verdict};

/// How far another checker agrees with ours.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Agreement {
    /// The programs on which we have a verdict. Each is counted once more, below.
    pub cases: u64,
    /// Those that both checkers accept.
    pub both_accept: u64,
    /// Those that both reject.
    pub both_reject: u64,
    /// Those on which they differ for a named cause, by that.
    pub explained: BTreeMap<String, u64>,
    /// Those on which the other gives no verdict, by cause.
    pub declined: BTreeMap<String, u64>,
    /// The disagreements whose cause the user knows.
    pub known: u64,
    /// The other disagreements.
    pub findings: Vec<Finding>,
    /// The programs on which our checker ran out of fuel.
    pub unknown: u64,
    /// How many of our normal forms the other confirmed.
    pub normal_forms: u64,
    /// Where both reject: the other's reasons.
    pub reasons: BTreeMap<String, u64>,
    /// Why the first program was declined.
    pub first_refusal: Option<Vec<String>>,
    /// What the checker printed when it first declined one itself.
    #[serde(default)]
    pub own_refusal: Option<Vec<String>>,
    /// Of the programs that are explained or declined: how many we accept, and how many we reject.
    #[serde(default)]
    uncompared: [u64; 2],
    /// The time spent, shrinking included.
    pub seconds: f64,
}

impl Agreement {
    /// Counts a case. If it is disputed, it is still to be filed under its cause.
    pub(crate) fn record(&mut self, Ruling { verdict, we_accept, unknown, normal_forms }: &Ruling) {
        let count = |counts: &mut BTreeMap<String, u64>, name: &str| *counts.entry(name.to_owned()).or_default() += 1;
        let uncompared = &mut self.uncompared[usize::from(!we_accept)];
        self.cases += u64::from(!matches!(verdict, Verdict::Unknown));
        self.unknown += unknown;
        self.normal_forms += normal_forms;
        match verdict {
            Verdict::Agreed(_) if *we_accept => self.both_accept += 1,
            Verdict::Agreed(reason) => {
                self.both_reject += 1;
                reason.iter().for_each(|reason| count(&mut self.reasons, reason));
            }
            Verdict::Explained(cause) => {
                *uncompared += 1;
                count(&mut self.explained, cause);
            }
            Verdict::Declined { cause, messages, was_asked } => {
                *uncompared += 1;
                count(&mut self.declined, cause);
                self.first_refusal.get_or_insert_with(|| messages.clone());
                if *was_asked && messages.iter().any(|message| !message.trim().is_empty()) {
                    self.own_refusal.get_or_insert_with(|| messages.clone());
                }
            }
            Verdict::Unknown | Verdict::Disputed(_) => {}
        }
    }

    /// Adds a finding. If they are `grouped`, there stays one for each cause: the one that needs the fewest features.
    pub(crate) fn add(&mut self, finding: Finding, grouped: bool) {
        if grouped { file(&mut self.findings, finding) } else { self.findings.push(finding) }
    }

    /// One finding for each cause.
    pub fn causes(&self) -> Vec<Finding> {
        let mut causes = Vec::new();
        self.findings.iter().for_each(|finding| file(&mut causes, finding.clone()));
        causes
    }

    /// Adds the results of another shard. Findings are `grouped` if the runs kept going.
    pub fn merge(&mut self, other: Self, grouped: bool) {
        self.cases += other.cases;
        self.both_accept += other.both_accept;
        self.both_reject += other.both_reject;
        self.known += other.known;
        self.unknown += other.unknown;
        self.normal_forms += other.normal_forms;
        self.seconds += other.seconds;
        self.first_refusal = self.first_refusal.take().or(other.first_refusal);
        self.own_refusal = self.own_refusal.take().or(other.own_refusal);
        self.uncompared = [0, 1].map(|side| self.uncompared[side] + other.uncompared[side]);
        add_counts(&mut self.explained, other.explained);
        add_counts(&mut self.declined, other.declined);
        add_counts(&mut self.reasons, other.reasons);
        other.findings.into_iter().for_each(|finding| self.add(finding, grouped));
        self.findings.sort_by_key(|finding| finding.first_case);
    }

    /// The programs on which the checkers agree.
    pub fn agreed(&self) -> u64 {
        self.both_accept + self.both_reject
    }

    /// The programs of all the findings.
    pub fn disagreed(&self) -> u64 {
        self.findings.iter().map(|finding| finding.cases).sum()
    }

    /// Why this has not shown agreement, though nothing was found. A checker that accepts everything agrees on all that
    /// we accept, so each side is judged by itself. A `part` of a comparison may have programs of one side only.
    pub fn doubt(&self, is_part: bool) -> Option<String> {
        let sides =
            [("accept", self.both_accept, self.uncompared[0]), ("reject", self.both_reject, self.uncompared[1])];
        let thin = sides.iter().find(|(_, agreed, uncompared)| agreed < uncompared);
        let empty = sides.iter().find(|(_, agreed, _)| *agreed == 0 && !is_part);
        let (agreed, all) = (self.agreed(), self.cases + self.unknown);
        match (thin, empty) {
            (Some((verb, own, uncompared)), _) if agreed > 0 => {
                Some(format!("the checker agrees on {own} of the {} programs that we {verb}.", own + uncompared))
            }
            _ if all == 0 => Some("it ended before the checker had answered about a program.".to_owned()),
            _ if agreed == 0 || 2 * agreed < all => Some(format!("{agreed} of {all} programs were compared.")),
            (_, Some((verb, ..))) => Some(format!("there was no program that both checkers {verb}.")),
            _ => None,
        }
    }
}

//! What a comparison has come to.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::checker::Answer;
use super::compare::{Compared, Comparison, Ours};
use super::findings::Finding;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Tally {
    /// The programs on which we have a verdict. Each is counted once more, below.
    pub(super) cases: u64,
    pub(super) both_accept: u64,
    pub(super) both_reject: u64,
    pub(super) explained: BTreeMap<String, u64>,
    pub(super) declined: BTreeMap<String, u64>,
    /// The disagreements whose cause the user knows.
    pub(super) known: u64,
    pub(super) findings: Vec<Finding>,
    /// The programs on which our checker ran out of fuel.
    pub(super) unknown: u64,
    pub(super) normal_forms: u64,
    /// Where both reject: a prover's reasons.
    pub(super) reasons: BTreeMap<String, u64>,
    /// Why the first program was declined, and what the checker printed when it first declined one itself.
    pub(super) first_refusal: Option<Vec<String>>,
    #[serde(default)]
    pub(super) own_refusal: Option<Vec<String>>,
    /// Of the programs that are explained or declined: how many we accept, and how many we reject.
    #[serde(default)]
    uncompared: [u64; 2],
    pub(super) seconds: f64,
}

impl Tally {
    /// Counts a program, and says whether it is a disagreement, which is still to be filed.
    pub(super) fn record(&mut self, compared: &Compared) -> bool {
        let count = |counts: &mut BTreeMap<String, u64>, name: &str| *counts.entry(name.to_owned()).or_default() += 1;
        self.cases += 1;
        self.normal_forms += compared.answer.normal_forms;
        let side = usize::from(!matches!(compared.case.ours, Ours::Accepted));
        self.uncompared[side] +=
            u64::from(matches!(compared.comparison, Comparison::Explained(_) | Comparison::Declined(_)));
        match compared.comparison {
            Comparison::Agreed if matches!(compared.case.ours, Ours::Accepted) => self.both_accept += 1,
            Comparison::Agreed => {
                self.both_reject += 1;
                if !compared.answer.reason.is_empty() {
                    count(&mut self.reasons, compared.answer.reason);
                }
            }
            Comparison::Explained(cause) => count(&mut self.explained, cause),
            Comparison::Declined(cause) => {
                count(&mut self.declined, cause);
                let Answer { messages, was_asked, .. } = &compared.answer;
                self.first_refusal.get_or_insert_with(|| messages.clone());
                if *was_asked && messages.iter().any(|message| !message.trim().is_empty()) {
                    self.own_refusal.get_or_insert_with(|| messages.clone());
                }
            }
            Comparison::Disagreed | Comparison::Harmful(_) => return true,
        }
        false
    }

    /// Adds a finding. If they are `grouped`, there stays one for each cause: the one that needs the fewest features.
    pub(super) fn add(&mut self, mut finding: Finding, grouped: bool) {
        if grouped {
            if let Some(earlier) = self.findings.iter_mut().find(|earlier| earlier.cause.covers(&finding.cause)) {
                earlier.cases += finding.cases;
                return;
            }
            for covered in
                self.findings.extract_if(.., |earlier| finding.cause.covers(&earlier.cause)).collect::<Vec<_>>()
            {
                finding.cases += covered.cases;
                finding.first_case = finding.first_case.min(covered.first_case);
                finding.seconds = finding.seconds.min(covered.seconds);
            }
        }
        self.findings.push(finding);
    }

    /// Adds the results of another shard.
    pub(super) fn absorb(&mut self, other: Self, grouped: bool) {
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
        let counts = [
            (&mut self.explained, other.explained),
            (&mut self.declined, other.declined),
            (&mut self.reasons, other.reasons),
        ];
        for (own, others) in counts {
            for (name, count) in others {
                *own.entry(name).or_default() += count;
            }
        }
        for finding in other.findings {
            self.add(finding, grouped);
        }
    }

    pub(super) fn agreed(&self) -> u64 {
        self.both_accept + self.both_reject
    }

    pub(super) fn disagreed(&self) -> u64 {
        self.findings.iter().map(|finding| finding.cases).sum()
    }

    /// Why this has not shown agreement, though nothing was found. A checker that accepts everything agrees on all that
    /// we accept, so each side is judged by itself. A `part` of a comparison may have programs of one side only.
    pub(super) fn doubt(&self, is_part: bool) -> Option<String> {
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

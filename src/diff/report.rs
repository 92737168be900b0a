//! What a comparison came to.

use std::collections::BTreeMap;
use std::time::Duration;

use serde_json::{Value, json};

use super::Diff;
use super::compare::{Compared, Comparison, Contest, Ours};
use super::shrink::{Saved, quote};
use crate::exit::{Error, Exit};
use crate::output;
use crate::table::Table;

#[derive(Default)]
pub(super) struct Tally {
    /// `None` for a user's file.
    pub(super) seed: Option<u64>,
    /// The programs on which we have a verdict. Each is counted once more, below.
    pub(super) cases: u64,
    both_accept: u64,
    both_reject: u64,
    explained: BTreeMap<&'static str, u64>,
    declined: BTreeMap<&'static str, u64>,
    pub(super) found: Vec<Compared>,
    /// The programs on which our checker ran out of fuel.
    pub(super) unknown: u64,
    normal_forms: u64,
    /// What the checker printed when it first declined.
    first_refusal: Option<Vec<String>>,
    pub(super) elapsed: Duration,
}

impl Tally {
    pub(super) fn new(seed: Option<u64>) -> Self {
        Self { seed, ..Self::default() }
    }

    pub(super) fn record(&mut self, compared: Compared) {
        self.cases += 1;
        self.normal_forms += compared.answer.normal_forms;
        match compared.comparison {
            Comparison::Agreed if matches!(compared.case.ours, Ours::Accepted) => self.both_accept += 1,
            Comparison::Agreed => self.both_reject += 1,
            Comparison::Explained(cause) => *self.explained.entry(cause).or_default() += 1,
            Comparison::Declined(cause) => {
                *self.declined.entry(cause).or_default() += 1;
                self.first_refusal.get_or_insert(compared.answer.messages);
            }
            Comparison::Disagreed => self.found.push(compared),
        }
    }

    pub(super) fn agreed(&self) -> u64 {
        self.both_accept + self.both_reject
    }

    fn status(&self) -> (&'static str, Exit) {
        if !self.found.is_empty() {
            ("disagreed", Exit::Failure)
        } else if self.agreed() == 0 || 2 * self.agreed() < self.cases + self.unknown {
            ("inconclusive", Exit::Undecided)
        } else {
            ("agreed", Exit::Success)
        }
    }
}

pub(super) fn show(contest: &Contest, tally: &Tally, saved: &[Saved], arguments: &Diff) -> Result<Exit, Error> {
    if arguments.json {
        output::json([as_json(contest, tally, saved, arguments)])?;
    } else {
        as_text(tally, saved, arguments)?;
    }
    let (_, exit) = tally.status();
    if exit == Exit::Undecided {
        let mut note =
            format!("inconclusive: {} of {} programs were compared.", tally.agreed(), tally.cases + tally.unknown);
        if let Some(output) = tally.first_refusal.as_deref().map(quote).filter(|output| !output.is_empty()) {
            note += &format!(" The checker declines one of the others.{output}");
        }
        output::note(note);
    }
    // The program has been printed, so it is not lost.
    match saved.iter().find_map(|saved| saved.folder.as_ref().err()) {
        Some(error) => Err(Error::Usage(format!("cannot save the disagreement: {error}"))),
        None => Ok(exit),
    }
}

fn as_text(tally: &Tally, saved: &[Saved], arguments: &Diff) -> Result<(), Error> {
    for Saved { counterexample, folder, .. } in saved {
        output::line(counterexample)?;
        folder.iter().try_for_each(|folder| output::line(format_args!("Saved in {}", folder.display())))?;
        output::line("")?;
    }
    let mut table = Table::new(&["outcome", "cause"], &["programs"]);
    table.row(&[&"agreed", &"both accept", &tally.both_accept]);
    table.row(&[&"agreed", &"both reject", &tally.both_reject]);
    for (outcome, causes) in [("explained", &tally.explained), ("declined", &tally.declined)] {
        causes.iter().for_each(|(cause, count)| table.row(&[&outcome, cause, count]));
    }
    if tally.unknown > 0 {
        table.row(&[&"unknown", &"our checker is past a limit", &tally.unknown]);
    }
    table.row(&[&"disagreed", &"", &tally.found.len()]);
    let mut facts = vec![format!("cases: {}", tally.cases)];
    facts.extend(arguments.with.map(|_| format!("normal forms confirmed: {}", tally.normal_forms)));
    facts.push(format!("seconds: {:.1}", tally.elapsed.as_secs_f64()));
    facts.extend(tally.seed.map(|seed| format!("--seed {seed}")));
    let (calculus, opponent, (status, _)) = (&arguments.calculus, arguments.opponent(), tally.status());
    output::line(format_args!("{table}\n\n{calculus} and `{opponent}`: {status} ({})", facts.join(", ")))
}

fn as_json(contest: &Contest, tally: &Tally, saved: &[Saved], arguments: &Diff) -> Value {
    let describe = |Saved { ours, theirs, counterexample, folder }: &Saved| {
        json!({
            "counterexample": folder.as_ref().ok().map(|folder| folder.to_string_lossy()),
            "ours": ours,
            "theirs": theirs,
            "counterexample_nodes": counterexample.nodes,
            "program": counterexample.program,
            "explanation": counterexample.explanation,
        })
    };
    json!({
        "seed": tally.seed,
        "calculus": arguments.calculus,
        "checker": arguments.opponent(),
        "rules": contest.rules.edition().name(),
        "switches": contest.rules.flipped(),
        "status": tally.status().0,
        "cases": tally.cases,
        "agreed": tally.agreed(),
        "both_accept": tally.both_accept,
        "both_reject": tally.both_reject,
        "normal_forms": tally.normal_forms,
        "explained": tally.explained.values().sum::<u64>(),
        "explained_causes": tally.explained,
        "declined": tally.declined.values().sum::<u64>(),
        "declined_causes": tally.declined,
        "unknown": tally.unknown,
        "seconds": tally.elapsed.as_secs_f64(),
        "disagreements": saved.iter().map(describe).collect::<Vec<_>>(),
    })
}

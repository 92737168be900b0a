//! The results of a comparison, as text and as JSON.

use gainsay_engine::Finding;
use gainsay_provers::quote;
use serde_json::{Value, json};

use crate::campaign::Record;
use crate::exit::{Error, Exit};
use crate::output;
use crate::table::Table;

impl Record {
    pub(crate) fn status(&self) -> (&'static str, Exit) {
        match self.doubt() {
            _ if !self.tally.findings.is_empty() => ("disagreed", Exit::Failure),
            Some(_) => ("inconclusive", Exit::Undecided),
            None => ("agreed", Exit::Success),
        }
    }

    /// Why a comparison with no finding has not shown agreement, as a sentence without its first capital.
    pub(crate) fn doubt(&self) -> Option<String> {
        let is_part = self.plan.seed.is_none() || self.shard.count() > 1;
        let doubt = if self.finished { self.tally.doubt(is_part) } else { Some("the comparison was stopped.".into()) };
        doubt.filter(|_| self.tally.findings.is_empty())
    }

    /// Each outcome, with its cause and its number of programs.
    pub(crate) fn outcomes(&self) -> Vec<(&'static str, &str, u64)> {
        let tally = &self.tally;
        let mut rows = vec![("agreed", "both accept", tally.both_accept), ("agreed", "both reject", tally.both_reject)];
        for (outcome, causes) in [("explained", &tally.explained), ("declined", &tally.declined)] {
            rows.extend(causes.iter().map(|(cause, count)| (outcome, cause.as_str(), *count)));
        }
        let rare =
            [("unknown", "our checker is past a limit", tally.unknown), ("known", "a cause in --known", tally.known)];
        rows.extend(rare.into_iter().filter(|(.., count)| *count > 0));
        rows.push(("disagreed", "", tally.disagreed()));
        rows
    }

    /// Each finding, as it is printed, and how often it came up.
    pub(crate) fn findings(&self) -> impl Iterator<Item = (&str, String)> {
        self.tally.findings.iter().map(|finding| (finding.text.as_str(), history(finding)))
    }

    /// The result in one line.
    pub(crate) fn summary(&self) -> String {
        let Self { plan, tally, .. } = self;
        let mut facts = vec![format!("cases: {}", tally.cases)];
        facts.extend(plan.keep_going.then(|| format!("causes: {}", tally.findings.len())));
        facts.extend(plan.has_normal_forms.then(|| format!("normal forms confirmed: {}", tally.normal_forms)));
        facts.push(format!("seconds: {:.1}", tally.seconds));
        facts.extend(plan.seed.map(|seed| format!("--seed {seed}")));
        let version = plan.checker_version.as_ref().map(|version| format!(" ({version})")).unwrap_or_default();
        format!("{} and `{}`{version}: {} ({})", plan.calculus, plan.checker, self.status().0, facts.join(", "))
    }
}

pub(crate) fn show(record: &Record, json: bool) -> Result<Exit, Error> {
    if json {
        output::json([as_json(record)])?;
    } else {
        as_text(record)?;
    }
    let (tally, (_, exit)) = (&record.tally, record.status());
    let doubt = record.doubt();
    if let Some(doubt) = &doubt {
        output::note(format_args!("inconclusive: {doubt}"));
    }
    // A crash that looks like a refusal must not go unseen, whatever the status is.
    let refusal = tally.own_refusal.as_deref().or(tally.first_refusal.as_deref().filter(|_| doubt.is_some()));
    if let Some(output) = refusal.map(quote).filter(|output| !output.is_empty()) {
        output::note(format_args!("note: the checker declines some programs.{output}"));
    }
    // The program has been printed, so it is not lost.
    match tally.findings.iter().find_map(|finding| finding.folder.as_ref().err()) {
        Some(error) => Err(Error::Usage(format!("cannot save the disagreement: {error}"))),
        None => Ok(exit),
    }
}

fn as_text(record: &Record) -> Result<(), Error> {
    for finding in &record.tally.findings {
        output::line(&finding.text)?;
        if record.plan.keep_going {
            output::line(history(finding))?;
        }
        if let Ok(folder) = &finding.folder {
            output::line(gainsay_engine::SavedFailure::whereabouts(folder))?;
        }
        if let Some(file) = &finding.prover_file {
            output::line(format_args!("For a bug report: {}", file.display()))?;
        }
        output::line("")?;
    }
    let mut table = Table::new(&["outcome", "cause"], &["programs"]);
    for (outcome, cause, count) in record.outcomes() {
        table.row(&[&outcome, &cause, &count]);
    }
    output::line(format_args!("{table}\n\n{}", record.summary()))
}

/// How often and when the cause of a finding came up, and what that needs.
fn history(Finding { cause, cases, first_case, seconds, .. }: &Finding) -> String {
    let features: Vec<_> = cause.features.iter().map(String::as_str).collect();
    let features = if features.is_empty() { String::new() } else { format!(" Features: {}.", features.join(", ")) };
    format!("Programs with this cause: {cases}, the first at case {} after {seconds:.1} s.{features}", first_case + 1)
}

fn as_json(record: &Record) -> Value {
    let Record { plan, tally, .. } = record;
    let folder = |finding: &Finding| json!(finding.folder.as_ref().ok().map(|folder| folder.to_string_lossy()));
    let disagreement = |finding: &Finding| {
        json!({
            "counterexample": folder(finding),
            "ours": finding.account.ours,
            "theirs": finding.account.theirs,
            "counterexample_nodes": finding.nodes,
            "program": finding.program,
            "explanation": finding.account.explanation,
        })
    };
    let cause = |finding: &Finding| {
        json!({
            "evidence": finding.account.evidence,
            "kind": finding.kind,
            "features": finding.cause.features,
            "cases": finding.cases,
            "first_case": finding.first_case + 1,
            "seconds": finding.seconds,
            "counterexample": folder(finding),
            "prover_file": finding.prover_file.as_ref().map(|file| file.to_string_lossy()),
        })
    };
    json!({
        "seed": plan.seed,
        "calculus": plan.calculus,
        "checker": plan.checker,
        "checker_version": plan.checker_version,
        "rules": plan.rules.edition().name(),
        "switches": plan.rules.flipped(),
        "status": record.status().0,
        "cases": tally.cases,
        "agreed": tally.agreed(),
        "both_accept": tally.both_accept,
        "both_reject": tally.both_reject,
        "rejected_for": tally.reasons,
        "normal_forms": tally.normal_forms,
        "explained": tally.explained.values().sum::<u64>(),
        "explained_causes": tally.explained,
        "declined": tally.declined.values().sum::<u64>(),
        "declined_causes": tally.declined,
        "unknown": tally.unknown,
        "known": tally.known,
        "seconds": tally.seconds,
        "disagreements": tally.findings.iter().map(disagreement).collect::<Vec<_>>(),
        "causes": tally.causes().iter().map(cause).collect::<Vec<_>>(),
    })
}

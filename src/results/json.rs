//! Results as one JSON object.

use std::path::Path;

use gainsay_engine::{Failure, Rules, Standing, Suspect};
use serde_json::{Value, json};

use super::findings::{Finding, findings};
use crate::campaign::Row;
use crate::exit::Error;
use crate::output;

pub(super) fn show(rows: &[Row], seed: Option<u64>, rules: &Rules) -> Result<(), Error> {
    output::json([json!({
        "seed": seed,
        "rules": rules.edition().name(),
        "switches": rules.flipped(),
        "findings": findings(rows).iter().map(finding).collect::<Value>(),
        "results": rows.iter().map(result).collect::<Value>(),
    })])
}

fn finding(finding: &Finding<'_>) -> Value {
    let shown = &finding.shown.counterexample;
    json!({
        "blamed": shown.blamed(),
        "evidence": shown.evidence,
        "standing": finding.standing().map(Standing::name),
        "repair": finding.repair(),
        "refutes": finding.refuted.iter().map(|counterexample| counterexample.property.as_str()).collect::<Value>(),
        "program": shown.program,
        "counterexample": finding.folder.map(Path::to_string_lossy),
    })
}

fn suspect(Suspect { program, nodes, reason, explanation, .. }: &Suspect) -> Value {
    json!({ "program": program, "nodes": nodes, "reason": reason, "explanation": explanation })
}

fn result(row: &Row) -> Value {
    let Row { heading, report, .. } = row;
    let counts = |counts: &mut dyn Iterator<Item = (&str, u64)>| counts.collect::<Value>();
    let counterexample = report.counterexample.as_ref();
    let folder = row.failures().next().and_then(|(_, folder)| folder);
    let failure = |(Failure { counterexample, cases, first_case, .. }, folder): (&Failure, Option<&Path>)| {
        json!({
            "kind": counterexample.kind,
            "evidence": counterexample.evidence,
            "blamed": counterexample.blamed(),
            "cases": cases,
            "first_case": first_case,
            "counterexample": folder.map(Path::to_string_lossy),
            "counterexample_nodes": counterexample.nodes,
            "program": counterexample.program,
            "reads_back": counterexample.reads_back,
        })
    };
    json!({
        "property": heading.property,
        "calculus": heading.calculus,
        "family": heading.family,
        "source": heading.source,
        "about": heading.about,
        "status": report.status().name(),
        "doubt": report.doubt().map(|doubt| doubt.to_string()),
        "advice": report.advice(),
        "evidence": counterexample.map(|counterexample| counterexample.evidence),
        "cases": report.cases,
        "discarded": report.discarded,
        "unknown": report.unknown,
        "undecided": report.undecided,
        "seconds": report.elapsed.as_secs_f64(),
        "median_nodes": report.median_nodes(),
        "largest_nodes": report.largest_nodes(),
        "counterexample": folder.map(Path::to_string_lossy),
        "counterexample_nodes": counterexample.map(|counterexample| counterexample.nodes),
        "kind": counterexample.map(|counterexample| counterexample.kind),
        "program": counterexample.map(|counterexample| &counterexample.program),
        "explanation": counterexample.map(|counterexample| &counterexample.explanation),
        "failures": row.failures().map(failure).collect::<Value>(),
        "suspect": report.suspect().map(suspect),
        "median_steps": report.median_steps(),
        "stepped_share": report.stepped_share(),
        "distinct_share": report.distinct_share(),
        "discard_reasons": counts(&mut report.discard_reasons()),
        "unknown_reasons": counts(&mut report.unknown_reasons()),
        "rules_fired": counts(&mut report.rules_fired()),
        "rules_unused": report.rules_unused(),
        "undecided_by_rule": counts(&mut report.undecided_by_rule()),
        "premises_failed": counts(&mut report.premises_failed()),
    })
}

//! Counterexamples grouped by their cause, across properties: one missing side condition often refutes several claims.

use std::cmp::Reverse;
use std::path::Path;

use gainsay_engine::{Counterexample, Failure, Standing, Switch};

use crate::campaign::Row;

/// The counterexamples that one repair answers.
pub(crate) struct Finding<'a> {
    /// The smallest of those with the strongest evidence.
    pub(crate) shown: &'a Failure,
    /// Where that one is saved.
    pub(crate) folder: Option<&'a Path>,
    /// One for each claim that is refuted, that of `shown` first.
    pub(crate) refuted: Vec<&'a Counterexample>,
}

/// The findings among the failures of `rows`, by calculus, and within one the strongest first.
pub(crate) fn findings<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<Finding<'a>> {
    let mut failures: Vec<_> = rows.into_iter().flat_map(Row::failures).collect();
    let calculi: Vec<_> = failures.iter().map(|(failure, _)| calculus_of(&failure.counterexample)).collect();
    failures.sort_by_key(|(Failure { counterexample, .. }, _)| {
        (counterexample.blamed().len(), Reverse(counterexample.evidence), counterexample.nodes)
    });
    let mut findings: Vec<Finding<'_>> = Vec::new();
    for (failure, folder) in failures {
        let counterexample = &failure.counterexample;
        match findings.iter_mut().find(|finding| finding.accounts_for(counterexample)) {
            Some(finding) if finding.refuted.iter().any(|known| known.property == counterexample.property) => {}
            Some(finding) => finding.refuted.push(counterexample),
            None => findings.push(Finding { shown: failure, folder, refuted: vec![counterexample] }),
        }
    }
    findings.sort_by_key(|Finding { shown: Failure { counterexample, .. }, .. }| {
        (calculi.iter().position(|name| *name == calculus_of(counterexample)), Reverse(counterexample.evidence))
    });
    findings
}

fn calculus_of(counterexample: &Counterexample) -> &str {
    counterexample.property.split('/').next().unwrap_or_default()
}

impl Finding<'_> {
    /// Whether this finding's repair would answer `other` too. Where no switch is to blame, the cause is not known,
    /// and only the same failure of the same claim is taken to share it.
    fn accounts_for(&self, other: &Counterexample) -> bool {
        let own = &self.shown.counterexample;
        if own.blamed().is_empty() {
            other.blamed().is_empty() && own.property == other.property && own.kind == other.kind
        } else {
            own.blamed().iter().all(|switch| other.blamed().contains(switch))
        }
    }

    /// Such as `stuck term, without coc-mu/case-progress`.
    pub(crate) fn title(&self) -> String {
        let shown = &self.shown.counterexample;
        match shown.blamed() {
            [] => format!("{}, in {}", shown.kind, shown.property),
            blamed => format!("{}, without {}", shown.kind, blamed.join(" and ")),
        }
    }

    /// Such as `harm; false as printed`.
    pub(crate) fn grade(&self) -> String {
        let evidence = self.shown.counterexample.evidence.name();
        self.standing().map_or_else(|| evidence.to_owned(), |standing| format!("{evidence}; {}", standing.name()))
    }

    /// How firmly the paper's text supports it. If it needs several repairs to be off, it is as weak as the weakest.
    pub(crate) fn standing(&self) -> Option<Standing> {
        let standings = self.shown.counterexample.blamed_switches().iter().filter_map(|switch| switch.standing);
        standings.max_by_key(|&standing| standing != Standing::FalseAsPrinted)
    }

    /// What has to hold for the program not to fail, in words.
    pub(crate) fn repair(&self) -> String {
        let shown = &self.shown.counterexample;
        let describe = |switch: &Switch| format!("{} ({})", switch.statement, switch.source);
        match (shown.blamed(), shown.blamed_switches()) {
            ([], _) => "None is known: it fails with every switch on.".to_owned(),
            (names, []) => format!("Turn on {}.", names.join(" or ")),
            (_, switches) => switches.iter().map(describe).collect::<Vec<_>>().join(" Or: "),
        }
    }
}

//! Shrinks each disagreement as it comes, files it under its cause, and saves it.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use gainsay_engine::{Counterexample, Evidence};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::cause::{self, Cause};
use super::compare::{Compared, Comparison, Contest};
use super::process::Limits;
use super::shrink::{Shrunk, counterexample, shrink};
use super::tally::Tally;
use super::{Diff, explain};
use crate::exit::Error;

/// A shrunk disagreement.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Finding {
    pub(super) cause: Cause,
    pub(super) kind: String,
    pub(super) evidence: Evidence,
    pub(super) ours: String,
    pub(super) theirs: String,
    /// How many programs have come to this.
    pub(super) cases: u64,
    /// The number of the first, and how long the search had run when it came.
    pub(super) first_case: u64,
    pub(super) seconds: f64,
    pub(super) nodes: usize,
    pub(super) program: String,
    pub(super) explanation: String,
    /// All of it, as it is printed.
    pub(super) text: String,
    /// What is wrong, for the top of a prover's file.
    #[serde(default)]
    heading: Option<String>,
    /// Where it is saved, or why it is not.
    pub(super) folder: Result<PathBuf, String>,
    pub(super) prover_file: Option<PathBuf>,
}

pub(super) struct Clerk<'a> {
    pub(super) contest: &'a Arc<Contest>,
    pub(super) arguments: &'a Diff,
    /// The causes to pass over.
    pub(super) known: Vec<Cause>,
    /// When `--time` is up.
    pub(super) deadline: Option<Instant>,
}

impl Clerk<'_> {
    /// Enters the disagreement `found`, on the program numbered `index`, in `tally`.
    pub(super) fn file(&self, found: &Compared, index: u64, tally: &mut Tally) -> Result<(), Error> {
        let Self { contest, arguments, .. } = self;
        let deadline = Instant::now().checked_add(arguments.shrink_time).into_iter().chain(self.deadline).min();
        let limits = Limits { deadline, ..Limits::of(arguments.timeout) };
        // Most disagreements of a long run repeat a cause, and little or no shrinking shows that.
        let earlier = tally.findings.iter().filter(|_| arguments.keep_going).map(|finding| &finding.cause);
        let seen: Vec<_> = self.known.iter().chain(earlier).cloned().collect();
        let mut first_try = None;
        if !seen.is_empty() {
            let mut cause = Cause::of(contest, found);
            if !seen.contains(&cause) && !cause.features.is_empty() {
                cause = Cause::of(contest, &first_try.insert(shrink(contest, found, None, seen, limits)?).compared);
            }
            if self.counts_as_seen(&cause, tally) {
                return Ok(());
            }
        }
        let shrunk = shrink(contest, found, found.case.origin, Vec::new(), limits)?;
        // The two tries share the time, so the second may not get as far as the first.
        let length = |shrunk: &Shrunk| shrunk.compared.case.program.len();
        let shrunk = first_try.filter(|first| shrunk.was_cut && length(first) < length(&shrunk)).unwrap_or(shrunk);
        let cause = Cause::of(contest, &shrunk.compared);
        if !self.counts_as_seen(&cause, tally) {
            let finding = self.finding(&shrunk, cause, index, tally.seconds)?;
            tally.add(finding, arguments.keep_going);
        }
        Ok(())
    }

    fn counts_as_seen(&self, cause: &Cause, tally: &mut Tally) -> bool {
        if self.known.iter().any(|known| known.covers(cause)) {
            tally.known += 1;
            return true;
        }
        let earlier = tally.findings.iter_mut().find(|finding| finding.cause.covers(cause));
        earlier.filter(|_| self.arguments.keep_going).map(|finding| finding.cases += 1).is_some()
    }

    /// Saves the findings of an earlier run that it could not, as when the disk was full.
    pub(super) fn save_the_unsaved(&self, tally: &mut Tally) -> Result<(), Error> {
        for finding in tally.findings.iter_mut().filter(|finding| finding.folder.is_err()) {
            let mut counterexample = counterexample(self.contest, finding.kind.clone().leak(), &finding.program)?;
            counterexample.evidence = finding.evidence;
            counterexample.explanation.clone_from(&finding.explanation);
            self.save(&counterexample, finding);
        }
        Ok(())
    }

    /// Puts a shrunk disagreement into words, and saves it.
    fn finding(&self, shrunk: &Shrunk, cause: Cause, first_case: u64, seconds: f64) -> Result<Finding, Error> {
        let (Self { contest, arguments, .. }, Shrunk { compared, timeout, was_cut }) = (self, shrunk);
        let mut counterexample = counterexample(contest, explain::kind(compared), &compared.case.program)?;
        let is_harmful = matches!(compared.comparison, Comparison::Harmful(_));
        counterexample.evidence = if is_harmful { Evidence::Harm } else { Evidence::Disagreement };
        let version = contest.checker.version().map(|version| format!(" ({version})")).unwrap_or_default();
        let theirs = explain::theirs(compared, &format!("`{}`{version}", arguments.opponent()), *timeout);
        let cut = if *was_cut { explain::cut(*timeout, arguments.timeout) } else { String::new() };
        let file = format!("counterexample.{}", counterexample.extension);
        let again = arguments.again(&contest.suite, &contest.rules, &file);
        counterexample.explanation =
            format!("{}\n{theirs}\n{cut}To compare again:\n    {again}", explain::ours(compared));
        let mut finding = Finding {
            cause,
            kind: counterexample.kind.to_owned(),
            evidence: counterexample.evidence,
            ours: compared.case.ours.name().to_owned(),
            theirs: compared.answer.theirs.name().to_owned(),
            cases: 1,
            first_case,
            seconds,
            nodes: counterexample.nodes,
            text: counterexample.to_string(),
            program: counterexample.program.clone(),
            explanation: counterexample.explanation.clone(),
            heading: Some(explain::theirs(compared, "What is wrong with this file: the prover", *timeout)),
            folder: Err(String::new()),
            prover_file: None,
        };
        self.save(&counterexample, &mut finding);
        Ok(finding)
    }

    /// Writes the folder of `finding`, and notes there where that is, or why it could not be written.
    fn save(&self, counterexample: &Counterexample, finding: &mut Finding) {
        let folder = counterexample.save(self.arguments.failures()).map_err(|error| error.to_string());
        let heading = finding.heading.as_deref().unwrap_or(&finding.explanation);
        let limits = Limits { deadline: self.deadline, ..Limits::of(self.arguments.timeout) };
        let report = self.contest.checker.bug_report(&finding.program, heading, limits);
        let mut stored = json!(finding.cause);
        stored["version"] = json!(1);
        finding.folder = folder.and_then(|folder| {
            for (name, text) in [(cause::FILE.to_owned(), format!("{stored:#}\n"))].iter().chain(&report) {
                let path = folder.join(name);
                fs::write(&path, text).map_err(|error| format!("{}: {error}", path.display()))?;
            }
            Ok(folder)
        });
        finding.prover_file = finding.folder.as_ref().ok().zip(report).map(|(folder, (name, _))| folder.join(name));
    }
}

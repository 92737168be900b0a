//! One property's result, and where its failures are saved.

use std::path::{Path, PathBuf};

use gainsay_engine::{Counterexample, Failure, Property, Report, Suspect};
use serde::{Deserialize, Serialize};

use crate::output;

/// One property's result.
#[derive(Serialize, Deserialize)]
pub(crate) struct Row {
    pub(crate) heading: Heading,
    pub(crate) report: Report,
    /// Where each of the report's failures is saved, as far as this process has tried to save them.
    #[serde(skip)]
    pub(crate) folders: Vec<Option<PathBuf>>,
}

/// What results say of a property, so that they can be shown without it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Heading {
    pub(crate) property: String,
    pub(crate) calculus: String,
    pub(crate) family: String,
    pub(crate) source: String,
    pub(crate) statement: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) about: Option<String>,
}

impl Row {
    pub(crate) fn new(property: &Property, report: &Report) -> Self {
        let claim = property.claim();
        let heading = Heading {
            property: property.name(),
            calculus: property.calculus().to_owned(),
            family: claim.family.to_owned(),
            source: claim.source.to_owned(),
            statement: claim.statement.to_owned(),
            about: claim.about.map(str::to_owned),
        };
        Self { heading, report: report.summary(), folders: Vec::new() }
    }

    /// The row for `report`, whose failures are saved in `out`.
    pub(crate) fn saved(property: &Property, report: &Report, out: &Path) -> Self {
        let mut row = Self::new(property, report);
        row.save(out);
        row
    }

    /// Saves in `out` the failures that are new.
    pub(crate) fn save(&mut self, out: &Path) {
        let new = self.report.failures().iter().skip(self.folders.len());
        self.folders.extend(new.map(|failure| save(&failure.counterexample, out)));
    }

    /// The suspect, unless the property is refuted anyway, and what to make of it.
    pub(crate) fn suspect(&self) -> Option<(&Suspect, String)> {
        let suspect = self.report.suspect().filter(|_| self.report.counterexample.is_none())?;
        let meaning = suspect.explanation.clone().unwrap_or_else(|| {
            format!(
                "This case has only {} nodes, is claimed to end, and does not. It refutes nothing, \
                 but may be a loop without a certificate.",
                suspect.nodes
            )
        });
        Some((suspect, meaning))
    }

    /// Each failure, with its folder if it has been saved.
    pub(crate) fn failures(&self) -> impl Iterator<Item = (&Failure, Option<&Path>)> {
        let folder = |index: usize| self.folders.get(index).and_then(Option::as_deref);
        self.report.failures().iter().enumerate().map(move |(index, failure)| (failure, folder(index)))
    }
}

/// Saves a failure. If that fails, prints it whole, so that it is not lost.
pub(crate) fn save(counterexample: &Counterexample, out: &Path) -> Option<PathBuf> {
    if counterexample.program.is_empty() {
        output::note(format_args!("warning: this failure has no program to save\n{counterexample}\n"));
        return None;
    }
    let lost = |error| output::note(format_args!("error: cannot save this failure: {error}\n{counterexample}\n"));
    counterexample.save(out).map_err(lost).ok()
}

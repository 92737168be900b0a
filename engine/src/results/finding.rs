//! A shrunk dispute with an oracle, and its folder.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::cause::Group;
use super::counterexample::Counterexample;
use crate::language::switch::Rules;
use crate::language::tables::intern;
use crate::property::Property;
use crate::property::halt::Halt;
use crate::property::oracle::{Account, Symptoms};
use crate::property::outcome::Refutation;
use crate::property::shrink::Shrunk;

/// A shrunk disagreement with another checker. Later releases read this form.
#[derive(Clone, Serialize, Deserialize)]
pub struct Finding {
    /// Its cause.
    pub cause: Symptoms,
    /// The way in which the checkers disagree.
    pub kind: String,
    /// What each says.
    #[serde(flatten)]
    pub account: Account,
    /// How many programs have come to this.
    pub cases: u64,
    /// The number of the first.
    pub first_case: u64,
    /// How long the search had run when that came.
    pub seconds: f64,
    /// The size of the program.
    pub nodes: usize,
    /// The program.
    pub program: String,
    /// All of it, as it is printed.
    pub text: String,
    /// Where it is saved, or why it is not.
    pub folder: Result<PathBuf, String>,
    /// The file in that folder for the other checker's maintainers.
    pub prover_file: Option<PathBuf>,
}

impl Group for Finding {
    fn covers(&self, other: &Self) -> bool {
        self.cause.covers(&other.cause)
    }

    fn absorb(&mut self, other: Self) {
        self.cases += other.cases;
        self.first_case = self.first_case.min(other.first_case);
        self.seconds = self.seconds.min(other.seconds);
    }
}

impl Counterexample {
    /// A disputed `program`, which refutes `property` in the way `kind`. No switch is to blame for that.
    pub(crate) fn disputed(property: &Property, rules: &Rules, program: &str, kind: &str, account: &Account) -> Self {
        let nodes = property.subject.parse(program).ok().and_then(Result::ok).map_or(0, |case| case.nodes);
        let shrunk = Shrunk::of_text(program, nodes, 0, Refutation::new(intern(kind), &account.explanation));
        Self { evidence: account.evidence, ..Self::unblamed(property, rules, shrunk) }
    }
}

impl Finding {
    /// Writes its folder in `parent`, and notes where that is, or why it could not be written.
    pub(crate) fn save(&mut self, property: &Property, counterexample: &Counterexample, parent: &Path, halt: Halt<'_>) {
        let folder = counterexample.save(parent).map_err(|error| error.to_string());
        let heading = self.account.heading.as_deref().unwrap_or(&self.account.explanation);
        let report = property.oracle.as_ref().and_then(|oracle| oracle.bug_report(&self.program, heading, halt));
        let mut cause = json!(self.cause);
        cause["version"] = json!(1);
        self.folder = folder.and_then(|folder| {
            for (name, text) in [(Symptoms::FILE.to_owned(), format!("{cause:#}\n"))].iter().chain(&report) {
                let path = folder.join(name);
                fs::write(&path, text).map_err(|error| format!("{}: {error}", path.display()))?;
            }
            Ok(folder)
        });
        self.prover_file = self.folder.as_ref().ok().zip(report).map(|(folder, (name, _))| folder.join(name));
    }

    /// Makes its paths those that it has if its folder is in `parent`.
    pub fn move_to(&mut self, parent: &Path) {
        if let Ok(folder) = &mut self.folder {
            *folder = parent.join(folder.file_name().unwrap_or_default());
            self.prover_file = self.prover_file.take().map(|file| folder.join(file.file_name().unwrap_or_default()));
        }
    }
}

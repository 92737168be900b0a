//! A failure as a folder: the program, its explanation, its call graph and a manifest.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::choices::seeds;
use crate::language::diagnostic::Diagnostic;
use crate::language::svg;
use crate::language::switch::{Edition, Rules};
use crate::language::text::decode;
use crate::property::Property;
use crate::property::claim::Evidence;
use crate::property::panics;
use crate::results::counterexample::{self, Counterexample};
use crate::results::replay::replay;
use crate::results::report::Report;
use crate::results::stored::parse_salt;

const VERSION: u64 = 1;
const MANIFEST: &str = "manifest.json";
const DEFINITION: &str = "calculus.rules";
const DOT: &str = "call-graph.dot";
const SVG: &str = "call-graph.svg";

#[derive(Serialize, Deserialize)]
struct Manifest {
    version: u64,
    property: String,
    rules: Edition,
    switches: Vec<String>,
    kind: String,
    /// Absent from what the first release saved.
    #[serde(default)]
    evidence: Option<Evidence>,
    nodes: usize,
    /// In hexadecimal, since many readers of JSON round large numbers.
    salt: String,
    /// The name of the program's file in the folder.
    program: String,
    /// Whether the folder has the rules file of the calculus.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    has_rules_file: bool,
    /// See [`SavedFailure::reading`]. Absent from the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reading: Option<u32>,
}

/// A folder that cannot be written or read.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct SavedError {
    path: PathBuf,
    cause: String,
}

fn at<E: ToString>(path: &Path) -> impl Fn(E) -> SavedError {
    move |cause| SavedError { path: path.to_owned(), cause: cause.to_string() }
}

/// The call graph `dot` as SVG, unless it is too large or is not a graph. `number` tells it from a page's other pictures.
#[doc(hidden)]
pub fn call_graph_svg(dot: &str, number: usize) -> Option<String> {
    // The file may have been edited, and the library asserts what it expects of a graph.
    panics::catch("The layout", || svg::draw(dot, number)).ok()?
}

impl Counterexample {
    /// Writes the failure as a new folder in `parent`, whole or not at all, and gives its path.
    /// A failure that is there already is left as it is, and so is a folder of the same name that was edited.
    pub fn save(&self, parent: &Path) -> Result<PathBuf, SavedError> {
        let definition = self.definition.unwrap_or_default();
        let identity = format!("{:?}{:?}{}{definition}", self.rules.edition(), self.rules.flipped(), self.program);
        let name = format!("{}-{:08x}", self.property.replace('/', "-"), seeds::digest(&identity) >> 32);
        let mut folder = parent.join(&name);
        let mut copy = 1;
        while folder.exists() {
            let is_read_alike = |saved: &SavedFailure| saved.rules_file.is_none() || saved.reading == self.reading;
            if SavedFailure::load(&folder)
                .is_ok_and(|saved| saved.program == self.program && saved.rules == self.rules && is_read_alike(&saved))
            {
                return Ok(folder);
            }
            copy += 1;
            folder = parent.join(format!("{name}-{copy}"));
        }
        fs::create_dir_all(parent).map_err(at(parent))?;
        let draft = parent.join(format!(".{name}.{}.partial", std::process::id()));
        let written = self.write_files(&draft).and_then(|()| fs::rename(&draft, &folder));
        if written.is_err() {
            let _ = fs::remove_dir_all(&draft);
        }
        written.map_err(at(&folder))?;
        Ok(folder)
    }

    fn write_files(&self, folder: &Path) -> io::Result<()> {
        let manifest = Manifest {
            version: VERSION,
            property: self.property.clone(),
            rules: self.rules.edition(),
            switches: self.rules.flipped().to_vec(),
            kind: self.kind.to_owned(),
            evidence: Some(self.evidence),
            nodes: self.nodes,
            salt: format!("{:016x}", self.salt),
            program: format!("counterexample.{}", self.extension),
            has_rules_file: self.definition.is_some(),
            reading: self.definition.map(|_| self.reading),
        };
        let write = |name: &str, text: &str| {
            let mut file = File::create(folder.join(name))?;
            file.write_all(text.as_bytes())?;
            file.sync_all()
        };
        fs::create_dir_all(folder)?;
        write(&manifest.program, &self.program)?;
        write("explanation.txt", &format!("{self}\n"))?;
        if let Some(definition) = self.definition {
            write(DEFINITION, definition)?;
        }
        if let Some(call_graph) = &self.call_graph {
            write(DOT, call_graph)?;
            call_graph_svg(call_graph, 0).map_or(Ok(()), |picture| write(SVG, &picture))?;
        }
        write(MANIFEST, &format!("{}\n", serde_json::to_string_pretty(&manifest)?))
    }
}

/// A failure that [`Counterexample::save`] wrote, in this release or an earlier one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedFailure {
    /// The full name of the property that it refuted.
    pub property: String,
    /// The rules under which it did.
    pub rules: Rules,
    /// The way in which it failed.
    pub kind: String,
    /// How much it showed, unless it was saved before failures were graded.
    pub evidence: Option<Evidence>,
    /// The program's file.
    pub program_path: PathBuf,
    /// The program.
    pub program: String,
    /// The copy of the rules file of its calculus, if that is made from one.
    pub rules_file: Option<PathBuf>,
    /// Which way of reading rules files that copy was saved under, from 1 to [`READING`](Self::READING).
    pub reading: u32,
    salt: u64,
}

impl SavedFailure {
    /// The folder in which failures are saved by default.
    pub const FOLDER: &str = "gainsay-failures";
    /// The number of the way in which this release reads rules files.
    pub const READING: u32 = counterexample::READING;

    /// The failure's folder, if `path` is one, or is a file that [`Counterexample::save`] writes into one.
    pub fn folder_of(path: &Path) -> Option<&Path> {
        let stem = path.file_stem().and_then(|stem| stem.to_str());
        if path.is_dir() {
            Some(path)
        } else if matches!(stem, Some("manifest" | "counterexample" | "explanation" | "call-graph")) {
            path.parent().filter(|folder| folder.join(MANIFEST).is_file())
        } else {
            None
        }
    }

    /// Saves `counterexample` in `parent`, and gives it as text, with where it is or why it could not be saved.
    pub(crate) fn announce(counterexample: &Counterexample, parent: &Path) -> String {
        match counterexample.save(parent) {
            Ok(folder) => format!("{counterexample}\n\n{}", Self::whereabouts(&folder)),
            Err(cause) => format!("{counterexample}\n\nIt could not be saved: {cause}"),
        }
    }

    /// Says that a failure is saved in `folder`, and on a second line where its call graph is, if it has one.
    pub fn whereabouts(folder: &Path) -> String {
        let saved = format!("Saved in {}", folder.display());
        match [DOT, SVG].map(|name| Some(folder.join(name)).filter(|path| path.is_file())) {
            [Some(dot), Some(_)] => format!("{saved}\nIts call graph is {}, and is drawn in {SVG}", dot.display()),
            [Some(dot), None] => format!("{saved}\nIts call graph is {}", dot.display()),
            [None, _] => saved,
        }
    }

    /// The folders of the failures that are saved in `parent`, in the order of their names. A missing `parent` has none.
    pub fn folders_in(parent: &Path) -> Result<Vec<PathBuf>, SavedError> {
        let entries = match fs::read_dir(parent) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries.and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(at(parent))?,
        };
        // A name that starts with a dot is that of a draft, which a killed process may have left.
        let finished = entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        let mut folders: Vec<_> = finished.map(fs::DirEntry::path).filter(|it| it.join(MANIFEST).is_file()).collect();
        folders.sort();
        Ok(folders)
    }

    /// Reads the failure in `folder`.
    pub fn load(folder: &Path) -> Result<Self, SavedError> {
        let path = folder.join(MANIFEST);
        let text = &decode(&fs::read(&path).map_err(at(&path))?);
        let json: serde_json::Value = serde_json::from_str(text).map_err(at(&path))?;
        if let Some(version) = json["version"].as_u64().filter(|&version| version != VERSION) {
            return Err(at(&path)(format!("this is format version {version}, and this release reads only {VERSION}")));
        }
        let manifest: Manifest = serde_json::from_str(text).map_err(at(&path))?;
        let salt = parse_salt(&manifest.salt).map_err(at(&path))?;
        if Path::new(&manifest.program).file_name() != Some(manifest.program.as_ref()) {
            return Err(at(&path)(format!("`program` must name a file in the folder, not `{}`", manifest.program)));
        }
        let program_path = folder.join(&manifest.program);
        let program = decode(&fs::read(&program_path).map_err(at(&program_path))?);
        let rules = manifest.switches.iter().fold(Rules::new(manifest.rules), |rules, switch| rules.flip(switch));
        Ok(Self {
            property: manifest.property,
            rules,
            kind: manifest.kind,
            evidence: manifest.evidence,
            program_path,
            program,
            rules_file: manifest.has_rules_file.then(|| folder.join(DEFINITION)),
            reading: manifest.reading.unwrap_or(1),
            salt,
        })
    }

    /// Tests the program again, as it is, against `property` under [`rules`](Self::rules).
    pub fn replay(&self, property: &Property) -> Result<Report, Diagnostic> {
        replay(&self.program, self.salt, property, &self.rules)
    }
}

//! Reads a user's file, and finds its calculus.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use gainsay_engine::{Diagnostic, Suite, decode};

use crate::exit::Error;
use crate::{output, select};

const MAX_MEBIBYTES: u64 = 16;

/// A program, as text.
pub(crate) struct Input {
    /// What to call it in messages.
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Input {
    /// Reads the file at `path`, or standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let name = if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        Ok(Self { name, text: decode(&read_bytes(path)?) })
    }

    pub(crate) fn complain(&self, diagnostic: &Diagnostic) {
        output::note(diagnostic.render(&self.name, &self.text));
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let limit = MAX_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    let read = if is_standard_input(path) {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
    };
    if read.map_err(Error::io("read", path))? as u64 > limit {
        return Err(Error::Limit(format!("{} is past the limit on file size, {MAX_MEBIBYTES} MiB", path.display())));
    }
    Ok(bytes)
}

/// The suite called `calculus`, or else the one for the extension of `path`.
pub(crate) fn suite_for<'a>(suites: &'a [Suite], path: &Path, calculus: Option<&str>) -> Result<&'a Suite, Error> {
    if let Some(name) = calculus {
        return select::suite(suites, name);
    }
    let extension = path.extension().unwrap_or_default();
    suites.iter().find(|suite| extension.eq_ignore_ascii_case(suite.calculus().extension())).ok_or_else(|| {
        let describe = |suite: &Suite| format!("{} (.{})", suite.calculus().name(), suite.calculus().extension());
        let known = suites.iter().map(describe).collect::<Vec<_>>().join(", ");
        let what = if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() };
        Error::Usage(format!("cannot tell the calculus of {what}; name it with --calculus: {known}"))
    })
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

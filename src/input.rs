//! Reads a user's file, and finds its calculus.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use gainsay_engine::select;
use gainsay_engine::{Diagnostic, Suite, decode};

use crate::exit::Error;
use crate::output;

const MAX_MEBIBYTES: u64 = 16;

/// A whole program: one text, put together from one file or more.
#[derive(Clone, Default)]
pub(crate) struct Input {
    pub(crate) text: String,
    /// What to call each file in messages, and where it is in the text. The file that the user named is last.
    files: Vec<(String, Range<usize>)>,
}

/// A diagnostic, in the file that it is about.
pub(crate) struct Located<'a> {
    pub(crate) file: &'a str,
    pub(crate) text: &'a str,
    pub(crate) diagnostic: Diagnostic,
}

impl Input {
    /// Adds the file at `path`, whose contents are `text`.
    pub(crate) fn push(&mut self, path: &Path, text: &str) {
        let name = if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        self.files.push((name, self.text.len()..self.text.len() + text.len()));
        self.text.push_str(text);
        self.text.push('\n');
    }

    pub(crate) fn of(path: &Path, text: &str) -> Self {
        let mut input = Self::default();
        input.push(path, text);
        input
    }

    pub(crate) fn name(&self) -> &str {
        self.files.last().map_or("", |(name, _)| name)
    }

    pub(crate) fn locate(&self, diagnostic: &Diagnostic) -> Located<'_> {
        let place = diagnostic.span.range_in(&self.text);
        let file = self.files.iter().find(|(_, range)| place.start <= range.end).or(self.files.last());
        let (file, range) = file.map_or(("", 0..0), |(name, range)| (name, range.clone()));
        let mut diagnostic = diagnostic.clone();
        diagnostic.span = (place.start.saturating_sub(range.start)..place.end.saturating_sub(range.start)).into();
        Located { file, text: &self.text[range], diagnostic }
    }

    pub(crate) fn complain(&self, diagnostic: &Diagnostic) {
        let Located { file, text, diagnostic } = self.locate(diagnostic);
        output::note(diagnostic.render(file, text));
    }
}

/// The text of the file at `path`, or of standard input for `-`.
pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    Ok(decode(&read_bytes(path)?))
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
        return Ok(select::suite(suites, name)?);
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

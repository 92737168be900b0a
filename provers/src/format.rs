//! A syntax in which programs can be written for another checker.

use crate::export::Export;

/// The files of a prover, or a syntax that any checker may read.
pub struct Format {
    /// Its name on the command line.
    pub name: &'static str,
    /// Other names for it there.
    pub aliases: &'static [&'static str],
    /// The extension of its files.
    pub extension: &'static str,
    /// What may join the words in the name of a file, which a prover takes for that of a module.
    pub joiner: char,
    /// Makes a comment of one line of any text, if there are comments.
    pub comment: Option<fn(&str) -> String>,
    /// Whether `gainsay gen` writes programs of both verdicts in it, each in the folder of its verdict.
    pub is_corpus: bool,
    /// The calculi that can be written in it, by name.
    pub exports: &'static [(&'static str, &'static dyn Export)],
}

impl Format {
    /// The translation of the calculus with this name, or else what to tell the user.
    pub fn export(&self, calculus: &str) -> Result<&'static dyn Export, String> {
        let found = self.exports.iter().find(|(name, _)| *name == calculus);
        found.map(|(_, export)| *export).ok_or_else(|| {
            let others: Vec<_> = self.exports.iter().map(|(name, _)| *name).collect();
            let hint = if others.is_empty() { String::new() } else { format!("; only {} can", others.join(" and ")) };
            format!("{calculus} cannot be exported to {}{hint}", self.name)
        })
    }
}

//! What there is to know of a prover: its names, its files, and how to ask it about one after another.

use std::io;
use std::path::Path;

use crate::answer::{Answer, Theirs};
use crate::export::Exported;
use crate::format::Format;

/// A proof assistant. One process of it answers about many files in turn, so that it starts only once.
pub struct Prover {
    /// Its name, and its files.
    pub format: Format,
    /// The programs to look for on the PATH, the best first.
    pub programs: &'static [&'static str],
    /// What to say if there is none.
    pub how_to_install: &'static str,
    /// The arguments that make a program, with the given file stem, answer requests.
    pub arguments: fn(&str) -> &'static [&'static str],
    /// A program of ours that it runs to answer requests, if it needs one.
    pub script: Option<Script>,
    /// Whether it is run in the folder that holds its files. Otherwise it is run in the user's, where a manager of
    /// toolchains picks the release that the user means.
    pub runs_in_own_folder: bool,
    /// The command that checks a file, whose name follows it, beside the program with the given file stem.
    pub check_command: fn(&str) -> &'static [&'static str],
    /// A file as it must be if the user gives the prover flags, which may turn one of its checks off.
    pub under_flags: fn(&str) -> String,
    /// What a new process reads first.
    pub preamble: &'static str,
    /// How many files a process gets before it grows slow.
    pub files_per_process: usize,
    /// The standard input that has a file checked. It may write into the process's folder.
    pub request: fn(&Request<'_>) -> io::Result<String>,
    /// The reply in what the process has printed since the request, once that is complete.
    pub(crate) reply: fn(&Request<'_>, &str) -> Option<Answer>,
    /// What to tell the user of the output of a process that hung or died before it replied.
    pub last_words: fn(&Request<'_>, &str) -> Vec<String>,
    /// A program and an equation that any sound installation accepts.
    pub good_sample: [&'static str; 2],
    /// A program with a plain type error.
    pub bad_sample: &'static str,
}

/// A file in the folder of a prover's process. Its path is the last argument, after the user's flags.
pub struct Script {
    /// The arguments just before its name.
    pub arguments: &'static [&'static str],
    /// The name of the file.
    pub name: &'static str,
    /// What is in it.
    pub text: &'static str,
}

/// One file for a running prover.
pub struct Request<'a> {
    /// The file.
    pub file: &'a Exported,
    /// How many the process has had before.
    pub number: usize,
    /// The folder that holds the files of the process.
    pub folder: &'a Path,
    /// Whether the user gave the prover flags of their own.
    pub has_flags: bool,
}

/// The words by which a prover's errors are told apart.
pub(crate) struct Phrases {
    /// Words of an error that is no verdict, whatever else it says.
    pub(crate) faults: &'static [&'static str],
    /// What an internal error says of its place in the prover, which tells it from the others.
    pub(crate) internal: fn(&str) -> Option<&str>,
    /// Words of a rejection, each with a name for its reason. The first that occurs counts.
    pub(crate) rejections: &'static [(&'static str, &'static str)],
}

impl Phrases {
    /// The reply of a prover that has these errors about the program and about the equations.
    ///
    /// Only an error that is known to be a rejection counts as one. Any other would pass for agreement on a near miss.
    pub(crate) fn reply(&self, program: Vec<String>, equations: Vec<String>) -> Answer {
        let is_about_program = !program.is_empty();
        let errors = if is_about_program { program } else { equations };
        if let Some(fault) = errors.iter().find_map(|error| self.fault(&unwrapped(error))) {
            return Answer::new(Theirs::Crashed(fault), errors);
        }
        let reasons: Option<Vec<_>> = errors.iter().map(|error| self.reason(&unwrapped(error))).collect();
        match reasons.as_deref() {
            Some([]) => Answer::new(Theirs::Accepted, errors),
            _ if !is_about_program => Answer::new(Theirs::WrongNormalForm, errors),
            Some([reason, ..]) => Answer::rejected(reason, errors),
            None => Answer::new(Theirs::Objected, errors),
        }
    }

    fn fault(&self, error: &str) -> Option<String> {
        let internal = (self.internal)(error).map(|place| format!("an internal error: {place}"));
        internal.or_else(|| {
            self.faults.iter().find(|fault| error.contains(**fault)).map(|fault| format!("it says `{fault}`"))
        })
    }

    fn reason(&self, error: &str) -> Option<&'static str> {
        self.rejections.iter().find(|(phrase, _)| error.contains(phrase)).map(|(_, reason)| *reason)
    }
}

/// `error` on one line, since a prover breaks lines where it likes.
fn unwrapped(error: &str) -> String {
    error.split_whitespace().collect::<Vec<_>>().join(" ")
}

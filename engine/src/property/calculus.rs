//! What the command line needs of a calculus.

use crate::choices::Choices;
use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::probe::Probe;
use crate::language::switch::Switch;
use crate::property::suite::Suite;

/// A checker, an evaluator and a generator, seen through program text.
pub trait Calculus: Send + Sync {
    /// The name, such as `trellys`.
    fn name(&self) -> &'static str;

    /// The extension of its files, without the dot.
    fn extension(&self) -> &'static str;

    /// The paper, by author and title.
    fn citation(&self) -> &'static str;

    /// Its switches: [`SwitchName::ALL`](crate::SwitchName::ALL).
    fn switches(&self) -> &'static [Switch];

    /// The names of its rules: [`RuleName::ALL`](crate::RuleName::ALL).
    fn rules(&self) -> &'static [&'static str];

    /// Parses and checks a program.
    fn check(&self, text: &str, probe: &Probe) -> Checked;

    /// Checks a program, then runs what it asks to have evaluated, with the reference evaluator.
    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic>;

    /// The same as [`evaluate`](Self::evaluate), for a calculus whose programs can read and print.
    fn evaluate_at(
        &self,
        text: &str,
        probe: &Probe,
        options: &EvalOptions,
        _console: &mut dyn Console,
    ) -> Result<Vec<Evaluation>, Diagnostic> {
        self.evaluate(text, probe, options)
    }

    /// The text of a program that is built by the typing rules, but may ignore a side condition if `near_miss` is set.
    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String;

    /// The same as [`generate`](Self::generate). A generator that is derived from the rules follows those that are in
    /// force under `probe`. One that is written by hand sees no switch.
    fn generate_under(&self, choices: &mut Choices, near_miss: bool, _probe: &Probe) -> String {
        self.generate(choices, near_miss)
    }

    /// The call graph to show with a failure of the program `text`, as DOT, if that has recursion. It is drawn whether or
    /// not the program is accepted, and the cycle of a loop is red. By default it is [the checker's](Checked::call_graph).
    fn call_graph(&self, text: &str, probe: &Probe) -> Option<String> {
        self.check(text, probe).call_graph
    }

    /// The forms that [`generate`](Self::generate) never puts in some slot of another, in a few thousand programs,
    /// though `file` has them there. With no file: though the checker accepts some other program that has.
    fn never_generated(&self, _file: Option<&str>) -> Vec<String> {
        Vec::new()
    }

    /// If this is a family of calculi: the suite for the member that `specification` describes. A program of that
    /// member is the specification followed by the program's own text.
    fn specialise(&self, _specification: &str) -> Option<Result<Suite, Diagnostic>> {
        None
    }

    /// The extension of the files that [`specialise`](Self::specialise) reads, without the dot.
    fn specification_extension(&self) -> Option<&'static str> {
        None
    }

    /// The text of the rules file that it is made from, if it is. A saved failure keeps a copy.
    fn definition(&self) -> Option<&'static str> {
        None
    }

    /// What a user should know of how its rules were understood, a sentence each.
    fn remarks(&self) -> &[String] {
        &[]
    }

    /// The files that the file `text` imports. A whole program is each file that is needed, once, after its own
    /// imports and its [`Import::heading`].
    fn imports(&self, _text: &str) -> Vec<Import> {
        Vec::new()
    }
}

/// Where a running program prints and reads.
pub trait Console {
    /// Prints one character.
    fn print(&mut self, character: char);

    /// The next line, without its ending, or `None` when the input has ended.
    fn read_line(&mut self) -> Option<String>;
}

/// A console with no input, whose output is dropped.
#[derive(Clone, Copy, Debug)]
pub struct NoConsole;

impl Console for NoConsole {
    fn print(&mut self, _: char) {}

    fn read_line(&mut self) -> Option<String> {
        None
    }
}

/// A file that another file asks for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The file's name, with its extension.
    pub file: String,
    /// Where it is asked for.
    pub span: Span,
    /// The text to put before it in a whole program, by which the checker knows it.
    pub heading: String,
}

impl Import {
    /// An import from its parts.
    pub fn new(file: impl Into<String>, span: Span, heading: impl Into<String>) -> Self {
        Self { file: file.into(), span, heading: heading.into() }
    }
}

/// What a checker says of a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// `Ok` if it is accepted. A diagnostic of [`Class::Limit`](crate::Class::Limit) leaves the verdict unknown;
    /// any other rejects it.
    pub verdict: Result<(), Diagnostic>,
    /// What is odd but allowed.
    pub warnings: Vec<Diagnostic>,
    /// The call graph as DOT, as far as the checker came, where there is recursion.
    pub call_graph: Option<String>,
}

impl Checked {
    /// A verdict with no warnings and no call graph.
    pub fn new(verdict: Result<(), Diagnostic>) -> Self {
        Self { verdict, warnings: Vec::new(), call_graph: None }
    }
}

/// How to evaluate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct EvalOptions {
    /// The most steps to take for each term.
    pub fuel: u64,
    /// Whether to fill [`Evaluation::trace`].
    pub trace: bool,
}

impl Default for EvalOptions {
    fn default() -> Self {
        Self { fuel: 100_000, trace: false }
    }
}

/// How an evaluation ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// In a value.
    Value,
    /// In the calculus's own error term.
    Abort,
    /// In a term that is not a value and takes no step.
    Stuck,
    /// Never, and there is a certificate of that.
    Diverges,
    /// Not within the fuel.
    OutOfFuel,
}

impl Ending {
    /// The name in reports, such as `out-of-fuel`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Abort => "abort",
            Self::Stuck => "stuck",
            Self::Diverges => "diverges",
            Self::OutOfFuel => "out-of-fuel",
        }
    }
}

/// The evaluation of one named term.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The term's name.
    pub name: String,
    /// How it ends.
    pub ending: Ending,
    /// The value, the stuck term, or the call that reaches itself. `None` when the fuel ran out.
    pub value: Option<String>,
    /// If asked for: the first term, then each step's rule and result.
    pub trace: Vec<String>,
}

impl Evaluation {
    /// An evaluation from its parts.
    pub fn new(name: impl Into<String>, ending: Ending, value: Option<String>, trace: Vec<String>) -> Self {
        Self { name: name.into(), ending, value, trace }
    }
}

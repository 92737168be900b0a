//! A calculus from its rules alone.
//!
//! A rules file has a grammar, judgments, reductions and claims, in the designer's own notation. [`Rulebook::read`]
//! derives the parser, printer, checker, evaluator, generator, shrinker and mutants from it.
//!
//! ```
//! use gainsay_engine::testing::assert_holds;
//!
//! let rules = r"
//!     calculus booleans
//!     term a, b, c ::= true | false | if a then b else c
//!     value v in term ::= true | false
//!     type T ::= Bool
//!
//!     reduction a ~> b, everywhere
//!       Then: if true then b else c ~> b
//!       Else: if false then b else c ~> c
//!
//!     judgment |- a : T   in, out
//!       True: |- true : Bool
//!       False: |- false : Bool
//!       If: |- if a then b else c : T   if |- a : Bool   |- b : T   |- c : T
//!
//!     claims preservation, progress
//! ";
//! assert_holds(&gainsay_rulebook::suite(rules), "progress", 100);
//! ```
#![warn(missing_docs)]
#![expect(clippy::mutable_key_type, reason = "what a term remembers counts neither for its hash nor for equality")]

// Each part imports only from those before it in this order: model, show, front, then compile and solve together,
// generate, decide, cases, theorems, calculus.
mod calculus;
mod cases;
mod compile;
mod decide;
mod front;
mod generate;
mod model;
mod show;
mod solve;
mod theorems;

use std::sync::Arc;

use gainsay_engine::{Diagnostic, Rules, Suite, intern};

use self::calculus::FromRules;
use self::compile::Compiled;

/// The extension of a rules file, without the dot.
pub const EXTENSION: &str = "rules";

/// A rules file that has been read and checked.
#[derive(Clone)]
pub struct Rulebook {
    compiled: Arc<Compiled>,
    suite: Suite,
    warnings: Vec<String>,
}

impl Rulebook {
    /// Reads the text of a rules file, and tries its examples. The error is the first mistake in it, with its place.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let book = front::read(text)?;
        front::check_ambiguity(&book)?;
        let compiled = Arc::new(Compiled::new(book)?);
        let properties = theorems::properties(&compiled)?;
        let mut calculus = FromRules::new(Arc::clone(&compiled), intern(text));
        let warnings = calculus.try_examples()?;
        Ok(Self { compiled, suite: Suite::new(calculus, properties), warnings })
    }

    /// What is amiss in the file, though it can be used: each example that could not be decided.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The calculus, with a property for each claim and lemma.
    pub fn suite(&self) -> &Suite {
        &self.suite
    }

    /// The grammar, and the rules that are in force under `rules`, as a LaTeX document.
    pub fn typeset(&self, rules: &Rules) -> String {
        let probe = self.suite.probe(rules);
        show::typeset(&self.compiled.book, &|switch| self.compiled.is_on(&probe, switch))
    }
}

/// The text to [read](Rulebook::read) for a copy of a rules file that was stored with a failure or a campaign, so
/// that it means what it meant then. `reading` is the
/// [`SavedFailure::reading`](gainsay_engine::SavedFailure::reading) that was stored with it.
pub fn migrated(copy: &str, reading: u32) -> String {
    match reading {
        1 => format!("{}\n{}\n", copy.trim_end(), front::FIRST_READING),
        _ => copy.to_owned(),
    }
}

/// The suite of a rules file, for a test or a fuzz target.
///
/// # Panics
/// With the first mistake in the file.
#[track_caller]
pub fn suite(text: &str) -> Suite {
    match Rulebook::read(text) {
        Ok(rulebook) => rulebook.suite,
        Err(mistake) => panic!("{}", mistake.render("the rules file", text)),
    }
}

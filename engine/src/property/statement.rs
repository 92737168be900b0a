//! The parts of a property's test, so that it reads like its theorem: premises first, then the conclusion.
//!
//! A diagnostic of [`Class::Limit`] makes the case unknown: [unreached](NotHeld::Unreached) among the premises.
//!
//! ```
//! use gainsay_engine::statement::{expect, explain, given};
//! use gainsay_engine::{Class, Diagnostic, NotHeld, Outcome, Span};
//!
//! fn half(number: u32) -> Result<u32, Diagnostic> {
//!     if number % 2 == 0 { Ok(number / 2) } else { Err(Diagnostic::new(Class::Type, "even", Span::default(), "odd")) }
//! }
//!
//! fn halving_shrinks(number: u32) -> Outcome {
//!     let half = given(half(number))?;
//!     expect(half < number, "not smaller", || explain([("Its half is", half.to_string())]))
//! }
//!
//! assert_eq!(halving_shrinks(4), Ok(()));
//! assert_eq!(halving_shrinks(3), Err(NotHeld::Discarded("even")));
//! assert!(matches!(halving_shrinks(0), Err(NotHeld::Refuted(_))));
//! ```

use crate::choices::Choices;
use crate::language::diagnostic::{Class, Diagnostic};
use crate::property::outcome::{NotHeld, Outcome};
use crate::property::{Case, Claim, Property, Trial};

/// A judgment among the premises: a case that fails it is discarded.
pub fn given<T>(judgment: Result<T, Diagnostic>) -> Result<T, NotHeld> {
    judgment.map_err(|error| {
        if error.class == Class::Limit { NotHeld::Unreached(error.rule) } else { NotHeld::Discarded(error.rule) }
    })
}

/// A judgment in the conclusion: a case that fails it refutes the property, for the reason that `context` leads up to.
pub fn then<T>(
    judgment: Result<T, Diagnostic>,
    kind: &'static str,
    context: impl FnOnce() -> String,
) -> Result<T, NotHeld> {
    judgment.map_err(|error| match error.class {
        Class::Limit => NotHeld::Unknown(error.rule),
        _ => {
            let notes: String = error.notes.iter().map(|note| format!("\n{}", indented(note))).collect();
            NotHeld::refuted(kind, format!("{}\nThe rule that fails is {error}.{notes}", context()))
        }
    })
}

/// A conclusion that is a plain fact.
pub fn expect(holds: bool, kind: &'static str, explanation: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(NotHeld::refuted(kind, explanation())) }
}

/// An explanation: each phrase on a line, with its term indented below.
pub fn explain<const N: usize>(parts: [(&str, String); N]) -> String {
    parts.map(|(phrase, term)| format!("{phrase}\n{}", indented(&term))).join("\n")
}

fn indented(text: &str) -> String {
    format!("    {}", text.replace('\n', "\n    "))
}

/// A case that is shrunk by its choices alone, so that it stays one that the generator makes.
#[doc(hidden)]
#[derive(Hash)]
pub struct AsGenerated<C>(pub C);

impl<C: Case> Case for AsGenerated<C> {
    const EXTENSION: &'static str = C::EXTENSION;

    fn print(&self) -> String {
        self.0.print()
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        C::parse(text).map(Self)
    }

    fn nodes(&self) -> usize {
        self.0.nodes()
    }
}

/// The property that what `generate` builds by the rules of `source`, with no near miss, is accepted.
#[doc(hidden)]
pub fn generated_programs_check<C: Case>(
    source: &'static str,
    generate: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
    test: fn(&AsGenerated<C>, &Trial) -> Outcome,
) -> Property {
    let claim =
        Claim::new("generated-programs-check", "sanity", source, "A program that is built by the rules is accepted.");
    Property::new(claim, move |choices: &mut Choices| AsGenerated(generate(choices)), test).about_its_generator()
}

/// The conclusion that a program is accepted.
#[doc(hidden)]
pub fn accepted<T>(verdict: Result<T, Diagnostic>) -> Outcome {
    then(verdict, "rejected", || "The checker rejects it.".to_owned()).map(drop)
}

/// Reading `text`, which is how `case` was printed, gives `case`. So does reading what a saved failure would keep.
#[doc(hidden)]
pub fn round_trip<C: Case + PartialEq>(case: &C, text: &str) -> Outcome {
    reads_as(case, text)?;
    let saved = case.print();
    if saved == text { Ok(()) } else { reads_as(case, &saved) }
}

fn reads_as<C: Case + PartialEq>(case: &C, text: &str) -> Outcome {
    let printed = || explain([("It is printed as", text.trim_end().to_owned())]);
    let read = then(C::parse(text), "unreadable text", printed)?;
    expect(read == *case, "misread text", || format!("{}\nwhich reads back as another program.", printed()))
}

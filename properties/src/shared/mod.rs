//! Statements that read the same in several calculi.

pub(crate) mod confluence;
pub(crate) mod normalisation;

use gainsay_calculi::shared::lambda::{Core, Script};
use gainsay_calculi::shared::{Fuel, Tree};
use gainsay_engine::{Case, Choices, Claim, Class, Diagnostic, NotHeld, Outcome, Property, Trial};

/// The fuel for checking or evaluating a user's file.
pub(crate) const FILE_FUEL: u64 = 50_000_000;

/// The fuel for one case: enough for all but those that explode.
pub(crate) fn fuel_for(case: &impl Case) -> Fuel {
    Fuel::new(FILE_FUEL.min(20_000 + 1000 * case.nodes() as u64))
}

/// `Γ ⊢ term : ty`, where Γ is a script's first `depth` variables.
pub(crate) struct Judgment<S: Core> {
    pub(crate) depth: usize,
    pub(crate) term: Tree<S>,
    pub(crate) ty: Tree<S>,
}

impl<S: Core> Judgment<S> {
    /// The judgment for each definition of a script, given their `types`. A script with none is discarded.
    pub(crate) fn all<R: Copy>(script: &Script<S, R>, types: Vec<Tree<S>>) -> Result<Vec<Self>, NotHeld> {
        if types.is_empty() {
            return Err(NotHeld::Discarded("no term"));
        }
        Ok(script.definitions().zip(types).map(|((depth, it), ty)| Self { depth, term: it.term.clone(), ty }).collect())
    }
}

/// A judgment among the premises: a case that fails it is discarded.
pub(crate) fn given<T>(judgment: Result<T, Diagnostic>) -> Result<T, NotHeld> {
    judgment.map_err(|error| {
        if error.class == Class::Limit { NotHeld::Unknown(error.rule) } else { NotHeld::Discarded(error.rule) }
    })
}

/// A judgment in the conclusion: a case that fails it refutes the property, for the reason that `context` leads up to.
pub(crate) fn then<T>(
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
pub(crate) fn expect(holds: bool, kind: &'static str, explanation: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(NotHeld::refuted(kind, explanation())) }
}

/// An explanation: each phrase on a line, with its term indented below.
pub(crate) fn explain<const N: usize>(parts: [(&str, String); N]) -> String {
    parts.map(|(phrase, term)| format!("{phrase}\n{}", indented(&term))).join("\n")
}

fn indented(text: &str) -> String {
    format!("    {}", text.replace('\n', "\n    "))
}

/// A case that is shrunk by its choices alone, so that it stays one that the generator makes.
#[derive(Hash)]
pub(crate) struct AsGenerated<C>(pub(crate) C);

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
pub(crate) fn generated_programs_check<C: Case>(
    source: &'static str,
    generate: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
    test: fn(&AsGenerated<C>, &Trial) -> Outcome,
) -> Property {
    let claim =
        Claim::new("generated-programs-check", "sanity", source, "A program that is built by the rules is accepted.");
    Property::new(claim, move |choices: &mut Choices| AsGenerated(generate(choices)), test)
}

/// The conclusion that a program is accepted.
pub(crate) fn accepted<T>(verdict: Result<T, Diagnostic>) -> Outcome {
    then(verdict, "rejected", || "The checker rejects it.".to_owned()).map(drop)
}

/// Reading `text`, which is how `case` was printed, gives `case`.
pub(crate) fn round_trip<C: Case + PartialEq>(case: &C, text: &str) -> Outcome {
    let printed = || explain([("It is printed as", text.trim_end().to_owned())]);
    let read = then(C::parse(text), "unreadable text", printed)?;
    expect(read == *case, "misread text", || format!("{}\nwhich reads back as another program.", printed()))
}

//! Properties of a program's text, for a test that knows no syntax tree, such as the run of another checker.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::choices::Choices;
use crate::diagnostic::Diagnostic;
use crate::outcome::Outcome;
use crate::property::{Case, Claim, Property, Trial};
use crate::subject::Typed;

pub(crate) type Generate = Box<dyn Fn(&mut Choices) -> String + Send + Sync>;
pub(crate) type Test = Box<dyn Fn(&str, &Trial) -> Outcome + Send + Sync>;

/// Makes a property of texts, which are shrunk as cases of one type.
pub(crate) type OfTexts = fn(Claim, Generate, Test) -> Property;

pub(crate) fn of_texts<C: Case>(claim: Claim, generate: Generate, test: Test) -> Property {
    let generate = move |choices: &mut Choices| Text::<C>::read(generate(choices));
    let test = move |case: &Text<C>, trial: &Trial| test(&case.text, trial);
    Property::of(claim, Typed { generate: Arc::new(generate), test: Arc::new(test) }, of_texts::<C>)
}

/// A text, and the case that it is. A near miss may be none.
struct Text<C> {
    text: String,
    case: Option<C>,
}

impl<C: Case> Text<C> {
    fn read(text: String) -> Self {
        Self { case: C::parse(&text).ok(), text }
    }
}

impl<C> Hash for Text<C> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl<C: Case> Case for Text<C> {
    const EXTENSION: &'static str = C::EXTENSION;

    fn print(&self) -> String {
        self.text.clone()
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Ok(Self::read(text.to_owned()))
    }

    fn nodes(&self) -> usize {
        self.case.as_ref().map_or_else(|| self.text.split_whitespace().count(), C::nodes)
    }

    fn simplifications(&self) -> Vec<Self> {
        let simpler = self.case.iter().flat_map(C::simplifications);
        simpler.map(|case| Self { text: case.print(), case: Some(case) }).collect()
    }
}

//! A calculus and its properties.

use std::sync::Arc;

use crate::choices::Choices;
use crate::language::probe::Probe;
use crate::language::switch::Rules;
use crate::property::calculus::Calculus;
use crate::property::halt::Halt;
use crate::property::oracle::Oracle;
use crate::property::outcome::{NotHeld, Outcome};
use crate::property::texts::{Text, Texts};
use crate::property::{Claim, Home, Property, Trial};

/// A calculus and its properties.
#[derive(Clone)]
pub struct Suite {
    calculus: Arc<dyn Calculus>,
    properties: Vec<Property>,
}

impl Suite {
    /// A suite whose properties are reported in the given order.
    pub fn new(calculus: impl Calculus + 'static, properties: Vec<Property>) -> Self {
        let empty = Self { calculus: Arc::new(calculus), properties: Vec::new() };
        properties.into_iter().fold(empty, Self::with)
    }

    /// This suite with one more property.
    #[must_use]
    pub fn with(mut self, mut property: Property) -> Self {
        property.home = self.home();
        self.properties.push(property);
        self
    }

    /// This suite without the property `name`, which its calculus does not claim.
    #[must_use]
    pub fn without(mut self, name: &str) -> Self {
        self.properties.retain(|property| property.claim().name != name && property.name() != name);
        self
    }

    fn home(&self) -> Home {
        let calculus = self.calculus();
        Home {
            calculus: calculus.name(),
            switches: calculus.switches(),
            rules: calculus.rules(),
            definition: calculus.definition(),
            whole: Some(self.shared_calculus()),
        }
    }

    /// The property that another checker gives our verdict on the calculus's programs, as an `oracle` finds out.
    pub fn comparison(&self, claim: Claim, oracle: Arc<dyn Oracle>) -> Property {
        let (calculus, judge) = (self.shared_calculus(), Arc::clone(&oracle));
        let test = move |text: &str, _: &Trial| match judge.rule_on_text(text, Halt::default()) {
            Ok(ruling) => ruling.verdict.outcome(),
            Err(_) => Err(NotHeld::Unreached("no ruling")),
        };
        let mut property = self.property_of_texts(claim, move |choices| calculus.generate(choices, false), test);
        property.oracle = Some(oracle);
        property
    }

    /// The calculus's programs as text, which are shrunk as those of its first property about programs are.
    pub(crate) fn texts(&self) -> Texts {
        let extension = self.calculus.extension();
        let model = self.properties.iter().find(|it| it.applies_to_files() && it.extension() == extension);
        Texts { extension, model: model.map(|model| Arc::clone(&model.subject.grammar)) }
    }

    /// A property of those [texts](Self::texts).
    pub(super) fn property_of_texts(
        &self,
        claim: Claim,
        generate: impl Fn(&mut Choices) -> String + Send + Sync + 'static,
        test: impl Fn(&str, &Trial) -> Outcome + Send + Sync + 'static,
    ) -> Property {
        let texts = Arc::new(self.texts());
        let reader = Arc::clone(&texts);
        let generate = move |choices: &mut Choices| reader.read(generate(choices));
        let test = move |case: &Text, trial: &Trial| test(&case.text, trial);
        let mut property = Property::with_grammar(claim, texts, generate, test);
        property.home = self.home();
        property
    }

    /// The calculus.
    pub fn calculus(&self) -> &dyn Calculus {
        self.calculus.as_ref()
    }

    pub(super) fn shared_calculus(&self) -> Arc<dyn Calculus> {
        Arc::clone(&self.calculus)
    }

    /// Its properties.
    pub fn properties(&self) -> &[Property] {
        &self.properties
    }

    /// The property called `name`, with or without the calculus's prefix.
    pub fn property(&self, name: &str) -> Option<&Property> {
        self.properties.iter().find(|property| property.claim().name == name || property.name() == name)
    }

    /// The full name, `CALCULUS/NAME`, of each of the calculus's switches.
    pub fn switch_names(&self) -> impl Iterator<Item = String> {
        self.calculus.switches().iter().map(|switch| format!("{}/{}", self.calculus.name(), switch.name))
    }

    /// A probe for the calculus under `rules`.
    pub fn probe(&self, rules: &Rules) -> Probe {
        Probe::under(rules, self.calculus.name(), self.calculus.switches())
    }
}

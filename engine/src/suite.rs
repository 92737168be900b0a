//! A calculus and its properties.

use std::sync::Arc;

use crate::calculus::Calculus;
use crate::choices::Choices;
use crate::export::Export;
use crate::outcome::Outcome;
use crate::probe::Probe;
use crate::property::{Claim, Home, Property, Trial};
use crate::switch::Rules;

/// A calculus and its properties.
#[derive(Clone)]
pub struct Suite {
    calculus: Arc<dyn Calculus>,
    properties: Vec<Property>,
    exports: Vec<Arc<dyn Export>>,
}

impl Suite {
    /// A suite whose properties are reported in the given order.
    pub fn new(calculus: impl Calculus + 'static, mut properties: Vec<Property>) -> Self {
        for property in &mut properties {
            property.home = Home { calculus: calculus.name(), switches: calculus.switches(), rules: calculus.rules() };
        }
        Self { calculus: Arc::new(calculus), properties, exports: Vec::new() }
    }

    /// This suite without the property `name`, which its calculus does not claim.
    #[must_use]
    pub fn without(mut self, name: &str) -> Self {
        self.properties.retain(|property| property.claim().name != name && property.name() != name);
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_export(mut self, export: impl Export + 'static) -> Self {
        self.exports.push(Arc::new(export));
        self
    }

    #[doc(hidden)]
    pub fn exports(&self) -> &[Arc<dyn Export>] {
        &self.exports
    }

    /// A property of the calculus's programs as text, which are shrunk as those of its first property about programs
    /// are. `None` if it has no such property.
    #[doc(hidden)]
    pub fn property_of_texts(
        &self,
        claim: Claim,
        generate: impl Fn(&mut Choices) -> String + Send + Sync + 'static,
        test: impl Fn(&str, &Trial) -> Outcome + Send + Sync + 'static,
    ) -> Option<Property> {
        let model = self.properties.iter().find(|property| property.extension() == self.calculus.extension())?;
        let mut property = (model.of_texts)(claim, Box::new(generate), Box::new(test));
        property.home = model.home;
        Some(property)
    }

    /// The calculus.
    pub fn calculus(&self) -> &dyn Calculus {
        self.calculus.as_ref()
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

//! A calculus and its properties.

use std::sync::Arc;

use crate::calculus::Calculus;
use crate::probe::Probe;
use crate::property::{Home, Property};
use crate::switch::Rules;

/// A calculus and its properties.
#[derive(Clone)]
pub struct Suite {
    calculus: Arc<dyn Calculus>,
    properties: Vec<Property>,
}

impl Suite {
    /// A suite whose properties are reported in the given order.
    pub fn new(calculus: impl Calculus + 'static, mut properties: Vec<Property>) -> Self {
        for property in &mut properties {
            property.home = Home { calculus: calculus.name(), switches: calculus.switches(), rules: calculus.rules() };
        }
        Self { calculus: Arc::new(calculus), properties }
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

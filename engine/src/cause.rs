//! Why a case fails: what goes wrong, and which switches have to be off for it to.

use serde::{Deserialize, Serialize};

use crate::outcome::Refutation;
use crate::panics;
use crate::probe::{Probe, Set};
use crate::property::Property;
use crate::subject::Attempt;
use crate::switch::Rules;

/// What failures are grouped by.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cause {
    /// The refutation's kind, or for a panic its place.
    way: String,
    /// Full names.
    pub(crate) switches: Vec<String>,
}

impl Cause {
    /// Turns the switches that are `off` on one by one, and leaves each on if `attempt` still fails in the same way.
    pub(crate) fn find(
        property: &Property,
        off: Set,
        refutation: &Refutation,
        attempt: impl Fn(&Probe) -> Option<Attempt>,
    ) -> Self {
        let needed = off.members().fold(off, |off, switch| {
            let again = attempt(&Probe::with_off(off.without(switch)));
            let still_fails = again.as_ref().and_then(Attempt::refutation).is_some_and(|it| way(it) == way(refutation));
            if still_fails { off.without(switch) } else { off }
        });
        let name = |index: usize| format!("{}/{}", property.calculus(), property.home.switches[index].name);
        Self { way: way(refutation).to_owned(), switches: needed.members().map(name).collect() }
    }

    /// The repaired rules with only this cause's switches off.
    pub(crate) fn rules(&self) -> Rules {
        self.switches.iter().fold(Rules::default(), |rules, switch| rules.flip(switch))
    }
}

/// The way in which a case fails: the kind, and for a panic the place.
pub(crate) fn way(refutation: &Refutation) -> &str {
    if refutation.kind == panics::KIND { refutation.explanation.lines().next().unwrap_or("") } else { refutation.kind }
}

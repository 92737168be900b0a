//! Why a case fails: what goes wrong, and which switches have to be off for it to.

use serde::{Deserialize, Serialize};

use crate::language::set::Set;
use crate::language::switch::Rules;
use crate::property::Property;
use crate::property::attempt::Attempt;
use crate::property::outcome::Refutation;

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
    /// One switch can hide that another is not needed, so it goes round until none can be turned on.
    pub(crate) fn find(
        property: &Property,
        off: &Set,
        refutation: &Refutation,
        attempt: impl Fn(&Set) -> Option<Attempt>,
    ) -> Self {
        let still_fails = |off: &Set| {
            attempt(off).as_ref().and_then(Attempt::refutation).is_some_and(|again| again.way() == refutation.way())
        };
        let mut needed = off.clone();
        loop {
            let before = needed.clone();
            for switch in before.members() {
                let fewer = needed.toggled(switch);
                if still_fails(&fewer) {
                    needed = fewer;
                }
            }
            if needed == before {
                break;
            }
        }
        let name = |index: usize| format!("{}/{}", property.calculus(), property.home.switches[index].name);
        Self { way: refutation.way().to_owned(), switches: needed.members().map(name).collect() }
    }

    /// The repaired rules with only this cause's switches off.
    pub(crate) fn rules(&self) -> Rules {
        self.switches.iter().fold(Rules::default(), |rules, switch| rules.flip(switch))
    }
}

/// The failing cases of one cause.
pub(super) trait Group: Sized {
    /// Whether the cases of `other` are more of this cause.
    fn covers(&self, other: &Self) -> bool;

    /// Adds the cases of `other`, which it covers.
    fn absorb(&mut self, other: Self);
}

/// Adds `new` to the group that covers it. If there is none, it takes the place of those that it covers.
pub(super) fn file<G: Group>(groups: &mut Vec<G>, mut new: G) {
    if let Some(group) = groups.iter_mut().find(|group| group.covers(&new)) {
        return group.absorb(new);
    }
    let covered: Vec<_> = groups.extract_if(.., |group| new.covers(group)).collect();
    covered.into_iter().for_each(|group| new.absorb(group));
    groups.push(new);
}

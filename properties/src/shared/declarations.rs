//! What a calculus declares of its properties beside their claims, in one table.

use gainsay_engine::{Calculus, Evidence, Property, Suite};

/// Each list has the names of properties. The last four may also name whole families.
pub(crate) struct Declarations {
    /// Those whose refutation shows harm, though their family's does not. See [`Claim::evidence`](gainsay_engine::Claim::evidence).
    pub(crate) harm: &'static [&'static str],
    /// Those whose refutation shows only a false lemma, though their family's shows more.
    pub(crate) lemmas: &'static [&'static str],
    /// Those that only compare two implementations, though their family does more.
    pub(crate) disagreements: &'static [&'static str],
    /// Those that are vacuous on a case that takes no step.
    pub(crate) about_steps: &'static [&'static str],
    /// Those that claim that something ends or is decided, so that a small case that runs out of fuel is a suspect.
    pub(crate) claim_an_end: &'static [&'static str],
    /// Those that are not claimed of every program of the calculus. All the others share their cases.
    pub(crate) unshared: &'static [&'static str],
    /// Which rules each is about, so that it does not hold before its cases have used them all.
    pub(crate) about: &'static [About],
}

/// Some rules, and the properties that are about them.
pub(crate) struct About {
    /// A name that ends in `_` or `-` stands for every rule that starts so.
    pub(crate) rules: &'static [&'static str],
    pub(crate) claims: &'static [&'static str],
    /// The properties of a family among the `claims` that are not about these rules.
    pub(crate) except: &'static [&'static str],
}

impl About {
    fn has_rule(&self, rule: &str) -> bool {
        self.rules.iter().any(|name| *name == rule || (name.ends_with(['_', '-']) && rule.starts_with(name)))
    }
}

impl Declarations {
    pub(crate) fn suite(
        &self,
        calculus: impl Calculus + 'static,
        properties: impl IntoIterator<Item = Property>,
    ) -> Suite {
        let rules = calculus.rules();
        Suite::new(calculus, properties.into_iter().map(|property| self.declare(property, rules)).collect())
    }

    fn declare(&self, mut property: Property, rules: &[&'static str]) -> Property {
        let claim = *property.claim();
        let is_in = |list: &[&str]| list.contains(&claim.name) || list.contains(&claim.family);
        let grades =
            [(self.harm, Evidence::Harm), (self.lemmas, Evidence::Lemma), (self.disagreements, Evidence::Disagreement)];
        if let Some(&(_, evidence)) = grades.iter().find(|(list, _)| list.contains(&claim.name)) {
            property = property.graded(evidence);
        }
        if is_in(self.about_steps) {
            property = property.about_steps();
        }
        if is_in(self.claim_an_end) {
            property = property.claiming_an_end();
        }
        let groups: Vec<_> =
            self.about.iter().filter(|it| is_in(it.claims) && !it.except.contains(&claim.name)).collect();
        let needed: Vec<_> = rules.iter().copied().filter(|rule| groups.iter().any(|it| it.has_rule(rule))).collect();
        property = property.about_rules(move |_| needed.clone());
        if is_in(self.unshared) { property } else { property.sharing("programs") }
    }
}

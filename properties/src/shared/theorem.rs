//! How a theorem is stated, and how a calculus's table of theorems becomes its suite.

use gainsay_engine::{Calculus, Case, Choices, Claim, Evidence, Outcome, Property, Suite, Trial};

/// A family of theorems. See [`Claim::evidence`] for what a refutation of each shows.
#[derive(Clone, Copy)]
pub(crate) struct Family(pub(crate) &'static str);

pub(crate) const SUBJECT_REDUCTION: Family = Family("subject-reduction");
pub(crate) const SOUNDNESS: Family = Family("soundness");
pub(crate) const ERASURE: Family = Family("erasure");
pub(crate) const CONFLUENCE: Family = Family("confluence");
pub(crate) const TERMINATION: Family = Family("termination");
pub(crate) const TRANSLATION: Family = Family("translation");
pub(crate) const LEMMAS: Family = Family("lemmas");
pub(crate) const SANITY: Family = Family("sanity");

impl Family {
    /// The `statement` that the paper has at `source`, as a `test` of the cases of `generate`.
    pub(crate) fn theorem<C: Case>(
        self,
        name: &'static str,
        source: &'static str,
        statement: &'static str,
        generate: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
        test: impl Fn(&C, &Trial) -> Outcome + Send + Sync + 'static,
    ) -> Property {
        Property::new(Claim::new(name, self.0, source, statement), generate, test)
    }
}

/// The property that what the checker admits of programs that were edited by the grammar alone does no harm.
/// `statement` says which harm is looked for.
pub(crate) fn no_harm<C: Case>(
    statement: &'static str,
    edited_program: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
    test: fn(&C, &Trial) -> Outcome,
) -> Property {
    let source = "the calculus's safety theorems together";
    SOUNDNESS.theorem("no-harm", source, statement, edited_program, test).graded(Evidence::Harm).mostly_rejected()
}

pub(crate) fn print_then_parse<C: Case>(
    source: &'static str,
    generate: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
    test: fn(&C, &Trial) -> Outcome,
) -> Property {
    SANITY.theorem("print-then-parse", source, "Printing and then parsing is the identity.", generate, test)
}

/// Some rules, by name. A name that ends in `_` or `-` stands for every rule that starts so.
pub(crate) type Group = &'static [&'static str];

/// Each property, with the rules that it is about: it does not hold before its cases have used them all.
pub(crate) type Table = Vec<(Property, &'static [Group])>;

/// The suite of a [`Table`]. The properties that are claimed of any program of the calculus share their cases.
pub(crate) fn suite<'a>(
    calculus: impl Calculus + 'static,
    table: impl IntoIterator<Item = (Property, &'a [Group])>,
) -> Suite {
    let declared = table.into_iter().map(|(property, groups)| {
        let is_named = |rule: &str, name: &str| name == rule || (name.ends_with(['_', '-']) && rule.starts_with(name));
        let mut rules = calculus.rules().to_vec();
        rules.retain(|rule| groups.iter().copied().flatten().any(|name| is_named(rule, name)));
        let property = property.about_rules(move |_| rules.clone());
        let is_shared = property.applies_to_files() && property.extension() == calculus.extension();
        if is_shared { property.sharing("programs") } else { property }
    });
    let properties = declared.collect();
    Suite::new(calculus, properties)
}

//! Which relations the rules of a relation rest on.

use crate::model::{Grammar, Phrase, RelationId, RelationKind, Rule, closure};

/// The `roots`, and each relation that a derivation of one of them may contain. One under `not` has none there.
pub(crate) fn reached(grammar: &Grammar, rules: &[Rule], roots: &[RelationId]) -> Vec<RelationId> {
    rested_on(grammar, rules, roots, false)
}

/// `root`, and each relation on which it depends, also under `not`.
pub(super) fn consulted(grammar: &Grammar, rules: &[Rule], root: RelationId) -> Vec<RelationId> {
    rested_on(grammar, rules, &[root], true)
}

fn rested_on(grammar: &Grammar, rules: &[Rule], roots: &[RelationId], with_negated: bool) -> Vec<RelationId> {
    closure(roots.to_vec(), |relation| {
        let mut used = match grammar[relation].kind {
            RelationKind::Convertible { by } | RelationKind::Reduces { by } => vec![by],
            _ => Vec::new(),
        };
        for rule in rules.iter().filter(|rule| rule.relation == relation) {
            used.extend(rule.premises.iter().filter(|it| with_negated || !it.is_negated).map(|it| it.relation));
            used.extend(rule.phrases().flat_map(Phrase::subphrases).filter_map(|call| call.relation(grammar)));
        }
        used
    })
}

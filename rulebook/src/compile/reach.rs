//! Which relations the rules of a relation rest on.

use crate::model::book::Rule;
use crate::model::grammar::{Grammar, RelationId, RelationKind};
use crate::model::phrase::Phrase;

/// The `roots`, and each relation that a derivation of one of them may contain. One under `not` has no derivation there.
pub(crate) fn reached(grammar: &Grammar, rules: &[Rule], roots: &[RelationId]) -> Vec<RelationId> {
    closure(grammar, rules, roots, false)
}

/// `root`, and each relation on which it depends, also under `not`.
pub(super) fn consulted(grammar: &Grammar, rules: &[Rule], root: RelationId) -> Vec<RelationId> {
    closure(grammar, rules, &[root], true)
}

fn closure(grammar: &Grammar, rules: &[Rule], roots: &[RelationId], with_negated: bool) -> Vec<RelationId> {
    let mut found = roots.to_vec();
    let mut next = 0;
    while let Some(&relation) = found.get(next) {
        let mut used = match grammar.relations[relation].kind {
            RelationKind::Convertible { by } | RelationKind::Reduces { by } => vec![by],
            _ => Vec::new(),
        };
        for rule in rules.iter().filter(|rule| rule.relation == relation) {
            used.extend(
                rule.premises
                    .iter()
                    .filter(|premise| with_negated || !premise.is_negated)
                    .map(|premise| premise.relation),
            );
            used.extend(rule.phrases().flat_map(Phrase::subphrases).filter_map(|call| call.relation(grammar)));
        }
        for relation in used {
            if !found.contains(&relation) {
                found.push(relation);
            }
        }
        next += 1;
    }
    found
}

//! Works out what each relation is about.

use crate::model::book::{Book, Rule};
use crate::model::grammar::{Meaning, RelationId, RelationKind, SortId, SortKind};
use crate::model::phrase::{Head, Phrase};

/// The sort of programs, and the judgment and the reduction that go with it.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) sort: SortId,
    /// The typing judgment, and the position of the program among its arguments.
    pub(crate) typing: Option<(RelationId, usize)>,
    pub(crate) reduction: Option<RelationId>,
}

impl Subject {
    /// The subset of the programs that is called `value`, or `answer`.
    pub(crate) fn values(self, book: &Book) -> Option<RelationId> {
        let named = |name| {
            book.grammar.sorts.iter().find_map(|sort| match sort.kind {
                SortKind::Subset { of, member } if of == self.sort && sort.name.trim_end_matches('s') == name => {
                    Some(member)
                }
                _ => None,
            })
        };
        named("answer").or_else(|| named("value"))
    }
}

pub(super) fn is_constructed(book: &Book, phrase: &Phrase) -> bool {
    match phrase.head {
        Head::Notation(id) => book.grammar.notations[id].meaning == Meaning::Form,
        Head::Integer(_) => true,
        Head::Name(..) | Head::Wildcard(_) => false,
    }
}

/// The position of the subject of `relation`: the input that most of its rules take apart. A context or a grade is the
/// subject only if there is no other.
pub(crate) fn position(book: &Book, relation: RelationId) -> usize {
    let grammar = &book.grammar;
    let own = &grammar.relations[relation];
    let merit = |&index: &usize| {
        let rules = book.rules.iter().filter(|rule| rule.relation == relation);
        let taken_apart = rules.filter(|rule| is_constructed(book, &rule.conclusion[index])).count();
        let is_term = grammar.empty_context(own.sorts[index]).is_none()
            || (own.kind == RelationKind::Function && taken_apart > 0);
        (!grammar.is_finite(own.sorts[index]), is_term, taken_apart, std::cmp::Reverse(index))
    };
    (0..own.inputs.len()).filter(|&index| own.inputs[index]).max_by_key(merit).unwrap_or(0)
}

/// The inputs of which one has to be known for a rule to be picked: the subject, and in an order its counterpart.
pub(crate) fn keys(book: &Book, relation: RelationId) -> Vec<usize> {
    let own = &book.grammar.relations[relation];
    let subject = position(book, relation);
    let mut keys: Vec<_> =
        (0..own.sorts.len()).filter(|&index| own.inputs[index] && own.sorts[index] == own.sorts[subject]).collect();
    // In `G |- a : A` with the type as an input, the type is no counterpart of the term.
    let is_congruence = |rule: &Rule| {
        matches!(keys[..], [left, right] if rule.conclusion[left].head == rule.conclusion[right].head
            && (rule.conclusion[left].as_name().is_some() || !rule.conclusion[left].parts.is_empty()))
    };
    let is_order =
        own.sorts.len() == 2 || book.rules.iter().any(|rule| rule.relation == relation && is_congruence(rule));
    if !is_order && own.kind == RelationKind::Judgment {
        keys = vec![subject];
    }
    keys
}

/// Whether some term may match both patterns.
pub(super) fn overlap(book: &Book, one: &Phrase, other: &Phrase) -> bool {
    let is_leaf = |phrase: &Phrase| matches!(phrase.head, Head::Name(_, sort) if matches!(book.grammar.sorts[sort].kind, SortKind::Variables | SortKind::Integers));
    match (is_constructed(book, one), is_constructed(book, other)) {
        (true, true) => {
            one.head == other.head && one.parts.iter().zip(&other.parts).all(|(one, other)| overlap(book, one, other))
        }
        (true, false) => !(is_leaf(other) && one.notation().is_some()),
        (false, true) => !(is_leaf(one) && other.notation().is_some()),
        (false, false) => true,
    }
}

/// Whether no two equations of `function` apply to the same arguments. Their order is then of no account, so the
/// function can be run backwards, or on arguments with unknown parts.
pub(crate) fn is_invertible(book: &Book, function: RelationId) -> bool {
    let equations: Vec<_> = book.rules.iter().filter(|rule| rule.relation == function).collect();
    let inputs = book.grammar.relations[function].sorts.len() - 1;
    (0..equations.len()).all(|index| {
        equations[..index].iter().all(|earlier| {
            let are_variants = earlier
                .condition
                .zip(equations[index].condition)
                .is_some_and(|(one, other)| one.switch == other.switch && one != other);
            are_variants
                || !(0..inputs)
                    .all(|input| overlap(book, &earlier.conclusion[input], &equations[index].conclusion[input]))
        })
    })
}

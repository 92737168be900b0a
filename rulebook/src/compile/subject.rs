//! Works out what each relation is about.

use crate::model::{Book, Head, Meaning, Phrase, RelationId, RelationKind, Rule, SortId, SortKind};

/// The sort of programs, and the judgment and the reduction that go with it.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) sort: SortId,
    /// The typing judgment, and the position of the program among its arguments.
    pub(crate) typing: Option<(RelationId, usize)>,
    pub(crate) reduction: Option<RelationId>,
}

impl Subject {
    pub(crate) fn judgment(self) -> Option<RelationId> {
        self.typing.map(|(judgment, _)| judgment)
    }

    /// The position of the program in a case.
    pub(crate) fn position(self) -> usize {
        self.typing.map_or(0, |(_, position)| position)
    }
}

/// The subset of `programs` that is called `value`, or `answer`.
pub(crate) fn values(book: &Book, programs: SortId) -> Option<RelationId> {
    let named = |name| {
        let mut sorts = book.grammar.sorts.iter().filter(|sort| sort.name.trim_end_matches('s') == name);
        sorts.find_map(|sort| match sort.kind {
            SortKind::Subset { of, member } if of == programs => Some(member),
            _ => None,
        })
    };
    named("answer").or_else(|| named("value"))
}

pub(super) fn is_constructed(book: &Book, phrase: &Phrase) -> bool {
    match phrase.head {
        Head::Notation(id) => book.grammar[id].meaning == Meaning::Form,
        Head::Integer(_) => true,
        Head::Name(..) | Head::Wildcard(_) => false,
    }
}

/// The position of the subject of `relation`: the input that most of its rules take apart. A context or a grade is the
/// subject only if there is no other.
pub(crate) fn position(book: &Book, relation: RelationId) -> usize {
    let grammar = &book.grammar;
    let own = &grammar[relation];
    let merit = |&index: &usize| {
        let taken_apart = book.rules_of(relation).filter(|rule| is_constructed(book, &rule.conclusion[index])).count();
        let is_term = !grammar.is_context(own.sorts[index]) || (own.kind == RelationKind::Function && taken_apart > 0);
        (!grammar.is_finite(own.sorts[index]), is_term, taken_apart, std::cmp::Reverse(index))
    };
    (0..own.inputs.len()).filter(|&index| own.inputs[index]).max_by_key(merit).unwrap_or(0)
}

/// The inputs of which one has to be known for a rule to be picked: the subject, and in an order its counterpart.
pub(crate) fn keys(book: &Book, relation: RelationId) -> Vec<usize> {
    let own = &book.grammar[relation];
    let subject = position(book, relation);
    let mut keys: Vec<_> =
        (0..own.sorts.len()).filter(|&index| own.inputs[index] && own.sorts[index] == own.sorts[subject]).collect();
    // In `G |- a : A` with the type as an input, the type is no counterpart of the term.
    let is_congruence = |rule: &Rule| {
        matches!(keys[..], [left, right] if rule.conclusion[left].head == rule.conclusion[right].head
            && (rule.conclusion[left].as_name().is_some() || !rule.conclusion[left].parts.is_empty()))
    };
    let is_order = own.sorts.len() == 2 || book.rules_of(relation).any(is_congruence);
    if !is_order && own.kind == RelationKind::Judgment {
        keys = vec![subject];
    }
    keys
}

/// Whether some term may match both patterns.
pub(super) fn overlap(book: &Book, one: &Phrase, other: &Phrase) -> bool {
    let is_leaf = |phrase: &Phrase| phrase.sort().is_some_and(|sort| book.grammar[sort].kind.is_leaf());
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
    let inputs = book.grammar[function].sorts.len() - 1;
    let are_apart = |one: &Rule, other: &Rule| {
        let conditions = one.condition.zip(other.condition);
        let are_variants = conditions.is_some_and(|(one, other)| one.switch == other.switch && one != other);
        are_variants || !(0..inputs).all(|input| overlap(book, &one.conclusion[input], &other.conclusion[input]))
    };
    let equations = || book.rules_of(function);
    equations().enumerate().all(|(index, later)| equations().take(index).all(|earlier| are_apart(earlier, later)))
}

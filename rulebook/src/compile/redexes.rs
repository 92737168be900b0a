//! What can be told of a reduction from the shapes of its rules, for where it is used to compare types.

use super::clause::Pattern;
use super::reach::reached;
use super::subject::{is_constructed, overlap};
use crate::model::{Book, Head, NotationId, Phrase, RelationId, Rule, SortKind, Term};

#[derive(Default)]
pub(crate) struct Redexes {
    /// The forms that a step can turn into others. `None` if it can do so with any.
    yielding: Option<Vec<NotationId>>,
    /// The children that the rules only ever throw away, such as the domain of a λ.
    annotations: Vec<(NotationId, usize)>,
    /// Whether it applies everywhere, and to every instance of a left side.
    pub(crate) is_unconditional: bool,
    /// Whether it is also left-linear, and no two left sides overlap. It is then confluent.
    pub(crate) is_orthogonal: bool,
}

impl Redexes {
    pub(super) fn of(book: &Book, rules: &[Rule], reduction: RelationId) -> Self {
        let grammar = &book.grammar;
        let layers = reached(grammar, rules, &[reduction]);
        let own: Vec<_> =
            rules.iter().filter(|it| layers.contains(&it.relation) && grammar.is_reduction(it.relation)).collect();
        let mut yielding = Some(Vec::new());
        for rule in &own {
            let [left, right] = [0, 1].map(|side| unplugged(book, &rule.conclusion[side]));
            let delegates = rule.premises.iter().any(|premise| grammar.is_reduction(premise.relation));
            match left.head {
                Head::Notation(form) if is_constructed(book, left) => {
                    yielding.iter_mut().for_each(|forms| forms.extend((left.head != right.head).then_some(form)));
                }
                _ if delegates || kind_of(book, left).is_some_and(SortKind::is_leaf) => {}
                _ => yielding = None,
            }
        }
        let is_plain = |part: &Phrase| {
            is_constructed(book, part) || kind_of(book, part).is_some_and(|it| !matches!(it, SortKind::Subset { .. }))
        };
        let is_axiom =
            |rule: &&Rule| rule.premises.is_empty() && rule.conclusion[0].subphrases().into_iter().all(is_plain);
        let is_unconditional = grammar.is_everywhere(reduction) && own.iter().all(is_axiom);
        let is_orthogonal =
            is_unconditional && own.iter().all(|rule| is_linear(book, rule) && !is_overlapped(book, rule, &own));
        Self { yielding, annotations: annotations(book, &own), is_unconditional, is_orthogonal }
    }

    /// Whether no step can undo a match with `pattern`. Of a term and all that it converts with, its normal form then
    /// matches if any does.
    pub(crate) fn spare(&self, pattern: &Pattern) -> bool {
        let is_rigid = |form| self.yielding.as_ref().is_some_and(|forms| !forms.contains(&form));
        let children = if let Pattern::Node(_, children) = pattern { &children[..] } else { &[] };
        pattern.form().is_none_or(is_rigid) && children.iter().all(|child| self.spare(&child.pattern))
    }

    /// `term` with one and the same leaf for each annotation.
    pub(crate) fn without_annotations(&self, term: &Term) -> Term {
        term.map(|index, child| match term.form() {
            Some(form) if self.annotations.contains(&(form, index)) => Term::Integer(0),
            _ => self.without_annotations(child),
        })
    }
}

/// The `a` of `E[a]`, or else `phrase` itself.
fn unplugged<'a>(book: &Book, phrase: &'a Phrase) -> &'a Phrase {
    match &phrase.parts[..] {
        [context, filler] if matches!(kind_of(book, context), Some(SortKind::Evaluation { .. })) => filler,
        _ => phrase,
    }
}

/// The kind of a metavariable's sort.
fn kind_of(book: &Book, phrase: &Phrase) -> Option<SortKind> {
    let (Head::Name(_, sort) | Head::Wildcard(sort)) = phrase.head else { return None };
    Some(book.grammar[sort].kind)
}

fn is_linear(book: &Book, rule: &Rule) -> bool {
    let left = &rule.conclusion[0];
    let occurs_once = |part: &Phrase| left.names().into_iter().filter(|name| part.as_name() == Some(name)).count() <= 1;
    is_constructed(book, left) && left.subphrases().into_iter().all(occurs_once)
}

/// Whether the left side of one of the `rules` overlaps a part of that of `rule`.
fn is_overlapped(book: &Book, rule: &Rule, rules: &[&Rule]) -> bool {
    let parts = rule.conclusion[0].subphrases().into_iter().enumerate();
    parts.filter(|(_, part)| is_constructed(book, part)).any(|(place, part)| {
        let mut others = rules.iter().filter(|other| place > 0 || !std::ptr::eq(**other, rule));
        others.any(|other| overlap(book, part, &other.conclusion[0]))
    })
}

fn annotations(book: &Book, rules: &[&Rule]) -> Vec<(NotationId, usize)> {
    let (mut dropped, mut used) = (Vec::new(), Vec::new());
    for rule in rules {
        let occurrences = |name: &str| rule.phrases().flat_map(Phrase::names).filter(|own| *own == name).count();
        for term in rule.conclusion[0].subphrases().into_iter().filter(|part| is_constructed(book, part)) {
            let Some(form) = term.notation() else { continue };
            for (index, (_, child)) in term.operands(&book.grammar).filter(|(it, _)| !it.is_binder).enumerate() {
                let is_dropped = kind_of(book, child) == Some(SortKind::Plain)
                    && child.as_name().is_none_or(|name| occurrences(name) == 1);
                if is_dropped { &mut dropped } else { &mut used }.push((form, index));
            }
        }
    }
    dropped.retain(|child| !used.contains(child));
    dropped
}

//! What a rules file says, as data: its grammar, its rules, and the terms of the calculus that it describes.

mod book;
mod grammar;
pub(crate) mod lexicon;
mod phrase;
mod term;
mod terms;

use std::ops::Deref;

pub(crate) use self::book::{Book, Condition, Example, Lemma, Premise, Rule, StandardClaim, Theorem};
pub(crate) use self::grammar::{
    FORMULA, Grammar, Item, Meaning, Notation, NotationId, Operand, Operation, Piece, Relation, RelationId,
    RelationKind, Sort, SortId, SortKind, level,
};
pub(crate) use self::phrase::{Head, Phrase};
pub(crate) use self::term::{Atom, Form, MAX_CHILDREN, Term, atoms_in, first_free, form_bit, nodes_in};
pub(crate) use self::terms::Terms;

/// The items that are `found` already, and then each that `next` leads to from one of them, the nearest first.
pub(crate) fn closure<T: Copy + PartialEq>(mut found: Vec<T>, next: impl Fn(T) -> Vec<T>) -> Vec<T> {
    let mut place = 0;
    while let Some(&item) = found.get(place) {
        next(item).into_iter().for_each(|new| add_new(&mut found, new));
        place += 1;
    }
    found
}

/// Adds `item` to `list`, unless it is there.
pub(crate) fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// Each of `rows`, with each of `options` at its end.
pub(crate) fn extended<T: Clone, R: Deref<Target = [T]> + FromIterator<T>>(rows: &[R], options: &[T]) -> Vec<R> {
    rows.iter().flat_map(|row| options.iter().map(|option| row.iter().chain([option]).cloned().collect())).collect()
}

//! The terms that are at hand for a subject, and their types.

use gainsay_kit::generate::choose;
use smallvec::SmallVec;

use super::scope::{Generator, check_fuel};
use crate::compile::definition::Lookup;
use crate::model::grammar::RelationId;
use crate::model::term::{Term, Terms};
use crate::solve::{entries, key};

/// Where the terms at hand come from that are no variables.
#[derive(Clone, Copy)]
enum Earlier {
    Nothing,
    Subjects,
    Wishes,
}

impl Generator<'_, '_> {
    /// The terms that are at hand for a subject, in the order in which to try them: the focus, the variables of the
    /// context, and a few that were made before or stand in the goal.
    pub(super) fn at_hand(&mut self, relation: RelationId, wishes: &Terms) -> SmallVec<[Term; 12]> {
        let grammar = &self.solver.book.grammar;
        let sorts = &grammar.relations[relation].sorts;
        let sort = sorts[self.solver.variant.definition(relation).subject];
        let mut terms: SmallVec<[Term; 12]> = SmallVec::new();
        for (context, _) in wishes.iter().zip(sorts).filter(|(_, own)| **own != sort) {
            for atom in entries(context).filter_map(key).filter(|atom| grammar.accepts(sort, atom.sort)) {
                terms.push(Term::Atom(atom));
            }
        }
        if terms.len() > 1 && self.choices.chance(2, 3) {
            let first = self.choices.below(terms.len());
            terms.rotate_left(first);
        }
        let earlier = match choose(self.choices, [(Earlier::Nothing, 2), (Earlier::Subjects, 2), (Earlier::Wishes, 1)])
        {
            Earlier::Nothing => Vec::new(),
            Earlier::Subjects => {
                let subject = |&(relation, _): &(RelationId, Terms)| self.solver.variant.definition(relation).subject;
                let subjects = self.made.iter().rev().map(|made| &made.1[subject(made)]);
                subjects.filter(|term| term.is_of_sort(grammar, sort)).take(6).collect()
            }
            Earlier::Wishes => self.subterms(wishes, sort),
        };
        if !earlier.is_empty() {
            let at = if self.choices.chance(1, 2) { 0 } else { terms.len() };
            let first = self.choices.below(earlier.len());
            terms.insert_many(at, earlier.iter().cycle().skip(first).take(earlier.len().min(3)).copied().cloned());
        }
        let focus = self.focus.last().filter(|focus| focus.is_of_sort(grammar, sort)).cloned();
        if let Some(focus) = focus.filter(|_| self.choices.chance(3, 4)) {
            terms.insert(0, focus);
        }
        terms
    }

    /// What the rules say of `subject`, in the context of the `wishes`, with no wish for its type.
    pub(super) fn judged(&mut self, relation: RelationId, wishes: &Terms, subject: &Term) -> Option<Terms> {
        let definition = self.solver.variant.definition(relation);
        if let Some(lookup) = definition.lookup.filter(|lookup| !wishes[lookup.context].has_hole()) {
            let context = &wishes[lookup.context];
            let ty = match *subject {
                _ if subject.atoms_end() > wishes.iter().map(Term::atoms_end).max().unwrap_or(0) => return None,
                Term::Atom(atom) => {
                    let is_own = |entry: &&Term| entry.form() == Some(lookup.entry) && key(entry) == Some(atom);
                    Some(self.solver.store.resolve(&entries(context).find(is_own)?.children()[2]))
                }
                _ => self.type_as_made(relation, lookup, context, subject),
            };
            if let Some(ty) = ty {
                let mut answer = wishes.clone();
                answer[definition.subject] = subject.clone();
                answer[lookup.ty] = ty;
                return Some(answer);
            }
        }
        let mut goal = self.inputs(relation, wishes, |wish| if wish.has_hole() { Term::Hole } else { wish.clone() });
        goal[definition.subject] = subject.clone();
        self.solver.within(check_fuel(&goal), |solver| solver.first(relation, &goal))
    }

    /// The type that `subject` was given in a context that `context` extends. It is taken only where all the types of a
    /// term are likely to be convertible.
    fn type_as_made(&self, relation: RelationId, lookup: Lookup, context: &Term, subject: &Term) -> Option<Term> {
        let definition = self.solver.variant.definition(relation);
        if definition.conversion.is_none() || definition.has_subsumption() {
            return None;
        }
        let is_earlier = |own: &Term| own.children().is_empty() || entries(context).any(|entry| entry == own);
        let (_, made) = self.made.iter().rev().find(|(own, made)| {
            *own == relation && made[definition.subject] == *subject && is_earlier(&made[lookup.context])
        })?;
        made[lookup.ty].is_ground().then(|| made[lookup.ty].clone())
    }
}

//! The terms that are at hand for a subject, and their types.

use gainsay_kit::generate::Generate;
use smallvec::SmallVec;

use super::scope::{Generator, check_fuel};
use crate::compile::Lookup;
use crate::model::{RelationId, Term, Terms, first_free};

impl Generator<'_, '_> {
    /// The terms that are at hand for a subject, in the order in which to try them: the focus, the variables of the
    /// context, and a few that were made before or stand in the goal.
    pub(super) fn at_hand(&mut self, relation: RelationId, wishes: &Terms) -> SmallVec<[Term; 12]> {
        let (grammar, sorts) = (self.grammar, &self.grammar[relation].sorts);
        let sort = sorts[self.variant.definition(relation).subject];
        let declared = wishes.iter().zip(sorts).filter(|(_, own)| **own != sort).flat_map(|(it, _)| it.keys());
        let mut terms: SmallVec<_> = declared.filter(|atom| grammar.accepts(sort, atom.sort)).map(Term::Atom).collect();
        if terms.len() > 1 && self.choices.chance(2, 3) {
            let first = self.choices.below(terms.len());
            terms.rotate_left(first);
        }
        let earlier: Vec<Term> = self.by_one(&[
            ("nothing", 2, &|_| Vec::new()),
            ("subjects", 2, &|this| {
                let subjects = this.made.iter().rev().map(|(id, made)| &made[this.variant.definition(*id).subject]);
                subjects.filter(|term| term.is_of_sort(grammar, sort)).take(6).cloned().collect()
            }),
            ("wishes", 1, &|this| this.subterms(wishes, sort).into_iter().cloned().collect()),
        ]);
        if !earlier.is_empty() {
            let at = if self.choices.chance(1, 2) { 0 } else { terms.len() };
            let first = self.choices.below(earlier.len());
            terms.insert_many(at, earlier.iter().cycle().skip(first).take(earlier.len().min(3)).cloned());
        }
        let focus = self.focus.last().filter(|focus| focus.is_of_sort(grammar, sort)).cloned();
        if let Some(focus) = focus.filter(|_| self.choices.chance(3, 4)) {
            terms.insert(0, focus);
        }
        terms
    }

    /// What the rules say of `subject`, in the context of the `wishes`, with no wish for its type.
    pub(super) fn judged(&mut self, relation: RelationId, wishes: &Terms, subject: &Term) -> Option<Terms> {
        let definition = self.variant.definition(relation);
        if let Some(lookup) = definition.lookup.filter(|lookup| !wishes[lookup.context].has_hole()) {
            let context = &wishes[lookup.context];
            let ty = match *subject {
                _ if subject.atoms_end() > first_free(wishes) => return None,
                Term::Atom(atom) => {
                    let is_own = |entry: &&Term| entry.form() == Some(lookup.entry) && entry.key() == Some(atom);
                    Some(self.solver.store.resolve(&context.entries().find(is_own)?.children()[2]))
                }
                _ => self.type_as_made(relation, lookup, context, subject),
            };
            if let Some(ty) = ty {
                return Some(wishes.with(definition.subject, subject).with(lookup.ty, &ty));
            }
        }
        let mut goal =
            wishes.at_inputs(&self.grammar[relation], |it| if it.has_hole() { Term::Hole } else { it.clone() });
        goal[definition.subject] = subject.clone();
        self.solver.within(check_fuel(&goal), |solver| solver.first(relation, &goal))
    }

    /// The type that `subject` was given in a context that `context` extends. It is taken only where all the types of a
    /// term are likely to be convertible.
    fn type_as_made(&self, relation: RelationId, lookup: Lookup, context: &Term, subject: &Term) -> Option<Term> {
        let definition = self.variant.definition(relation);
        if definition.conversion.is_none() || definition.has_subsumption() {
            return None;
        }
        let is_earlier = |own: &Term| own.children().is_empty() || context.entries().any(|entry| entry == own);
        let (_, made) = self.made.iter().rev().find(|(own, made)| {
            *own == relation && made[definition.subject] == *subject && is_earlier(&made[lookup.context])
        })?;
        made[lookup.ty].is_ground().then(|| made[lookup.ty].clone())
    }
}

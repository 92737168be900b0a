//! Chooses the parts of a rule's instance that no premise gives.

use super::rule::Instance;
use super::scope::{Generator, Openness};
use crate::compile::{Clause, Pattern, SlotClass, Slots, Step, has, members, needs};
use crate::model::{RelationKind, Term, Terms, atoms_in};
use crate::solve::Missing;

impl<'a> Generator<'a, '_> {
    /// Makes known a context that a premise is given. A new entry is made as one at the root would be.
    pub(super) fn fill_context(&mut self, instance: &mut Instance<'a, '_>, step: &Step) -> Option<()> {
        let at = self.lacking_context(instance.frame, step)?;
        let argument = &step.arguments[at];
        let lacks = argument.needs & !instance.frame.known;
        let clause = instance.frame.clause;
        if lacks & clause.results != 0 {
            let calls = clause.steps.iter().filter(|step| step.gives(lacks));
            let operands = calls.fold(0, |all, call| all | call.inputs) & !instance.frame.known;
            return self.fill_all(instance, if operands == 0 { lacks } else { operands });
        }
        let subject = clause.head.get(self.variant.definition(clause.relation).subject);
        let is_in_subject = subject.is_some_and(|subject| subject.needs & lacks != 0);
        if let Pattern::Node(_, children) = &argument.pattern
            && instance.frame.knows(children[0].pattern.slots())
            && (is_in_subject || instance.frame.modulo.is_some() || clause.name.is_none())
        {
            let wish = self.solver.build(&mut instance.frame, &argument.pattern, Missing::Wish);
            if let Some(context) = self.entry(self.grammar[step.relation].sorts[at], &wish) {
                return self.solver.matches(&mut instance.frame, &argument.pattern, &context).then_some(());
            }
        }
        self.fill_all(instance, members(lacks).next().map_or(0, |first| 1 << first))
    }

    pub(super) fn fill_all(&mut self, instance: &mut Instance<'a, '_>, slots: Slots) -> Option<()> {
        for slot in members(slots & !instance.frame.known) {
            let term = self.filling(instance, slot)?;
            self.solver.assign(&mut instance.frame, slot, term);
        }
        Some(())
    }

    /// A number with which a premise compares `slot`, if the usual small numbers may all fail that premise.
    fn bound_on(&self, clause: &Clause, slot: usize) -> Option<i64> {
        let is_comparison = |step: &&Step| matches!(self.kind(step), RelationKind::Less | RelationKind::AtMost);
        let mut comparisons = clause.steps.iter().filter(|step| step.slots == 1 << slot).filter(is_comparison);
        comparisons.find_map(|step| match [&step.arguments[0].pattern, &step.arguments[1].pattern] {
            [&Pattern::Integer(least), _] if least > 1 => Some(least),
            [_, &Pattern::Integer(most)] if most < 1 => Some(most),
            _ => None,
        })
    }

    /// The `wishes` whose variables a part of `clause` may use. A new entry of a context does not see its own.
    fn visible<'w>(&self, clause: &Clause, wishes: &'w Terms) -> &'w [Term] {
        let entry = self.grammar[clause.relation].sorts.first().and_then(|&sort| self.grammar.entry_judgment(sort));
        match wishes.first().map(Term::children) {
            Some([earlier, ..]) if entry == Some(clause.relation) => std::slice::from_ref(earlier),
            _ => wishes,
        }
    }

    /// A value for a slot that no premise gives.
    fn filling(&mut self, instance: &mut Instance<'a, '_>, slot: usize) -> Option<Term> {
        let clause = instance.frame.clause;
        let own = &clause.slots[slot];
        let relation = &self.grammar[clause.relation];
        let definition = self.variant.definition(clause.relation);
        let mut wish = self.solver.slots[instance.frame.base + slot].clone();
        let visible = self.visible(clause, instance.wishes);
        let mut scope = atoms_in(visible);
        if self.variant.is_grade[own.sort.index()] {
            return Some(Term::Ungraded);
        }
        if let Some(empty) = self.grammar[own.sort].empty_context {
            let is_of_a_lemma = relation.notation.is_none();
            return Some(if is_of_a_lemma { self.context(own.sort, Openness::Either) } else { Term::Constant(empty) });
        }
        if own.class == SlotClass::Variable {
            // A name that no binder declares, as in a calculus with explicit renaming, is worth repeating.
            scope.retain(|atom| atom.sort == own.sort && relation.notation.is_some());
            let known = self.choices.chance(1, 3).then(|| self.choices.pick(&scope).copied()).flatten();
            return known.or_else(|| self.solver.atom(&mut instance.frame, slot)).map(Term::Atom);
        }
        if let Some(bound) = self.bound_on(clause, slot).filter(|_| wish == Term::Hole && self.choices.chance(1, 2)) {
            return Some(Term::Integer(bound.saturating_add([0, 1, -1][self.choices.below(3)])));
        }
        let is_written = has(needs(relation.inputs_of(&clause.head)), slot);
        if !is_written && wish == Term::Hole && definition.coerced.is_none() && self.choices.chance(3, 4) {
            return Some(self.solver.fresh_unknown(own.sort));
        }
        let size = 1 + self.choices.below(if relation.notation.is_none() { 8 } else { 5 }) as u32;
        let is_typed =
            relation.notation.is_some() && definition.keys.len() == 1 && relation.sorts[definition.subject] == own.sort;
        if is_typed && own.subset.is_none() && self.choices.chance(2, 3) {
            let wishes = instance.wishes.at_inputs(relation, Term::clone).with(definition.subject, &wish);
            if let Some(answer) = self.derive(clause.relation, &wishes, size) {
                return Some(answer[definition.subject].clone());
            }
        }
        if wish == Term::Hole && own.subset.is_none() && self.choices.chance(1, 3) {
            let at_hand = self.subterms(visible, own.sort);
            if let Some(&term) = self.choices.pick(&at_hand) {
                return Some(term.clone());
            }
        }
        if let Some(subset) = own.subset.filter(|_| wish == Term::Hole) {
            wish = self.member_shape(subset);
        }
        scope.extend(members(own.scope).filter_map(|binder| self.solver.atom(&mut instance.frame, binder)));
        Some(self.syntax(own.sort, &wish, size, &scope))
    }
}

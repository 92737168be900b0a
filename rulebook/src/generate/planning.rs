//! Plans the premises of a rule: which to make next, how large, and what it should have in it.

use gainsay_kit::generate::when;
use smallvec::SmallVec;

use super::rule::Instance;
use super::scope::Generator;
use crate::compile::{Clause, Pattern, Readiness, Slots, Step, has, members};
use crate::model::{RelationKind, Term};
use crate::solve::{Frame, Missing};

impl<'a> Generator<'a, '_> {
    /// How soon to generate a premise. One with a known type comes before one whose type is still to be computed, and
    /// one whose context another premise will give has to wait.
    pub(super) fn urgency(&self, frame: Frame<'a>, index: usize) -> u32 {
        let clause = frame.clause;
        let step = &clause.steps[index];
        if !self.is_generated(step) {
            return 0;
        }
        let subject_of = |step: &'a Step| &step.arguments[self.variant.definition(step.relation).subject];
        let pending = || clause.pending(frame.done | 1 << index).map(|other| &clause.steps[other]);
        let others = || pending().filter(|step| self.is_generated(step));
        if let Some(at) = self.lacking_context(frame, step) {
            let lacks = step.arguments[at].needs & !frame.known;
            let gives = |other: &'a Step| {
                let is_any_term = subject_of(other).pattern.as_slot().is_some();
                let given = if is_any_term { other.slots } else { other.slots & !other.inputs };
                // A premise whose own context is open can only give what is lacking if it lacks a proper part of that.
                let own = self.lacking_context(frame, other).map(|at| other.arguments[at].needs & !frame.known);
                given & lacks != 0 && own.is_none_or(|own| own != lacks && own & lacks == own)
            };
            return when(!others().any(gives), 16);
        }
        let subject = subject_of(step);
        let computed = step.slots & clause.results & !frame.known;
        let is_order = self.variant.definition(step.relation).keys.len() > 1;
        let outputs =
            || step.arguments.iter().filter(|argument| argument.needs & step.inputs == 0 && argument.needs != 0);
        let is_open = |slot: usize| self.is_open(frame, slot) && clause.slots[slot].subset.is_none();
        let is_free = outputs().count() > 0 && outputs().all(|output| output.pattern.as_slot().is_some_and(is_open));
        // In an algorithmic rule, a type may only go into an order, which cannot guide the other premises.
        let mut users = others().filter(|other| outputs().any(|output| other.slots & output.needs != 0));
        let is_only_compared = users.any(|other| self.variant.definition(other.relation).keys.len() > 1);
        match subject.pattern {
            // A term that steps is made by the judgment that has to hold of it.
            _ if self.kind(step) != RelationKind::Judgment
                && others().any(|other| other.slots & subject.needs & !frame.known != 0) =>
            {
                0
            }
            _ if others().any(|other| self.consumed(other, step).is_some()) => 1,
            _ if is_order && step.readiness(frame.known) == Readiness::Unready => 1,
            // A subject such as `b[a/x]` waits for `a`.
            Pattern::Slot(slot) if has(computed, slot) => {
                if others().any(|other| subject_of(other).needs & !frame.known & !clause.results != 0) { 0 } else { 8 }
            }
            _ if computed != 0 => 4,
            _ if is_order => 64,
            // Any term will do, and its type then guides the others. The other way round, that type may be empty.
            Pattern::Slot(_) if is_free && !is_only_compared => 128,
            Pattern::Slot(_) => 48 / (1 + others().take_while(|other| other.premise < step.premise).count() as u32),
            _ => 4,
        }
    }

    /// Whether nothing is known of `slot`, and nothing is wished for it.
    pub(super) fn is_open(&self, frame: Frame<'a>, slot: usize) -> bool {
        !frame.knows(1 << slot) && self.solver.slots[frame.base + slot] == Term::Hole
    }

    /// The slot of an output of `producer`, if `consumer` is a judgment of another kind that takes that apart.
    fn consumed(&self, producer: &Step, consumer: &Step) -> Option<usize> {
        let definition = self.variant.definition(consumer.relation);
        (producer.relation != consumer.relation && definition.keys.len() == 1).then_some(())?;
        let slot = consumer.arguments[definition.subject].pattern.as_slot()?;
        let is_output = !has(producer.inputs, slot)
            && producer.arguments.iter().any(|argument| argument.pattern.as_slot() == Some(slot));
        let takes_apart = definition.ty.is_some_and(|at| consumer.arguments[at].pattern.form().is_some());
        let are_judgments = [producer, consumer].iter().all(|step| self.kind(step) == RelationKind::Judgment);
        (is_output && takes_apart && are_judgments && self.is_generated(consumer)).then_some(slot)
    }

    /// An algorithmic rule infers a type, and has another premise take it apart. The type is then wished to be one of
    /// which an axiom of that premise holds, or at times one that another of its rules is about, such as a type
    /// variable.
    pub(super) fn wish_for_consumers(&mut self, instance: &mut Instance<'a, '_>, index: usize) {
        let frame = &mut instance.frame;
        let steps = &frame.clause.steps;
        for consumer in frame.clause.pending(frame.done | 1 << index).map(|other| &steps[other]) {
            let definition = self.variant.definition(consumer.relation);
            let Some(slot) = self.consumed(&steps[index], consumer).filter(|&it| self.is_open(*frame, it)) else {
                continue;
            };
            let wishes = self.solver.build_all(frame, &consumer.arguments, Missing::Wish);
            let has_others = definition.clauses.iter().any(|clause| !clause.steps.is_empty());
            let may_have_premises = has_others && self.choices.chance(1, 3);
            let fits =
                |it: &&Clause| (may_have_premises || it.steps.is_empty()) && self.variant.may_conclude(it, &wishes);
            let rules: SmallVec<[&Clause; 4]> = definition.clauses.iter().filter(fits).collect();
            let Some(&rule) = self.choices.pick(&rules) else { continue };
            let mut inner = self.solver.enter(rule, &wishes);
            let matches = self.solver.matches_all(&mut inner, &rule.head, &wishes);
            let wish =
                matches.then(|| self.solver.build(&mut inner, &rule.head[definition.subject].pattern, Missing::Wish));
            self.solver.slots.truncate(inner.base);
            if let Some(wish) = wish.filter(Term::has_hole) {
                self.solver.slots[frame.base + slot] = wish;
            }
        }
    }

    /// What the subject in `slot` should use. If it is the body of a substitution, that is one of its variables, so
    /// that its instances really differ. If it is the result of one, it is the value, so that that is used again.
    pub(super) fn focus_for(&mut self, frame: &mut Frame<'a>, slot: usize) -> Option<Term> {
        let substitutions = frame.clause.steps.iter().filter(|step| self.kind(step) == RelationKind::Substitute);
        let wanted = |step: &'a Step| match &step.arguments[..] {
            [body, _, variable, _] if body.pattern.as_slot() == Some(slot) => Some(variable),
            [_, value, _, result] if result.pattern.as_slot() == Some(slot) => Some(value),
            _ => None,
        };
        let first = substitutions.filter_map(wanted).find(|argument| frame.knows(argument.needs))?;
        let binders: SmallVec<[usize; 4]> = members(frame.clause.slots[slot].scope & frame.known).collect();
        let other = self.choices.pick(&binders).filter(|_| binders.len() > 1).map(|&binder| Pattern::Slot(binder));
        Some(self.solver.build(frame, other.as_ref().unwrap_or(&first.pattern), Missing::Wish))
    }

    fn subject_of(&self, step: &Step) -> Slots {
        step.arguments[self.variant.definition(step.relation).subject].needs
    }

    /// Whether the rule also uses the subject of `step` as a type: in a context, in a premise, or as a family.
    pub(super) fn is_type(&self, clause: &Clause, step: &Step) -> bool {
        let subject = self.subject_of(step);
        let used_as_type = |other: &Step| match self.kind(other) {
            RelationKind::Substitute => other.arguments[0].needs,
            RelationKind::Judgment => other.slots & !self.subject_of(other),
            _ => 0,
        };
        clause.name.is_some()
            && clause.steps.iter().any(|other| other.slots & subject != 0 && used_as_type(other) & subject != 0)
    }

    /// The size for a premise. A type stays small.
    pub(super) fn share(&mut self, instance: &mut Instance<'a, '_>, index: usize) -> u32 {
        let frame = instance.frame;
        let steps = &frame.clause.steps;
        let is_own_type = self.is_type(frame.clause, &steps[index]);
        let is_open = |&at: &usize| self.is_generated(&steps[at]) && !frame.knows(self.subject_of(&steps[at]));
        let is_another_term = |&other: &usize| {
            let step = &steps[other];
            let shares_subject = self.subject_of(step) & self.subject_of(&steps[index]) & !frame.known != 0;
            let is_context = self.lacking_context(frame, step) == Some(self.variant.definition(step.relation).subject);
            other != index && !shares_subject && !is_context && !self.is_type(frame.clause, step)
        };
        let terms = frame.clause.pending(frame.done).filter(is_open).filter(is_another_term).count() as u32;
        let most = if is_own_type { (instance.size / 2).min(7) } else { instance.size * 2 / (terms + 1) };
        let is_last = terms == 0 && !is_own_type;
        let size =
            if is_last { instance.size } else { (1 + self.choices.below(most as usize) as u32).min(instance.size) };
        instance.size -= size;
        size
    }
}

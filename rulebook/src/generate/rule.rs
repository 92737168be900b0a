//! Makes an instance of one rule: each premise is generated or checked, in an order that the data allow.

use gainsay_engine::Choices;
use smallvec::SmallVec;

use super::scope::{Generator, check_fuel};
use crate::compile::{Clause, Pattern, Readiness, Step, has, members, needs};
use crate::model::{RelationId, RelationKind, Term, Terms};
use crate::solve::{Asked, Flow, Frame, Given, Missing, Solver};

/// How often the body of a family is made again because it does not use its variable.
const FAMILY_TRIES: usize = 3;

/// An instance of a rule that is being made.
pub(super) struct Instance<'a, 'w> {
    pub(super) frame: Frame<'a>,
    pub(super) wishes: &'w Terms,
    /// The nodes that are left for its premises.
    pub(super) size: u32,
}

impl<'a> Generator<'a, '_> {
    /// An instance of `clause` that meets the `wishes`.
    pub(super) fn by_rule(&mut self, clause: &'a Clause, wishes: &Terms, size: u32, given: Given<'_>) -> Option<Terms> {
        let mut frame = self.solver.enter(clause, wishes);
        frame.modulo = self.variant.definition(clause.relation).conversion;
        let answer = self.instantiate(&mut Instance { frame, wishes, size: size.saturating_sub(1) }, given);
        self.solver.slots.truncate(frame.base);
        answer
    }

    fn instantiate(&mut self, instance: &mut Instance<'a, '_>, given: Given<'_>) -> Option<Terms> {
        let clause = instance.frame.clause;
        let subject = self.variant.definition(clause.relation).subject;
        self.solver.matches_all(&mut instance.frame, &clause.head, instance.wishes).then_some(())?;
        match given {
            Some((step, answer)) => {
                let pattern = &clause.steps[step].arguments[subject].pattern;
                self.solver.matches(&mut instance.frame, pattern, &answer[subject]).then_some(())?;
            }
            None if instance.wishes.get(subject) == Some(&Term::Hole) && instance.size > 0 => {
                let pattern = &clause.head[subject].pattern;
                let form = pattern.form().filter(|_| self.choices.chance(1, 2));
                if let Some(redex) = form.and_then(|form| self.redex_shape(form)) {
                    self.solver.matches(&mut instance.frame, pattern, &redex).then_some(())?;
                }
            }
            None => {}
        }
        while let Some((next, readiness)) = clause.next_step(instance.frame.known, instance.frame.done) {
            self.advance(instance, next, readiness)?;
        }
        self.fill_all(instance, needs(&clause.head))?;
        Some(self.solver.build_all(&mut instance.frame, &clause.head, Missing::Unknown))
    }

    pub(super) fn kind(&self, step: &Step) -> RelationKind {
        self.grammar[step.relation].kind
    }

    /// Whether the generator makes instances of this step by rules of its own.
    pub(super) fn is_generated(&self, step: &Step) -> bool {
        matches!(self.kind(step), RelationKind::Judgment | RelationKind::Reduction { everywhere: false })
            && !step.is_negated
            && self.variant.definition(step.relation).table.is_none()
    }

    /// Takes one step, or makes a slot known. `next` is the step that the solver would take.
    fn advance(&mut self, instance: &mut Instance<'a, '_>, next: usize, readiness: Readiness) -> Option<()> {
        let frame = instance.frame;
        let steps = &frame.clause.steps;
        let pending = || frame.clause.pending(frame.done);
        let is_lookup = matches!(self.kind(&steps[next]), RelationKind::Lookup { .. });
        match readiness {
            Readiness::Ready => return self.check(instance, next),
            Readiness::Backwards if is_lookup => return self.pick_entry(instance, next),
            Readiness::Early | Readiness::Backwards if !self.is_generated(&steps[next]) => {
                return self.check(instance, next);
            }
            _ => {}
        }
        if let Some(index) = pending().find(|&index| self.is_to_be_undone(frame, &steps[index])) {
            return self.undo_substitution(instance, &steps[index]);
        }
        let urgency = |index| if has(frame.done, index) { 0 } else { self.urgency(frame, index) };
        let weights: SmallVec<[u32; 8]> = (0..steps.len()).map(urgency).collect();
        match self.choices.weighted(&weights) {
            Some(index) if self.lacking_context(frame, &steps[index]).is_some() => {
                self.fill_context(instance, &steps[index])
            }
            Some(index) if steps[index].readiness(frame.known) <= Readiness::Early => self.check(instance, index),
            Some(index) => self.generate(instance, index),
            None => {
                // No premise can give what a side condition needs, so it is chosen, and the condition is tested.
                // What a negated premise leaves open stands for any value, unless the conclusion has it.
                let concluded = needs(&frame.clause.head);
                let needs = |step: &Step| step.inputs | if step.is_negated { step.slots & concluded } else { 0 };
                let lacks = |index: usize| needs(&steps[index]) & !frame.known & !frame.clause.results;
                match pending().map(lacks).find(|slots| *slots != 0) {
                    Some(slots) => self.fill_all(instance, slots),
                    None => self.check(instance, next),
                }
            }
        }
    }

    /// Whether `step` is a substitution whose result is known, and whose body is not.
    fn is_to_be_undone(&self, frame: Frame<'a>, step: &Step) -> bool {
        let [body, _, _, result] = &step.arguments[..] else { return false };
        self.kind(step) == RelationKind::Substitute && frame.knows(result.needs) && !frame.knows(body.needs)
    }

    /// The position of a context that `step` is given and that is not known yet.
    pub(super) fn lacking_context(&self, frame: Frame<'a>, step: &Step) -> Option<usize> {
        let own = &self.grammar[step.relation];
        let is_lacking = |&at: &usize| own.inputs[at] && !frame.knows(step.arguments[at].needs);
        (0..own.sorts.len()).filter(is_lacking).find(|&at| self.grammar.is_context(own.sorts[at]))
    }

    /// Has the solver take a step whose inputs are known.
    fn check(&mut self, instance: &mut Instance<'a, '_>, index: usize) -> Option<()> {
        let frame = &mut instance.frame;
        let step = &frame.clause.steps[index];
        frame.done |= 1 << index;
        let mut premise = self.solver.premise(frame, step);
        if step.is_negated {
            return self.solver.has_no_answer(step.relation, &premise).then_some(());
        }
        // A result is compared afterwards, and so up to conversion.
        let is_call = step.premise.is_none() && frame.knows(step.inputs) && step.arguments.len() > 1;
        if let Some(result) = premise.last_mut().filter(|_| is_call) {
            *result = Term::Hole;
        }
        let choose = |solver: &mut Solver<'a>| any_answer(solver, self.choices, *frame, step, &premise);
        *frame = self.solver.within(check_fuel(&premise), choose)?;
        Some(())
    }

    /// `x : A in G`, for any `x` that fits.
    fn pick_entry(&mut self, instance: &mut Instance<'a, '_>, index: usize) -> Option<()> {
        let step = &instance.frame.clause.steps[index];
        let RelationKind::Lookup { entry: form } = self.kind(step) else { return None };
        let (context, parts) = step.arguments.split_last()?;
        let context = self.solver.build(&mut instance.frame, &context.pattern, Missing::Wish);
        let mut found: SmallVec<[&Term; 8]> = context.entries().filter(|entry| entry.form() == Some(form)).collect();
        let first = self.choices.below(found.len());
        found.rotate_left(first);
        instance.frame = found.into_iter().find_map(|entry| {
            self.undoing_failure(|this| {
                let mut frame = instance.frame;
                let fits = parts.iter().zip(&entry.children()[1..]).all(|(part, term)| {
                    let wish = this.solver.build(&mut frame, &part.pattern, Missing::Wish);
                    this.solver.agree(term, &wish, frame.modulo) && this.solver.matches(&mut frame, &part.pattern, term)
                });
                fits.then_some(frame)
            })
        })?;
        instance.frame.done |= 1 << index;
        Some(())
    }

    /// Finds a `B` for a known `B[a/x]`, by abstracting some occurrences of `a`. If `a` is open too, it is a part of
    /// the known term, or else `B` does not depend on it.
    fn undo_substitution(&mut self, instance: &mut Instance<'a, '_>, step: &Step) -> Option<()> {
        let frame = &mut instance.frame;
        let [body, value, variable, result] = &step.arguments[..] else { return None };
        let result = self.solver.build(frame, &result.pattern, Missing::Wish);
        if !frame.knows(value.needs) && self.choices.chance(1, 3) {
            let sort = self.grammar[step.relation].sorts[1];
            let part = self.choices.pick(&self.subterms(std::slice::from_ref(&result), sort)).copied();
            if let Some(part) = part.filter(|part| self.variant.may_match(frame.clause, &value.pattern, part)) {
                self.solver.matches(frame, &value.pattern, part).then_some(())?;
            }
        }
        let mut family = result.clone();
        if frame.knows(value.needs) {
            let atom = self.solver.atom(frame, variable.pattern.as_slot()?)?;
            let mut value = self.solver.build(frame, &value.pattern, Missing::Wish);
            if let Some(by) = frame.modulo.filter(|_| !result.contains(&value)) {
                family = self.solver.normal_form(by, &result)?;
                value = self.solver.normal_form(by, &value)?;
            }
            family = family.abstracted(&value, atom, &mut || !self.choices.chance(1, 6));
        }
        self.solver.matches(frame, &body.pattern, &family).then_some(())
    }

    fn generate(&mut self, instance: &mut Instance<'a, '_>, index: usize) -> Option<()> {
        let Frame { clause, base, .. } = instance.frame;
        let step = &clause.steps[index];
        let subject = self.variant.definition(step.relation).subject;
        let slot = step.arguments[subject].pattern.as_slot();
        let is_type = self.is_type(clause, step);
        let size = self.share(instance, index);
        for slot in members(step.slots & !instance.frame.known) {
            if let Some(subset) = clause.slots[slot].subset.filter(|_| self.solver.slots[base + slot] == Term::Hole) {
                let shape = self.member_shape(subset);
                self.solver.matches(&mut instance.frame, &Pattern::Slot(slot), &shape).then_some(())?;
            }
        }
        self.wish_for_consumers(instance, index);
        let frame = &mut instance.frame;
        let wishes = self.solver.build_all(frame, &step.arguments, Missing::Wish);
        let focus = slot.and_then(|slot| self.focus_for(frame, slot)).filter(|_| self.choices.chance(3, 4));
        // A bound variable is worth using more than once.
        let bound = slot.and_then(|slot| members(clause.slots[slot].scope & frame.known).last());
        let bound = bound.filter(|_| !is_type && self.choices.chance(1, 2));
        let bound = bound.map(|binder| self.solver.slots[frame.base + binder].clone());
        // The body of a family has to compute, or its instances could not differ.
        let is_in_type = (self.is_in_type || is_type) && focus.is_none();
        let answer = self.focusing(&[bound, focus.clone()], is_in_type, |this| match &focus {
            Some(focus) => this.derive_using(focus, step.relation, &wishes, size.max(3)),
            None => this.derive(step.relation, &wishes, size),
        });
        frame.done |= 1 << index;
        self.solver.matches_holes(frame, Asked { step, goal: &wishes, answer: &answer? }).then_some(())
    }

    /// An instance of `relation` that is made again, a few times, until its subject has `focus` in it.
    fn derive_using(&mut self, focus: &Term, relation: RelationId, wishes: &Terms, size: u32) -> Option<Terms> {
        let subject = self.variant.definition(relation).subject;
        let mut last = None;
        for _ in 0..FAMILY_TRIES {
            let mark = self.solver.mark();
            let answer = self.derive(relation, wishes, size)?;
            if answer[subject].contains(focus) {
                return Some(answer);
            }
            last = Some(answer).filter(|answer| !answer.iter().any(Term::has_unknown));
            if last.is_none() {
                self.solver.undo(mark);
            }
        }
        last
    }
}

/// `frame` with one of the answers to a step, such as one way to split a context, or a type above the least.
fn any_answer<'a>(
    solver: &mut Solver<'a>,
    choices: &mut Choices,
    frame: Frame<'a>,
    step: &Step,
    premise: &Terms,
) -> Option<Frame<'a>> {
    let alternatives = solver.alternatives;
    let mut may_pass = step.premise.is_some() && premise.iter().any(Term::has_hole);
    loop {
        let mut taken = None;
        let mut has_passed = false;
        let _ = solver.solve(step.relation, premise, step.allowed, &mut |solver, answer| {
            solver.take_answer(frame, Asked { step, goal: premise, answer }, &mut |solver, frame| {
                if may_pass && solver.alternatives > alternatives && choices.chance(1, 2) {
                    has_passed = true;
                    return Flow::Continue(());
                }
                taken = Some(frame);
                Flow::Break(())
            })
        });
        if taken.is_some() || !has_passed {
            return taken;
        }
        may_pass = false;
    }
}

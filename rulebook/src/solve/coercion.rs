//! Conversion and subsumption. A term's type is first derived without them, and then made to meet what is expected.

use super::assumptions::Assumption;
use super::store::for_each_unknown;
use super::{Flow, Frame, Missing, Mode, Solver, Then};
use crate::compile::clause::{Allowed, Clause, Step};
use crate::compile::roles::Role;
use crate::model::grammar::RelationId;
use crate::model::term::{Term, Terms};

/// A derivation could convert a part of the term instead, unless the rules are regular and the type is no top sort.
const REFUSED_CONVERSION: &str = "two types convert, but a side premise of the rule of conversion fails";

/// `judgment` with `ty` at `position`.
pub(super) fn retyped(judgment: &Terms, position: usize, ty: &Term) -> Terms {
    let mut judgment = judgment.clone();
    judgment[position] = ty.clone();
    judgment
}

impl<'a> Solver<'a> {
    pub(super) fn derive(&mut self, relation: RelationId, goal: &Terms, allowed: Allowed, then: Then<'_, 'a>) -> Flow {
        let definition = self.variant.definition(relation);
        if let Some(by) = definition.normalises {
            let mut normal = goal.clone();
            for &key in &definition.keys {
                let Some(term) = self.normal_form(by, &goal[key]) else { return Flow::Continue(()) };
                normal[key] = term;
            }
            if self.mode == Mode::Careful {
                self.assume(Assumption::Confluent { by, but_for_annotations: true });
                let mut patterns = definition.clauses.iter().flat_map(|clause| &clause.head);
                if !patterns.all(|argument| self.variant.definition(by).redexes.spare(&argument.pattern)) {
                    self.doubt("a rule of an order is about a form that a normal form need not have");
                }
            }
            return self.search(relation, &normal, allowed, then);
        }
        let Some(position) = definition.coerced.filter(|_| !definition.hands_down(goal)) else {
            return self.search(relation, goal, allowed, then);
        };
        let refused = self.refused_conversions;
        self.infer_and_coerce((relation, position), goal, allowed, then)?;
        if self.refused_conversions > refused && goal[position].is_ground() {
            // The rule of the term itself may give the type that is expected, if its premises are converted.
            return self.search(relation, goal, allowed, then);
        }
        Flow::Continue(())
    }

    #[inline]
    fn infer_and_coerce(
        &mut self,
        (relation, position): (RelationId, usize),
        goal: &Terms,
        allowed: Allowed,
        then: Then<'_, 'a>,
    ) -> Flow {
        let definition = self.variant.definition(relation);
        let expected = &goal[position];
        let mut open = goal.clone();
        // What a term leaves out, such as the domain of a λ, is best taken from the type that is expected.
        if expected.form().is_some()
            && definition.clauses_for(&goal[definition.subject]).any(|clause| clause.hides_annotation)
        {
            open[position] =
                definition.conversion.and_then(|by| self.normal_form(by, expected)).unwrap_or_else(|| expected.clone());
            self.attempt_among(true, |solver| {
                solver.try_clauses(relation, &open, &|clause| clause.hides_annotation, &mut |solver, answer| {
                    solver.coerce(relation, answer, expected, then)
                })
            })?;
        }
        open[position] = Term::Hole;
        if allowed == Allowed::All && definition.infers_first(goal) {
            // By way of the goal with no type, whose answer may be remembered.
            return self.solve(relation, &open, allowed, &mut |solver, answer| {
                solver.coerce(relation, answer, expected, then)
            });
        }
        self.search(relation, &open, allowed, &mut |solver, answer| solver.coerce(relation, answer, expected, then))
    }

    /// Goes from an `answer` to those with the type `expected`. If that is a hole, they are the answer itself, and then
    /// each that subsumption gives.
    pub(crate) fn coerce(&mut self, relation: RelationId, answer: &Terms, expected: &Term, then: Then<'_, 'a>) -> Flow {
        let definition = self.variant.definition(relation);
        let Some(position) = definition.coerced else { return then(self, answer) };
        // Fast path: gives the same result as what follows.
        if matches!(expected, Term::Hole) && !definition.has_subsumption() {
            return self.attempt(|solver| then(solver, answer));
        }
        if self.mode != Mode::Careful {
            return self.coerce_once((relation, position), answer, expected, then);
        }
        let mut is_met = false;
        self.attempt_among(self.repeats_subsumption, |solver| {
            solver.coerce_once((relation, position), answer, expected, &mut |solver, answer| {
                is_met = true;
                then(solver, answer)
            })
        })?;
        if let Some(by) = definition.modulo.filter(|_| *expected != Term::Hole) {
            self.note_unmet_conversion(by, [&answer[position], expected], is_met);
        }
        if !definition.has_subsumption() || (is_met && answer[position].is_ground() && expected.is_ground()) {
            Flow::Continue(())
        } else if self.repeats_subsumption {
            self.subsume_repeatedly((relation, position), answer, expected, then)
        } else {
            self.assume(Assumption::SubsumesOnce(relation));
            Flow::Continue(())
        }
    }

    /// Has a doubt if the two `types` could have been made to meet in another way than was tried.
    fn note_unmet_conversion(&mut self, by: RelationId, types: [&Term; 2], is_met: bool) {
        let mut has_unknown = false;
        for ty in types {
            let ty = self.store.resolve(ty);
            for_each_unknown(&ty, &mut |unknown| has_unknown |= self.can_compute(self.store.sort_of(unknown), by));
        }
        if has_unknown {
            self.doubt("types with an unknown part were compared");
        } else if !is_met {
            let mark = self.mark();
            let [inferred, expected] = types.map(|ty| self.normal_form(by, ty));
            if inferred.zip(expected).is_some_and(|(inferred, expected)| self.unify(&inferred, &expected)) {
                self.refuse_conversion();
            }
            self.undo(mark);
        }
    }

    fn refuse_conversion(&mut self) {
        self.doubt(REFUSED_CONVERSION);
        self.refused_conversions += u32::from(self.mode == Mode::Careful);
    }

    /// The same as [`coerce`](Self::coerce), with at most one use of subsumption.
    pub(super) fn coerce_once(
        &mut self,
        (relation, position): (RelationId, usize),
        answer: &Terms,
        expected: &Term,
        then: Then<'_, 'a>,
    ) -> Flow {
        let definition = self.variant.definition(relation);
        let is_decided = answer[position].is_ground() && expected.is_ground();
        let has_others = definition.has_subsumption() && !is_decided;
        let mut is_same = false;
        self.attempt_among(has_others, |solver| {
            is_same = solver.unify(&answer[position], expected);
            match is_same {
                true if is_decided || *expected == Term::Hole => then(solver, answer),
                true => then(solver, &answer.iter().map(|term| solver.store.resolve(term)).collect()),
                false => Flow::Continue(()),
            }
        })?;
        if is_same && !has_others {
            return Flow::Continue(());
        }
        let mut goal = answer.clone();
        let mark = self.mark();
        goal[position] = match expected {
            Term::Node(_) if expected.has_hole() => {
                self.with_unknowns(expected, self.book.grammar.relations[relation].sorts[position])
            }
            _ => self.store.resolve(expected),
        };
        for (index, clause) in definition.coercions.iter().enumerate() {
            let has_others = index + 1 < definition.coercions.len();
            match clause.role {
                Role::Conversion { .. } if is_same => {}
                Role::Conversion { by, .. } if self.mode == Mode::Generating => self.attempt(|solver| {
                    if solver.convertible(by, &answer[position], expected) {
                        then(solver, &goal)
                    } else {
                        Flow::Continue(())
                    }
                })?,
                _ => self.attempt_among(has_others, |solver| solver.apply_coercion(clause, answer, &goal, then))?,
            }
        }
        self.undo(mark);
        self.subsume_normal_form(relation, answer, expected, then)
    }

    /// Where a calculus has both rules, subsumption may apply only to the normal forms.
    fn subsume_normal_form(
        &mut self,
        relation: RelationId,
        answer: &Terms,
        expected: &Term,
        then: Then<'_, 'a>,
    ) -> Flow {
        let definition = self.variant.definition(relation);
        let (Some(position), Some(by), [conversion, .., subsumption]) =
            (definition.coerced, definition.conversion, &definition.coercions[..])
        else {
            return Flow::Continue(());
        };
        let [Some(from), Some(to)] = [&answer[position], expected].map(|ty| self.normal_form(by, ty)) else {
            return Flow::Continue(());
        };
        if from == answer[position] && to == *expected {
            return Flow::Continue(());
        }
        self.attempt(|solver| {
            solver.convert(conversion, answer, (position, &from), &mut |solver, normal| {
                solver.apply_coercion(subsumption, normal, &retyped(answer, position, &to), &mut |solver, larger| {
                    if expected.has_hole() {
                        then(solver, larger)
                    } else {
                        solver.convert(conversion, larger, (position, expected), then)
                    }
                })
            })
        })
    }

    /// Gives `answer` a type that is known to convert with its own, by the rule of `conversion`.
    fn convert(
        &mut self,
        conversion: &'a Clause,
        answer: &Terms,
        (position, ty): (usize, &Term),
        then: Then<'_, 'a>,
    ) -> Flow {
        if answer[position] == *ty {
            return then(self, answer);
        }
        let mut applies = false;
        self.apply_coercion(conversion, answer, &retyped(answer, position, ty), &mut |solver, converted| {
            applies = true;
            then(solver, converted)
        })?;
        if !applies {
            self.refuse_conversion();
        }
        Flow::Continue(())
    }

    pub(super) fn apply_coercion(
        &mut self,
        clause: &'a Clause,
        answer: &Terms,
        goal: &Terms,
        then: Then<'_, 'a>,
    ) -> Flow {
        let (Role::Conversion { premise, .. } | Role::Subsumption { premise, .. }) = clause.role else {
            return Flow::Continue(());
        };
        let step = clause.steps.iter().position(|step| step.premise == Some(premise));
        self.apply(clause, goal, step.map(|step| (step, answer)), then)
    }

    /// Matches the `answer` to a step against what the step left open. If a type does not match as it is, its normal
    /// form may, by the rule of conversion. That is also tried if a later premise fails for the type as it is.
    #[inline]
    pub(crate) fn take_answer(
        &mut self,
        frame: Frame<'a>,
        step: &'a Step,
        premise: &Terms,
        answer: &Terms,
        go_on: &mut dyn FnMut(&mut Self, Frame<'a>) -> Flow,
    ) -> Flow {
        let (mut fits, loose_failures) = (false, self.loose_failures);
        self.attempt(|solver| {
            let mut frame = frame;
            fits = solver.matches_holes(&mut frame, step, premise, answer);
            if fits { go_on(solver, frame) } else { Flow::Continue(()) }
        })?;
        if fits && self.loose_failures == loose_failures {
            Flow::Continue(())
        } else {
            self.attempt(|solver| solver.take_normal_form(frame, step, premise, (answer, fits), go_on))
        }
    }

    pub(crate) fn matches_holes(
        &mut self,
        frame: &mut Frame<'a>,
        step: &Step,
        premise: &Terms,
        answer: &Terms,
    ) -> bool {
        (0..premise.len()).all(|index| {
            !premise[index].has_hole() || self.matches(frame, &step.arguments[index].pattern, &answer[index])
        })
    }

    fn take_normal_form(
        &mut self,
        mut frame: Frame<'a>,
        step: &'a Step,
        premise: &Terms,
        (answer, was_taken): (&Terms, bool),
        go_on: &mut dyn FnMut(&mut Self, Frame<'a>) -> Flow,
    ) -> Flow {
        let definition = self.variant.definition(step.relation);
        let (Some(position), Some(by)) = (definition.coerced, definition.conversion) else { return Flow::Continue(()) };
        let Some(normal) = self.normal_form(by, &answer[position]).filter(|_| premise[position] == Term::Hole) else {
            return Flow::Continue(());
        };
        if was_taken && normal == answer[position] {
            return Flow::Continue(());
        }
        let converted = retyped(answer, position, &normal);
        let modulo = frame.modulo.replace(by);
        if !self.matches_holes(&mut frame, step, premise, &converted) {
            return Flow::Continue(());
        }
        frame.modulo = modulo;
        if self.mode == Mode::Generating {
            return go_on(self, frame);
        }
        let ty = self.build(&mut frame, &step.arguments[position].pattern, Missing::Unknown);
        self.convert(&definition.coercions[0], answer, (position, &ty), &mut |solver, _| go_on(solver, frame))
    }
}

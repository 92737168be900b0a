//! Conversion and subsumption. A term's type is first derived without them, and then made to meet what is expected.

use super::assumptions::Assumption;
use super::{Flow, Frame, Missing, Mode, Solver, Then};
use crate::compile::{Allowed, Clause, Role, Step};
use crate::model::{RelationId, Term, Terms};

/// A derivation could convert a part of the term instead, unless the rules are regular and the type is no top sort.
const REFUSED_CONVERSION: &str = "two types convert, but a side premise of the rule of conversion fails";

/// An `answer` to a goal of `relation`, which is to get the type `expected` at `position`.
#[derive(Clone, Copy)]
pub(super) struct Coercion<'t> {
    pub(super) relation: RelationId,
    pub(super) position: usize,
    pub(super) answer: &'t Terms,
    pub(super) expected: &'t Term,
}

/// A `step`, the `goal` that was made of it, and an `answer` to that.
#[derive(Clone, Copy)]
pub(crate) struct Asked<'t> {
    pub(crate) step: &'t Step,
    pub(crate) goal: &'t Terms,
    pub(crate) answer: &'t Terms,
}

/// What to do with a frame that has taken an answer.
type GoOn<'t, 'a> = &'t mut dyn FnMut(&mut Solver<'a>, Frame<'a>) -> Flow;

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
        let (refused, expected) = (self.refused_conversions, &goal[position]);
        let mut coerce = |solver: &mut Self, answer: &Terms| solver.coerce(relation, answer, expected, then);
        // What a term leaves out, such as the domain of a λ, is best taken from the type that is expected.
        let hides = |clause: &Clause| clause.hides_annotation;
        if expected.form().is_some() && definition.clauses_for(&goal[definition.subject]).any(hides) {
            let normal = definition.conversion.and_then(|by| self.normal_form(by, expected));
            let hinted = goal.with(position, normal.as_ref().unwrap_or(expected));
            self.attempt_among(true, |solver| solver.try_clauses(relation, &hinted, &hides, &mut coerce))?;
        }
        let open = goal.with(position, &Term::Hole);
        if allowed == Allowed::All && definition.infers_first(goal) {
            // By way of the goal with no type, whose answer may be remembered.
            self.solve(relation, &open, allowed, &mut coerce)?;
        } else {
            self.search(relation, &open, allowed, &mut coerce)?;
        }
        if self.refused_conversions > refused && expected.is_ground() {
            // The rule of the term itself may give the type that is expected, if its premises are converted.
            return self.search(relation, goal, allowed, then);
        }
        Flow::Continue(())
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
        let goal = Coercion { relation, position, answer, expected };
        if self.mode != Mode::Careful {
            return self.coerce_once(goal, then);
        }
        let mut is_met = false;
        self.attempt_among(self.repeats_subsumption, |solver| {
            solver.coerce_once(goal, &mut |solver, answer| {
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
            self.subsume_repeatedly(goal, then)
        } else {
            self.assume(Assumption::SubsumesOnce(relation));
            Flow::Continue(())
        }
    }

    /// Has a doubt if the two `types` could have been made to meet in another way than was tried.
    fn note_unmet_conversion(&mut self, by: RelationId, types: [&Term; 2], is_met: bool) {
        let mut unknowns = types.into_iter().flat_map(|ty| self.store.resolve(ty).unknowns());
        if unknowns.any(|unknown| self.can_compute(self.store.sort_of(unknown), by)) {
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
    pub(super) fn coerce_once(&mut self, coercion: Coercion<'_>, then: Then<'_, 'a>) -> Flow {
        let Coercion { relation, position, answer, expected } = coercion;
        let definition = self.variant.definition(relation);
        let is_decided = answer[position].is_ground() && expected.is_ground();
        let has_others = definition.has_subsumption() && !is_decided;
        let mut is_same = false;
        self.attempt_among(has_others, |solver| {
            is_same = solver.unify(&answer[position], expected);
            match is_same {
                true if is_decided || *expected == Term::Hole => then(solver, answer),
                true => then(solver, &solver.store.resolve_all(answer)),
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
                self.with_unknowns(expected, self.grammar[relation].sorts[position])
            }
            _ => self.store.resolve(expected),
        };
        for (index, clause) in definition.coercions.iter().enumerate() {
            let has_others = index + 1 < definition.coercions.len();
            match clause.role {
                Role::Conversion { .. } if is_same => {}
                Role::Conversion { by, .. } if self.mode == Mode::Generating => self.attempt(|solver| {
                    let converts = solver.convertible(by, &answer[position], expected);
                    if converts { then(solver, &goal) } else { Flow::Continue(()) }
                })?,
                _ => self.attempt_among(has_others, |solver| solver.apply_coercion(clause, answer, &goal, then))?,
            }
        }
        self.undo(mark);
        self.subsume_normal_form(coercion, then)
    }

    /// Where a calculus has both rules, subsumption may apply only to the normal forms.
    fn subsume_normal_form(&mut self, goal: Coercion<'_>, then: Then<'_, 'a>) -> Flow {
        let Coercion { relation, position, answer, expected } = goal;
        let definition = self.variant.definition(relation);
        let (Some(by), [_, .., subsumption]) = (definition.conversion, &definition.coercions[..]) else {
            return Flow::Continue(());
        };
        let [Some(from), Some(to)] = [&answer[position], expected].map(|ty| self.normal_form(by, ty)) else {
            return Flow::Continue(());
        };
        if from == answer[position] && to == *expected {
            return Flow::Continue(());
        }
        self.attempt(|solver| {
            solver.convert(Coercion { expected: &from, ..goal }, &mut |solver, normal| {
                solver.apply_coercion(subsumption, normal, &answer.with(position, &to), &mut |solver, answer| {
                    if expected.has_hole() {
                        then(solver, answer)
                    } else {
                        solver.convert(Coercion { answer, ..goal }, then)
                    }
                })
            })
        })
    }

    /// Meets a `goal` whose two types are known to convert, by the rule of conversion.
    fn convert(&mut self, goal: Coercion<'_>, then: Then<'_, 'a>) -> Flow {
        let Coercion { relation, position, answer, expected: ty } = goal;
        let conversion = &self.variant.definition(relation).coercions[0];
        if answer[position] == *ty {
            return then(self, answer);
        }
        let mut applies = false;
        self.apply_coercion(conversion, answer, &answer.with(position, ty), &mut |solver, converted| {
            applies = true;
            then(solver, converted)
        })?;
        if !applies {
            self.refuse_conversion();
        }
        Flow::Continue(())
    }

    pub(super) fn apply_coercion(&mut self, rule: &'a Clause, from: &Terms, to: &Terms, then: Then<'_, 'a>) -> Flow {
        let (Role::Conversion { premise, .. } | Role::Subsumption { premise, .. }) = rule.role else {
            return Flow::Continue(());
        };
        let step = rule.steps.iter().position(|step| step.premise == Some(premise));
        self.apply(rule, to, step.map(|step| (step, from)), then)
    }

    /// Matches the answer to a step against what the step left open. If a type does not match as it is, its normal
    /// form may, by the rule of conversion. That is also tried if a later premise fails for the type as it is.
    #[inline]
    pub(crate) fn take_answer(&mut self, frame: Frame<'a>, asked: Asked<'_>, go_on: GoOn<'_, 'a>) -> Flow {
        let (mut fits, loose_failures) = (false, self.loose_failures);
        self.attempt(|solver| {
            let mut frame = frame;
            fits = solver.matches_holes(&mut frame, asked);
            if fits { go_on(solver, frame) } else { Flow::Continue(()) }
        })?;
        if fits && self.loose_failures == loose_failures {
            return Flow::Continue(());
        }
        self.attempt(|solver| {
            let mut frame = frame;
            let Some(position) = solver.matches_normal_form(&mut frame, asked, fits) else {
                return Flow::Continue(());
            };
            if solver.mode == Mode::Generating {
                return go_on(solver, frame);
            }
            let (relation, pattern) = (asked.step.relation, &asked.step.arguments[position].pattern);
            let expected = &solver.build(&mut frame, pattern, Missing::Unknown);
            solver.convert(Coercion { relation, position, answer: asked.answer, expected }, &mut |solver, _| {
                go_on(solver, frame)
            })
        })
    }

    pub(crate) fn matches_holes(&mut self, frame: &mut Frame<'a>, Asked { step, goal, answer }: Asked<'_>) -> bool {
        (0..goal.len()).all(|at| !goal[at].has_hole() || self.matches(frame, &step.arguments[at].pattern, &answer[at]))
    }

    /// The position of the answer's type, if its normal form matches. If the type `fit` as it is, that has to differ.
    fn matches_normal_form(&mut self, frame: &mut Frame<'a>, asked: Asked<'_>, fit: bool) -> Option<usize> {
        let definition = self.variant.definition(asked.step.relation);
        let (position, by) = definition.coerced.zip(definition.conversion)?;
        let normal = self.normal_form(by, &asked.answer[position]).filter(|_| asked.goal[position] == Term::Hole)?;
        let (answer, modulo) = (&asked.answer.with(position, &normal), frame.modulo.replace(by));
        let matches = !(fit && answer == asked.answer) && self.matches_holes(frame, Asked { answer, ..asked });
        frame.modulo = modulo;
        matches.then_some(position)
    }
}

//! What a careful search takes for granted when it gives up on a way that it has not tried.
//!
//! With a rule of conversion, a term has endless types, and the search goes on with only two: the one that it infers,
//! and its normal form. A metavariable that has got its value so is *loose*. Where a premise could tell the other
//! values from those two, the search either has a doubt, or notes the law of the rules by which it cannot.

use super::{Frame, Mode, Solver};
use crate::compile::{Clause, SlotClass, Slots, Step, members, needs, set_of};
use crate::model::{Atom, RelationId, RelationKind, SortId, Term, Terms, atoms_in, first_free};

const DEPENDS_ON_SPELLING: &str = "a premise may hold of another type that converts with the inferred one";

const DEPENDS_ON_A_NAME: &str = "a rule may name a variable in another way than was tried";

/// A law of the rules. A failed search is a *no* only if each that it has noted is true.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Assumption {
    /// No step changes the normal form of a term, or none changes it outside its annotations.
    Confluent { by: RelationId, but_for_annotations: bool },
    /// Terms that convert still do inside a larger one, and after a substitution.
    Congruent { by: RelationId },
    /// A judgment still holds when the arguments with these bits are normalised.
    Stable { relation: RelationId, by: RelationId, positions: u64 },
    /// As the search decides it, this judgment is transitive from one position to another.
    Transitive { order: RelationId, from: usize, to: usize },
    /// Two uses of subsumption in this judgment derive no more than one does.
    SubsumesOnce(RelationId),
}

/// How well an assumption is borne out. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Support {
    None,
    /// It holds of generated instances.
    Tested,
    /// It follows from the shapes of the rules.
    Proved,
}

impl<'a> Solver<'a> {
    pub(super) fn assume(&mut self, assumption: Assumption) {
        if self.mode == Mode::Careful && !self.assumptions.contains(&assumption) {
            self.assumptions.push(assumption);
        }
    }

    /// Whether a member of `sort` can have a redex of `by` in it.
    pub(super) fn can_compute(&self, sort: SortId, by: RelationId) -> bool {
        self.grammar.can_contain(sort, self.grammar[by].sorts[0])
    }

    /// Marks the `slots` as known only up to the reduction `by`.
    pub(super) fn loosen(&self, frame: &mut Frame<'a>, slots: Slots, by: RelationId) {
        for slot in members(slots) {
            let own = &frame.clause.slots[slot];
            if own.class == SlotClass::Any && own.subset.is_none() && self.can_compute(own.sort, by) {
                frame.loose |= 1 << slot;
                frame.loose_by = Some(by);
            }
        }
    }

    /// Marks the loose ones among the slots that `step` has just made known.
    pub(super) fn loosen_results(&self, frame: &mut Frame<'a>, step: &Step, new: Slots) {
        let inherited = frame.loose_by.filter(|_| self.exposed(frame, step) != 0);
        for (position, argument) in step.arguments.iter().enumerate() {
            if let Some(by) = self.modulo_at(step, position).or(inherited) {
                self.loosen(frame, argument.needs & new, by);
            }
        }
    }

    /// The reduction up to which `step` takes its argument at `position`, if there is one.
    fn modulo_at(&self, step: &Step, position: usize) -> Option<RelationId> {
        self.grammar[step.relation].conversion().or(self.variant.definition(step.relation).modulo_at(position))
    }

    /// A bit for each argument of `step` that has a loose slot, and that its relation takes to the letter.
    fn exposed(&self, frame: &Frame<'a>, step: &Step) -> u64 {
        let definition = self.variant.definition(step.relation);
        let is_exposed = |&at: &usize| {
            step.arguments[at].needs & frame.loose != 0 && (step.is_negated || definition.modulo_at(at).is_none())
        };
        set_of((0..step.arguments.len()).filter(is_exposed))
    }

    /// Has a doubt if a bound variable of `clause` may have to be named as a variable of `goal` is.
    pub(super) fn before_rule(&mut self, clause: &Clause, goal: &Terms) {
        let names = clause.telling_names;
        if names.used | names.capturing == 0 {
            return;
        }
        let declared = self.declared(&self.grammar[clause.relation].sorts, goal);
        let may_matter = |atom: &Atom| {
            let binders = names.used | if declared.contains(atom) { 0 } else { names.capturing };
            members(binders).any(|binder| clause.slots[binder].sort == atom.sort)
        };
        if atoms_in(goal).iter().any(may_matter) {
            self.doubt(DEPENDS_ON_A_NAME);
        }
    }

    /// The variables that the contexts among `terms`, which are of these `sorts`, declare.
    pub(crate) fn declared(&self, sorts: &[SortId], terms: &[Term]) -> Vec<Atom> {
        let contexts = terms.iter().zip(sorts).filter(|(_, sort)| self.grammar.is_context(**sort));
        contexts.flat_map(|(context, _)| context.keys()).collect()
    }

    /// Has a doubt if an `answer` has a variable that is new to its `goal`. Any other name would have done as well.
    pub(super) fn note_new_names(&mut self, goal: &Terms, answer: &Terms) {
        if first_free(answer) > first_free(&self.store.resolve_all(goal)) {
            self.doubt(DEPENDS_ON_A_NAME);
        }
    }

    /// Notes what the answers to `step` may leave out, before it is taken.
    pub(super) fn before_step(&mut self, frame: &Frame<'a>, step: &Step, premise: &Terms) {
        let definition = self.variant.definition(step.relation);

        for (position, argument) in step.arguments.iter().enumerate().filter(|(at, _)| premise[*at].has_hole()) {
            let Some(by) = self.modulo_at(step, position) else { continue };
            self.assume(Assumption::Confluent { by, but_for_annotations: true });
            let compares_to_the_letter = definition.conversion.is_none() && argument.needs & frame.known != 0;
            if compares_to_the_letter || !self.variant.definition(by).redexes.spare(&argument.pattern) {
                self.doubt("a premise asks for a form of type that a normal form need not have");
            }
        }
        let positions = self.exposed(frame, step);
        let Some(by) = frame.loose_by.filter(|_| positions != 0) else { return };
        let others = frame.clause.steps.iter().filter(|other| !std::ptr::eq(*other, step)).map(|other| other.slots);
        let used = others.fold(needs(&frame.clause.head), |all, it| all | it);
        let has_results = step.slots & !frame.known & used != 0 && !step.is_negated;
        match self.grammar[step.relation].kind {
            RelationKind::Convertible { .. } | RelationKind::Equal => {}
            RelationKind::Substitute => self.assume(Assumption::Congruent { by }),
            _ if !has_results => {}
            RelationKind::Judgment if self.are_normal(frame, step.slots & frame.loose, by) => {
                self.assume(Assumption::Stable { relation: step.relation, by, positions });
            }
            _ => self.doubt(DEPENDS_ON_SPELLING),
        }
    }

    fn are_normal(&mut self, frame: &Frame<'a>, slots: Slots, by: RelationId) -> bool {
        members(slots).all(|slot| {
            let value = self.store.resolve(&self.slots[frame.base + slot]);
            self.normal_form(by, &value) == Some(value)
        })
    }

    /// Notes that `step` has failed. If that may be for the way in which a type is written, its normal form gets a try.
    pub(super) fn after_failure(&mut self, frame: &Frame<'a>, step: &Step, premise: &Terms) {
        let positions = self.exposed(frame, step);
        let Some(by) = frame.loose_by.filter(|_| positions != 0) else { return };
        match self.grammar[step.relation].kind {
            _ if step.is_negated => self.doubt(DEPENDS_ON_SPELLING),
            RelationKind::Convertible { .. } => return,
            // A step gives a term no new variable.
            RelationKind::Fresh => {}
            RelationKind::Judgment => self.assume(Assumption::Stable { relation: step.relation, by, positions }),
            RelationKind::Equal if !premise.iter().any(Term::has_hole) => {
                let mark = self.mark();
                if self.convertible(by, &premise[0], &premise[1]) {
                    self.doubt(DEPENDS_ON_SPELLING);
                }
                self.undo(mark);
            }
            _ => self.doubt(DEPENDS_ON_SPELLING),
        }
        self.loose_failures += 1;
    }

    /// Notes what is left out when a rule gives one answer to `goal` for all the values of its loose slots.
    pub(super) fn before_conclusion(&mut self, frame: &Frame<'a>, goal: &Terms) {
        let Some(by) = frame.loose_by else { return };
        let definition = self.variant.definition(frame.clause.relation);
        for (position, argument) in frame.clause.head.iter().enumerate() {
            if !goal[position].has_hole() || argument.needs & frame.loose == 0 {
                continue;
            }
            if definition.modulo_at(position).is_none() {
                self.doubt("a judgment with no rule of conversion hands on a type that has other forms");
            } else if argument.pattern.as_slot().is_none() {
                self.assume(Assumption::Congruent { by });
            }
        }
    }
}

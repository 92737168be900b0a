//! Solves a goal by the clauses of its relation.

use gainsay_engine::deep;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::assumptions::Assumption;
use super::{Asked, Flow, Frame, Given, Missing, Mode, OUT_OF_FUEL, Solver, Then};
use crate::compile::{Allowed, Argument, Clause, Definition, Order, Pattern, Role, Step, is_recursive, needs};
use crate::model::{RelationId, RelationKind, Term, Terms};

/// The answer to a goal with a smaller subject is found again sooner than it is looked up.
const WORTH_REMEMBERING: usize = 4;

/// How many nodes are copied for one unit of fuel.
const NODES_FOR_FUEL: u64 = 8;

/// The fuel for the `terms` with an unknown in them. Such a term is copied whenever an unknown is solved, and the copy
/// is kept while the search goes on. So this is what makes fuel bound memory.
#[inline]
fn copying(terms: &[Term]) -> u64 {
    terms.iter().filter(|term| term.has_unknown()).map(|term| term.nodes() as u64 / NODES_FOR_FUEL).sum()
}

impl<'a> Solver<'a> {
    /// Gives `then` each answer to a goal. The arguments are resolved, and those that are wanted are holes.
    pub(crate) fn solve(&mut self, relation: RelationId, goal: &Terms, allowed: Allowed, then: Then<'_, 'a>) -> Flow {
        if !self.burn(1 + copying(goal)) {
            return Flow::Continue(());
        }
        let definition = self.variant.definition(relation);
        if let Some(rows) = &definition.table {
            return self.ask_table(relation, rows, goal, then);
        }
        match self.grammar[relation].kind {
            RelationKind::Judgment | RelationKind::Reduction { everywhere: false } | RelationKind::Function
                if allowed != Allowed::OneStep && self.is_blocked(relation, goal) =>
            {
                self.delay(relation, goal, then)
            }
            RelationKind::Judgment | RelationKind::Reduction { everywhere: false } => {
                deep(|| self.judge(relation, goal, allowed, then))
            }
            RelationKind::Function => deep(|| self.call(relation, goal, then)),
            _ => self.attempt(|solver| solver.built_in(relation, goal, then)),
        }
    }

    /// Whether too little is known to pick a clause.
    pub(super) fn is_blocked(&self, relation: RelationId, goal: &Terms) -> bool {
        let definition = self.variant.definition(relation);
        let own = &self.grammar[relation];
        if own.kind == RelationKind::Function && !definition.is_invertible {
            return goal[..goal.len() - 1].iter().any(|term| term.has_unknown() || term.has_hole());
        }
        own.notation.is_some() && !definition.keys.is_empty() && definition.keys.iter().all(|&key| goal[key].is_gap())
    }

    /// Solves a judgment. If the goal has just one answer, the search returns before `then` is called, which keeps the
    /// stack shallow and lets the answer be remembered.
    fn judge(&mut self, relation: RelationId, goal: &Terms, allowed: Allowed, then: Then<'_, 'a>) -> Flow {
        if goal.iter().any(Term::has_unknown) {
            return self.derive(relation, goal, allowed, then);
        }
        let definition = self.variant.definition(relation);
        let is_remembered = self.mode != Mode::Careful
            && allowed == Allowed::All
            && goal.get(definition.subject).is_some_and(|subject| subject.nodes() >= WORTH_REMEMBERING)
            && !definition.infers_first(goal);
        if let Some(known) = is_remembered.then(|| self.memory.get(relation, goal)).flatten() {
            return known.clone().map_or(Flow::Continue(()), |answer| then(self, &answer));
        }
        let (mark, alternatives, doubts) = (self.mark(), self.alternatives, self.doubts);
        let has_outputs = goal.iter().any(Term::has_hole);
        let mut only = None;
        let mut seen = FxHashSet::default();
        let mut is_first = true;
        let flow = self.derive(relation, goal, allowed, &mut |solver, answer| {
            let is_settled = solver.delayed.len() == mark.delayed && !answer.iter().any(Term::has_unknown);
            if is_settled && is_first && (!has_outputs || solver.alternatives == alternatives) {
                only = Some(answer.clone());
                return Flow::Break(());
            }
            is_first = false;
            if is_settled && !seen.insert(answer.clone()) {
                return Flow::Continue(());
            }
            then(solver, answer)
        });
        if only.is_some() && !has_outputs {
            self.doubts = doubts;
        }
        if is_remembered && is_first && self.doubts.0 == doubts.0 {
            self.memory.insert(relation, goal, only.clone());
        }
        let Some(answer) = only else { return flow };
        then(self, &answer)?;
        self.undo(mark);
        Flow::Continue(())
    }

    /// A function takes its first equation that applies. One whose equations do not overlap is also a relation.
    fn call(&mut self, function: RelationId, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let last = goal.len() - 1;
        if goal[..last].iter().any(|term| term.has_unknown() || term.has_hole()) {
            if self.variant.definition(function).is_plug {
                return self.split(function, goal, then);
            }
            return self.try_clauses(function, goal, &|_| true, then);
        }
        let open = goal.with(last, &Term::Hole);
        self.attempt(|solver| {
            let doubts = solver.doubts.0;
            let mut first = None;
            let _ = solver.try_clauses(function, &open, &|_| true, &mut |_, answer| {
                first = Some(answer.clone());
                Flow::Break(())
            });
            // After a doubt, an earlier equation might have applied.
            match first.filter(|answer| solver.doubts.0 == doubts && solver.unify(&answer[last], &goal[last])) {
                Some(answer) => then(solver, &answer),
                None => Flow::Continue(()),
            }
        })
    }

    /// Tries the clauses that are `allowed`.
    pub(super) fn search(&mut self, relation: RelationId, goal: &Terms, allowed: Allowed, then: Then<'_, 'a>) -> Flow {
        let definition = self.variant.definition(relation);
        match allowed {
            Allowed::All => self.try_clauses(relation, goal, &|_| true, then),
            Allowed::Directed => {
                if definition.clauses.iter().any(|clause| matches!(clause.role, Role::Structural { .. })) {
                    self.doubt("a rule that keeps its subject is not used twice in a row");
                }
                let is_directed = |it: &Clause| !matches!(it.role, Role::Structural { .. } | Role::Symmetry { .. });
                self.try_clauses(relation, goal, &is_directed, then)
            }
            Allowed::OneStep => self.one_step(relation, goal, then),
        }
    }

    /// The first premise of transitivity. Congruence rules are left out: in a [regular](crate::compile::orders) order
    /// they commute with the axioms, unless an axiom takes apart what they take apart.
    fn one_step(&mut self, relation: RelationId, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let definition = self.variant.definition(relation);
        let Some(order @ Order { left, right, is_regular }) = definition.order else { return Flow::Continue(()) };
        let is_step = |clause: &Clause| order.is_step(clause);
        let form_of = |clause: &Clause| clause.head[left].pattern.form();
        let is_alike =
            |form| goal[left].is_gap() || (!goal[left].children().is_empty() && goal[left].form() == Some(form));
        let alike = || definition.clauses.iter().filter(|clause| form_of(clause).is_some_and(is_alike));
        let has_congruence =
            |step: &Clause| alike().any(|other| is_recursive(other) && form_of(other) == form_of(step));
        if !is_regular || alike().any(|clause| is_step(clause) && has_congruence(clause)) {
            self.doubt("transitivity is not searched after every rule of its judgment");
        }
        self.assume(Assumption::Transitive { order: relation, from: left, to: right });
        self.try_clauses(relation, goal, &is_step, &mut |solver, answer| {
            if answer[left] == answer[right] { Flow::Continue(()) } else { then(solver, answer) }
        })
    }

    pub(super) fn try_clauses(
        &mut self,
        relation: RelationId,
        goal: &Terms,
        is_allowed: &dyn Fn(&Clause) -> bool,
        then: Then<'_, 'a>,
    ) -> Flow {
        let variant = self.variant;
        let definition = variant.definition(relation);
        let indexed = definition.clauses_for(goal.get(definition.subject).unwrap_or(&Term::Hole));
        let is_alone = indexed.len() == 1;
        let mut candidates: SmallVec<[&Clause; 4]> = SmallVec::new();
        for clause in indexed.filter(|clause| is_allowed(clause)) {
            if is_alone {
                return self.attempt(|solver| solver.apply(clause, goal, None, then));
            }
            if variant.may_conclude(clause, goal) {
                candidates.push(clause);
            }
        }
        for (index, &clause) in candidates.iter().enumerate() {
            self.attempt_among(index + 1 < candidates.len(), |solver| solver.apply(clause, goal, None, then))?;
        }
        Flow::Continue(())
    }

    /// Derives `goal` by `clause`.
    pub(super) fn apply(&mut self, clause: &'a Clause, goal: &Terms, given: Given<'_>, then: Then<'_, 'a>) -> Flow {
        if self.mode == Mode::Careful {
            self.before_rule(clause, goal);
        }
        let mut frame = self.enter(clause, goal);
        let mut fits = self.matches_all(&mut frame, &clause.head, goal);
        if let Some((step, answer)) = given {
            frame.done |= 1 << step;
            fits = fits && self.matches_all(&mut frame, &clause.steps[step].arguments, answer);
        }
        if self.mode == Mode::Careful
            && let Definition { normalises: Some(by), keys, .. } = self.variant.definition(clause.relation)
        {
            let operands = needs(keys.iter().map(|&key| &clause.head[key])) & frame.known;
            self.loosen(&mut frame, operands, *by);
        }
        let flow = if fits { self.run(frame, goal, then) } else { Flow::Continue(()) };
        self.slots.truncate(frame.base);
        flow
    }

    /// Takes the steps of a clause that are left, and then concludes.
    fn run(&mut self, frame: Frame<'a>, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        if self.room == 0 {
            self.doubt(OUT_OF_FUEL);
            return Flow::Continue(());
        }
        self.room -= 1;
        let flow = match frame.clause.next_step(frame.known, frame.done) {
            Some((index, _)) => self.take_step(frame, index, goal, then),
            None => self.conclude(frame, goal, then),
        };
        self.room += 1;
        flow
    }

    #[inline]
    fn take_step(&mut self, mut frame: Frame<'a>, index: usize, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        frame.done |= 1 << index;
        let step = &frame.clause.steps[index];
        let premise = self.premise(&mut frame, step);
        let (is_careful, known) = (self.mode == Mode::Careful, frame.known);
        if is_careful {
            self.before_step(&frame, step, &premise);
        }
        let mut is_met = false;
        let flow = if step.is_negated {
            is_met = self.has_no_answer(step.relation, &premise);
            self.has_negated |= is_met;
            if is_met { self.run(frame, goal, then) } else { Flow::Continue(()) }
        } else {
            self.solve_step(frame.clause, step, &premise, &mut |solver, answer| {
                solver.take_answer(frame, Asked { step, goal: &premise, answer }, &mut |solver, mut frame| {
                    is_met = true;
                    if is_careful {
                        let new = frame.known & !known;
                        solver.loosen_results(&mut frame, step, new);
                    }
                    deep(|| solver.run(frame, goal, then))
                })
            })
        };
        if !is_met && is_careful {
            self.after_failure(&frame, step, &premise);
            if !step.is_negated {
                self.note_failure(frame, step, goal);
            }
        }
        flow
    }

    /// The goal of a step. What is not known of it is a hole, or has unknowns if it is given to a judgment.
    pub(crate) fn premise(&mut self, frame: &mut Frame<'a>, step: &Step) -> Terms {
        let relation = &self.grammar[step.relation];
        let mut premise = Terms::new();
        for (index, argument) in step.arguments.iter().enumerate() {
            let is_key =
                || argument.pattern.as_slot().is_some() && self.variant.definition(step.relation).keys.contains(&index);
            let takes_unknowns =
                || relation.kind == RelationKind::Fresh || (relation.kind == RelationKind::Judgment && !is_key());
            let is_built = frame.knows(argument.needs) || (relation.inputs[index] && takes_unknowns());
            let pattern = &argument.pattern;
            premise.push(if is_built {
                self.build(frame, pattern, Missing::Unknown)
            } else {
                self.wanted(step, index)
            });
        }
        premise
    }

    /// What stands for an argument that a step is to compute. Subsumption is told which form of type is wanted, since a
    /// term may have endless types of other forms.
    fn wanted(&self, step: &Step, index: usize) -> Term {
        let definition = self.variant.definition(step.relation);
        let Pattern::Node(form, children) = &step.arguments[index].pattern else { return Term::Hole };
        let is_subsumed = definition.coerced == Some(index) && definition.only_subsumes();
        let is_told = is_subsumed && children.iter().all(|child| child.binders.is_empty());
        if is_told { Term::node(*form, children.iter().map(|_| Term::Hole).collect()) } else { Term::Hole }
    }

    pub(crate) fn has_no_answer(&mut self, relation: RelationId, goal: &Terms) -> bool {
        let (mark, doubts) = (self.mark(), self.doubts.0);
        let has_answer = self.first(relation, goal).is_some();
        self.undo(mark);
        if has_answer && goal.iter().any(Term::has_unknown) {
            self.doubt("a negated premise has an unknown");
        }
        !has_answer && self.doubts.0 == doubts
    }

    fn conclude(&mut self, mut frame: Frame<'a>, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        // An answer may pass up through many rules, so that costs fuel as a goal does.
        if !self.burn(1) {
            return Flow::Continue(());
        }
        let head = &frame.clause.head;
        let filled = |(own, term): (&Argument, &Term)| {
            if term.has_hole() {
                self.build(&mut frame, &own.pattern, Missing::Unknown)
            } else {
                self.store.resolve(term)
            }
        };
        let answer: Terms = head.iter().zip(goal).map(filled).collect();
        if !self.burn(copying(&answer)) {
            return Flow::Continue(());
        }
        self.last_rule = frame.clause.name.as_deref();
        if let Some((probe, rule)) = self.probe.zip(frame.clause.id) {
            probe.fire(rule);
        }
        if self.mode == Mode::Careful {
            self.before_conclusion(&frame, goal);
            self.note_new_names(goal, &answer);
            self.record(frame, &answer);
        }
        then(self, &answer)
    }
}

//! The ways to meet a goal: by a rule, by a term that is at hand, or by taking such a term apart.

use gainsay_kit::generate::{Generate, Retry};
use smallvec::SmallVec;

use super::scope::{Generator, check_fuel};
use super::weights::Move;
use crate::compile::{Clause, needs};
use crate::model::{Grammar, RelationId, Term, Terms};
use crate::solve::{Flow, Solver};

/// The moves that are worth trying for a goal and all below it, and how many more for each node of its size.
const EFFORT: u32 = 6;
const EFFORT_FOR_A_NODE: u32 = 2;

/// A term is given up if it is about this many times as large as was asked for. Each reuse can double its size.
const OVERSIZE: usize = 20;

/// The most eliminations that are applied to one head.
const MAX_SPINE: usize = 4;

/// The most types of a head that are looked through for one that can be taken apart.
const MAX_SUPERTYPES: usize = 6;

/// Each rule with a premise that asks for a certain form of type, and the step of that premise.
type Eliminators<'a> = SmallVec<[(&'a Clause, usize); 4]>;

impl<'a> Generator<'a, '_> {
    /// An instance of `relation` that meets the `wishes`, with a subject of about `size` nodes.
    pub(super) fn derive(&mut self, relation: RelationId, wishes: &Terms, size: u32) -> Option<Terms> {
        let definition = self.variant.definition(relation);
        let mut wishes = self.solver.store.resolve_all(wishes);
        if let Some((position, by)) = definition.coerced.zip(definition.conversion)
            && !matches!(wishes[position], Term::Hole)
        {
            wishes[position] = self.solver.normal_form(by, &wishes[position])?;
        }
        if self.unmet.iter().any(|(own, unmet)| *own == relation && *unmet == wishes) {
            return None;
        }
        // A goal that is hard to meet must not use up the effort of those around it. When the effort is spent, what is
        // left is made as small as it can be, so that the work so far is not lost.
        let size = if self.moves > self.patience { 0 } else { size };
        let outside = (self.patience, self.limit);
        let effort = EFFORT + EFFORT_FOR_A_NODE * size;
        (self.patience, self.limit) = (self.patience.min(self.moves + effort), self.moves + 2 * effort);
        let (moves, mut weights) = self.options(relation, &wishes, size);
        self.depth += 1;
        let make = |this: &mut Self, chosen: usize| this.make(moves[chosen], relation, &wishes, size);
        let answer = self.goal("goal", |this| this.backtrack(Self::TACTICS, &mut weights, make));
        self.depth -= 1;
        (self.patience, self.limit) = outside;
        let is_worth_keeping =
            |it: &&Terms| it.get(definition.subject).is_some_and(|it| it.nodes() > 1 && !it.has_unknown());
        self.made.extend(answer.as_ref().filter(is_worth_keeping).map(|answer| (relation, answer.clone())));
        if answer.is_none() && self.depth > 0 && !wishes.iter().any(Term::has_unknown) {
            self.unmet.push((relation, wishes));
        }
        answer
    }

    /// Makes one move. If that fails, what it solved is undone, and the error says whether it is worth another try.
    fn make(&mut self, chosen: Move<'a>, relation: RelationId, wishes: &Terms, size: u32) -> Result<Terms, Retry> {
        let most_nodes = OVERSIZE * (OVERSIZE + self.choices.size() as usize);
        let answer = self.undoing_failure(|this| {
            let answer = match chosen {
                Move::Rule(clause) => {
                    this.by_rule(clause, wishes, size, None).and_then(|it| this.meeting(relation, &it, wishes))
                }
                Move::Reuse => this.reuse(relation, wishes),
                Move::Eliminate => this.eliminate(relation, wishes, size),
                Move::Repeat => this.repeated(relation, wishes).and_then(|goal| this.solver.first(relation, &goal)),
            };
            answer.filter(|answer| answer.iter().all(|term| term.nodes() <= most_nodes))
        });
        answer.ok_or(if matches!(chosen, Move::Reuse | Move::Repeat) { Retry::Never } else { Self::TACTICS.retry })
    }

    /// Runs `attempt`, and takes back what it solved if it fails.
    pub(super) fn undoing_failure<T>(&mut self, attempt: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.solver.mark();
        let result = attempt(self);
        if result.is_none() {
            self.solver.undo(mark);
        }
        result
    }

    /// The goal of an order, with the side that is known for the side that is not.
    pub(super) fn repeated(&self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        let [left, right] = self.variant.definition(relation).keys[..] else { return None };
        let (known, open) = if wishes[left] == Term::Hole { (right, left) } else { (left, right) };
        (wishes[open] == Term::Hole && !wishes[known].has_hole()).then(|| wishes.with(open, &wishes[known]))
    }

    /// `answer`, if its type can be made to meet the one that is wished for.
    fn meeting(&mut self, relation: RelationId, answer: &Terms, wishes: &Terms) -> Option<Terms> {
        let definition = self.variant.definition(relation);
        let inputs = &self.grammar[relation].inputs;
        let is_output = |at: usize| Some(at) != definition.coerced && !inputs[at];
        if !(0..wishes.len()).filter(|&at| is_output(at)).all(|at| self.solver.unify(&answer[at], &wishes[at])) {
            return None;
        }
        let Some(position) = definition.coerced else { return Some(answer.clone()) };
        let wish = &wishes[position];
        // Fast path: gives the same result as the solver.
        if matches!(wish, Term::Hole) || (wish.is_ground() && *wish == answer[position]) {
            return Some(answer.clone());
        }
        let expected = if wish.has_hole() && !definition.only_subsumes() { &Term::Hole } else { wish };
        let mut met = None;
        let mut take = |solver: &mut Solver<'a>, answer: &Terms| {
            let mut answer = answer.clone();
            if wish.has_hole() {
                if let Some(normal) = definition.conversion.and_then(|by| solver.normal_form(by, &answer[position])) {
                    answer[position] = normal;
                }
                if !solver.unify(&answer[position], wish) {
                    return Flow::Continue(());
                }
            }
            met = Some(answer);
            Flow::Break(())
        };
        let fuel = check_fuel(&[answer[position].clone(), wish.clone()]);
        let _ = self.solver.within(fuel, |solver| solver.coerce(relation, answer, expected, &mut take));
        met
    }

    fn reuse(&mut self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        self.at_hand(relation, wishes).iter().find_map(|term| {
            self.undoing_failure(|this| {
                this.judged(relation, wishes, term).and_then(|it| this.meeting(relation, &it, wishes))
            })
        })
    }

    /// Applies rules to a term that is at hand, as their principal premise, until the result meets the `wishes`.
    fn eliminate(&mut self, relation: RelationId, wishes: &Terms, size: u32) -> Option<Terms> {
        let head = self.at_hand(relation, wishes).iter().take(5).find_map(|term| {
            let answer = self.judged(relation, wishes, term)?;
            self.as_head(relation, answer.clone()).or_else(|| self.promoted(relation, &answer))
        });
        let (mut answer, mut known) = match head {
            Some((answer, eliminators)) => (answer, Some(eliminators)),
            None => (self.small_head(relation, wishes)?, None),
        };
        let open = self.without_outputs(relation, wishes);
        for _ in 0..MAX_SPINE {
            let eliminators = known.unwrap_or_else(|| self.eliminators(relation, &answer));
            let &(clause, step) = self.choices.pick(&eliminators)?;
            let goal = if has_own_type(self.grammar, clause, step) { wishes } else { &open };
            answer = self.by_rule(clause, goal, size * 2 / 3, Some((step, &answer)))?;
            known = (open == *wishes).then(|| self.eliminators(relation, &answer));
            let goes_on = known.as_ref().is_some_and(|it| !it.is_empty()) && self.choices.chance(1, 2);
            if !goes_on && let Some(met) = self.undoing_failure(|this| this.meeting(relation, &answer, wishes)) {
                return Some(met);
            }
        }
        self.meeting(relation, &answer, wishes)
    }

    /// The `wishes`, with a hole for each argument that an elimination decides.
    fn without_outputs(&self, relation: RelationId, wishes: &Terms) -> Terms {
        let definition = self.variant.definition(relation);
        let inputs = &self.grammar[relation].inputs;
        let is_output = |at: usize| wishes[at].has_hole() || Some(at) == definition.coerced || !inputs[at];
        let open = |at| if at != definition.subject && is_output(at) { Term::Hole } else { wishes[at].clone() };
        (0..wishes.len()).map(open).collect()
    }

    /// `answer` with the rules that take its type apart, if there are any.
    fn as_head(&mut self, relation: RelationId, answer: Terms) -> Option<(Terms, Eliminators<'a>)> {
        let eliminators = self.eliminators(relation, &answer);
        (!eliminators.is_empty()).then_some((answer, eliminators))
    }

    /// `answer` as a head, at a larger type that some rule takes apart. The bound of a type variable is such a type.
    fn promoted(&mut self, relation: RelationId, answer: &Terms) -> Option<(Terms, Eliminators<'a>)> {
        if !self.variant.definition(relation).has_subsumption() {
            return None;
        }
        let mark = self.solver.mark();
        let mut larger = Vec::new();
        let mut take = |_: &mut Solver<'a>, answer: &Terms| {
            larger.extend(answer.iter().all(Term::is_ground).then(|| answer.clone()));
            if larger.len() < MAX_SUPERTYPES { Flow::Continue(()) } else { Flow::Break(()) }
        };
        let _ = self.solver.within(check_fuel(&[]), |solver| solver.coerce(relation, answer, &Term::Hole, &mut take));
        self.solver.undo(mark);
        larger.into_iter().find_map(|answer| self.as_head(relation, answer))
    }

    /// A head for where no variable has a name, as with de Bruijn indices, or where none can be taken apart.
    fn small_head(&mut self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        let open = wishes.at_inputs(&self.grammar[relation], Term::clone);
        let leaves: SmallVec<[&Clause; 8]> =
            self.variant.definition(relation).clauses.iter().filter(|clause| clause.is_leaf).collect();
        let leaf = *self.choices.pick(&leaves)?;
        self.by_rule(leaf, &open, 1, None)
    }

    /// The rules that take apart the type that `answer` has.
    fn eliminators(&mut self, relation: RelationId, answer: &Terms) -> Eliminators<'a> {
        let variant = self.variant;
        let definition = variant.definition(relation);
        let Some(position) = definition.ty else { return SmallVec::new() };
        let normal = definition.conversion.and_then(|by| self.solver.normal_form(by, &answer[position]));
        let ty = normal.unwrap_or_else(|| self.solver.store.walk(&answer[position]));
        let principal = |&(clause, step): &(usize, usize)| {
            let clause = &definition.clauses[clause];
            variant.may_match(clause, &clause.steps[step].arguments[position].pattern, &ty).then_some((clause, step))
        };
        let mut found: Eliminators<'a> = definition.principal_premises.iter().filter_map(principal).collect();
        found.dedup_by_key(|(clause, _)| std::ptr::from_ref(*clause));
        found
    }
}

/// Whether the type in the conclusion of `clause` does not come from its principal `step`, as with a motive.
fn has_own_type(grammar: &Grammar, clause: &Clause, step: usize) -> bool {
    let mut slots = needs(grammar[clause.relation].outputs_of(&clause.head));
    for call in clause.steps.iter().rev() {
        if call.gives(slots) {
            slots |= call.arguments[0].needs;
        }
    }
    slots & clause.steps[step].slots & !clause.binders == 0
}

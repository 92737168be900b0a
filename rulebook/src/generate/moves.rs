//! The ways to meet a goal: by a rule, by a term that is at hand, or by taking such a term apart.

use gainsay_engine::deep;
use smallvec::SmallVec;

use super::Generator;
use super::weights::{Move, Options};
use crate::compile::clause::Clause;
use crate::model::grammar::RelationId;
use crate::model::term::{Term, Terms};
use crate::solve::{Flow, Solver};

/// How many moves are tried for one goal.
const TRIES: usize = 4;

/// The moves that are worth trying for a goal and all below it, and how many more for each node of its size.
const EFFORT: u32 = 6;
const EFFORT_FOR_A_NODE: u32 = 2;

/// The most goals that are open at once.
const MAX_DEPTH: u32 = 40;

/// A term is given up if it is about this many times as large as was asked for. Each reuse of a term can double its size.
const OVERSIZE: usize = 20;

/// The most eliminations that are applied to one head.
const MAX_SPINE: usize = 4;

/// The most types of a head that are looked through for one that can be taken apart.
const MAX_SUPERTYPES: usize = 6;

impl<'a> Generator<'a, '_> {
    /// An instance of `relation` that meets the `wishes`, with a subject of about `size` nodes.
    pub(super) fn derive(&mut self, relation: RelationId, wishes: &Terms, size: u32) -> Option<Terms> {
        let definition = self.solver.variant.definition(relation);
        let mut wishes: Terms = wishes.iter().map(|wish| self.solver.store.resolve(wish)).collect();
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
        let outer_patience = self.patience;
        self.patience = outer_patience.min(self.moves + EFFORT + EFFORT_FOR_A_NODE * size);
        let limit = self.moves + 2 * EFFORT + 2 * EFFORT_FOR_A_NODE * size;
        let Options { moves, mut weights } = self.options(relation, &wishes, size);
        let most_nodes = OVERSIZE * (OVERSIZE + self.choices.size() as usize);
        let span = self.choices.open("goal");
        self.depth += 1;
        let answer = (0..TRIES).map_while(|_| {
            self.moves += 1;
            (self.moves <= limit && self.depth < MAX_DEPTH && self.solver.burn(1)).then_some(())?;
            let chosen = self.choices.weighted(&weights)?;
            weights[chosen] = if matches!(moves[chosen], Move::Reuse | Move::Repeat) { 0 } else { weights[chosen] / 8 };
            let mark = self.solver.mark();
            let answer = deep(|| match moves[chosen] {
                Move::Rule(clause) => self
                    .by_rule(clause, &wishes, size, None)
                    .and_then(|answer| self.meeting(relation, &answer, &wishes)),
                Move::Reuse => self.reuse(relation, &wishes),
                Move::Eliminate => self.eliminate(relation, &wishes, size),
                Move::Repeat => self.repeated(relation, &wishes).and_then(|goal| self.solver.first(relation, &goal)),
            });
            let answer = answer.filter(|answer| answer.iter().all(|term| term.nodes() <= most_nodes));
            if answer.is_none() {
                self.solver.undo(mark);
            }
            Some(answer)
        });
        let answer = answer.flatten().next();
        self.depth -= 1;
        self.patience = outer_patience;
        self.choices.close(span);
        let is_worth_keeping = |subject: &Term| subject.nodes() > 1 && !subject.has_unknown();
        if let Some(answer) =
            answer.as_ref().filter(|answer| answer.get(definition.subject).is_some_and(is_worth_keeping))
        {
            self.made.push((relation, answer.clone()));
        }
        if answer.is_none() && self.depth > 0 && !wishes.iter().any(Term::has_unknown) {
            self.unmet.push((relation, wishes));
        }
        answer
    }

    /// The goal of an order, with the side that is known for the side that is not.
    pub(super) fn repeated(&self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        let [left, right] = self.solver.variant.definition(relation).keys[..] else { return None };
        let (known, open) = if wishes[left] == Term::Hole { (right, left) } else { (left, right) };
        (wishes[open] == Term::Hole && !wishes[known].has_hole()).then(|| {
            let mut goal = wishes.clone();
            goal[open] = wishes[known].clone();
            goal
        })
    }

    /// `answer`, if its type can be made to meet the one that is wished for.
    fn meeting(&mut self, relation: RelationId, answer: &Terms, wishes: &Terms) -> Option<Terms> {
        let definition = self.solver.variant.definition(relation);
        let inputs = &self.solver.book.grammar.relations[relation].inputs;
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
        let types = [answer[position].clone(), wish.clone()];
        let _ = self.briefly(&types, |generator| generator.solver.coerce(relation, answer, expected, &mut take));
        met
    }

    fn reuse(&mut self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        self.at_hand(relation, wishes).iter().find_map(|term| {
            let mark = self.solver.mark();
            let answer = self.judged(relation, wishes, term).and_then(|answer| self.meeting(relation, &answer, wishes));
            if answer.is_none() {
                self.solver.undo(mark);
            }
            answer
        })
    }

    /// Applies rules to a term that is at hand, as their principal premise, until the result meets the `wishes`.
    fn eliminate(&mut self, relation: RelationId, wishes: &Terms, size: u32) -> Option<Terms> {
        let definition = self.solver.variant.definition(relation);
        let mut heads = self.at_hand(relation, wishes).into_iter().take(5).filter_map(|term| {
            let answer = self.judged(relation, wishes, &term)?;
            let answer = self.promoted(relation, &answer).unwrap_or(answer);
            (!self.eliminators(relation, &answer).is_empty()).then_some(answer)
        });
        let mut answer = match heads.next() {
            Some(answer) => answer,
            None => self.small_head(relation, wishes)?,
        };
        let outputs = || {
            (0..wishes.len()).filter(|&at| {
                at != definition.subject
                    && (wishes[at].has_hole()
                        || Some(at) == definition.coerced
                        || !self.solver.book.grammar.relations[relation].inputs[at])
            })
        };
        let mut open = wishes.clone();
        outputs().collect::<SmallVec<[usize; 4]>>().into_iter().for_each(|at| open[at] = Term::Hole);
        for _ in 0..MAX_SPINE {
            let eliminators = self.eliminators(relation, &answer);
            let &(clause, step) = self.choices.pick(&eliminators)?;
            let goal = if has_own_type(self.solver.book, clause, step) { wishes } else { &open };
            answer = self.by_rule(clause, goal, size * 2 / 3, Some((step, &answer)))?;
            let goes_on =
                open == *wishes && !self.eliminators(relation, &answer).is_empty() && self.choices.chance(1, 2);
            let mark = self.solver.mark();
            if let Some(met) = (!goes_on).then(|| self.meeting(relation, &answer, wishes)).flatten() {
                return Some(met);
            }
            self.solver.undo(mark);
        }
        self.meeting(relation, &answer, wishes)
    }

    /// `answer` with a larger type that some rule takes apart, if none takes its own apart. The bound of a type variable is
    /// such a type.
    fn promoted(&mut self, relation: RelationId, answer: &Terms) -> Option<Terms> {
        let definition = self.solver.variant.definition(relation);
        if !definition.has_subsumption() || !self.eliminators(relation, answer).is_empty() {
            return None;
        }
        let mark = self.solver.mark();
        let mut larger = Vec::new();
        let mut take = |_: &mut Solver<'a>, answer: &Terms| {
            larger.extend(answer.iter().all(Term::is_ground).then(|| answer.clone()));
            if larger.len() < MAX_SUPERTYPES { Flow::Continue(()) } else { Flow::Break(()) }
        };
        let _ = self.briefly(&[], |generator| generator.solver.coerce(relation, answer, &Term::Hole, &mut take));
        self.solver.undo(mark);
        larger.into_iter().find(|answer| !self.eliminators(relation, answer).is_empty())
    }

    /// A head for where no variable has a name, as with de Bruijn indices, or where none can be taken apart.
    fn small_head(&mut self, relation: RelationId, wishes: &Terms) -> Option<Terms> {
        let inputs = &self.solver.book.grammar.relations[relation].inputs;
        let open = wishes
            .iter()
            .zip(inputs)
            .map(|(wish, &is_input)| if is_input { wish.clone() } else { Term::Hole })
            .collect();
        let leaves: SmallVec<[&Clause; 8]> =
            self.solver.variant.definition(relation).clauses.iter().filter(|clause| clause.is_leaf).collect();
        let leaf = *self.choices.pick(&leaves)?;
        self.by_rule(leaf, &open, 1, None)
    }

    /// Each rule with a premise that asks for the form of type that `answer` has, and the step of that premise.
    fn eliminators(&mut self, relation: RelationId, answer: &Terms) -> SmallVec<[(&'a Clause, usize); 4]> {
        let variant = self.solver.variant;
        let definition = variant.definition(relation);
        let Some(position) = definition.ty else { return SmallVec::new() };
        let ty = definition
            .conversion
            .and_then(|by| self.solver.normal_form(by, &answer[position]))
            .unwrap_or_else(|| self.solver.store.walk(&answer[position]));
        let principal = |&(clause, step): &(usize, usize)| {
            let clause = &definition.clauses[clause];
            variant.may_match(clause, &clause.steps[step].arguments[position].pattern, &ty).then_some((clause, step))
        };
        let mut found: SmallVec<[_; 4]> = definition.principal_premises.iter().filter_map(principal).collect();
        found.dedup_by_key(|(clause, _)| std::ptr::from_ref(*clause));
        found
    }
}

/// Whether the type in the conclusion of `clause` does not come from its principal `step`, as with a motive.
fn has_own_type(book: &crate::model::book::Book, clause: &Clause, step: usize) -> bool {
    let inputs = &book.grammar.relations[clause.relation].inputs;
    let mut slots =
        clause.head.iter().zip(inputs).filter(|(_, input)| !**input).fold(0, |all, (argument, _)| all | argument.needs);
    for call in clause.steps.iter().rev().filter(|call| call.premise.is_none()) {
        if call.arguments.last().is_some_and(|result| result.needs & slots != 0) {
            slots |= call.arguments[0].needs;
        }
    }
    slots & clause.steps[step].slots & !clause.binders == 0
}

//! Which moves may meet a goal, and how likely each is to be tried.

use gainsay_kit::generate::when;
use smallvec::SmallVec;

use super::scope::Generator;
use crate::compile::{Clause, Role, SlotClass, has};
use crate::model::{RelationId, RelationKind, Term, Terms};

#[derive(Clone, Copy)]
pub(super) enum Move<'a> {
    Rule(&'a Clause),
    /// A variable, or a term that was made before.
    Reuse,
    Eliminate,
    /// In an order with one side known, the same term for the other.
    Repeat,
}

/// What the weight of a rule depends on, beside the rule.
struct Goal {
    size: u32,
    /// Whether its relation is one of the user's, and no lemma or the like.
    is_written: bool,
    /// Whether it is that of a whole program, which has to be more than a leaf.
    needs_branch: bool,
    /// Whether it is for a term, in a calculus that has rules both for terms and for types in one judgment.
    avoids_types: bool,
    has_wished_type: bool,
}

impl<'a> Generator<'a, '_> {
    /// The moves for a goal, the simplest first, and their weights.
    pub(super) fn options(&self, relation: RelationId, wishes: &Terms, size: u32) -> (Vec<Move<'a>>, Vec<u32>) {
        let variant = self.variant;
        let definition = variant.definition(relation);
        let own = &self.grammar[relation];
        let is_free = matches!(wishes.get(definition.subject), Some(Term::Hole));
        let is_outermost = self.depth <= 1 && !self.is_in_type;
        let goal = Goal {
            size,
            is_written: own.notation.is_some(),
            needs_branch: size > 4 && is_outermost && is_free && definition.clauses.iter().any(|it| !it.is_leaf),
            avoids_types: !self.is_in_type && definition.clauses.iter().any(|it| !it.has_fixed_output),
            has_wished_type: definition.coerced.is_some_and(|at| !matches!(wishes[at], Term::Hole)),
        };
        let is_typing = goal.is_written && own.kind == RelationKind::Judgment && definition.keys.len() == 1;
        let may_reuse = is_typing && is_free && self.depth > 0;
        let mut options = Vec::with_capacity(definition.clauses.len() + 3);
        let first = if may_reuse { Some(Move::Reuse) } else { self.repeated(relation, wishes).map(|_| Move::Repeat) };
        options.extend(first.map(|first| (first, 0)));
        let is_wished = |(at, wish): &(usize, &Term)| has(definition.constrained, *at) && !matches!(wish, Term::Hole);
        let wished: SmallVec<[_; 4]> = wishes.iter().enumerate().filter(is_wished).collect();
        let mut total = 0;
        for (number, clause) in (0..).zip(definition.clauses.iter().chain(definition.subsumptions())) {
            let pairs = || wished.iter().map(|&(at, wish)| (&clause.head[at].pattern, wish));
            if !pairs().all(|(pattern, wish)| variant.may_match(clause, pattern, wish)) {
                continue;
            }
            let is_directed = pairs().any(|(pattern, wish)| pattern.form().is_some() && wish.form().is_some());
            let form = || clause.head[definition.subject].pattern.form();
            let is_redex = is_outermost && form().is_some_and(|form| !variant.redexes[form.index()].is_empty());
            let weight = self.weight(&goal, clause, number, is_directed) * if is_redex { 3 } else { 1 };
            total += weight;
            if weight > 0 && !(may_reuse && is_for_variables(clause, definition.subject)) {
                options.push((Move::Rule(clause), weight));
            }
        }
        if may_reuse {
            let share = total.max(24) * if self.focus.is_empty() { 1 } else { 3 };
            options[0].1 = if size <= 2 { share * 2 } else { share / 16 };
            if self.moves <= self.patience {
                options.push((Move::Eliminate, if size <= 1 || self.is_plain() { share / 8 } else { share / 2 }));
            }
        } else if first.is_some() {
            options[0].1 = (if self.is_subsuming() { total / 4 } else { total }).max(1);
        }
        options.into_iter().unzip()
    }

    /// A rule `is_directed` if the goal asks for a form that its conclusion has.
    #[inline]
    fn weight(&self, goal: &Goal, clause: &Clause, number: u32, is_directed: bool) -> u32 {
        let is_small = goal.size <= 1;
        let common = self.commonness(number);
        let fits_any_goal = goal.is_written && !clause.has_fixed_output;
        match clause.role {
            Role::Transitivity { .. } | Role::Symmetry { .. } => when(!is_small, 4),
            _ if clause.is_leaf && goal.needs_branch => 0,
            _ if clause.is_leaf && goal.size <= 2 => 32,
            _ if clause.is_leaf => 1,
            _ if is_small => when(is_directed || !goal.is_written, 4),
            _ if is_directed => 16 * common,
            Role::Subsumption { .. } if goal.has_wished_type && self.is_subsuming() => 48,
            // Each case leaves out some of those, or one such as a conditional would take up most of every case.
            _ if fits_any_goal && (common == 1 || self.is_plain()) => 0,
            _ if clause.has_fixed_output && goal.avoids_types => 2 * common,
            _ if goal.has_wished_type => 4 * common,
            _ => 8 * common,
        }
    }

    /// Whether the subject at hand should be written out, with no redex in it. The types of half the cases are.
    fn is_plain(&self) -> bool {
        self.is_in_type && self.swarm.is_multiple_of(2)
    }

    /// Whether the case at hand is one in which terms are often used at a type that is not their own.
    fn is_subsuming(&self) -> bool {
        self.swarm.is_multiple_of(3)
    }

    /// How common the rule or form with this number is in the case at hand, as a factor for its weight.
    pub(super) fn commonness(&self, number: u32) -> u32 {
        [2, 1, 2, 6][(self.swarm.wrapping_mul(2 * number + 1).wrapping_mul(2_654_435_761) >> 30) as usize]
    }
}

/// Whether `clause` is the rule for a variable of the context. To reuse a variable is to apply it.
fn is_for_variables(clause: &Clause, subject: usize) -> bool {
    let slot = clause.head[subject].pattern.as_slot().filter(|&slot| clause.slots[slot].class == SlotClass::Variable);
    slot.is_some_and(|slot| clause.steps.iter().any(|step| has(step.slots, slot)))
}

//! A judgment with a rule of transitivity, and whether the way in which that rule is searched finds every derivation.
//!
//! The search takes steps up from the left side by the rules that have no premise of their own kind, and ends with any
//! rule. That is enough if the other rules can always be put off until the end.

use super::clause::{Clause, Pattern, Step};
use super::roles::Role;
use crate::model::{Grammar, RelationKind};

#[derive(Clone, Copy)]
pub(crate) struct Order {
    /// The positions of its two sides.
    pub(crate) left: usize,
    pub(crate) right: usize,
    /// Whether each rule is a step, reflexivity, a top, a bottom, or the one congruence for its form.
    pub(crate) is_regular: bool,
}

impl Order {
    pub(super) fn of(grammar: &Grammar, clauses: &[Clause]) -> Option<Self> {
        let mut order = clauses.iter().find_map(|clause| match clause.role {
            Role::Transitivity { left, right, .. } => Some(Self { left, right, is_regular: true }),
            _ => None,
        })?;
        // An order that contains a conversion is asked about normal forms only, of which that rule is reflexivity.
        let is_conversion = |clause: &Clause| {
            let converts = |step: &Step| matches!(grammar[step.relation].kind, RelationKind::Convertible { .. });
            matches!(&clause.steps[..], [step] if converts(step))
                && order.sides(clause).into_iter().all(|side| clause.is_open(side))
        };
        let others: Vec<_> =
            clauses.iter().filter(|it| !matches!(it.role, Role::Transitivity { .. }) && !is_conversion(it)).collect();
        order.is_regular = others.iter().all(|clause| order.can_wait(clause, &others));
        Some(order)
    }

    /// Whether `clause` may be the first premise of transitivity. An axiom that applies to any left side may not, since
    /// it could be applied for ever. Nor may one for a bottom, after which nothing is left to do.
    pub(crate) fn is_step(self, clause: &Clause) -> bool {
        let [left, right] = self.sides(clause);
        let is_bottom = clause.is_open(right) && right.slots() & left.slots() == 0;
        !is_recursive(clause) && !(clause.steps.is_empty() && (clause.is_open(left) || is_bottom))
    }

    fn sides(self, clause: &Clause) -> [&Pattern; 2] {
        [&clause.head[self.left].pattern, &clause.head[self.right].pattern]
    }

    fn can_wait(self, clause: &Clause, all: &[&Clause]) -> bool {
        let [left, right] = self.sides(clause);
        let starts_at = |form| all.iter().filter(move |other| self.sides(other)[0].form() == form);
        if is_recursive(clause) {
            let congruences = starts_at(left.form()).filter(|other| is_recursive(other));
            left.form().is_some() && left.form() == right.form() && congruences.count() == 1
        } else if self.is_step(clause) {
            !clause.is_open(left) || !all.iter().any(|other| is_recursive(other))
        } else if clause.is_open(left) && right.as_slot().is_none() {
            matches!(right, Pattern::Constant(_)) && !starts_at(right.form()).any(|other| self.is_step(other))
        } else {
            true
        }
    }
}

/// Whether `clause` has a premise of its own kind.
pub(crate) fn is_recursive(clause: &Clause) -> bool {
    clause.steps.iter().any(|step| step.relation == clause.relation)
}

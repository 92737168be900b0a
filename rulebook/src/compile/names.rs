//! Finds the bound variables of a rule whose names matter. The search gives each a fresh name, which stands for every other
//! name only if the rule keeps the variable in its scope.

use super::clause::{Clause, Pattern, Slots, Step, members};
use crate::model::grammar::{Grammar, RelationKind};

/// Sets of the slots of bound variables.
#[derive(Clone, Copy, Default)]
pub(crate) struct TellingNames {
    /// Those that the rule also uses as a free variable, so that they may have to be any variable of the goal.
    pub(crate) used: Slots,
    /// Those that would capture or let out a variable of the goal, if they had its name. A context declares a variable
    /// only once, so that has to be one that no context declares.
    pub(crate) capturing: Slots,
}

pub(super) fn telling_names(grammar: &Grammar, clause: &Clause) -> TellingNames {
    let mut names = TellingNames::default();
    let relation = &grammar.relations[clause.relation];
    if relation.kind != RelationKind::Judgment {
        return names;
    }
    let kind = |step: &Step| grammar.relations[step.relation].kind;
    for binder in members(clause.binders).filter(|&binder| !clause.slots[binder].name.is_empty()) {
        let outside = clause.head.iter().fold(0, |all, argument| all | outside_of(&argument.pattern, binder));
        let is_looked_up = |step: &Step| {
            matches!(kind(step), RelationKind::Lookup { .. }) && step.arguments[0].pattern.as_slot() == Some(binder)
        };
        let inside = (0..clause.slots.len()).filter(|&slot| clause.slots[slot].scope >> binder & 1 == 1);
        let inside = inside
            .filter(|&slot| slot != binder && grammar.can_contain(clause.slots[slot].sort, clause.slots[binder].sort))
            .fold(0, |all, slot| all | 1 << slot);
        let is_kept_out = |step: &&Step| {
            kind(step) == RelationKind::Fresh && !step.is_negated && step.arguments[0].pattern.as_slot() == Some(binder)
        };
        let kept_out = clause.steps.iter().filter(is_kept_out).fold(0, |all, step| all | step.slots);
        let matched = (clause.head.iter().zip(&relation.inputs).filter(|(_, is_input)| **is_input))
            .chain(clause.steps.iter().flat_map(|step| {
                step.arguments.iter().zip(&grammar.relations[step.relation].inputs).filter(|(_, is_input)| !**is_input)
            }))
            .fold(0, |all, (argument, _)| all | argument.pattern.slots());
        let is_used = outside >> binder & 1 == 1 || clause.steps.iter().any(is_looked_up);
        let is_only_closed = matched >> binder & 1 == 0 && inside & !kept_out != 0;
        names.used |= u64::from(is_used) << binder;
        names.capturing |= u64::from(is_only_closed || inside & outside & !kept_out != 0) << binder;
    }
    names
}

/// The slots that stand in `pattern` outside the scope of `binder`.
fn outside_of(pattern: &Pattern, binder: usize) -> Slots {
    match pattern {
        Pattern::Node(_, children) => (children.iter().filter(|child| !child.binders.contains(&binder)))
            .fold(0, |all, child| all | outside_of(&child.pattern, binder)),
        leaf => leaf.slots(),
    }
}

//! Finds the bound variables of a rule whose names matter. The search gives each a fresh name, which stands for every
//! other name only if the rule keeps the variable in its scope.

use super::clause::{Clause, Pattern, Slots, Step, TellingNames, has, members};
use crate::model::{Grammar, RelationKind};

pub(super) fn telling_names(grammar: &Grammar, clause: &Clause) -> TellingNames {
    let mut names = TellingNames::default();
    let relation = &grammar[clause.relation];
    if relation.kind != RelationKind::Judgment {
        return names;
    }
    let kind = |step: &Step| grammar[step.relation].kind;
    let computed = clause.steps.iter().flat_map(|step| grammar[step.relation].outputs_of(&step.arguments));
    let matched = relation.inputs_of(&clause.head).chain(computed).fold(0, |all, it| all | it.pattern.slots());
    for binder in members(clause.binders).filter(|&binder| !clause.slots[binder].name.is_empty()) {
        let outside = clause.head.iter().fold(0, |all, argument| all | outside_of(&argument.pattern, binder));
        let is_about_it = |step: &&Step| step.arguments[0].pattern.as_slot() == Some(binder);
        let about_it = || clause.steps.iter().filter(is_about_it);
        let sort = clause.slots[binder].sort;
        let inside =
            clause.slots_where(|it| has(it.scope, binder) && grammar.can_contain(it.sort, sort)) & !(1 << binder);
        let fresh = about_it().filter(|step| kind(step) == RelationKind::Fresh && !step.is_negated);
        let kept_out = fresh.fold(0, |all, step| all | step.slots);
        let is_used = has(outside, binder) || about_it().any(|it| matches!(kind(it), RelationKind::Lookup { .. }));
        let is_only_closed = !has(matched, binder) && inside & !kept_out != 0;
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

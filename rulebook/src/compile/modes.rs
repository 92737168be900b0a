//! Checks that a rule can run in its mode: that something determines each metavariable before it is needed.

use super::clause::{Readiness, SlotClass, members, needs};
use super::flatten::flatten;
use super::roles::Role;
use super::subject;
use crate::front::{Read, mistake};
use crate::model::{Book, RelationKind, Rule};

pub(super) fn check(book: &Book, rule: &Rule) -> Read<()> {
    let clause = flatten(book, rule)?;
    let relation = &book.grammar[rule.relation];
    if clause.role != Role::Ordinary || relation.kind == RelationKind::Member || relation.conversion().is_some() {
        return Ok(());
    }
    let outputs = needs(relation.outputs_of(&clause.head));
    // A judgment may leave a part of its output, or of a context, to unification.
    let mut may_be_unknown = clause.slots_where(|slot| slot.class == SlotClass::Variable);
    if relation.kind == RelationKind::Judgment {
        may_be_unknown |= outputs | clause.slots_where(|slot| book.grammar.is_finite(slot.sort));
        for step in clause.steps.iter().filter(|step| book.grammar.is_judgment(step.relation)) {
            let subject = subject::position(book, step.relation);
            may_be_unknown |= needs(&step.arguments[..subject]) | needs(&step.arguments[subject + 1..]);
        }
        may_be_unknown = clause.with_operands(may_be_unknown);
    }
    // The steps are taken as the solver would take them.
    let (mut known, mut done) = (needs(relation.inputs_of(&clause.head)), 0);
    while let Some((index, readiness)) = clause.next_step(known, done) {
        let step = &clause.steps[index];
        let is_order =
            || readiness == Readiness::Partly && !step.is_negated && subject::keys(book, step.relation).len() > 1;
        let missing = members(step.inputs & !known & !may_be_unknown & !clause.results).next();
        if let Some(slot) = missing.filter(|_| readiness >= Readiness::Partly && !is_order()) {
            let name = &clause.slots[slot].name;
            let message =
                format!("{} cannot run: nothing determines `{name}` before this premise needs it", rule.title());
            return Err(mistake("mode", step.span, message)
                .note(format!("put `{name}` into an input of the conclusion, or into an output of a premise"))
                .note("or, if this premise should compute it, declare that position `out`"));
        }
        known |= step.slots;
        done |= 1 << index;
    }
    match members(outputs & !known & !may_be_unknown).next().map(|slot| &clause.slots[slot]) {
        None => Ok(()),
        Some(slot) => Err(mistake("unbound", slot.span, format!("`{}` is unbound in {}", slot.name, rule.title()))
            .note("a result may mention only what the left side or a premise gives")),
    }
}

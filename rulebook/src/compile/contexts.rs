//! Derives when a context is well formed, since the theorems hold only of those that are.
//!
//! If the file has a judgment about a context alone, its rules say so. Otherwise an entry is well formed if some rule
//! that adds such an entry would accept it: `G, x : A` needs `G |- A : Type` if the rule for λ does.

use super::subject;
use crate::model::{Book, Grammar, NotationId, Phrase, Premise, RelationId, RelationKind, Rule, SortId};

/// Adds, for each sort of contexts, a judgment about its last entry, and the relation that holds if that does of all.
pub(super) fn add_well_formedness(book: &mut Book) {
    for sort in book.grammar.sort_ids() {
        let Some(empty) = book.grammar[sort].empty_context else { continue };
        let entry = book.grammar.add_hidden(RelationKind::Judgment, vec![sort], vec![true]);
        book.grammar.add_hidden(RelationKind::WellFormed { entry }, vec![sort], vec![true]);
        for form in book.grammar[sort].forms.clone().into_iter().filter(|&form| form != empty) {
            let stated = stated(book, sort, form, entry);
            let rules = if stated.is_empty() { implied(book, form, entry) } else { stated };
            book.rules.extend(rules);
        }
    }
}

fn stated(book: &Book, sort: SortId, form: NotationId, entry: RelationId) -> Vec<Rule> {
    let grammar = &book.grammar;
    // A judgment that only some well-formed contexts meet, such as "all its grades are zero", has no such premises.
    let has_other_premise =
        |rule: &&Rule| rule.premises.iter().any(|it| it.relation != rule.relation && grammar.is_judgment(it.relation));
    let is_about_context = |id: RelationId| grammar.is_judgment(id) && grammar[id].sorts == [sort] && id != entry;
    let mut about_contexts = book.rules.iter().filter(|rule| is_about_context(rule.relation));
    let Some(judgment) = about_contexts.find(has_other_premise).map(|rule| rule.relation) else { return Vec::new() };
    let rules = book.rules_of(judgment).filter(|rule| rule.conclusion[0].notation() == Some(form));
    let without_recursion = |rule: &Rule| {
        let premises = rule.premises.iter().filter(|premise| premise.relation != judgment).cloned().collect();
        Rule { name: None, relation: entry, premises, ..rule.clone() }
    };
    rules.map(without_recursion).collect()
}

fn implied(book: &Book, form: NotationId, entry: RelationId) -> Vec<Rule> {
    let grammar = &book.grammar;
    let mut guarded: Vec<Rule> = Vec::new();
    let mut unguarded = None;
    let mut has_unusable_guard = false;
    for rule in book.rules.iter().filter(|rule| grammar.is_judgment(rule.relation)) {
        let arguments = rule.premises.iter().flat_map(|premise| &premise.arguments);
        for written in arguments.filter(|it| it.notation() == Some(form) && it.parts[0].as_name().is_some()) {
            let extension = generalised(grammar, written);
            let names = extension.names();
            let is_part = |name: &&str| {
                extension.parts[1..].iter().any(|it| it.as_name() == Some(name) && !it.is_variable(grammar))
            };
            let is_guard = |premise: &&Premise| {
                let subject = &premise.arguments[subject::position(book, premise.relation)];
                grammar.is_judgment(premise.relation) && subject.names().iter().any(is_part)
            };
            let is_usable = |premise: &&Premise| {
                let mut needed = grammar[premise.relation].inputs_of(&premise.arguments).flat_map(Phrase::names);
                !premise.arguments.contains(written) && needed.all(|name| names.contains(&name))
            };
            let premises: Vec<_> = rule.premises.iter().filter(is_guard).filter(is_usable).cloned().collect();
            has_unusable_guard |= premises.is_empty()
                && rule.premises.iter().filter(is_guard).any(|it| subject::keys(book, it.relation).len() == 1);
            let new = Rule { condition: rule.condition, ..Rule::new(entry, premises, vec![extension], rule.span) };
            let is_same = |known: &Rule| known.phrases().eq(new.phrases()) && known.condition == new.condition;
            if new.premises.is_empty() {
                unguarded = Some(Rule { condition: None, ..new });
            } else if !guarded.iter().any(is_same) {
                guarded.push(new);
            }
        }
    }
    // Where we cannot tell which entries are well formed, none is taken to be.
    if guarded.is_empty() && !has_unusable_guard { Vec::from_iter(unguarded) } else { guarded }
}

/// `extension` with a new metavariable for each part that is not one already.
fn generalised(grammar: &Grammar, extension: &Phrase) -> Phrase {
    let mut general = extension.clone();
    for (index, (operand, part)) in extension.operands(grammar).enumerate().filter(|(_, it)| it.1.as_name().is_none()) {
        general.parts[index] = Phrase::name(format!("({index})"), operand.sort, part.span);
    }
    general
}

//! Looks for a production whose rules treat a variable as bound, though it has no `bind` to say so. Substitution would
//! replace such a variable in its own binder.

use super::{Read, mistake};
use crate::model::{Book, Grammar, Meaning, Phrase, Premise, RelationKind, Rule, SortId, Theorem};

pub(super) fn check(book: &Book) -> Read<()> {
    let grammar = &book.grammar;
    for rule in &book.rules {
        for term in rule.conclusion.iter().flat_map(Phrase::subphrases) {
            let Some(notation) = term.notation().map(|id| &grammar[id]) else { continue };
            if notation.meaning != Meaning::Form || grammar.empty_list(notation.sort).is_some() {
                continue;
            }
            for (binder, (operand, variable)) in term.operands(grammar).enumerate() {
                if !grammar.is_variable(operand.sort) || !is_substituted(book, operand.sort) {
                    continue;
                }
                let mut outside =
                    term.operands(grammar).filter(|(it, _)| !it.is_binder && !it.binders.contains(&binder));
                let Some((scope, _)) = outside.find(|(_, body)| binds(grammar, rule, variable, body)) else { continue };
                let (variable, scope) = (&operand.name, &scope.name);
                let message =
                    format!("{} treats `{variable}` as bound in `{scope}`, but this production does not", rule.title());
                return Err(mistake("binder", notation.span, message)
                    .note(format!("add `bind {variable} in {scope}` after it")));
            }
        }
    }
    Ok(())
}

/// Whether the file substitutes for the variables of `sort`. If it does not, names need no scope.
fn is_substituted(book: &Book, sort: SortId) -> bool {
    let lemmas = book.lemmas.iter().flat_map(|lemma| lemma.premises.iter().chain(lemma.alternatives.iter().flatten()));
    let phrases = book.rules.iter().flat_map(Rule::phrases).chain(lemmas.flat_map(|premise| &premise.arguments));
    let is_for_sort = |[_, variable]: [&Phrase; 2]| variable.sort() == Some(sort);
    book.claims.iter().any(|claim| claim.theorem == Theorem::Substitution)
        || phrases.flat_map(Phrase::subphrases).filter_map(|part| substitution(&book.grammar, part)).any(is_for_sort)
}

/// The body and the variable of `body[value/variable]`.
fn substitution<'a>(grammar: &Grammar, phrase: &'a Phrase) -> Option<[&'a Phrase; 2]> {
    let is_substitution = grammar[phrase.relation(grammar)?].kind == RelationKind::Substitute;
    is_substitution.then(|| [&phrase.parts[0], &phrase.parts[2]])
}

/// Whether `rule` substitutes for `variable` in `body`, or judges `body` in a context that it extends by `variable`.
fn binds(grammar: &Grammar, rule: &Rule, variable: &Phrase, body: &Phrase) -> bool {
    let declares = |context: &Phrase| {
        let is_entry = |part: &&Phrase| part.notation().is_some_and(|id| grammar.is_context(grammar[id].sort));
        context.subphrases().into_iter().filter(is_entry).any(|entry| entry.parts.get(1) == Some(variable))
    };
    // A variable that is looked up or judged is a use of one that is bound elsewhere, as in an assignment.
    let is_used = rule.conclusion.iter().any(declares)
        || rule.premises.iter().any(|premise| {
            grammar[premise.relation].kind != RelationKind::Fresh && premise.arguments.contains(variable)
        });
    let is_judged_under = |premise: &Premise| {
        let is_context = |it: &Phrase| it.sort().is_some_and(|sort| grammar.is_context(sort)) || declares(it);
        let subject = grammar[premise.relation].inputs_of(&premise.arguments).find(|argument| !is_context(argument));
        premise.arguments.iter().any(declares) && subject == Some(body)
    };
    let substitutes = |phrase: &Phrase| {
        let Some([mut inner, own]) = substitution(grammar, phrase) else { return false };
        while let Some([deeper, _]) = substitution(grammar, inner) {
            inner = deeper;
        }
        own == variable && inner == body
    };
    body != variable
        && body.as_name().is_some()
        && !is_used
        && (rule.premises.iter().any(is_judged_under) || rule.phrases().flat_map(Phrase::subphrases).any(substitutes))
}

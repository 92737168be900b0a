//! Looks for a production whose rules treat a variable as bound, though it has no `bind` to say so. Substitution would
//! replace such a variable in its own binder.

use super::{Read, mistake};
use crate::model::book::{Book, Premise, Rule, Theorem};
use crate::model::grammar::{Grammar, Meaning, RelationKind, SortId, SortKind};
use crate::model::phrase::{Head, Phrase};

pub(super) fn check(book: &Book) -> Read<()> {
    let grammar = &book.grammar;
    for rule in &book.rules {
        for term in rule.conclusion.iter().flat_map(Phrase::subphrases) {
            let Some(notation) = term.notation().map(|id| &grammar.notations[id]) else { continue };
            if notation.meaning != Meaning::Form || grammar.empty_list(notation.sort).is_some() {
                continue;
            }
            let operands = || notation.operands.iter().zip(&term.parts).enumerate();
            for (binder, (operand, variable)) in operands() {
                if grammar.sorts[operand.sort].kind != SortKind::Variables || !is_substituted(book, operand.sort) {
                    continue;
                }
                let mut outside = operands().filter(|(_, (it, _))| !it.is_binder && !it.binders.contains(&binder));
                let Some((_, (scope, _))) = outside.find(|(_, (_, body))| binds(grammar, rule, variable, body)) else {
                    continue;
                };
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
    let is_for_sort = |[_, variable]: [&Phrase; 2]| matches!(variable.head, Head::Name(_, own) if own == sort);
    book.claims.iter().any(|claim| claim.theorem == Theorem::Substitution)
        || phrases.flat_map(Phrase::subphrases).filter_map(|part| substitution(&book.grammar, part)).any(is_for_sort)
}

/// The body and the variable of `body[value/variable]`.
fn substitution<'a>(grammar: &Grammar, phrase: &'a Phrase) -> Option<[&'a Phrase; 2]> {
    let is_substitution = grammar.relations[phrase.relation(grammar)?].kind == RelationKind::Substitute;
    is_substitution.then(|| [&phrase.parts[0], &phrase.parts[2]])
}

/// Whether `rule` substitutes for `variable` in `body`, or judges `body` in a context that it extends by `variable`.
fn binds(grammar: &Grammar, rule: &Rule, variable: &Phrase, body: &Phrase) -> bool {
    let declares = |context: &Phrase| {
        let is_entry = |part: &&Phrase| {
            part.notation().is_some_and(|id| grammar.empty_context(grammar.notations[id].sort).is_some())
        };
        context.subphrases().into_iter().filter(is_entry).any(|entry| entry.parts.get(1) == Some(variable))
    };
    // A variable that is looked up or judged is a use of one that is bound elsewhere, as in an assignment.
    let is_used = rule.conclusion.iter().any(declares)
        || rule.premises.iter().any(|premise| {
            grammar.relations[premise.relation].kind != RelationKind::Fresh && premise.arguments.contains(variable)
        });
    let is_judged_under = |premise: &Premise| {
        let inputs = &grammar.relations[premise.relation].inputs;
        let subject = premise.arguments.iter().zip(inputs).find(|(argument, is_input)| {
            **is_input
                && !matches!(argument.head, Head::Name(_, sort) if grammar.empty_context(sort).is_some())
                && !declares(argument)
        });
        premise.arguments.iter().any(declares) && subject.is_some_and(|(subject, _)| subject == body)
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

//! Derives the mutants of the rules. Each is a switch, so `gainsay mutants` says which parts of a rule are needed.

use gainsay_engine::{Switch, intern};

use super::{modes, subject};
use crate::model::{Book, Head, Phrase, Premise, RelationId, RelationKind, Rule};
use crate::show;

/// The most other values to try in one substitution.
const MAX_INSTANCES: usize = 3;

pub(super) struct Mutant {
    pub(super) switch: Switch,
    /// The place in the book of the rule that it replaces.
    pub(super) original: usize,
    pub(super) rule: Rule,
}

/// A changed rule, with the end of its switch's name and what holds while that is on.
type Change = (String, String, Rule);

/// The mutants that can be run, and a remark on each that cannot.
pub(super) fn derive(book: &Book) -> (Vec<Mutant>, Vec<String>) {
    let mut mutants: Vec<Mutant> = Vec::new();
    let mut remarks = Vec::new();
    for (original, rule) in book.rules.iter().enumerate() {
        let is_in_force_by_default = rule.condition.is_none_or(|condition| condition.is_on);
        let Some(name) = rule.name.as_ref().filter(|_| is_in_force_by_default) else { continue };
        for (suffix, statement, changed) in [drops(book, rule), splits(book, rule), instances(book, rule)].concat() {
            let mut full = switch_name(name, &suffix);
            while mutants.iter().map(|mutant| &mutant.switch).chain(&book.switches).any(|switch| switch.name == full) {
                full.push('x');
            }
            let switch = Switch::premise(intern(&full), intern(name), intern(&statement));
            match modes::check(book, &changed) {
                Ok(()) => mutants.push(Mutant { switch, original, rule: changed }),
                Err(error) => remarks.push(format!("the mutant {full} is not executable: {}", error.message)),
            }
        }
    }
    (mutants, remarks)
}

/// A name that a shell and a flag take as it is.
fn switch_name(rule: &str, suffix: &str) -> String {
    let plain = |character: char| match character {
        '\'' => 'p',
        _ if character.is_alphanumeric() || character == '+' || !character.is_ascii() => character,
        _ => '-',
    };
    format!("{rule}-{suffix}").chars().map(plain).skip_while(|&character| character == '-').collect()
}

fn formula(book: &Book, premise: &Premise) -> String {
    format!("`{}{}`", if premise.is_negated { "not " } else { "" }, show::premise(book, premise))
}

/// The premise or the conclusion in which the argument with this number among [`Rule::phrases`] stands.
fn place_of(book: &Book, rule: &Rule, argument: usize) -> String {
    let premise = rule.premises.iter().flat_map(|it| std::iter::repeat_n(it, it.arguments.len())).nth(argument);
    premise.map_or_else(|| "the conclusion".to_owned(), |premise| formula(book, premise))
}

fn drops(book: &Book, rule: &Rule) -> Vec<Change> {
    let drop = |index: usize| {
        let mut changed = rule.clone();
        let dropped = changed.premises.remove(index);
        (format!("premise-{}", index + 1), format!("It has the premise {}.", formula(book, &dropped)), changed)
    };
    (0..rule.premises.len()).filter(|&index| rule.premises[index].condition.is_none()).map(drop).collect()
}

/// `rule` with `new` in the place of `old`, which is one of its own phrases.
fn replaced(rule: &Rule, old: &Phrase, new: &Phrase) -> Rule {
    let rewrite = |phrases: &[Phrase]| {
        phrases.iter().map(|it| it.rewrite(&mut |part| std::ptr::eq(part, old).then(|| new.clone()))).collect()
    };
    let premises =
        rule.premises.iter().map(|premise| Premise { arguments: rewrite(&premise.arguments), ..premise.clone() });
    Rule { premises: premises.collect(), conclusion: rewrite(&rule.conclusion), ..rule.clone() }
}

/// Whether each of [`Rule::phrases`] is the subject of its formula.
fn subjects(book: &Book, rule: &Rule) -> Vec<bool> {
    let relations = rule.premises.iter().map(|premise| premise.relation).chain([rule.relation]);
    let flags = |relation: RelationId| {
        let own = &book.grammar[relation];
        let has_subject = matches!(own.kind, RelationKind::Judgment | RelationKind::Reduction { .. })
            && subject::keys(book, relation).len() == 1;
        let subject = has_subject.then(|| subject::position(book, relation));
        (0..own.sorts.len()).map(move |index| Some(index) == subject)
    };
    relations.flat_map(flags).collect()
}

/// Gives one occurrence of a repeated metavariable a name of its own. A subject is left alone: to change it is to drop
/// its premise.
fn splits(book: &Book, rule: &Rule) -> Vec<Change> {
    let grammar = &book.grammar;
    // A reduction can only copy what its left side has, so there is nothing in it to tell apart.
    if !grammar.is_judgment(rule.relation) {
        return Vec::new();
    }
    let subjects = subjects(book, rule);
    let all: Vec<_> = rule.phrases().flat_map(Phrase::names).collect();
    let mut seen: Vec<&str> = Vec::new();
    let mut changes = Vec::new();
    for (argument, phrase) in rule.phrases().enumerate() {
        for part in phrase.subphrases() {
            let Head::Name(name, sort) = &part.head else { continue };
            let count = |names: &[&str]| names.iter().filter(|other| *other == name).count();
            let is_kept = grammar.is_variable(*sort) || grammar.is_context(*sort);
            if is_kept || count(&all) < 2 || (subjects[argument] && count(&phrase.names()) < 2) {
                continue;
            }
            seen.push(name);
            // With two occurrences, it is the same whichever of them is renamed.
            if count(&all) > 2 || count(&seen) == 1 {
                let statement =
                    format!("The `{name}` in {} is the same as the others.", place_of(book, rule, argument));
                let changed = replaced(rule, part, &Phrase::name(format!("{name}_new"), *sort, part.span));
                changes.push((format!("same-{name}-{}", count(&seen)), statement, changed));
            }
        }
    }
    changes
}

/// Substitutes something else: what another substitution of the rule does, or else the subject of a premise.
fn instances(book: &Book, rule: &Rule) -> Vec<Change> {
    let grammar = &book.grammar;
    let is_substitution =
        |part: &Phrase| part.relation(grammar).is_some_and(|it| grammar[it].kind == RelationKind::Substitute);
    let parts = rule.phrases().enumerate().flat_map(|(at, it)| it.subphrases().into_iter().map(move |it| (at, it)));
    let substitutions: Vec<_> = parts.filter(|(_, part)| is_substitution(part)).collect();
    let subjects: Vec<_> =
        rule.phrases().zip(subjects(book, rule)).filter_map(|(it, is_subject)| is_subject.then_some(it)).collect();
    let mut changes = Vec::new();
    for &(argument, substitution) in &substitutions {
        let ([body, value, variable], Some(own)) = (&substitution.parts[..], substitution.relation(grammar)) else {
            continue;
        };
        let alike = substitutions.iter().filter(|(_, other)| other.parts[2] == *variable);
        let mut others: Vec<_> = alike.map(|(_, other)| &other.parts[1]).collect();
        if others.iter().all(|other| *other == value) {
            let fits = |it: &Phrase| it.sort().is_some_and(|sort| grammar.carrier(sort) == grammar[own].sorts[1]);
            others = subjects.iter().copied().filter(|it| *it != body && fits(it)).collect();
        }
        let mut tried = vec![value];
        for other in others {
            if !tried.contains(&other) && tried.len() <= MAX_INSTANCES {
                tried.push(other);
                let [whole, other_text] =
                    [substitution, other].map(|phrase| show::print(book, show::Style::Text, phrase));
                let place = place_of(book, rule, argument);
                let statement = format!("In {place} it has `{whole}`, and not the instance at `{other_text}`.");
                changes.push((format!("instance-{}", changes.len() + 1), statement, replaced(rule, value, other)));
            }
        }
    }
    changes
}

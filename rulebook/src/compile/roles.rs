//! Recognises the rules that cannot be searched, since their conclusion says nothing of which term they are for.

use super::subject;
use crate::front::{Read, mistake};
use crate::model::{Book, Phrase, Premise, RelationId, RelationKind, Rule};

/// Each `premise` is the place of the premise that is about the same subject as the conclusion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Ordinary,
    /// It changes the type at `position` to one with which it has a common reduct.
    Conversion {
        premise: usize,
        position: usize,
        by: RelationId,
    },
    /// It changes the type at `position` along some other relation.
    Subsumption {
        premise: usize,
        position: usize,
    },
    /// The operands `left` and `right` of the conclusion are joined through a third. The premise `first` starts at
    /// `left`.
    Transitivity {
        first: usize,
        left: usize,
        right: usize,
    },
    Symmetry {
        premise: usize,
    },
    /// Any other rule that keeps the subject.
    Structural {
        premise: usize,
    },
}

/// The positions at which a premise differs from the conclusion.
fn differences(rule: &Rule, premise: &Premise) -> Vec<usize> {
    (0..rule.conclusion.len()).filter(|&index| premise.arguments[index] != rule.conclusion[index]).collect()
}

pub(super) fn role_of(book: &Book, rule: &Rule) -> Role {
    let relation = &book.grammar[rule.relation];
    if !matches!(relation.kind, RelationKind::Judgment | RelationKind::Reduction { .. }) {
        return Role::Ordinary;
    }
    let is_own = |(_, premise): &(usize, &Premise)| premise.relation == rule.relation && !premise.is_negated;
    let own = || rule.premises.iter().enumerate().filter(is_own);
    let is_name = |phrase: &Phrase| phrase.as_name().is_some();
    for ((one, first), (other, second)) in own().flat_map(|first| own().map(move |second| (first, second))) {
        if let ([right], [left]) = (&differences(rule, first)[..], &differences(rule, second)[..])
            && one != other
            && left < right
            && first.arguments[*right] == second.arguments[*left]
            && [&first.arguments[*right], &rule.conclusion[*left], &rule.conclusion[*right]].into_iter().all(is_name)
        {
            return Role::Transitivity { first: one, left: *left, right: *right };
        }
    }
    let subject = subject::position(book, rule.relation);
    for (index, premise) in own().filter(|_| is_name(&rule.conclusion[subject])) {
        let changed = differences(rule, premise);
        if let [left, right] = changed[..]
            && premise.arguments[left] == rule.conclusion[right]
            && premise.arguments[right] == rule.conclusion[left]
        {
            return Role::Symmetry { premise: index };
        }
        // A premise with a shorter context, as in weakening, comes to an end by itself.
        let shrinks = |&at: &usize| {
            relation.inputs[at]
                && rule.conclusion[at].relation(&book.grammar).is_none()
                && rule.conclusion[at].parts.contains(&premise.arguments[at])
        };
        // An order may take either side apart, as in `S <: T1 & T2`, or replace a variable by its bound.
        let is_directed = |at: &usize| {
            let side = &rule.conclusion[*at];
            (side.is_variable(&book.grammar) || side.notation().is_some())
                && subject::keys(book, rule.relation).contains(at)
        };
        if changed.contains(&subject) || changed.iter().any(shrinks) || changed.iter().any(is_directed) {
            continue;
        }
        let &[position] = &changed[..] else { return Role::Structural { premise: index } };
        let ends = [&premise.arguments[position], &rule.conclusion[position]];
        let links = |other: &&Premise| {
            !other.is_negated
                && other.relation != rule.relation
                && ends.iter().all(|end| is_name(end) && other.arguments.contains(end))
        };
        let is_checked = !relation.inputs.contains(&false) && !book.grammar.is_context(relation.sorts[position]);
        return match rule.premises.iter().find(links).map(|link| book.grammar[link.relation].kind) {
            Some(RelationKind::Convertible { by }) => Role::Conversion { premise: index, position, by },
            Some(_) if !relation.inputs[position] || is_checked => Role::Subsumption { premise: index, position },
            _ => Role::Structural { premise: index },
        };
    }
    Role::Ordinary
}

/// Says what is recognised. An equivalence that a reduction generates becomes the conversion by that reduction.
pub(super) fn recognise(book: &mut Book) -> Read<Vec<String>> {
    let mut remarks = Vec::new();
    for relation in book.grammar.relation_ids().filter(|&id| !book.grammar.is_tabled(id)).collect::<Vec<_>>() {
        remarks.extend(recognise_equivalence(book, relation)?);
    }
    for rule in book.rules.iter().filter(|rule| book.grammar[rule.relation].conversion().is_none()) {
        let treatment = match role_of(book, rule) {
            Role::Ordinary => continue,
            Role::Conversion { .. } => "conversion: it is used where a type has to match, by comparing normal forms",
            Role::Subsumption { .. } => {
                "subsumption: it is used where a type has to match, \
                 and repeated unless its order is found to be transitive"
            }
            Role::Transitivity { .. } => {
                "transitivity: it is used to chain the rules that have no premise of their own kind"
            }
            Role::Symmetry { .. } => "symmetry: it is never used twice in a row",
            Role::Structural { .. } => {
                "one that keeps its subject: it is never used twice in a row, so a failure with it is unknown"
            }
        };
        remarks.push(format!("{} is recognised as {treatment}", rule.title()));
    }
    Ok(remarks)
}

fn recognise_equivalence(book: &mut Book, relation: RelationId) -> Read<Option<String>> {
    let rules: Vec<_> = book.rules_of(relation).collect();
    let symmetry = rules.iter().find(|rule| matches!(role_of(book, rule), Role::Symmetry { .. }));
    let is_transitive = rules.iter().any(|rule| matches!(role_of(book, rule), Role::Transitivity { .. }));
    let Some(symmetry) = symmetry.filter(|_| is_transitive) else { return Ok(None) };
    let generator = |rule: &Rule| match &rule.premises[..] {
        [step] if step.arguments == rule.conclusion && book.grammar.is_reduction(step.relation) => Some(step.relation),
        _ => None,
    };
    let is_reflexivity = |rule: &Rule| rule.premises.is_empty() && rule.conclusion.first() == rule.conclusion.last();
    let others = rules.iter().filter(|rule| role_of(book, rule) == Role::Ordinary && !is_reflexivity(rule));
    let name = book.grammar.describe(relation);
    let [Some(by)] = others.map(|rule| generator(rule)).collect::<Vec<_>>()[..] else {
        let message = format!("{name} is symmetric and transitive, so its rules cannot be searched");
        let advice =
            "give its computation rules as `reduction a ~> b, everywhere`, and write `A == B` for the equality";
        return Err(mistake("mode", symmetry.span, message).note(advice));
    };
    book.grammar[relation].kind = RelationKind::Convertible { by };
    book.grammar[relation].inputs = vec![true; 2];
    for rule in book.rules.iter_mut().filter(|rule| rule.relation == relation) {
        rule.name = None;
    }
    Ok(Some(format!("{name} is recognised as the equivalence that {} generates", book.grammar.describe(by))))
}

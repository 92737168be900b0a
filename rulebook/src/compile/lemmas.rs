//! Compiles a lemma to two judgments: one that holds of the instances of its premises, and one for its conclusion.

use gainsay_engine::Span;

use super::choice;
use super::clause::{Readiness, Slots, members};
use super::flatten::flatten;
use super::modes;
use crate::front::{Read, mistake};
use crate::model::book::{Book, Lemma, Premise, Rule, StandardClaim, Theorem};
use crate::model::grammar::{RelationId, RelationKind, SortId, SortKind};
use crate::model::phrase::{Head, Phrase};
use crate::show;

pub(crate) struct CompiledLemma {
    pub(crate) lemma: Lemma,
    /// The metavariables of its premises. The first `inputs` of them are a case, and the premises give the others.
    pub(crate) names: Vec<(String, SortId)>,
    pub(crate) inputs: usize,
    /// Two relations over those metavariables.
    pub(crate) premises: RelationId,
    pub(crate) conclusion: RelationId,
}

impl CompiledLemma {
    /// The place among its metavariables of the one that `phrase` is.
    pub(crate) fn place(&self, phrase: &Phrase) -> Option<usize> {
        self.names.iter().position(|(name, _)| phrase.as_name() == Some(name))
    }
}

pub(super) fn add(book: &mut Book) -> Read<Vec<CompiledLemma>> {
    let claims = book.claims.iter().filter(|claim| claim.theorem == Theorem::Substitution);
    let mut lemmas = claims.map(|claim| substitution(book, claim)).collect::<Read<Vec<_>>>()?;
    lemmas.extend(book.lemmas.clone());
    lemmas.into_iter().map(|lemma| compile(book, lemma)).collect()
}

fn compile(book: &mut Book, lemma: Lemma) -> Read<CompiledLemma> {
    let span = lemma.span;
    let probe = book.grammar.add_hidden(RelationKind::Judgment, Vec::new(), Vec::new());
    let mut rule = Rule {
        name: None,
        relation: probe,
        premises: lemma.premises.clone(),
        conclusion: Vec::new(),
        condition: None,
        span,
    };
    let given = given_names(book, &rule)?;
    let mut names: Vec<(String, SortId)> = Vec::new();
    for part in rule.phrases().flat_map(Phrase::subphrases) {
        if let Head::Name(name, sort) = &part.head
            && names.iter().all(|(known, _)| known != name)
        {
            names.push((name.clone(), *sort));
        }
    }
    names.sort_by_key(|(name, _)| !given.contains(name));
    let sorts: Vec<_> = names.iter().map(|(_, sort)| book.grammar.carrier(*sort)).collect();
    let inputs = (0..names.len()).map(|index| index < given.len()).collect();
    let premises = book.grammar.add_hidden(RelationKind::Judgment, sorts.clone(), inputs);
    let conclusion = book.grammar.add_hidden(RelationKind::Judgment, sorts, vec![true; names.len()]);
    if given.is_empty() {
        return Err(mistake(
            "lemma",
            span,
            "the premises leave nothing to choose; write this as an example, with `accepts` or `rejects`",
        ));
    }
    rule.relation = premises;
    rule.conclusion = names.iter().map(|(name, sort)| Phrase::name(name, *sort, span)).collect();
    for alternative in &lemma.alternatives {
        let alternative = Rule { relation: conclusion, premises: alternative.clone(), ..rule.clone() };
        modes::check(book, &alternative).map_err(|mut error| {
            error.message = error.message.replace("this rule", "the conclusion");
            error.notes = vec![
                "a conclusion may compute a metavariable that the premises lack, but only at an `out` position"
                    .to_owned(),
            ];
            error
        })?;
        book.rules.push(alternative);
    }
    rule.premises.extend(well_formedness(book, &lemma.premises));
    flatten(book, &rule)?;
    book.rules.push(rule);
    Ok(CompiledLemma { lemma, names, inputs: given.len(), premises, conclusion })
}

/// The metavariables that no premise computes. Where it is open which those are, the premise that lacks the fewest
/// goes first, so that the argument of a substitution is made before the term that it goes into.
fn given_names(book: &Book, rule: &Rule) -> Read<Vec<String>> {
    let clause = flatten(book, rule)?;
    let mut given: Slots = 0;
    let mut known: Slots = 0;
    let mut done = 0;
    while let Some((index, readiness)) = clause.next_step(known, done) {
        if readiness <= Readiness::Early {
            known |= clause.steps[index].slots;
            done |= 1 << index;
            continue;
        }
        let lacks = |index: usize| clause.with_operands(clause.steps[index].inputs & !known) & !known & !clause.results;
        let is_judgment =
            |index: usize| matches!(book.grammar.relations[clause.steps[index].relation].kind, RelationKind::Judgment);
        let pending = members(!done).take_while(|&index| index < clause.steps.len()).filter(|&index| lacks(index) != 0);
        let Some(next) = pending.min_by_key(|&index| (!is_judgment(index), lacks(index).count_ones())) else { break };
        given |= lacks(next);
        known |= given;
    }
    // A bound variable is named in what is under its binder, so it is part of the case too.
    if let Some(slot) = members(given).map(|slot| &clause.slots[slot]).find(|slot| slot.name.is_empty()) {
        return Err(mistake("lemma", slot.span, "give this a name: a counterexample has to say what it is"));
    }
    Ok(members(given | clause.binders)
        .map(|slot| clause.slots[slot].name.clone())
        .filter(|name| !name.is_empty())
        .collect())
}

/// The premise, left unsaid in papers, that each context of a judgment is well formed.
fn well_formedness(book: &Book, premises: &[Premise]) -> Vec<Premise> {
    let mut added: Vec<Premise> = Vec::new();
    for premise in
        premises.iter().filter(|premise| book.grammar.relations[premise.relation].kind == RelationKind::Judgment)
    {
        let relation = &book.grammar.relations[premise.relation];
        for (index, argument) in premise.arguments.iter().enumerate() {
            let is_new = added.iter().all(|known| known.arguments[0] != *argument);
            let is_assumed = relation.inputs[index] && index != super::subject::position(book, premise.relation);
            if let Some(well_formed) =
                book.grammar.well_formedness(relation.sorts[index]).filter(|_| is_new && is_assumed)
            {
                added.push(Premise::new(well_formed, vec![argument.clone()], argument.span));
            }
        }
    }
    added
}

/// `G |- a : A` and `G, x : A |- b : B` give `G |- b[a/x] : B[a/x]`, in the notation of the typing judgment.
fn substitution(book: &Book, claim: &StandardClaim) -> Read<Lemma> {
    let span = claim.span;
    let lemma = choice::for_claim(book, claim)?
        .and_then(|subject| subject.typing)
        .and_then(|typing| substitution_for(book, typing, span));
    let (premises, conclusion) = lemma.ok_or_else(|| {
        mistake(
            "claims",
            span,
            "`substitution` needs a typing judgment with a context of entries such as `x : A`, with no grades",
        )
        .note("state it as a `lemma`")
    })?;
    let text = |premise: &Premise| {
        book.grammar.relations[premise.relation]
            .notation
            .map(|it| show::text(book, &Phrase::of(it, premise.arguments.clone(), span)))
            .unwrap_or_default()
    };
    let statement = format!("If {} and {}, then {}.", text(&premises[0]), text(&premises[1]), text(&conclusion));
    Ok(Lemma {
        name: claim.theorem.name().to_owned(),
        source: claim.source.clone(),
        statement,
        premises,
        alternatives: vec![vec![conclusion]],
        is_standard: true,
        span,
    })
}

fn substitution_for(
    book: &Book,
    (typing, subject): (RelationId, usize),
    span: Span,
) -> Option<(Vec<Premise>, Premise)> {
    let grammar = &book.grammar;
    let operands = &grammar.notations[grammar.relations[typing].notation?].operands;
    let sorts = &grammar.relations[typing].sorts;
    let name = |index: usize, mark: &str| Phrase::name(format!("{}{mark}", operands[index].name), sorts[index], span);
    let is_context = |index: &usize| grammar.empty_context(sorts[*index]).is_some();
    let &[ty] = &(0..sorts.len()).filter(|index| !is_context(index) && *index != subject).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let binds_subject = |form: crate::model::grammar::NotationId| matches!(&grammar.notations[form].operands[..], [_, key, own] if grammar.sorts[key.sort].kind == SortKind::Variables && grammar.accepts(sorts[subject], key.sort) && own.sort == sorts[ty]);
    let (context, entry) = (0..sorts.len()).filter(is_context).find_map(|index| {
        Some((index, *grammar.sorts[sorts[index]].forms.iter().find(|&&form| binds_subject(form))?))
    })?;
    let key = &grammar.notations[entry].operands[1];
    let variable = Phrase::name(&key.name, key.sort, span);
    let substituted = |index: usize| {
        let is_wanted = |relation: &&crate::model::grammar::Relation| {
            relation.kind == RelationKind::Substitute
                && relation.sorts[0] == sorts[index]
                && relation.sorts[2] == key.sort
        };
        let notation = grammar.relations.iter().find(is_wanted).and_then(|relation| relation.notation);
        notation.map_or_else(
            || name(index, "'"),
            |it| Phrase::of(it, vec![name(index, "'"), name(subject, ""), variable.clone()], span),
        )
    };
    let plain: Vec<_> = (0..sorts.len()).map(|index| name(index, "")).collect();
    let (mut under, mut conclusion) = (plain.clone(), plain.clone());
    under[context] = Phrase::of(entry, vec![name(context, ""), variable.clone(), name(ty, "")], span);
    for index in [subject, ty] {
        under[index] = name(index, "'");
        conclusion[index] = substituted(index);
    }
    Some((
        vec![Premise::new(typing, plain, span), Premise::new(typing, under, span)],
        Premise::new(typing, conclusion, span),
    ))
}

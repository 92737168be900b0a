//! Compiles a lemma to two judgments: one that holds of the instances of its premises, and one for its conclusion.

use gainsay_engine::Span;

use super::clause::{Readiness, Slots, members};
use super::flatten::flatten;
use super::{choice, modes};
use crate::front::{Read, mistake, require};
use crate::model::{
    Book, Grammar, Head, Lemma, NotationId, Phrase, Premise, RelationId, RelationKind, Rule, SortId, StandardClaim,
    Theorem, add_new,
};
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
    let mut rule = Rule::new(probe, lemma.premises.clone(), Vec::new(), span);
    let given = given_names(book, &rule)?;
    let mut names: Vec<(String, SortId)> = Vec::new();
    for part in rule.phrases().flat_map(Phrase::subphrases) {
        if let Head::Name(name, sort) = &part.head {
            add_new(&mut names, (name.clone(), *sort));
        }
    }
    names.sort_by_key(|(name, _)| !given.contains(name));
    let sorts: Vec<_> = names.iter().map(|(_, sort)| book.grammar.carrier(*sort)).collect();
    let inputs = (0..names.len()).map(|index| index < given.len()).collect();
    let premises = book.grammar.add_hidden(RelationKind::Judgment, sorts.clone(), inputs);
    let conclusion = book.grammar.add_hidden(RelationKind::Judgment, sorts, vec![true; names.len()]);
    let message = "the premises leave nothing to choose; write this as an example, with `accepts` or `rejects`";
    require(!given.is_empty(), "lemma", span, message)?;
    rule.relation = premises;
    rule.conclusion = names.iter().map(|(name, sort)| Phrase::name(name, *sort, span)).collect();
    for alternative in &lemma.alternatives {
        let alternative = Rule { relation: conclusion, premises: alternative.clone(), ..rule.clone() };
        modes::check(book, &alternative).map_err(|mut error| {
            error.message = error.message.replace("this rule", "the conclusion");
            error.notes.clear();
            error.note("a conclusion may compute a metavariable that the premises lack, but only at an `out` position")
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
        let is_judgment = |index: usize| book.grammar.is_judgment(clause.steps[index].relation);
        let pending = clause.pending(done).filter(|&index| lacks(index) != 0);
        let Some(next) = pending.min_by_key(|&index| (!is_judgment(index), lacks(index).count_ones())) else { break };
        given |= lacks(next);
        known |= given;
    }
    // A bound variable is named in what is under its binder, so it is part of the case too.
    if let Some(slot) = members(given).map(|slot| &clause.slots[slot]).find(|slot| slot.name.is_empty()) {
        return Err(mistake("lemma", slot.span, "give this a name: a counterexample has to say what it is"));
    }
    let names = members(given | clause.binders).map(|slot| clause.slots[slot].name.clone());
    Ok(names.filter(|name| !name.is_empty()).collect())
}

/// The premise, left unsaid in papers, that each context of a judgment is well formed.
fn well_formedness(book: &Book, premises: &[Premise]) -> Vec<Premise> {
    let mut added: Vec<Premise> = Vec::new();
    for premise in premises.iter().filter(|premise| book.grammar.is_judgment(premise.relation)) {
        let relation = &book.grammar[premise.relation];
        for (index, argument) in premise.arguments.iter().enumerate() {
            let is_new = added.iter().all(|known| known.arguments[0] != *argument);
            let is_assumed = relation.inputs[index] && index != super::subject::position(book, premise.relation);
            let well_formed = book.grammar.well_formedness(relation.sorts[index]).filter(|_| is_new && is_assumed);
            added.extend(well_formed.map(|it| Premise::new(it, vec![argument.clone()], argument.span)));
        }
    }
    added
}

/// `G |- a : A` and `G, x : A |- b : B` give `G |- b[a/x] : B[a/x]`, in the notation of the typing judgment.
fn substitution(book: &Book, claim: &StandardClaim) -> Read<Lemma> {
    let span = claim.span;
    let typing = choice::for_claim(book, claim)?.and_then(|subject| subject.typing);
    let Some(formulas) = typing.and_then(|typing| substitution_for(&book.grammar, typing, span)) else {
        let message =
            "`substitution` needs a typing judgment with a context of entries such as `x : A`, with no grades";
        return Err(mistake("claims", span, message).note("state it as a `lemma`"));
    };
    let [value, body, instance] = formulas.each_ref().map(|formula| show::premise(book, formula));
    Ok(Lemma {
        name: claim.theorem.name().to_owned(),
        source: claim.source.clone(),
        statement: format!("If {value} and {body}, then {instance}."),
        premises: formulas[..2].to_vec(),
        alternatives: vec![formulas[2..].to_vec()],
        is_standard: true,
        span,
    })
}

/// Its two premises, and its conclusion.
fn substitution_for(grammar: &Grammar, (typing, subject): (RelationId, usize), span: Span) -> Option<[Premise; 3]> {
    let (operands, sorts) = (&grammar[grammar[typing].notation?].operands, &grammar[typing].sorts);
    let name = |index: usize, mark: &str| Phrase::name(format!("{}{mark}", operands[index].name), sorts[index], span);
    let (contexts, mut others): (Vec<_>, Vec<_>) = (0..sorts.len()).partition(|&at| grammar.is_context(sorts[at]));
    others.retain(|&at| at != subject);
    let [ty] = others[..] else { return None };
    let binds_subject = |&(_, form): &(usize, NotationId)| {
        let [_, key, own] = &grammar[form].operands[..] else { return false };
        grammar.is_variable(key.sort) && grammar.accepts(sorts[subject], key.sort) && own.sort == sorts[ty]
    };
    let mut entries = contexts.into_iter().flat_map(|at| grammar[sorts[at]].forms.iter().map(move |&form| (at, form)));
    let (context, entry) = entries.find(binds_subject)?;
    let key = &grammar[entry].operands[1];
    let variable = Phrase::name(&key.name, key.sort, span);
    let substituted = |index: usize| {
        let mut substitutions = grammar.relations.iter().filter(|it| it.kind == RelationKind::Substitute);
        match substitutions.find(|it| it.sorts[0] == sorts[index] && it.sorts[2] == key.sort).and_then(|it| it.notation)
        {
            Some(it) => Phrase::of(it, vec![name(index, "'"), name(subject, ""), variable.clone()], span),
            None => name(index, "'"),
        }
    };
    let plain: Vec<_> = (0..sorts.len()).map(|index| name(index, "")).collect();
    let (mut under, mut conclusion) = (plain.clone(), plain.clone());
    under[context] = Phrase::of(entry, vec![name(context, ""), variable.clone(), name(ty, "")], span);
    for index in [subject, ty] {
        under[index] = name(index, "'");
        conclusion[index] = substituted(index);
    }
    Some([plain, under, conclusion].map(|arguments| Premise::new(typing, arguments, span)))
}

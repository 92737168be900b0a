//! Chooses the judgment and the reduction that a standard theorem is about, as a reader of the file would.
//!
//! Each test below narrows the candidates, unless it would leave none. If several remain, the file has to say.

use super::reach::reached;
use super::subject::{self, Subject};
use crate::front::{Read, mistake};
use crate::model::{Book, RelationId, RelationKind, Rule, SortId, StandardClaim, Theorem};

/// The subject of `claim`, or the error that asks for `using`.
pub(crate) fn for_claim(book: &Book, claim: &StandardClaim) -> Read<Option<Subject>> {
    if book.is_of_first_reading {
        return Ok(first_declared(book, &claim.using));
    }
    let (judgments, reductions) = candidates(book, &claim.using, claim.theorem);
    if claim.theorem.is_about_steps() {
        only(book, claim, &reductions)?;
        if let Some(named) = claim.using.iter().find(|&&id| book.grammar.is_reduction(id))
            && claim.theorem != Theorem::Erasure
            && !reductions.iter().any(|chosen| claim.using.contains(chosen))
        {
            let message = format!("{} does not reduce the subjects of the judgment", book.grammar.describe(*named));
            return Err(mistake("using", claim.span, message));
        }
    }
    if claim.theorem.is_about_typing() {
        only(book, claim, &judgments)?;
    }
    Ok(subject_of(book, judgments.first().copied(), reductions.first().copied()))
}

/// What a program is: that of the standard theorems, with the first of any rivals. In a file with only lemmas and no
/// reduction, it is the subject of the first judgment that a lemma assumes.
pub(super) fn for_programs(book: &Book) -> Option<Subject> {
    if book.is_of_first_reading {
        return first_declared(book, &[]);
    }
    let using = Vec::from_iter(assumed_by_lemmas(book).filter(|_| book.claims.is_empty()));
    let (judgments, reductions) = candidates(book, &using, Theorem::Termination);
    subject_of(book, judgments.first().copied(), reductions.first().copied())
}

/// The erasure that `claim` is about, and the reduction of its results.
pub(crate) fn for_erasure(book: &Book, claim: &StandardClaim, source: SortId) -> Read<Option<[RelationId; 2]>> {
    let grammar = &book.grammar;
    let on = |sort: SortId| written(book, |id| book.grammar.is_reduction(id) && grammar[id].sorts[0] == sort);
    let mut functions = written(book, |id| {
        grammar[id].kind == RelationKind::Function
            && matches!(grammar[id].sorts[..], [from, to] if from == source && !on(to).is_empty())
    });
    narrow(&mut functions, |id| claim.using.contains(&id));
    let Some(&erase) = functions.first() else { return Ok(None) };
    let mut targets = on(grammar[erase].sorts[1]);
    if let Some(&named) = claim.using.iter().rfind(|named| targets.contains(named)) {
        targets = vec![named];
    }
    if !book.is_of_first_reading {
        narrow(&mut targets, |id| !is_closure(book, id));
        keep_outermost(book, &mut targets);
        only(book, claim, &functions)?;
        only(book, claim, &targets)?;
    }
    Ok(targets.last().map(|&target| [erase, target]))
}

/// The error that asks for `using`, if there are several `rivals`.
fn only(book: &Book, claim: &StandardClaim, rivals: &[RelationId]) -> Read<()> {
    let [first, _, ..] = rivals else { return Ok(()) };
    let name = claim.theorem.name();
    let rivals: Vec<_> = rivals.iter().map(|&rival| book.grammar.describe(rival)).collect();
    let example = book.grammar.describe(*first);
    Err(mistake("using", claim.span, format!("it is unclear whether `{name}` is about {}", rivals.join(" or ")))
        .note(format!("name one, as in `claims {name}   using {}`", example.trim_matches('`'))))
}

/// The judgments and the reductions that `theorem` may be about.
fn candidates(book: &Book, using: &[RelationId], theorem: Theorem) -> (Vec<RelationId>, Vec<RelationId>) {
    let named = written(book, |id| book.grammar.is_judgment(id) && using.contains(&id));
    let mut reductions = written(book, |id| book.grammar.is_reduction(id));
    reductions.retain(|&id| named.first().is_none_or(|&named| sort_of(book, named) == sort_of(book, id)));
    match using.iter().find(|named| reductions.contains(named)) {
        Some(&named) => reductions = vec![named],
        None => narrow_reductions(book, &mut reductions, theorem),
    }
    let sort = reductions.first().map(|&id| sort_of(book, id));
    (if named.is_empty() { typing_judgments(book, sort, theorem) } else { named }, reductions)
}

fn narrow_reductions(book: &Book, reductions: &mut Vec<RelationId>, theorem: Theorem) {
    let typing = |id: RelationId| typing_judgments(book, Some(sort_of(book, id)), theorem);
    narrow(reductions, |id| !typing(id).is_empty());
    narrow(reductions, |id| typing(id).into_iter().any(|judgment| has_colon(book, judgment)));
    if !matches!(theorem, Theorem::Confluence | Theorem::RawConfluence | Theorem::Diamond | Theorem::RawDiamond) {
        narrow(reductions, |id| subject::values(book, sort_of(book, id)).is_some());
    }
    if !matches!(theorem, Theorem::Diamond | Theorem::RawDiamond) {
        narrow(reductions, |id| !is_closure(book, id));
    }
    keep_outermost_sorts(book, reductions);
    // A program is run by another reduction than the one by which its types are compared, if there is another. But the
    // one that is left may be only a layer of the other, and then a reader could mean either.
    let mut outermost = reductions.clone();
    keep_outermost(book, &mut outermost);
    if matches!(theorem, Theorem::Preservation | Theorem::Progress | Theorem::Erasure) {
        narrow(reductions, |id| !compares_types(book, id));
    }
    if reductions.iter().any(|id| outermost.contains(id)) {
        reductions.retain(|id| outermost.contains(id));
    } else {
        reductions.extend(outermost);
    }
}

/// The judgments that may be meant as the typing of `sort`, or of any sort.
fn typing_judgments(book: &Book, sort: Option<SortId>, theorem: Theorem) -> Vec<RelationId> {
    let grammar = &book.grammar;
    let says_more = |id: RelationId| grammar[id].inputs.contains(&false) || grammar[id].sorts.len() > 2;
    let of_own_sort = |id: RelationId| grammar[id].sorts.iter().filter(|&&own| own == sort_of(book, id)).count();
    let mut judgments =
        written(book, |id| book.grammar.is_judgment(id) && sort.is_none_or(|it| it == sort_of(book, id)));
    // A judgment that only relates two programs, as subtyping does among types, is no typing judgment.
    judgments.retain(|&id| says_more(id) || subject::keys(book, id).len() == 1);
    narrow(&mut judgments, |id| has_colon(book, id));
    narrow(&mut judgments, says_more);
    keep_outermost_sorts(book, &mut judgments);
    // Evaluation and equality have a second program among their operands.
    let fewest = judgments.iter().map(|&id| of_own_sort(id)).min();
    narrow(&mut judgments, |id| Some(of_own_sort(id)) == fewest);
    narrow(&mut judgments, |id| grammar[id].sorts.iter().any(|&own| grammar.is_context(own)));
    keep_outermost(book, &mut judgments);
    // The two halves of a bidirectional system are one judgment to a reader. A program that runs is one whose type can
    // be inferred, and its reduct is only expected to check against that.
    if let [one, other] = judgments[..]
        && grammar[one].sorts == grammar[other].sorts
        && grammar[one].inputs != grammar[other].inputs
        && rests_on(book, one, other)
    {
        let infers = |id: RelationId| grammar[id].inputs.contains(&false);
        match theorem {
            Theorem::Progress => narrow(&mut judgments, infers),
            Theorem::Preservation => narrow(&mut judgments, |id| !infers(id)),
            _ => {}
        }
        judgments.truncate(1);
    }
    judgments
}

/// Keeps those on which no other rests, unless they rest on it in turn.
fn keep_outermost(book: &Book, candidates: &mut Vec<RelationId>) {
    let all = candidates.clone();
    narrow(candidates, |id| all.iter().all(|&other| !rests_on(book, other, id) || rests_on(book, id, other)));
}

/// Keeps those whose sort is not just a part of another's, as that of types is of that of terms. Of two sorts that are
/// parts of each other, it keeps the one whose relation is declared first.
fn keep_outermost_sorts(book: &Book, candidates: &mut Vec<RelationId>) {
    let contains = |whole, part| book.grammar.can_contain(sort_of(book, whole), sort_of(book, part));
    let all = candidates.clone();
    let is_inside = |id: RelationId, other: RelationId| {
        let is_declared_later = || {
            let first_of = |id| all.iter().position(|&own| sort_of(book, own) == sort_of(book, id));
            first_of(other) < first_of(id)
        };
        contains(other, id) && (!contains(id, other) || is_declared_later())
    };
    narrow(candidates, |id| all.iter().all(|&other| !is_inside(id, other)));
}

fn narrow(candidates: &mut Vec<RelationId>, is_kept: impl Fn(RelationId) -> bool) {
    if candidates.iter().any(|&id| is_kept(id)) {
        candidates.retain(|&id| is_kept(id));
    }
}

/// The user's relations that pass a `test`, in the order of their declarations.
fn written(book: &Book, test: impl Fn(RelationId) -> bool) -> Vec<RelationId> {
    book.grammar.relation_ids().filter(|&id| book.grammar[id].notation.is_some() && test(id)).collect()
}

fn sort_of(book: &Book, id: RelationId) -> SortId {
    book.grammar[id].sorts[subject::position(book, id)]
}

fn rests_on(book: &Book, outer: RelationId, inner: RelationId) -> bool {
    reached(&book.grammar, &book.rules, &[outer]).contains(&inner)
}

/// Whether it takes any term to itself, as a reduction of many steps or a parallel one does.
fn is_closure(book: &Book, reduction: RelationId) -> bool {
    book.rules_of(reduction).any(Rule::is_reflexivity)
}

fn compares_types(book: &Book, reduction: RelationId) -> bool {
    let rules = book.rules.iter().filter(|rule| book.grammar.is_judgment(rule.relation));
    let mut kinds = rules.flat_map(|rule| &rule.premises).map(|premise| book.grammar[premise.relation].kind);
    kinds.any(|kind| kind == RelationKind::Convertible { by: reduction })
}

fn has_colon(book: &Book, id: RelationId) -> bool {
    let mut items = book.grammar[id].notation.iter().flat_map(|&notation| &book.grammar[notation].items);
    items.any(|item| matches!(item.piece.token(), Some(":" | "::" | "∶")))
}

fn assumed_by_lemmas(book: &Book) -> Option<RelationId> {
    let mut assumed = book.lemmas.iter().flat_map(|lemma| &lemma.premises).map(|premise| premise.relation);
    assumed
        .find(|&id| book.grammar.is_judgment(id))
        .filter(|_| written(book, |id| book.grammar.is_reduction(id)).is_empty())
}

fn subject_of(book: &Book, typing: Option<RelationId>, reduction: Option<RelationId>) -> Option<Subject> {
    let any = typing.or(reduction).or_else(|| written(book, |id| book.grammar.is_judgment(id)).first().copied())?;
    Some(Subject { sort: sort_of(book, any), typing: typing.map(|id| (id, subject::position(book, id))), reduction })
}

/// What a copy of the [first reading](Book::is_of_first_reading) is about: the first reduction, and the first judgment
/// about its sort, unless others are among `using`.
fn first_declared(book: &Book, using: &[RelationId]) -> Option<Subject> {
    let grammar = &book.grammar;
    let using: Vec<_> = using.iter().copied().chain(assumed_by_lemmas(book)).collect();
    let all = || using.iter().copied().chain(written(book, |_| true));
    let named = using.iter().copied().find(|&id| book.grammar.is_judgment(id));
    let first = named.or_else(|| all().find(|&id| book.grammar.is_reduction(id)));
    let sort = sort_of(book, first.or_else(|| all().find(|&id| book.grammar.is_judgment(id)))?);
    let judgments = || all().filter(|&id| book.grammar.is_judgment(id) && sort_of(book, id) == sort);
    let typing = judgments()
        .find(|&id| using.contains(&id) || grammar[id].inputs.contains(&false) || grammar[id].sorts.len() > 2)
        .or_else(|| judgments().find(|&id| subject::keys(book, id).len() == 1));
    let reduction = all().find(|&id| book.grammar.is_reduction(id) && sort_of(book, id) == sort);
    Some(Subject { sort, typing: typing.map(|id| (id, subject::position(book, id))), reduction })
}

//! Chooses the judgment and the reduction that a standard theorem is about, as a reader of the file would.
//!
//! Each test below narrows the candidates, unless it would leave none. If several remain, the file has to say.

use super::reach::reached;
use super::subject::{self, Subject};
use crate::front::{Read, mistake};
use crate::model::book::{Book, StandardClaim, Theorem};
use crate::model::grammar::{Piece, RelationId, RelationKind, SortId};

/// The subject of `claim`, or the error that asks for `using`.
pub(crate) fn for_claim(book: &Book, claim: &StandardClaim) -> Read<Option<Subject>> {
    if book.is_of_first_reading {
        return Ok(first_declared(book, &claim.using));
    }
    let Candidates { judgments, reductions } = Candidates::of(book, &claim.using, claim.theorem);
    if claim.theorem.is_about_steps() {
        only(book, claim, &reductions)?;
        if let Some(named) = claim.using.iter().find(|&&id| is_reduction(book, id))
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
    let Candidates { judgments, reductions } = Candidates::of(book, &using, Theorem::Termination);
    subject_of(book, judgments.first().copied(), reductions.first().copied())
}

/// The erasure that `claim` is about, and the reduction of its results.
pub(crate) fn for_erasure(book: &Book, claim: &StandardClaim, source: SortId) -> Read<Option<[RelationId; 2]>> {
    let relations = &book.grammar.relations;
    let on = |sort: SortId| written(book, |id| is_reduction(book, id) && relations[id].sorts[0] == sort);
    let mut functions = written(book, |id| {
        relations[id].kind == RelationKind::Function
            && matches!(relations[id].sorts[..], [from, to] if from == source && !on(to).is_empty())
    });
    narrow(&mut functions, |id| claim.using.contains(&id));
    let Some(&erase) = functions.first() else { return Ok(None) };
    let mut targets = on(relations[erase].sorts[1]);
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

struct Candidates {
    judgments: Vec<RelationId>,
    reductions: Vec<RelationId>,
}

impl Candidates {
    fn of(book: &Book, using: &[RelationId], theorem: Theorem) -> Self {
        let named = written(book, |id| is_judgment(book, id) && using.contains(&id));
        let mut reductions = written(book, |id| is_reduction(book, id));
        reductions.retain(|&id| named.first().is_none_or(|&named| sort_of(book, named) == sort_of(book, id)));
        match using.iter().find(|named| reductions.contains(named)) {
            Some(&named) => reductions = vec![named],
            None => narrow_reductions(book, &mut reductions, theorem),
        }
        let sort = reductions.first().map(|&id| sort_of(book, id));
        let judgments = if named.is_empty() { typing_judgments(book, sort, theorem) } else { named };
        Self { judgments, reductions }
    }
}

fn narrow_reductions(book: &Book, reductions: &mut Vec<RelationId>, theorem: Theorem) {
    let typing = |id: RelationId| typing_judgments(book, Some(sort_of(book, id)), theorem);
    narrow(reductions, |id| !typing(id).is_empty());
    narrow(reductions, |id| typing(id).into_iter().any(|judgment| has_colon(book, judgment)));
    if !matches!(theorem, Theorem::Confluence | Theorem::RawConfluence | Theorem::Diamond | Theorem::RawDiamond) {
        let has_values = |sort| Subject { sort, typing: None, reduction: None }.values(book).is_some();
        narrow(reductions, |id| has_values(sort_of(book, id)));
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
    let relations = &grammar.relations;
    let says_more = |id: RelationId| relations[id].inputs.contains(&false) || relations[id].sorts.len() > 2;
    let of_own_sort = |id: RelationId| relations[id].sorts.iter().filter(|&&own| own == sort_of(book, id)).count();
    let mut judgments = written(book, |id| is_judgment(book, id) && sort.is_none_or(|it| it == sort_of(book, id)));
    // A judgment that only relates two programs, as subtyping does among types, is no typing judgment.
    judgments.retain(|&id| says_more(id) || subject::keys(book, id).len() == 1);
    narrow(&mut judgments, |id| has_colon(book, id));
    narrow(&mut judgments, says_more);
    keep_outermost_sorts(book, &mut judgments);
    // Evaluation and equality have a second program among their operands.
    let fewest = judgments.iter().map(|&id| of_own_sort(id)).min();
    narrow(&mut judgments, |id| Some(of_own_sort(id)) == fewest);
    narrow(&mut judgments, |id| relations[id].sorts.iter().any(|&own| grammar.empty_context(own).is_some()));
    keep_outermost(book, &mut judgments);
    // The two halves of a bidirectional system are one judgment to a reader. A program that runs is one whose type can be
    // inferred, and its reduct is only expected to check against that.
    if let [one, other] = judgments[..]
        && relations[one].sorts == relations[other].sorts
        && relations[one].inputs != relations[other].inputs
        && rests_on(book, one, other)
    {
        let infers = |id: RelationId| relations[id].inputs.contains(&false);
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
    book.grammar.relation_ids().filter(|&id| book.grammar.relations[id].notation.is_some() && test(id)).collect()
}

fn is_judgment(book: &Book, id: RelationId) -> bool {
    book.grammar.relations[id].kind == RelationKind::Judgment
}

fn is_reduction(book: &Book, id: RelationId) -> bool {
    matches!(book.grammar.relations[id].kind, RelationKind::Reduction { .. })
}

fn sort_of(book: &Book, id: RelationId) -> SortId {
    book.grammar.relations[id].sorts[subject::position(book, id)]
}

fn rests_on(book: &Book, outer: RelationId, inner: RelationId) -> bool {
    reached(&book.grammar, &book.rules, &[outer]).contains(&inner)
}

/// Whether it takes any term to itself, as a reduction of many steps or a parallel one does.
fn is_closure(book: &Book, reduction: RelationId) -> bool {
    book.rules.iter().any(|rule| rule.relation == reduction && rule.is_reflexivity())
}

fn compares_types(book: &Book, reduction: RelationId) -> bool {
    let premises = book.rules.iter().filter(|rule| is_judgment(book, rule.relation)).flat_map(|rule| &rule.premises);
    premises
        .map(|it| book.grammar.relations[it.relation].kind)
        .any(|it| it == RelationKind::Convertible { by: reduction })
}

fn has_colon(book: &Book, id: RelationId) -> bool {
    let items =
        book.grammar.relations[id].notation.iter().flat_map(|&notation| &book.grammar.notations[notation].items);
    items
        .into_iter()
        .any(|item| matches!(&item.piece, Piece::Token(_, text) if [":", "::", "∶"].contains(&text.as_str())))
}

fn assumed_by_lemmas(book: &Book) -> Option<RelationId> {
    let mut assumed = book.lemmas.iter().flat_map(|lemma| &lemma.premises).map(|premise| premise.relation);
    assumed.find(|&id| is_judgment(book, id)).filter(|_| written(book, |id| is_reduction(book, id)).is_empty())
}

fn subject_of(book: &Book, typing: Option<RelationId>, reduction: Option<RelationId>) -> Option<Subject> {
    let any = typing.or(reduction).or_else(|| written(book, |id| is_judgment(book, id)).first().copied())?;
    Some(Subject { sort: sort_of(book, any), typing: typing.map(|id| (id, subject::position(book, id))), reduction })
}

/// What a copy of the [first reading](Book::is_of_first_reading) is about: the first reduction, and the first judgment
/// about its sort, unless others are among `using`.
fn first_declared(book: &Book, using: &[RelationId]) -> Option<Subject> {
    let relations = &book.grammar.relations;
    let using: Vec<_> = using.iter().copied().chain(assumed_by_lemmas(book)).collect();
    let all = || using.iter().copied().chain(written(book, |_| true));
    let named = using.iter().copied().find(|&id| is_judgment(book, id));
    let first = named.or_else(|| all().find(|&id| is_reduction(book, id)));
    let sort = sort_of(book, first.or_else(|| all().find(|&id| is_judgment(book, id)))?);
    let judgments = || all().filter(|&id| is_judgment(book, id) && sort_of(book, id) == sort);
    let typing = judgments()
        .find(|&id| using.contains(&id) || relations[id].inputs.contains(&false) || relations[id].sorts.len() > 2)
        .or_else(|| judgments().find(|&id| subject::keys(book, id).len() == 1));
    let reduction = all().find(|&id| is_reduction(book, id) && sort_of(book, id) == sort);
    Some(Subject { sort, typing: typing.map(|id| (id, subject::position(book, id))), reduction })
}

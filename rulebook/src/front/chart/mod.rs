//! Parses a phrase in the user's own notation.
//!
//! It finds every phrase that starts at a token, by growing each from its left corner. So any left recursion is fine,
//! and a text that can be read in two ways is noticed.

mod errors;
mod pruning;

use std::rc::Rc;

use gainsay_engine::{Span, deep};
use rustc_hash::FxHashMap;

use self::errors::with_article;
use self::pruning::{Demand, Pruning};
use super::notations::span_of;
use super::{Read, mistake, past_limit};
use crate::model::lexicon::{Class, Lexeme};
use crate::model::{
    Book, FORMULA, Grammar, Head, Meaning, Notation, NotationId, Phrase, Piece, SortId, SortKind, level,
};

/// The most steps that the parser takes on one phrase, and the greatest depth of the result.
const MAX_WORK: usize = 5_000_000;
const MAX_DEPTH: usize = 2000;

/// A phrase with fewer tokens is read sooner than it is worked out what to prune.
const WORTH_PRUNING: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Names are metavariables, and functions may be called.
    Rules,
    /// The same, but an evaluation context may stand for a term.
    Contexts,
    /// Names are variables of the calculus.
    Programs,
}

/// A phrase that starts at some token.
#[derive(Clone, Copy)]
struct Found {
    sort: SortId,
    /// The token after it.
    end: usize,
    level: u8,
    /// The lowest level among it and the phrases with which it ends. No operator above that may follow it.
    trail: u8,
    is_prefix: bool,
    tree: usize,
}

/// A notation that is being read, and the token at which its phrase starts.
#[derive(Clone, Copy)]
struct Started {
    id: NotationId,
    start: usize,
}

struct Tree {
    head: Head,
    parts: Vec<usize>,
    span: Span,
    /// Another reading of the same tokens.
    rival: Option<usize>,
}

struct Chart<'a> {
    book: &'a Book,
    dialect: Dialect,
    lexemes: Vec<Lexeme<'a>>,
    pruning: Option<Pruning>,
    found: FxHashMap<(usize, Option<Demand>), Rc<Vec<Found>>>,
    trees: Vec<Tree>,
    work: usize,
    /// The last token at which the parser was stopped, and what it would have taken there.
    furthest: (usize, Vec<String>),
    /// The last phrase that ends the text where one of another sort is expected, and that sort.
    misfit: Option<(Found, SortId)>,
}

/// Reads `text`, which starts at the byte `offset` of its file, as a phrase of `sort`.
pub(crate) fn parse(book: &Book, text: &str, offset: usize, sort: SortId, dialect: Dialect) -> Read<Phrase> {
    parse_as(book, text, offset, &[sort], dialect, &|_| true)
}

/// The same as [`parse`], for the first of the `sorts` that fits, and for readings whose head `is_wanted`.
pub(crate) fn parse_as(
    book: &Book,
    text: &str,
    offset: usize,
    sorts: &[SortId],
    dialect: Dialect,
    is_wanted: &dyn Fn(&Head) -> bool,
) -> Read<Phrase> {
    let grammar = &book.grammar;
    let lexemes = grammar.lexicon.cut(text, offset);
    let whole = Span::from(offset..offset + text.trim_end().len());
    let too_long = || past_limit(whole, "this phrase is too long, or can be read in too many ways");
    let mut pruned_error = None;
    if lexemes.len() >= WORTH_PRUNING {
        let usable = grammar.notation_ids().filter(|&id| is_usable(grammar, id, dialect, 0));
        let pruning = Pruning::new(grammar, &usable.map(|id| &grammar[id]).collect::<Vec<_>>());
        let mut chart = Chart::new(book, dialect, lexemes.clone(), Some(pruning));
        let all = chart.whole_phrases().ok_or_else(too_long)?;
        match chart.only_reading(&all, sorts, is_wanted) {
            Some(phrase) => return phrase,
            None => pruned_error = Some(chart.unreadable(&all, sorts[0], whole)),
        }
    }
    // The phrases that lead nowhere say best what is wrong.
    let mut chart = Chart::new(book, dialect, lexemes, None);
    let all = chart.whole_phrases().ok_or_else(|| pruned_error.unwrap_or_else(too_long))?;
    chart.only_reading(&all, sorts, is_wanted).unwrap_or_else(|| Err(chart.unreadable(&all, sorts[0], whole)))
}

impl<'a> Chart<'a> {
    fn new(book: &'a Book, dialect: Dialect, lexemes: Vec<Lexeme<'a>>, pruning: Option<Pruning>) -> Self {
        let (found, trees, furthest) = Default::default();
        Self { book, dialect, lexemes, pruning, found, trees, work: 0, furthest, misfit: None }
    }

    /// The phrases that start the text. `None` if they are too much work.
    fn whole_phrases(&mut self) -> Option<Rc<Vec<Found>>> {
        Some(self.phrases_at(0, None)).filter(|_| self.work <= MAX_WORK)
    }

    /// `None` if the text has no reading, and an error if it has two.
    fn only_reading(&self, all: &[Found], sorts: &[SortId], is_wanted: &dyn Fn(&Head) -> bool) -> Option<Read<Phrase>> {
        let grammar = &self.book.grammar;
        let is_built_in =
            |it: &Found| matches!(self.trees[it.tree].head, Head::Notation(id) if grammar[id].is_built_in);
        sorts.iter().find_map(|&sort| {
            let mut readings: Vec<_> =
                all.iter().filter(|it| it.end == self.lexemes.len() && grammar.accepts(sort, it.sort)).collect();
            readings.retain(|found| is_wanted(&self.trees[found.tree].head));
            readings.sort_by_key(|found| sort == FORMULA && is_built_in(found));
            match readings[..] {
                [] => None,
                [first, second, ..] if sort != FORMULA || !is_built_in(second) => {
                    Some(Err(self.ambiguous(first.tree, second.tree)))
                }
                [first, ..] => Some(self.phrase(first.tree, 0)),
            }
        })
    }

    fn phrases_at(&mut self, start: usize, demand: Option<Demand>) -> Rc<Vec<Found>> {
        if let Some(found) = self.found.get(&(start, demand)) {
            return Rc::clone(found);
        }
        let book = self.book;
        let mut found = Vec::new();
        if start < self.lexemes.len() {
            self.add_leaves(start, &mut found);
            let dialect = self.dialect;
            let usable = || book.grammar.notation_ids().filter(move |&id| is_usable(&book.grammar, id, dialect, start));
            let first = self.lexemes[start].id;
            let starts = |it: &Notation| matches!(it.items[0].piece, Piece::Token(token, _) if first == Some(token));
            for id in usable().filter(|&id| starts(&book.grammar[id])) {
                deep(|| self.extend(Started { id, start }, 1, start + 1, &mut Vec::new(), &mut found));
            }
            let is_of_use = |it: &Notation| demand.is_none_or(|(sort, least)| it.sort != sort || it.level >= least);
            let mut next = 0;
            while let Some(&corner) = found.get(next).filter(|_| self.work <= MAX_WORK) {
                let grows =
                    |it: &Notation| fits(&book.grammar, it, 0, &corner) && (is_of_use(it) || !it.is_open_left());
                for id in usable().filter(|&id| grows(&book.grammar[id])) {
                    deep(|| self.extend(Started { id, start }, 1, corner.end, &mut vec![corner], &mut found));
                }
                next += 1;
            }
        }
        Rc::clone(self.found.entry((start, demand)).or_insert(Rc::new(found)))
    }

    fn add_leaves(&mut self, start: usize, found: &mut Vec<Found>) {
        let grammar = &self.book.grammar;
        let lexeme = self.lexemes[start].clone();
        let of_kind = |kind| grammar.sort_ids().filter(move |&sort| grammar[sort].kind == kind);
        let name = |sort| Head::Name(lexeme.text.to_owned(), sort);
        let leaves: Vec<(SortId, Head)> = match lexeme.class {
            Class::Number => of_kind(SortKind::Integers).zip(lexeme.text.parse().map(Head::Integer)).collect(),
            _ if lexeme.text == "_" && (lexeme.id.is_none() || (self.dialect == Dialect::Programs && start > 0)) => {
                let is_constant = |&form: &NotationId| grammar[form].shape() == "_";
                let is_own =
                    |&sort: &SortId| grammar.carrier(sort) == sort && !grammar[sort].forms.iter().any(is_constant);
                grammar.sort_ids().filter(is_own).map(|sort| (sort, Head::Wildcard(sort))).collect()
            }
            Class::Word if lexeme.id.is_some() => Vec::new(),
            Class::Word if self.dialect == Dialect::Programs => {
                sorts_of_variable(grammar, lexeme.text).into_iter().map(|sort| (sort, name(sort))).collect()
            }
            Class::Word => {
                Vec::from_iter(grammar.sort_of_metavariable(lexeme.text).map(|sort| match grammar[sort].kind {
                    SortKind::Evaluation { of, .. } if self.dialect == Dialect::Contexts => (of, name(sort)),
                    _ => (grammar.carrier(sort), name(sort)),
                }))
            }
            Class::Symbol | Class::Quoted => Vec::new(),
        };
        for (sort, head) in leaves {
            self.trees.push(Tree { head, parts: Vec::new(), span: lexeme.span(), rival: None });
            let tree = self.trees.len() - 1;
            found.push(Found { sort, end: start + 1, level: level::ATOM, trail: level::ATOM, is_prefix: false, tree });
        }
    }

    /// Reads the items of a notation from `item` on, at the token `at`.
    fn extend(&mut self, phrase: Started, item: usize, at: usize, parts: &mut Vec<Found>, found: &mut Vec<Found>) {
        let grammar = &self.book.grammar;
        let notation = &grammar[phrase.id];
        self.work += 1;
        match notation.items.get(item).map(|item| &item.piece) {
            _ if self.work > MAX_WORK => {}
            None => self.complete(phrase, at, parts, found),
            Some(Piece::Token(token, _)) if self.lexemes.get(at).is_some_and(|lexeme| lexeme.id == Some(*token)) => {
                self.extend(phrase, item + 1, at + 1, parts, found);
            }
            Some(Piece::Token(_, text)) => self.expect(at, item > 1 || parts.is_empty(), || format!("`{text}`")),
            Some(&Piece::Operand(operand)) => {
                let wanted = notation.operands[operand].sort;
                self.expect(at, item > 1 || parts.is_empty(), || with_article(&grammar[wanted].name));
                let demand = self.pruning.as_ref().and_then(|pruning| pruning.demand(&notation.operands[operand]));
                for &part in self.phrases_at(at, demand).iter() {
                    self.work += 1;
                    if part.end == self.lexemes.len() && item > 1 && !grammar.accepts(wanted, part.sort) {
                        self.misfit = Some((part, wanted));
                    }
                    if !self.is_twin(&part, wanted) && fits(grammar, notation, item, &part) {
                        parts.push(part);
                        self.extend(phrase, item + 1, part.end, parts, found);
                        parts.pop();
                    }
                }
            }
        }
    }

    /// Whether `part` is the wildcard of another sort than is `wanted`. Every sort has one, so it needs no inclusion.
    fn is_twin(&self, part: &Found, wanted: SortId) -> bool {
        matches!(self.trees[part.tree].head, Head::Wildcard(own) if own != wanted)
    }

    /// Notes what could come at the token `at`. What merely could go on from a whole phrase is not `worth_saying`.
    fn expect(&mut self, at: usize, worth_saying: bool, what: impl FnOnce() -> String) {
        if at > self.furthest.0 {
            self.furthest = (at, Vec::new());
        }
        if at == self.furthest.0 && worth_saying && self.furthest.1.len() < 64 {
            self.furthest.1.push(what());
        }
    }

    fn complete(&mut self, Started { id, start }: Started, end: usize, parts: &[Found], found: &mut Vec<Found>) {
        let notation = &self.book.grammar[id];
        if parts.iter().zip(&notation.operands).any(|(part, operand)| self.is_twin(part, operand.sort)) {
            return;
        }
        // Where `_` is a token, it also stands for an operand of a formula, and for nothing else.
        let is_wildcard = |part: &Found| matches!(self.trees[part.tree].head, Head::Wildcard(_));
        if notation.sort != FORMULA && parts.iter().any(is_wildcard) && self.book.grammar.lexicon.find("_").is_some() {
            return;
        }
        let trail = match parts.last() {
            Some(last) if notation.is_open_right() => last.trail.min(notation.level),
            _ => notation.level,
        };
        if let (Some(pruning), Some(next)) = (&self.pruning, self.lexemes.get(end))
            && !pruning.may_precede(notation.sort, trail, next.id)
        {
            return;
        }
        let (parts, span) = (parts.iter().map(|part| part.tree).collect(), span_of(&self.lexemes[start..end]));
        let tree = self.trees.len();
        self.trees.push(Tree { head: Head::Notation(id), parts, span, rival: None });
        let &Notation { sort, level, .. } = notation;
        let new = Found { sort, end, level, trail, is_prefix: notation.is_prefix(), tree };
        let key = |found: &Found| (found.sort, found.end, found.level, found.trail, found.is_prefix);
        self.work += found.len() / 8;
        match found.iter().find(|known| new.sort != FORMULA && key(known) == key(&new)) {
            Some(known) => self.trees[known.tree].rival = Some(new.tree),
            None => found.push(new),
        }
    }

    fn phrase(&self, tree: usize, depth: usize) -> Read<Phrase> {
        match self.trees[tree].rival {
            Some(rival) => Err(self.ambiguous(tree, rival)),
            None => self.reading(tree, depth),
        }
    }

    /// The phrase of a tree, with no parentheses and no abbreviations.
    fn reading(&self, tree: usize, depth: usize) -> Read<Phrase> {
        let Tree { head, parts, span, .. } = &self.trees[tree];
        if depth > MAX_DEPTH {
            return Err(past_limit(*span, format!("phrases may be nested at most {MAX_DEPTH} deep")));
        }
        let mut parts = deep(|| parts.iter().map(|&part| self.phrase(part, depth + 1)).collect::<Read<Vec<_>>>())?;
        let &Head::Notation(id) = head else { return Ok(Phrase { head: head.clone(), parts, span: *span }) };
        Ok(match self.book.grammar[id].meaning {
            Meaning::Parentheses => parts.remove(0),
            Meaning::FirstEntry { empty, entry } => {
                parts.insert(0, Phrase::of(empty, Vec::new(), *span));
                Phrase::of(entry, parts, *span)
            }
            Meaning::Sugar => self.expand(id, &parts, *span)?,
            Meaning::Form | Meaning::Relation(_) => Phrase::of(id, parts, *span),
        })
    }

    /// What an abbreviation is short for. A binder that is new in it gets a name that cannot be written.
    fn expand(&self, sugar: NotationId, parts: &[Phrase], span: Span) -> Read<Phrase> {
        let meaning = self.book.sugar.iter().find(|(known, _)| *known == sugar);
        let (_, meaning) =
            meaning.ok_or_else(|| mistake("means", span, "this abbreviation is used before it is defined"))?;
        let operands = &self.book.grammar[sugar].operands;
        let expanded = meaning.rewrite(&mut |part| match &part.head {
            Head::Name(name, sort) => Some(match operands.iter().position(|operand| operand.name == *name) {
                Some(operand) => parts[operand].clone(),
                None => Phrase::name(format!("({name} at {span:?})"), *sort, span),
            }),
            _ => None,
        });
        if expanded.subphrases().len() > MAX_WORK / 50 {
            return Err(past_limit(span, "this phrase is too large when its abbreviations are written out"));
        }
        Ok(Phrase { span, ..expanded })
    }
}

fn is_usable(grammar: &Grammar, id: NotationId, dialect: Dialect, start: usize) -> bool {
    let notation = &grammar[id];
    match notation.meaning {
        Meaning::Relation(_) if notation.sort == FORMULA => {
            start == 0 && (dialect != Dialect::Programs || !notation.is_built_in)
        }
        Meaning::Relation(_) => dialect == Dialect::Rules,
        Meaning::FirstEntry { .. } => dialect == Dialect::Programs,
        Meaning::Form if matches!(grammar[notation.sort].kind, SortKind::Evaluation { .. }) => {
            dialect == Dialect::Rules && notation.operands.is_empty() && notation.shape() != "_"
        }
        Meaning::Form | Meaning::Sugar | Meaning::Parentheses => true,
    }
}

/// Whether `part` can be the operand at `item` of `notation`, without parentheses.
fn fits(grammar: &Grammar, notation: &Notation, item: usize, part: &Found) -> bool {
    let Piece::Operand(operand) = notation.items[item].piece else { return false };
    let operand = &notation.operands[operand];
    let is_last = item + 1 == notation.items.len();
    let has_level = if is_last {
        part.level >= operand.level || (part.is_prefix && operand.level <= level::APPLICATION)
    } else {
        part.trail >= operand.level
    };
    has_level && grammar.accepts(operand.sort, part.sort)
}

/// The sorts that a variable of a program can have: the one with that root, or else those with roots of the same case.
fn sorts_of_variable(grammar: &Grammar, name: &str) -> Vec<SortId> {
    let all: Vec<_> = grammar.sort_ids().filter(|&sort| grammar.is_variable(sort)).collect();
    let is_upper = |word: &str| word.starts_with(char::is_uppercase);
    let by_root = Vec::from_iter(grammar.sort_of_metavariable(name).filter(|sort| all.contains(sort)));
    let by_case: Vec<_> =
        all.iter().copied().filter(|&sort| is_upper(&grammar[sort].roots[0]) == is_upper(name)).collect();
    // Variables that are never bound, such as locations, have to be written with their root.
    let is_bound =
        |sort: &SortId| grammar.notations.iter().flat_map(|it| &it.operands).any(|it| it.is_binder && it.sort == *sort);
    let bound = |sorts: &[SortId]| sorts.iter().copied().filter(is_bound).collect::<Vec<_>>();
    [by_root, bound(&by_case), bound(&all), by_case].into_iter().find(|sorts| !sorts.is_empty()).unwrap_or(all)
}

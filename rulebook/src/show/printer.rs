//! Prints a phrase with the fewest parentheses that let it be read back.

use gainsay_engine::{Span, deep};

use super::latex;
use crate::model::{Book, FORMULA, Head, Meaning, Notation, NotationId, Phrase, Piece, RelationId, level};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Text,
    /// The same, but the empty context is left out before an entry, as a program may do.
    Program,
    /// With no abbreviation.
    WrittenOut,
    /// With every part in parentheses.
    Bracketed,
    Latex,
}

struct Printer<'a> {
    book: &'a Book,
    style: Style,
    text: String,
}

/// What a place asks of a phrase that has no parentheses.
#[derive(Clone, Copy, Default)]
struct Place {
    level: u8,
    /// The least level of each phrase with which it ends, since an operator follows.
    trail: u8,
    is_last_operand: bool,
}

pub(crate) fn print(book: &Book, style: Style, phrase: &Phrase) -> String {
    let mut printer = Printer { book, style, text: String::new() };
    printer.write(phrase, Place::default());
    printer.text
}

/// A formula, or the call of a function with its result. A relation that cannot be written shows only its arguments.
pub(crate) fn formula(book: &Book, style: Style, relation: RelationId, mut parts: Vec<Phrase>) -> String {
    let Some(notation) = book.grammar[relation].notation else {
        return parts.iter().map(|part| print(book, style, part)).collect::<Vec<_>>().join(", ");
    };
    let result = parts.pop_if(|_| book.grammar[notation].sort != FORMULA);
    let call = print(book, style, &Phrase::of(notation, parts, Span::default()));
    result.map_or_else(|| call.clone(), |result| format!("{call} = {}", print(book, style, &result)))
}

impl Printer<'_> {
    fn write(&mut self, phrase: &Phrase, place: Place) {
        match &phrase.head {
            Head::Name(name, _) if name.starts_with('(') => self.token("_"),
            Head::Name(name, _) if self.style == Style::Latex => self.text += &latex::name(name),
            Head::Name(name, _) => self.token(name),
            Head::Wildcard(_) => self.token("_"),
            Head::Integer(integer) if *integer < 0 && self.book.grammar.lexicon.find("-").is_some() => {
                self.token(&format!("({integer})"));
            }
            Head::Integer(integer) => self.token(&integer.to_string()),
            Head::Notation(id) => {
                let (id, parts) = self.abbreviated(phrase).unwrap_or_else(|| (*id, phrase.parts.iter().collect()));
                let notation = &self.book.grammar[id];
                let is_loose = place.is_last_operand && notation.is_prefix() && place.level <= level::APPLICATION;
                let fits = (notation.level >= place.level || is_loose) && notation.level >= place.trail;
                let is_shown_apart = self.style == Style::Bracketed && !self.text.is_empty() && !parts.is_empty();
                if fits && !is_shown_apart {
                    deep(|| self.items(notation, &parts, place.trail));
                } else {
                    self.token("(");
                    deep(|| self.items(notation, &parts, 0));
                    self.token(")");
                }
            }
        }
    }

    fn items(&mut self, notation: &Notation, parts: &[&Phrase], trail: u8) {
        for (index, item) in notation.items.iter().enumerate() {
            if index > 0 && item.follows_space {
                let before = &notation.items[index - 1].piece;
                self.text += if self.style == Style::Latex { latex::space(before, &item.piece) } else { " " };
            }
            match item.piece {
                Piece::Token(_, ref text) => self.token(text),
                Piece::Operand(operand) => {
                    let level = notation.operands[operand].level;
                    let is_last_operand = index + 1 == notation.items.len();
                    let last_trail = if notation.is_open_right() { trail } else { 0 };
                    let trail = if is_last_operand { last_trail } else { level };
                    let starts_a_term = self.text.is_empty() && notation.sort != FORMULA;
                    if self.style == Style::Bracketed && starts_a_term && !parts[operand].parts.is_empty() {
                        self.text = format!("({})", print(self.book, self.style, parts[operand]));
                    } else {
                        self.write(parts[operand], Place { level, trail, is_last_operand });
                    }
                }
            }
        }
    }

    /// Adds a token, after a space if it would otherwise run together with the one before it.
    fn token(&mut self, token: &str) {
        if self.style == Style::Latex {
            self.text += &latex::token(token);
            return;
        }
        let lexicon = &self.book.grammar.lexicon;
        let last_word = self.text.rsplit(' ').next().unwrap_or_default();
        let tail = &last_word[last_word.char_indices().rev().nth(7).map_or(0, |(at, _)| at)..];
        let is_delimited = tail.is_empty() || token.starts_with([')', ',']) || tail.ends_with('(');
        if !is_delimited
            && !lexicon.cut(&format!("{tail}{token}"), 0).iter().any(|lexeme| lexeme.range.start == tail.len())
        {
            self.text.push(' ');
        }
        self.text += token;
    }

    /// A shorter way to write `phrase`, with its operands.
    fn abbreviated<'p>(&self, phrase: &'p Phrase) -> Option<(NotationId, Vec<&'p Phrase>)> {
        let grammar = &self.book.grammar;
        if matches!(self.style, Style::WrittenOut | Style::Bracketed) {
            return None;
        }
        let is_first_entry = |&id: &NotationId| {
            matches!(grammar[id].meaning, Meaning::FirstEntry { empty, entry }
                if phrase.notation() == Some(entry) && phrase.parts[0].notation() == Some(empty))
        };
        if self.style != Style::Text && grammar.is_context(grammar[phrase.notation()?].sort) {
            return Some((grammar.notation_ids().find(is_first_entry)?, phrase.parts[1..].iter().collect()));
        }
        self.book.sugar.iter().find_map(|(sugar, meaning)| {
            let operands = &grammar[*sugar].operands;
            let mut parts = vec![None; operands.len()];
            self.matches(&grammar[*sugar], meaning, phrase, phrase, &mut parts).then_some(())?;
            Some((*sugar, parts.into_iter().collect::<Option<_>>()?))
        })
    }

    /// Whether `part` of the phrase `whole` is an instance of `meaning`, which is what `sugar` is short for.
    fn matches<'p>(
        &self,
        sugar: &Notation,
        meaning: &Phrase,
        part: &'p Phrase,
        whole: &Phrase,
        parts: &mut [Option<&'p Phrase>],
    ) -> bool {
        let operand = sugar.operands.iter().position(|operand| meaning.as_name() == Some(&operand.name));
        match (&meaning.head, operand) {
            (_, Some(operand)) => *parts[operand].get_or_insert(part) == part,
            (Head::Name(_, sort) | Head::Wildcard(sort), None) if self.book.grammar.is_variable(*sort) => {
                // The binder is left out, so it must be one that was never named, or that nothing uses.
                let is_unnamed = part.as_name().is_none_or(|name| name.starts_with('('));
                is_unnamed
                    || (self.style != Style::Text
                        && !self.is_rule(whole)
                        && whole.names().iter().filter(|name| part.as_name() == Some(name)).count() == 1)
            }
            _ => {
                let mut pairs = meaning.parts.iter().zip(&part.parts);
                meaning.head == part.head
                    && pairs.all(|(meaning, part)| self.matches(sugar, meaning, part, whole, parts))
            }
        }
    }

    /// Whether `phrase` has a metavariable, in which a bound variable could occur unseen.
    fn is_rule(&self, phrase: &Phrase) -> bool {
        let is_metavariable = |part: &&Phrase| part.sort().is_some_and(|sort| !self.book.grammar.is_variable(sort));
        phrase.subphrases().iter().any(is_metavariable)
    }
}

//! Cuts a file into declarations and their lines, before any of its own notation is known.

use gainsay_engine::{Diagnostic, Span};

use super::{Read, did_you_mean, mistake, require};

/// A part of the file, without spaces around it.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    file: &'a str,
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Format,
    Calculus,
    Variables,
    Integers,
    /// A sort is declared by `::=`, and has no keyword.
    Sort,
    Evaluation,
    Judgment,
    Reduction,
    Conversion,
    Function,
    Premise,
    Repair,
    Claims,
    Lemma,
    Accepts,
    Rejects,
    Unused,
}

const KEYWORDS: [(&str, Keyword); 17] = [
    ("format", Keyword::Format),
    ("calculus", Keyword::Calculus),
    ("variables", Keyword::Variables),
    ("integers", Keyword::Integers),
    ("evaluation", Keyword::Evaluation),
    ("judgment", Keyword::Judgment),
    ("judgement", Keyword::Judgment),
    ("reduction", Keyword::Reduction),
    ("conversion", Keyword::Conversion),
    ("function", Keyword::Function),
    ("premise", Keyword::Premise),
    ("repair", Keyword::Repair),
    ("claims", Keyword::Claims),
    ("lemma", Keyword::Lemma),
    ("accepts", Keyword::Accepts),
    ("rejects", Keyword::Rejects),
    ("unused", Keyword::Unused),
];

pub(super) struct Declaration<'a> {
    pub(super) keyword: Keyword,
    /// The first line, after the keyword.
    pub(super) head: Text<'a>,
    /// The lines up to the next declaration that are not empty.
    pub(super) body: Vec<Text<'a>>,
}

impl<'a> Declaration<'a> {
    /// All its lines, after the keyword.
    pub(super) fn whole(&self) -> Text<'a> {
        self.head.through(self.body.last().unwrap_or(&self.head))
    }

    /// Whether it has rules or equations below it.
    pub(super) fn has_rules(&self) -> bool {
        matches!(self.keyword, Keyword::Judgment | Keyword::Reduction | Keyword::Function)
    }

    /// The offset from which on it is written in the calculus's own notation, if any of it is.
    pub(super) fn start_of_phrases(&self, file: &str) -> Option<usize> {
        let is_subset = || self.head.split_once("::=").is_some_and(|(left, _)| left.text.contains(" in "));
        match self.keyword {
            _ if self.has_rules() => file[self.head.offset..].find(['\n', '\r']).map(|end| self.head.offset + end),
            Keyword::Evaluation | Keyword::Lemma | Keyword::Accepts | Keyword::Rejects => Some(self.head.offset),
            Keyword::Sort if is_subset() => Some(self.head.offset),
            _ => None,
        }
    }
}

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|(name, _)| *name == word)
}

/// A declaration starts on a line that is indented no further than the first, and starts with a keyword or has `::=`.
pub(super) fn declarations(file: &str) -> Read<Vec<Declaration<'_>>> {
    let mut declarations: Vec<Declaration<'_>> = Vec::new();
    let mut margin = None;
    let mut offset = 0;
    for raw in file.split_inclusive(['\n', '\r']) {
        let line = Text::new(file, offset, offset + raw.len());
        let indent = line.offset - offset;
        offset += raw.len();
        if line.is_empty() {
            continue;
        }
        let (word, rest) = line.first_word();
        let is_at_margin = indent <= *margin.get_or_insert(indent);
        let keyword = KEYWORDS.iter().find(|(name, _)| *name == word.text).filter(|_| is_at_margin);
        let advice = || did_you_mean(word.text, KEYWORDS.iter().map(|(name, _)| *name)).filter(|_| word.text.len() > 4);
        match (keyword, declarations.last_mut()) {
            (Some(&(_, keyword)), _) => declarations.push(Declaration { keyword, head: rest, body: Vec::new() }),
            _ if line.text.contains("::=") => {
                declarations.push(Declaration { keyword: Keyword::Sort, head: line, body: Vec::new() });
            }
            (None, Some(last)) if !is_at_margin || advice().is_none() => last.body.push(line),
            (None, _) => {
                let advice = advice().unwrap_or_else(|| "a rules file starts with `calculus NAME`".to_owned());
                return Err(mistake("declaration", word.span(), "expected a declaration").note(advice));
            }
        }
    }
    Ok(declarations)
}

impl<'a> Text<'a> {
    fn new(file: &'a str, start: usize, end: usize) -> Self {
        let raw = &file[start..end];
        Self { file, text: raw.trim(), offset: start + raw.len() - raw.trim_start().len() }
    }

    pub(super) fn end(self) -> usize {
        self.offset + self.text.len()
    }

    pub(super) fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub(super) fn span(self) -> Span {
        (self.offset..self.end()).into()
    }

    pub(super) fn mistake(self, topic: &'static str, message: impl Into<String>) -> Diagnostic {
        mistake(topic, self.span(), message)
    }

    pub(super) fn require(self, holds: bool, topic: &'static str, message: impl Into<String>) -> Read<()> {
        require(holds, topic, self.span(), message)
    }

    /// What comes before it on its line.
    fn start_of_line(self) -> &'a str {
        let before = &self.file[..self.offset];
        &before[before.rfind(['\n', '\r']).map_or(0, |end| end + 1)..]
    }

    /// The column at which it starts, from 0.
    pub(super) fn column(self) -> usize {
        self.start_of_line().chars().fold(0, |column, it| if it == '\t' { (column / 8 + 1) * 8 } else { column + 1 })
    }

    /// The column at which its line starts.
    pub(super) fn indent(self) -> usize {
        self.between(self.offset - self.start_of_line().len(), self.end()).column()
    }

    /// Whether the line above the one that this starts is empty, or only a comment.
    pub(super) fn follows_empty_line(self) -> bool {
        let before = &self.file[..self.offset];
        let gap = &before[before.trim_end().len()..];
        gap.matches('\n').count().max(gap.matches('\r').count()) > 1
    }

    /// The part between two offsets in the file.
    pub(super) fn between(self, start: usize, end: usize) -> Self {
        Self::new(self.file, start, end)
    }

    /// From the start of this part to the end of `last`.
    pub(super) fn through(self, last: &Self) -> Self {
        self.between(self.offset, last.end().max(self.offset))
    }

    /// The parts before and after the bytes `at..at + length` of this one.
    fn around(self, at: usize, length: usize) -> (Self, Self) {
        (self.between(self.offset, self.offset + at), self.between(self.offset + at + length, self.end()))
    }

    pub(super) fn split_once(self, separator: &str) -> Option<(Self, Self)> {
        self.text.find(separator).map(|at| self.around(at, separator.len()))
    }

    /// The first place of `part` in this one.
    pub(super) fn find(self, part: &str) -> Option<Self> {
        self.text.find(part).map(|at| self.between(self.offset + at, self.offset + at + part.len()))
    }

    /// The parts before and after `part`.
    pub(super) fn without(self, part: Self) -> (Self, Self) {
        (self.between(self.offset, part.offset.max(self.offset)), self.between(part.end(), self.end()))
    }

    /// The part before the first character that `ends` it, and the rest.
    pub(super) fn until(self, ends: impl Fn(char) -> bool) -> (Self, Self) {
        self.around(self.text.find(ends).unwrap_or(self.text.len()), 0)
    }

    pub(super) fn first_word(self) -> (Self, Self) {
        self.until(char::is_whitespace)
    }

    /// What comes before the last word, and that word.
    pub(super) fn last_word(self) -> (Self, Self) {
        self.around(self.text.rfind(char::is_whitespace).unwrap_or(0), 0)
    }

    /// What follows `word`, if this starts with it.
    pub(super) fn after(self, word: &str) -> Option<Self> {
        let (first, rest) = self.first_word();
        (first.text == word).then_some(rest)
    }

    /// The parts between commas.
    pub(super) fn commas(self) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut rest = self;
        while let Some((part, after)) = rest.split_once(",") {
            parts.push(part);
            rest = after;
        }
        parts.push(rest);
        parts
    }

    /// The parts between gaps. A gap is two spaces or more, a tab, or the end of a line.
    pub(super) fn segments(self) -> Vec<Self> {
        let mut segments = Vec::new();
        let mut rest = self;
        while !rest.is_empty() {
            let is_gap = |&(at, character): &(usize, char)| {
                let is_doubled = rest.text[at + character.len_utf8()..].starts_with(char::is_whitespace);
                matches!(character, '\t' | '\n' | '\r') || (character.is_whitespace() && is_doubled)
            };
            let (segment, after) =
                rest.around(rest.text.char_indices().find(is_gap).map_or(rest.text.len(), |(at, _)| at), 0);
            segments.push(segment);
            rest = after;
        }
        segments
    }

    /// The texts in double quotes with which this starts, and what follows them.
    pub(super) fn quotes(self) -> Read<(Vec<String>, Self)> {
        let mut quotes = Vec::new();
        let mut rest = self;
        while rest.text.starts_with('"') {
            let unclosed = || mistake("quote", rest.around(1, 0).0.span(), "this double quote is not closed");
            let (quote, after) = rest.around(0, 1).1.split_once("\"").ok_or_else(unclosed)?;
            quotes.push(quote.text.split_whitespace().collect::<Vec<_>>().join(" "));
            rest = after;
        }
        Ok((quotes, rest))
    }
}

//! Puts spaces in the place of comments, so that every other byte keeps its offset.
//!
//! A comment starts with `%` or `--` as a word of its own, outside double quotes. A calculus may have either as a
//! token. It is then the token wherever a phrase could have it.

use std::ops::Range;

use crate::model::{Grammar, Piece};

/// A place at which a comment may start.
struct Sign<'a> {
    offset: usize,
    /// The parts of its line before it, and from it on.
    before: &'a str,
    rest: &'a str,
}

/// Where a sign that is also a token can stand.
#[derive(PartialEq, Eq)]
enum Token {
    Inside,
    AlsoAtTheStart,
}

impl Sign<'_> {
    fn token(&self, grammar: &Grammar) -> Option<Token> {
        let word = self.rest.split_whitespace().next()?;
        let lexemes = grammar.lexicon.cut(word, 0);
        let id = lexemes.first().filter(|first| first.text.starts_with('%') || first.text == "--")?.id?;
        let mut starts = grammar.notations.iter().filter_map(|notation| notation.items.first());
        let starts_phrase = starts.any(|item| matches!(item.piece, Piece::Token(own, _) if own == id));
        Some(if starts_phrase { Token::AlsoAtTheStart } else { Token::Inside })
    }

    fn follows_one_space(&self) -> bool {
        self.before.strip_suffix(' ').is_some_and(|before| before.ends_with(|last: char| !last.is_whitespace()))
    }
}

/// A file whose tokens are not known yet. Its declarations of notation have to quote these signs.
pub(super) fn without_any(file: &str) -> String {
    blanked(file, &|_| false)
}

/// A rules file, in whose `phrases` the tokens of `grammar` count. A formula has single spaces inside it, so a sign
/// after a gap still starts a comment.
pub(super) fn without_those_of_rules(file: &str, grammar: &Grammar, phrases: &[Range<usize>]) -> String {
    blanked(file, &|sign| {
        let fits = |token| sign.follows_one_space() || (token == Token::AlsoAtTheStart && !sign.before.is_empty());
        sign.token(grammar).is_some_and(fits) && phrases.iter().any(|range| range.contains(&sign.offset))
    })
}

/// A program, in which a sign that is a token starts a comment only at the margin.
pub(crate) fn without_comments(grammar: &Grammar, program: &str) -> String {
    blanked(program, &|sign| {
        sign.token(grammar).is_some_and(|token| token == Token::AlsoAtTheStart || !sign.before.is_empty())
    })
}

fn blanked(text: &str, is_token: &dyn Fn(&Sign<'_>) -> bool) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        let content = line.trim_end_matches(['\n', '\r']);
        let mut is_quoted = false;
        let mut starts_word = true;
        let start = content.char_indices().find(|&(at, character)| {
            let (before, rest) = content.split_at(at);
            let is_dashes =
                rest.strip_prefix("--").is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t']));
            let is_sign = starts_word && !is_quoted && (character == '%' || is_dashes);
            is_quoted ^= character == '"';
            starts_word = character.is_whitespace();
            is_sign && !is_token(&Sign { offset: kept.len() + at, before, rest })
        });
        let start = start.map_or(content.len(), |(at, _)| at);
        kept += &content[..start];
        kept += &" ".repeat(content.len() - start);
        kept += &line[content.len()..];
    }
    kept
}

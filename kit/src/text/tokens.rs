//! A cursor over a `logos` lexer's tokens, for recursive descent.

use gainsay_engine::{Class, Diagnostic, Span};
use logos::{FilterResult, Lexer, Logos};

use crate::{Judged, Shape, Tree, syntax_error};

/// The deepest that a parser may recurse, and the highest that a parsed term may be.
pub const MAX_NESTING: usize = 50_000;

/// The diagnostic for a text that is past [`MAX_NESTING`].
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(Class::Limit, "nesting", span, format!("this is nested more than {MAX_NESTING} deep"))
}

/// The tokens of a text, and a position among them.
pub struct Tokens<'text, T> {
    text: &'text str,
    tokens: Vec<(T, Span)>,
    position: usize,
    nesting: usize,
}

impl<'text, T> Tokens<'text, T>
where
    T: Logos<'text, Source = str, Extras: Default> + Copy + PartialEq,
{
    /// Splits `text`. The error is at the first character that starts no token.
    pub fn new(text: &'text str) -> Judged<Self> {
        Self::with(text, T::Extras::default())
    }

    /// The same, for a lexer that has settings.
    pub fn with(text: &'text str, extras: T::Extras) -> Judged<Self> {
        let lexed = T::lexer_with_extras(text, extras).spanned().map(|(token, range)| match token {
            Ok(token) => Ok((token, range.into())),
            Err(_) => Err(stray(text, range.into())),
        });
        Ok(Self { text, tokens: lexed.collect::<Result<_, _>>()?, position: 0, nesting: 0 })
    }

    /// The next token, or `None` at the end.
    pub fn peek(&self) -> Option<T> {
        self.peek_ahead(0)
    }

    /// The token `distance` after the next.
    pub fn peek_ahead(&self, distance: usize) -> Option<T> {
        self.tokens.get(self.position + distance).map(|&(token, _)| token)
    }

    /// The place of the next token, or the point just after the last.
    pub fn span(&self) -> Span {
        let end = || self.previous_span().range_in(self.text).end;
        self.tokens.get(self.position).map_or_else(|| (end()..end()).into(), |&(_, span)| span)
    }

    /// The place of the token that was taken last.
    pub fn previous_span(&self) -> Span {
        self.position.checked_sub(1).map_or_else(Span::default, |last| self.tokens[last].1)
    }

    /// From `start` to the end of the token that was taken last.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    /// The text of the next token: empty at the end.
    pub fn text(&self) -> &'text str {
        &self.text[self.span().range_in(self.text)]
    }

    /// The text of the token `distance` after the next: empty past the end.
    pub fn text_ahead(&self, distance: usize) -> &'text str {
        self.tokens.get(self.position + distance).map_or("", |(_, span)| &self.text[span.range_in(self.text)])
    }

    /// Takes the next token, and gives its text.
    pub fn advance(&mut self) -> &'text str {
        let text = self.text();
        self.position = self.tokens.len().min(self.position + 1);
        text
    }

    /// Takes the next token if it is `token`.
    pub fn eat(&mut self, token: T) -> bool {
        let found = self.peek() == Some(token);
        self.position += usize::from(found);
        found
    }

    /// Takes the next token, which must be `token`, and gives its text. `wanted` describes it, as in "`)`" or "a name".
    pub fn expect(&mut self, token: T, wanted: &str) -> Judged<&'text str> {
        if self.peek() == Some(token) { Ok(self.advance()) } else { Err(self.unexpected(wanted)) }
    }

    /// Takes the next token if its text is `word`.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek().is_some() && self.text() == word;
        self.position += usize::from(found);
        found
    }

    /// Takes the next token, whose text must be `word`.
    pub fn expect_word(&mut self, word: &str) -> Judged<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    /// The node `shape`, which was read from `start` to here, unless it is past [`MAX_NESTING`].
    pub fn node<S: Shape>(&self, start: Span, shape: S) -> Judged<Tree<S>> {
        let term = Tree::at(self.since(start), shape);
        if term.height() > MAX_NESTING { Err(too_deep(start)) } else { Ok(term) }
    }

    /// The error for a next token that is not what is `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek() {
            Some(_) => format!("`{}`", self.text()),
            None => "the end of the file".to_owned(),
        };
        syntax_error(self.span(), format!("expected {wanted}, found {found}"))
    }

    /// Goes one level deeper. [`Reading::nested`](crate::Reading::nested) pairs it with [`leave`](Self::leave).
    pub fn enter(&mut self) -> Judged<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING { Err(too_deep(self.span())) } else { Ok(()) }
    }

    /// Comes back from one level.
    pub fn leave(&mut self) {
        self.nesting -= 1;
    }
}

/// Whether what a lexer has matched is a word: letters and digits of any script, underscores and primes.
///
/// Give it as the callback of a pattern that takes every character beyond ASCII but your own symbols. A pattern with
/// `\p{L}` does the same, but compiles to over a thousand functions.
pub fn is_word<'text, T: Logos<'text, Source = str>>(lexer: &mut Lexer<'text, T>) -> bool {
    lexer.slice().chars().all(is_in_word)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '′')
}

/// The error for a `span` that is no token.
fn stray(text: &str, span: Span) -> Diagnostic {
    let range = span.range_in(text);
    let start = match text.get(range.clone()) {
        Some(word) if word.starts_with(char::is_alphanumeric) || word.starts_with('_') => {
            range.start + word.find(|character| !is_in_word(character)).unwrap_or(0)
        }
        _ => range.start,
    };
    if text[start..].starts_with("{-") {
        return syntax_error((start..start + 2).into(), "this comment is never closed");
    }
    let character = text[start..].chars().next().unwrap_or(char::REPLACEMENT_CHARACTER);
    let message = match character {
        char::REPLACEMENT_CHARACTER => "these bytes are not UTF-8; save the file in that encoding".to_owned(),
        _ => format!("unexpected character `{}` (U+{:04X})", character.escape_debug(), u32::from(character)),
    };
    syntax_error((start..start + character.len_utf8()).into(), message)
}

/// Skips the rest of a comment that `{-` has opened. Such comments nest.
pub fn block_comment<'text, T: Logos<'text, Source = str>>(lexer: &mut Lexer<'text, T>) -> FilterResult<(), ()> {
    let mut depth = 1_usize;
    let rest = lexer.remainder().as_bytes();
    let mut at = 0;
    while depth > 0 {
        match rest.get(at..at + 2) {
            Some(b"{-") => (depth, at) = (depth + 1, at + 2),
            Some(b"-}") => (depth, at) = (depth - 1, at + 2),
            Some(_) => at += 1,
            None => return FilterResult::Error(()),
        }
    }
    lexer.bump(at);
    FilterResult::Skip
}

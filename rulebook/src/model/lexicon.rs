//! The tokens of a calculus, and how a text is cut into them.

use std::ops::Range;

use gainsay_engine::Span;
use rustc_hash::FxHashMap;

/// Spellings that mean the same, unless a grammar uses both.
const ALIASES: [(&str, &str); 16] = [
    ("->", "→"),
    ("=>", "⇒"),
    ("<-", "←"),
    ("|-", "⊢"),
    ("~>", "⇝"),
    ("-->", "⟶"),
    ("|->", "↦"),
    ("\\", "λ"),
    ("/\\", "Λ"),
    ("==", "≡"),
    ("!=", "≠"),
    ("<=", "≤"),
    ("in", "∈"),
    ("#", "∉"),
    ("forall", "∀"),
    ("Pi", "Π"),
];

/// Each of these is a token of its own, whatever stands beside it in a production.
const DELIMITERS: &str = "()[]{},;⟨⟩⟦⟧";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TokenId(u32);

#[derive(Default)]
pub(crate) struct Lexicon {
    ids: FxHashMap<String, TokenId>,
    /// The most bytes in a token.
    longest: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Word,
    Number,
    Symbol,
    /// A token of a production that is written in single quotes, so that it means itself.
    Quoted,
}

/// A token in a text.
#[derive(Clone, Debug)]
pub(crate) struct Lexeme<'a> {
    pub(crate) text: &'a str,
    pub(crate) range: Range<usize>,
    pub(crate) class: Class,
    /// Which of the calculus's tokens it is, if it is one.
    pub(crate) id: Option<TokenId>,
    pub(crate) follows_space: bool,
}

impl Lexeme<'_> {
    pub(crate) fn span(&self) -> Span {
        self.range.clone().into()
    }
}

fn alias(text: &str) -> Option<&'static str> {
    ALIASES
        .iter()
        .find_map(|&(ascii, unicode)| (text == ascii).then_some(unicode).or_else(|| (text == unicode).then_some(ascii)))
}

impl Lexicon {
    /// Adds a token that the user has written.
    pub(crate) fn declare(&mut self, text: &str) -> TokenId {
        let next = TokenId(self.ids.len() as u32);
        self.longest = self.longest.max(text.len()).max(alias(text).map_or(0, str::len));
        *self.ids.entry(text.to_owned()).or_insert(next)
    }

    /// Adds a token of our own notation, unless the user has it in either spelling.
    pub(crate) fn adopt(&mut self, text: &str) -> TokenId {
        self.find(text).unwrap_or_else(|| self.declare(text))
    }

    pub(crate) fn find(&self, text: &str) -> Option<TokenId> {
        self.ids.get(text).or_else(|| self.ids.get(alias(text)?)).copied()
    }

    /// Cuts `text`, which starts at the byte `offset` of its file. A symbol is the longest that the calculus has.
    pub(crate) fn cut<'a>(&self, text: &'a str, offset: usize) -> Vec<Lexeme<'a>> {
        let symbol = |before: &str, rest: &str| {
            let digits = rest.strip_prefix('-').map_or(0, |digits| length_while(digits, |it| it.is_ascii_digit()));
            if digits > 0 && (before.ends_with('(') || self.find("-").is_none()) {
                return (Class::Number, 1 + digits);
            }
            let mut lengths = (1..=self.longest.min(rest.len())).rev().filter(|&length| rest.is_char_boundary(length));
            (Class::Symbol, lengths.find(|&length| self.find(&rest[..length]).is_some()).unwrap_or(first_length(rest)))
        };
        let mut lexemes = cut_with(text, offset, &symbol);
        for lexeme in &mut lexemes {
            lexeme.id = self.find(lexeme.text);
        }
        lexemes
    }
}

/// Cuts a production, whose tokens are not known yet. A symbol is a delimiter, or a run of other signs.
pub(crate) fn cut_production(text: &str, offset: usize) -> Vec<Lexeme<'_>> {
    let symbol = |_: &str, rest: &str| {
        let quoted = rest.strip_prefix('\'').and_then(|inside| inside.find('\'')).filter(|&length| length > 0);
        let is_sign = |it: char| !it.is_alphanumeric() && !it.is_whitespace() && !DELIMITERS.contains(it) && it != '\'';
        match quoted {
            Some(length) => (Class::Quoted, length + 2),
            // A lone `_` is apart from the signs after it, as in `_.`. Two enclose a token, as in `_|_`.
            None if rest.starts_with('_') => {
                (Class::Symbol, 1 + rest[..length_while(rest, is_sign)].rfind('_').unwrap_or(0))
            }
            None => (Class::Symbol, length_while(rest, is_sign).max(first_length(rest))),
        }
    };
    let mut lexemes = cut_with(text, offset, &symbol);
    for lexeme in lexemes.iter_mut().filter(|lexeme| lexeme.class == Class::Quoted) {
        lexeme.text = &lexeme.text[1..lexeme.text.len() - 1];
    }
    lexemes
}

/// `symbol` gets the text before a symbol and the text from it on, and gives its class and length.
fn cut_with<'a>(text: &'a str, offset: usize, symbol: &dyn Fn(&str, &str) -> (Class, usize)) -> Vec<Lexeme<'a>> {
    let mut lexemes = Vec::new();
    let mut start = 0;
    loop {
        let space = length_while(&text[start..], char::is_whitespace);
        start += space;
        let rest = &text[start..];
        let (class, length) = match rest.chars().next() {
            None => return lexemes,
            Some(first) if first.is_ascii_digit() => (Class::Number, length_while(rest, |it| it.is_ascii_digit())),
            Some(first) if first.is_alphabetic() => (Class::Word, word_length(rest)),
            Some(_) => symbol(&text[..start], rest),
        };
        let range = offset + start..offset + start + length;
        lexemes.push(Lexeme { text: &rest[..length], range, class, id: None, follows_space: space > 0 });
        start += length;
    }
}

/// A word that starts outside ASCII has one letter, so that `λx` is two words.
fn word_length(text: &str) -> usize {
    if text.starts_with(|first: char| first.is_ascii()) {
        length_while(text, |it| it.is_ascii_alphabetic() || it == '_' || is_mark(it))
    } else {
        first_length(text) + length_while(&text[first_length(text)..], is_mark)
    }
}

/// Whether `character` can tell two metavariables of one root apart.
pub(crate) fn is_mark(character: char) -> bool {
    matches!(character, '0'..='9' | '\'' | '′' | '₀'..='₉')
}

fn first_length(text: &str) -> usize {
    text.chars().next().map_or(0, char::len_utf8)
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

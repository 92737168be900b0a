//! Tokens. Unlike in the other dialects, a name may have dots in it.

use logos::Logos;

use super::syntax::Kind;

/// Whether `word` cannot be a name.
pub(super) fn is_keyword(word: &str) -> bool {
    let starts_declaration = matches!(word, "claim" | "data" | "mutual") || Kind::ALL.iter().any(|it| it.1 == word);
    starts_declaration || matches!(word, "Pi" | "Prop" | "Sort" | "Type" | "imax" | "in" | "let" | "max" | "proj")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\n\r\f]+")]
#[logos(skip r"--[^\n]*")]
pub(super) enum Token {
    #[regex(r"λ|\\")]
    Lambda,
    #[regex("Π|∀")]
    Pi,
    #[regex("→|->")]
    Arrow,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Number,
    /// A keyword, or a name. A dot at its end, which comes before the braces of levels, is part of the token.
    #[regex(r"[A-Za-z_α-κμ-ω][A-Za-z0-9_α-κμ-ω'.]*")]
    Word,
}

//! Tokens. Every symbol has an ASCII spelling.

use logos::{Lexer, Logos};

/// What a word may be made of.
#[derive(Clone, Copy, Default)]
pub(super) enum Alphabet {
    /// Latin letters with their accents, Greek ones and a few symbols.
    #[default]
    Wide,
    /// What Lean takes in a name. A dot is a part of a word, also the one that comes before the braces of levels.
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\n\r\f]+")]
#[logos(skip r"--[^\n]*")]
#[logos(extras = Alphabet)]
pub(super) enum Token {
    #[regex(r"λ|\\")]
    Lambda,
    #[regex("Π|∀")]
    Pi,
    #[regex("→|->")]
    Arrow,
    #[regex("⇒|=>")]
    DoubleArrow,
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
    #[token("<:")]
    CompiledColon,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token("+")]
    Plus,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[regex("[0-9]+")]
    Number,
    /// A name or a keyword.
    #[regex(r"[A-Za-z_À-ÖØ-öø-ɏα-κμ-ω⊥⊤ℕ]", rest_of_word)]
    Word,
}

fn rest_of_word(lexer: &mut Lexer<'_, Token>) -> bool {
    let alphabet = lexer.extras;
    let is_in_word = |letter| match letter {
        'A'..='Z' | 'a'..='z' | '0'..='9' | '_' | '\'' | 'α'..='κ' | 'μ'..='ω' => true,
        'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ɏ' | '′' | '₀'..='₉' => matches!(alphabet, Alphabet::Wide),
        '.' => matches!(alphabet, Alphabet::Dotted),
        _ => false,
    };
    let starts_well = matches!(alphabet, Alphabet::Wide) || lexer.slice().starts_with(is_in_word);
    let rest = lexer.remainder();
    lexer.bump(rest.len() - rest.trim_start_matches(is_in_word).len());
    starts_well
}

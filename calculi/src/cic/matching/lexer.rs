//! Tokens. Every symbol has an ASCII spelling.

use gainsay_engine::{Class, Diagnostic, Span};
use gainsay_kit::Tokens;
use logos::Logos;

/// Whether `word` cannot be a name, though it is no sort.
pub fn is_keyword(word: &str) -> bool {
    let starts_declaration =
        matches!(word, "codata" | "data" | "def" | "eval" | "fun" | "mutual" | "termination_depth");
    starts_declaration || matches!(word, "Pi" | "as" | "catchall" | "cofix" | "fix" | "in" | "let" | "match" | "return")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\n\r\f]+")]
#[logos(skip r"--[^\n]*")]
pub enum Token {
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
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[regex("[0-9]+")]
    Number,
    /// A name or a keyword.
    #[regex(r"[A-Za-z_À-ÖØ-öø-ɏα-κμ-ω⊥⊤ℕ][A-Za-z0-9_À-ÖØ-öø-ɏα-κμ-ω'′₀-₉]*")]
    Word,
}

/// The number from `least` to `most` that is the next of `tokens`. A higher one is past a limit, and is no mistake.
pub fn number<'text, T>(tokens: &mut Tokens<'text, T>, least: usize, most: usize) -> Result<usize, Diagnostic>
where
    T: Logos<'text, Source = str, Extras: Default> + Copy + PartialEq,
{
    let number = value_of(tokens.text()).filter(|number| *number >= least);
    let number = number.ok_or_else(|| tokens.unexpected(&format!("a number from {least} to {most}")))?;
    if number > most {
        return Err(too_high(tokens.span(), most));
    }
    tokens.advance();
    Ok(number)
}

/// The value of some digits, or the highest that there is.
pub fn value_of(digits: &str) -> Option<usize> {
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(usize::MAX))
}

pub fn too_high(span: Span, most: usize) -> Diagnostic {
    Diagnostic::new(Class::Limit, "number", span, format!("this is past {most}, the highest number that is supported"))
}

//! Tokens and names as mathematics. Nothing that the user wrote reaches TeX as a command.

use gainsay_engine::latex_symbol;

use crate::model::Piece;
use crate::model::lexicon::is_mark;

#[rustfmt::skip]
const TOKENS: [(&str, &str); 24] = [
    ("->", "\\to"), ("=>", "\\Rightarrow"), ("<-", "\\leftarrow"), ("|-", "\\vdash"), ("~>", "\\rightsquigarrow"),
    ("~>*", "\\rightsquigarrow^{*}"), ("-->", "\\longrightarrow"), ("-->*", "\\longrightarrow^{*}"),
    ("|->", "\\mapsto"), ("#", "\\mathrel{\\#}"),
    ("\\", "\\lambda"), ("/\\", "\\Lambda"), ("==", "\\equiv"), ("!=", "\\neq"), ("<=", "\\leq"), (">=", "\\geq"),
    ("<:", "\\mathrel{<:}"), (":=", "\\mathrel{:=}"), ("::", "\\mathrel{::}"), ("-o", "\\multimap"),
    ("forall", "\\forall"), ("Pi", "\\Pi"), ("mu", "\\mu"), ("_", "\\_"),
];

/// A character that pdfLaTeX may lack is given by its code point.
fn character(character: char) -> String {
    match latex_symbol(character) {
        Some(command) => format!("\\{command} "),
        None if character == '~' => "\\sim ".to_owned(),
        None if character == '\\' => "\\backslash ".to_owned(),
        None if character.is_ascii_alphanumeric() || "()[].,:;=+-*/|!?@<>".contains(character) => character.to_string(),
        None if "{}#$%&_".contains(character) => format!("\\{character}"),
        None if character == ' ' => "\\ ".to_owned(),
        // A prime is a superscript, and what comes before it may have one already.
        None if matches!(character, '\'' | '′') => "{}'".to_owned(),
        None if ('₀'..='₉').contains(&character) => (u32::from(character) - u32::from('₀')).to_string(),
        None if character.is_ascii_graphic() => format!("\\text{{\\char{}}}", u32::from(character)),
        None => format!("\\text{{(U+{:04X})}}", u32::from(character)),
    }
}

fn characters(text: &str) -> String {
    text.chars().map(character).collect()
}

/// Words in an upright face, such as the name of a rule or of a sort.
pub(super) fn words(text: &str) -> String {
    format!("\\mathsf{{{}}}", characters(text).replace('-', "\\text{-}"))
}

pub(super) fn token(text: &str) -> String {
    match TOKENS.iter().find(|(known, _)| *known == text) {
        Some((_, command)) => format!("{command} "),
        None if is_word(text) => words(text),
        None => characters(text),
    }
}

/// A variable or a metavariable, with its digits as a subscript.
pub(super) fn name(name: &str) -> String {
    let (root, marks) = name.split_at(name.find(|it| is_mark(it) || it == '_').unwrap_or(name.len()));
    let (primes, subscript): (String, String) =
        marks.trim_start_matches('_').chars().partition(|it| matches!(it, '\'' | '′'));
    let root =
        if root.len() > 1 && root.is_ascii() { format!("\\mathit{{{}}}", characters(root)) } else { characters(root) };
    let subscript = if subscript.is_empty() { subscript } else { format!("_{{{}}}", characters(&subscript)) };
    format!("{{{root}}}{subscript}{}", "'".repeat(primes.chars().count()))
}

/// TeX spaces operators itself. It needs to be told between words and operands, and after a dot.
pub(super) fn space(before: &Piece, after: &Piece) -> &'static str {
    let is_solid = |piece: &Piece, also: &[&str]| match piece {
        Piece::Token(_, text) => is_word(text) || also.contains(&text.as_str()),
        Piece::Operand(_) => true,
    };
    if is_solid(before, &[".", ")", "]"]) && is_solid(after, &["(", "["]) { "\\;" } else { " " }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
}

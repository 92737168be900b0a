//! Text that could be read, but hardly as it was meant. Each gets an error at its own place, where it would otherwise
//! become a token, or a part of the line above.

use gainsay_engine::Diagnostic;

use super::outline::{Declaration, Keyword, Text, is_keyword};
use super::{Read, mistake};
use crate::model::Grammar;
use crate::model::lexicon::{Class, Lexeme, cut_production};

/// What starts a comment in other languages.
const FOREIGN_COMMENTS: [&str; 4] = ["#", "//", "/*", "(*"];

const HOW_TO_COMMENT: &str = "a comment starts with `%` or `--`";

const INVISIBLE: [std::ops::RangeInclusive<u32>; 5] =
    [0xad..=0xad, 0x200b..=0x200f, 0x202a..=0x202e, 0x2060..=0x2064, 0xfeff..=0xfeff];

/// The words with which what is said of a production starts.
const ANNOTATIONS: [&str; 7] = ["bind", "left", "right", "nonassoc", "means", "when", "unless"];

/// `text` starts at the byte `offset` of its file, and has no comments.
pub(crate) fn check_invisible(text: &str, offset: usize) -> Read<()> {
    let mut is_quoted = false;
    for (at, character) in text.char_indices() {
        is_quoted ^= character == '"';
        if INVISIBLE.iter().any(|range| range.contains(&u32::from(character))) && !is_quoted {
            let place = (offset + at..offset + at + character.len_utf8()).into();
            let message = format!("there is an invisible character here, U+{:04X}", u32::from(character));
            return Err(mistake("character", place, message).note("delete it, or put a space in its place"));
        }
    }
    Ok(())
}

/// Checks the declarations of notation, before they are read.
pub(super) fn check_notations(declarations: &[Declaration<'_>]) -> Read<()> {
    for declaration @ Declaration { keyword, head, body } in declarations {
        let has_productions = matches!(keyword, Keyword::Sort | Keyword::Evaluation);
        if !has_productions && !declaration.has_rules() {
            continue;
        }
        for line in std::iter::once(head).chain(body.iter().filter(|_| has_productions)) {
            check_foreign_comment(*line)?;
            check_dots(&cut_production(line.text, line.offset))?;
        }
        if has_productions {
            check_productions(*head, body)?;
        }
    }
    Ok(())
}

/// `a # b` is a production. The sign starts a comment if it comes after a gap, or has words of prose after it.
fn check_foreign_comment(line: Text<'_>) -> Read<()> {
    let starts = line.segments().into_iter().map(|segment| segment.offset).collect::<Vec<_>>();
    let mut rest = line;
    let mut previous = "";
    while !rest.is_empty() {
        let (word, after) = rest.first_word();
        let is_prose = |it: &str| it.len() > 3 && it.chars().all(char::is_alphabetic);
        let mut following = after.text.split_whitespace().take_while(|it| *it != "|" && !ANNOTATIONS.contains(it));
        let starts_production = ["|", "::="].contains(&previous);
        if let Some(sign) = FOREIGN_COMMENTS.iter().find(|sign| word.text.starts_with(**sign))
            && !starts_production
            && (starts.contains(&word.offset) || (word.text == *sign && following.any(is_prose)))
        {
            return Err(word
                .mistake("comment", format!("`{sign}` does not start a comment"))
                .note(format!("{HOW_TO_COMMENT}; if this is a token, put it in single quotes")));
        }
        (previous, rest) = (word.text, after);
    }
    Ok(())
}

/// `e1 .. e2` is a production. Dots anywhere but between two words, or before a word such as `en`, are meant as a list.
fn check_dots(lexemes: &[Lexeme<'_>]) -> Read<()> {
    for (at, dots) in lexemes.iter().enumerate() {
        if dots.class != Class::Symbol || !["..", "…", "⋯", "··"].iter().any(|sign| dots.text.contains(sign)) {
            continue;
        }
        let (before, after) = (at.checked_sub(1).map(|at| &lexemes[at]), lexemes.get(at + 1));
        let is_alone = [before, after].iter().all(|it| it.is_none_or(|it| ["|", "::="].contains(&it.text)));
        let is_operator = before.zip(after).is_some_and(|(first, last)| {
            let root = first.text.trim_end_matches(['0', '1', '₀', '₁']).trim_end_matches('_');
            let index = last.text.strip_prefix(root).filter(|_| root != first.text);
            let is_last_of_many = index.is_some_and(|index| index.contains(char::is_alphabetic));
            first.class == Class::Word && last.class == Class::Word && !is_last_of_many
        });
        if !is_alone && !is_operator {
            return Err(mistake("list", dots.span(), "a list cannot be written with dots")
                .note("give it a sort of its own, as in `fields F ::= nil | F, e`")
                .note("if the dots are a token, put them in single quotes"));
        }
    }
    Ok(())
}

/// A line goes on with the productions above it only if a bar, an annotation or its indentation says so.
fn check_productions(head: Text<'_>, body: &[Text<'_>]) -> Read<()> {
    let start_of_production = |text: Text<'_>| text.after("|").unwrap_or(text).column();
    let mut column = head.split_once("::=").map_or(0, |(_, right)| start_of_production(right));
    let mut above = head;
    for &line in body {
        let word = line.first_word().0.text;
        if line.text.starts_with('|') || above.text.ends_with('|') || above.text.ends_with("::=") {
            column = start_of_production(line);
        } else if !ANNOTATIONS.contains(&word) && (line.column() <= column || line.follows_empty_line()) {
            return Err(stray(line, "a production starts with `|`, and the rest of a long one is indented further"));
        }
        above = line;
    }
    Ok(())
}

/// Any word is a variable of a program, so an example that is to be rejected would silently take in any line.
pub(super) fn check_examples(grammar: &Grammar, declarations: &[Declaration<'_>]) -> Read<()> {
    for Declaration { head, body, .. } in declarations.iter().filter(|it| it.keyword == Keyword::Rejects) {
        for &line in body {
            let word = line.first_word().0.text;
            if line.column() <= head.indent() || (is_keyword(word) && grammar.lexicon.find(word).is_none()) {
                return Err(stray(line, "the rest of a long example is indented"));
            }
        }
    }
    Ok(())
}

fn stray(line: Text<'_>, how_to_go_on: &str) -> Diagnostic {
    line.mistake("declaration", "this line is no declaration, and no part of the one above")
        .note(format!("{how_to_go_on}; a declaration starts at the margin; {HOW_TO_COMMENT}"))
}

/// `error`, with advice if its line has what may have been meant as a comment.
pub(super) fn with_advice_on_comments(error: Diagnostic, file: &str) -> Diagnostic {
    let place = error.span.range_in(file);
    let start = file[..place.start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let end = file[place.end..].find(['\n', '\r']).map_or(file.len(), |length| place.end + length);
    let lines = &file[start..end];
    let is_foreign = |sign: &&str| {
        lines.lines().any(|line| line.trim_start().starts_with(*sign)) || lines.contains(&format!("  {sign}"))
    };
    let (up_to_end, after) = lines.split_at(place.end - start);
    if error.notes.iter().any(|note| note.contains(HOW_TO_COMMENT)) {
        error
    } else if let Some(sign) = FOREIGN_COMMENTS.into_iter().find(is_foreign) {
        error.note(format!("`{sign}` does not start a comment; {HOW_TO_COMMENT}"))
    } else if let Some(sign) = ["%", "--"].into_iter().find(|sign| up_to_end.contains(&format!(" {sign} "))) {
        error.note(format!("`{sign}` is a token of this calculus, so it starts a comment only after two spaces"))
    } else if let Some(sign) = ["%", "--"].into_iter().find(|sign| after.starts_with(&format!(" {sign} "))) {
        error.note(format!("the `{sign}` after this starts a comment; to make it a token, quote it in its production"))
    } else {
        error
    }
}

//! Groups the lines below a judgment, a reduction or a function into rules, so that each line has one owner.

use super::Read;
use super::chart::{Dialect, parse};
use super::outline::{Declaration, Keyword, Text};
use crate::model::{Book, FORMULA};

/// The text of one rule.
pub(super) enum Written<'a> {
    /// Premises over a line of dashes with a label, over the conclusion.
    Tall { above: Vec<Text<'a>>, bar: Text<'a>, label: Text<'a>, below: Text<'a> },
    /// `Name: conclusion   if premises`, with its further lines.
    Flat { name: Option<&'a str>, text: Text<'a> },
}

/// What follows the line of a rule, if `line` is one.
pub(super) fn after_bar(line: Text<'_>) -> Option<Text<'_>> {
    let rest = line.text.trim_start_matches(['-', '─', '—']);
    let length = line.text.len() - rest.len();
    let is_bar = line.text[..length].chars().count() >= 3 && !rest.starts_with('>');
    is_bar.then(|| line.between(line.offset + length, line.end()))
}

/// The name and the rest of `Beta: …`. A line that starts with a formula, such as `x: A in G`, has no name.
fn split_name<'a>(book: &Book, line: Text<'a>) -> Option<(&'a str, Text<'a>)> {
    let (word, rest) = line.first_word();
    let name = word.text.strip_suffix(':').filter(|name| !name.is_empty())?;
    let first = line.segments()[0];
    let is_formula = parse(book, first.text, first.offset, FORMULA, Dialect::Rules).is_ok();
    (!is_formula && !name.contains(['(', '[', ',', '.', '\\', 'λ'])).then_some((name, rest))
}

/// Which of the `segments` of a flat rule starts its premises, with `if` or `where`.
pub(super) fn first_premise(segments: &[Text<'_>]) -> Option<usize> {
    (1..segments.len()).find(|&at| {
        let last_word = segments[at - 1].last_word().1.text;
        let follows_operator =
            last_word.ends_with(['=', '>', '→', '⇝', '⟶', '⇒']) && !last_word.contains(char::is_alphanumeric);
        segments[at].after("where").is_some() || (segments[at].after("if").is_some() && !follows_operator)
    })
}

pub(super) fn rules<'a>(book: &Book, declaration: &Declaration<'a>) -> Read<Vec<Written<'a>>> {
    let is_function = declaration.keyword == Keyword::Function;
    let mut rest = &declaration.body[..];
    declaration.head.require(!rest.is_empty(), "rule", "expected rules below this declaration")?;
    let mut rules = Vec::new();
    while let [line, after @ ..] = rest {
        let named = split_name(book, *line);
        if after_bar(*line).is_none() && (named.is_some() || is_function) {
            let mut text = named.map_or(*line, |(_, text)| text);
            rest = after;
            while let [more, after @ ..] = rest
                && goes_on(book, (*line, text), rest, is_function)?
            {
                (text, rest) = (text.through(more), after);
            }
            rules.push(Written::Flat { name: named.map(|(name, _)| name), text });
            continue;
        }
        let (above, below) = rest.split_at(rest.iter().take_while(|line| is_plain(book, **line)).count());
        let bar = below.first().and_then(|&bar| Some((bar, after_bar(bar)?)));
        let is_ambiguous = !rules.is_empty() && !line.follows_empty_line() && bar_below(book, rest).is_none();
        let Some((bar, label)) = bar.filter(|_| !is_ambiguous || book.is_of_first_reading) else {
            let forms =
                "write premises right over a line of dashes with the rule's name, or a rule as `Name: conclusion`";
            let error = line.mistake("rule", "this line belongs to no rule").note(forms);
            return Err(error.note("to go on with a rule of the second kind, indent the line further than its name"));
        };
        let [_, conclusion, after @ ..] = below else {
            return Err(bar.mistake("rule", "expected a conclusion below this line"));
        };
        rules.push(Written::Tall { above: above.to_vec(), bar, label, below: *conclusion });
        rest = after;
    }
    Ok(rules)
}

/// Whether `line` is no line of dashes, and does not start a named rule.
fn is_plain(book: &Book, line: Text<'_>) -> bool {
    after_bar(line).is_none() && split_name(book, line).is_none()
}

/// The line of dashes to which the `lines` come, with no empty line on the way.
fn bar_below<'a>(book: &Book, lines: &[Text<'a>]) -> Option<Text<'a>> {
    let last = lines.iter().position(|line| !is_plain(book, *line))?;
    let is_unbroken = !lines[1..=last].iter().any(|line| line.follows_empty_line());
    Some(lines[last]).filter(|&line| is_unbroken && after_bar(line).is_some())
}

/// Whether the first of the `lines` is a further line of the flat rule that starts on the line `first`, and has `text`
/// so far.
fn goes_on(book: &Book, (first, text): (Text<'_>, Text<'_>), lines: &[Text<'_>], is_function: bool) -> Read<bool> {
    let line = lines[0];
    if line.after("where").is_some() {
        return Ok(true);
    }
    if book.is_of_first_reading || !is_plain(book, line) || line.column() <= first.column() {
        return Ok(false);
    }
    let segments = text.segments();
    let premises = first_premise(&segments).map(|at| segments[at]);
    let is_under_premises = premises.is_some_and(|premises| line.column() >= premises.column());
    let starts_premises = premises.is_none() && line.after("if").is_some();
    if is_function {
        return Ok(is_under_premises || starts_premises);
    }
    match bar_below(book, lines) {
        None => Ok(!line.follows_empty_line() || is_under_premises),
        Some(bar) if line.follows_empty_line() || line.column() <= bar.column() => Ok(false),
        Some(_) if premises.is_none() && !starts_premises => Ok(false),
        Some(_) => Err(line
            .mistake("rule", "it is ambiguous whether this belongs to the rule above or below")
            .note("put an empty line between the two rules")),
    }
}

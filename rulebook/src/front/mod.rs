//! Reads a rules file into a [`Book`]. Nothing after this part knows how such a file looks.

mod ambiguity;
mod binders;
mod built_in;
pub(crate) mod chart;
mod claims;
mod comments;
mod layout;
mod notations;
mod outline;
mod rules;
mod slips;
mod sorts;

use gainsay_engine::{Class, Diagnostic, Span, Switch, intern};

pub(crate) use self::ambiguity::check as check_ambiguity;
pub(crate) use self::comments::without_comments;
use self::outline::{Declaration, Keyword, Text};
pub(crate) use self::slips::check_invisible;
use crate::model::Book;

/// The newest version of the format, which is also that of a file that names none.
const FORMAT: &str = "1";

/// The most bytes in a rules file.
const MAX_BYTES: usize = 128 << 10;

/// The last line of a copy that has to mean what it meant to the first release of rules files.
pub(crate) const FIRST_READING: &str = "% With this last line, the file is read as the release that saved it did: \
    claims are about what is declared first.";

pub(crate) type Read<T> = Result<T, Diagnostic>;

/// A mistake in the file. `topic` labels its place.
pub(crate) fn mistake(topic: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Parse, topic, span, message)
}

/// A [`mistake`], unless what the format asks for `holds`.
pub(crate) fn require(holds: bool, topic: &'static str, span: Span, message: impl Into<String>) -> Read<()> {
    if holds { Ok(()) } else { Err(mistake(topic, span, message)) }
}

/// `error`, with a note if there is any `advice`.
fn advised(error: Diagnostic, advice: Option<String>) -> Diagnostic {
    advice.into_iter().fold(error, Diagnostic::note)
}

pub(crate) fn past_limit(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Limit, "limit", span, message)
}

pub(crate) fn read(file: &str) -> Read<Book> {
    let is_of_first_reading = file.trim_end().ends_with(FIRST_READING);
    if file.len() > MAX_BYTES && !is_of_first_reading {
        return Err(past_limit((0..1).into(), format!("a rules file may have at most {} KiB", MAX_BYTES >> 10)));
    }
    let book = if is_of_first_reading { read_bare(&comments::without_any(file), true) } else { read_checked(file) };
    book.map_err(|error| slips::with_advice_on_comments(error, file))
}

/// Which signs start a comment depends on the tokens, so the notation is read once beforehand.
fn read_checked(file: &str) -> Read<Book> {
    let bare = comments::without_any(file);
    check_invisible(&bare, 0)?;
    let declarations = outline::declarations(&bare)?;
    slips::check_notations(&declarations)?;
    let mut notations = headings(&declarations)?;
    sorts::read(&mut notations, &declarations)?;
    rules::declare(&mut notations, &declarations)?;
    slips::check_examples(&notations.grammar, &declarations)?;
    let ends = declarations.iter().skip(1).map(|next| next.head.offset).chain([file.len()]);
    let phrases = declarations.iter().zip(ends).filter_map(|(own, end)| Some(own.start_of_phrases(file)?..end));
    let bare = comments::without_those_of_rules(file, &notations.grammar, &phrases.collect::<Vec<_>>());
    let book = read_bare(&bare, false)?;
    binders::check(&book)?;
    Ok(book)
}

/// Reads a file that has no comments.
fn read_bare(file: &str, is_of_first_reading: bool) -> Read<Book> {
    let declarations = outline::declarations(file)?;
    let mut book = Book { is_of_first_reading, ..headings(&declarations)? };
    let postponed = sorts::read(&mut book, &declarations)?;
    let relations = rules::declare(&mut book, &declarations)?;
    built_in::add(&mut book.grammar, &declarations)?;
    sorts::finish(&mut book, postponed)?;
    for (declaration, relation) in relations {
        rules::read(&mut book, declaration, relation)?;
    }
    for declaration in &declarations {
        claims::read(&mut book, declaration)?;
    }
    Ok(book)
}

/// A book with only a name and switches.
fn headings(declarations: &[Declaration<'_>]) -> Read<Book> {
    let mut book = Book::default();
    for declaration in declarations {
        heading(&mut book, declaration)?;
    }
    if book.name.is_empty() {
        return Err(mistake("calculus", (0..1).into(), "the calculus has no name").note("start with `calculus NAME`"));
    }
    Ok(book)
}

/// Reads the declarations that need no grammar.
fn heading(book: &mut Book, declaration @ Declaration { keyword, .. }: &Declaration<'_>) -> Read<()> {
    if !matches!(keyword, Keyword::Format | Keyword::Calculus | Keyword::Premise | Keyword::Repair) {
        return Ok(());
    }
    let (word, rest) = declaration.whole().first_word();
    let (quotes, rest) = rest.quotes()?;
    rest.require(rest.is_empty(), "declaration", "expected the end of the declaration, or a text in double quotes")?;
    match keyword {
        Keyword::Format => {
            let message = format!("this is format version `{}`, and this release reads only {FORMAT}", word.text);
            word.require(word.text == FORMAT, "format", message)?;
        }
        Keyword::Calculus => {
            word.require(book.name.is_empty(), "calculus", "a file describes one calculus, and this is a second")?;
            book.name = plain_name(word)?.to_owned();
            book.citation = quotes.first().cloned().unwrap_or_else(|| "a rules file".to_owned());
        }
        _ => {
            let is_new = book.switches.iter().all(|switch| switch.name != word.text);
            word.require(is_new, "switch", format!("the switch `{}` is declared twice", word.text))?;
            let new = if *keyword == Keyword::Repair { Switch::repair } else { Switch::premise };
            let quote = |index: usize, default| intern(quotes.get(index).map_or(default, String::as_str));
            book.switches.push(new(intern(plain_name(word)?), quote(1, "the rules file"), quote(0, word.text)));
        }
    }
    Ok(())
}

/// The name of a calculus, a switch or a lemma. It becomes part of the names of folders and of flags.
fn plain_name(word: Text<'_>) -> Read<&str> {
    let is_plain = word.text.starts_with(char::is_alphanumeric)
        && word.text.len() <= 60
        && word.text.chars().all(|character| character.is_alphanumeric() || "-_".contains(character));
    word.require(is_plain, "name", "expected a name of at most 60 letters, digits, `-` and `_`")?;
    Ok(word.text)
}

/// Advice for a `word` that is none of the `known` ones, if one of them is much like it.
fn did_you_mean<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let likeness = |candidate: &&str| strsim::normalized_damerau_levenshtein(word, candidate);
    let nearest = known.max_by(|one, other| likeness(one).total_cmp(&likeness(other)))?;
    (likeness(&nearest) > 0.6).then(|| format!("did you mean `{nearest}`?"))
}

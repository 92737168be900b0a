//! Looks for an ambiguous grammar before any term is generated: each production is printed inside each other one, and
//! has to read back as it was.

use gainsay_engine::Diagnostic;

use super::chart::{Dialect, parse};
use super::{Read, mistake};
use crate::model::{Book, NotationId, Phrase, SortKind};
use crate::show::{Style, print};

/// The most pairs to try, so that a large grammar still loads quickly. The rest show when a program is read.
const MAX_PAIRS: usize = 3000;

pub(crate) fn check(book: &Book) -> Read<()> {
    let grammar = &book.grammar;
    let plain = grammar.sorts.iter().filter(|sort| sort.kind == SortKind::Plain);
    let forms: Vec<_> = plain.flat_map(|sort| &sort.forms).copied().collect();
    let mut pairs = 0..MAX_PAIRS;
    for &outer in &forms {
        reads_back(book, outer, &Phrase::generic(grammar, outer))?;
    }
    for &outer in &forms {
        for (place, operand) in grammar[outer].operands.iter().enumerate() {
            let inners = grammar[operand.sort].forms.iter().filter(|&&inner| grammar[inner].items.len() > 1);
            for (&inner, _) in inners.zip(&mut pairs) {
                let mut phrase = Phrase::generic(grammar, outer);
                phrase.parts[place] = Phrase::generic(grammar, inner);
                reads_back(book, outer, &phrase)?;
            }
        }
    }
    Ok(())
}

fn reads_back(book: &Book, outer: NotationId, phrase: &Phrase) -> Read<()> {
    let notation = &book.grammar[outer];
    let text = print(book, Style::WrittenOut, phrase);
    let notes = match parse(book, &text, 0, notation.sort, Dialect::Rules) {
        Ok(read) if read == *phrase => return Ok(()),
        Ok(read) => vec![format!("it is read as {}", print(book, Style::Bracketed, &read))],
        Err(error) if error.notes.is_empty() => vec![error.message],
        Err(error) => error.notes,
    };
    let error =
        mistake("ambiguous", notation.span, format!("the grammar is ambiguous: `{text}` has no single reading"));
    Err(notes.into_iter().fold(error, Diagnostic::note))
}

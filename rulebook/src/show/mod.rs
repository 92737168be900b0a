//! Writes phrases and terms in the user's notation, as text or as LaTeX.

mod latex;
mod naming;
mod printer;
mod typeset;

pub(crate) use self::naming::Names;
pub(crate) use self::printer::{Style, formula, print};
pub(crate) use self::typeset::typeset;
use crate::model::{Book, Premise};

/// A premise as it could be written in the file, without its `not`.
pub(crate) fn premise(book: &Book, premise: &Premise) -> String {
    formula(book, Style::Text, premise.relation, premise.arguments.clone())
}

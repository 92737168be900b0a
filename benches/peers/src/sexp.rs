//! S-expressions: the text of every model's terms.

use std::fmt;

use gainsay_engine::{Class, Diagnostic, Span};

/// Far deeper than any generated term.
const MAX_DEPTH: usize = 500;

pub(crate) enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

pub(crate) fn atom(text: impl ToString) -> Sexp {
    Sexp::Atom(text.to_string())
}

pub(crate) fn list<const N: usize>(items: [Sexp; N]) -> Sexp {
    Sexp::List(items.into())
}

impl Sexp {
    /// What `meaning` makes of the one expression in `text`.
    pub(crate) fn parse<T>(text: &str, meaning: impl FnOnce(&Self) -> Option<T>) -> Result<T, Diagnostic> {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let read = || {
            let mut open = vec![Vec::new()];
            for word in spaced.split_whitespace() {
                let item = match word {
                    "(" if open.len() < MAX_DEPTH => {
                        open.push(Vec::new());
                        continue;
                    }
                    "(" => return None,
                    ")" => Self::List(open.pop()?),
                    _ => atom(word),
                };
                open.last_mut()?.push(item);
            }
            let [outermost] = <[_; 1]>::try_from(open).ok()?;
            let [only] = <[_; 1]>::try_from(outermost).ok()?;
            meaning(&only)
        };
        read().ok_or_else(|| Diagnostic::new(Class::Parse, "syntax", Span::from(0..text.len()), "this is not a term"))
    }

    /// The atom, or nothing for a list.
    pub(crate) fn word(&self) -> &str {
        if let Self::Atom(word) = self { word } else { "" }
    }

    /// The items, or none for an atom.
    pub(crate) fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(word) => out.write_str(word),
            Self::List(items) => write!(out, "({})", items.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")),
        }
    }
}

//! S-expressions: the reader of every model's terms.

use gainsay_engine::{Class, Diagnostic, Span};

/// Far deeper than any generated term.
const MAX_DEPTH: usize = 500;

pub(crate) enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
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
                    _ => Self::Atom(word.to_owned()),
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

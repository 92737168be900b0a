//! A short list of terms. The solver copies one for each goal, and a `SmallVec` takes several times as long for that.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use super::grammar::Relation;
use super::term::Term;

/// The most terms that need no allocation.
const FEW: usize = 4;

/// The children of a term, or the arguments of a relation.
#[derive(Debug)]
pub(crate) enum Terms {
    /// So many terms, and holes after them.
    Few(u8, [Term; FEW]),
    Many(Vec<Term>),
}

impl Terms {
    #[inline]
    pub(crate) fn new() -> Self {
        Self::Few(0, [const { Term::Hole }; FEW])
    }

    #[inline]
    pub(crate) fn push(&mut self, term: Term) {
        match self {
            Self::Few(length, terms) if usize::from(*length) < FEW => {
                terms[usize::from(*length)] = term;
                *length += 1;
            }
            _ => self.push_beyond_few(term),
        }
    }

    #[cold]
    fn push_beyond_few(&mut self, term: Term) {
        match self {
            Self::Few(_, terms) => *self = Self::Many(terms.iter().cloned().chain([term]).collect()),
            Self::Many(terms) => terms.push(term),
        }
    }

    /// These terms, with `term` at `position`.
    pub(crate) fn with(&self, position: usize, term: &Term) -> Self {
        let mut terms = self.clone();
        terms[position] = term.clone();
        terms
    }

    /// What `input` makes of these terms at the inputs of `relation`, and holes for the rest.
    pub(crate) fn at_inputs(&self, relation: &Relation, input: impl Fn(&Term) -> Term) -> Self {
        let terms = self.iter().zip(&relation.inputs);
        terms.map(|(term, &is_input)| if is_input { input(term) } else { Term::Hole }).collect()
    }
}

impl Clone for Terms {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Self::Few(length, [a, b, c, d]) => Self::Few(*length, [a.clone(), b.clone(), c.clone(), d.clone()]),
            Self::Many(terms) => Self::Many(terms.clone()),
        }
    }
}

impl Deref for Terms {
    type Target = [Term];

    #[inline]
    fn deref(&self) -> &[Term] {
        match self {
            Self::Few(length, terms) => &terms[..FEW.min(usize::from(*length))],
            Self::Many(terms) => terms,
        }
    }
}

impl DerefMut for Terms {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Term] {
        match self {
            Self::Few(length, terms) => &mut terms[..FEW.min(usize::from(*length))],
            Self::Many(terms) => terms,
        }
    }
}

impl<const N: usize> From<[Term; N]> for Terms {
    #[inline]
    fn from(terms: [Term; N]) -> Self {
        terms.into_iter().collect()
    }
}

impl FromIterator<Term> for Terms {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Term>>(source: I) -> Self {
        let mut terms = Self::new();
        for term in source {
            terms.push(term);
        }
        terms
    }
}

impl<'a> IntoIterator for &'a Terms {
    type Item = &'a Term;
    type IntoIter = std::slice::Iter<'a, Term>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Terms {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl Eq for Terms {}

impl Hash for Terms {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self[..].hash(state);
    }
}

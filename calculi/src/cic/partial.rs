//! What a kernel answers about a term that it takes on trust, such as its type. There may be no answer.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Fueled, OutOfFuel};

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    /// The term is not of the form that the question needs.
    Undefined,
    OutOfFuel,
}

pub type Partial<T> = Result<T, Missing>;

impl From<OutOfFuel> for Missing {
    fn from(_: OutOfFuel) -> Self {
        Self::OutOfFuel
    }
}

impl From<&Diagnostic> for Missing {
    fn from(error: &Diagnostic) -> Self {
        if error.class == Class::Limit { Self::OutOfFuel } else { Self::Undefined }
    }
}

/// Tells the two causes apart, so that a lack of fuel is never read as a no.
pub trait Answer<T>: Sized {
    /// The answer, if it is defined.
    fn defined(self) -> Fueled<Option<T>>;

    /// Whether it is defined and passes `test`.
    fn is(self, test: impl FnOnce(T) -> bool) -> Fueled<bool> {
        Ok(self.defined()?.is_some_and(test))
    }

    /// Whether it is defined.
    fn exists(self) -> Fueled<bool> {
        self.is(|_| true)
    }
}

impl<T> Answer<T> for Partial<T> {
    fn defined(self) -> Fueled<Option<T>> {
        match self {
            Ok(answer) => Ok(Some(answer)),
            Err(Missing::Undefined) => Ok(None),
            Err(Missing::OutOfFuel) => Err(OutOfFuel),
        }
    }
}

/// A judgment that is rejected has no answer.
impl<T> Answer<T> for Result<T, Diagnostic> {
    fn defined(self) -> Fueled<Option<T>> {
        self.map_err(|error| Missing::from(&error)).defined()
    }
}

impl<T> Answer<T> for Result<T, Box<Diagnostic>> {
    fn defined(self) -> Fueled<Option<T>> {
        self.map_err(|error| *error).defined()
    }
}

//! How a command ends.

use std::io;
use std::path::{Path, PathBuf};

use gainsay_engine::oracle::Stop;
use gainsay_engine::{Class, Diagnostic, SavedError, Status};

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    /// Held or accepted.
    Success = 0,
    /// Refuted or rejected.
    Failure = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Usage = 2,
    /// Inconclusive, or past a stated limit.
    Undecided = 3,
}

impl Exit {
    /// The status of many results: a failure outweighs what is undecided.
    pub(crate) fn of_all(exits: impl IntoIterator<Item = Self>) -> Self {
        let weight = |exit: &Self| match exit {
            Self::Success => 0,
            Self::Undecided => 1,
            Self::Failure => 2,
            Self::Usage => 3,
        };
        exits.into_iter().max_by_key(weight).unwrap_or(Self::Success)
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Held => Self::Success,
            Status::Refuted => Self::Failure,
            _ => Self::Undecided,
        }
    }
}

impl From<&Diagnostic> for Exit {
    fn from(diagnostic: &Diagnostic) -> Self {
        if diagnostic.class == Class::Limit { Self::Undecided } else { Self::Failure }
    }
}

/// What keeps a command from giving a result.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{0}")]
    Usage(String),
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Saved(#[from] SavedError),
    #[error(transparent)]
    Name(#[from] gainsay_engine::select::Error),
    #[error("{0}")]
    Limit(String),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Unusable(cause) => Self::Usage(cause),
            Stop::NoProgram(cause) => Self::Limit(cause),
            Stop::CalledOff => Self::Limit("the comparison was stopped".to_owned()),
        }
    }
}

impl Error {
    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.to_owned(), cause }
    }

    pub(crate) fn exit(&self) -> Exit {
        match self {
            Self::Usage(_) | Self::Io { .. } | Self::Saved(_) | Self::Name(_) => Exit::Usage,
            Self::Limit(_) => Exit::Undecided,
        }
    }
}

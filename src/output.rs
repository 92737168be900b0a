//! Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use serde_json::{Value, json};

use crate::exit::Error;

/// Prints a line of results. A closed pipe is no error: the reader has what it wanted.
pub(crate) fn line(text: impl Display) -> Result<(), Error> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::io("write", Path::new("the output"))(cause)),
        _ => Ok(()),
    }
}

/// Prints the keys of all the `objects` as one object, with the version of the format.
pub(crate) fn json(objects: impl IntoIterator<Item = Value>) -> Result<(), Error> {
    line(format_args!("{:#}", merge(std::iter::once(json!({ "version": 1 })).chain(objects))))
}

fn merge(objects: impl Iterator<Item = Value>) -> Value {
    let fields = |object| if let Value::Object(fields) = object { Some(fields) } else { None };
    Value::Object(objects.filter_map(fields).flatten().collect())
}

/// Prints a line that is not a result.
pub(crate) fn note(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

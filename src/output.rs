//! Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use serde_json::{Value, json};

use crate::exit::Error;

pub(crate) const GOOD: Style = AnsiColor::Green.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const HEADING: Style = Style::new().bold();

/// `text` in `style`, if standard output is a terminal and `NO_COLOR` is not set, or `CLICOLOR_FORCE` is.
pub(crate) fn paint(style: Style, text: &str) -> String {
    painted(AutoStream::choice(&io::stdout()), style, text)
}

fn painted(choice: ColorChoice, style: Style, text: &str) -> String {
    if choice == ColorChoice::Never { text.to_owned() } else { format!("{style}{text}{style:#}") }
}

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Prints a line of results. A closed pipe is no error: the reader has what it wanted.
pub(crate) fn line(text: impl Display) -> Result<(), Error> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => IS_CLOSED.store(true, Relaxed),
        written => written.map_err(Error::io("write", Path::new("the output")))?,
    }
    Ok(())
}

/// Whether the reader of the results has gone.
pub(crate) fn is_closed() -> bool {
    IS_CLOSED.load(Relaxed)
}

/// Prints the keys of all the `objects` as one object, with the version of the format.
pub(crate) fn json(objects: impl IntoIterator<Item = Value>) -> Result<(), Error> {
    line(format_args!("{:#}", merge(std::iter::once(json!({ "version": 1 })).chain(objects))))
}

fn merge(objects: impl Iterator<Item = Value>) -> Value {
    let fields = |object| if let Value::Object(fields) = object { Some(fields) } else { None };
    Value::Object(objects.filter_map(fields).flatten().collect())
}

/// Prints a line that is not a result. If it starts with a level such as `error:`, that is coloured.
pub(crate) fn note(text: impl Display) {
    let text = text.to_string();
    let (level, rest) = text.split_at(text.find(':').unwrap_or(0));
    let style = match level.split('[').next() {
        Some("error") => BAD,
        Some("warning") => DOUBTFUL,
        Some("note") => HEADING,
        _ => Style::new(),
    };
    let _ = writeln!(io::stderr().lock(), "{}{rest}", painted(AutoStream::choice(&io::stderr()), style, level));
}

/// `text` without the control characters that neither HTML nor XML may hold.
pub(crate) fn legal(text: &str) -> String {
    let is_illegal =
        |it: char| (it.is_control() && !matches!(it, '\n' | '\t')) || matches!(it, '\u{fffe}' | '\u{ffff}');
    text.replace(is_illegal, "\u{fffd}")
}

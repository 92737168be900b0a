//! A disagreement in words.

use std::time::Duration;

use super::checker::Theirs;
use super::compare::{Compared, Comparison, Ours};
use super::process::MOST_OUTPUT;

/// How much of a checker's output an explanation quotes.
const QUOTED_LINES: usize = 20;
const QUOTED_WIDTH: usize = 200;

/// The way in which the checkers disagree, in a few words.
pub(super) fn kind(compared: &Compared) -> &'static str {
    if let Comparison::Harmful(harm) = &compared.comparison {
        return harm.kind;
    }
    match (&compared.case.ours, &compared.answer.theirs) {
        (Ours::Panicked, _) => "we panic",
        (_, Theirs::Accepted) => "we reject, they accept",
        (_, Theirs::Rejected | Theirs::Objected | Theirs::Declined(_)) => "we accept, they reject",
        (_, Theirs::WrongNormalForm) => "different normal forms",
        (_, Theirs::Crashed(_)) => "the checker crashes",
        (_, Theirs::Hung) => "the checker hangs",
        (_, Theirs::Flooded) => "the checker floods its output",
    }
}

/// What we say of the program, as a sentence.
pub(super) fn ours(compared: &Compared) -> String {
    match &compared.case.ours {
        Ours::Rejected(diagnostic) => format!("We reject it, by {diagnostic}."),
        Ours::Panicked => "Our checker panics on it.".to_owned(),
        Ours::Accepted | Ours::Unknown => "We accept it.".to_owned(),
    }
}

/// What the checker called `name` says of the program, and the harm in that, as sentences.
pub(super) fn theirs(compared: &Compared, name: &str, timeout: Duration) -> String {
    let Compared { answer, comparison, .. } = compared;
    let said = format!("{name} {}.{}", deed(&answer.theirs, timeout), quote(&answer.messages));
    match comparison {
        Comparison::Harmful(harm) => format!("{said}\n{}", harm.explanation),
        _ => said,
    }
}

/// That shrinking was cut short, as a line. The checker was given the time `waited` for the result.
pub(super) fn cut(waited: Duration, timeout: Duration) -> String {
    let brief =
        (waited < timeout).then(|| format!(" On the first program, the checker {}.", deed(&Theirs::Hung, timeout)));
    let brief = brief.unwrap_or_default();
    format!("Shrinking was cut short, by --shrink-time, --time or a signal, so a smaller program may do.{brief}\n")
}

/// What a checker did with a program, to follow its name.
pub(super) fn deed(theirs: &Theirs, timeout: Duration) -> String {
    match theirs {
        Theirs::Accepted => "accepts it".to_owned(),
        Theirs::Rejected => "rejects it".to_owned(),
        Theirs::Objected => "gives an error that we do not know as a rejection".to_owned(),
        Theirs::WrongNormalForm => "accepts it, but not that a term equals its normal form".to_owned(),
        Theirs::Declined(cause) => format!("declines it ({cause})"),
        Theirs::Crashed(how) => format!("gives no verdict ({how})"),
        Theirs::Hung => format!("did not end within {} s, and was killed", timeout.as_millis() as f64 / 1e3),
        Theirs::Flooded => format!("printed more than {} MiB, and was killed", MOST_OUTPUT >> 20),
    }
}

/// The start of a checker's output, as a sentence to append, with nothing in it that a terminal would obey.
pub(super) fn quote(messages: &[String]) -> String {
    let mut lines = messages.iter().flat_map(|message| message.trim().lines());
    let show = |line: &str| {
        let mut characters = line.chars().map(|it| if it.is_control() && it != '\t' { '\u{fffd}' } else { it });
        let start: String = characters.by_ref().take(QUOTED_WIDTH).collect();
        format!("\n    {start}{}", if characters.next().is_some() { "…" } else { "" })
    };
    let start: String = lines.by_ref().take(QUOTED_LINES).map(show).collect();
    let rest = if lines.next().is_some() { "\n    …" } else { "" };
    if start.is_empty() { start } else { format!(" It prints:{start}{rest}") }
}

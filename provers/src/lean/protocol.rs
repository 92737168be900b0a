//! Our script for Lean, `Driver.lean`: it reads a line for each file, and answers with one.

use std::io;

use crate::answer::{Answer, Theirs};
use crate::prover::Request;

/// `def good : Type := Prop`, and the same again under another name.
pub(super) const GOOD_SAMPLE: [&str; 2] = ["n good + 0 s 0 s 1 define def 0 - 1 0 1", "n same define def 1 - 1 0 1"];

/// `def bad : Prop := Prop`
pub(super) const BAD_SAMPLE: &str = "n bad s 0 define def 0 - 0 0 1";

/// What the script calls the kernel's exceptions that are rejections.
const REJECTIONS: [&str; 5] = ["scope", "type", "projection", "theorem", "declaration"];

pub(super) fn request(request: &Request<'_>) -> io::Result<String> {
    Ok(format!("{} equations {} \n", request.file.program, request.file.equations))
}

pub(super) fn reply(_: &Request<'_>, output: &str) -> Option<Answer> {
    let line = output.split_inclusive('\n').find_map(|line| line.strip_prefix("verdict ")?.strip_suffix('\n'))?;
    let (verdict, message) = line.trim_end().split_once(' ').unwrap_or((line.trim_end(), ""));
    let messages = vec![message.to_owned()];
    Some(match (verdict, REJECTIONS.iter().find(|reason| **reason == verdict)) {
        (_, Some(reason)) => Answer::rejected(reason, messages),
        ("accepted", _) => Answer::new(Theirs::Accepted, Vec::new()),
        ("equation", _) => Answer::new(Theirs::WrongNormalForm, messages),
        ("derived", _) => Answer::new(Theirs::Crashed("it derives other facts of a block".to_owned()), messages),
        _ => Answer::new(Theirs::Crashed(format!("it says `{verdict}`")), messages),
    })
}

/// The place, from 0, of the declaration that the script says is rejected.
#[cfg(feature = "calculi")]
pub(super) fn rejected_place(errors: &[String]) -> Option<usize> {
    errors.first()?.rsplit_once(", in declaration ")?.1.trim_end().parse::<usize>().ok()?.checked_sub(1)
}

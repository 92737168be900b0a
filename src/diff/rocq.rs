//! Coq, through its top level: it goes on to the next sentence after an error.

use std::path::Path;

use gainsay_engine::export::Exported;

use super::checker::Answer;
use super::prover::{Protocol, answer};

pub(super) const PROTOCOL: Protocol = Protocol {
    commands: &[("coqtop", &["-noinit", "-q"]), ("rocq", &["repl", "-noinit", "-q"])],
    how_to_install: "install Coq, on Debian with `apt install coq`",
    script,
    answers,
};

/// A name that nothing has. Coq says so, which marks the end of a part in its output.
const MARK: &str = "Gainsay.end_of_part";

const FAULTS: &[&str] =
    &["Anomaly", "Syntax error", "Syntax Error", "was not found", "already exists", "Stack overflow", "Out of memory"];

fn script(_: &Path, files: &[&Exported]) -> std::io::Result<String> {
    let sentences = |Exported { program, equations, .. }: &&Exported| {
        format!("{program}\nLocate {MARK}.\n{equations}\nLocate {MARK}.\nReset Initial.\n")
    };
    Ok(files.iter().map(sentences).collect())
}

fn answers(output: &str, files: &[&Exported]) -> Vec<Answer> {
    let mut parts: Vec<_> = output.split(MARK).collect();
    parts.pop();
    let read =
        |(parts, file): (&[&str], &&Exported)| answer(file, first_error(parts[0]), first_error(parts[1]), FAULTS);
    parts.chunks_exact(2).zip(files).map(read).collect()
}

/// Later errors may only follow from the first.
fn first_error(part: &str) -> Vec<String> {
    let Some((_, error)) = part.split_once("\nError:") else { return Vec::new() };
    vec![error.split("\n\n").next().unwrap_or(error).trim().to_owned()]
}

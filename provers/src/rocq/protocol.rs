//! Rocq's top level: it goes on to the next sentence after an error.

use std::io;

use crate::prover::{Phrases, Reply, Request};

/// Loads the tactic language once for all files. Induction principles take time, so a file has to ask for them.
/// So does a new notation, so the arrow is declared here and taken out of each file.
pub(super) const PREAMBLE: &str = concat!("Require Import Coq.Init.Ltac.\nUnset Elimination Schemes.\n", arrow!());

/// A name that nothing has. Rocq says so, which marks the end of a part in its output.
const MARK: &str = "Gainsay.end_of_part";

/// A definition before each file, to go back to after it. No exported name starts like this.
const START: &str = "_start_of_file";

const PHRASES: Phrases = Phrases {
    faults: &["Syntax error", "Syntax Error", "was not found", "already exists", "Stack overflow", "Out of memory"],
    internal: |error| {
        error.split_once("Anomaly")?.1.split("Please report").next().map(|it| it.trim_matches([' ', '"', '.', '>']))
    },
    rejections: &[
        ("Recursive definition of", "termination"),
        ("Recursive definition on", "termination"),
        ("Non strictly positive occurrence", "positivity"),
        ("Incorrect elimination", "elimination"),
        ("niverse inconsistency", "universe"),
        ("Large non-propositional inductive types", "universe"),
        ("Missing universe constraint", "universe"),
        ("has type", "type"),
        ("Illegal application", "type"),
        ("which should be Set, Prop or Type", "type"),
        ("is expected to", "type"),
        ("Found type", "type"),
        ("Unable to unify", "type"),
    ],
};

pub(super) fn request(request: &Request<'_>) -> io::Result<String> {
    let program = request.file.program.replacen(arrow!(), "", 1);
    let equations = &request.file.equations;
    Ok(format!("Definition {START} := Prop.\n{program}\nLocate {MARK}.\n{equations}\nLocate {MARK}.\nReset {START}.\n"))
}

pub(super) fn reply(_: &Request<'_>, output: &str) -> Option<Reply> {
    let [program, equations, _] = output.splitn(3, MARK).collect::<Vec<_>>()[..] else { return None };
    Some(PHRASES.reply(first_error(program), first_error(equations)))
}

/// Later errors may only follow from the first.
fn first_error(part: &str) -> Vec<String> {
    let Some((_, error)) = part.split_once("Error:") else { return Vec::new() };
    vec![error.split("\n\n").next().unwrap_or(error).trim().to_owned()]
}

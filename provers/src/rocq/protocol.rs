//! Rocq's top level: it goes on to the next sentence after an error.

use std::io;

use crate::answer::Answer;
use crate::prover::{Phrases, Request};

/// A file declares the arrow itself, so that it needs nothing of the prelude. A new notation takes time, so a process
/// reads this once, and it is taken out of each file.
pub(super) const ARROW: &str =
    "Notation \"A -> B\" := (forall _ : A, B) (at level 99, right associativity, B at level 200).\n";

/// Rocq's own evaluators. The claim about what `simpl` makes of a function `f` is the definition `f_by_simpl`.
pub(super) const REDUCTIONS: [&str; 4] = ["vm_compute", "cbv", "cbn", "simpl"];

const PROMPTS: [&str; 2] = ["Coq < ", "Rocq < "];

/// A name that nothing has. Rocq says so, which marks the end of a part in its output.
const MARK: &str = "Gainsay.end_of_part";

/// The same before each equation, followed by its name, so that the output says how far Rocq has come.
const STEP: &str = "Gainsay.start_of.";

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
    let program = request.file.program.replacen(ARROW, "", 1);
    let marked = |line: &str| match line.strip_prefix("Definition ").and_then(|rest| rest.split(' ').next()) {
        Some(name) => format!("Locate {STEP}{name}.\n{line}"),
        None => line.to_owned(),
    };
    let equations: String = request.file.equations.split_inclusive('\n').map(marked).collect();
    Ok(format!("Definition {START} := Prop.\n{program}\nLocate {MARK}.\n{equations}\nLocate {MARK}.\nReset {START}.\n"))
}

pub(super) fn reply(_: &Request<'_>, output: &str) -> Option<Answer> {
    let [program, equations, _] = output.splitn(3, MARK).collect::<Vec<_>>()[..] else { return None };
    Some(PHRASES.reply(first_error(program), first_error(equations)))
}

/// How far Rocq had come, and what it printed beside its prompts and our marks.
pub(super) fn last_words(_: &Request<'_>, output: &str) -> Vec<String> {
    let equation = output.rsplit_once(STEP).and_then(|(_, rest)| rest.split_whitespace().next());
    let progress = equation.map(|name| match name.rsplit_once("_by_").filter(|(_, how)| REDUCTIONS.contains(how)) {
        Some((function, how)) => format!("(it got as far as the reduction `{how}` of `{function}`)"),
        None => format!("(it got as far as the definition `{name}`)"),
    });
    let output = PROMPTS.iter().fold(output.to_owned(), |output, prompt| output.replace(prompt, ""));
    let is_own = |line: &&str| !line.trim().is_empty() && ![MARK, STEP].iter().any(|mark| line.contains(mark));
    progress.into_iter().chain(output.lines().filter(is_own).map(str::to_owned)).collect()
}

/// Later errors may only follow from the first.
fn first_error(part: &str) -> Vec<String> {
    let Some((_, error)) = part.split_once("Error:") else { return Vec::new() };
    vec![error.split("\n\n").next().unwrap_or(error).trim().to_owned()]
}

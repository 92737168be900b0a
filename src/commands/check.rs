//! `gainsay check`.

use gainsay_engine::{Calculus, Diagnostic, Edition, Probe, Suite};
use serde_json::{Value, json};

use crate::arguments::{Check, Program};
use crate::exit::{Error, Exit};
use crate::input::{self, Input};
use crate::{output, select};

pub(super) fn run(suites: &[Suite], arguments: &Check) -> Result<Exit, Error> {
    let (calculus, probe, input) = open(suites, &arguments.program)?;
    let checked = calculus.check(&input.text, &probe);
    for warning in &checked.warnings {
        output::note(warning.render_warning(&input.name, &input.text));
    }
    let objection = checked.verdict.as_ref().err();
    objection.inspect(|diagnostic| input.complain(diagnostic));
    if let Some(path) = &arguments.dot {
        if path.canonicalize().is_ok_and(|dot| arguments.program.file.canonicalize().is_ok_and(|file| dot == file)) {
            return Err(Error::Usage(format!("--dot would overwrite the program, {}", path.display())));
        }
        let graph = checked.call_graph.as_deref().unwrap_or("digraph calls {\n}\n");
        std::fs::write(path, graph).map_err(Error::io("write", path))?;
    }
    if arguments.program.json {
        output::json([verdict_json(objection, &input)])?;
    } else {
        output::line(format_args!("{}: {}", input.name, verdict(objection)))?;
    }
    Ok(objection.map_or(Exit::Success, Exit::from))
}

/// The calculus, rules and text that the arguments name.
pub(super) fn open<'a>(suites: &'a [Suite], program: &Program) -> Result<(&'a dyn Calculus, Probe, Input), Error> {
    let suite = input::suite_for(suites, &program.file, program.calculus.as_deref())?;
    let rules = select::rules(suites, &[suite.calculus().name()], &program.rules, Edition::Repaired)?;
    Ok((suite.calculus(), suite.probe(&rules), Input::read(&program.file)?))
}

/// Ends a test of a program that is not accepted.
pub(super) fn refuse(input: &Input, diagnostic: &Diagnostic, seed: Option<u64>, json: bool) -> Result<Exit, Error> {
    input.complain(diagnostic);
    if json {
        output::json([json!({ "seed": seed, "results": [] }), verdict_json(Some(diagnostic), input)])?;
    }
    Ok(diagnostic.into())
}

fn verdict(objection: Option<&Diagnostic>) -> &'static str {
    match objection.map(Exit::from) {
        None => "accepted",
        Some(Exit::Undecided) => "unknown",
        Some(_) => "rejected",
    }
}

pub(super) fn verdict_json(objection: Option<&Diagnostic>, input: &Input) -> Value {
    let Some(diagnostic) = objection else { return json!({ "verdict": verdict(None) }) };
    let (line, column) = diagnostic.position(&input.text);
    json!({
        "verdict": verdict(objection),
        "class": diagnostic.class.name(),
        "rule": diagnostic.rule,
        "message": diagnostic.message,
        "notes": diagnostic.notes,
        "line": line,
        "column": column,
    })
}

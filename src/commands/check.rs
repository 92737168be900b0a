//! `gainsay check`.

use gainsay_engine::{Checked, Diagnostic, Edition, Probe, Suite};
use gainsay_provers::Format;
use serde_json::{Value, json};

use crate::arguments::{Check, Program};
use crate::exit::{Error, Exit};
use crate::input::{Input, Located};
use crate::load::{self, Loaded, Specification};
use crate::{derivation, output};

pub(super) fn run(suites: &[Suite], arguments: &Check) -> Result<Exit, Error> {
    let (suite, probe, Loaded { input, objection }) = open(suites, &arguments.program)?;
    let calculus = suite.calculus();
    if let (Some(format), None) = (arguments.emit, &objection) {
        return emit(&suite, format, &input, &probe, arguments.program.json);
    }
    let check =
        |probe: &Probe| objection.map_or_else(|| calculus.check(&input.text, probe), |it| Checked::new(Err(it)));
    let (checked, judgments) =
        if arguments.derivation.is_some() { probe.derivation(check) } else { (check(&probe), None) };
    for Located { file, text, diagnostic } in checked.warnings.iter().map(|warning| input.locate(warning)) {
        output::note(diagnostic.render_warning(file, text));
    }
    let objection = checked.verdict.as_ref().err();
    if let Some(diagnostic) = objection {
        input.complain(diagnostic);
    }
    if let Some(path) = &arguments.dot {
        if path.canonicalize().is_ok_and(|dot| arguments.program.file.canonicalize().is_ok_and(|file| dot == file)) {
            return Err(Error::Usage(format!("--dot would overwrite the program, {}", path.display())));
        }
        let graph = checked.call_graph.clone().or_else(|| calculus.call_graph(&input.text, &probe));
        let graph = graph.unwrap_or_else(|| "digraph calls {\n}\n".to_owned());
        std::fs::write(path, graph).map_err(Error::io("write", path))?;
    }
    let derivation = arguments.derivation.map(|format| derivation::render(judgments.as_deref(), format)).transpose()?;
    if arguments.program.json {
        let derivation = derivation.map(|derivation| json!({ "derivation": derivation }));
        output::json(std::iter::once(verdict_json(objection, &input)).chain(derivation))?;
    } else if let Some(derivation) = derivation {
        output::line(derivation)?;
        output::note(format_args!("{}: {}", input.name(), verdict(objection)));
    } else {
        output::line(format_args!("{}: {}", input.name(), verdict(objection)))?;
    }
    Ok(objection.map_or(Exit::Success, Exit::from))
}

/// `--emit`. The file is the result, so our own verdict goes to standard error.
fn emit(suite: &Suite, format: &Format, input: &Input, probe: &Probe, json: bool) -> Result<Exit, Error> {
    let export = format.export(suite.calculus().name()).map_err(Error::Usage)?;
    let file = export.export(&input.text, probe).map(|exported| exported.file());
    let objection = suite.calculus().check(&input.text, probe).verdict.err();
    let refusal = file.as_ref().err().filter(|&refusal| Some(refusal) != objection.as_ref());
    objection.iter().chain(refusal).for_each(|diagnostic| input.complain(diagnostic));
    if json {
        output::json([verdict_json(objection.as_ref(), input), json!({ "emitted": file.as_ref().ok() })])?;
    } else {
        file.iter().try_for_each(|file| output::line(file.trim_end()))?;
        output::note(format_args!("{}: {}", input.name(), verdict(objection.as_ref())));
    }
    Ok(refusal.or(objection.as_ref()).map_or(Exit::Success, Exit::from))
}

/// The calculus, rules and text that the arguments name.
pub(super) fn open(suites: &[Suite], program: &Program) -> Result<(Suite, Probe, Loaded), Error> {
    let specification = Specification::read(suites, program.sources.family.spec.as_deref())?;
    let suite = load::suite_of(suites, specification.as_ref(), &program.file, program.calculus.as_deref())?;
    let suites = load::narrow(suites, specification.as_ref().filter(|it| it.of_rules_file().is_some()), &[])?;
    let rules = program.rules.rules(suites, &[suite.calculus().name()], Edition::Repaired)?;
    let loaded = load::program(suite.calculus(), &program.file, specification.as_ref(), &program.sources)?;
    Ok((suite.clone(), suite.probe(&rules), loaded))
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
    let Located { file, text, diagnostic } = input.locate(diagnostic);
    let (line, column) = diagnostic.position(text);
    json!({
        "verdict": verdict(objection),
        "class": diagnostic.class.name(),
        "rule": diagnostic.rule,
        "message": diagnostic.message,
        "notes": diagnostic.notes,
        "file": file,
        "line": line,
        "column": column,
    })
}

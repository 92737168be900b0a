//! `gainsay eval`.

use gainsay_engine::{Ending, EvalOptions, Evaluation, Suite};
use serde_json::{Value, json};

use super::check;
use crate::arguments::Eval;
use crate::exit::{Error, Exit};
use crate::load::Loaded;
use crate::output;

pub(super) fn run(suites: &[Suite], arguments: &Eval) -> Result<Exit, Error> {
    let (calculus, probe, Loaded { input, objection }) = check::open(suites, &arguments.program)?;
    let mut options = EvalOptions::default();
    (options.fuel, options.trace) = (arguments.fuel, arguments.trace);
    let evaluated = objection.map_or_else(|| calculus.evaluate(&input.text, &probe, &options), Err);
    let (evaluations, objection) = (evaluated.as_deref().unwrap_or_default(), evaluated.as_ref().err());
    match objection {
        Some(diagnostic) => input.complain(diagnostic),
        None if evaluations.is_empty() => {
            output::note(format_args!("{} asks for no term to be evaluated", input.name()))
        }
        None => {}
    }
    if arguments.program.json {
        let results: Vec<_> = evaluations.iter().map(to_json).collect();
        output::json([check::verdict_json(objection, &input), json!({ "results": results })])?;
    } else {
        evaluations.iter().try_for_each(show)?;
    }
    Ok(objection.map_or_else(|| Exit::of_all(evaluations.iter().map(exit)), Exit::from))
}

fn show(Evaluation { name, ending, value, trace, .. }: &Evaluation) -> Result<(), Error> {
    trace.iter().try_for_each(|step| output::line(format_args!("  {}", step.replace('\n', "\n  "))))?;
    let detail = value.as_ref().map_or_else(String::new, |term| format!(": {term}"));
    output::line(match ending {
        Ending::Value => format!("{name} = {}", value.as_deref().unwrap_or_default()),
        Ending::Abort => format!("{name} aborts"),
        Ending::Stuck => format!("{name} is stuck{detail}"),
        Ending::Diverges => format!("{name} diverges{detail}"),
        _ => format!("{name} ran out of fuel{detail}"),
    })
}

fn exit(evaluation: &Evaluation) -> Exit {
    match evaluation.ending {
        Ending::Value | Ending::Abort => Exit::Success,
        Ending::Stuck | Ending::Diverges => Exit::Failure,
        _ => Exit::Undecided,
    }
}

fn to_json(Evaluation { name, ending, value, trace, .. }: &Evaluation) -> Value {
    json!({ "name": name, "outcome": ending.name(), "value": value, "trace": trace })
}

//! Mugda, as the command line sees it.

use gainsay_calculi::mugda::check::Checker;
use gainsay_calculi::mugda::reference::{Halt, Reducer, Run, Strategy};
use gainsay_calculi::mugda::syntax::{Let, Program};
use gainsay_calculi::mugda::{Premise, Printer, Rule, parse};
use gainsay_engine::{
    Calculus, Case, Checked, Choices, Diagnostic, Ending, EvalOptions, Evaluation, Probe, RuleName, Trace,
};
use gainsay_generators::mugda::{near_miss, well_typed};
use gainsay_kit::Name;
use gainsay_kit::calls::Picture;

use crate::shared;

/// What the checker may spend on one declaration of a user's file.
pub(super) const CHECKER_FUEL: u64 = 2_000_000;
/// The largest term that an evaluation may make.
const MOST_NODES: usize = 4_000_000;

/// The steps within which a loop is looked for, to be drawn.
const STEPS_TO_A_LOOP: u64 = 2000;

pub(super) struct Mugda;

impl Calculus for Mugda {
    shared::identity!(
        "mugda",
        Program::EXTENSION,
        "Mehltretter, Termination Checking for a Dependently Typed Language"
    );

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        let parsed = match parse(text) {
            Ok(parsed) => parsed,
            Err(error) => return Checked::new(Err(error)),
        };
        let mut checker = Checker::new(probe, CHECKER_FUEL);
        let mut checked = Checked::new(checker.program(&parsed.program).map_err(|rejection| *rejection.0));
        checked.warnings = parsed.warnings;
        checked.call_graph = Picture::of_blocks(&checker.call_graphs).to_dot();
        checked
    }

    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let program = parse(text)?.program;
        Checker::new(probe, CHECKER_FUEL).program(&program).map_err(|rejection| *rejection.0)?;
        let reducer = Reducer::new(&program, probe);
        let mut printer = Printer::of(&program, []);
        let asked = program.lets().filter(|definition| definition.eval);
        Ok(asked.map(|definition| evaluation(&reducer, &mut printer, &program, definition, options)).collect())
    }

    fn call_graph(&self, text: &str, probe: &Probe) -> Option<String> {
        let program = parse(text).ok()?.program;
        let (mut picture, reducer) = (program.call_graph(probe, CHECKER_FUEL), Reducer::new(&program, probe));
        let run = |definition: &Let| Run::new(&reducer, STEPS_TO_A_LOOP, MOST_NODES).evaluate(&definition.body);
        let looping = program.lets().find_map(|definition| match run(definition) {
            Err(Halt::Diverges { through, .. }) => Some(through),
            _ => None,
        });
        picture.mark_loop(&looping.unwrap_or_default());
        picture.to_dot()
    }

    fn never_generated(&self, file: Option<&str>) -> Vec<String> {
        shared::never_generated(self, file, &gainsay_generators::mugda::edited_program, |program: &Program| {
            let mut terms = Vec::new();
            program.for_each_term(|term| terms.push(term.clone()));
            terms
        })
    }

    fn generate(&self, choices: &mut Choices, is_near_miss: bool) -> String {
        if is_near_miss { near_miss(choices) } else { well_typed(choices) }.print()
    }
}

fn evaluation(
    reducer: &Reducer<'_>,
    printer: &mut Printer,
    program: &Program,
    definition: &Let,
    options: &EvalOptions,
) -> Evaluation {
    let mut run = Run::new(reducer, options.fuel, MOST_NODES);
    let (ending, value) = match run.evaluate(&definition.body) {
        Ok(value) if reducer.stuck_call(&value).is_some() => (Ending::Stuck, Some(printer.atom(&value))),
        Ok(value) => (Ending::Value, Some(printer.atom(&value))),
        Err(Halt::Diverges { call, .. }) => {
            let variables = vec![Name::Hint("x"); call.loose() as usize];
            (Ending::Diverges, Some(Printer::of(program, &variables).atom(&call)))
        }
        Err(Halt::OutOfFuel) => (Ending::OutOfFuel, None),
    };
    let mut trace = Trace::new(options);
    let mut term = definition.body.clone();
    trace.push(|| printer.term(&term));
    for _ in 0..run.steps() {
        if !trace.has_room() {
            trace.skip();
            continue;
        }
        let Some(step) = reducer.step(&term, Strategy::CALL_BY_VALUE) else { break };
        term = step.reduct;
        trace.push(|| format!("{}: {}", step.rule.name(), printer.term(&term)));
    }
    Evaluation::new(&*definition.head.name.name, ending, value, trace.finish())
}

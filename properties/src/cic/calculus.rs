//! `cic`, as the command line sees it.

use gainsay_calculi::cic::matching::check::{FILE_FUEL, Kernel};
use gainsay_calculi::cic::matching::reference::{Machine, step};
use gainsay_calculi::cic::matching::show;
use gainsay_calculi::cic::matching::signature::Signature;
use gainsay_calculi::cic::matching::syntax::Definition;
use gainsay_calculi::cic::{Halt, Premise, Rule, recursors};
use gainsay_engine::{Calculus, Case, Checked, Choices, Diagnostic, Ending, EvalOptions, Evaluation, Probe, RuleName};
use gainsay_generators::cic::harm::{Theorem, Witness, Wrong};
use gainsay_generators::cic::matching::harm;
use gainsay_kit::{Shape, Tree};

use super::source::Source;

/// The most nodes that a trace shows, in all its steps together.
const TRACE_NODES: usize = 500_000;

pub(super) struct Cic;

impl Calculus for Cic {
    crate::shared::identity!(
        "cic",
        Source::EXTENSION,
        "Paulin-Mohring, Introduction to the Calculus of Inductive Constructions"
    );

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(Source::parse(text).and_then(|source| check(&source, probe, FILE_FUEL)))
    }

    /// The dialect of recursors has no recursive functions.
    fn call_graph(&self, text: &str, probe: &Probe) -> Option<String> {
        let Source::Matching(program) = Source::parse(text).ok()? else { return None };
        let looping = match harm::search(&program, Theorem::Normalisation).witness {
            Ok(Some(Witness { wrong: Wrong::Diverges(call), .. })) => Some(call),
            _ => None,
        };
        program.call_graph(probe, looping.as_ref()).to_dot()
    }

    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let program = match Source::parse(text)? {
            Source::Matching(program) => program,
            Source::Recursors(program) => return evaluations_of_recursors(&program, probe, options),
        };
        let mut kernel = Kernel::new(probe, FILE_FUEL);
        kernel.program(&program)?;
        let asked = program.definitions().filter(|definition| definition.evaluate);
        Ok(asked.map(|definition| evaluation(&kernel.signature, definition, options)).collect())
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        Source::generate(choices, near_miss).print()
    }
}

pub(super) fn check(source: &Source, probe: &Probe, fuel: u64) -> Result<(), Diagnostic> {
    match source {
        Source::Matching(program) => Kernel::new(probe, fuel).program(program),
        Source::Recursors(program) => recursors::check::Kernel::new(probe, fuel).program(program),
    }
}

fn evaluation(signature: &Signature, definition: &Definition, options: &EvalOptions) -> Evaluation {
    let (ending, value) = ending(Machine::new(signature, options.fuel).normal_form(&definition.body));
    let next = |term: &_| step(signature, term, true);
    let trace = trace(&definition.body, options, next, |term| show(term, []));
    Evaluation::new(&*definition.name.0, ending, value.map(|value| show(&value, [])), trace)
}

fn evaluations_of_recursors(
    program: &recursors::syntax::Program,
    probe: &Probe,
    options: &EvalOptions,
) -> Result<Vec<Evaluation>, Diagnostic> {
    let mut kernel = recursors::check::Kernel::new(probe, FILE_FUEL);
    kernel.program(program)?;
    let machine = || recursors::reference::Machine::new(&kernel.signature, options.fuel);
    let evaluation = |definition: &recursors::syntax::Definition| {
        let (ending, value) = ending(machine().value(&definition.body));
        let trace = trace(&definition.body, options, |term| machine().step(term).ok()?, recursors::show);
        Evaluation::new(&*definition.name.0, ending, value.as_ref().map(recursors::show), trace)
    };
    Ok(program.definitions().filter(|it| it.kind == recursors::syntax::Kind::Evaluated).map(evaluation).collect())
}

/// How an evaluation has ended, and the term that shows it.
fn ending<T>(result: Result<T, Halt<T>>) -> (Ending, Option<T>) {
    match result {
        Ok(value) => (Ending::Value, Some(value)),
        Err(Halt::Diverges(call)) => (Ending::Diverges, Some(call)),
        Err(Halt::Stuck(term)) => (Ending::Stuck, Some(term)),
        Err(Halt::Unknown) => (Ending::OutOfFuel, None),
    }
}

/// The steps from `start`, if they are asked for.
fn trace<S: Shape>(
    start: &Tree<S>,
    options: &EvalOptions,
    step: impl Fn(&Tree<S>) -> Option<(Rule, Tree<S>)>,
    show: impl Fn(&Tree<S>) -> String,
) -> Vec<String> {
    if !options.trace {
        return Vec::new();
    }
    let mut trace = vec![show(start)];
    let mut term = start.clone();
    let mut shown = 0;
    while let Some((rule, reduct)) = step(&term) {
        shown += reduct.nodes();
        if shown > TRACE_NODES || trace.len() as u64 > options.fuel {
            trace.push("… (the trace is cut short here)".to_owned());
            break;
        }
        trace.push(format!("{}: {}", rule.name(), show(&reduct)));
        term = reduct;
    }
    trace
}

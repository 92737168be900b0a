//! The search for a loop in a program that Agda accepts.

use gainsay_calculi::mugda::Printer;
use gainsay_calculi::mugda::reference::{Halt, Reducer, Run, Strategy};
use gainsay_calculi::mugda::syntax::{Declaration, Expr, Function, Pattern, Program, Term};
use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Name};

use super::readings::{self, Clauses};

const MOST_STEPS: u64 = 2000;
const MOST_NODES: usize = 20_000;
const LAZY_FUEL: u64 = 200_000;

/// A call of a function of `program` that has a certificate of divergence.
pub(super) fn in_blocks(program: &Program) -> Option<String> {
    let mut ends = (0..program.declarations.len()).rev();
    ends.find_map(|last| in_last(&Program { declarations: program.declarations[..=last].to_vec() }))
}

/// The same for the last declaration alone.
///
/// Our evaluator is strict and Agda's is lazy. So it runs the program as Agda's termination checker reads it, without
/// the calls that a let or a reduced call drops: that checker answers for all the others, in any order of evaluation.
fn in_last(program: &Program) -> Option<String> {
    let reading = readings::reduced(&readings::codata_as_data(program), Clauses::UpToRecursive)?;
    let Declaration::Block(block) = reading.declarations.last()? else { return None };
    let probe = Probe::repaired();
    let reducer = Reducer::new(&reading, &probe);
    let looping =
        block.functions.iter().flat_map(left_sides).find(|call| {
            matches!(Run::new(&reducer, MOST_STEPS, MOST_NODES).evaluate(call), Err(Halt::Diverges { .. }))
        })?;
    let variables = vec![Name::Hint("x"); looping.loose() as usize];
    Some(Printer::of(program, &variables).term(&looping))
}

/// A let of `program` that has a certificate of divergence, and that outermost reduction does not end either.
pub(super) fn in_lets(program: &Program) -> Option<String> {
    let (reading, probe) = (readings::codata_as_data(program), Probe::repaired());
    let reducer = Reducer::new(&reading, &probe);
    let looping = reading.lets().find(|it| {
        matches!(Run::new(&reducer, MOST_STEPS, MOST_NODES).evaluate(&it.body), Err(Halt::Diverges { .. }))
            && reducer.normalise(&it.body, &Fuel::new(LAZY_FUEL), || Strategy::OUTERMOST).is_err()
    })?;
    Some(looping.head.name.name.to_string())
}

/// The most general call that each clause matches.
fn left_sides(function: &Function) -> impl Iterator<Item = Term> {
    let head = Term::new(Expr::Constant(function.head.name.clone()));
    function.clauses.iter().map(move |clause| head.clone().applied(clause.patterns.iter().map(Pattern::to_term)))
}

//! The order of reduction does not matter. The checker relies on that when it evaluates open terms.

use gainsay_calculi::mugda::Printer;
use gainsay_calculi::mugda::reference::Strategy;
use gainsay_engine::Property;
use gainsay_engine::statement::expect;
use gainsay_generators::mugda::program;

use super::accepted::Accepted;
use crate::shared::CONFLUENCE;

/// Innermost, outermost and random reduction of a body end in the same normal form, up to unrolling.
pub(super) fn confluence() -> Property {
    let statement = "Any two orders of reduction meet, on open terms too, up to the unrolling of corecursive calls.";
    CONFLUENCE.theorem("confluence", "Section 2.3.3, assumed", statement, program, |program, trial| {
        let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
        let lets = accepted.lets()?.map(|definition| (&definition.body, Vec::new()));
        for (term, variables) in lets.chain(program.clauses().map(|clause| (&clause.body, clause.variables()))) {
            let fuel = accepted.fuel();
            let innermost = reducer.normalise(term, &fuel, || Strategy::INNERMOST)?;
            if innermost.same(term) {
                continue;
            }
            let outermost = reducer.normalise(term, &fuel, || Strategy::OUTERMOST)?;
            let random = reducer.normalise(term, &fuel, || {
                trial.count_step();
                let bits = trial.sampler().below(4);
                Strategy { outermost: bits & 1 == 1, rightmost: bits & 2 == 2, ..Strategy::INNERMOST }
            })?;
            for (order, other) in [("outermost first", outermost), ("in a random order", random)] {
                expect(reducer.joinable(&innermost, &other, &fuel)?, "two normal forms", || {
                    let mut printer = Printer::of(program, variables.clone());
                    let [term, one, other] = [term, &innermost, &other].map(|term| printer.excerpt(term));
                    format!("The term\n    {term}\nreduces innermost first to\n    {one}\nand {order} to\n    {other}")
                })?;
            }
        }
        Ok(())
    })
}

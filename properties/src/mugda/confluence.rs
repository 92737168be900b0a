//! The order of reduction does not matter. The checker relies on that when it evaluates open terms.

use gainsay_calculi::mugda::Printer;
use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::Program;
use gainsay_engine::{Claim, Property, Trial};
use gainsay_generators::mugda::program;

use super::accepted::Accepted;

/// Innermost, outermost and random reduction of a body end in the same normal form, up to unrolling.
pub(super) fn confluence() -> Property {
    let statement = "Any two orders of reduction meet, on open terms too, up to the unrolling of corecursive calls.";
    let claim = Claim::new("confluence", "confluence", "Section 2.3.3, assumed", statement);
    Property::new(claim, program, |program: &Program, trial: &Trial| {
        let accepted = Accepted::new(program, trial)?;
        let reducer = Reducer::new(program, trial.probe());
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
                if !reducer.joinable(&innermost, &other, &fuel)? {
                    let mut printer = Printer::of(program, variables);
                    let [term, one, other] = [term, &innermost, &other].map(|term| printer.excerpt(term));
                    let explanation = format!(
                        "The term\n    {term}\nreduces innermost first to\n    {one}\nand {order} to\n    {other}"
                    );
                    return Err(accepted.refuted("two normal forms", explanation));
                }
            }
        }
        Ok(())
    })
}

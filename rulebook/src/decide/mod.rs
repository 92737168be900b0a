//! Decides a judgment well enough to accuse someone: a *no* stands only if all that the search assumed is borne out.

mod laws;

use gainsay_engine::intern;

use crate::model::Terms;
use crate::solve::{Assumption, Solver, Support, Unproved};

/// What a careful search has come to.
pub(crate) struct Decision<'a> {
    pub(crate) answer: Result<Terms, Unproved>,
    /// It has the record of the derivation, or of the failure.
    pub(crate) solver: Solver<'a>,
}

/// Asks `question` of the careful solvers that `new_solver` makes.
pub(crate) fn decide<'a>(
    new_solver: &dyn Fn() -> Solver<'a>,
    question: &dyn Fn(&mut Solver<'a>) -> Result<Terms, Unproved>,
) -> Decision<'a> {
    let plain = Decision::of(new_solver(), question);
    let has_subsumed = plain.solver.assumptions.iter().any(|it| matches!(it, Assumption::SubsumesOnce(_)));
    if plain.answer.is_ok() || !has_subsumed {
        return plain;
    }
    let mut solver = new_solver();
    solver.repeats_subsumption = true;
    // If the order is transitive as far as it was tested, this is only one more test of that, on the types at hand.
    if plain.solver.assumptions.iter().all(|&assumption| laws::support(&solver, assumption) != Support::None) {
        solver.patience = 1;
    }
    let repeating = Decision::of(solver, question);
    if matches!(repeating.answer, Err(Unproved::Unknown(_))) { plain } else { repeating }
}

impl<'a> Decision<'a> {
    fn of(mut solver: Solver<'a>, question: &dyn Fn(&mut Solver<'a>) -> Result<Terms, Unproved>) -> Self {
        let mut answer = question(&mut solver);
        if answer == Err(Unproved::No) || (answer.is_ok() && solver.has_negated) {
            let mut assumptions = solver.assumptions.iter().copied();
            if let Some(false_one) = assumptions.find(|&it| laws::support(&solver, it) == Support::None) {
                let law = laws::statement(solver.book, false_one);
                answer = Err(Unproved::Unknown(intern(&format!("it could not be shown that {law}"))));
            }
        }
        Self { answer, solver }
    }

    /// The laws on which a *no* rests that are only tested, each as a sentence without its full stop.
    pub(crate) fn tested_laws(&self) -> Vec<String> {
        let is_tested = |&assumption: &Assumption| laws::support(&self.solver, assumption) == Support::Tested;
        let assumptions = self.solver.assumptions.iter().copied().filter(is_tested);
        let mut laws: Vec<_> = assumptions.map(|it| laws::statement(self.solver.book, it)).collect();
        laws.sort();
        laws.dedup();
        laws
    }
}

//! The theorems, for the dialect of recursors.

use gainsay_calculi::cic::recursors::check::{Kernel, Turned};
use gainsay_calculi::cic::recursors::reference::Machine;
use gainsay_calculi::cic::recursors::show;
use gainsay_calculi::cic::recursors::syntax::Program;
use gainsay_engine::statement::{expect, explain, given};
use gainsay_engine::{Class, NotHeld, Outcome, Trial};
use gainsay_generators::cic::harm::Theorem;
use gainsay_generators::cic::recursors::closed_uses;
use gainsay_generators::cic::recursors::harm;
use gainsay_kit::theorems::keeps_type;

use super::FUEL;
use super::theorems::has_stepped;

/// How many closed terms are drawn for one case, and the steps of each.
const ROUNDS: usize = 4;
const STEPS: u64 = 1000;

/// The premise of every theorem.
fn accepting<'a>(program: &Program, trial: &'a Trial) -> Result<Kernel<'a>, NotHeld> {
    let mut kernel = Kernel::new(trial.probe(), FUEL);
    given(kernel.program(program))?;
    Ok(kernel)
}

/// The normal form of a definition has its type. Open terms count, since only they need K and η.
pub(super) fn subject_reduction(program: &Program, trial: &Trial) -> Outcome {
    let mut kernel = accepting(program, trial)?;
    for definition in program.definitions() {
        kernel.refuel();
        let reduct = kernel.normal_form(&definition.body)?;
        if reduct == definition.body {
            continue;
        }
        trial.count_step();
        let verdict = kernel.has_type(&definition.levels, &reduct, &definition.ty);
        if verdict.is_err() {
            let mut lenient = Kernel::trusting(program, trial.probe(), FUEL)?.turning(Turned::lenient());
            let verdict = lenient.has_type(&definition.levels, &reduct, &definition.ty);
            if !verdict.is_err_and(|objection| objection.class != Class::Limit) {
                return Err(NotHeld::Unknown("conversion is not decided"));
            }
        }
        keeps_type(verdict, [&definition.body, &definition.ty, &reduct], show)?;
    }
    has_stepped(trial)
}

/// An accepted program has no harm that refutes `theorem`.
pub(super) fn never(program: &Program, trial: &Trial, theorem: Theorem) -> Outcome {
    accepting(program, trial)?;
    super::theorems::is_harmless(harm::search(program, ROUNDS, Some(theorem)), trial, show)
}

pub(super) fn evaluators_agree(program: &Program, trial: &Trial) -> Outcome {
    let mut kernel = accepting(program, trial)?;
    let mut uses = closed_uses(&kernel.signature, ROUNDS);
    uses.retain(|it| kernel.is_proof(&it.term) != Ok(true));
    if uses.is_empty() {
        return Err(NotHeld::Discarded("no closed term"));
    }
    for term in uses.iter().map(|it| &it.term) {
        let value = Machine::new(&kernel.signature, STEPS).value(term).map_err(|_| NotHeld::Unknown("no value"))?;
        kernel.refuel();
        let (own, is_same) = (kernel.normal_form(term)?, kernel.convertible(term, &value)?);
        expect(is_same, "different values", || {
            explain([("The term", show(term)), ("evaluates to", show(&value)), ("and in the kernel to", show(&own))])
        })?;
    }
    Ok(())
}

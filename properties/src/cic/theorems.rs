//! The theorems, for fixpoints and clauses. Each is about an accepted program, and the closed applications of its functions.

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::reference::{Machine, step};
use gainsay_calculi::cic::matching::show;
use gainsay_calculi::cic::matching::syntax::{Program, Term};
use gainsay_engine::statement::{expect, explain, given};
use gainsay_engine::{NotHeld, Outcome, Trial};
use gainsay_generators::cic::harm::{Found, Theorem};
use gainsay_generators::cic::matching::harm;
use gainsay_kit::theorems::{UpTo, follow, keeps_type};
use gainsay_kit::{Shape, Tree};

use super::FUEL;

/// How many applications, and how many steps of each, the slower theorems look at.
const APPLICATIONS: usize = 3;
const STEPS: usize = 12;

/// The premise of every theorem. Gives the kernel that has accepted `program`, and a few of its closed terms.
pub(super) fn closed_terms<'a>(
    program: &Program,
    trial: &'a Trial,
) -> Result<(Kernel<'a>, Vec<(Term, Term)>), NotHeld> {
    let mut kernel = Kernel::new(trial.probe(), FUEL);
    given(kernel.program(program))?;
    let mut terms = harm::applications(program)?;
    if terms.is_empty() {
        return Err(NotHeld::Discarded("no closed term"));
    }
    let mut sampler = trial.sampler();
    let sample = (0..APPLICATIONS.min(terms.len())).map(|_| terms.swap_remove(sampler.below(terms.len()))).collect();
    Ok((kernel, sample))
}

pub(super) fn subject_reduction(program: &Program, trial: &Trial) -> Outcome {
    let (mut kernel, terms) = closed_terms(program, trial)?;
    kernel.checks_guards = false;
    for (term, ty) in terms {
        let step =
            |kernel: &mut Kernel<'_>, term: &Term| Ok(step(&kernel.signature, term, trial.sampler().chance(2, 3)));
        follow(&mut kernel, (term, UpTo::Steps(STEPS)), step, |kernel, rule, [term, reduct]| {
            trial.probe().fire(rule);
            trial.count_step();
            keeps_type(kernel.has_type(reduct, &ty), [term, &ty, reduct], |term| show(term, []))
        })?;
    }
    has_stepped(trial)
}

/// A case in which nothing reduces says nothing of reducts.
pub(super) fn has_stepped(trial: &Trial) -> Outcome {
    if trial.steps() == 0 { Err(NotHeld::Discarded("no redex")) } else { Ok(()) }
}

/// An accepted program has no harm that refutes `theorem`.
pub(super) fn never(program: &Program, trial: &Trial, theorem: Theorem) -> Outcome {
    given(Kernel::new(trial.probe(), FUEL).program(program))?;
    is_harmless(harm::search(program, theorem), trial, |term| show(term, []))
}

/// The outcome of a search for harm in an accepted program.
pub(super) fn is_harmless<S: Shape>(found: Found<S>, trial: &Trial, show: fn(&Tree<S>) -> String) -> Outcome {
    (0..found.steps.min(1000)).for_each(|_| trial.count_step());
    let Some(witness) = found.witness? else { return Ok(()) };
    let explanation = format!("It is accepted, but {}", witness.explain(show));
    Err(NotHeld::refuted(witness.kind(), explanation))
}

pub(super) fn evaluators_agree(program: &Program, trial: &Trial) -> Outcome {
    let (mut kernel, terms) = closed_terms(program, trial)?;
    for (term, ty) in terms {
        let lazy =
            Machine::new(&kernel.signature, 2000).normal_form(&term).map_err(|_| NotHeld::Unknown("no normal form"))?;
        kernel.refuel();
        let (own, is_same) = (kernel.normal_form(&term)?, kernel.convertible(&term, &lazy)?);
        expect(is_same, "different values", || {
            let term = format!("{} : {}", show(&term, []), show(&ty, []));
            explain([("The term", term), ("evaluates to", show(&lazy, [])), ("and in the kernel to", show(&own, []))])
        })?;
    }
    Ok(())
}

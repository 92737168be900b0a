//! Reduction to a normal form, with a certificate when there is a loop.

use gainsay_calculi::shared::{OutOfFuel, Rewriting, Shape, Tree};
use gainsay_engine::{Ending, EvalOptions, Evaluation, NotHeld, Outcome, Trial};
use rustc_hash::FxHashSet;

use super::confluence::Show;
use super::explain;

/// Contracts a redex chosen at random, if there is one.
pub(crate) fn random_step<R: Rewriting>(
    rules: &R,
    term: &Tree<R::Shape>,
    trial: &Trial,
) -> Result<Option<Tree<R::Shape>>, OutOfFuel> {
    let count = rules.redexes(term)?;
    if count == 0 {
        return Ok(None);
    }
    trial.count_step();
    let redex = trial.sampler().below(count);
    rules.step(term, redex)
}

/// Every sequence of steps from `term` ends. A term that reaches a term that contains it is the certificate that one
/// does not.
pub(crate) fn strongly_normalising<R: Rewriting>(
    rules: &R,
    term: &Tree<R::Shape>,
    trial: &Trial,
    show: Show<'_, R>,
) -> Outcome {
    let (mut term, mut earlier) = (term.clone(), FxHashSet::default());
    while let Some(reduct) = random_step(rules, &term, trial)? {
        earlier.insert(std::mem::replace(&mut term, reduct));
        let mut again = None;
        term.for_each_subterm(&mut |_, subterm| again = again.take().or_else(|| earlier.get(subterm)));
        if let Some(again) = again {
            let steps = explain([("The term reduces to", show(again)), ("which goes on to", show(&term))]);
            return Err(NotHeld::refuted(
                "loop",
                format!("{steps}\nThat contains the former, so it can go on for ever."),
            ));
        }
    }
    Ok(())
}

/// Runs a deterministic `step`, which gives the name of its rule and the reduct, for `gainsay eval`.
/// A term that takes no step is classified by `ending`; one that comes back diverges.
pub(crate) fn evaluate<S: Shape>(
    name: &str,
    term: &Tree<S>,
    options: &EvalOptions,
    mut step: impl FnMut(&Tree<S>) -> Result<Option<(&'static str, Tree<S>)>, OutOfFuel>,
    ending: impl Fn(&Tree<S>) -> Ending,
    show: impl Fn(&Tree<S>) -> String,
) -> Evaluation {
    let mut trace: Vec<_> = options.trace.then(|| show(term)).into_iter().collect();
    // Brent's cycle detection: each term is compared with the one at the last power of two.
    let (mut term, mut landmark) = (term.clone(), term.clone());
    let mut taken = 0_u64;
    let ending = loop {
        match step(&term) {
            Ok(None) => break ending(&term),
            Ok(Some((rule, reduct))) if taken < options.fuel => {
                trace.extend(options.trace.then(|| format!("→ ({rule}) {}", show(&reduct))));
                (term, taken) = (reduct, taken + 1);
            }
            _ => break Ending::OutOfFuel,
        }
        if term == landmark {
            break Ending::Diverges;
        }
        if taken.is_power_of_two() {
            landmark = term.clone();
        }
    };
    Evaluation::new(name, ending, (ending != Ending::OutOfFuel).then(|| show(&term)), trace)
}

//! Reduction to a normal form, with a certificate when there is a loop.

use gainsay_engine::statement::explain;
use gainsay_engine::{NotHeld, Outcome, Trial};
use rustc_hash::FxHashSet;

use super::{Show, UpTo, follow};
use crate::{OutOfFuel, Rewriting, Tree};

/// Contracts a redex chosen at random, if there is one.
pub fn random_step<R: Rewriting>(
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

/// [`follow`], along redexes that are chosen at random.
pub fn follow_at_random<R: Rewriting>(
    rules: &R,
    from: (Tree<R::Shape>, UpTo),
    trial: &Trial,
    mut judge: impl FnMut([&Tree<R::Shape>; 2]) -> Outcome,
) -> Outcome {
    let step = |(): &mut (), term: &_| Ok(random_step(rules, term, trial)?.map(|reduct| ((), reduct)));
    follow(&mut (), from, step, |(), (), step| judge(step)).map(drop)
}

/// Every sequence of steps from `term` ends. A term that reaches a term that contains it is the certificate that one
/// does not.
pub fn strongly_normalising<R: Rewriting>(
    rules: &R,
    term: &Tree<R::Shape>,
    trial: &Trial,
    show: Show<'_, R>,
) -> Outcome {
    let mut earlier = FxHashSet::default();
    follow_at_random(rules, (term.clone(), UpTo::End), trial, |[term, reduct]| {
        earlier.insert(term.clone());
        let mut again = None;
        reduct.for_each_subterm(&mut |_, subterm| again = again.take().or_else(|| earlier.get(subterm)));
        let Some(again) = again else { return Ok(()) };
        let steps = explain([("The term reduces to", show(again)), ("which goes on to", show(reduct))]);
        Err(NotHeld::refuted("loop", format!("{steps}\nThat contains the former, so it can go on for ever.")))
    })
}

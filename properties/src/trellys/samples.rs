//! What a statement quantifies over: programs, and their subterms and reductions. Where those are few, all are taken,
//! so that a small counterexample does not depend on luck.

use gainsay_calculi::trellys::erased::{Erased, for_each_in_scope};
use gainsay_calculi::trellys::erasure::erase;
use gainsay_calculi::trellys::parallel::Reduction;
use gainsay_calculi::trellys::program::Program;
use gainsay_engine::{Choices, NotHeld, Outcome, Trial};
use gainsay_generators::trellys::{self as generate, Aim, Root};
use gainsay_kit::Name;

use super::premises::Accepted;
use crate::shared::each;

/// The subterms that are tested in one case.
const SUBTERMS: usize = 6;

/// A term with at most this many parallel steps has them all tested.
const FEW_REDUCTIONS: usize = 8;

/// A reduct with more nodes than this is not reduced further.
pub(super) const LARGEST_REDUCT: usize = 100_000;

pub(super) fn programs(aim: Aim) -> impl Fn(&mut Choices) -> Program {
    move |choices| generate::program(choices, aim)
}

/// Terms that need not be well typed.
pub(super) fn raw(root: Root) -> impl Fn(&mut Choices) -> Program {
    move |choices| generate::raw(choices, root)
}

/// Types are made by conversion and by application, so programs that are built round each come in turn.
pub(super) fn cast_or_any(choices: &mut Choices) -> Program {
    let aim = if choices.chance(1, 2) { Aim::Cast } else { Aim::Any };
    generate::program(choices, aim)
}

/// Some positions among `count`. The first is always one of them.
pub(super) fn pick(count: usize, trial: &Trial) -> Vec<usize> {
    if count <= SUBTERMS {
        return (0..count).collect();
    }
    std::iter::once(0).chain((1..SUBTERMS).map(|_| trial.sampler().below(count))).collect()
}

/// One parallel step from `term`. It is reflexive only if `term` has no redex.
pub(super) fn reduction(term: &Erased, trial: &Trial) -> Reduction {
    let mut sampler = trial.sampler();
    let density = 1 + sampler.below(3) as u32;
    let reduction = Reduction::choose(term, trial.probe(), &mut || sampler.chance(density, 4));
    if reduction.is_reflexive() { Reduction::choose(term, trial.probe(), &mut || true) } else { reduction }
}

/// Every parallel step from `term` if there are few, and otherwise `count` of them.
pub(super) fn reductions(term: &Erased, count: usize, trial: &Trial) -> Vec<Reduction> {
    Reduction::all(term, trial.probe(), FEW_REDUCTIONS)
        .unwrap_or_else(|| (0..count).map(|_| reduction(term, trial)).collect())
}

/// The reducts of `term` by [`reductions`].
pub(super) fn reducts(term: &Erased, count: usize, trial: &Trial) -> Result<Vec<Erased>, NotHeld> {
    reductions(term, count, trial).iter().map(|reduction| reduct(term, reduction, trial)).collect()
}

pub(super) fn reduct(term: &Erased, reduction: &Reduction, trial: &Trial) -> Result<Erased, NotHeld> {
    if !reduction.is_reflexive() {
        trial.count_step();
    }
    small(reduction.apply(term, trial.probe())?)
}

pub(super) fn small(term: Erased) -> Result<Erased, NotHeld> {
    if term.nodes() <= LARGEST_REDUCT { Ok(term) } else { Err(NotHeld::Unknown("the size of a reduct")) }
}

/// Tests the erasure of each term that the program names, with no typing premise.
pub(super) fn each_raw(program: &Program, trial: &Trial, mut test: impl FnMut(&Erased) -> Outcome) -> Outcome {
    each(program.named(), "no term", |named| test(&small(erase(&named.term, trial.probe()))?))
}

/// The same as [`each_raw`], if the program is well typed.
pub(super) fn each_typed(program: &Program, trial: &Trial, mut test: impl FnMut(&Erased) -> Outcome) -> Outcome {
    Accepted::annotated(program, trial)?
        .each_judgment(|_, judgment| test(&small(erase(&judgment.term, trial.probe()))?))
}

/// A sample of the subterms of `term` that are `wanted`, each with the names of its free variables.
pub(super) fn subterms(term: &Erased, trial: &Trial, wanted: impl Fn(&Erased) -> bool) -> Vec<(Vec<Name>, Erased)> {
    let mut count = 0;
    term.for_each_subterm(&mut |_, subterm| count += usize::from(wanted(subterm)));
    let picked = pick(count, trial);
    let mut positions = 0..;
    let mut found = Vec::new();
    for_each_in_scope(term, &mut Vec::new(), &mut |scope, subterm| {
        if wanted(subterm) && positions.next().is_some_and(|position| picked.contains(&position)) {
            found.push((scope.to_vec(), subterm.clone()));
        }
    });
    found
}

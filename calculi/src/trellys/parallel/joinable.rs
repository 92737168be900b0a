//! Joinability, `m ⇓ n` (Definition 9). It is undecidable, so there are three answers. Neither definite answer
//! assumes confluence, which is itself under test.

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Fueled, OutOfFuel, deep, try_all};
use rustc_hash::FxHashSet;

use super::{Reduction, develop, has_congruence, reduces};
use crate::trellys::erased::Erased;
use crate::trellys::evaluator::evaluate;

/// The search gives up on terms with more nodes than this.
const LARGEST: usize = 4_000;
/// The complete developments that are tried.
const ROUNDS: usize = 6;
/// The call-by-value steps that are tried before each development.
const STEPS: u32 = 200;
/// The nodes, over all reducts, that an exhaustive search may visit.
const EXHAUSTIVE_WORK: u64 = 30_000;

/// Whether `left ⇓ right`. The answer is no only if each has finitely many reducts, and all were compared.
pub fn are_joinable(left: &Erased, right: &Erased, probe: &Probe) -> Fueled<bool> {
    if find_join(left, right, probe) {
        return Ok(true);
    }
    let ((lefts, all_lefts), (rights, all_rights)) = (reducts(left, probe), reducts(right, probe));
    match lefts.is_disjoint(&rights) {
        false => Ok(true),
        true if all_lefts && all_rights => Ok(false),
        true => Err(OutOfFuel),
    }
}

/// Whether a quick search shows that `left ⇓ right`.
pub fn find_join(left: &Erased, right: &Erased, probe: &Probe) -> bool {
    let is_normal = |term: &Erased| Reduction::choose(term, probe, &mut || true).is_reflexive();
    if left == right || (is_normal(left) && is_normal(right)) {
        return left == right;
    }
    search(left, right, probe, &Fuel::new(50 * LARGEST as u64)).unwrap_or(false)
}

fn search(left: &Erased, right: &Erased, probe: &Probe, fuel: &Fuel) -> Fueled<bool> {
    let (mut left, mut right) = (left.clone(), right.clone());
    for _ in 0..ROUNDS {
        if left == right || reduces(&left, &right, probe) == Ok(true) || reduces(&right, &left, probe) == Ok(true) {
            return Ok(true);
        }
        let nodes = left.nodes().max(right.nodes());
        fuel.burn(nodes as u64)?;
        if nodes > LARGEST {
            break;
        }
        if left.is_value() && right.is_value() {
            return Ok(children_join(&left, &right, probe, fuel)? || develop(&left, probe)? == develop(&right, probe)?);
        }
        let advance = |term: &Erased| {
            let evaluated =
                evaluate(term, STEPS, probe, fuel)?.map(|(result, _)| result).filter(|result| result != term);
            evaluated.map_or_else(|| if term.is_value() { Ok(term.clone()) } else { develop(term, probe) }, Ok)
        };
        let next = (advance(&left)?, advance(&right)?);
        if next.0 == left && next.1 == right {
            break;
        }
        (left, right) = next;
    }
    Ok(left == right || children_join(&left, &right, probe, fuel)?)
}

fn children_join(left: &Erased, right: &Erased, probe: &Probe, fuel: &Fuel) -> Fueled<bool> {
    match left.zip(right) {
        Some(pairs) if has_congruence(left, probe) && left.nodes().max(right.nodes()) <= LARGEST => {
            try_all(pairs, |(_, this, that)| deep(|| search(&this, &that, probe, fuel)))
        }
        _ => Ok(false),
    }
}

/// Reducts of `term` by any number of steps, and whether those are all. A parallel step is a sequence of steps that
/// take one redex each, so only those are tried.
fn reducts(term: &Erased, probe: &Probe) -> (FxHashSet<Erased>, bool) {
    let fuel = Fuel::new(EXHAUSTIVE_WORK);
    let mut seen = FxHashSet::from_iter([term.clone()]);
    let mut queue = std::collections::VecDeque::from([term.clone()]);
    while let Some(term) = queue.pop_front() {
        for wanted in 0.. {
            if fuel.burn(term.nodes() as u64).is_err() {
                return (seen, false);
            }
            let mut offers = 0..;
            let reduction = Reduction::choose(&term, probe, &mut || offers.next() == Some(wanted));
            if reduction.is_reflexive() {
                break;
            }
            let Ok(reduct) = reduction.apply(&term, probe) else { return (seen, false) };
            if seen.insert(reduct.clone()) {
                queue.push_back(reduct);
            }
        }
    }
    (seen, true)
}

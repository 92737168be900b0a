//! The Church-Rosser theorem, which the thesis relies on, and the postponement of η.

use std::collections::VecDeque;

use gainsay_calculi::caledon::derivation::erase;
use gainsay_calculi::caledon::reference::Reducer;
use gainsay_calculi::caledon::{Expr, System, Term, TermExt};
use gainsay_engine::{NotHeld, Property};
use gainsay_generators::caledon::{derivation, program};
use gainsay_kit::theorems::{confluence, diamond, random_step};
use gainsay_kit::{Fuel, Rewriting, deep};
use rustc_hash::FxHashSet;

use super::{CICC, TYPED, drawn, in_cicc, inlined, show};
use crate::shared::{CONFLUENCE, expect, explain};

pub(super) fn of_cicc() -> Property {
    let statement = "Two sequences of βη steps from a term of CICC meet.";
    CONFLUENCE.theorem("confluence", "section 2.2.1", statement, drawn(program, CICC), |case, trial| {
        let fuel = Fuel::for_case(case);
        let program = inlined(&in_cicc(case, System::Cicc, trial, &fuel)?.0, &fuel)?;
        let reducer = Reducer { probe: trial.probe(), fuel: &fuel, eta: true };
        program.definitions().try_for_each(|(_, term)| confluence(&reducer, term, trial, &show))
    })
}

pub(super) fn of_derived() -> Property {
    let statement = "Two parallel β steps from a term of CICC⁻ meet in one more each.";
    CONFLUENCE.theorem("diamond", "section 4.2", statement, drawn(derivation, CICC), |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, _) = in_cicc(case, System::Derivations, trial, &fuel)?;
        let reducer = Reducer { probe: trial.probe(), fuel: &fuel, eta: false };
        program.definitions().try_for_each(|(_, term)| diamond(&reducer, &erase(term), trial, &show))
    })
}

/// Whether `term` reduces to one that is `wanted`, by a search of all its reducts, the nearest first.
pub(super) fn reachable(
    rules: &Reducer<'_>,
    term: &Term,
    mut wanted: impl FnMut(&Term) -> Result<bool, NotHeld>,
) -> Result<bool, NotHeld> {
    let mut queue = VecDeque::from([term.clone()]);
    let mut seen = FxHashSet::default();
    if wanted(term)? {
        return Ok(true);
    }
    while let Some(term) = queue.pop_front() {
        for redex in 0..rules.redexes(&term)? {
            let Some(reduct) = rules.step(&term, redex)?.filter(|reduct| seen.insert(reduct.clone())) else { continue };
            if wanted(&reduct)? {
                return Ok(true);
            }
            queue.push_back(reduct);
        }
    }
    Ok(false)
}

/// Decides `term →η* target`.
fn contracts_to(term: &Term, target: &Term) -> bool {
    let by_parts =
        || term.zip(target).is_some_and(|pairs| pairs.iter().all(|(_, part, goal)| contracts_to(part, goal)));
    let at_the_root = || match &**term {
        Expr::Lambda(mode, _, _, body) => contracts_to(body, &target.shift(1).applied(mode.clone(), Term::variable(0))),
        _ => false,
    };
    term == target || (term.nodes() > target.nodes() && deep(|| by_parts() || at_the_root()))
}

/// Of two steps. Longer sequences follow, by moving one β step at a time to the front.
pub(super) fn decomposition() -> Property {
    let statement = "If A →βη* B, then there is a C with A →β* C and C →η* B.";
    CONFLUENCE.theorem("reduction-decomposition", "Theorem 3.3.3", statement, drawn(program, TYPED), |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, _) = in_cicc(case, System::Cicc, trial, &fuel)?;
        let [beta, both] = [false, true].map(|eta| Reducer { probe: trial.probe(), fuel: &fuel, eta });
        program.definitions().try_for_each(|(_, term)| {
            let end = (0..2).try_fold(term.clone(), |term, _| {
                random_step(&both, &term, trial).map(|reduct| reduct.unwrap_or(term))
            })?;
            expect(reachable(&beta, term, |middle| Ok(contracts_to(middle, &end)))?, "η cannot wait", || {
                explain([("The term", show(term)), ("reduces to", show(&end))])
                    + "\nbut not by β steps and then η steps."
            })
        })
    })
}

//! Tests several properties in turn, and then spends more where a pass would say least.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;

use crate::property::claim::Evidence;
use crate::search::guide::Guide;
use crate::search::pursuit::pursue;
use crate::search::run::Run;
use crate::search::settings::{Budget, Strategy};

/// The cases for each property under a switch that nothing has refuted yet: a green table would say that its premise
/// is not needed.
const CASES_FOR_A_SWITCH: u64 = 100_000;

/// The tests that are spent on going on from false lemmas to harm, in each calculus that has some and shows none.
const TESTS_FOR_HARM: u64 = 30_000;

/// What a survey spends on its runs.
pub struct Survey<'a> {
    /// That of each run, to start with.
    pub budget: Budget,
    /// Whether a run goes on past that while a rule that its claim is about is unused.
    pub seeks_unused_rules: bool,
    /// Whether the runs of the named calculus go on past a budget of cases, until one refutes a flipped switch.
    pub extends_runs_of: &'a dyn Fn(&str) -> bool,
    /// Whether the search goes on from a false lemma to harm.
    pub pursues_harm: bool,
}

/// When a survey shows one of its runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    /// After a case, on the way to this budget.
    Case(Budget),
    /// When the survey leaves it, for now or for good.
    Rest,
    /// When going on from a false lemma has refuted its property.
    Pursued,
}

/// It sees a run with its place among the runs. If it breaks, so does the survey.
pub(super) type Watch<'w> = dyn FnMut(usize, &Run<'_>, Moment) -> ControlFlow<()> + 'w;

impl Survey<'_> {
    /// Takes the `runs` to their ends. Those of one calculus stand together, and all have the same settings. It breaks if
    /// `watch` does, or if those are interrupted.
    pub fn carry_out(&self, runs: &mut [Run<'_>], watch: &mut Watch<'_>) -> ControlFlow<()> {
        let mut guide = Guide::default();
        for place in 0..runs.len() {
            if runs[place].settings.strategy == Strategy::Guided {
                guide.accompany(runs, place, self.budget, watch)?;
            }
            let run = &mut runs[place];
            advance(place, run, self.budget, watch)?;
            while let Some(larger) = run.budget_for_unused_rules().filter(|_| self.seeks_unused_rules) {
                advance(place, run, larger, watch)?;
            }
        }
        self.extend_switched(runs, watch)?;
        if self.pursues_harm { pursue_harm(runs, watch) } else { ControlFlow::Continue(()) }
    }

    /// Gives more cases to the runs under a flipped switch, until one is refuted.
    fn extend_switched(&self, runs: &mut [Run<'_>], watch: &mut Watch<'_>) -> ControlFlow<()> {
        let Budget::Cases(mut cases) = self.budget else { return ControlFlow::Continue(()) };
        let is_switched = |place: &usize| (self.extends_runs_of)(runs[*place].property().calculus());
        let switched: Vec<_> = (0..runs.len()).filter(is_switched).collect();
        while cases < CASES_FOR_A_SWITCH {
            cases = CASES_FOR_A_SWITCH.min(cases.max(1) * 2);
            for &place in &switched {
                if switched.iter().any(|other| runs[*other].report().counterexample.is_some()) {
                    return ControlFlow::Continue(());
                }
                advance(place, &mut runs[place], Budget::Cases(cases), watch)?;
            }
        }
        ControlFlow::Continue(())
    }
}

fn advance(place: usize, run: &mut Run<'_>, budget: Budget, watch: &mut Watch<'_>) -> ControlFlow<()> {
    let mut flow = ControlFlow::Continue(());
    run.advance_watched(budget, &mut |run| {
        flow = watch(place, run, Moment::Case(budget));
        flow
    });
    watch(place, run, Moment::Rest)?;
    flow
}

/// In each calculus that shows no harm, goes on from the cases that refute its lemmas.
fn pursue_harm(runs: &mut [Run<'_>], watch: &mut Watch<'_>) -> ControlFlow<()> {
    let shows_harm =
        |run: &Run<'_>| run.report().counterexample.as_ref().is_some_and(|it| it.evidence == Evidence::Harm);
    let mut first = 0;
    for own in runs.chunk_by_mut(|one, other| one.property().calculus() == other.property().calculus()) {
        if !own.iter().any(shows_harm)
            && let Some(place) = pursue(own, TESTS_FOR_HARM)
        {
            watch(first + place, &own[place], Moment::Pursued)?;
        }
        first += own.len();
    }
    let is_interrupted = runs.iter().any(|run| run.settings.interrupt.load(Relaxed));
    if is_interrupted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

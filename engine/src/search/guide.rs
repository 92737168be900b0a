//! The guided strategy in a survey: an [exploration](super::explore) that takes turns with each run.
//!
//! The runs stay random. They have the counts and the verdicts, which cases that are chosen for being odd would distort.

use std::ops::{ControlFlow, Range};
use std::time::Instant;

use crate::choices::seeds;
use crate::search::explore::Explorer;
use crate::search::run::{GRACE, Run};
use crate::search::settings::Budget;
use crate::search::survey::{Moment, Watch};

/// The tries of a run in one turn, and the visits of the exploration.
const TRIES: u64 = 128;
const VISITS: u64 = 512;

/// The exploration of the calculus at hand, and the places of that calculus's runs.
#[derive(Default)]
pub(super) struct Guide<'a>(Option<(Range<usize>, Explorer<'a>)>);

impl<'a> Guide<'a> {
    /// Takes the run at `place` to the end of its `budget`. Meanwhile any run of its calculus may be refuted, or get a suspect.
    pub(super) fn accompany(
        &mut self,
        runs: &mut [Run<'a>],
        place: usize,
        budget: Budget,
        watch: &mut Watch<'_>,
    ) -> ControlFlow<()> {
        self.0.take_if(|(places, _)| !places.contains(&place));
        let (places, explorer) = self.0.get_or_insert_with(|| of_calculus(runs, place));
        while !runs[place].is_done(budget) {
            take_turn(&mut runs[place], place, budget, watch)?;
            retire_refuted(explorer, &runs[places.clone()]);
            let left = if let Budget::Time(left) = budget.less(runs[place].report.elapsed) { Some(left) } else { None };
            let before = explorer.elapsed;
            let found =
                explorer.advance(explorer.visits + VISITS, left.and_then(|left| Instant::now().checked_add(left)));
            runs[place].report.elapsed += explorer.elapsed - before;
            if let Some((refuted, counterexample)) = found {
                let refuted = places.start + refuted;
                runs[refuted].refute(counterexample);
                show_change(runs, place, refuted, watch)?;
            }
        }
        let deadline = matches!(budget, Budget::Time(_)).then(|| Instant::now() + GRACE);
        retire_refuted(explorer, &runs[places.clone()]);
        while let Some((suspected, suspect)) = explorer.next_suspect(deadline) {
            runs[places.start + suspected].report.suspects.add(suspect);
            show_change(runs, place, places.start + suspected, watch)?;
        }
        ControlFlow::Continue(())
    }
}

fn retire_refuted(explorer: &mut Explorer<'_>, runs: &[Run<'_>]) {
    (0..runs.len()).filter(|&at| runs[at].report().counterexample.is_some()).for_each(|at| explorer.retire(at));
}

/// Shows the run that has `changed` while that at `place` is taken further. Whoever watches meets the runs in their order.
fn show_change(runs: &[Run<'_>], place: usize, changed: usize, watch: &mut Watch<'_>) -> ControlFlow<()> {
    (place.min(changed)..=changed).try_for_each(|at| watch(at, &runs[at], Moment::Rest))
}

/// An exploration of the calculus whose first run is at `first`. Each shard, and each resumption, has other cases.
fn of_calculus<'a>(runs: &[Run<'a>], first: usize) -> (Range<usize>, Explorer<'a>) {
    let own = runs[first..].iter().take_while(|run| run.property().calculus() == runs[first].property().calculus());
    let (properties, settings): (Vec<_>, _) = (own.clone().map(Run::property).collect(), &runs[first].settings);
    let mut explorer = Explorer::new(&properties, settings);
    explorer.reseed(seeds::derive(settings.seed, settings.shard.case(own.map(|run| run.report().attempts()).sum())));
    (first..first + properties.len(), explorer)
}

fn take_turn(run: &mut Run<'_>, place: usize, budget: Budget, watch: &mut Watch<'_>) -> ControlFlow<()> {
    let (end, mut flow) = (run.report().attempts() + TRIES, ControlFlow::Continue(()));
    run.advance_watched(budget, &mut |run| {
        flow = watch(place, run, Moment::Case(budget));
        if run.report().attempts() < end { flow } else { ControlFlow::Break(()) }
    });
    flow
}

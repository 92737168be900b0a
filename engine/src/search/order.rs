//! The order in which a run takes its cases, and how far it has come in that.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use crate::choices::enumerate::{self, Enumerator};
use crate::search::parallel::{self, Pace};
use crate::search::settings::Shard;
use crate::search::stream::{Place, Stream, Tried};

/// How far a [`Run`](crate::Run) has come. With its [`Report`](crate::Report), that is all that it takes to resume it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Position {
    /// How many of its shard's case numbers are used up.
    pub(super) taken: u64,
    /// How many tries the next has had.
    retry: u32,
    enumerator: Enumerator,
    pub(super) exhausted: bool,
}

impl Position {
    /// That of a random run of `shard` that has tested all its cases below the number `end`.
    pub fn before(end: u64, shard: Shard) -> Self {
        Self { taken: shard.share_of(end), ..Self::default() }
    }

    /// The number after that of the last case that a random run of `shard` has tested.
    pub fn end(&self, shard: Shard) -> u64 {
        self.taken.checked_sub(1).map_or(0, |last| shard.case(last) + 1)
    }

    /// Moves past a try at the next numbered case.
    pub(super) fn pass(&mut self, tried: &Tried) {
        (self.taken, self.retry) = if tried.is_last() { (self.taken + 1, 0) } else { (self.taken, self.retry + 1) };
    }

    /// The shard's next case in the enumeration, unless every sequence has had its turn.
    pub(super) fn enumerate(&mut self, stream: &Stream<'_>) -> Option<Tried> {
        let (shard, size) = (stream.settings.shard, stream.settings.size);
        let (subject, conditions) = (&stream.property.subject, stream.conditions(Place::default()));
        while let Some(ranks) = self.enumerator.next(size, |choices| drop(subject.generate(choices, conditions))) {
            let case = self.taken;
            self.taken += 1;
            if case % u64::from(shard.count()) == u64::from(shard.index()) {
                return Some(stream.attempt(Place { case, retry: 0 }, enumerate::choices_of(ranks, size)));
            }
        }
        self.exhausted = true;
        None
    }

    /// Gives `take` each try from here on, up to the shard's case number `end`, until it breaks.
    pub(super) fn round<B>(
        self,
        end: u64,
        stream: &Stream<'_>,

        mut take: impl FnMut(Tried) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let work = |nth| {
            let retry = if nth == self.taken { self.retry } else { 0 };
            stream.tries(Place { case: stream.settings.shard.case(nth), retry })
        };
        let pace = if stream.property.oracle.is_some() { Pace::SLOW } else { Pace::QUICK };
        parallel::in_order(self.taken..end, stream.settings.jobs, pace, work, |tried| {
            let flow = take(tried);
            if flow.is_break() {
                stream.call_off();
            }
            flow
        })
    }
}

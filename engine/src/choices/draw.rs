//! The one thing that a generator sees: a source of choices that records what it drew.

use std::hash::{BuildHasher, Hash};

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rustc_hash::FxBuildHasher;

use crate::choices::source::Source;

/// The size that generators aim at unless told otherwise: roughly the nodes of a generated term.
pub const DEFAULT_SIZE: u32 = 30;

/// Room for the choices of a small case, so that recording them seldom allocates.
const ROOM: usize = 128;

/// A source of choices.
///
/// Zero is always the simplest choice, and an exhausted source gives zeros, so a generator must reach its leaves
/// when every choice is zero. Draw a flag for "one more" rather than a length, and wrap each subterm or list
/// element (with its flag) in a span: the shrinker deletes spans, zeroes them, and replaces a span by a
/// descendant with the same label.
pub struct Choices {
    source: Source,
    size: u32,
    recording: Recording,
    /// While replaying an edit inside a span: that span, and the choices to go on with once it closes.
    resume: Option<(usize, Vec<u32>)>,
}

/// What a generator drew.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recording {
    pub(crate) values: Vec<u32>,
    /// In the order in which they were opened, so a span comes before its descendants.
    pub(crate) spans: Vec<Labelled>,
    /// See [`Choices::note_near_miss`].
    pub(crate) near_misses: Vec<NearMiss>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NearMiss {
    /// A hash of the condition.
    pub(crate) condition: u64,
    /// How many choices came before it.
    pub(crate) at: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Labelled {
    pub(crate) label: &'static str,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// A span that [`Choices::close`] has yet to close.
#[must_use = "pass this to `Choices::close`"]
pub struct OpenSpan(usize);

impl Choices {
    pub(crate) fn new(source: Source, size: u32) -> Self {
        Self {
            source,
            size,
            recording: Recording { values: Vec::with_capacity(ROOM), ..Recording::default() },
            resume: None,
        }
    }

    /// Random choices that depend on `seed` alone.
    pub fn from_seed(seed: u64, size: u32) -> Self {
        Self::new(Source::Random(Xoshiro256PlusPlus::seed_from_u64(seed)), size)
    }

    /// Choices read from a fuzzer's input.
    pub(crate) fn from_bytes(bytes: &[u8], size: u32) -> Self {
        Self::new(Source::Bytes(bytes.to_vec(), 0, None), size)
    }

    pub(crate) fn replay(values: Vec<u32>, size: u32) -> Self {
        Self::new(Source::Replay(values.into_iter()), size)
    }

    /// These recorded choices until the span numbered `span` closes, and `rest` from there. What follows an edited
    /// span so gets its old choices, however many the span now draws.
    pub(crate) fn resuming(self, span: usize, rest: Vec<u32>) -> Self {
        Self { resume: Some((span, rest)), ..self }
    }

    pub(crate) fn finish(self) -> (Recording, Source) {
        (self.recording, self.source)
    }

    /// How large a case to aim at. See [`DEFAULT_SIZE`].
    pub fn size(&self) -> u32 {
        self.size
    }

    /// A number in `0..bound`, or zero if `bound` is zero.
    pub fn below(&mut self, bound: usize) -> usize {
        let value = self.source.below(u32::try_from(bound.max(1)).unwrap_or(u32::MAX));
        self.recording.values.push(value);
        value as usize
    }

    /// True about `times` in every `out_of` draws. False is the simpler answer.
    pub fn chance(&mut self, times: u32, out_of: u32) -> bool {
        let against = out_of.saturating_sub(times);
        let total = out_of.max(times);
        if total == 0 || !matches!(self.source, Source::Random(_)) {
            return self.weighted(&[against, times]) == Some(1);
        }
        // Fast path: gives the same result as `weighted`.
        let answer = self.source.below(total) >= against;
        self.recording.values.push(answer.into());
        answer
    }

    /// The index of an option, drawn in proportion to `weights`, or `None` if all are zero.
    /// The first option with a weight is the simplest.
    #[inline]
    pub fn weighted(&mut self, weights: &[u32]) -> Option<usize> {
        let total = u32::try_from(weights.iter().map(|&weight| u64::from(weight)).sum::<u64>()).unwrap_or(u32::MAX);
        if total == 0 {
            return None;
        }
        let index = self.source.weighted(weights, total);
        self.recording.values.push(index as u32);
        Some(index)
    }

    /// One of `options`, or `None` if there are none. The first is the simplest.
    pub fn pick<'a, T>(&mut self, options: &'a [T]) -> Option<&'a T> {
        if options.is_empty() {
            return None;
        }
        options.get(self.below(options.len()))
    }

    /// Starts a span of choices that belong together, such as those of one subterm.
    pub fn open(&mut self, label: &'static str) -> OpenSpan {
        let start = self.recording.values.len();
        self.recording.spans.push(Labelled { label, start, end: start });
        OpenSpan(self.recording.spans.len() - 1)
    }

    /// Ends a span.
    pub fn close(&mut self, span: OpenSpan) {
        if let Some(labelled) = self.recording.spans.get_mut(span.0) {
            labelled.end = self.recording.values.len();
        }
        if let Some((_, rest)) = self.resume.take_if(|(edited, _)| *edited == span.0) {
            self.source.go_on_with(rest);
        }
    }

    /// Records that the generator ignores a side `condition` here. If the case is accepted all the same, a guided search
    /// takes that for a sign of a hole.
    pub fn note_near_miss(&mut self, condition: impl Hash) {
        let (condition, at) = (FxBuildHasher.hash_one(condition), self.recording.values.len());
        self.recording.near_misses.push(NearMiss { condition, at });
    }

    /// Runs `draw` inside a span.
    pub fn span<T>(&mut self, label: &'static str, draw: impl FnOnce(&mut Self) -> T) -> T {
        let span = self.open(label);
        let drawn = draw(self);
        self.close(span);
        drawn
    }
}

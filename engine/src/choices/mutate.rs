//! The edits that make a variation on a recording of choices.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IteratorRandom;

use crate::choices::source::Source;
use crate::choices::{Choices, Recording};

#[derive(Clone, Copy)]
enum Variation {
    /// Draws everything from a span on afresh: what was declared stays, and its uses are new.
    RedrawRest,
    /// Draws one span afresh.
    RedrawSpan,
    /// Replaces a span by one of the donor's with the same label.
    Graft,
}

/// Each variation, as often as its weight.
const VARIATIONS: [Variation; 8] = {
    use Variation::{Graft, RedrawRest, RedrawSpan};
    [RedrawRest, RedrawRest, RedrawRest, RedrawRest, RedrawSpan, RedrawSpan, RedrawSpan, Graft]
};

/// The choices `kept`, and then random ones.
pub(crate) fn continuing(kept: &[u32], rng: Xoshiro256PlusPlus, size: u32) -> Choices {
    Choices::new(Source::Varied(Vec::from(kept).into_iter(), rng), size)
}

/// Choices like those of `parent`, with one part drawn afresh or taken from `donor`. Wherever a recorded choice is
/// missing or no longer open, a random one takes its place.
pub(crate) fn mutate(parent: &Recording, donor: &Recording, mut rng: Xoshiro256PlusPlus, size: u32) -> Choices {
    let Recording { values, spans, .. } = parent;
    let from = |kept: &[u32], rng| continuing(kept, rng, size);
    let site = rng.random_range(0..spans.len().max(1));
    let Some(&span) = spans.get(site) else {
        return from(&values[..rng.random_range(0..=values.len())], rng);
    };
    let before = &values[..span.start];
    let after = values[span.end..].to_vec();
    match VARIATIONS[rng.random_range(0..VARIATIONS.len())] {
        Variation::RedrawRest => from(before, rng),
        Variation::RedrawSpan => from(before, rng).resuming(site, after),
        Variation::Graft => {
            let graft = donor.spans.iter().filter(|other| other.label == span.label).choose(&mut rng);
            let graft = graft.map_or(&[][..], |graft| &donor.values[graft.start..graft.end]);
            from(&[before, graft].concat(), rng).resuming(site, after)
        }
    }
}

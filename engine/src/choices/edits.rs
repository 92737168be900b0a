//! The edits that make a recording of choices simpler.

use crate::choices::{Choices, Recording};

/// A kind of edit. Each has a number of sites in a recording, and a few edits at each site.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Pass {
    /// Make every choice of a span zero.
    Zero,
    /// Leave a span out.
    Delete,
    /// Replace a span by a descendant with the same label.
    Hoist,
    /// Make one choice smaller.
    Lower,
}

/// How many descendants to try in a span's place. Deeper ones are reached by hoisting again.
const HOISTS: usize = 12;

impl Pass {
    /// The boldest first.
    pub(crate) const ALL: [Self; 4] = [Self::Zero, Self::Delete, Self::Hoist, Self::Lower];

    pub(crate) fn sites(self, recording: &Recording) -> usize {
        match self {
            Self::Zero | Self::Delete | Self::Hoist => recording.spans.len(),
            Self::Lower => recording.values.len(),
        }
    }

    /// The edited choices to try at `site`, which is below [`sites`](Self::sites).
    pub(crate) fn edits(self, recording: &Recording, site: usize, size: u32) -> Vec<Choices> {
        let Recording { values, spans, .. } = recording;
        let within = |span: usize, kept: usize, inserted: &[u32]| {
            let rest = values[spans[span].end..].to_vec();
            Choices::replay([&values[..kept], inserted].concat(), size).resuming(span, rest)
        };
        match self {
            Self::Zero => {
                let span = spans[site];
                let is_simplest = values[span.start..span.end].iter().all(|&value| value == 0);
                if is_simplest { Vec::new() } else { vec![within(site, span.start, &[])] }
            }
            Self::Delete => {
                let span = spans[site];
                let without = || Choices::replay([&values[..span.start], &values[span.end..]].concat(), size);
                if span.start == span.end { Vec::new() } else { vec![without()] }
            }
            Self::Hoist => {
                let span = spans[site];
                let descendants = spans[site + 1..].iter().take_while(|inner| inner.start < span.end);
                let alike = descendants.filter(|inner| inner.label == span.label).take(HOISTS);
                alike.map(|inner| within(site, span.start, &values[inner.start..inner.end])).collect()
            }
            Self::Lower => {
                let enclosing = spans.iter().rposition(|span| span.start <= site && site < span.end);
                let lowered = lower_than(values[site]).map(|value| match enclosing {
                    Some(span) => within(span, site, &[&[value], &values[site + 1..spans[span].end]].concat()),
                    None => Choices::replay([&values[..site], &[value], &values[site + 1..]].concat(), size),
                });
                lowered.collect()
            }
        }
    }
}

/// Zero, then ever closer to `value`.
fn lower_than(value: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(value), |gap| Some(gap / 2)).take_while(|&gap| gap > 0).map(move |gap| value - gap)
}

/// Orders recordings by the nodes of their case, then by length, then by value. Shrinking only goes down, so it ends.
pub(crate) fn complexity(nodes: usize, recording: &Recording) -> (usize, usize, &[u32]) {
    (nodes, recording.values.len(), &recording.values)
}

//! Bar charts, as HTML, so that they follow the width of the page and can be read without seeing them.

use std::collections::BTreeMap;

use maud::{Markup, html};

use crate::campaign::scoreboard::{self, BUCKETS, Score};

/// A bar for each name, as long as its share of `whole`.
pub(super) fn bars<N: AsRef<str>>(title: &str, counts: impl IntoIterator<Item = (N, u64)>, whole: u64) -> Markup {
    let percent = |count: u64| 100.0 * count as f64 / whole.max(count).max(1) as f64;
    html! {
        figure.bars {
            figcaption { (title) }
            table {
                @for (name, count) in counts {
                    tr.none[count == 0] {
                        th scope="row" { (name.as_ref()) }
                        td.bar { span style=(format!("width:{:.1}%", percent(count))) {} }
                        td.number { (count) }
                    }
                }
            }
        }
    }
}

/// The cases by `values`, in ranges that double.
pub(super) fn histogram(title: &str, values: impl Iterator<Item = (usize, u64)>) -> Markup {
    let mut ranges = BTreeMap::<u32, u64>::new();
    values.for_each(|(value, cases)| *ranges.entry(usize::BITS - value.leading_zeros()).or_default() += cases);
    let name = |bits: u32| match bits {
        0 | 1 => bits.to_string(),
        _ => format!("{}–{}", 1_u128 << (bits - 1), (1_u128 << bits) - 1),
    };
    let span = ranges.keys().next().zip(ranges.keys().next_back()).map_or(0..0, |(&first, &last)| first..last + 1);
    let counts = span.map(|bits| (name(bits), ranges.get(&bits).copied().unwrap_or(0)));
    bars(title, counts, ranges.values().copied().max().unwrap_or(0))
}

/// Etna's bucket chart: for each calculus, its switches by the time that it took to refute them.
pub(super) fn buckets(scores: &[Score]) -> Markup {
    fn calculus(score: &Score) -> &str {
        score.switch.split('/').next().unwrap_or_default()
    }
    html! {
        figure.buckets {
            figcaption {
                "Switches refuted within: "
                @for (index, bucket) in (0..).zip(BUCKETS) { span class=(format!("key b{index}")) { (bucket) } " " }
            }
            table {
                @for scores in scores.chunk_by(|one, other| calculus(one) == calculus(other)) {
                    tr {
                        th scope="row" { (calculus(&scores[0])) }
                        td { div.stack {
                            @for (index, (bucket, count)) in (0..).zip(scoreboard::bucket_counts(scores.iter())) {
                                @if count > 0 {
                                    span class=(format!("b{index}")) style=(format!("flex-grow:{count}"))
                                        title=(bucket) { (count) }
                                }
                            }
                        } }
                    }
                }
            }
        }
    }
}

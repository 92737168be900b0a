//! Where choices come from: one variant a driver.

use std::sync::LazyLock;

use arbitrary::Unstructured;
use quickcheck::Gen;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::seeds;

pub(crate) enum Source {
    /// A named generator, not `SmallRng`, so that a seed means the same on every platform.
    Random(Xoshiro256PlusPlus),
    Quickcheck(Box<Gen>),
    /// A fuzzer's input, and how much of it has been used. Random choices that depend on the input follow it, since a
    /// fuzzer starts from short inputs, and zeros would make those tiny programs.
    Bytes(Vec<u8>, usize, Option<Xoshiro256PlusPlus>),
    /// Recorded choices, perhaps edited by the shrinker.
    Replay(std::vec::IntoIter<u32>),
    /// Recorded choices, with random ones wherever they are missing or not open.
    Varied(std::vec::IntoIter<u32>, Xoshiro256PlusPlus),
    /// The enumerator's path: the rank of each choice among the options that are open.
    Ranks {
        ranks: std::vec::IntoIter<u32>,
        open_options: Vec<u32>,
    },
}

impl Source {
    /// Replaces what is left of the recorded choices.
    pub(crate) fn go_on_with(&mut self, rest: Vec<u32>) {
        if let Self::Replay(values) | Self::Varied(values, _) = self {
            *values = rest.into_iter();
        }
    }

    /// A number in `0..bound`, where `bound` is not zero. An exhausted source gives zero.
    #[inline]
    pub(crate) fn below(&mut self, bound: u32) -> u32 {
        if let Self::Random(rng) = self { rng.random_range(0..bound) } else { self.any_below(bound) }
    }

    fn any_below(&mut self, bound: u32) -> u32 {
        match self {
            Self::Random(rng) => rng.random_range(0..bound),
            Self::Quickcheck(generator) => ((u64::from(random_word(generator)) * u64::from(bound)) >> 32) as u32,
            Self::Bytes(bytes, used, rest) if *used == bytes.len() && !bytes.is_empty() => rest
                .get_or_insert_with(|| Xoshiro256PlusPlus::seed_from_u64(seeds::digest_of_bytes(bytes)))
                .random_range(0..bound),
            Self::Bytes(bytes, used, _) => {
                let mut input = Unstructured::new(&bytes[*used..]);
                let value = input.int_in_range(0..=bound - 1).unwrap_or(0);
                *used = bytes.len() - input.len();
                value
            }
            Self::Replay(values) => values.next().filter(|&value| value < bound).unwrap_or(0),
            Self::Varied(values, rng) => {
                values.next().filter(|&value| value < bound).unwrap_or_else(|| rng.random_range(0..bound))
            }
            Self::Ranks { ranks, open_options } => {
                open_options.push(bound);
                ranks.next().unwrap_or(0).min(bound - 1)
            }
        }
    }

    /// The index of an option whose weight is not zero. `total` is the sum of the weights, and is not zero.
    #[inline]
    pub(crate) fn weighted(&mut self, weights: &[u32], total: u32) -> usize {
        match self {
            Self::Random(rng) => holder_of(rng.random_range(0..total), weights),
            _ => self.any_weighted(weights, total),
        }
        .unwrap_or(0)
    }

    fn any_weighted(&mut self, weights: &[u32], total: u32) -> Option<usize> {
        let mut open = (0..weights.len()).filter(|&index| weights[index] > 0);
        let recorded = |values: &mut std::vec::IntoIter<u32>| {
            values.next().map(|value| value as usize).filter(|&index| weights.get(index).is_some_and(|&it| it > 0))
        };
        match self {
            Self::Replay(values) => recorded(values).or_else(|| open.next()),
            Self::Varied(values, rng) => recorded(values).or_else(|| holder_of(rng.random_range(0..total), weights)),
            Self::Ranks { .. } => {
                let rank = self.below(open.clone().count() as u32);
                open.nth(rank as usize)
            }
            Self::Random(_) | Self::Quickcheck(_) | Self::Bytes(..) => holder_of(self.below(total), weights),
        }
    }
}

/// The option that holds `ticket`, if each holds as many tickets as its weight.
#[inline]
fn holder_of(mut ticket: u32, weights: &[u32]) -> Option<usize> {
    weights.iter().position(|&weight| {
        let hit = ticket < weight;
        ticket = ticket.wrapping_sub(weight);
        hit
    })
}

/// A uniform number. quickcheck favours 0, 1 and the maximum among integers, so it is made of bytes that are chosen.
pub(crate) fn random_word(generator: &mut Gen) -> u32 {
    static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| (0..=u8::MAX).collect());
    u32::from_be_bytes(std::array::from_fn(|_| generator.choose(&BYTES).copied().unwrap_or(0)))
}

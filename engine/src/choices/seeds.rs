//! Seeds and digests that are the same on every platform and in every release.

/// FNV-1a.
pub(crate) fn digest(text: &str) -> u64 {
    digest_of_bytes(text.as_bytes())
}

pub(crate) fn digest_of_bytes(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// The `index`th seed of the stream `seed`, by the output function of SplitMix64.
pub(crate) fn derive(seed: u64, index: u64) -> u64 {
    fn mix(word: u64) -> u64 {
        let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ word >> 31
    }
    mix(mix(seed).wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)))
}

/// `first`, and then other salts that depend on it alone.
pub(crate) fn salts(first: u64) -> impl Iterator<Item = u64> {
    std::iter::once(first).chain((0..).map(move |index| derive(first, index)))
}

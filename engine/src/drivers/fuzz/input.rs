//! A visit as the bytes of a fuzzer's input, and back.
//!
//! | Bytes | Hold |
//! |--:|---|
//! | 3 | [`MARK`] |
//! | 4 | A digest of the name of the property whose generator makes the case |
//! | 1 | Whether the properties that share the case test it too |
//! | 1 | The size |
//! | 8 | The seed of the samples, and of any choices that are missing |
//! | | The choices, each in seven bits to a byte, the lowest first, with the top bit set where more follow |
//!
//! Any other bytes are an input too: the first picks the property, and the rest is the seed.

use crate::choices::{DEFAULT_SIZE, seeds};
use crate::property::Property;
use crate::search::explore::Explorer;
use crate::search::explore::accounts::Kept;
use crate::search::explore::visit::{Origin, Visit};

const MARK: &[u8; 3] = b"\0gs";

/// Whether `input` names its property, as all do that the fuzzer makes.
pub fn names_its_property(input: &[u8]) -> bool {
    input.starts_with(MARK)
}

/// Whether `input` names a property that `explorer` does not have.
pub(super) fn is_of_another_property(explorer: &Explorer<'_>, input: &[u8]) -> bool {
    let name = input.strip_prefix(MARK).and_then(<[u8]>::first_chunk);
    name.is_some_and(|name| explorer.properties().all(|property| digest(property) != *name))
}

fn digest(property: &Property) -> [u8; 4] {
    (seeds::digest(&property.name()) as u32).to_le_bytes()
}

/// The input for `visit`, which has made the case `kept`. A fresh case needs only its seed.
pub(super) fn encode(explorer: &Explorer<'_>, visit: &Visit, kept: &Kept) -> Vec<u8> {
    let flags = [u8::from(visit.testers != [visit.source]), u8::try_from(visit.size).unwrap_or(u8::MAX)];
    let mut input = [&MARK[..], &digest(explorer.property(visit.source)), &flags, &visit.seed.to_le_bytes()].concat();
    if matches!(&visit.origin, Origin::After(before) if before.is_empty()) {
        return input;
    }
    for mut choice in kept.recording.values.iter().copied() {
        while choice > 0x7f {
            input.push(choice as u8 | 0x80);
            choice >>= 7;
        }
        input.push(choice as u8);
    }
    input
}

/// The visit that `input` stands for, unless it is empty, or names a property that `explorer` does not have.
pub(super) fn decode(explorer: &Explorer<'_>, input: &[u8]) -> Option<Visit> {
    let Some(input) = input.strip_prefix(MARK) else {
        let source = usize::from(*input.first()?).checked_rem(explorer.properties().count())?;
        let (origin, seed) = (Origin::After(Vec::new()), seeds::digest_of_bytes(&input[1..]));
        return Some(Visit { source, origin, size: DEFAULT_SIZE, seed, testers: vec![source], payer: None });
    };
    let (name, input) = input.split_first_chunk()?;
    let (&[is_shown, size], input) = input.split_first_chunk()?;
    let (seed, choices) = input.split_first_chunk()?;
    let source = explorer.properties().position(|property| digest(property) == *name)?;
    let number = |bytes: &[u8]| bytes.iter().rfold(0_u32, |high, byte| high << 7 | u32::from(byte & 0x7f));
    let origin = Origin::After(choices.split_inclusive(|&byte| byte <= 0x7f).map(number).collect());
    let testers = [&[source][..], if is_shown > 0 { explorer.sharers(source) } else { &[] }].concat();
    Some(Visit { source, origin, size: size.into(), seed: u64::from_le_bytes(*seed), testers, payer: None })
}

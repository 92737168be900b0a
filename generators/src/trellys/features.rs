//! What one program may use. Varying this from case to case makes rare combinations common (swarm testing).

use gainsay_engine::Choices;

/// A kind of side condition that a near miss ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// Any term where a value is wanted.
    NonValue,
    /// An erased variable at run time.
    ErasedUse,
    /// A `join` of terms that are not known to meet.
    Join,
    /// A `conv` that changes a subterm with no proof.
    Unproved,
    /// A term of any type.
    WrongType,
    /// A substitution into a type that may not survive it.
    Dependency,
    /// A `rec` at any type.
    Recursion,
    /// A `case` that skips a constructor.
    MissingBranch,
    /// A constructor with a name that is taken.
    ReusedName,
}

const SLIPS: [(Slip, u32); 9] = [
    (Slip::NonValue, 6),
    (Slip::ErasedUse, 2),
    (Slip::Join, 3),
    (Slip::Unproved, 1),
    (Slip::WrongType, 2),
    (Slip::Dependency, 3),
    (Slip::Recursion, 1),
    (Slip::MissingBranch, 1),
    (Slip::ReusedName, 1),
];

/// Each number multiplies the weight of some productions: 0 turns them off, and 3 makes them common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Features {
    pub(super) irrelevance: u32,
    pub(super) equations: u32,
    pub(super) casts: u32,
    pub(super) computed_types: u32,
    pub(super) polymorphism: u32,
    pub(super) recursion: u32,
    /// `abort`, and calls that need not end.
    pub(super) effects: u32,
    pub(super) slip: Option<Slip>,
}

impl Features {
    pub(super) fn draw(choices: &mut Choices, near_miss: bool) -> Self {
        choices.span("features", |choices| {
            let mut level = |weights: [u32; 3]| [1, 0, 3][choices.weighted(&weights).unwrap_or(0)];
            Self {
                irrelevance: level([2, 1, 1]),
                equations: level([2, 1, 1]),
                casts: level([2, 1, 1]),
                computed_types: level([2, 1, 1]),
                polymorphism: level([2, 1, 1]),
                recursion: level([2, 1, 1]),
                effects: level([2, 6, 1]),
                slip: near_miss.then(|| SLIPS[choices.weighted(&SLIPS.map(|(_, weight)| weight)).unwrap_or(0)].0),
            }
        })
    }
}

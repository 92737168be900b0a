//! What one program may use. Varying this from case to case makes rare combinations common (swarm testing).

use gainsay_engine::Choices;

/// A kind of side condition that a near miss ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// Any term as the irrelevant argument of a function.
    NonValueArgument,
    /// Any term as an irrelevant field.
    NonValueField,
    /// Any term as a proof that is erased.
    NonValueProof,
    /// Any term as an operand of `injdom`, `injrng` or `injtcon`.
    NonValueOperand,
    /// The variable of an irrelevant λ at run time.
    ErasedVariable,
    /// An irrelevant field at run time.
    ErasedField,
    /// The equation of a case at run time.
    ErasedEquation,
    /// A `join` of terms that are not known to meet.
    Join,
    /// A `conv` that changes a subterm with no proof.
    Unproved,
    /// A term of any type, anywhere.
    WrongType,
    /// An argument of any type.
    WrongArgument,
    /// An argument in brackets for a relevant parameter, or the reverse.
    WrongRelevance,
    /// The same of a constructor's field, in a term or in a pattern.
    FieldRelevance,
    /// A branch of any type.
    WrongBranch,
    /// Any term as the type of a variable.
    WrongDomain,
    /// A substitution into a type that may not survive it.
    Dependency,
    /// A `rec` at any type.
    RecursionType,
    /// A `rec` with any body.
    RecursionBody,
    /// A `case` that skips a constructor.
    MissingBranch,
    /// A constructor with a name that is taken.
    ReusedName,
}

const SLIPS: [(Slip, u32); 20] = [
    (Slip::NonValueArgument, 3),
    (Slip::NonValueField, 4),
    (Slip::NonValueProof, 1),
    (Slip::NonValueOperand, 3),
    (Slip::ErasedVariable, 2),
    (Slip::ErasedField, 3),
    (Slip::ErasedEquation, 1),
    (Slip::Join, 3),
    (Slip::Unproved, 1),
    (Slip::WrongType, 1),
    (Slip::WrongArgument, 1),
    (Slip::WrongRelevance, 1),
    (Slip::FieldRelevance, 1),
    (Slip::WrongBranch, 1),
    (Slip::WrongDomain, 1),
    (Slip::Dependency, 4),
    (Slip::RecursionType, 1),
    (Slip::RecursionBody, 1),
    (Slip::MissingBranch, 1),
    (Slip::ReusedName, 2),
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
            let slip = near_miss.then(|| SLIPS[choices.weighted(&SLIPS.map(|(_, weight)| weight)).unwrap_or(0)].0);
            // A near miss needs the forms that have its side condition.
            let mut level = |weights: [u32; 3], needed_by: &[Slip]| {
                let level = [1, 0, 3][choices.weighted(&weights).unwrap_or(0)];
                if slip.is_some_and(|slip| needed_by.contains(&slip)) { 3 } else { level }
            };
            Self {
                irrelevance: level(
                    [2, 1, 1],
                    &[
                        Slip::NonValueArgument,
                        Slip::ErasedVariable,
                        Slip::ErasedField,
                        Slip::FieldRelevance,
                        Slip::Dependency,
                    ],
                ),
                equations: level(
                    [2, 1, 1],
                    &[Slip::NonValueArgument, Slip::NonValueField, Slip::NonValueOperand, Slip::ErasedEquation],
                ),
                casts: level([2, 1, 1], &[Slip::Join, Slip::Dependency]),
                computed_types: level([2, 1, 1], &[Slip::Dependency]),
                polymorphism: level([2, 1, 1], &[Slip::NonValueField]),
                recursion: level([2, 1, 1], &[Slip::RecursionBody]),
                effects: level([2, 6, 1], &[]),
                slip,
            }
        })
    }
}

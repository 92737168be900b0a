//! What one program may use. Varying this from case to case makes rare combinations common (swarm testing).

use gainsay_engine::Choices;
use gainsay_kit::generate::{NearMisses, choose};

gainsay_kit::weighted_enum! {
    /// A side condition to ignore, and how often it is the one.
    pub(super) enum NearMiss {
        /// Any term as the irrelevant argument of a function.
        NonValueArgument = 3,
        /// Any term as an irrelevant field.
        NonValueField = 4,
        /// Any term as a proof that is erased.
        NonValueProof = 1,
        /// Any term as an operand of `injdom`, `injrng` or `injtcon`.
        NonValueOperand = 3,
        /// The variable of an irrelevant λ at run time.
        ErasedVariable = 2,
        /// An irrelevant field at run time.
        ErasedField = 3,
        /// The equation of a case at run time.
        ErasedEquation = 1,
        /// A `join` of terms that are not known to meet.
        Join = 3,
        /// A `conv` that changes a subterm with no proof.
        Unproved = 1,
        /// A term of any type, anywhere.
        WrongType = 1,
        /// An argument of any type.
        WrongArgument = 1,
        /// An argument in brackets for a relevant parameter, or the reverse.
        WrongRelevance = 1,
        /// The same of a constructor's field, in a term or in a pattern.
        FieldRelevance = 1,
        /// A branch of any type.
        WrongBranch = 1,
        /// Any term as the type of a variable.
        WrongDomain = 1,
        /// A field of a pattern with another type than its constructor gives it.
        WrongAnnotation = 1,
        /// An injectivity rule on an equation whose sides it does not fit.
        Injectivity = 1,
        /// A substitution into a type that may not survive it.
        Dependency = 4,
        /// A `rec` at any type.
        RecursionType = 1,
        /// A `rec` with any body.
        RecursionBody = 1,
        /// A `case` that skips a constructor.
        MissingBranch = 1,
        /// A constructor with a name that is taken.
        ReusedName = 2,
    }
}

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
}

impl Features {
    /// The features of one program, and the side condition that it ignores if it is a `near_miss`.
    pub(super) fn draw(choices: &mut Choices, near_miss: bool) -> (Self, NearMisses<NearMiss>) {
        let (features, missed) = choices.span("features", |choices| {
            let missed = near_miss.then(|| choose(choices, NearMiss::WEIGHTS));
            (Self::suited_to(choices, missed), missed)
        });
        let near_misses = match missed {
            None => NearMisses::NONE,
            // The generator's test for these is cautious, so most such slips do no harm.
            Some(NearMiss::Dependency) => NearMisses::only(NearMiss::Dependency, 6),
            Some(missed) => NearMisses::only(missed, choose(choices, [(1, 3), (2, 1)])),
        };
        (features, near_misses)
    }

    /// A near miss needs the forms that have its side condition.
    fn suited_to(choices: &mut Choices, missed: Option<NearMiss>) -> Self {
        use NearMiss::*;
        let mut level = |needed_by: &[NearMiss]| {
            let level = choose(choices, [(1, 2), (0, 1), (3, 1)]);
            if missed.is_some_and(|missed| needed_by.contains(&missed)) { 3 } else { level }
        };
        Self {
            irrelevance: level(&[NonValueArgument, ErasedVariable, ErasedField, FieldRelevance, Dependency]),
            equations: level(&[NonValueArgument, NonValueField, NonValueOperand, ErasedEquation, Injectivity]),
            casts: level(&[Join, Dependency]),
            computed_types: level(&[Dependency]),
            polymorphism: level(&[NonValueField]),
            recursion: level(&[RecursionBody]),
            effects: choose(choices, [(1, 2), (0, 6), (3, 1)]),
        }
    }
}

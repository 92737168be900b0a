//! The places in which two sound checkers may differ, and the proof that a verdict turns on one of them.

use self::Side::{Accept, Reject};
use super::Kernel;
use crate::cic::words::words;

words! {
    /// Conversion cannot be decided in this theory, and no document fixes how far a checker must go.
    pub enum Corner {
        /// An `imax` with a parameter in it is written out, though it is always a `max`.
        IMaxIsMax = "imax-is-max",
        /// Two levels are in order, but only a look at the cases of an `imax` shows that.
        LevelsByCases = "levels-by-cases",
        /// A sort is `Prop` only once its level is worked out.
        ComputedProp = "computed-prop",
        /// η or a projection is used on a structure that is a proposition at some levels, and not at others.
        SometimesProp = "sometimes-prop",
        /// A recursor or a projection needs the body of a theorem.
        TheoremUnfolds = "theorem-unfolds",
        /// A projection is from a datatype that has indices.
        UnusualProjection = "unusual-projection",
        /// The recursor of a recursive proposition computes.
        RecursionOnProof = "recursion-on-proof",
        /// A block is well formed only once the head of a type is reduced, or has other recursors once its fields are.
        DeclarationReduces = "declaration-reduces",
        /// A datatype occurs in its own block at other parameters, where no constructor holds a value of it.
        NonUniformOccurrence = "non-uniform-occurrence",
        /// Two terms are both convertible with a third, by η.
        EtaIsNotTransitive = "eta-is-not-transitive",
        /// A datatype would be a structure, but for a recursive field elsewhere in its block.
        EtaInRecursiveBlock = "eta-in-recursive-block",
        /// A recursor is stuck on a proof, which irrelevance lets one replace by a constructor.
        StuckOnProof = "stuck-on-proof",
        /// A let is ill typed, and its body is well typed once the value is put in.
        LetIsSubstituted = "let-is-substituted",
        /// A block is well formed only once the types of its fields are in normal form.
        DeclarationNormalises = "declaration-normalises",
        /// A datatype occurs in its own block at parameters that are convertible with its own, and not the same.
        ParametersConvert = "parameters-convert",
        /// The recursor of a structure that is a proposition at some levels only is said to eliminate into every sort.
        SometimesPropIsLarge = "sometimes-prop-is-large",
    }
}

/// What our kernel does in a corner.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Accept,
    Reject,
}

impl Corner {
    fn side(self) -> Side {
        match self {
            Self::EtaIsNotTransitive
            | Self::EtaInRecursiveBlock
            | Self::StuckOnProof
            | Self::LetIsSubstituted
            | Self::DeclarationNormalises
            | Self::ParametersConvert
            | Self::SometimesPropIsLarge => Reject,
            _ => Accept,
        }
    }

    /// A corner that must be decided the other way for a kernel to give some verdict. `gives_it` says whether one
    /// does so that has turned the given corners. `None` if ours does as it is, or if no turning helps.
    pub fn deciding(gives_it: impl Fn(Turned) -> bool) -> Option<Self> {
        if gives_it(Turned::NONE) {
            return None;
        }
        // A kernel that reduces less may accept more by chance, so the corners that are meant to come first.
        let (lenient, strict): (Vec<_>, Vec<_>) = Self::all().partition(|corner| corner.side() == Reject);
        lenient.into_iter().chain(strict).find(|corner| gives_it(Turned::NONE.and(*corner))).or_else(|| {
            // A program may need several at once. One that it cannot do without is named.
            let enough = [Turned::strict(), Turned::lenient()].into_iter().find(|all| gives_it(*all))?;
            let needed = Self::all().fold(enough, |kept, corner| {
                Some(kept.without(corner)).filter(|fewer| *fewer != kept && gives_it(*fewer)).unwrap_or(kept)
            });
            Self::all().find(|corner| needed.has(*corner))
        })
    }
}

/// The corners that a kernel decides the other way from ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turned(u32);

impl Turned {
    pub const NONE: Self = Self(0);

    /// Those of a kernel that rejects in every corner.
    pub fn strict() -> Self {
        Self::all_where_we(Accept)
    }

    /// Those of a kernel that accepts in every corner.
    pub fn lenient() -> Self {
        Self::all_where_we(Reject)
    }

    fn all_where_we(side: Side) -> Self {
        Corner::all().filter(|corner| corner.side() == side).fold(Self::NONE, Self::and)
    }

    #[must_use]
    pub fn and(self, corner: Corner) -> Self {
        Self(self.0 | 1 << corner as u32)
    }

    fn without(self, corner: Corner) -> Self {
        Self(self.0 & !(1 << corner as u32))
    }

    fn has(self, corner: Corner) -> bool {
        self.and(corner) == self
    }
}

impl Kernel<'_> {
    /// Whether this kernel takes the step that is in question in `corner`.
    pub(super) fn allows(&self, corner: Corner) -> bool {
        (corner.side() == Accept) != self.turned.has(corner)
    }
}

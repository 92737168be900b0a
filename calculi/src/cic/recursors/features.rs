//! The forms that a program may use. Each case gets its own few, and those that a shrunk program still needs tell one
//! bug of a checker from another.

use gainsay_kit::Declarations;

use super::level::Level;
use super::syntax::{Block, Declaration, Expr, Kind, Program, Term, head_constant, mentions_constant};
use crate::cic::words::words;

words! {
    pub enum Feature {
        Let = "let",
        /// A λ that is applied.
        Redex = "redex",
        Projection = "projection",
        Recursor = "recursor",
        Mutual = "mutual",
        Nested = "nested",
        LevelParameter = "level-parameter",
        IMax = "imax",
        Theorem = "theorem",
        Opaque = "opaque",
        /// An export says something of its own about a block.
        Claim = "claim",
    }
}

impl Feature {
    pub fn occurs_in(self, program: &Program) -> bool {
        let in_terms = |test: &dyn Fn(&Term) -> bool| {
            program.declarations.iter().flat_map(Declaration::all_terms).any(|term| term.contains(test))
        };
        let is_recursor = |name: &str| name.ends_with(".rec") || name.contains(".rec_");
        match self {
            Self::Let => in_terms(&|term| matches!(term.shape(), Expr::Let(..))),
            Self::Redex => in_terms(&|term| matches!(term.head(), (head, 1) if matches!(**head, Expr::Lambda(..)))),
            Self::Projection => in_terms(&|term| matches!(term.shape(), Expr::Project(..))),
            Self::Recursor => in_terms(&|term| matches!(term.shape(), Expr::Constant(name, _) if is_recursor(&name.0))),
            Self::Mutual => program.blocks().any(|block| block.data.len() > 1),
            Self::Nested => program.blocks().any(is_nested),
            Self::LevelParameter => program.declarations.iter().any(|it| !it.levels().is_empty()),
            Self::IMax => in_terms(&|term| term.levels().iter().any(|it| it.has(|it| matches!(it, Level::IMax(..))))),
            Self::Theorem => program.definitions().any(|it| it.kind == Kind::Theorem),
            Self::Opaque => program.definitions().any(|it| it.kind == Kind::Opaque),
            Self::Claim => program.blocks().any(|block| !block.claims.is_empty()),
        }
    }
}

/// The features that `program` uses, in the order of [`Feature::ALL`].
pub fn of(program: &Program) -> Vec<Feature> {
    Feature::all().filter(|feature| feature.occurs_in(program)).collect()
}

/// Whether a datatype of the block occurs in an argument of another constant.
fn is_nested(block: &Block) -> bool {
    let is_own = |name: &_| block.data.iter().any(|data| data.name == *name);
    let nests = |term: &Term| head_constant(term).is_some_and(|it| !is_own(it)) && mentions_constant(term, is_own);
    block.data.iter().flat_map(|data| &data.constructors).any(|(_, ty)| ty.contains(nests))
}

//! What the suites have in common.

mod census;
mod declarations;

pub(crate) use gainsay_engine::statement::*;
use gainsay_engine::{Case, Choices, Claim, Outcome, Property, Trial};
pub(crate) use gainsay_kit::theorems::{Applying, all_of, each, no_harm_in_uses};

pub(crate) use self::census::never_generated;
pub(crate) use self::declarations::{About, Declarations};

/// The property that what the checker admits of programs that were edited by the grammar alone does no harm.
/// `statement` says which harm is looked for.
pub(crate) fn no_harm<C: Case>(
    statement: &'static str,
    edited_program: impl Fn(&mut Choices) -> C + Send + Sync + 'static,
    test: fn(&C, &Trial) -> Outcome,
) -> Property {
    let claim = Claim::new("no-harm", "soundness", "the calculus's safety theorems together", statement);
    Property::new(claim.graded(gainsay_engine::Evidence::Harm), edited_program, test).mostly_rejected()
}

/// Implements the methods of `Calculus` that say which one it is, from its name, the extension of its files and its
/// citation. Its `Premise` and `Rule` must be in scope.
macro_rules! identity {
    ($name:expr, $extension:expr, $citation:expr $(,)?) => {
        fn name(&self) -> &'static str {
            $name
        }

        fn extension(&self) -> &'static str {
            $extension
        }

        fn citation(&self) -> &'static str {
            $citation
        }

        fn switches(&self) -> &'static [gainsay_engine::Switch] {
            <Premise as gainsay_engine::SwitchName>::ALL
        }

        fn rules(&self) -> &'static [&'static str] {
            <Rule as gainsay_engine::RuleName>::ALL
        }
    };
}

pub(crate) use identity;

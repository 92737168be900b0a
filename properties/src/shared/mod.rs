//! What the suites have in common.

mod census;
mod theorem;

pub(crate) use gainsay_engine::statement::*;
pub(crate) use gainsay_kit::theorems::{Applying, all_of, each, no_harm_in_uses};

pub(crate) use self::census::never_generated;
pub(crate) use self::theorem::{
    CONFLUENCE, ERASURE, Family, Group, LEMMAS, SANITY, SOUNDNESS, SUBJECT_REDUCTION, TERMINATION, TRANSLATION, Table,
    no_harm, print_then_parse, suite,
};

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

//! The conclusion of subject reduction, for one step.

use gainsay_engine::Outcome;
use gainsay_engine::statement::{explain, then};

use crate::Judged;

/// The conclusion of subject reduction: the `judgment` that `reduct` has the type `ty` of `term`.
pub fn keeps_type<J, T>(judgment: Judged<J>, [term, ty, reduct]: [&T; 3], show: impl Fn(&T) -> String) -> Outcome {
    then(judgment, ILL_TYPED, || typed_step([term, ty, reduct].map(show))).map(drop)
}

/// The [kind](gainsay_engine::Refutation::kind) of a failure of subject reduction.
pub const ILL_TYPED: &str = "ill-typed reduct";

/// Says that a term has a type and takes a step.
pub fn typed_step([term, ty, reduct]: [String; 3]) -> String {
    explain([("The term", term), ("has the type", ty), ("and steps to", reduct)])
}

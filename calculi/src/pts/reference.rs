//! The reference evaluator: β, one redex at a time, by substitution.

use gainsay_engine::Probe;

use super::switches::Premise;
use super::syntax::Kind;
use crate::shared::lambda::Beta;
use crate::shared::{Fuel, Shifting};

/// Reduction under the switches of `probe`.
pub fn reduction<'a>(probe: &Probe, fuel: &'a Fuel) -> Beta<'a, Kind> {
    let mut beta = Beta::new(fuel);
    beta.shifting = Shifting::when(probe.on(Premise::SubstitutionShifts));
    beta.eta = !probe.on(Premise::ReductionHasNoEta);
    beta
}

//! The reference evaluator: β, one redex at a time, by substitution.

use gainsay_engine::Probe;
use gainsay_kit::lambda::Beta;
use gainsay_kit::{Fuel, Fueled, Rewriting, Shifting};

use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Expr, Term};

pub struct Reducer<'a> {
    pub beta: Beta<'a, Expr>,
    probe: &'a Probe,
}

impl<'a> Reducer<'a> {
    /// Reduction under the switches of `probe`.
    pub fn new(probe: &'a Probe, fuel: &'a Fuel) -> Self {
        let mut beta = Beta::new(fuel);
        beta.shifting = Shifting::when(probe.on(Premise::SubstitutionShifts));
        beta.eta = !probe.on(Premise::ReductionHasNoEta);
        Self { beta, probe }
    }
}

impl Rewriting for Reducer<'_> {
    type Shape = Expr;

    fn fuel(&self) -> &Fuel {
        self.beta.fuel
    }

    fn is_redex(&self, term: &Term) -> bool {
        self.beta.is_redex(term)
    }

    fn contract(&self, term: &Term) -> Fueled<Term> {
        if matches!(**term, Expr::Apply(..)) {
            self.probe.fire(Rule::Beta);
        }
        self.beta.contract(term)
    }
}

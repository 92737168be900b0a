//! The reference evaluator: β and η, one redex at a time, by substitution.

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Fueled, Name, Rewriting, Shifting};

use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Expr, Mode, Term, TermExt};

pub struct Reducer<'a> {
    pub probe: &'a Probe,
    pub fuel: &'a Fuel,
    pub eta: bool,
}

/// The `E` of an argument `{n : T = E}`.
fn bare(argument: &Term) -> &Term {
    if let Expr::Ascribe(inner, _) = &**argument { inner } else { argument }
}

impl Reducer<'_> {
    /// The rule by which `term` is a redex, and the parts that it needs: a body and an argument, or a function.
    fn redex<'t>(&self, term: &'t Term) -> Option<(Rule, &'t Term, Option<&'t Term>)> {
        let rule = |mode: &Mode, explicit, implicit| if *mode == Mode::Explicit { explicit } else { implicit };
        match &**term {
            Expr::Apply(mode, function, argument) => match &**function {
                Expr::Lambda(own, _, _, body) if own == mode => {
                    Some((rule(mode, Rule::Beta, Rule::ImplicitBeta), body, Some(bare(argument))))
                }
                _ => None,
            },
            Expr::Lambda(mode, _, _, body) if self.eta => match &**body {
                Expr::Apply(own, function, argument) if own == mode && *bare(argument) == Term::variable(0) => {
                    let is_fresh = self.probe.premise(Premise::EtaVariableIsFresh, !function.mentions(0));
                    is_fresh.then(|| (rule(mode, Rule::Eta, Rule::ImplicitEta), function, None))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// `[value/x]body`, for the innermost variable `x`.
    pub fn substitute(&self, body: &Term, value: &Term) -> Fueled<Term> {
        let shifting = Shifting::when(self.probe.on(Premise::SubstitutionShifts));
        body.instantiate_within(std::slice::from_ref(value), shifting, self.fuel)
    }
}

impl Rewriting for Reducer<'_> {
    type Shape = Expr;

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn is_redex(&self, term: &Term) -> bool {
        self.redex(term).is_some()
    }

    fn contract(&self, term: &Term) -> Fueled<Term> {
        let Some((rule, body, argument)) = self.redex(term) else { return Ok(term.clone()) };
        self.probe.fire(rule);
        match argument {
            Some(argument) => self.substitute(body, argument),
            None => self.substitute(body, &Term::escaped(&Name::Hint("x"))),
        }
    }
}

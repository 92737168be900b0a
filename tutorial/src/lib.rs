mod generate;
mod rules;
mod syntax;

use gainsay::engine::generate::Context;
use gainsay::engine::standard::{self, Language};
use gainsay::engine::{Choices, Diagnostic, Probe, Suite, Switch, SwitchName};
use syntax::{Form::*, Term, leaf};

impl Language for Term {
    const NAME: &'static str = "tiny";
    const SWITCHES: &'static [Switch] = rules::Premise::ALL;
    type Type = Term;

    fn infer(&self, probe: &Probe) -> Result<Term, Diagnostic> {
        rules::infer(&Context::default(), self, probe)
    }

    fn check(&self, ty: &Term, probe: &Probe) -> Result<(), Diagnostic> {
        rules::check(&Context::default(), self, ty, probe)
    }

    fn print_type(ty: &Term) -> String {
        ty.show(0)
    }

    fn steps(&self, _: &Probe) -> Vec<Term> {
        rules::steps(self)
    }

    fn is_value(&self) -> bool {
        !matches!(self.0, Var(_) | App | If)
    }

    fn generate(choices: &mut Choices, near_miss: bool) -> Term {
        generate::program(choices, near_miss).unwrap_or(leaf(Type))
    }
}

pub fn suite() -> Suite {
    standard::suite::<Term>(Vec::new())
}

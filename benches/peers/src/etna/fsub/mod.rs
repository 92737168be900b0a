//! System F<:, with separate de Bruijn indices for terms and for types.

mod binding;
mod generate;
mod syntax;
mod typing;

use std::rc::Rc;

use gainsay_engine::{Choices, Probe, Switch, SwitchName};

use self::binding::Premise;
pub(super) use self::syntax::Term;
use self::syntax::Type;
use self::typing::Context;
use super::Workload;

impl Workload for Term {
    type Type = Type;

    const NAME: &'static str = "etna-fsub";
    const SWITCHES: &'static [Switch] = Premise::ALL;

    fn generate(choices: &mut Choices) -> Self {
        generate::closed_term(choices)
    }

    fn type_of(&self, probe: &Probe) -> Option<Type> {
        Context::new(probe).infer(self)
    }

    fn has_type(&self, ty: &Type, probe: &Probe) -> bool {
        self.type_of(probe).is_some_and(|own| Context::new(probe).is_subtype(&own, ty))
    }

    fn step(&self, probe: &Probe) -> Option<Self> {
        let or_same = |term: &Self| term.step(probe).unwrap_or_else(|| term.clone());
        match self {
            Self::Variable(_) => None,
            Self::Lambda(domain, body) => Some(Self::Lambda(domain.clone(), Rc::new(body.step(probe)?))),
            Self::Generic(bound, body) => Some(Self::Generic(bound.clone(), Rc::new(body.step(probe)?))),
            Self::Apply(parts) => match &**parts {
                (Self::Lambda(_, body), argument) => Some(or_same(body).substitute(0, &or_same(argument), probe)),
                (function, argument) => match function.step(probe) {
                    Some(function) => Some(function.apply(or_same(argument))),
                    None => Some(function.clone().apply(argument.step(probe)?)),
                },
            },
            Self::Instance(generic, ty) => match &**generic {
                Self::Generic(_, body) => Some(or_same(body).substitute_type(0, ty, probe)),
                _ => Some(Self::Instance(Rc::new(generic.step(probe)?), ty.clone())),
            },
        }
    }
}

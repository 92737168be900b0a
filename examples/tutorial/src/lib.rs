mod generate;

use gainsay::engine::{Choices, Switch, SwitchName};
use gainsay::kit::forms::{self, Checker, Rules, Syntax};
use gainsay::kit::{Judge, Judged, Typing};

use self::Form::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Type,
    Bool,
    True,
    False,
    Pi,
    Fun,
    App,
    If,
}

type Term = forms::Term<Form>;

impl Syntax for Form {
    const NAME: &'static str = "tiny";
    const FORMS: &'static [(Form, &'static str, &'static [u32])] = &[
        (Type, "Type", &[]),
        (Bool, "Bool", &[]),
        (True, "true", &[]),
        (False, "false", &[]),
        (Pi, "pi", &[0, 1]),
        (Fun, "fun", &[0, 1]),
        (App, "app", &[0, 0]),
        (If, "if", &[0, 1, 0, 0]),
    ];
}

gainsay::engine::switches! {
    pub enum Premise {
        ElseAtFalse = premise("else-at-false", "If", "The else branch fits the motive at false; true will not do."),
    }
}

impl Rules for Form {
    const SWITCHES: &'static [Switch] = Premise::ALL;

    fn contract(self, parts: &[Term]) -> Option<Term> {
        match (self, parts.first()?.form()?) {
            (App, (Fun, [_, body])) => Some(body.substitute_one(&parts[1])),
            (If, (True, _)) => Some(parts[2].clone()),
            (If, (False, _)) => Some(parts[3].clone()),
            _ => None,
        }
    }

    fn is_value(self) -> bool {
        !matches!(self, App | If)
    }

    fn binds(self, parts: &[Term]) -> Vec<Term> {
        vec![if self == If { Bool.of([]) } else { parts[0].clone() }]
    }

    fn well_formed(ty: &Term, checker: &mut Checker<'_, Form>) -> Judged<()> {
        checker.check(ty, &Type.of([]))
    }

    fn infer(self, parts: &[Term], checker: &mut Checker<'_, Form>) -> Judged<Term> {
        match (self, parts) {
            (True | False, []) => Ok(Bool.of([])),
            (Pi, [domain, codomain]) => {
                checker.well_formed(domain)?;
                checker.inside(|checker| checker.well_formed(codomain))?;
                Ok(Type.of([]))
            }
            (Fun, [domain, body]) => {
                checker.well_formed(domain)?;
                Ok(Pi.of([domain.clone(), checker.inside(|checker| checker.infer(body))?]))
            }
            (App, [function, argument]) => match checker.infer_normal(function)?.form() {
                Some((Pi, [from, to])) => checker.check(argument, from).map(|()| to.substitute_one(argument)),
                _ => Err(checker.refuse(function, "this is applied, but is not a function")),
            },
            (If, [test, motive, then, otherwise]) => {
                let at = |value: Form| motive.substitute_one(&value.of([]));
                checker.check(test, &Bool.of([]))?;
                checker.inside(|checker| checker.well_formed(motive))?;
                checker.check(then, &at(True))?;
                if checker.probe().on(Premise::ElseAtFalse) || checker.check(otherwise, &at(True)).is_err() {
                    checker.check(otherwise, &at(False))?;
                }
                Ok(motive.substitute_one(test))
            }
            _ => Ok(Type.of([])),
        }
    }

    fn generate(choices: &mut Choices) -> Term {
        generate::program(choices).unwrap_or_else(|| Type.of([]))
    }
}

pub fn suite() -> gainsay::engine::Suite {
    forms::suite::<Form>()
}

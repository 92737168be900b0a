use gainsay::engine::Choices;
use gainsay::kit::forms::{Builder, Syntax};
use gainsay::kit::generate::Search;

use crate::Form::{self, *};
use crate::Term;

/// A function of a Boolean, whose type may depend on it, applied to one.
pub fn program(choices: &mut Choices) -> Option<Term> {
    let size = choices.size() / 2;
    let builder = &mut Builder::new(choices);
    let codomain = builder.under(&Bool.of([]), |builder| term(builder, &Type.of([]), size / 4))?;
    let function = term(builder, &Pi.of([Bool.of([]), codomain]), size)?;
    Some(App.of([function, term(builder, &Bool.of([]), size / 4)?]))
}

/// A term of the type `goal`: a typing rule, read from its conclusion to its premises. `None` is the variable rule.
fn term(builder: &mut Builder<'_, Form>, goal: &Term, size: u32) -> Option<Term> {
    let (goal, half) = (goal.normal()?, size / 2);
    let inner = u32::from(size > 1);
    let rules =
        [(Some(Bool), 2), (None, 6), (Some(Fun), 8), (Some(Pi), inner), (Some(App), inner), (Some(If), 4 * inner)];
    builder.first_of("term", rules, |builder, rule| match (rule, goal.form()) {
        (None, _) => builder.variable_of(&goal),
        (Some(Bool), Some((Bool, _))) => builder.one_of([True, False]),
        (Some(Bool), Some((Type, _))) => builder.one_of([Bool, Type]),
        (Some(Fun), Some((Pi, [domain, codomain]))) => {
            Some(Fun.of([domain.clone(), builder.under(domain, |builder| term(builder, codomain, size))?]))
        }
        (Some(Pi), Some((Type, _))) => {
            let domain = term(builder, &goal, half)?;
            Some(Pi.of([domain.clone(), builder.under(&domain, |builder| term(builder, &goal, half))?]))
        }
        (Some(App), _) => {
            let domain = term(builder, &Type.of([]), half / 2)?;
            let function = term(builder, &Pi.of([domain.clone(), goal.shift(1)]), half)?;
            Some(App.of([function, term(builder, &domain, half)?]))
        }
        (Some(If), _) => {
            let test = term(builder, &Bool.of([]), half / 8)?;
            let motive = goal.shift(1).replace_everywhere(&test.shift(1), &Term::variable(0));
            let mut branch = |value: Form| term(builder, &motive.substitute_one(&value.of([])), half);
            Some(If.of([test, motive.clone(), branch(True)?, branch(False)?]))
        }
        _ => None,
    })
}

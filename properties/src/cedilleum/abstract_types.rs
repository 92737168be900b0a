//! The abstract type of a μ. The generator asks the checker what a pattern binds, so it cannot notice a wrong answer.

use gainsay_calculi::cedilleum::{Checker, Entry, Expr, Flavour, Form, Term, apply_all};
use gainsay_engine::{NotHeld, Outcome, Property};
use gainsay_generators::cedilleum::datatypes;
use gainsay_kit::{Fuel, Judge, Name};

use crate::shared::{LEMMAS, expect, explain, given};

/// The variables that μ binds. The abstract type is the outermost.
const OF_MU: u32 = 3;

pub(super) fn fields_are_abstract() -> Property {
    let statement = "In a case of μ, a new type that can be matched again stands wherever a field has the datatype.";
    LEMMAS.theorem("fields-are-abstract", "the μ rule", statement, datatypes, |program, trial| {
        let fuel = Fuel::for_case(program).times(4);
        let mut checker = Checker::new(trial.probe(), &fuel);
        given(checker.program(program))?;
        let mut outcome = Err(NotHeld::Discarded("no datatype"));
        for (index, declaration) in (0..).zip(program.0.iter().rev()) {
            let Form::Datatype(count, kind) = &declaration.form else { continue };
            let mut kind = kind.shift(index + 1);
            let mut parameters = Vec::new();
            let mut arguments = Vec::new();
            for later in (0..*count).rev() {
                let Expr::Product(mode, name, domain, rest) = &*kind.clone() else { break };
                parameters.push(Entry::variable(name, domain));
                arguments.push((Flavour::of(*mode, domain), Term::variable(later)));
                kind = rest.clone();
            }
            let datatype = apply_all(Term::variable(index + count), arguments);
            outcome = Ok(checker.under(parameters, |checker| within_mu(checker, &datatype, index + count))?);
        }
        outcome
    })
}

/// For `datatype`, which is the variable `index` applied to its parameters.
fn within_mu(checker: &mut Checker<'_>, datatype: &Term, index: u32) -> Outcome {
    let no_family = || NotHeld::Discarded("not a datatype");
    let family = checker.family(datatype).ok_or_else(no_family)?;
    let motive = given(checker.motive(&family, None, Some(&Expr::absurdity())))?.ok_or_else(no_family)?;
    let entries = given(checker.variables_of_mu(&Name::Hint("rec"), &family, &motive))?;
    checker.under(entries, |checker| {
        let abstracted = Term::variable(OF_MU - 1);
        let datatype = datatype.shift(OF_MU);
        let motive = motive.shift(OF_MU);
        let facts =
            || explain([("In a μ on", checker.show(&datatype)), ("the new type is", checker.show(&abstracted))]);
        expect(!checker.types_convert(&abstracted, &datatype)?, "not a new type", facts)?;
        let concrete = checker.family(&datatype).ok_or_else(no_family)?;
        let constructors = checker.constructors(&concrete);
        let matched = checker.family(&abstracted).map(|family| checker.constructors(&family));
        expect(matched.as_ref() == Some(&constructors), "cannot be matched", facts)?;
        for constructor in &constructors {
            let (declared, _) = given(checker.branch(constructor, &concrete, &motive))?;
            let (bound, _) = given(checker.branch(constructor, &family.within_mu(), &motive))?;
            for (depth, ((_, declared), (_, bound))) in (0..).zip(declared.iter().zip(&bound)) {
                let has_datatype = |field: &Entry| field.classifier.mentions(depth + OF_MU + index);
                let is_abstract = bound.classifier.mentions(depth + OF_MU - 1);
                expect(!has_datatype(bound) && is_abstract == has_datatype(declared), "wrong field", || {
                    let constructor = checker.show(constructor);
                    format!("{}\nbut it is misplaced in field {} of `{constructor}`.", facts(), depth + 1)
                })?;
            }
        }
        Ok(())
    })
}

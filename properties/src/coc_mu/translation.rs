//! The translation of Figure 9 keeps types and results.

use gainsay_calculi::coc_mu::reference::Reference;
use gainsay_calculi::coc_mu::{Checker, Language, Program, Rule, Term, Translator};
use gainsay_engine::{Claim, NotHeld, Outcome, Property, Trial};

use super::{Cases, Draft, judgments, run};
use crate::shared::{Judgment, expect, explain, fuel_for, given, then};

const FAMILY: &str = "translation";

pub(super) fn properties() -> Vec<Property> {
    let types = "If Γ ⊢ e : A in λCμc, then the translation of e has the translation of A as its type in λCμ.";
    let results = "The translations of a term and of its result evaluate to the same term, or the term and its translation both loop.";
    let cases = Cases::of(&[Language::MuCase]);
    vec![
        cases.property(
            Claim::new("translation-preserves-types", FAMILY, "section 3.2, Figure 9", types),
            preserves_types,
        ),
        cases.property(
            Claim::new("translation-evaluates-alike", FAMILY, "section 3.2, Figure 9", results),
            evaluates_alike,
        ),
    ]
}

fn premises(program: &Program) -> Outcome {
    if program.language == Language::Plain { Err(NotHeld::Discarded("λC is not translated")) } else { Ok(()) }
}

fn preserves_types(case @ Draft(program): &Draft, trial: &Trial) -> Outcome {
    premises(program)?;
    let fuel = fuel_for(case).times(4);
    for Judgment { depth, term, ty } in judgments(program, trial, &fuel)? {
        let untranslatable = || "The program has no translation.".to_owned();
        let mut translator =
            then(Translator::new(program, depth, trial.probe(), &fuel), "no translation", untranslatable)?;
        let term = then(translator.term(&term), "no translation", untranslatable)?;
        let ty = then(translator.ty(&ty), "no translation", untranslatable)?;
        let (target, depth) = (&translator.target, translator.target.script.0.len());
        let judgment = Checker::program(target, trial.probe(), &fuel)
            .and_then(|_| Checker::new(target, depth, trial.probe(), &fuel).check(&term, &ty, Rule::Conv));
        let show = |term| target.show(depth, term);
        then(judgment, "ill-typed translation", || {
            explain([("The translation is", show(&term)), ("and should have the type", show(&ty))])
        })?;
    }
    Ok(())
}

fn evaluates_alike(case @ Draft(program): &Draft, trial: &Trial) -> Outcome {
    premises(program)?;
    let fuel = fuel_for(case).times(4);
    let evaluate = |language, term: &Term| {
        let count = |_: &Term, _: &str, _: &Term| {
            trial.count_step();
            Ok(())
        };
        run(&Reference { language, probe: trial.probe(), fuel: &fuel }, term, count)
    };
    for Judgment { depth, term, .. } in judgments(program, trial, &fuel)? {
        let mut translator = given(Translator::new(program, depth, trial.probe(), &fuel))?;
        let result = evaluate(Language::MuCase, &term)?;
        let mut in_target = |term: &Term| evaluate(Language::Mu, &given(translator.term(term))?);
        let (actual, expected) = (in_target(&term)?, result.as_ref().map(in_target).transpose()?.flatten());
        expect(actual == expected, "different results", || {
            let target = &translator.target;
            let show = |program: &Program, depth, end: &Option<Term>| {
                end.as_ref().map_or("a loop".to_owned(), |end| program.show(depth, end))
            };
            explain([
                ("The term evaluates to", show(program, depth, &result)),
                ("whose translation evaluates to", show(target, target.script.0.len(), &expected)),
                ("but its own translation evaluates to", show(target, target.script.0.len(), &actual)),
            ])
        })?;
    }
    Ok(())
}

//! The translation of Figure 9 keeps types and results.

use gainsay_calculi::coc_mu::Language::MuCase;
use gainsay_calculi::coc_mu::reference::Reducer;
use gainsay_calculi::coc_mu::{Checker, Language, Program, Term, Translator};
use gainsay_engine::{NotHeld, Property, Trial};
use gainsay_kit::{Fuel, Judge, Typing};

use super::{for_each_judgment, programs, run};
use crate::shared::{TRANSLATION, expect, explain, given, then};

/// The premise, and each term with its type. They are in the scope of all the program's variables, so that those are
/// translated only once.
fn judgments(program: &Program, trial: &Trial, fuel: &Fuel) -> Result<Vec<[Term; 2]>, NotHeld> {
    if program.language == Language::Plain {
        return Err(NotHeld::Discarded("λC is not translated"));
    }
    let variables = program.script.variables().count();
    let mut judgments = Vec::new();
    for_each_judgment(program, trial, fuel, |checker, _, judgment| {
        judgments.push(judgment.map(|part| part.shift((variables - checker.environment().len()) as u32)));
        Ok(())
    })?;
    Ok(judgments)
}

pub(super) fn preserves_types() -> Property {
    let statement = "If Γ ⊢ e : A in λCμc, then the translation of e has the translation of A as its type in λCμ.";
    let cases = programs(&[MuCase]);
    TRANSLATION.theorem("translation-preserves-types", "section 3.2, Figure 9", statement, cases, |program, trial| {
        let fuel = Fuel::for_case(program).times(4);
        let judgments = judgments(program, trial, &fuel)?;
        let untranslatable = || "The program has no translation.".to_owned();
        let mut translator = then(Translator::new(program, trial.probe(), &fuel), "no translation", untranslatable)?;
        let context = Checker::program(&translator.target, trial.probe(), &fuel);
        let mut checker =
            Checker::new(Language::Mu, &translator.target.script.context(usize::MAX), trial.probe(), &fuel);
        for [term, ty] in judgments {
            let term = then(translator.term(&term), "no translation", untranslatable)?;
            let ty = then(translator.ty(&ty), "no translation", untranslatable)?;
            then(context.clone().and_then(|_| checker.check(&term, &ty)), "ill-typed translation", || {
                explain([("The translation is", checker.show(&term)), ("and should have the type", checker.show(&ty))])
            })?;
        }
        Ok(())
    })
}

pub(super) fn evaluates_alike() -> Property {
    let statement = "The translations of a term and of its result evaluate to the same term, or the term and its \
        translation both loop.";
    let cases = programs(&[MuCase]);
    TRANSLATION.theorem("translation-evaluates-alike", "section 3.2, Figure 9", statement, cases, |program, trial| {
        let fuel = Fuel::for_case(program).times(4);
        let judgments = judgments(program, trial, &fuel)?;
        let evaluate = |language, term: &Term| {
            run(&Reducer { language, probe: trial.probe(), fuel: &fuel }, term, trial, |_, _, _| Ok(()))
        };
        let mut translator = given(Translator::new(program, trial.probe(), &fuel))?;
        for [term, _] in judgments {
            let result = evaluate(MuCase, &term)?;
            let mut in_target = |term: &Term| evaluate(Language::Mu, &given(translator.term(term))?);
            let actual = in_target(&term)?;
            let expected = result.as_ref().map(in_target).transpose()?.flatten();
            expect(actual == expected, "different results", || {
                let show = |program: &Program, end: &Option<Term>| {
                    end.as_ref().map_or("a loop".to_owned(), |end| program.show(usize::MAX, end))
                };
                explain([
                    ("The term evaluates to", show(program, &result)),
                    ("whose translation evaluates to", show(&translator.target, &expected)),
                    ("but its own translation evaluates to", show(&translator.target, &actual)),
                ])
            })?;
        }
        Ok(())
    })
}

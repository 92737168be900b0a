//! Facts about derivations that involve no reduction step.

use std::sync::Arc;

use gainsay_calculi::pts::{Checker, Expr, Program, System, Term};
use gainsay_engine::{NotHeld, Property};
use gainsay_kit::lambda::{Beta, Entry};
use gainsay_kit::{Fuel, Judge, Rewriting, Typing, theorems};

use super::{NEAR_MISSES, for_each_judgment, programs};
use crate::shared::{LEMMAS, expect, explain, given, then};

/// The most entries of one program that are tried for strengthening.
const ENTRIES_TRIED: usize = 24;

/// Of the inferred type and the stated one, and of each argument's inferred type and its function's domain.
pub(super) fn unique_types(systems: &[Arc<System>]) -> Property {
    let statement = "If Γ ⊢ A : T and Γ ⊢ A : T', then T ≡β T'.";
    LEMMAS.theorem("unique-types", "Theorem 2.1.4", statement, programs(systems, NEAR_MISSES), |program, trial| {
        let fuel = Fuel::for_case(program);
        let beta = Beta::new(&fuel);
        let is_unique = |checker: &mut Checker<'_>, term: &Term, ty: &Term| {
            given(checker.check(term, ty))?;
            let inferred = given(checker.infer(term))?;
            expect(*ty == inferred || beta.normal_form(ty)? == beta.normal_form(&inferred)?, "two types", || {
                let [term, ty, inferred] = [term, ty, &inferred].map(|term| checker.show(term));
                explain([("The term", term), ("has the type", inferred), ("and the type", ty)])
                    + "\nThey are not β-equal."
            })
        };
        for_each_judgment(program, trial, |checker, _, [term, ty]| {
            is_unique(checker, term, ty)?;
            checker.for_each_subterm(term, &mut |checker, subterm| {
                let Expr::Apply(function, argument) = &**subterm else { return Ok(()) };
                match &*beta.normal_form(&given(checker.infer(function))?)? {
                    Expr::Pi(_, domain, _) => is_unique(checker, argument, domain),
                    _ => Ok(()),
                }
            })
        })
    })
}

/// For each assumption that nothing after it mentions, wherever it stands. Of a long program, for a sample.
pub(super) fn strengthening(systems: &[Arc<System>]) -> Property {
    let statement = "If Γ, x : T ⊢ M : U and x is free in neither M nor U, then Γ ⊢ M : U.";
    LEMMAS.theorem("strengthening", "Lemma 2.1.5", statement, programs(systems, NEAR_MISSES), |program, trial| {
        for_each_judgment(program, trial, |_, _, _| Ok(()))?;
        let fuel = Fuel::for_case(program);
        let entries = &program.script.0;
        let mut outcome = Err(NotHeld::Discarded("every assumption is used"));
        for nth in 0..entries.len().min(ENTRIES_TRIED) {
            let place = if entries.len() <= ENTRIES_TRIED { nth } else { trial.sampler().below(entries.len()) };
            if let (Entry::Variable(variable), Some(script)) = (&entries[place], program.script.without(place)) {
                let shorter = Program { system: Arc::clone(&program.system), script };
                let context =
                    || format!("Nothing mentions `{}`, yet the program is ill typed without it.", variable.name);
                then(Checker::program(&shorter, trial.probe(), &fuel), "needless variable is needed", context)?;
                outcome = Ok(());
            }
        }
        outcome
    })
}

/// Of the stated type, and of the type of each subterm.
pub(super) fn regularity(systems: &[Arc<System>]) -> Property {
    let statement = "If Γ ⊢ A : T, then T is a sort or has one.";
    let cases = programs(systems, NEAR_MISSES);
    LEMMAS.theorem("regularity", "the lemma behind Theorem 2.1.3", statement, cases, |program, trial| {
        for_each_judgment(program, trial, |checker, _, [term, ty]| {
            then(checker.well_formed(ty), "ill-formed type", || {
                explain([("The term", checker.show(term)), ("has the type", checker.show(ty))])
            })?;
            theorems::regularity(checker, term)
        })
    })
}

pub(super) fn weakening(systems: &[Arc<System>]) -> Property {
    let statement = "If Γ ⊢ M : T and Γ ⊢ A : s, then Γ, x : A ⊢ M : T.";
    let cases = programs(systems, NEAR_MISSES);
    LEMMAS.theorem("weakening", "Definition 2.1.2, weakening", statement, cases, |program, trial| {
        for_each_judgment(program, trial, |checker, _, [term, _]| theorems::weakening(checker, term, trial))
    })
}

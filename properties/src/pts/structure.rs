//! Facts about derivations that involve no reduction step.

use std::sync::Arc;

use gainsay_calculi::pts::{Checker, Kind, Program, Rule, Term};
use gainsay_calculi::shared::Rewriting;
use gainsay_calculi::shared::lambda::{Beta, Entry};
use gainsay_engine::{Case, Claim, NotHeld, Outcome, Trial};

use super::{Pts, Theorem, judgments};
use crate::shared::{Judgment, expect, explain, fuel_for, given, then};

const FAMILY: &str = "lemmas";

pub(super) const THEOREMS: [Theorem; 3] = [
    (Claim::new("unique-types", FAMILY, "Theorem 2.1.4", "If Γ ⊢ A : T and Γ ⊢ A : T', then T ≡β T'."), unique_types),
    (
        Claim::new(
            "strengthening",
            FAMILY,
            "Lemma 2.1.5",
            "If Γ, x : T ⊢ M : U and x is free in neither M nor U, then Γ ⊢ M : U.",
        ),
        strengthening,
    ),
    (
        Claim::new(
            "regularity",
            FAMILY,
            "the lemma behind Theorem 2.1.3",
            "If Γ ⊢ A : T, then T is a sort or has one.",
        ),
        regularity,
    ),
];

/// Of the inferred type and the stated one, and of each argument's inferred type and its function's domain.
fn unique_types(case @ Pts(program): &Pts, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    let beta = Beta::new(&fuel);
    let is_unique = |checker: &mut Checker<'_>, term: &Term, ty: &Term| {
        given(checker.check(term, ty))?;
        let inferred = given(checker.infer(term))?;
        expect(*ty == inferred || beta.normal_form(ty)? == beta.normal_form(&inferred)?, "two types", || {
            let [term, ty, inferred] = [term, ty, &inferred].map(|term| checker.show(term));
            explain([("The term", term), ("has the type", inferred), ("and the type", ty)]) + "\nThey are not β-equal."
        })
    };
    for Judgment { depth, term, ty } in judgments(program, trial, &fuel)? {
        let mut checker = Checker::new(program, depth, trial.probe(), &fuel);
        is_unique(&mut checker, &term, &ty)?;
        checker.for_each_subterm(&term, &mut |checker, subterm| {
            let Kind::Apply(function, argument) = &**subterm else { return Ok(()) };
            match &*beta.normal_form(&given(checker.infer(function))?)? {
                Kind::Pi(_, domain, _) => is_unique(checker, argument, domain),
                _ => Ok(()),
            }
        })?;
    }
    Ok(())
}

/// For each assumption that nothing after it mentions, wherever it stands.
fn strengthening(case @ Pts(program): &Pts, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    judgments(program, trial, &fuel)?;
    let mut outcome = Err(NotHeld::Discarded("every assumption is used"));
    for (place, entry) in program.script.0.iter().enumerate() {
        fuel.burn(case.nodes() as u64)?;
        if let (Entry::Variable(variable), Some(script)) = (entry, program.script.without(place)) {
            let shorter = Program { system: Arc::clone(&program.system), script };
            let context = || format!("Nothing mentions `{}`, yet the program is ill typed without it.", variable.name);
            outcome =
                Ok(then(Checker::program(&shorter, trial.probe(), &fuel), "needless variable is needed", context)
                    .map(drop)?);
        }
    }
    outcome
}

fn regularity(case @ Pts(program): &Pts, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    for Judgment { depth, ref term, ty } in judgments(program, trial, &fuel)? {
        if !matches!(*ty, Kind::Sort(_)) {
            let sort = Checker::new(program, depth, trial.probe(), &fuel).sort_of(&ty, Rule::Conversion);
            let show = |term| program.show(depth, term);
            then(sort, "ill-formed type", || explain([("The term", show(term)), ("has the type", show(&ty))]))?;
        }
    }
    Ok(())
}

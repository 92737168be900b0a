//! The checker's evaluator and the reference evaluator share no code, so each is the other's oracle.

use gainsay_calculi::mugda::check::{Environment, Subject};
use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{Expr, Let, Term};
use gainsay_engine::statement::expect;
use gainsay_engine::{NotHeld, Outcome, Property};
use gainsay_generators::mugda::{program, program_with_variants};
use gainsay_kit::Fuel;

use super::accepted::Accepted;
use crate::shared::SANITY;

/// The checker's closures and the reference evaluator's substitutions give a let the same normal form.
pub(super) fn evaluators_agree() -> Property {
    let statement = "The checker's evaluator and the reference evaluator find the same normal form, up to unrolling.";
    SANITY.theorem("evaluators-agree", "Section 2.3.3", statement, program, |program, trial| {
        let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
        let evaluator = &accepted.checker.evaluator;
        for definition in accepted.lets()? {
            let fuel = accepted.fuel();
            let closed = Environment::default();
            let by_closures = evaluator.quote(&evaluator.evaluate(&definition.body, &closed)?, &closed)?;
            let value = accepted.evaluate(&mut accepted.run(&reducer), &definition.body)?;
            let by_steps = reducer.normalise(&value, &fuel, || Strategy::INNERMOST)?;
            expect(reducer.joinable(&by_closures, &by_steps, &fuel)?, "different normal forms", || {
                let name = &definition.head.name.name;
                let [ours, reference] = [&by_closures, &by_steps].map(|it| accepted.show_in(0, it));
                format!(
                    "The checker evaluates `{name}` to\n    {ours}\nand the reference evaluator to\n    {reference}"
                )
            })?;
        }
        Ok(())
    })
}

/// The checker evaluates open terms all the time, and only there can a match be stuck. The bodies are those that
/// subject reduction steps, with their λs ascribed, so this also shows that those steps do not stop too soon.
pub(super) fn open_terms_agree() -> Property {
    let statement =
        "The two evaluators agree on each body, open or closed, and on how far each corecursive call in it unrolls.";
    SANITY.theorem("open-terms-agree", "Sections 2.3.3 and 5.1.1", statement, program, |program, trial| {
        let accepted = Accepted::keeping_subjects(program, trial)?;
        let reducer = Reducer::new(program, trial.probe());
        let mut outcome = Err(NotHeld::Discarded("no body"));
        for Subject { term, .. } in &accepted.checker.subjects {
            let normal = unascribed(&reducer.normalise(term, &accepted.fuel(), || Strategy::INNERMOST)?);
            agree(&accepted, &reducer, term, &normal, Extent::Value)?;
            let mut calls = Vec::new();
            normal
                .for_each_subterm(&mut |_, part| calls.extend(reducer.is_corecursive_call(part).then(|| part.clone())));
            for call in calls.iter().take(MOST_CALLS) {
                let forced = reducer.forced(call, &accepted.fuel())?;
                agree(&accepted, &reducer, call, forced.as_ref().unwrap_or(call), Extent::Unrolled)?;
            }
            outcome = Ok(());
        }
        outcome
    })
}

pub(super) fn unascribed(term: &Term) -> Term {
    term.descend(|| match term.shape() {
        Expr::Ascribed(lambda, _) => unascribed(lambda),
        _ => term.map(|_, child| unascribed(child)),
    })
}

/// How many corecursive calls of a body [`open_terms_agree`] unrolls.
const MOST_CALLS: usize = 8;

/// How far a term is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Value,
    /// Until its head is no call that unrolls. Results that are equal up to unrolling must then have one head too.
    Unrolled,
}

/// Whether the checker takes `term` to the reference evaluator's result.
fn agree(accepted: &Accepted<'_>, reducer: &Reducer<'_>, term: &Term, by_steps: &Term, extent: Extent) -> Outcome {
    let evaluator = &accepted.checker.evaluator;
    let variables: Environment = (0..term.loose()).map(|_| evaluator.fresh().into()).collect();
    let value = evaluator.evaluate(term, &variables)?;
    let unrolled = if extent == Extent::Unrolled { evaluator.force(&value)? } else { None };
    let by_closures = evaluator.quote(&unrolled.unwrap_or(value), &variables)?;
    let heads_agree = extent == Extent::Value || by_closures.head_constant() == by_steps.head_constant();
    let holds = heads_agree && reducer.joinable(&by_closures, by_steps, &accepted.fuel())?;
    expect(holds, "different normal forms", || {
        let verb = if extent == Extent::Value { "evaluates" } else { "unrolls" };
        let [term, ours, reference] = [term, &by_closures, by_steps].map(|it| accepted.show_in(term.loose(), it));
        format!("The checker {verb}\n    {term}\nto\n    {ours}\nand the reference evaluator to\n    {reference}")
    })
}

/// How many lets [`equalities_agree`] compares: the last ones of the program.
const MOST_LETS: usize = 6;

/// The other properties only ever ask the reference evaluator about terms that should be equal. This asks for both answers.
pub(super) fn equalities_agree() -> Property {
    let statement = "Two lets of one type are equal for the checker exactly if they are for the reference evaluator.";
    SANITY.theorem("equalities-agree", "Figure 3.4", statement, program_with_variants, |program, trial| {
        let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
        let evaluator = &accepted.checker.evaluator;
        let lets = accepted.last_lets(MOST_LETS)?;
        let pairs =
            lets.iter().enumerate().flat_map(|(place, one)| lets[..place].iter().map(move |other| (one, other)));
        // A pair that is undecided must not hide a later one that differs.
        let mut outcome = Err(NotHeld::Discarded("no two lets of one type"));
        let mut fuel_sufficed = Ok(());
        for (one, other) in pairs.filter(|(one, other)| one.head.ty == other.head.ty) {
            let value = |definition: &Let| evaluator.evaluate(&definition.body, &Environment::default());
            let by_closures = evaluator.equal(&value(one)?, &value(other)?)?;
            // The reference evaluator unrolls for ever where two calls never come to differ, or to be the same.
            let Ok(by_steps) = reducer.are_equal(&one.body, &other.body, &Fuel::new(20 * accepted.nodes)) else {
                fuel_sufficed = Err(NotHeld::Unknown("the reference evaluator is out of fuel"));
                continue;
            };
            expect(by_closures == by_steps, "different verdicts", || {
                let who = if by_closures { "checker" } else { "reference evaluator" };
                format!("Only the {who} finds `{}` equal to `{}`.", one.head.name.name, other.head.name.name)
            })?;
            outcome = Ok(());
        }
        fuel_sufficed.and(outcome)
    })
}

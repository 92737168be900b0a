//! What Cedilleum is meant to guarantee. The specification states no theorems, so each source is the rule at stake.

mod abstract_types;
mod calculus;
mod confluence;
mod erasure;
mod harm;
mod sanity;
mod subject_reduction;
mod termination;

use gainsay_calculi::cedilleum::{Checker, Expr, Program, Term};
use gainsay_engine::Evidence::{Disagreement, Lemma};
use gainsay_engine::{Choices, NotHeld, Outcome, Suite, Trial};
use gainsay_generators::cedilleum::{Request, program};
use gainsay_kit::Fuel;

use crate::shared::{self, Group, Table, given};

/// Typing within the fragment.
const TYPING: Group = &[
    "sort-",
    "var",
    "λ",
    "λ-annotated",
    "Λ",
    "Λ-annotated",
    "app",
    "app-erased",
    "app-type",
    "conversion",
    "let",
    "let-annotated",
    "let-type",
    "β",
    "ς",
    "χ",
    "data",
    "μ'",
    "μ",
];
/// Typing outside it.
const CASTS: Group = &["ρ", "φ", "δ"];
const DATA: Group = &["data"];
const REDUCTION: Group = &["reduce-"];

/// The properties of Cedilleum.
pub fn suite() -> Suite {
    let table: Table = vec![
        (subject_reduction::subject_reduction().about_steps(), &[TYPING]),
        (subject_reduction::progress().about_steps(), &[TYPING]),
        (subject_reduction::canonical_forms().about_steps(), &[TYPING, CASTS, REDUCTION]),
        (subject_reduction::regularity(), &[TYPING, CASTS]),
        (harm::no_harm(), &[TYPING, CASTS, REDUCTION]),
        (erasure::no_erased_variable().graded(Lemma), &[TYPING, CASTS]),
        (erasure::commutes_with_substitution().graded(Lemma), &[TYPING, CASTS]),
        (erasure::commutes_with_reduction().graded(Lemma).about_steps(), &[TYPING, REDUCTION]),
        (confluence::diamond().graded(Lemma).about_steps(), &[TYPING, CASTS, REDUCTION]),
        (confluence::confluence().about_steps(), &[TYPING, CASTS, REDUCTION]),
        (confluence::raw_diamond().graded(Lemma).about_steps(), &[REDUCTION]),
        (confluence::raw_confluence().about_steps(), &[REDUCTION]),
        (termination::termination().about_steps().claiming_an_end(), &[TYPING, REDUCTION]),
        (termination::positivity().graded(Disagreement).claiming_an_end(), &[DATA]),
        (abstract_types::fields_are_abstract(), &[DATA]),
        (sanity::generated_programs(), &[TYPING, CASTS]),
        (sanity::print_then_parse(), &[]),
    ];
    shared::suite(calculus::Cedilleum, table)
}

/// Any program, with near misses.
const WHOLE: Request = Request { casts: true, near_misses: 25 };

/// Programs of the fragment: see [`in_the_fragment`].
const FRAGMENT: Request = Request { casts: false, ..WHOLE };

fn programs(request: Request) -> impl Fn(&mut Choices) -> Program {
    move |choices| program(choices, request)
}

/// The premise of most properties: the program is well typed, and defines a term. Gives the checker, with the
/// program in its context.
fn well_typed<'a>(program: &Program, trial: &'a Trial, fuel: &'a Fuel) -> Result<Checker<'a>, NotHeld> {
    let mut checker = Checker::new(trial.probe(), fuel);
    given(checker.program(program))?;
    program.own_terms().next().map(|_| checker).ok_or(NotHeld::Discarded("no term"))
}

/// The premise that the program has no ρ, φ, δ or β{t}. φ and β{t} can type a term with no normal form, and so can δ
/// under an absurd hypothesis. What ρ rewrites depends on how a type is written, which substitution changes.
fn in_the_fragment(program: &Program) -> Outcome {
    let is_cast = |part: &Term| matches!(**part, Expr::Rho(..) | Expr::Phi(..) | Expr::Delta(_) | Expr::Beta(Some(_)));
    let is_inside =
        !program.0.iter().flat_map(|declaration| declaration.form.terms()).any(|term| term.contains(is_cast));
    if is_inside { Ok(()) } else { Err(NotHeld::Discarded("outside the fragment")) }
}

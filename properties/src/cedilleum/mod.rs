//! What Cedilleum is meant to guarantee. The specification states no theorems, so each source is the rule at stake.

mod about;
mod abstract_types;
mod calculus;
mod confluence;
mod erasure;
mod harm;
mod sanity;
mod subject_reduction;
mod termination;

use gainsay_calculi::cedilleum::{Checker, Expr, Program};
use gainsay_engine::{Choices, Claim, NotHeld, Outcome, Property, Suite, Trial};
use gainsay_generators::cedilleum::{Request, program};
use gainsay_kit::Fuel;

use crate::shared::{Declarations, given};

const DECLARATIONS: Declarations = Declarations {
    harm: &[],
    lemmas: &["no-erased-variable", "erasure-substitution", "erasure-reduction", "diamond", "raw-diamond"],
    disagreements: &["positivity"],
    about_steps: &["subject-reduction", "confluence", "erasure-reduction"],
    claim_an_end: &["termination"],
    unshared: &["generated-programs-check"],
    about: about::ABOUT,
};

/// The properties of Cedilleum.
pub fn suite() -> Suite {
    let families = [
        subject_reduction::properties,
        harm::properties,
        erasure::properties,
        confluence::properties,
        termination::properties,
        abstract_types::properties,
        sanity::properties,
    ];
    DECLARATIONS.suite(calculus::Cedilleum, families.iter().flat_map(|family| family()))
}

/// Any program, with near misses.
const WHOLE: Request = Request { casts: true, near_misses: 25 };

/// Programs of the fragment: see [`in_the_fragment`].
const FRAGMENT: Request = Request { casts: false, ..WHOLE };

fn property(request: Request, claim: Claim, test: fn(&Program, &Trial) -> Outcome) -> Property {
    Property::new(claim, move |choices: &mut Choices| program(choices, request), test)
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
    let mut is_inside = true;
    for term in program.0.iter().flat_map(|declaration| declaration.form.terms()) {
        term.for_each_subterm(&mut |_, part| {
            is_inside &= !matches!(**part, Expr::Rho(..) | Expr::Phi(..) | Expr::Delta(_) | Expr::Beta(Some(_)))
        });
    }
    if is_inside { Ok(()) } else { Err(NotHeld::Discarded("outside the fragment")) }
}

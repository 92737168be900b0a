//! What elaboration gives is a program of CICC, and its universes can be numbered.

use gainsay_calculi::caledon::derivation::{erase, extract};
use gainsay_calculi::caledon::{Checker, Expr, Premise, Program, System, Universes, elaborate, mark};
use gainsay_engine::{Case, Choices, Diagnostic, NotHeld, Probe, Property};
use gainsay_generators::caledon::{Request, coercion, derivation, incomplete_program, program};
use gainsay_kit::Fuel;

use super::{CICC, WHOLE, drawn, in_cicc, show, well_typed};
use crate::shared::{Family, expect, explain, given, then};

const ELABORATION: Family = Family("elaboration");

fn any_derivation(choices: &mut Choices, request: Request) -> Program {
    if choices.chance(1, 4) { coercion(choices, request) } else { derivation(choices, request) }
}

/// Typing alone: families and universes are checks of their own, which come after elaboration.
fn typed(program: &Program, fuel: &Fuel) -> Result<(), Diagnostic> {
    Checker::new(System::Cicc, Universes::Collapsed, &Probe::repaired().flip(Premise::AxiomIsInFamily), fuel)
        .program(program)
}

fn text(program: &Program) -> String {
    program.print().trim_end().to_owned()
}

pub(super) fn elaboration() -> Property {
    let statement = "What the elaborator makes of a program checks in the kernel, with type : type.";
    ELABORATION.theorem("elaboration", "section 4.2", statement, drawn(incomplete_program, WHOLE), |case, trial| {
        if case.has(mark::DERIVATION) {
            return Err(NotHeld::Discarded("a derivation"));
        }
        // Search for an argument often loops, and so spends all that it is given.
        let fuel = Fuel::new(Fuel::for_case(case).left() / 4);
        let elaborated = given(elaborate(case, trial.probe(), &fuel))?;
        if elaborated != *case {
            trial.count_step();
        }
        let facts = || explain([("The program is elaborated to", text(&elaborated))]);
        then(typed(&elaborated, &Fuel::for_case(case)), "ill-typed elaboration", facts)
    })
}

pub(super) fn extraction() -> Property {
    let statement = "A derivation of Γ ⊢ M : T in CICC⁻ is about a term in the scope of Γ, and projects to a term of \
        CICC of the projected type.";
    ELABORATION.theorem("extraction", "Theorem 4.2.5", statement, drawn(any_derivation, CICC), |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, _) = in_cicc(case, System::Derivations, trial, &fuel)?;
        for (derivation, term) in program.terms().map(|derivation| (derivation, erase(derivation))) {
            let is_free = |name: &str| name.starts_with('?') && name.contains(char::is_alphabetic);
            let is_closed = !term.contains(|part| matches!(&**part, Expr::Constant(name) if is_free(name)));
            expect(is_closed, "open term", || {
                explain([("The derivation", show(derivation)), ("is about the term", show(&term))])
            })?;
        }
        let extracted = program.map(extract);
        then(typed(&extracted, &fuel), "ill-typed extraction", || {
            explain([("The derivations project to", text(&extracted))])
        })
    })
}

/// The numbers come from the graph, and are checked without it.
pub(super) fn stratification() -> Property {
    let programs = drawn(program, Request { universes: 100, near_misses: 5, ..CICC });
    let statement =
        "Each `type` of an accepted program can be given a number, so that it checks with type i : type (i + 1).";
    ELABORATION.theorem("stratification", "section 2.2.3", statement, programs, |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, kernel) = well_typed(case, System::Cicc, trial.probe(), &fuel)?;
        let verdict = Checker::new(System::Cicc, kernel.universes.numbered(), trial.probe(), &fuel).program(&program);
        then(verdict, "no numbering", || {
            "The program is accepted, but does not check with the least numbers for its universes.".to_owned()
        })
    })
}

//! Types are kept by reduction, are well formed, and mean what they say of a closed term.

use gainsay_calculi::cedilleum::reference::{Reducer, constructor_form};
use gainsay_calculi::cedilleum::{Checker, Expr, Program, Term, erase, explicit_arity};
use gainsay_engine::{Class, NotHeld, Outcome, Property, Trial};
use gainsay_kit::theorems::{Reached, UpTo, follow, keeps_type};
use gainsay_kit::{Fuel, Index, Judge};

use super::{FRAGMENT, WHOLE, in_the_fragment, programs, well_typed};
use crate::shared::{LEMMAS, SUBJECT_REDUCTION, expect, explain, given, then};

/// Gives `each` the checker, the number of declarations in scope, the type and both ends of every annotated step of
/// every term that the program defines.
pub(super) fn each_step(
    program: &Program,
    trial: &Trial,
    fuel: &Fuel,
    mut each: impl FnMut(&mut Checker<'_>, usize, &Term, [&Term; 2]) -> Outcome,
) -> Outcome {
    in_the_fragment(program)?;
    let mut checker = well_typed(program, trial, fuel)?;
    for (depth, term) in program.own_terms().collect::<Vec<_>>().into_iter().rev() {
        let ty = checker.rewind(depth);
        follow_steps(&mut checker, (term.clone(), UpTo::Repeat), &ty, trial, &mut |checker, step| {
            each(checker, depth, &ty, step)
        })?;
    }
    Ok(())
}

/// Follows the annotated steps of a term of the type `ty`.
fn follow_steps(
    checker: &mut Checker<'_>,
    from: (Term, UpTo),
    ty: &Term,
    trial: &Trial,
    each: &mut dyn FnMut(&mut Checker<'_>, [&Term; 2]) -> Outcome,
) -> Result<Reached<Term>, NotHeld> {
    let step = |checker: &mut Checker<'_>, term: &Term| Ok(given(checker.step(term, ty))?.map(|reduct| ((), reduct)));
    follow(checker, from, step, |checker, (), step| {
        trial.count_step();
        each(checker, step)
    })
}

pub(super) fn subject_reduction() -> Property {
    let statement = "Without ρ, φ, δ and β{t}: if Γ ⊢ t : T and t takes an annotated step to t', then Γ ⊢ t' : T.";
    SUBJECT_REDUCTION.theorem("subject-reduction", "Figures 8 and 10", statement, programs(FRAGMENT), keeps_types)
}

pub(super) fn keeps_types(program: &Program, trial: &Trial) -> Outcome {
    each_step(program, trial, &Fuel::for_case(program), |checker, depth, ty, [term, reduct]| {
        keeps_type(checker.check(reduct, ty), [term, ty, reduct], |term| program.show(depth, term))
    })
}

/// Without this, a step function that stopped too soon would make subject reduction true of nothing.
pub(super) fn progress() -> Property {
    let statement = "Without ρ, φ, δ and β{t}: a closed term of a datatype takes an annotated step, or is a \
        constructor with its arguments.";
    SUBJECT_REDUCTION.theorem("progress", "Figures 8 and 10", statement, programs(FRAGMENT), |program, trial| {
        in_the_fragment(program)?;
        let fuel = Fuel::for_case(program);
        let mut checker = well_typed(program, trial, &fuel)?;
        let mut outcome = Err(NotHeld::Discarded("no term of a datatype"));
        for (depth, term) in program.own_terms().collect::<Vec<_>>().into_iter().rev() {
            let ty = checker.rewind(depth);
            let Some(family) = checker.family(&ty) else { continue };
            let reached = follow_steps(&mut checker, (term.clone(), UpTo::End), &ty, trial, &mut |_, _| Ok(()))?;
            let Reached::Normal(last) = reached else { continue };
            let head = constructor_form(&erase(&last)).map(|(index, _)| Term::variable(index.0));
            let show = |term| program.show(depth, term);
            expect(head.is_some_and(|head| checker.constructors(&family).contains(&head)), "stuck term", || {
                explain([("The term", show(term)), ("has the type", show(&ty)), ("and its steps end in", show(&last))])
            })?;
            outcome = Ok(());
        }
        outcome
    })
}

pub(super) fn canonical_forms() -> Property {
    let statement =
        "A closed term of a datatype evaluates to one of its constructors, with all its arguments, or loops.";
    SUBJECT_REDUCTION.theorem("canonical-forms", "Figures 6 and 10", statement, programs(WHOLE), |program, trial| {
        let fuel = Fuel::for_case(program);
        let mut checker = well_typed(program, trial, &fuel)?;
        let mut outcome = Err(NotHeld::Discarded("no term of a datatype"));
        for (depth, term) in program.own_terms().collect::<Vec<_>>().into_iter().rev() {
            let ty = checker.rewind(depth);
            if checker.family(&ty).is_some() {
                is_canonical(program, &checker, [term, &ty], trial)?;
                outcome = Ok(());
            }
        }
        outcome
    })
}

/// The erasure of `term` evaluates to a constructor of the datatype `ty` with all its arguments, or loops.
pub(super) fn is_canonical(program: &Program, checker: &Checker<'_>, [term, ty]: [&Term; 2], trial: &Trial) -> Outcome {
    let Some(family) = checker.family(ty) else { return Ok(()) };
    let reducer = Reducer { probe: trial.probe(), fuel: checker.fuel() };
    let erased = program.closed_erasure(checker.context.len(), term, checker.fuel())?;
    let step = |(): &mut (), term: &Term| Ok(reducer.head_step(term)?.map(|reduct| ((), reduct)));
    let reached = follow(&mut (), (erased, UpTo::Repeat), step, |(), (), [current, reduct]| {
        trial.count_step();
        // A loop is allowed, so an evaluator that never stopped would otherwise pass.
        expect(constructor_form(current).is_none(), "value takes a step", || {
            explain([("The value", checker.show(current)), ("steps to", checker.show(reduct))])
        })
    })?;
    let Reached::Normal(current) = reached else { return Ok(()) };
    let is_own = |(index, arguments): (Index, usize)| {
        checker.constructors(&family).contains(&Term::variable(index.0))
            && checker.entry(index).is_some_and(|entry| explicit_arity(&entry.classifier) == arguments)
    };
    let kind = if constructor_form(&current).is_some() { "foreign constructor" } else { "stuck term" };
    expect(constructor_form(&current).is_some_and(is_own), kind, || {
        let [term, ty, value] = [term, ty, &current].map(|it| checker.show(it));
        explain([("The term", term), ("has the type", ty), ("and its erasure evaluates to", value)])
    })
}

/// Of every type that the checker infers on its way through the program.
pub(super) fn regularity() -> Property {
    let statement = "If Γ ⊢ t ⇑ T, then Γ ⊢ T : ★.";
    LEMMAS.theorem("regularity", "Figures 7 and 8", statement, programs(WHOLE), |program, trial| {
        let fuel = Fuel::for_case(program).times(4);
        well_typed(program, trial, &fuel)?;
        let mut checker = Checker::new(trial.probe(), &fuel);
        checker.observer = Some(|checker, term, ty| {
            checker.check_kind(ty, &Expr::Star.into()).map_err(|mut cause| {
                if cause.class != Class::Limit {
                    let facts = explain([("The term", checker.show(term)), ("has the type", checker.show(ty))]);
                    cause.notes.insert(0, facts);
                }
                cause
            })
        });
        then(checker.program(program), "ill-formed type", || {
            "A type that the checker infers does not have the kind ★.".to_owned()
        })
    })
}

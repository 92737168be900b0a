//! Progress, and the two lemmas that it rests on. Their `H_D ⊢ m : M` is a closed annotated term, erased (Lemma 17)
//! and reduced (Theorem 45).

use gainsay_calculi::trellys::context::Context;
use gainsay_calculi::trellys::erased::{Erased, Unannotated};
use gainsay_calculi::trellys::erasure::erase;
use gainsay_calculi::trellys::parallel::are_joinable;
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::reference::{self, Run};
use gainsay_calculi::trellys::syntax::{Expr, Term};
use gainsay_engine::{Ending, NotHeld, Outcome, Property, Trial};
use gainsay_generators::trellys::Aim;

use super::premises::{Accepted, closed, expect};
use super::samples::{self, programs};
use crate::shared::{SUBJECT_REDUCTION, each};

/// The steps for which a term is evaluated.
const FUEL: u64 = 100_000;

/// Evaluates `term` to its end, or to a loop.
pub(super) fn run(term: &Erased, trial: &Trial) -> Result<Run, NotHeld> {
    let run = reference::run(term, trial.probe(), FUEL, |_, _| trial.count_step());
    if run.ending == Ending::OutOfFuel { Err(NotHeld::Unknown("the length of a trace")) } else { Ok(run) }
}

/// Evaluates `start`, which the closed `term` of type `ty` comes to, and requires that it does not get stuck.
pub(super) fn never_stuck(program: &Program, term: &Term, ty: &Term, start: &Erased, trial: &Trial) -> Outcome {
    let run = run(start, trial)?;
    expect(run.ending != Ending::Stuck, "stuck term", (program, &[]), |explanation| {
        explanation.say("A closed term is well typed, and gets stuck.");
        explanation.erased("its erasure", &erase(term, trial.probe()));
        explanation.term("its type", ty);
        if run.term != run.focus && run.term != erase(term, trial.probe()) {
            explanation.erased("it reduces to", &run.term);
        }
        explanation.erased("no rule applies to", &run.focus);
    })
}

pub(super) fn progress() -> Property {
    let statement =
        "The erasure of a closed well-typed term, and each reduct of it, is a value, is abort, or takes a step.";
    SUBJECT_REDUCTION.theorem("progress", "Theorems 15 and 48", statement, programs(Aim::Closed), progresses)
}

/// If `H_D ⊢ m : M`, then `m` is a value, is `abort`, or steps. Every closed subterm is such an `m`, reached or not.
pub(super) fn progresses(program: &Program, trial: &Trial) -> Outcome {
    let mut accepted = Accepted::annotated(program, trial)?;
    let test = |term: &Term, ty: &Term| {
        let erased = samples::small(erase(closed(term)?, trial.probe()))?;
        never_stuck(program, term, ty, &erased, trial)?;
        never_stuck(program, term, ty, &samples::reduct(&erased, &samples::reduction(&erased, trial), trial)?, trial)
    };
    let whole = accepted.each_judgment(|_, judgment| test(&judgment.term, &judgment.ty));
    let parts = accepted.each_subterm(|term| term.loose() == 0 && may_compute(term), |_, term, ty| test(term, ty));
    each([whole, parts], "no closed term", |outcome| outcome)
}

fn may_compute(term: &Term) -> bool {
    matches!(**term, Expr::App(..) | Expr::Case(_) | Expr::Rec(..))
}

/// `H_D ⊢ u : M`, where `u` is the value of a closed `term`, and `M` is that of its type `ty`.
fn value_and_type(term: &Term, ty: &Term, trial: &Trial) -> Result<(Erased, Erased), NotHeld> {
    let value = |term: &Term| {
        let run = run(&erase(term, trial.probe()), trial)?;
        if run.ending == Ending::Value { Ok(run.term) } else { Err(NotHeld::Discarded("no value")) }
    };
    Ok((value(closed(term)?)?, value(ty)?))
}

pub(super) fn canonical_forms() -> Property {
    let statement =
        "A closed value of a function type is a λ of that relevance or a rec; of a datatype, a constructor of it.";
    let cases = programs(Aim::Closed);
    SUBJECT_REDUCTION.theorem("canonical-forms", "Lemmas 14 and 47", statement, cases, values_are_canonical)
}

/// If `H_D ⊢ u : M` and `M` is joinable with a function type or a datatype, then `u` has the form of that type.
pub(super) fn values_are_canonical(program: &Program, trial: &Trial) -> Outcome {
    Accepted::annotated(program, trial)?
        .each_subterm(may_be_a_value, |accepted, term, ty| has_canonical_form(accepted, term, ty, trial))
}

pub(super) fn has_canonical_form(accepted: &Accepted, term: &Term, ty: &Term, trial: &Trial) -> Outcome {
    let (value, ty) = value_and_type(term, ty, trial)?;
    let has_form = is_canonical(&accepted.checker.context, &value, &ty);
    let holds = has_form.ok_or(NotHeld::Discarded("a type with no canonical form"))?;
    expect(holds, "value of the wrong form", (accepted.program, &[]), |explanation| {
        explanation.say("A closed value does not have the form of its type.").term("the term", term);
        explanation.erased("its value", &value).erased("its type", &ty);
    })
}

/// Whether `term` is closed, and no type former.
fn may_be_a_value(term: &Term) -> bool {
    term.loose() == 0 && !matches!(**term, Expr::Star | Expr::Pi(..) | Expr::Data(..) | Expr::Eq(..))
}

fn is_canonical(context: &Context, value: &Erased, ty: &Erased) -> Option<bool> {
    match (&**ty, &**value) {
        (Unannotated::Pi(expected, ..), Unannotated::Lam(found, ..)) => Some(expected == found),
        (Unannotated::Pi(..), other) => Some(matches!(other, Unannotated::Rec(..))),
        (Unannotated::Data(datatype, _), Unannotated::Con(name, _)) => {
            Some(context.constructors(name).iter().any(|declared| declared.datatype.name == *datatype))
        }
        (Unannotated::Data(..), _) => Some(false),
        _ => None,
    }
}

pub(super) fn equality_soundness() -> Property {
    let statement = "If a closed value has a type that is joinable with m = n, then m and n are joinable.";
    let cases = programs(Aim::Proof);
    SUBJECT_REDUCTION.theorem("equality-soundness", "Lemmas 13 and 46", statement, cases, equations_are_true)
}

/// If `H_D ⊢ u : M` and `M ⇓ (m = n)`, then `m ⇓ n`.
pub(super) fn equations_are_true(program: &Program, trial: &Trial) -> Outcome {
    Accepted::annotated(program, trial)?
        .each_subterm(may_be_a_value, |accepted, term, ty| is_true(accepted, term, ty, trial))
}

/// If `term` is a closed proof, its equation is true.
pub(super) fn is_true(accepted: &Accepted, term: &Term, ty: &Term, trial: &Trial) -> Outcome {
    let (_, ty) = value_and_type(term, ty, trial)?;
    let Unannotated::Eq(left, right) = &*ty else { return Err(NotHeld::Discarded("no proof of an equation")) };
    expect(are_joinable(left, right, trial.probe())?, "false equation", (accepted.program, &[]), |explanation| {
        explanation.say("A closed term has a value, and proves an equation whose sides have no common reduct.");
        explanation.term("the proof", term).erased("left", left).erased("right", right);
    })
}

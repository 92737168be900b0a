//! Section 3.3: hereditary substitution agrees with substituting and then normalising, and keeps terms η-long.

use gainsay_calculi::caledon::hereditary::{Hereditary, Spine, Undefined};
use gainsay_calculi::caledon::reference::Reducer;
use gainsay_calculi::caledon::{Checker, Expr, Premise, Program, Reduce, System, Term, TermExt};
use gainsay_engine::{NotHeld, Outcome, Probe, Property, Trial};
use gainsay_generators::caledon::program;
use gainsay_kit::{Fuel, Rewriting, deep};

use super::{TYPED, drawn, each_redex, in_cicc, oracle};
use crate::shared::{Family, expect, explain, given, then};

type Test = fn(&Program, &Trial) -> Outcome;

fn theorem(name: &'static str, source: &'static str, statement: &'static str, test: Test) -> Property {
    Family("hereditary-substitution").theorem(name, source, statement, drawn(program, TYPED), test)
}

/// Runs `statement` on every redex, with a kernel that has no switch off.
fn of_each_redex(
    case: &Program,
    trial: &Trial,
    statement: impl FnMut(&mut Checker<'_>, &Term, &Term) -> Outcome,
) -> Outcome {
    let fuel = Fuel::for_case(case);
    let repaired = Probe::repaired();
    let (program, _) = in_cicc(case, System::Cicc, trial, &fuel)?;
    each_redex(&program, &mut oracle(&program, &repaired, &fuel), trial, statement)
}

/// Runs `statement` on every application in a definition: the β-normal form of its function, and its argument.
fn of_each_function(
    case: &Program,
    trial: &Trial,
    mut statement: impl FnMut(&mut Checker<'_>, &Term, &Term) -> Outcome,
) -> Outcome {
    let fuel = Fuel::for_case(case);
    let repaired = Probe::repaired();
    let (program, _) = in_cicc(case, System::Cicc, trial, &fuel)?;
    let mut kernel = oracle(&program, &repaired, &fuel);
    let mut outcome = Err(NotHeld::Discarded("no function"));
    for (_, term) in program.definitions() {
        kernel.for_each_subterm(term, &mut |kernel, part| {
            let Expr::Apply(_, function, argument) = &**part else { return Ok(()) };
            match statement(kernel, &kernel.normal(function)?, argument) {
                Err(NotHeld::Discarded(_)) => Ok(()),
                verdict => {
                    trial.count_step();
                    outcome = Ok(());
                    verdict
                }
            }
        })?;
    }
    outcome
}

/// Definition 3.2.3, by the kernel's types: the η-long form of a β-normal term, with its annotations left as they are.
fn long(kernel: &mut Checker<'_>, term: &Term) -> Result<Term, NotHeld> {
    deep(|| match &**term {
        Expr::Lambda(mode, name, domain, body) => {
            let body = kernel.under(name, domain, |kernel| long(kernel, body))?;
            Ok(Expr::Lambda(mode.clone(), name.clone(), domain.clone(), body).into())
        }
        Expr::Pi(..) => kernel.map_children(term, long),
        _ => match &*normal_type(kernel, term)? {
            Expr::Pi(mode, name, domain, _) => {
                let body = term.shift(1).applied(mode.clone(), Term::variable(0));
                long(kernel, &Expr::Lambda(mode.clone(), name.clone(), domain.clone(), body).into())
            }
            _ => with_canonical_arguments(kernel, term),
        },
    })
}

fn canonical(kernel: &mut Checker<'_>, term: &Term) -> Result<Term, NotHeld> {
    long(kernel, &kernel.normal(term)?)
}

/// A neutral term with canonical arguments.
fn with_canonical_arguments(kernel: &mut Checker<'_>, term: &Term) -> Result<Term, NotHeld> {
    let (head, arguments) = term.spine();
    if matches!(**head, Expr::Lambda(..)) {
        return Err(NotHeld::Discarded("not neutral"));
    }
    arguments.into_iter().try_fold(head.clone(), |function, (mode, argument)| {
        Ok(function.applied(mode.clone(), long(kernel, argument)?))
    })
}

fn normal_type(kernel: &mut Checker<'_>, term: &Term) -> Result<Term, NotHeld> {
    let ty = given(kernel.infer(term))?;
    Ok(kernel.normal(&ty)?)
}

fn defined(result: Result<Term, Undefined>, facts: impl FnOnce() -> String) -> Result<Term, NotHeld> {
    result.map_err(|undefined| match undefined {
        Undefined::OutOfFuel => NotHeld::Unknown("out of fuel"),
        Undefined::NoClause => NotHeld::refuted("undefined", format!("{}\nis undefined: no clause applies.", facts())),
    })
}

/// `result` has the type of `plain`, is β-normal and η-long, and has the same βη-normal form by the reference evaluator.
fn is_canonical_form(
    kernel: &mut Checker<'_>,
    trial: &Trial,
    result: Result<Term, Undefined>,
    plain: &Term,
    operation: &str,
) -> Outcome {
    let result = defined(result, || explain([(operation, kernel.show(plain))]))?;
    let facts = |kernel: &Checker<'_>| explain([(operation, kernel.show(plain)), ("gives", kernel.show(&result))]);
    let ty = given(kernel.infer(plain))?;
    then(kernel.check(&result, &ty), "ill-typed result", || facts(kernel))?;
    let is_canonical = canonical(kernel, &result)? == result;
    expect(is_canonical, "not canonical", || format!("{}\nwhich is not β-normal and η-long.", facts(kernel)))?;
    let reference = Reducer { probe: trial.probe(), fuel: kernel.fuel(), eta: true };
    let agree = reference.normal_form(&result)? == reference.normal_form(plain)?;
    expect(agree, "another normal form", || {
        format!("{}\nwhich the reference evaluator tells apart from it.", facts(kernel))
    })
}

pub(super) fn untyped() -> Property {
    let statement = "On well-typed normal terms, [S/x]N is the β-normal form of the plain substitution, and has the \
        substituted type.";
    theorem("untyped-substitution", "Theorem 3.3.2", statement, |case, trial| {
        of_each_redex(case, trial, |kernel, function, argument| {
            let (function, value) = (kernel.normal(function)?, kernel.normal(argument)?);
            let Expr::Lambda(mode, _, _, body) = &*function else { return Ok(()) };
            let redex = function.clone().applied(mode.clone(), value.clone());
            let facts =
                |kernel: &Checker<'_>| explain([("Hereditary substitution for the redex", kernel.show(&redex))]);
            let result = defined(Hereditary::new(kernel, trial.probe())?.untyped(body, &value, 0), || facts(kernel))?;
            let ty = given(kernel.infer(&redex))?;
            then(kernel.check(&result, &ty), "ill-typed result", || facts(kernel))?;
            let normal = Reducer { probe: trial.probe(), fuel: kernel.fuel(), eta: false }.normal_form(&redex)?;
            expect(result == normal, "another normal form", || {
                let [result, normal] = [&result, &normal].map(|it| kernel.show(it));
                format!("{}\n{}", facts(kernel), explain([("gives", result), ("and the reference evaluator", normal)]))
            })
        })
    })
}

/// By (3.12), Theorem 3.3.8 is Theorem 3.3.6 for the body of the abstraction.
pub(super) fn typed() -> Property {
    let statement = "On well-typed canonical terms, [S/x : A]N is the canonical form of the plain substitution.";
    theorem("typed-substitution", "Theorems 3.3.6 and 3.3.8", statement, |case, trial| {
        of_each_redex(case, trial, |kernel, function, argument| {
            let (function, value) = (canonical(kernel, function)?, canonical(kernel, argument)?);
            let (Expr::Lambda(mode, ..), ty) = (&*function, normal_type(kernel, &function)?) else { return Ok(()) };
            let mut hereditary = Hereditary::new(kernel, trial.probe())?;
            let spine = hereditary.apply(Spine::Up(function.clone(), ty), mode, &value);
            let result = spine.and_then(|spine| hereditary.finish(spine));
            let redex = function.clone().applied(mode.clone(), value);
            is_canonical_form(kernel, trial, result, &redex, "Typed hereditary substitution for the redex")
        })
    })
}

pub(super) fn neutral() -> Property {
    let statement = "E(H(P ↓ Πv:A.B, N)) is the canonical form of P N.";
    theorem("neutral-application", "Theorem 3.3.7", statement, |case, trial| {
        of_each_function(case, trial, |kernel, function, argument| {
            let (function, value) = (with_canonical_arguments(kernel, function)?, canonical(kernel, argument)?);
            let ty = normal_type(kernel, &function)?;
            let Expr::Pi(mode, ..) = &*ty else { return Ok(()) };
            let mut hereditary = Hereditary::new(kernel, trial.probe())?;
            let spine = hereditary.apply(Spine::Down(function.clone(), ty.clone()), mode, &value);
            let result = spine.and_then(|spine| hereditary.finish(spine));
            let application = function.applied(mode.clone(), value);
            is_canonical_form(kernel, trial, result, &application, "Hereditary application for")
        })
    })
}

pub(super) fn expansion() -> Property {
    let statement = "If Γ ⊢ F : A and F is β-normal, then the η-expansion of F at A is η-long.";
    theorem("eta-expansion", "Theorem 3.3.5", statement, |case, trial| {
        of_each_function(case, trial, |kernel, function, _| {
            let is_restricted = trial.probe().on(Premise::ExpansionIsOfNeutralTerms);
            let function = if is_restricted { with_canonical_arguments(kernel, function)? } else { function.clone() };
            let ty = normal_type(kernel, &function)?;
            let result = Hereditary::new(kernel, trial.probe())?.expand(function.clone(), &ty);
            is_canonical_form(kernel, trial, result, &function, "The η-expansion of")
        })
    })
}

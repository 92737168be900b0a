//! Type safety, which the thesis takes for granted: steps keep types, and closed terms end in canonical forms.

use gainsay_calculi::mugda::check::{Atom, Context, Rejection, Subject, Value};
use gainsay_calculi::mugda::reference::{Reach, Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{Expr, Program, Term};
use gainsay_calculi::mugda::{Premise, Rule};
use gainsay_engine::statement::expect;
use gainsay_engine::{Class, NotHeld, Outcome, Property, RuleName, Trial};
use gainsay_generators::mugda::program;
use gainsay_kit::theorems::{ILL_TYPED, UpTo, follow};

use super::accepted::Accepted;
use crate::shared::SUBJECT_REDUCTION;

/// If a body of an accepted program has type `A` in its context, so has everything that it reduces to.
pub(super) fn subject_reduction() -> Property {
    let statement = "Every step keeps the type of a term, in any order, under binders and in the bodies of clauses.";
    SUBJECT_REDUCTION.theorem("subject-reduction", "Section 2.3.3, assumed", statement, program, |program, trial| {
        let (mut accepted, ascribed) = with_ascriptions(program, trial)?;
        bodies_keep_their_types(&mut accepted, &Reducer::new(&ascribed, trial.probe()))
    })
}

/// The premise, and the program with each λ ascribed its type, so that its reducts can be checked.
pub(super) fn with_ascriptions<'a>(program: &'a Program, trial: &'a Trial) -> Result<(Accepted<'a>, Program), NotHeld> {
    let accepted = Accepted::keeping_subjects(program, trial)?;
    let mut bodies = accepted.checker.subjects.iter().map(|subject| subject.term.clone());
    let ascribed = program.map_bodies(|patterns, body| (patterns.to_vec(), bodies.next().unwrap_or(body.clone())));
    Ok((accepted, ascribed))
}

pub(super) fn bodies_keep_their_types(accepted: &mut Accepted<'_>, reducer: &Reducer<'_>) -> Outcome {
    let trial = accepted.trial;
    let closed_sizes = trial.probe().on(Premise::NoStepUnderSizeBinder);
    let reach = if closed_sizes { Reach::OutsideSizeBinders } else { Reach::Everywhere };
    let [outermost, rightmost] = [(); 2].map(|()| trial.sampler().chance(1, 2));
    let strategy = Strategy { outermost, rightmost, reach };
    let mut subjects = std::mem::take(&mut accepted.checker.subjects);
    subjects.retain(|subject| accepted.may_step(subject));
    subjects.iter().try_for_each(|subject| keeps_its_type(accepted, reducer, subject, strategy))
}

fn keeps_its_type(
    accepted: &mut Accepted<'_>,
    reducer: &Reducer<'_>,
    subject: &Subject,
    strategy: Strategy,
) -> Outcome {
    let (fuel, mut steps) = (accepted.fuel(), reducer.steps(&subject.term, strategy));
    let step = |_: &mut Accepted<'_>, _: &Term| Ok(steps.next().map(|step| (step.rule, step.reduct)));
    let judge = |accepted: &mut Accepted<'_>, rule, [term, reduct]: [&Term; 2]| {
        fuel.burn(2 * reduct.nodes() as u64 + 100)?;
        accepted.trial.count_step();
        accepted.checker.refuel();
        let judgment = accepted.checker.check(&subject.context, reduct, &subject.ty);
        judgment.map_err(|rejection| ill_typed(accepted, subject, (term, rule, reduct), rejection))
    };
    follow(accepted, (subject.term.clone(), UpTo::End), step, judge).map(drop)
}

fn ill_typed(
    accepted: &Accepted<'_>,
    subject: &Subject,
    (term, rule, reduct): (&Term, Rule, &Term),
    Rejection(error): Rejection,
) -> NotHeld {
    if error.class == Class::Limit {
        return NotHeld::Unknown("the checker is out of fuel");
    }
    let mut printer = accepted.checker.printer(&subject.context);
    let explanation = format!(
        "In `{}`, the term\n    {}\nhas type\n    {}\nand steps by {} to\n    {}\nwhich fails {}: {}.",
        subject.owner.name,
        printer.excerpt(term),
        accepted.checker.show(&subject.context, &subject.ty),
        rule.name(),
        printer.excerpt(reduct),
        error.rule,
        error.message,
    );
    NotHeld::refuted(ILL_TYPED, explanation)
}

/// A closed term of an accepted program never comes to a stuck call, and its value has the form that its type promises.
pub(super) fn progress() -> Property {
    let statement = "A closed term does not get stuck, and its value is a canonical form of its type.";
    SUBJECT_REDUCTION.theorem("progress", "Section 2.3.3, assumed", statement, program, |program, trial| {
        let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
        for definition in accepted.lets()? {
            let value = accepted.evaluate(&mut accepted.run(&reducer), &definition.body)?;
            let name = &definition.head.name;
            let outcome = || format!("`{}` evaluates to\n    {}", name.name, accepted.show(&value));
            if let Some(call) = reducer.stuck_call(&value) {
                let explanation = format!("{}\nin which no rule applies to `{}`.", outcome(), accepted.show(&call));
                return Err(NotHeld::refuted("stuck term", explanation));
            }
            let Some(entry) = accepted.checker.evaluator.signature.get(name.id) else { continue };
            expect(is_canonical(&accepted, &reducer, &value, &entry.ty), "not canonical", || {
                let ty = accepted.checker.show(&Context::default(), &entry.ty);
                format!("{}\nwhich is no canonical form of `{ty}`.", outcome())
            })?;
        }
        Ok(())
    })
}

fn is_canonical(accepted: &Accepted<'_>, reducer: &Reducer<'_>, value: &Term, ty: &Value) -> bool {
    let signature = &accepted.checker.evaluator.signature;
    let head = value.head_constant().map(|head| head.id);
    match (ty, signature.as_data(ty)) {
        (_, Some((family, _))) => {
            head.is_some_and(|id| family.constructors.contains(&id))
                || (family.coinductive && reducer.is_corecursive_call(value))
        }
        (Value::Atom(Atom::Set), _) => {
            matches!(value.shape(), Expr::Pi(..)) || head.is_some_and(|id| signature.as_data(&id.into()).is_some())
        }
        (Value::Atom(Atom::Size), _) => *value.shape() == Expr::Infinity,
        (Value::Pi(_), _) => matches!(value.shape(), Expr::Lambda(..)) || head.is_some(),
        _ => false,
    }
}

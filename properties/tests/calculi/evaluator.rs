//! An evaluator of one's own, tested against ours as `docs/testing.md` shows.

use arbitrary::Unstructured;
use gainsay_engine::Choices;
use gainsay_properties::programs::{Pts, WellTyped};
use gainsay_properties::pts::{Expr, Term};
use quickcheck::{Gen, QuickCheck};

/// An untyped λ-term. A product and a sort are constants, since they take no step.
#[derive(Clone, PartialEq)]
enum Own {
    Variable(u32),
    Constant,
    Lambda(Box<Own>),
    Apply(Box<Own>, Box<Own>),
}

fn own(term: &Term) -> Own {
    match term.shape() {
        Expr::Variable(index) => Own::Variable(index.0),
        Expr::Lambda(_, _, body) => Own::Lambda(own(body).into()),
        Expr::Apply(function, argument) => Own::Apply(own(function).into(), own(argument).into()),
        Expr::Sort(_) | Expr::Pi(..) => Own::Constant,
    }
}

/// `term` with `free(depth, index)` for each variable that is free, under `depth` binders.
fn replaced(term: &Own, depth: u32, free: &dyn Fn(u32, u32) -> Own) -> Own {
    match term {
        Own::Variable(index) if *index >= depth => free(depth, index - depth),
        Own::Lambda(body) => Own::Lambda(replaced(body, depth + 1, free).into()),
        Own::Apply(one, other) => Own::Apply(replaced(one, depth, free).into(), replaced(other, depth, free).into()),
        _ => term.clone(),
    }
}

/// If it `CAPTURES`, an argument is not shifted when it goes under a binder.
fn normal_form<const CAPTURES: bool>(term: &Own) -> Own {
    match term {
        Own::Lambda(body) => Own::Lambda(normal_form::<CAPTURES>(body).into()),
        Own::Apply(function, argument) => match normal_form::<CAPTURES>(function) {
            Own::Lambda(body) => normal_form::<CAPTURES>(&replaced(&body, 0, &|depth, index| match index {
                0 if CAPTURES => (**argument).clone(),
                0 => replaced(argument, 0, &|inner, index| Own::Variable(inner + index + depth)),
                _ => Own::Variable(depth + index - 1),
            })),
            neutral => Own::Apply(neutral.into(), normal_form::<CAPTURES>(argument).into()),
        },
        _ => term.clone(),
    }
}

fn agrees<const CAPTURES: bool>(program: &WellTyped<Pts>) -> bool {
    Pts::normal_forms(program).iter().all(|(term, normal)| normal_form::<CAPTURES>(&own(term)) == own(normal))
}

#[test]
fn quickcheck_passes_the_right_evaluator_and_shrinks_the_failure_of_one_that_captures() {
    let run = |test: fn(WellTyped<Pts>) -> bool| {
        QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(100).quicktest(test)
    };
    assert_eq!(run(|program| agrees::<false>(&program)).ok(), Some(100));
    let failure = format!("{:?}", run(|program| agrees::<true>(&program)).unwrap_err());
    assert!(failure.contains("eval main") && failure.len() < 250, "{failure}");
}

#[test]
#[should_panic(expected = "This case fails")]
fn so_do_the_short_inputs_that_a_fuzzer_starts_from() {
    let choices = &mut Choices::from_seed(1, 0);
    for _ in 0..1000 {
        let input = [(); 4].map(|()| choices.below(256) as u8);
        Unstructured::new(&input).arbitrary::<WellTyped<Pts>>().unwrap().assert(agrees::<true>);
    }
}

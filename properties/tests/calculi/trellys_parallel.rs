//! Parallel reduction of Trellys, on terms whose reducts are worked out by the rules of A.4.

use gainsay_calculi::trellys::erased::Erased;
use gainsay_calculi::trellys::erasure::subject;
use gainsay_calculi::trellys::parallel::{Reduction, are_joinable, develop, reduces};
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::switches::Premise;
use gainsay_engine::{Case, Probe};
use gainsay_kit::OutOfFuel;

fn raw(text: &str) -> Erased {
    let program = Program::parse(&format!("assume v : ⋆\nraw m := {text}")).unwrap();
    program.named().map(|named| subject(&named.term)).next().unwrap()
}

fn steps(source: &str, target: &str) -> bool {
    reduces(&raw(source), &raw(target), &Probe::repaired()).unwrap()
}

#[test]
fn every_copy_of_an_argument_takes_the_same_step() {
    let source = "(λx. x = x) (λy. (λz. z) y)";
    assert!(steps(source, "(λy. y) = (λy. y)"));
    assert!(steps(source, "(λy. (λz. z) y) = (λy. (λz. z) y)"));
    assert!(!steps(source, "(λy. y) = (λy. (λz. z) y)"));
}

#[test]
fn a_rec_and_its_unfolding_take_the_same_step() {
    let source = "(rec f. λx. (λy. f) x) v";
    assert!(steps(source, "(λx. rec f. λx. f) v"));
    assert!(!steps(source, "(λx. rec f. λx. (λy. f) x) v"));
}

#[test]
fn a_redex_that_a_step_makes_waits_for_the_next() {
    assert!(steps("(λx. x v) (λy. y)", "(λy. y) v"));
    assert!(!steps("(λx. x v) (λy. y)", "v"));
    assert!(!steps("(λx. x) ((λy. y) v)", "v"));
    assert_eq!(develop(&raw("(λx. x) ((λy. y) v)"), &Probe::repaired()), Ok(raw("(λx. x) v")));
}

#[test]
fn abort_climbs_one_frame_a_step() {
    assert!(steps("v (v abort)", "v abort"));
    assert!(!steps("v (v abort)", "abort"));
    assert!(!steps("(v v) abort", "abort"));
    assert!(!steps("(λx. v) abort", "v"));
}

#[test]
fn the_printed_rules_reduce_under_an_irrelevant_lambda_only_as_they_apply_it() {
    let printed = Probe::printed::<Premise>();
    assert!(steps("λ[]. (λx. x) v", "λ[]. v"));
    assert_eq!(reduces(&raw("λ[]. (λx. x) v"), &raw("λ[]. v"), &printed), Ok(false));
    assert_eq!(reduces(&raw("(λ[]. (λx. x) v) []"), &raw("v"), &printed), Ok(true));
}

#[test]
fn all_derivations_are_listed_or_none() {
    let term = raw("((λx. x) v = (λx. x) v) = (λx. x) v");
    assert_eq!(Reduction::all(&term, &Probe::repaired(), 8).map(|all| all.len()), Some(8));
    assert!(Reduction::all(&term, &Probe::repaired(), 7).is_none());
}

#[test]
fn joinability_is_denied_only_after_a_complete_search() {
    let joinable = |left, right| are_joinable(&raw(left), &raw(right), &Probe::repaired());
    assert_eq!(joinable("λx. (λy. y) ((λy. y) x)", "λx. x"), Ok(true));
    assert_eq!(joinable("(λx. x x) (λx. x x)", "v"), Ok(false));
    assert_eq!(joinable("(rec f. λx. f (S x)) 0", "v"), Err(OutOfFuel));
}

#[test]
fn a_development_that_explodes_is_given_up() {
    let nested = (0..40).fold("v".to_owned(), |inner, _| format!("(λx. x = x) (λy. {inner})"));
    assert_eq!(develop(&raw(&nested), &Probe::repaired()), Err(OutOfFuel));
}

//! The call graph that a failure gets, in each calculus with recursion.

use gainsay_engine::{Rules, Suite};
use gainsay_properties::{caledon, cedilleum, cic, coc_mu, mugda, pts, trellys};

use crate::harness::{self, without};

fn graph(suite: &Suite, text: &str) -> Option<String> {
    suite.calculus().call_graph(text, &suite.probe(&Rules::default()))
}

/// The graph of the counterexample that `text` is to `property`, with `switch` off.
fn of_failure(suite: &Suite, switch: &str, property: &str, text: &str) -> String {
    harness::test(suite, property, &without(suite, switch), text, 20).counterexample.unwrap().call_graph.unwrap()
}

#[test]
fn mugda_marks_the_cycle_that_is_taken_and_not_another() {
    let text = "data N : Set { z : N; s : N -> N }
        fun apply : (N -> N) -> N -> N { apply h x = h x }
        mutual { fun idle : N -> N { idle x = idle x }
          fun f : N -> N { f z = g z; f (s x) = idle x }
          fun g : N -> N { g x = apply f x } }
        eval let main : N = f z";
    insta::assert_snapshot!(graph(&mugda::suite(), text).unwrap());
}

#[test]
fn clauses_of_cic() {
    let text = "data N : Set { z : N; s : N → N }
        mutual { fun f : N → N { f z = g z; f (s x) = f x } fun g : N → N { g x = f x } }";
    insta::assert_snapshot!(graph(&cic::suite(), text).unwrap());
}

#[test]
fn fixpoints_of_cic() {
    let text = "data N : Set { z : N; s : N → N } def spin : N → N = fix f { f 1 : N → N = λ(x : N). f x }";
    assert!(of_failure(&cic::suite(), "fixpoint-is-guarded", "normalisation", text).contains("color=red"));
    insta::assert_snapshot!(graph(&cic::suite(), text).unwrap());
}

#[test]
fn rec_of_trellys() {
    let text = "eval main : Nat := (rec spin : Nat → Nat. λx : Nat.
        spin ((rec down : Nat → Nat. λy : Nat. case y of { 0 => 0; S (n : Nat) => down n }) 1)) 0";
    insta::assert_snapshot!(graph(&trellys::suite(), text).unwrap());
}

#[test]
fn mu_of_cedilleum() {
    let text = "module Main . data D : ★ = | c : D . main : D = μ rec . c { | c ➔ rec c } .";
    insta::assert_snapshot!(of_failure(&cedilleum::suite(), "recursion-is-on-abstract-type", "termination", text));
}

#[test]
fn mu_of_lambda_c_mu() {
    let text = "language lambda_c_mu assume A : * def T = μt. t → A eval main = μspin. (λX : *. X) spin";
    insta::assert_snapshot!(graph(&coc_mu::suite(), text).unwrap());
}

#[test]
fn predicates_of_caledon() {
    let text = "defn nat : prop | zero = nat | succ = nat -> nat
defn even : nat -> prop | base = even zero | step = even (succ N) <- odd N
defn odd : nat -> prop | next = odd (succ N) <- even N
unsound spin : nat as spin";
    insta::assert_snapshot!(graph(&caledon::suite(), text).unwrap());
}

#[test]
fn a_program_without_recursion_has_none() {
    assert_eq!(graph(&pts::suite(), "assume A : *"), None);
    assert_eq!(graph(&trellys::suite(), "eval main : Nat := 0"), None);
    assert_eq!(graph(&caledon::suite(), "defn p : prop | it = p\ndefn q : prop | so = q <- p"), None);
}

//! What the language has and the gallery does not use.

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Class, Ending, EvalOptions, Rules};
use gainsay_rulebook::{Rulebook, suite};

use crate::{check, gallery_file, test_on, without};

const IRRELEVANCE: &str = r#"
calculus irrelevance
premise erased-is-unused "An erased variable does not occur in the erasure of the body."
variables x, y
integers n, m
type A, B ::= Int | A -> B | [A] -> B
term a, b, f ::= x | n | a + b | \x : A. b  bind x in b | \[x : A]. b  bind x in b | f a | f [a]
value v in term ::= n | \x : A. b | \[x : A]. b
evaluation E in term ::= [] | E a | v E | E [a] | E + a | v + E
context G ::= . | G, x : A

function |a| = b
  |x| = x
  |n| = n
  |a + b| = |a| + |b|
  |\x : A. b| = \x : A. |b|
  |\[x : A]. b| = \y : Int. |b|
  |f a| = (|f|) (|a|)
  |f [a]| = (|f|) 0

reduction a ~> b
  Beta:   E[(\x : A. b) v] ~> E[b[v/x]]
  Erased: E[(\[x : A]. b) [a]] ~> E[b[a/x]]
  Add:    E[n + m] ~> E[plus(n, m)]

judgment G |- a : A   in, in, out
  Var:  G |- x : A                       if x : A in G
  Int:  G |- n : Int
  Sum:  G |- a + b : Int                 if G |- a : Int   G |- b : Int
  Lam:  G |- \x : A. b : A -> B          if G, x : A |- b : B
  App:  G |- f a : B                     if G |- f : A -> B   G |- a : A
  ILam: G |- \[x : A]. b : [A] -> B      if G, x : A |- b : B   x # |b| when erased-is-unused
  IApp: G |- f [a] : B                   if G |- f : [A] -> B   G |- a : A

claims preservation, progress, erasure
"#;

#[test]
fn an_erasure_is_tested_and_integers_are_added() {
    let suite = suite(IRRELEVANCE);
    for claim in ["preservation", "progress", "erasure"] {
        assert_holds(&suite, claim, 300);
    }
    assert_eq!(
        assert_refuted(&suite, "erasure", &without(&suite, "erased-is-unused"), 2000).kind,
        "erased variable is used"
    );
    let mut options = EvalOptions::default();
    options.trace = true;
    let evaluated =
        suite.calculus().evaluate(r"(\x : Int. x + x) (1 + 2)", &suite.probe(&Rules::default()), &options).unwrap();
    assert_eq!((evaluated[0].ending, evaluated[0].value.as_deref()), (Ending::Value, Some("6")));
    assert!(evaluated[0].trace[2].starts_with("→ (Beta) 3 + 3"), "{:?}", evaluated[0].trace);
}

const SUBSUMPTION: &str = r"
calculus numbers
variables x, y
type S, T, U ::= Nat | Int | Real | Top | S -> T
term a, b, f ::= x | zero | pi | either a b | \x : T. b  bind x in b | f a
context G ::= . | G, x : T

reduction a ~> b, everywhere
  Beta: (\x : T. b) a ~> b[a/x]
  Left: either a b ~> a
  Right: either a b ~> b

judgment S <: T   in, in
  Refl: T <: T
  Trans: S <: U   if S <: T   T <: U
  NatInt: Nat <: Int
  IntReal: Int <: Real
  Top: T <: Top
  Arrow: S1 -> S2 <: T1 -> T2   if T1 <: S1   S2 <: T2

judgment G |- a : T   in, in, out
  Var: G |- x : T   if x : T in G
  Zero: G |- zero : Nat
  Pi: G |- pi : Real
  Either: G |- either a b : T   if G |- a : T   G |- b : T
  Lam: G |- \x : S. b : S -> T   if G, x : S |- b : T
  App: G |- f a : T   if G |- f : S -> T   G |- a : S
  Sub: G |- a : T   if G |- a : S   S <: T

claims preservation, substitution
lemma consistent: . |- a : Nat   . |- a : S -> T  ==>  false
accepts (\x : Real. x) zero
accepts . |- either zero pi : Real
rejects (\x : Int. x) (either zero pi)
";

#[test]
fn transitivity_and_subsumption_are_recognised() {
    let suite = suite(SUBSUMPTION);
    let remarks = suite.calculus().remarks().join("\n");
    assert!(
        remarks.contains("Trans is recognised as transitivity") && remarks.contains("Sub is recognised as subsumption")
    );
    assert_holds(&suite, "preservation", 300);
    assert_holds(&suite, "substitution", 300);
    assert_refuted(&suite, "preservation", &without(&suite, "Arrow-premise-1"), 20_000);
    assert_refuted(&suite, "consistent", &without(&suite, "Sub-premise-2"), 20_000);
}

#[test]
fn an_equivalence_is_recognised_as_a_conversion() {
    let equality = "judgment A =b B   in, in\n  Step: a =b b   if a ~> b\n  Refl: a =b a\n  Sym: a =b b   if b =b a\n  \
                    Trans: a =b c   if a =b b   b =b c\n\njudgment G";
    let file = gallery_file("tiny").replace("judgment G", &equality.replace("=b", "=~")).replace("A == B", "A =~ B");
    assert_holds(&suite(&file), "preservation", 100);
}

#[test]
#[ignore = "takes 10 processor seconds or more"]
fn a_search_that_does_not_end_is_unknown_and_no_rejection() {
    let looping =
        "calculus looping\nterm a ::= z | s a\njudgment a ok   in\n  Up: a ok   if s a ok\nlemma never: a ok ==> false";
    assert_eq!(check(&suite(looping), "z").unwrap_err().class, Class::Limit);
}

#[test]
fn progress_is_unknown_of_a_term_that_is_still_stepping_and_holds_of_one_that_comes_back() {
    let suite = suite(
        "calculus clock\nintegers n\nterm a ::= done | spin | tick n\nvalue v in term ::= done\n\
         reduction a ~> a'\n  Spin: spin ~> spin\n  Tick: tick n ~> tick plus(n, 1)\n\
         judgment a ok   in\n  Any: a ok\nclaims progress",
    );
    let [ticking, spinning] = ["tick 0", "spin"].map(|term| test_on(&suite, "progress", Rules::default(), term));
    assert!(ticking.cases == 0 && ticking.unknown > 0);
    assert!(spinning.cases > 0 && spinning.unknown == 0);
}

#[test]
fn a_lemma_about_a_step_is_tested_on_the_reducts_too() {
    let suite = suite(&gallery_file("java-conditional"));
    let program = "true ? (let x : Object = new String in true ? x : new Integer) : new Object";
    let report = test_on(&suite, "preservation", Rules::new(gainsay_engine::Edition::Printed), program);
    assert!(report.counterexample.is_some());
}

#[test]
fn long_chains_of_operators_are_read() {
    let suite = suite(&gallery_file("lambda-c"));
    let arrows = "A → ".repeat(1500);
    assert!(check(&suite, &format!("A : * ⊢ {arrows}A : _")).is_ok());
    assert_eq!(check(&suite, &format!("λf : *. f{}", " f".repeat(1500))).unwrap_err().class, Class::Type);
    let unclosed = check(&suite, &format!("({}A", "A → ".repeat(40))).unwrap_err();
    assert!(unclosed.notes.concat().contains("`)`"), "{unclosed:?}");
}

#[test]
fn typesetting_shows_the_variant_in_force_and_obeys_no_text() {
    let file = gallery_file("eta-cumulative").replace("- Product", "- \\input{x}$");
    let rulebook = Rulebook::read(&file).unwrap();
    let repaired = rulebook.typeset(&Rules::default());
    assert!(
        repaired.contains("\\dfrac{{\\Gamma }") && !repaired.contains("\\input") && !repaired.contains("{Eta}"),
        "{repaired}"
    );
    assert!(rulebook.typeset(&without(rulebook.suite(), "no-eta-reduction")).contains("{Eta}"));
}

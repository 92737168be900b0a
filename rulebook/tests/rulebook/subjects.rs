//! Which judgment and which reduction a claim is about.

use gainsay_rulebook::Rulebook;

const GRAMMAR: &str = "calculus c\nvariables x\ntype T ::= Bool | Id T\nterm e ::= x | true | not e | (e : T)\n\
                       context G ::= . | G, x : T\n";
const TYPING: &str = "judgment G |- e : T   in, in, out\n  True: G |- true : Bool\n";
const STEP: &str = "reduction e ~> e'\n  Not: not true ~> true\n";

/// What `claim` is about in a file with these `declarations`, or the error.
fn about(declarations: &[&str], claim: &str) -> String {
    match Rulebook::read(&format!("{GRAMMAR}{}claims {claim}\n", declarations.concat())) {
        Ok(rulebook) => rulebook.suite().properties()[0].claim().about.unwrap().to_owned(),
        Err(error) => error.message,
    }
}

#[test]
fn what_is_declared_first_is_not_taken_for_what_is_meant() {
    for first in [
        "reduction e ->> e'\n  Refl: e ->> e\n  More: e ->> e2   if e ~> e1   e1 ->> e2\n",
        "reduction T => T', everywhere\n  Id: Id T => T\n",
        "judgment e done   in\n  Done: true done\n",
        "judgment G |- e evals e'   in, in, out\n  Evals: G |- true evals true\n",
        "judgment G |- e = e' : T   in, in, in, out\n  Equal: G |- e = e : T   if G |- e : T\n",
        "judgment |- e : T   in, out\n  Closed: |- e : T   if . |- e : T\n",
    ] {
        assert_eq!(about(&[first, TYPING, STEP], "preservation"), "`G |- e : T` and `e ~> e'`", "{first}");
    }
}

#[test]
fn a_choice_that_is_unclear_is_asked_for() {
    let other_step = "reduction e => e'\n  Drop: (e : T) => e\n";
    let other_typing = "judgment G ||- e : T   in, in, out\n  Any: G ||- e : Bool\n";
    let file = [TYPING, STEP, other_step];
    assert_eq!(about(&file, "preservation"), "it is unclear whether `preservation` is about `e ~> e'` or `e => e'`");
    assert_eq!(about(&file, "preservation   using e => e'"), "`G |- e : T` and `e => e'`");
    assert_eq!(about(&file, "uniqueness"), "`G |- e : T`");
    assert!(about(&[TYPING, other_typing, STEP], "preservation").starts_with("it is unclear"));
    assert_eq!(about(&[TYPING, other_typing], "substitution \"using it\"   using G ||- e : T"), "`G ||- e : T`");
}

#[test]
fn a_relation_after_using_is_not_passed_over() {
    let of_types = "reduction T => T'\n  Id: Id T => T\n";
    assert!(about(&[TYPING, STEP, of_types], "preservation   using G |- e : T   T => T'").contains("does not reduce"));
    assert!(about(&[TYPING, STEP], "preservation   using e ~>* e'").starts_with("expected a judgment"));
}

#[test]
fn a_bidirectional_system_runs_what_it_infers_and_checks_the_reducts() {
    let checking = "judgment G |- e <= T   in, in, in\n  Turn: G |- e <= T   if G |- e => T\n";
    let inferring = "judgment G |- e => T   in, in, out\n  Ann: G |- (e : T) => T   if G |- e <= T\n";
    for [first, second] in [[checking, inferring], [inferring, checking]] {
        let file = ["value v in term ::= true\n", first, second, STEP];
        assert_eq!(about(&file, "progress"), "`G |- e => T` and `e ~> e'`");
        assert_eq!(about(&file, "preservation"), "`G |- e <= T` and `e ~> e'`");
    }
}

#[test]
fn types_that_contain_terms_are_not_taken_for_the_programs() {
    let file = "calculus c\ntype T ::= U | El e\nterm e ::= code T\nreduction T => T'\n  El: El (code T) => T\n\
                reduction e ~> e'\n  Code: code (El e) ~> e\njudgment |- T type   in\n  Any: |- T type\n\
                judgment |- e : T   in, out\n  Of: |- code T : U   if |- T type\nclaims preservation\n";
    assert_eq!(gainsay_rulebook::suite(file).properties()[0].claim().about, Some("`|- e : T` and `e ~> e'`"));
}

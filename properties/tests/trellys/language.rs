//! Trellys files, as the command line sees them: the paper's examples, errors, and very large input.

use std::path::Path;

use gainsay_engine::{Budget, Class, Diagnostic, Edition, EvalOptions, Evaluation, Rules, Run, Settings, Status};
use gainsay_properties::trellys::suite;

use crate::harness;

fn example(path: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/trellys");
    std::fs::read_to_string(folder.join(path).with_extension("trellys")).unwrap()
}

fn evaluate_under(rules: &Rules, text: &str, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
    let suite = suite();
    suite.calculus().evaluate(text, &suite.probe(rules), options)
}

fn results(rules: &Rules, text: &str) -> Vec<String> {
    harness::values(&suite(), rules, text)
}

fn values(text: &str) -> Vec<String> {
    results(&Rules::default(), text)
}

fn rejection(text: &str) -> Diagnostic {
    harness::verdict(&suite(), &Rules::default(), text).expect_err(text)
}

#[test]
fn the_papers_examples_have_their_values() {
    let expected: [(&str, &[&str]); 5] = [
        (
            "arithmetic",
            &[
                "five = 5",
                "left_unit = λx. join",
                "strict abort",
                "strictness_is_provable = join",
                "forever diverges",
                "right_unit_of_three = join",
            ],
        ),
        ("safe-division", &["three = 3", "unguarded abort", "guarded diverges"]),
        (
            "vectors",
            &[
                "erased = cons [] [] true (nil [])",
                "first = true",
                "counted = cons [] [] 1 (nil [])",
                "lengths = join",
                "same = join",
            ],
        ),
        (
            "conversion",
            &[
                "erased = λp. join",
                "suspended = λ[]. S true",
                "congruence = λ[]. λ[]. λ[]. λf. λf'. λx. λx'. λp. λq. join",
                "annotation = λf. λm. λn. λp. join",
                "blind = join",
                "domain = λp. join",
                "range = λp. join",
                "parameter = λp. join",
                "seven = 7",
                "through = 4",
            ],
        ),
        ("ascii", &["two = 2", "waiting stuck", "failure abort", "omega diverges", "placeholder = cons join nil"]),
    ];
    for (name, expected) in expected {
        for edition in [Edition::Repaired, Edition::Printed] {
            assert_eq!(results(&Rules::new(edition), &example(&format!("accepted/{name}"))), expected);
        }
    }
}

#[test]
fn what_the_paper_rejects_is_rejected_for_its_reason() {
    let expected = [
        ("blocked-reduction", "T_APP", "application-result-is-type"),
        ("call-by-name", "T_JOIN", "beta-takes-value"),
        ("erased-abort", "T_IAPP", "irrelevant-argument-is-value"),
        ("erased-length", "T_CASE", "erased-field-is-unused"),
        ("erased-loop", "T_IAPP", "irrelevant-argument-is-value"),
        ("lemma-as-proof", "T_CONV", "conv-proof-is-value"),
        ("not-a-type", "T_CONV", "conv-result-is-type"),
        ("under-a-binder", "T_JOIN", "join-has-common-reduct"),
    ];
    for (name, rule, switch) in expected {
        let text = example(&format!("rejected/{name}"));
        assert_eq!(rejection(&text).rule, rule, "{name}");
        let without = Rules::default().flip(&format!("trellys/{switch}"));
        assert_eq!(evaluate_under(&without, &text, &EvalOptions::default()).err(), None, "{name}");
    }
}

#[test]
fn the_holes_in_the_printed_rules_are_repaired() {
    let expected: [(&str, &str, &[&str]); 3] = [
        ("irrelevant-field", "TL_ICONS", &["main stuck"]),
        ("repeated-constructor", "ENV_WF_DTYPE", &["main stuck"]),
        ("shared-constructor", "ENV_WF_DTYPE", &["one = d", "other = d"]),
    ];
    for (name, rule, printed) in expected {
        let text = example(&format!("findings/{name}"));
        assert_eq!(results(&Rules::new(Edition::Printed), &text), printed);
        assert_eq!(rejection(&text).rule, rule);
    }
}

#[test]
fn the_manuals_first_example_runs() {
    let manual = include_str!("../../../docs/calculi/trellys.md");
    assert_eq!(values(manual.split("```").nth(1).unwrap()), ["first = 5", "sum = join"]);
}

#[test]
fn a_join_takes_at_most_its_steps() {
    let twice = "(λx : Nat. x) ((λx : Nat. x) 0)";
    for counts in ["2 0", "2 7", "50 50"] {
        assert_eq!(values(&format!("eval p := join_{{{twice} = 0}} {counts}")), ["p = join"]);
    }
    assert_eq!(rejection(&format!("eval p := join_{{{twice} = 0}} 1 9")).rule, "T_JOIN");
    // Neither side ends, but they meet on the way.
    let looping = "def l := (rec f : Nat → Nat. f) 0\neval p := join_{(λ[x : Nat]. l) [0] = l} 4000000000 0";
    assert_eq!(values(&looping.replace("4000000000", "9")), ["p = join"]);
    assert_eq!(rejection(looping).class, Class::Limit);
}

#[test]
fn a_program_may_declare_its_own_numbers() {
    assert_eq!(values("data Nat where 0 : Nat S : Nat -> Nat\neval n : Nat := S 2"), ["n = 3"]);
    assert_eq!(values("data Nat where { Z : Nat | S : Nat → Nat }\neval n := S Z"), ["n = S Z"]);
}

#[test]
fn a_trace_names_each_rule() {
    let mut options = EvalOptions::default();
    options.trace = true;
    let text = "def f := rec f : [a : ⋆] → Nat → Nat. λ[a : ⋆] (n : Nat).
        case n of { 0 ⇒ abort_{Nat} | S (m : Nat) ⇒ S (f [a] m) }
        eval main := f [Nat] 1";
    insta::assert_snapshot!(evaluate_under(&Rules::default(), text, &options).unwrap()[0].trace.join("\n"));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let texts = [
        "eval main := (λx : Nat. x",
        "eval main := 1 + 1",
        "main := 0",
        "eval main := λx : Nat. y",
        "def Nat := 0",
        "eval main := λx. x",
        "eval main := join",
        "eval main := abort",
        "eval main := ~join_{0 = 0}",
        "eval main := conv 0 at (x : Nat) → ~join_{x = x}",
        "eval main := injtcon_0 join_{Nat = Nat}",
        "eval main := injdom join_{Nat = Nat}",
        "eval main : ⋆ := 0",
        "eval main := (λx : Nat. x) Nat",
        "eval main := (λ[x : Nat]. 0) 0",
        "eval main := λ[x : Nat]. S x",
        "eval main := S 0 0",
        "eval main := case 0 of { 0 ⇒ 0 }",
        "eval main := case 0 of { 0 ⇒ 0 | S n ⇒ n }",
        "eval main := case 0 of { 0 ⇒ join_{0 = 0} | S (n : Nat) ⇒ join_{n = n} }",
        "data Empty where { }\neval main := λe : Empty. case e of { }",
        "data Vec (a : ⋆) : Nat → ⋆ where",
        "data Vec (n : Nat) where\n  nil : Vec 0",
        "data Box (a : ⋆) where { box : a → Box a }\neval main := box 0",
    ];
    insta::assert_snapshot!(harness::diagnostics(&suite(), &texts));
}

#[test]
fn every_prefix_and_every_deletion_of_an_example_gets_a_verdict() {
    let (suite, text) = (suite(), example("accepted/vectors"));
    let probe = suite.probe(&Rules::default());
    let mut rejected = 0;
    for (at, character) in text.char_indices() {
        for damaged in [text[..at].to_owned(), format!("{}{}", &text[..at], &text[at + character.len_utf8()..])] {
            if let Err(error) = suite.calculus().check(&damaged, &probe).verdict {
                assert!(error.position(&damaged).0 > 1 || at < 2, "{error} has no place in {damaged}");
                rejected += 1;
            }
        }
    }
    assert!(rejected > text.chars().count(), "{rejected}");
}

#[test]
fn deep_terms_are_checked_and_run() {
    const DEPTH: usize = 10_000;
    let nested =
        |open: &str, inside: &str, close: &str| format!("{}{inside}{}", open.repeat(DEPTH), close.repeat(DEPTH));
    let double = "def double := rec f : Nat → Nat. λn : Nat. case n of { 0 ⇒ 0 | S (m : Nat) ⇒ S (S (f m)) }";
    assert_eq!(values(&format!("{double}\neval n := double 10000")), ["n = 20000"]);
    assert_eq!(values(&format!("eval n := {}", nested("S (", "0", ")"))), ["n = 10000"]);
    assert_eq!(values(&format!("eval n := {}", nested("(", "0", ")"))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("(λx : Nat. x) (", "0", ")"))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("let x : Nat := 0 in ", "x", ""))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("conv ", "0", " at Nat"))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("case ", "0", " of { 0 ⇒ 0 | S (n : Nat) ⇒ n }"))), ["n = 0"]);
    for (open, inside) in [("λx : Nat. ", "x"), ("λ[x : Nat]. ", "0"), ("Nat → ", "Nat")] {
        assert!(values(&format!("eval n := {}", nested(open, inside, "")))[0].len() > 5 * DEPTH);
    }
}

#[test]
fn input_past_a_limit_is_not_rejected_but_undecided() {
    let doubling =
        (1..40).fold("def d0 := ⋆".to_owned(), |text, n| format!("{text}\ndef d{n} := d{0} = d{0}", n - 1));
    let exploding = format!("def f := λa : ⋆. a = a\neval p := join_{{{}⋆{} = ⋆}}", "f (".repeat(60), ")".repeat(60));
    let texts = [
        "eval n := 99999999999999999999999".to_owned(),
        format!("eval n := {}", "(".repeat(200_000)),
        doubling,
        exploding,
    ];
    for text in texts {
        assert_eq!(rejection(&text).class, Class::Limit);
    }
}

#[test]
fn divergence_needs_a_certificate() {
    let growing = "eval context := (rec f : Nat → Nat. λn : Nat. S (f n)) 0
        eval argument := (rec f : Nat → Nat. λn : Nat. f (S n)) 0
        eval repeated := (λf : Nat → Nat. f (f (f 0))) (λn : Nat. n)";
    assert_eq!(values(growing), ["context diverges", "argument out-of-fuel", "repeated = 0"]);
}

#[test]
fn the_examples_keep_their_types_at_every_step() {
    let suite = suite();
    let settings = Settings::new(1);
    for name in ["arithmetic", "safe-division", "vectors", "conversion", "ascii"] {
        for property in ["subject-reduction", "subject-reduction-parallel", "print-then-parse"] {
            let mut run = Run::new(suite.property(property).unwrap(), &settings);
            let report = run.advance_on(&example(&format!("accepted/{name}")), Budget::Attempts(5)).unwrap();
            assert_eq!(report.status(), Status::Held, "{property} on {name}");
        }
    }
}

//! Each theorem can fail, and the kernel gives the right verdict at the edge of each rule.

use gainsay_calculi::cic::matching::check::{FILE_FUEL, Kernel};
use gainsay_calculi::cic::matching::parse;

use gainsay_engine::{Budget, Probe, Run, Settings};
use gainsay_generators::cic::harm::Reach;
use gainsay_generators::cic::matching::harm;
use gainsay_properties::cic::suite;

#[test]
fn subject_reduction_is_about_every_rule() {
    let suite = suite();
    let needed = suite.property("subject-reduction").unwrap().rules_needed(&Default::default());
    assert_eq!(needed, suite.calculus().rules());
}

const PRELUDE: &str = "
    data Empty : Set {} data Nat : Set { z : Nat; s : Nat → Nat }
    data Eq (A : Set) (a : A) : A → Set { refl : Eq A a a }
    data Either : Prop { left : Either; right : Either } data Two : SProp { one : Two; other : Two }
";

/// The rule by which the program is rejected, if it is.
fn objection(text: &str) -> Option<&'static str> {
    let verdict =
        parse(&format!("{PRELUDE}{text}")).and_then(|it| Kernel::new(&Probe::repaired(), FILE_FUEL).program(&it));
    verdict.err().map(|diagnostic| diagnostic.rule)
}

#[test]
fn each_rule_rejects_what_it_should_and_no_more() {
    for (text, rule) in [
        ("def a : Eq (Nat → Nat) s (λ(n : Nat). s n) = refl (Nat → Nat) s", None),
        ("def a : Π(f : Two → Nat). Eq Nat (f one) (f other) = λ(f : Two → Nat). refl Nat (f one)", None),
        (
            "def a : Π(f : Either → Nat). Eq Nat (f left) (f right) = λ(f : Either → Nat). refl Nat (f left)",
            Some("conversion"),
        ),
        ("def a : Set = Set", Some("conversion")),
        ("def a : Nat = b", Some("global")),
        ("def z : Nat = z", Some("global")),
        ("def a : Nat = match z in Nat return Nat { z ⇒ z }", Some("match")),
        ("def a : Nat = match z in Nat return Nat { z ⇒ z; s ⇒ z }", Some("match")),
        ("def a : Nat = match z in Eq i return Nat { refl ⇒ z }", Some("match")),
        ("def a : Nat = match left in Either return Nat { left ⇒ z; right ⇒ z }", Some("elimination")),
        ("def a : Two = match left in Either return Two { left ⇒ one; right ⇒ other }", None),
        ("def a : Nat → Nat = fix f { f 2 : Nat → Nat = s }", Some("fixpoint")),
        ("def a : Nat → Nat = fix f { f 1 : Nat → Nat = s }", Some("guard")),
        ("codata S : Set { c : S → S } def a : S = cofix f { f : S = c (c f) }", None),
        ("codata S : Set { c : S → S } def a : S = cofix f { f : S = (λ(x : S). x) (c f) }", Some("guard")),
        ("data D : Set { c : (Nat → D) → D }", None),
        ("data D : Set { c : ((D → Nat) → Nat) → D }", Some("positivity")),
        ("data N (A : Set) : Set { n : (A → Nat) → N A } data D : Set { c : N D → D }", Some("positivity")),
        ("mutual { data D : Set { c : T z → D } fun T : Nat → Set { T n = D → Nat } }", Some("positivity")),
        ("data D : Set { c : Set → D }", Some("field")),
        ("data D : Type1 { c : Set → D }", None),
        ("data D (A : Set) : Set { c : D Nat }", Some("constructor")),
        ("fun f : Π(n : Nat). Eq Nat n (s n) → Empty { f n () }", None),
        ("fun f : Π(n : Nat). Eq Nat n z → Empty { f n () }", Some("absurd pattern")),
        ("fun f : Π(n : Nat). Eq Nat n z → Nat { f .z refl = z }", None),
        ("fun f : Π(n : Nat). Eq Nat n z → Nat { f .(s z) refl = z }", Some("dot pattern")),
        (
            "data D : Set { c : Empty → D; d : D } fun f : D → D { f (c ()); f x = x }
             def a : Π(x : D). Eq D (f x) x = λ(x : D). refl D x",
            Some("conversion"),
        ),
        ("fun f : Nat → Nat { f z = z; f (s z) = z }", Some("coverage")),
        ("fun f : Nat → Nat → Nat { f z y = y; f (s x) y = f y x }", None),
        ("fun f : Nat → Nat → Nat { f z y = y; f (s x) y = f y (s x) }", Some("size-change principle")),
        ("fun f : Nat → Nat → Nat { f x x = x }", Some("clause")),
        ("def a : Nat = (z", Some("syntax")),
    ] {
        assert_eq!(objection(text), rule, "{text}");
    }
}

#[test]
fn harm_needs_a_loop_that_lazy_evaluation_cannot_avoid() {
    let kind = |text: &str| {
        harm::find(&parse(&format!("{PRELUDE}{text}")).unwrap(), Reach::Given).map(|witness| witness.kind())
    };
    let first = "fun first : Nat → Nat → Nat { first x y = x }";
    assert_eq!(kind(&format!("{first} fun f : Nat → Nat {{ f x = first (f x) x }}")), Some("a closed term diverges"));
    assert_eq!(kind(&format!("{first} fun f : Nat → Nat {{ f x = first x (f x) }}")), None);
    assert_eq!(kind("fun f : Nat → Nat { f x = s (f x) }"), Some("a closed term diverges"));
    assert_eq!(kind("fun f : Nat → Nat { f x = f (s x) }"), None, "running out of steps shows nothing");
    assert_eq!(kind("codata S : Set { c : S → S } def a : S = cofix f { f : S = c f }"), None);
    assert_eq!(kind("codata S : Set { c : S → S } def a : S = cofix f { f : S = f }"), Some("a closed term diverges"));
    let circular = Some("an inductive value is a part of itself");
    assert_eq!(kind("def a : Nat = let v : Set = Nat in cofix f { f : v = s f }"), circular);
    assert_eq!(kind("def a : Nat = cofix f { f : Nat = s z }"), None);
    assert_eq!(kind("fun f : Nat → Nat { f z = z }"), Some("a closed term is stuck"));
    assert_eq!(kind("def a : Eq Nat z (s z) = refl Nat z"), Some("a closed term has an empty type"));
    assert_eq!(kind("fun f : Empty → Empty { f x = f x }"), None, "there is no closed argument");
}

#[test]
fn a_deep_term_is_read_checked_and_printed() {
    let text = format!("{PRELUDE} def a : Nat = {}z{}", "s (".repeat(10_000), ")".repeat(10_000));
    let program = parse(&text).unwrap();
    assert_eq!(Kernel::new(&Probe::repaired(), FILE_FUEL).program(&program), Ok(()));
    assert!(parse(&program.print()).unwrap() == program);
}

#[test]
fn erasing_a_proof_keeps_the_data_that_its_lets_compute() {
    let suite = suite();
    for (constructor, names) in [
        ("let y : Nat = s z in P n", "y"),
        ("let y : Nat = s n in P n", "y"),
        ("Π(t : T). let y : Nat = match t in T return Nat { i ⇒ n } in P n", "t y"),
    ] {
        let proof = if names == "y" { "c z" } else { "c z i" };
        let text = format!(
            "data Nat : Set {{ z : Nat; s : Nat → Nat }} data T : Prop {{ i : T }} data P (n : Nat) : Prop {{ c : {constructor} }}
             def it : Nat = match {proof} in P return Nat {{ c {names} ⇒ y }}"
        );
        let mut run = Run::new(suite.property("proofs-erase").unwrap(), &Settings::new(1));
        let report = run.advance_on(&text, Budget::Attempts(1)).unwrap();
        assert!(report.cases == 1 && report.counterexample.is_none(), "{text}");
    }
}

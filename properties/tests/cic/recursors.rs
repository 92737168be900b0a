//! The kernel of recursors gives the right verdict at the edge of each rule, and harm is found where there is some.

use gainsay_calculi::cic::matching::check::FILE_FUEL;
use gainsay_generators::cic::recursors::{self as generate, Order, harm};
use gainsay_calculi::cic::recursors::check::{Corner, Kernel, Turned};
use gainsay_calculi::cic::recursors::{features, parse};
use gainsay_engine::{Choices, Probe};

const PRELUDE: &str = "dialect recursors
    data Void : Prop {} data B : Type { yes : B; no : B } data One : Type { star : One }
    data Equal.{u} (A : Sort u) (a : A) : A → Prop { refl : Equal.{u} A a a }
    data Box (A : Type) : Type { mk : A → Box A } data Two : Prop { one : Two; other : Two }
    data Hidden : Prop { mk : B → Hidden }
";

/// The rule by which the program is rejected, if it is, and a corner that the verdict turns on.
fn verdict(text: &str) -> (Option<&'static str>, Option<Corner>) {
    let probe = Probe::repaired();
    let rule = |turned| {
        let mut kernel = Kernel::new(&probe, FILE_FUEL).turning(turned);
        parse(&format!("{PRELUDE}{text}")).and_then(|it| kernel.program(&it)).err().map(|it| it.rule)
    };
    let ours = rule(Turned::NONE);
    let is_other = |theirs: Option<_>| theirs.is_some() != ours.is_some() && theirs != Some("fuel");
    (ours, Corner::deciding(|turned| is_other(rule(turned))))
}

/// A theorem that holds just if the two terms of the type `ty` are convertible under `binders`.
fn same(binders: &str, ty: &str, left: &str, right: &str) -> String {
    format!(
        "def a.{{u, v}} : Π{binders} (P : ({ty}) → Prop). P ({left}) → P ({right}) = λ{binders} (P : ({ty}) → Prop) (h : P ({left})). h"
    )
}

#[test]
fn each_rule_rejects_what_it_should_and_no_more() {
    let k = |index| format!("Equal.rec.{{1, 1}} B B.yes (λ(b : B) (e : Equal.{{1}} B B.yes b). B) B.no {index} e");
    for (text, rule) in [
        (same("(x y : Two)", "Two", "x", "y"), None),
        (same("(x y : B)", "B", "x", "y"), Some("conversion")),
        (same("(x y : One)", "One", "x", "y"), None),
        (same("(x y : Box B)", "Box B", "x", "y"), Some("conversion")),
        (same("(x : Box B)", "Box B", "x", "Box.mk B (proj Box 1 x)"), None),
        (same("(f : B → B)", "B → B", "f", "λ(x : B). f x"), None),
        (same("(e : Equal.{1} B B.yes B.yes)", "B", &k("B.yes"), "B.no"), None),
        (same("(e : Equal.{1} B B.yes B.no)", "B", &k("B.no"), "B.no"), Some("conversion")),
        (same("", "Sort (max u v + 1)", "Sort (max u v)", "Sort (max v u)"), None),
        (same("", "Sort (max u v + 1)", "Sort (max u v)", "Sort (imax u v)"), Some("conversion")),
        ("def a.{u} : Sort (max (imax u 0) (imax u u) + 1) = Sort (imax (imax 2 0) u)".to_owned(), None),
        ("def a.{u} : Sort u → Sort u = λ(A : Sort u). B → A".to_owned(), None),
        ("opaque o : B = B.yes ".to_owned() + &same("", "B", "o", "B.yes"), Some("conversion")),
    ] {
        assert_eq!(verdict(&text), (rule, None), "{text}");
    }
    for (text, rule) in [
        ("theorem a : B = B.yes", Some("theorem")),
        ("def a : Sort (u + 1) = Sort u", Some("level")),
        ("def a.{u, u} : Type = B", Some("level")),
        ("def a : B = a", Some("global")),
        ("def a : Hidden → B = λ(h : Hidden). proj Hidden 1 h", Some("projection")),
        ("def a : Box B → B = λ(b : Box B). proj Box 2 b", Some("projection")),
        ("def a : Box B → B = λ(b : Box B). proj One 1 b", Some("projection")),
        ("def a : Two → B = Two.rec.{1} (λ(t : Two). B) B.yes B.no", Some("level")),
        ("def a : Void → B = Void.rec.{1} (λ(t : Void). B)", None),
        ("data D : Type { c : (B → D) → Box D → D }", None),
        ("data D : Type { c : (D → B) → D }", Some("positivity")),
        ("data C (A : Type) : Type { c : (A → B) → C A } data D : Type { c : C D → D }", Some("positivity")),
        ("data D : B → Type { c : Π(b : B). Box (D b) → D b }", Some("nesting")),
        ("data I (P : Prop) : P → Prop {} data D : Prop { c : I ((λ(P : Prop). Two) D) Two.one → D }", Some("nesting")),
        ("data D : Type { c : Type → D }", Some("field")),
        ("data D (A : Type) : Type { c : D B }", Some("constructor")),
        ("data D : Type { rec : D }", Some("global")),
        ("mutual { data D : Type {} data E : Prop {} }", Some("datatype")),
        ("data D : Prop { c : D } claim D.rec k 1", None),
        ("data D : Type { c : D } claim D.rec k 1", Some("claim")),
        ("data D : Type { c : B → D } claim D.c fields 0", Some("claim")),
        ("data D : Prop { c : D; d : D } claim D.rec large", Some("claim")),
        ("def a : B = (B.yes", Some("syntax")),
    ] {
        assert_eq!(verdict(text).0, rule, "{text}");
    }
}

#[test]
fn a_block_that_is_too_wide_is_a_limit_and_not_a_hang() {
    let block =
        |count| format!("data D : Type {{ {} }}", (0..count).map(|it| format!("c{it} : D;")).collect::<String>());
    assert_eq!(verdict(&block(100)).0, None);
    assert_eq!(verdict(&block(5000)).0, Some("fuel"));
}

#[test]
fn each_corner_decides_a_program() {
    let levels = |left: &str, right: &str| format!("def a.{{u, v}} : Sort (({left}) + 1) = Sort ({right})");
    let run = "data W : Prop { step : (Void → W) → W }
        def run : W → B = W.rec.{1} (λ(w : W). B) (λ(k : Void → W) (ih : Void → B). B.yes)";
    let both = "data Both : Prop { mk : Two → Two → Both }";
    let maybe = "data M.{u} (A : Sort u) : Sort u { mk : A → M.{u} A }";
    let tagged = "data T : Type { mk : B → Two → T }";
    let by_k = "Equal.rec.{1, 1} B B.yes (λ(b : B) (e : Equal.{1} B B.yes b). B) (f (Equal.refl.{1} B B.yes)) B.yes";
    let accepted = [
        (levels("imax u 1", "max u 1"), Corner::IMaxIsMax),
        (levels("imax u 1", "imax u 1") + "def b.{u} : Sort (max u 1 + 1) = a.{u, u}", Corner::IMaxIsMax),
        ("data I.{u} : Sort u {} data O (P : Prop) : Prop {} data D.{u} : Prop { c : O (I.{imax u 1} → D.{u}) → D.{u} }".to_owned(), Corner::IMaxIsMax),
        (levels("imax u v", "imax u (imax u v)"), Corner::LevelsByCases),
        ("data P : Sort (imax 1 0) { i : P } theorem t : P = P.i".to_owned(), Corner::ComputedProp),
        (
            format!("{maybe} def a.{{u}} : Π(A : Sort u). M.{{u}} A → A = λ(A : Sort u) (m : M.{{u}} A). proj M 1 m"),
            Corner::SometimesProp,
        ),
        (
            format!("{both} theorem t : Both = Both.mk Two.one Two.one ")
                + &same("", "B", "Both.rec.{1} (λ(b : Both). B) (λ(x y : Two). B.no) t", "B.no"),
            Corner::TheoremUnfolds,
        ),
        (
            "data I : B → Type { mk : B → I B.no } def a : I B.no → B = λ(i : I B.no). proj I 1 i".to_owned(),
            Corner::UnusualProjection,
        ),
        (run.to_owned() + " " + &same("(k : Void → W)", "B", "run (W.step k)", "B.yes"), Corner::RecursionOnProof),
        ("def T : Sort 2 = Prop → Type data D 1 : T {}".to_owned(), Corner::DeclarationReduces),
        ("data D : Type { c : (λ(A : Type). B) D → D }".to_owned(), Corner::DeclarationReduces),
        ("data D : Type { c : Box ((λ(b : B). D) B.no) → Box D → D }".to_owned(), Corner::DeclarationReduces),
        (
            "data L (A : Type) : Type {} data D (b : B) : Type { c : L (D B.no) → D b }".to_owned(),
            Corner::NonUniformOccurrence,
        ),
    ];
    let rejected = [
        (same("(x y : Box One)", "Box One", "x", "y"), Corner::EtaIsNotTransitive),
        (same("(x y : B → One)", "B → One", "x", "y"), Corner::EtaIsNotTransitive),
        (
            tagged.to_owned() + &same("(f : Two → T)", "Two → T", "T.mk (proj T 1 (f Two.one))", "f"),
            Corner::EtaIsNotTransitive,
        ),
        (
            same("(f : Box B → B)", "Box B → B", "Box.rec.{1} B (λ(b : Box B). B) (λ(x : B). f (Box.mk B x))", "f"),
            Corner::EtaIsNotTransitive,
        ),
        (
            same("(f : Equal.{1} B B.yes B.yes → B)", "Equal.{1} B B.yes B.yes → B", by_k, "f"),
            Corner::EtaIsNotTransitive,
        ),
        (
            "mutual { data D : Type { c : D → D } data E : Type { e : E } }".to_owned()
                + &same("(x : E)", "E", "x", "E.e"),
            Corner::EtaInRecursiveBlock,
        ),
        (
            both.to_owned() + &same("(h : Both)", "B", "Both.rec.{1} (λ(b : Both). B) (λ(x y : Two). B.no) h", "B.no"),
            Corner::StuckOnProof,
        ),
        (run.to_owned() + " " + &same("(w : W)", "B", "run w", "B.yes"), Corner::StuckOnProof),
        ("def a : B = let x : One = B.no in x".to_owned(), Corner::LetIsSubstituted),
        ("data D : Type { c : ((λ(A : Type). B) D → D) → D }".to_owned(), Corner::DeclarationNormalises),
        ("data D (p q : Two) : Type { c : D q p }".to_owned(), Corner::ParametersConvert),
        (format!("{maybe} claim M.rec large"), Corner::SometimesPropIsLarge),
    ];
    for (programs, is_accepted) in [(&accepted[..], true), (&rejected[..], false)] {
        for (text, corner) in programs {
            let (rule, found) = verdict(text);
            assert_eq!((rule.is_none(), found), (is_accepted, Some(*corner)), "{text}");
        }
    }
    assert!(Corner::all().all(|corner| accepted.iter().chain(&rejected).any(|(_, own)| *own == corner)));
    // Each of these is near a corner, and is wrong whichever way that is decided.
    for text in [
        same("(x y : B → Box B)", "B → Box B", "x", "y"),
        run.to_owned() + " " + &same("(w : W)", "B", "run w", "B.no"),
        "def a : One = let x : One = B.no in x".to_owned(),
        "data D : Type { c : ((λ(A : Type). A) D → D) → D }".to_owned(),
        "data D (p q : B) : Type { c : D q p }".to_owned(),
        "data D.{u} : Sort u { c : D.{u}; d : D.{u} } claim D.rec large".to_owned(),
        "data P : Sort (imax 1 0) { mk : B → P } def a : P → B = λ(p : P). proj P 1 p".to_owned(),
    ] {
        assert!(matches!(verdict(&text), (Some(_), None)), "{text}");
    }
    let two_at_once = "def b : B = let x : One = B.no in x ".to_owned() + &rejected[0].0;
    assert_eq!(verdict(&two_at_once).1, Some(Corner::EtaIsNotTransitive));
}

#[test]
fn each_kind_of_harm_is_found_and_a_harmless_error_is_not() {
    let kind = |text: &str| harm::find(&parse(&format!("{PRELUDE}{text}")).unwrap()).map(|witness| witness.kind());
    let empty = Some("a closed term has an empty type");
    assert_eq!(kind("def a : Equal.{1} B B.yes B.no = Equal.refl.{1} B B.yes"), empty);
    assert_eq!(kind(&same("", "B", "B.yes", "B.no")), empty);
    assert_eq!(kind("def a : B → B = λ(b : B). a b"), Some("a closed term diverges"));
    assert_eq!(kind("def a : B → B = λ(b : B). proj Box 1 b"), Some("a closed term is stuck"));
    assert_eq!(kind("def a : Hidden → B = λ(h : Hidden). proj Hidden 1 h"), Some("a value depends on a proof"));
    assert_eq!(kind("def a : Equal.{0} Two Two.one Two.other = Equal.refl.{0} Two Two.one"), None);
    assert_eq!(kind("theorem a : B = B.yes"), None);
}

#[test]
fn the_generator_reaches_every_feature_and_every_rule() {
    let (mut seen, mut rules) = (Vec::new(), Vec::new());
    for seed in 0..2000 {
        let program = generate::program(&mut Choices::from_seed(seed, 30), Order { near_miss: true, without: &[] });
        seen.extend(features::of(&program));
        rules.extend(Kernel::new(&Probe::repaired(), FILE_FUEL).program(&program).err().map(|it| it.rule));
    }
    for (feature, name) in features::Feature::ALL {
        assert!(seen.contains(&feature), "{name}");
    }
    let all = "application claim constructor conversion datatype field global level nesting parameter positivity \
               projection sort theorem";
    for rule in all.split(' ') {
        assert!(rules.contains(&rule), "{rule}");
    }
}

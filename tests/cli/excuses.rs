//! An excuse holds only if the two verdicts turn on its corner.

use std::collections::BTreeSet;

use gainsay_calculi::cic::matching::check::FILE_FUEL;
use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_engine::{Choices, Class, Probe, Rules, Suite};
use gainsay_provers::{Dissent, Export, Wanted, formats};

fn suite(calculus: &str) -> Suite {
    let mut suites = gainsay_properties::suites().into_iter();
    suites.find(|suite| suite.calculus().name() == calculus).unwrap()
}

fn export(calculus: &str, format: &str) -> &'static dyn Export {
    formats().find(|it| it.name == format).unwrap().export(calculus).unwrap()
}

/// The checker that is ours with `switch` flipped.
fn flipped(suite: &Suite, switch: &str) -> Probe {
    suite.probe(&Rules::default().flip(&format!("{}/{switch}", suite.calculus().name())))
}

/// Requires that each switch changes the verdict on some of the `programs`, and that it is then excused only by the
/// corners that are listed beside it. `errors` are those of a checker that rejects.
#[track_caller]
fn only_related_corners_excuse(
    (calculus, format): (&str, &str),
    programs: &[String],
    related: &[(&str, &[&str])],
    errors: fn(&str, &Probe) -> Vec<String>,
) {
    let (suite, export, ours) = (suite(calculus), export(calculus, format), Probe::repaired());
    let accepts = |text: &str, probe: &Probe| match suite.calculus().check(text, probe).verdict {
        Err(objection) => (objection.class != Class::Limit).then_some(false),
        Ok(()) => Some(true),
    };
    let verdicts: Vec<_> = programs.iter().filter_map(|text| Some((text, accepts(text, &ours)?))).collect();
    for (switch, corners) in related {
        let (theirs, mut differences) = (flipped(&suite, switch), 0);
        for (text, we_accept) in verdicts.iter().filter(|(text, ours)| accepts(text, &theirs) == Some(!ours)) {
            let errors = if *we_accept { errors(text, &theirs) } else { Vec::new() };
            let dissent = if *we_accept { Dissent::Rejects(&errors) } else { Dissent::Accepts };
            let excuse = export.excuse(text, &ours, dissent);
            assert!(excuse.is_none_or(|it| corners.contains(&it)), "{switch} is excused by {excuse:?}:\n{text}");
            differences += 1;
        }
        assert!(differences > 0, "{switch} changes no verdict");
    }
}

fn near_misses(count: u64, size: u32, draw: impl Fn(&mut Choices) -> Option<String>) -> Vec<String> {
    (0..count).filter_map(|seed| draw(&mut Choices::from_seed(seed, size))).collect()
}

/// Every program starts with declarations that are accepted only in a corner, and have nothing to do with the rest.
#[test]
fn a_kernel_of_recursors_with_a_switch_flipped_is_excused_by_no_unrelated_corner() {
    const DECOYS: &str = include_str!("inputs/decoys.cic");
    let (suite, export) = (suite("cic"), export("cic", "lean"));
    let wanted = Wanted { near_miss: true, without: &[], is_narrowed: false };
    let mut programs = near_misses(900, 20, |choices| {
        Some(export.generate(suite.calculus(), choices, wanted)?.replacen("dialect recursors", DECOYS, 1))
    });
    // Few programs need K to compare indices.
    programs.push(format!(
        "{DECOYS} data B : Type {{ yes : B; no : B }} data Is : B → Prop {{ it : Is B.yes }}
        def a : Π(h : Is B.no). Is.rec.{{2}} (λ(b : B) (h : Is b). Type) B B.no h = λ(h : Is B.no). B.yes"
    ));
    let names_the_declaration = |text: &str, probe: &Probe| {
        let (program, mut kernel) =
            (gainsay_calculi::cic::recursors::parse(text).unwrap(), Kernel::new(probe, FILE_FUEL));
        let place = program.declarations.iter().position(|it| kernel.declare(it).is_err()).unwrap();
        vec![format!("type mismatch, in declaration {}", place + 1)]
    };
    let related: [(_, &[_]); 6] = [
        ("strictly-positive", &["declaration-normalises", "parameters-convert"]),
        ("unit-has-no-fields", &["eta-is-not-transitive"]),
        ("fields-fit-universe", &[]),
        ("proofs-stay-proofs", &[]),
        ("k-compares-indices", &[]),
        ("projection-keeps-proofs", &[]),
    ];
    only_related_corners_excuse(("cic", "lean"), &programs, &related, names_the_declaration);
}

#[test]
fn a_kernel_of_fixpoints_with_a_switch_flipped_is_excused_by_no_unrelated_corner() {
    let suite = suite("cic");
    let is_matching = |text: &String| !gainsay_calculi::cic::recursors::is_of_dialect(text);
    let programs = near_misses(500, 20, |choices| Some(suite.calculus().generate(choices, true)).filter(is_matching));
    let related: [(_, &[_]); 5] = [
        ("fixpoint-is-guarded", &["no-harm-found"]),
        ("calls-descend", &["no-harm-found"]),
        ("strictly-positive", &["no-harm-found"]),
        ("fields-fit-universe", &[]),
        ("lets-unfold", &[]),
    ];
    only_related_corners_excuse(("cic", "json"), &programs, &related, |_, _| Vec::new());
}

#[test]
fn a_checker_of_mugda_with_a_switch_flipped_is_excused_by_no_unrelated_difference() {
    let suite = suite("mugda");
    let programs = near_misses(700, 30, |choices| Some(suite.calculus().generate(choices, true)));
    let of_calls = &["let-is-substituted", "call-is-reduced", "lambda-is-a-pattern", "subpattern-is-smaller"];
    let related: [(_, &[_]); 5] = [
        ("clauses-cover", &[]),
        ("fields-are-small", &["sizes-are-unrestricted"]),
        ("dot-pattern-compared", &["dot-pattern-at-parameter"]),
        ("calls-in-let", of_calls),
        ("bare-name-is-call", of_calls),
    ];
    only_related_corners_excuse(("mugda", "agda"), &programs, &related, |_, _| Vec::new());
}

/// Each program has an excuse. With one more fault in the same declaration, it has none.
#[test]
fn a_difference_does_not_excuse_another_fault_beside_it() {
    let numbers = "data N : Set { z : N; s : N -> N } data Box (A : Set) : Set { box : A -> Box A }
        sized data Nat : Size -> Set { zero : (i : Size) -> Nat ($ i) }";
    let sizes = "fun f : (i : Size) -> (Nat # -> Nat i) -> Nat i { f i g = BODY }";
    let dot = "fun f : Box N -> N { f (box .(N -> N) n) = BODY }";
    let limit = "fun f : N -> Nat ($ ($ #)) -> N { f z (zero .#) = f z (zero #); f (s n) m = BODY }";
    let unguarded = "data N : Set { z : N } def f : N → N = fix f { f 1 : N → N = λ(n : N). (λ(g : N → N). BODY) f }";
    let cumulative = "data N : Set { z : N } def T : Type1 = BODY";
    for (calculus, format, text, good, bad, excuse) in [
        ("mugda", "agda", sizes, "g (zero #)", "z", "sizes-are-unrestricted"),
        ("mugda", "agda", sizes, "g (zero #)", "f i g", "sizes-are-unrestricted"),
        ("mugda", "agda", dot, "n", "N", "dot-pattern-at-parameter"),
        ("mugda", "agda", limit, "n", "f (s n) m", "agda-bug-limit-size"),
        ("cic", "rocq", unguarded, "n", "N", "no-harm-found"),
        ("cic", "rocq", cumulative, "N", "z", "liberal-types"),
    ] {
        let excuse_of = |body| {
            let text = format!("{} {}", if calculus == "mugda" { numbers } else { "" }, text.replace("BODY", body));
            export(calculus, format).excuse(&text, &Probe::repaired(), Dissent::Accepts)
        };
        assert_eq!((excuse_of(good), excuse_of(bad)), (Some(excuse), None), "{text}");
    }
}

#[test]
fn a_hang_is_excused_only_by_a_loop_and_a_stuck_unifier_only_by_an_index_that_is_no_pattern() {
    let excuse = |calculus, text: &str, dissent| export(calculus, "agda").excuse(text, &Probe::repaired(), dissent);
    let with = |clauses| format!("data N : Set {{ z : N; s : N → N }} fun f : N → N {{ {clauses} }}");
    assert_eq!(excuse("cic", &with("f n = f n"), Dissent::Hangs), Some("runs-the-loop"));
    assert_eq!(excuse("cic", &with("f z = z"), Dissent::Hangs), None);
    let unsure = Dissent::Rejects(&["I'm not sure if there should be a case".to_owned()]);
    let stuck = String::from_utf8(super::example("mugda/agda/unification-is-stuck.ma")).unwrap();
    assert_eq!(excuse("mugda", &stuck, unsure), Some("unification-is-stuck"));
    assert_eq!(excuse("mugda", "data N : Set { z : N } fun f : N -> N { f z = z }", unsure), None);
}

/// A kernel that rejects everything is excused just where a sound one may reject, and the corpus has no such program.
#[test]
fn few_good_programs_turn_on_a_corner() {
    let (suite, export) = (suite("cic"), export("cic", "lean-export"));
    let wanted = Wanted { near_miss: false, without: &[], is_narrowed: false };
    let programs = near_misses(200, 30, |choices| export.generate(suite.calculus(), choices, wanted));
    let excuses: Vec<_> =
        programs.iter().filter_map(|text| export.excuse(text, &Probe::repaired(), Dissent::Rejects(&[]))).collect();
    assert!(5 * excuses.len() < programs.len(), "{excuses:?}");
    assert!(excuses.iter().collect::<BTreeSet<_>>().len() > 2, "{excuses:?}");
}

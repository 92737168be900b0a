//! The files of `examples/rules`.

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Budget, Edition, Hunt, Rules, Settings, Strategy};
use gainsay_rulebook::suite;

use crate::{check, gallery_file, generated, test_on, without};

/// Each file with a fault, a claim that the fault refutes, and the program that a hunt found for that.
fn faults() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    include_str!("../witnesses.txt").lines().map(|line| {
        let (heading, program) = line.split_once(": ").unwrap();
        heading.split_once(' ').map(|(name, claim)| (name, claim, program)).unwrap()
    })
}

const SOUND: [&str; 3] = ["tiny", "lambda-c", "martin-lof"];

fn all() -> impl Iterator<Item = &'static str> {
    let mut names = Vec::from_iter(faults().map(|(name, ..)| name));
    names.dedup();
    names.into_iter().chain(SOUND)
}

/// The benchmark `gallery` hunts for these afresh.
#[test]
fn each_fault_refutes_its_claim_as_printed() {
    for (name, claim, program) in faults() {
        let report = test_on(&suite(&gallery_file(name)), claim, Rules::new(Edition::Printed), program);
        let found = report.counterexample.filter(|found| found.kind != "panic").expect(program);
        assert_eq!(found.blamed().len(), 1, "{found}");
        assert!(found.nodes <= 30, "{found}");
    }
}

#[test]
fn each_claim_holds_as_repaired() {
    for suite in all().map(|name| suite(&gallery_file(name))) {
        for property in suite.properties() {
            assert_holds(&suite, property.claim().name, 200);
        }
    }
}

#[test]
fn claims_that_share_their_cases_still_hold_as_repaired() {
    let mut settings = Settings::new(1);
    (settings.strategy, settings.jobs) = (Strategy::Guided, 1);
    for suite in all().map(|name| suite(&gallery_file(name))) {
        let mut hunt = Hunt::blind(suite.properties(), &settings);
        assert_eq!(hunt.advance(Budget::Cases(200), &mut |_, _| ()).map(ToString::to_string), None);
        assert!(hunt.cases() > 50, "{}", suite.calculus().name());
    }
}

#[test]
fn the_files_are_short() {
    for (name, most) in all().map(|name| (name, 150)).chain([("tiny", 60), ("quantitative", 100)]) {
        assert!(gallery_file(name).lines().count() <= most, "{name}");
    }
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/rules")).unwrap();
    assert_eq!(files.count(), all().count(), "a file of the gallery is not tested");
}

#[test]
fn what_is_generated_reads_back_and_is_mostly_accepted() {
    for name in all() {
        let suite = suite(&gallery_file(name));
        let programs = (0..50).map(|seed| generated(&suite, seed)).filter(|text| !text.is_empty());
        let errors: Vec<_> = programs.filter_map(|text| check(&suite, &text).err()).collect();
        assert!(errors.len() < 10 && errors.iter().all(|error| error.class.name() != "parse"), "{name}: {errors:?}");
    }
}

#[test]
fn a_variable_of_terms_is_never_put_for_a_type() {
    let suite = suite(&gallery_file("negative-types"));
    for program in (0..3000).map(|seed| generated(&suite, seed)).filter(|program| !program.is_empty()) {
        assert!(check(&suite, &program).err().is_none_or(|error| error.class.name() != "parse"), "{program}");
    }
}

#[test]
fn mutants_that_only_dependency_exposes_are_found() {
    let suite = suite(&gallery_file("martin-lof"));
    for mutant in ["If-instance-1", "If-instance-3", "If-instance-5", "Snd-instance-1", "Rec-instance-10"] {
        assert_refuted(&suite, "preservation", &without(&suite, mutant), 50_000);
    }
}

#[test]
fn mutants_that_let_nonsense_into_a_type_are_found() {
    let suite = suite(&gallery_file("martin-lof"));
    assert_refuted(&suite, "progress", &without(&suite, "Id-premise-2"), 5000);
    assert_refuted(&suite, "regular", &without(&suite, "Conv-premise-3"), 5000);
}

/// The search takes long to find these, so they show that the mutants are unsound, and not how strong the generator is.
#[test]
fn the_hardest_mutants_are_unsound() {
    let suite = suite(&gallery_file("martin-lof"));
    for (mutant, program) in [
        ("If-premise-2", r"\b : Bool. if[x. Id if[y. Type](x, Bool, Bool) true true](b, refl true, refl true)"),
        ("J-same-a-2", r"a : Bool, b : Bool, p : Id Bool a b |- J[x. y. Id (Id Bool x x) y y](refl (refl a), p) : _"),
        (
            "Rec-premise-2",
            r"\n : Nat. rec[x. Id rec[y. Type](x, Bool, y. z. Bool) true true](n, refl true, y. z. refl true)",
        ),
    ] {
        assert!(check(&suite, program).is_err(), "{mutant}");
        assert!(test_on(&suite, "regular", without(&suite, mutant), program).counterexample.is_some(), "{mutant}");
    }
}

#[test]
fn a_write_through_a_covariant_reference_makes_a_term_stuck() {
    let program = r"<empty; (\r : Ref Bool. (\u : Unit. if !r then unit else unit) (r := unit)) (ref[Bool] true)>";
    let report =
        test_on(&suite(&gallery_file("covariant-references")), "progress", Rules::new(Edition::Printed), program);
    assert_eq!(report.counterexample.unwrap().kind, "stuck term");
}

#[test]
fn a_mutant_refutes_substitution() {
    let suite = suite(&gallery_file("tiny"));
    assert_refuted(&suite, "substitution", &without(&suite, "Var-same-A-1"), 1000);
}

/// Without `A == B`, the rule of conversion can be used on its own premise for ever, and has answers at every depth.
#[test]
fn a_mutant_with_endless_derivations_is_searched_within_the_fuel() {
    let suite = suite(&gallery_file("tiny"));
    let found = assert_refuted(&suite, "progress", &without(&suite, "Conv-premise-2"), 1000);
    assert_eq!(found.kind, "stuck term");
}

#[test]
fn each_claim_of_lambda_c_can_fail() {
    let file = gallery_file("lambda-c");
    let sound = suite(&file);
    for (claim, mutant) in [
        ("preservation", "Application-premise-2"),
        ("progress", "Application-premise-1"),
        ("uniqueness", "Var-same-A-1"),
        ("regular", "Abstraction-premise-2"),
    ] {
        assert_refuted(&sound, claim, &without(&sound, mutant), 20_000);
    }
    let beta = "  Beta: (λx : A. b) a ⟶ b[a/x]\n";
    let var = "  x : A ∈ Γ\n  --------- Var\n  Γ ⊢ x : A\n";
    for (claim, old, new) in [
        ("confluence", beta, format!("{beta}  Other: (λx : A. b) a ⟶ a\n")),
        ("diamond", beta, format!("{beta}  Other: (λx : A. b) a ⟶ a\n")),
        ("termination", beta, format!("{beta}  Again: λx : A. x ⟶ λx : A. x\n")),
        ("weakening", var, "  Var: Γ, x : A ⊢ x : A\n".to_owned()),
        ("substitution", "Γ ⊢ a : A\n  ------------------------------ App", "Γ ⊢ a : A    a = y\n  --- App".to_owned()),
    ] {
        let broken = file.replace(old, &new);
        let broken: String =
            broken.lines().filter(|line| !line.starts_with("accepts")).map(|line| format!("{line}\n")).collect();
        assert_refuted(&suite(&broken), claim, &Rules::default(), 20_000);
    }
}

#[test]
fn the_tutorial_finds_what_it_says() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md")).unwrap();
    let file: String = page.split("```").skip(1).step_by(2).take(3).collect();
    let found = gainsay_engine::testing::assert_refuted(&suite(&file), "progress", &Default::default(), 1000);
    assert!(found.explanation.contains("head nil[Bool]\nwhich is not a value"), "{found}");
}

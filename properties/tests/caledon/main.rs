//! Caledon.

mod files;
#[path = "../harness/mod.rs"]
mod harness;

use gainsay_engine::{Budget, Edition, Rules, Run, Settings, Status, testing};
use gainsay_properties::caledon::suite;

#[test]
fn every_property_holds() {
    harness::all_hold(&suite(), 400);
}

#[test]
fn the_generators_are_strong() {
    let names = ["subject-reduction", "explicit-subject-reduction", "patterns-are-solved", "search-is-sound"];
    let reports = names.map(|name| testing::assert_holds(&suite(), name, 1500));
    reports[..3].iter().for_each(harness::is_strong);
    let mut idle = reports[0].rules_never_fired();
    idle.retain(|rule| reports.iter().all(|report| report.rules_never_fired().contains(rule)));
    assert_eq!(idle, [""; 0]);
}

#[test]
fn the_proof_of_symmetry_goes_through_as_printed() {
    let (suite, mut settings) = (suite(), Settings::new(1));
    (settings.rules, settings.jobs) = (Rules::new(Edition::Printed), 1);
    let mut run = Run::new(suite.property("symmetry").unwrap(), &settings);
    assert_eq!(run.advance(Budget::Cases(2000), &mut |_| ()).status(), Status::Held);
}

#[test]
fn an_unchecked_solution_gives_an_ill_typed_term() {
    insta::assert_snapshot!(harness::refuted(&suite(), "solution-has-type", "elaboration"));
}

#[test]
fn each_finding_is_refuted_as_printed_and_without_its_repair_and_not_with_it() {
    let suite = suite();
    let findings = [
        ("witness", "witness-is-the-variable", "extraction"),
        ("strength", "strengthened-variable-is-unused", "extraction"),
        ("incoherence", "conversion-sees-silent-arguments", "extraction"),
        ("capture", "names-are-not-captured", "subject-reduction"),
        ("eta", "projection-forgets-names", "projection-reduction"),
        ("eta-conversion", "projection-forgets-names", "projection-typing"),
        ("polymorphism", "context-is-substituted", "typed-substitution"),
        ("occurs", "occurs-check", "patterns-are-decided"),
        ("symmetry", "symmetry-is-for-vacuous-products", "symmetry"),
    ];
    for (file, repair, property) in findings {
        let text = files::example(&format!("findings/{file}.ncc"));
        let status = |rules: Rules| {
            let mut settings = Settings::new(1);
            settings.rules = rules;
            Run::new(suite.property(property).unwrap(), &settings)
                .advance_on(&text, Budget::Attempts(1))
                .unwrap()
                .status()
        };
        // Symmetry holds as printed, by the very rules that the first two findings are about.
        let printed = if file == "symmetry" { Status::Held } else { Status::Refuted };
        assert_eq!(status(Rules::new(Edition::Printed)), printed, "{file}");
        assert_eq!(status(harness::without(&suite, repair)), Status::Refuted, "{file}");
        assert_ne!(status(Rules::default()), Status::Refuted, "{file}");
    }
}

#[test]
fn without_the_occurs_check_the_unifier_gives_no_answer() {
    let text = "defn t : prop | s = t -> t\n#exists X : t\n#equal X = s X";
    assert_eq!(harness::values(&suite(), &Rules::new(Edition::Printed), text), ["#equal diverges"]);
    assert_eq!(harness::values(&suite(), &Rules::default(), text), ["#equal stuck"]);
}

#[test]
fn a_name_may_have_subscripts_and_letters_beyond_ascii() {
    let text = "defn t : prop | c = t\ndefn first : t -> t -> t -> t as λ x₁ as₂ xé : t . x₁";
    assert_eq!(harness::verdict(&suite(), &Rules::default(), text), Ok(()));
    assert!(harness::verdict(&suite(), &Rules::default(), &text.replace(". x₁", ". x₂")).is_err());
}

#[test]
fn a_function_between_propositions_cannot_return_prop() {
    let prelude = "defn apply : {A B : prop} (A -> B) -> A -> B as ?\\ A B . \\ f . \\ a . f a\n\
                   defn t : prop | c = t\ndefn family : t -> prop\ndefn large : type as prop\n";
    let accepts = |ty| harness::verdict(&suite(), &Rules::default(), &format!("{prelude}defn d : {ty}")).is_ok();
    assert_eq!(["family c", "apply family c"].map(accepts), [true, false]);
}

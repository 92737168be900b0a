//! λC, λCμ and λCμc.

use gainsay_calculi::coc_mu::{Checker, Language, Program};
use gainsay_engine::{Budget, Case, Evidence, Probe, Run, Status, pursue, testing};
use gainsay_kit::Fuel;
use gainsay_properties::coc_mu::suite;

use crate::harness::{self, printed};

#[test]
fn the_generators_are_strong() {
    let names = ["subject-reduction", "lambda-c-subject-reduction", "case-subject-reduction"];
    harness::use_every_rule(&names.map(|name| harness::holds_strongly(&suite(), name, 3000)));
}

#[test]
fn as_printed_the_theorems_are_false_and_the_lemma_survives() {
    let refuted = |property| testing::assert_refuted(&suite(), property, &printed(), 10_000);
    insta::assert_snapshot!(refuted("subject-reduction"));
    assert_eq!(refuted("progress").program, "language lambda_c_mu\neval main = *\n");
    assert_eq!(harness::search(&suite(), "substitution", &printed(), 1000).status(), Status::Held);
}

/// The parser refuses these too, but the search for harm builds its terms without it.
#[test]
fn the_checker_of_lambda_c_refuses_the_forms_of_lambda_c_mu() {
    for term in ["μx. x", "beta a"] {
        let text = format!("language lambda_c_mu assume A : * assume a : (λB : *. B) A def it = {term}");
        let mut program = Program::parse(&text).unwrap();
        let is_accepted = |it: &Program| Checker::program(it, &Probe::repaired(), &Fuel::for_case(it)).is_ok();
        assert!(is_accepted(&program), "{term}");
        program.language = Language::Plain;
        assert!(!is_accepted(&program), "{term}");
    }
}

#[test]
fn a_false_lemma_is_pursued_to_harm_only_where_there_is_some() {
    let suite = suite();
    let pursued = |switch, lemma, is_stopped| {
        let settings = harness::settings(&harness::without(&suite, switch));
        let mut runs = [lemma, "subject-reduction"].map(|name| Run::new(suite.property(name).unwrap(), &settings));
        assert_eq!(runs[0].advance(Budget::Cases(20_000), &mut |_| ()).status(), Status::Refuted);
        settings.interrupt.store(is_stopped, std::sync::atomic::Ordering::Relaxed);
        let place = pursue(&mut runs, 2000)?;
        runs[place].report().counterexample.as_ref().map(|it| (place, it.evidence))
    };
    assert_eq!(pursued("substitution-shifts", "substitution", false), Some((1, Evidence::Harm)));
    assert_eq!(pursued("substitution-shifts", "substitution", true), None);
    assert_eq!(pursued("fold-type-is-well-formed", "regularity", false), None);
}

//! Mugda.

use gainsay_engine::testing::assert_refuted;
use gainsay_engine::{Choices, Class, Diagnostic, Ending, Rules};
use gainsay_properties::mugda::suite;

use crate::harness::{self, printed, verdict, without};

const NAT: &str = "data Nat : Set { zero : Nat; succ : Nat -> Nat }\n";

fn example(name: &str) -> String {
    harness::example(&suite(), format!("mugda/{name}.ma"))
}

fn check(text: &str, rules: &Rules) -> Result<(), Diagnostic> {
    verdict(&suite(), rules, text)
}

/// The ending and the value of each `eval let`.
fn evaluate(text: &str, rules: &Rules) -> Vec<(Ending, String)> {
    let results = harness::evaluate(&suite(), rules, text, false);
    results.into_iter().map(|result| (result.ending, result.value.unwrap_or_default())).collect()
}

fn numeral(depth: usize) -> String {
    harness::nested(depth, "(succ ", "zero", ")")
}

#[test]
fn subject_reduction_cases_are_large_distinct_and_use_every_rule() {
    harness::use_every_rule(&[harness::holds_strongly(&suite(), "subject-reduction", 6_000)]);
}

#[test]
fn the_search_refutes_the_printed_rules() {
    assert_eq!(assert_refuted(&suite(), "termination", &printed(), 40_000).kind, "diverges");
    assert_eq!(assert_refuted(&suite(), "subject-reduction", &printed(), 40_000).kind, "ill-typed reduct");
}

#[test]
fn counterexamples_explain_themselves() {
    let explained = |switch, property| {
        let text = example(&format!("findings/{switch}"));
        let found = harness::test(&suite(), property, &without(&suite(), switch), &text, 20).counterexample.unwrap();
        format!("{found}\n{}", found.call_graph.as_deref().unwrap_or_default())
    };
    insta::assert_snapshot!("loop", explained("parameter-not-smaller", "termination"));
    insta::assert_snapshot!("ill_typed_reduct", explained("equality-unrolls-both-sides", "subject-reduction"));
    insta::assert_snapshot!("false_entry", explained("stored-size-not-smaller", "call-matrices"));
}

#[test]
fn the_search_for_harm_finds_a_call_that_the_program_lacks() {
    let text = "data N : Set { z : N; s : N -> N }\n\
                fun f : N -> N -> N { f z y = y; f (s x) z = x; f (s x) (s y) = let r : N = f (s y) (s x) in r }";
    let found = harness::test(&suite(), "no-harm", &without(&suite(), "calls-in-let"), text, 1).counterexample.unwrap();
    assert!(found.kind == "diverges" && found.explanation.contains("eval let harm : N = f"), "{found}");
    assert!(!found.program.contains("eval"), "{found}");
}

#[test]
fn a_call_graph_marks_the_offending_cycle() {
    let checked = suite().calculus().check(&example("rejected/list-reversal"), &Default::default());
    insta::assert_snapshot!(checked.call_graph.unwrap());
}

#[test]
fn a_numeral_ten_thousand_deep_is_checked_and_evaluated() {
    let deep = numeral(10_000);
    let text = format!(
        "{NAT}data Is : Nat -> Set {{ is : (n : Nat) -> Is n }}
        fun copy : Nat -> Nat {{ copy zero = zero; copy (succ n) = succ (copy n) }}
        let proof : Is {deep} = is (copy {deep})\neval let main : Nat = copy {deep}"
    );
    assert_eq!(evaluate(&text, &Rules::default()), [(Ending::Value, deep)]);
}

#[test]
fn long_and_deep_input_gets_a_verdict() {
    let n = 5_000;
    let numbered = |each: fn(usize) -> String| (0..n).map(each).collect::<String>();
    let programs = [
        (format!("let f : {}Nat = {}zero", "Nat -> ".repeat(n), numbered(|i| format!("\\x{i} -> "))), None),
        (format!("let x : Nat = {}zero", numbered(|i| format!("let x{i} : Nat = zero in "))), None),
        (format!("let T : Set = {}Nat{}", "(".repeat(n), " -> Nat)".repeat(n)), None),
        (format!("let i : Size = {}#", "$ ".repeat(n)), None),
        (format!("data D : Set {{ c : {}D }}", "Nat -> ".repeat(n)), None),
        (format!("let x : Nat = zero{}", " zero".repeat(n)), Some(Class::Type)),
        (format!("let x : Nat = {}", "(".repeat(100_000)), Some(Class::Limit)),
        (format!("fun f : Nat -> Nat {{ f {} = zero; f x = x }}", numeral(150)), None),
        (format!("fun f : Nat -> Nat {{ f {} = zero }}", numeral(n)), Some(Class::Limit)),
        (format!("fun f : Nat {{ f {}= zero }}", numbered(|i| format!("x{i} "))), Some(Class::Limit)),
    ];
    for (program, class) in programs {
        let verdict = check(&format!("{NAT}{program}"), &Rules::default());
        assert_eq!(verdict.err().map(|error| error.class), class, "{}", &program[..40]);
    }
}

#[test]
fn a_damaged_file_gets_a_place_inside_it() {
    for name in ["streams", "quicksort", "vectors"] {
        let words: Vec<String> = example(name).split_inclusive([' ', '\n', '(', ')']).map(str::to_owned).collect();
        let mut rejected = 0;
        for seed in 0..400 {
            let (mut choices, mut words) = (Choices::from_seed(seed, 30), words.clone());
            let (from, to) = (choices.below(words.len()), choices.below(words.len()));
            words[to] = if seed % 2 == 0 { words[from].clone() } else { String::new() };
            let text = words.concat();
            if let Err(error) = check(&text, &[Rules::default(), printed()][seed as usize / 2 % 2]) {
                assert!(error.position(&text).0 > 1 || error.class == Class::Parse, "{error} in {text}");
                rejected += 1;
            }
        }
        assert!(rejected > 200, "{name}");
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_corpus_gets_the_verdicts_of_the_original_checker() {
    let folder = format!("{}/../../shared/corpus/mugda", env!("CARGO_MANIFEST_DIR"));
    for line in std::fs::read_to_string(format!("{folder}/expected.tsv")).unwrap().lines().skip(1) {
        let [file, _, class, values, ..] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let text = String::from_utf8_lossy(&std::fs::read(format!("{folder}/{file}")).unwrap()).into_owned();
        assert_eq!(check(&text, &printed()).err().map_or("-", |error| error.class.name()), class, "{file}");
        if values != "-" {
            let expected =
                values.split("; ").map(|value| (Ending::Value, value.split_once(" = ").unwrap().1.to_owned()));
            assert_eq!(evaluate(&text, &printed()), expected.collect::<Vec<_>>(), "{file}");
        }
    }
}

#[test]
#[ignore = "needs the counterexamples in ../shared"]
fn the_known_loops_diverge_as_printed_and_are_rejected_when_repaired() {
    for (name, class) in [("matrix-order", Class::Termination), ("size-in-parameter", Class::Admissibility)] {
        let path = format!("{}/../../shared/counterexamples/{name}.ma", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(path).unwrap();
        assert_eq!(evaluate(&text, &printed())[0].0, Ending::Diverges, "{name}");
        assert_eq!(check(&text, &Rules::default()).unwrap_err().class, class, "{name}");
    }
}

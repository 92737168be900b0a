//! Caledon.

use gainsay_engine::{Class, Console, EvalOptions, Probe, Rules, Status, testing};
use gainsay_properties::caledon::suite;

use crate::harness::{self, nested, printed, verdict};

fn example(name: &str) -> String {
    harness::example(&suite(), format!("caledon/{name}"))
}

fn values(text: &str) -> Vec<String> {
    harness::values(&suite(), &Rules::default(), text)
}

struct Script {
    input: Option<String>,
    output: String,
}

impl Console for Script {
    fn print(&mut self, character: char) {
        self.output.push(character);
    }

    fn read_line(&mut self) -> Option<String> {
        self.input.take()
    }
}

/// What the program prints when it can read one line, and how each query ends.
fn run(text: &str, line: &str) -> (String, Vec<&'static str>) {
    let mut script = Script { input: Some(line.to_owned()), output: String::new() };
    let evaluations = suite().calculus().evaluate_at(text, &Probe::repaired(), &EvalOptions::default(), &mut script);
    let evaluations = evaluations.unwrap_or_else(|error| panic!("{}", error.render("input", text)));
    (script.output, evaluations.iter().map(|evaluation| evaluation.ending.name()).collect())
}

#[test]
fn the_generators_are_strong() {
    let names = ["subject-reduction", "explicit-subject-reduction", "patterns-are-solved"];
    let mut reports = Vec::from(names.map(|name| harness::holds_strongly(&suite(), name, 1500)));
    reports.push(testing::assert_holds(&suite(), "search-is-sound", 1500));
    harness::use_every_rule(&reports);
}

#[test]
fn the_proof_of_symmetry_goes_through_as_printed() {
    assert_eq!(harness::search(&suite(), "symmetry", &printed(), 2000).status(), Status::Held);
}

#[test]
fn an_unchecked_solution_gives_an_ill_typed_term() {
    insta::assert_snapshot!(harness::refuted(&suite(), "solution-has-type", "elaboration"));
}

#[test]
fn the_examples_run_under_both_rules() {
    let all = |rules: Rules| {
        let files = ["addition", "lists", "church", "serialize", "unify"];
        files.map(|name| harness::values(&suite(), &rules, &example(&format!("{name}.ncc"))).join("\n")).join("\n")
    };
    assert_eq!(all(Rules::default()), all(printed()));
    insta::assert_snapshot!(all(Rules::default()));
}

#[test]
fn concurrent_clauses_take_turns_and_sequential_ones_wait() {
    let (output, endings) = run(&example("nondeterminism.ncc"), "");
    assert_eq!(output, "ttt vqvqvqvq jjj\nHello world!\nabababab");
    assert_eq!(endings, ["value"; 4]);
}

#[test]
fn a_line_is_read_once() {
    let text = example("echo.ncc") + "query again = readLine greet";
    assert_eq!(run(&text, "world"), ("hello, world\n".to_owned(), vec!["value", "stuck"]));
}

#[test]
fn an_argument_is_a_variable_only_up_to_eta_with_the_same_names() {
    let problem = |ty: &str, argument: &str| {
        let prefix = format!("defn t : prop | c = t  #exists X : ({ty}) -> t  #forall f : {{n : t}} t");
        values(&format!("{prefix}  #equal X ({argument}) = f {{n = c}}"))
    };
    assert_eq!(problem("{n : t} t", "?\\n : t . f {n = n}").len(), 1);
    assert_eq!(problem("t -> t", "\\x : t . f {n = x}")[1], "#equal stuck");
}

#[test]
fn a_conjunction_proves_its_last_part_first() {
    let text = r#"defn and : type -> type -> type | pair = A -> B -> and A B
        query main = and (print "hello ") (print "world")"#;
    assert_eq!(run(&(example("base.ncc") + text), "").0, "worldhello ");
}

#[test]
fn deep_input_works_or_is_refused() {
    let axioms = "defn n : prop | z = n | s = n -> n  defn p : n -> prop | base = p z | step = p (s N) <- p N";
    let text = format!("{axioms}  query q = p {}", nested(10_000, "(s ", "z", ")"));
    assert_eq!(values(&text)[0].matches("step").count(), 10_000);
    let unclosed = format!("defn x : {}", "(".repeat(1_000_000));
    assert_eq!(verdict(&suite(), &Rules::default(), &unclosed).unwrap_err().class, Class::Limit);
}

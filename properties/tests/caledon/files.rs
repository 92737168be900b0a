//! The language, through its files.

use std::path::Path;

use gainsay_engine::{Class, Console, Edition, EvalOptions, Probe, Rules};
use gainsay_properties::caledon::suite;

use crate::harness::{self, held_and_unknown, verdict};

/// The file at `path`, after all that it includes.
fn load(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let included = suite().calculus().imports(&text).into_iter().map(|import| load(&path.with_file_name(import.file)));
    included.chain([text + "\n"]).collect()
}

pub fn example(name: &str) -> String {
    load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/caledon").join(name))
}

fn with_base(text: &str) -> String {
    example("base.ncc") + text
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

fn values(text: &str) -> Vec<String> {
    harness::values(&suite(), &Rules::default(), text)
}

fn class(text: &str) -> Option<Class> {
    verdict(&suite(), &Rules::default(), text).err().map(|error| error.class)
}

#[test]
fn the_examples_run_under_both_rules() {
    let all = |rules: Rules| {
        let files = ["addition", "lists", "church", "serialize", "unify"];
        files.map(|name| harness::values(&suite(), &rules, &example(&format!("{name}.ncc"))).join("\n")).join("\n")
    };
    assert_eq!(all(Rules::default()), all(Rules::new(Edition::Printed)));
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
fn failure_and_running_out_of_fuel_are_told_apart() {
    let text = "defn p : prop >| loops = p <- p >| holds = p  defn q : prop  query never = q  query unknown = p";
    assert_eq!(values(text), ["never stuck", "unknown out-of-fuel"]);
    let implicit = "defn p : prop >| loops = p <- p  defn f : p => p  defn x : p as f";
    assert_eq!(class(implicit), Some(Class::Limit));
}

#[test]
fn a_query_that_runs_out_of_fuel_makes_the_case_unknown() {
    let axioms = "defn p : prop >| loops = p <- p  defn q : prop >| holds = q";
    assert_eq!(held_and_unknown(&suite(), "search-is-sound", &format!("{axioms} query one = q")), (1, 0));
    assert_eq!(held_and_unknown(&suite(), "search-is-sound", &format!("{axioms} query one = q query two = p")), (0, 1));
    assert_eq!(held_and_unknown(&suite(), "search-is-sound", &format!("{axioms} query one = p query two = q")), (0, 1));
}

#[test]
fn a_sort_is_not_guessed_for_an_unknown_that_cannot_be_one() {
    // For `A` to be a type, its first implicit argument would have to be a sort, and also a `prop`.
    let text = "defn t : prop  defn d : t -> t as ?\\A : {A : prop} {A as A1 : A} A . \\x : A . x";
    assert_eq!(held_and_unknown(&suite(), "elaboration", text), (0, 0));
    assert_eq!(class(text), Some(Class::Type));
}

#[test]
fn an_unknown_whose_type_mentions_it_is_still_written_out() {
    let text = r"defn t : prop >| k = t
        defn d : t as (?\A . k) {A = ?\A . ?\A as A1 . A1 {n = A1 {n = A t {A = k}}}}";
    assert_eq!(class(text), None);
}

#[test]
fn a_goal_waits_until_its_family_is_known() {
    let text = "defn yes : type | sure = yes  defn pick : type -> type | it = pick yes
        defn main : type | both = main <- G <- pick G  query q = main";
    assert_eq!(values(text), ["q = both it sure"]);
}

#[test]
fn search_passes_over_a_proof_with_a_cycle_of_universes() {
    let text = "defn u : type as type  defn is : type -> type | here = is u  defn some : type >| inside = [a : u] some <- is a >| plain = some
        query goal = some";
    assert_eq!(values(text), ["goal = plain"]);
}

#[test]
fn operators_bind_by_rank() {
    let declarations = "fixity left 1 + fixity right 7 ^ fixity pre 0 ~ fixity post 9 !
        defn t : type | a = t | + = t -> t -> t | ^ = t -> t -> t | ~ = t -> t | ! = t -> t";
    let same = |one: &str, other: &str| values(&with_base(&format!("{declarations} query q = ({one}) =:= ({other})")));
    assert_eq!(same("a + a + a ^ a ^ a", "(+) ((+) a a) ((^) a ((^) a a))"), ["q = same"]);
    assert_eq!(same("~ a ! ^ a", "(^) ((~) ((!) a)) a"), ["q = same"]);
    assert_eq!(same("a + a + a", "a + (a + a)"), ["q stuck"]);
}

#[test]
fn every_spelling_means_the_same() {
    let spellings = [
        ["[x : nat] bool", "∀ x : nat . bool", "forall _ : nat . bool", "nat → bool", "bool <- nat", "bool ← nat"],
        ["{_ : nat} bool", "?∀ _ : nat . bool", "?forall _ : nat . bool", "nat ⇒ bool", "bool <= nat", "bool ⇐ nat"],
    ];
    let mut queries: Vec<_> =
        spellings.iter().flat_map(|row| row.map(|ty| format!("(=:=) {{T = type}} ({ty}) ({})", row[0]))).collect();
    queries.extend(
        ["<x : nat> x", "?? x : nat . x", "infer x : nat . x", "(_ : nat)"].map(|it| format!("({it}) =:= zero")),
    );
    queries.extend(["λ x . x", "lambda x : nat . x"].map(|it| format!("({it}) =:= (\\y : nat . y)")));
    queries.push("\"a\\n\" =:= cons 'a' (cons '\\n' nil)".to_owned());
    for query in queries {
        assert_eq!(values(&with_base(&format!("query q = {query}"))), ["q = same"], "{query}");
    }
}

#[test]
fn named_arguments_come_in_any_order() {
    let text =
        with_base("defn f : {a b : type} a -> b -> type  defn g : nat -> bool -> type as f {b = bool} {a = nat}");
    assert_eq!(class(&text), None);
    assert_eq!(class(&text.replace("{a = nat}", "{a = bool}")), Some(Class::Type));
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
fn a_circular_type_needs_unsound() {
    let text = "KEYWORD code : {sort : code star} code sort -> type | star = code {sort = star} star | next = code star -> code star";
    assert_eq!(class(&text.replace("KEYWORD", "unsound")), None);
    assert_eq!(class(&text.replace("KEYWORD", "defn")), Some(Class::Type));
}

#[test]
fn universes_are_cumulative_and_prop_is_impredicative() {
    assert_eq!(class("defn id : [a : type] a -> a as \\a x . x  defn twice : [a : type] a -> a as id _ id"), None);
    let own_type = "defn all : SORT as [a : SORT] a  defn f : all -> all as \\x . x all";
    assert_eq!(class(&own_type.replace("SORT", "prop")), None);
    assert_eq!(class(&own_type.replace("SORT", "type")), Some(Class::Universe));
}

/// Each is what is at fault in a figure of the thesis, beside the mended form.
#[test]
fn the_figures_that_are_wrong_are_rejected() {
    let faults = [
        (
            "defn both : type -> type -> type | pair = HERE A -> B -> both A B  defn fst : both A B -> A -> type | it = fst (pair X Y) X",
            "[A B : type]",
            "",
        ),
        (
            "defn both : type -> type -> type as \\a b . [c : type] (a -> b -> c) -> c  defn snd : both A B -> HERE as \\p . p B (\\a b . b)",
            "A",
            "B",
        ),
        (
            "defn map : (A -> B) -> list A -> list B -> type  defn pmap : (A -> B -> type) -> list A -> list B -> type
               | step = [F : A -> B -> type] pmap F (cons V L) (cons W M) <- F V W <- HERE F L M",
            "map",
            "pmap",
        ),
        (
            "defn able : [t : type] {how : t -> type} type  defn use : {t} {how : t -> type} {found : HERE} t -> type
               | by = [h : T -> type] [instance : able T {how = h}] use {found = instance} V <- h V",
            "t -> type",
            "able t {how = how}",
        ),
    ];
    for (text, printed, mended) in faults {
        assert_eq!(
            [printed, mended].map(|part| class(&with_base(&text.replace("HERE", part)))),
            [Some(Class::Type), None],
            "{text}"
        );
    }
}

#[test]
fn a_conjunction_proves_its_last_part_first() {
    let text = "defn and : type -> type -> type | pair = A -> B -> and A B  query main = and (print \"hello \") (print \"world\")";
    assert_eq!(run(&with_base(text), "").0, "worldhello ");
}

#[test]
fn bad_input_gets_a_located_error() {
    let texts = [
        "defn x : n as s s",
        "defn x : n as z z",
        "defn x : n as s {m = z} z",
        "defn x : n as missing",
        "defn x : n as z + z",
        "fixity none 1 + defn + : n -> n -> n defn x : n as z + z + z",
        "defn p : n -> prop | wrong = n",
        "defn p : prop defn f : p => n defn x : n as f",
        "defn id : {a : prop} a -> a defn x : prop as id n",
        "defn f : n as (\\x . x x) z",
        "defn x : n as s x",
        "defn u : type as type defn x : u as u",
        "defn z : prop",
        "defn type : type",
        "defn X : n",
        "defn x : n as 'a'",
        "defn x : n as \"\\q\"",
        "defn x : [y : n n",
        "{- never closed",
    ];
    let texts = texts.map(|text| format!("defn n : prop | z = n | s = n -> n\n{text}"));
    insta::assert_snapshot!(harness::diagnostics(&suite(), &texts.each_ref().map(String::as_str)));
}

#[test]
fn deep_input_works_or_is_refused() {
    let numeral = format!("{}z{}", "(s ".repeat(10_000), ")".repeat(10_000));
    let text = format!(
        "defn n : prop | z = n | s = n -> n  defn p : n -> prop | base = p z | step = p (s N) <- p N  query q = p {numeral}"
    );
    assert_eq!(values(&text)[0].matches("step").count(), 10_000);
    assert_eq!(class(&format!("defn x : {}", "(".repeat(1_000_000))), Some(Class::Limit));
    assert_eq!(
        class("unsound a : type as a -> a  unsound b : type as b -> b  defn x : a  defn y : b as x"),
        Some(Class::Limit)
    );
}

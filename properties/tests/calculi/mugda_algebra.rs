//! Mugda's orders, call sets, printer and simplifications, apart from any generator.

use std::rc::Rc;

use gainsay_calculi::mugda::syntax::Program;
use gainsay_calculi::mugda::termination::{CallSet, Matrix, NestedCalls, Order, Orders};
use gainsay_engine::{Case, Class, Probe};
use gainsay_kit::Fuel;
use gainsay_kit::calls::Published;

fn is_accepted(calls: &str) -> bool {
    CallSet::parse(calls).unwrap().judge(&Probe::repaired(), &Fuel::new(10_000)).unwrap().is_accepted()
}

fn nested(text: &str) -> Order {
    Order::Nested(Rc::new(CallSet::parse(&format!("f -> f {text}")).unwrap().calls.remove(0).2))
}

#[test]
fn the_criterion_sees_permuted_lexicographic_and_mutual_descent() {
    assert!(is_accepted("f -> f [? <=; < ?]"));
    assert!(is_accepted("f -> f [< ?; ? ?]  f -> f [≤ ?; ? <]"));
    assert!(is_accepted("f -> g [≤]  g -> f [<]  g -> h [?]"));
    assert!(!is_accepted("f -> f [< ?; ? ?]  f -> f [? ?; ? <]"));
    assert!(!is_accepted("f -> f [≤ <; ? ?]"));
    assert!(!is_accepted("f -> g [< ?]  g -> f [?; <]"));
}

#[test]
fn the_extended_order_follows_the_tables_of_section_4_6() {
    let (descends, swaps) = (nested("[≤ ?; ? <]"), nested("[? ≤; ≤ ?]"));
    assert_eq!(descends.times(&swaps, &Published), nested("[? ≤; < ?]"));
    assert_eq!(descends.times(&Order::AtMost, &Published), descends);
    assert_eq!(descends.times(&Order::Less, &Published), Order::Less);
    assert_eq!(swaps.times(&Order::Less, &Published), Order::Unknown);
    assert_eq!(descends.times(&nested("[< ? ?; ? < ?; ? ? <]"), &Published), Order::Less);
    assert_eq!(descends.plus(&swaps), nested("[≤ ≤; ≤ <]"));
    assert_eq!(descends.plus(&Order::AtMost), Order::AtMost);
    assert_eq!(descends.meet(&Order::Less), descends);
    assert_eq!(swaps.meet(&Order::AtMost), Order::Unknown);
    assert!(descends.is_decreasing() && !swaps.is_decreasing());
}

#[test]
fn malformed_call_sets_and_orders_are_refused() {
    for text in ["f -> g", "f -> g []", "f -> g [< ?; ?]", "f -> g [<]  g -> f [< ?]", "f -> g [[<]]"] {
        assert_eq!(CallSet::parse(text).unwrap_err().class, Class::Parse, "{text}");
    }
    for text in ["[<] [<]", "[<] [<] [< ?]", "[<] [<] [<] [<]"] {
        assert_eq!(Orders::parse(text).unwrap_err().class, Class::Parse, "{text}");
    }
    assert_eq!(Orders::parse("[<] [<=] [?]").unwrap().print(), "[<]\n[≤]\n[?]\n");
}

#[test]
fn nested_matrices_are_plain_square_and_of_one_size() {
    for text in ["f -> f [[< ?]]", "f -> f [[[<]]]", "f -> f [[]]", "f -> f [[<]]  f -> f [[< ?; ? <]]"] {
        assert_eq!(NestedCalls::parse(text).unwrap_err().class, Class::Parse, "{text}");
    }
    let text = "f -> g [[? ≤; < ?] ≤]\ng -> f [<; ?]\n";
    assert_eq!(NestedCalls::parse(text).unwrap().print(), text);
}

#[test]
fn names_stay_text_in_dot() {
    let calls = vec![(0, 0, Matrix::new(1, 1, |_, _| Order::Less))];
    let set = CallSet { functions: vec![r#"a" -> \N"#.into()], calls };
    let dot = gainsay_kit::calls::Picture::of_blocks(&[set.judge(&Probe::repaired(), &Fuel::new(100)).unwrap()])
        .to_dot()
        .unwrap();
    assert!(dot.contains(r#""a\" -> \\N" -> "a\" -> \\N" [label="[<]"];"#), "{dot}");
}

#[test]
fn the_printer_keeps_variables_clear_of_later_constants() {
    let program = Program::parse("let f : Set -> Set = \\g -> g  let g : Set -> Set = f").unwrap();
    assert_eq!(program.print(), "let f : Set -> Set = \\g1 -> g1\nlet g : Set -> Set = f\n");
}

#[test]
fn simplifications_are_smaller_and_well_scoped() {
    for name in ["vectors", "sized-numbers", "streams"] {
        let path = format!("{}/../examples/mugda/{name}.ma", env!("CARGO_MANIFEST_DIR"));
        let program = Program::parse(&std::fs::read_to_string(path).unwrap()).unwrap();
        let simplifications = program.simplifications();
        assert!(simplifications.len() > 100, "{name}");
        for simpler in simplifications {
            assert!(simpler.nodes() < program.nodes());
            assert_eq!(Program::parse(&simpler.print()).as_ref(), Ok(&simpler), "{}", simpler.print());
        }
    }
}

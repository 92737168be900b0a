//! Call sets and matrices that come from no program.

use gainsay_calculi::mugda::termination::{CallSet, Matrix, NestedCalls, Order, Orders};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, choose};

const NAMES: [&str; 3] = ["f", "g", "h"];

/// A few calls among a few functions. About half of these sets meet the size-change criterion.
pub fn call_set(choices: &mut Choices) -> CallSet {
    let unknowns = 1 + choices.below(6) as u32;
    calls_among(choices, 3, |choices| plain(choices, unknowns))
}

/// The same, where arguments are constructors with parts. In some sets every entry that is known compares parts.
pub fn nested_calls(choices: &mut Choices) -> NestedCalls {
    let (parts, unknowns) = (2 + choices.below(2), 1 + choices.below(6) as u32);
    let wholes = choices.below(3) as u32;
    NestedCalls(calls_among(choices, 2, |choices| {
        choices.by_one(&[
            ("unknown", 1, &|_| Order::Unknown),
            ("plain", wholes, &|choices| plain(choices, 0)),
            ("nested", 2, &|choices| Order::Nested(Matrix::new(parts, parts, |_, _| plain(choices, unknowns)).into())),
        ])
    }))
}

/// At most `most` functions, with at most `most` arguments each.
fn calls_among(choices: &mut Choices, most: usize, entry: impl Fn(&mut Choices) -> Order) -> CallSet {
    let functions = 1 + choices.below(most);
    let arities: Vec<usize> = (0..functions).map(|_| 1 + choices.below(most)).collect();
    let mut calls = Vec::new();
    for tenths in [10, 9, 7, 5, 3].into_iter().take(2 * most - 1) {
        calls.extend(choices.perhaps("call", tenths, 10, |choices| {
            let (caller, callee) = (choices.below(functions), choices.below(functions));
            (caller, callee, Matrix::new(arities[caller], arities[callee], |_, _| entry(choices)))
        }));
    }
    CallSet { functions: NAMES[..functions].iter().map(|&name| name.into()).collect(), calls }
}

/// Three square matrices of one size.
pub fn orders(choices: &mut Choices) -> Orders {
    let size = 1 + choices.below(3);
    Orders(std::array::from_fn(|_| Matrix::new(size, size, |_, _| plain(choices, 1))))
}

fn plain(choices: &mut Choices, unknowns: u32) -> Order {
    choose(choices, [(Order::Unknown, unknowns), (Order::AtMost, 1), (Order::Less, 1)])
}

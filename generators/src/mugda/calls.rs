//! Call sets and matrices that come from no program.

use gainsay_calculi::mugda::termination::{CallSet, Matrix, Order, Orders};
use gainsay_engine::Choices;

const NAMES: [&str; 3] = ["f", "g", "h"];

/// A few calls among a few functions. About half of these sets meet the size-change criterion.
pub fn call_set(choices: &mut Choices) -> CallSet {
    let functions = 1 + choices.below(NAMES.len());
    let arities: Vec<usize> = (0..functions).map(|_| 1 + choices.below(3)).collect();
    let unknowns = 1 + choices.below(6) as u32;
    let mut calls = Vec::new();
    for tenths in [10, 9, 7, 5, 3] {
        calls.extend(choices.span("call", |choices| {
            choices.chance(tenths, 10).then(|| {
                let (caller, callee) = (choices.below(functions), choices.below(functions));
                (caller, callee, matrix(choices, arities[caller], arities[callee], unknowns))
            })
        }));
    }
    CallSet { functions: NAMES[..functions].iter().map(|&name| name.into()).collect(), calls }
}

/// Three square matrices of one size.
pub fn orders(choices: &mut Choices) -> Orders {
    let size = 1 + choices.below(3);
    Orders(std::array::from_fn(|_| matrix(choices, size, size, 1)))
}

fn matrix(choices: &mut Choices, rows: usize, columns: usize, unknowns: u32) -> Matrix {
    Matrix::new(rows, columns, |_, _| match choices.weighted(&[unknowns, 1, 1]) {
        Some(1) => Order::AtMost,
        Some(2) => Order::Less,
        _ => Order::Unknown,
    })
}

//! The algebra of the termination check, apart from any program.

use gainsay_calculi::mugda::termination::{CallSet, Matrix, NestedCalls, Order, Orders, Switched};
use gainsay_engine::{NotHeld, Outcome, Property, Refutation, Trial};
use gainsay_generators::mugda::{call_set, nested_calls, orders};
use gainsay_kit::calls::Picture;
use gainsay_kit::{Fuel, OutOfFuel};
use rustc_hash::FxHashSet;

use crate::shared::{TERMINATION, expect};

const FUEL: u64 = 1_000_000;

/// Nested matrices are not associative, so completing them is quadratic, and the few large sets would take all the time.
const NESTED_FUEL: u64 = 30_000;

/// The idempotent matrices are all decreasing just if every cycle of calls, repeated for ever, has a descending thread.
pub(super) fn criterion() -> Property {
    let statement =
        "The idempotent-matrix criterion holds just if every endless sequence of calls has an endless descent.";
    TERMINATION.theorem("size-change-criterion", "Section 4.4", statement, call_set, |set, trial| {
        agrees(set, [set, set], FUEL, trial)
    })
}

/// The thesis conjectures that the criterion is sound for the extended order. A plain entry beside a matrix makes it
/// forget the parts, so only a set without one must be accepted whenever its parts descend.
pub(super) fn extended_criterion() -> Property {
    let statement = "With the extended order, the criterion holds if whole arguments descend, and only if parts do.";
    TERMINATION.theorem("extended-criterion", "Section 4.6", statement, nested_calls, |nested, trial| {
        let parts = taken_apart(nested);
        let is_exact = nested.orders().all(|order| matches!(order, Order::Unknown | Order::Nested(_)));
        let known = if is_exact { &parts } else { &wholes(nested) };
        agrees(&nested.0, [known, &parts], NESTED_FUEL, trial)
    })
}

/// The calls with an argument for each part. A plain entry says the most that it could: that it holds of every part.
fn taken_apart(nested: &NestedCalls) -> CallSet {
    let size = |order: &Order| if let Order::Nested(matrix) = order { Some(matrix.rows()) } else { None };
    let parts = nested.orders().find_map(size).unwrap_or(1);
    let mut set = nested.0.clone();
    for (_, _, matrix) in &mut set.calls {
        *matrix = Matrix::new(parts * matrix.rows(), parts * matrix.columns(), |row, column| {
            match matrix.get(row / parts, column / parts) {
                Order::Nested(inner) => inner.get(row % parts, column % parts).clone(),
                plain if row % parts == column % parts => plain.clone(),
                _ => Order::Unknown,
            }
        });
    }
    set
}

/// The calls in the plain order of section 4.3, where an argument compares only as well as its worst part.
/// It does not call `Order::collapse`, which is under test.
fn wholes(nested: &NestedCalls) -> CallSet {
    let whole = |order: &Order| {
        let Order::Nested(inner) = order else { return order.clone() };
        let is_on_diagonal = |order: &Order| (0..inner.rows()).any(|part| inner.get(part, part) == order);
        [Order::Unknown, Order::AtMost].into_iter().find(is_on_diagonal).unwrap_or(Order::Less)
    };
    let mut set = nested.0.clone();
    for (_, _, matrix) in &mut set.calls {
        *matrix = Matrix::new(matrix.rows(), matrix.columns(), |row, column| whole(matrix.get(row, column)));
    }
    set
}

/// Whether the criterion accepts `set` if the threads of `weaker` descend, and only if those of `stronger` do.
fn agrees(set: &CallSet, [weaker, stronger]: [&CallSet; 2], fuel: u64, trial: &Trial) -> Outcome {
    // The criterion's verdict is the premise of each direction.
    let graph = set.judge(trial.probe(), &Fuel::new(fuel)).map_err(|OutOfFuel| NotHeld::Unreached("out of fuel"))?;
    let cycle = cycle_without_descent(if graph.is_accepted() { stronger } else { weaker }, &Fuel::new(20 * fuel))?;
    let explanation = match (graph.is_accepted(), cycle) {
        (true, Some(function)) => {
            let name = &set.functions[function];
            format!(
                "The criterion accepts these calls, but some cycle through `{name}` can be repeated with no descent."
            )
        }
        (false, None) => "The criterion rejects these calls, but every cycle has a descending thread.".to_owned(),
        _ => return Ok(()),
    };
    Err(Refutation::new("the procedures disagree", explanation)
        .with_call_graph(Picture::of_blocks([&graph]).to_dot())
        .into())
}

/// The threads of a path of calls: for an argument at its start and one at its end, whether a value flows from the
/// first to the second (`false`), and whether it can also shrink on the way (`true`).
type Threads = std::collections::BTreeSet<(usize, usize, bool)>;

/// The second decision procedure, which uses no matrix product and no idempotence. It follows the threads of every
/// path, and asks of each path that returns whether a shrinking thread lies on a cycle of its threads.
fn cycle_without_descent(set: &CallSet, fuel: &Fuel) -> Result<Option<usize>, OutOfFuel> {
    let threads = |matrix: &Matrix| -> Threads {
        let known = matrix.entries().filter(|(.., order)| **order != Order::Unknown);
        known.map(|(from, to, order)| (from, to, *order == Order::Less)).collect()
    };
    let calls: Vec<_> = set.calls.iter().map(|(caller, callee, matrix)| (*caller, *callee, threads(matrix))).collect();
    let mut pending = calls.clone();
    let mut seen = FxHashSet::default();
    while let Some((start, end, path)) = pending.pop() {
        if start == end && !path.iter().any(|&(from, to, shrinks)| shrinks && reaches(&path, to, from)) {
            return Ok(Some(start));
        }
        for (_, callee, next) in calls.iter().filter(|(caller, ..)| *caller == end) {
            fuel.burn(1 + (path.len() * next.len()) as u64)?;
            let joined = path.iter().flat_map(|&(from, middle, shrinks)| {
                next.iter()
                    .filter(move |thread| thread.0 == middle)
                    .map(move |&(_, to, later)| (from, to, shrinks || later))
            });
            let mut longer: Threads = joined.collect();
            let shrinking = longer.clone();
            longer.retain(|&(from, to, shrinks)| shrinks || !shrinking.contains(&(from, to, true)));
            if seen.insert((start, *callee, longer.clone())) {
                pending.push((start, *callee, longer));
            }
        }
    }
    Ok(None)
}

fn reaches(threads: &Threads, start: usize, goal: usize) -> bool {
    let mut reached = vec![start];
    let mut next = 0;
    while let Some(&argument) = reached.get(next) {
        for &(from, to, _) in threads {
            if from == argument && !reached.contains(&to) {
                reached.push(to);
            }
        }
        next += 1;
    }
    reached.contains(&goal)
}

/// `(ORDER, +, *)` is a commutative semiring, with `?` for zero and `≤` for one. So matrix multiplication is associative.
pub(super) fn semiring() -> Property {
    let statement = "The orders form a commutative semiring, and the product of their matrices is associative.";
    TERMINATION.theorem("order-semiring", "Section 4.3", statement, orders, |Orders([first, second, third]), trial| {
        let probe = &Switched(trial.probe());
        let times = |left: &Order, right: &Order| left.times(right, probe);
        for (row, column, a) in first.entries() {
            let (b, c) = (second.get(row, column), third.get(row, column));
            let laws = [
                ("a + b = b + a", a.plus(b), b.plus(a)),
                ("(a + b) + c = a + (b + c)", a.plus(b).plus(c), a.plus(&b.plus(c))),
                ("? + a = a", Order::Unknown.plus(a), a.clone()),
                ("a * b = b * a", times(a, b), times(b, a)),
                ("(a * b) * c = a * (b * c)", times(&times(a, b), c), times(a, &times(b, c))),
                ("≤ * a = a", times(&Order::AtMost, a), a.clone()),
                ("? * a = ?", times(&Order::Unknown, a), Order::Unknown),
                ("a * (b + c) = a * b + a * c", times(a, &b.plus(c)), times(a, b).plus(&times(a, c))),
            ];
            if let Some((law, left, right)) = laws.into_iter().find(|(_, left, right)| left != right) {
                let explanation =
                    format!("With {a} for a, {b} for b and {c} for c, the sides of {law} are {left} and {right}.");
                return Err(NotHeld::refuted("a law fails", explanation));
            }
        }
        let (left, right) =
            (first.times(second, probe).times(third, probe), first.times(&second.times(third, probe), probe));
        expect(left == right, "a law fails", || {
            format!("The product of the three is {left} from the left, and {right} from the right.")
        })
    })
}

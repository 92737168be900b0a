//! μ terminates, and positivity is what it should be.

use gainsay_calculi::cedilleum::reference::Reducer;
use gainsay_calculi::cedilleum::{Checker, Expr, Form, Term, constructor_is_positive, spine};
use gainsay_engine::{NotHeld, Property};
use gainsay_generators::cedilleum::datatypes;
use gainsay_kit::theorems::strongly_normalising;
use gainsay_kit::{Fuel, Index, Level, Shape};

use super::{FRAGMENT, in_the_fragment, programs, well_typed};
use crate::shared::{TERMINATION, expect, explain};

pub(super) fn termination() -> Property {
    let statement = "Without ρ, φ, δ and β{t}: the erasure of a well-typed term has no endless reduction.";
    TERMINATION.theorem("termination", "the μ rule", statement, programs(FRAGMENT), |program, trial| {
        in_the_fragment(program)?;
        let fuel = Fuel::for_case(program).times(4);
        well_typed(program, trial, &fuel)?;
        let reducer = Reducer { probe: trial.probe(), fuel: &fuel };
        program.own_terms().try_for_each(|(depth, term)| {
            strongly_normalising(&reducer, &program.closed_erasure(depth, term, &fuel)?, trial, &|term| {
                program.show(depth, term)
            })
        })
    })
}

/// It asks the condition itself about every constructor, and the checker about the whole program.
pub(super) fn positivity() -> Property {
    let statement =
        "A constructor meets the positivity condition exactly if a polarity analysis finds every occurrence positive.";
    TERMINATION.theorem("positivity", "section 4.1", statement, datatypes, |program, trial| {
        let is_accepted = Checker::new(trial.probe(), &Fuel::for_case(program)).program(program).is_ok();
        let mut outcome = Err(NotHeld::Discarded("no constructor"));
        let mut datatype = 0;
        for (depth, declaration) in program.0.iter().enumerate() {
            match &declaration.form {
                Form::Datatype(..) => datatype = depth,
                Form::Constructor(ty) => {
                    let Index(index) = Level(datatype as u32).within(depth as u32);
                    let signs = signs(ty, index).ok_or(NotHeld::Discarded("not the type of a constructor"))?;
                    let condition = is_accepted || constructor_is_positive(ty, index, trial.probe());
                    let analysis = signs.iter().all(|&sign| sign == 1);
                    let kind = if condition { "negative occurrence accepted" } else { "positive type rejected" };
                    expect(condition == analysis, kind, || {
                        let words = ["negative", "of unknown sign", "positive"];
                        let signs: Vec<_> = signs.iter().map(|sign| words[(sign + 1) as usize]).collect();
                        let facts = explain([("In the constructor type", program.show(depth, ty))]);
                        format!("{facts}\nthe datatype's occurrences, from the left, are: {}.", signs.join(", "))
                    })?;
                    outcome = Ok(());
                }
                _ => {}
            }
        }
        outcome
    })
}

/// The sign, 1, -1 or 0 for unknown, of each occurrence of the variable `datatype` in a constructor's type.
///
/// It lists occurrences, and multiplies the signs on the path to each: the domain of a product is -1, its codomain and
/// the head of an application 1, and any other place 0. The constructor's own arrows do not count.
fn signs(ty: &Term, datatype: u32) -> Option<Vec<i8>> {
    let mut pending = Vec::new();
    let mut result = ty;
    let mut depth = 0;
    while let Expr::Product(_, _, field, rest) = &**result {
        pending.push((field.clone(), depth, 1));
        (result, depth) = (rest, depth + 1);
    }
    (*spine(result).0 == Term::variable(datatype + depth)).then(|| pending.push((result.clone(), depth, 1)))?;
    pending.reverse();
    let mut signs = Vec::new();
    while let Some((part, depth, sign)) = pending.pop() {
        signs.extend((part.as_variable().map(|index| index.0) == Some(datatype + depth)).then_some(sign));
        let factors = match *part {
            Expr::Product(..) => [-1, 1],
            Expr::Apply(..) => [1, 0],
            _ => [0, 0],
        };
        let children = part.children().into_iter().zip(factors.into_iter().chain(std::iter::repeat(0)));
        let children: Vec<_> =
            children.map(|((binders, child), factor)| (child, depth + binders, sign * factor)).collect();
        pending.extend(children.into_iter().rev());
    }
    Some(signs)
}

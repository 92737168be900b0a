//! What the thesis says that admissibility achieves. A hole in the criterion shows here long before it shows as a loop.

use gainsay_calculi::mugda::check::{Atom, Environment, Evaluator, Generic, Substitution, Value};
use gainsay_calculi::mugda::syntax::Function;
use gainsay_engine::statement::expect;
use gainsay_engine::{NotHeld, Outcome, Property};
use gainsay_generators::mugda::{program_with_sized_arguments, program_with_sized_codata};
use gainsay_kit::OutOfFuel;

use super::accepted::Accepted;
use crate::shared::LEMMAS;

/// The criterion "is based on monotonicity": a larger size never makes an argument's type smaller, or unrelated.
pub(super) fn monotone() -> Property {
    let statement = "The argument types of an accepted function are monotone in each of its sizes.";
    let cases = program_with_sized_arguments;
    LEMMAS.theorem("arguments-are-monotone", "Section 5.6", statement, cases, |program, trial| {
        let accepted = Accepted::new(program, trial)?;
        let evaluator = &accepted.checker.evaluator;
        for_each_argument(&accepted, "no argument after a size", |function, earlier, ty| {
            let sizes: Vec<_> = earlier.iter().enumerate().filter(|(_, (_, ty))| ty.is(Atom::Size)).collect();
            for &(position, &(size, _)) in &sizes {
                if !is_monotone(evaluator, ty, size)? {
                    let cause = format!("is not a subtype of itself at the successor of argument {}", position + 1);
                    return Err(NotHeld::refuted("not monotone", explain(function, earlier, &cause)));
                }
            }
            Ok(sizes.len())
        })
    })
}

/// A clause sees the argument types with its patterns put in, and a constructor pattern brings a size of its own.
pub(super) fn monotone_once_matched() -> Property {
    let statement = "With a constructor put for an argument that is inductive in a size, \
                     the later argument types are monotone in the size that it stores.";
    let cases = program_with_sized_arguments;
    LEMMAS.theorem("matched-arguments-are-monotone", "Section 5.6; assumed", statement, cases, |program, trial| {
        let accepted = Accepted::new(program, trial)?;
        let evaluator = &accepted.checker.evaluator;
        for_each_argument(&accepted, "no argument after a sized one", |function, earlier, ty| {
            let mut instances = 0;
            for (position, (argument, domain)) in earlier.iter().enumerate() {
                let stored = evaluator.fresh();
                for matched in matches(evaluator, *argument, domain, stored)? {
                    instances += 1;
                    if !is_monotone(evaluator, &evaluator.substitute(&matched, ty)?, stored)? {
                        let cause = format!("is not monotone in the size that argument {} stores", position + 1);
                        return Err(NotHeld::refuted("not monotone", explain(function, earlier, &cause)));
                    }
                }
            }
            Ok(instances)
        })
    })
}

fn is_monotone(evaluator: &Evaluator<'_>, ty: &Value, size: Generic) -> Result<bool, OutOfFuel> {
    let mut larger = Substitution::default();
    evaluator.assign(&mut larger, size, Value::from(size).successor())?;
    evaluator.subtype(ty, &evaluator.substitute(&larger, ty)?)
}

/// If the type `domain` is inductive in a variable, `argument` as each constructor, with the size `stored`.
fn matches(
    evaluator: &Evaluator<'_>,
    argument: Generic,
    domain: &Value,
    stored: Generic,
) -> Result<Vec<Substitution>, OutOfFuel> {
    let data = evaluator.signature.as_data(domain).filter(|(family, _)| family.sized && !family.coinductive);
    let Some((family, indices)) = data else { return Ok(Vec::new()) };
    let Some(size) = indices.get(family.parameters()).and_then(Value::as_generic) else { return Ok(Vec::new()) };
    let constructors = family.constructors.iter().filter_map(|&id| evaluator.signature.get(id));
    let matched = constructors.map(|constructor| {
        let fields = evaluator.telescope(&constructor.ty)?.arguments.into_iter().map(|(field, _)| field.into());
        let known = indices[..family.parameters()].iter().cloned().chain([stored.into()]);
        let parts = known.chain(fields.skip(family.parameters() + 1)).collect();
        let mut matched = Substitution::default();
        evaluator.assign(&mut matched, size, Value::from(stored).successor())?;
        evaluator.assign(&mut matched, argument, Value::from(constructor.name.id).with_arguments(parts))?;
        Ok(matched)
    });
    matched.collect()
}

/// "Functions can only have arguments of the form Stream ∞", so a match never meets an object that is being defined.
pub(super) fn codata_is_whole() -> Property {
    let statement = "Where an accepted function takes sized codata, the size is ∞.";
    let source = "Section 5.7.2";
    LEMMAS.theorem("codata-arguments-are-whole", source, statement, program_with_sized_codata, |program, trial| {
        let accepted = Accepted::new(program, trial)?;
        for_each_argument(&accepted, "no argument is sized codata", |function, earlier, ty| {
            let codata = accepted.checker.evaluator.signature.as_data(ty).filter(|(it, _)| it.sized && it.coinductive);
            let size = codata.and_then(|(family, arguments)| arguments.get(family.parameters()));
            // Whether `$ #` is `#` is another switch's business.
            let size = std::iter::successors(size, |size| size.predecessor()).last();
            let cause = || explain(function, earlier, "is codata of a size other than #");
            expect(size.is_none_or(|size| size.is(Atom::Infinity)), "partial codata", cause)?;
            Ok(usize::from(size.is_some()))
        })
    })
}

/// Gives `test` the type of each argument of each function, after the arguments before it. The test says how many
/// instances of its claim it has judged. If there are none in all, the case is discarded for the reason `if_none`.
fn for_each_argument(
    accepted: &Accepted<'_>,
    if_none: &'static str,
    test: impl Fn(&Function, &[(Generic, Value)], &Value) -> Result<usize, NotHeld>,
) -> Outcome {
    let evaluator = &accepted.checker.evaluator;
    let mut instances = 0;
    for function in accepted.program.blocks().flat_map(|block| &block.functions) {
        let arguments =
            evaluator.telescope(&evaluator.evaluate(&function.head.ty, &Environment::default())?)?.arguments;
        for (position, (_, ty)) in arguments.iter().enumerate() {
            instances += test(function, &arguments[..position], ty)?;
        }
    }
    if instances == 0 { Err(NotHeld::Discarded(if_none)) } else { Ok(()) }
}

fn explain(function: &Function, earlier: &[(Generic, Value)], cause: &str) -> String {
    format!("`{}` is admissible, but the type of its argument {} {cause}.", function.head.name.name, earlier.len() + 1)
}

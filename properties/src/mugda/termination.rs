//! Accepted programs do not loop.

use gainsay_calculi::mugda::reference::{Halt, Reducer};
use gainsay_calculi::mugda::syntax::{Expr, Let, Program};
use gainsay_engine::statement::expect;
use gainsay_engine::{NotHeld, Outcome, Property, Trial};
use gainsay_generators::mugda::{
    corecursive_program, program_with_detours, program_with_loose_sizes, recursive_program,
};

use super::accepted::Accepted;
use crate::shared::{TERMINATION, each};

/// How many constructors of a coinductive value are asked for.
const CONSTRUCTORS: usize = 12;

/// If every declaration is accepted, the signature is terminating: every let has a value.
pub(super) fn termination() -> Property {
    let statement = "An accepted program never comes to a call that reaches itself, or an instance of itself.";
    let source = "Propositions of sections 4.1, 4.4, 4.6 and 5.9";
    TERMINATION.theorem("termination", source, statement, recursive_program, lets_end::<0>)
}

/// The same, of small blocks whose calls are hidden behind lets, λs, further functions and constructors.
pub(super) fn detours() -> Property {
    let statement = "An accepted block ends, or yields its first constructors, whatever way round its calls take.";
    let source = "Propositions of sections 4.4, 4.6 and 5.9";
    TERMINATION.theorem("detours", source, statement, program_with_detours, lets_end::<3>)
}

/// The same, of cofuns that may look at their own results through funs whose types have sizes in odd places.
pub(super) fn loose_sizes() -> Property {
    let statement = "An accepted cofun yields its first constructors, wherever the funs that it uses have their sizes.";
    TERMINATION.theorem("loose-sizes", "Proposition of section 5.9", statement, program_with_loose_sizes, lets_end::<3>)
}

/// Each let has a value. If that is coinductive, so have its first `DEPTH` constructors, along its last argument.
fn lets_end<const DEPTH: usize>(program: &Program, trial: &Trial) -> Outcome {
    let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
    each(accepted.lets()?, "nothing to evaluate", |definition| {
        let mut run = accepted.run(&reducer);
        let mut value =
            run.evaluate(&definition.body).map_err(|halt| halted(&accepted, "Evaluating", definition, halt))?;
        for _ in 0..DEPTH {
            let forced = run.force(&value).map_err(|halt| halted(&accepted, "Unrolling", definition, halt))?;
            let Expr::Apply(_, last) = forced.shape() else { break };
            value = last.clone();
        }
        (0..run.steps()).for_each(|_| trial.count_step());
        Ok(())
    })
}

/// The corecursive calls in the value of a let can be unrolled to a constructor, and so can those inside, breadth first.
pub(super) fn productivity() -> Property {
    let statement = "An accepted cofun yields its first constructors, each after finitely many steps.";
    let source = "Section 5.5 and the proposition of section 5.9";
    TERMINATION.theorem("productivity", source, statement, corecursive_program, |program, trial| {
        let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
        let mut unrolled = 0;
        for definition in accepted.lets()? {
            unrolled += unroll(&accepted, &reducer, definition)?;
        }
        if unrolled == 0 { Err(NotHeld::Discarded("no corecursive call")) } else { Ok(()) }
    })
}

/// Gives how many calls it has unrolled.
fn unroll(accepted: &Accepted<'_>, reducer: &Reducer<'_>, definition: &Let) -> Result<usize, NotHeld> {
    let (mut run, mut unrolled) = (accepted.run(reducer), 0);
    let mut pending = std::collections::VecDeque::from([accepted.evaluate(&mut run, &definition.body)?]);
    while let Some(mut value) = pending.pop_front().filter(|_| unrolled < CONSTRUCTORS) {
        if reducer.is_corecursive_call(&value) {
            let forced = run.force(&value).map_err(|halt| halted(accepted, "Unrolling", definition, halt))?;
            unrolled += 1;
            accepted.trial.count_step();
            expect(reducer.constructor_is_coinductive(&forced) == Some(true), "no constructor", || {
                let name = &definition.head.name.name;
                let [call, end] = [&value, &forced].map(|it| accepted.show(it));
                format!(
                    "In `{name}`, the call\n    {call}\nunrolls to\n    {end}\nwhich has no coinductive constructor."
                )
            })?;
            value = forced;
        }
        if reducer.constructor_is_coinductive(&value).is_some() {
            pending.extend(value.spine().1.into_iter().cloned());
        }
    }
    Ok(unrolled)
}

fn halted(accepted: &Accepted<'_>, activity: &str, definition: &Let, halt: Halt) -> NotHeld {
    let Halt::Diverges { call, again, through } = halt else { return NotHeld::Unknown("out of steps") };
    let show = |term| accepted.show_in(call.loose(), term);
    let ending = if call == again {
        "which in turn needs its own value.".to_owned()
    } else {
        let again = show(&again);
        format!(
            "which in turn needs that of\n    {again}\nand that is an instance of it, or has it for its normal form."
        )
    };
    let name = &definition.head.name.name;
    accepted.diverges(&through, format!("{activity} `{name}` needs the value of\n    {}\n{ending}", show(&call)))
}

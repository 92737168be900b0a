//! The models `stlc+lists`, `poly-stlc` and `stlc-subst` of the Redex benchmark, with nine seeded bugs each.

mod generate;
mod semantics;
mod syntax;

use gainsay_engine::statement::expect;
use gainsay_engine::{Choices, Claim, Ending, NotHeld, Outcome, Probe, Property, Suite, SwitchName, Trial};

use self::semantics::{Premise, constant_call, develop, step, type_of};
use self::syntax::{Constant, Program, Term, Type};
use crate::Task;
use crate::model::Model;

/// The most steps of an evaluation, and the most nodes of a term on the way.
const FUEL: usize = 1000;

/// The 27 bugs. Each task's name is that of the bug's module, under `redex/benchmark/models`.
pub fn tasks() -> Vec<Task> {
    use Premise::{BodyIsRenamed, NameAvoidsBinders, OtherVariablesStay, PartsStayInOrder, VariableIsReplaced};
    let task = |module: &str, bug: usize, property, switch: usize| Task {
        name: format!("{module}-{bug}"),
        suite: suite(),
        property,
        switch: Premise::ALL[switch].name,
    };
    let by_answer = [VariableIsReplaced, BodyIsRenamed, PartsStayInOrder, NameAvoidsBinders, OtherVariablesStay];
    let by_step = [VariableIsReplaced, BodyIsRenamed, PartsStayInOrder, OtherVariablesStay];
    let substitution = by_answer.map(|bug| ("answers", bug)).into_iter().chain(by_step.map(|bug| ("step", bug)));
    let mut tasks: Vec<_> = (1..=9).map(|bug| task("stlc+lists/stlc", bug, "step", bug - 1)).collect();
    tasks.extend((1..=9).map(|bug| task("poly-stlc/poly-stlc", bug, "polymorphic-step", bug - 1)));
    tasks.extend(
        (1..).zip(substitution).map(|(bug, (property, it))| task("stlc-subst/stlc-sub", bug, property, it.index())),
    );
    tasks
}

pub fn suite() -> Suite {
    let plain = |choices: &mut Choices| generate::program(choices, false);
    let polymorphic = |choices: &mut Choices| generate::program(choices, true);
    let model = Model { name: "redex", citation: "The Redex benchmark", switches: Premise::ALL, generate: plain };
    let one_step = "A typed term is a value, or takes a step to an error or to a term of its type.";
    let answers = "Contracting a typed term's redexes changes neither its type nor its answer.";
    let claim = |name, source, statement| Claim::new(name, "subject-reduction", source, statement);
    let properties = vec![
        Property::new(claim("step", "stlc+lists", one_step), plain, step_keeps_type),
        Property::new(claim("polymorphic-step", "poly-stlc", one_step), polymorphic, step_keeps_type),
        Property::new(claim("answers", "stlc-subst", answers), plain, development_keeps_answer),
    ];
    Suite::new(model, properties)
}

fn step_keeps_type(program: &Program, trial: &Trial) -> Outcome {
    let ty = type_of(&program.term, trial.probe()).ok_or(NotHeld::Discarded("ill typed"))?;
    match step(&program.term, trial.probe()) {
        Ok(reduct) => {
            trial.count_step();
            has_type(program, &reduct, &ty, trial.probe())
        }
        Err(Ending::Stuck) => Err(NotHeld::refuted("stuck term", "It is not a value, and takes no step.")),
        Err(_) => Ok(()),
    }
}

fn development_keeps_answer(program: &Program, trial: &Trial) -> Outcome {
    let probe = trial.probe();
    let ty = type_of(&program.term, probe).ok_or(NotHeld::Discarded("ill typed"))?;
    let developed = develop(&program.term, probe);
    has_type(program, &developed, &ty, probe)?;
    let [before, after] = [program.term.clone(), developed].map(|mut term| {
        for _ in 0..FUEL {
            match step(&term, probe) {
                Ok(next) if next.nodes() > FUEL => break,
                Ok(next) => term = next,
                Err(Ending::Abort) => return Ok("an error".to_owned()),
                Err(_) => return has_type(program, &term, &ty, probe).map(|()| answer(&term)),
            }
            trial.count_step();
        }
        Err(NotHeld::Unknown("fuel"))
    });
    let (before, after) = (before?, after?);
    expect(before == after, "other answer", || format!("It gives {before}, then {after}."))
}

/// What can be seen of a value from outside.
fn answer(value: &Term) -> String {
    match constant_call(value) {
        Some((_, None, _)) => value.write(false),
        Some((Constant::Cons(_), _, Some(_))) => "a cons".to_owned(),
        _ => "a function".to_owned(),
    }
}

fn has_type(program: &Program, reduct: &Term, ty: &Type, probe: &Probe) -> Outcome {
    expect(type_of(reduct, probe).as_ref() == Some(ty), "ill-typed reduct", || {
        format!("It reduces to {}, which is no {}.", reduct.write(program.is_polymorphic), ty.write())
    })
}

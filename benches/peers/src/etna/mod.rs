//! Etna's workloads STLC and F<:. A task is a mutant, and one of two properties of parallel reduction.

mod fsub;
mod stlc;

use gainsay_engine::statement::expect;
use gainsay_engine::{Case, Choices, Claim, NotHeld, Outcome, Probe, Property, Suite, Switch, Trial};

use crate::Task;
use crate::model::Model;

/// The most steps that the second property takes.
const STEPS: usize = 40;

/// The largest term that takes another step.
const MAX_NODES: usize = 2000;

/// What the two workloads have in common.
trait Workload: Case + Clone {
    type Type;

    const NAME: &'static str;
    const SWITCHES: &'static [Switch];

    fn generate(choices: &mut Choices) -> Self;

    fn type_of(&self, probe: &Probe) -> Option<Self::Type>;

    fn has_type(&self, ty: &Self::Type, probe: &Probe) -> bool;

    /// The term with all its redexes contracted, or `None` if it has none.
    fn step(&self, probe: &Probe) -> Option<Self>;
}

pub fn suites() -> [Suite; 2] {
    [suite::<stlc::Term>(), suite::<fsub::Term>()]
}

/// The 20 tasks of STLC, or the 36 of F<:.
pub fn tasks(suite: &Suite) -> Vec<Task> {
    let tasks_of = |switch: &'static Switch| {
        suite.properties().iter().map(|property| Task {
            name: format!("{} {}", switch.source, property.claim().name),
            suite: suite.clone(),
            property: property.claim().name,
            switch: switch.name,
        })
    };
    suite.calculus().switches().iter().flat_map(tasks_of).collect()
}

fn suite<W: Workload>() -> Suite {
    let model = Model { name: W::NAME, citation: "Etna", switches: W::SWITCHES, generate: W::generate };
    let claim = |name, source, statement| Claim::new(name, "subject-reduction", source, statement);
    let properties = vec![
        Property::new(claim("one-step", "SinglePreserve", "A parallel step keeps the type."), W::generate, one_step),
        Property::new(claim("many-steps", "MultiPreserve", "The normal form has the type."), W::generate, many_steps),
    ];
    Suite::new(model, properties)
}

fn one_step<W: Workload>(term: &W, trial: &Trial) -> Outcome {
    let ty = term.type_of(trial.probe()).ok_or(NotHeld::Discarded("ill typed"))?;
    let reduct = term.step(trial.probe()).ok_or(NotHeld::Discarded("takes no step"))?;
    trial.count_step();
    keeps(&reduct, &ty, trial.probe())
}

/// As in Etna, only the normal form is checked, and not the terms on the way.
fn many_steps<W: Workload>(term: &W, trial: &Trial) -> Outcome {
    let ty = term.type_of(trial.probe()).ok_or(NotHeld::Discarded("ill typed"))?;
    let mut reduct = term.clone();
    for _ in 0..STEPS {
        match reduct.step(trial.probe()) {
            Some(next) if next.nodes() > MAX_NODES => break,
            Some(next) => reduct = next,
            None => return keeps(&reduct, &ty, trial.probe()),
        }
        trial.count_step();
    }
    Err(NotHeld::Unknown("fuel"))
}

fn keeps<W: Workload>(reduct: &W, ty: &W::Type, probe: &Probe) -> Outcome {
    expect(reduct.has_type(ty, probe), "ill-typed reduct", || format!("It reduces to {}.", reduct.print()))
}

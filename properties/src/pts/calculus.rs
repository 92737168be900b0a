//! Pure type systems on the command line.

use std::sync::Arc;

use gainsay_calculi::pts::reference::Reducer;
use gainsay_calculi::pts::{Checker, Premise, Program, Rule, System, parse_system};
use gainsay_engine::{
    Calculus, Case, Checked, Choices, Diagnostic, Ending, EvalOptions, Evaluation, Probe, RuleName, Suite,
};
use gainsay_kit::{FILE_FUEL, Fuel, Rewriting, lambda};

use crate::shared;

pub(super) struct PureTypeSystems {
    /// The systems that it generates programs of.
    pub(super) systems: Vec<Arc<System>>,
}

fn checked(text: &str, probe: &Probe) -> Result<Program, Diagnostic> {
    let program = Program::parse(text)?;
    Checker::program(&program, probe, &Fuel::new(FILE_FUEL))?;
    Ok(program)
}

impl Calculus for PureTypeSystems {
    shared::identity!(
        "pts",
        "pts",
        "Mirman, Logic Programming and Type Inference with the Calculus of Constructions, sections 2.1 and 2.2"
    );

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(checked(text, probe).map(drop))
    }

    /// Normal order: the leftmost outermost redex, until there is none.
    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let program = checked(text, probe)?;
        let fuel = Fuel::new(FILE_FUEL);
        let reducer = Reducer::new(probe, &fuel);
        let context = program.script.context(usize::MAX);
        let wanted = program.script.definitions().filter(|(_, definition)| definition.evaluate);
        let evaluations = wanted.map(|(depth, definition)| {
            let show = |term: &_| lambda::show(&&*program.system, &context[..depth], term);
            let named = (definition.name.as_str(), &definition.term);
            reducer.evaluate(named, options, &|_| Rule::Beta.name(), &|_| Ending::Value, &show)
        });
        Ok(evaluations.collect())
    }

    fn never_generated(&self, file: Option<&str>) -> Vec<String> {
        let edited = |choices: &mut Choices| gainsay_generators::pts::edited_program(choices, &self.systems);
        shared::never_generated(self, file, &edited, |program: &Program| {
            program.script.0.iter().flat_map(|entry| entry.terms()).cloned().collect()
        })
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        gainsay_generators::pts::program(choices, &self.systems, if near_miss { 100 } else { 0 }).print()
    }

    fn specification_extension(&self) -> Option<&'static str> {
        Some("spec")
    }

    fn specialise(&self, specification: &str) -> Option<Result<Suite, Diagnostic>> {
        Some(parse_system(specification).map(|system| super::suite_for(&[system])))
    }
}

//! Caledon on the command line.

use gainsay_calculi::caledon::{
    Answer, Checker, Failure, Item, Premise, Program, Rule, Session, Signature, System, Term, TermExt, Universes,
    elaborate, imports, mark, prove, show, solve_problem,
};
use gainsay_engine::{
    Calculus, Case, Checked, Choices, Class, Console, Diagnostic, Ending, EvalOptions, Evaluation, Import, NoConsole,
    Probe,
};
use gainsay_generators::caledon::{Request, edited_program, incomplete_program, logic_program, program};
use gainsay_kit::{FILE_FUEL, Fuel};

use crate::shared;

pub(super) struct Caledon;

/// The work that search may do for each goal that `--fuel` allows, beyond [`FILE_FUEL`].
const FUEL_PER_GOAL: u64 = 500;

/// The elaborated program, and the kernel that has checked it.
pub(super) fn checked<'a>(
    program: &Program,
    probe: &'a Probe,
    fuel: &'a Fuel,
) -> Result<(Program, Checker<'a>), Diagnostic> {
    let program = elaborate(program, probe, fuel)?;
    let system = if program.has(mark::DERIVATION) { System::Derivations } else { System::Cicc };
    let mut kernel = Checker::new(system, Universes::floating(), probe, fuel);
    kernel.program(&program).map(|()| (program, kernel))
}

impl Calculus for Caledon {
    shared::identity!(
        "caledon",
        "ncc",
        "Mirman, Logic Programming and Type Inference with the Calculus of Constructions, CMU-CS-14-110, 2014"
    );

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(Program::parse(text).and_then(|program| checked(&program, probe, &Fuel::new(FILE_FUEL)).map(drop)))
    }

    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        self.evaluate_at(text, probe, options, &mut NoConsole)
    }

    /// Searches for a proof of each query, and solves the unification problem if there is one.
    fn evaluate_at(
        &self,
        text: &str,
        probe: &Probe,
        options: &EvalOptions,
        console: &mut dyn Console,
    ) -> Result<Vec<Evaluation>, Diagnostic> {
        let kernel_fuel = Fuel::new(FILE_FUEL);
        let (program, mut kernel) = checked(&Program::parse(text)?, probe, &kernel_fuel)?;
        let signature = Signature::of(&program.map(|term| kernel.embedded(term)));
        let mut evaluations = Vec::new();
        for query in program.queries() {
            let fuel = Fuel::new(FILE_FUEL.saturating_add(options.fuel.saturating_mul(FUEL_PER_GOAL)));
            let mut session = Session { steps: options.fuel, console, trace: options.trace.then(Vec::new) };
            let (ending, value) =
                match prove(&kernel.embedded(&query.ty), &signature, &mut kernel, &mut session, (probe, &fuel)) {
                    Answer::Found((proof, Ok(()))) => (Ending::Value, Some(terse(&proof))),
                    Answer::Found((_, Err(error))) if error.class == Class::Limit => (Ending::OutOfFuel, None),
                    Answer::Found((proof, Err(error))) => {
                        (Ending::Stuck, Some(format!("the kernel rejects {} ({error})", terse(&proof))))
                    }
                    Answer::NoProof => (Ending::Stuck, Some("there is no proof".to_owned())),
                    Answer::Undecided => (Ending::Stuck, Some("no proof is found, but search had to guess".to_owned())),
                    Answer::OutOfFuel => (Ending::OutOfFuel, None),
                };
            evaluations.push(Evaluation::new(&*query.name, ending, value, session.trace.unwrap_or_default()));
        }
        evaluations.extend(unified(&program.problem, &signature, probe));
        Ok(evaluations)
    }

    fn call_graph(&self, text: &str, _: &Probe) -> Option<String> {
        Program::parse(text).ok()?.call_graph().to_dot()
    }

    fn never_generated(&self, file: Option<&str>) -> Vec<String> {
        let edited = super::drawn(edited_program, super::WHOLE);
        shared::never_generated(self, file, &edited, |program: &Program| program.terms().cloned().collect())
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        let generators = [incomplete_program, program, logic_program];
        let request = Request { near_misses: if near_miss { 100 } else { 0 }, ..super::WHOLE };
        generators[choices.below(generators.len())](choices, request).print()
    }

    fn imports(&self, text: &str) -> Vec<Import> {
        imports(text)
    }
}

fn terse(proof: &Term) -> String {
    show(&[], &proof.terse())
}

/// The value of each existential variable, and what is left of the equations.
fn unified(problem: &[Item], signature: &Signature, probe: &Probe) -> Vec<Evaluation> {
    let whole = |ending, value| Evaluation::new("#equal", ending, value, Vec::new());
    match solve_problem(problem, &[], signature, probe, &Fuel::new(FILE_FUEL)) {
        Ok(solution) => {
            let values = solution.values.iter().map(|(name, context, value)| {
                Evaluation::new(name.as_str(), Ending::Value, Some(show(context, value)), Vec::new())
            });
            let postponed = solution.postponed.iter().map(|(context, left, right)| {
                let [left, right] = [left, right].map(|side| show(context, side));
                whole(Ending::Stuck, Some(format!("{left} ≐ {right} is not a pattern")))
            });
            values.chain(postponed).collect()
        }
        Err(Failure::Clash(reason)) => vec![whole(Ending::Stuck, Some(reason.to_owned()))],
        Err(Failure::Loops) => vec![whole(Ending::Diverges, Some("an unknown is imitated for ever".to_owned()))],
        Err(_) => vec![whole(Ending::OutOfFuel, None)],
    }
}

//! λC, λCμ and λCμc on the command line.

use gainsay_calculi::coc_mu::reference::{Reducer, Step};
use gainsay_calculi::coc_mu::{Checker, Expr, Premise, Program, Rule, Term};
use gainsay_engine::{
    Calculus, Case, Checked, Choices, Diagnostic, Ending, EvalOptions, Evaluation, Next, Probe, RuleName,
};
use gainsay_kit::lambda::{self};
use gainsay_kit::{FILE_FUEL, Fuel, OutOfFuel, deep};

use super::ALL_LANGUAGES;
use crate::shared;

pub(super) struct CocMu;

fn checked(text: &str, probe: &Probe) -> Result<Program, Diagnostic> {
    let program = Program::parse(text)?;
    Checker::program(&program, probe, &Fuel::new(FILE_FUEL))?;
    Ok(program)
}

impl Calculus for CocMu {
    shared::identity!(
        "coc-mu",
        "cocmu",
        "Calculus of Constructions with Recursive Types, working draft of 15 April 2015"
    );

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(checked(text, probe).map(drop))
    }

    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let program = checked(text, probe)?;
        let fuel = Fuel::new(FILE_FUEL);
        let reducer = Reducer { language: program.language, probe, fuel: &fuel };
        let context = program.script.context(usize::MAX);
        let wanted = program.script.definitions().filter(|(_, definition)| definition.evaluate);
        let evaluations = wanted.map(|(depth, definition)| {
            let context = &context[..depth];
            let mut next = |term: &Term| match observe(&reducer, term) {
                Ok(Some((rule, reduct))) => Next::Step(Some(rule.name()), reduct),
                Ok(None) if matches!(**term.head().0, Expr::Variable(_)) || reducer.is_value(context, term) => {
                    Next::End(Ending::Value)
                }
                Ok(None) => Next::End(Ending::Stuck),
                Err(OutOfFuel) => Next::End(Ending::OutOfFuel),
            };
            let show = |term: &_| lambda::show(&program.language, context, term);
            Evaluation::by_steps(definition.name.as_str(), definition.term.clone(), options, &mut next, &show)
        });
        Ok(evaluations.collect())
    }

    fn call_graph(&self, text: &str, probe: &Probe) -> Option<String> {
        Program::parse(text).ok()?.call_graph(probe).to_dot()
    }

    fn never_generated(&self, file: Option<&str>) -> Vec<String> {
        shared::never_generated(self, file, &super::edited, |program: &Program| {
            program.script.0.iter().flat_map(|entry| entry.terms()).cloned().collect()
        })
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        super::cases(ALL_LANGUAGES, false, if near_miss { 100 } else { 0 })(choices).print()
    }
}

/// A step of the term, or else of an argument of the constructor or assumption at its head, so that data is shown whole.
fn observe(reducer: &Reducer<'_>, term: &Term) -> Result<Option<Step>, OutOfFuel> {
    match (reducer.step(term)?, &**term) {
        (None, Expr::Apply(function, argument)) if matches!(**term.head().0, Expr::Variable(_)) => deep(|| {
            if let Some((rule, reduct)) = observe(reducer, function)? {
                return Ok(Some((rule, Expr::Apply(reduct, argument.clone()).into())));
            }
            // A type is shown as it is: unrolling a recursive one has no end.
            let step = if matches!(**argument, Expr::Mu(..)) { None } else { observe(reducer, argument)? };
            Ok(step.map(|(rule, reduct)| (rule, Expr::Apply(function.clone(), reduct).into())))
        }),
        (step, _) => Ok(step),
    }
}

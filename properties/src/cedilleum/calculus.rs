//! Cedilleum on the command line.

use gainsay_calculi::cedilleum::reference::Reducer;
use gainsay_calculi::cedilleum::{Checker, Expr, Form, Premise, Program, Rule, Term, imports, spine};
use gainsay_engine::{
    Calculus, Case, Checked, Choices, Diagnostic, Ending, EvalOptions, Evaluation, Import, Probe, RuleName,
};
use gainsay_generators::cedilleum::{Request, program};
use gainsay_kit::{FILE_FUEL, Fuel, Rewriting};

pub(super) struct Cedilleum;

fn checked(text: &str, probe: &Probe) -> Result<Program, Diagnostic> {
    let program = Program::parse(text)?;
    Checker::new(probe, &Fuel::new(FILE_FUEL)).program(&program)?;
    Ok(program)
}

impl Calculus for Cedilleum {
    crate::shared::identity!(
        "cedilleum",
        "ced",
        "Jenkins, The Cedilleum Language Specification, draft of 16 July 2018"
    );

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(checked(text, probe).map(drop))
    }

    /// The erasure of each term that the module defines, in normal order.
    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let program = checked(text, probe)?;
        let fuel = Fuel::new(FILE_FUEL);
        let reducer = Reducer { probe, fuel: &fuel };
        let evaluations = program.own_terms().map(|(depth, term)| {
            let name = program.0[depth].name.as_str();
            let Ok(term) = program.closed_erasure(depth, term, &fuel) else {
                return Evaluation::new(name, Ending::OutOfFuel, None, Vec::new());
            };
            let ending = |term: &Term| match **spine(term).0 {
                Expr::Lambda(..) => Ending::Value,
                Expr::Variable(index)
                    if matches!(program.0[depth - 1 - index.0 as usize].form, Form::Constructor(_)) =>
                {
                    Ending::Value
                }
                _ => Ending::Stuck,
            };
            reducer.evaluate((name, &term), options, &|redex| rule_of(redex).name(), &ending, &|term| {
                program.show(depth, term)
            })
        });
        Ok(evaluations.collect())
    }

    fn never_generated(&self, file: Option<&str>) -> Vec<String> {
        crate::shared::never_generated(
            self,
            file,
            &gainsay_generators::cedilleum::edited_program,
            |program: &Program| program.0.iter().flat_map(|declaration| declaration.form.terms()).cloned().collect(),
        )
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        program(choices, Request { casts: true, near_misses: if near_miss { 100 } else { 0 } }).print()
    }

    fn imports(&self, text: &str) -> Vec<Import> {
        imports(text)
    }
}

fn rule_of(redex: &Term) -> Rule {
    match &**redex {
        Expr::Match(matching) if matching.recursion.is_some() => Rule::ReduceMu,
        Expr::Match(_) => Rule::ReduceMuPrime,
        _ => Rule::ReduceBeta,
    }
}

//! Cedilleum on the command line.

use gainsay_calculi::cedilleum::reference::Reducer;
use gainsay_calculi::cedilleum::{Checker, Expr, Form, Premise, Program, Rule, Term, imports, spine};
use gainsay_engine::{
    Calculus, Case, Checked, Choices, Diagnostic, Ending, EvalOptions, Evaluation, Import, Probe, RuleName,
};
use gainsay_generators::cedilleum::{Request, program};
use gainsay_kit::{FILE_FUEL, Fuel, Index, Rewriting};

use crate::shared;

pub(super) struct Cedilleum;

fn checked(text: &str, probe: &Probe) -> Result<Program, Diagnostic> {
    let program = Program::parse(text)?;
    Checker::new(probe, &Fuel::new(FILE_FUEL)).program(&program)?;
    Ok(program)
}

impl Calculus for Cedilleum {
    shared::identity!("cedilleum", "ced", "Jenkins, The Cedilleum Language Specification, draft of 16 July 2018");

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
            let is_constructor = |index: Index| {
                index.entry(&program.0[..depth]).is_some_and(|it| matches!(it.form, Form::Constructor(_)))
            };
            let ending = |term: &Term| match **spine(term).0 {
                Expr::Lambda(..) => Ending::Value,
                Expr::Variable(index) if is_constructor(index) => Ending::Value,
                _ => Ending::Stuck,
            };
            let show = |term: &Term| program.show(depth, term);
            reducer.evaluate((name, &term), options, &|redex| rule_of(redex).name(), &ending, &show)
        });
        Ok(evaluations.collect())
    }

    fn call_graph(&self, text: &str, probe: &Probe) -> Option<String> {
        Program::parse(text).ok()?.call_graph(probe).to_dot()
    }

    fn never_generated(&self, file: Option<&str>) -> Vec<String> {
        shared::never_generated(self, file, &gainsay_generators::cedilleum::edited_program, |program: &Program| {
            program.0.iter().flat_map(|declaration| declaration.form.terms()).cloned().collect()
        })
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

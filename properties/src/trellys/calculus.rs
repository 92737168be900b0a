//! Trellys, as the command line sees it.

use gainsay_calculi::trellys::check::{Checker, System};
use gainsay_calculi::trellys::erasure::erase;
use gainsay_calculi::trellys::printer::Printer;
use gainsay_calculi::trellys::program::{Named, Program, Role};
use gainsay_calculi::trellys::reference;
use gainsay_calculi::trellys::rules::Rule;
use gainsay_calculi::trellys::switches::Premise;
use gainsay_engine::{
    Calculus, Case, Checked, Choices, Diagnostic, Ending, EvalOptions, Evaluation, Probe, RuleName, Trace,
};
use gainsay_generators::trellys::{self as generate, Aim};

use crate::shared;

pub(super) struct Trellys;

impl Calculus for Trellys {
    shared::identity!(
        "trellys",
        Program::EXTENSION,
        "Sjöberg et al., Irrelevance, Heterogeneous Equality, and Call-by-value Dependent Type Systems"
    );

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(accept(text, probe).map(drop))
    }

    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let program = accept(text, probe)?;
        let printer = Printer::new(&program);
        let evaluated = program.named().filter(|named| named.role != Role::Definition);
        Ok(evaluated.map(|named| evaluate(named, &printer, probe, options)).collect())
    }

    fn call_graph(&self, text: &str, probe: &Probe) -> Option<String> {
        Program::parse(text).ok()?.call_graph(probe).to_dot()
    }

    fn never_generated(&self, file: Option<&str>) -> Vec<String> {
        shared::never_generated(self, file, &generate::edited_program, |program: &Program| {
            program.declarations.iter().flat_map(|declaration| declaration.terms()).cloned().collect()
        })
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        if near_miss { generate::near_miss(choices, Aim::Any) } else { generate::well_typed(choices, Aim::Any) }.print()
    }
}

fn accept(text: &str, probe: &Probe) -> Result<Program, Diagnostic> {
    let program = Program::parse(text)?;
    match Checker::new(System::Annotated, probe).program(&program) {
        Ok(_) => Ok(program),
        Err(error) => Err(error.diagnostic(&Printer::new(&program))),
    }
}

fn evaluate(named: &Named, printer: &Printer, probe: &Probe, options: &EvalOptions) -> Evaluation {
    let term = erase(&named.term, probe);
    let mut trace = Trace::new(options);
    trace.push(|| printer.line(&term));
    let run = reference::run(&term, probe, options.fuel, |step, machine| {
        trace.push(|| format!("{}: {}", step.rule.name(), printer.line(&machine.term())));
    });
    let value = (run.ending != Ending::OutOfFuel).then(|| printer.value(&run.term));
    Evaluation::new(&*named.name, run.ending, value, trace.finish())
}

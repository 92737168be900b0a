//! Checks on the harness itself: the coverage check, the generator and the printer.

use gainsay_calculi::mugda::reference::Reducer;
use gainsay_calculi::mugda::syntax::Program;
use gainsay_calculi::mugda::termination::to_dot;
use gainsay_calculi::mugda::{Printer, parse};
use gainsay_engine::{Case, Claim, Class, Diagnostic, NotHeld, Property, Refutation, Trial};
use gainsay_generators::mugda::{program, well_typed};

use super::accepted::{Accepted, checker_for, discard};
use crate::shared::round_trip;

/// The one property of accepted programs that does not take coverage as a premise: it tests the coverage check.
pub(super) fn coverage() -> Property {
    let statement = "In an accepted program, some clause matches each closed call.";
    let claim = Claim::new("coverage", "sanity", "Section 3.5.2, which leaves the check out", statement);
    Property::new(claim, program, |program: &Program, trial: &Trial| {
        let accepted = Accepted::by(checker_for(program, trial), program, trial)?;
        let reducer = Reducer::new(program, trial.probe());
        for definition in accepted.lets()? {
            let value = accepted.evaluate(&mut accepted.run(&reducer), &definition.body)?;
            if let Some(call) = reducer.stuck_call(&value) {
                let (name, call) = (&definition.head.name.name, accepted.show(&call));
                return Err(accepted.refuted(
                    "stuck term",
                    format!("Evaluating `{name}` comes to\n    {call}\nwhich no clause matches."),
                ));
            }
        }
        Ok(())
    })
}

/// A program as the generator left it. It shrinks by its choices alone, since an edit could make it ill typed.
#[derive(Hash)]
struct Generated(Program);

impl Case for Generated {
    const EXTENSION: &'static str = Program::EXTENSION;

    fn print(&self) -> String {
        self.0.print()
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Program::parse(text).map(Self)
    }

    fn nodes(&self) -> usize {
        self.0.nodes()
    }
}

/// A program that is built by the repaired rules is accepted.
pub(super) fn generated_programs_check() -> Property {
    let statement = "What is generated as well typed is accepted.";
    let claim = Claim::new("generated-programs-check", "sanity", "Chapters 3 to 5", statement);
    Property::new(
        claim,
        |choices| Generated(well_typed(choices)),
        |Generated(program): &Generated, trial: &Trial| {
            let mut checker = checker_for(program, trial);
            let Err(rejection) = checker.program(program) else { return Ok(()) };
            if rejection.0.class == Class::Limit {
                return Err(discard(rejection));
            }
            let explanation =
                format!("The checker rejects this program by {}: {}.", rejection.0.rule, rejection.0.message);
            Err(Refutation::new(rejection.0.rule, explanation).with_call_graph(to_dot(&checker.call_graphs)).into())
        },
    )
}

pub(super) fn print_then_parse() -> Property {
    let claim =
        Claim::new("print-then-parse", "sanity", "Appendix A.2", "Parsing a printed program gives the program back.");
    Property::new(claim, program, |program: &Program, trial: &Trial| {
        let text = Printer::of(program, []).obeying(trial.probe()).program(program);
        match parse(&text) {
            Ok(parsed) if parsed.program == *program => round_trip(program, &text),
            Ok(_) => {
                Err(NotHeld::refuted("another program", format!("It is printed as\n{text}which is another program.")))
            }
            Err(error) if error.class == Class::Limit => Err(NotHeld::Unknown("nested too deep")),
            Err(error) => Err(NotHeld::refuted("no program", format!("It is printed as\n{text}which fails: {error}."))),
        }
    })
}

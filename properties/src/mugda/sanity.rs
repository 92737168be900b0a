//! Checks on the harness itself: the coverage check, the generator and the printer.

use gainsay_calculi::mugda::reference::Reducer;
use gainsay_calculi::mugda::{Printer, parse};
use gainsay_engine::{Choices, Class, NotHeld, Property};
use gainsay_generators::mugda::{program, well_typed};

use super::accepted::{Accepted, checker_for, discard};
use crate::shared::{AsGenerated, SANITY, round_trip};

/// The one property of accepted programs that does not take coverage as a premise: it tests the coverage check.
pub(super) fn coverage() -> Property {
    let statement = "In an accepted program, some clause matches each closed call.";
    SANITY.theorem("coverage", "Section 3.5.2, which leaves the check out", statement, program, |program, trial| {
        let accepted = Accepted::by(checker_for(program, trial), program, trial)?;
        let reducer = Reducer::new(program, trial.probe());
        for definition in accepted.lets()? {
            let value = accepted.evaluate(&mut accepted.run(&reducer), &definition.body)?;
            if let Some(call) = reducer.stuck_call(&value) {
                let (name, call) = (&definition.head.name.name, accepted.show(&call));
                let explanation = format!("Evaluating `{name}` comes to\n    {call}\nwhich no clause matches.");
                return Err(NotHeld::refuted("stuck term", explanation));
            }
        }
        Ok(())
    })
}

/// A program that is built by the repaired rules is accepted.
pub(super) fn generated_programs_check() -> Property {
    let statement = "What is generated as well typed is accepted.";
    let generate = |choices: &mut Choices| AsGenerated(well_typed(choices));
    SANITY.theorem("generated-programs-check", "Chapters 3 to 5", statement, generate, |AsGenerated(program), trial| {
        let mut checker = checker_for(program, trial);
        let Err(rejection) = checker.program(program) else { return Ok(()) };
        if rejection.0.class == Class::Limit {
            return Err(discard(rejection));
        }
        let explanation = format!("The checker rejects this program by {}: {}.", rejection.0.rule, rejection.0.message);
        Err(NotHeld::refuted(rejection.0.rule, explanation))
    })
}

pub(super) fn print_then_parse() -> Property {
    let statement = "Parsing a printed program gives the program back.";
    SANITY.theorem("print-then-parse", "Appendix A.2", statement, program, |program, trial| {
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

//! Checks on the harness itself: the coverage check, the generator, the printer and the two evaluators.

use gainsay_calculi::mugda::check::Environment;
use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{Let, Program};
use gainsay_calculi::mugda::termination::to_dot;
use gainsay_calculi::mugda::{Printer, parse};
use gainsay_calculi::shared::Fuel;
use gainsay_engine::{Case, Claim, Class, Diagnostic, NotHeld, Property, Refutation, Trial};
use gainsay_generators::mugda::{program, program_with_variants, well_typed};

use super::accepted::{Accepted, checker_for, discard};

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
            Ok(parsed) if parsed.program == *program => Ok(()),
            Ok(_) => {
                Err(NotHeld::refuted("another program", format!("It is printed as\n{text}which is another program.")))
            }
            Err(error) if error.class == Class::Limit => Err(NotHeld::Unknown("nested too deep")),
            Err(error) => Err(NotHeld::refuted("no program", format!("It is printed as\n{text}which fails: {error}."))),
        }
    })
}

/// The checker's closures and the reference evaluator's substitutions give a let the same normal form.
pub(super) fn evaluators_agree() -> Property {
    let statement = "The checker's evaluator and the reference evaluator find the same normal form, up to unrolling.";
    let claim = Claim::new("evaluators-agree", "sanity", "Section 2.3.3", statement);
    Property::new(claim, program, |program: &Program, trial: &Trial| {
        let accepted = Accepted::new(program, trial)?;
        let (reducer, evaluator) = (Reducer::new(program, trial.probe()), &accepted.checker.evaluator);
        for definition in accepted.lets()? {
            let (fuel, closed) = (accepted.fuel(), Environment::default());
            let by_closures = evaluator.quote(&evaluator.evaluate(&definition.body, &closed)?, &closed)?;
            let value = accepted.evaluate(&mut accepted.run(&reducer), &definition.body)?;
            let by_steps = reducer.normalise(&value, &fuel, || Strategy::INNERMOST)?;
            if !reducer.joinable(&by_closures, &by_steps, &fuel)? {
                let explanation = format!(
                    "The checker evaluates `{}` to\n    {}\nand the reference evaluator to\n    {}",
                    definition.head.name.name,
                    accepted.show_in(0, &by_closures),
                    accepted.show_in(0, &by_steps),
                );
                return Err(accepted.refuted("different normal forms", explanation));
            }
        }
        Ok(())
    })
}

/// How many lets [`equalities_agree`] compares: the last ones of the program.
const MOST_LETS: usize = 6;

/// The other properties only ever ask the reference evaluator about terms that should be equal. This asks for both answers.
pub(super) fn equalities_agree() -> Property {
    let statement = "Two lets of one type are equal for the checker exactly if they are for the reference evaluator.";
    let claim = Claim::new("equalities-agree", "sanity", "Figure 3.4", statement);
    Property::new(claim, program_with_variants, |program: &Program, trial: &Trial| {
        let accepted = Accepted::new(program, trial)?;
        let (reducer, evaluator) = (Reducer::new(program, trial.probe()), &accepted.checker.evaluator);
        let lets: Vec<&Let> = accepted.lets()?.collect();
        let lets = &lets[lets.len().saturating_sub(MOST_LETS)..];
        let pairs =
            lets.iter().enumerate().flat_map(|(place, one)| lets[..place].iter().map(move |other| (one, other)));
        let mut outcome = Err(NotHeld::Discarded("no two lets of one type"));
        for (one, other) in pairs.filter(|(one, other)| one.head.ty == other.head.ty) {
            let value = |definition: &Let| evaluator.evaluate(&definition.body, &Environment::default());
            let by_closures = evaluator.equal(&value(one)?, &value(other)?)?;
            // The reference evaluator unrolls for ever where two calls never come to differ, or to be the same.
            let Ok(by_steps) = reducer.are_equal(&one.body, &other.body, &Fuel::new(20 * program.nodes() as u64))
            else {
                outcome = outcome.or(Err(NotHeld::Unknown("the reference evaluator is out of fuel")));
                continue;
            };
            if by_closures != by_steps {
                let (one, other) = (&one.head.name.name, &other.head.name.name);
                let who = if by_closures { "checker" } else { "reference evaluator" };
                return Err(
                    accepted.refuted("different verdicts", format!("Only the {who} finds `{one}` equal to `{other}`."))
                );
            }
            outcome = Ok(());
        }
        outcome
    })
}

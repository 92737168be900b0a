//! Tests of the harness itself: the generator, the printer, and each procedure that has a second implementation.

use gainsay_calculi::trellys::check::{Checker, System};
use gainsay_calculi::trellys::erased::Erased;
use gainsay_calculi::trellys::evaluator::evaluate;
use gainsay_calculi::trellys::parallel::{Reduction, reduces};
use gainsay_calculi::trellys::printer::Printer;
use gainsay_calculi::trellys::program::Program;
use gainsay_engine::{Case, Choices, Ending, NotHeld, Probe, Property};
use gainsay_generators::trellys::{self as generate, Aim, Root};
use gainsay_kit::Fuel;

use super::premises::{Explanation, expect, unmet};
use super::progress::run;
use super::samples::{self, each_raw, raw};
use crate::shared::{SANITY, each};

/// A term with more parallel steps than this is not compared with the decision procedure.
const MOST_REDUCTS: usize = 16;

fn well_typed(choices: &mut Choices) -> Program {
    let aim = choices.pick(&[Aim::Any, Aim::Proof, Aim::Instance, Aim::Cast, Aim::Irrelevant]).copied();
    generate::well_typed(choices, aim.unwrap_or(Aim::Any))
}

fn typed_or_raw(choices: &mut Choices) -> Program {
    if choices.chance(1, 3) { generate::raw(choices, Root::Redex) } else { generate::program(choices, Aim::Any) }
}

/// The program is accepted, in both systems. A fault of a switch and a fault of the generator are different kinds,
/// so that shrinking the first keeps the program well typed.
pub(super) fn generated_programs_check() -> Property {
    let statement = "What is generated as well typed is accepted by A.5 and, rule by rule, by A.6.";
    SANITY.theorem("generated-programs-check", "A.5 and A.6", statement, well_typed, |program, trial| {
        for system in [System::Annotated, System::Unannotated] {
            let Err(error) = Checker::new(system, trial.probe()).program(program) else { continue };
            if error.is_limit() {
                return Err(unmet(&error));
            }
            let is_well_typed = Checker::new(System::Annotated, &Probe::repaired()).program(program).is_ok();
            let kind = if is_well_typed { "well-typed program rejected" } else { "generated program rejected" };
            return Err(Explanation::new(program, &[]).say("The program is rejected.").error(&error).refutes(kind));
        }
        Ok(())
    })
}

pub(super) fn print_then_parse() -> Property {
    let statement = "A printed program parses back to itself.";
    SANITY.theorem("print-then-parse", "Figure 1", statement, typed_or_raw, |program, trial| {
        let text = Printer::new(program).under(trial.probe()).program();
        let (kind, fault) = match Program::parse(&text) {
            Ok(parsed) if parsed == *program => return Ok(()),
            Ok(_) => ("different program", "parses as a different program".to_owned()),
            Err(error) => ("syntax error", format!("does not parse ({error})")),
        };
        Err(NotHeld::refuted(kind, format!("This text {fault}:\n{}", text.trim_end())))
    })
}

/// The evaluator behind T_JOIN ends where the reference evaluator does, after as many steps, or neither ends.
pub(super) fn evaluators_agree() -> Property {
    let statement = "The checker's evaluator and the reference one reach the same term in as many steps.";
    SANITY.theorem("evaluators-agree", "A.3", statement, typed_or_raw, |program, trial| {
        each_raw(program, trial, |term| {
            let reference = run(term, trial)?;
            let expected =
                (reference.ending != Ending::Diverges).then(|| (reference.term.clone(), reference.steps as u32));
            let found = evaluate(term, 2 * reference.steps as u32 + 10, trial.probe(), &Fuel::new(10_000_000))?;
            expect(found == expected, "different results", (program, &[]), |explanation| {
                explanation.say("The two evaluators disagree.").erased("the term", term);
                for (evaluator, result) in [("the reference", expected), ("the checker", found)] {
                    match result {
                        Some((result, steps)) => explanation.erased(&format!("{evaluator}, at step {steps}"), &result),
                        None => explanation.say(format!("  {evaluator} does not end")),
                    };
                }
            })
        })
    })
}

/// Reducts by two steps are the near misses.
pub(super) fn parallel_decision() -> Property {
    let statement = "The decision procedure for m ⇝p m' accepts just the reducts that the rules derive.";
    SANITY.theorem("parallel-decision", "A.4", statement, raw(Root::Redex), |program, trial| {
        let probe = trial.probe();
        let compare = |scope: &[_], term: &Erased| {
            let all =
                Reduction::all(term, probe, MOST_REDUCTS).ok_or(NotHeld::Discarded("too many reducts to list"))?;
            let reducts = all.iter().map(|step| samples::reduct(term, step, trial)).collect::<Result<Vec<_>, _>>()?;
            for reduct in &reducts {
                for target in [reduct.clone(), samples::reduct(reduct, &samples::reduction(reduct, trial), trial)?] {
                    let (decided, derived) = (reduces(term, &target, probe)?, reducts.contains(&target));
                    expect(decided == derived, "wrong decision", (program, scope), |explanation| {
                        explanation.say(format!(
                            "m ⇝p m' is {decided} by the decision procedure, and {derived} by listing derivations."
                        ));
                        explanation.erased("m", term).erased("m'", &target);
                    })?;
                }
            }
            Ok(())
        };
        each_raw(program, trial, |term| {
            let subterms = samples::subterms(term, trial, |subterm| subterm.same(term) || !subterm.is_value());
            each(subterms, "no term", |(scope, subterm)| compare(&scope, &subterm))
        })
    })
}

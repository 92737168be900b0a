//! Section 3.4: what the unifier returns is a most general unifier, and it returns one for every solvable pattern problem.

use gainsay_calculi::caledon::{
    Checker, Failure, Item, Program, Reduce, Rule, Signature, Solution, System, Term, TermExt, planted, show,
    solve_problem,
};
use gainsay_engine::{Evidence, NotHeld, Probe, Property, Trial};
use gainsay_generators::caledon::{Request, problem};
use gainsay_kit::{Fuel, OutOfFuel, Shape};
use rustc_hash::FxHashSet;

use super::{WHOLE, drawn, oracle, well_typed};
use crate::shared::{Family, expect, explain, given, then};

const UNIFICATION: Family = Family("unification");

const SOLVABLE: Request = Request { near_misses: 0, ..WHOLE };
const ANY: Request = Request { near_misses: 60, ..WHOLE };

/// The premise that the file has a problem, whose terms have types when its existential variables are taken as universal.
fn posed(case: &Program, fuel: &Fuel) -> Result<Program, NotHeld> {
    let (program, _) = well_typed(case, System::Cicc, &Probe::repaired(), fuel)?;
    if program.problem.iter().all(Item::binds) { Err(NotHeld::Discarded("no equation")) } else { Ok(program) }
}

/// The premise that the planted values solve the problem. Gives them.
fn solvable(program: &Program, kernel: &mut Checker<'_>) -> Result<Vec<Term>, NotHeld> {
    let values = planted(&program.problem).ok_or(NotHeld::Discarded("no planted solution"))?;
    given(kernel.satisfied(&program.problem, &values)).map(|()| values)
}

/// The unifier's answer, or why it says that there is none.
fn solve(
    program: &Program,
    instance: &[Term],
    trial: &Trial,
    fuel: &Fuel,
) -> Result<Result<Solution, &'static str>, OutOfFuel> {
    match solve_problem(&program.problem, instance, &Signature::of(program), trial.probe(), fuel) {
        Ok(solution) => Ok(Ok(solution)),
        Err(Failure::Clash(reason)) => Ok(Err(reason)),
        Err(Failure::Blocked | Failure::Loops | Failure::OutOfFuel) => Err(OutOfFuel),
    }
}

fn describe(solution: &Solution) -> String {
    let values = (1..).zip(&solution.values).map(|(nth, (_, scope, value))| format!("{nth}: {}", show(scope, value)));
    let condition =
        |(scope, left, right): &(Vec<_>, _, _)| format!("if {} ≐ {}", show(scope, left), show(scope, right));
    let lines: Vec<_> = values.chain(solution.postponed.iter().map(condition)).collect();
    explain([("The unifier gives the existential variables, in order, the values", lines.join("\n"))])
}

/// A refusal claims nothing, and neither does an answer with equations left over.
pub(super) fn soundness() -> Property {
    let statement = "A unifier is well scoped and well typed, and makes the two sides of each equation convertible.";
    UNIFICATION.theorem("unifier-is-sound", "Definition 3.4.2", statement, drawn(problem, ANY), |case, trial| {
        let fuel = Fuel::for_case(case);
        let repaired = Probe::repaired();
        let program = posed(case, &fuel)?;
        let solution = solve(&program, &[], trial, &fuel)?.map_err(NotHeld::Discarded)?;
        if !solution.postponed.is_empty() {
            return Err(NotHeld::Discarded("an equation is postponed"));
        }
        solution.values.iter().for_each(|_| trial.count_step());
        let circular =
            || NotHeld::refuted("circular solution", format!("{}\nOne of them contains itself.", describe(&solution)));
        let mut extended = program.clone();
        extended.declarations.extend(solution.open.clone().ok_or_else(circular)?);
        let mut kernel = oracle(&extended, &repaired, &fuel);
        for open in &extended.declarations[program.declarations.len()..] {
            then(kernel.sort_of(&open.ty, Rule::Start), "not a solution", || describe(&solution))?;
        }
        let values: Vec<_> = solution.values.iter().map(|(_, _, value)| value.clone()).collect();
        then(kernel.satisfied(&program.problem, &values), "not a solution", || describe(&solution))
    })
}

/// The unifier is asked to go on from its answer to the planted values, and the kernel confirms that it gets there.
pub(super) fn generality() -> Property {
    let statement = "Every solution of a problem is an instance of the unifier's.";
    let cases = drawn(problem, SOLVABLE);
    UNIFICATION.theorem("unifier-is-most-general", "section 3.4.3", statement, cases, |case, trial| {
        let fuel = Fuel::for_case(case);
        let repaired = Probe::repaired();
        let program = posed(case, &fuel)?;
        let mut kernel = oracle(&program, &repaired, &fuel);
        let planted = solvable(&program, &mut kernel)?;
        let general = solve(&program, &[], trial, &fuel)?.map_err(NotHeld::Discarded)?;
        let mut is_instance = false;
        if let Ok(instance) = solve(&program, &planted, trial, &fuel)? {
            if !instance.postponed.is_empty() {
                return Err(NotHeld::Unknown("the instance is not a pattern problem"));
            }
            is_instance = true;
            for ((_, _, value), planted) in instance.values.iter().zip(&planted) {
                trial.count_step();
                is_instance &= kernel.convertible(value, planted)?;
            }
        }
        expect(is_instance, "lost solution", || {
            format!("{}\nThe planted values are no instance of these.", describe(&general))
        })
    })
}

pub(super) fn completeness() -> Property {
    let statement = "A solvable problem is never refused, and is solved outright if it is in the pattern fragment.";
    UNIFICATION.theorem("patterns-are-solved", "section 3.2.1", statement, drawn(problem, SOLVABLE), |case, trial| {
        let fuel = Fuel::for_case(case);
        let repaired = Probe::repaired();
        let program = posed(case, &fuel)?;
        let mut kernel = oracle(&program, &repaired, &fuel);
        solvable(&program, &mut kernel)?;
        let refused = |reason| {
            let explanation = format!("The planted values solve it, but the unifier says that {reason}.");
            NotHeld::refuted("solvable problem refused", explanation)
        };
        let solution = solve(&program, &[], trial, &fuel)?.map_err(refused)?;
        solution.values.iter().for_each(|_| trial.count_step());
        let is_done = solution.postponed.is_empty() || !is_pattern_problem(&program.problem, &mut kernel)?;
        expect(is_done, "pattern problem postponed", || describe(&solution))
    })
}

/// Soundness and completeness both allow a unifier that postpones what it should refuse.
pub(super) fn decidability() -> Property {
    let statement = "A pattern problem is solved or refused: the unifier ends, and leaves no equation postponed.";
    UNIFICATION.theorem("patterns-are-decided", "section 3.2.1", statement, drawn(problem, ANY), |case, trial| {
        let fuel = Fuel::for_case(case);
        let repaired = Probe::repaired();
        let program = posed(case, &fuel)?;
        if !is_pattern_problem(&program.problem, &mut oracle(&program, &repaired, &fuel))? {
            return Err(NotHeld::Discarded("not a pattern problem"));
        }
        trial.count_step();
        match solve_problem(&program.problem, &[], &Signature::of(&program), trial.probe(), &fuel) {
            Ok(solution) => expect(solution.postponed.is_empty(), "pattern problem postponed", || describe(&solution))
                .map_err(|refutation| refutation.at_most(Evidence::Lemma)),
            Err(Failure::Clash(_)) => Ok(()),
            Err(Failure::Loops) => Err(NotHeld::refuted(
                "unification loops",
                "An unknown occurs rigidly on the other side of its equation. Imitation leads to an equation of the \
                 same form, and so on for ever.",
            )),
            Err(Failure::Blocked | Failure::OutOfFuel) => Err(OutOfFuel.into()),
        }
    })
}

/// Definition 3.2.2, of every term of the problem and of the type of each of its parts.
fn is_pattern_problem(problem: &[Item], kernel: &mut Checker<'_>) -> Result<bool, NotHeld> {
    let mut is_existential = Vec::new();
    let mut holds = true;
    for item in problem {
        for term in item.terms().take(if item.binds() { 1 } else { 2 }) {
            let term = kernel.normal(term)?;
            holds &= is_pattern(&term, kernel.context.len(), &is_existential);
            kernel.for_each_subterm(&term, &mut |kernel, part| {
                let ty = given(kernel.infer(part))?;
                holds &= is_pattern(&kernel.normal(&ty)?, kernel.context.len(), &is_existential);
                Ok::<_, NotHeld>(())
            })?;
        }
        if let Item::Forall(name, ty) | Item::Exists(name, ty, _) = item {
            is_existential.push(matches!(item, Item::Exists(..)));
            kernel.context.push((name.clone(), ty.clone()));
        }
    }
    Ok(holds)
}

/// Whether each existential variable in the normal `term` is applied to distinct universal variables from inside it.
fn is_pattern(term: &Term, depth: usize, is_existential: &[bool]) -> bool {
    let mut holds = true;
    term.for_each_subterm(&mut |binders, part| {
        let level = |term: &Term| Some(term.as_variable()?.level(depth as u32 + binders)?.0 as usize);
        let is_flexible = |level: &usize| is_existential.get(*level) == Some(&true);
        let (head, arguments) = part.spine();
        if let Some(own) = level(head).filter(is_flexible) {
            let levels = arguments
                .iter()
                .filter_map(|(_, argument)| level(argument))
                .filter(|level| *level > own && !is_flexible(level));
            holds &= levels.collect::<FxHashSet<_>>().len() == arguments.len();
        }
    });
    holds
}

//! The theorems of the Caledon thesis, and what its elaborator, unifier and search are meant to guarantee.

mod calculus;
mod confluence;
mod elaboration;
mod harm;
mod hereditary;
mod sanity;
mod search;
mod subject_reduction;
mod subtyping;
mod termination;
mod translation;
mod unification;

use gainsay_calculi::caledon::{
    Checker, Expr, Program, Role, System, Term, TermExt, Universes, elaborate, groups, mark,
};
use gainsay_engine::Evidence::{Harm, Lemma};
use gainsay_engine::{Choices, NotHeld, Outcome, Probe, Suite, Trial};
use gainsay_generators::caledon::Request;
use gainsay_kit::Fuel;
use rustc_hash::FxHashMap;

use crate::shared::{self, Group, Table, given, then};

/// Typing in CICC.
const TYPING: Group = &["axioms", "start", "prod", "prod*", "gen", "gen*", "app", "inst/b", "conversion", "fam"];
const CC_TYPING: Group = &["axioms", "start", "prod", "gen", "app", "conversion"];
/// The rules that only CICC⁻ has.
const IMPLICIT: Group = &["inst/f", "abs/f", "strength"];
const BETA: Group = &["β", "β-implicit"];
const ETA: Group = &["η", "η-implicit"];
/// The unification of patterns.
const PATTERNS: Group = &["Lam-", "Forall-", "Uvar-", "Identity", "Raising", "Gvar-"];
/// The unification of other problems.
const POSTPONEMENT: Group = &["postponement"];
const PROOF_SEARCH: Group = &["G-Π", "G1-Atom", "G2-Atom", "D-"];

/// The properties of Caledon.
pub fn suite() -> Suite {
    let table: Table = vec![
        (subject_reduction::of_derivations().about_steps(), &[TYPING, IMPLICIT, BETA]),
        (subject_reduction::of_terms().about_steps(), &[TYPING, BETA, ETA]),
        (subject_reduction::substitution(), &[TYPING, IMPLICIT]),
        (subject_reduction::regularity(), &[TYPING]),
        (harm::no_harm(), &[TYPING, BETA, ETA]),
        (subtyping::symmetry(), &[TYPING, IMPLICIT]),
        (elaboration::elaboration().graded(Harm), &[PROOF_SEARCH]),
        (elaboration::extraction(), &[TYPING, IMPLICIT]),
        (elaboration::stratification(), &[TYPING]),
        (unification::soundness().graded(Harm), &[PATTERNS, POSTPONEMENT]),
        (unification::generality(), &[PATTERNS]),
        (unification::completeness(), &[PATTERNS]),
        (unification::decidability().graded(Harm).claiming_an_end(), &[PATTERNS]),
        (search::soundness().graded(Harm), &[PROOF_SEARCH]),
        (search::completeness(), &[PROOF_SEARCH]),
        (hereditary::untyped(), &[TYPING, BETA]),
        (hereditary::expansion(), &[TYPING, ETA]),
        (hereditary::typed(), &[TYPING, BETA, ETA]),
        (hereditary::neutral(), &[TYPING, ETA]),
        (translation::typing(), &[TYPING]),
        (translation::substitution(), &[TYPING]),
        (translation::reduction().about_steps(), &[TYPING, BETA, ETA]),
        (translation::equivalence().about_steps(), &[TYPING, BETA, ETA]),
        (translation::completeness(), &[CC_TYPING]),
        (confluence::of_cicc().about_steps(), &[TYPING, BETA, ETA]),
        (confluence::of_derived().graded(Lemma).about_steps(), &[TYPING, IMPLICIT, BETA]),
        (confluence::decomposition().graded(Lemma).about_steps(), &[TYPING, BETA, ETA]),
        (termination::normalisation().about_steps().claiming_an_end(), &[TYPING, BETA, ETA]),
        (sanity::generated_programs(), &[TYPING]),
        (sanity::print_then_parse(), &[]),
    ];
    shared::suite(calculus::Caledon, table)
}

/// Programs of the thesis's own calculus, in which `type` never appears.
const CICC: Request = Request { near_misses: 25, universes: 0, implicits: true };

/// Those, and programs with universes.
const WHOLE: Request = Request { universes: 35, ..CICC };

/// Those of the former that are built by the rules alone.
const TYPED: Request = Request { near_misses: 0, ..CICC };

type Generator = fn(&mut Choices, Request) -> Program;

fn drawn(generate: Generator, request: Request) -> impl Fn(&mut Choices) -> Program {
    move |choices| generate(choices, request)
}

/// The premise of most properties: the kernel accepts the program, as it stands or, if it is a user's, once it is elaborated. Gives
/// what it accepts, and the kernel.
fn well_typed<'a>(
    program: &Program,
    system: System,
    probe: &'a Probe,
    fuel: &'a Fuel,
) -> Result<(Program, Checker<'a>), NotHeld> {
    if program.declarations.iter().any(|declaration| declaration.is_unsound) {
        return Err(NotHeld::Discarded("unsound"));
    }
    let attempt = |program: Program| {
        let mut kernel = Checker::new(system, Universes::floating(), probe, fuel);
        kernel.program(&program).map(|()| (program, kernel))
    };
    given(
        attempt(program.clone())
            .or_else(|error| if program.is_written() { attempt(elaborate(program, probe, fuel)?) } else { Err(error) }),
    )
}

/// The same, for a statement about terms of the thesis's own calculus. There must be such a term.
fn in_cicc<'a>(
    case: &Program,
    system: System,
    trial: &'a Trial,
    fuel: &'a Fuel,
) -> Result<(Program, Checker<'a>), NotHeld> {
    let (program, kernel) = well_typed(case, system, trial.probe(), fuel)?;
    if program.has(mark::TYPE) {
        return Err(NotHeld::Discarded("says `type`"));
    }
    program.definitions().next().ok_or(NotHeld::Discarded("no term"))?;
    Ok((program, kernel))
}

/// The declarations but for the queries, each after those that it mentions, and with every definition written out.
/// A definition that has no end is the evidence against any property that needs this.
fn inlined(program: &Program, fuel: &Fuel) -> Result<Program, NotHeld> {
    let order =
        then(groups(program, &Probe::repaired(), fuel), "loop", || "A constant cannot be written out.".to_owned())?;
    let (mut values, mut result) = (FxHashMap::<_, Term>::default(), Program::default());
    for declaration in order.iter().flat_map(|group| &group.members).map(|&at| &program.declarations[at]) {
        let value_of =
            |_, leaf: &Term| if let Expr::Constant(name) = &**leaf { values.get(name).cloned() } else { None };
        let declaration = declaration.map(|term| term.map_marked(mark::CONSTANT, 0, &mut { value_of }));
        fuel.burn(declaration.terms().map(|term| term.nodes() as u64).sum())?;
        values.extend(declaration.value().map(|value| (declaration.name.clone(), value.clone())));
        result.declarations.extend(Some(declaration).filter(|it| it.role != Role::Query));
    }
    Ok(result)
}

/// A kernel with no switch off and with `type : type`, which takes the declarations of `program` on trust.
fn oracle<'a>(program: &Program, probe: &'a Probe, fuel: &'a Fuel) -> Checker<'a> {
    let mut kernel = Checker::new(System::Cicc, Universes::Collapsed, probe, fuel);
    program.declarations.iter().for_each(|declaration| kernel.declare(declaration));
    kernel
}

/// Gives `each` every redex `(λx:A. M) N` in the definitions, as the abstraction and `N`, in its own context.
fn each_redex(
    program: &Program,
    kernel: &mut Checker<'_>,
    trial: &Trial,
    mut each: impl FnMut(&mut Checker<'_>, &Term, &Term) -> Outcome,
) -> Outcome {
    let mut outcome = Err(NotHeld::Discarded("no redex"));
    for (_, term) in program.definitions() {
        kernel.for_each_subterm(term, &mut |kernel, part| match &**part {
            Expr::Apply(_, function, argument) if matches!(**function.head(), Expr::Lambda(..)) => {
                trial.count_step();
                outcome = Ok(());
                each(kernel, function, argument)
            }
            _ => Ok(()),
        })?;
    }
    outcome
}

/// A closed term, for an explanation.
fn show(term: &Term) -> String {
    gainsay_calculi::caledon::show(&[], term)
}

//! Section 3.5: what search returns is a proof, and it does not give up on a goal that has one.

use gainsay_calculi::caledon::{
    Answer, Checker, Expr, Premise, Program, Proof, Reduce, Role, Session, Signature, System, Term, TermExt, Universes,
    mark, prove,
};
use gainsay_engine::{Case, NoConsole, NotHeld, Outcome, Probe, Property, Trial};
use gainsay_generators::caledon::{Request, logic_program};
use gainsay_kit::Fuel;
use rustc_hash::FxHashSet;

use super::{WHOLE, drawn, show, well_typed};
use crate::shared::{Family, explain, given, then};

const SEARCH: Family = Family("search");

/// Gives `test` a function that searches for a proof of a goal, under the trial's switches and for about as many goals
/// as the program has nodes. Each proof is checked without those switches.
fn searching(
    program: &Program,
    trial: &Trial,
    test: impl FnOnce(&mut dyn FnMut(&Term) -> Answer<Proof>) -> Outcome,
) -> Outcome {
    let typing = Probe::repaired().flip(Premise::AxiomIsInFamily);
    let [fuel, full] = [(); 2].map(|()| Fuel::for_case(program));
    let mut kernel = Checker::new(System::Cicc, Universes::floating(), &typing, &fuel);
    given(kernel.program(program))?;
    let signature = Signature::of(program);
    let steps = program.nodes() as u64 / 2;
    test(&mut |goal| {
        fuel.refill(&full);
        trial.count_step();
        let mut session = Session { steps, console: &mut NoConsole, trace: None };
        prove(goal, &signature, &mut kernel, &mut session, (trial.probe(), &fuel))
    })
}

pub(super) fn soundness() -> Property {
    let programs = drawn(logic_program, Request { near_misses: 0, ..WHOLE });
    let statement = "Every proof that search returns checks in the kernel.";
    SEARCH.theorem("search-is-sound", "section 3.5", statement, programs, |case, trial| {
        let (program, _) = well_typed(case, System::Cicc, trial.probe(), &Fuel::for_case(case))?;
        searching(&program, trial, |search| {
            // A query that is undecided must not hide a later one with a false proof.
            let mut outcome = Err(NotHeld::Discarded("no proof"));
            let mut fuel_sufficed = Ok(());
            for query in program.queries() {
                match search(&query.ty) {
                    Answer::Found((proof, verdict)) => {
                        then(verdict, "not a proof", || {
                            explain([("For the query", show(&query.ty)), ("search returns", show(&proof))])
                        })?;
                        outcome = Ok(());
                    }
                    Answer::OutOfFuel => fuel_sufficed = Err(NotHeld::Unreached("out of fuel")),
                    Answer::NoProof | Answer::Undecided => {}
                }
            }
            fuel_sufficed.and(outcome)
        })
    })
}

/// Of the type of every definition whose value is made of axioms and families.
///
/// Each such definition is an instance of the claim, and any of them can refute it. Search may go on for ever on one
/// and end on the others. The case then has the outcome of an instance drawn at random, so that the share of unknown
/// cases in a run is that of its instances.
pub(super) fn completeness() -> Property {
    let statement = "If search, which tries only the axioms of the goal's family, ends on a goal that has a proof \
        from the axioms, it finds one.";
    SEARCH.theorem("search-is-complete", "section 5.2", statement, drawn(logic_program, WHOLE), |case, trial| {
        let fuel = Fuel::for_case(case);
        let (program, kernel) = well_typed(case, System::Cicc, trial.probe(), &fuel)?;
        let usable = program.declarations.iter().filter(|it| match it.role {
            Role::Axiom(..) => true,
            Role::Query => false,
            _ => matches!(**it.ty.target().0, Expr::Sort(_)),
        });
        let in_reach: FxHashSet<_> = usable.map(|it| Term::constant(&it.name)).collect();
        let mut outcomes = Vec::new();
        searching(&program, trial, |search| {
            for (declaration, proof) in program.definitions() {
                let mut is_from_axioms = true;
                kernel
                    .normal(proof)?
                    .for_each_marked(mark::CONSTANT, &mut |leaf| is_from_axioms &= in_reach.contains(leaf));
                match is_from_axioms.then(|| search(&declaration.ty)) {
                    None => {}
                    Some(Answer::Found(_)) => outcomes.push(Ok(())),
                    Some(Answer::NoProof) => {
                        let facts = explain([
                            ("Search finds that there is no proof of", show(&declaration.ty)),
                            ("but here is one", show(proof)),
                        ]);
                        return Err(NotHeld::refuted("lost proof", facts));
                    }
                    Some(Answer::Undecided) => outcomes.push(Err(NotHeld::Unknown("search had to guess"))),
                    Some(Answer::OutOfFuel) => outcomes.push(Err(NotHeld::Unreached("out of fuel"))),
                }
            }
            Ok(())
        })?;
        match &outcomes[..] {
            [] => Err(NotHeld::Discarded("no proof from the axioms")),
            [first, rest @ ..] if rest.iter().all(|other| other == first) => first.clone(),
            _ => outcomes[trial.sampler().below(outcomes.len())].clone(),
        }
    })
}

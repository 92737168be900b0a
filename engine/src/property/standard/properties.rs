//! The theorems that most calculi claim.

use super::language::Language;
use crate::choices::Choices;
use crate::property::outcome::{NotHeld, Outcome};
use crate::property::statement::{
    AsGenerated, accepted, expect, explain, generated_programs_check, given, round_trip, then,
};
use crate::property::stepping::{Reached, UpTo, follow};
use crate::property::{Claim, Property, Trial};

const SOURCE: &str = "standard";

pub(super) fn all<L: Language>() -> Vec<Property> {
    let property = |name, family, statement, test: fn(&L, &Trial) -> Outcome| {
        let generate = |choices: &mut Choices| {
            let near_miss = choices.chance(1, 3);
            L::generate(choices, near_miss)
        };
        Property::new(Claim::new(name, family, SOURCE, statement), generate, test).sharing("terms")
    };
    vec![
        property("subject-reduction", "subject-reduction", "A step keeps the type of a term.", subject_reduction)
            .about_steps(),
        property("progress", "subject-reduction", "A well-typed term is a value or takes a step.", progress),
        property("confluence", "confluence", "A well-typed term has at most one normal form.", confluence)
            .about_steps(),
        property("termination", "termination", "No well-typed term has an endless reduction.", termination)
            .about_steps(),
        generated_programs_check(
            SOURCE,
            |choices| L::generate(choices, false),
            |AsGenerated(term), trial| accepted(term.infer(trial.probe())),
        ),
        property("print-then-parse", "sanity", "Parsing a printed term gives the term back.", |term, _| {
            round_trip(term, &term.print())
        }),
    ]
}

fn subject_reduction<L: Language>(term: &L, trial: &Trial) -> Outcome {
    let ty = given(term.infer(trial.probe()))?;
    let keeps_type = |before: &L, after: &L| {
        then(after.check(&ty, trial.probe()), "ill-typed reduct", || {
            explain([("The term", show(before)), ("has the type", L::print_type(&ty)), ("and steps to", show(after))])
        })
    };
    reduce(term, trial, Order::Random, keeps_type).map(drop)
}

fn progress<L: Language>(term: &L, trial: &Trial) -> Outcome {
    given(term.infer(trial.probe()))?;
    let Reached::Normal(end) = reduce(term, trial, Order::Evaluation, |_, _| Ok(()))? else { return Ok(()) };
    expect(end.is_value(), "stuck term", || {
        format!("{}\nwhich is not a value and takes no step.", explain([("Evaluation comes to", show(&end))]))
    })
}

fn confluence<L: Language>(term: &L, trial: &Trial) -> Outcome {
    given(term.infer(trial.probe()))?;
    let walk = || reduce(term, trial, Order::Random, |_, _| Ok(()));
    let (Reached::Normal(one), Reached::Normal(other)) = (walk()?, walk()?) else {
        return Err(NotHeld::Unknown("a side has no normal form"));
    };
    expect(one == other, "two normal forms", || {
        explain([("The term has the normal form", show(&one)), ("and also the normal form", show(&other))])
    })
}

fn termination<L: Language>(term: &L, trial: &Trial) -> Outcome {
    given(term.infer(trial.probe()))?;
    let Reached::Again(again) = reduce(term, trial, Order::Random, |_, _| Ok(()))? else { return Ok(()) };
    let reached = explain([("The term reduces to", show(&again))]);
    Err(NotHeld::refuted("loop", format!("{reached}\nwhich reduces to itself.")))
}

enum Order {
    Evaluation,
    Random,
}

/// Takes steps from `start` to the end, and gives each to `judge`.
fn reduce<L: Language>(
    start: &L,
    trial: &Trial,
    order: Order,
    judge: impl Fn(&L, &L) -> Outcome,
) -> Result<Reached<L>, NotHeld> {
    let mut fuel = 20_000 + 1000 * start.nodes().min(50_000);
    let step = |(): &mut (), term: &L| {
        let mut reducts = term.steps(trial.probe());
        let cost = reducts.iter().map(|reduct| 1 + reduct.nodes()).sum();
        fuel = fuel.checked_sub(cost).ok_or(NotHeld::Unknown("out of fuel"))?;
        let place = match (reducts.len(), &order) {
            (0, _) => return Ok(None),
            (1, _) | (_, Order::Evaluation) => 0,
            (count, Order::Random) => trial.sampler().below(count),
        };
        trial.count_step();
        Ok(Some(((), reducts.swap_remove(place))))
    };
    follow(&mut (), (start.clone(), UpTo::Repeat), step, |(), (), [term, reduct]| judge(term, reduct))
}

fn show(term: &impl Language) -> String {
    term.print().trim_end().to_owned()
}

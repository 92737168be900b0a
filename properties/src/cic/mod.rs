//! The metatheory of `cic`.

mod calculus;
mod erasure;
mod of_recursors;
mod source;
mod theorems;

use gainsay_calculi::cic::Rule;
use gainsay_calculi::cic::matching::syntax::Program;
use gainsay_calculi::cic::recursors::syntax::Program as Recursive;
use gainsay_engine::statement::{accepted, generated_programs_check, round_trip};
use gainsay_engine::{Choices, Claim, Evidence, Outcome, Property, RuleName, Suite, Trial};
use gainsay_generators::cic::harm::Theorem;

pub use self::source::Source;

/// What the kernel may spend on one declaration of a case.
const FUEL: u64 = 200_000;

const SOURCE: &str = "Paulin-Mohring, Introduction to the Calculus of Inductive Constructions";

pub fn suite() -> Suite {
    let properties = vec![
        theorem(
            Claim::new("subject-reduction", "subject-reduction", SOURCE, "A reduct has the type of its redex."),
            theorems::subject_reduction,
            of_recursors::subject_reduction,
        ),
        harmless(
            Theorem::Progress,
            Claim::new("progress", "subject-reduction", SOURCE, "The evaluation of a closed term is never stuck."),
        ),
        harmless(
            Theorem::Normalisation,
            Claim::new(
                "normalisation",
                "termination",
                SOURCE,
                "A closed term has a normal form, and a cofixpoint is productive.",
            ),
        ),
        harmless(
            Theorem::Consistency,
            Claim::new("consistency", "termination", SOURCE, "No closed term has a type that no constructor has.")
                .graded(Evidence::Harm),
        ),
        theorem(
            Claim::new(
                "evaluators-agree",
                "sanity",
                "Gainsay's kernel",
                "The kernel finds the values that lazy evaluation does.",
            ),
            theorems::evaluators_agree,
            of_recursors::evaluators_agree,
        ),
        on_programs(
            Claim::new("round-trip", "sanity", "Gainsay's printer", "A printed program reads back as itself."),
            |source, trial| match source {
                Source::Matching(program) => round_trip(source, &program.print_under(trial.probe())),
                Source::Recursors(program) => round_trip(source, &program.print_under(trial.probe())),
            },
        ),
        theorem(erasure::CLAIM, erasure::proofs_erase, |program, trial| {
            of_recursors::never(program, trial, Theorem::Erasure)
        }),
        // The generator of recursors keeps only what the kernel accepts, so this would say nothing of it.
        generated_programs_check(
            "Gainsay's generator",
            |choices| Source::generate_matching(choices, false),
            |case, trial| accepted(calculus::check(&case.0, trial.probe(), FUEL)),
        ),
    ];
    Suite::new(calculus::Cic, properties.into_iter().map(with_its_rules).collect())
}

/// Declares which rules `property` is about. Only subject reduction steps by the rules of reduction, which follow those of
/// typing. The other theorems run the lazy evaluator.
fn with_its_rules(property: Property) -> Property {
    let typing = Rule::ALL[..Rule::Beta.index()].iter().copied();
    let rules: Vec<_> = match property.claim().name {
        "round-trip" => Vec::new(),
        "subject-reduction" => Rule::ALL.to_vec(),
        "generated-programs-check" => typing.filter(|&rule| rule != Rule::Project.name()).collect(),
        _ => typing.collect(),
    };
    property.about_rules(move |_| rules.clone())
}

/// A property with one test for fixpoints and clauses, and one for recursors.
fn theorem(
    claim: Claim,
    of_matching: fn(&Program, &Trial) -> Outcome,
    of_recursors: fn(&Recursive, &Trial) -> Outcome,
) -> Property {
    on_programs(claim, move |source, trial| match source {
        Source::Matching(program) => of_matching(program, trial),
        Source::Recursors(program) => of_recursors(program, trial),
    })
}

/// A property that only a search for harm can refute.
fn harmless(theorem: Theorem, claim: Claim) -> Property {
    on_programs(claim, move |source, trial| match source {
        Source::Matching(program) => theorems::never(program, trial, theorem),
        Source::Recursors(program) => of_recursors::never(program, trial, theorem),
    })
}

fn on_programs(claim: Claim, test: impl Fn(&Source, &Trial) -> Outcome + Send + Sync + 'static) -> Property {
    let generate = |choices: &mut Choices| {
        let near_miss = choices.chance(1, 2);
        Source::generate(choices, near_miss)
    };
    Property::new(claim, generate, test).sharing("programs")
}

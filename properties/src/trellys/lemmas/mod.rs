//! The lemmas of appendix B that belong to no headline family.

mod annotated;
mod heads;
mod reduction;
mod unannotated;

use gainsay_calculi::trellys::program::Program;
use gainsay_engine::{Choices, Claim, Outcome, Property, Trial};
use gainsay_generators::trellys::{self as generate, Aim};

type Generate = fn(&mut Choices) -> Program;

pub(super) fn properties() -> Vec<Property> {
    [heads::properties(), reduction::properties(), unannotated::properties(), annotated::properties()]
        .into_iter()
        .flatten()
        .collect()
}

fn lemma(
    name: &'static str,
    source: &'static str,
    statement: &'static str,
    generate: Generate,
    test: fn(&Program, &Trial) -> Outcome,
) -> Property {
    Property::new(Claim::new(name, "lemmas", source, statement), generate, test)
}

fn any(choices: &mut Choices) -> Program {
    generate::program(choices, Aim::Any)
}

/// Types are made by conversion and by application, so programs that are built round each come in turn.
fn cast_or_any(choices: &mut Choices) -> Program {
    let aim = if choices.chance(1, 2) { Aim::Cast } else { Aim::Any };
    generate::program(choices, aim)
}

fn instance(choices: &mut Choices) -> Program {
    generate::program(choices, Aim::Instance)
}

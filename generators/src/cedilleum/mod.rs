//! Cedilleum programs: datatypes, a few definitions over them, and a term of one of the datatypes.

mod declarations;
mod eliminations;
mod equations;
mod features;
mod raw;
mod scope;
mod terms;
mod types;

use gainsay_calculi::cedilleum::{Checker, Expr, Form, Mode, Program};
use gainsay_engine::{Choices, Probe};
use gainsay_kit::generate::{Generate, NearMisses, edit, when};
use gainsay_kit::{Fuel, Level};

use self::features::{Features, NearMiss};
use self::scope::{Generator, product};

/// What to generate.
#[derive(Clone, Copy)]
pub struct Request {
    /// Whether ρ, φ, δ and β{t} may be used.
    pub casts: bool,
    /// The share of programs, in percent, that may ignore a side condition.
    pub near_misses: u32,
}

pub fn program(choices: &mut Choices, request: Request) -> Program {
    build(choices, request, false, whole_program)
}

/// Definitions and a main term, after the datatypes.
fn whole_program(generator: &mut Generator<'_>, size: i32) {
    if generator.choices.chance(generator.features.disguises, 4) {
        generator.identity = Some(Level(generator.depth()));
        let kind = product(Mode::Kept, Expr::Star.into(), Expr::Star.into());
        generator.define("I", Some(kind), types::identity(), None);
    }
    generator.repeat("definition", 2, |this, _| this.definition(size / 3));
    generator.main(size * 2 / 3);
}

/// A [`program`] with an edit that knows no rule: of a constructor, which the rest is built to fit, or of anything
/// afterwards. Or else datatypes, and the claim that a term is equal to an edit of itself.
pub fn edited_program(choices: &mut Choices) -> Program {
    if choices.chance(1, 4) {
        return build(choices, Request { casts: true, near_misses: 0 }, false, |generator, size| {
            generator.conjecture(size / 2);
        });
    }
    let is_edited_early = choices.chance(1, 3);
    let mut program = build(choices, Request { casts: true, near_misses: 10 }, is_edited_early, whole_program);
    if !is_edited_early && choices.chance(7, 8) {
        edit(choices, &mut |visit| {
            for (depth, declaration) in (0..).zip(&mut program.0) {
                // The parameters stand in a datatype and in each constructor, and cannot change in one alone.
                let weight = u32::from(!matches!(declaration.form, Form::Datatype(1.., _)));
                declaration.form = declaration.form.map(|term| visit(term, depth, weight));
            }
        });
    }
    program
}

/// Datatypes alone, half of which put themselves wherever they like.
pub fn datatypes(choices: &mut Choices) -> Program {
    build(choices, Request { casts: false, near_misses: 0 }, false, |generator, _| {
        generator.features.recursive_fields = 12;
        generator.ignores_polarity = generator.choices.chance(1, 2);
        generator.span("datatype", Generator::datatype);
    })
}

/// Datatypes, and a proof that erases to an untyped term over their constructors.
pub fn raw_program(choices: &mut Choices, near_misses: u32) -> Program {
    build(choices, Request { casts: true, near_misses }, false, |generator, size| {
        let proof = Expr::Beta(Some(generator.raw(size))).into();
        generator.define("main", Some(Expr::Equal(Expr::identity(), Expr::identity()).into()), proof, None);
    })
}

/// Datatypes, one of whose constructors may be `edited`, and then the `rest`.
fn build(choices: &mut Choices, request: Request, edited: bool, rest: fn(&mut Generator<'_>, i32)) -> Program {
    let size = choices.size();
    let probe = Probe::repaired();
    let fuel = Fuel::new(100_000 + 4000 * u64::from(size));
    let features = Features::draw(choices);
    let mut generator = Generator {
        features: Features { casts: when(request.casts, features.casts), ..features },
        near_misses: NearMisses::draw(choices, request.near_misses, &NearMiss::WEIGHTS),
        choices,
        checker: Checker::new(&probe, &fuel),
        erased: Vec::new(),
        erased_from: Level(0),
        hidden: None,
        identity: None,
        ignores_polarity: false,
        edits_a_constructor: edited,
        declarations: Vec::new(),
        patience: 20,
    };
    generator.span("datatype", Generator::datatype);
    while generator.declarations.len() < 8 && generator.choices.chance(2, 5) {
        generator.span("datatype", Generator::datatype);
    }
    rest(&mut generator, size as i32);
    Program(generator.declarations)
}

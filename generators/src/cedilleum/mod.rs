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
use gainsay_kit::generate::{Context, Generate, NearMisses, edit};
use gainsay_kit::{Fuel, Level};

use self::features::{Features, NEAR_MISSES};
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
    whole_program(choices, request, false)
}

fn whole_program(choices: &mut Choices, request: Request, edits_a_constructor: bool) -> Program {
    build(choices, request, edits_a_constructor, |generator, size| {
        if generator.choices.chance(generator.features.disguises, 4) {
            generator.identity = Some(Level(generator.depth()));
            let kind = product(Mode::Kept, Expr::Star.into(), Expr::Star.into());
            generator.define("I", Some(kind), types::identity(), None);
        }
        generator.repeat("definition", 2, |this, _| this.definition(size / 3));
        generator.main(size * 2 / 3);
    })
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
    let mut program = whole_program(choices, Request { casts: true, near_misses: 10 }, is_edited_early);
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

fn build(
    choices: &mut Choices,
    request: Request,
    edits_a_constructor: bool,
    rest: impl FnOnce(&mut Generator<'_>, i32),
) -> Program {
    let size = choices.size();
    let probe = Probe::repaired();
    let fuel = Fuel::new(100_000 + 4000 * u64::from(size));
    let features = Features::draw(choices, request.casts);
    let near_misses = NearMisses::by_weight(choices, request.near_misses, &NEAR_MISSES);
    let mut generator = Generator {
        choices,
        checker: Checker::new(&probe, &fuel),
        erased: Context::default(),
        erased_from: Level(0),
        hidden: None,
        identity: None,
        ignores_polarity: false,
        edits_a_constructor,
        declarations: Vec::new(),
        features,
        near_misses,
        patience: 20,
    };
    generator.span("datatype", Generator::datatype);
    while generator.declarations.len() < 8 && generator.choices.chance(2, 5) {
        generator.span("datatype", Generator::datatype);
    }
    rest(&mut generator, size as i32);
    Program(generator.declarations)
}

//! Programs of CICC, and what is made from them: programs with parts left out, derivations, and unification problems.

mod coercions;
mod declarations;
mod disguises;
mod edits;
mod features;
mod omit;
mod problems;
mod scope;
mod silence;
mod terms;
mod transport;

use gainsay_calculi::caledon::{Checker, Program, Sort, System, Term, TermExt, Universes};
use gainsay_engine::{Choices, Probe};
use gainsay_kit::Fuel;
use gainsay_kit::generate::{NearMisses, swarm};

use self::features::{DERIVATION_MISSES, Features, Misses, NearMiss};
use self::scope::Generator;

/// What kind of program to build.
#[derive(Clone, Copy)]
pub struct Request {
    /// The percentage of programs in which a side condition may be ignored.
    pub near_misses: u32,
    /// The percentage of programs that say `type` where the others say `prop`.
    pub universes: u32,
    /// Whether there are implicit products.
    pub implicits: bool,
}

/// A signature and a term of CICC.
pub fn program(choices: &mut Choices, request: Request) -> Program {
    build(choices, request, &NearMiss::WEIGHTS, |generator| generator.main())
}

/// The same as [`program`], after an edit that knows no rule, or else a transport between a term and an edit of it.
pub fn edited_program(choices: &mut Choices, request: Request) -> Program {
    if choices.chance(1, 5) {
        return build(choices, request, &NearMiss::WEIGHTS, |generator| _ = generator.transport());
    }
    let mut program = program(choices, request);
    edits::edit_program(choices, &mut program);
    program
}

/// The same as [`program`], with implicit arguments, annotations and subterms left out.
pub fn incomplete_program(choices: &mut Choices, request: Request) -> Program {
    let whole = program(choices, request);
    omit::omitted(choices, &whole)
}

/// A signature and a derivation of CICC⁻.
pub fn derivation(choices: &mut Choices, request: Request) -> Program {
    let whole = build(choices, request, DERIVATION_MISSES, |generator| {
        generator.has_eta = false;
        generator.main();
    });
    silence::silenced(choices, &whole, request.near_misses)
}

/// A constant `x : A`, and a derivation of `x : B`.
pub fn coercion(choices: &mut Choices, request: Request) -> Program {
    build(choices, request, &[(NearMiss::Witness, 1), (NearMiss::Strength, 1)], |generator| generator.coercion())
}

/// Families with their axioms, a term that is built from those, and queries.
pub fn logic_program(choices: &mut Choices, request: Request) -> Program {
    build(choices, request, &[(NearMiss::Family, 1)], |generator| generator.logic_program())
}

/// A signature and a unification problem. Without a near miss, the values that are planted in it solve it.
pub fn problem(choices: &mut Choices, request: Request) -> Program {
    let misses = [(NearMiss::Equation, 1), (NearMiss::Occurrence, 1), (NearMiss::Scope, 1)];
    build(choices, request, &misses, |generator| generator.problem())
}

fn build(choices: &mut Choices, request: Request, misses: Misses<'_>, fill: fn(&mut Generator<'_>)) -> Program {
    let probe = Probe::repaired();
    let fuel = Fuel::new(30_000 + 1000 * u64::from(choices.size()));
    let kernel = Checker::new(System::Cicc, Universes::Collapsed, &probe, &fuel);
    let sort = Term::sort(if choices.chance(request.universes, 100) { Sort::TYPE } else { Sort::Prop });
    let mut generator = Generator {
        features: Features::draw(choices),
        implicits: if request.implicits { swarm(choices, &[2, 4, 7]) } else { 0 },
        labels: swarm(choices, &[1, 2, 3]) as usize,
        near_misses: NearMisses::draw(choices, request.near_misses, misses),
        choices,
        kernel,
        sort,
        has_eta: true,
        misses,
        patience: 0,
        program: Program::default(),
        constants: Vec::new(),
    };
    fill(&mut generator);
    generator.program
}

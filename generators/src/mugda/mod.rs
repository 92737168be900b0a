//! Mugda programs: datatypes, then functions over them, then uses of those functions.
//!
//! Everything is built by the typing rules, from a goal. The generator keeps a signature of its own, which nothing
//! checks, and computes with it under the repaired rules.

mod calls;
mod clauses;
mod datatypes;
mod declarations;
mod detours;
mod disguises;
mod edits;
mod features;
mod heads;
mod parts;
mod patterns;
mod positivity;
mod scope;
mod signatures;
mod terms;
mod types;
mod unify;
mod uses;
mod variants;

use gainsay_calculi::mugda::check::Evaluator;
use gainsay_calculi::mugda::syntax::{Data, Declaration, Program, Term};
use gainsay_engine::{Choices, Probe};
use gainsay_kit::Shape;
use gainsay_kit::generate::choose;

pub use self::calls::{call_set, nested_calls, orders};
use self::features::Feature::{
    Absurdity, Calls, Codata, Consumers, Detours, EarlyFunction, Edit, Equations, HigherOrder, Indices,
    LargeElimination, LargeTypes, Mutual, Parameters, Resizings, Sizes, Values, Variants,
};
use self::features::NearMiss::{
    AnyOccurrence, AnyPart, AnyResult, AnySubpattern, AnyVariance, FreeCall, Injectivity, LargeField, LooseSize,
    MissingClause, OtherPart, WrongDot,
};
use self::features::{Feature, Mix, NearMiss, Profile, RECURSION, TYPING};
use self::scope::{FUEL, Generator, Names};

const TYPED: Profile = Profile { needs: &[], near_miss_percent: 38, near_misses: TYPING };
const RECURSIVE: Profile = Profile { needs: &[], near_miss_percent: 48, near_misses: RECURSION };
const LOOSELY_SIZED: Profile =
    Profile { needs: &[], near_miss_percent: 40, near_misses: &[(LooseSize, 1), (AnyResult, 1)] };

/// A program that is built by the typing rules and heeds all their side conditions.
pub fn well_typed(choices: &mut Choices) -> Program {
    generate(choices, Profile { near_miss_percent: 0, ..TYPED })
}

/// A program that is built by the typing rules, and is free to ignore a side condition or two.
pub fn near_miss(choices: &mut Choices) -> Program {
    let profile = if choices.chance(2, 3) { RECURSIVE } else { TYPED };
    generate(choices, Profile { near_miss_percent: 100, ..profile })
}

/// A well-typed program, or now and then one that ignores a rule of typing or coverage.
pub fn program(choices: &mut Choices) -> Program {
    generate(choices, TYPED)
}

/// A well-typed program, or now and then one that ignores a rule of recursion, positivity or sizes.
pub fn recursive_program(choices: &mut Choices) -> Program {
    generate(choices, RECURSIVE)
}

/// A program with an edit or two that know no rule: of a type while the program is built, or of anything afterwards.
/// Some of these programs are also free to ignore a side condition.
pub fn edited_program(choices: &mut Choices) -> Program {
    const NEEDS: [(&[Feature], u32); 7] = [
        (&[], 8),
        (&[EarlyFunction, Indices], 2),
        (&[Parameters, LargeTypes], 1),
        (&[Edit], 1),
        (&[Edit, Parameters], 2),
        (&[Edit, Sizes], 2),
        (&[Edit, EarlyFunction, Indices], 1),
    ];
    let needs = choose(choices, NEEDS);
    let is_edited_early = needs.iter().any(|feature| matches!(feature, Edit));
    let is_edited_later = !is_edited_early && (needs.is_empty() || choices.chance(1, 2));
    let profile = choose(choices, [(RECURSIVE, 3), (TYPED, 2)]);
    let near_miss_percent = if is_edited_early { 20 } else { 60 };
    let mut program = generate(choices, Profile { needs, near_miss_percent, ..profile });
    for _ in 0..if is_edited_later { choose(choices, [(1, 4), (2, 1)]) } else { 0 } {
        program = edits::edited(choices, program);
    }
    program
}

/// A block whose calls need not descend, and take detours.
pub fn program_with_detours(choices: &mut Choices) -> Program {
    const KINDS: [(&[Feature], &[NearMiss], u32); 8] = [
        (&[Detours], &[], 10),
        (&[Detours, Mutual], &[], 2),
        (&[Detours, HigherOrder], &[], 2),
        (&[Detours, Sizes], &[], 2),
        (&[Detours, Sizes], &[OtherPart], 6),
        (&[Detours, Sizes], &[AnySubpattern], 2),
        (&[Detours, Sizes, Codata], &[], 1),
        (&[Detours, Sizes, Codata], &[OtherPart], 1),
    ];
    Mix::one_of(choices, &KINDS).granting(FreeCall).program(choices)
}

/// Funs on sized types, and then a cofun that may use them. Sizes may stand anywhere in their types.
pub fn program_with_loose_sizes(choices: &mut Choices) -> Program {
    const KINDS: [(&[Feature], &[NearMiss], u32); 5] = [
        (&[Consumers, Sizes, Codata], &[], 1),
        (&[Consumers, Sizes, Codata], &[LooseSize], 1),
        (&[Consumers, Sizes, Codata], &[AnyResult], 2),
        (&[Consumers, Sizes, Codata, Parameters], &[LooseSize], 2),
        (&[Consumers, Sizes, Codata, LargeElimination], &[LooseSize], 2),
    ];
    Mix::one_of(choices, &KINDS).program(choices)
}

/// A program that aims at an empty type, and is free to ignore a rule of datatypes or of patterns.
pub fn program_with_absurdity(choices: &mut Choices) -> Program {
    const KINDS: [(&[Feature], &[NearMiss], u32); 8] = [
        (&[Absurdity], &[AnyOccurrence], 6),
        (&[Absurdity, LargeTypes], &[AnyOccurrence], 6),
        (&[Absurdity], &[LargeField], 1),
        (&[Absurdity, Indices], &[MissingClause], 1),
        (&[Absurdity, Indices, EarlyFunction], &[MissingClause], 3),
        (&[Absurdity, Indices, Equations, EarlyFunction], &[MissingClause], 1),
        (&[Absurdity, EarlyFunction], &[Injectivity], 2),
        (&[Absurdity], &[WrongDot], 1),
    ];
    let program = Mix::one_of(choices, &KINDS).program(choices);
    if choices.chance(1, 3) { edits::edited(choices, program) } else { program }
}

/// A program that ends in values of its datatypes. The type that is stated for one of them may be a little off.
pub fn program_with_values(choices: &mut Choices) -> Program {
    const KINDS: [(&[Feature], &[NearMiss], u32); 6] = [
        (&[Values, Indices], &[], 1),
        (&[Values, Parameters, Indices], &[], 2),
        (&[Values, Parameters, HigherOrder], &[], 2),
        (&[Values, Parameters, LargeTypes], &[], 3),
        (&[Values, Equations, EarlyFunction], &[], 1),
        (&[Values, Parameters, Sizes], &[], 1),
    ];
    let mix = Mix::one_of(choices, &KINDS);
    let mix = if choices.chance(3, 4) { mix.granting(OtherPart) } else { mix };
    mix.program(choices)
}

/// A program in which a let calls a fun. Now and then it is free in what a call may pass on.
pub fn program_with_calls(choices: &mut Choices) -> Program {
    let near_misses = &[(FreeCall, 3), (AnyPart, 4), (AnySubpattern, 3), (LargeField, 1), (WrongDot, 2)];
    generate(choices, Profile { needs: &[Calls], near_miss_percent: 36, near_misses })
}

/// A [`recursive_program`] that has codata and cofuns.
pub fn corecursive_program(choices: &mut Choices) -> Program {
    let near_misses = &[(FreeCall, 2), (AnyResult, 2), (LooseSize, 1)];
    let needs = &[Codata, Sizes];
    generate(choices, Profile { needs, near_miss_percent: 25, near_misses })
}

/// A [`program`] that has sized datatypes.
pub fn sized_program(choices: &mut Choices) -> Program {
    generate(choices, Profile { needs: &[Sizes], ..TYPED })
}

/// A program with sized datatypes and parameters. Now and then it ignores a rule of sizes.
pub fn program_with_sized_arguments(choices: &mut Choices) -> Program {
    let profile = Profile { needs: &[Sizes, Parameters], ..LOOSELY_SIZED };
    with_sized_argument(choices, profile, |data, size, is_last| {
        !data.coinductive && size.as_variable().is_some() && !is_last
    })
}

/// A program with parameters, in which a let calls a fun. Now and then it is free in what a pattern may assume.
pub fn program_with_patterns(choices: &mut Choices) -> Program {
    let near_misses = &[(Injectivity, 2), (WrongDot, 1), (AnyVariance, 3)];
    let needs = &[Parameters, Calls];
    generate(choices, Profile { needs, near_miss_percent: 40, near_misses })
}

/// A program with sized codata. Now and then it ignores a rule of sizes.
pub fn program_with_sized_codata(choices: &mut Choices) -> Program {
    let profile = Profile { needs: &[Sizes, Codata], ..LOOSELY_SIZED };
    with_sized_argument(choices, profile, |data, _, _| data.coinductive)
}

/// Draws programs, a bounded number, until a function takes an argument of a sized datatype that is `wanted`.
/// That is told the datatype, the size, and whether the argument is the function's last.
fn with_sized_argument(choices: &mut Choices, profile: Profile, wanted: fn(&Data, &Term, bool) -> bool) -> Program {
    const DRAWS: usize = 32;
    let has_one = |program: &Program| {
        let is_wanted = |domain: &Term, is_last: bool| {
            program.declarations.iter().any(|declaration| match declaration {
                Declaration::Data(data) if data.sized && domain.head_constant() == Some(&data.head.name) => {
                    domain.spine().1.get(data.parameters.len()).is_some_and(|size| wanted(data, size, is_last))
                }
                _ => false,
            })
        };
        program.blocks().flat_map(|block| &block.functions).any(|function| {
            let domains = function.head.ty.arrows().0;
            domains.iter().enumerate().any(|(position, domain)| is_wanted(domain, position + 1 == domains.len()))
        })
    };
    let mut draw = || choices.span("program", |choices| generate(choices, profile));
    std::iter::repeat_with(&mut draw).take(DRAWS).find(has_one).unwrap_or_else(draw)
}

/// A [`program`] that ends in several lets of one type, whose bodies are much alike.
pub fn program_with_variants(choices: &mut Choices) -> Program {
    generate(choices, Profile { needs: &[Sizes, Variants], ..TYPED })
}

/// A well-typed program that ends in one type, several times with other sizes.
pub fn program_with_resized_types(choices: &mut Choices) -> Program {
    let needs = &[Sizes, Parameters, HigherOrder, Variants, Resizings];
    generate(choices, Profile { needs, near_miss_percent: 0, ..TYPED })
}

fn generate(choices: &mut Choices, profile: Profile) -> Program {
    Mix::draw(choices, profile).program(choices)
}

impl Mix {
    fn program(self, choices: &mut Choices) -> Program {
        let probe = Probe::repaired();
        let mut generator = Generator {
            choices,
            evaluator: Evaluator::new(&probe, FUEL),
            features: self.features,
            granted: self.granted,
            declarations: Vec::new(),
            globals: Vec::new(),
            datatypes: Vec::new(),
            names: Names(0),
            effort: 0,
            spare_clauses: 0,
            left_sides: Vec::new(),
            helpers: Vec::new(),
            empty: None,
        };
        generator.declarations();
        Program { declarations: generator.declarations }
    }
}

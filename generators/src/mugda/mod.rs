//! Mugda programs: datatypes, then functions over them, then uses of those functions.
//!
//! Everything is built by the typing rules, from a goal. The generator keeps a signature of its own, which nothing
//! checks, and computes with it under the repaired rules.

mod applications;
mod calls;
mod clauses;
mod datatypes;
mod declarations;
mod features;
mod scope;
mod terms;
mod types;
mod unify;
mod variants;

use gainsay_calculi::mugda::check::{Evaluator, Value};
use gainsay_calculi::mugda::syntax::{Constant, Declaration, Id, Place, Program, Term, Typed};
use gainsay_calculi::shared::Fuel;
use gainsay_engine::{Choices, Probe};

pub use calls::{call_set, orders};

use self::features::{Feature, Features, Liberty};
use self::scope::{Head, Scope};

/// The evaluator's fuel for one declaration.
const FUEL: u64 = 6_000;

/// A program that is built by the typing rules and heeds all their side conditions.
pub fn well_typed(choices: &mut Choices) -> Program {
    generate(choices, 0, |_| ())
}

/// A program that is built by the typing rules, and is free to ignore a side condition or two.
pub fn near_miss(choices: &mut Choices) -> Program {
    generate(choices, 100, |_| ())
}

/// A well-typed program, or now and then a near miss.
pub fn program(choices: &mut Choices) -> Program {
    generate(choices, NEAR_MISS_PERCENT, |_| ())
}

/// A [`program`] that has codata and cofuns.
pub fn corecursive_program(choices: &mut Choices) -> Program {
    generate(choices, NEAR_MISS_PERCENT, |generator| generator.features.require(&[Feature::Codata, Feature::Sizes]))
}

/// A [`program`] that has sized datatypes.
pub fn sized_program(choices: &mut Choices) -> Program {
    generate(choices, NEAR_MISS_PERCENT, |generator| generator.features.require(&[Feature::Sizes]))
}

/// A [`program`] that ends in several lets of one type, whose bodies are much alike.
pub fn program_with_variants(choices: &mut Choices) -> Program {
    generate(choices, NEAR_MISS_PERCENT, |generator| generator.features.require(&[Feature::Sizes, Feature::Variants]))
}

const NEAR_MISS_PERCENT: u32 = 50;

fn generate(choices: &mut Choices, near_miss_percent: u32, adjust: fn(&mut Generator<'_>)) -> Program {
    let probe = Probe::repaired();
    let features = Features::draw(choices, near_miss_percent);
    let mut generator = Generator {
        choices,
        evaluator: Evaluator::new(&probe, FUEL),
        features,
        declarations: Vec::new(),
        globals: Vec::new(),
        datatypes: Vec::new(),
        constants: 0,
        effort: 0,
    };
    adjust(&mut generator);
    generator.declarations();
    Program { declarations: generator.declarations }
}

struct Generator<'a> {
    choices: &'a mut Choices,
    evaluator: Evaluator<'a>,
    features: Features,
    declarations: Vec<Declaration>,
    /// The constants that terms may use, and the types that are in play.
    globals: Vec<Head>,
    datatypes: Vec<Id>,
    constants: u32,
    /// How many more attempts at a term the current declaration may make.
    effort: u32,
}

impl Generator<'_> {
    fn has(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    /// True about `times` in `out_of` if the feature is on, and never otherwise.
    fn uses(&mut self, feature: Feature, times: u32, out_of: u32) -> bool {
        self.has(feature) && self.choices.chance(times, out_of)
    }

    /// True about `times` in `out_of` if the liberty is granted, and never otherwise.
    fn takes(&mut self, liberty: Liberty, times: u32, out_of: u32) -> bool {
        self.features.grants(liberty) && self.choices.chance(times, out_of)
    }

    /// `weight` if the feature is on, and zero otherwise.
    fn weight(&self, feature: Feature, weight: u32) -> u32 {
        if self.has(feature) { weight } else { 0 }
    }

    fn span<T>(&mut self, label: &'static str, build: impl FnOnce(&mut Self) -> T) -> T {
        let span = self.choices.open(label);
        let built = build(self);
        self.choices.close(span);
        built
    }

    /// Renews the bounds on work.
    fn refresh(&mut self) {
        self.evaluator.fuel = Fuel::new(FUEL);
        self.effort = 60 + 4 * self.choices.size().min(500);
    }

    /// A new constant of the type `ty`, whose name starts with `letter`.
    fn constant(&mut self, letter: char, ty: Term) -> Typed {
        let id = Id(self.constants);
        self.constants += 1;
        Typed { name: Constant { id, name: format!("{letter}{}", id.0).into() }, ty, place: Place::default() }
    }

    fn value(&self, scope: &Scope, term: &Term) -> Option<Value> {
        self.evaluator.evaluate(term, &scope.values).ok()
    }

    /// A value as a term, if all that it mentions is in scope and it is of a reasonable size.
    fn quote(&self, scope: &Scope, value: &Value) -> Option<Term> {
        const MOST_NODES: usize = 200;
        let term = self.evaluator.quote(value, &scope.values).ok()?;
        (term.loose() <= scope.depth && term.nodes() <= MOST_NODES).then_some(term)
    }
}

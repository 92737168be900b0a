//! The generator's state: the variables, globals and recursive functions that are in scope.

use gainsay_calculi::cic::matching::check::{Instance, Kernel};
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Global, Match, Program, Sort, Term, names_any};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Cost, Features, Generate, NearMisses, Retry, Tactics};
use gainsay_kit::{Index, Level, Name};

use super::features::{Dialect, NearMiss};
use crate::cic::names::Names;

/// The name of a structural argument.
pub(super) const STRUCTURAL: Name = Name::Hint("n");

/// The name of a variable that a branch binds.
pub(super) const FIELD: Name = Name::Hint("y");

/// The recursive functions in scope, and what is known of the sizes of variables.
#[derive(Default)]
pub(super) struct Recursion {
    pub(super) callees: Vec<Callee>,
    pub(super) sizes: Vec<Size>,
    /// How many structural arguments, and how many calls, are being built.
    pub(super) arguments: u32,
    pub(super) calls: u32,
    /// How a call is to stray, while the way to it is being built.
    pub(super) stray: Option<Stray>,
    /// Whether a call has strayed. A checker would have to miss every such call, so there is one.
    pub(super) has_strayed: bool,
    /// How many forms other than λs, branches and constructors are around what is being built.
    pub(super) cover: u32,
}

#[derive(Clone)]
pub(super) struct Callee {
    /// It and its type are under `depth` variables.
    pub(super) head: Term,
    pub(super) ty: Term,
    pub(super) depth: u32,
    /// The place of its structural argument. A cofixpoint has none.
    pub(super) argument: Option<usize>,
    pub(super) group: Group,
}

impl Callee {
    /// It and its type, under `depth` variables.
    pub(super) fn at(&self, depth: u32) -> (Term, Term) {
        (self.head.shift(depth - self.depth), self.ty.shift(depth - self.depth))
    }
}

/// Some mutual functions.
#[derive(Clone, PartialEq)]
pub(super) struct Group {
    /// The place of the first among the callees.
    pub(super) first: usize,
    /// The datatypes that they recurse on.
    pub(super) block: Vec<Global>,
}

/// That the variable at `level` is the structural argument of `group`, or a part of it.
#[derive(Clone)]
pub(super) struct Size {
    pub(super) level: Level,
    pub(super) group: Group,
    pub(super) is_part: bool,
}

/// What a checker would have to be wrong about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stray {
    /// The size of a variable. The argument is made of variables other than the structural one.
    Variable,
    /// The size of what a term computes.
    Computed,
    /// Whether there is a call at all. It is plainly bad, and in an unusual place.
    Hidden,
    /// What the program computes to. The call is plainly bad and in plain sight, and is then [expanded](super::expansions).
    Expanded,
}

pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) kernel: Kernel<'a>,
    pub(super) dialect: Dialect,
    pub(super) near_misses: NearMisses<NearMiss>,
    pub(super) features: Features<Feature>,
    pub(super) without: &'a [Feature],
    pub(super) program: Program,
    /// The globals that terms may use, each with the normal form of its type.
    pub(super) globals: Vec<(Global, Term)>,
    /// The closed datatypes in `Set` that have values.
    pub(super) simple: Vec<Term>,
    /// The empty type, and the identity type, if they are declared.
    pub(super) empty: Option<Term>,
    pub(super) identity: Option<Global>,
    /// The datatypes whose constructors are being built. Nothing can be done with a value of one yet.
    pub(super) open: Vec<Global>,
    pub(super) recursion: Recursion,
    /// How many more goals may be tried.
    pub(super) effort: u32,
    pub(super) names: Names,
}

impl Generate for Generator<'_> {
    const TACTICS: Tactics = Tactics { tries: 4, retry: Retry::Never, cost: Cost::Goal };

    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(&mut self.effort)
    }
}

impl Generator<'_> {
    pub(super) fn weight(&self, feature: Feature) -> u32 {
        self.features.weight(feature)
    }

    /// Whether to use `feature` here: never, or about one or two times in three.
    pub(super) fn uses(&mut self, feature: Feature) -> bool {
        let weight = self.weight(feature);
        weight > 0 && self.odds(weight, 4)
    }

    pub(super) fn ignores(&self, condition: NearMiss) -> bool {
        self.near_misses.may_strike(condition)
    }

    /// Runs `build` as if the case were no near miss.
    pub(super) fn by_the_rules<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.with(|it| &mut it.near_misses, NearMisses::NONE, build)
    }

    /// Runs `build`, and then forgets what it bound.
    pub(super) fn forgetting<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, callees, sizes) = (self.kernel.depth(), self.recursion.callees.len(), self.recursion.sizes.len());
        let built = build(self);
        self.kernel.leave_to(depth);
        self.recursion.callees.truncate(callees);
        self.recursion.sizes.truncate(sizes);
        built
    }

    /// The same, in a span of choices.
    pub(super) fn scoped<T>(&mut self, label: &'static str, build: impl FnOnce(&mut Self) -> T) -> T {
        self.span(label, |this| this.forgetting(build))
    }

    /// Runs `build` under one more variable, which has a `value` if it is a let.
    pub(super) fn under<T>(
        &mut self,
        name: &Name,
        ty: &Term,
        value: Option<&Term>,
        build: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.forgetting(|this| {
            this.kernel.bind(name, ty, value);
            build(this)
        })
    }

    /// The level that the next variable will have.
    pub(super) fn next_level(&self) -> Level {
        Level(self.kernel.depth())
    }

    pub(super) fn variable(&self, level: Level) -> Term {
        Term::at_level(level, self.kernel.depth())
    }

    /// The value of the variable at `level`, if it has one.
    pub(super) fn value_at(&self, level: Level) -> Option<Term> {
        self.kernel.value_of_variable(level.index(self.kernel.depth())?.0)
    }

    /// The datatype of the variable `index`, if it is of one.
    pub(super) fn instance_of(&self, Index(index): Index) -> Option<Instance> {
        self.kernel.instance(&self.kernel.type_of_variable(index)?).ok()
    }

    /// Whether `term` is a leaf, or a constructor with its fields.
    pub(super) fn is_plain(&self, term: &Term) -> bool {
        term.height() == 1 || self.kernel.signature.constructed(term).is_some()
    }

    /// The variables that a term may use as it likes.
    pub(super) fn free_variables(&self) -> Vec<u32> {
        let is_open = |index| self.kernel.type_of_variable(index).is_some_and(|ty| names_any(&ty, &self.open));
        (0..self.kernel.depth())
            .filter(|index| !self.is_callee(*index) && (self.open.is_empty() || !is_open(*index)))
            .collect()
    }
}

/// A name for a variable of type `ty`.
pub(super) fn name_for(ty: &Term) -> Name {
    Name::Hint(match ty.arrows() {
        (_, result) if *result == Sort::SET.term() => "A",
        (domains, _) if domains.is_empty() => "x",
        _ => "g",
    })
}

/// The position of the body of one of the mutual functions of a fixpoint, among its children.
pub(super) fn body_position(function: usize) -> usize {
    2 * function + 1
}

/// The positions of the branches of a match, among its children.
pub(super) fn branch_positions(matching: &Match) -> std::ops::Range<usize> {
    2..2 + matching.branches.len()
}

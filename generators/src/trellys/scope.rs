//! The generator's state: what is in scope, and which of it may be used at run time.

use std::rc::Rc;

use gainsay_calculi::trellys::context::Context;
use gainsay_calculi::trellys::erasure::occurs_at_run_time;
use gainsay_calculi::trellys::program::Datatype;
use gainsay_calculi::trellys::syntax::{Binder, Expr, Relevance, Term, TermExt};
use gainsay_engine::{Choices, Span};
use gainsay_kit::generate::{Cost, Generate, NearMisses, Retry, Tactics};
use gainsay_kit::{Index, Level, Name};

use super::features::{Features, NearMiss};

/// A term and its type, both in the current context.
#[derive(Clone, Debug)]
pub(super) struct Typed {
    pub(super) term: Term,
    pub(super) ty: Term,
}

impl Typed {
    /// `0 : Nat`, or another numeral.
    pub(super) fn numeral(number: usize) -> Self {
        Self { term: Term::numeral(number, Span::default()), ty: Term::nat() }
    }
}

/// Something that can be used: a variable, an assumption, a definition or a recursive call.
struct Fact {
    typed: Typed,
    /// The depth of the context in which `typed` is written.
    depth: u32,
}

/// Goals nest no deeper than this, whatever their size.
const DEEPEST: u32 = 40;

/// The goals that one program may try, for each unit of its size: before it heads for leaves, and in all.
const AMPLE_GOALS: u32 = 4;
const MOST_GOALS: u32 = 12;

pub(super) struct Generator<'c> {
    pub(super) choices: &'c mut Choices,
    pub(super) features: Features,
    pub(super) context: Context,
    pub(super) datatypes: Vec<Rc<Datatype>>,
    facts: Vec<Fact>,
    /// The levels of the erased variables, each with the near miss that it takes to use it at run time.
    erased: Vec<(Level, NearMiss)>,
    /// The depth at which the current irrelevant position began. Erased variables from outside it may be used.
    irrelevant_from: Level,
    /// For each `rec` that is being built, the level of its function. Its argument is the next.
    pub(super) recursions: Vec<Level>,
    pub(super) near_misses: NearMisses<NearMiss>,
    nesting: u32,
    effort: u32,
}

impl Generate for Generator<'_> {
    const TACTICS: Tactics = Tactics { tries: 1, retry: Retry::Never, cost: Cost::Goal };

    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(&mut self.effort)
    }

    /// A goal that fails gives back the slips that it made.
    fn around_goal<T>(&mut self, meet: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (near_misses, nesting) = (self.near_misses, self.nesting + 1);
        let met = if nesting > DEEPEST { None } else { self.with(|it| &mut it.nesting, nesting, meet) };
        if met.is_none() {
            self.near_misses = near_misses;
        }
        met
    }
}

/// The effort for the declarations of a program, and again for each attempt at its last term.
pub(super) fn full_effort(choices: &Choices) -> u32 {
    MOST_GOALS.saturating_mul(choices.size().saturating_add(10)).saturating_add(1)
}

impl<'c> Generator<'c> {
    pub(super) fn new(choices: &'c mut Choices, near_miss: bool) -> Self {
        let (features, near_misses) = Features::draw(choices, near_miss);
        let mut context = Context::default();
        context.declare(&Datatype::nat());
        Self {
            effort: full_effort(choices),
            choices,
            features,
            context,
            datatypes: vec![Datatype::nat()],
            facts: Vec::new(),
            erased: Vec::new(),
            irrelevant_from: Level(0),
            recursions: Vec::new(),
            near_misses,
            nesting: 0,
        }
    }

    /// Whether `ty` is small enough to work with. Annotations repeat a type many times, so one that is not is dropped.
    pub(super) fn is_small(&self, ty: &Term) -> bool {
        ty.nodes() <= self.small()
    }

    /// The same, for a type that substitution has made, and that is not a matter of choice.
    pub(super) fn is_workable(&self, ty: &Term) -> bool {
        ty.nodes() <= 3 * self.small()
    }

    fn small(&self) -> usize {
        10 + self.choices.size().min(300) as usize / 3
    }

    /// `size`, or zero once the program has had its share of goals.
    pub(super) fn affordable(&self, size: u32) -> u32 {
        let goals = full_effort(self.choices) - self.effort;
        if goals > self.choices.size().saturating_mul(AMPLE_GOALS) { 0 } else { size }
    }

    /// The same, for a goal about the type `ty`, which is given up unless that is workable.
    pub(super) fn affordable_for(&self, ty: &Term, size: u32) -> Option<u32> {
        self.is_workable(ty).then(|| self.affordable(size))
    }

    /// Divides a size between two parts.
    pub(super) fn split(&mut self, size: u32) -> (u32, u32) {
        let rest = size.saturating_sub(1);
        let first = rest * (1 + self.choices.below(3) as u32) / 5;
        (first, rest - first)
    }

    /// Whether to ignore a side condition of this kind here. A near miss does so about once in `odds` times.
    pub(super) fn misses(&mut self, kind: NearMiss, odds: u32) -> bool {
        self.near_misses.strike_at(self.choices, kind, odds)
    }

    /// The relevance to write where `declared` is wanted: the other one, if this is a near miss.
    pub(super) fn marked(&mut self, declared: Relevance, kind: NearMiss, odds: u32) -> Relevance {
        if self.misses(kind, odds) { declared.other() } else { declared }
    }

    pub(super) fn relevance(&mut self) -> Relevance {
        if !self.odds(self.features.irrelevance, 3) { Relevance::Relevant } else { Relevance::Irrelevant }
    }

    /// Runs `inside`, and then forgets the variables and facts that it added.
    pub(super) fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.context.depth();
        let facts = self.facts.len();
        let erased = self.erased.len();
        let recursions = self.recursions.len();
        let result = inside(self);
        self.context.truncate(depth);
        self.facts.truncate(facts);
        self.erased.truncate(erased);
        self.recursions.truncate(recursions);
        result
    }

    /// Runs `inside` with one more variable, which it is given.
    pub(super) fn under<T>(&mut self, binder: &Binder, inside: impl FnOnce(&mut Self, Typed) -> T) -> T {
        self.scoped(|this| {
            let variable = this.bind(binder, NearMiss::ErasedVariable);
            inside(this, variable)
        })
    }

    /// Adds a variable. If the binder is irrelevant, only `missed` can use it at run time.
    pub(super) fn bind(&mut self, binder: &Binder, missed: NearMiss) -> Typed {
        if binder.relevance == Relevance::Irrelevant {
            self.erased.push((Level(self.context.depth()), missed));
        }
        self.context.push(&binder.name, &binder.ty);
        let variable = Typed { term: Term::variable(0), ty: binder.ty.shift(1) };
        self.learn(variable.clone());
        variable
    }

    pub(super) fn learn(&mut self, typed: Typed) {
        self.facts.push(Fact { typed, depth: self.context.depth() });
    }

    /// Runs `inside` in a position that erasure removes.
    pub(super) fn irrelevantly<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.with(|it| &mut it.irrelevant_from, Level(self.context.depth()), inside)
    }

    /// Runs `inside` in the position of an argument.
    pub(super) fn at<T>(&mut self, relevance: Relevance, inside: impl FnOnce(&mut Self) -> T) -> T {
        if relevance == Relevance::Relevant { inside(self) } else { self.irrelevantly(inside) }
    }

    /// Whether `term` may stand here: it has no erased variable at run time, or this is a near miss.
    pub(super) fn may_use(&mut self, term: &Term) -> bool {
        let occurs = |Index(index)| occurs_at_run_time(term, index);
        let is_used =
            |level: Level| level >= self.irrelevant_from && level.index(self.context.depth()).is_some_and(occurs);
        let used = self.erased.iter().find(|&&(level, _)| is_used(level)).copied();
        used.is_none_or(|(_, missed)| self.misses(missed, 1))
    }

    /// The facts whose types pass `test` before they are shifted into this context, newest first.
    pub(super) fn facts(&self, test: impl Fn(&Expr) -> bool) -> Vec<Typed> {
        let shifted = |fact: &Fact| {
            let by = self.context.depth() - fact.depth;
            Typed { term: fact.typed.term.shift(by), ty: fact.typed.ty.shift(by) }
        };
        let is_wanted = |fact: &&Fact| test(&fact.typed.ty) && self.is_workable(&fact.typed.ty);
        self.facts.iter().rev().filter(is_wanted).map(shifted).collect()
    }

    pub(super) fn has_facts(&self) -> bool {
        self.fact_types().any(|ty| self.is_workable(ty))
    }

    pub(super) fn any_fact(&mut self) -> Option<Typed> {
        self.pick_recent(self.facts(|_| true))
    }

    /// The type of every fact, as it was written.
    pub(super) fn fact_types(&self) -> impl Iterator<Item = &Term> {
        self.facts.iter().map(|fact| &fact.typed.ty)
    }

    /// The facts of type `goal`, newest first.
    pub(super) fn facts_of(&self, goal: &Term) -> Vec<Typed> {
        let mut facts = self.facts(|ty| std::mem::discriminant(ty) == std::mem::discriminant(&**goal));
        facts.retain(|fact| fact.ty == *goal);
        facts
    }

    /// One of `options`, more often one of the first two.
    pub(super) fn pick_recent<T>(&mut self, mut options: Vec<T>) -> Option<T> {
        if options.len() <= 1 {
            return options.pop();
        }
        let bound = if self.choices.chance(1, 2) { options.len() } else { 2 };
        Some(options.swap_remove(self.choices.below(bound)))
    }
}

/// A binder, named after its type.
pub(super) fn binder(relevance: Relevance, ty: Term) -> Binder {
    let hint = match &*ty {
        Expr::Star => "a",
        Expr::Pi(..) => "g",
        Expr::Eq(..) => "p",
        _ => "x",
    };
    Binder { relevance, name: Name::Hint(hint), ty }
}

/// `(λparameter. body) argument`.
pub(super) fn redex(parameter: &Binder, body: Term, argument: Term) -> Term {
    Term::new(Expr::Lam(parameter.clone(), body)).apply(parameter.argument(argument))
}

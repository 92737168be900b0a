//! The generator's state, and the variables that a term may use.

use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::local::{Local, mentions_local, pi, terms};
use gainsay_calculi::cic::recursors::syntax::{Declaration, Expr, Parameters, Term};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Cost, Features, Generate, NearMisses, Retry, Tactics};

use super::features::NearMiss;
use crate::cic::names::Names;

/// What the kernel may spend on building one declaration, and again on checking it.
pub(super) const FUEL: u64 = 20_000;

#[derive(Default)]
pub(super) struct Scope {
    /// The hypotheses of the declaration. More can be added at any time.
    assumed: Vec<Entry>,
    /// The variables of the binders around the term at hand.
    bound: Vec<Entry>,
}

struct Entry {
    local: Local,
    /// The variable and its projections, each with its type.
    heads: Vec<(Term, Term)>,
}

impl Scope {
    /// The innermost first.
    pub(super) fn heads(&self) -> impl Iterator<Item = &(Term, Term)> {
        self.assumed.iter().chain(&self.bound).rev().flat_map(|entry| &entry.heads)
    }

    pub(super) fn hypotheses(&self) -> Vec<Local> {
        self.assumed.iter().map(|entry| entry.local.clone()).collect()
    }

    /// The hypotheses and bound variables that `terms` need, in their order.
    pub(super) fn needed_by(&self, terms: &[&Term]) -> Vec<Local> {
        needed(self.assumed.iter().chain(&self.bound), terms)
    }
}

pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) kernel: Kernel<'a>,
    pub(super) features: Features<Feature>,
    /// Each with whether it is wanted for its own sake.
    pub(super) declarations: Vec<(Declaration, bool)>,
    /// The level parameters of the declaration at hand.
    pub(super) levels: Parameters,
    pub(super) scope: Scope,
    /// How many terms with no budget are being built, one inside another.
    pub(super) overdraft: usize,
    /// Whether a hypothesis may be added where a term could be built without.
    pub(super) may_assume: bool,
    pub(super) near_misses: NearMisses<NearMiss>,
    pub(super) names: Names,
}

impl Generate for Generator<'_> {
    const TACTICS: Tactics = Tactics { tries: 3, retry: Retry::Always, cost: Cost::Nothing };

    fn source(&mut self) -> &mut Choices {
        self.choices
    }
}

impl<'a> Generator<'a> {
    pub(super) fn under<T>(&mut self, locals: &[Local], build: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.scope.bound.len();
        for local in locals {
            let entry = self.entry(local.clone());
            self.scope.bound.push(entry);
        }
        let built = build(self);
        self.scope.bound.truncate(outside);
        built
    }

    /// A term of the type `goal`, from a new hypothesis.
    pub(super) fn assume(&mut self, goal: &Term) -> Term {
        let arguments = needed(self.scope.bound.iter(), &[goal]);
        let local = self.variable(pi(&arguments, goal));
        let entry = self.entry(local.clone());
        self.scope.assumed.push(entry);
        local.term().applied(terms(&arguments))
    }

    /// A new variable, with a name that suits its type.
    pub(super) fn variable(&mut self, ty: Term) -> Local {
        let (domains, result) = ty.arrows();
        let hint = match (result.shape(), domains.is_empty()) {
            (Expr::Sort(_), true) => "A",
            (Expr::Sort(_), false) => "F",
            (_, true) => "x",
            (_, false) => "g",
        };
        Local::named(hint, ty)
    }

    /// The product over a new variable of the type `domain`, in whose scope `codomain` is built.
    pub(super) fn product(&mut self, domain: Term, codomain: impl FnOnce(&mut Self) -> Term) -> Term {
        let variable = [self.variable(domain)];
        pi(&variable, &self.under(&variable, codomain))
    }

    fn entry(&mut self, local: Local) -> Entry {
        let mut heads = vec![(local.term(), local.ty().clone())];
        if self.features.has(Feature::Projection)
            && let Ok(ty) = self.kernel.whnf(local.ty())
        {
            heads.extend(self.projections(&local.term(), &ty));
        }
        Entry { local, heads }
    }

    /// The fields that can be read from `value`, whose type is `ty`, each with its type.
    pub(super) fn projections(&mut self, value: &Term, ty: &Term) -> Vec<(Term, Term)> {
        let Some(expanded) = self.kernel.signature.expanded(value, ty) else { return Vec::new() };
        let parameters = self.kernel.signature.datatype_of(ty).map_or(0, |data| data.parameters);
        let is_unchecked = self.near_misses.may_strike(NearMiss::Elimination);
        let typed = |field: &Term| {
            let ty =
                if is_unchecked { self.kernel.type_of(field).ok() } else { self.kernel.checked_type_of(field).ok() };
            Some((field.clone(), ty?))
        };
        expanded.spine().1.into_iter().skip(parameters).filter_map(typed).collect()
    }

    pub(super) fn new(choices: &'a mut Choices, kernel: Kernel<'a>, wanted: &[Feature]) -> Self {
        let mut features = Features::NONE;
        features.turn_on(wanted);
        Self {
            choices,
            kernel,
            features,
            declarations: Vec::new(),
            levels: Parameters::default(),
            scope: Scope::default(),
            overdraft: 0,
            may_assume: false,
            near_misses: NearMisses::NONE,
            names: Names::default(),
        }
    }

    /// Whether to go wrong in this way here. It happens once at most.
    pub(super) fn strikes(&mut self, near_miss: NearMiss, one_in: u32) -> bool {
        self.near_misses.strike_at(self.choices, near_miss, one_in)
    }
}

fn needed<'a>(entries: impl DoubleEndedIterator<Item = &'a Entry>, terms: &[&Term]) -> Vec<Local> {
    let mut locals = Vec::<Local>::new();
    for Entry { local, .. } in entries.rev() {
        let mut users = terms.iter().copied().chain(locals.iter().map(Local::ty));
        if users.any(|term| mentions_local(term, |it| it == local)) {
            locals.push(local.clone());
        }
    }
    locals.reverse();
    locals
}

//! The unannotated language of Figure 2.
//!
//! `λ[]. m` and a branch keep a de Bruijn index for each erased variable. A well-typed term never mentions those, and
//! one that does can be shown.

use gainsay_engine::Probe;
use gainsay_kit::{Holder, Index, Name, Replace, Shape, Shifting, Tree, holder};

use super::switches::Premise;
use super::syntax::{Relevance, Symbol};

/// An unannotated expression.
pub type Erased = Tree<Unannotated>;

/// One node of an unannotated expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Unannotated {
    Star,
    Var(Index),
    Assumed(Symbol),
    /// An erased variable that was used at run time, and whose binder has been reduced away.
    Escaped(Name),
    Pi(Relevance, Name, Erased, Erased),
    Lam(Relevance, Name, Erased),
    App(Erased, Erased),
    /// `m []`.
    IrrelevantApp(Erased),
    Rec(Name, Erased),
    Abort,
    Data(Symbol, Vec<Erased>),
    Con(Symbol, Fields),
    Case(Erased, Vec<ErasedBranch>),
    Eq(Erased, Erased),
    Join,
}

/// A constructor's arguments, with `None` for `[]`. It remembers whether all are values, so numerals stay cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fields {
    slots: Vec<Option<Erased>>,
    are_values: bool,
}

impl Fields {
    pub fn slots(&self) -> &[Option<Erased>] {
        &self.slots
    }

    pub fn relevant(&self) -> impl Iterator<Item = &Erased> {
        self.slots.iter().flatten()
    }
}

impl FromIterator<Option<Erased>> for Fields {
    fn from_iter<I: IntoIterator<Item = Option<Erased>>>(slots: I) -> Self {
        let slots: Vec<_> = slots.into_iter().collect();
        Self { are_values: slots.iter().flatten().all(|field| field.is_value()), slots }
    }
}

/// `d x̄ ⇒ m`. The body is under every field, erased ones too, and then the equation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ErasedBranch {
    pub constructor: Symbol,
    pub fields: Vec<(Relevance, Name)>,
    pub equation: Name,
    pub body: Erased,
}

impl ErasedBranch {
    /// The number of variables that the body is under.
    pub fn binders(&self) -> u32 {
        self.fields.len() as u32 + 1
    }
}

impl Unannotated {
    /// The values `u` of Figure 2.
    pub fn is_value(&self) -> bool {
        let mut shape = self;
        while let Self::Rec(_, body) = shape {
            shape = body;
        }
        match shape {
            Self::App(..) | Self::IrrelevantApp(_) | Self::Case(..) | Self::Abort => false,
            Self::Con(_, fields) => fields.are_values,
            _ => true,
        }
    }

    pub fn is_abort(&self) -> bool {
        matches!(self, Self::Abort)
    }
}

/// `[values/x̄] body`, for the innermost variables, under the switches of `probe`.
pub fn substitute(body: &Erased, values: &[Erased], probe: &Probe) -> Erased {
    body.instantiate(values, Shifting::when(probe.on(Premise::SubstitutionShifts)))
}

/// `[value/x] body`, for the innermost variable.
pub fn substitute_one(body: &Erased, value: &Erased, probe: &Probe) -> Erased {
    substitute(body, std::slice::from_ref(value), probe)
}

/// Visits `term` and all below it, each with the names of the variables that are bound above it.
pub fn for_each_in_scope(term: &Erased, scope: &mut Vec<Name>, visit: &mut impl FnMut(&[Name], &Erased)) {
    visit(scope, term);
    let depth = scope.len();
    let mut position = 0;
    term.descend(|| {
        term.for_each_child(|binders, child| {
            match &**term {
                _ if binders == 0 => {}
                Unannotated::Pi(_, name, ..) | Unannotated::Lam(_, name, _) | Unannotated::Rec(name, _) => {
                    scope.push(name.clone());
                }
                Unannotated::Case(_, branches) => {
                    let branch = &branches[position - 1];
                    scope.extend(branch.fields.iter().map(|(_, name)| name).chain([&branch.equation]).cloned());
                }
                _ => {}
            }
            for_each_in_scope(child, scope, visit);
            scope.truncate(depth);
            position += 1;
        });
    });
}

/// A bound on the work of substituting into the children of `term`: closed subterms are passed over.
pub(crate) fn substitution_cost(term: &Erased) -> u64 {
    const SMALL: usize = 64;
    if term.nodes() <= SMALL {
        return term.nodes() as u64;
    }
    let mut cost = 1;
    term.descend(|| {
        term.for_each_child(|_, child| cost += if child.loose() == 0 { 1 } else { substitution_cost(child) });
    });
    cost
}

impl Shape for Unannotated {
    gainsay_kit::variables!(Unannotated::Var);

    gainsay_kit::children! {
        Self::Star,
        Self::Var(index),
        Self::Assumed(name),
        Self::Escaped(name),
        Self::Pi(relevance, name, domain @ 0, range @ 1),
        Self::Lam(relevance, name, body @ 1),
        Self::App(function @ 0, argument @ 0),
        Self::IrrelevantApp(function @ 0),
        Self::Rec(name, body @ 1),
        Self::Abort,
        Self::Data(name, parameters @ 0),
        Self::Con(name, fields @ 0),
        Self::Case(scrutinee @ 0, branches @ 0),
        Self::Eq(left @ 0, right @ 0),
        Self::Join,
    }
}

holder!(ErasedBranch in Unannotated, _ => Self { constructor, fields, equation, body @ fields.len() + 1 });

impl Holder<Unannotated> for Fields {
    fn visit_held(&self, binders: usize, visit: &mut impl FnMut(u32, &Erased)) {
        self.slots.visit_held(binders, visit);
    }

    fn map_held(&self, binders: usize, replace: &mut Replace<'_, Unannotated>) -> Self {
        self.slots.iter().map(|slot| slot.map_held(binders, replace)).collect()
    }
}

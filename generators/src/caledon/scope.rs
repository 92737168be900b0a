//! The generator's state, and what is in scope.

use gainsay_calculi::caledon::{Checker, Declaration, Expr, Mode, Program, Role, Symbol, Term, TermExt};
use gainsay_engine::Choices;
use gainsay_kit::Name;
use gainsay_kit::generate::{Generate, NearMisses, Products};

use super::features::{Features, Misses, NearMiss};

/// A term, and its type in normal form.
pub(super) type Typed = (Term, Term);

/// A constant that terms may use.
pub(super) struct Constant {
    pub(super) term: Term,
    pub(super) ty: Term,
    /// The normal form of its value.
    pub(super) value: Option<Term>,
}

/// Goals, and the types of variables and constants, are kept in normal form.
pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) kernel: Checker<'a>,
    /// The sort of types.
    pub(super) sort: Term,
    pub(super) features: Features,
    /// Out of 8: how often a binder is implicit.
    pub(super) implicits: u32,
    /// How many outer names there are to choose from.
    pub(super) labels: usize,
    /// Whether conversion has η, as that of CICC has and that of CICC⁻ has not.
    pub(super) has_eta: bool,
    pub(super) near_misses: NearMisses<NearMiss>,
    pub(super) misses: Misses<'a>,
    pub(super) patience: u32,
    pub(super) program: Program,
    pub(super) constants: Vec<Constant>,
}

impl Generate for Generator<'_> {
    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(&mut self.patience)
    }
}

impl Generator<'_> {
    /// Adds a declaration, named for its place, and gives the name.
    pub(super) fn declare(&mut self, stem: &str, written: Term, ty: Term, role: Role) -> Symbol {
        let declaration = Declaration::new(self.next_name(stem), written, role);
        let (name, value) = (declaration.name.clone(), declaration.value().and_then(|value| self.normal(value)));
        if declaration.role != Role::Query {
            self.kernel.declare(&declaration);
            self.constants.push(Constant { term: Expr::Constant(name.clone()).into(), ty, value });
        }
        self.program.declarations.push(declaration);
        name
    }

    pub(super) fn next_name(&self, stem: &str) -> Symbol {
        format!("{stem}{}", self.program.declarations.len()).into()
    }

    /// The number of variables in scope.
    pub(super) fn depth(&self) -> u32 {
        self.kernel.context.len() as u32
    }

    pub(super) fn mode(&mut self) -> Mode {
        if !self.choices.chance(self.implicits, 8) {
            return Mode::Explicit;
        }
        Mode::Implicit(["A", "n", "B"][self.choices.below(self.labels)].into())
    }

    pub(super) fn type_of(&mut self, term: &Term) -> Option<Term> {
        let ty = self.kernel.infer(term).ok()?;
        self.normal(&ty)
    }

    pub(super) fn near_miss(&mut self, condition: NearMiss) -> bool {
        let may_miss = self.misses.iter().any(|&(own, weight)| own == condition && weight > 0);
        may_miss && self.near_misses.strike(self.choices, condition)
    }
}

/// A name that hints at what a variable of the type `ty` is.
pub(super) fn name_for(ty: &Term) -> Name {
    let (target, arity) = ty.target();
    Name::Hint(match (arity, matches!(**target, Expr::Sort(_))) {
        (0, true) => "a",
        (_, true) => "q",
        (0, false) => "x",
        (_, false) => "f",
    })
}

pub(super) fn pi(mode: Mode, domain: Term, codomain: Term) -> Term {
    Expr::Pi(mode, name_for(&domain), domain, codomain).into()
}

pub(super) fn lambda(mode: Mode, domain: Term, body: Term) -> Term {
    Expr::Lambda(mode, name_for(&domain), domain, body).into()
}

pub(super) fn is_kind(ty: &Term) -> bool {
    matches!(**ty.target().0, Expr::Sort(_))
}

//! A file: declarations, and terms to check and evaluate.

use std::rc::Rc;

use super::syntax::{Binder, Expr, Relevance, Symbol, Term, TermExt};
pub use super::syntax::{NAT, SUCCESSOR, ZERO};
pub use gainsay_kit::Place;
use gainsay_kit::Shifting;

/// A sequence of declarations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Program {
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Declaration {
    Data(Rc<Datatype>),
    /// `assume x : A`: a variable of the outermost context.
    Assume(Symbol, Term),
    Named(Named),
}

/// `def x : A := a`, `eval x : A := a` or `raw x := m`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Named {
    pub role: Role,
    pub name: Symbol,
    pub ty: Option<Term>,
    pub term: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// An abbreviation: the parser puts the term in place of its name.
    Definition,
    Evaluated,
    /// An unannotated term, which is evaluated but not checked.
    Raw,
}

/// `data D Δ⁺ where { d : Δ → D Δ⁺ | … }`, or the abstract `data D Δ⁺`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Datatype {
    pub name: Symbol,
    pub parameters: Vec<Binder>,
    /// `None` if the datatype is abstract.
    pub constructors: Option<Vec<Constructor>>,
}

/// A constructor. Its fields are under the datatype's parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    pub name: Symbol,
    pub fields: Vec<Binder>,
    pub place: Place,
}

impl Datatype {
    /// `data Nat where { 0 : Nat | S : Nat → Nat }`, which a program has unless it declares its own.
    pub fn nat() -> Rc<Self> {
        thread_local!(static DECLARATION: Rc<Datatype> = {
            let predecessor = Binder::new(Relevance::Relevant, "n", Term::nat());
            let constructor = |name: &str, fields| Constructor { name: name.into(), fields, place: Place::default() };
            let constructors = vec![constructor(ZERO, Vec::new()), constructor(SUCCESSOR, vec![predecessor])];
            Rc::new(Datatype { name: NAT.into(), parameters: Vec::new(), constructors: Some(constructors) })
        });
        DECLARATION.with(Rc::clone)
    }

    /// The constructors: none if the datatype is abstract.
    pub fn constructors(&self) -> &[Constructor] {
        self.constructors.as_deref().unwrap_or_default()
    }

    /// `Δ → D Δ⁺`, under the parameters.
    pub fn constructor_type(&self, constructor: &Constructor) -> Term {
        let fields = constructor.fields.len() as u32;
        let parameters = (0..self.parameters.len() as u32).rev().map(|index| Term::variable(fields + index));
        let result = Term::at(constructor.place.0, Expr::Data(self.name.clone(), parameters.collect()));
        constructor.fields.iter().rfold(result, |range, field| Expr::Pi(field.clone(), range).into())
    }

    /// The type of every parameter and field.
    pub fn types(&self) -> impl Iterator<Item = &Term> {
        let fields = self.constructors().iter().flat_map(|constructor| &constructor.fields);
        self.parameters.iter().chain(fields).map(|binder| &binder.ty)
    }
}

impl Constructor {
    /// `[B̄/Δ⁺] Δ`.
    pub fn fields_at(&self, parameters: &[Term]) -> Vec<Binder> {
        let instantiate = |(earlier, field): (u32, &Binder)| {
            field.with_type(field.ty.instantiate_under(earlier, parameters, Shifting::Correct))
        };
        (0..).zip(&self.fields).map(instantiate).collect()
    }
}

impl Declaration {
    pub fn name(&self) -> &Symbol {
        match self {
            Self::Data(datatype) => &datatype.name,
            Self::Assume(name, _) | Self::Named(Named { name, .. }) => name,
        }
    }

    /// Every term and type that is written in it.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Data(datatype) => datatype.types().collect(),
            Self::Assume(_, ty) => vec![ty],
            Self::Named(named) => named.ty.iter().chain([&named.term]).collect(),
        }
    }
}

impl Program {
    /// The terms that `def`, `eval` and `raw` name.
    pub fn named(&self) -> impl Iterator<Item = &Named> {
        self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Named(named) => Some(named),
            _ => None,
        })
    }

    /// `Nat`, unless the program declares its own.
    pub fn prelude(&self) -> Option<Rc<Datatype>> {
        let is_nat = |declaration: &Declaration| matches!(declaration, Declaration::Data(data) if &*data.name == NAT);
        (!self.declarations.iter().any(is_nat)).then(Datatype::nat)
    }

    /// Every datatype, the prelude's first.
    pub fn datatypes(&self) -> impl Iterator<Item = Rc<Datatype>> {
        self.prelude().into_iter().chain(self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Data(datatype) => Some(Rc::clone(datatype)),
            _ => None,
        }))
    }
}

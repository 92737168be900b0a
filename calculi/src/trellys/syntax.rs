//! The annotated language of Figure 1.

use std::rc::Rc;

use gainsay_engine::Span;
use gainsay_kit::generate::{Editable, with_one_moved};
use gainsay_kit::{Index, Name, Shape, Tree, holder};

/// The names that numerals stand for.
pub const NAT: &str = "Nat";
pub const ZERO: &str = "0";
pub const SUCCESSOR: &str = "S";

/// An annotated expression.
pub type Term = Tree<Expr>;

/// The name of a datatype, a constructor or an assumption.
pub type Symbol = Rc<str>;

/// Whether a variable or an argument is there at run time. Square brackets mark those that are not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relevance {
    Relevant,
    Irrelevant,
}

/// `(x : A)` or `[x : A]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub relevance: Relevance,
    pub name: Name,
    pub ty: Term,
}

/// `a` or `[a]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    pub relevance: Relevance,
    pub term: Term,
}

/// `case b as [y] return A of { d Δ ⇒ a | … }`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    pub scrutinee: Term,
    pub equation: Name,
    /// Not in the paper. A case with no branches needs it.
    pub result: Option<Term>,
    pub branches: Vec<Branch>,
}

/// `d Δ ⇒ a`. The body is under the fields and then the equation `y`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    pub constructor: Symbol,
    pub fields: Vec<Binder>,
    pub body: Term,
}

/// `conv a at [~P₁/x₁] … [~Pᵢ/xᵢ] A`. The template `A` is under one variable for each proof.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conv {
    pub subject: Term,
    pub proofs: Vec<Proof>,
    pub template: Term,
}

/// `P ::= v | [a = b]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Proof {
    Value(Term),
    Annotation(Term, Term),
}

/// How the two sides of a `join` meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Steps {
    /// T_JOIN: within so many call-by-value steps of each.
    CallByValue(u32, u32),
    /// ET_JOIN: by parallel reduction. This is evidence only, and has no concrete syntax.
    Parallel,
}

impl Steps {
    /// What a `join` with no counts stands for.
    pub const DEFAULT: Self = Self::CallByValue(100, 100);
}

/// One node of an annotated expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Star,
    Var(Index),
    /// A variable of the outermost context.
    Assumed(Symbol),
    Pi(Binder, Term),
    Lam(Binder, Term),
    App(Term, Argument),
    /// `rec f : A. a`.
    Rec(Name, Term, Term),
    Abort(Term),
    Data(Symbol, Vec<Term>),
    /// `d [Ā] ā`: the datatype's parameters, then the fields.
    Con(Symbol, Vec<Term>, Vec<Argument>),
    Case(Case),
    Eq(Term, Term),
    Join(Term, Term, Steps),
    InjDom(Term),
    InjRng(Term, Term),
    /// `injtcon_k a`, with `k` counted from zero.
    InjTCon(usize, Term),
    Conv(Conv),
    /// An annotation that was left out. It has no type, and lets unannotated terms share the concrete syntax.
    Omitted,
}

impl Expr {
    /// The values `v` of Figure 1.
    pub fn is_value(&self) -> bool {
        let is_value = |term: &Term| term.descend(|| term.is_value());
        match self {
            Self::App(..) | Self::Case(_) | Self::Abort(_) => false,
            Self::Rec(_, _, inner) | Self::Conv(Conv { subject: inner, .. }) => is_value(inner),
            Self::Con(_, _, fields) => fields.iter().all(|field| is_value(&field.term)),
            _ => true,
        }
    }

    /// The datatype, constructor or assumption that this node names.
    pub fn symbol(&self) -> Option<&Symbol> {
        match self {
            Self::Assumed(name) | Self::Data(name, _) | Self::Con(name, ..) => Some(name),
            _ => None,
        }
    }
}

impl Relevance {
    #[must_use]
    pub fn other(self) -> Self {
        if self == Self::Relevant { Self::Irrelevant } else { Self::Relevant }
    }
}

impl Binder {
    pub fn new(relevance: Relevance, hint: &'static str, ty: Term) -> Self {
        Self { relevance, name: Name::Hint(hint), ty }
    }

    pub fn with_type(&self, ty: Term) -> Self {
        Self { relevance: self.relevance, name: self.name.clone(), ty }
    }

    pub fn argument(&self, term: Term) -> Argument {
        Argument { relevance: self.relevance, term }
    }
}

impl Argument {
    pub fn relevant(term: Term) -> Self {
        Self { relevance: Relevance::Relevant, term }
    }

    pub fn with_term(&self, term: Term) -> Self {
        Self { relevance: self.relevance, term }
    }
}

impl Branch {
    /// The number of variables that the body is under.
    pub fn binders(&self) -> u32 {
        self.fields.len() as u32 + 1
    }

    /// `b = d [B̄] Δ`, the type of `y`, under the fields.
    pub fn equation(&self, scrutinee: &Term, parameters: &[Term]) -> Term {
        let count = self.fields.len() as u32;
        let parameters = parameters.iter().map(|parameter| parameter.shift(count)).collect();
        let fields = self.fields.iter().zip((0..count).rev()).map(|(field, at)| field.argument(Term::variable(at)));
        let pattern = Expr::Con(self.constructor.clone(), parameters, fields.collect());
        Term::equation(scrutinee.shift(count), pattern.into())
    }
}

impl Case {
    /// The body of the first branch that fits the constructor application `value`, with its fields put in, and a `join`
    /// for the equation.
    pub fn taken_branch(&self, value: &Term) -> Option<Term> {
        let Expr::Con(name, _, fields) = &**value else { return None };
        let relevances = || fields.iter().map(|field| field.relevance);
        let branch = self.branches.iter().find(|branch| {
            branch.constructor == *name && branch.fields.iter().map(|field| field.relevance).eq(relevances())
        })?;
        let equation = Expr::Join(self.scrutinee.clone(), value.clone(), Steps::DEFAULT).into();
        let values: Vec<_> = fields.iter().map(|field| field.term.clone()).chain([equation]).collect();
        Some(branch.body.substitute(&values))
    }
}

/// The ways to build annotated terms.
pub trait TermExt: Sized {
    fn star() -> Self;

    fn nat() -> Self;

    /// `S (S … 0)`.
    fn numeral(number: usize, span: Span) -> Self;

    fn equation(left: Self, right: Self) -> Self;

    fn apply(&self, argument: Argument) -> Self;

    /// `conv self at [~proof/x] template`.
    fn cast(&self, proof: Self, template: Self) -> Self;
}

impl TermExt for Term {
    fn star() -> Self {
        thread_local!(static STAR: Term = Expr::Star.into());
        STAR.with(Self::clone)
    }

    fn nat() -> Self {
        thread_local!(static TYPE: Term = Expr::Data(NAT.into(), Vec::new()).into());
        TYPE.with(Self::clone)
    }

    fn numeral(number: usize, span: Span) -> Self {
        let successor = Symbol::from(SUCCESSOR);
        let zero = Self::at(span, Expr::Con(ZERO.into(), Vec::new(), Vec::new()));
        (0..number).fold(zero, |less, _| {
            Self::at(span, Expr::Con(successor.clone(), Vec::new(), vec![Argument::relevant(less)]))
        })
    }

    fn equation(left: Self, right: Self) -> Self {
        Expr::Eq(left, right).into()
    }

    fn apply(&self, argument: Argument) -> Self {
        Expr::App(self.clone(), argument).into()
    }

    fn cast(&self, proof: Self, template: Self) -> Self {
        Expr::Conv(Conv { subject: self.clone(), proofs: vec![Proof::Value(proof)], template }).into()
    }
}

impl Editable for Expr {
    fn variants(&self) -> Vec<Self> {
        let flipped = |binder: &Binder| Binder { relevance: binder.relevance.other(), ..binder.clone() };
        let marked = |argument: &Argument| Argument { relevance: argument.relevance.other(), ..argument.clone() };
        match self {
            Self::Pi(binder, range) => {
                vec![Self::Pi(flipped(binder), range.clone()), Self::Lam(binder.clone(), range.clone())]
            }
            Self::Lam(binder, body) => vec![
                Self::Lam(flipped(binder), body.clone()),
                Self::Rec(binder.name.clone(), binder.ty.clone(), body.clone()),
            ],
            Self::App(function, argument) => vec![Self::App(function.clone(), marked(argument))],
            Self::Con(name, parameters, fields) => {
                let with_one_marked = |at: usize| [&fields[..at], &[marked(&fields[at])], &fields[at + 1..]].concat();
                (0..fields.len()).map(|at| Self::Con(name.clone(), parameters.clone(), with_one_marked(at))).collect()
            }
            Self::Case(case) => {
                with_one_moved(&case.branches).map(|branches| Self::Case(Case { branches, ..case.clone() })).collect()
            }
            Self::InjDom(proof) | Self::InjTCon(_, proof) => {
                vec![Self::InjDom(proof.clone()), Self::InjTCon(0, proof.clone()), Self::InjTCon(1, proof.clone())]
            }
            Self::Conv(conv) if conv.proofs.len() > 1 => {
                vec![Self::Conv(Conv { proofs: conv.proofs.iter().rev().cloned().collect(), ..conv.clone() })]
            }
            _ => Vec::new(),
        }
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Var);

    gainsay_kit::children! {
        Self::Star,
        Self::Var(index),
        Self::Assumed(name),
        Self::Pi(binder @ 0, range @ 1),
        Self::Lam(binder @ 0, body @ 1),
        Self::App(function @ 0, argument @ 0),
        Self::Rec(name, ty @ 0, body @ 1),
        Self::Abort(ty @ 0),
        Self::Data(name, parameters @ 0),
        Self::Con(name, parameters @ 0, fields @ 0),
        Self::Case(case @ 0),
        Self::Eq(left @ 0, right @ 0),
        Self::Join(left @ 0, right @ 0, steps),
        Self::InjDom(proof @ 0),
        Self::InjRng(proof @ 0, argument @ 0),
        Self::InjTCon(position, proof @ 0),
        Self::Conv(conv @ 0),
        Self::Omitted,
    }
}

holder!(Binder in Expr, earlier => Self { relevance, name, ty @ earlier });
holder!(Argument in Expr, _ => Self { relevance, term @ 0 });
holder!(Case in Expr, _ => Self { scrutinee @ 0, equation, result @ 0, branches @ 0 });
holder!(Branch in Expr, _ => Self { constructor, fields @ 0.., body @ fields.len() + 1 });
holder!(Conv in Expr, _ => Self { subject @ 0, proofs @ 0, template @ proofs.len() });
holder!(Proof in Expr, _ => Self::Value(value @ 0), Self::Annotation(from @ 0, to @ 0));

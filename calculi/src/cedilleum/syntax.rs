//! Figures 2 to 5. Kinds, types, annotated terms and erased terms share one syntax.

use gainsay_kit::generate::{Editable, with_one_moved};
use gainsay_kit::{Index, Name, Shape, Tree, holder};

pub type Term = Tree<Expr>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A bound variable, or anything that a module declares.
    Variable(Index),
    Star,
    /// Π, or ∀ if erased.
    Product(Mode, Name, Term, Term),
    /// λ, or Λ if erased.
    Lambda(Mode, Name, Option<Term>, Term),
    Apply(Flavour, Term, Term),
    Equal(Term, Term),
    /// The classifier, the bound term or type, and the body.
    Let(Name, Option<Term>, Term, Term),
    /// The proof, and the term.
    Rho(Term, Term),
    /// The proof, the term that has the type, and the term that is given it.
    Phi(Term, Term, Term),
    /// The type, and the term.
    Chi(Term, Term),
    Delta(Term),
    /// What the proof erases to; `λ x . x` if nothing is written.
    Beta(Option<Term>),
    Sym(Term),
    Theta(Term),
    Match(Box<Match>),
    /// The abstract type of a μ, and a constructor: that constructor's twin, whose arguments have the abstract type.
    /// The type of a branch may mention one. No text has it.
    Twin(Term, Term),
    Hole,
    /// A variable outside its scope: an erased one after erasure, or a `let`'s in a type. No text has it.
    Escaped(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Kept,
    Erased,
}

/// The three ways to give an argument: `t`, `-t` and `·T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flavour {
    Explicit,
    Erased,
    Type,
}

/// μ', or μ if it has a name for recursion. The cases of μ are in the scope of three variables: the abstract type,
/// the function from it to the concrete one, and the recursive function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    pub recursion: Option<Name>,
    pub scrutinee: Term,
    pub motive: Option<Term>,
    pub cases: Vec<Case>,
}

/// The constructor is outside the variables of μ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    pub constructor: Term,
    pub binders: Vec<(Flavour, Name)>,
    pub body: Term,
}

/// Modules, one after another. Each declaration binds one variable in those after it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program(pub Vec<Declaration>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: Name,
    pub form: Form,
    pub imported: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// A term with an optional type, or a type with its kind.
    Definition(Option<Term>, Term),
    /// The parser writes the kind out wherever its name is used.
    Kind(Term),
    /// The number of parameters, and the kind with the parameters in front. Its constructors follow at once.
    Datatype(u32, Term),
    /// The type, with a ∀ in front for each parameter.
    Constructor(Term),
}

impl Match {
    /// The number of variables that μ itself binds.
    pub fn own_binders(&self) -> u32 {
        binders_of(&self.recursion) as u32
    }

    pub fn into_term(self) -> Term {
        Expr::Match(Box::new(self)).into()
    }
}

fn binders_of(recursion: &Option<Name>) -> usize {
    if recursion.is_some() { 3 } else { 0 }
}

impl Flavour {
    /// How an argument is given to a product with this mode and domain.
    pub fn of(mode: Mode, domain: &Term) -> Self {
        match mode {
            _ if domain.is_kind() => Self::Type,
            Mode::Kept => Self::Explicit,
            Mode::Erased => Self::Erased,
        }
    }
}

impl Expr {
    pub fn is_kind(&self) -> bool {
        let mut result = self;
        while let Self::Product(Mode::Kept, _, _, codomain) = result {
            result = codomain;
        }
        *result == Self::Star
    }

    /// `λ x . x`.
    pub fn identity() -> Term {
        Self::Lambda(Mode::Kept, Name::Hint("x"), None, Term::variable(0)).into()
    }

    /// `{λ x . λ y . x ≃ λ x . λ y . y}`, of which δ wants a proof.
    pub fn absurdity() -> Term {
        let lambda = |name, body| Term::new(Self::Lambda(Mode::Kept, Name::Hint(name), None, body));
        let boolean = |index| lambda("x", lambda("y", Term::variable(index)));
        Self::Equal(boolean(1), boolean(0)).into()
    }
}

/// `ty`, its codomain, the codomain of that, and so on.
pub fn codomains(ty: &Term) -> impl Iterator<Item = &Term> {
    std::iter::successors(Some(ty), |ty| if let Expr::Product(.., rest) = &***ty { Some(rest) } else { None })
}

/// The number of arguments that remain after erasure, of a constructor with the type `ty`.
pub fn explicit_arity(ty: &Term) -> usize {
    codomains(ty).filter(|ty| matches!(***ty, Expr::Product(Mode::Kept, ..))).count()
}

/// The head of an application, and its arguments from the left.
pub fn spine(mut term: &Term) -> (&Term, Vec<(Flavour, Term)>) {
    let mut arguments = Vec::new();
    while let Expr::Apply(flavour, function, argument) = &**term {
        arguments.push((*flavour, argument.clone()));
        term = function;
    }
    arguments.reverse();
    (term, arguments)
}

pub fn apply_all(head: Term, arguments: impl IntoIterator<Item = (Flavour, Term)>) -> Term {
    arguments.into_iter().fold(head, |function, (flavour, argument)| Expr::Apply(flavour, function, argument).into())
}

impl Form {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let (first, last) = match self {
            Self::Definition(classifier, term) => (classifier.as_ref(), term),
            Self::Kind(term) | Self::Datatype(_, term) | Self::Constructor(term) => (None, term),
        };
        first.into_iter().chain([last])
    }

    /// This form with each term replaced, in the order of [`terms`](Self::terms).
    pub fn map(&self, mut replace: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Definition(classifier, term) => {
                Self::Definition(classifier.as_ref().map(&mut replace), replace(term))
            }
            Self::Kind(kind) => Self::Kind(replace(kind)),
            Self::Datatype(parameters, kind) => Self::Datatype(*parameters, replace(kind)),
            Self::Constructor(ty) => Self::Constructor(replace(ty)),
        }
    }

    /// The term, if this defines a term and not a type.
    pub fn term(&self) -> Option<&Term> {
        match self {
            Self::Definition(classifier, term) if !classifier.as_ref().is_some_and(|it| it.is_kind()) => Some(term),
            _ => None,
        }
    }
}

impl Program {
    /// Each term that the program's own module defines, with the number of declarations before it.
    pub fn own_terms(&self) -> impl Iterator<Item = (usize, &Term)> {
        let own = self.0.iter().enumerate().filter(|(_, it)| !it.imported);
        own.filter_map(|(depth, it)| Some((depth, it.form.term()?)))
    }
}

impl Editable for Expr {
    fn variants(&self) -> Vec<Self> {
        let other = |mode: &Mode| if *mode == Mode::Kept { Mode::Erased } else { Mode::Kept };
        let flavours =
            |own: Flavour| [Flavour::Explicit, Flavour::Erased, Flavour::Type].into_iter().filter(move |it| *it != own);
        match self {
            Self::Product(mode, name, domain, rest) => {
                vec![Self::Product(other(mode), name.clone(), domain.clone(), rest.clone())]
            }
            Self::Lambda(mode, name, domain, body) => vec![
                Self::Lambda(other(mode), name.clone(), domain.clone(), body.clone()),
                Self::Lambda(*mode, name.clone(), None, body.clone()),
            ],
            Self::Apply(flavour, function, argument) => {
                flavours(*flavour).map(|flavour| Self::Apply(flavour, function.clone(), argument.clone())).collect()
            }
            Self::Let(name, Some(_), bound, body) => vec![Self::Let(name.clone(), None, bound.clone(), body.clone())],
            Self::Sym(proof) | Self::Delta(proof) | Self::Beta(Some(proof)) => {
                vec![Self::Sym(proof.clone()), Self::Delta(proof.clone()), Self::Beta(Some(proof.clone()))]
            }
            Self::Match(matching) => {
                let mut all: Vec<_> = with_one_moved(&matching.cases).collect();
                for (place, case) in matching.cases.iter().enumerate() {
                    for (at, flavour) in
                        case.binders.iter().enumerate().flat_map(|(at, it)| flavours(it.0).map(move |new| (at, new)))
                    {
                        let mut cases = matching.cases.clone();
                        cases[place].binders[at].0 = flavour;
                        all.push(cases);
                    }
                }
                all.into_iter().map(|cases| Self::Match(Box::new(Match { cases, ..(**matching).clone() }))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The constructor of a case is a name.
    fn takes_any_term(&self, position: usize) -> bool {
        let Self::Match(matching) = self else { return true };
        position.checked_sub(1 + usize::from(matching.motive.is_some())).is_none_or(|place| place % 2 == 1)
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Variable);

    gainsay_kit::children! {
        Self::Variable(index),
        Self::Star,
        Self::Product(mode, name, domain @ 0, codomain @ 1),
        Self::Lambda(mode, name, domain @ 0, body @ 1),
        Self::Apply(flavour, function @ 0, argument @ 0),
        Self::Equal(left @ 0, right @ 0),
        Self::Let(name, classifier @ 0, bound @ 0, body @ 1),
        Self::Rho(proof @ 0, term @ 0),
        Self::Phi(proof @ 0, typed @ 0, untyped @ 0),
        Self::Chi(ty @ 0, term @ 0),
        Self::Delta(proof @ 0),
        Self::Beta(term @ 0),
        Self::Sym(proof @ 0),
        Self::Theta(term @ 0),
        Self::Match(matching @ 0),
        Self::Twin(abstracted @ 0, constructor @ 0),
        Self::Hole,
        Self::Escaped(name),
    }
}

holder!(Match in Expr, _ => Self { recursion, scrutinee @ 0, motive @ 0, cases @ binders_of(recursion) });
holder!(Case in Expr, of_mu => Self { constructor @ 0, binders, body @ of_mu + binders.len() });

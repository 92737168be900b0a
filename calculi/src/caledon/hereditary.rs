//! Section 3.3 and Definition 4.3.1: substitution that keeps terms β-normal, and, given types, η-long.

use gainsay_engine::Probe;
use gainsay_kit::{Fueled, Index, Name, OutOfFuel, Shifting, deep};

use super::check::Checker;
use super::reduce::{MAX_DEPTH, Reduce};
use super::switches::Premise;
use super::syntax::{Context, Expr, Mode, Term, TermExt, entry};

/// Why a substitution has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undefined {
    NoClause,
    OutOfFuel,
}

impl From<OutOfFuel> for Undefined {
    fn from(_: OutOfFuel) -> Self {
        Self::OutOfFuel
    }
}

type Defined<T = Term> = Result<T, Undefined>;

/// A head with some of its arguments, and its type.
pub enum Spine {
    /// `M ↑ A`: canonical already.
    Up(Term, Term),
    /// `P ↓ A`: neutral, and yet to be expanded.
    Down(Term, Term),
}

/// `[value/x : ty]`, where `x` is `depth` binders out. The value and its type live outside `x`.
#[derive(Clone, Copy)]
struct Substitution<'a> {
    value: &'a Term,
    ty: &'a Term,
    depth: u32,
}

/// All terms and types must be β-normal, with their definitions unfolded.
pub struct Hereditary<'a> {
    kernel: &'a Checker<'a>,
    probe: &'a Probe,
    context: Context,
    nesting: usize,
}

impl<'a> Hereditary<'a> {
    /// Substitutes in the kernel's context.
    pub fn new(kernel: &'a Checker<'a>, probe: &'a Probe) -> Fueled<Self> {
        let context =
            kernel.context.iter().map(|(name, ty)| Ok((name.clone(), kernel.normal(ty)?))).collect::<Result<_, _>>()?;
        Ok(Self { kernel, probe, context, nesting: 0 })
    }

    /// Definition 3.3.1: `[value/x]term`, where `x` is `depth` binders out.
    pub fn untyped(&mut self, term: &Term, value: &Term, depth: u32) -> Defined {
        if term.loose() <= depth {
            return Ok(term.clone());
        }
        self.nested(|this| match &**term {
            Expr::Variable(index) if index.0 == depth => Ok(this.kernel.shifted(value, depth)?),
            Expr::Variable(index) => Ok(Term::variable(index.0 - 1)),
            Expr::Apply(mode, function, argument) => {
                let (function, argument) =
                    (this.untyped(function, value, depth)?, this.untyped(argument, value, depth)?);
                match &*function {
                    Expr::Lambda(own, _, _, body) if own == mode => this.untyped(body, &argument, 0),
                    _ => Ok(function.applied(mode.clone(), argument)),
                }
            }
            _ => term.try_map(|binders, child| this.untyped(child, value, depth + binders)),
        })
    }

    /// Definition 3.3.4: `[value/x : ty]term`, for the innermost variable `x`.
    pub fn typed(&mut self, term: &Term, value: &Term, ty: &Term) -> Defined {
        self.normal(term, Substitution { value, ty, depth: 0 })
    }

    /// (3.3) and (3.4).
    fn normal(&mut self, term: &Term, substitution: Substitution<'_>) -> Defined {
        let (Expr::Lambda(mode, name, domain, body) | Expr::Pi(mode, name, domain, body)) = &**term else {
            let spine = self.neutral(term, substitution)?;
            return self.finish(spine);
        };
        self.nested(|this| {
            let (Substitution { value, depth, .. }, probe) = (substitution, this.probe);
            let substituted = this.untyped(domain, value, depth)?;
            let unless_off = |repair| if probe.on(repair) { substituted.clone() } else { left_alone(domain, depth) };
            let is_product = matches!(**term, Expr::Pi(..));
            let recorded = if is_product { substituted.clone() } else { unless_off(Premise::ContextIsSubstituted) };
            this.context.push((name.clone(), recorded));
            let body = this.normal(body, Substitution { depth: depth + 1, ..substitution });
            this.context.pop();
            Ok(Term::new(match mode {
                _ if is_product => Expr::Pi(mode.clone(), name.clone(), this.normal(domain, substitution)?, body?),
                Mode::Explicit => Expr::Lambda(Mode::Explicit, name.clone(), substituted, body?),
                _ => {
                    let annotation = unless_off(Premise::ImplicitAnnotationIsSubstituted);
                    Expr::Lambda(mode.clone(), name.clone(), annotation, body?)
                }
            }))
        })
    }

    /// (3.9) to (3.11).
    fn neutral(
        &mut self,
        term: &Term,
        substitution @ Substitution { value, ty, depth }: Substitution<'_>,
    ) -> Defined<Spine> {
        self.nested(|this| match &**term {
            Expr::Variable(index) if index.0 == depth => {
                Ok(Spine::Up(this.kernel.shifted(value, depth)?, this.kernel.shifted(ty, depth)?))
            }
            Expr::Variable(index) => {
                let index = Index(index.0 - u32::from(index.0 > depth));
                let ty = entry(&this.context, index).ok_or(Undefined::NoClause)?;
                Ok(Spine::Down(Term::variable(index.0), this.kernel.shifted(ty, index.0 + 1)?))
            }
            Expr::Constant(name) => {
                let ty = &this.kernel.global(name).ok_or(Undefined::NoClause)?.ty;
                Ok(Spine::Down(term.clone(), this.kernel.normal(ty)?))
            }
            Expr::Apply(mode, function, argument) => {
                let (function, argument) =
                    (this.neutral(function, substitution)?, this.normal(argument, substitution)?);
                this.apply(function, mode, &argument)
            }
            Expr::Sort(_) | Expr::Char(_) => Ok(Spine::Up(term.clone(), term.clone())),
            _ => Err(Undefined::NoClause),
        })
    }

    /// H: (3.12) and (3.13).
    pub fn apply(&mut self, function: Spine, mode: &Mode, argument: &Term) -> Defined<Spine> {
        let (Spine::Up(head, ty) | Spine::Down(head, ty)) = &function;
        let Expr::Pi(_, _, domain, codomain) = &**ty else { return Err(Undefined::NoClause) };
        let ty = self.untyped(codomain, argument, 0)?;
        match (&function, &**head) {
            (Spine::Down(..), _) => Ok(Spine::Down(head.clone().applied(mode.clone(), argument.clone()), ty)),
            (Spine::Up(..), Expr::Lambda(_, _, _, body)) => {
                let is_substituted = *mode == Mode::Explicit || self.probe.on(Premise::ImplicitCodomainIsSubstituted);
                let ty = if is_substituted { ty } else { left_alone(codomain, 0) };
                Ok(Spine::Up(self.typed(body, argument, domain)?, ty))
            }
            _ => Err(Undefined::NoClause),
        }
    }

    /// E: (3.5) and (3.6).
    pub fn finish(&mut self, spine: Spine) -> Defined {
        match spine {
            Spine::Down(term, ty) if self.probe.on(Premise::HereditarySubstitutionExpands) => self.expand(term, &ty),
            Spine::Up(term, _) | Spine::Down(term, _) => Ok(term),
        }
    }

    /// η⁻¹: (3.7) and (3.8).
    pub fn expand(&mut self, term: Term, ty: &Term) -> Defined {
        let Expr::Pi(mode, name, domain, codomain) = &**ty else { return Ok(term) };
        self.nested(|this| {
            let argument = this.expand(Term::variable(0), &this.kernel.shifted(domain, 1)?)?;
            let mut body = this.kernel.shifted(&term, 1)?.applied(mode.clone(), argument);
            if *mode == Mode::Explicit || this.probe.on(Premise::ImplicitExpansionContinues) {
                body = this.expand(body, codomain)?;
            }
            Ok(Expr::Lambda(mode.clone(), name.clone(), domain.clone(), body).into())
        })
    }

    fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Defined<T>) -> Defined<T> {
        self.kernel.fuel().burn(1)?;
        if self.nesting == MAX_DEPTH {
            return Err(Undefined::OutOfFuel);
        }
        self.nesting += 1;
        let result = deep(|| level(self));
        self.nesting -= 1;
        result
    }
}

/// `term` where a clause does not substitute for the variable `depth` binders out, which so stays free.
fn left_alone(term: &Term, depth: u32) -> Term {
    term.instantiate_under(depth, &[Term::escaped(&Name::Hint("x"))], Shifting::Correct)
}

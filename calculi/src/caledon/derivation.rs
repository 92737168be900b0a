//! Derivations of CICC⁻, whose typing is undecidable. A derivation is a term of CICC in which the steps that leave no
//! trace are marked: `{#inst n = N}` for inst/f, `#abs` for abs/f and `#strength` for strength.

use gainsay_kit::{Fuel, Fueled, Name, Rewriting, Shifting, deep};

use super::reference::Reducer;
use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Expr, Mode, Term, TermExt, mark};

/// `body` outside the binder `name`.
fn outside(name: &Name, body: &Term) -> Term {
    body.strengthen(1).unwrap_or_else(|| body.instantiate(&[Term::escaped(name)], Shifting::Correct))
}

/// The term of CICC⁻ that `derivation` gives a type to.
pub fn erase(derivation: &Term) -> Term {
    derivation.descend(|| match &**derivation {
        _ if !derivation.has(mark::DERIVATION) => derivation.clone(),
        Expr::Apply(Mode::Silent(_), premise, _) | Expr::Witness(_, _, premise) => erase(premise),
        Expr::Lambda(Mode::Silent(_), name, _, premise) | Expr::Strengthen(name, _, premise) => {
            outside(name, &erase(premise))
        }
        _ => derivation.map(|_, child| erase(child)),
    })
}

/// Definition 4.2.4: the term of CICC.
pub fn extract(derivation: &Term) -> Term {
    derivation.descend(|| match &**derivation {
        _ if !derivation.has(mark::DERIVATION) => derivation.clone(),
        Expr::Apply(mode, function, argument) => extract(function).applied(mode.spoken(), extract(argument)),
        Expr::Lambda(mode, name, domain, body) => {
            Expr::Lambda(mode.spoken(), name.clone(), extract(domain), extract(body)).into()
        }
        Expr::Witness(_, _, premise) => extract(premise),
        Expr::Strengthen(name, _, premise) => outside(name, &extract(premise)),
        _ => derivation.map(|_, child| extract(child)),
    })
}

/// The innermost premise that derives the same term as `derivation`, and the number of binders above it.
pub fn subject(mut derivation: &Term) -> (&Term, u32) {
    let mut depth = 0;
    loop {
        match &**derivation {
            Expr::Apply(Mode::Silent(_), premise, _) | Expr::Witness(_, _, premise) => derivation = premise,
            Expr::Lambda(Mode::Silent(_), _, _, premise) | Expr::Strengthen(_, _, premise) => {
                (derivation, depth) = (premise, depth + 1)
            }
            _ => return (derivation, depth),
        }
    }
}

/// The β steps of the derived term, carried out on the derivation. Where no derivation of the reduct can be built,
/// a redex contracts to itself.
pub struct Steps<'a>(pub Reducer<'a>);

impl Steps<'_> {
    /// A derivation of the same judgment with no abs/f directly under an inst/f, and no idle strength, at its end.
    fn exposed(&self, derivation: &Term) -> Fueled<Term> {
        self.0.fuel.burn(1)?;
        deep(|| match &**derivation {
            Expr::Apply(mode @ Mode::Silent(_), function, argument) => {
                let function = self.exposed(function)?;
                match &*function {
                    Expr::Lambda(Mode::Silent(_), _, _, body) => match &**body {
                        Expr::Witness(_, witness, _) if *witness != Term::variable(0) => Ok(derivation.clone()),
                        Expr::Witness(_, _, premise) => self.exposed(&self.0.substitute(premise, argument)?),
                        _ => self.exposed(&self.0.substitute(body, argument)?),
                    },
                    _ => Ok(function.applied(mode.clone(), argument.clone())),
                }
            }
            Expr::Strengthen(_, _, premise) => {
                premise.strengthen(1).map_or(Ok(derivation.clone()), |premise| self.exposed(&premise))
            }
            _ => Ok(derivation.clone()),
        })
    }

    /// The reduct's derivation when `argument` is captured by an abstraction that `function` instantiates silently:
    /// that abstraction takes the argument, and the product that the argument was meant for takes it silently.
    fn captured(&self, function: &Term, label: &Mode, argument: &Term) -> Fueled<Option<Term>> {
        let (head, silent) = function.spine();
        let (Expr::Lambda(Mode::Implicit(own), _, _, body), [_, rest @ ..]) = (&**head, silent.as_slice()) else {
            return Ok(None);
        };
        if label.label() != Some(own) {
            return Ok(None);
        }
        let reduct = rest.iter().fold(self.0.substitute(body, argument)?, |reduct, &(mode, other)| {
            reduct.applied(mode.clone(), other.clone())
        });
        Ok(Some(reduct.applied(Mode::Silent(own.clone()), argument.clone())))
    }
}

impl Rewriting for Steps<'_> {
    type Shape = Expr;

    fn fuel(&self) -> &Fuel {
        self.0.fuel
    }

    fn is_redex(&self, derivation: &Term) -> bool {
        let Expr::Apply(mode @ (Mode::Explicit | Mode::Implicit(_)), function, _) = &**derivation else { return false };
        let is_own = |term: &Term| matches!(&**term, Expr::Lambda(own, ..) if own == mode);
        is_own(subject(function).0)
            && (*mode == Mode::Explicit
                || self
                    .0
                    .probe
                    .premise(Premise::NamesAreNotCaptured, self.exposed(function).map_or(true, |it| is_own(&it))))
    }

    fn contract(&self, derivation: &Term) -> Fueled<Term> {
        let Expr::Apply(mode, function, argument) = &**derivation else { return Ok(derivation.clone()) };
        self.0.probe.fire(if *mode == Mode::Explicit { Rule::Beta } else { Rule::ImplicitBeta });
        let function = self.exposed(function)?;
        match &*function {
            Expr::Lambda(own, _, _, body) if own == mode => self.0.substitute(body, argument),
            _ => Ok(self.captured(&function, mode, argument)?.unwrap_or_else(|| derivation.clone())),
        }
    }
}

//! Bidirectional elaboration. inst/f is used wherever an implicit product is in the way, and abs/f wherever one is wanted.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Judged, Level, Name, deep};

use super::Elaborator;
use crate::caledon::reduce::Reduce;
use crate::caledon::syntax::{Expr, Mode, Sort, Symbol, Term, TermExt};
use crate::caledon::unify::{Failure, Origin, Relation, flexible};

/// A term of CICC, and its type.
type Typed = (Term, Term);

impl Elaborator<'_> {
    pub(super) fn check(&mut self, term: &Term, expected: &Term) -> Judged<Term> {
        self.at(term, |this| {
            let wanted = this.whnf(expected)?;
            match (&**term, &*wanted) {
                (Expr::Hole, _) => this.fresh(expected, Origin::Hole),
                (Expr::Lambda(mode, name, annotation, body), Expr::Pi(other, _, domain, codomain)) if mode == other => {
                    let mut own = domain.clone();
                    if **annotation != Expr::Hole {
                        own = this.check_type(annotation)?;
                        this.at(annotation, |this| {
                            this.include(domain, &own, "this annotation is not the domain that is expected")
                        })?;
                    }
                    let body = this.under(name, &own, |this| this.check(body, codomain))?;
                    Ok(Term::at(term.span(), Expr::Lambda(mode.clone(), name.clone(), own, body)))
                }
                (_, Expr::Pi(Mode::Implicit(label), _, domain, codomain)) => {
                    match this.already_implicit(term, &wanted, label)? {
                        Some(term) => Ok(term),
                        None => this.abstracted(term, label, domain, codomain),
                    }
                }
                (Expr::Pi(mode, name, domain, codomain), Expr::Sort(_)) => {
                    let domain = this.check_type(domain)?;
                    let codomain = this.under(name, &domain, |this| this.check(codomain, &wanted))?;
                    Ok(Term::at(term.span(), Expr::Pi(mode.clone(), name.clone(), domain, codomain)))
                }
                (Expr::Find(_, ty, body), _) => {
                    let body = this.found(ty, body)?;
                    this.check(&body, expected)
                }
                _ => {
                    let inferred = this.infer(term)?;
                    let (term, actual) = this.instantiated(inferred, |_| false)?;
                    this.include(&actual, expected, "this term does not have the type that is expected").map(|()| term)
                }
            }
        })
    }

    pub(super) fn check_type(&mut self, ty: &Term) -> Judged<Term> {
        self.check(ty, &Term::sort(Sort::TYPE))
    }

    /// `term`, if it has the implicit product `wanted` as it stands.
    fn already_implicit(&mut self, term: &Term, wanted: &Term, label: &Symbol) -> Judged<Option<Term>> {
        if matches!(**term, Expr::Lambda(..)) {
            return Ok(None);
        }
        let before = self.unifier.state.clone();
        let attempt = self.infer(term).and_then(|(term, actual)| match &*self.whnf(&actual)? {
            Expr::Pi(Mode::Implicit(own), ..) if own == label => self.include(&actual, wanted, "").map(|()| Some(term)),
            _ => Ok(None),
        });
        match attempt {
            Ok(Some(_)) | Err(Diagnostic { class: Class::Limit, .. }) => attempt,
            _ => {
                self.unifier.state = before;
                Ok(None)
            }
        }
    }

    /// abs/f.
    fn abstracted(&mut self, term: &Term, label: &Symbol, domain: &Term, codomain: &Term) -> Judged<Term> {
        let (name, body) = (Name::Written(label.clone()), self.paid(self.unifier.shifted(term, 1))?);
        self.inserted.push(self.unifier.context.len());
        let body = self.under(&name, domain, |this| this.check(&body, codomain));
        self.inserted.pop();
        Ok(Term::at(term.span(), Expr::Lambda(Mode::Implicit(label.clone()), name, domain.clone(), body?)))
    }

    pub(super) fn infer(&mut self, term: &Term) -> Judged<Typed> {
        self.at(term, |this| match &**term {
            Expr::Constant(name) if this.unifier.type_of_leaf(term).is_none() => {
                let context = &this.unifier.context;
                let level = this.inserted.iter().rfind(|&&level| context[level].0.as_str() == &**name);
                let level = Level(*level.ok_or_else(|| this.unbound(name))? as u32);
                this.infer(&Term::at_level(level, context.len() as u32))
            }
            Expr::Char(_) if this.unifier.type_of_leaf(&Term::constant("char")).is_none() => Err(this.unbound("char")),
            Expr::Variable(_) | Expr::Constant(_) | Expr::Sort(_) | Expr::Char(_) | Expr::Unknown(_) => {
                Ok((term.clone(), this.unifier.type_of(term).map_err(|_| this.out_of_fuel())?))
            }
            Expr::Pi(..) => {
                let product = this.check_type(term)?;
                if let Ok(sort) = this.unifier.type_of(&product) {
                    return Ok((product, sort));
                }
                let sort = Term::sort(this.unifier.signature.usual_sort);
                this.relate(Relation::HasType, &product, &sort, "the sort of this product cannot be told")
                    .map(|()| (product, sort))
            }
            Expr::Lambda(mode, name, domain, body) => {
                let domain = this.check_type(domain)?;
                let (body, codomain) = this.under(name, &domain, |this| this.infer(body))?;
                let ty = Expr::Pi(mode.clone(), name.clone(), domain.clone(), codomain).into();
                Ok((Term::at(term.span(), Expr::Lambda(mode.clone(), name.clone(), domain, body)), ty))
            }
            Expr::Apply(..) => this.application(term),
            Expr::Hole => {
                let ty = this.check_type(term)?;
                Ok((this.fresh(&ty, Origin::Hole)?, ty))
            }
            Expr::Ascribe(inner, ty) => {
                let ty = this.check_type(ty)?;
                Ok((this.check(inner, &ty)?, ty))
            }
            Expr::Find(_, ty, body) => {
                let body = this.found(ty, body)?;
                this.infer(&body)
            }
            Expr::Strengthen(..) | Expr::Witness(..) => Err(this.error("start", "this is a derivation, not a term")),
        })
    }

    /// The body of `infer x : ty . body`, with an unknown for `x`.
    fn found(&mut self, ty: &Term, body: &Term) -> Judged<Term> {
        let ty = self.check_type(ty)?;
        let value = self.fresh(&ty, Origin::Argument)?;
        self.paid(self.unifier.instantiate(body, &value))
    }

    /// Named arguments that stand together may come in any order.
    fn application(&mut self, term: &Term) -> Judged<Typed> {
        let (head, mut arguments) = term.spine();
        arguments.reverse();
        let mut function = self.infer(head)?;
        while let Some(&(mode, _)) = arguments.last() {
            let named = arguments.iter().rev().take_while(|(mode, _)| mode.label().is_some()).count();
            self.paid(self.unifier.fuel.burn(named as u64))?;
            let place = |label: &Symbol| {
                let run = &arguments[arguments.len() - named..];
                run.iter().rposition(|(mode, _)| mode.label() == Some(label)).map(|at| at + arguments.len() - named)
            };
            let (applied, ty) = self.instantiated(function, |label| place(label).is_some())?;
            let product = self.product(&ty, mode)?;
            let (wanted, domain, codomain) = match (&*product, mode.label()) {
                (Expr::Pi(wanted, _, domain, codomain), label) if wanted.label().is_some() == label.is_some() => {
                    (wanted, domain, codomain)
                }
                (_, label) => {
                    let message = label.map_or("this term is applied, but is not a function".to_owned(), |label| {
                        format!("this function has no implicit argument `{label}` here")
                    });
                    let rule = if label.is_some() { "inst/b" } else { "app" };
                    return Err(self.error(rule, message).note(format!("its type is {}", self.show(&ty))));
                }
            };
            let at = wanted.label().and_then(place).unwrap_or(arguments.len() - 1);
            let argument = self.check(arguments.remove(at).1, domain)?;
            let ty = self.paid(self.unifier.instantiate(codomain, &argument))?;
            function = (Term::at(term.span(), Expr::Apply(wanted.clone(), applied, argument)), ty);
        }
        Ok(function)
    }

    /// inst/f, for each implicit product at the front of the type, up to one whose name `is_given`.
    fn instantiated(&mut self, (mut term, mut ty): Typed, is_given: impl Fn(&Symbol) -> bool) -> Judged<Typed> {
        while let Expr::Pi(mode @ Mode::Implicit(label), _, domain, codomain) = &*self.whnf(&ty)?
            && !is_given(label)
        {
            let argument = self.fresh(domain, Origin::Argument)?;
            ty = self.paid(self.unifier.instantiate(codomain, &argument))?;
            term = Term::at(self.unifier.place, Expr::Apply(mode.clone(), term, argument));
        }
        Ok((term, ty))
    }

    /// The head normal form of `ty`, which is made a product of the given `mode` if it is unknown.
    fn product(&mut self, ty: &Term, mode: &Mode) -> Judged<Term> {
        let ty = self.whnf(ty)?;
        let sort = Term::sort(Sort::TYPE);
        let name = Name::Hint("x");
        if flexible(&ty).is_none() {
            return Ok(ty);
        }
        let domain = self.fresh(&sort, Origin::Hole)?;
        let codomain = self.under(&name, &domain, |this| this.fresh(&sort, Origin::Hole))?;
        let product = Expr::Pi(mode.clone(), name, domain, codomain).into();
        self.include(&ty, &product, "this term is applied, but cannot be a function").map(|()| product)
    }

    pub(super) fn include(&mut self, actual: &Term, expected: &Term, message: &str) -> Judged<()> {
        self.relate(Relation::Included, actual, expected, message)
    }

    fn relate(&mut self, relation: Relation, actual: &Term, expected: &Term, message: &str) -> Judged<()> {
        let before = self.unifier.state.clone();
        match self.unifier.require(relation, actual, expected) {
            Ok(()) => Ok(()),
            Err(Failure::Clash(reason)) => {
                self.unifier.state = before;
                let error = self.error("conversion", message).note(format!("expected {}", self.show(expected)));
                Err(error.note(format!("found {}", self.show(actual))).note(reason))
            }
            Err(_) => Err(self.out_of_fuel()),
        }
    }

    pub(super) fn fresh(&mut self, ty: &Term, origin: Origin) -> Judged<Term> {
        self.unifier.fresh(ty, origin).map_err(|_| self.out_of_fuel())
    }

    fn whnf(&self, term: &Term) -> Judged<Term> {
        self.paid(self.unifier.whnf(term))
    }

    pub(super) fn under<T>(&mut self, name: &Name, ty: &Term, work: impl FnOnce(&mut Self) -> T) -> T {
        self.unifier.context.push((name.clone(), ty.clone()));
        let result = work(self);
        self.unifier.context.pop();
        result
    }

    /// One level of the recursion, with errors placed at `term`.
    pub(super) fn at<T>(&mut self, term: &Term, level: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let outer = self.unifier.place;
        self.unifier.place = term.span().or(outer);
        let result = self.paid(self.unifier.fuel.burn(1)).and_then(|()| deep(|| level(self)));
        self.unifier.place = outer;
        result
    }

    fn unbound(&self, name: &str) -> Diagnostic {
        Diagnostic::new(Class::Scope, "scope", self.unifier.place, format!("`{name}` is not in scope"))
    }
}

//! A second checker, as plain as can be: it keeps every type in normal form, and has no switches.
//! The generator builds by it, and the checker under test is compared with it.

use gainsay_kit::lambda::{Beta, Entry, Script};
use gainsay_kit::{Fueled, Rewriting, Shifting, deep};

use super::syntax::{Expr, Term};
use super::system::{Sort, System};

pub struct Kernel<'a> {
    pub system: &'a System,
    pub conversion: Beta<'a, Expr>,
    /// The type of each variable, in normal form, the outermost first.
    pub context: Vec<Term>,
}

/// `None` where there is no derivation.
type Derived<T> = Fueled<Option<T>>;

impl Kernel<'_> {
    /// Whether every entry of `script` has a derivation.
    pub fn derives(&mut self, script: &Script<Expr, ()>) -> Fueled<bool> {
        for entry in &script.0 {
            match entry {
                Entry::Variable(variable) if self.sort_of(&variable.ty)?.is_none() => return Ok(false),
                Entry::Variable(variable) => self.context.push(self.conversion.normal_form(&variable.ty)?),
                Entry::Definition(definition) => {
                    let Some(ty) = self.type_of(&definition.term)? else { return Ok(false) };
                    if let Some(stated) = &definition.ty {
                        let is_type = matches!(**stated, Expr::Sort(_)) || self.sort_of(stated)?.is_some();
                        if !is_type || !self.fits(&ty, &self.conversion.normal_form(stated)?) {
                            return Ok(false);
                        }
                    }
                }
            }
        }
        Ok(true)
    }

    /// Whether a term of the type `actual` has the type `expected`. Both are normal.
    fn fits(&self, actual: &Term, expected: &Term) -> bool {
        match (&**actual, &**expected) {
            (Expr::Sort(lower), Expr::Sort(higher)) if self.system.cumulative => lower <= higher,
            (Expr::Pi(_, domain, codomain), Expr::Pi(_, other_domain, other_codomain)) if self.system.cumulative => {
                domain == other_domain && deep(|| self.fits(codomain, other_codomain))
            }
            _ => actual == expected,
        }
    }

    /// The type of `term`, in normal form.
    pub fn type_of(&mut self, term: &Term) -> Derived<Term> {
        self.conversion.fuel.burn(1)?;
        deep(|| match &**term {
            Expr::Sort(sort) => Ok(self.system.axiom(*sort).map(|ty| Expr::Sort(ty).into())),
            Expr::Variable(index) => Ok(index.entry(&self.context).map(|ty| ty.shift(index.0 + 1))),
            Expr::Pi(_, domain, codomain) => {
                let Some(from) = self.sort_of(domain)? else { return Ok(None) };
                let to = self.under(domain, |kernel| kernel.sort_of(codomain))?;
                Ok(to.and_then(|to| self.system.rule(from, to)).map(|sort| Expr::Sort(sort).into()))
            }
            Expr::Lambda(name, domain, body) => {
                let Some(_) = self.sort_of(domain)? else { return Ok(None) };
                let Some(codomain) = self.under(domain, |kernel| kernel.type_of(body))? else { return Ok(None) };
                let product = Expr::Pi(name.clone(), self.conversion.normal_form(domain)?, codomain).into();
                Ok(self.sort_of(&product)?.map(|_| product))
            }
            Expr::Apply(function, argument) => match (self.type_of(function)?.as_deref(), self.type_of(argument)?) {
                (Some(Expr::Pi(_, domain, codomain)), Some(actual)) if self.fits(&actual, domain) => {
                    let values = std::slice::from_ref(argument);
                    let ty = codomain.instantiate_within(values, Shifting::Correct, self.conversion.fuel)?;
                    self.conversion.normal_form(&ty).map(Some)
                }
                _ => Ok(None),
            },
        })
    }

    pub fn sort_of(&mut self, ty: &Term) -> Derived<Sort> {
        Ok(if let Some(Expr::Sort(sort)) = self.type_of(ty)?.as_deref() { Some(*sort) } else { None })
    }

    fn under<T>(&mut self, ty: &Term, judge: impl FnOnce(&mut Self) -> Derived<T>) -> Derived<T> {
        self.context.push(self.conversion.normal_form(ty)?);
        let derived = judge(self);
        self.context.pop();
        derived
    }
}

//! Free variables that carry their types. To go under a binder is to put one for its variable, so there is no context.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use gainsay_kit::Name;

use super::syntax::{Expr, LOCAL, Term};
use crate::cic::recursors::level::Level;
use crate::cic::recursors::syntax::sort;

/// Each is equal to itself alone.
#[derive(Clone, Debug)]
pub struct Local(Rc<(Name, Term)>);

impl Local {
    pub fn new(name: &Name, ty: Term) -> Self {
        Self(Rc::new((name.clone(), ty)))
    }

    pub fn named(hint: &'static str, ty: Term) -> Self {
        Self::new(&Name::Hint(hint), ty)
    }

    pub fn name(&self) -> &Name {
        &self.0.0
    }

    pub fn ty(&self) -> &Term {
        &self.0.1
    }

    pub fn term(&self) -> Term {
        Expr::Local(self.clone()).into()
    }
}

impl PartialEq for Local {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Local {}

/// By its type and not its address, so that nothing depends on where it is allocated.
impl Hash for Local {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().as_str().hash(state);
        self.ty().hash(state);
    }
}

pub fn terms(locals: &[Local]) -> impl Iterator<Item = Term> + '_ {
    locals.iter().map(Local::term)
}

/// `term` with each local for which `replace` gives something replaced by that, which must have no loose variable.
pub fn replace_locals(term: &Term, replace: &dyn Fn(&Local) -> Option<Term>) -> Term {
    term.map_marked(LOCAL, 0, &mut |_, leaf| if let Expr::Local(local) = leaf.shape() { replace(local) } else { None })
}

pub fn mentions_local(term: &Term, test: impl Fn(&Local) -> bool) -> bool {
    let mut found = false;
    term.for_each_marked(LOCAL, &mut |leaf| found = found || matches!(leaf.shape(), Expr::Local(it) if test(it)));
    found
}

/// `term` with a bound variable for each of `locals`. The last is the innermost.
pub fn close(locals: &[Local], term: &Term) -> Term {
    if locals.is_empty() {
        return term.clone();
    }
    term.map_marked(LOCAL, 0, &mut |depth, leaf| {
        let Expr::Local(local) = leaf.shape() else { return None };
        locals.iter().rev().position(|own| own == local).map(|index| Term::variable(depth + index as u32))
    })
}

/// `Π locals. body`
pub fn pi(locals: &[Local], body: &Term) -> Term {
    bind(Expr::Pi, locals, body)
}

/// `λ locals. body`
pub fn lambda(locals: &[Local], body: &Term) -> Term {
    bind(Expr::Lambda, locals, body)
}

fn bind(form: fn(Name, Term, Term) -> Expr, locals: &[Local], body: &Term) -> Term {
    locals.iter().enumerate().rev().fold(close(locals, body), |body, (place, local)| {
        form(local.name().clone(), close(&locals[..place], local.ty()), body).into()
    })
}

/// Opens the products that are written out at the start of `ty`.
pub fn open_products(ty: &Term) -> (Vec<Local>, Term) {
    let mut locals = Vec::new();
    let mut values = Vec::new();
    let mut rest = ty;
    while let Expr::Pi(name, domain, codomain) = rest.shape() {
        let local = Local::new(name, domain.substitute(&values));
        values.push(local.term());
        locals.push(local);
        rest = codomain;
    }
    (locals, rest.substitute(&values))
}

/// `Π P. P left → P right`, and a proof that is accepted just if the two terms of the type `ty` are convertible.
pub fn convertibility(ty: &Term, left: &Term, right: &Term) -> (Term, Term) {
    let predicate = Local::named("P", pi(&[Local::named("x", ty.clone())], &sort(Level::Zero)));
    let given = Local::named("h", predicate.term().applied([left.clone()]));
    let (wanted, proof) = (predicate.term().applied([right.clone()]), given.term());
    let variables = [predicate, given];
    (pi(&variables, &wanted), lambda(&variables, &proof))
}

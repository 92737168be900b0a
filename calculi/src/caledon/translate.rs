//! Definition 2.3.4: the projection of CICC into the Calculus of Constructions.

use std::cell::RefCell;
use std::sync::Arc;

use gainsay_engine::Probe;
use rustc_hash::FxHashMap;

use super::switches::Premise;
use super::syntax::{Expr, Mode, Sort, Symbol, Term};
use crate::pts::{self, Expr as Cc};
use gainsay_kit::lambda::arrow;
use gainsay_kit::{Level, Name, Shifting};

/// Projects terms that mention no definition and no character. As printed, it needs each named argument in the form
/// `{n : T = E}`.
pub struct Projection<'a> {
    probe: &'a Probe,
    /// Each constant becomes a variable, at this level.
    levels: FxHashMap<Symbol, u32>,
    /// The outer names that have been met. A name's numeral is its place here.
    names: RefCell<Vec<Symbol>>,
}

impl<'a> Projection<'a> {
    pub fn new(probe: &'a Probe) -> Self {
        Self { probe, levels: FxHashMap::default(), names: RefCell::default() }
    }

    /// Puts the constant `name` in the context of what is projected from now on.
    pub fn assume(&mut self, name: &Symbol) {
        self.levels.insert(name.clone(), self.levels.len() as u32);
    }

    /// The system that is projected into. A record around a kind needs the universes above CC's.
    pub fn system(&self) -> Arc<pts::System> {
        match self.probe.on(Premise::ProjectionForgetsNames) {
            true => Arc::clone(&pts::System::built_in()[0]),
            false => Arc::new(pts::System::hierarchy(false)),
        }
    }

    /// `⟦term⟧`, for a term with `depth` variables in scope. `None` if the definition has no clause for a part of it.
    pub fn project(&self, term: &Term, depth: u32) -> Option<pts::Term> {
        let label = |mode: &Mode| mode.label().filter(|_| !self.probe.on(Premise::ProjectionForgetsNames)).cloned();
        term.descend(|| {
            Some(match &**term {
                Expr::Variable(index) => pts::Term::variable(index.0),
                Expr::Constant(name) => {
                    pts::Term::at_level(Level(*self.levels.get(name)?), self.levels.len() as u32 + depth)
                }
                Expr::Sort(sort) => sort_at(u32::from(*sort != Sort::Prop)),
                Expr::Apply(mode, function, argument) => {
                    let argument = match (label(mode), &**argument) {
                        (Some(label), Expr::Ascribe(value, ty)) => {
                            self.record(&label, ty, depth)?.put(self.project(value, depth)?)
                        }
                        (Some(_), _) => return None,
                        (None, _) => self.project(argument, depth)?,
                    };
                    Cc::Apply(self.project(function, depth)?, argument).into()
                }
                Expr::Lambda(mode, name, domain, body) | Expr::Pi(mode, name, domain, body) => {
                    let binder = if matches!(**term, Expr::Pi(..)) { Cc::Pi } else { Cc::Lambda };
                    let body = self.project(body, depth + u32::from(self.probe.on(Premise::ProjectionKeepsBinders)))?;
                    let Some(label) = label(mode) else {
                        return Some(binder(name.clone(), self.project(domain, depth)?, body).into());
                    };
                    let field = self.record(&label, &domain.shift(1), depth + 1)?.get(variable(0));
                    let body = body.shift_under(1, 1).instantiate(&[field], Shifting::Correct);
                    binder(Name::Hint("y"), self.record(&label, domain, depth)?.ty(), body).into()
                }
                _ => return None,
            })
        })
    }

    fn record(&self, label: &Symbol, ty: &Term, depth: u32) -> Option<Record> {
        let field = self.project(ty, depth)?;
        let mut names = self.names.borrow_mut();
        let number = names.iter().position(|name| name == label).unwrap_or_else(|| {
            names.push(label.clone());
            names.len() - 1
        });
        Some(Record { number, field, sort: sort_at(universe(ty)) })
    }
}

/// The sort of `⟦ty⟧`. In CC a kind is a product that ends in `prop`, so the form of `ty` tells.
fn universe(ty: &Term) -> u32 {
    ty.descend(|| match &**ty {
        Expr::Sort(_) => 1,
        Expr::Pi(mode, _, domain, codomain) => match (universe(domain), universe(codomain)) {
            (_, 0) => 0,
            (0, to) => to,
            (from, to) => to.max(from + u32::from(*mode != Mode::Explicit)),
        },
        _ => 0,
    })
}

/// Figure 2.2: `rec n A` is the Church pair of `nat_1 n` and `A`.
struct Record {
    number: usize,
    field: pts::Term,
    sort: pts::Term,
}

impl Record {
    /// The type of a function from the pair's parts to the innermost variable, which is new.
    fn consumer(&self) -> pts::Term {
        arrow(singleton(numeral(self.number)), &arrow(self.field.shift(1), &variable(0)))
    }

    fn ty(&self) -> pts::Term {
        Cc::Pi(Name::Hint("c"), self.sort.clone(), arrow(self.consumer(), &variable(0))).into()
    }

    fn put(&self, value: pts::Term) -> pts::Term {
        lambdas([self.sort.clone(), self.consumer()], variable(0).applied([proof(self.number), value.shift(2)]))
    }

    fn get(&self, record: pts::Term) -> pts::Term {
        record
            .applied([self.field.clone(), lambdas([singleton(numeral(self.number)), self.field.shift(1)], variable(0))])
    }
}

fn variable(index: u32) -> pts::Term {
    pts::Term::variable(index)
}

fn sort_at(height: u32) -> pts::Term {
    Cc::Sort(pts::Sort(height)).into()
}

fn lambdas<const N: usize>(domains: [pts::Term; N], body: pts::Term) -> pts::Term {
    domains.into_iter().rfold(body, |body, domain| Cc::Lambda(Name::Hint("z"), domain, body).into())
}

fn nat() -> pts::Term {
    let step = arrow(variable(0), &variable(0));
    Cc::Pi(Name::Hint("a"), sort_at(0), arrow(variable(0), &arrow(step, &variable(0)))).into()
}

/// `λa z s. body`.
fn church(body: pts::Term) -> pts::Term {
    lambdas([sort_at(0), variable(0), arrow(variable(1), &variable(1))], body)
}

fn numeral(number: usize) -> pts::Term {
    church((0..number).fold(variable(1), |less, _| variable(0).applied([less])))
}

/// What `nat_1` binds: a predicate, that it holds of zero, and that it is kept by the successor.
fn induction() -> [pts::Term; 3] {
    let successor = church(variable(0).applied([variable(3).applied([2, 1, 0].map(variable))]));
    let step = arrow(variable(2).applied([variable(0)]), &variable(2).applied([successor]));
    [arrow(nat(), &sort_at(0)), variable(0).applied([numeral(0)]), Cc::Pi(Name::Hint("n"), nat(), step).into()]
}

/// `nat_1 number`.
fn singleton(number: pts::Term) -> pts::Term {
    induction()
        .into_iter()
        .rfold(variable(2).applied([number]), |rest, domain| Cc::Pi(Name::Hint("a"), domain, rest).into())
}

/// The proof of `nat_1 number`.
fn proof(number: usize) -> pts::Term {
    lambdas(induction(), (0..number).fold(variable(1), |less, lower| variable(0).applied([numeral(lower), less])))
}

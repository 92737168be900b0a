//! Call by value to the end, with a certificate if there is no end.
//!
//! A redex is *pending* from its step until its result is a value. If a pending redex comes up again, it will do so
//! for ever. When the fuel runs out first, [`certificates`](super::certificates) looks for a weaker kind of repeat.

use rustc_hash::FxHashSet;

use super::matching::{Arguments, Firing, is_instance};
use super::{Reducer, Step};
use crate::mugda::syntax::{Expr, Term};
use std::rc::Rc;

use gainsay_kit::deep;

/// A value with more nodes than this is remembered, so that it is not searched for redexes again.
const WORTH_REMEMBERING: usize = 12;

/// Why a run has no value.
pub enum Halt {
    /// `call` is pending when `again` comes up, which is the same, an instance of it, or has its arguments as normal forms.
    Diverges {
        call: Term,
        again: Term,
        /// The functions on the way, from that of `call`. Each has called the next.
        through: Vec<Rc<str>>,
    },
    OutOfFuel,
}

/// An evaluation under way.
pub struct Run<'r> {
    pub(super) reducer: &'r Reducer<'r>,
    pub(super) arguments_are: Arguments,
    steps: u64,
    most_steps: u64,
    pub(super) most_nodes: usize,
    pub(super) pending: Vec<Term>,
    is_pending: FxHashSet<Term>,
    values: FxHashSet<Term>,
    /// The clauses that were used, if [`Run::keeping_firings`] asked for them.
    pub firings: Vec<Firing>,
    most_firings: usize,
}

impl<'r> Run<'r> {
    /// A run that takes at most `most_steps` in all, and makes no term of more than `most_nodes`.
    pub fn new(reducer: &'r Reducer<'r>, most_steps: u64, most_nodes: usize) -> Self {
        Self {
            reducer,
            arguments_are: Arguments::Values,
            steps: 0,
            most_steps,
            most_nodes,
            pending: Vec::new(),
            is_pending: FxHashSet::default(),
            values: FxHashSet::default(),
            firings: Vec::new(),
            most_firings: 0,
        }
    }

    #[must_use]
    pub fn keeping_firings(self, most_firings: usize) -> Self {
        Self { most_firings, ..self }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The value of `term`. A stuck call counts as one, as it does in the thesis.
    pub fn evaluate(&mut self, term: &Term) -> Result<Term, Halt> {
        let outcome = self.value(term);
        self.conclude(outcome)
    }

    /// `force v`: unrolls a value until it is no suspended call, or no clause applies.
    pub fn force(&mut self, value: &Term) -> Result<Term, Halt> {
        let outcome = self.unrolled(value);
        self.conclude(outcome)
    }

    fn conclude(&mut self, outcome: Result<Term, Halt>) -> Result<Term, Halt> {
        let outcome = outcome.map_err(|halt| match halt {
            Halt::OutOfFuel => self.certificate().unwrap_or(halt),
            certified => certified,
        });
        self.settle(0);
        outcome
    }

    pub(super) fn value(&mut self, term: &Term) -> Result<Term, Halt> {
        let mark = self.pending.len();
        let mut term = term.clone();
        while !(term.nodes() > WORTH_REMEMBERING && self.values.contains(&term)) {
            term = self.with_parts_evaluated(&term)?;
            match self.reducer.contract(&term, self.arguments_are) {
                Some(step) => term = self.take(term, step)?,
                None if term.nodes() > self.most_nodes => return Err(Halt::OutOfFuel),
                None => {
                    self.values.extend((term.nodes() > WORTH_REMEMBERING).then(|| term.clone()));
                    break;
                }
            }
        }
        self.settle(mark);
        Ok(term)
    }

    fn with_parts_evaluated(&mut self, term: &Term) -> Result<Term, Halt> {
        let mut changed = false;
        let mut value = |part: &Term| {
            let value = deep(|| self.value(part))?;
            changed |= !value.same(part);
            Ok(value)
        };
        let shape = match term.shape() {
            Expr::Apply(function, argument) => Expr::Apply(value(function)?, value(argument)?),
            Expr::Successor(size) => Expr::Successor(value(size)?),
            Expr::Pi(name, domain, codomain) => Expr::Pi(name.clone(), value(domain)?, codomain.clone()),
            Expr::Let(name, ty, bound, body) => Expr::Let(name.clone(), ty.clone(), value(bound)?, body.clone()),
            _ => return Ok(term.clone()),
        };
        Ok(if changed { shape.into() } else { term.clone() })
    }

    pub(super) fn unrolled(&mut self, value: &Term) -> Result<Term, Halt> {
        let mut value = value.clone();
        while let Some(step) = self.reducer.unroll(&value, self.arguments_are) {
            let reduct = self.take(value, step)?;
            value = self.value(&reduct)?;
        }
        Ok(value)
    }

    /// Takes a step, unless its redex is pending.
    pub(super) fn take(&mut self, redex: Term, (step, firing): (Step, Option<Firing>)) -> Result<Term, Halt> {
        let general = self.pending.first().filter(|_| self.arguments_are == Arguments::General);
        if let Some(general) = general.filter(|general| is_instance(&redex, general)) {
            return Err(Halt::Diverges { call: general.clone(), again: redex, through: functions_of(&self.pending) });
        } else if !self.is_pending.insert(redex.clone()) {
            let through = functions_of(self.pending.iter().skip_while(|earlier| **earlier != redex));
            return Err(Halt::Diverges { call: redex.clone(), again: redex, through });
        }
        self.pending.push(redex);
        if self.steps == self.most_steps || step.reduct.nodes() > self.most_nodes {
            return Err(Halt::OutOfFuel);
        }
        self.steps += 1;
        self.firings.extend(firing.filter(|_| self.firings.len() < self.most_firings));
        Ok(step.reduct)
    }

    /// Forgets the redexes that became pending after the first `kept`.
    fn settle(&mut self, kept: usize) {
        for redex in self.pending.drain(kept..) {
            self.is_pending.remove(&redex);
        }
    }
}

/// The function that each of the `redexes` calls, where it is a call.
pub(super) fn functions_of<'t>(redexes: impl IntoIterator<Item = &'t Term>) -> Vec<Rc<str>> {
    redexes.into_iter().filter_map(|redex| Some(Rc::clone(&redex.head_constant()?.name))).collect()
}

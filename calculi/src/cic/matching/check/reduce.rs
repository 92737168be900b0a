//! Weak head normal forms, and normal forms, in a context.

use gainsay_kit::{Fueled, deep};

use super::Kernel;
use crate::cic::Missing::Undefined;
use crate::cic::matching::signature::{Matched, Meaning};
use crate::cic::matching::syntax::{Clause, Expr, Term};
use crate::cic::{Answer, Partial, Premise};

/// How many nodes of a reduct one unit of fuel pays for.
const NODES_PER_UNIT: usize = 16;

impl Kernel<'_> {
    pub fn whnf(&self, term: &Term) -> Fueled<Term> {
        let mut term = term.clone();
        while let Some(reduct) = self.head_step(&term).defined()? {
            self.spend(1 + reduct.nodes() / NODES_PER_UNIT)?;
            term = reduct;
        }
        Ok(term)
    }

    /// The same as [`whnf`](Self::whnf), for a term that is matched on, so that a cofixpoint unfolds.
    fn force(&self, term: &Term) -> Fueled<Term> {
        let mut term = deep(|| self.whnf(term))?;
        while let Expr::Fix(fix) = term.head().0.shape()
            && fix.function().argument.is_none()
        {
            self.spend(1 + term.nodes() / NODES_PER_UNIT)?;
            let (head, arguments) = term.spine();
            term = deep(|| self.whnf(&fix.unfolded(head).applied(arguments.into_iter().cloned())))?;
        }
        Ok(term)
    }

    fn head_step(&self, term: &Term) -> Partial<Term> {
        let (head, count) = term.head();
        let arguments = || term.spine().1.into_iter().cloned();
        let reduct = match head.shape() {
            Expr::Lambda(_, _, body) if count > 0 => {
                let mut arguments = arguments();
                return Ok(body.substitute_one(&arguments.next().ok_or(Undefined)?).applied(arguments));
            }
            Expr::Let(_, _, value, body) => body.substitute_one(value),
            Expr::Cast(term, ..) => term.clone(),
            Expr::Variable(index) => {
                self.value_of_variable(index.0).filter(|_| self.probe.on(Premise::LetsUnfold)).ok_or(Undefined)?
            }
            Expr::Global(global) => match self.signature.meaning(global) {
                Some(Meaning::Definition(body)) => body.clone(),
                Some(Meaning::Function(clauses)) => return self.rewrite(clauses, arguments().collect()),
                _ => return Err(Undefined),
            },
            Expr::Match(it) => self.signature.branch(it, &self.force(&it.scrutinee)?).ok_or(Undefined)?,
            Expr::Fix(fix) => {
                let mut arguments: Vec<_> = arguments().collect();
                let structural = fix.function().argument.and_then(|place| arguments.get_mut(place)).ok_or(Undefined)?;
                *structural = self.force(structural)?;
                self.signature.constructed(structural).ok_or(Undefined)?;
                return Ok(fix.unfolded(head).applied(arguments));
            }
            _ => return Err(Undefined),
        };
        Ok(reduct.applied(arguments()))
    }

    fn rewrite(&self, clauses: &[Clause], mut arguments: Vec<Term>) -> Partial<Term> {
        let in_order: &mut dyn Iterator<Item = &Clause> =
            if self.probe.on(Premise::FirstClauseWins) { &mut clauses.iter() } else { &mut clauses.iter().rev() };
        match self.signature.rewrite(in_order, &mut arguments, &mut |term| self.force(term))? {
            Matched::Body(body, taken) => Ok(body.applied(arguments.drain(taken..))),
            _ => Err(Undefined),
        }
    }

    pub fn normal_form(&mut self, term: &Term) -> Fueled<Term> {
        let term = self.whnf(term)?;
        if term.height() == 1 {
            return Ok(term);
        }
        self.spend(1)?;
        deep(|| self.map_inside(&term, &mut |kernel, _, child| kernel.normal_form(child)))
    }
}

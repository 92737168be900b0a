//! Weak head normal forms, and normal forms, in a context.

use gainsay_kit::deep;

use super::Kernel;
use crate::cic::Premise;
use crate::cic::matching::signature::{Matched, Meaning};
use crate::cic::matching::syntax::{Clause, Expr, Term};

/// How many nodes of a reduct one unit of fuel pays for.
const NODES_PER_UNIT: usize = 16;

impl Kernel<'_> {
    pub fn whnf(&self, term: &Term) -> Term {
        let mut term = term.clone();
        while let Some(reduct) = self.head_step(&term) {
            if !self.spend(1 + reduct.nodes() / NODES_PER_UNIT) {
                break;
            }
            term = reduct;
        }
        term
    }

    /// The same as [`whnf`](Self::whnf), for a term that is matched on, so that a cofixpoint unfolds.
    pub(super) fn force(&self, term: &Term) -> Term {
        let mut term = deep(|| self.whnf(term));
        while let Expr::Fix(fix) = term.head().0.shape()
            && fix.function().argument.is_none()
            && self.spend(1 + term.nodes() / NODES_PER_UNIT)
        {
            let (head, arguments) = term.spine();
            term = deep(|| self.whnf(&fix.unfolded(head).applied(arguments.into_iter().cloned())));
        }
        term
    }

    fn head_step(&self, term: &Term) -> Option<Term> {
        let (head, count) = term.head();
        let arguments = || term.spine().1.into_iter().cloned();
        let reduct = match head.shape() {
            _ if self.is_exhausted() => return None,
            Expr::Lambda(_, _, body) if count > 0 => {
                let mut arguments = arguments();
                return Some(body.substitute_one(&arguments.next()?).applied(arguments));
            }
            Expr::Let(_, _, value, body) => body.substitute_one(value),
            Expr::Cast(term, ..) => term.clone(),
            Expr::Variable(index) => self.value_of_variable(index.0).filter(|_| self.probe.on(Premise::LetsUnfold))?,
            Expr::Global(global) => match self.signature.meaning(global)? {
                Meaning::Definition(body) => body.clone(),
                Meaning::Function(clauses) => return self.rewrite(clauses, arguments().collect()),
                _ => return None,
            },
            Expr::Match(it) => self.signature.branch(it, &self.force(&it.scrutinee))?,
            Expr::Fix(fix) => {
                let mut arguments: Vec<_> = arguments().collect();
                let structural = arguments.get_mut(fix.function().argument?)?;
                *structural = self.force(structural);
                self.signature.constructed(structural)?;
                return Some(fix.unfolded(head).applied(arguments));
            }
            _ => return None,
        };
        Some(reduct.applied(arguments()))
    }

    fn rewrite(&self, clauses: &[Clause], mut arguments: Vec<Term>) -> Option<Term> {
        let force = &mut |term: &Term| self.force(term);
        let matched = match self.probe.on(Premise::FirstClauseWins) {
            true => self.signature.rewrite(&mut clauses.iter(), &mut arguments, force),
            false => self.signature.rewrite(&mut clauses.iter().rev(), &mut arguments, force),
        };
        if let Matched::Body(body, taken) = matched { Some(body.applied(arguments.drain(taken..))) } else { None }
    }

    pub fn normal_form(&mut self, term: &Term) -> Term {
        let term = self.whnf(term);
        if term.height() == 1 || !self.spend(1) {
            return term;
        }
        deep(|| self.map_inside(&term, &mut |kernel, _, child| kernel.normal_form(child)))
    }
}

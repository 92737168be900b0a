//! The one step of a type that (Beta) asks for. It shares no code with the reference evaluator, so that a fault in
//! either shows as an ill-typed reduct.

use gainsay_kit::{Judge, Judged};

use super::Checker;
use crate::coc_mu::{Expr, Premise, Term};

impl Checker<'_> {
    /// What `ty` steps to by Figure 5, if it takes a step. It is the type of `term`.
    pub(super) fn step(&self, term: &Term, ty: &Term) -> Judged<Option<Term>> {
        // In each evaluation context of the figure, the hole is the first child.
        let mut around = Vec::new();
        let mut focus = ty;
        loop {
            self.burn(term, 1)?;
            if let Some(reduct) = self.contractum(term, focus)? {
                return Ok(Some(around.into_iter().rfold(reduct, |inner, outer: &Term| outer.with_child(0, &inner))));
            }
            let (Expr::Apply(inner, _) | Expr::Unfold(inner) | Expr::Beta(inner) | Expr::Case(inner, _)) = &**focus
            else {
                return Ok(None);
            };
            around.push(focus);
            focus = inner;
        }
    }

    fn contractum(&self, term: &Term, redex: &Term) -> Judged<Option<Term>> {
        let substitute = |body, value| self.substitute(term, body, std::slice::from_ref(value)).map(Some);
        match &**redex {
            Expr::Apply(function, argument) => match &**function {
                Expr::Lambda(_, _, body) => substitute(body, argument),
                _ => Ok(None),
            },
            Expr::Mu(_, body) => substitute(body, redex),
            Expr::Let(_, _, bound, body) => substitute(body, bound),
            Expr::Beta(operand) if !self.probe.on(Premise::BetaCancelsFold) => Ok(Some(operand.clone())),
            Expr::Unfold(operand) | Expr::Beta(operand) => match &**operand {
                Expr::Fold(_, folded) => Ok(Some(folded.clone())),
                _ => Ok(None),
            },
            Expr::Case(scrutinee, alternatives) => {
                let (constructor, fields) = scrutinee.spine();
                let fields: Vec<Term> = fields.into_iter().cloned().collect();
                let taken =
                    alternatives.iter().find(|it| it.constructor == *constructor && it.fields.len() == fields.len());
                taken.map(|branch| self.substitute(term, &branch.body, &fields)).transpose()
            }
            _ => Ok(None),
        }
    }
}

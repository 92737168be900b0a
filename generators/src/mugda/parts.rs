//! The parts of a finished term, each with its type, so that one can be named or changed.

use gainsay_calculi::mugda::check::Value;
use gainsay_calculi::mugda::syntax::{Expr, Term};
use gainsay_kit::generate::{Generate, pick_by};

use super::scope::{Generator, Scope};

/// A subterm that mentions no variable that is bound around it in the whole term.
pub(super) struct Part {
    /// See [`Subterm::position`](gainsay_kit::Subterm::position).
    position: usize,
    /// The number of binders above it.
    binders: u32,
    /// The subterm, in the scope of the whole.
    pub(super) term: Term,
    pub(super) ty: Value,
}

impl Part {
    /// `whole` with `new` in the place of this part. Both are in one scope.
    pub(super) fn replaced(&self, whole: &Term, new: &Term) -> Term {
        whole.replace_subterm(self.position, &new.shift(self.binders))
    }

    /// `whole` under one more variable, which stands in the place of this part.
    pub(super) fn abstracted(&self, whole: &Term) -> Term {
        self.replaced(&whole.shift(1), &Term::variable(0))
    }
}

impl Generator<'_> {
    /// The parts of `term` that applications and plain arrows lead to. The whole is not among them.
    pub(super) fn parts_of(&self, scope: &Scope, term: &Term) -> Vec<Part> {
        let mut parts = Vec::new();
        self.collect_parts(scope, term, (0, 0), &mut parts);
        parts.retain(|part| part.position > 0);
        parts
    }

    /// `term` with one part changed for another of the same type, whatever depends on it.
    pub(super) fn with_another_part(&mut self, scope: &Scope, term: &Term) -> Option<Term> {
        self.span("other part", |this| {
            let parts = this.parts_of(scope, term);
            // Another head would seldom take the same arguments.
            let is_head = |part: &Part| matches!(part.ty, Value::Pi(_)) && !matches!(*part.term, Expr::Lambda(..));

            (0..4).find_map(|_| {
                let part = pick_by(this.choices, &parts, |part| if is_head(part) { 1 } else { 6 })?;
                let new = this.term(scope, &part.ty, 0).filter(|new| *new != part.term)?;
                Some(part.replaced(term, &new))
            })
        })
    }

    /// Gives the type of `term`, and adds it to `parts`, if its head tells the type.
    fn collect_parts(&self, scope: &Scope, term: &Term, place: (usize, u32), parts: &mut Vec<Part>) -> Option<Value> {
        let (position, binders) = place;
        let ty = term.descend(|| match term.shape() {
            Expr::Variable(_) => scope.heads.iter().find(|head| head.placed.at(scope) == *term).map(|it| it.ty.clone()),
            Expr::Constant(name) => self.evaluator.signature.get(name.id).map(|entry| entry.ty.clone()),
            Expr::Infinity => Some(Value::SIZE),
            Expr::Successor(size) => self.collect_parts(scope, size, (position + 1, binders), parts),
            Expr::Apply(function, argument) => {
                let ty = self.collect_parts(scope, function, (position + 1, binders), parts)?;
                let Value::Pi(pi) = ty else { return None };
                let position = position + 1 + function.nodes();
                if self.collect_parts(scope, argument, (position, binders), parts).is_none() {
                    parts.push(Part { position, binders, term: argument.clone(), ty: pi.domain.clone() });
                }
                let value = if pi.codomain.is_dependent() { self.value(scope, argument)? } else { Value::SET };
                self.evaluator.instantiate(&pi.codomain, value).ok()
            }
            Expr::Pi(_, domain, codomain) => {
                self.collect_parts(scope, domain, (position + 1, binders), parts);
                let place = (position + 1 + domain.nodes(), binders + 1);
                self.collect_parts(scope, &codomain.strengthen(1)?, place, parts);
                None
            }
            _ => None,
        })?;
        parts.push(Part { position, binders, term: term.clone(), ty: ty.clone() });
        Some(ty)
    }
}

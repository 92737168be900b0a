//! Near misses of termination: one call strays, and is on something that need not be smaller.
//!
//! A checker can be wrong about such a call in four ways, and each case tries one. All of the size goes on the way to
//! the call. What lies beside that way is then drawn again a few times, since whether the call loops depends on it and
//! whether a checker accepts the call seldom does.

use gainsay_calculi::cic::matching::syntax::{Declaration, Definition, Expr, Sort, Term};
use gainsay_kit::generate::Generate;

use super::features::{Dialect, NearMiss};
use super::scope::{Generator, Stray};
use crate::cic::matching::harm;

/// How many times a part is drawn again in search of harm.
const REDRAWS: usize = 8;

impl Generator<'_> {
    /// Whether a term of this size is on the way to the call that strays. At size 1 it is that call.
    pub(super) fn is_on_the_way(&self, size: i32) -> bool {
        size > 0 && self.recursion.stray.is_some() && !self.recursion.has_strayed
    }

    /// A fixpoint of type `ty` that is little more than the way to a call that strays.
    pub(super) fn straying_fixpoint(&mut self, ty: &Term) -> Option<Declaration> {
        let goal = self.kernel.normal_form(ty).ok()?;
        let stray =
            self.one_of(&[(Stray::Variable, 3), (Stray::Computed, 2), (Stray::Hidden, 2), (Stray::Expanded, 5)])?;
        self.recursion.stray = Some(stray);
        let length = if stray == Stray::Expanded { 1 } else { self.one_of(&[(1, 1), (2, 4), (3, 5), (4, 2)])? };
        let body = self.fixpoint(&goal, length).filter(|_| self.recursion.has_strayed);
        (self.recursion.stray, self.recursion.has_strayed) = (None, body.is_some());
        let mut definition = Definition { name: self.names.fresh("f"), ty: ty.clone(), body: body?, evaluate: false };
        for _ in 0..REDRAWS {
            self.program.declarations.push(Declaration::Definition(definition.clone()));
            let is_harmful = harm::is_in_last(&self.program);
            self.program.declarations.pop();
            if is_harmful {
                break;
            }
            self.kernel.refuel();
            self.effort += 40;
            definition.body = self.scoped("redraw", |this| this.beside_the_way(&definition.body));
        }
        let steps = match stray {
            Stray::Expanded => self.one_of(&[(1, 3), (2, 4), (3, 3), (4, 1)])?,
            _ => usize::from(self.choices.chance(1, 4)),
        };
        definition.body = self.expanded_at_a_call(&definition.body, steps);
        self.kernel.refuel();
        Some(Declaration::Definition(definition))
    }

    /// The structural argument of the call that strays.
    pub(super) fn stray_argument(&mut self, ty: &Term, size: i32) -> Option<Term> {
        let is_covered = self.recursion.cover > 0
            || self.recursion.calls > 1
            || self.recursion.stray == Some(Stray::Expanded)
            || self.dialect == Dialect::Clauses;
        // With no part in scope nothing is smaller, so a checker has little to be wrong about.
        let has_parts = self.recursion.sizes.iter().any(|size| size.is_part);
        let size = match self.recursion.stray {
            Some(Stray::Variable | Stray::Computed | Stray::Expanded) if !has_parts && self.choices.chance(7, 8) => {
                return None;
            }
            Some(Stray::Hidden | Stray::Expanded) => is_covered.then_some(0)?,
            Some(Stray::Variable) => self.one_of(&[(0, 2), (1, 1), (2, 1)])?,
            Some(Stray::Computed) => self.one_of(&[(1, 3), (2, 2), (3, 1)])?,
            None => size.max(self.choices.below(3) as i32),
        };
        self.recursion.has_strayed = true;
        let term =
            self.with(|it| &mut it.recursion.arguments, self.recursion.arguments + 1, |this| this.term(ty, size));
        // A call that is plainly bad, in plain sight, is seldom worth a question.

        let is_blatant = !is_covered && term.as_ref().is_some_and(|term| self.is_plain(term));
        let term = term.filter(|_| !is_blatant || self.choices.chance(1, 8));
        self.recursion.has_strayed = term.is_some();
        term
    }

    /// Whether only variables may be used here, and not the structural argument itself.
    pub(super) fn wants_other_variables(&self) -> bool {
        self.recursion.arguments > 0 && self.recursion.stray == Some(Stray::Variable)
    }

    /// Whether the call that strays is to be on nothing that could pass for smaller.
    pub(super) fn wants_plainly_bad_call(&self) -> bool {
        matches!(self.recursion.stray, Some(Stray::Hidden | Stray::Expanded))
    }

    pub(super) fn may_stray(&self, size: i32) -> bool {
        self.ignores(NearMiss::Termination)
            && !self.recursion.has_strayed
            && (self.recursion.stray.is_none() || size == 1)
    }

    /// `term`, with some of the parts that have no call drawn again. Types, what is matched on, and the structural
    /// arguments of calls stay as they are.
    fn beside_the_way(&mut self, term: &Term) -> Term {
        let depth = self.kernel.depth();
        let is_callee = |index: u32| self.recursion.callees.iter().any(|it| it.depth + index == depth);
        let has_call = (0..depth).any(|index| is_callee(index) && term.mentions(index));
        if !has_call && depth > 0 {
            let ty = self.kernel.type_of(term).ok().filter(|ty| self.kernel.sort_of(ty) == Ok(Sort::SET));
            let size = self.choices.below(3) as i32;
            let new = ty.filter(|_| self.choices.chance(2, 3)).and_then(|ty| self.term(&ty, size));
            return new.unwrap_or_else(|| term.clone());
        }
        let (head, count) = term.head();
        let callee = self.recursion.callees.iter().find(|it| self.kernel.level_of(head) == Some(it.depth - 1));
        let is_structural = callee.is_some_and(|callee| callee.argument.map(|place| place + 1) == Some(count));
        let mut position = 0;
        term.map(|binders, child| {
            position += 1;
            let stays = match (term.shape(), position - 1) {
                (Expr::Apply(..), 1) => is_structural,
                (Expr::Match(_), 0) => child.height() == 1,
                _ => false,
            };
            self.scoped("part", |this| {
                if this.enter(term, position - 1, binders).is_none() || stays {
                    child.clone()
                } else {
                    this.beside_the_way(child)
                }
            })
        })
    }
}

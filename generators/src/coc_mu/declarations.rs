//! Assumptions, datatypes, and the main term.

use std::collections::HashSet;

use gainsay_calculi::coc_mu::{Expr, Role, Term};
use gainsay_kit::generate::{Generate, Table};
use gainsay_kit::lambda::arrow;
use gainsay_kit::{Name, Variable};

use super::features::NearMiss;
use super::scope::{Generator, Typed, name_for};

impl Generator<'_> {
    /// Most often assumes one more variable.
    pub(super) fn assumption(&mut self) -> Option<()> {
        let ty = self.choices.chance(5, 6).then(|| self.classifier(3))??;
        self.context.push(Variable { name: name_for(&ty), role: Role::Assumption, ty });
        Some(())
    }

    /// Perhaps declares one more datatype, and says whether it did. There is always a first.
    pub(super) fn datatype(&mut self) -> bool {
        let is_first = self.context.last().is_none_or(|last| last.role == Role::Assumption);
        if !is_first && !self.choices.chance(2, 5) {
            return false;
        }
        self.context.push(Variable { name: Name::Hint("T"), role: Role::Datatype, ty: Expr::Star.into() });
        let mut types = vec![self.constructor(if self.features.kinds > 1 { 3 } else { 1 })];
        while types.len() < 4 && self.choices.chance(3, 5) {
            types.push(self.constructor(2));
        }
        for (siblings, ty) in (0..).zip(types) {
            self.context.push(Variable { name: Name::Hint("k"), role: Role::Constructor, ty: ty.shift(siblings) });
        }
        true
    }

    /// A constructor's type, with a chance of `eagerness` in 4 of each further field.
    pub(super) fn constructor(&mut self, eagerness: u32) -> Term {
        let mut ty = Term::variable(0);
        self.repeat("field", 3, |this, _| {
            let field = this.choices.chance(eagerness, 4).then(|| this.field()).flatten();
            field.map(|field| ty = arrow(field, &ty)).is_some()
        });
        ty
    }

    /// The type of a field: as a near miss, any term.
    pub(super) fn field(&mut self) -> Option<Term> {
        let size = 2 * self.choices.below(3) as i32;
        if self.near_miss(NearMiss::Field) { self.any(size).map(|(term, _)| term) } else { self.classifier(size) }
    }

    /// Most often something that takes a step, and now and then a type or a kind.
    pub(super) fn main(&mut self, size: i32) -> Option<Term> {
        if !self.choices.chance(79, 80) {
            return self.classifier(size / 2);
        }
        let is_large_enough = |term: &Term| term.nodes() as i32 >= size && variety(term) >= size.min(30) / 2;
        self.afresh(8, 40 + 2 * size as u32, |this, tries| {
            let kept = |(term, _): Typed| (tries >= 6 || is_large_enough(&term)).then_some(term);
            let rules: Table<'_, Self, _> = &[
                ("redex", 6, &|this| kept(this.redex(size, Self::body)?)),
                ("elimination", 2, &|this| kept(this.elimination(size)?)),
                ("case", this.features.cases, &|this| kept(this.case(None, size)?)),
            ];
            this.goal("main", |this| this.by_any(rules))
        })
    }
}

/// How many different subterms `term` has. One that is large only because its annotations repeat has few.
fn variety(term: &Term) -> i32 {
    let seen: HashSet<_> = term.subterms().into_iter().map(|part| part.term).collect();
    seen.len() as i32
}

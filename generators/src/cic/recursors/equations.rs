//! Equations that are proved by conversion.

use gainsay_calculi::cic::recursors::local::convertibility;
use gainsay_calculi::cic::recursors::syntax::{Declaration, Expr, Global, Term, sort};

use super::features::NearMiss;
use super::scope::Generator;
use super::terms::without_redexes;

impl Generator<'_> {
    pub(super) fn equation(&mut self) -> Option<Declaration> {
        let term = if self.choices.chance(1, 8) {
            let depth = 1 + self.choices.below(3) as u32;
            sort(self.level_of_depth(depth))
        } else {
            self.hypotheses(2);
            let budget = self.budget();
            let mut draw = || self.any_term(budget).map(|(term, _)| (self.kernel.is_proof(&term) == Ok(true), term));
            // Any two proofs are equal, so few equations between them are worth stating.
            draw().filter(|(is_proof, _)| !is_proof).or_else(draw)?.1
        };
        let mut sides = [term.clone(), term];
        if self.strikes(NearMiss::Equation, 1) {
            sides[1] = self.differing(&sides[1]);
        } else if self.choices.chance(1, 4) {
            // A function may ignore the part that differs.
            sides[1] =
                Some(self.differing(&sides[1])).filter(|it| self.kernel.convertible(&sides[0], it) == Ok(true))?;
        } else {
            sides[1] = self.convertible_with(&sides[1]);
        }
        while self.choices.chance(1, 2) {
            let side = &mut sides[self.choices.below(2)];
            *side = self.convertible_with(side);
        }
        sides.rotate_left(self.choices.below(2));
        self.stated(&sides[0], &sides[1])
    }

    /// A definition that is accepted just if `left` and `right` are convertible.
    pub(super) fn stated(&mut self, left: &Term, right: &Term) -> Option<Declaration> {
        let ty = without_redexes(&self.kernel.type_of(left).ok()?);
        let (statement, proof) = if self.choices.chance(1, 2) {
            let level = self.kernel.level_of(&ty).ok()?;
            let constant = |name: &str| Term::new(Expr::Constant(Global(name.into()), [level.clone()].into()));
            let start = [ty, left.clone()];
            (constant("Equal").applied(start.clone()).applied([right.clone()]), constant("Equal.refl").applied(start))
        } else {
            convertibility(&ty, left, right)
        };
        let arguments = self.scope.needed_by(&[&statement]);
        Some(Declaration::Definition(self.defined(&arguments, &proof, &statement)))
    }
}

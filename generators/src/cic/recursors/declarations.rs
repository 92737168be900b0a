//! Definitions, and equations that are proved by conversion.

use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{Local, lambda, pi};
use gainsay_calculi::cic::recursors::signature::Constant;
use gainsay_calculi::cic::recursors::syntax::{
    Declaration, Definition, Expr, Global, Kind, Term, convertibility, sort,
};
use gainsay_kit::generate::choose;

use super::{Generator, NearMiss};

impl Generator<'_> {
    pub(super) fn hypotheses(&mut self, most: usize) {
        for _ in 0..most {
            if !self.choices.chance(2, 3) {
                break;
            }
            let ty = self.any_type(2);
            self.assume(&ty);
        }
    }

    pub(super) fn definition(&mut self) -> Option<Declaration> {
        self.hypotheses(3);
        let budget = self.budget();
        let (body, ty) = self.any_term(budget)?;
        Some(self.definition_of(&body, ty))
    }

    /// A definition that takes a proof apart.
    pub(super) fn definition_from_proof(&mut self) -> Option<Declaration> {
        let is_proposition = |it: &Constant| *it.ty.arrows().1 == sort(Level::Zero);
        let major = self.major(2, &is_proposition)?;
        let body = if self.choices.chance(1, 2) { self.projected(&major) } else { self.eliminated(&major, None, 2) }?;
        let ty = self.kernel.type_of(&body)?;
        Some(self.definition_of(&body, ty))
    }

    pub(super) fn definition_of(&mut self, body: &Term, mut ty: Term) -> Declaration {
        if self.choices.chance(1, 4) {
            ty = self.convertible_with(&ty);
        }
        let keeps_all = self.choices.chance(1, 3);
        let arguments = if keeps_all { self.scope.hypotheses() } else { self.scope.needed_by(&[body, &ty]) };
        Declaration::Definition(self.defined(&arguments, body, &ty))
    }

    pub(super) fn defined(&mut self, arguments: &[Local], body: &Term, ty: &Term) -> Definition {
        let is_proof = self.kernel.level_of(ty) == Some(Level::Zero);
        let is_data = arguments.is_empty() && self.levels.is_empty() && self.kernel.signature.datatype_of(ty).is_some();
        let kinds = [
            (Kind::Regular, 8),
            (Kind::Evaluated, if is_data && !is_proof { 24 } else { 0 }),
            (Kind::Abbreviation, 2),
            (Kind::Irreducible, 2),
            (Kind::Theorem, self.if_on(Feature::Theorem, if is_proof { 12 } else { 0 })),
            (Kind::Opaque, self.if_on(Feature::Opaque, 2)),
        ];
        Definition {
            kind: choose(self.choices, kinds),
            name: self.new_name("f"),
            levels: self.levels.clone(),
            ty: pi(arguments, ty),
            body: lambda(arguments, body),
        }
    }

    pub(super) fn equation(&mut self) -> Option<Declaration> {
        let term = if self.choices.chance(1, 8) {
            let depth = 1 + self.choices.below(3) as u32;
            sort(self.level_of_depth(depth))
        } else {
            self.hypotheses(2);
            let budget = self.budget();
            let mut draw = || self.any_term(budget).map(|(term, _)| (self.kernel.is_proof(&term), term));
            // Any two proofs are equal, so few equations between them are worth stating.
            draw().filter(|(is_proof, _)| !is_proof).or_else(draw)?.1
        };
        let mut sides = [term.clone(), term];
        if self.strikes(NearMiss::Equation, 1) {
            sides[1] = self.differing(&sides[1]);
        } else if self.choices.chance(1, 4) {
            // A function may ignore the part that differs.
            sides[1] = Some(self.differing(&sides[1])).filter(|it| self.kernel.convertible(&sides[0], it))?;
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
        let ty = super::terms::without_redexes(&self.kernel.type_of(left)?);
        let (statement, proof) = if self.choices.chance(1, 2) {
            let level = self.kernel.level_of(&ty)?;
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

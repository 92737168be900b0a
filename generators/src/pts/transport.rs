//! Transport between two terms of one type, which is well typed only if they are convertible.

use gainsay_calculi::pts::{Expr, Term};
use gainsay_kit::generate::Products;

use super::scope::{Generator, lambda, name_for};

/// How often a part is drawn before the transport is given up.
const TRIES: u32 = 6;

impl Generator<'_> {
    /// `(λP : K → s. λx : P a. (λy : P b. y) x) (λk : K. T)`, for some `a` and `b` of a type `K`. If the checker takes
    /// them for equal, the step puts `T` for `P`, and that may tell them apart.
    pub(super) fn transport(&mut self, size: u32) -> Option<Term> {
        self.patience = 40 + 2 * size;
        let (model, _) = self.some_type(&|_| true, 1)?;
        let sort = self.type_of(&model)?;
        let (_, kind) = self.some_type(&|_| true, size / 8)?;
        let one = self.inhabit(&kind, size / 6)?;
        let another = |this: &mut Self| (0..TRIES).find_map(|_| this.inhabit(&kind, size / 6).filter(|it| *it != one));
        let other = if self.choices.chance(1, 2) { self.disguised(&one) } else { another(self)? };
        let family = self
            .under(&kind, |this| (0..TRIES).find_map(|size| this.inhabit(&sort, size).filter(|ty| ty.mentions(0))))?;
        let at = |term: &Term, depth| Term::new(Expr::Apply(Term::variable(depth), term.shift(depth + 1)));
        let cast = Expr::Apply(lambda(at(&other, 1), Term::variable(0)), Term::variable(0)).into();
        let families = Expr::Pi(name_for(&kind), kind.clone(), sort).into();
        Some(Expr::Apply(lambda(families, lambda(at(&one, 0), cast)), lambda(kind, family)).into())
    }
}

//! Terms of one type that are much alike, so that equality and subtyping often hold between them.

use gainsay_calculi::mugda::check::{Atom, Kind, Value};
use gainsay_calculi::mugda::syntax::{Expr, Term};
use gainsay_kit::Name;

use super::features::Feature;
use super::scope::{Budget, Generator, Head, Scope, name_for};
use super::types::Binders;

impl Generator<'_> {
    pub(super) fn variants(&mut self) -> Option<()> {
        if self.has(Feature::Resizings) {
            return self.resizings(8);
        }
        match self.some_datatype(|family| family.coinductive).filter(|_| self.choices.chance(2, 3)) {
            Some(codata) => {
                let mut binders = Binders::new(&Scope::default(), true);
                binders.spare = 0;
                let ty = self.instance(&mut binders, codata, None)?;
                self.unrollings(&ty)
            }
            None => self.resizings(3),
        }
    }

    /// Terms of a codata type, each also unrolled.
    fn unrollings(&mut self, written: &Term) -> Option<()> {
        let scope = Scope::default();
        let ty = self.value(&scope, written)?;
        for _ in 0..3 {
            let term = self.term(&scope, &ty, 0)?;
            let unrolled = self.evaluator.force(&self.value(&scope, &term)?).ok()?;
            for body in [Some(term), unrolled.and_then(|value| self.quote(&scope, &value))].into_iter().flatten() {
                self.declare_let(written.clone(), body, false)?;
            }
        }
        Some(())
    }

    /// One type over a size variable, several times with other sizes.
    fn resizings(&mut self, budget: Budget) -> Option<()> {
        let scope = self.bind(&Scope::default(), self.evaluator.fresh().into(), &Value::SIZE)?;
        let ty = self.term(&scope, &Value::SET, budget)?;
        for _ in 0..4 {
            let body = Expr::Lambda(Name::Hint("i"), self.resized(&scope, &ty)?).into();
            self.declare_let(Expr::Pi(Name::Hint("i"), Expr::Size.into(), Expr::Set.into()).into(), body, false)?;
        }
        Some(())
    }

    /// Now and then, where subtyping lets the argument at `position` of a constructor differ from the `forced` value of
    /// the type `ty`: a smaller one.
    pub(super) fn subsumed(
        &mut self,
        scope: &Scope,
        head: &Head,
        position: usize,
        forced: &Value,
        ty: &Value,
    ) -> Option<Term> {
        let family = self.evaluator.signature.family_of(head.placed.term.head_constant()?.id)?.clone();
        let has_sizes = scope.sized.get(0).is_some();
        if family.is_size(position) && !family.coinductive && has_sizes && forced.is(Atom::Infinity) {
            return self.choices.chance(1, 2).then(|| self.term(scope, &Value::SIZE, 0))?;
        }
        let can_differ = family.is_positive(position) && (has_sizes || matches!(ty, Value::Pi(_)));
        let term =
            (can_differ && self.uses(Feature::Sizes, 1, 2)).then(|| self.resized_family(scope, forced, ty))??;
        self.fits(&self.value(scope, &term)?, forced).then_some(term)
    }

    /// A type or a family of types, of the given `kind`, with other sizes.
    fn resized_family(&mut self, scope: &Scope, family: &Value, kind: &Value) -> Option<Term> {
        let Value::Pi(pi) = kind else {
            let ty = self.quote(scope, family).filter(|_| kind.is(Atom::Set) && self.is_small(family))?;
            return self.resized(scope, &ty);
        };
        let variable = Value::from(self.evaluator.fresh());
        let inside = self.bind(scope, variable.clone(), &pi.domain)?;
        let member = self.evaluator.apply(family, vec![variable.clone()]).ok()?;
        let body = self.resized_family(&inside, &member, &self.evaluator.instantiate(&pi.codomain, variable).ok()?)?;
        Some(Expr::Lambda(name_for(&pi.domain), body).into())
    }

    /// `ty` with some of the sizes changed on which nothing depends.
    fn resized(&mut self, scope: &Scope, ty: &Term) -> Option<Term> {
        let (head, arguments) = ty.spine();
        match head.shape() {
            Expr::Pi(name, domain, codomain) if !codomain.mentions(0) => {
                let codomain = self.resized(scope, &codomain.strengthen(1)?)?.shift(1);
                Some(Expr::Pi(name.clone(), self.resized(scope, domain)?, codomain).into())
            }
            Expr::Constant(name) if matches!(self.evaluator.signature.kind(name.id), Some(Kind::Data(_))) => {
                let mut kind = self.evaluator.signature.get(name.id)?.ty.clone();
                let mut resized = head.clone();
                for argument in arguments {
                    let Value::Pi(pi) = kind else { return None };
                    let is_free = !pi.codomain.is_dependent();
                    let argument = match self.quote(scope, &pi.domain)?.shape() {
                        Expr::Size if is_free => self.term(scope, &Value::SIZE, 0)?,
                        Expr::Set if is_free => self.resized(scope, argument)?,
                        _ => argument.clone(),
                    };
                    kind = self.evaluator.instantiate(&pi.codomain, self.value(scope, &argument)?).ok()?;
                    resized = resized.applied([argument]);
                }
                Some(resized)
            }
            _ => Some(ty.clone()),
        }
    }
}

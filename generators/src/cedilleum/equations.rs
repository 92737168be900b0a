//! Equations, their proofs, and what can be done with a proof.

use gainsay_calculi::cedilleum::{Expr, Flavour, Mode, Term, apply_all, erase, spine};
use gainsay_kit::Name;
use gainsay_kit::generate::{Editable, Generate, edit_term, largest_type, smaller};

use super::features::NearMiss;
use super::scope::{Generator, Typed, product, written};

impl Generator<'_> {
    /// An equation that is true, that may be, or that is the absurd one.
    pub(super) fn equation(&mut self, size: i32) -> Option<Term> {
        self.by_one(&[
            ("true", 3, &|this| this.equation_of(size, true)),
            ("any", 3, &|this| this.equation_of(size, false)),
            ("absurd", 1, &|_| Some(Expr::absurdity())),
        ])
    }

    fn equation_of(&mut self, size: i32, is_true: bool) -> Option<Term> {
        self.erased(|this| {
            let computed = this.choices.chance(1, 6).then(|| this.computed_side()).flatten();
            let fits = |this: &Self, (term, _): &Typed| term.nodes() <= largest_type(this.choices) / 5;
            let (left, ty) = computed.or_else(|| this.synthesise(size.min(3) - 1).filter(|it| fits(this, it)))?;
            let right = if is_true { this.expanded(&left)? } else { this.inhabit(&ty, 1)? };
            Some(Expr::Equal(left, right).into())
        })
    }

    /// A side of an equation that has to be evaluated, such as a match.
    fn computed_side(&mut self) -> Option<Typed> {
        let ty = self.of_datatype(1)?;
        let term = written(&erase(&self.computation(&ty, 4)?))?;
        (term.nodes() <= largest_type(self.choices) / 2).then_some((term, ty))
    }

    /// Defines `λ x . β` at the type `Π x : D . {t ≃ t'}`, where `t'` is an edit of `t`. That asks conversion about
    /// two open terms that are nearly the same, and the search for harm then tries the equation on closed ones.
    pub(super) fn conjecture(&mut self, size: i32) -> Option<()> {
        self.patience = 30 + 2 * size as u32;
        let domain = self.of_datatype(1)?;
        let depth = self.depth() + 1;
        let (left, right) = self.under_one(Mode::Kept, &domain, |this| {
            let left = (0..4).find_map(|_| {
                let goal = this.of_datatype(1)?;
                written(&erase(&this.computation(&goal, size)?)).filter(|term| term.mentions(0))
            })?;
            let right = edit_term(this.choices, &left, depth);
            Some((left, right))
        })?;
        let proof = Expr::Lambda(Mode::Kept, Name::Hint("x"), None, Expr::Beta(None).into()).into();
        self.define("main", Some(product(Mode::Kept, domain, Expr::Equal(left, right).into())), proof, None);
        Some(())
    }

    /// An untyped term that is convertible with `term`.
    fn expanded(&mut self, term: &Term) -> Option<Term> {
        let constant = || Expr::Lambda(Mode::Kept, Name::Hint("y"), None, term.shift(1)).into();
        self.by_one(&[
            ("itself", 3, &|_| Some(term.clone())),
            ("erasure", 2, &|_| written(&erase(term))),
            ("identity", 2, &|_| Some(apply_all(Expr::identity(), [(Flavour::Explicit, term.clone())]))),
            ("constant", 1, &|this| Some(apply_all(constant(), [(Flavour::Explicit, this.raw(2))]))),
        ])
    }

    pub(super) fn proof(&mut self, left: &Term, right: &Term, size: i32) -> Option<Term> {
        if size > 0 && self.choices.chance(1, 5) {
            return Some(Expr::Sym(self.inhabit(&Expr::Equal(right.clone(), left.clone()).into(), size - 1)?).into());
        }
        if !self.checker.terms_convert(left, right).ok()? && !self.near_miss(NearMiss::Equation) {
            return None;
        }
        let has_witness = self.choices.chance(self.features.casts, 12);
        Some(Expr::Beta(has_witness.then(|| self.raw(size))).into())
    }

    /// A term for `goal` by φ, δ or ρ.
    pub(super) fn cast(&mut self, goal: &Term, size: i32) -> Option<Term> {
        self.by_one(&[
            ("φ", 1, &|this| this.phi(goal, size)),
            ("δ", 1, &|this| match this.near_miss(NearMiss::Cast) {
                true => Some(Expr::Delta(Expr::Beta(None).into()).into()),
                false => Some(Expr::Delta(this.inhabit(&Expr::absurdity(), smaller(size, 2))?).into()),
            }),
            ("ρ", 1, &|this| this.rho(goal, size)),
        ])
    }

    fn phi(&mut self, goal: &Term, size: i32) -> Option<Term> {
        if let Some((proof, left, right)) = self.erased(Self::hypothesis)
            && self.can_run(&right)
            && self.checker.check(&left, goal).is_ok()
        {
            return Some(Expr::Phi(proof, written(&left)?, written(&right)?).into());
        }
        let typed = self.inhabit(goal, size / 2)?;
        let untyped =
            if self.near_miss(NearMiss::Cast) { self.synthesise(size / 2)?.0 } else { self.expanded(&typed)? };
        Some(Expr::Phi(Expr::Beta(None).into(), typed, untyped).into())
    }

    fn rho(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let (proof, from, to) = self.some_proof(goal, size)?;
        let before = written(&rewritten(goal, &to, &from))?;
        let after = rewritten(&before, &from, &to);
        let star = Expr::Star.into();
        [&before, &after].into_iter().try_for_each(|ty| self.checker.check_kind(ty, &star)).ok()?;
        self.checker.types_convert(&after, goal).ok()?.then_some(())?;
        Some(Expr::Rho(proof, Expr::Chi(before.clone(), self.inhabit(&before, size - 2)?).into()).into())
    }

    /// A variable that proves an equation, with the two sides.
    fn hypothesis(&mut self) -> Option<(Term, Term, Term)> {
        let (proof, ty) = self.some_variable(|ty| matches!(**ty, Expr::Equal(..)))?;
        if let Expr::Equal(left, right) = &*ty { Some((proof, left.clone(), right.clone())) } else { None }
    }

    /// `ρ proof - term` or `ς proof`, with the type that comes of it.
    pub(super) fn rewritten(&mut self, size: i32) -> Option<Typed> {
        let (term, ty) = self.synthesise(size - 2)?;
        if let Expr::Equal(left, right) = &*ty
            && self.choices.chance(1, 3)
        {
            return Some((Expr::Sym(term).into(), Expr::Equal(right.clone(), left.clone()).into()));
        }
        let (proof, from, to) = self.some_proof(&ty, size)?;
        let rewritten = rewritten(&ty, &from, &to);
        let is_kinded = self.checker.check_kind(&rewritten, &Expr::Star.into()).is_ok();
        (is_kinded || self.near_misses.are_allowed).then(|| (Expr::Rho(proof, term).into(), rewritten))
    }

    /// A proof that synthesises its equation, with the two sides: a hypothesis, or one about a term in `ty`.
    fn some_proof(&mut self, ty: &Term, size: i32) -> Option<(Term, Term, Term)> {
        let explicit = spine(ty).1.into_iter().filter_map(|(flavour, it)| (flavour == Flavour::Explicit).then_some(it));
        let terms =
            if let Expr::Equal(left, right) = &**ty { vec![left.clone(), right.clone()] } else { explicit.collect() };
        self.erased(|this| {
            if let Some(hypothesis) = this.choices.chance(1, 2).then(|| this.hypothesis()).flatten() {
                return Some(hypothesis);
            }
            let left = written(&this.choices.pick(&terms).cloned().or_else(|| Some(this.synthesise(0)?.0))?)?;
            let right = this.expanded(&left)?;
            let proof = this.proof(&left, &right, size / 4)?;
            Some((Expr::Chi(Expr::Equal(left.clone(), right.clone()).into(), proof).into(), left, right))
        })
    }
}

/// What ρ makes of `ty`. The checker has its own way to find that, so that a fault in one shows against the other.
fn rewritten(ty: &Term, from: &Term, to: &Term) -> Term {
    if !matches!(**ty, Expr::Product(..) | Expr::Equal(..)) && erase(ty) == erase(from) {
        return to.clone();
    }
    let mut positions = 0..;
    ty.map(|binders, part| match positions.next() {
        Some(position) if ty.takes_any_term(position) => rewritten(part, &from.shift(binders), &to.shift(binders)),
        _ => part.clone(),
    })
}

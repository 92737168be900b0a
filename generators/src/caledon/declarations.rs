//! Families, axioms, definitions and queries.

use gainsay_calculi::caledon::{Expr, Mode, Order, Role, Term, TermExt};
use gainsay_kit::generate::{Generate, Products};

use super::features::{Features, NearMiss};
use super::scope::{Constant, Generator, Typed, is_kind, lambda, pi};

impl Generator<'_> {
    /// A signature, and a term that is most often a redex, so that there is a step to take.
    pub(super) fn main(&mut self) {
        self.signature(true);
        let size = self.choices.size();
        let main = self.afresh(6, 30 + size, |this, tries| {
            let is_redex = size > 3 && this.choices.chance(7, 8);
            let typed =
                if is_redex { this.redex(size, |this, _, size| this.any_term(size)) } else { this.any_term(size) };
            typed.filter(|(term, _)| tries >= 4 || term.nodes() as u32 >= size / 2)
        });
        if let Some(typed) = main {
            self.define(typed);
        }
    }

    pub(super) fn define(&mut self, (term, ty): Typed) {
        let written = self.annotation(&ty);
        self.declare("d", written, ty, Role::Definition(term));
    }

    /// Runs `build` for each of up to `most` elements, each with a `chance` in 4 of being there.
    pub(super) fn some(
        &mut self,
        label: &'static str,
        most: usize,
        chance: u32,
        mut build: impl FnMut(&mut Self) -> Option<()>,
    ) {
        self.repeat(label, most, |this, _| {
            this.patience = 10;
            this.choices.chance(chance, 4).then(|| build(this)).is_some()
        });
    }

    /// A type of data, families over what there is, and then `others`: definitions and constants of any type.
    pub(super) fn signature(&mut self, others: bool) {
        let usual = self.features;
        self.features = Features { redexes: 0, applications: 20, products: 4, disguises: 0 };
        self.family(0);
        self.some("family", 3, if others { 2 } else { 3 }, |this| {
            let size = this.choices.pick(&[2, 0, 4, 5]).copied()?;
            this.family(size)
        });
        self.features = Features { redexes: 1, products: 12, ..self.features };
        self.some("constant", if others { 3 } else { 0 }, 2, |this| {
            this.by_one(&[
                ("constant", 1, &|this| {
                    this.classifier(5).map(|(written, ty)| _ = this.declare("c", written, ty, Role::Constant))
                }),
                ("family", 1, &|this| this.kind(2).and_then(|kind| this.definition_of(&this.normal(&kind)?))),
                ("term", 1, &|this| this.some_type(4).and_then(|(_, ty)| this.definition_of(&ty))),
            ])
        });
        self.features = usual;
    }

    fn definition_of(&mut self, ty: &Term) -> Option<()> {
        let itself = Constant { term: Expr::Constant(self.next_name("d")).into(), ty: ty.clone(), value: None };
        let circular = self.near_miss(NearMiss::Circularity).then_some(itself);
        let value = self.within(|it| &mut it.constants, circular, |this| this.inhabit(ty, 5));
        value.map(|value| self.define((value, ty.clone())))
    }

    fn family(&mut self, size: u32) -> Option<()> {
        let kind = self.kind(size)?;
        let (ty, stem) = (self.normal(&kind)?, if size == 0 { "t" } else { "p" });
        let name = self.declare(stem, kind, ty.clone(), Role::Constant);
        let family: Typed = (Expr::Constant(name.clone()).into(), ty);
        let mut is_first = true;
        self.some("axiom", 3, 3, |this| {
            let binders = if std::mem::take(&mut is_first) { 1 } else { 3 };
            let written = this.clause(&family, binders + family.1.target().1)?;
            let order = if this.choices.chance(1, 2) { Order::Concurrent } else { Order::Sequential };
            let ty = this.normal(&written)?;
            this.declare("k", written, ty, Role::Axiom(name.clone(), order));
            Some(())
        });
        Some(())
    }

    /// Up to `binders` products around an instance of `family`.
    fn clause(&mut self, family: &Typed, binders: u32) -> Option<Term> {
        if self.choices.chance(binders, binders + 1) {
            let domain = self.span("premise", |this| match Self::as_product(&family.1) {
                // Some variables are for the family's own arguments.
                Some([own, _]) if this.choices.chance(1, 3) => Some((own.clone(), own.clone())),
                _ => this.choices.pick(&[0, 0, 2, 3]).and_then(|&size| this.classifier(size)),
            });
            let (mode, (written, domain)) = (self.mode(), domain?);
            return Some(pi(mode, written, self.under(&domain, |this| this.clause(family, binders - 1))?));
        }
        if self.near_miss(NearMiss::Family) {
            return self.some_type(2).map(|(ty, _)| ty);
        }
        let mut typed = family.clone();
        while matches!(*typed.1, Expr::Pi(..)) {
            let size = self.choices.below(3) as u32;
            typed = self.apply(typed, None, size)?;
        }
        Some(typed.0)
    }

    /// Families, a proof that is built from their axioms, and queries, of which the first asks for what that proves.
    pub(super) fn logic_program(&mut self) {
        self.signature(false);
        self.features = Features { redexes: 0, disguises: 0, ..self.features };
        let size = self.choices.size() / 3;
        let proof = self.afresh(6, 20, |this, _| {
            let typed = if this.choices.chance(1, 3) { this.any_term(size) } else { this.application(size) };
            typed.filter(|(_, ty)| !is_kind(ty))
        });
        if let Some(proof) = proof {
            let packed = if self.choices.chance(1, 2) { self.existential(&proof) } else { None };
            let (proof, ty) = packed.unwrap_or(proof);
            self.declare("d", ty.clone(), ty.clone(), Role::Definition(proof));
            self.constants.pop();
            self.declare("q", ty.clone(), ty, Role::Query);
        }
        self.some("query", 2, 1, |this| {
            this.some_type(5).map(|(written, ty)| _ = this.declare("q", written, ty, Role::Query))
        });
    }

    /// From a proof of `A[t]`, one of `∃x. A[x]`, in the usual encoding.
    fn existential(&mut self, (proof, ty): &Typed) -> Option<Typed> {
        let mut hidden = None;
        let open = self.somewhere(ty, &mut |this, part| {
            hidden = Some((part.clone(), this.type_of(part)?)).filter(|_| part.loose() == 0 && !is_kind(part));
            Some(Term::variable(this.depth()))
        })?;
        let (witness, domain) = hidden.filter(|_| open.height() > 1)?;
        let premise = pi(Mode::Explicit, domain, pi(Mode::Explicit, open.clone(), Term::variable(2)));
        let goal = pi(Mode::Explicit, self.sort.clone(), pi(Mode::Explicit, premise.clone(), Term::variable(1)));
        self.type_of(&goal).filter(|_| open.substitute_one(&witness) == *ty)?;
        let body = Term::variable(0).applied(Mode::Explicit, witness).applied(Mode::Explicit, proof.clone());
        Some((lambda(Mode::Explicit, self.sort.clone(), lambda(Mode::Explicit, premise, body)), goal))
    }
}

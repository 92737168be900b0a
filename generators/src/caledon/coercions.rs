//! Definition 4.2.6: derivations of `x : B` from `x : A`, by the rules that leave no trace.

use gainsay_calculi::caledon::{Expr, Mode, Role, Term, TermExt};
use gainsay_kit::generate::{Generate, Products, Table, when};

use super::features::{Features, NearMiss};
use super::scope::{Generator, Typed, lambda, name_for, pi};

impl Generator<'_> {
    pub(super) fn coercion(&mut self) {
        self.has_eta = false;
        self.signature(true);
        self.implicits = 7;
        self.features = Features { redexes: 1, products: 20, ..self.features };
        let size = self.choices.size();
        self.patience = 20 + size;
        let Some((written, mut ty)) = self.some_type(size / 6) else { return };
        // Products whose variable is not used are rare by chance, since the rest is built to use what is in scope.
        let mut products = Vec::new();
        self.some("product", 2, 2, |this| this.domain().map(|domain| products.push((this.mode(), domain))));
        let written = products.into_iter().fold(written, |rest, (mode, domain)| {
            ty = pi(mode.clone(), domain.clone(), ty.shift(1));
            pi(mode, domain, rest.shift(1))
        });
        self.patience = 20 + size;
        let subject = Expr::Constant(self.declare("x", written, ty.clone(), Role::Constant)).into();
        self.constants.pop();
        if let Some(typed) = self.steps(&(subject, ty), size / 6) {
            self.define(typed);
        }
    }

    /// A type or a kind, most often of something in scope.
    fn domain(&mut self) -> Option<Term> {
        if self.choices.chance(1, 8) { self.classifier(2) } else { self.head_where(|_| true) }.map(|(_, ty)| ty)
    }

    /// A derivation for the closed `subject` in at most `length` steps.
    fn steps(&mut self, subject: &Typed, length: u32) -> Option<Typed> {
        let rules: Table<'_, Self, _> = &[
            ("start", 1, &|_| Some(subject.clone())),
            ("instantiate", when(length > 0, 8), &|this| {
                let (premise, ty) = this.steps(subject, length - 1)?;
                let Expr::Pi(Mode::Implicit(label), _, domain, codomain) = &*ty else { return Some((premise, ty)) };
                let argument = this.inhabit(domain, 2)?;
                let ty = this.instance(codomain, &argument)?;
                Some((premise.applied(Mode::Silent(label.clone()), argument), ty))
            }),
            ("abstract", when(length > 0, 5), &|this| {
                let (domain, mode) = (this.domain()?, this.mode());
                let (premise, ty) = this.under(&domain, |this| {
                    let typed = this.steps(subject, length - 1)?;
                    if this.near_miss(NearMiss::Witness) { this.packed(typed, &domain) } else { Some(typed) }
                })?;
                Some((lambda(Mode::Silent(mode.label()?.clone()), domain.clone(), premise), pi(mode, domain, ty)))
            }),
            ("strengthen", when(length > 0, 1), &|this| {
                let domain = this.domain()?;
                let (premise, ty) = this.under(&domain, |this| this.steps(subject, length - 1))?;
                let ty = ty.strengthen(1).filter(|_| !premise.mentions(0) || this.near_miss(NearMiss::Strength))?;
                Some((Expr::Strengthen(name_for(&domain), domain, premise).into(), ty))
            }),
        ];
        self.goal("step", |this| this.by_any(rules))
    }

    /// The premise of abs/f, with a part of its type, of the type `domain`, as the witness.
    fn packed(&mut self, (premise, ty): Typed, domain: &Term) -> Option<Typed> {
        let outer = self.depth();
        let mut witness = None;
        let general = self.somewhere(&ty, &mut |this, part| {
            let depth = this.depth() - outer;
            witness = part.strengthen(depth).filter(|_| this.type_of(part) == Some(domain.shift(depth + 1)));
            Some(Term::variable(depth))
        })?;
        Some((Expr::Witness(general.clone(), witness?, premise).into(), general))
    }
}

//! Conversion, with proof irrelevance, and η for functions and structures.

use gainsay_kit::deep;

use super::{Corner, Kernel};
use crate::cic::Premise;
use crate::cic::recursors::level::Level;
use crate::cic::recursors::local::Local;
use crate::cic::recursors::syntax::{Expr, Term};

impl Kernel<'_> {
    pub fn convertible(&mut self, left: &Term, right: &Term) -> bool {
        left == right || (self.spend(1) && deep(|| self.compare(left, right)))
    }

    fn compare(&mut self, left: &Term, right: &Term) -> bool {
        if self.is_proof(left) {
            return self.have_one_type(left, right);
        }
        let (left, right) = (self.whnf(left), self.whnf(right));
        left == right
            || self.congruent(&left, &right)
            || self.by_expansion(&left, &right)
            || self.by_expansion(&right, &left)
            || self.are_units(&left, &right)
            || self.leniently_convertible(&left, &right)
    }

    pub fn is_proof(&mut self, term: &Term) -> bool {
        !matches!(term.shape(), Expr::Sort(_) | Expr::Pi(..))
            && self.type_of(term).and_then(|ty| self.level_of(&ty)).is_some_and(|level| self.is_zero(&level))
    }

    pub(super) fn have_one_type(&mut self, left: &Term, right: &Term) -> bool {
        self.type_of(left).zip(self.type_of(right)).is_some_and(|(left, right)| self.convertible(&left, &right))
    }

    /// Whether two weak head normal forms have one form, and convertible parts.
    fn congruent(&mut self, left: &Term, right: &Term) -> bool {
        let ((left_head, left_arguments), (right_head, right_arguments)) = (left.spine(), right.spine());
        if left_arguments.len() != right_arguments.len() {
            return false;
        }
        let have_one_head = match (left_head.shape(), right_head.shape()) {
            (Expr::Local(left), Expr::Local(right)) => left == right,
            (Expr::Sort(left), Expr::Sort(right)) => self.same_level(left, right),
            (Expr::Constant(left, left_levels), Expr::Constant(right, right_levels)) => {
                let mut levels = left_levels.iter().zip(right_levels.iter());
                left == right && levels.all(|(left, right)| self.same_level(left, right))
            }
            (Expr::Project(_, left_field, left), Expr::Project(_, right_field, right)) => {
                left_field == right_field && self.convertible(left, right)
            }
            (Expr::Pi(name, left_domain, left), Expr::Pi(_, right_domain, right))
            | (Expr::Lambda(name, left_domain, left), Expr::Lambda(_, right_domain, right)) => {
                let variable = [Local::new(name, left_domain.clone()).term()];
                self.convertible(left_domain, right_domain)
                    && (self.substituted(left, &variable).zip(self.substituted(right, &variable)))
                        .is_some_and(|(left, right)| self.convertible(&left, &right))
            }
            _ => false,
        };
        have_one_head && left_arguments.iter().zip(right_arguments).all(|(left, right)| self.convertible(left, right))
    }

    /// η: `built` is a λ or the constructor of a structure, and `other` is not.
    fn by_expansion(&mut self, built: &Term, other: &Term) -> bool {
        if let Expr::Lambda(name, domain, body) = built.shape() {
            let own = self.whnf_type_of(other).filter(|_| !matches!(other.shape(), Expr::Lambda(..)));
            let Some(Expr::Pi(_, other_domain, _)) = own.as_deref() else { return false };
            let variable = [Local::new(name, domain.clone()).term()];
            return self.convertible(domain, other_domain)
                && (self.substituted(body, &variable))
                    .is_some_and(|body| self.convertible(&body, &other.clone().applied(variable)));
        }
        let Some(constructor) = self.signature.constructor_of(built).cloned() else { return false };
        let (_, arguments) = built.spine();
        let is_structure = self.signature.datatype(&constructor.data).is_some_and(|data| self.has_eta(data));
        is_structure
            && arguments.len() == constructor.parameters + constructor.fields
            && self.signature.constructor_of(other).is_none()
            && self.have_one_type(built, other)
            && arguments[constructor.parameters..].iter().enumerate().all(|(field, value)| {
                self.convertible(value, &Expr::Project(constructor.data.clone(), field, other.clone()).into())
            })
    }

    /// Any two values of a structure without fields are convertible.
    fn are_units(&mut self, left: &Term, right: &Term) -> bool {
        let Some(ty) = self.whnf_type_of(left) else { return false };
        let data = self.signature.datatype_of(&ty).filter(|data| self.has_eta(data));
        let constructor = data.and_then(|_| self.signature.constructors_for(&ty)?.pop());
        let fields = constructor.and_then(|it| self.signature.constructor_of(&it).map(|it| it.fields));
        fields.is_some_and(|fields| self.probe.premise(Premise::UnitHasNoFields, fields == 0))
            && self.have_one_type(left, right)
    }

    pub fn same_level(&self, left: &Level, right: &Level) -> bool {
        self.level_fits(left, right) && self.level_fits(right, left)
    }

    pub fn level_fits(&self, small: &Level, large: &Level) -> bool {
        let is_opaque = |level: &Level| !self.allows(Corner::IMaxIsMax) && level.has(Level::is_idle_imax);
        if is_opaque(small) || is_opaque(large) {
            return small == large;
        }
        small.is_plainly_at_most(large)
            || if self.allows(Corner::LevelsByCases) {
                self.by_cases(small, large)
            } else {
                small.evaluated().is_plainly_at_most(&large.evaluated())
            }
    }

    fn by_cases(&self, small: &Level, large: &Level) -> bool {
        let verdict = self.spend(small.nodes() + large.nodes()).then(|| small.is_at_most(large)).flatten();
        verdict.unwrap_or_else(|| self.spend(usize::MAX))
    }
}

//! Conversion, with proof irrelevance, and η for functions and structures.

use gainsay_kit::{Fueled, OutOfFuel, deep, try_all};

use super::{Corner, Kernel};
use crate::cic::recursors::level::Level;
use crate::cic::recursors::local::Local;
use crate::cic::recursors::syntax::{Expr, Term};
use crate::cic::{Answer, Premise};

impl Kernel<'_> {
    pub fn convertible(&mut self, left: &Term, right: &Term) -> Fueled<bool> {
        if left == right {
            return Ok(true);
        }
        self.spend(1)?;
        deep(|| self.compare(left, right))
    }

    fn compare(&mut self, left: &Term, right: &Term) -> Fueled<bool> {
        if self.is_proof(left)? {
            return self.have_one_type(left, right);
        }
        let (left, right) = (self.whnf(left)?, self.whnf(right)?);
        Ok(left == right
            || self.congruent(&left, &right)?
            || self.by_expansion(&left, &right)?
            || self.by_expansion(&right, &left)?
            || self.are_units(&left, &right)?
            || self.leniently_convertible(&left, &right)?)
    }

    pub fn is_proof(&mut self, term: &Term) -> Fueled<bool> {
        if matches!(term.shape(), Expr::Sort(_) | Expr::Pi(..)) {
            return Ok(false);
        }
        self.type_of(term).defined()?.map_or(Ok(false), |ty| self.is_proposition(&ty))
    }

    pub(super) fn is_proposition(&mut self, ty: &Term) -> Fueled<bool> {
        self.level_of(ty).is(|level| self.is_zero(&level))
    }

    pub(super) fn have_one_type(&mut self, left: &Term, right: &Term) -> Fueled<bool> {
        let (Some(left), Some(right)) = (self.type_of(left).defined()?, self.type_of(right).defined()?) else {
            return Ok(false);
        };
        self.convertible(&left, &right)
    }

    /// Whether two weak head normal forms have one form, and convertible parts.
    fn congruent(&mut self, left: &Term, right: &Term) -> Fueled<bool> {
        let ((left_head, left_arguments), (right_head, right_arguments)) = (left.spine(), right.spine());
        if left_arguments.len() != right_arguments.len() {
            return Ok(false);
        }
        let have_one_head = match (left_head.shape(), right_head.shape()) {
            (Expr::Local(left), Expr::Local(right)) => left == right,
            (Expr::Sort(left), Expr::Sort(right)) => self.same_level(left, right)?,
            (Expr::Constant(left, left_levels), Expr::Constant(right, right_levels)) => {
                let levels = left_levels.iter().zip(right_levels.iter());
                left == right && try_all(levels, |(left, right)| self.same_level(left, right))?
            }
            (Expr::Project(_, left_field, left), Expr::Project(_, right_field, right)) => {
                left_field == right_field && self.convertible(left, right)?
            }
            (Expr::Pi(name, left_domain, left), Expr::Pi(_, right_domain, right))
            | (Expr::Lambda(name, left_domain, left), Expr::Lambda(_, right_domain, right)) => {
                let variable = [Local::new(name, left_domain.clone()).term()];
                self.convertible(left_domain, right_domain)?
                    && self.convertible(&self.substituted(left, &variable)?, &self.substituted(right, &variable)?)?
            }
            _ => false,
        };
        let arguments = left_arguments.iter().zip(right_arguments);
        Ok(have_one_head && try_all(arguments, |(left, right)| self.convertible(left, right))?)
    }

    /// η: `built` is a λ or the constructor of a structure, and `other` is not.
    fn by_expansion(&mut self, built: &Term, other: &Term) -> Fueled<bool> {
        match (built.shape(), other.shape()) {
            (Expr::Lambda(..), Expr::Lambda(..)) => Ok(false),
            (Expr::Lambda(name, domain, body), _) => {
                let own = self.whnf_type_of(other).defined()?;
                let Some(Expr::Pi(_, other_domain, _)) = own.as_deref() else { return Ok(false) };
                let variable = [Local::new(name, domain.clone()).term()];
                Ok(self.convertible(domain, other_domain)?
                    && self.convertible(&self.substituted(body, &variable)?, &other.clone().applied(variable))?)
            }
            _ => self.by_projections(built, other),
        }
    }

    fn by_projections(&mut self, built: &Term, other: &Term) -> Fueled<bool> {
        let Some(constructor) = self.signature.constructor_of(built).cloned() else { return Ok(false) };
        let (_, arguments) = built.spine();
        let projection = |field| Term::from(Expr::Project(constructor.data.clone(), field, other.clone()));
        Ok(self.signature.datatype(&constructor.data).is_some_and(|data| self.has_eta(data))
            && arguments.len() == constructor.parameters + constructor.fields
            && self.signature.constructor_of(other).is_none()
            && self.have_one_type(built, other)?
            && try_all(0..constructor.fields, |field| {
                self.convertible(arguments[constructor.parameters + field], &projection(field))
            })?)
    }

    /// Any two values of a structure without fields are convertible.
    fn are_units(&mut self, left: &Term, right: &Term) -> Fueled<bool> {
        if let Some(ty) = self.whnf_type_of(left).defined()?
            && self.signature.datatype_of(&ty).is_some_and(|data| self.has_eta(data))
            && let Some([only]) = self.signature.constructors_for(&ty).as_deref()
            && let Some(constructor) = self.signature.constructor_of(only)
            && self.probe.premise(Premise::UnitHasNoFields, constructor.fields == 0)
        {
            return self.have_one_type(left, right);
        }
        Ok(false)
    }

    pub fn same_level(&self, left: &Level, right: &Level) -> Fueled<bool> {
        Ok(self.level_fits(left, right)? && self.level_fits(right, left)?)
    }

    pub fn level_fits(&self, small: &Level, large: &Level) -> Fueled<bool> {
        let is_opaque = |level: &Level| !self.allows(Corner::IMaxIsMax) && level.has(Level::is_idle_imax);
        if is_opaque(small) || is_opaque(large) {
            Ok(small == large)
        } else if small.is_plainly_at_most(large) {
            Ok(true)
        } else if self.allows(Corner::LevelsByCases) {
            self.spend(small.nodes() + large.nodes())?;
            small.is_at_most(large).ok_or(OutOfFuel)
        } else {
            Ok(small.evaluated().is_plainly_at_most(&large.evaluated()))
        }
    }
}

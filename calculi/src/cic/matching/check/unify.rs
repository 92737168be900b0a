//! The unifier of pattern matching. It solves a variable by giving it a value in the context.

use gainsay_kit::{Fueled, OutOfFuel, deep, try_any};

use super::Kernel;
use crate::cic::Missing::Undefined;
use crate::cic::matching::syntax::{Sort, Term};
use crate::cic::{Answer, Partial, Premise};

/// Why a row of patterns has no type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
    /// The equations between its indices have no solution at all.
    Conflict,
    /// It cannot be told whether they have a most general one.
    Stuck,
    /// A pattern is out of place, as this message says.
    Shape(&'static str),
    OutOfFuel,
}

impl From<OutOfFuel> for Misfit {
    fn from(_: OutOfFuel) -> Self {
        Self::OutOfFuel
    }
}

impl Kernel<'_> {
    pub(super) fn unify_all(&mut self, ones: &[Term], others: &[Term]) -> Result<(), Misfit> {
        ones.iter().zip(others).try_for_each(|(one, other)| deep(|| self.unify(one, other)))
    }

    fn unify(&mut self, one: &Term, other: &Term) -> Result<(), Misfit> {
        if self.convertible(one, other)? {
            return Ok(());
        }
        let (one, other) = (self.whnf(one)?, self.whnf(other)?);
        match (self.level_of(&one), self.level_of(&other)) {
            (Some(left), right) if right < Some(left) => self.solve(left, &other),
            (_, Some(right)) => self.solve(right, &one),
            _ => match (self.relevant_parts(&one).defined()?, self.relevant_parts(&other).defined()?) {
                (Some(ones), Some(others)) if one.head().0 == other.head().0 => self.unify_all(&ones, &others),
                (Some(_), Some(_)) => Err(Misfit::Conflict),
                _ => Err(Misfit::Stuck),
            },
        }
    }

    /// The fields of `term`, if it is a whole value that is built by a constructor and is no proof.
    fn relevant_parts(&mut self, term: &Term) -> Partial<Vec<Term>> {
        let (constructor, fields) = self.signature.constructed(term).ok_or(Undefined)?;
        let is_data = self.signature.builds_data(constructor);
        let ty = self.type_of(term)?;
        (is_data && self.instance(&ty).exists()?).then(|| fields.into_iter().cloned().collect()).ok_or(Undefined)
    }

    fn solve(&mut self, level: u32, value: &Term) -> Result<(), Misfit> {
        let (index, value) = (self.depth() - 1 - level, self.normal_form(value)?);
        if value.mentions(index) {
            return Err(if self.holds_rigidly(&value, level)? { Misfit::Conflict } else { Misfit::Stuck });
        }
        let (depth, ty) = (self.depth(), self.type_of_variable(index).ok_or(Misfit::Stuck)?);
        let local = &mut self.context[level as usize];
        (local.ty, local.value, local.depth) = (ty, Some(value), depth);
        Ok(())
    }

    /// Whether the variable at `level` is in the normal form `term`, with nothing but constructors above it.
    fn holds_rigidly(&mut self, term: &Term, level: u32) -> Fueled<bool> {
        let Some((constructor, fields)) = self.signature.constructed(term) else {
            return Ok(self.level_of(term) == Some(level));
        };
        let Some(data) = self.signature.owner(constructor).cloned() else { return Ok(false) };
        let holds = !data.is_coinductive && try_any(fields, |field| deep(|| self.holds_rigidly(field, level)))?;
        Ok(holds && self.probe.premise(Premise::CycleAvoidsProofs, data.sort != Sort::Strict))
    }
}

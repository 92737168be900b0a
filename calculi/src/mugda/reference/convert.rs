//! Normal forms, and their equality up to the unrolling of corecursive calls.

use super::matching::Arguments;
use super::{Reducer, Strategy};
use crate::mugda::syntax::{Expr, Term};
use gainsay_kit::{Fuel, OutOfFuel, Shape, deep, try_all};

impl Reducer<'_> {
    /// Takes steps by the `strategy` of the moment until none is left. A step costs as much fuel as its term has nodes.
    pub fn normalise(
        &self,
        term: &Term,
        fuel: &Fuel,
        mut strategy: impl FnMut() -> Strategy,
    ) -> Result<Term, OutOfFuel> {
        let mut term = term.clone();
        loop {
            fuel.burn(term.nodes() as u64)?;
            match self.step(&term, strategy()) {
                Some(step) => term = step.reduct,
                None => return Ok(term),
            }
        }
    }

    /// Whether two terms have normal forms that are [`joinable`](Self::joinable).
    pub fn are_equal(&self, one: &Term, other: &Term, fuel: &Fuel) -> Result<bool, OutOfFuel> {
        let normal = |term| self.normalise(term, fuel, || Strategy::INNERMOST);
        Ok(one == other || self.joinable(&normal(one)?, &normal(other)?, fuel)?)
    }

    /// Whether two normal forms are the same once corecursive calls are unrolled far enough.
    pub fn joinable(&self, left: &Term, right: &Term, fuel: &Fuel) -> Result<bool, OutOfFuel> {
        if left == right {
            return Ok(true);
        }
        fuel.burn(1)?;
        deep(|| {
            if self.parts_joinable(left, right, fuel)? {
                return Ok(true);
            }
            match (self.forced(left, fuel)?, self.forced(right, fuel)?) {
                (None, None) => Ok(false),
                (one, other) => self.joinable(one.as_ref().unwrap_or(left), other.as_ref().unwrap_or(right), fuel),
            }
        })
    }

    fn parts_joinable(&self, left: &Term, right: &Term, fuel: &Fuel) -> Result<bool, OutOfFuel> {
        let parts = |term: &Term| {
            let (head, arguments) = term.spine();
            let mut parts: Vec<Term> = arguments.into_iter().cloned().collect();
            head.for_each_child(|_, child| parts.push(child.clone()));
            (head.map(|_, _| Expr::Set.into()), parts)
        };
        let ((head, lefts), (other, rights)) = (parts(left), parts(right));
        let alike = head == other && lefts.len() == rights.len();
        Ok(alike && try_all(lefts.iter().zip(&rights), |(left, right)| self.joinable(left, right, fuel))?)
    }

    /// The normal form of a suspended call once it is unrolled to the end, unless it does not unroll.
    pub fn forced(&self, term: &Term, fuel: &Fuel) -> Result<Option<Term>, OutOfFuel> {
        let mut forced = None;
        while let Some((step, _)) = self.unroll(forced.as_ref().unwrap_or(term), Arguments::Values) {
            forced = Some(self.normalise(&step.reduct, fuel, || Strategy::INNERMOST)?);
        }
        Ok(forced)
    }
}

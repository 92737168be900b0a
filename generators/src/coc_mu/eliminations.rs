//! Case analysis.

use gainsay_calculi::coc_mu::{Alternative, Expr, Role, Term, fields};
use gainsay_kit::Index;
use gainsay_kit::generate::recent_first;

use super::features::NearMiss;
use super::scope::{Generator, Typed, is_kind, name_for};

impl Generator<'_> {
    /// A `case` of the type `goal`, or else of the type that its first branch turns out to have.
    pub(super) fn case(&mut self, goal: Option<&Term>, size: i32) -> Option<Typed> {
        let datatypes = self.variables().filter(|(_, it)| it.role == Role::Datatype).map(|(index, _)| index).collect();
        let datatype = recent_first(self.choices, datatypes)?;
        let scrutinee = self.inhabit_or_miss(&Term::variable(datatype), size / 3)?;
        let is_constructor =
            |&index: &u32| Index(index).entry(&self.context).is_some_and(|it| it.role == Role::Constructor);
        let mut constructors: Vec<u32> = (0..datatype).rev().take_while(is_constructor).collect();
        let place = self.choices.below(constructors.len());
        if self.near_miss(NearMiss::Branches) {
            if self.choices.chance(1, 3) {
                constructors.push(*constructors.get(place)?)
            } else {
                constructors.truncate(place)
            }
        } else if self.choices.chance(1, 3) {
            constructors.rotate_left(place);
        }
        let share = size * 2 / 3 / constructors.len().max(1) as i32;
        let mut result = goal.cloned();
        let alternatives = constructors.into_iter().map(|index| self.alternative(index, &mut result, share));
        let alternatives: Vec<_> = alternatives.collect::<Option<_>>()?;
        let result = result.filter(|_| !alternatives.is_empty())?;
        Some((Expr::Case(scrutinee, alternatives).into(), result))
    }

    /// A branch of the type `result`, which it decides if that is still open.
    fn alternative(&mut self, index: u32, result: &mut Option<Term>, size: i32) -> Option<Alternative> {
        let (constructor, ty) = self.variable(index)?;
        let mut types = Vec::new();
        for (before, field) in (0..).zip(fields(&ty).0) {
            let stated = if self.near_miss(NearMiss::Annotation) { self.perturbed(&field)? } else { field };
            types.push(stated.shift(before));
        }
        let arity = types.len() as u32;
        let body = self.under(&types, |this| match result {
            Some(ty) => this.inhabit_or_miss(&ty.shift(arity), size),
            None => {
                let (body, ty) = this.body(size)?;
                let (escapes, is_large) = (ty.mentions_any(0..arity), is_kind(&ty));
                if (escapes && !this.near_misses.are_allowed) || (is_large && !this.near_miss(NearMiss::LargeBranch)) {
                    return None;
                }
                *result = Some(ty.map_free(0, &mut |depth, index| Term::variable(depth + index.saturating_sub(arity))));
                Some(body)
            }
        })?;
        Some(Alternative { constructor, fields: types.into_iter().map(|ty| (name_for(&ty), ty)).collect(), body })
    }
}

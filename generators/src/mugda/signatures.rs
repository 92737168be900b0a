//! The types of funs and cofuns.

use gainsay_calculi::mugda::check::Value;
use gainsay_calculi::mugda::syntax::{Declaration, Expr, Term};
use gainsay_kit::generate::{Generate, when};

use super::features::{Feature, NearMiss};
use super::scope::{Generator, Head, Placed, Role, Scope, pi};
use super::types::Binders;

impl Generator<'_> {
    /// The type of a fun or a cofun, and the argument that its clauses should take apart.
    pub(super) fn function_type(&mut self, corecursive: bool) -> Option<(Term, usize)> {
        let mut binders = Binders::new(&Scope::default(), false);
        let loose = self.grants(NearMiss::LooseSize);
        let in_play = self.type_in_play(|ty| matches!(ty.shape(), Expr::Pi(..)));
        if let Some(ty) = in_play.filter(|_| !corecursive && self.choices.chance(1, 2)) {
            return Some((ty, 0));
        } else if self.uses(Feature::Polymorphism, 1, 2) {
            self.push(&mut binders, Expr::Set.into(), true)?;
        }
        self.more_arguments(&mut binders, None, 1)?;
        let subject = self.some_datatype(|family| !corecursive || family.coinductive)?;
        let (sized, coinductive) =
            self.evaluator.signature.as_data(&subject.into()).map(|(it, _)| (it.sized, it.coinductive))?;
        let has_size = (sized && coinductive == corecursive && self.choices.chance(5, 6))
            || self.takes(NearMiss::SizePattern, 1, 2);
        let size = if has_size { Some(self.push(&mut binders, Expr::Size.into(), loose)?) } else { None };
        if corecursive {
            let focus = binders.bound.len().saturating_sub(1);
            self.more_arguments(&mut binders, None, 1)?;
            let result = match self.takes(NearMiss::AnyResult, 1, 2) {
                true => self.domain(&mut binders)?,
                false => self.instance(&mut binders, subject, size.as_ref())?,
            };
            return Some((binders.close(result), focus));
        }
        let size = size.filter(|_| sized && !coinductive);
        if self.choices.chance(15, 16) {
            let is_pooled = size.is_none() && self.choices.chance(1, 5);
            let pooled = is_pooled.then(|| self.type_in_play(|ty| ty.head_constant().is_some())).flatten();
            let domain = pooled.map_or_else(|| self.instance(&mut binders, subject, size.as_ref()), Some)?;
            self.push(&mut binders, domain, size.is_none() || loose)?;
        }
        let focus = binders.bound.len().saturating_sub(1);
        self.more_arguments(&mut binders, size.as_ref(), 2)?;
        binders.spare = 0;
        let relies_on_unification = self.grants(NearMiss::Injectivity) || self.grants(NearMiss::WrongDot);
        let result = if let Some(empty) = self.absurdity() {
            // What a pattern wrongly tells of the arguments shows only in a result that depends on them.
            if relies_on_unification { self.instance(&mut binders, subject, None)? } else { empty }
        } else if self.has(Feature::Consumers) && self.has(Feature::LargeElimination) {
            Expr::Set.into()
        } else if self.uses(Feature::Consumers, 3, 4) {
            self.term(&Scope::default(), &Value::SET, 0)?
        } else if self.uses(Feature::LargeElimination, 2, 5) {
            Expr::Set.into()
        } else if self.takes(NearMiss::AnyResult, 1, 3) {
            Expr::Size.into()
        } else if let Some(size) = size.filter(|_| self.choices.chance(1, 2)) {
            let size = if self.choices.chance(1, 4) { size.successor() } else { size };
            self.instance(&mut binders, subject, Some(&size))?
        } else if self.choices.chance(if self.has(Feature::Indices) { 1 } else { 2 }, 4) {
            self.term(&Scope::default(), &Value::SET, -4)?
        } else {
            self.domain(&mut binders)?
        };
        Some((binders.close(result), focus))
    }

    /// A type that the program has already written, and that no function has yet.
    fn type_in_play(&mut self, suits: fn(&Term) -> bool) -> Option<Term> {
        let in_play = self.globals.iter().filter(|head| head.role == Role::TypeInPlay && suits(&head.placed.term));
        let has_type =
            |it: &Declaration, ty: &Term| matches!(it, Declaration::Block(block) if block.functions[0].head.ty == *ty);
        let is_taken = |ty: &Term| self.declarations.iter().any(|it| has_type(it, ty));
        let types: Vec<&Head> = in_play.filter(|head| !is_taken(&head.placed.term)).collect();
        self.choices.pick(&types).map(|head| head.placed.term.clone())
    }

    /// Adds up to `most` arguments. Some are inductive in `size`, if that is given.
    fn more_arguments(&mut self, binders: &mut Binders, size: Option<&Placed>, most: u32) -> Option<()> {
        for _ in 0..most {
            let wants_more = self.grants(NearMiss::FreeCall) || self.grants(NearMiss::AnyResult);
            let sevenths = most + when(wants_more, 1) + self.features.if_on(Feature::Consumers, 1);
            self.perhaps("argument", sevenths, 7, |this| this.argument(binders, size)).unwrap_or(Some(()))?;
        }
        Some(())
    }

    pub(super) fn argument(&mut self, binders: &mut Binders, size: Option<&Placed>) -> Option<()> {
        let sized = size.filter(|_| self.choices.chance(if self.has(Feature::Consumers) { 1 } else { 4 }, 6));
        let domain = match sized {
            Some(size) => {
                let datatype = self.some_datatype(|family| family.sized && !family.coinductive)?;
                self.instance(binders, datatype, Some(size))?
            }
            None if self.takes(NearMiss::AnyResult, 1, 2) => pi(self.small_type(&binders.scope)?, Expr::Size.into()),
            None if self.uses(Feature::LargeTypes, 1, 3) => self.large_type(&binders.scope, false)?,
            None => self.domain(binders)?,
        };
        self.push(binders, domain, sized.is_none() || self.grants(NearMiss::LooseSize)).map(drop)
    }
}

//! Typing, and the subtyping of full F<:. As in Etna, they use the shifting and substitution under test.

use std::rc::Rc;

use gainsay_engine::Probe;

use super::syntax::{Term, Type};

/// How deep subtyping may go. It is undecidable, and Etna stops at the same depth.
const DEPTH: u32 = 40;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Term,
    Type,
}

pub(super) struct Context<'a> {
    pub(super) probe: &'a Probe,
    /// A term variable with its type, or a type variable with its bound.
    entries: Vec<(Sort, Type)>,
}

impl<'a> Context<'a> {
    pub(super) fn new(probe: &'a Probe) -> Self {
        Self { probe, entries: Vec::new() }
    }

    pub(super) fn under<T>(&mut self, sort: Sort, ty: &Type, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.entries.push((sort, ty.clone()));
        let result = inside(self);
        self.entries.pop();
        result
    }

    pub(super) fn count(&self, sort: Sort) -> i32 {
        self.entries.iter().filter(|entry| entry.0 == sort).count() as i32
    }

    /// A variable's type or bound, in the whole context.
    pub(super) fn lookup(&self, sort: Sort, index: i32) -> Option<Type> {
        let mut levels = (0..self.entries.len()).rev().filter(|&level| self.entries[level].0 == sort);
        let level = levels.nth(usize::try_from(index).ok()?)?;
        let binders = self.entries[level..].iter().filter(|entry| entry.0 == Sort::Type);
        Some(binders.fold(self.entries[level].1.clone(), |ty, _| ty.shift(0, self.probe)))
    }

    fn is_well_formed(&self, ty: &Type) -> bool {
        fn is_within(ty: &Type, variables: i32) -> bool {
            match ty {
                Type::Top => true,
                Type::Variable(index) => (0..variables).contains(index),
                Type::Arrow(parts) => is_within(&parts.0, variables) && is_within(&parts.1, variables),
                Type::All(parts) => is_within(&parts.0, variables) && is_within(&parts.1, variables + 1),
            }
        }
        is_within(ty, self.count(Sort::Type))
    }

    fn assuming<T>(&mut self, sort: Sort, ty: &Type, inside: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.is_well_formed(ty).then(|| self.under(sort, ty, inside))?
    }

    pub(super) fn infer(&mut self, term: &Term) -> Option<Type> {
        match term {
            Term::Variable(index) => self.lookup(Sort::Term, *index),
            Term::Lambda(domain, body) => {
                Some(Type::arrow(domain.clone(), self.assuming(Sort::Term, domain, |it| it.infer(body))?))
            }
            Term::Generic(bound, body) => {
                Some(Type::all(bound.clone(), self.assuming(Sort::Type, bound, |it| it.infer(body))?))
            }
            Term::Apply(parts) => {
                let Type::Arrow(arrow) = self.infer(&parts.0).and_then(|ty| self.expose(ty))? else { return None };
                let argument = self.infer(&parts.1)?;
                self.is_subtype(&argument, &arrow.0).then(|| arrow.1.clone())
            }
            Term::Instance(generic, argument) => {
                let Type::All(all) = self.infer(generic).and_then(|ty| self.expose(ty))? else { return None };
                self.is_subtype(argument, &all.0).then(|| all.1.substitute(0, argument, self.probe))
            }
        }
    }

    /// The least supertype that is not a variable.
    pub(super) fn expose(&self, mut ty: Type) -> Option<Type> {
        for _ in 0..DEPTH {
            let Type::Variable(index) = ty else { return self.is_well_formed(&ty).then_some(ty) };
            ty = self.lookup(Sort::Type, index)?;
        }
        None
    }

    pub(super) fn is_subtype(&mut self, smaller: &Type, larger: &Type) -> bool {
        self.is_below(smaller, larger, DEPTH)
    }

    fn is_below(&mut self, smaller: &Type, larger: &Type, depth: u32) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return false };
        let domains =
            |this: &mut Self, own: &Rc<(Type, Type)>, other: &Rc<(Type, Type)>| this.is_below(&other.0, &own.0, depth);
        match (smaller, larger) {
            (_, Type::Top) => self.is_well_formed(smaller),
            (Type::Variable(_), _) if smaller == larger => self.is_well_formed(smaller),
            (Type::Variable(index), _) => {
                self.lookup(Sort::Type, *index).is_some_and(|it| self.is_below(&it, larger, depth))
            }
            (Type::Arrow(own), Type::Arrow(other)) => {
                domains(self, own, other) && self.is_below(&own.1, &other.1, depth)
            }
            (Type::All(own), Type::All(other)) => {
                domains(self, own, other) && self.under(Sort::Type, &other.0, |it| it.is_below(&own.1, &other.1, depth))
            }
            _ => false,
        }
    }
}

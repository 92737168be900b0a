//! The left side of a clause: its slots while it is split, and the patterns that are written for them.

use gainsay_calculi::mugda::check::{Atom, Family, Generic, Substitution, Value};
use gainsay_calculi::mugda::syntax::{Expr, Id, Pattern, Place, Term};
use gainsay_kit::Index;

use super::features::{Feature, NearMiss};
use super::scope::{Generator, Scope, name_for};

/// A place for a pattern.
#[derive(Clone)]
pub(super) struct Slot {
    pub(super) generic: Generic,
    pub(super) ty: Value,
    pub(super) nesting: u32,
    pub(super) shape: Shape,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// A variable, or a dot pattern if unification solves it.
    Leaf,
    /// The slots of the parts follow.
    Constructor(Id, usize),
    Successor,
}

/// A left side under construction. Its slots are in the order in which they will be written.
#[derive(Clone)]
pub(super) struct Case {
    pub(super) slots: Vec<Slot>,
    pub(super) solution: Substitution,
    pub(super) result: Value,
    /// Whether earlier clauses overlap this one, so that it must not rely on unification.
    pub(super) overlapped: bool,
}

impl Case {
    pub(super) fn has_split(&self, family: &Family) -> bool {
        let is_split =
            |slot: &Slot| matches!(slot.shape, Shape::Constructor(id, _) if family.constructors.contains(&id));
        self.slots.iter().any(is_split)
    }
}

impl Generator<'_> {
    /// The pattern for the next of `slots`. Constructor patterns also go to `rebuilt`, as terms with their types
    /// and their nesting.
    pub(super) fn pattern<'s>(
        &mut self,
        case: &Case,
        scope: &Scope,
        slots: &mut impl Iterator<Item = (&'s Slot, &'s Value)>,
        rebuilt: &mut Vec<(Term, Value, u32)>,
    ) -> Option<Pattern> {
        let (slot, ty) = slots.next()?;
        Some(match (slot.shape, case.solution.get(slot.generic)) {
            (Shape::Leaf, None) => {
                let index = scope.values.iter().position(|value| value.is(Atom::Generic(slot.generic)))?;
                Pattern::Variable(name_for(ty), Index(index as u32))
            }
            (Shape::Leaf, Some(_)) if self.takes(NearMiss::WrongDot, 1, 2) => Pattern::Dot(self.wrong_dot(scope, ty)?),
            (Shape::Leaf, Some(forced)) => Pattern::Dot(self.quote(scope, forced)?),
            (Shape::Successor, value) => {
                if self.has(Feature::Consumers) {
                    rebuilt.push((self.quote(scope, value?)?, ty.clone(), slot.nesting));
                }
                Pattern::Successor(Box::new(self.pattern(case, scope, slots, rebuilt)?), Place::default())
            }
            (Shape::Constructor(id, count), value) => {
                let parts = (0..count).map(|_| self.pattern(case, scope, slots, rebuilt)).collect::<Option<_>>()?;
                rebuilt.push((self.quote(scope, value?)?, ty.clone(), slot.nesting));
                Pattern::Constructor(self.evaluator.signature.get(id)?.name.clone(), parts, Place::default())
            }
        })
    }

    /// Any term of the type `ty`, and if possible one that has a variable inside.
    fn wrong_dot(&mut self, scope: &Scope, ty: &Value) -> Option<Term> {
        let first = self.term(scope, ty, 1)?;
        if first.nodes() > 1 && first.loose() > 0 { Some(first) } else { self.term(scope, ty, 1) }
    }

    /// The variables that `patterns` bind as the parameters and the size of a constructor. No type may use them.
    pub(super) fn stored(&self, patterns: &[Pattern]) -> Vec<u32> {
        let mut stored = Vec::new();
        for pattern in patterns {
            if let Pattern::Constructor(name, parts, _) = pattern
                && let Some(family) = self.evaluator.signature.family_of(name.id)
            {
                for part in parts.iter().take(family.parameters() + usize::from(family.sized)) {
                    stored.extend(if let Pattern::Variable(_, index) = part { Some(index.0) } else { None });
                }
                stored.extend(self.stored(parts));
            }
        }
        stored
    }

    /// Collects the variables that are proper parts of `pattern`, and itself if it is one and stands `inside` another.
    pub(super) fn parts(&self, pattern: &Pattern, inside: bool, found: &mut Vec<u32>) {
        match pattern {
            Pattern::Variable(_, index) => found.extend(inside.then_some(index.0)),
            Pattern::Successor(size, _) => self.parts(size, true, found),
            Pattern::Dot(term) => self.as_pattern(term).iter().for_each(|pattern| self.parts(pattern, inside, found)),
            Pattern::Constructor(name, parts, _) => {
                let skipped = match self.evaluator.signature.family_of(name.id) {
                    _ if self.grants(NearMiss::AnyPart) => 0,
                    Some(family) if !family.coinductive => family.parameters() + usize::from(family.sized),
                    _ => parts.len(),
                };
                parts.iter().skip(skipped).for_each(|part| self.parts(part, true, found));
            }
        }
    }

    fn as_pattern(&self, term: &Term) -> Option<Pattern> {
        let (head, arguments) = term.spine();
        match head.shape() {
            Expr::Variable(index) if arguments.is_empty() => Some(Pattern::Variable(name_for(&Value::SET), *index)),
            Expr::Successor(size) => Some(Pattern::Successor(Box::new(self.as_pattern(size)?), Place::default())),
            Expr::Constant(name) if self.evaluator.signature.family_of(name.id).is_some() => {
                let parts = arguments.into_iter().map(|part| self.as_pattern(part)).collect::<Option<_>>()?;
                Some(Pattern::Constructor(name.clone(), parts, Place::default()))
            }
            _ => None,
        }
    }
}

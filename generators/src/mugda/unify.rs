//! The generator's own ways with equations: reading arguments off a type, and unifying for a case split.

use gainsay_calculi::mugda::check::{Atom, Kind, Substitution, Value};

use super::features::NearMiss;
use super::heads::{Plan, Plans};
use super::scope::Generator;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unifier {
    Found,
    /// There is none: two constructors clash.
    Impossible,
}

impl Generator<'_> {
    /// Forces the open arguments that occur in `pattern`, so that it comes close to `value`. `None` if it cannot.
    pub(super) fn read_off(&self, plans: &mut Plans, pattern: &Value, value: &Value) -> Option<()> {
        self.evaluator.fuel.burn(1).ok()?;
        if let Some((_, _, plan)) = plans.0.iter_mut().find(|(generic, ..)| pattern.is(Atom::Generic(*generic))) {
            if matches!(plan, Plan::Open) {
                *plan = Plan::Forced(value.clone());
            }
            return Some(());
        }
        if let (Value::Pi(one), Value::Pi(other)) = (pattern, value) {
            let variable = Value::from(self.evaluator.fresh());
            let under = |closure| self.evaluator.instantiate(closure, variable.clone()).ok();
            self.read_off(plans, &one.domain, &other.domain)?;
            return self.read_off(plans, &under(&one.codomain)?, &under(&other.codomain)?);
        }
        let forced = self.evaluator.force(value).ok()?.filter(|_| self.is_rigid(pattern));
        let value = forced.as_ref().unwrap_or(value);
        match (pattern.spine(), value.spine()) {
            ((Value::Atom(Atom::Successor), [size]), (Value::Atom(Atom::Infinity), _)) => {
                self.read_off(plans, size, value)
            }
            ((Value::Atom(head), _), _) if self.is_dependent_function(*head) => Some(()),
            ((Value::Atom(head), patterns), (Value::Atom(other), values)) if head == other => {
                patterns.iter().zip(values).try_for_each(|(pattern, value)| self.read_off(plans, pattern, value))
            }
            _ if self.is_rigid(pattern) && !self.grants(NearMiss::WrongType) => None,
            _ => Some(()),
        }
    }

    /// Two calls of such a function can be equal though their arguments have different types.
    fn is_dependent_function(&self, head: Atom) -> bool {
        let Atom::Constant(id) = head else { return false };
        let function = self.evaluator.signature.get(id).filter(|entry| matches!(entry.kind, Kind::Function { .. }));
        function.and_then(|entry| self.evaluator.telescope(&entry.ty).ok()).is_some_and(|ty| {
            ty.arguments.iter().any(|(_, domain)| ty.arguments.iter().any(|(it, _)| self.may_mention(domain, *it)))
        })
    }

    /// Whether a value has no stuck call outside its binders.
    pub(super) fn is_computed(&self, value: &Value) -> bool {
        let is_inert = self.is_rigid(value) || value.predecessor().is_some();
        !matches!(value, Value::Apply(_)) || (is_inert && value.spine().1.iter().all(|part| self.is_computed(part)))
    }

    fn is_rigid(&self, value: &Value) -> bool {
        let kind = value.constant_spine().and_then(|(id, _)| self.evaluator.signature.kind(id));
        matches!(kind, Some(Kind::Constructor(_) | Kind::Data(_)))
    }

    /// Unifies a constructor's target with the type that is split. `None` if that cannot be decided.
    /// Only where it `may_compare` does an equation hold because its sides are already equal.
    pub(super) fn unify(
        &mut self,
        solution: &mut Substitution,
        left: &Value,
        right: &Value,
        may_compare: bool,
    ) -> Option<Unifier> {
        let evaluator = &self.evaluator;
        let (left, right) = (evaluator.substitute(solution, left).ok()?, evaluator.substitute(solution, right).ok()?);
        if left.as_generic().is_some() && left.as_generic() == right.as_generic() {
            return Some(Unifier::Found);
        }
        let mut sides = [(&left, &right), (&right, &left)];
        if left.as_generic().and(right.as_generic()).is_some()
            && self.choices.chance(if self.grants(NearMiss::WrongDot) { 5 } else { 2 }, 6)
        {
            sides.reverse();
        }
        for (variable, value) in sides {
            if let Some(generic) = variable.as_generic()
                && !evaluator.occurs(Atom::Generic(generic), value).ok()?
            {
                return evaluator.assign(solution, generic, value.clone()).ok().map(|()| Unifier::Found);
            }
        }
        let is_constructed = |value| evaluator.signature.as_constructed(value).is_some();
        let is_injective = self.is_rigid(&left) || left.predecessor().is_some() || self.grants(NearMiss::Injectivity);
        match (left.spine(), right.spine()) {
            ((Value::Atom(Atom::Successor), [size]), (Value::Atom(Atom::Infinity), _)) => {
                self.unify(solution, size, &right, may_compare)
            }
            ((Value::Atom(head), lefts), (Value::Atom(other), rights))
                if head == other && lefts.len() == rights.len() && (is_injective || lefts.is_empty()) =>
            {
                for (left, right) in lefts.iter().zip(rights) {
                    if self.unify(solution, left, right, may_compare)? == Unifier::Impossible {
                        return Some(Unifier::Impossible);
                    }
                }
                Some(Unifier::Found)
            }
            _ if is_constructed(&left) && is_constructed(&right) => Some(Unifier::Impossible),
            _ => (may_compare && evaluator.equal(&left, &right).ok()?).then_some(Unifier::Found),
        }
    }
}

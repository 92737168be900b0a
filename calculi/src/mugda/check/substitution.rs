//! Substitutions for generic values (section 3.5.3), and occurrence (Figure 3.9).

use gainsay_kit::try_any;
use std::rc::Rc;

use super::evaluate::{Evaluating, Evaluator};
use super::value::{Atom, Closure, Generic, Pi, Value};
use crate::mugda::Premise;

/// `σ`. No generic value that it replaces occurs in what it puts for any.
#[derive(Clone, Default)]
pub struct Substitution(Vec<(Generic, Value)>);

impl Substitution {
    pub fn get(&self, generic: Generic) -> Option<&Value> {
        self.0.iter().find(|(replaced, _)| *replaced == generic).map(|(_, value)| value)
    }
}

impl Evaluator<'_> {
    /// `comp σ (k, v)`.
    pub fn assign(&self, substitution: &mut Substitution, generic: Generic, value: Value) -> Evaluating<()> {
        let single = Substitution(vec![(generic, value)]);
        for (_, earlier) in &mut substitution.0 {
            *earlier = self.substitute(&single, earlier)?;
        }
        substitution.0.extend(single.0);
        Ok(())
    }

    /// `σ{v}`.
    pub fn substitute(&self, substitution: &Substitution, value: &Value) -> Evaluating<Value> {
        if substitution.0.is_empty() {
            return Ok(value.clone());
        }
        Ok(self.changed(substitution, value)?.unwrap_or_else(|| value.clone()))
    }

    /// `σ{v}`, unless that is `v`.
    fn changed(&self, substitution: &Substitution, value: &Value) -> Evaluating<Option<Value>> {
        match value {
            Value::Atom(Atom::Generic(generic)) => Ok(substitution.get(*generic).cloned()),
            Value::Atom(_) => Ok(None),
            Value::Delayed(delayed) => self.changed(substitution, &self.demand(delayed)?),
            Value::Lambda(closure) => {
                Ok(self.changed_closure(substitution, closure)?.map(|closure| Value::Lambda(Rc::new(closure))))
            }
            Value::Pi(pi) => self.level(|| {
                let (domain, codomain) =
                    (self.changed(substitution, &pi.domain)?, self.changed_closure(substitution, &pi.codomain)?);
                Ok((domain.is_some() || codomain.is_some()).then(|| {
                    let domain = domain.unwrap_or_else(|| pi.domain.clone());
                    Value::Pi(Rc::new(Pi { domain, codomain: codomain.unwrap_or_else(|| pi.codomain.clone()) }))
                }))
            }),
            Value::Apply(application) => {
                let head = self.changed(substitution, &application.head)?;
                let arguments = self.changed_list(substitution, || application.arguments.iter())?;
                if head.is_none() && arguments.is_none() {
                    return Ok(None);
                }
                let head = head.as_ref().unwrap_or(&application.head);
                let mut arguments = arguments.unwrap_or_else(|| application.arguments.clone());
                Ok(if head.is(Atom::Successor) {
                    arguments.pop().map(Value::successor)
                } else if self.probe.on(Premise::SubstitutionEvaluates) {
                    Some(self.apply(head, arguments)?)
                } else {
                    Some(head.with_arguments(arguments))
                })
            }
        }
    }

    fn changed_closure(&self, substitution: &Substitution, closure: &Closure) -> Evaluating<Option<Closure>> {
        let reachable = closure.body.loose().saturating_sub(1) as usize;
        let values = self.changed_list(substitution, || closure.environment.iter().take(reachable))?;
        Ok(values.map(|values| {
            let mut changed = closure.clone();
            changed.environment = values.into_iter().rev().collect();
            changed
        }))
    }

    fn changed_list<'v, I: Iterator<Item = &'v Value>>(
        &self,
        substitution: &Substitution,
        values: impl Fn() -> I,
    ) -> Evaluating<Option<Vec<Value>>> {
        self.level(|| {
            let mut list: Option<Vec<Value>> = None;
            for (position, value) in values().enumerate() {
                if let Some(new) = self.changed(substitution, value)? {
                    list.get_or_insert_with(|| values().cloned().collect())[position] = new;
                }
            }
            Ok(list)
        })
    }

    /// The negation of `k ⊢ a nocc v`.
    pub fn occurs(&self, atom: Atom, value: &Value) -> Evaluating<bool> {
        self.any_part(value, &|part| Ok(if let Value::Atom(other) = part { Some(*other == atom) } else { None }))
    }

    pub(super) fn occurs_in_any<'v>(
        &self,
        atom: Atom,
        values: impl IntoIterator<Item = &'v Value>,
    ) -> Evaluating<bool> {
        try_any(values, |value| self.occurs(atom, value))
    }

    /// Whether `judge` says true of `value`. Where it says nothing, the question goes to the value's parts.
    pub(super) fn any_part(
        &self,
        value: &Value,
        judge: &impl Fn(&Value) -> Evaluating<Option<bool>>,
    ) -> Evaluating<bool> {
        if let Some(answer) = judge(value)? {
            return Ok(answer);
        }
        let under = |closure| self.any_part(&self.instantiate(closure, self.fresh().into())?, judge);
        self.level(|| match value {
            Value::Atom(_) => Ok(false),
            Value::Delayed(delayed) => self.any_part(&self.demand(delayed)?, judge),
            Value::Lambda(closure) => under(closure),
            Value::Pi(pi) => Ok(self.any_part(&pi.domain, judge)? || under(&pi.codomain)?),
            Value::Apply(application) => {
                try_any([&application.head].into_iter().chain(&application.arguments), |part| {
                    self.any_part(part, judge)
                })
            }
        })
    }
}

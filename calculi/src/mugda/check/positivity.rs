//! Strictly positive occurrence (Figure 3.10).

use super::evaluate::{Evaluating, Evaluator};
use super::value::{Atom, Value};
use crate::mugda::Premise;
use gainsay_kit::try_all;

impl Evaluator<'_> {
    /// `k ⊢ a spos v`.
    pub(super) fn strictly_positive(&self, atom: Atom, value: &Value) -> Evaluating<bool> {
        let under = |closure| self.strictly_positive(atom, &self.instantiate(closure, self.fresh().into())?);
        self.level(|| match (value, self.signature.as_data(value)) {
            (Value::Atom(_), _) => Ok(true),
            (Value::Delayed(delayed), _) => self.strictly_positive(atom, &self.demand(delayed)?),
            (Value::Lambda(closure), _) => under(closure),
            (Value::Pi(pi), _) => Ok(self.absent_from_domain(atom, &pi.domain)? && under(&pi.codomain)?),
            (Value::Apply(_), Some((family, arguments))) => {
                try_all(arguments.iter().enumerate(), |(position, argument)| match family.is_positive(position) {
                    true => self.strictly_positive(atom, argument),
                    false => Ok(!self.occurs(atom, argument)?),
                })
            }
            (Value::Apply(application), None) => match value.predecessor() {
                Some(size) => self.strictly_positive(atom, size),
                None => {
                    let absent = !self.occurs_in_any(atom, &application.arguments)?;
                    let by_variable = application.head.as_generic().is_some();
                    Ok(self.strictly_positive(atom, &application.head)?
                        && if by_variable {
                            self.probe.premise(Premise::PositivityUnderVariable, absent)
                        } else {
                            absent
                        })
                }
            },
        })
    }

    /// `k ⊢ a nocc v`, for a `v` that stands left of an arrow.
    fn absent_from_domain(&self, atom: Atom, domain: &Value) -> Evaluating<bool> {
        let unwrapped = |part: &Value| {
            let is_leaf = matches!(part, Value::Atom(_)) || self.signature.as_data(part).is_some();
            Ok(is_leaf.then(|| part.spine().0.is(atom)))
        };
        Ok(!self.any_part(domain, &unwrapped)?
            && self.probe.premise(Premise::PositivityUnderDatatype, !self.occurs(atom, domain)?))
    }
}

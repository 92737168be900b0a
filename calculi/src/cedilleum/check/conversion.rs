//! `|T| =β |T'|`, bounded by fuel, with definitions unfolded as they are needed.

use gainsay_engine::{Diagnostic, Probe};

use super::{Checker, Role, out_of_fuel};
use crate::cedilleum::reference::Reduction;
use crate::cedilleum::{Kind, Premise, Rule, Term, apply_all, erase, erase_type, spine};
use crate::shared::{Index, OutOfFuel, deep};

impl Checker<'_> {
    /// A type in weak head normal form, still annotated.
    pub fn whnf(&self, ty: &Term) -> Result<Term, Diagnostic> {
        let mut current = ty.clone();
        loop {
            if !matches!(*current, Kind::Apply(..) | Kind::Variable(_)) {
                return Ok(current);
            }
            let (head, arguments) = spine(&current);
            let (reduct, used) = match (&**head, arguments.first()) {
                (Kind::Lambda(_, _, Some(domain), body), Some((_, argument))) => {
                    (self.instantiate(body, domain, argument)?, 1)
                }
                (Kind::Variable(index), _) => match self.entry(*index).and_then(|entry| entry.value.as_ref()) {
                    Some(value) => (value.shift(index.0 + 1), 0),
                    None => return Ok(current),
                },
                _ => return Ok(current),
            };
            self.burn(ty, reduct.nodes() + arguments.len())?;
            current = apply_all(reduct, arguments.into_iter().skip(used));
        }
    }

    pub(super) fn types_agree(&self, term: &Term, actual: &Term, expected: &Term) -> Result<(), Diagnostic> {
        if actual != expected {
            self.probe.fire(Rule::Conversion);
        }
        if self.types_convert(actual, expected).map_err(|_| out_of_fuel(term))? {
            Ok(())
        } else {
            Err(self.mismatch(term, "type", actual, expected))
        }
    }

    /// Figure 7 has no rule of conversion.
    pub(super) fn kinds_agree(&self, ty: &Term, actual: &Term, expected: &Term) -> Result<(), Diagnostic> {
        let converts = || self.types_convert(actual, expected).map_err(|_| out_of_fuel(ty));
        if actual == expected
            || (converts()? && (self.probe.on(Premise::KindsConvert) || erase_type(actual) == erase_type(expected)))
        {
            return Ok(());
        }
        Err(self.mismatch(ty, "kind", actual, expected))
    }

    fn mismatch(&self, term: &Term, what: &str, actual: &Term, expected: &Term) -> Diagnostic {
        let error = self.error(Rule::Conversion, term, format!("this does not have the {what} that is expected"));
        error.note(format!("expected {}", self.show(expected))).note(format!("found {}", self.show(actual)))
    }

    pub fn types_convert(&self, one: &Term, other: &Term) -> Result<bool, OutOfFuel> {
        if one == other {
            return Ok(true);
        }
        self.fuel.burn((one.nodes() + other.nodes()) as u64)?;
        self.convertible(0, &erase_type(one), &erase_type(other))
    }

    pub fn terms_convert(&self, one: &Term, other: &Term) -> Result<bool, Diagnostic> {
        self.burn(one, one.nodes() + other.nodes())?;
        self.convertible(0, &erase(one), &erase(other)).map_err(|_| out_of_fuel(one))
    }

    /// Of two erased terms or types, under `depth` binders.
    fn convertible(&self, depth: u32, one: &Term, other: &Term) -> Result<bool, OutOfFuel> {
        if one == other {
            return Ok(true);
        }
        let (one, mut other) = (self.erased_whnf(depth, one)?, self.erased_whnf(depth, other)?);
        if let (Kind::Product(mode, ..), Kind::Product(other_mode, name, domain, codomain)) = (&*one, &*other)
            && mode != other_mode
            && self.probe.premise(Premise::ProductModesDiffer, false)
        {
            other = Kind::Product(*mode, name.clone(), domain.clone(), codomain.clone()).into();
        }
        let Some(pairs) = one.zip(&other) else { return Ok(false) };
        let mut answers =
            pairs.iter().map(|(binders, one, other)| deep(|| self.convertible(depth + binders, one, other)));
        answers.find(|answer| *answer != Ok(true)).unwrap_or(Ok(true))
    }

    fn erased_whnf(&self, depth: u32, term: &Term) -> Result<Term, OutOfFuel> {
        let definition = |Index(index): Index| {
            let entry = self.entry(Index(index.checked_sub(depth)?))?;
            let value = match &entry.role {
                Role::Abstract(concrete) if !self.probe.on(Premise::RecursionIsOnAbstractType) => concrete,
                _ => entry.value.as_ref()?,
            };
            Some(if entry.classifier.is_kind() { erase_type(value) } else { erase(value) }.shift(index + 1))
        };
        let (reduction, mut term) = (Reduction { probe: &Probe::repaired(), fuel: self.fuel }, term.clone());
        while let Some(reduct) = reduction.head_step(&term, &definition)? {
            term = reduct;
        }
        Ok(term)
    }
}

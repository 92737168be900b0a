//! Section 4.1 and Figure 9: what makes a type the type of a constructor.

use gainsay_engine::{Class, Diagnostic, Probe};
use gainsay_kit::{Index, Judge, Judged, deep};

use super::{Checker, Role};
use crate::cedilleum::{Expr, Mode, Premise, Rule, Term, codomains, spine};

impl Checker<'_> {
    /// `ty` is that of the next constructor of the datatype that was declared last.
    pub(super) fn constructor(&mut self, ty: &Term) -> Judged<()> {
        let siblings = self.context.iter().rev().take_while(|entry| entry.role == Role::Constructor).count() as u32;
        let datatype = self.entry(Index(siblings)).map(|entry| (&entry.role, entry.classifier.shift(siblings + 1)));
        let malformed = |message| Err(self.error(Rule::Data, ty, message));
        let Some((&Role::Datatype(parameters), mut kind)) = datatype else {
            return malformed("this constructor has no datatype");
        };
        let mut own = ty.clone();
        for _ in 0..parameters {
            (kind, own) = match (&*kind, &*own) {
                (Expr::Product(_, _, parameter, kind), Expr::Product(Mode::Erased, _, same, own))
                    if parameter == same =>
                {
                    (kind.clone(), own.clone())
                }
                _ => return malformed("a constructor's type starts with its datatype's parameters"),
            };
        }
        let index = siblings + parameters;
        let (fields, result) = (0..).zip(codomains(&own)).last().unwrap_or((0, &own));
        if *spine(result).0 != Term::variable(index + fields) {
            return Err(self.error(Rule::Data, result, "a constructor's type ends in its datatype"));
        }
        if ty.mentions_any(0..siblings) || !has_own_parameters(&own, 0, index, parameters) {
            return malformed("in a constructor's type, the datatype is always applied to its own parameters");
        }
        self.check_kind(ty, &Expr::Star.into())?;
        self.burn(ty, own.nodes() * own.height())?;
        if constructor_is_positive(&own, index, self.probe) {
            return Ok(());
        }
        let message = "the datatype does not occur only positively in this constructor";
        Err(Diagnostic::new(Class::Positivity, "positivity", ty.span(), message))
    }
}

/// Whether each occurrence of the variable `datatype` is applied to the innermost `parameters` variables, where all
/// are counted outside `depth` binders.
fn has_own_parameters(term: &Term, depth: u32, datatype: u32, parameters: u32) -> bool {
    let (head, arguments) = spine(term);
    let own = (0..parameters).rev().map(|index| Term::variable(depth + index));
    let inside = |binders: u32, part: &Term| deep(|| has_own_parameters(part, depth + binders, datatype, parameters));
    let head_has_them = if *head == Term::variable(depth + datatype) {
        arguments.iter().take(parameters as usize).map(|(_, argument)| argument.clone()).eq(own)
    } else {
        head.children().iter().all(|(binders, part)| inside(*binders, part))
    };
    head_has_them && arguments.iter().all(|(_, argument)| inside(0, argument))
}

/// The positivity condition of the constructor type `ty`, for the variable `datatype`.
pub fn constructor_is_positive(ty: &Term, datatype: u32, probe: &Probe) -> bool {
    match &**ty {
        Expr::Product(_, _, field, rest) => {
            only_positively(field, datatype, probe) && deep(|| constructor_is_positive(rest, datatype + 1, probe))
        }
        _ => is_occurrence(ty, datatype),
    }
}

/// `I s1 … sn`, where `I` does not occur in the arguments.
fn is_occurrence(ty: &Term, datatype: u32) -> bool {
    let (head, arguments) = spine(ty);
    *head == Term::variable(datatype) && arguments.iter().all(|(_, argument)| !argument.mentions(datatype))
}

fn only_positively(ty: &Term, datatype: u32, probe: &Probe) -> bool {
    match &**ty {
        _ if !ty.mentions(datatype) => true,
        Expr::Product(_, _, domain, rest) => deep(|| {
            only_positively(rest, datatype + 1, probe)
                && probe.premise(Premise::DomainsArePolarised, not_positively(domain, datatype, probe))
        }),
        _ => is_occurrence(ty, datatype),
    }
}

/// "`I` does not occur positively": every occurrence is negative. The switch lets through a type with both signs.
fn not_positively(ty: &Term, datatype: u32, probe: &Probe) -> bool {
    match &**ty {
        _ if !ty.mentions(datatype) => true,
        _ if !probe.on(Premise::DomainIsOnlyNegative) => !only_positively(ty, datatype, probe),
        Expr::Product(_, _, domain, rest) => {
            deep(|| only_positively(domain, datatype, probe) && not_positively(rest, datatype + 1, probe))
        }
        _ => false,
    }
}

//! Admissible uses of sizes in recursive (section 5.6) and corecursive (section 5.7) functions.

use gainsay_engine::{Class, Diagnostic, Span};

use super::evaluate::{Evaluating, Telescope};
use super::substitution::Substitution;
use super::value::{Atom, Generic, Value};
use super::{Checker, Checking};
use crate::mugda::Premise;
use crate::mugda::syntax::{Function, Pattern, Term};

fn require(holds: bool, rule: &'static str, span: Span, message: &str) -> Checking<()> {
    if holds { Ok(()) } else { Err(Diagnostic::new(Class::Admissibility, rule, span, message).into()) }
}

/// The place of the argument type at `position` of `ty`, or of its result if no such argument is written out.
fn place(ty: &Term, position: usize) -> Span {
    let (domains, result) = ty.arrows();
    domains.get(position).unwrap_or(&result).span()
}

impl Checker<'_> {
    /// `admIndType` (Figure 5.9), or `admCoType` (Figure 5.11).
    pub(super) fn admissible_type(&self, function: &Function, corecursive: bool) -> Checking<()> {
        let ty = self.evaluator.telescope(&self.declared_type(&function.head)?)?;
        let written = &function.head.ty;
        for (position, (size, _)) in ty.arguments.iter().enumerate().filter(|(_, (_, domain))| domain.is(Atom::Size)) {
            let judgment = if corecursive { Self::admissible_co_size } else { Self::admissible_ind_size };
            judgment(self, written, &ty, position, *size)?;
        }
        if corecursive {
            let is_codata = self.evaluator.signature.as_data(&ty.result).is_some_and(|(family, _)| family.coinductive);
            let allowed = self.probe.premise(Premise::CofunReturnsCodata, is_codata);
            require(allowed, "admCoType", written.arrows().1.span(), "the result of a cofun must be a codata type")?;
        }
        Ok(())
    }

    /// `sizePats` (Figure 5.10).
    pub(super) fn size_complete(&self, function: &Function) -> Checking<()> {
        let mut successor = None;
        for clause in function.clauses.iter() {
            clause.for_each_pattern(|pattern| {
                if let Pattern::Successor(_, place) = pattern {
                    successor.get_or_insert(place.0);
                }
            });
        }
        let allowed = self.probe.premise(Premise::NoSizePatternInFun, successor.is_none());
        require(allowed, "sizePats", successor.unwrap_or_default(), "a fun may not match on the successor of a size")
    }

    /// `k ⊢ v admIndSize i` (Figure 5.9), for the size argument at `position`.
    fn admissible_ind_size(&self, written: &Term, ty: &Telescope, position: usize, size: Generic) -> Checking<()> {
        let evaluator = &self.evaluator;
        for (later, (argument, domain)) in ty.arguments.iter().enumerate().skip(position + 1) {
            if !evaluator.occurs(Atom::Generic(size), domain)? {
                continue;
            }
            let message = "this argument mentions a size, and is not inductive in it";
            require(self.is_sized_by(domain, size, false)?, "admIndSize", place(written, later), message)?;
            let rest = ty.arguments[later + 1..].iter().map(|(_, domain)| domain).chain([&ty.result]);
            let unused = !evaluator.occurs_in_any(Atom::Generic(*argument), rest)?;
            let message = "the rest of the type depends on this argument, and so on the size that it stores";
            let allowed = self.probe.premise(Premise::SizedArgumentNotInType, unused);
            require(allowed, "admIndSize", place(written, later), message)?;
        }
        let mut next = Substitution::default();
        evaluator.assign(&mut next, size, Value::from(size).successor())?;
        let monotone = evaluator.subtype(&ty.result, &evaluator.substitute(&next, &ty.result)?)?;
        require(monotone, "admIndSize", written.arrows().1.span(), "this result is not monotone in a size argument")
    }

    /// `k ⊢ v admCoSize i` (Figure 5.11), for the size argument at `position`.
    fn admissible_co_size(&self, written: &Term, ty: &Telescope, position: usize, size: Generic) -> Checking<()> {
        for (later, (_, domain)) in ty.arguments.iter().enumerate().skip(position + 1) {
            let absent = !self.evaluator.occurs(Atom::Generic(size), domain)?;
            require(absent, "admCoSize", place(written, later), "an argument of a cofun may not mention its size")?;
        }
        let coinductive =
            self.probe.premise(Premise::CofunCoinductiveInSize, self.is_sized_by(&ty.result, size, true)?);
        let message = "this result is not coinductive in a size argument";
        require(coinductive, "admCoSize", written.arrows().1.span(), message)
    }

    /// `k ⊢ v ind i`, or `k ⊢ v coind i`.
    fn is_sized_by(&self, ty: &Value, size: Generic, coinductive: bool) -> Evaluating<bool> {
        match self.evaluator.signature.as_data(ty) {
            Some((family, arguments)) if family.coinductive == coinductive => {
                self.has_size(family, arguments, Atom::Generic(size), false)
            }
            _ => Ok(false),
        }
    }
}

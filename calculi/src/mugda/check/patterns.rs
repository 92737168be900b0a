//! The left side of a clause: its accessible patterns (Figure 3.15), then its dot patterns (Figure 3.16).

use gainsay_engine::Span;

use super::substitution::Substitution;
use super::unify::Unified;
use super::value::{Atom, Generic, Value};
use super::{Checker, Checking, Context, type_error};
use crate::mugda::syntax::{Clause, Pattern, Term};
use crate::mugda::{Premise, Rule};
use gainsay_kit::{Name, deep, try_any};

/// `(k, ξ, σ, ρ, Γ)`.
#[derive(Default)]
struct Progress<'c> {
    /// Each flexible value, with its dot pattern and its type.
    flexible: Vec<(Generic, &'c Term, Value)>,
    solution: Substitution,
    /// Each variable, with its generic value and its type before `solution` is applied.
    variables: Vec<(&'c Name, Generic, Value)>,
}

impl Checker<'_> {
    /// The context that the patterns of `clause` make, and the type that is left for its body.
    pub(super) fn left_side(&self, clause: &Clause, ty: Value) -> Checking<(Context, Value)> {
        let mut progress = Progress::default();
        let (_, result) = self.patterns(&mut progress, &clause.patterns, ty, clause.place.0)?;
        let context = self.context_of(&progress)?;
        for (generic, written, ty) in progress.flexible.iter().filter(|it| !self.waived.dots.contains(&it.1.span())) {
            self.check(&context, written, &self.evaluator.substitute(&progress.solution, ty)?)?;
            let is_open =
                |value| try_any(&progress.flexible, |(other, ..)| self.evaluator.occurs(Atom::Generic(*other), value));
            let unforced =
                || Err(type_error("checkinacc", written.span(), "nothing forces the value of this dot pattern"));
            let Some(forced) = progress.solution.get(*generic) else { return unforced() };
            let agrees = self.evaluator.equal(&self.evaluator.evaluate(written, &context.values)?, forced)?;
            if !agrees && is_open(forced)? {
                return unforced();
            } else if !self.probe.premise(Premise::DotPatternCompared, agrees) {
                let message = format!("this dot pattern is forced to be `{}`", self.show(&context, forced));
                return Err(type_error("checkinacc", written.span(), message));
            }
        }
        Ok((context, result))
    }

    fn context_of(&self, progress: &Progress<'_>) -> Checking<Context> {
        progress.variables.iter().try_fold(Context::default(), |context, (name, generic, ty)| {
            Ok(context.with(name, *generic, self.evaluator.substitute(&progress.solution, ty)?))
        })
    }

    /// `chkPs`: the values of the patterns, and what remains of the function type `ty`.
    fn patterns<'c>(
        &self,
        progress: &mut Progress<'c>,
        patterns: &'c [Pattern],
        mut ty: Value,
        span: Span,
    ) -> Checking<(Vec<Value>, Value)> {
        let mut values = Vec::with_capacity(patterns.len());
        for pattern in patterns {
            let Value::Pi(pi) = &ty else {
                let left = self.show(&self.context_of(progress)?, &ty);
                let message = format!("there are too many patterns: `{left}` takes no argument");
                return Err(type_error("chkPs", span, message));
            };
            let value = deep(|| self.pattern(progress, pattern, &pi.domain))?;
            ty = self.evaluator.instantiate(&pi.codomain, value.clone())?;
            if matches!(pattern, Pattern::Constructor(..) | Pattern::Successor(..)) {
                ty = self.evaluator.substitute(&progress.solution, &ty)?;
            }
            values.push(value);
        }
        Ok((values, ty))
    }

    /// `chkP`: the value of a pattern of the type `domain`.
    fn pattern<'c>(&self, progress: &mut Progress<'c>, pattern: &'c Pattern, domain: &Value) -> Checking<Value> {
        let evaluator = &self.evaluator;
        match pattern {
            // CHKP-VAR
            Pattern::Variable(name, _) => {
                self.probe.fire(Rule::ChkpVar);
                let generic = evaluator.fresh();
                progress.variables.push((name, generic, domain.clone()));
                Ok(generic.into())
            }
            // CHKP-INACC
            Pattern::Dot(written) => {
                self.probe.fire(Rule::ChkpInacc);
                let generic = evaluator.fresh();
                progress.flexible.push((generic, written, domain.clone()));
                Ok(generic.into())
            }
            // CHKP-SUCC
            Pattern::Successor(size, _) if domain.is(Atom::Size) => {
                self.probe.fire(Rule::ChkpSucc);
                Ok(self.pattern(progress, size, domain)?.successor())
            }
            Pattern::Successor(_, place) => {
                let message = format!("a size cannot have type `{}`", self.show(&self.context_of(progress)?, domain));
                Err(type_error("CHKP-SUCC", place.0, message))
            }
            // CHKP-CON
            Pattern::Constructor(constructor, parts, place) => {
                self.probe.fire(Rule::ChkpCon);
                let ty = self.entry(constructor, place.0)?.ty.clone();
                let (values, target) = self.patterns(progress, parts, ty, place.0)?;
                let Progress { flexible, solution, .. } = progress;
                let is_flexible = |generic| flexible.iter().any(|(other, ..)| *other == generic);
                if matches!(target, Value::Pi(_)) {
                    return Err(type_error("CHKP-CON", place.0, format!("`{}` needs more patterns", constructor.name)));
                } else if evaluator.unify(&is_flexible, solution, &target, domain)? == Unified::Solved {
                    return Ok(Value::from(constructor.id).with_arguments(values));
                }
                let context = self.context_of(progress)?;
                let show = |ty| Checking::Ok(self.show(&context, &evaluator.substitute(&progress.solution, ty)?));
                let message = format!(
                    "this pattern has type `{}`, which does not unify with `{}`",
                    show(&target)?,
                    show(domain)?
                );
                Err(type_error("CHKP-CON", place.0, message))
            }
        }
    }
}

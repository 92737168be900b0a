//! Instantiation of flexible values by unification (Figures 3.14 and 5.1).

use super::evaluate::{Evaluating, Evaluator};
use super::signature::Kind;
use super::substitution::Substitution;
use super::value::{Atom, Generic, Value};
use crate::mugda::{Premise, Rule};

/// How unification ends. Of several equations, the greatest decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unified {
    Solved,
    /// No rule applies to some equation, though it may have solutions.
    Undecided,
    /// Two different constructors would have to be equal.
    Absurd,
}

impl Evaluator<'_> {
    /// `k,ξ ⊢ v inst w ⇒ σ`, composed onto `solution`.
    pub(super) fn unify(
        &self,
        flexible: &impl Fn(Generic) -> bool,
        solution: &mut Substitution,
        left: &Value,
        right: &Value,
    ) -> Evaluating<Unified> {
        let (left, right) = (&self.substitute(solution, left)?, &self.substitute(solution, right)?);
        // INST-FLEX-L, INST-FLEX-R
        for (rule, variable, value) in [(Rule::InstFlexLeft, left, right), (Rule::InstFlexRight, right, left)] {
            if let Some(generic) = variable.as_generic().filter(|&generic| flexible(generic))
                && !self.occurs(Atom::Generic(generic), value)?
            {
                self.probe.fire(rule);
                self.assign(solution, generic, value.clone())?;
                return Ok(Unified::Solved);
            }
        }
        let mut unify_lists = |rule, left: &[Value], right: &[Value]| {
            self.probe.fire(rule);
            self.level(|| {
                left.iter().zip(right).try_fold(Unified::Solved, |so_far, (left, right)| {
                    Ok(so_far.max(self.unify(flexible, solution, left, right)?))
                })
            })
        };
        let ((Value::Atom(head), lefts), (Value::Atom(other), rights)) = (left.spine(), right.spine()) else {
            return self.unify_by_equality(left, right);
        };
        let alike = head == other && lefts.len() == rights.len();
        let kind = |atom: &Atom| if let Atom::Constant(id) = atom { self.signature.kind(*id) } else { None };
        match (head, kind(head), kind(other)) {
            (_, Some(Kind::Constructor(_)), _) if alike => unify_lists(Rule::InstCon, lefts, rights),
            (_, Some(Kind::Constructor(_)), Some(Kind::Constructor(_))) if head != other => Ok(Unified::Absurd),
            (_, Some(Kind::Data(_)), _) if alike => unify_lists(Rule::InstData, lefts, rights),
            (Atom::Successor, ..) if alike => unify_lists(Rule::InstSucc, lefts, rights),
            (Atom::Successor, ..) if *other == Atom::Infinity => {
                unify_lists(Rule::InstInfty, lefts, &[Value::INFINITY])
            }
            (Atom::Generic(_), ..) if alike && !self.probe.on(Premise::VariableNotInjective) => {
                unify_lists(Rule::InstEq, lefts, rights)
            }
            _ => self.unify_by_equality(left, right),
        }
    }

    /// INST-EQ
    fn unify_by_equality(&self, left: &Value, right: &Value) -> Evaluating<Unified> {
        self.probe.fire(Rule::InstEq);
        Ok(if self.equal(left, right)? { Unified::Solved } else { Unified::Undecided })
    }
}

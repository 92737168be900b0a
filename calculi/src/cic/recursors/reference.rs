//! The reference evaluator: by name, on closed terms. It knows no types, so it has neither K nor η, and it shares no
//! code with the kernel.

use gainsay_kit::deep;
use rustc_hash::FxHashSet;

use super::signature::{Role, Signature};
use super::syntax::{Expr, Kind, Term, at_levels, head_constant};
use crate::cic::{Halt, Rule};

/// An evaluation ends as if out of fuel at a larger term.
const MOST_NODES: usize = 20_000;

pub struct Machine<'a> {
    signature: &'a Signature,
    steps_left: u64,
    /// The terms whose value is being sought.
    pending: FxHashSet<Term>,
}

impl<'a> Machine<'a> {
    pub fn new(signature: &'a Signature, steps: u64) -> Self {
        Self { signature, steps_left: steps, pending: FxHashSet::default() }
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left
    }

    /// `term`, evaluated down to what is no constructor. Functions and types are left as they are.
    pub fn value(&mut self, term: &Term) -> Result<Term, Halt<Term>> {
        let term = self.head_value(term)?;
        let Some(constructor) = self.signature.constructor_of(&term) else { return Ok(term) };
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Halt::Unknown)?;
        let (head, arguments) = term.spine();
        let mut value = head.clone();
        for (place, argument) in arguments.into_iter().enumerate() {
            let is_field = place >= constructor.parameters;
            value = value.applied([if is_field { deep(|| self.value(argument))? } else { argument.clone() }]);
        }
        Ok(value)
    }

    fn head_value(&mut self, term: &Term) -> Result<Term, Halt<Term>> {
        let mut passed = Vec::new();
        let mut term = term.clone();
        let result = loop {
            if !self.pending.insert(term.clone()) {
                break Err(Halt::Diverges(term));
            }
            passed.push(term.clone());
            match self.step(&term) {
                Ok(Some((_, reduct))) => term = reduct,
                Ok(None) => break Ok(term),
                Err(halt) => break Err(halt),
            }
        };
        for term in &passed {
            self.pending.remove(term);
        }
        result
    }

    /// One step at the head, or `None` at a value. A major premise is evaluated as part of it.
    pub fn step(&mut self, term: &Term) -> Result<Option<(Rule, Term)>, Halt<Term>> {
        self.steps_left = self.steps_left.checked_sub(1).filter(|_| term.nodes() <= MOST_NODES).ok_or(Halt::Unknown)?;
        let stuck = || Halt::Stuck(term.clone());
        let (head, arguments) = term.spine();
        let (rule, reduct, used) = match (head.shape(), &arguments[..]) {
            (Expr::Lambda(..) | Expr::Sort(_) | Expr::Pi(..), []) => return Ok(None),
            (Expr::Lambda(_, _, body), [argument, ..]) => (Rule::Beta, body.substitute_one(argument), 1),
            (Expr::Let(_, _, value, body), _) => (Rule::Zeta, body.substitute_one(value), 0),
            (Expr::Project(_, field, value), _) => {
                let value = deep(|| self.head_value(value))?;
                let parameters = self.signature.constructor_of(&value).ok_or_else(stuck)?.parameters;
                (Rule::Select, (*value.spine().1.get(parameters + field).ok_or_else(stuck)?).clone(), 0)
            }
            (Expr::Constant(name, levels), _) => {
                let constant = self.signature.get(name).ok_or_else(stuck)?;
                match &constant.role {
                    Role::Definition { kind: Kind::Opaque, .. } => return Err(Halt::Unknown),
                    Role::Definition { body, .. } => (Rule::Delta, at_levels(body, &constant.levels, levels), 0),
                    Role::Recursor(it) if arguments.len() > it.major_place() => {
                        let major = deep(|| self.head_value(arguments[it.major_place()]))?;
                        let rule = it.rules.iter().find(|rule| Some(&rule.constructor) == head_constant(&major));
                        let (rule, constructor) = rule.zip(self.signature.constructor_of(&major)).ok_or_else(stuck)?;
                        let fields = major.spine().1.into_iter().skip(constructor.parameters);
                        let given = arguments[..it.leading()].iter().copied().chain(fields).cloned();
                        (
                            Rule::Iota,
                            at_levels(&rule.right, &constant.levels, levels).applied(given),
                            it.major_place() + 1,
                        )
                    }
                    _ => return Ok(None),
                }
            }
            _ => return Err(stuck()),
        };
        Ok(Some((rule, reduct.applied(arguments[used..].iter().copied().cloned()))))
    }
}

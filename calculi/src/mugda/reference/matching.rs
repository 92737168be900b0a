//! Matching a call against the clauses of its function.

use super::{Definition, Reducer};
use crate::mugda::Premise;
use crate::mugda::syntax::{Expr, Id, Pattern, Term};

/// What is known of the arguments that are not constructors, where a pattern needs one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arguments {
    /// They may yet reduce, unless a variable is at their head.
    Unevaluated,
    /// They are values, so they are all stuck.
    Values,
    /// They stand for all their instances, and no step may be taken that some instance would not take.
    General,
}

/// A clause in use.
pub struct Firing {
    /// The call, with at least as many arguments as the clause has patterns.
    pub call: Term,
    /// The place of the clause among those of the function.
    pub clause: usize,
    /// The values of its variables, outermost first.
    pub bindings: Vec<Term>,
}

pub(super) enum Attempt {
    /// A clause matches, and the call becomes this.
    Fires(Term, Firing),
    /// A coinductive pattern needs a corecursive call in the arguments unrolled, and then the call is this.
    Forces(Term, Firing),
    Waits,
}

enum Match {
    Succeeds,
    /// The subterm that was matched must first become this.
    Forces(Term, Firing),
    Waits,
    Fails,
}

impl Reducer<'_> {
    /// Tries the clauses in order. The call has at least as many arguments as they have patterns.
    pub(super) fn attempt(&self, call: &Term, arguments_are: Arguments) -> Attempt {
        let Definition::Function { clauses, .. } = self.definition(call) else { return Attempt::Waits };
        let (head, arguments) = call.spine();
        for (place, clause) in clauses.iter().enumerate() {
            let mut bindings = Vec::new();
            match self.match_spine(&clause.patterns, head, &arguments, arguments_are, &mut bindings) {
                Match::Succeeds => {
                    let surplus = arguments[clause.patterns.len()..].iter().map(|&argument| argument.clone());
                    let reduct = clause.body.instantiate(&bindings, self.shifting).applied(surplus);
                    return Attempt::Fires(reduct, Firing { call: call.clone(), clause: place, bindings });
                }
                Match::Forces(reduct, firing) => return Attempt::Forces(reduct, firing),
                Match::Waits => break,
                Match::Fails => {}
            }
        }
        Attempt::Waits
    }

    /// One pattern that fails makes all fail, whatever the others wait for.
    fn match_spine(
        &self,
        patterns: &[Pattern],
        head: &Term,
        arguments: &[&Term],
        arguments_are: Arguments,
        bindings: &mut Vec<Term>,
    ) -> Match {
        let mut waits = arguments.len() < patterns.len();
        let mut forced = None;
        for (place, (pattern, argument)) in patterns.iter().zip(arguments).enumerate() {
            match argument.descend(|| self.match_one(pattern, argument, arguments_are, bindings)) {
                Match::Succeeds => {}
                Match::Forces(reduct, firing) => forced = forced.or(Some((place, reduct, firing))),
                Match::Waits => waits = true,
                Match::Fails => return Match::Fails,
            }
        }
        match forced {
            Some((place, reduct, firing)) if !(waits && arguments_are == Arguments::General) => {
                let arguments =
                    arguments.iter().enumerate().map(|(other, &old)| if other == place { &reduct } else { old });
                Match::Forces(head.clone().applied(arguments.cloned()), firing)
            }
            _ if waits => Match::Waits,
            _ => Match::Succeeds,
        }
    }

    fn match_one(&self, pattern: &Pattern, term: &Term, arguments_are: Arguments, bindings: &mut Vec<Term>) -> Match {
        match (pattern, term.shape()) {
            (Pattern::Dot(_), _) => Match::Succeeds,
            (Pattern::Variable(..), _) => {
                bindings.push(term.clone());
                Match::Succeeds
            }
            (Pattern::Successor(size, _), Expr::Infinity) => self.match_one(size, term, arguments_are, bindings),
            (Pattern::Successor(size, _), Expr::Successor(smaller)) => {
                self.match_one(size, smaller, arguments_are, bindings)
            }
            (Pattern::Successor(..), _) => self.stuck_on(term, arguments_are),
            (Pattern::Constructor(constructor, parts, _), _) => match self.definition(term) {
                Definition::Constructor { .. } if term.head_constant() == Some(constructor) => {
                    let (head, fields) = term.spine();
                    self.match_spine(parts, head, &fields, arguments_are, bindings)
                }
                Definition::Constructor { .. } => Match::Fails,
                _ if self.is_suspended(term) && self.is_coinductive(constructor.id) => match self
                    .attempt(term, arguments_are)
                {
                    Attempt::Fires(reduct, firing) | Attempt::Forces(reduct, firing) => Match::Forces(reduct, firing),
                    Attempt::Waits => Match::Waits,
                },
                _ => self.stuck_on(term, arguments_are),
            },
        }
    }

    fn is_coinductive(&self, constructor: Id) -> bool {
        matches!(self.definitions.get(constructor.0 as usize), Some(Definition::Constructor { coinductive: true }))
    }

    /// As printed, a pattern fails on a stuck value, and the next clause is tried.
    fn stuck_on(&self, term: &Term, arguments_are: Arguments) -> Match {
        let is_stuck = match arguments_are {
            Arguments::Unevaluated => matches!(term.head().0.shape(), Expr::Variable(_)),
            Arguments::Values => true,
            Arguments::General => false,
        };
        if is_stuck && !self.probe.on(Premise::StuckMatchBlocks) { Match::Fails } else { Match::Waits }
    }
}

/// Whether `term` is `general` with something for each variable. No variable occurs twice, or under a binder.
pub(super) fn is_instance(term: &Term, general: &Term) -> bool {
    match (term.shape(), general.shape()) {
        (_, Expr::Variable(_)) => true,
        (Expr::Apply(function, argument), Expr::Apply(head, last)) if general.loose() > 0 => {
            general.descend(|| is_instance(function, head) && is_instance(argument, last))
        }
        _ => term == general,
    }
}

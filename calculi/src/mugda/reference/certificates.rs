//! Certificates for loops in which no call comes up twice, because its arguments grow.
//!
//! - A call with variables for some parts needs an instance of itself. Then so does every instance.
//! - A call whose arguments are normal needs a call of the same function whose arguments normalise to the same. A normal
//!   form is at least as defined as its term, so no finite depth of recursion gives the first call a value. That
//!   argument needs the recursion to come from the function's clauses, and not from its arguments.

use rustc_hash::FxHashSet;

use super::matching::Arguments;
use super::run::functions_of;
use super::run::{Halt, Run};
use super::{Definition, Strategy};
use crate::mugda::syntax::Term;
use gainsay_kit::deep;

/// The most steps that a call gets to recur in.
const STEPS_TO_RECUR: u64 = 200;
/// How many earlier calls of the same function are tried for a generalisation.
const GENERALISATIONS: usize = 6;

/// A call with more nodes than this is not normalised.
const LARGEST_CALL: usize = 2_000;

impl Run<'_> {
    /// A proof that one of the pending calls diverges.
    pub(super) fn certificate(&self) -> Option<Halt> {
        let calls = self.pending.iter().filter(|call| call.loose() == 0 && call.head_constant().is_some());
        let early: Vec<&Term> = calls.take(STEPS_TO_RECUR as usize).collect();
        self.by_generalising(&early)
            .or_else(|| early.iter().take(GENERALISATIONS).find_map(|call| self.by_normalising(call)))
    }

    fn by_normalising(&self, pending: &Term) -> Option<Halt> {
        let call = self.with_normal_arguments(pending)?;
        let is_fun = matches!(self.reducer.definition(&call), Definition::Function { corecursive: false, .. });
        let mut run = Run::new(self.reducer, STEPS_TO_RECUR, self.most_nodes);
        if !is_fun || self.arguments_reach_head(&call) || run.value(&call).is_ok() {
            return None;
        }
        let mut later = run.pending.iter().skip(1).filter(|again| again.head() == call.head()).take(GENERALISATIONS);
        let again = later.find(|again| self.with_normal_arguments(again).as_ref() == Some(&call))?.clone();
        let through = functions_of(run.pending.iter().take_while(|earlier| **earlier != again));
        Some(Halt::Diverges { call, again, through })
    }

    /// Whether the arguments of a call mention its function, directly or through other definitions.
    fn arguments_reach_head(&self, call: &Term) -> bool {
        let (head, arguments) = call.spine();
        let (mut unread, mut mentioned): (Vec<Term>, _) =
            (arguments.into_iter().cloned().collect(), FxHashSet::default());
        while let Some(term) = unread.pop() {
            term.for_each_subterm(&mut |_, part| {
                if part.nodes() == 1 && mentioned.insert(part.clone()) {
                    match self.reducer.definition(part) {
                        Definition::Function { clauses, .. } => unread.extend(clauses.iter().map(|it| it.body.clone())),
                        Definition::Let(body) => unread.push(body.clone()),
                        Definition::Constructor { .. } | Definition::Inert => {}
                    }
                }
            });
        }
        mentioned.contains(head)
    }

    fn with_normal_arguments(&self, call: &Term) -> Option<Term> {
        let normal = |argument: &Term| {
            let next = |term: &Term| {
                self.reducer.step_given(Arguments::General, term, Strategy::INNERMOST).map(|step| step.reduct)
            };
            let mut term = argument.clone();
            for _ in 0..STEPS_TO_RECUR {
                match (term.nodes() <= LARGEST_CALL).then(|| next(&term))? {
                    Some(reduct) => term = reduct,
                    None => return Some(term),
                }
            }
            None
        };
        let (head, arguments) = call.spine();
        Some(head.clone().applied(arguments.into_iter().map(normal).collect::<Option<Vec<_>>>()?))
    }

    /// Looks among the pending calls for two of one function whose common form reaches an instance of itself.
    fn by_generalising(&self, early: &[&Term]) -> Option<Halt> {
        let pairs = early.iter().enumerate().flat_map(|(place, first)| {
            let later = early[place + 1..].iter().filter(|other| other.head() == first.head());
            later.take(GENERALISATIONS).map(move |second| (first, second))
        });
        pairs.take(GENERALISATIONS * GENERALISATIONS).find_map(|(first, second)| {
            let general = self.common_arguments(first, second, &mut 0);
            let mut run = Run::new(self.reducer, STEPS_TO_RECUR, self.most_nodes);
            run.arguments_are = Arguments::General;
            let step = self.reducer.contract(&general, run.arguments_are);
            let outcome = match step {
                Some(step) => run.take(general, step).and_then(|reduct| run.value(&reduct)),
                None => run.unrolled(&general),
            };
            outcome.err().filter(|halt| matches!(halt, Halt::Diverges { .. }))
        })
    }

    /// What two applications of the same head to as many values have in common, with fresh variables where they differ.
    fn common_arguments(&self, first: &Term, second: &Term, variables: &mut u32) -> Term {
        let (head, arguments) = first.spine();
        let common = arguments.into_iter().zip(second.spine().1).map(|(one, other)| {
            let is_inert = self.reducer.constructor_is_coinductive(one).is_some() || self.reducer.is_suspended(one);
            if one == other {
                one.clone()
            } else if is_inert && one.head() == other.head() {
                deep(|| self.common_arguments(one, other, variables))
            } else {
                *variables += 1;
                Term::variable(*variables - 1)
            }
        });
        head.clone().applied(common)
    }
}

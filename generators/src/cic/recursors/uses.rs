//! Closed terms that put the last declarations of a program to use.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::signature::{Role, Signature};
use gainsay_calculi::cic::recursors::syntax::{Expr, LOCAL, Term};
use gainsay_engine::{Choices, Probe};

use super::scope::{FUEL, Generator, Scope};

/// A closed term and its type.
pub struct Use {
    pub term: Term,
    pub ty: Term,
    /// A term that is convertible with it, and has another proof in one place.
    pub twin: Option<Term>,
}

/// Each round calls a definition or a recursor, and gives that call after each of its arguments.
pub fn closed_uses(signature: &Signature, rounds: usize) -> Vec<Use> {
    let (probe, mut choices) = (Probe::repaired(), Choices::from_seed(0, 0));
    let mut kernel = Kernel::new(&probe, FUEL);
    kernel.restart(signature.clone());
    let mut generator = Generator::new(&mut choices, kernel, &[Feature::Recursor, Feature::Projection]);
    let mut uses = Vec::<Use>::new();
    for round in 0..rounds {
        generator.kernel.restart(signature.clone());
        generator.scope = Scope::default();
        let mut drawn = Vec::new();
        generator.call_last(round, &mut drawn);
        // A term that needs a new declaration is not about the program alone.
        if std::mem::take(&mut generator.declarations).is_empty() {
            drawn.retain(|new| !uses.iter().any(|it| it.term == new.term && it.twin == new.twin));
            drawn.retain(|it| generator.kernel.has_type(&Rc::default(), &it.term, &it.ty).is_ok());
            uses.extend(drawn);
        }
    }
    uses
}

impl Generator<'_> {
    fn call_last(&mut self, round: usize, uses: &mut Vec<Use>) -> Option<()> {
        let mut constants = self.kernel.signature.constants().iter().rev();
        let last = constants.find(|it| matches!(it.role, Role::Definition { .. })).filter(|_| round % 4 != 3).cloned();
        let mut term = match last {
            Some(last) if round % 4 < 2 => self.at_any_levels(&last),
            Some(_) => self.any_call(3, |role| matches!(role, Role::Definition { .. }))?,
            None => self.any_elimination(6)?,
        };
        while !term.has(LOCAL) {
            let ty = self.kernel.whnf_type_of(&term).ok()?;
            let Expr::Pi(_, domain, _) = ty.shape() else {
                uses.push(Use { twin: self.with_other_proof(&term), term, ty });
                break;
            };
            uses.push(Use { term: term.clone(), ty: ty.clone(), twin: None });
            term = term.applied([self.closed_term(domain)?]);
        }
        Some(())
    }

    /// `call` with another proof for one that is passed to it, or that stands in the body of its function.
    fn with_other_proof(&mut self, call: &Term) -> Option<Term> {
        let (head, arguments) = call.spine();
        let body = self.kernel.step(head).ok().map_or_else(|| head.clone(), |(_, body)| body);
        let call = body.applied(arguments.into_iter().cloned());
        let mut parts = call.subterms();
        parts.retain(|part| part.term.loose() == 0 && self.kernel.is_proof(&part.term) == Ok(true));
        let part = self.choices.pick(&parts)?;
        let ty = self.kernel.type_of(&part.term).ok()?;
        let other = (0..6).filter_map(|_| self.closed_term(&ty)).find(|it| *it != part.term)?;
        self.kernel.checked_type_of(&other).ok().map(|_| call.replace_subterm(part.position, &other))
    }

    fn closed_term(&mut self, goal: &Term) -> Option<Term> {
        (0..3).find_map(|budget| {
            self.scope = Scope::default();
            Some(self.term(goal, budget)).filter(|term| !term.has(LOCAL))
        })
    }
}

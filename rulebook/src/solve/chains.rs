//! Subsumption that is used several times in a row, for an order that may not be transitive.

use super::coercion::Coercion;
use super::{Flow, Solver, Then};
use crate::compile::Clause;
use crate::model::{RelationId, Term, Terms};

/// The most types above one type that are tried, and the work of listing those that one use of subsumption gives.
const MAX_TYPES: usize = 24;
const FUEL_FOR_A_LIST: u64 = 400;

const TOO_MANY: &str = "subsumption may have to be repeated, and a type has too many above it to try them all";

/// Each use of subsumption in turn, with the type that it gives.
type Chain<'a> = Vec<(&'a Clause, Term)>;

impl<'a> Solver<'a> {
    /// Meets `goal` by two or more uses of subsumption.
    pub(super) fn subsume_repeatedly(&mut self, goal: Coercion<'_>, then: Then<'_, 'a>) -> Flow {
        let Coercion { relation, position, answer, expected } = goal;
        if self.variant.definition(relation).conversion.is_some() {
            self.doubt("subsumption may have to be repeated, with conversion in between");
        }
        for chain in self.chains(relation, position, answer) {
            if *expected != Term::Hole {
                self.follow(&chain, position, answer, &mut |solver, above| {
                    solver.coerce_once(Coercion { answer: above, ..goal }, then)
                })?;
            } else if chain.len() > 1 {
                self.follow(&chain, position, answer, then)?;
            }
        }
        Flow::Continue(())
    }

    /// A shortest chain to each type above that of `answer`.
    fn chains(&mut self, relation: RelationId, position: usize, answer: &Terms) -> Vec<Chain<'a>> {
        let mut types = vec![answer[position].clone()];
        let mut chains = vec![Chain::new()];
        let mut next = 0;
        while next < chains.len() {
            for clause in self.variant.definition(relation).subsumptions() {
                for above in self.types_above(clause, position, &answer.with(position, &types[next])) {
                    if !types.contains(&above) {
                        chains.push(chains[next].iter().cloned().chain([(clause, above.clone())]).collect());
                        types.push(above);
                    }
                }
            }
            if types.len() > MAX_TYPES {
                self.doubt(TOO_MANY);
                break;
            }
            next += 1;
        }
        chains.split_off(1)
    }

    fn types_above(&mut self, clause: &'a Clause, position: usize, answer: &Terms) -> Vec<Term> {
        let (mark, open) = (self.mark(), answer.with(position, &Term::Hole));
        let mut types = Vec::new();
        let mut take = |solver: &mut Self, above: &Terms| {
            if above[position].is_ground() && solver.delayed.len() == mark.delayed {
                types.push(above[position].clone());
            } else {
                solver.doubt(TOO_MANY);
            }
            Flow::Continue(())
        };
        let _ = self.within(FUEL_FOR_A_LIST, |solver| solver.apply_coercion(clause, answer, &open, &mut take));
        self.undo(mark);
        types
    }

    fn follow(&mut self, chain: &[(&'a Clause, Term)], position: usize, answer: &Terms, then: Then<'_, 'a>) -> Flow {
        let [(clause, ty), rest @ ..] = chain else { return then(self, answer) };
        self.attempt_among(true, |solver| {
            solver.apply_coercion(clause, answer, &answer.with(position, ty), &mut |solver, above| {
                solver.follow(rest, position, above, then)
            })
        })
    }
}

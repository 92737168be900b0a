//! Turns a term of CICC into a derivation of CICC⁻, by choosing which of its steps leave no trace.

use gainsay_calculi::caledon::derivation::{erase, extract};
use gainsay_calculi::caledon::{Expr, Mode, Program, Term, TermExt};
use gainsay_engine::Choices;
use gainsay_kit::generate::{NearMisses, swarm};

#[derive(Clone, Copy, PartialEq)]
enum NearMiss {
    /// A variable that a rule removes is not free in the term.
    Visible,
    /// The assumption of strength is not free in the derivation.
    Supplied,
}

/// The rates are out of 8.
struct Silencer<'a> {
    choices: &'a mut Choices,
    near_misses: NearMisses<NearMiss>,
    applications: u32,
    abstractions: u32,
    assumptions: u32,
}

pub(super) fn silenced(choices: &mut Choices, program: &Program, near_misses: u32) -> Program {
    let near_misses = NearMisses::draw(choices, near_misses, &[(NearMiss::Visible, 1), (NearMiss::Supplied, 2)]);
    let [applications, abstractions, assumptions] = [[8, 4], [4, 8], [0, 2]].map(|rates| swarm(choices, &rates));
    let mut silencer = Silencer { choices, near_misses, applications, abstractions, assumptions };
    program.map(|term| silencer.term(term))
}

impl Silencer<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let term = term.map(|_, child| self.term(child));
        match &*term {
            Expr::Apply(mode, function, argument) => {
                // The argument of a redex shows only that its assumption can be met, and strength does not ask that.
                if let Expr::Lambda(_, name, assumption, body) = &**function
                    && self.is_idle(body)
                {
                    return Expr::Strengthen(name.clone(), assumption.clone(), body.clone()).into();
                }
                // An argument that is silent makes no redex of the term.
                let rate = if matches!(**function.head(), Expr::Lambda(..)) { 3 } else { self.applications };
                match mode {
                    Mode::Implicit(label) if self.choices.chance(rate, 8) => {
                        function.clone().applied(Mode::Silent(label.clone()), argument.clone())
                    }
                    _ => term,
                }
            }
            Expr::Lambda(Mode::Implicit(label), name, domain, body)
                if self.choices.chance(self.abstractions, 8) && self.is_unseen(body) =>
            {
                Expr::Lambda(Mode::Silent(label.clone()), name.clone(), domain.clone(), body.clone()).into()
            }
            _ => term,
        }
    }

    fn is_unseen(&mut self, body: &Term) -> bool {
        !body.mentions(0) || !erase(body).mentions(0) || self.near_misses.strike(self.choices, NearMiss::Visible)
    }

    fn is_idle(&mut self, body: &Term) -> bool {
        match extract(body).mentions(0) {
            _ if matches!(**body, Expr::Witness(..)) => false,
            false => self.choices.chance(self.assumptions, 8),
            true => !erase(body).mentions(0) && self.near_misses.strike(self.choices, NearMiss::Supplied),
        }
    }
}

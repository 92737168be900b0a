//! Transport between two terms of one type, which is well typed only if they are convertible.

use gainsay_calculi::caledon::{Mode, Role, Sort, Term, TermExt};
use gainsay_kit::generate::{Products, edit_term};

use super::scope::{Generator, lambda, pi};

/// How often a family is drawn before the transport is given up.
const TRIES: u32 = 6;

impl Generator<'_> {
    /// Defines `(λP : K → type. λx : P a. (λy : P b. y) x) (λk : K. T)`, where `b` is `a` in disguise or after an edit.
    /// If the checker takes the two for equal, the step puts `T` for `P`, and that may tell them apart.
    pub(super) fn transport(&mut self) -> Option<()> {
        self.signature(false);
        let size = self.choices.size();
        self.patience = 30 + size;
        let sort = Term::sort(Sort::TYPE);
        let kind = if self.choices.chance(1, 2) { sort.clone() } else { self.classifier(size / 8)?.1 };
        let one = self.inhabit(&kind, size / 8)?;
        let mut other = self.disguised(&one);
        if self.choices.chance(3, 4) {
            other = edit_term(self.choices, &other, 0);
        }
        let family = self
            .under(&kind, |this| (0..TRIES).find_map(|_| this.inhabit(&sort, size / 8).filter(|ty| ty.mentions(0))))?;
        let at = |term: &Term, index| Term::variable(index).applied(Mode::Explicit, term.clone());
        let identity = lambda(Mode::Explicit, at(&other, 1), Term::variable(0));
        let cast = lambda(Mode::Explicit, at(&one, 0), identity.applied(Mode::Explicit, Term::variable(0)));
        let ty = pi(Mode::Explicit, family.substitute_one(&one), family.substitute_one(&other));
        let term = lambda(Mode::Explicit, pi(Mode::Explicit, kind.clone(), sort), cast)
            .applied(Mode::Explicit, lambda(Mode::Explicit, kind, family));
        self.declare("d", ty.clone(), ty, Role::Definition(term));
        Some(())
    }
}

//! Section 5.4: `putChar` and `readLine`. A program declares them; search knows their names.

use super::Search;
use super::threads::Goal;
use crate::caledon::reduce::Reduce;
use crate::caledon::syntax::{Expr, Mode, Term, TermExt, string};
use crate::caledon::unify::{Failure, Relation, Unified, Unifier, flexible};

impl Search<'_, '_, '_> {
    /// Performs the effect of `goal`, once, before any clause is tried.
    pub(super) fn with_effect(&mut self, mut goal: Goal) -> Unified<Goal> {
        let (head, arguments) = goal.telescope.target.spine();
        match (&**head, arguments.as_slice()) {
            (Expr::Constant(name), [(_, argument)]) if &**name == "putChar" => match *self.unifier.whnf(argument)? {
                Expr::Char(character) => self.session.console.print(character),
                _ => return Err(Failure::Blocked),
            },
            (Expr::Constant(name), [_]) if &**name == "readLine" => {
                let line = self.session.console.read_line().ok_or(Failure::Clash("the input has ended"))?;
                self.unifier.fuel.burn(4 * line.len() as u64)?;
                goal.input = Some(self.unifier.typed_string(&line));
            }
            _ => {}
        }
        Ok(goal)
    }
}

impl Unifier<'_> {
    /// A string literal, with `char` for the implicit argument of `cons` and `nil` if they have one.
    fn typed_string(&self, text: &str) -> Term {
        string(text, |kind| {
            let term = Term::new(kind);
            match self.type_of_leaf(&term).map(|ty| &**ty) {
                Some(Expr::Pi(mode @ Mode::Implicit(_), ..)) => term.applied(mode.clone(), Term::constant("char")),
                _ => term,
            }
        })
    }

    /// Gives `line` to the first of a clause's `variables` that is still open and has its type.
    pub(super) fn give_line(&mut self, line: &Term, variables: &[(Term, Term)]) -> Unified {
        let string = self.type_of(line).and_then(|ty| Ok(self.normal(&ty)?))?;
        for (variable, ty) in variables {
            if flexible(&self.whnf(variable)?).is_some() && self.normal(ty)? == string {
                return self.require(Relation::Equal, variable, line);
            }
        }
        Err(Failure::Clash("the clause has no variable for the line"))
    }
}

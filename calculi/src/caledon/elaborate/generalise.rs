//! Free capitalised names, and what a declaration's type leaves open, become implicit products at its front.

use gainsay_kit::{Judged, Level, Name};
use rustc_hash::FxHashMap;

use super::Elaborator;
use crate::caledon::parser::is_capitalised;
use crate::caledon::program::{Declaration, Role};
use crate::caledon::search::Leftovers;
use crate::caledon::syntax::{Expr, Mode, NAMELESS, Sort, Term, TermExt, mark};
use crate::caledon::unify::{Failure, Origin, Written};

impl Elaborator<'_> {
    pub(super) fn declared_type(&mut self, declaration: &Declaration) -> Judged<Term> {
        self.unifier.place = declaration.place.0;
        let mut names = Vec::new();
        declaration.ty.for_each_marked(mark::CONSTANT, &mut |leaf| match &**leaf {
            Expr::Constant(name) if is_capitalised(name) => names.push((name.clone(), leaf.clone())),
            _ => {}
        });
        for (name, _) in &names {
            if !self.unifier.provisional.contains_key(name) {
                let ty = self.fresh(&Term::sort(Sort::TYPE), Origin::Hole)?;
                self.unifier.provisional.insert(name.clone(), ty);
            }
        }
        let ty = self.check_type(&declaration.ty)?;
        let is_closed_query = declaration.role == Role::Query && names.is_empty();
        self.settle(if is_closed_query { Leftovers::All } else { Leftovers::Arguments })?;
        self.narrow()?;
        let mut terms: Vec<_> = names.into_iter().map(|(_, leaf)| leaf).collect();
        terms.push(self.resolved(&ty)?);
        let parameters = self.paid(self.unifier.parameters(&terms, &mut Written::default()))?;
        let parameters =
            parameters.map_err(|leaf| self.error("start", format!("`{}` occurs in its own type", self.show(&leaf))))?;
        Ok(quantified(&parameters, &terms[terms.len() - 1]))
    }

    /// Makes each open unknown independent of the variables around it, where its type allows. Otherwise quantifying
    /// over it would make a clause depend on the proofs of its premises.
    fn narrow(&mut self) -> Judged<()> {
        for unknown in self.paid(self.unifier.unsolved())? {
            if self.unifier.state.is_solved(unknown) {
                continue;
            }
            let count = self.unifier.state.entry(unknown).ty.target().1 as usize;
            if count > 0 && self.unifier.prune(unknown, &vec![false; count]) == Err(Failure::OutOfFuel) {
                return Err(self.out_of_fuel());
            }
        }
        Ok(())
    }
}

/// `ty` under an implicit product for each of the `parameters`, which are leaves with their types.
fn quantified(parameters: &[(Term, Term)], ty: &Term) -> Term {
    if parameters.is_empty() {
        return ty.clone();
    }
    let levels: FxHashMap<&Term, u32> = parameters.iter().map(|(leaf, _)| leaf).zip(0..).collect();
    let bound = |term: &Term, depth: usize| {
        let mut variable =
            |depth, leaf: &Term| Some(Term::at(leaf.span(), Expr::Variable(Level(*levels.get(leaf)?).index(depth)?)));
        term.map_marked(mark::UNKNOWN | mark::CONSTANT, depth as u32, &mut variable)
    };
    parameters.iter().enumerate().rfold(bound(ty, parameters.len()), |rest, (depth, (leaf, own))| {
        let (label, name) = match &**leaf {
            Expr::Constant(name) => (name.clone(), Name::Written(name.clone())),
            _ => (NAMELESS.into(), Name::Hint("X")),
        };
        Term::at(ty.span(), Expr::Pi(Mode::Implicit(label), name, bound(own, depth), rest))
    })
}

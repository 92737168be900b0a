//! Definition 3.4.2: what it is for a unification problem to be true.

use gainsay_kit::Judged;

use super::Checker;
use crate::caledon::program::Item;
use crate::caledon::reduce::Reduce;
use crate::caledon::rules::Rule;
use crate::caledon::syntax::Term;
use crate::caledon::unify::Prefix;

impl Checker<'_> {
    /// Every term has a type when the existential variables are taken for universal ones.
    pub(super) fn well_formed(&mut self, problem: &[Item]) -> Judged<()> {
        let outer = self.context.len();
        let verdict = problem.iter().try_for_each(|item| match item.map(|term| self.universes.number(term)) {
            Item::Forall(name, ty) | Item::Exists(name, ty, _) => {
                self.sort_of(&ty, Rule::Start).map(|_| self.context.push((name, ty)))
            }
            Item::Equation(left, right) => self.infer(&left).and(self.infer(&right)).map(drop),
        });
        self.context.truncate(outer);
        verdict
    }

    /// `⊩ problem`, with `witnesses` for its existential variables. Each lives among the universal variables alone.
    pub fn satisfied(&mut self, problem: &[Item], witnesses: &[Term]) -> Judged<()> {
        let outer = self.context.len();
        let mut prefix = Prefix::default();
        let mut witnesses = witnesses.iter();
        let verdict = problem.iter().try_for_each(|item| match item.map(|term| prefix.apply(term)) {
            // forall
            Item::Forall(name, ty) => {
                self.context.push((name, ty));
                prefix.universal();
                Ok(())
            }
            // exists
            Item::Exists(_, ty, _) => {
                let witness = witnesses.next().ok_or_else(|| self.error(Rule::Start, &ty, "this has no witness"))?;
                prefix.existential(witness.clone());
                self.check(witness, &ty)
            }
            // equiv
            Item::Equation(left, right) => {
                let ty = self.infer(&left)?;
                self.check(&right, &ty)?;
                let is_true = self.convertible(&left, &right);
                if self.at(&left, is_true)? {
                    return Ok(());
                }
                let show = |side| self.normal(side).map_or_else(|_| self.show(side), |normal| self.show(&normal));
                let error = self.error(Rule::Conversion, &left, "the two sides of an equation differ");
                Err(error.note(format!("one is {}", show(&left))).note(format!("the other is {}", show(&right))))
            }
        });
        self.context.truncate(outer);
        verdict
    }
}

//! The order of a program's declarations, and its functions.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Declaration, Definition, Term};
use gainsay_kit::generate::Generate;

use super::features::{Dialect, NearMiss};
use super::harm;
use super::scope::Generator;

/// How many goals may be tried in one declaration, for each unit of its size.
const GOALS_PER_SIZE: u32 = 10;

/// How many declarations a near miss tries in search of harm.
const TRIES_FOR_HARM: usize = 6;

type Declare<'d, G> = &'d mut dyn FnMut(&mut G) -> Option<Declaration>;

impl Generator<'_> {
    /// Datatypes, then a few helpers that keep to the rules, then what the case is about, and then its uses.
    pub(super) fn declarations(&mut self) {
        // Most bugs show in a small program, and a prover answers about it sooner.
        let size = self.choices.size() * [2, 3, 4, 6][self.choices.below(4)] / 6;
        if self.uses(Feature::TerminationDepth) {
            self.program.termination_depth = Some(2 + self.choices.below(2) as u32);
        }
        self.datatypes();
        self.by_the_rules(|this| {
            this.repeat("helper", 2, |this, _| this.one_in(5, &mut |this| this.function(size / 4)))
        });
        let near_miss = self.near_misses.focus();
        let claims = match near_miss {
            Some(NearMiss::Conversion) => true,
            Some(NearMiss::Elimination) => self.choices.chance(2, 3),
            other => other.is_none() && self.choices.chance(1, 3),
        };
        let declare: Declare<'_, Self> = match near_miss {
            _ if claims => &mut |this| this.claim(size / 4),
            Some(NearMiss::Coinduction) => &mut Self::inductive_cofixpoint,
            Some(NearMiss::Positivity | NearMiss::Universe) => &mut |this| this.function(size / 4),
            _ => &mut |this| this.function(size / 2),
        };
        if claims && self.dialect == Dialect::Clauses {
            self.attempt(&mut |this| this.function(size / 2));
        }
        match near_miss {
            None | Some(NearMiss::Termination) => drop((0..3).find(|_| self.attempt(declare))),
            Some(_) => self.until_harm(declare),
        }
        if near_miss.is_none() {
            self.attempt(&mut Self::evaluation);
            self.repeat("use", 2, |this, _| this.one_in(4, &mut Self::evaluation));
        }
    }

    /// A hole in a checker is often two steps from harm. So this declares one thing after another, a few times, and
    /// takes most of them back if they do none.
    fn until_harm(&mut self, declare: Declare<'_, Self>) {
        for left in (0..TRIES_FOR_HARM).rev() {
            let (globals, declarations) = (self.globals.len(), self.program.declarations.len());
            if self.attempt(declare) && harm::is_in_last(&self.program) {
                return;
            } else if left > 0 && !self.choices.chance(1, 8) {
                self.globals.truncate(globals);
                self.program.declarations.truncate(declarations);
            }
        }
    }

    /// Attempts a declaration about once in `times`, and says whether it did.
    fn one_in(&mut self, times: u32, declare: Declare<'_, Self>) -> bool {
        self.choices.chance(1, times).then(|| self.attempt(declare)).is_some()
    }

    /// Adds what `declare` builds to the program, and says whether it built anything.
    pub(super) fn attempt(&mut self, declare: Declare<'_, Self>) -> bool {
        self.kernel.refuel();
        self.recursion.has_strayed = false;
        self.effort = GOALS_PER_SIZE * (self.choices.size() + 10);
        let declaration = self.scoped("declaration", declare).filter(|_| self.kernel.spend(1).is_ok());
        declaration.and_then(|declaration| self.declare(declaration)).is_some()
    }

    /// Adds `declaration` to the program, unless the kernel has too little fuel to take it in.
    pub(super) fn declare(&mut self, declaration: Declaration) -> Option<()> {
        self.kernel.assume(&declaration).ok()?;
        for global in declaration.globals() {
            let ty = self.kernel.type_applied(&global, &[]).and_then(|ty| Ok(self.kernel.normal_form(&ty)?));
            self.globals.extend(ty.map(|ty| (global, ty)));
        }
        self.program.declarations.push(declaration);
        Some(())
    }

    pub(super) fn function(&mut self, size: u32) -> Option<Declaration> {
        let ty = self.function_type()?;
        self.function_of(ty, size)
    }

    pub(super) fn function_of(&mut self, ty: Term, size: u32) -> Option<Declaration> {
        if self.dialect == Dialect::Clauses {
            return self.functions_by_clauses(ty, size as i32).map(Declaration::Block);
        }
        if self.ignores(NearMiss::Termination) && self.choices.chance(7, 8) {
            return self.straying_fixpoint(&ty);
        }
        let goal = self.kernel.normal_form(&ty).ok()?;
        let is_recursive = self.ignores(NearMiss::Termination) || self.choices.chance(1, 2);
        let recursive = if is_recursive { self.fixpoint(&goal, size as i32) } else { None };
        let body = recursive.or_else(|| self.term(&goal, size as i32))?;
        let body = if self.near_misses.are_allowed { body } else { self.perhaps_expanded(body) };
        Some(self.definition("f", ty, body))
    }

    /// A definition that is not evaluated, with a new name that starts with `stem`.
    pub(super) fn definition(&mut self, stem: &str, ty: Term, body: Term) -> Declaration {
        Declaration::Definition(Definition { name: self.names.fresh(stem), ty, body, evaluate: false })
    }

    /// Now and then `term` is written in a longer way, if the kernel still accepts that, and takes it for the same.
    pub(super) fn perhaps_expanded(&mut self, term: Term) -> Term {
        if self.dialect != Dialect::Fixpoints || !self.choices.chance(1, 3) {
            return term;
        }
        let steps = 1 + self.choices.below(2);
        let expanded = self.expanded(&term, steps);
        let is_same =
            self.kernel.is_term(&expanded) == Ok(true) && self.kernel.convertible(&expanded, &term) == Ok(true);
        if is_same { expanded } else { term }
    }

    /// A closed value that comes of the latest function, if one can.
    fn evaluation(&mut self) -> Option<Declaration> {
        let latest = self.globals.iter().rev().find(|(name, _)| name.0.starts_with('f')).cloned();
        let result = latest.as_ref().map(|(_, ty)| ty.arrows().1.clone()).filter(|result| self.simple.contains(result));
        let ty = result.or_else(|| self.choices.pick(&self.simple).cloned())?;
        let call = latest.and_then(|(name, own)| self.apply(name.term(), &own, &ty, 6, None));
        let body = call.or_else(|| self.term(&ty, 8))?;
        Some(Declaration::Definition(Definition { name: self.names.fresh("v"), ty, body, evaluate: true }))
    }
}

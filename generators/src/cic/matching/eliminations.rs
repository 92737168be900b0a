//! Matches.

use std::rc::Rc;

use gainsay_calculi::cic::matching::check::Instance;
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Branch, Expr, Match, Sort, Term};
use gainsay_kit::generate::{Generate, choose};
use gainsay_kit::{Index, Name};

use super::features::{Dialect, NearMiss};
use super::scope::{FIELD, Generator};

impl Generator<'_> {
    /// A match towards `goal`: on `subject` if that is given, or else on a variable or any term.
    pub(super) fn matching(&mut self, goal: &Term, size: i32, subject: Option<Term>) -> Option<Term> {
        let target = self.kernel.sort_of(goal).ok().filter(|_| self.dialect == Dialect::Fixpoints)?;
        let (scrutinee, size) = match subject {
            Some(subject) => (subject, size),
            None if size > 0 && self.uses(Feature::ComputedScrutinee) => {
                let (ty, (first, rest)) = (self.known_type()?, self.split(size));
                (self.covered(|this| this.term(&ty, first))?, rest)
            }
            None => (self.variable_to_split(size)?, size - 1),
        };
        let ty = self.kernel.type_of(&scrutinee).ok()?;
        let instance = self.kernel.instance(&ty).ok().filter(|instance| !self.open.contains(&instance.data.name))?;
        if !self.may_eliminate(&instance, target) {
            return None;
        }
        let (names, motive) = self.motive(goal, &scrutinee, &instance);
        let constructors = &instance.data.constructors;
        // One branch gets most of the size, since a deep term is more telling than a wide one.
        let favourite = constructors.len().saturating_sub(choose(self.choices, [(1, 4), (2, 1)]));
        let mut branches = Vec::new();
        for (place, constructor) in constructors.iter().enumerate() {
            branches.push(self.scoped("branch", |this| {
                let depth = this.kernel.depth();
                let case = this.kernel.bind_fields(&instance, constructor, &[]).ok()?;
                let count = this.kernel.depth() - depth;
                this.note_parts(&scrutinee.shift(count), depth);
                let mut goal = motive.shift_under(names.len() as u32, count).substitute(&case);
                if this.ignores(NearMiss::Motive) && this.choices.chance(1, 3) {
                    goal = this.known_type()?;
                }
                let body = this.term(&goal, if place == favourite { size } else { size / 5 })?;
                Some(Branch { constructor: constructor.clone(), names: vec![FIELD; count as usize].into(), body })
            })?);
        }
        let data = instance.data.name.clone();
        Some(Expr::Match(Box::new(Match { data, scrutinee, names, motive, branches })).into())
    }

    /// Whether a value of `instance` may be taken apart towards a type in `target`, if only as a near miss.
    pub(super) fn may_eliminate(&mut self, instance: &Instance, target: Sort) -> bool {
        self.kernel.may_eliminate(&instance.data, target) == Ok(true) || self.ignores(NearMiss::Elimination)
    }

    /// A variable of a datatype, the recent ones first. Without size to spend, only one that has no constructor.
    fn variable_to_split(&mut self, size: i32) -> Option<Term> {
        let mut options = Vec::new();
        for index in self.free_variables() {
            let instance = self.instance_of(Index(index));
            let is_wanted = self.ignores(NearMiss::Elimination)
                && instance.as_ref().is_some_and(|it| it.data.sort.is_proposition());
            let weight = match instance.map(|instance| instance.data.constructors.len()) {
                Some(0) => 12,
                Some(_) if size > 0 && is_wanted => 24,
                Some(_) if size > 0 => 6_u32.saturating_sub(index).max(2),
                _ => 0,
            };
            options.push((Term::variable(index), weight));
        }
        self.one_of(&options)
    }

    /// `goal`, with the scrutinee and its indices abstracted if they are variables and that is well typed.
    pub(super) fn motive(&mut self, goal: &Term, scrutinee: &Term, instance: &Instance) -> (Rc<[Name]>, Term) {
        let values = [&instance.indices[..], std::slice::from_ref(scrutinee)].concat();
        let names: Rc<[Name]> = vec![Name::Hint("i"); values.len()].into();
        let count = values.len() as u32;
        let abstracted = goal.map_free(0, &mut |depth, index| {
            let own = values.iter().rev().position(|it| *it == Term::variable(index));
            Term::variable(depth + own.map_or(index + count, |own| own as u32))
        });
        let constant = goal.shift(count);
        // A call in the goal may descend from the scrutinee, and would not from the motive's own variable.
        let has_call = (0..self.kernel.depth()).any(|index| goal.mentions(index) && self.is_callee(index));
        let is_type = |this: &mut Self| {
            this.kernel.bind_motive(instance, &names).is_ok() && this.kernel.is_type(&abstracted) == Ok(true)
        };
        let is_usable =
            abstracted != constant && !has_call && !instance.data.is_coinductive && self.forgetting(is_type);
        (names, if is_usable { abstracted } else { self.disguised(goal).shift(count) })
    }
}

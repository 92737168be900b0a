//! Recursive calls.
//!
//! By the rules, a call is on a part of the structural argument.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Expr, Global, Term};
use gainsay_kit::generate::{Generate, pick_by, weight_in, when};
use gainsay_kit::{Index, Level};

use super::features::NearMiss;
use super::heads::fit;
use super::scope::{Callee, Generator, Group, Size};

impl Generator<'_> {
    pub(super) fn is_callee(&self, index: u32) -> bool {
        let depth = self.kernel.depth();
        self.recursion.callees.iter().any(|callee| callee.head.shift(depth - callee.depth) == Term::variable(index))
    }

    /// Goes into the child of `term` at `position`, which is under `binders` more variables.
    pub(super) fn enter(&mut self, term: &Term, position: usize, binders: u32) -> Option<()> {
        let depth = self.kernel.depth();
        self.kernel.enter(term, position, binders).ok()?;
        let Expr::Fix(fix) = term.shape() else { return Some(()) };
        for (level, function) in (depth + 1..).zip(&fix.functions[..binders as usize]) {
            self.recursion.callees.push(Callee {
                head: Term::variable(0),
                ty: function.ty.shift(level - depth),
                depth: level,
                argument: function.argument,
                group: Group { first: 0, block: Vec::new() },
            });
        }
        Some(())
    }

    /// How much to prefer the variable `index`. The recent ones are likelier, and in a structural argument its parts.
    pub(super) fn preference(&self, index: u32) -> u32 {
        let level = Index(index).level(self.kernel.depth());
        let is_part = self.recursion.sizes.iter().find(|size| Some(size.level) == level).map(|size| size.is_part);
        let (is_argument, is_plainly_bad) = (self.is_in_structural_argument(), self.wants_plainly_bad_call());
        match is_part {
            Some(false) if self.wants_other_variables() => 0,
            Some(false) if is_argument && !is_plainly_bad => 2,
            Some(true) if is_argument => when(!is_plainly_bad, 8),
            // Outside a call, the whole argument is what a variable must be given for a call on it to loop.
            Some(false) => 8,
            _ => 8_u32.saturating_sub(index).max(3),
        }
    }

    pub(super) fn call_weight(&self, size: i32) -> u32 {
        let nested = self.weight(Feature::NestedCall);
        weight_in(&[
            ("no call can be made", self.recursion.callees.is_empty() || size < -1, 0),
            ("on the way to the call that strays", self.is_on_the_way(size), if size == 1 { 8 } else { 2 * nested }),
            ("beside that way", self.recursion.stray.is_some(), 1),
            ("inside another call", self.recursion.calls > 0, nested),
            ("it may stray", self.ignores(NearMiss::Termination), 8),
            ("otherwise", true, 5),
        ])
    }

    /// If `scrutinee` is no larger than a structural argument, notes that its fields from `depth` on are parts of it.
    pub(super) fn note_parts(&mut self, scrutinee: &Term, depth: u32) {
        let level = self.kernel.level_of(scrutinee.head().0).map(Level);
        let known = self.recursion.sizes.iter().filter(|size| Some(size.level) == level);
        for group in known.map(|size| size.group.clone()).collect::<Vec<_>>() {
            let parts = self.kernel.parts_from(depth, &group.block).unwrap_or_default().into_iter().map(Level);
            self.recursion.sizes.extend(parts.map(|level| Size { level, group: group.clone(), is_part: true }));
        }
    }

    pub(super) fn call(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let depth = self.kernel.depth();
        let fits = |callee: &Callee| when(fit(&callee.at(depth).1, goal).is_some(), 1);
        let callee = pick_by(self.choices, &self.recursion.callees, fits)?.clone();
        let (head, ty) = callee.at(depth);
        let may_stray = self.may_stray(size);
        let is_whole = callee.argument.is_some_and(|place| fit(&ty, goal).is_some_and(|holes| holes.len() > place));
        let may_be_partial = callee.argument.is_none() || self.features.has(Feature::PartialCall);
        if !(is_whole || (may_stray && may_be_partial)) {
            return None;
        }
        self.recursion.has_strayed |= !is_whole;
        let strays = may_stray && (self.recursion.stray.is_some() || self.choices.chance(1, 2));
        let structural = &mut |this: &mut Self, ty: &Term, size: i32| match strays && !this.recursion.has_strayed {
            true => this.stray_argument(ty, size),
            false => this.part(&callee.group, ty),
        };
        let special = callee.argument.map(|place| (place, structural as _));
        self.with(
            |it| &mut it.recursion.calls,
            self.recursion.calls + 1,
            |this| this.apply(head, &ty, goal, size, special),
        )
    }

    /// Whether what is being built is the structural argument of a call.
    pub(super) fn is_in_structural_argument(&self) -> bool {
        self.recursion.arguments > 0
    }

    /// A part of the structural argument of `group`, of type `goal`.
    fn part(&mut self, group: &Group, goal: &Term) -> Option<Term> {
        let goal = self.kernel.normal_form(goal).ok()?;
        let mut parts = Vec::new();
        for size in self.recursion.sizes.clone().into_iter().filter(|size| size.is_part && size.group == *group) {
            let variable = self.variable(size.level);
            let ty = self.kernel.type_of(&variable).ok()?;
            let ty = self.kernel.normal_form(&ty).ok()?;
            parts.extend(fit(&ty, &goal).map(|_| (variable, ty)));
        }
        let (variable, ty) = self.choices.pick(&parts)?.clone();
        self.apply(variable, &ty, &goal, 1, None)
    }

    /// The places of the arguments of a `ty` that it may recurse on, each with its datatype's block.
    pub(super) fn structural_places(&mut self, ty: &Term) -> Vec<(usize, Vec<Global>)> {
        let (depth, sort) = (self.kernel.depth(), self.kernel.sort_of(ty).ok());
        let (mut places, mut rest) = (Vec::new(), ty);
        while let Expr::Pi(name, domain, codomain) = rest.shape() {
            let data = self.kernel.instance(domain).ok().map(|instance| instance.data);
            let data = data.filter(|it| !it.is_coinductive && (!it.sort.is_proposition() || Some(it.sort) == sort));
            places.extend(data.map(|data| ((self.kernel.depth() - depth) as usize, data.block.clone())));
            self.kernel.bind(name, domain, None);
            rest = codomain;
        }
        self.kernel.leave_to(depth);
        places
    }
}

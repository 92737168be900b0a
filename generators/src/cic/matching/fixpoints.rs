//! Fixpoints and cofixpoints.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Declaration, Expr, Fix, Global, Recursive, Term, arrow};
use gainsay_kit::{Level, Name};

use super::features::{Dialect, NearMiss};
use super::scope::{Callee, Generator, Group, STRUCTURAL, Size, name_for};

impl Generator<'_> {
    /// Another function for the group of one that has the type `ty` and recurses on `block`, and its structural place.
    pub(super) fn partner(
        &mut self,
        ty: &Term,
        place: Option<usize>,
        block: &[Global],
    ) -> Option<(Term, Option<usize>)> {
        let sibling = self.choices.pick(block)?.term();
        if place.is_none() || !self.simple.contains(&sibling) || self.choices.chance(1, 3) {
            return Some((ty.clone(), place));
        }
        let (domains, result) = ty.arrows();
        let result = result.strengthen(domains.len() as u32).or_else(|| self.known_type())?;
        Some((arrow(sibling, &result), Some(0)))
    }

    /// A fixpoint or a cofixpoint of the type `goal`.
    pub(super) fn fixpoint(&mut self, goal: &Term, size: i32) -> Option<Term> {
        self.fixpoint_on(goal, size, &[])
    }

    /// A near miss: a cofixpoint that keeps to its guard, and builds a value of an inductive type.
    pub(super) fn inductive_cofixpoint(&mut self) -> Option<Declaration> {
        let ty = self.known_type().filter(|ty| self.kernel.instance(ty).is_ok_and(|it| !it.data.is_coinductive))?;
        let plain = self.fixpoint(&ty, 1)?;
        let steps = 1 + self.choices.below(2);
        let body = self.expanded(&plain, steps);
        Some(self.definition("f", ty, body))
    }

    /// A fixpoint that is to be applied to `argument`. If that is a part of an outer structural argument, so is its own.
    pub(super) fn applied_fixpoint(&mut self, goal: &Term, argument: &Term, size: i32) -> Option<Term> {
        // A body that is only a name needs a function to name.
        if self.ignores(NearMiss::Termination) && self.uses(Feature::BareFixpoint) {
            return self.binding_of(goal, (size, 0), &mut |this, count, size| this.fixpoint(&goal.shift(count), size));
        }
        let level = self.kernel.level_of(argument).map(Level);
        let sizes = self.recursion.sizes.iter().filter(|size| size.is_part && Some(size.level) == level);
        self.fixpoint_on(goal, size, &sizes.map(|size| size.group.clone()).collect::<Vec<_>>())
    }

    fn fixpoint_on(&mut self, goal: &Term, size: i32, outer: &[Group]) -> Option<Term> {
        let result = self.kernel.instance(goal.arrows().1).ok();
        let result = result.filter(|result| result.data.is_coinductive || self.ignores(NearMiss::Coinduction));
        let (place, block) = match result {
            _ if self.dialect != Dialect::Fixpoints => return None,
            Some(result) => (None, result.data.block.clone()),
            None => {
                let places = self.structural_places(goal);
                self.choices.pick(&places).cloned().map(|(place, block)| (Some(place), block))?
            }
        };
        let mut heads = vec![(goal.clone(), place)];
        if self.uses(Feature::Mutual) {
            heads.push(self.partner(goal, place, &block)?);
        }
        let outer = if place == Some(0) && heads.len() == 1 { outer } else { &[] };
        let chosen = self.choices.below(heads.len());
        heads.swap(0, chosen);
        self.scoped("fixpoint", |this| {
            let (group, count) = (Group { first: this.recursion.callees.len(), block }, heads.len() as u32);
            for (number, (ty, argument)) in (0..).zip(&heads) {
                this.kernel.bind(&Name::Hint("f"), &ty.shift(number), None);
                let (head, ty, depth) = (Term::variable(0), ty.shift(number + 1), this.kernel.depth());
                this.recursion.callees.push(Callee { head, ty, depth, argument: *argument, group: group.clone() });
            }
            let mut functions = Vec::new();
            let favourite = this.choices.below(heads.len());
            for (number, (ty, argument)) in heads.iter().enumerate() {
                let (goal, size) = (ty.shift(count), if number == favourite { size } else { size / 6 });
                let body = this.scoped("body", |this| match argument {
                    Some(_) if this.may_leave_bare() => this.bare_body(&goal, size),
                    Some(place) => this.fixpoint_body(&goal, Some(*place), None, size, (&group, outer)),
                    None => this.cofixpoint_body(&goal, size, &group, false),
                })?;
                functions.push(Recursive { name: Name::Hint("f"), argument: *argument, ty: ty.clone(), body });
            }
            Some(Expr::Fix(Box::new(Fix { functions, chosen })).into())
        })
    }

    /// Whether an inner fixpoint may have any term for its body. The plain guard wants λs there.
    fn may_leave_bare(&mut self) -> bool {
        let is_inner = self.recursion.callees.iter().any(|callee| callee.group.first > 0);
        is_inner
            && self.ignores(NearMiss::Termination)
            && self.features.has(Feature::BareFixpoint)
            && self.choices.chance(2, 3)
    }

    /// A term that is no λ, and reduces to one: a name for a function, or else a let of one.
    fn bare_body(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let is_function = |this: &Self, term: &Term| matches!(this.kernel.whnf(term).as_deref(), Ok(Expr::Lambda(..)));
        let named = (0..3).find_map(|_| self.head(goal, 0).filter(|name| is_function(self, name)));
        named.or_else(|| {
            let function = self.term(goal, size).filter(|function| is_function(self, function))?;
            Some(Expr::Let(name_for(goal), goal.clone(), function, Term::variable(0)).into())
        })
    }

    /// λs for all of `goal`, with lets between. The structural argument is `place` further on, or at the level `bound`.
    fn fixpoint_body(
        &mut self,
        goal: &Term,
        place: Option<usize>,
        bound: Option<Level>,
        size: i32,
        groups: (&Group, &[Group]),
    ) -> Option<Term> {
        if size > 1 && self.uses(Feature::Let) && self.choices.chance(1, 4) {
            return self.binding(size, goal, &mut |this, count, size| {
                this.fixpoint_body(&goal.shift(count), place, bound, size, groups)
            });
        }
        let is_done = place.is_none() && self.choices.chance(1, 6);
        let (Expr::Pi(_, domain, codomain), false) = (goal.shape(), is_done) else {
            let subject = self.variable(bound?);
            let split = self.choices.chance(4, 5).then(|| self.matching(goal, size, Some(subject))).flatten();
            return split.or_else(|| self.term(goal, size));
        };
        let name = if place == Some(0) { STRUCTURAL } else { name_for(domain) };
        let level = self.next_level();
        let annotation = self.disguised(domain);
        self.kernel.bind(&name, domain, None);
        if place == Some(0) {
            let size = |group: &Group, is_part| Size { level, group: group.clone(), is_part };
            self.recursion.sizes.push(size(groups.0, false));
            self.recursion.sizes.extend(groups.1.iter().map(|outer| size(outer, true)));
        }
        let bound = if place == Some(0) { Some(level) } else { bound };
        let body = self.fixpoint_body(codomain, place.and_then(|place| place.checked_sub(1)), bound, size, groups)?;
        Some(Expr::Lambda(name, annotation, body).into())
    }

    /// λs, and then constructors with calls for some of their fields.
    fn cofixpoint_body(&mut self, goal: &Term, size: i32, group: &Group, is_guarded: bool) -> Option<Term> {
        if let Expr::Pi(_, domain, codomain) = goal.shape() {
            let name = name_for(domain);
            let body =
                self.under(&name, domain, None, |this| this.cofixpoint_body(codomain, size, group, is_guarded))?;
            return Some(Expr::Lambda(name, domain.clone(), body).into());
        }
        let own = self.kernel.instance(goal).ok().filter(|instance| group.block.contains(&instance.data.name));
        let Some(instance) = own.filter(|_| !(self.ignores(NearMiss::Termination) && self.choices.chance(1, 2))) else {
            return self.term(goal, size);
        };
        if is_guarded && (size <= 0 || self.choices.chance(2, 3)) {
            let callees: Vec<_> =
                self.recursion.callees.iter().filter(|callee| callee.group == *group).cloned().collect();
            let (head, ty) = self.choices.pick(&callees)?.at(self.kernel.depth());
            return self.apply(head, &ty, goal, size, None);
        }
        let constructor = self.choices.pick(&instance.data.constructors)?;
        let (term, ty) = self.with_fields(&instance, constructor, &mut |this, _, domain| {
            let domain = this.kernel.normal_form(domain).ok()?;
            this.cofixpoint_body(&domain, size / 2, group, true)
        })?;
        self.kernel.convertible(&ty, goal).ok()?.then_some(term)
    }
}

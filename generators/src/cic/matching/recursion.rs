//! Fixpoints, cofixpoints and recursive calls.
//!
//! By the rules, a call is on a part of the structural argument.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Declaration, Definition, Expr, Fix, Global, Recursive, Term, arrow};
use gainsay_kit::Name;

use super::heads::fit;
use super::strays::Stray;
use super::{Dialect, Generator, NearMiss, name_for};

/// The name of a structural argument.
pub(super) const STRUCTURAL: Name = Name::Hint("n");

/// The recursive functions in scope, and what is known of the sizes of variables.
#[derive(Default)]
pub(super) struct Recursion {
    pub(super) callees: Vec<Callee>,
    pub(super) sizes: Vec<Size>,
    /// How many structural arguments, and how many calls, are being built.
    pub(super) arguments: u32,
    pub(super) calls: u32,
    /// How a call is to stray, while the way to it is being built.
    pub(super) stray: Option<Stray>,
    /// Whether a call has strayed. A checker would have to miss every such call, so there is one.
    pub(super) has_strayed: bool,
    /// How many forms other than λs, branches and constructors are around what is being built.
    pub(super) cover: u32,
}

#[derive(Clone)]
pub(super) struct Callee {
    /// It and its type are under `depth` variables.
    pub(super) head: Term,
    pub(super) ty: Term,
    pub(super) depth: u32,
    /// The place of its structural argument. A cofixpoint has none.
    pub(super) argument: Option<usize>,
    pub(super) group: Group,
}

/// Some mutual functions.
#[derive(Clone, PartialEq)]
pub(super) struct Group {
    /// The place of the first among the callees.
    pub(super) first: usize,
    /// The datatypes that they recurse on.
    pub(super) block: Vec<Global>,
}

/// That the variable at `level` is the structural argument of `group`, or a part of it.
#[derive(Clone)]
pub(super) struct Size {
    pub(super) level: u32,
    pub(super) group: Group,
    pub(super) is_part: bool,
}

impl Recursion {
    pub(super) fn mark(&self) -> (usize, usize) {
        (self.callees.len(), self.sizes.len())
    }

    pub(super) fn restore(&mut self, (callees, sizes): (usize, usize)) {
        self.callees.truncate(callees);
        self.sizes.truncate(sizes);
    }
}

impl Generator<'_> {
    pub(super) fn is_callee(&self, index: u32) -> bool {
        let depth = self.kernel.depth();
        self.recursion.callees.iter().any(|callee| callee.head.shift(depth - callee.depth) == Term::variable(index))
    }

    /// Goes into the child of `term` at `position`, which is under `binders` more variables.
    pub(super) fn enter(&mut self, term: &Term, position: usize, binders: u32) {
        let depth = self.kernel.depth();
        self.kernel.enter(term, position, binders);
        let Expr::Fix(fix) = term.shape() else { return };
        for (level, function) in (depth + 1..).zip(&fix.functions[..binders as usize]) {
            self.recursion.callees.push(Callee {
                head: Term::variable(0),
                ty: function.ty.shift(level - depth),
                depth: level,
                argument: function.argument,
                group: Group { first: 0, block: Vec::new() },
            });
        }
    }

    /// How much to prefer the variable `index`. The recent ones are likelier, and in a structural argument its parts.
    pub(super) fn preference(&self, index: u32) -> u32 {
        let level = self.kernel.depth() - 1 - index;
        let size = self.recursion.sizes.iter().find(|size| size.level == level);
        match size.map(|size| size.is_part) {
            Some(false) if self.wants_other_variables() => 0,
            Some(false) if self.recursion.arguments > 0 && !self.wants_plainly_bad_call() => 2,
            Some(true) if self.recursion.arguments > 0 => {
                if self.wants_plainly_bad_call() {
                    0
                } else {
                    8
                }
            }
            // Outside a call, the whole argument is what a variable must be given for a call on it to loop.
            Some(false) => 8,
            _ => 8_u32.saturating_sub(index).max(3),
        }
    }

    pub(super) fn call_weight(&self, size: i32) -> u32 {
        match (self.recursion.callees.is_empty() || size < -1, self.recursion.calls) {
            (true, _) => 0,
            (false, _) if self.is_on_the_way(size) && size == 1 => 8,
            (false, _) if self.is_on_the_way(size) => 2 * self.weight(Feature::NestedCall),
            (false, _) if self.recursion.stray.is_some() => 1,
            (false, 0) if self.ignores(NearMiss::Termination) => 8,
            (false, 0) => 5,
            (false, _) => self.weight(Feature::NestedCall),
        }
    }

    /// If `scrutinee` is no larger than a structural argument, notes that its fields from `depth` on are parts of it.
    pub(super) fn note_parts(&mut self, scrutinee: &Term, depth: u32) {
        let level = self.kernel.level_of(scrutinee.head().0);
        let known = self.recursion.sizes.iter().filter(|size| Some(size.level) == level);
        for group in known.map(|size| size.group.clone()).collect::<Vec<_>>() {
            let parts = self.kernel.parts_from(depth, &group.block).into_iter();
            self.recursion.sizes.extend(parts.map(|level| Size { level, group: group.clone(), is_part: true }));
        }
    }

    pub(super) fn call(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let depth = self.kernel.depth();
        let callees = self
            .recursion
            .callees
            .iter()
            .map(|it| (it.clone(), u32::from(fit(&it.ty.shift(depth - it.depth), goal).is_some())));
        let callee = self.one_of(&callees.collect::<Vec<_>>())?;
        let (head, ty) = (callee.head.shift(depth - callee.depth), callee.ty.shift(depth - callee.depth));
        let may_stray = self.may_stray(size);
        let is_whole = callee.argument.is_some_and(|place| fit(&ty, goal).is_some_and(|holes| holes.len() > place));
        let may_be_partial = callee.argument.is_none() || self.weight(Feature::PartialCall) > 0;
        if !(is_whole || (may_stray && may_be_partial)) {
            return None;
        }
        self.recursion.has_strayed |= !is_whole;
        let strays = may_stray && (self.recursion.stray.is_some() || self.choices.chance(1, 2));
        let structural = &mut |this: &mut Self, ty: &Term, size: i32| match strays && !this.recursion.has_strayed {
            true => this.stray_argument(ty, size),
            false => this.part(&callee.group, ty),
        };
        self.recursion.calls += 1;
        let call = self.apply(head, &ty, goal, size, callee.argument.map(|place| (place, structural as _)));
        self.recursion.calls -= 1;
        call
    }

    /// Whether what is being built is the structural argument of a call.
    pub(super) fn is_in_structural_argument(&self) -> bool {
        self.recursion.arguments > 0
    }

    /// A part of the structural argument of `group`, of type `goal`.
    fn part(&mut self, group: &Group, goal: &Term) -> Option<Term> {
        let goal = self.kernel.normal_form(goal);
        let mut parts = Vec::new();
        for size in self.recursion.sizes.clone().into_iter().filter(|size| size.is_part && size.group == *group) {
            let variable = self.kernel.variable_at(size.level);
            let ty = self.kernel.type_of(&variable)?;
            let ty = self.kernel.normal_form(&ty);
            parts.extend(fit(&ty, &goal).map(|_| (variable, ty)));
        }
        let (variable, ty) = self.choices.pick(&parts)?.clone();
        self.apply(variable, &ty, &goal, 1, None)
    }

    /// The places of the arguments of a `ty` that it may recurse on, each with its datatype's block.
    pub(super) fn structural_places(&mut self, ty: &Term) -> Vec<(usize, Vec<Global>)> {
        let (depth, sort) = (self.kernel.depth(), self.kernel.sort_of(ty));
        let (mut places, mut rest) = (Vec::new(), ty);
        while let Expr::Pi(name, domain, codomain) = rest.shape() {
            let data = self.kernel.instance(domain).map(|instance| instance.data);
            let data = data.filter(|it| !it.is_coinductive && (!it.sort.is_proposition() || Some(it.sort) == sort));
            places.extend(data.map(|data| ((self.kernel.depth() - depth) as usize, data.block.clone())));
            self.kernel.bind(name, domain, None);
            rest = codomain;
        }
        self.kernel.leave_to(depth);
        places
    }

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
        let ty = self.known_type().filter(|ty| self.kernel.instance(ty).is_some_and(|it| !it.data.is_coinductive))?;
        let plain = self.fixpoint(&ty, 1)?;
        let steps = 1 + self.choices.below(2);
        let body = self.expanded(&plain, steps);
        Some(Declaration::Definition(Definition { name: self.fresh("f"), ty, body, evaluate: false }))
    }

    /// A fixpoint that is to be applied to `argument`. If that is a part of an outer structural argument, so is its own.
    pub(super) fn applied_fixpoint(&mut self, goal: &Term, argument: &Term, size: i32) -> Option<Term> {
        // A body that is only a name needs a function to name.
        if self.ignores(NearMiss::Termination) && self.uses(Feature::BareFixpoint) {
            return self.binding_of(goal, (size, 0), &mut |this, count, size| this.fixpoint(&goal.shift(count), size));
        }
        let level = self.kernel.level_of(argument);
        let sizes = self.recursion.sizes.iter().filter(|size| size.is_part && Some(size.level) == level);
        self.fixpoint_on(goal, size, &sizes.map(|size| size.group.clone()).collect::<Vec<_>>())
    }

    fn fixpoint_on(&mut self, goal: &Term, size: i32, outer: &[Group]) -> Option<Term> {
        let result = self.kernel.instance(goal.arrows().1);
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
            && self.weight(Feature::BareFixpoint) > 0
            && self.choices.chance(2, 3)
    }

    /// A term that is no λ, and reduces to one: a name for a function, or else a let of one.
    fn bare_body(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let is_function = |this: &Self, term: &Term| matches!(this.kernel.whnf(term).shape(), Expr::Lambda(..));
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
        bound: Option<u32>,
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
            let subject = self.kernel.variable_at(bound?);
            let split = self.choices.chance(4, 5).then(|| self.matching(goal, size, Some(subject))).flatten();
            return split.or_else(|| self.term(goal, size));
        };
        let name = if place == Some(0) { STRUCTURAL } else { name_for(domain) };
        let level = self.kernel.depth();
        let annotation = self.disguised(domain);
        self.kernel.bind(&name, domain, None);
        if place == Some(0) {
            self.recursion.sizes.push(Size { level, group: groups.0.clone(), is_part: false });
            self.recursion.sizes.extend(groups.1.iter().map(|group| Size {
                level,
                group: group.clone(),
                is_part: true,
            }));
        }
        let bound = if place == Some(0) { Some(level) } else { bound };
        let body = self.fixpoint_body(codomain, place.and_then(|place| place.checked_sub(1)), bound, size, groups)?;
        Some(Expr::Lambda(name, annotation, body).into())
    }

    /// λs, and then constructors with calls for some of their fields.
    fn cofixpoint_body(&mut self, goal: &Term, size: i32, group: &Group, is_guarded: bool) -> Option<Term> {
        if let Expr::Pi(_, domain, codomain) = goal.shape() {
            let depth = self.kernel.depth();
            self.kernel.bind(&name_for(domain), domain, None);
            let body = self.cofixpoint_body(codomain, size, group, is_guarded);
            self.kernel.leave_to(depth);
            return Some(Expr::Lambda(name_for(domain), domain.clone(), body?).into());
        }
        let own = self.kernel.instance(goal).filter(|instance| group.block.contains(&instance.data.name));
        let Some(instance) = own.filter(|_| !(self.ignores(NearMiss::Termination) && self.choices.chance(1, 2))) else {
            return self.term(goal, size);
        };
        if is_guarded && (size <= 0 || self.choices.chance(2, 3)) {
            let callees: Vec<_> =
                self.recursion.callees.iter().filter(|callee| callee.group == *group).cloned().collect();
            let Callee { head, ty, depth, .. } = self.choices.pick(&callees)?;
            let shift = self.kernel.depth() - depth;
            return self.apply(head.shift(shift), &ty.shift(shift), goal, size, None);
        }
        let constructor = self.choices.pick(&instance.data.constructors)?;
        let mut ty = self.kernel.type_applied(constructor, &instance.parameters)?;
        let mut term = constructor.term().applied(instance.parameters.iter().cloned());
        while let Expr::Pi(_, domain, codomain) = self.kernel.normal_form(&ty).shape() {
            let field = self.cofixpoint_body(domain, size / 2, group, true)?;
            ty = codomain.substitute_one(&field);
            term = term.applied([field]);
        }
        self.kernel.convertible(&ty, goal).then_some(term)
    }
}

//! The clauses of a function, by splitting its arguments from left to right.

use gainsay_calculi::mugda::check::{Atom, Family, Substitution, Value};
use gainsay_calculi::mugda::syntax::{Clause, Declaration, Expr, Id, Place, Term};
use gainsay_kit::generate::{Generate, choose, weight_in};

use super::detours::Site;
use super::features::{Feature, NearMiss};
use super::patterns::{Case, Shape, Slot};
use super::scope::{Budget, Generator, LeftSide, Role, Scope, name_for};
use super::unify::Unifier;
use super::uses::applies_a_variable;

/// Only the argument in focus is split once a function has this many clauses.
const ENOUGH_CLAUSES: usize = 4;
/// No more is split once a clause has this many constructor patterns.
const MOST_SPLITS: usize = 4;

/// What the clauses of a function are to do.
pub(super) struct Design {
    pub(super) function: Id,
    pub(super) corecursive: bool,
    pub(super) arity: usize,
    /// The argument that is split if it can be.
    pub(super) focus: usize,
    /// The argument that gets smaller in recursive calls.
    pub(super) principal: usize,
    pub(super) budget: Budget,
}

impl Generator<'_> {
    pub(super) fn clauses(&mut self, ty: &Value, design: &Design) -> Option<Vec<Clause>> {
        let mut case =
            Case { slots: Vec::new(), solution: Substitution::default(), result: ty.clone(), overlapped: false };
        for _ in 0..design.arity {
            let Value::Pi(pi) = case.result else { return None };
            let generic = self.evaluator.fresh();
            case.slots.push(Slot { generic, ty: pi.domain.clone(), nesting: 0, shape: Shape::Leaf });
            case.result = self.evaluator.instantiate(&pi.codomain, generic.into()).ok()?;
        }
        self.spare_clauses = ENOUGH_CLAUSES;
        self.cover(design, &case, 0)
    }

    /// Clauses that cover `case`, splitting no slot before `from`.
    fn cover(&mut self, design: &Design, case: &Case, from: usize) -> Option<Vec<Clause>> {
        let splits = case.slots.iter().filter(|slot| !matches!(slot.shape, Shape::Leaf)).count();
        for (place, slot) in case.slots.iter().enumerate().skip(from).filter(|_| splits < MOST_SPLITS) {
            if case.solution.get(slot.generic).is_some() {
                continue;
            }
            let is_focus =
                slot.nesting == 0 && case.slots[..place].iter().filter(|it| it.nesting == 0).count() == design.focus;
            let ty = self.evaluator.substitute(&case.solution, &slot.ty).ok()?;
            if ty.is(Atom::Size) {
                let is_own = slot.nesting == 0 || matches!(case.slots[place - 1].shape, Shape::Successor);
                let is_allowed = design.corecursive || self.grants(NearMiss::SizePattern);
                let eighths = weight_in(&[
                    ("an argument", slot.nesting == 0, 7),
                    ("a second successor, in a consumer", slot.nesting == 1 && self.has(Feature::Consumers), 6),
                    ("otherwise", true, 1),
                ]);
                if is_own && is_allowed && self.choices.chance(eighths, 8) {
                    return self.cover(design, &self.with_successor(case, place)?, place + 1);
                }
            } else if let Some((family, arguments)) = self.evaluator.signature.as_data(&ty) {
                let sixteenths =
                    if is_focus { 15 } else { self.urge_to_split(case, slot, family, !arguments.is_empty()) };
                let is_known = slot.nesting == 0 || self.is_evident(&slot.ty, family);
                if is_known
                    && (arguments.is_empty() || !case.overlapped)
                    && self.choices.chance(sixteenths, 16)
                    && let Some(clauses) = self.span("split", |this| this.split(design, case, place, &ty))
                {
                    return Some(clauses);
                }
            }
        }
        if self.takes(NearMiss::MissingClause, 1, 3) {
            return Some(Vec::new());
        }
        self.span("clause", |this| this.clause(design, case)).map(|clause| vec![clause])
    }

    /// Out of 16: how often a `slot` that is not in focus is split. It is of the datatype `family`.
    fn urge_to_split(&self, case: &Case, slot: &Slot, family: &Family, has_arguments: bool) -> u32 {
        let is_new = !case.has_split(family);
        let is_about_data = self.has(Feature::Absurdity) || self.has(Feature::Consumers);
        let is_second_layer = slot.nesting == 1 && !is_new;
        weight_in(&[
            ("it may hold a function to call", is_new && self.hides_a_function(family), 12),
            ("a part may pass for smaller", is_second_layer && self.grants(NearMiss::AnySubpattern), 12),
            ("the program is about its data", is_new && is_about_data, 10),
            ("there are enough clauses", self.spare_clauses == 0, 0),
            ("calls take detours", self.has(Feature::Detours), 4),
            ("it has a smaller size", is_second_layer && family.sized, 4),
            ("it has arguments to unify", slot.nesting == 0 && has_arguments, 8),
            ("otherwise", true, 2),
        ])
    }

    /// The checker meets a nested pattern before it learns the parameters and indices around it. So neither the
    /// field's type, nor the targets of the constructors of its `family`, may wait for a computation.
    fn is_evident(&self, field: &Value, family: &Family) -> bool {
        let target =
            |id: &Id| self.evaluator.telescope(&self.evaluator.signature.get(*id)?.ty).ok().map(|it| it.result);
        self.is_computed(field)
            && family.constructors.iter().all(|id| target(id).is_some_and(|ty| self.is_computed(&ty)))
    }

    /// Whether a constructor of `family` has a function for a field.
    fn hides_a_function(&self, family: &Family) -> bool {
        let is_function = |field: &&Term| matches!(field.shape(), Expr::Pi(..));
        self.declarations.iter().any(|declaration| {
            matches!(declaration, Declaration::Data(data) if data.head.name.id == family.id
            && data.constructors.iter().any(|constructor| constructor.ty.arrows().0.iter().any(is_function)))
        })
    }

    fn with_successor(&self, case: &Case, place: usize) -> Option<Case> {
        let mut case = case.clone();
        let generic = self.evaluator.fresh();
        self.evaluator.assign(&mut case.solution, case.slots[place].generic, Value::from(generic).successor()).ok()?;
        case.slots[place].shape = Shape::Successor;
        let nesting = case.slots[place].nesting + 1;
        case.slots.insert(place + 1, Slot { generic, ty: Value::SIZE, nesting, shape: Shape::Leaf });
        Some(case)
    }

    /// Clauses for each constructor that the slot at `place` can be, or for some and then one for the rest.
    fn split(&mut self, design: &Design, case: &Case, place: usize, ty: &Value) -> Option<Vec<Clause>> {
        let constructors = self.evaluator.signature.as_data(ty)?.0.constructors.clone();
        let mut branches = Vec::new();
        for constructor in constructors {
            match self.branch(case, place, ty, constructor) {
                Some(branch) => branches.extend(branch),
                None if self.grants(NearMiss::MissingClause) => {}
                None => return None,
            }
        }
        let overlaps = !branches.is_empty() && self.uses(Feature::Overlap, 1, 2);
        if overlaps && branches.len() > 1 {
            branches.remove(self.choices.below(branches.len()));
        }
        self.spare_clauses = self.spare_clauses.saturating_sub(branches.len() + usize::from(overlaps));
        let mut clauses = Vec::new();
        for branch in &branches {
            clauses.extend(self.cover(design, branch, place + 1)?);
        }
        // Coverage looks only so deep for the reason that a case has no clause.
        if clauses.is_empty() && !branches.is_empty() && !self.grants(NearMiss::MissingClause) {
            return None;
        } else if overlaps {
            clauses.extend(self.cover(design, &Case { overlapped: true, ..case.clone() }, place + 1)?);
        }
        Some(clauses)
    }

    /// `case` with `constructor` in the slot at `place`. The inner `None` says that it cannot be there.
    fn branch(&mut self, case: &Case, place: usize, ty: &Value, constructor: Id) -> Option<Option<Case>> {
        let fields = self.evaluator.telescope(&self.evaluator.signature.get(constructor)?.ty).ok()?;
        let (mut case, Slot { generic, nesting, .. }) = (case.clone(), case.slots[place].clone());
        if self.unify(&mut case.solution, &fields.result, ty, nesting == 0)? == Unifier::Impossible {
            return Some(None);
        }
        let value =
            Value::from(constructor).with_arguments(fields.arguments.iter().map(|(part, _)| (*part).into()).collect());
        let value = self.evaluator.substitute(&case.solution, &value).ok()?;
        self.evaluator.assign(&mut case.solution, generic, value).ok()?;
        case.slots[place].shape = Shape::Constructor(constructor, fields.arguments.len());
        let part = |(generic, ty)| Slot { generic, ty, nesting: nesting + 1, shape: Shape::Leaf };
        let parts = fields.arguments.into_iter().map(part);
        case.slots.splice(place + 1..place + 1, parts);
        Some(Some(case))
    }

    fn clause(&mut self, design: &Design, case: &Case) -> Option<Clause> {
        self.refresh();
        let refine = |value| self.evaluator.substitute(&case.solution, value).ok();
        let types: Vec<Value> = case.slots.iter().map(|slot| refine(&slot.ty)).collect::<Option<_>>()?;
        let result = refine(&case.result)?;
        let variables: Vec<_> =
            case.slots.iter().zip(&types).filter(|(slot, _)| case.solution.get(slot.generic).is_none()).collect();
        let mut plain = Scope::default();
        let mut written = self.has(Feature::Detours).then(Vec::new);
        for (slot, ty) in &variables {
            written =
                written.and_then(|earlier| Some([earlier, vec![(name_for(ty), self.quote(&plain, ty)?)]].concat()));
            plain = self.bind(&plain, slot.generic.into(), ty)?;
        }
        let mut slots = case.slots.iter().zip(&types);
        let mut rebuilt = Vec::new();
        let patterns: Vec<_> =
            (0..design.arity).map(|_| self.pattern(case, &plain, &mut slots, &mut rebuilt)).collect::<Option<_>>()?;
        let mut smaller = Vec::new();
        if let Some(principal) = patterns.get(design.principal) {
            self.parts(principal, false, &mut smaller);
        }
        let mut scope = Scope { heads: Default::default(), ..plain };
        for (term, ty, nesting) in rebuilt {
            let is_smaller = nesting > 0 && (ty.is(Atom::Size) || self.grants(NearMiss::AnySubpattern));
            scope = self.offer(&scope, term, &ty, if is_smaller { Role::Smaller } else { Role::Rebuilt })?;
        }
        for ((_, ty), index) in variables.iter().zip((0..scope.depth).rev()) {
            let role = if smaller.contains(&index) { Role::Smaller } else { Role::Variable };
            scope = self.offer(&scope, Term::variable(index), ty, role)?;
        }
        let budget = self.choices.below(design.budget as usize) as Budget + 1;
        let tops = case.slots.iter().zip(&types).filter(|(slot, _)| slot.nesting == 0);
        let value_of = |slot: &Slot| case.solution.get(slot.generic).cloned().unwrap_or(slot.generic.into());
        let own: Vec<_> =
            tops.map(|(slot, ty)| Some((self.quote(&scope, &value_of(slot))?, ty))).collect::<Option<_>>()?;
        let arguments = own.iter().map(|(term, ty)| self.head(scope.place(term.clone()), ty, Role::Rebuilt));
        scope.arguments = arguments.collect::<Option<_>>()?;
        let mut body = self.body(design, &scope, &result, budget, !smaller.is_empty())?;
        if self.outline(&result)?.tip == Some(Atom::Set) && !self.grants(NearMiss::LooseSize) {
            let stored = self.stored(&patterns);
            let is_free = |body: &Term| !stored.iter().any(|&index| body.mentions(index));
            if !is_free(&body) {
                body = (0..4).find_map(|_| self.term(&scope, &result, budget).filter(is_free))?;
            }
        }
        let is_busy = self.is_recursive(&body) || applies_a_variable(&body);
        if let Some(variables) = written.filter(|_| self.is_recursive(&body)) {
            if self.takes(NearMiss::OtherPart, 2, 3) {
                body = self.with_another_part(&scope, &body).unwrap_or(body);
            }
            let site = Site { scope, variables, result: result.clone(), corecursive: design.corecursive };
            let count = choose(self.choices, [(0, 2), (1, 3), (2, 4), (3, 1)]);
            body = self.with_detours(&site, body, count);
        }
        self.left_sides.push(LeftSide {
            function: design.function,
            variables: variables.iter().map(|(slot, ty)| (slot.generic, (*ty).clone())).collect(),
            arguments: own.into_iter().map(|(term, _)| term).collect(),
            result,
            is_busy,
        });
        Some(Clause { patterns, body, place: Place::default() })
    }

    /// The right side of a clause. With detours, one that `can_descend` is most often a recursive call.
    fn body(
        &mut self,
        design: &Design,
        scope: &Scope,
        result: &Value,
        budget: Budget,
        can_descend: bool,
    ) -> Option<Term> {
        let calls = self.uses(Feature::Detours, if can_descend && !design.corecursive { 7 } else { 2 }, 8);
        let may_end = self.has(Feature::Detours) && !design.corecursive;
        let call = calls.then(|| self.recursive_call(scope, result)).flatten();
        call.or_else(|| may_end.then(|| self.without_calls(scope, result))?)
            .or_else(|| self.term(scope, result, budget))
    }

    /// A call of a function of the block, of the type `result`.
    fn recursive_call(&mut self, scope: &Scope, result: &Value) -> Option<Term> {
        let functions: Vec<_> = self.globals.iter().filter(|head| head.is_recursive()).cloned().collect();
        let function = self.choices.pick(&functions)?;
        let count = function.outline.arrows.checked_sub(self.outline(result)?.arrows)?;
        self.span("call", |this| this.application(scope, function, count, Some(result), 0)).map(|(call, _)| call)
    }

    /// Whether `body` calls a function of the block.
    pub(super) fn is_recursive(&self, body: &Term) -> bool {
        let mut recursive =
            self.globals.iter().filter(|head| head.is_recursive()).filter_map(|head| head.placed.term.head_constant());
        recursive.any(|function| body.names(function.id))
    }
}

//! Terms of a given type.

use gainsay_calculi::mugda::check::{Atom, Pi, Value};
use gainsay_calculi::mugda::syntax::{Expr, Term};
use gainsay_kit::generate::{Generate, when};

use super::features::{Feature, NearMiss};
use super::scope::{Budget, Generator, Head, Outline, Role, Scope, name_for, pi};

/// Below this budget nothing is applied.
const FLOOR: Budget = -4;

#[derive(Clone, Copy)]
enum Way {
    /// The head at this place among those in scope, with this many arguments.
    Apply {
        head: usize,
        arguments: usize,
    },
    Lambda,
    Arrow,
    Infinity,
    Successor,
    Let,
}

impl Generator<'_> {
    /// A term of the type `goal`, if one is found with little effort.
    pub(super) fn term(&mut self, scope: &Scope, goal: &Value, budget: Budget) -> Option<Term> {
        self.goal("term", |this| {
            let ways = this.ways(scope, goal, budget)?;
            this.try_each(Self::TACTICS, &ways, |this, &way| this.follow(way, scope, goal, budget))
        })
    }

    pub(super) fn heads<'s>(&'s self, scope: &'s Scope) -> impl Iterator<Item = &'s Head> {
        scope.heads.iter().chain(&self.globals)
    }

    /// The ways that might lead to a term of the type `goal`, those that end at once first, and their weights.
    fn ways(&mut self, scope: &Scope, goal: &Value, budget: Budget) -> Option<Vec<(Way, u32)>> {
        let wanted = self.outline(goal)?;
        let careless = self.takes(NearMiss::WrongType, if wanted.arrows > 0 { 12 } else { 1 }, 16);
        let can_recurse = self.can_recurse(scope);
        let mut ways: Vec<(Way, u32)> = Vec::with_capacity(16);
        let mut leaves = 0;
        for (place, head) in self.heads(scope).enumerate() {
            let Some(arguments) = arguments_to_fit(head.outline, wanted, careless) else { continue };
            if head.is_recursive() && !can_recurse {
                continue;
            }
            let way = (Way::Apply { head: place, arguments }, self.appeal(head, arguments, budget, place == 0));
            ways.insert(if arguments == 0 { leaves } else { ways.len() }, way);
            leaves += usize::from(arguments == 0);
        }
        match goal {
            Value::Pi(_) => ways.insert(leaves, (Way::Lambda, 60)),
            Value::Atom(Atom::Set) if budget > 0 => {
                let has_type_variable = scope.heads.get(0).is_some_and(|newest| newest.ty.is(Atom::Set));
                let weight = 6 + self.features.if_on(Feature::HigherOrder, if has_type_variable { 90 } else { 30 });
                ways.push((Way::Arrow, weight));
            }
            Value::Atom(Atom::Size) => {
                ways.insert(0, (Way::Infinity, 20));
                let has_variables = scope.sized.get(0).is_some();
                let weight = 4 + self.features.if_on(Feature::Consumers, when(has_variables, 16));
                ways.push((Way::Successor, when(budget > FLOOR, weight)));
            }
            _ => {}
        }
        if budget > 2 {
            ways.push((Way::Let, self.features.if_on(Feature::Lets, 20)));
        }
        Some(ways)
    }

    fn can_recurse(&self, scope: &Scope) -> bool {
        self.grants(NearMiss::FreeCall) || scope.heads.iter().any(|head| head.role == Role::Smaller)
    }

    /// How likely a head is to be chosen.
    fn appeal(&self, head: &Head, arguments: usize, budget: Budget, is_newest: bool) -> u32 {
        let by_budget = |ample: u32, spent: u32| if budget > 0 { ample } else { spent };
        let is_codata = matches!(head.outline.tip, Some(Atom::Constant(id))
            if self.evaluator.signature.as_data(&id.into()).is_some_and(|(family, _)| family.coinductive));
        match head.role {
            _ if arguments > 0 && budget <= FLOOR => 0,
            Role::Variable | Role::Smaller if arguments == 0 => by_budget(12, 40) + when(is_newest, 12),
            Role::Variable | Role::Smaller => by_budget(50, if budget > -2 { 16 } else { 1 }),
            Role::Rebuilt => by_budget(12, 40),
            Role::TypeInPlay => 12,
            Role::Datatype if arguments == 0 => 16,
            Role::Datatype => by_budget(12, 2),
            Role::Constructor { fields: 0, .. } => by_budget(5, 24),
            Role::Constructor { recursive: true, .. } => by_budget(24, 1),
            Role::Constructor { .. } => by_budget(24, 10),
            Role::Defined if arguments == 0 && head.outline.arrows > 0 => 40,
            Role::Defined if arguments == 0 => 8,
            Role::Defined if self.has(Feature::Consumers) => by_budget(120, when(budget == 0, 12)),
            Role::Defined if head.outline.tip.is_none() => by_budget(8, 0),
            Role::Defined => by_budget(24, if is_codata { 24 } else { when(budget == 0, 2) }),
            Role::Recursive { .. } => by_budget(70, if is_codata { 70 } else { when(budget >= -1, 25) }),
        }
    }

    fn follow(&mut self, way: Way, scope: &Scope, goal: &Value, budget: Budget) -> Option<Term> {
        match (way, goal) {
            (Way::Apply { head, arguments }, _) => {
                let head = self.heads(scope).nth(head)?.clone();
                self.application(scope, &head, arguments, Some(goal), budget).map(|(term, _)| term)
            }
            (Way::Lambda, Value::Pi(pi)) => self.lambda(scope, pi, budget),
            (Way::Lambda, _) => None,
            (Way::Arrow, _) => {
                let domain = self.term(scope, goal, (budget - 1) / 3)?;
                let inside = self.bind(scope, self.evaluator.fresh().into(), &self.value(scope, &domain)?)?;
                Some(pi(domain, self.term(&inside, goal, (budget - 1) / 3)?))
            }
            (Way::Infinity, _) => Some(Expr::Infinity.into()),
            (Way::Successor, _) => Some(Expr::Successor(self.term(scope, goal, budget.min(0) - 2)?).into()),
            (Way::Let, _) => {
                let (bound, written, ty) = self.anything(scope, budget / 2)?;
                let inside = self.bind(scope, self.value(scope, &bound)?, &ty)?;
                Some(Expr::Let(name_for(&ty), written, bound, self.term(&inside, goal, budget / 2)?).into())
            }
        }
    }

    fn lambda(&mut self, scope: &Scope, pi: &Pi, budget: Budget) -> Option<Term> {
        let variable = Value::from(self.evaluator.fresh());
        let codomain = self.evaluator.instantiate(&pi.codomain, variable.clone()).ok()?;
        let body = self.term(&self.bind(scope, variable, &pi.domain)?, &codomain, budget + i32::from(budget == 0))?;
        Some(Expr::Lambda(name_for(&pi.domain), body).into())
    }

    /// A term, its type as written, and that type: either a type and then a term for it, or some use of a function.
    pub(super) fn anything(&mut self, scope: &Scope, budget: Budget) -> Option<(Term, Term, Value)> {
        if self.choices.chance(1, 2) {
            let can_recurse = self.can_recurse(scope);
            let appeal = |head: &Head| match head.role {
                Role::Recursive { .. } => when(can_recurse, 6),
                Role::Variable | Role::Smaller | Role::Defined => when(head.outline.arrows > 0, 2),
                _ => 0,
            };
            let weights: Vec<u32> = self.heads(scope).map(appeal).collect();
            if let Some(chosen) = self.choices.weighted(&weights) {
                let head = self.heads(scope).nth(chosen)?.clone();
                let arrows = head.outline.arrows;
                let arguments = if self.choices.chance(1, 3) { self.choices.below(arrows) } else { arrows };
                let (term, ty) = self.application(scope, &head, arguments, None, budget)?;
                return Some((term, self.quote(scope, &ty)?, ty));
            }
        }
        let written = self.local_type(scope)?;
        let ty = self.value(scope, &written)?;
        Some((self.term(scope, &ty, budget)?, written, ty))
    }
}

/// How many arguments a head needs if its type is to look like the goal.
fn arguments_to_fit(head: Outline, goal: Outline, careless: bool) -> Option<usize> {
    let is_sort = |tip| matches!(tip, Some(Atom::Set | Atom::Size));
    let alike = head.tip == goal.tip || (careless && !is_sort(head.tip) && !is_sort(goal.tip));
    match head.arrows.checked_sub(goal.arrows) {
        Some(surplus) if alike => Some(surplus),
        _ => (head.tip.is_none() && !is_sort(goal.tip)).then_some(head.arrows),
    }
}

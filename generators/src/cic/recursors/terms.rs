//! Terms of a given type, and types.

use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{Local, close, lambda};
use gainsay_calculi::cic::recursors::signature::Role;
use gainsay_calculi::cic::recursors::syntax::{Expr, Global, Term, sort};
use gainsay_kit::Name;
use gainsay_kit::generate::{Generate, when};

use super::features::NearMiss;
use super::scope::Generator;

/// How deep constructors are nested where there is no budget left.
const MOST_OVERDRAFT: usize = 3;

impl Generator<'_> {
    /// A term of the type `goal`. If no rule gives one, it is assumed.
    pub(super) fn term(&mut self, goal: &Term, budget: usize) -> Term {
        self.span("term", |it| {
            let goal = if it.strikes(NearMiss::Goal, 8) { it.differing(goal) } else { goal.clone() };
            let Ok(shape) = it.kernel.spend(1).and_then(|()| it.kernel.whnf(&goal)) else { return it.assume(&goal) };
            let overdraft = it.overdraft + usize::from(budget == 0);
            let term = it.with(|it| &mut it.overdraft, overdraft, |it| it.by_some_rule(&shape, budget));
            term.or_else(|| it.plain_type(&shape)).unwrap_or_else(|| it.assume(&goal))
        })
    }

    /// `goal` is in weak head normal form.
    fn by_some_rule(&mut self, goal: &Term, budget: usize) -> Option<Term> {
        let level = if let Expr::Sort(level) = goal.shape() { Some(level) } else { None };
        let (is_function, rest) = (matches!(goal.shape(), Expr::Pi(..)), budget.saturating_sub(1));
        let is_built = matches!(goal.shape(), Expr::Constant(..) | Expr::Apply(..));
        let built = when(self.overdraft <= MOST_OVERDRAFT, 8);
        let recursors = self.features.if_on(Feature::Recursor, if level.is_some() { 2 } else { 6 });
        self.by_any(&[
            ("variable", if budget == 0 { 16 } else { 6 }, &|it| it.call_variable(goal, rest)),
            // A new function shows all that it is given.
            ("hypothesis", if is_function { 10 } else { 1 }, &|it| {
                it.may_assume.then(|| it.assume(&without_redexes(goal)))
            }),
            ("λ", when(is_function, 30), &|it| {
                let Expr::Pi(name, domain, codomain) = goal.shape() else { return None };
                let variable = [Local::new(name, without_redexes(domain))];
                let goal = codomain.substitute_one(&variable[0].term());
                Some(lambda(&variable, &it.under(&variable, |it| it.term(&goal, budget))))
            }),
            ("datatype", when(level.is_some(), built), &|it| it.call_constant(goal, rest, is_datatype)),
            ("constructor", when(is_built, built), &|it| it.call_constant(goal, rest, is_constructor)),
            ("product", when(level.is_some() && budget > 0, 4), &|it| it.product_at(level?, rest)),
            ("sort", when(level.is_some(), 1), &|_| sort_in(level?)),
            ("definition", when(budget > 0, 5), &|it| it.call_constant(goal, rest, is_definition)),
            ("recursor", when(budget > 2, recursors), &|it| it.elimination(goal, rest)),
            ("binding", when(budget > 0, 1), &|it| {
                let (value, ty) = it.any_term(rest / 2)?;
                let variable = it.variable(ty);
                let body = it.under(std::slice::from_ref(&variable), |it| it.term(goal, rest / 2));
                it.binding(variable, value, &body)
            }),
            ("disguise", when(budget > 0, 1), &|it| {
                let term = it.term(goal, rest);
                Some(it.convertible_with(&term))
            }),
        ])
    }

    /// `let variable = value in body`, or the same as a redex.
    pub(super) fn binding(&mut self, variable: Local, value: Term, body: &Term) -> Option<Term> {
        let is_let =
            self.one_of(&[(true, self.features.weight(Feature::Let)), (false, self.features.weight(Feature::Redex))])?;
        let (name, ty): (Name, _) = (variable.name().clone(), variable.ty().clone());
        let body = close(&[variable], body);
        Some(if is_let {
            Expr::Let(name, ty, value, body).into()
        } else {
            Term::new(Expr::Lambda(name, ty, body)).applied([value])
        })
    }

    /// A type that needs nothing in scope, if `goal` is a sort.
    fn plain_type(&mut self, goal: &Term) -> Option<Term> {
        let Expr::Sort(level) = goal.shape() else { return None };
        let unit = Global("One".into());
        sort_in(level)
            .or_else(|| self.kernel.signature.get(&unit).map(|_| Expr::Constant(unit, [level.clone()].into()).into()))
    }

    fn product_at(&mut self, level: &Level, budget: usize) -> Option<Term> {
        let (domain, codomain) = match level {
            Level::Zero => (self.level(), Level::Zero),
            Level::Max(left, right) | Level::IMax(left, right) if self.choices.chance(1, 2) => {
                ((**left).clone(), (**right).clone())
            }
            _ => (self.level_within(level), level.clone()),
        };
        self.kernel.same_level(&Level::of_product(domain.clone(), codomain.clone()), level).ok()?.then(|| {
            let domain = self.term(&sort(domain), budget / 2);
            self.product(domain, |it| it.term(&sort(codomain), budget / 2))
        })
    }

    /// A type at any level.
    pub(super) fn any_type(&mut self, budget: usize) -> Term {
        let ty = self.by_one(&[
            ("datatype", 6, &|it| it.any_datatype(budget.saturating_sub(1))),
            ("sort", 2, &|it| Some(sort(it.level()))),
            ("at a level", 4, &|_| None),
            ("product", when(budget > 0, 3), &|it| {
                let domain = it.any_type(budget / 2);
                Some(it.product(domain, |it| it.any_type(budget / 2)))
            }),
        ]);
        ty.unwrap_or_else(|| {
            let level = self.level();
            self.term(&sort(level), budget)
        })
    }

    /// A term of any type, and that type.
    pub(super) fn any_term(&mut self, budget: usize) -> Option<(Term, Term)> {
        let elimination = |feature, weight| self.features.if_on(feature, when(budget > 0, weight));
        let (recursors, projections) = (elimination(Feature::Recursor, 10), elimination(Feature::Projection, 3));
        let term = self.by_any(&[
            ("variable", 3, &|it| it.any_call_of_variable(budget)),
            ("definition", 5, &|it| it.any_call(budget, is_definition)),
            ("constructor", 2, &|it| it.any_call(budget, is_constructor)),
            ("recursor", recursors, &|it| it.any_elimination(budget)),
            ("projection", projections, &|it| it.any_projection(budget)),
            ("type", 2, &|it| Some(it.any_type(budget))),
            ("for a type", 4, &|it| Some(it.any_type(budget / 2)).map(|ty| it.term(&ty, budget))),
        ])?;
        let ty = self.kernel.type_of(&term).ok()?;
        Some((term, without_redexes(&ty)))
    }
}

/// `ty` with the β-redexes at its head and at those of its products contracted, such as a motive leaves.
pub(super) fn without_redexes(ty: &Term) -> Term {
    let (head, arguments) = ty.spine();
    match (head.shape(), arguments.split_first()) {
        (Expr::Lambda(_, _, body), Some((first, rest))) if !body.mentions(0) || first.nodes() == 1 => {
            without_redexes(&body.substitute_one(first).applied(rest.iter().copied().cloned()))
        }
        (Expr::Pi(..), None) => ty.map(|_, child| without_redexes(child)),
        _ => ty.clone(),
    }
}

/// The sort whose type is the sort at `level`, if that is written as a successor.
fn sort_in(level: &Level) -> Option<Term> {
    if let Level::Next(below) = level { Some(sort((**below).clone())) } else { None }
}

fn is_datatype(role: &Role) -> bool {
    matches!(role, Role::Data(_))
}

fn is_constructor(role: &Role) -> bool {
    matches!(role, Role::Constructor(_))
}

fn is_definition(role: &Role) -> bool {
    matches!(role, Role::Definition { .. })
}

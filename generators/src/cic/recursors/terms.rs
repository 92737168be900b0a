//! Terms of a given type, and types.

use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{Local, close, lambda, pi};
use gainsay_calculi::cic::recursors::signature::Role;
use gainsay_calculi::cic::recursors::syntax::{Expr, Global, Term, sort};
use gainsay_kit::Name;
use gainsay_kit::generate::choose;

use super::{Generator, NearMiss};

/// How many rules are tried for a goal before it is assumed.
const TRIES: usize = 3;

/// How deep constructors are nested where there is no budget left.
const MOST_OVERDRAFT: usize = 3;

#[derive(Clone, Copy)]
enum Rule {
    Variable,
    /// A new one. For a function, it shows all that the function is given.
    Hypothesis,
    /// A λ, a constructor, or a datatype, as the goal asks.
    Introduction,
    Product,
    Sort,
    Definition,
    Recursor,
    Binding,
    /// A term that is then written in another way.
    Disguise,
}

/// A way to build a term within a budget.
type Draw<'a> = fn(&mut Generator<'a>, usize) -> Option<Term>;

impl<'a> Generator<'a> {
    pub(super) fn term(&mut self, goal: &Term, budget: usize) -> Term {
        let span = self.choices.open("term");
        let goal = if self.strikes(NearMiss::Goal, 8) { self.differing(goal) } else { goal.clone() };
        let shape = self.kernel.whnf(&goal);
        let outside = self.overdraft;
        self.overdraft += usize::from(budget == 0);
        let tries = if self.kernel.is_exhausted() { 0 } else { TRIES };
        let term = (0..tries).find_map(|_| self.by_some_rule(&shape, budget));
        let term = term.or_else(|| self.plain_type(&shape)).unwrap_or_else(|| self.assume(&goal));
        self.overdraft = outside;
        self.choices.close(span);
        term
    }

    /// `goal` is in weak head normal form.
    fn by_some_rule(&mut self, goal: &Term, budget: usize) -> Option<Term> {
        let is_large = u32::from(budget > 0);
        let is_type = u32::from(matches!(goal.shape(), Expr::Sort(_)));
        let introduction = match goal.shape() {
            Expr::Pi(..) => 30,
            Expr::Sort(_) | Expr::Constant(..) | Expr::Apply(..) if self.overdraft <= MOST_OVERDRAFT => 8,
            _ => 0,
        };
        let rules = [
            (Rule::Variable, if budget == 0 { 16 } else { 6 }),
            (Rule::Hypothesis, if matches!(goal.shape(), Expr::Pi(..)) { 10 } else { 1 }),
            (Rule::Introduction, introduction),
            (Rule::Product, 4 * is_type * is_large),
            (Rule::Sort, is_type),
            (Rule::Definition, 5 * is_large),
            (Rule::Recursor, self.if_on(Feature::Recursor, if budget > 2 { 6 - 4 * is_type } else { 0 })),
            (Rule::Binding, is_large),
            (Rule::Disguise, is_large),
        ];
        let rest = budget.saturating_sub(1);
        match (choose(self.choices, rules), goal.shape()) {
            (Rule::Hypothesis, _) => self.may_assume.then(|| self.assume(&without_redexes(goal))),
            (Rule::Variable, _) => self.call_variable(goal, rest),
            (Rule::Introduction, Expr::Pi(name, domain, codomain)) => {
                let variable = [Local::new(name, without_redexes(domain))];
                let goal = codomain.substitute_one(&variable[0].term());
                Some(lambda(&variable, &self.under(&variable, |it| it.term(&goal, budget))))
            }
            (Rule::Introduction, Expr::Sort(_)) => self.call_constant(goal, rest, |role| matches!(role, Role::Data(_))),
            (Rule::Introduction, _) => self.call_constant(goal, rest, |role| matches!(role, Role::Constructor(_))),
            (Rule::Product, Expr::Sort(level)) => self.product_at(level, rest),
            (Rule::Sort, Expr::Sort(Level::Next(below))) => Some(sort((**below).clone())),
            (Rule::Product | Rule::Sort, _) => None,
            (Rule::Definition, _) => self.call_constant(goal, rest, |role| matches!(role, Role::Definition { .. })),
            (Rule::Recursor, _) => self.elimination(goal, rest),
            (Rule::Binding, _) => {
                let (value, ty) = self.any_term(rest / 2)?;
                let variable = self.variable(ty);
                let body = self.under(std::slice::from_ref(&variable), |it| it.term(goal, rest / 2));
                self.binding(variable, value, &body)
            }
            (Rule::Disguise, _) => {
                let term = self.term(goal, rest);
                Some(self.convertible_with(&term))
            }
        }
    }

    /// `let variable = value in body`, or the same as a redex.
    pub(super) fn binding(&mut self, variable: Local, value: Term, body: &Term) -> Option<Term> {
        let forms = [self.if_on(Feature::Let, 1), self.if_on(Feature::Redex, 1)];
        let is_let = self.choices.weighted(&forms)? == 0;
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
        match level {
            Level::Next(below) => Some(sort((**below).clone())),
            _ => self.kernel.signature.get(&unit).map(|_| Expr::Constant(unit.clone(), [level.clone()].into()).into()),
        }
    }

    fn product_at(&mut self, level: &Level, budget: usize) -> Option<Term> {
        let (domain, codomain) = match level {
            Level::Zero => (self.level(), Level::Zero),
            Level::Max(left, right) | Level::IMax(left, right) if self.choices.chance(1, 2) => {
                ((**left).clone(), (**right).clone())
            }
            _ => (self.level_within(level), level.clone()),
        };
        self.kernel.same_level(&Level::of_product(domain.clone(), codomain.clone()), level).then(|| {
            let domain = self.term(&sort(domain), budget / 2);
            let variable = [self.variable(domain)];
            pi(&variable, &self.under(&variable, |it| it.term(&sort(codomain), budget / 2)))
        })
    }

    /// A type at any level.
    pub(super) fn any_type(&mut self, budget: usize) -> Term {
        #[derive(Clone, Copy)]
        enum Form {
            Datatype,
            Sort,
            AtLevel,
            Product,
        }
        let forms =
            [(Form::Datatype, 6), (Form::Sort, 2), (Form::AtLevel, 4), (Form::Product, 3 * u32::from(budget > 0))];
        let ty = match choose(self.choices, forms) {
            Form::Datatype => self.any_datatype(budget.saturating_sub(1)),
            Form::Sort => Some(sort(self.level())),
            Form::AtLevel => None,
            Form::Product => {
                let domain = self.any_type(budget / 2);
                let variable = [self.variable(domain)];
                Some(pi(&variable, &self.under(&variable, |it| it.any_type(budget / 2))))
            }
        };
        ty.unwrap_or_else(|| {
            let level = self.level();
            self.term(&sort(level), budget)
        })
    }

    /// A term of any type, and that type.
    pub(super) fn any_term(&mut self, budget: usize) -> Option<(Term, Term)> {
        let is_elimination = u32::from(budget > 0);
        let rules: [(Draw<'a>, u32); 7] = [
            (|it, budget| it.any_call_of_variable(budget), 3),
            (|it, budget| it.any_call(budget, |role| matches!(role, Role::Definition { .. })), 5),
            (|it, budget| it.any_call(budget, |role| matches!(role, Role::Constructor(_))), 2),
            (Self::any_elimination, self.if_on(Feature::Recursor, 10 * is_elimination)),
            (Self::any_projection, self.if_on(Feature::Projection, 3 * is_elimination)),
            (|it, budget| Some(it.any_type(budget)), 2),
            (|it, budget| Some(it.any_type(budget / 2)).map(|ty| it.term(&ty, budget)), 4),
        ];
        let term = (0..TRIES).find_map(|_| choose(self.choices, rules)(self, budget))?;
        let ty = self.kernel.type_of(&term)?;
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

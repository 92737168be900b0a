//! Terms whose form the goal decides: variables, λ, `rec`, constructors and proofs.

use gainsay_calculi::trellys::program::{Constructor, Datatype};
use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::{Argument, Binder, Expr, Term, TermExt};
use gainsay_kit::generate::Generate;
use gainsay_kit::{Level, Name, Shifting};

use super::features::NearMiss;
use super::reduction::blocking_variable;
use super::scope::{Generator, Typed};

impl Generator<'_> {
    /// A fact of type `goal`, or an introduction form. It is a value if `as_value` is set.
    pub(super) fn introduce(&mut self, goal: &Term, size: u32, as_value: bool) -> Option<Term> {
        if self.misses(NearMiss::RecursionType, 5) {
            return self.recursion(goal, size);
        }
        let mut facts = self.facts_of(goal);
        facts.retain(|fact| !as_value || fact.term.is_value());
        let mut fact = self.pick_recent(facts).map(|fact| fact.term);
        if fact.is_some()
            && !self.choices.chance(size.min(4) + 1, 7)
            && let Some(term) = fact.take().filter(|term| self.may_use(term))
        {
            return Some(term);
        }
        let built = match &**goal {
            Expr::Star if as_value => Some(self.ty(size)).filter(|ty| ty.is_value()).or_else(|| Some(Term::nat())),
            Expr::Star => Some(self.ty(size)),
            Expr::Pi(..) if size > 1 && self.odds(self.features.recursion, 6) => self.recursion(goal, size),
            Expr::Pi(parameter, range) => {
                let body = self.under(parameter, |this, variable| {
                    this.using(variable, range, size.saturating_sub(1)).or_else(|| this.give_up(range))
                });
                body.map(|body| Expr::Lam(parameter.clone(), body).into())
            }
            Expr::Data(name, parameters) => {
                let datatype = self.context.datatype(name)?.clone();
                self.constructor(&datatype, parameters, size, as_value)
            }
            Expr::Eq(left, right) => self.prove(left, right),
            _ => self.through_simpler_type(goal, size, as_value),
        };
        built
            .or_else(|| fact.filter(|term| self.may_use(term)))
            .or_else(|| self.call_for(goal, size).filter(|_| !as_value))
    }

    /// At times a term that fails, for a goal that has no other and may never be reached.
    pub(super) fn give_up(&mut self, goal: &Term) -> Option<Term> {
        (self.odds(1 + self.features.effects, 2)).then(|| self.failure(goal))
    }

    /// A term of a type that computes, or that the equations in scope say more about.
    fn through_simpler_type(&mut self, goal: &Term, size: u32, as_value: bool) -> Option<Term> {
        if let Some(simpler) = self.simpler_type(goal) {
            let cast = self.conversion(&simpler, goal)?;
            let subject = if as_value { self.value(&simpler, size) } else { self.attempt(&simpler, size) }?;
            return Some(cast.of(subject));
        }
        // The goal waits for a variable, so each branch of a case on that variable has a goal that computes.
        let scrutinee = blocking_variable(goal).filter(|variable| !as_value && self.may_use(variable))?;
        let ty = self.context.type_of(&scrutinee)?;
        self.goal("split", |this| this.case(&Typed { term: scrutinee, ty }, goal, size))
    }

    /// A function in scope whose range is `goal`, applied.
    fn call_for(&mut self, goal: &Term, size: u32) -> Option<Term> {
        let mut functions = self.facts(|ty| matches!(ty, Expr::Pi(..)));
        let range = goal.shift(1);
        functions
            .retain(|fact| matches!(&*fact.ty, Expr::Pi(parameter, own) if *own == range && parameter.ty != *goal));
        let function = self.pick_recent(functions).filter(|function| size > 0 && self.may_use(&function.term))?;
        Some(self.apply(&function, size - 1)?.term)
    }

    /// `rec f : goal. v`. It calls itself on the fields of its argument and, if effects are on, at times on anything.
    pub(super) fn recursion(&mut self, goal: &Term, size: u32) -> Option<Term> {
        let (name, inner) = (Name::Hint("f"), goal.shift(1));
        let body = self.scoped(|this| {
            this.recursions.push(Level(this.context.depth()));
            this.context.push(&name, goal);
            if !matches!(**goal, Expr::Pi(..)) || this.odds(this.features.effects, 5) {
                this.learn(Typed { term: Term::variable(0), ty: inner.clone() });
            }
            if this.misses(NearMiss::RecursionBody, 1) {
                return Some(this.term(&inner, size));
            }
            let by_cases = match &*inner {
                Expr::Pi(parameter, range) if parameter.relevance == Relevant && this.choices.chance(5, 6) => {
                    let body = this.under(parameter, |this, variable| this.case(&variable, range, size + 2));
                    body.map(|body| Expr::Lam(parameter.clone(), body).into())
                }
                _ => None,
            };
            by_cases.or_else(|| this.value(&inner, size / 2))
        })?;
        Some(Expr::Rec(name, goal.clone(), body).into())
    }

    /// A `rec` over a datatype, applied to data that is deep enough for it to call itself.
    pub(super) fn recursive_call(&mut self, size: u32) -> Option<Typed> {
        let (first, second) = self.split(size);
        let argument = match self.choices.below(5) {
            4 => self.construction(first + 2)?,
            number => Typed::numeral(number),
        };
        let ty = self.irrelevantly(|this| this.arrow_from(Relevant, argument.ty, first / 2));
        let Expr::Pi(_, range) = &*ty else { return None };
        let function =
            (argument.term.is_value() || self.takes_non_values(range, 1)).then(|| self.recursion(&ty, second))??;
        let ty = range.substitute_one(&argument.term);
        Some(Typed { term: function.apply(Argument::relevant(argument.term)), ty })
    }

    /// A constructor of some datatype, applied.
    pub(super) fn construction(&mut self, size: u32) -> Option<Typed> {
        let (first, second) = self.split(size);
        let declared = self.datatypes.len();
        let position = if declared > 1 && self.choices.chance(3, 4) { 1 + self.choices.below(declared - 1) } else { 0 };
        let datatype = self.datatypes[position].clone();
        let ty = self.irrelevantly(|this| this.instance(&datatype, first))?;
        Some(Typed { term: self.introduce(&ty, second, false)?, ty })
    }

    fn constructor(&mut self, datatype: &Datatype, parameters: &[Term], size: u32, as_value: bool) -> Option<Term> {
        let constructors = datatype.constructors();
        let first = if size == 0 && !self.choices.chance(1, 4) { 0 } else { self.choices.below(constructors.len()) };
        let tries = if size == 0 && datatype.parameters.is_empty() { 1 } else { constructors.len() };
        constructors.iter().cycle().skip(first).take(tries).find_map(|constructor| {
            self.goal("constructor", |this| {
                let telescope = this.fields(constructor, parameters)?;
                let mut fields = this.arguments(&telescope, size.saturating_sub(1), as_value)?;
                fields.iter_mut().for_each(|it| it.relevance = this.marked(it.relevance, NearMiss::FieldRelevance, 6));
                Some(Expr::Con(constructor.name.clone(), parameters.to_vec(), fields).into())
            })
        })
    }

    /// `[parameters/Δ⁺] Δ`, if that is sure to be well formed.
    pub(super) fn fields(&mut self, constructor: &Constructor, parameters: &[Term]) -> Option<Vec<Binder>> {
        let survives = parameters.iter().all(|parameter| parameter.is_value())
            || constructor.fields.iter().all(|field| self.takes_non_values(&field.ty, field.ty.loose()));
        (survives || self.misses(NearMiss::Dependency, 8)).then(|| constructor.fields_at(parameters))
    }

    /// Arguments for a telescope. One that a later equation determines is read off that equation.
    pub(super) fn arguments(&mut self, telescope: &[Binder], size: u32, as_value: bool) -> Option<Vec<Argument>> {
        let mut rest = telescope.to_vec();
        let mut arguments = Vec::new();
        while !rest.is_empty() {
            let parameter = rest.remove(0);
            let needs_a_value = |(index, later): (u32, &Binder)| {
                later.ty.mentions(index) && !self.takes_non_values(&later.ty, index + 1)
            };
            let must_be_value = as_value || (0..).zip(&rest).any(needs_a_value);
            let solved = (0..).zip(&rest).find_map(|(index, later)| match &*later.ty {
                Expr::Eq(known, pattern) => solve(known, pattern, index),
                _ => None,
            });
            let solved = solved.filter(|solution| {
                solution.is_value()
                    && self.context.type_of(solution).as_ref() == Some(&parameter.ty)
                    && self.at(parameter.relevance, |this| this.may_use(solution))
            });
            let argument = solved.or_else(|| {
                self.argument(&parameter, size / telescope.len() as u32, must_be_value, NearMiss::NonValueField)
            })?;
            for (index, later) in (0..).zip(&mut rest) {
                later.ty = later.ty.instantiate_under(index, std::slice::from_ref(&argument), Shifting::Correct);
            }
            arguments.push(parameter.argument(argument));
        }
        Some(arguments)
    }
}

/// The part of `known` that stands where `pattern` has the variable `index`, taken outside that variable.
fn solve(known: &Term, pattern: &Term, index: u32) -> Option<Term> {
    match (&**known, &**pattern) {
        (_, Expr::Var(variable)) if variable.0 == index => known.strengthen(index + 1),
        (Expr::Var(variable), _) if variable.0 == index => pattern.strengthen(index + 1),
        (Expr::Con(this, _, these), Expr::Con(that, _, those)) if this == that => {
            these.iter().zip(those).find_map(|(known, pattern)| solve(&known.term, &pattern.term, index))
        }
        _ => None,
    }
}

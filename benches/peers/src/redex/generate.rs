//! Terms by the typing rules, towards a type. In some cases an argument may have another type than it should.

use std::rc::Rc;

use gainsay_engine::{Choices, Probe};

use super::semantics::constant_type;
use super::syntax::{Constant, Name, Program, Term, Type};

/// Few, so that binders shadow each other, and with and without numbers, like the names that renaming makes.
const NAMES: [Name; 4] = [Name('a', 0), Name('a', 1), Name('b', 0), Name('b', 1)];

struct Builder<'a> {
    choices: &'a mut Choices,
    is_polymorphic: bool,
    has_near_misses: bool,
    context: Vec<(Name, Type)>,
}

pub(super) fn program(choices: &mut Choices, is_polymorphic: bool) -> Program {
    let (size, has_near_misses) = (2 + choices.below(choices.size() as usize / 2), choices.chance(1, 3));
    let mut builder = Builder { choices, is_polymorphic, has_near_misses, context: Vec::new() };
    let goal = builder.ty(2);
    Program { term: builder.elimination(&goal, size), is_polymorphic }
}

impl Builder<'_> {
    fn ty(&mut self, depth: u32) -> Type {
        let span = self.choices.open("type");
        let ty = match self.choices.weighted(&[5, if depth > 0 { 3 } else { 0 }, depth]) {
            Some(1) => self.element(depth - 1).list(),
            Some(2) => self.ty(depth - 1).to(self.ty(depth - 1)),
            _ => Type::Int,
        };
        self.choices.close(span);
        ty
    }

    fn element(&mut self, depth: u32) -> Type {
        if self.is_polymorphic { self.ty(depth) } else { Type::Int }
    }

    /// The variables that are not shadowed, the innermost first.
    fn visible(&self) -> impl Iterator<Item = &(Name, Type)> {
        let is_visible = |level: usize| self.context[level + 1..].iter().all(|inner| inner.0 != self.context[level].0);
        (0..self.context.len()).rev().filter(move |&level| is_visible(level)).map(|level| &self.context[level])
    }

    fn term(&mut self, goal: &Type, size: usize) -> Term {
        let span = self.choices.open("term");
        let variables: Vec<Name> = self.visible().filter(|(_, ty)| ty == goal).map(|(name, _)| *name).collect();
        let by_variable = if variables.is_empty() { 0 } else { 6 };
        let term = match self.choices.weighted(&[by_variable, 3, size.min(6) as u32]) {
            Some(0) => Term::Variable(variables[self.choices.below(variables.len())]),
            Some(1) => self.introduction(goal, size),
            _ => self.elimination(goal, size),
        };
        self.choices.close(span);
        term
    }

    fn introduction(&mut self, goal: &Type, size: usize) -> Term {
        match goal {
            Type::Int => Term::Constant(Constant::Integer(self.choices.below(3) as i64)),
            Type::List(element) if self.choices.chance(size.min(2) as u32, 3) => {
                self.call(Constant::Cons((**element).clone()), goal, size)
            }
            Type::List(element) => Term::Constant(Constant::Nil((**element).clone())),
            Type::Function(arrow) if self.choices.chance(1, 4) => {
                self.primitive(goal, size).unwrap_or_else(|| self.lambda(&arrow.0, &arrow.1, size))
            }
            Type::Function(arrow) => self.lambda(&arrow.0, &arrow.1, size),
        }
    }

    fn lambda(&mut self, domain: &Type, range: &Type, size: usize) -> Term {
        let name = NAMES[self.choices.below(NAMES.len())];
        self.context.push((name, domain.clone()));
        let body = self.term(range, size.saturating_sub(1));
        self.context.pop();
        Term::Lambda(name, domain.clone(), Rc::new(body))
    }

    fn elimination(&mut self, goal: &Type, size: usize) -> Term {
        if let Some(call) = self.choices.chance(2, 5).then(|| self.primitive(goal, size)).flatten() {
            return call;
        }
        let domain = self.ty(1);
        let function = if self.choices.chance(1, 3) {
            self.term(&domain.to(goal.clone()), size * 2 / 3)
        } else {
            self.lambda(&domain, goal, size * 2 / 3 + 1)
        };
        function.apply(self.argument(&domain, size / 3))
    }

    fn argument(&mut self, domain: &Type, size: usize) -> Term {
        let other = (self.has_near_misses && self.choices.chance(1, 3)).then(|| self.ty(1));
        self.term(other.as_ref().unwrap_or(domain), size)
    }

    /// A constant with as many arguments as it takes to have the type `goal`, if there is such a constant.
    fn primitive(&mut self, goal: &Type, size: usize) -> Option<Term> {
        let mut result = goal;
        while let Type::Function(arrow) = result {
            result = &arrow.1;
        }
        let mut constants = vec![Constant::Plus];
        constants.extend((self.is_polymorphic || *result == Type::Int).then(|| Constant::Head(result.clone())));
        if let Type::List(element) = result {
            constants.extend([Constant::Tail((**element).clone()), Constant::Cons((**element).clone())]);
            constants.extend(self.is_polymorphic.then(|| Constant::Map(self.ty(1), (**element).clone())));
        }
        constants.retain(|constant| results(constant_type(constant, &Probe::repaired())).any(|ty| ty == *goal));
        let constant = self.choices.pick(&constants)?.clone();
        Some(self.call(constant, goal, size))
    }

    fn call(&mut self, constant: Constant, goal: &Type, size: usize) -> Term {
        let types = results(constant_type(&constant, &Probe::repaired())).take_while(|ty| ty != goal);
        types.fold(Term::Constant(constant), |call, ty| match ty {
            Type::Function(arrow) => call.apply(self.argument(&arrow.0, size / 2)),
            Type::Int | Type::List(_) => call,
        })
    }
}

/// `ty`, then what is left of it after each argument.
fn results(ty: Type) -> impl Iterator<Item = Type> {
    std::iter::successors(Some(ty), |ty| if let Type::Function(arrow) = ty { Some(arrow.1.clone()) } else { None })
}

//! Generation for any calculus with dependent products.

use std::ops::Range;

use super::matching::{Calls, may_match, results};
use super::rules::Generate;
use super::weights::recent_first;
use crate::{Shape, Tree};

/// A term, and its type in normal form.
pub type Typed<S> = (Tree<S>, Tree<S>);

/// A variable or a constant that a generator may use.
pub enum Head<'a, S: Shape> {
    /// A variable, by its index, with its type as it was declared.
    Variable(u32, &'a Tree<S>),
    /// A closed term, with its type.
    Constant(&'a Tree<S>, &'a Tree<S>),
}

impl<'a, S: Shape> Head<'a, S> {
    /// Its type as it was declared, and how far that must be shifted.
    fn declared(&self) -> (&'a Tree<S>, u32) {
        match *self {
            Self::Variable(index, ty) => (ty, index + 1),
            Self::Constant(_, ty) => (ty, 0),
        }
    }

    /// The term, with its type in the present scope.
    pub fn typed(&self) -> Typed<S> {
        match *self {
            Self::Variable(index, ty) => (Tree::variable(index), ty.shift(index + 1)),
            Self::Constant(term, ty) => (term.clone(), ty.clone()),
        }
    }
}

/// A generator for a calculus with Π. It says what is in scope and how to build an argument, and gets the rules that
/// eliminate products. Goals and the types in scope must be in normal form.
pub trait Products<S: Shape + 'static>: Generate {
    /// The domain and the codomain, if `ty` is a product.
    fn as_product(ty: &Tree<S>) -> Option<[&Tree<S>; 2]>;

    /// What may be used, the innermost first.
    fn heads(&self) -> impl Iterator<Item = Head<'_, S>>;

    /// Runs `build` in the scope of one more variable.
    fn under<T>(&mut self, ty: &Tree<S>, build: impl FnOnce(&mut Self) -> T) -> T;

    /// The normal form, unless it is too large to go on with.
    fn normal(&self, term: &Tree<S>) -> Option<Tree<S>>;

    /// A term of the type `goal`.
    fn inhabit(&mut self, goal: &Tree<S>, size: u32) -> Option<Tree<S>>;

    /// A term of whatever type comes out.
    fn any_term(&mut self, size: u32) -> Option<Typed<S>>;

    /// A type in normal form that differs from `ty` in one place.
    fn perturbed(&mut self, ty: &Tree<S>) -> Option<Tree<S>>;

    /// An argument of the type `domain`. The goal may have `decided` what it is. As a near miss, it is a
    /// [`misfit`](Self::misfit).
    fn argument(
        &mut self,
        function: &Tree<S>,
        domain: &Tree<S>,
        decided: Option<Tree<S>>,
        size: u32,
    ) -> Option<Tree<S>>;

    /// The application of `function`, whose type is a product, to `argument`.
    fn application_of(&mut self, function: Typed<S>, argument: Tree<S>) -> Tree<S>;

    /// Whether a function with this `result` is worth matching with `goal`.
    fn may_give(&self, _result: &Tree<S>, _goal: &Tree<S>) -> bool {
        true
    }

    /// An argument for `function` that need not have the type `domain`.
    fn misfit(&mut self, function: &Tree<S>, domain: &Tree<S>, size: u32) -> Option<Tree<S>> {
        self.by_one(&[
            ("of a similar type", 1, &|this| this.perturbed(domain).and_then(|other| this.inhabit(&other, size))),
            ("of any type", 1, &|this| this.any_term(size).map(|(term, _)| term)),
            ("the function", 1, &|_| Some(function.clone())),
        ])
    }

    /// The normal form of `codomain` with `argument` for its variable.
    fn instance(&self, codomain: &Tree<S>, argument: &Tree<S>) -> Option<Tree<S>> {
        codomain.strengthen(1).or_else(|| self.normal(&codomain.substitute_one(argument)))
    }

    /// A variable or a constant whose type, as it was declared, is `wanted`.
    fn head_where(&mut self, wanted: impl Fn(&Tree<S>) -> bool) -> Option<Typed<S>> {
        let places =
            self.heads().enumerate().filter(|(_, head)| wanted(head.declared().0)).map(|(place, _)| place).collect();
        let place = recent_first(self.source(), places)?;
        self.heads().nth(place).map(|head| head.typed())
    }

    /// A variable or a constant, applied to a number of arguments in `arity`, with the result `goal`.
    fn call(&mut self, goal: &Tree<S>, arity: Range<u32>, size: u32) -> Option<Tree<S>> {
        let mut calls = Calls::towards(goal);
        for (place, head) in self.heads().enumerate() {
            let (ty, offset) = head.declared();
            let results = results(ty, arity.clone(), |ty| Some(Self::as_product(ty)?[1]));
            calls.offer(
                place,
                offset,
                results.filter(|(_, result)| may_match(result, goal) && self.may_give(result, goal)),
            );
        }
        let call = calls.draw(self.source())?;
        let share = size.saturating_sub(1) / call.undecided().max(1) as u32;
        let mut typed = self.heads().nth(call.head)?.typed();
        for argument in call.arguments {
            typed = self.apply(typed, argument, share)?;
        }
        (typed.1 == *goal).then_some(typed.0)
    }

    /// A function applied to the argument that is `decided`, or else to a new one.
    fn apply(&mut self, function: Typed<S>, decided: Option<Tree<S>>, size: u32) -> Option<Typed<S>> {
        let [domain, codomain] = Self::as_product(&function.1)?;
        let argument = self.argument(&function.0, domain, decided, size)?;
        let ty = self.instance(codomain, &argument)?;
        Some((self.application_of(function, argument), ty))
    }

    /// What `build` makes under a variable of the type `domain`. A small one that does not mention the variable is
    /// drawn once more, so that products are often dependent.
    fn codomain(
        &mut self,
        domain: &Tree<S>,
        size: u32,
        build: impl Fn(&mut Self) -> Option<Tree<S>>,
    ) -> Option<Tree<S>> {
        let first = self.under(domain, &build).filter(|codomain| codomain.mentions(0) || size > 8);
        first.or_else(|| self.under(domain, &build))
    }

    /// `term` with the subterm at `position` replaced. The type of a binder's variable must be its first child.
    fn replace_at(&mut self, term: &Tree<S>, position: usize, replace: &mut Replace<'_, Self, S>) -> Option<Tree<S>> {
        if position == 0 {
            return replace(self, term);
        }
        let children = term.children();
        let mut start = 1;
        for (place, (binders, child)) in children.iter().enumerate() {
            if position < start + child.nodes() {
                let mut inside = |this: &mut Self| this.replace_at(child, position - start, replace);
                let new = if *binders == 0 { inside(self) } else { self.under(&self.normal(&children[0].1)?, inside) };
                return Some(term.with_child(place, &new?));
            }
            start += child.nodes();
        }
        None
    }
}

/// What to put for a subterm. It runs in the scope of that subterm.
pub type Replace<'a, P, S> = dyn FnMut(&mut P, &Tree<S>) -> Option<Tree<S>> + 'a;

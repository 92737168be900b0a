//! The variables that a checker has in scope.

use std::hash::Hash;
use std::ops::Deref;

use super::memo::{ContextId, Memo};
use crate::{Index, Name, Shape, Tree};

/// What a checker knows of one variable. Its type is in the scope of the variables before it.
pub trait Hypothesis: Clone + Eq + Hash {
    /// The syntax of its type.
    type Shape: Shape;

    /// Its name.
    fn name(&self) -> &Name;

    /// Its type.
    fn ty(&self) -> &Tree<Self::Shape>;
}

/// A variable with its type. `R` tells kinds of variable apart, where a calculus has several.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Variable<S: Shape, R = ()> {
    /// Its name.
    pub name: Name,
    /// What kind of variable it is.
    pub role: R,
    /// Its type, in the scope of the variables before it.
    pub ty: Tree<S>,
}

impl<S: Shape, R: Default> Variable<S, R> {
    /// A variable of the usual kind.
    pub fn new(name: &Name, ty: &Tree<S>) -> Self {
        Self { name: name.clone(), role: R::default(), ty: ty.clone() }
    }
}

impl<S: Shape, R: Copy> Clone for Variable<S, R> {
    fn clone(&self) -> Self {
        Self { name: self.name.clone(), role: self.role, ty: self.ty.clone() }
    }
}

impl<S: Shape, R: Copy + Eq + Hash> Hypothesis for Variable<S, R> {
    type Shape = S;

    fn name(&self) -> &Name {
        &self.name
    }

    fn ty(&self) -> &Tree<S> {
        &self.ty
    }
}

/// The Γ of a judgment. It dereferences to its variables, the outermost first.
pub struct Environment<H: Hypothesis> {
    variables: Vec<H>,
    /// How the memo knew the environment before each variable.
    outside: Vec<ContextId>,
    memo: Memo<H>,
}

impl<H: Hypothesis> Environment<H> {
    /// Enters a binder.
    #[inline(never)]
    pub fn push(&mut self, variable: H) {
        self.outside.push(self.memo.enter(&variable));
        self.variables.push(variable);
    }

    /// Leaves all binders but the outermost `depth`.
    pub fn truncate(&mut self, depth: usize) {
        if let Some(&outside) = self.outside.get(depth) {
            self.memo.leave(outside);
        }
        self.outside.truncate(depth);
        self.variables.truncate(depth);
    }

    /// The variable `index`, if it is in scope. Its type has yet to be shifted.
    pub fn lookup(&self, index: Index) -> Option<&H> {
        index.entry(&self.variables)
    }

    /// From now on, keeps the types that are inferred here and under further binders. That pays where many terms are
    /// much alike, as a term and its reducts are.
    pub fn remember(&mut self) {
        self.memo.start();
    }

    /// The type that was kept for `term` in this very environment.
    pub fn recall(&self, term: &Tree<H::Shape>) -> Option<Tree<H::Shape>> {
        self.memo.recall(term)
    }

    /// Keeps the type of `term`, if this environment [remembers](Self::remember).
    pub fn keep(&mut self, term: &Tree<H::Shape>, ty: &Tree<H::Shape>) {
        self.memo.keep(term, ty);
    }
}

impl<H: Hypothesis> Default for Environment<H> {
    fn default() -> Self {
        Self { variables: Vec::new(), outside: Vec::new(), memo: Memo::default() }
    }
}

impl<H: Hypothesis> Deref for Environment<H> {
    type Target = [H];

    fn deref(&self) -> &[H] {
        &self.variables
    }
}

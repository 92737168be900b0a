//! The variables in scope.

use crate::{Index, Level, Shape, Tree};

/// The variable at `level`, where `depth` variables are in scope.
///
/// # Panics
///
/// If it is not one of them.
pub fn variable_at<S: Shape>(level: Level, depth: u32) -> Tree<S> {
    let Index(index) = level.index(depth).expect("the variable is in scope");
    Tree::variable(index)
}

/// What is known of each variable in scope, by its de Bruijn index: the innermost is 0.
///
/// An entry stays as it was pushed. A type that mentions variables must be shifted by `index + 1` when it is read.
///
/// ```
/// use gainsay_kit::generate::Context;
///
/// let mut context = Context::default();
/// context.push("Nat");
/// context.push("Bool");
/// assert_eq!((context.depth(), context.get(1)), (2, Some(&"Nat")));
/// context.pop();
/// assert_eq!(context.iter().collect::<Vec<_>>(), [(0, &"Nat")]);
/// ```
#[derive(Clone, Debug)]
pub struct Context<T>(Vec<T>);

impl<T> Context<T> {
    /// Enters a binder.
    pub fn push(&mut self, entry: T) {
        self.0.push(entry);
    }

    /// A copy of this context under one more binder.
    #[must_use]
    pub fn with(&self, entry: T) -> Self
    where
        T: Clone,
    {
        self.0.iter().cloned().chain([entry]).collect()
    }

    /// Leaves the innermost binder.
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    /// Leaves all binders but the outermost `depth`.
    pub fn truncate(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    /// The entries, the outermost first.
    pub fn entries(&self) -> &[T] {
        &self.0
    }

    /// The number of variables.
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// The entry of the variable `index`, if it is in scope.
    pub fn get(&self, index: u32) -> Option<&T> {
        self.0.iter().nth_back(index as usize)
    }

    /// Each variable's index and entry, the innermost first.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        (0..).zip(self.0.iter().rev())
    }
}

impl<T> Default for Context<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Collects entries that come outermost first.
impl<T> FromIterator<T> for Context<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

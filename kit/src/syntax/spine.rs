//! Applications and products, taken apart and put together.

use crate::{Shape, Tree};

/// A syntax with application and Π. Its trees have [`spine`](Tree::spine), [`applied`](Tree::applied) and
/// [`arrows`](Tree::arrows).
pub trait Applicative: Shape {
    /// The application of `function` to `argument`.
    fn apply(function: Tree<Self>, argument: Tree<Self>) -> Self;

    /// The function and the argument, if this is an application.
    fn as_apply(&self) -> Option<(&Tree<Self>, &Tree<Self>)>;

    /// The domain and the codomain, if this is a product. The codomain is under the binder.
    fn as_pi(&self) -> Option<(&Tree<Self>, &Tree<Self>)>;
}

/// Implements [`Applicative`] for a syntax with the forms `Apply(function, argument)` and `Pi(name, domain, codomain)`.
#[macro_export]
macro_rules! applicative {
    ($shape:ty) => {
        impl $crate::Applicative for $shape {
            fn apply(function: $crate::Tree<Self>, argument: $crate::Tree<Self>) -> Self {
                Self::Apply(function, argument)
            }

            fn as_apply(&self) -> Option<(&$crate::Tree<Self>, &$crate::Tree<Self>)> {
                if let Self::Apply(function, argument) = self { Some((function, argument)) } else { None }
            }

            fn as_pi(&self) -> Option<(&$crate::Tree<Self>, &$crate::Tree<Self>)> {
                if let Self::Pi(_, domain, codomain) = self { Some((domain, codomain)) } else { None }
            }
        }
    };
}

impl<S: Applicative> Tree<S> {
    /// This term applied to `arguments`.
    #[must_use]
    pub fn applied(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        arguments.into_iter().fold(self, |function, argument| S::apply(function, argument).into())
    }

    /// What is left when all arguments are taken off, and their number.
    pub fn head(&self) -> (&Self, usize) {
        let mut head = self;
        let mut count = 0;
        while let Some((function, _)) = head.as_apply() {
            head = function;
            count += 1;
        }
        (head, count)
    }

    /// The head, and its arguments from left to right.
    pub fn spine(&self) -> (&Self, Vec<&Self>) {
        let mut head = self;
        let mut arguments = Vec::new();
        while let Some((function, argument)) = head.as_apply() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// This term without the argument at `position`, in each application of a head that `is_meant`.
    #[must_use]
    pub fn without_argument(&self, is_meant: &dyn Fn(&Self) -> bool, position: usize) -> Self {
        let (head, count) = self.head();
        let shorter = self.map(|_, child| child.without_argument(is_meant, position));
        match shorter.as_apply() {
            Some((function, _)) if count == position + 1 && is_meant(head) => function.clone(),
            _ => shorter,
        }
    }

    /// What is under the first `count` products, as far as they are written out.
    pub fn after_products(&self, count: usize) -> &Self {
        (0..count).fold(self, |ty, _| ty.as_pi().map_or(ty, |(_, codomain)| codomain))
    }

    /// The domains of the products that are written out, and what follows them.
    pub fn arrows(&self) -> (Vec<&Self>, &Self) {
        let mut domains = Vec::new();
        let mut rest = self;
        while let Some((domain, codomain)) = rest.as_pi() {
            domains.push(domain);
            rest = codomain;
        }
        (domains, rest)
    }
}

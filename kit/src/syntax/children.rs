//! One table says where a node's children are, and both traversals of [`Shape`] follow from it.

use std::ops::RangeFrom;

use crate::{Name, Shape, Tree};

/// Implements [`Shape::for_each_child`] and [`Shape::map_children`] from one row for each form.
///
/// A field that holds children is marked with `@` and the number of variables that the node binds in them. That may
/// be an expression over the row's fields. In a telescope, `@ 0..` puts each entry under those before it.
///
/// ```
/// use gainsay_kit::{Index, Name, Shape, Tree};
///
/// #[derive(Debug, PartialEq, Eq, Hash)]
/// enum Expr {
///     Variable(Index),
///     Lambda(Vec<(Name, Tree<Expr>)>, Tree<Expr>),
/// }
///
/// impl Shape for Expr {
///     gainsay_kit::variables!(Expr::Variable);
///     gainsay_kit::children! {
///         Self::Variable(index),
///         Self::Lambda(parameters @ 0.., body @ parameters.len()),
///     }
/// }
///
/// let of_type = |index| (Name::Hint("x"), Tree::variable(index));
/// let lambda = Tree::new(Expr::Lambda(vec![of_type(0), of_type(0)], Tree::variable(2)));
/// assert_eq!(*lambda.shift(1), Expr::Lambda(vec![of_type(1), of_type(0)], Tree::variable(3)));
/// ```
#[macro_export]
macro_rules! children {
    ($($rows:tt)*) => {
        fn for_each_child(&self, mut visit: impl FnMut(u32, &$crate::Tree<Self>)) {
            $crate::child_rows!(visit self, &mut visit; $($rows)*)
        }

        fn map_children(&self, mut replace: impl FnMut(u32, &$crate::Tree<Self>) -> $crate::Tree<Self>) -> Self {
            $crate::child_rows!(map self, &mut replace; $($rows)*)
        }
    };
}

/// Implements [`Holder`] for a part of a node, such as a branch, from rows like those of [`children!`].
///
/// `holder!(Branch in Expr, given => …)` gives the name `given` to the number that marks the part in its parent's row.
#[macro_export]
macro_rules! holder {
    ($part:ident in $shape:ty, $given:pat => $($rows:tt)*) => {
        impl $crate::Holder<$shape> for $part {
            fn visit_held(&self, $given: usize, visit: &mut impl FnMut(u32, &$crate::Tree<$shape>)) {
                $crate::child_rows!(visit self, visit; $($rows)*)
            }

            fn map_held(&self, $given: usize, replace: &mut $crate::Replace<'_, $shape>) -> Self {
                $crate::child_rows!(map self, replace; $($rows)*)
            }
        }
    };
}

/// The `match` that [`children!`] and [`holder!`] make of their rows.
#[doc(hidden)]
#[macro_export]
macro_rules! child_rows {
    ($job:ident $node:expr, $with:expr; $(
        $($form:ident)::+
        $(( $($field:ident $(@ $binders:expr)?),* ))?
        $({ $($named:ident $(@ $named_binders:expr)?),* $(,)? })?
    ),* $(,)?) => {
        match $node {$(
            $($form)::+ $(( $($field),* ))? $({ $($named),* })? => $crate::child_rows!(
                @$job $($form)::+
                $(( $($crate::child_rows!(@field $job $with, $field $(, $binders)?)),* ))?
                $({ $($named: $crate::child_rows!(@field $job $with, $named $(, $named_binders)?)),* })?
            ),
        )*}
    };
    (@map $($node:tt)*) => { $($node)* };
    (@visit $($form:ident)::+ $(( $($visit:expr),* ))? $({ $($named:ident: $named_visit:expr),* })?) => {{
        $($($visit;)*)?
        $($($named_visit;)*)?
    }};
    (@field visit $with:expr, $field:ident) => { _ = $field };
    (@field visit $with:expr, $field:ident, $binders:expr) => { $crate::Holder::visit_held($field, $binders, $with) };
    (@field map $with:expr, $field:ident) => { Clone::clone($field) };
    (@field map $with:expr, $field:ident, $binders:expr) => { $crate::Holder::map_held($field, $binders, $with) };
}

/// What gives a child's replacement, from the number of variables that are bound in it and the child.
pub type Replace<'a, S> = dyn FnMut(u32, &Tree<S>) -> Tree<S> + 'a;

/// A field of a node that holds children. `Binders` is what follows its `@` in a row of [`children!`].
pub trait Holder<S: Shape, Binders = usize> {
    /// Visits each child, from the left.
    fn visit_held(&self, binders: Binders, visit: &mut impl FnMut(u32, &Tree<S>));

    /// This field with each child replaced, in the same order.
    #[must_use]
    fn map_held(&self, binders: Binders, replace: &mut Replace<'_, S>) -> Self;
}

impl<S: Shape> Holder<S> for Tree<S> {
    fn visit_held(&self, binders: usize, visit: &mut impl FnMut(u32, &Self)) {
        visit(binders as u32, self);
    }

    fn map_held(&self, binders: usize, replace: &mut Replace<'_, S>) -> Self {
        replace(binders as u32, self)
    }
}

impl<S: Shape> Holder<S> for (Name, Tree<S>) {
    fn visit_held(&self, binders: usize, visit: &mut impl FnMut(u32, &Tree<S>)) {
        self.1.visit_held(binders, visit);
    }

    fn map_held(&self, binders: usize, replace: &mut Replace<'_, S>) -> Self {
        (self.0.clone(), self.1.map_held(binders, replace))
    }
}

impl<S: Shape, T: Holder<S>> Holder<S> for Box<T> {
    fn visit_held(&self, binders: usize, visit: &mut impl FnMut(u32, &Tree<S>)) {
        T::visit_held(self, binders, visit);
    }

    fn map_held(&self, binders: usize, replace: &mut Replace<'_, S>) -> Self {
        Self::new(T::map_held(self, binders, replace))
    }
}

impl<S: Shape, T: Holder<S>> Holder<S> for Option<T> {
    fn visit_held(&self, binders: usize, visit: &mut impl FnMut(u32, &Tree<S>)) {
        self.iter().for_each(|part| part.visit_held(binders, visit));
    }

    fn map_held(&self, binders: usize, replace: &mut Replace<'_, S>) -> Self {
        self.as_ref().map(|part| part.map_held(binders, replace))
    }
}

impl<S: Shape, T: Holder<S>> Holder<S> for Vec<T> {
    fn visit_held(&self, binders: usize, visit: &mut impl FnMut(u32, &Tree<S>)) {
        self.iter().for_each(|part| part.visit_held(binders, visit));
    }

    fn map_held(&self, binders: usize, replace: &mut Replace<'_, S>) -> Self {
        self.iter().map(|part| part.map_held(binders, replace)).collect()
    }
}

impl<S: Shape, T: Holder<S>> Holder<S, RangeFrom<usize>> for Vec<T> {
    fn visit_held(&self, binders: RangeFrom<usize>, visit: &mut impl FnMut(u32, &Tree<S>)) {
        self.iter().zip(binders).for_each(|(part, binders)| part.visit_held(binders, visit));
    }

    fn map_held(&self, binders: RangeFrom<usize>, replace: &mut Replace<'_, S>) -> Self {
        self.iter().zip(binders).map(|(part, binders)| part.map_held(binders, replace)).collect()
    }
}

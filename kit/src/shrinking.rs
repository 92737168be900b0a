//! Smaller declarations and programs, for the shrinker to try.

use crate::{Shape, Tree};

/// A declaration, or a whole program. It says where its terms are, and gets the edits that know nothing else of it.
pub trait Declarations: Sized {
    /// The syntax of its terms.
    type Shape: Shape;

    /// The same with each outermost term replaced, always in one order.
    #[must_use]
    fn with_terms(&self, replace: &mut Change<'_, Self::Shape>) -> Self;

    /// Its outermost terms, in that order.
    fn all_terms(&self) -> Vec<Tree<Self::Shape>> {
        let mut terms = Vec::new();
        let _ = self.with_terms(&mut |term| {
            terms.push(term.clone());
            term.clone()
        });
        terms
    }

    /// Every way to replace one outermost term by one of those that `simpler` gives for it and its place.
    fn with_one_term(&self, simpler: &mut Simpler<'_, Self::Shape>) -> Vec<Self> {
        let mut all = Vec::new();
        for (place, term) in self.all_terms().iter().enumerate() {
            for new in simpler(place, term) {
                let mut places = 0..;
                all.push(self.with_terms(&mut |old| if places.next() == Some(place) { &new } else { old }.clone()));
            }
        }
        all
    }

    /// The same with `new` for every copy of the closed term `old`.
    #[must_use]
    fn with_copies_replaced(&self, old: &Tree<Self::Shape>, new: &Tree<Self::Shape>) -> Self {
        self.with_terms(&mut |term| term.replace_everywhere(old, new))
    }

    /// The same with every node that `edit` has something for replaced by that, the children first.
    #[must_use]
    fn rewritten(&self, edit: &mut Edit<'_, Self::Shape>) -> Self {
        self.with_terms(&mut |term| term.rewritten(edit))
    }
}

/// What gives the replacement of a term.
pub type Change<'a, S> = dyn FnMut(&Tree<S>) -> Tree<S> + 'a;
type Simpler<'a, S> = dyn FnMut(usize, &Tree<S>) -> Vec<Tree<S>> + 'a;
type Edit<'a, S> = dyn FnMut(&Tree<S>) -> Option<Tree<S>> + 'a;

impl<D: Declarations> Declarations for Vec<D> {
    type Shape = D::Shape;

    fn with_terms(&self, replace: &mut Change<'_, D::Shape>) -> Self {
        self.iter().map(|declaration| declaration.with_terms(replace)).collect()
    }
}

/// `items` without the first, without the second, and so on.
pub fn without_each<T: Clone>(items: &[T]) -> impl DoubleEndedIterator<Item = Vec<T>> {
    (0..items.len()).map(|place| [&items[..place], &items[place + 1..]].concat())
}

impl<S: Shape> Tree<S> {
    /// This tree with every node that `edit` has something for replaced by that, the children first.
    #[must_use]
    pub fn rewritten(&self, edit: &mut Edit<'_, S>) -> Self {
        let term = self.map(|_, child| child.rewritten(edit));
        edit(&term).unwrap_or(term)
    }

    /// This tree without one of the binders that it starts with, unless its variable is used. `place` counts from the
    /// outermost. Each node on the way must bind one variable, in its last child.
    pub fn without_binder(&self, place: usize) -> Option<Self> {
        let mut children = self.children();
        let (1, body) = children.pop()? else { return None };
        let Some(place) = place.checked_sub(1) else { return body.strengthen(1) };
        Some(self.with_child(children.len(), &self.descend(|| body.without_binder(place))?))
    }
}

//! Finding and replacing the parts of a tree.

use std::cmp::Ordering;

use crate::{Shape, Tree};

/// A part of a tree, and where it is.
pub struct Subterm<S: Shape> {
    /// Its place among all the parts, parents first. The whole tree is 0.
    pub position: usize,
    /// The number of binders above it.
    pub depth: u32,
    /// The part itself.
    pub term: Tree<S>,
}

impl<S: Shape> Tree<S> {
    /// Visits this tree and all below it, parents first, each with the number of binders above it.
    pub fn for_each_subterm(&self, visit: &mut dyn FnMut(u32, &Self)) {
        self.subterms_under(0, visit);
    }

    #[inline(never)]
    fn subterms_under(&self, depth: u32, visit: &mut dyn FnMut(u32, &Self)) {
        visit(depth, self);
        self.descend(|| self.for_each_child(|binders, child| child.subterms_under(depth + binders, visit)));
    }

    /// This tree and all below it, parents first.
    pub fn subterms(&self) -> Vec<Subterm<S>> {
        let mut all = Vec::new();
        self.for_each_subterm(&mut |depth, term| all.push(Subterm { position: all.len(), depth, term: term.clone() }));
        all
    }

    /// Whether `test` holds of this term, or of any inside it.
    pub fn contains(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.for_each_subterm(&mut |_, part| found = found || test(part));
        found
    }

    /// This tree with the subterm at `position` replaced. See [`Subterm::position`].
    #[must_use]
    #[inline(never)]
    pub fn replace_subterm(&self, position: usize, replacement: &Self) -> Self {
        if position == 0 {
            return replacement.clone();
        }
        let mut start = 1;
        self.map(|_, child| {
            let inside = position.checked_sub(start).filter(|&offset| offset < child.nodes());
            start += child.nodes();
            inside.map_or_else(|| child.clone(), |offset| child.replace_subterm(offset, replacement))
        })
    }

    /// This tree with `new` for every copy of `old`. Both are in the scope of the whole tree.
    #[must_use]
    pub fn replace_everywhere(&self, old: &Self, new: &Self) -> Self {
        self.replace_under(0, old, new)
    }

    #[inline(never)]
    fn replace_under(&self, depth: u32, old: &Self, new: &Self) -> Self {
        match self.nodes().cmp(&old.nodes()) {
            Ordering::Equal if *self == old.shift(depth) => new.shift(depth),
            Ordering::Greater => self.map(|binders, child| child.replace_under(depth + binders, old, new)),
            _ => self.clone(),
        }
    }

    /// Visits each leaf that has one of `marks`.
    #[inline(never)]
    pub fn for_each_marked(&self, marks: u8, visit: &mut dyn FnMut(&Self)) {
        if self.has(marks) && self.height() == 1 {
            visit(self);
        } else if self.has(marks) {
            self.descend(|| self.for_each_child(|_, child| child.for_each_marked(marks, visit)));
        }
    }

    /// Replaces leaves that have one of `marks`. `replace` gets the number of binders above each, with `depth` more.
    #[must_use]
    #[inline(never)]
    pub fn map_marked(&self, marks: u8, depth: u32, replace: &mut dyn FnMut(u32, &Self) -> Option<Self>) -> Self {
        match (self.has(marks), self.height()) {
            (false, _) => self.clone(),
            (true, 1) => replace(depth, self).unwrap_or_else(|| self.clone()),
            (true, _) => self.map(|binders, child| child.map_marked(marks, depth + binders, replace)),
        }
    }
}

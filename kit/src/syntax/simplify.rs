//! Smaller trees, for the shrinker to try.

use rustc_hash::FxHashSet;

use crate::{Shape, Subterm, Tree};

/// A larger term has too many simplifications to list.
const LARGEST: usize = 2000;

/// How many levels a subterm may be moved up.
const REACH: u32 = 4;

/// How many of the variables in scope, the innermost first, are tried in the place of a subterm.
const VARIABLES: u32 = 6;

impl<S: Shape> Tree<S> {
    /// Well-scoped trees like this one but simpler, for [`Case::simplifications`](gainsay_engine::Case::simplifications).
    ///
    /// A subterm gives way to one of its own parts, to a variable, to one of the closed `leaves`, or to what `simpler`
    /// makes of it, such as its contractum. One that stands in several places also changes in all of them at once,
    /// since a type often cannot change in one alone.
    pub fn simplifications(&self, leaves: &[Self], simpler: &dyn Fn(&Self) -> Option<Self>) -> Vec<Self> {
        if self.nodes() > LARGEST {
            return Vec::new();
        }
        let mut trees = self.hoistings(REACH);
        for Subterm { position, depth, term } in self.subterms().into_iter().filter(|it| it.term.nodes() > 1) {
            let variables = (0..VARIABLES.min(depth + self.loose())).map(Self::variable);
            let replacements = simpler(&term).into_iter().chain(variables).chain(leaves.iter().cloned());
            trees.extend(replacements.map(|new| self.replace_subterm(position, &new)));
        }
        for old in Self::repeated([self]) {
            let replacements = old.hoistings(1).into_iter().chain(leaves.iter().cloned());
            trees.extend(replacements.map(|new| self.replace_everywhere(&old, &new)));
        }
        trees
    }

    /// The parts of more than one node that occur several times in `trees`, and mention no variable that is bound there.
    pub fn repeated<'a>(trees: impl IntoIterator<Item = &'a Self>) -> Vec<Self>
    where
        S: 'a,
    {
        let mut seen = FxHashSet::default();
        let mut repeated = Vec::new();
        for part in trees.into_iter().filter(|tree| tree.nodes() <= LARGEST).flat_map(Self::subterms) {
            if let Some(part) = part.term.strengthen(part.depth).filter(|part| part.nodes() > 1)
                && !seen.insert(part.clone())
                && !repeated.contains(&part)
            {
                repeated.push(part);
            }
        }
        repeated
    }

    /// Every tree that comes of replacing one subterm by one of its own subterms, at most `reach` levels down, that
    /// is in scope there. Those that remove the most nodes come first.
    pub fn hoistings(&self, reach: u32) -> Vec<Self> {
        let mut edits = Vec::new();
        let mut savings = Vec::new();
        for Subterm { position, term, .. } in self.subterms() {
            term.for_each_hoistable(reach, &mut |part| {
                savings.push(term.nodes() - part.nodes());
                edits.push((position, part));
            });
        }
        greatest_first(&savings).into_iter().map(|edit| self.replace_subterm(edits[edit].0, &edits[edit].1)).collect()
    }

    /// Visits the parts, at most `reach` levels down, that are in scope where this tree stands.
    pub fn for_each_hoistable(&self, reach: u32, found: &mut dyn FnMut(Self)) {
        self.descendants(reach, 0, found);
    }

    fn descendants(&self, reach: u32, depth: u32, found: &mut dyn FnMut(Self)) {
        if reach == 0 {
            return;
        }
        for (binders, child) in self.children() {
            if let Some(hoisted) = child.strengthen(depth + binders) {
                found(hoisted);
            }
            child.descendants(reach - 1, depth + binders, found);
        }
    }
}

/// The places of `numbers`, that of the greatest first. It is not generic, so that the sort is compiled once.
fn greatest_first(numbers: &[usize]) -> Vec<usize> {
    let mut places: Vec<_> = (0..numbers.len()).collect();
    places.sort_by_key(|&place| std::cmp::Reverse(numbers[place]));
    places
}

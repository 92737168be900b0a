//! Works on one subterm of a term, with the binders above it opened.

use smallvec::SmallVec;

use crate::compile::Variant;
use crate::model::{Atom, SortId, Term};

/// A subterm, with its sort, and the variables that are bound above it.
#[derive(Clone, Copy)]
pub(crate) struct Site<'s> {
    pub(crate) term: &'s Term,
    pub(crate) sort: SortId,
    pub(crate) scope: &'s [Atom],
    first_free: u32,
}

/// Fresh atoms for the variables that `term` binds in a child, numbered from `first` on.
pub(crate) fn atoms_for(variant: &Variant, term: &Term, child: usize, first: u32) -> SmallVec<[Atom; 2]> {
    let sorts = term.form().map_or(&[][..], |form| &variant.shape(form).binders[child]);
    sorts.iter().zip(first..).map(|(&sort, number)| Atom { sort, number }).collect()
}

/// What a site may be replaced by.
type Replacements<'r> = &'r mut dyn FnMut(Site<'_>) -> Vec<Term>;

impl<'s> Site<'s> {
    /// A whole term. The atoms from `first_free` on are not in use.
    pub(crate) fn root(term: &'s Term, sort: SortId, first_free: u32) -> Self {
        Self { term, sort, scope: &[], first_free }
    }

    /// Its term, with each of the `replacements` for the subterm at `position`, counted from its root in preorder.
    pub(crate) fn replace_at(self, variant: &Variant, position: usize, replacements: Replacements<'_>) -> Vec<Term> {
        let Some(mut position) = position.checked_sub(1) else { return replacements(self) };
        let Self { term, first_free, .. } = self;
        for (index, child) in term.children().iter().enumerate() {
            if let Some(later) = position.checked_sub(child.nodes()) {
                position = later;
                continue;
            }
            let atoms = atoms_for(variant, term, index, first_free);
            let scope: SmallVec<[Atom; 8]> = self.scope.iter().chain(&atoms).copied().collect();
            let sort = term.form().map_or(self.sort, |form| variant.shape(form).sorts[index]);
            let first_free = first_free + atoms.len() as u32;
            let inner = Site { term: &child.open(&atoms), sort, scope: &scope, first_free };
            let results = term.descend(|| inner.replace_at(variant, position, replacements));
            return results.into_iter().map(|result| term.with_child(index, &result.close(&atoms))).collect();
        }
        Vec::new()
    }
}

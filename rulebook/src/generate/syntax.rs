//! Terms by the grammar alone, and the shapes of redexes and of the members of subsets.

use gainsay_engine::deep;
use gainsay_kit::generate::{Generate, choose, when};
use smallvec::SmallVec;

use super::scope::Generator;
use crate::compile::{Child, Clause, Pattern};
use crate::model::{Atom, NotationId, RelationId, SortId, Term, nodes_in};
use crate::solve::atoms_for;

/// How deep a term may go on when its size is used up, because its sort has no leaf.
const MAX_OVERDRAFT: u32 = 12;

/// The places of the two leaves that come before the forms of a sort, when a root is drawn.
const VARIABLE: usize = 0;
const INTEGER: usize = 1;

impl Generator<'_, '_> {
    /// The parts of `terms` that are of `sort`, have no gap, and could stand alone.
    pub(super) fn subterms<'t>(&self, terms: &'t [Term], sort: SortId) -> Vec<&'t Term> {
        let mut parts = Vec::with_capacity(nodes_in(terms));
        for term in terms {
            term.for_each(&mut |part| {
                let is_whole = || part.is_locally_closed() && !part.has_hole() && !part.has_unknown();
                if part.is_of_sort(self.grammar, sort) && is_whole() {
                    parts.push(part);
                }
            });
        }
        parts
    }

    /// The shape of a pattern: a hole for each metavariable, but the bound variables where the pattern has them.
    fn shape_of(&mut self, clause: &Clause, pattern: &Pattern, binders: &mut Vec<usize>) -> Term {
        match pattern {
            Pattern::Constant(form) => Term::Constant(*form),
            Pattern::Integer(integer) => Term::Integer(*integer),
            Pattern::Slot(slot) => {
                match (binders.iter().rev().position(|binder| binder == slot), clause.slots[*slot].subset) {
                    (Some(index), _) => Term::Bound(index as u32),
                    (None, Some(subset)) if self.depth < 20 && self.choices.chance(1, 2) => self.member_shape(subset),
                    (None, _) => Term::Hole,
                }
            }
            Pattern::Node(form, children) => {
                let child = |child: &Child| {
                    binders.extend(&child.binders);
                    let shape = self.shape_of(clause, &child.pattern, binders);
                    binders.truncate(binders.len() - child.binders.len());
                    shape
                };
                Term::node(*form, children.iter().map(child).collect())
            }
        }
    }

    /// The shape of one of the productions of a subset.
    pub(super) fn member_shape(&mut self, subset: RelationId) -> Term {
        let Some(clause) = self.choices.pick(&self.variant.definition(subset).clauses) else {
            return Term::Hole;
        };
        let shape = |this: &mut Self| this.shape_of(clause, &clause.head[0].pattern, &mut Vec::new());
        self.with(|it| &mut it.depth, self.depth + 4, shape)
    }

    /// The shape of a left side of a reduction, or of a part of one, that has `form` at its root.
    pub(super) fn redex_shape(&mut self, form: NotationId) -> Option<Term> {
        let variant = self.variant;
        let (relation, clause, pattern) = self.choices.pick(&variant.redexes[form.index()])?;
        Some(self.shape_of(&variant.definition(*relation).clauses[*clause], pattern, &mut Vec::new()))
    }

    /// Any term of `sort` that meets `wish`, with about `size` nodes and the free variables of `scope`.
    pub(super) fn syntax(&mut self, sort: SortId, wish: &Term, size: u32, scope: &[Atom]) -> Term {
        self.span("term", |this| this.syntax_within(sort, wish, size, scope, 0))
    }

    fn syntax_within(&mut self, sort: SortId, wish: &Term, size: u32, scope: &[Atom], overdraft: u32) -> Term {
        let shape = if *wish == Term::Hole { self.root(sort, size, scope, overdraft) } else { wish.clone() };
        let Some(form) = shape.form().filter(|_| shape.has_hole()) else { return shape };
        let variant = self.variant;
        let first_free = scope.iter().map(|atom| atom.number + 1).max().unwrap_or(0).max(shape.atoms_end());
        let mut left = size.saturating_sub(1);
        shape.map(|index, child| {
            let later = (shape.children().len() - index - 1) as u32;
            let most = (2 * left / (later + 1)) as usize;
            let size = if later == 0 { left } else { left.min(self.choices.below(most + 1) as u32) };
            left -= size;
            let atoms = atoms_for(variant, &shape, index, first_free);
            let scope: SmallVec<[Atom; 8]> = scope.iter().chain(&atoms).copied().collect();
            let (sort, overdraft) = (variant.shape(form).sorts[index], overdraft + u32::from(size == 0));
            let build = |this: &mut Self| this.syntax_within(sort, &child.open(&atoms), size, &scope, overdraft);
            deep(|| self.span("term", build)).close(&atoms)
        })
    }

    /// A leaf, or a form with holes for its children.
    fn root(&mut self, sort: SortId, size: u32, scope: &[Atom], overdraft: u32) -> Term {
        let grammar = self.grammar;
        let own = &grammar[sort];
        if self.variant.is_grade[sort.index()] && self.depth > 0 {
            return Term::Ungraded;
        }
        let variables: SmallVec<[Atom; 8]> =
            scope.iter().rev().copied().filter(|atom| grammar.accepts(sort, atom.sort)).collect();
        let leaf = if size <= 1 { 64 } else { 2 };
        let is_recursive = |form: NotationId| self.variant.shape(form).sorts.contains(&sort);
        let binds_own = |form: NotationId| {
            let shape = self.variant.shape(form);
            let mut children = shape.sorts.iter().zip(&shape.binders).filter(|(own, _)| **own == sort);
            children.all(|(_, binders)| binders.iter().any(|&binder| grammar.accepts(sort, binder)))
        };
        let has_constant = own.forms.iter().any(|&form| self.variant.shape(form).sorts.is_empty());
        let lacks_leaf = !has_constant && variables.is_empty() && !grammar.has_integers(sort);
        let weight = |(index, &form): (u32, &NotationId)| match self.variant.shape(form).sorts.len() {
            0 => leaf,
            _ if overdraft > MAX_OVERDRAFT => 0,
            // With no leaf to end in, such a form would beget more of its kind than it uses up.
            _ if size <= 1 && lacks_leaf && is_recursive(form) && !binds_own(form) => 0,
            _ if size <= 1 => 1,
            _ => 4 * self.commonness(index),
        };
        let leaves = [when(!variables.is_empty(), 3 * leaf), when(grammar.has_integers(sort), leaf)];
        let weights: SmallVec<[u32; 24]> = leaves.into_iter().chain((0..).zip(&own.forms).map(weight)).collect();
        match self.choices.weighted(&weights) {
            Some(VARIABLE) => {
                Term::Atom(variables[if self.choices.chance(1, 2) { self.choices.below(variables.len()) } else { 0 }])
            }
            Some(INTEGER) => Term::Integer(choose(self.choices, [(0, 4), (1, 3), (2, 2), (3, 1)])),
            Some(index) => {
                let shape = self.variant.shape(own.forms[index - leaves.len()]);
                let redex = (size > 2 && self.choices.chance(1, 2)).then(|| self.redex_shape(shape.form.id)).flatten();
                redex.unwrap_or_else(|| Term::node(shape.form, shape.sorts.iter().map(|_| Term::Hole).collect()))
            }
            None => self.last_resort(sort),
        }
    }

    /// A member of a sort that has no leaf at hand. A free variable is one of two, so that not all are equal.
    fn last_resort(&mut self, sort: SortId) -> Term {
        match self.solver.small_members(sort).into_iter().next() {
            Some(Term::Atom(atom)) => Term::Atom(Atom { number: self.choices.below(2) as u32, ..atom }),
            member => member.unwrap_or(Term::Hole),
        }
    }
}

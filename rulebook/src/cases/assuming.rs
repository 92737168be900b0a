//! Smaller programs in which a new variable of the context stands for a subterm.
//!
//! A type often cannot shrink while a term has it. So the two are also replaced at once: the type by a constant, and
//! the term by a variable of that type.

use crate::compile::Shape;
use crate::model::{Atom, Grammar, RelationId, SortId, Term, Terms, extended, first_free, nodes_in};
use crate::solve::{Site, Solver};

/// The most nodes of a program for which this is tried. A larger one has cheaper ways to shrink.
const MAX_NODES: usize = 120;

/// The most types, and the most constants of a sort, that are tried for the variable.
const MAX_OPTIONS: usize = 6;

/// `repeated` has the parts that occur more than once in `case`, as its types do.
pub(super) fn assumptions(solver: &Solver<'_>, typing: RelationId, case: &Terms, repeated: &[Term]) -> Vec<Terms> {
    let (grammar, variant) = (solver.grammar, solver.variant);
    let (sorts, subject) = (&grammar[typing].sorts, variant.definition(typing).subject);
    let mut found = Vec::new();
    if nodes_in(case) > MAX_NODES {
        return found;
    }
    let number = first_free(case);
    for position in (0..case.len()).filter(|&at| at != subject && grammar.is_context(sorts[at])) {
        let shapes = grammar[sorts[position]].forms.iter().map(|&form| variant.shape(form));
        for shape in shapes.filter(|shape| case[position] != Term::Hole && declares(grammar, shape, sorts[subject])) {
            let variable = Atom { sort: shape.sorts[1], number };
            let mut assume = |case: &Terms, types: &[Term]| {
                let entries = entries(solver, shape, &case[position], variable, types);
                for term in with_variable(solver, Site::root(&case[subject], sorts[subject], number + 1), variable) {
                    let case = case.with(subject, &term);
                    found.extend(entries.iter().map(|entry| without_unused(case.with(position, entry), position)));
                }
            };
            assume(case, repeated);
            for &sort in shape.sorts[2..].iter().filter(|&&sort| !grammar.is_finite(sort)) {
                let Some(constant) = solver.small_members(sort).into_iter().next() else { continue };
                for old in repeated.iter().filter(|old| old.is_of_sort(grammar, sort)).take(MAX_OPTIONS) {
                    let simpler = case.iter().map(|term| term.replaced(old, &constant)).collect();
                    assume(&simpler, std::slice::from_ref(&constant));
                }
            }
        }
    }
    found
}

/// `case` without those entries of the context at `position` whose variable nothing mentions.
fn without_unused(mut case: Terms, position: usize) -> Terms {
    let context = std::mem::replace(&mut case[position], Term::Hole);
    let mut kept: Vec<&Term> = Vec::new();
    let mut rest = &context;
    while let Some(before) = rest.children().first() {
        let mut others = case.iter().chain(kept.iter().flat_map(|entry| &entry.children()[1..]));
        if rest.key().is_none_or(|variable| others.any(|term| term.mentions(variable))) {
            kept.push(rest);
        }
        rest = before;
    }
    case[position] = kept.iter().rev().fold(rest.clone(), |context, entry| entry.with_child(0, &context));
    case
}

/// Whether an entry of this shape declares a variable that can stand for a term of `sort`.
fn declares(grammar: &Grammar, shape: &Shape, sort: SortId) -> bool {
    shape.sorts.get(1).is_some_and(|&key| grammar.is_variable(key) && grammar.accepts(sort, key))
}

/// `context` with an entry for `variable`, at each of the `types` and each grade.
fn entries(solver: &Solver<'_>, shape: &Shape, context: &Term, variable: Atom, types: &[Term]) -> Vec<Term> {
    let grammar = solver.grammar;
    let mut rows: Vec<Terms> = vec![[context.clone(), Term::Atom(variable)].into()];
    for &sort in &shape.sorts[2..] {
        let mut options: Vec<_> = types.iter().filter(|ty| ty.is_of_sort(grammar, sort)).cloned().collect();
        if options.is_empty() {
            options = solver.small_members(sort);
        }
        options.truncate(MAX_OPTIONS);
        rows = extended(&rows, &options);
        rows.truncate(MAX_OPTIONS * MAX_OPTIONS);
    }
    rows.into_iter().map(|children| Term::node(shape.form, children)).collect()
}

/// A `whole` term, with `variable` in the place of each of its subterms in turn.
fn with_variable(solver: &Solver<'_>, whole: Site<'_>, variable: Atom) -> Vec<Term> {
    let fits = |site: Site<'_>| site.term.nodes() > 1 && solver.grammar.accepts(site.sort, variable.sort);
    let mut replace = |site: Site<'_>| Vec::from_iter(fits(site).then_some(Term::Atom(variable)));
    (1..whole.term.nodes()).flat_map(|position| whole.replace_at(solver.variant, position, &mut replace)).collect()
}

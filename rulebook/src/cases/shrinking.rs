//! Smaller cases, by the grammar alone.

use super::assuming::assumptions;
use super::{Cases, Layout};
use crate::compile::{Subject, Variant};
use crate::model::{Atom, Grammar, SortId, Term, Terms, first_free, nodes_in};
use crate::solve::{Mode, Site, Solver};

/// The most constants and variables that are tried in one place.
const MAX_LEAVES: usize = 8;

/// The most places at which a case is edited in one round.
const MAX_SITES: usize = 300;

/// Those that remove the most nodes come first, but those that assume a variable come last.
pub(super) fn simplifications(cases: &Cases, variant: &Variant, case: &Terms) -> Vec<Terms> {
    let book = &cases.compiled.book;
    let mut solver = Solver::new(book, variant, Mode::Checking);
    let first_free = first_free(case);
    let sorts = cases.sorts();
    let declared = solver.declared(&sorts, case);
    let mut smaller: Vec<Terms> = Vec::new();
    // A part that occurs several times, as a type often does, may have to be replaced everywhere at once.
    let mut everywhere: Vec<(Term, Term)> = Vec::new();
    for (index, (term, &sort)) in case.iter().zip(&sorts).enumerate() {
        let mut edits = Vec::new();
        for position in 0..term.nodes().min(MAX_SITES) {
            edits.extend(Site::root(term, sort, first_free).replace_at(variant, position, &mut |site| {
                let replacements = replacements(&solver, &site, &declared);
                let is_outside = |term: &&Term| term.atoms_end() <= first_free;
                let is_new = everywhere.iter().all(|(old, _)| old != site.term);
                if is_outside(&site.term) && is_new && occurrences(case, site.term) > 1 {
                    everywhere.extend(replacements.iter().filter(is_outside).map(|it| (site.term.clone(), it.clone())));
                }
                replacements
            }));
        }
        let reduction = match cases.layout {
            Layout::Program(subject) | Layout::Raw(subject) => subject,
            Layout::Named(_) => cases.compiled.subject,
        };
        if let Some(reduction) = reduction.reduction.filter(|_| reduction.sort == sort && term.is_ground()) {
            solver.start(case);
            edits.extend(solver.reducts(reduction, term));
        }
        smaller.extend(edits.iter().map(|edit| case.with(index, edit)));
    }
    smaller.extend(everywhere.iter().map(|(old, new)| case.iter().map(|term| term.replaced(old, new)).collect()));
    smaller.sort_by_key(|case| nodes_in(case));
    if let Layout::Program(Subject { typing: Some((typing, _)), .. }) = cases.layout {
        let mut repeated: Vec<_> = everywhere.into_iter().map(|(old, _)| old).collect();
        repeated.dedup();
        let mut open = assumptions(&solver, typing, case, &repeated);
        open.retain(|open| nodes_in(open) < nodes_in(case));
        open.sort_by_key(|open| nodes_in(open));
        smaller.append(&mut open);
    }
    smaller
}

/// The smaller terms for a site: its own parts that can stand there, and leaves.
fn replacements(solver: &Solver<'_>, site: &Site<'_>, declared: &[Atom]) -> Vec<Term> {
    let grammar = solver.grammar;
    let mut found: Vec<Term> = Vec::new();
    if site.term.nodes() > 1 {
        let variables = site.scope.iter().rev().chain(declared).filter(|atom| grammar.accepts(site.sort, atom.sort));
        found.extend(variables.map(|&atom| Term::Atom(atom)).take(MAX_LEAVES));
        found.extend(solver.small_members(site.sort).into_iter().filter(|term| term.atoms_end() == 0).take(MAX_LEAVES));
        parts(grammar, site.term, site.sort, 3, &mut found);
    }
    found
}

fn parts(grammar: &Grammar, term: &Term, sort: SortId, reach: u32, found: &mut Vec<Term>) {
    for child in term.children().iter().filter(|_| reach > 0) {
        if child.is_of_sort(grammar, sort) && child.is_locally_closed() && !found.contains(child) {
            found.push(child.clone());
        }
        parts(grammar, child, sort, reach - 1, found);
    }
}

fn occurrences(case: &Terms, part: &Term) -> usize {
    let mut count = 0;
    case.iter().for_each(|term| term.for_each(&mut |own| count += usize::from(own == part)));
    count
}

//! A relation on finite sorts, such as the sum of two grades, is computed once, as a table.
//!
//! A table can be asked with any of its arguments unknown. So grades are solved as constraints, and never guessed.

use super::definition::Row;
use super::reach::consulted;
use super::roles::{Role, role_of};
use super::variant::Variant;
use crate::model::{Book, RelationId, Rule, Term, Terms, add_new, extended};
use crate::solve::{Mode, Solver};

/// `variant`, with a table for each tabled relation. It has no clause for a rule of symmetry or transitivity of such a
/// relation, so the tables are closed under those here.
///
/// A judgment's table starts empty and grows until its rules add nothing, so that no way of writing them is too
/// recursive. What a relation rests on comes before it, since `not` and the order of equations need whole tables.
pub(super) fn filled(book: &Book, rules: &[Rule], mut variant: Variant) -> Variant {
    let grammar = &book.grammar;
    let tabled = grammar.relation_ids().filter(|&relation| grammar.is_tabled(relation));
    let mut tabled: Vec<_> = tabled.map(|relation| (consulted(grammar, rules, relation), relation)).collect();
    tabled.iter_mut().for_each(|(consulted, _)| consulted.sort());
    tabled.sort_by(|(one, _), (other, _)| (one.len(), one).cmp(&(other.len(), other)));
    for mutual in tabled.chunk_by(|(one, _), (other, _)| one == other) {
        for &(_, relation) in mutual.iter().filter(|(_, it)| grammar.is_judgment(*it)) {
            variant.definitions[relation.index()].table = Some(Vec::new());
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(_, relation) in mutual {
                let is_judgment = grammar.is_judgment(relation);
                let known = variant.definition(relation).table.as_ref().map(Vec::len);
                if is_judgment || known.is_none() {
                    let rows = rows(book, rules, &variant, relation);
                    has_grown |= is_judgment && Some(rows.len()) > known;
                    variant.definitions[relation.index()].table = Some(rows);
                }
            }
        }
    }
    variant
}

/// The tuples that the `rules` of `relation` give from the tables as they are.
fn rows(book: &Book, rules: &[Rule], variant: &Variant, relation: RelationId) -> Vec<Row> {
    let roles: Vec<_> = rules.iter().filter(|rule| rule.relation == relation).map(|rule| role_of(book, rule)).collect();
    let mut rows: Vec<Row> = vec![Row::new()];
    for &sort in &book.grammar[relation].sorts {
        rows = extended(&rows, &book.grammar[sort].forms);
    }
    let mut solver = Solver::new(book, variant, Mode::Checking);
    let is_judgment = book.grammar.is_judgment(relation);
    rows.retain(|row| {
        let goal: Terms = row.iter().map(|&form| Term::Constant(form)).collect();
        if is_judgment { solver.has_rule_for(relation, &goal) } else { solver.prove(relation, &goal).is_ok() }
    });
    let mut next = 0;
    while let Some(row) = rows.get(next).cloned() {
        let mut implied: Vec<Row> = Vec::new();
        for role in &roles {
            match *role {
                Role::Symmetry { .. } => implied.push(row.iter().rev().copied().collect()),
                Role::Transitivity { left, right, .. } => {
                    let pairs = rows[..=next].iter().flat_map(|other| [(&row, other), (other, &row)]);
                    implied.extend(pairs.filter_map(|(first, second)| joined(first, second, left, right)));
                }
                _ => {}
            }
        }
        implied.into_iter().for_each(|new| add_new(&mut rows, new));
        next += 1;
    }
    rows
}

fn joined(first: &Row, second: &Row, left: usize, right: usize) -> Option<Row> {
    let meets = |index: usize| index == left || index == right || first[index] == second[index];
    (first[right] == second[left] && (0..first.len()).all(meets)).then(|| {
        let mut row = first.clone();
        row[right] = second[right];
        row
    })
}

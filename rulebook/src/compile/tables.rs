//! A relation on finite sorts, such as the sum of two grades, is computed once, as a table.
//!
//! A table can be asked with any of its arguments unknown. So grades are solved as constraints, and never guessed.

use smallvec::SmallVec;

use super::reach::consulted;
use super::roles::Role;
use super::variant::Variant;
use crate::model::book::{Book, Rule};
use crate::model::grammar::{Grammar, NotationId, RelationId, RelationKind};
use crate::model::term::{Term, Terms};
use crate::solve::{Mode, Solver};

/// The most tuples of arguments to try.
const MAX_TUPLES: usize = 5000;

pub(crate) type Row = SmallVec<[NotationId; 4]>;

pub(super) fn is_tabled(grammar: &Grammar, relation: RelationId) -> bool {
    let own = &grammar.relations[relation];
    let tuples = own.sorts.iter().map(|&sort| grammar.sorts[sort].forms.len()).fold(1, usize::saturating_mul);
    matches!(own.kind, RelationKind::Judgment | RelationKind::Function | RelationKind::Unequal)
        && own.notation.is_some()
        && own.sorts.iter().all(|&sort| grammar.is_finite(sort))
        && tuples <= MAX_TUPLES
}

/// Gives each tabled relation of `variant` its table. The rules of symmetry and transitivity, whose roles are the
/// `closures` of each relation, are left out of the variant, and the tables are closed under them here.
///
/// A judgment's table starts empty and grows until its rules add nothing, so that no way of writing them is too
/// recursive. What a relation rests on comes before it, since `not` and the order of equations need whole tables.
pub(super) fn fill(book: &Book, rules: &[Rule], variant: &mut Variant, closures: &[Vec<Role>]) {
    let grammar = &book.grammar;
    let tabled = grammar.relation_ids().filter(|&relation| is_tabled(grammar, relation));
    let mut tabled: Vec<_> = tabled.map(|relation| (consulted(grammar, rules, relation), relation)).collect();
    tabled.iter_mut().for_each(|(consulted, _)| consulted.sort());
    tabled.sort_by(|(one, _), (other, _)| (one.len(), one).cmp(&(other.len(), other)));
    for mutual in tabled.chunk_by(|(one, _), (other, _)| one == other) {
        for &(_, relation) in mutual.iter().filter(|(_, it)| grammar.relations[*it].kind == RelationKind::Judgment) {
            variant.definitions[relation.index()].table = Some(Vec::new());
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(_, relation) in mutual {
                let is_judgment = grammar.relations[relation].kind == RelationKind::Judgment;
                let known = variant.definition(relation).table.as_ref().map(Vec::len);
                if is_judgment || known.is_none() {
                    let rows = rows(book, variant, relation, &closures[relation.index()]);
                    has_grown |= is_judgment && Some(rows.len()) > known;
                    variant.definitions[relation.index()].table = Some(rows);
                }
            }
        }
    }
}

/// The tuples that the rules of `relation` give from the tables as they are, closed under the `roles`.
fn rows(book: &Book, variant: &Variant, relation: RelationId, roles: &[Role]) -> Vec<Row> {
    let mut rows: Vec<Row> = vec![Row::new()];
    for &sort in &book.grammar.relations[relation].sorts {
        let longer = |row: &Row| {
            book.grammar.sorts[sort]
                .forms
                .iter()
                .map(|&form| row.iter().copied().chain([form]).collect())
                .collect::<Vec<_>>()
        };
        rows = rows.iter().flat_map(longer).collect();
    }
    let mut solver = Solver::new(book, variant, Mode::Checking);
    let is_judgment = book.grammar.relations[relation].kind == RelationKind::Judgment;
    rows.retain(|row| {
        let goal: Terms = row.iter().map(|&form| Term::Constant(form)).collect();
        if is_judgment { solver.has_rule_for(relation, &goal) } else { solver.prove(relation, &goal).is_ok() }
    });
    let mut next = 0;
    while let Some(row) = rows.get(next).cloned() {
        let mut implied: Vec<Row> = Vec::new();
        for role in roles {
            match *role {
                Role::Symmetry { .. } => implied.push(row.iter().rev().copied().collect()),
                Role::Transitivity { left, right, .. } => {
                    let pairs = rows[..=next].iter().flat_map(|other| [(&row, other), (other, &row)]);
                    implied.extend(pairs.filter_map(|(first, second)| joined(first, second, left, right)));
                }
                _ => {}
            }
        }
        for new in implied {
            if !rows.contains(&new) {
                rows.push(new);
            }
        }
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

//! The results of several calculi on one screen: a row for each calculus, and a column for each headline family.

use std::fmt::Display;

use gainsay_engine::Status;

use crate::campaign::Row;
use crate::table::Table;

const HEADLINE_FAMILIES: [&str; 4] = ["subject-reduction", "erasure", "confluence", "termination"];
const OTHERS: &str = "others";

/// The table, if the `rows` are of more than one calculus.
pub(super) fn table(rows: &[Row]) -> Option<Table> {
    let columns = [&HEADLINE_FAMILIES[..], &[OTHERS]].concat();
    let mut table = Table::new(&[&["calculus"], &columns[..]].concat(), &["cases"]);
    let calculi: Vec<_> = rows.chunk_by(|one, other| one.heading.calculus == other.heading.calculus).collect();
    for own in &calculi {
        let mut cells = vec![own[0].heading.calculus.clone()];
        cells.extend(columns.iter().map(|&column| cell(own.iter().filter(|row| column_of(row) == column))));
        cells.push(own.iter().map(|row| row.report.cases).sum::<u64>().to_string());
        table.row(&cells.iter().map(|cell| cell as &dyn Display).collect::<Vec<_>>());
    }
    (calculi.len() > 1).then_some(table)
}

fn column_of(row: &Row) -> &'static str {
    HEADLINE_FAMILIES.into_iter().find(|family| *family == row.heading.family).unwrap_or(OTHERS)
}

/// The worst verdict among the `rows`, and how many have it.
fn cell<'a>(rows: impl Iterator<Item = &'a Row>) -> String {
    let verdicts: Vec<_> = rows.map(|row| row.report.status()).collect();
    let count = |status| verdicts.iter().filter(|&&verdict| verdict == status).count();
    match (count(Status::Refuted), count(Status::Inconclusive), verdicts.len()) {
        (0, 0, 0) => "-".to_owned(),
        (0, 0, all) => format!("{all} held"),
        (0, inconclusive, all) => format!("{inconclusive}/{all} inconclusive"),
        (refuted, _, all) => format!("{refuted}/{all} REFUTED"),
    }
}

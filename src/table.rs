//! Columns of text.

use std::fmt;

pub(crate) struct Table {
    rows: Vec<Vec<String>>,
    /// How many columns hold words, and are set to the left. The rest hold numbers.
    words: usize,
}

impl Table {
    pub(crate) fn new(words: &[&str], numbers: &[&str]) -> Self {
        Self { rows: vec![words.iter().chain(numbers).map(|&title| title.to_owned()).collect()], words: words.len() }
    }

    pub(crate) fn row(&mut self, cells: &[&dyn fmt::Display]) {
        self.rows.push(cells.iter().map(ToString::to_string).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let pad = |(column, cell): (usize, &String)| match width(column) {
            width if column < self.words => format!("{cell:<width$}"),
            width => format!("{cell:>width$}"),
        };
        let lines = self.rows.iter().map(|row| row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  "));
        out.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

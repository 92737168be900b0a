//! Columns of text.

use std::fmt;

use crate::output;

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
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let pad = |(column, cell): (usize, &String)| {
            let width = widths[column];
            let padded = if column < self.words { format!("{cell:<width$}") } else { format!("{cell:>width$}") };
            match cell.rsplit(' ').next().unwrap_or_default() {
                "held" => output::paint(output::GOOD, &padded),
                "REFUTED" | "missed" => output::paint(output::BAD, &padded),
                "inconclusive" => output::paint(output::DOUBTFUL, &padded),
                _ => padded,
            }
        };
        let line = |row: &Vec<String>| row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ");
        out.write_str(&output::paint(output::HEADING, &line(&self.rows[0])))?;
        self.rows[1..].iter().try_for_each(|row| write!(out, "\n{}", line(row)))
    }
}

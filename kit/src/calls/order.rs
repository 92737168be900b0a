//! Orders, their extension by matrices, and matrices of them, as in chapter 4 of Mehltretter, *Termination Checking for
//! a Dependently Typed Language*.

use std::fmt;
use std::rc::Rc;

use super::Criterion;
use crate::Fueled;

/// How an argument compares with a pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// `?`: nothing is known.
    Unknown,
    /// `≤`: it is no larger.
    AtMost,
    /// `<`: it is smaller.
    Less,
    /// Both have the same constructor, and this square matrix compares their parts.
    Nested(Rc<Matrix>),
}

use Order::{AtMost, Less, Nested, Unknown};

impl Order {
    /// `*`: one comparison after another.
    #[must_use]
    pub fn times(&self, other: &Self, criterion: &dyn Criterion) -> Self {
        match (self, other) {
            (Unknown, Less) if !criterion.unknown_absorbs() => Less,
            (Unknown, _) | (_, Unknown) => Unknown,
            (AtMost, order) | (order, AtMost) => order.clone(),
            (Less, Less) => Less,
            (Nested(left), Nested(right)) if left.rows == right.rows => Nested(Rc::new(left.times(right, criterion))),
            _ => self.collapse().times(&other.collapse(), criterion),
        }
    }

    /// `+`: the better of two comparisons that both hold.
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Unknown, order) | (order, Unknown) => order.clone(),
            (Less, _) | (_, Less) => Less,
            (AtMost, AtMost) => AtMost,
            (Nested(left), Nested(right)) if left.rows == right.rows => left.zip(right, Self::plus),
            _ => self.collapse().plus(&other.collapse()),
        }
    }

    /// `∧`: the worse of two comparisons.
    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        match (self, other) {
            (Unknown, _) | (_, Unknown) => Unknown,
            (Less, order) | (order, Less) => order.clone(),
            (AtMost, AtMost) => AtMost,
            (Nested(left), Nested(right)) if left.rows == right.rows => left.zip(right, Self::meet),
            _ => self.collapse().meet(&other.collapse()),
        }
    }

    /// The minimum of a matrix's diagonal. A plain order stays as it is.
    #[must_use]
    pub fn collapse(&self) -> Self {
        match self {
            Nested(matrix) => matrix.diagonal().fold(Less, |least, order| least.meet(order)),
            plain => plain.clone(),
        }
    }

    /// Whether it is `<`, or has that on its diagonal.
    pub fn is_decreasing(&self) -> bool {
        match self {
            Nested(matrix) => matrix.is_decreasing(),
            plain => *plain == Less,
        }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unknown => formatter.write_str("?"),
            AtMost => formatter.write_str("≤"),
            Less => formatter.write_str("<"),
            Nested(matrix) => matrix.fmt(formatter),
        }
    }
}

/// A row for each pattern of the caller, and a column for each argument of the callee.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<Order>,
}

impl Matrix {
    /// The matrix with the `entry` for each row and column.
    pub fn new(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Order) -> Self {
        let entries = (0..rows * columns).map(|place| entry(place / columns, place % columns));
        Self { rows, columns, entries: entries.collect() }
    }

    /// The same, where finding an entry takes fuel.
    pub fn try_new(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Fueled<Order>) -> Fueled<Self> {
        let entries = (0..rows * columns).map(|place| entry(place / columns, place % columns));
        Ok(Self { rows, columns, entries: entries.collect::<Fueled<_>>()? })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One entry.
    pub fn get(&self, row: usize, column: usize) -> &Order {
        &self.entries[row * self.columns + column]
    }

    /// Each entry, with its row and column.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &Order)> {
        self.entries.iter().enumerate().map(|(place, order)| (place / self.columns, place % self.columns, order))
    }

    /// `×`. This matrix has as many columns as `other` has rows.
    #[must_use]
    pub fn times(&self, other: &Self, criterion: &dyn Criterion) -> Self {
        Self::new(self.rows, other.columns, |row, column| {
            let products =
                (0..self.columns).map(|middle| self.get(row, middle).times(other.get(middle, column), criterion));
            products.fold(Unknown, |sum, product| sum.plus(&product))
        })
    }

    /// Whether the diagonal has a decreasing element.
    pub fn is_decreasing(&self) -> bool {
        self.diagonal().any(Order::is_decreasing)
    }

    /// Whether no entry is a matrix.
    pub fn is_plain(&self) -> bool {
        !self.entries.iter().any(|order| matches!(order, Nested(_)))
    }

    /// A bound on the cost of multiplying by this matrix.
    pub(super) fn weight(&self) -> u64 {
        let nested = self.entries.iter().map(|order| if let Nested(matrix) = order { matrix.weight() } else { 1 });
        nested.sum::<u64>().saturating_mul(self.columns as u64)
    }

    fn diagonal(&self) -> impl Iterator<Item = &Order> {
        (0..self.rows.min(self.columns)).map(|place| self.get(place, place))
    }

    fn zip(&self, other: &Self, combine: fn(&Order, &Order) -> Order) -> Order {
        Nested(Rc::new(Self::new(self.rows, self.columns, |row, column| {
            combine(self.get(row, column), other.get(row, column))
        })))
    }
}

/// As in `[≤ ?; ? <]`, row by row.
impl fmt::Display for Matrix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("[")?;
        for (row, column, order) in self.entries() {
            let separator = match (row, column) {
                (0, 0) => "",
                (_, 0) => "; ",
                _ => " ",
            };
            write!(formatter, "{separator}{order}")?;
        }
        formatter.write_str("]")
    }
}

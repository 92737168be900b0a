//! Numbers for names, levels and terms. Each is written once, after its parts, and later entries cite its number.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::syntax::{Expr, Term};
use rustc_hash::FxHashMap;

use super::subject::{Item, Subject};
use crate::export::Exported;

/// A level or a term, with numbers for its parts. Level 0 is zero.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Next(usize),
    Max(usize, usize),
    IMax(usize, usize),
    Parameter(usize),
    Variable(u32),
    Sort(usize),
    Constant(usize, Vec<usize>),
    Apply(usize, usize),
    Pi(usize, usize),
    Lambda(usize, usize),
    Let(usize, usize, usize),
    /// The name of the datatype, the place of the field, and the value.
    Project(usize, usize, usize),
}

/// A way to write a table.
pub(super) trait Notation {
    /// Writes a name that is new, and gives its number.
    fn name(table: &mut Table<Self>, name: &str) -> usize;

    fn entry(table: &mut Table<Self>, number: usize, entry: &Entry);

    fn item(table: &mut Table<Self>, item: &Item);
}

pub(super) struct Table<N: ?Sized> {
    pub(super) text: String,
    names: FxHashMap<Rc<str>, usize>,
    levels: FxHashMap<Entry, usize>,
    /// Terms that differ only in the names of their variables are equal.
    terms: FxHashMap<Term, usize>,
    notation: std::marker::PhantomData<N>,
}

impl<N: Notation> Table<N> {
    pub(super) fn new() -> Self {
        Self {
            text: String::new(),
            names: FxHashMap::default(),
            levels: FxHashMap::default(),
            terms: FxHashMap::default(),
            notation: std::marker::PhantomData,
        }
    }

    pub(super) fn items(&mut self, items: &[Item]) {
        items.iter().for_each(|item| N::item(self, item));
    }

    /// The file whose program is all that has been written, with the equations of `subject`.
    pub(super) fn finish(mut self, subject: &Subject<'_>) -> Exported {
        let (program, equations) = (std::mem::take(&mut self.text), subject.equations());
        self.items(&equations);
        Exported { program, equations: self.text, normal_forms: equations.len() as u64, ..Exported::default() }
    }

    /// How many names have been written.
    pub(super) fn name_count(&self) -> usize {
        self.names.len()
    }

    pub(super) fn name(&mut self, name: &str) -> usize {
        if let Some(number) = self.names.get(name) {
            return *number;
        }
        let number = N::name(self, name);
        self.names.insert(name.into(), number);
        number
    }

    pub(super) fn names<'a>(&mut self, names: impl IntoIterator<Item = &'a Rc<str>>) -> Vec<usize> {
        names.into_iter().map(|name| self.name(name)).collect()
    }

    pub(super) fn level(&mut self, level: &Level) -> usize {
        let entry = match level {
            Level::Zero => return 0,
            Level::Next(below) => Entry::Next(self.level(below)),
            Level::Max(left, right) => Entry::Max(self.level(left), self.level(right)),
            Level::IMax(left, right) => Entry::IMax(self.level(left), self.level(right)),
            Level::Parameter(name) => Entry::Parameter(self.name(name)),
        };
        self.levels.get(&entry).copied().unwrap_or_else(|| {
            let number = self.levels.len() + 1;
            N::entry(self, number, &entry);
            self.levels.insert(entry, number);
            number
        })
    }

    pub(super) fn term(&mut self, term: &Term) -> usize {
        if let Some(number) = self.terms.get(term) {
            return *number;
        }
        let entry = term.descend(|| match term.shape() {
            Expr::Variable(index) => Entry::Variable(index.0),
            Expr::Local(local) => Entry::Constant(self.name(local.name().as_str()), Vec::new()),
            Expr::Sort(level) => Entry::Sort(self.level(level)),
            Expr::Constant(name, levels) => {
                Entry::Constant(self.name(&name.0), levels.iter().map(|level| self.level(level)).collect())
            }
            Expr::Apply(function, argument) => Entry::Apply(self.term(function), self.term(argument)),
            Expr::Pi(_, domain, body) => Entry::Pi(self.term(domain), self.term(body)),
            Expr::Lambda(_, domain, body) => Entry::Lambda(self.term(domain), self.term(body)),
            Expr::Let(_, ty, value, body) => Entry::Let(self.term(ty), self.term(value), self.term(body)),
            Expr::Project(data, field, value) => Entry::Project(self.name(&data.0), *field, self.term(value)),
        });
        let number = self.terms.len();
        N::entry(self, number, &entry);
        self.terms.insert(term.clone(), number);
        number
    }
}

//! Assumptions, and the main term.

use gainsay_calculi::pts::{Expr, Sort, Term};
use gainsay_kit::generate::{Generate, Products};
use gainsay_kit::lambda::Definition;
use gainsay_kit::{Level, Name, Variable};

use super::features::Features;
use super::scope::{Generator, name_for};

pub(super) type Entry = gainsay_kit::lambda::Entry<Expr, ()>;

/// A run of assumptions: the sorts and sizes of their types, and the chance in 4 of each further one.
type Stage<'a> = (&'a dyn Fn(Sort) -> bool, &'a [u32], u32);

impl Generator<'_> {
    /// Type variables, their elements, families over them, and then anything.
    pub(super) fn assumptions(&mut self) -> Vec<Entry> {
        let system = self.kernel.system;
        let has_sorts = |sort| system.sorts().any(|lower| system.axiom(lower) == Some(sort));
        let has_variables = |sort| system.axiom(sort).is_some();
        let stages: [Stage<'_>; 4] = [
            (&has_sorts, &[0], 1),
            (&has_variables, &[0, 0, 2], 3),
            (&has_sorts, &[2, 3, 5], 3),
            (&has_variables, &[1, 1, 3, 6], 3),
        ];
        let mut entries = Vec::new();
        let usual = std::mem::replace(&mut self.features, Features::OF_ASSUMPTIONS);
        for (wanted, sizes, eagerness) in stages {
            self.repeat("assumption", 3, |this, _| {
                let goes_on = entries.is_empty() || this.choices.chance(eagerness, 4);
                goes_on.then(|| this.assume(wanted, sizes, &mut entries)).is_some()
            });
        }
        self.features = usual;
        entries
    }

    /// Adds a variable to `entries`, whose type has a sort that is `wanted` and one of the `sizes`.
    fn assume(&mut self, wanted: &dyn Fn(Sort) -> bool, sizes: &[u32], entries: &mut Vec<Entry>) -> Option<()> {
        let size = *self.choices.pick(sizes)?;
        self.patience = 10;
        let (ty, normal) = self.some_type(wanted, size)?;
        if self.spare.is_none() && !entries.is_empty() && self.choices.chance(1, 4) {
            self.spare = Some(Level(entries.len() as u32));
        }
        // A function is of no use without an argument for it.
        let argument = Self::as_product(&normal).map(|[domain, _]| domain.shift(1));
        let argument = argument.filter(|domain| domain.nodes() > 1 && self.choices.chance(2, 3));
        for (ty, normal) in std::iter::once((ty, normal)).chain(argument.map(|ty| (ty.clone(), ty))) {
            entries.push(Entry::Variable(Variable::new(&name_for(&normal), &ty)));
            self.kernel.context.push(normal);
        }
        Some(())
    }

    /// Now and then a type, and otherwise a term, of which the first few are drawn again if they are small.
    pub(super) fn main(&mut self, size: u32) -> Option<Entry> {
        let is_type = self.choices.chance(1, 60);
        self.afresh(6, 40 + 2 * size, |this, tries| {
            let (term, ty) = if is_type {
                let (ty, _) = this.some_type(&|_| true, size / 8)?;
                (ty.clone(), this.type_of(&ty)?)
            } else if this.kernel.context.is_empty() {
                this.closed(size)?
            } else {
                this.redex_or_any(size)?
            };
            let stated = this.choices.chance(1, 2).then(|| this.stated(&ty));
            (is_type || tries >= 4 || term.nodes() as u32 >= size / 2).then(|| main_entry(stated, term))
        })
    }
}

pub(super) fn main_entry(ty: Option<Term>, term: Term) -> Entry {
    Entry::Definition(Definition { name: Name::Hint("main"), ty, term, evaluate: true })
}

//! De Bruijn variables: shifting and substitution, for any [`Shape`].

use crate::{Fuel, OutOfFuel, Shape, Tree};

/// A variable, by the number of binders between it and its own: the innermost is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Index(pub u32);

/// A variable, by the number of binders outside its own: the outermost is 0. It stays valid under more binders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

impl Level {
    /// The same variable's index in a context of `depth` variables, if it is one of them.
    pub fn index(self, depth: u32) -> Option<Index> {
        depth.checked_sub(self.0 + 1).map(Index)
    }

    /// The same, for a variable that is known to be one of them.
    ///
    /// # Panics
    /// If it is not.
    #[track_caller]
    pub fn within(self, depth: u32) -> Index {
        self.index(depth).expect("the variable is in scope")
    }
}

impl Index {
    /// The same variable's level in a context of `depth` variables, if it is one of them.
    pub fn level(self, depth: u32) -> Option<Level> {
        depth.checked_sub(self.0 + 1).map(Level)
    }

    /// Its entry in a `context` that lists the outermost variable first.
    pub fn entry<T>(self, context: &[T]) -> Option<&T> {
        context.iter().nth_back(self.0 as usize)
    }
}

/// Whether substitution shifts what it puts under a binder, as it must. A switch can make it forget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shifting {
    /// It shifts.
    Correct,
    /// It does not, so that variables are captured.
    Forgotten,
}

impl Shifting {
    /// `Correct` if it `shifts`.
    pub fn when(shifts: bool) -> Self {
        if shifts { Self::Correct } else { Self::Forgotten }
    }
}

impl<S: Shape> Tree<S> {
    /// The variable at `level`, in a context of `depth` variables that [has it](Level::within).
    #[track_caller]
    pub fn at_level(level: Level, depth: u32) -> Self {
        Self::variable(level.within(depth).0)
    }

    /// Replaces each variable that is free under `depth` binders. `replace` gets the binders above the occurrence,
    /// those `depth` included, and the index that the variable has outside them all.
    #[inline(never)]
    pub fn map_free(&self, depth: u32, replace: &mut dyn FnMut(u32, u32) -> Self) -> Self {
        if self.loose() <= depth {
            return self.clone();
        }
        match self.as_variable() {
            Some(Index(index)) => replace(depth, index - depth),
            None => self.map(|binders, child| child.map_free(depth + binders, replace)),
        }
    }

    /// The same term, in a context with `by` more variables at the inside.
    pub fn shift(&self, by: u32) -> Self {
        self.shift_under(0, by)
    }

    /// The same term, in a context with `by` more variables outside the innermost `cutoff`.
    pub fn shift_under(&self, cutoff: u32, by: u32) -> Self {
        if by == 0 {
            return self.clone();
        }
        self.map_free(cutoff, &mut |depth, index| Self::variable(depth + index + by))
    }

    /// The same term outside its innermost `by` variables, if it mentions none of them.
    pub fn strengthen(&self, by: u32) -> Option<Self> {
        let in_scope = !self.mentions_any(0..by);
        in_scope.then(|| self.map_free(0, &mut |depth, index| Self::variable(depth + index - by)))
    }

    /// Whether the variable `index` is free in the term.
    pub fn mentions(&self, index: u32) -> bool {
        self.mentions_any(index..index + 1)
    }

    /// Whether to print a product with this codomain as an arrow. A large one is not searched for its variable, since
    /// that is quadratic in a chain of them.
    pub fn follows_an_arrow(&self) -> bool {
        self.loose() == 0 || (self.nodes() <= 1000 && !self.mentions(0))
    }

    /// Whether any of the variables `indices` is free in the term.
    #[inline(never)]
    pub fn mentions_any(&self, indices: std::ops::Range<u32>) -> bool {
        if self.loose() <= indices.start || indices.is_empty() {
            return false;
        }
        if self.loose() <= indices.end {
            return true;
        }
        let mut found = false;
        self.descend(|| {
            self.for_each_child(|binders, child| {
                found = found || child.mentions_any(indices.start + binders..indices.end + binders);
            });
        });
        found
    }

    /// Removes the innermost `values.len()` variables, putting `values` for them: the last is for index 0.
    /// The values live in the context that remains.
    pub fn instantiate(&self, values: &[Self], shifting: Shifting) -> Self {
        self.instantiate_under(0, values, shifting)
    }

    /// `[values/x̄] self`: the same as [`instantiate`](Self::instantiate), with correct shifting.
    pub fn substitute(&self, values: &[Self]) -> Self {
        self.instantiate(values, Shifting::Correct)
    }

    /// `[value/x] self`, for the innermost variable.
    pub fn substitute_one(&self, value: &Self) -> Self {
        self.substitute(std::slice::from_ref(value))
    }

    /// This term in a context that lacks the variable `index`, unless it mentions that.
    pub fn without_variable(&self, index: u32) -> Option<Self> {
        (!self.mentions(index)).then(|| self.map_free(index, &mut |depth, outside| Self::variable(depth + outside - 1)))
    }

    /// For printing this term in a context of `depth` variables: the levels of those that need names, and the term in
    /// the scope of those alone. A short context is kept whole. Of a long one, the innermost few are kept and those
    /// that the term mentions, so that the cost does not grow with a file's declarations.
    pub fn narrowed(&self, depth: usize) -> (Vec<usize>, Self) {
        const SHORT: usize = 48;
        const INNERMOST: usize = 8;
        if depth <= SHORT {
            return ((0..depth).collect(), self.clone());
        }
        let mut indices: Vec<usize> = (0..INNERMOST).collect();
        self.for_each_free(0, &mut |index| indices.push(index as usize));
        indices.sort_unstable();
        indices.dedup();
        let term = self.map_free(0, &mut |binders, index| {
            Self::variable(binders + indices.partition_point(|&kept| kept < index as usize) as u32)
        });
        (indices.iter().rev().filter_map(|index| depth.checked_sub(index + 1)).collect(), term)
    }

    /// The same as [`instantiate`](Self::instantiate), paying beforehand for each node of the result.
    #[inline(never)]
    pub fn instantiate_within(&self, values: &[Self], shifting: Shifting, fuel: &Fuel) -> Result<Self, OutOfFuel> {
        fuel.burn(self.nodes() as u64)?;
        let mut copied = 0;
        self.for_each_free(0, &mut |index| {
            copied +=
                Index(index).level(values.len() as u32).map_or(0, |Level(place)| values[place as usize].nodes() as u64);
        });
        fuel.burn(copied)?;
        Ok(self.instantiate(values, shifting))
    }

    /// Visits each occurrence of a variable that is free under `depth` binders, with its index outside them.
    #[inline(never)]
    pub fn for_each_free(&self, depth: u32, visit: &mut dyn FnMut(u32)) {
        if self.loose() > depth {
            match self.as_variable() {
                Some(Index(index)) => visit(index - depth),
                None => {
                    self.descend(|| self.for_each_child(|binders, child| child.for_each_free(depth + binders, visit)))
                }
            }
        }
    }

    /// The same as [`instantiate`](Self::instantiate), for the variables just outside the innermost `cutoff`.
    /// The values live outside those `cutoff` variables too.
    pub fn instantiate_under(&self, cutoff: u32, values: &[Self], shifting: Shifting) -> Self {
        let count = values.len() as u32;
        if count == 0 {
            return self.clone();
        }
        self.map_free(cutoff, &mut |depth, index| match (Index(index).level(count), shifting) {
            (Some(Level(place)), Shifting::Correct) => values[place as usize].shift(depth),
            (Some(Level(place)), Shifting::Forgotten) => values[place as usize].clone(),
            (None, _) => Self::variable(depth + index - count),
        })
    }
}

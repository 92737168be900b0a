//! The names of bound variables, which matter to the reader alone.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Index;

/// A binder's name. All names are equal, so that derived equality on syntax is α-equivalence.
#[derive(Clone, Debug)]
pub enum Name {
    /// Chosen by a generator or a rule; costs no allocation.
    Hint(&'static str),
    /// Read from a file.
    Written(Rc<str>),
}

impl Name {
    /// A name that was read from a file.
    pub fn written(text: &str) -> Self {
        Self::Written(text.into())
    }

    /// Its text.
    pub fn as_str(&self) -> &str {
        match self {
            Self::Hint(text) => text,
            Self::Written(text) => text,
        }
    }
}

impl PartialEq for Name {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

/// The names in scope while printing. No name that it gives out shadows another.
#[derive(Clone, Debug, Default)]
pub struct NameSupply {
    /// Each bound name, with the hint that it was made from and that hint's next suffix before it.
    bound: Vec<(Rc<str>, Rc<str>, u32)>,
    /// Shared, so that a supply with all the names of a long file is cheap to clone.
    reserved: Rc<FxHashSet<Rc<str>>>,
    taken: FxHashSet<Rc<str>>,
    next_suffix: FxHashMap<Rc<str>, u32>,
}

impl NameSupply {
    /// Keeps `name`, a keyword or a global, from being given to a variable.
    pub fn reserve(&mut self, name: &str) {
        Rc::make_mut(&mut self.reserved).insert(name.into());
    }

    /// Enters a binder, and gives its name: `hint`, with a number if that is taken.
    pub fn bind(&mut self, hint: &str) -> Rc<str> {
        let hint: Rc<str> = hint.into();
        let first = self.next_suffix.get(&hint).copied().unwrap_or(0);
        let mut suffix = first;
        let name = loop {
            let name = if suffix == 0 { Rc::clone(&hint) } else { format!("{hint}{suffix}").into() };
            suffix += 1;
            if !self.reserved.contains(&name) && self.taken.insert(Rc::clone(&name)) {
                break name;
            }
        };
        self.next_suffix.insert(Rc::clone(&hint), suffix);
        self.bound.push((Rc::clone(&name), hint, first));
        name
    }

    /// Leaves the innermost `count` binders.
    pub fn unbind(&mut self, count: usize) {
        let kept = self.bound.len().saturating_sub(count);
        for (name, hint, suffix) in self.bound.drain(kept..).rev() {
            self.taken.remove(&name);
            self.next_suffix.insert(hint, suffix);
        }
    }

    /// The name of a variable. One that is out of scope, which only a faulty rule makes, is shown as `?` and a number.
    pub fn lookup(&self, index: Index) -> Rc<str> {
        match index.level(self.bound.len() as u32) {
            Some(level) => Rc::clone(&self.bound[level.0 as usize].0),
            None => format!("?{}", index.0 as usize - self.bound.len()).into(),
        }
    }
}

/// Where a part of a declaration is written. All places are equal, as all names of binders are, so they
/// do not tell programs apart.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place(pub gainsay_engine::Span);

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

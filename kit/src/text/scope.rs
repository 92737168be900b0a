//! What each name means while parsing.

use rustc_hash::FxHashMap;

use crate::{Index, Level};

/// Names with their meanings. An inner name hides an outer one.
pub struct Scope<'text, M> {
    meanings: FxHashMap<&'text str, Vec<M>>,
    order: Vec<&'text str>,
}

impl<M> Default for Scope<'_, M> {
    fn default() -> Self {
        Self { meanings: FxHashMap::default(), order: Vec::new() }
    }
}

impl<'text, M> Scope<'text, M> {
    /// Brings `name` into scope.
    pub fn push(&mut self, name: &'text str, meaning: M) {
        self.meanings.entry(name).or_default().push(meaning);
        self.order.push(name);
    }

    /// Forgets the innermost name.
    pub fn pop(&mut self) {
        if let Some(meanings) = self.order.pop().and_then(|name| self.meanings.get_mut(name)) {
            meanings.pop();
        }
    }

    /// The innermost meaning of `name`.
    pub fn get(&self, name: &str) -> Option<&M> {
        self.meanings.get(name)?.last()
    }
}

/// The variables that are bound where a parser stands.
#[derive(Default)]
pub struct Bound<'text>(Scope<'text, Level>);

impl<'text> Bound<'text> {
    /// How many there are.
    pub fn depth(&self) -> u32 {
        self.0.order.len() as u32
    }

    /// Enters a binder. The empty name is one that nothing can refer to.
    pub fn bind(&mut self, name: &'text str) {
        self.0.push(name, Level(self.depth()));
    }

    /// Enters a binder for each of `names`, the outermost first.
    pub fn bind_all(&mut self, names: &[&'text str]) {
        names.iter().for_each(|name| self.bind(name));
    }

    /// Leaves the innermost `count` binders.
    pub fn unbind(&mut self, count: usize) {
        (0..count).for_each(|_| self.0.pop());
    }

    /// The innermost variable that is called `name`.
    pub fn index(&self, name: &str) -> Option<Index> {
        self.0.get(name)?.index(self.depth())
    }
}

//! Names that a prover reads as names.

use std::hash::Hash;
use std::rc::Rc;

use gainsay_kit::{Index, NameSupply};
use rustc_hash::FxHashMap;

/// The names in scope in an exported file. No two are the same. A global is looked up by a `G`.
pub(crate) struct Names<G> {
    pub(crate) supply: NameSupply,
    globals: FxHashMap<G, Rc<str>>,
    /// Makes a name into one that the prover reads as an identifier.
    spell: fn(&str) -> String,
}

impl<G: Eq + Hash> Names<G> {
    /// No name is one of the words `reserved`. Each of the `globals` comes with the name that it has in the program.
    pub(crate) fn new(
        spell: fn(&str) -> String,
        reserved: &str,
        globals: impl IntoIterator<Item = (G, Rc<str>)>,
    ) -> Self {
        let mut names = Self { supply: NameSupply::default(), globals: FxHashMap::default(), spell };
        names.reserve(reserved);
        for (global, name) in globals {
            let name = names.define(&name);
            names.globals.insert(global, name);
        }
        names
    }

    /// No name that is given from now on is one of these `words`.
    pub(crate) fn reserve(&mut self, words: &str) {
        words.split_whitespace().for_each(|word| self.supply.reserve(word));
    }

    /// A name like `name` that nothing else has, or will get.
    pub(crate) fn define(&mut self, name: &str) -> Rc<str> {
        let name = self.bind(name);
        self.unbind(1);
        self.supply.reserve(&name);
        name
    }

    /// The name of a global, if the program declares it.
    pub(crate) fn declared(&self, global: &G) -> Option<Rc<str>> {
        self.globals.get(global).cloned()
    }

    pub(crate) fn variable(&self, index: Index) -> Rc<str> {
        self.supply.lookup(index)
    }

    /// Enters a binder, and gives it a name like `name`.
    pub(crate) fn bind(&mut self, name: &str) -> Rc<str> {
        self.supply.bind(&(self.spell)(name))
    }

    pub(crate) fn unbind(&mut self, count: usize) {
        self.supply.unbind(count);
    }
}

/// A name like `name` that every prover reads as one identifier, unless it is a keyword: it starts with a letter,
/// and has only Latin and Greek letters, digits, primes and `joiner`.
pub(crate) fn foreign_name(name: &str, joiner: char) -> String {
    let is_letter = |it: char| it.is_ascii_alphabetic() || matches!(it, 'α'..='κ' | 'μ'..='ω' | 'Α'..='Ρ' | 'Σ'..='Ω');
    let keep = |it: char| match it {
        '0'..='9' | '\'' => it,
        '₀'..='₉' => char::from(b'0' + (u32::from(it) - u32::from('₀')) as u8),
        '′' => '\'',
        '_' if name != "_" => joiner,
        _ if is_letter(it) => it,
        _ => 'x',
    };
    let kept: String = name.chars().map(keep).collect();
    if kept.starts_with(is_letter) { kept } else { format!("x{kept}") }
}

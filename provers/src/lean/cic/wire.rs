//! A program as one line for `Driver.lean`. Lean interprets that script, so the line is quick to read.
//!
//! A word says what follows it. `n` adds a name to the table of names; `+`, `u`, `max` and `imax` add a level; and `v`,
//! `s`, `c`, `a`, `p`, `l`, `let` and `proj` add a term. `define`, `block` and `data` declare, and `derived` says what
//! the kernel should have derived.

use std::fmt::Write;

use gainsay_calculi::cic::recursors::signature::{Constant, Role};
use gainsay_calculi::cic::recursors::syntax::{Block, Declaration, Definition, Kind};

use super::subject::{Item, Subject};
use super::table::{Entry, Notation, Table};
use crate::export::Exported;

struct Wire;

pub(super) fn print(subject: &Subject<'_>) -> Exported {
    let mut table = Table::<Wire>::new();
    table.items(&subject.items);
    // The recursors of one block are enough for a program, and they are larger than all the rest.
    let last_block = subject.items.iter().rfind(|item| matches!(item.declaration, Declaration::Block(_)));
    for constant in last_block.filter(|_| subject.is_accepted()).iter().flat_map(|item| &item.constants) {
        table.derived(constant);
    }
    table.finish(subject)
}

fn list(numbers: &[usize]) -> String {
    if numbers.is_empty() { "-".to_owned() } else { numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(",") }
}

impl Notation for Wire {
    fn name(table: &mut Table<Self>, name: &str) -> usize {
        // Between these quotes, Lean takes any characters for a part of a name.
        let _ = write!(table.text, "n «{}» ", name.replace('.', "».«"));
        table.name_count()
    }

    fn entry(table: &mut Table<Self>, _: usize, entry: &Entry) {
        let text = &mut table.text;
        let _ = match entry {
            Entry::Next(below) => write!(text, "+ {below} "),
            Entry::Max(left, right) => write!(text, "max {left} {right} "),
            Entry::IMax(left, right) => write!(text, "imax {left} {right} "),
            Entry::Parameter(name) => write!(text, "u {name} "),
            Entry::Variable(index) => write!(text, "v {index} "),
            Entry::Sort(level) => write!(text, "s {level} "),
            Entry::Constant(name, levels) => write!(text, "c {name} {} ", list(levels)),
            Entry::Apply(function, argument) => write!(text, "a {function} {argument} "),
            Entry::Pi(domain, body) => write!(text, "p {domain} {body} "),
            Entry::Lambda(domain, body) => write!(text, "l {domain} {body} "),
            Entry::Let(ty, value, body) => write!(text, "let {ty} {value} {body} "),
            Entry::Project(data, field, value) => write!(text, "proj {data} {field} {value} "),
        };
    }

    fn item(table: &mut Table<Self>, item: &Item) {
        let words = match &item.declaration {
            Declaration::Definition(definition) => table.definition(definition, item.height()),
            Declaration::Block(block) => table.block(block),
        };
        table.text += &words;
    }
}

impl Table<Wire> {
    fn definition(&mut self, Definition { kind, name, levels, ty, body }: &Definition, height: u32) -> String {
        let kind = match kind {
            Kind::Regular | Kind::Evaluated => "def",
            Kind::Abbreviation => "abbrev",
            Kind::Irreducible => "irreducible",
            Kind::Theorem => "theorem",
            Kind::Opaque => "opaque",
        };
        let (name, levels) = (self.name(&name.0), list(&self.names(levels.iter())));
        format!("define {kind} {name} {levels} {} {} {height} ", self.term(ty), self.term(body))
    }

    fn block(&mut self, block: &Block) -> String {
        let mut words = format!("block {} {} ", list(&self.names(block.levels.iter())), block.parameters);
        for data in &block.data {
            let names = list(&self.names(data.constructors.iter().map(|(name, _)| &name.0)));
            let types: Vec<_> = data.constructors.iter().map(|(_, ty)| self.term(ty)).collect();
            words += &format!("data {} {} {names} {} ", self.name(&data.name.0), self.term(&data.ty), list(&types));
        }
        words
    }

    /// All that an export says of a constant of a block, so that Lean confirms what other kernels are told.
    fn derived(&mut self, Constant { name, levels, ty, role }: &Constant) {
        let (counts, rules) = match role {
            Role::Data(it) => {
                (vec![it.parameters, it.indices, it.nested, it.is_recursive.into(), it.is_reflexive.into()], &[][..])
            }
            Role::Constructor(it) => (vec![it.parameters, it.place, it.fields], &[][..]),
            Role::Recursor(it) => (vec![it.parameters, it.indices, it.motives, it.minors, it.k.into()], &it.rules[..]),
            Role::Pending | Role::Definition { .. } => return,
        };
        let counts: Vec<_> = counts.into_iter().chain(rules.iter().map(|rule| rule.fields)).collect();
        let terms: Vec<_> =
            [ty].into_iter().chain(rules.iter().map(|rule| &rule.right)).map(|it| self.term(it)).collect();
        let (name, levels) = (self.name(&name.0), list(&self.names(levels.iter())));
        let _ = write!(self.text, "derived {name} {levels} {} {} ", list(&counts), list(&terms));
    }
}

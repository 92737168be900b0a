//! Prints a program, with its system, so that it stands on its own.

use gainsay_engine::Probe;
use gainsay_kit::lambda::{self, Entry, Notation, Printer};
use gainsay_kit::{Phrase, Printing};
use pretty::Arena;

use super::parser::KEYWORDS;
use super::switches::Premise;
use super::syntax::{Expr, Program, Term};
use super::system::{Sorts, System};

impl Notation for &System {
    type Shape = Expr;

    fn is_keyword(&self, word: &str) -> bool {
        KEYWORDS.contains(&word)
    }

    fn constant(&self, word: &str) -> Option<Expr> {
        self.sort_named(word).map(Expr::Sort)
    }

    fn print<'a>(printer: &mut Printer<'a, Self>, term: &Term) -> Phrase<'a> {
        let name = if let Expr::Sort(sort) = **term { printer.notation.sort_name(sort) } else { String::new() };
        printer.word(name)
    }
}

impl Program {
    /// The text, with the faults of the printer that `probe` asks for.
    pub fn print_under(&self, probe: &Probe) -> String {
        let arena = Arena::new();
        let system = &*self.system;
        let mut printer = Printer::new(&arena, &system);
        printer.parenthesises = probe.on(Premise::PrinterParenthesisesArguments);
        let entries = self.script.0.iter().map(|entry| match entry {
            Entry::Variable(variable) => printer.assumption(variable),
            Entry::Definition(definition) => printer.definition(definition),
        });
        std::iter::once(specification(system)).chain(entries).map(|line| line + "\n").collect()
    }

    /// The text of a term in the scope of the program's first `depth` variables.
    pub fn show(&self, depth: usize, term: &Term) -> String {
        lambda::show(&&*self.system, &self.script.context(depth), term)
    }
}

fn specification(system: &System) -> String {
    let (None, Sorts::Finite { names, axioms, rules }) = (system.name, &system.sorts) else {
        return format!("system {}", system.name.unwrap_or_default());
    };
    let name = |sort: &super::Sort| system.sort_name(*sort);
    let axioms: Vec<_> = axioms.iter().map(|(sort, ty)| format!("{} : {}", name(sort), name(ty))).collect();
    let rules = rules.iter().map(|((domain, codomain), product)| {
        let third = if product == codomain { String::new() } else { format!(", {}", name(product)) };
        format!(" ({}, {}{third})", name(domain), name(codomain))
    });
    let rules: String = rules.collect();
    let rules = if rules.is_empty() { rules } else { format!("\nrules{rules}") };
    let claim = if system.normalising { "\nnormalising" } else { "" };
    format!("sorts {}\naxioms {}{rules}{claim}", names.join(" "), axioms.join(", "))
}

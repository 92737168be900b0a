//! A shrunk case that refutes a property.

use std::fmt;

use crate::cause::Cause;
use crate::property::{Claim, Property};
use crate::shrink::Shrunk;
use crate::subject::Conditions;
use crate::switch::Rules;

/// A shrunk case that refutes a property, with the evidence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The property's full name.
    pub property: String,
    /// What the property says.
    pub claim: Claim,
    /// The rules under which it is false, with only its own calculus's switches.
    pub rules: Rules,
    /// The case, as text. It is empty if the generator itself panicked.
    pub program: String,
    /// The extension for a file that holds it.
    pub extension: &'static str,
    /// Its size.
    pub nodes: usize,
    /// The way in which it fails: [`Refutation::kind`](crate::Refutation::kind).
    pub kind: &'static str,
    /// What goes wrong, in the paper's terms.
    pub explanation: String,
    /// Its call graph as DOT, where there is recursion.
    pub call_graph: Option<String>,
    pub(crate) salt: u64,
    pub(crate) cause: Cause,
}

impl Counterexample {
    pub(crate) fn new(property: &Property, rules: &Rules, shrunk: Shrunk) -> Self {
        let calculus = property.calculus();
        let own = rules.flipped_in(calculus).map(|switch| format!("{calculus}/{switch}"));
        let cause = Cause::find(property, property.probe(rules).off(), &shrunk.refutation, |probe| {
            property.subject.attempt_text(&shrunk.program, Conditions { probe, salt: shrunk.salt }).ok()
        });
        Self {
            property: property.name(),
            claim: *property.claim(),
            rules: own.fold(Rules::new(rules.edition()), |rules, switch| rules.flip(&switch)),
            program: shrunk.program,
            extension: property.extension(),
            nodes: shrunk.nodes,
            kind: shrunk.refutation.kind,
            explanation: shrunk.refutation.explanation,
            call_graph: shrunk.refutation.call_graph,
            salt: shrunk.salt,
            cause,
        }
    }

    /// The switches that have to be off for this program to fail in this way: with any one of them on, it does not.
    /// There are none if it fails under the repaired rules too.
    pub fn blamed(&self) -> &[String] {
        &self.cause.switches
    }
}

/// The claim, the rules, the program and the explanation.
impl fmt::Display for Counterexample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{} is refuted: {}", self.property, self.kind)?;
        writeln!(out, "Claim ({}): {}", self.claim.source, self.claim.statement)?;
        write!(out, "Rules: {}", self.rules.edition().name())?;
        if !self.rules.flipped().is_empty() {
            write!(out, ", with {} flipped", self.rules.flipped().join(" and "))?;
        }
        if !self.blamed().is_empty() && self.blamed() != self.rules.flipped() {
            write!(out, "\nIt needs only this to be off: {}", self.blamed().join(" and "))?;
        }
        writeln!(out, "\n")?;
        for line in self.program.lines() {
            writeln!(out, "{}", format!("    {line}").trim_end())?;
        }
        write!(out, "\n{}", self.explanation.trim_end())
    }
}

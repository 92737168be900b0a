//! A shrunk case that refutes a property.

use std::fmt;

use super::cause::Cause;
use crate::language::switch::{Edition, Rules, Switch};
use crate::property::Property;
use crate::property::attempt::Conditions;
use crate::property::claim::{Claim, Evidence};
use crate::property::shrink::Shrunk;

/// See [`SavedFailure::READING`](crate::SavedFailure::READING).
pub(super) const READING: u32 = 2;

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
    /// How much it shows.
    pub evidence: Evidence,
    /// What goes wrong, in the paper's terms.
    pub explanation: String,
    /// Its call graph as DOT, where there is recursion.
    pub call_graph: Option<String>,
    /// Whether `program` fails in this way when it is parsed and tested again. Only a disagreement may not: any
    /// other case that the printer or the parser cannot express is a [`Suspect`](crate::Suspect).
    pub reads_back: bool,
    /// The rules file of its calculus, if that is made from one.
    pub(crate) definition: Option<&'static str>,
    /// The [way](crate::SavedFailure::reading) in which that file was read.
    pub(crate) reading: u32,
    pub(crate) salt: u64,
    pub(crate) cause: Cause,
    pub(crate) switches: Vec<Switch>,
}

impl Counterexample {
    pub(crate) fn new(property: &Property, rules: &Rules, shrunk: Shrunk) -> Self {
        let cause = Cause::find(property, property.probe(rules).off(), &shrunk.refutation, |off| {
            property.subject.attempt_text(&shrunk.program, Conditions::new(off, shrunk.salt)).ok()
        });
        let is_blamed = |switch: &&Switch| cause.switches.contains(&format!("{}/{}", property.calculus(), switch.name));
        let switches = property.home.switches.iter().filter(is_blamed).copied().collect();
        Self { cause, switches, ..Self::unblamed(property, rules, shrunk) }
    }

    /// The same as [`new`](Self::new), without asking which switches are to blame.
    pub(super) fn unblamed(property: &Property, rules: &Rules, shrunk: Shrunk) -> Self {
        let calculus = property.calculus();
        let own = rules.flipped_in(calculus).map(|switch| format!("{calculus}/{switch}"));
        let claimed = if shrunk.reads_back { property.claim().evidence() } else { Evidence::Disagreement };
        let call_graph = shrunk.refutation.call_graph.clone().or_else(|| property.call_graph(&shrunk.program, rules));
        Self {
            property: property.name(),
            claim: *property.claim(),
            rules: own.fold(Rules::new(rules.edition()), |rules, switch| rules.flip(&switch)),
            program: shrunk.program,
            extension: property.extension(),
            nodes: shrunk.nodes,
            kind: shrunk.refutation.kind,
            evidence: shrunk.refutation.grade(claimed),
            reads_back: shrunk.reads_back,
            explanation: shrunk.refutation.explanation,
            call_graph,
            definition: property.home.definition,
            reading: READING,
            salt: shrunk.salt,
            switches: Vec::new(),
            cause: Cause::default(),
        }
    }

    /// The switches that have to be off for this program to fail in this way: with any one of them on, it does not.
    /// There are none if it fails under the repaired rules too.
    pub fn blamed(&self) -> &[String] {
        &self.cause.switches
    }

    /// What the [`blamed`](Self::blamed) switches say. A report of format version 1 may have kept their names alone.
    pub fn blamed_switches(&self) -> &[Switch] {
        &self.switches
    }

    /// The rules, in words.
    fn describe_rules(&self) -> String {
        let edition = self.rules.edition();
        let flipped = self.rules.flipped().join(" and ");
        let only_repairs_are_off = edition == Edition::Repaired
            && self.switches.len() == self.rules.flipped().len()
            && self.switches.iter().all(|switch| switch.is_repair);
        if flipped.is_empty() {
            edition.name().to_owned()
        } else if only_repairs_are_off {
            format!("printed, with every repair made but {flipped}")
        } else {
            format!("{}, with {flipped} flipped", edition.name())
        }
    }
}

/// The claim, the rules, the program and the explanation.
impl fmt::Display for Counterexample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{} is refuted: {}", self.property, self.kind)?;
        writeln!(out, "Claim ({}): {}", self.claim.source, self.claim.statement)?;
        if let Some(about) = self.claim.about {
            writeln!(out, "About: {about}")?;
        }
        let caveat = if self.reads_back { "" } else { " (the text below does not replay)" };
        writeln!(out, "Evidence: {}{caveat}", self.evidence.name())?;
        write!(out, "Rules: {}", self.describe_rules())?;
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

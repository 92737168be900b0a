//! A program of a pure type system as JSON.

use gainsay_calculi::pts::{Checker, Expr, Program, Sort, System, Term};
use gainsay_engine::{Case, Class, Diagnostic, Probe};
use gainsay_kit::Fuel;
use gainsay_kit::lambda::{Entry, Script};
use serde_json::{Value, json};

use super::writing::{MOST_CLAIMED_HEIGHT, MOST_HEIGHT, Writing, file};
use crate::export::{Export, Exported};
use crate::exporting::pts::{FILE_FUEL, Names, names, normal_form};
use crate::exporting::refusal;

/// The most nodes in a term, with its definitions written out, and the highest sort.
const MOST_NODES: usize = 100_000;
const HIGHEST_SORT: u32 = 60;

pub(super) struct PureTypeSystems;

impl Export for PureTypeSystems {
    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let program = Program::parse(text)?;
        let (is_accepted, types) = types_of_definitions(&program, probe)?;
        let (mut writer, mut types) = (Writer { names: names(""), highest: 0 }, types.into_iter());
        let (mut declarations, mut claims) = (Vec::new(), Vec::new());
        for entry in &program.script.0 {
            declarations.push(match entry {
                Entry::Variable(variable) => {
                    let ty = writer.term(fitting(&variable.ty)?);
                    json!({ "assume": *writer.names.bind(variable.name.as_str()), "type": ty })
                }
                Entry::Definition(definition) => {
                    // A term that has no type is rejected whichever is stated.
                    let ty = types.next().or(definition.ty.clone()).unwrap_or_else(|| Expr::Sort(Sort(0)).into());
                    let name = writer.names.define(definition.name.as_str());
                    let normal = is_accepted.then(|| normal_form(&definition.term, probe)).flatten();
                    if let Some(normal) = normal.filter(|it| it.height() <= MOST_CLAIMED_HEIGHT && fitting(it).is_ok())
                    {
                        claims.push((name.to_string(), writer.term(&normal)));
                    }
                    writer.definition(&name, fitting(&ty)?, fitting(&definition.term)?)
                }
            });
        }
        let own = json!({ "system": tables(&program.system, writer.highest), "declarations": declarations });
        Ok(file("pts", is_accepted, own, claims))
    }
}

/// Whether `program` is accepted, and the types of its definitions up to the first entry that is not.
fn types_of_definitions(program: &Program, probe: &Probe) -> Result<(bool, Vec<Term>), Diagnostic> {
    let check = |length: usize| {
        let start = Program { system: program.system.clone(), script: Script(program.script.0[..length].to_vec()) };
        Checker::program(&start, probe, &Fuel::new(FILE_FUEL))
    };
    match check(program.script.0.len()) {
        Ok(types) => Ok((true, types)),
        Err(limit) if limit.class == Class::Limit => Err(limit),
        Err(_) => {
            let lengths: Vec<_> = (1..program.script.0.len()).collect();
            Ok((false, check(lengths.partition_point(|length| check(*length).is_ok()))?))
        }
    }
}

/// The axioms and rules. Of infinitely many sorts, those that a program up to the sort `highest` can need.
fn tables(system: &System, highest: u32) -> Value {
    let count = (highest + 3).max(system.sorts().count() as u32);
    let sorts: Vec<_> = (0..count).map(Sort).filter(|sort| system.has_sort(*sort)).collect();
    let axioms: Vec<_> = sorts.iter().filter_map(|sort| Some([sort.0, system.axiom(*sort)?.0])).collect();
    let pairs = sorts.iter().flat_map(|from| sorts.iter().map(move |to| (*from, *to)));
    let rules: Vec<_> = pairs.filter_map(|(from, to)| Some([from.0, to.0, system.rule(from, to)?.0])).collect();
    json!({ "axioms": axioms, "rules": rules })
}

/// `term`, unless it is too much for a reader of JSON.
fn fitting(term: &Term) -> Result<&Term, Diagnostic> {
    let is_high = |part: &Term| matches!(part.shape(), Expr::Sort(sort) if sort.0 > HIGHEST_SORT);
    if term.height() > MOST_HEIGHT || term.nodes() > MOST_NODES || term.contains(is_high) {
        let message = "a term is too large or too deep for JSON, or has too high a sort";
        return Err(refusal("too-large", term.span(), message));
    }
    Ok(term)
}

struct Writer {
    names: Names,
    /// The highest sort that has been written.
    highest: u32,
}

impl Writing for Writer {
    type Shape = Expr;
    type Global = ();

    fn names(&mut self) -> &mut Names {
        &mut self.names
    }

    fn term(&mut self, term: &Term) -> Value {
        match term.shape() {
            Expr::Variable(index) => self.variable(*index),
            Expr::Sort(sort) => {
                self.highest = self.highest.max(sort.0);
                json!({ "sort": sort.0 })
            }
            Expr::Apply(function, argument) => self.application(function, argument),
            Expr::Pi(name, domain, body) => self.binder("pi", name, [domain, body]),
            Expr::Lambda(name, domain, body) => self.binder("lambda", name, [domain, body]),
        }
    }
}

//! A program of a pure type system as JSON.

use gainsay_calculi::pts::{Checker, Expr, Program, Sort, System, Term, reference};
use gainsay_engine::{Case, Class, Diagnostic, Probe};
use gainsay_kit::lambda::{Entry, Script};
use gainsay_kit::{Fuel, Name, NameSupply, Rewriting};
use serde_json::{Value, json};

use super::{MOST_CLAIMED_HEIGHT, MOST_HEIGHT, file};
use crate::export::{Export, Exported};
use crate::names::foreign_name;

const FILE_FUEL: u64 = 50_000_000;
const NORMAL_FORM_FUEL: u64 = 1_000_000;

/// The most nodes in a term, with its definitions written out, and the highest sort.
const MOST_NODES: usize = 100_000;
const HIGHEST_SORT: u32 = 60;

pub(super) struct PureTypeSystems;

impl Export for PureTypeSystems {
    fn calculus(&self) -> &'static str {
        "pts"
    }

    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let program = Program::parse(text)?;
        let (is_accepted, types) = types_of_definitions(&program, probe)?;
        let (mut writer, mut types) = (Writer::default(), types.into_iter());
        let (mut declarations, mut claims) = (Vec::new(), Vec::new());
        for entry in &program.script.0 {
            declarations.push(match entry {
                Entry::Variable(variable) => {
                    let ty = writer.whole(&variable.ty)?;
                    json!({ "assume": writer.bind(&variable.name), "type": ty })
                }
                Entry::Definition(definition) => {
                    // A term that has no type is rejected whichever is stated.
                    let ty = types.next().or(definition.ty.clone()).unwrap_or_else(|| Expr::Sort(Sort(0)).into());
                    let name = writer.bind(&definition.name);
                    writer.names.unbind(1);
                    writer.names.reserve(&name);
                    let fuel = Fuel::new(NORMAL_FORM_FUEL);
                    let normal =
                        is_accepted.then(|| reference::Reducer::new(probe, &fuel).normal_form(&definition.term).ok());
                    if let Some(normal) = normal.flatten().filter(|normal| normal.height() <= MOST_CLAIMED_HEIGHT) {
                        claims.extend(writer.whole(&normal).ok().map(|normal| (name.clone(), normal)));
                    }
                    json!({ "define": name, "type": writer.whole(&ty)?, "term": writer.whole(&definition.term)? })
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

#[derive(Default)]
struct Writer {
    names: NameSupply,
    highest: u32,
}

impl Writer {
    fn bind(&mut self, name: &Name) -> String {
        self.names.bind(&foreign_name(name.as_str(), '_')).to_string()
    }

    fn whole(&mut self, term: &Term) -> Result<Value, Diagnostic> {
        let is_small = term.height() <= MOST_HEIGHT && term.nodes() <= MOST_NODES;
        let is_high = |part: &Term| matches!(part.shape(), Expr::Sort(sort) if sort.0 > HIGHEST_SORT);
        if !is_small || term.contains(is_high) {
            let message = "a term is too large or too deep for JSON, or has too high a sort";
            return Err(Diagnostic::new(Class::Limit, "too-large", term.span(), message));
        }
        Ok(self.term(term))
    }

    fn term(&mut self, term: &Term) -> Value {
        match term.shape() {
            Expr::Variable(index) => json!({ "var": *self.names.lookup(*index) }),
            Expr::Sort(sort) => {
                self.highest = self.highest.max(sort.0);
                json!({ "sort": sort.0 })
            }
            Expr::Apply(function, argument) => json!({ "apply": self.term(function), "to": self.term(argument) }),
            Expr::Lambda(name, domain, body) | Expr::Pi(name, domain, body) => {
                let form = if matches!(term.shape(), Expr::Pi(..)) { "pi" } else { "lambda" };
                let (domain, name) = (self.term(domain), self.bind(name));
                let body = self.term(body);
                self.names.unbind(1);
                json!({ form: domain, "body": { "binds": [name], "in": body } })
            }
        }
    }
}

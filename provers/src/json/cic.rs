//! A program of `cic` as JSON.

use std::rc::Rc;

use gainsay_calculi::cic::matching::syntax::{
    Clause, Data, Declaration, Expr, Fix, Global, Match, Pattern, Sort, Term,
};
use gainsay_engine::Diagnostic;
use gainsay_generators::cic::matching::Dialect;
use gainsay_kit::Declarations;
use serde_json::{Value, json};

use super::writing::{MOST_CLAIMED_HEIGHT, MOST_HEIGHT, Writing, file};
use crate::export::Exported;
use crate::exporting::cic::{Cic, Names, Subject, WITNESS, declined};

pub(super) static EXPORT: Cic = Cic { dialects: &[Dialect::Fixpoints, Dialect::Clauses], print, refute: |_, _| None };

fn print(subject: &Subject) -> Result<Exported, Diagnostic> {
    let terms = subject.program.declarations.iter().flat_map(Declaration::all_terms);
    if let Some(term) = terms.chain(subject.witness.iter().map(|it| it.ty.clone())).find(|it| it.height() > MOST_HEIGHT)
    {
        return Err(declined("too-large", &term, "use for a term that is nested more than 200 deep"));
    }
    let mut writer = Writer(Names::of_cic(&subject.program, ""));
    let mut declarations: Vec<_> = subject.program.declarations.iter().map(|it| writer.declaration(it)).collect();
    declarations.extend(subject.witness.iter().map(|witness| writer.definition(WITNESS, &witness.ty, &witness.term)));
    // Checkers need not agree on how a function is written.
    let is_first_order =
        |term: &Term| !term.contains(|part| !matches!(part.shape(), Expr::Global(_) | Expr::Apply(..)));
    let plain = subject.normal_forms.iter().filter(|(_, it)| it.height() <= MOST_CLAIMED_HEIGHT && is_first_order(it));
    let claims = plain.map(|(name, value)| (writer.name(name), writer.term(value))).collect();
    let harm = subject.witness.as_ref().map(|witness| witness.kind());
    Ok(file("cic", subject.is_accepted, json!({ "harm": harm, "declarations": declarations }), claims))
}

struct Writer(Names);

impl Writing for Writer {
    type Shape = Expr;
    type Global = Global;

    fn names(&mut self) -> &mut Names {
        &mut self.0
    }

    fn term(&mut self, term: &Term) -> Value {
        match term.shape() {
            Expr::Variable(index) => self.variable(*index),
            Expr::Global(global) => json!({ "global": self.name(global) }),
            Expr::Sort(Sort::Strict) => json!({ "sort": "SProp" }),
            Expr::Sort(Sort::Prop) => json!({ "sort": "Prop" }),
            Expr::Sort(Sort::Type(level)) => json!({ "sort": level }),
            Expr::Apply(function, argument) => self.application(function, argument),
            Expr::Pi(name, domain, body) => self.binder("pi", name, [domain, body]),
            Expr::Lambda(name, domain, body) => self.binder("lambda", name, [domain, body]),
            Expr::Let(name, ty, value, body) => self.local(name, [ty, value, body]),
            Expr::Cast(term, ty, _) => json!({ "cast": self.term(term), "type": self.term(ty) }),
            Expr::Match(it) => self.matching(it),
            Expr::Fix(fix) => self.fixpoint(fix),
        }
    }
}

impl Writer {
    fn name(&self, global: &Global) -> String {
        self.0.global(global).to_string()
    }

    fn declaration(&mut self, declaration: &Declaration) -> Value {
        match declaration {
            Declaration::Definition(it) => self.definition(&self.name(&it.name), &it.ty, &it.body),
            Declaration::Block(block) => {
                let data: Vec<_> = block.data.iter().map(|data| self.data(data)).collect();
                let mut functions = Vec::new();
                for function in &block.functions {
                    let clauses: Vec<_> = function.clauses.iter().map(|clause| self.clause(clause)).collect();
                    let (name, ty) = (self.name(&function.name), self.term(&function.ty));
                    functions.push(json!({ "name": name, "type": ty, "clauses": clauses }));
                }
                json!({ "data": data, "functions": functions })
            }
        }
    }

    fn data(&mut self, data: &Data) -> Value {
        let constructor = |(name, ty): &(Global, Term)| json!({ "name": self.name(name), "type": self.term(ty) });
        let constructors: Vec<_> = data.constructors.iter().map(constructor).collect();
        json!({
            "name": self.name(&data.name),
            "coinductive": data.is_coinductive,
            "parameters": data.parameters,
            "type": self.term(&data.ty),
            "constructors": constructors,
        })
    }

    fn clause(&mut self, clause: &Clause) -> Value {
        let names = self.0.bind_slots(clause);
        let patterns = self.patterns(&clause.patterns, &mut names.iter());
        let body = clause.body.as_ref().map(|body| self.term(body));
        self.0.unbind(names.len());
        json!({ "patterns": patterns, "body": body })
    }

    fn patterns(&mut self, patterns: &[Pattern], names: &mut std::slice::Iter<'_, Rc<str>>) -> Vec<Value> {
        let one = |pattern: &Pattern| {
            let name = if matches!(pattern, Pattern::Constructor(..)) { None } else { names.next() };
            match pattern {
                Pattern::Variable(_) => json!({ "var": name.map(|name| &**name) }),
                Pattern::Dot(term) => json!({ "dot": self.term(term) }),
                Pattern::Absurd => json!({ "absurd": true }),
                Pattern::Constructor(name, fields) => {
                    json!({ "constructor": self.name(name), "fields": self.patterns(fields, names) })
                }
            }
        };
        patterns.iter().map(one).collect()
    }

    fn matching(&mut self, it: &Match) -> Value {
        let mut branches = Vec::new();
        for branch in &it.branches {
            let body = self.scope(branch.names.iter(), &branch.body);
            branches.push(json!({ "constructor": self.name(&branch.constructor), "body": body }));
        }
        let motive = self.scope(it.names.iter(), &it.motive);
        let scrutinee = self.term(&it.scrutinee);
        json!({ "match": scrutinee, "data": self.name(&it.data), "motive": motive, "branches": branches })
    }

    fn fixpoint(&mut self, fix: &Fix) -> Value {
        let names: Vec<_> = fix.functions.iter().map(|function| function.name.clone()).collect();
        let mut functions = Vec::new();
        for function in &fix.functions {
            let (ty, body) = (self.term(&function.ty), self.scope(&names, &function.body));
            functions.push(json!({ "structural": function.argument, "type": ty, "body": body }));
        }
        json!({ "fix": functions, "chosen": fix.chosen })
    }
}

//! A program of Mugda as JSON. Its λs and patterns state no types, so they get those that our checker finds.

use gainsay_calculi::mugda::check::Checker;
use gainsay_calculi::mugda::parse;
use gainsay_calculi::mugda::reference::Reducer;
use gainsay_calculi::mugda::syntax::{Block, Clause, Constant, Data, Declaration, Expr, Id, Pattern, Term};
use gainsay_engine::{Diagnostic, Probe, Span};
use serde_json::{Value, json};

use super::writing::{MOST_CLAIMED_HEIGHT, MOST_HEIGHT, Writing, file};
use crate::export::{Export, Exported};
use crate::exporting::mugda::{CHECKER_FUEL, Names, first_rejected, normal_form};
use crate::exporting::{foreign_name, refusal};

pub(super) struct Mugda;

impl Export for Mugda {
    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let mut program = parse(text)?.program;
        let mut checker = Checker::new(probe, CHECKER_FUEL).keeping_subjects();
        let rejected = first_rejected(&mut checker, &program);
        program.declarations.truncate(rejected.map_or(usize::MAX, |place| place + 1));
        let names = Names::of_mugda(&program, |name| foreign_name(name, '_'), "");
        let mut writer = Writer { names, bodies: checked_bodies(&mut checker).into_iter() };
        let declarations = program.declarations.iter().map(|it| writer.declaration(it)).collect::<Written<Vec<_>>>()?;
        let reducer = Reducer::new(&program, probe);
        let mut claims = Vec::new();
        for definition in program.lets().filter(|it| rejected.is_none() && it.eval) {
            if let Some(value) = normal_form(&definition.body, &reducer).filter(is_plain) {
                claims.push((writer.name(&definition.head.name), writer.term(&value)));
            }
        }
        Ok(file("mugda", rejected.is_none(), json!({ "declarations": declarations }), claims))
    }
}

/// Whether `value` is shallow, and has no binder. Checkers need not agree on how a function is written.
fn is_plain(value: &Term) -> bool {
    let binds = |part: &Term| matches!(part.shape(), Expr::Lambda(..) | Expr::Pi(..) | Expr::Let(..));
    value.height() <= MOST_CLAIMED_HEIGHT && !value.contains(binds)
}

type Written<T> = Result<T, Diagnostic>;

/// The body of a clause or a let, with a type on each λ, and the types of its variables, the innermost first.
type Body = (Term, Vec<Option<Term>>);

/// The bodies that `checker` has accepted, in the order in which they are written.
fn checked_bodies(checker: &mut Checker<'_>) -> Vec<Body> {
    checker.refuel();
    let bodies = checker.subjects.iter().map(|subject| {
        let types =
            subject.context.types.iter().map(|(_, ty)| checker.evaluator.quote(ty, &subject.context.values).ok());
        (subject.term.clone(), types.collect())
    });
    bodies.collect()
}

struct Writer {
    names: Names,
    bodies: std::vec::IntoIter<Body>,
}

impl Writing for Writer {
    type Shape = Expr;
    type Global = Id;

    fn names(&mut self) -> &mut Names {
        &mut self.names
    }

    fn term(&mut self, term: &Term) -> Value {
        match term.shape() {
            Expr::Variable(index) => self.variable(*index),
            Expr::Constant(constant) => json!({ "global": self.name(constant) }),
            Expr::Set => json!({ "sort": 0 }),
            Expr::Size => json!({ "sort": "Size" }),
            Expr::Infinity => json!({ "infinity": true }),
            Expr::Successor(size) => json!({ "successor": self.term(size) }),
            Expr::Apply(function, argument) => self.application(function, argument),
            Expr::Pi(name, domain, body) => self.binder("pi", name, [domain, body]),
            Expr::Lambda(name, body) => json!({ "lambda": null, "body": self.scope([name], body) }),
            Expr::Ascribed(lambda, ty) => {
                let mut value = self.term(lambda);
                value["lambda"] = json!(ty.arrows().0.first().map(|domain| self.term(domain)));
                value
            }
            Expr::Let(name, ty, value, body) => self.local(name, [ty, value, body]),
        }
    }
}

impl Writer {
    fn name(&self, constant: &Constant) -> String {
        self.names.constant(constant).to_string()
    }

    fn whole(&mut self, term: &Term) -> Written<Value> {
        Ok(self.term(fitting(term)?))
    }

    fn next_body(&mut self, written: &Term) -> Body {
        self.bodies.next().unwrap_or_else(|| (written.clone(), Vec::new()))
    }

    fn declaration(&mut self, declaration: &Declaration) -> Written<Value> {
        Ok(match declaration {
            Declaration::Data(data) => json!({ "data": [self.data(data)?], "functions": [] }),
            Declaration::Block(block) => json!({ "data": [], "functions": self.functions(block)? }),
            Declaration::Let(it) => {
                let (body, _) = self.next_body(&it.body);
                self.definition(&self.name(&it.head.name), fitting(&it.head.ty)?, fitting(&body)?)
            }
        })
    }

    fn data(&mut self, data: &Data) -> Written<Value> {
        let mut constructors = Vec::new();
        for it in &data.constructors {
            let ty = self.whole(&data.under_parameters(&it.ty))?;
            constructors.push(json!({ "name": self.name(&it.name), "type": ty }));
        }
        Ok(json!({
            "name": self.name(&data.head.name),
            "coinductive": data.coinductive,
            "sized": data.sized,
            "parameters": data.parameters.len(),
            "positive": data.parameters.iter().map(|parameter| parameter.positive).collect::<Vec<_>>(),
            "type": self.whole(&data.under_parameters(&data.head.ty))?,
            "constructors": constructors,
        }))
    }

    fn functions(&mut self, block: &Block) -> Written<Vec<Value>> {
        let mut functions = Vec::new();
        for function in &block.functions {
            functions.push(json!({
                "name": self.name(&function.head.name),
                "corecursive": block.corecursive,
                "type": self.whole(&function.head.ty)?,
                "clauses": function.clauses.iter().map(|clause| self.clause(clause)).collect::<Written<Vec<_>>>()?,
            }));
        }
        Ok(functions)
    }

    fn clause(&mut self, clause: &Clause) -> Written<Value> {
        let (body, types) = self.next_body(&clause.body);
        let variables = clause.variables();
        for name in &variables {
            self.names.bind(name.as_str());
        }
        let patterns = clause.patterns.iter().map(|it| self.pattern(it, &types, 0)).collect::<Written<Vec<_>>>()?;
        let body = self.whole(&body)?;
        self.names.unbind(variables.len());
        Ok(json!({ "patterns": patterns, "body": body }))
    }

    fn pattern(&mut self, pattern: &Pattern, types: &[Option<Term>], depth: usize) -> Written<Value> {
        Ok(match pattern {
            Pattern::Constructor(.., place) | Pattern::Successor(_, place) if depth > MOST_HEIGHT => {
                return Err(too_deep(place.0));
            }
            Pattern::Variable(_, index) => {
                let ty = types.get(index.0 as usize).and_then(Option::as_ref).map(|ty| self.whole(ty)).transpose()?;
                json!({ "var": *self.names.variable(*index), "type": ty })
            }
            Pattern::Dot(term) => json!({ "dot": self.whole(term)? }),
            Pattern::Successor(size, _) => json!({ "successor": self.pattern(size, types, depth + 1)? }),
            Pattern::Constructor(name, parts, _) => {
                let parts =
                    parts.iter().map(|part| self.pattern(part, types, depth + 1)).collect::<Written<Vec<_>>>()?;
                json!({ "constructor": self.name(name), "arguments": parts })
            }
        })
    }
}

/// `term`, unless it is too deep for a reader of JSON.
fn fitting(term: &Term) -> Written<&Term> {
    if term.height() > MOST_HEIGHT { Err(too_deep(term.span())) } else { Ok(term) }
}

fn too_deep(span: Span) -> Diagnostic {
    refusal("too-large", span, "a term or a pattern is too deep for JSON")
}

//! A program of Mugda as JSON. Its λs and patterns state no types, so they get those that our checker finds.

use gainsay_calculi::mugda::check::Checker;
use gainsay_calculi::mugda::parse;
use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{Block, Clause, Constant, Data, Declaration, Expr, Pattern, Program, Term};
use gainsay_engine::{Class, Diagnostic, Probe};
use gainsay_kit::{Fuel, Name, NameSupply};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{MOST_CLAIMED_HEIGHT, MOST_HEIGHT, file};
use crate::export::{Export, Exported};
use crate::names::foreign_name;

const CHECKER_FUEL: u64 = 2_000_000;
const NORMAL_FORM_FUEL: u64 = 1_000_000;

/// The most nodes in a normal form that is claimed.
const MOST_NODES: usize = 5000;

pub(super) struct Mugda;

impl Export for Mugda {
    fn calculus(&self) -> &'static str {
        "mugda"
    }

    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let mut program = parse(text)?.program;
        let mut checker = Checker::new(probe, CHECKER_FUEL).keeping_subjects();
        let rejected = program.declarations.iter().position(|declaration| checker.declaration(declaration).is_err());
        program.declarations.truncate(rejected.map_or(usize::MAX, |place| place + 1));
        let mut writer = Writer::new(&program, checked_bodies(&mut checker));
        let declarations = program.declarations.iter().map(|it| writer.declaration(it)).collect::<Written<Vec<_>>>()?;
        let reducer = Reducer::new(&program, probe);
        let mut claims = Vec::new();
        for definition in program.lets().filter(|it| rejected.is_none() && it.eval) {
            let value = reducer.normalise(&definition.body, &Fuel::new(NORMAL_FORM_FUEL), || Strategy::INNERMOST);
            if let Some(value) = value.ok().filter(is_plain) {
                claims.push((writer.name(&definition.head.name), writer.term(&value)?));
            }
        }
        Ok(file("mugda", rejected.is_none(), json!({ "declarations": declarations }), claims))
    }
}

/// Whether `value` is small, and has no binder. Checkers need not agree on how a function is written.
fn is_plain(value: &Term) -> bool {
    let binds = |part: &Term| matches!(part.shape(), Expr::Lambda(..) | Expr::Pi(..) | Expr::Let(..));
    value.height() <= MOST_CLAIMED_HEIGHT && value.nodes() <= MOST_NODES && !value.contains(binds)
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
    names: NameSupply,
    globals: FxHashMap<Constant, String>,
    bodies: std::vec::IntoIter<Body>,
}

impl Writer {
    fn new(program: &Program, bodies: Vec<Body>) -> Self {
        let mut writer =
            Self { names: NameSupply::default(), globals: FxHashMap::default(), bodies: bodies.into_iter() };
        for head in program.declarations.iter().flat_map(Declaration::heads) {
            let name = writer.bind(&Name::Written(head.name.name.clone()));
            writer.names.unbind(1);
            writer.names.reserve(&name);
            writer.globals.insert(head.name.clone(), name);
        }
        writer
    }

    fn bind(&mut self, name: &Name) -> String {
        self.names.bind(&foreign_name(name.as_str(), '_')).to_string()
    }

    fn name(&self, constant: &Constant) -> String {
        self.globals.get(constant).cloned().unwrap_or_else(|| foreign_name(&constant.name, '_'))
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
                json!({ "define": self.name(&it.head.name), "type": self.term(&it.head.ty)?, "term": self.term(&body)? })
            }
        })
    }

    fn data(&mut self, data: &Data) -> Written<Value> {
        let mut constructors = Vec::new();
        for it in &data.constructors {
            constructors
                .push(json!({ "name": self.name(&it.name), "type": self.term(&data.under_parameters(&it.ty))? }));
        }
        Ok(json!({
            "name": self.name(&data.head.name),
            "coinductive": data.coinductive,
            "sized": data.sized,
            "parameters": data.parameters.len(),
            "positive": data.parameters.iter().map(|parameter| parameter.positive).collect::<Vec<_>>(),
            "type": self.term(&data.under_parameters(&data.head.ty))?,
            "constructors": constructors,
        }))
    }

    fn functions(&mut self, block: &Block) -> Written<Vec<Value>> {
        let mut functions = Vec::new();
        for function in &block.functions {
            functions.push(json!({
                "name": self.name(&function.head.name),
                "corecursive": block.corecursive,
                "type": self.term(&function.head.ty)?,
                "clauses": function.clauses.iter().map(|clause| self.clause(clause)).collect::<Written<Vec<_>>>()?,
            }));
        }
        Ok(functions)
    }

    fn clause(&mut self, clause: &Clause) -> Written<Value> {
        let (body, types) = self.next_body(&clause.body);
        let variables = clause.variables();
        for name in &variables {
            self.bind(name);
        }
        let patterns = clause.patterns.iter().map(|it| self.pattern(it, &types, 0)).collect::<Written<Vec<_>>>()?;
        let body = self.term(&body)?;
        self.names.unbind(variables.len());
        Ok(json!({ "patterns": patterns, "body": body }))
    }

    fn pattern(&mut self, pattern: &Pattern, types: &[Option<Term>], depth: usize) -> Written<Value> {
        Ok(match pattern {
            Pattern::Constructor(.., place) | Pattern::Successor(_, place) if depth > MOST_HEIGHT => {
                return Err(too_deep(place.0));
            }
            Pattern::Variable(_, index) => {
                let ty = types.get(index.0 as usize).and_then(Option::as_ref).map(|ty| self.term(ty)).transpose()?;
                json!({ "var": *self.names.lookup(*index), "type": ty })
            }
            Pattern::Dot(term) => json!({ "dot": self.term(term)? }),
            Pattern::Successor(size, _) => json!({ "successor": self.pattern(size, types, depth + 1)? }),
            Pattern::Constructor(name, parts, _) => {
                let parts =
                    parts.iter().map(|part| self.pattern(part, types, depth + 1)).collect::<Written<Vec<_>>>()?;
                json!({ "constructor": self.name(name), "arguments": parts })
            }
        })
    }

    fn scope(&mut self, name: &Name, body: &Term) -> Written<Value> {
        let name = self.bind(name);
        let body = self.term(body)?;
        self.names.unbind(1);
        Ok(json!({ "binds": [name], "in": body }))
    }

    fn term(&mut self, term: &Term) -> Written<Value> {
        if term.height() > MOST_HEIGHT {
            return Err(too_deep(term.span()));
        }
        Ok(match term.shape() {
            Expr::Variable(index) => json!({ "var": *self.names.lookup(*index) }),
            Expr::Constant(constant) => json!({ "global": self.name(constant) }),
            Expr::Set => json!({ "sort": 0 }),
            Expr::Size => json!({ "sort": "Size" }),
            Expr::Infinity => json!({ "infinity": true }),
            Expr::Successor(size) => json!({ "successor": self.term(size)? }),
            Expr::Apply(function, argument) => json!({ "apply": self.term(function)?, "to": self.term(argument)? }),
            Expr::Pi(name, domain, body) => json!({ "pi": self.term(domain)?, "body": self.scope(name, body)? }),
            Expr::Lambda(name, body) => json!({ "lambda": null, "body": self.scope(name, body)? }),
            Expr::Ascribed(lambda, ty) => {
                let mut value = self.term(lambda)?;
                value["lambda"] = json!(ty.arrows().0.first().map(|domain| self.term(domain)).transpose()?);
                value
            }
            Expr::Let(name, ty, value, body) => {
                json!({ "let": self.term(value)?, "type": self.term(ty)?, "body": self.scope(name, body)? })
            }
        })
    }
}

fn too_deep(span: gainsay_engine::Span) -> Diagnostic {
    Diagnostic::new(Class::Limit, "too-large", span, "a term or a pattern is too deep for JSON")
}

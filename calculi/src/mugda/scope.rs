//! Scope checking (sections 3.1 and 3.5.1): names become variables or constants, and none shadows another.

use std::rc::Rc;

use gainsay_engine::{Class, Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::syntax::{Block, Clause, Constant, Data, Declaration, Expr, Id, Pattern, Program, Term, Typed};
use gainsay_kit::{Level, Name};

type Scoping<T> = Result<T, Box<Diagnostic>>;

/// Resolves the names of parsed declarations, in which every name is a constant.
pub(super) fn resolve(mut declarations: Vec<Declaration>) -> Result<Program, Diagnostic> {
    let mut scope = Scope::default();
    for declaration in &mut declarations {
        scope.declaration(declaration).map_err(|error| *error)?;
    }
    Ok(Program { declarations })
}

enum Meaning {
    Constant(Constant),
    Constructor(Constant),
    Variable { level: u32 },
}

#[derive(Default)]
struct Scope {
    meanings: FxHashMap<Rc<str>, Meaning>,
    /// The variables in scope, outermost first. That of `A -> B` has a hint for a name, and no meaning.
    variables: Vec<Name>,
    constants: u32,
}

fn error(rule: &'static str, span: Span, message: String) -> Box<Diagnostic> {
    Diagnostic::new(Class::Scope, rule, span, message).into()
}

impl Scope {
    fn declaration(&mut self, declaration: &mut Declaration) -> Scoping<()> {
        match declaration {
            Declaration::Data(data) => self.data(data),
            Declaration::Block(block) => self.block(block),
            Declaration::Let(definition) => {
                definition.head.ty = self.term(&definition.head.ty)?;
                definition.body = self.term(&definition.body)?;
                self.declare(&mut definition.head, Meaning::Constant)
            }
        }
    }

    fn data(&mut self, data: &mut Data) -> Scoping<()> {
        for parameter in &mut data.parameters {
            parameter.ty = self.term(&parameter.ty)?;
            self.bind(&parameter.name, parameter.ty.span())?;
        }
        data.head.ty = self.term(&data.head.ty)?;
        self.declare(&mut data.head, Meaning::Constant)?;
        for constructor in &mut data.constructors {
            constructor.ty = self.term(&constructor.ty)?;
        }
        self.unbind(data.parameters.len());
        data.constructors.iter_mut().try_for_each(|constructor| self.declare(constructor, Meaning::Constructor))
    }

    fn block(&mut self, block: &mut Block) -> Scoping<()> {
        for function in &mut block.functions {
            function.head.ty = self.term(&function.head.ty)?;
        }
        for function in &mut block.functions {
            self.declare(&mut function.head, Meaning::Constant)?;
        }
        for function in &mut block.functions {
            let arity = function.arity();
            if let Some(odd) = function.clauses.iter().find(|clause| clause.patterns.len() != arity) {
                let message =
                    format!("the number of patterns is {} here, and {arity} in the first clause", odd.patterns.len());
                return Err(error("same number of patterns", odd.place.0, message));
            }
            function.clauses = function.clauses.iter().map(|clause| self.clause(clause)).collect::<Scoping<_>>()?;
        }
        Ok(())
    }

    fn clause(&mut self, clause: &Clause) -> Scoping<Clause> {
        clause.patterns.iter().try_for_each(|pattern| self.bind_pattern(pattern))?;
        let patterns = self.patterns(&clause.patterns)?;
        let body = self.term(&clause.body)?;
        self.unbind(self.variables.len());
        Ok(Clause { patterns, body, place: clause.place })
    }

    fn bind_pattern(&mut self, pattern: &Pattern) -> Scoping<()> {
        match pattern {
            Pattern::Variable(..) | Pattern::Dot(_) => Ok(()),
            Pattern::Successor(size, _) => self.bind_pattern(size),
            Pattern::Constructor(Constant { name, .. }, parts, place) => match self.meanings.get(name) {
                Some(Meaning::Constructor(_)) => parts.iter().try_for_each(|part| self.bind_pattern(part)),
                _ if !parts.is_empty() => Err(error("pattern", place.0, format!("`{name}` is not a constructor"))),
                Some(Meaning::Variable { .. }) => {
                    Err(error("linear patterns", place.0, format!("`{name}` is bound twice in this clause")))
                }
                Some(Meaning::Constant(_)) | None => self.bind(&Name::Written(Rc::clone(name)), place.0),
            },
        }
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Scoping<Vec<Pattern>> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&mut self, pattern: &Pattern) -> Scoping<Pattern> {
        Ok(match pattern {
            Pattern::Variable(..) => pattern.clone(),
            Pattern::Dot(term) => Pattern::Dot(self.term(term)?),
            Pattern::Successor(size, place) => Pattern::Successor(Box::new(self.pattern(size)?), *place),
            Pattern::Constructor(Constant { name, .. }, parts, place) => match self.lookup(name, place.0)? {
                Expr::Variable(index) => Pattern::Variable(Name::Written(Rc::clone(name)), index),
                Expr::Constant(constructor) => Pattern::Constructor(constructor, self.patterns(parts)?, *place),
                _ => pattern.clone(),
            },
        })
    }

    fn term(&mut self, term: &Term) -> Scoping<Term> {
        let span = term.span();
        match term.shape() {
            Expr::Constant(constant) => Ok(Term::at(span, self.lookup(&constant.name, span)?)),
            Expr::Lambda(name, _) | Expr::Pi(name, ..) | Expr::Let(name, ..) => {
                term.try_map(|binders, child| match binders {
                    0 => self.term(child),
                    _ => self.under(name, span, child),
                })
            }
            _ => term.try_map(|_, child| self.term(child)),
        }
    }

    fn under(&mut self, name: &Name, span: Span, body: &Term) -> Scoping<Term> {
        self.bind(name, span)?;
        let body = self.term(body)?;
        self.unbind(1);
        Ok(body)
    }

    fn lookup(&self, name: &str, span: Span) -> Scoping<Expr> {
        match self.meanings.get(name) {
            Some(Meaning::Constant(constant) | Meaning::Constructor(constant)) => Ok(Expr::Constant(constant.clone())),
            Some(Meaning::Variable { level }) => Ok(Expr::Variable(Level(*level).within(self.variables.len() as u32))),
            None => Err(error("scope", span, format!("`{name}` is not in scope"))),
        }
    }

    fn declare(&mut self, head: &mut Typed, meaning: fn(Constant) -> Meaning) -> Scoping<()> {
        head.name.id = Id(self.constants);
        self.constants += 1;
        self.introduce(&head.name.name, head.place.0, meaning(head.name.clone()))
    }

    fn bind(&mut self, name: &Name, span: Span) -> Scoping<()> {
        if let Name::Written(name) = name {
            self.introduce(name, span, Meaning::Variable { level: self.variables.len() as u32 })?;
        }
        self.variables.push(name.clone());
        Ok(())
    }

    fn introduce(&mut self, name: &Rc<str>, span: Span, meaning: Meaning) -> Scoping<()> {
        match self.meanings.insert(Rc::clone(name), meaning) {
            Some(_) => Err(error("no shadowing", span, format!("`{name}` is already in scope"))),
            None => Ok(()),
        }
    }

    fn unbind(&mut self, count: usize) {
        for name in self.variables.drain(self.variables.len() - count..) {
            if let Name::Written(name) = name {
                self.meanings.remove(&name);
            }
        }
    }
}

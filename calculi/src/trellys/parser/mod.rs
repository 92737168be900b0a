//! Reads a `.trellys` file, and resolves its names. This file reads declarations.

mod binders;
mod equality;
mod terms;

use std::rc::Rc;

use gainsay_engine::{Class, Diagnostic, Span};
use gainsay_kit::{Bound, Fuel, Judged, Reading, Tokens, scope_error, syntax_error};
use rustc_hash::FxHashMap;

use super::MAX_NODES;
use super::lexer::Token;
use super::program::{Constructor, Datatype, Declaration, NAT, Named, Place, Program, Role};
use super::syntax::{Binder, Expr, Proof, Relevance, Symbol, Term};

pub(super) fn parse(text: &str) -> Judged<Program> {
    let mut parser = Parser {
        tokens: Tokens::new(text)?,
        globals: FxHashMap::default(),
        bound: Bound::default(),
        template: None,
        raw: false,
        spare: Fuel::new(MAX_NODES as u64),
    };
    if !declares_nat(text) {
        let nat = Datatype::nat();
        parser.globals.insert(nat.name.clone(), Global::Datatype);
        parser.add_constructors(&nat)?;
    }
    let mut declarations = Vec::new();
    while parser.tokens.peek().is_some() {
        declarations.push(parser.declaration()?);
        while parser.tokens.eat(Token::Separator) {}
    }
    Ok(Program { declarations })
}

fn declares_nat(text: &str) -> bool {
    let mut lexer = <Token as logos::Logos>::lexer(text);
    while let Some(token) = lexer.next() {
        if token == Ok(Token::Data) && lexer.next().is_some() && lexer.slice() == NAT {
            return true;
        }
    }
    false
}

/// What a name that is not a bound variable stands for.
enum Global {
    Datatype,
    Constructor {
        parameters: usize,
    },
    Assumption,
    Definition(Term),
    /// The name of an `eval` or a `raw`, which no term may mention.
    Result,
}

/// The template of a `conv` whose proofs are written inside it.
struct Template {
    depth: u32,
    proofs: Vec<Proof>,
}

struct Parser<'text> {
    tokens: Tokens<'text, Token>,
    globals: FxHashMap<Symbol, Global>,
    bound: Bound<'text>,
    template: Option<Template>,
    /// In an unannotated term, constructors have no parameters.
    raw: bool,
    /// The nodes that numerals and shared binder types may still add to those that are written.
    spare: Fuel,
}

impl<'text> Reading<'text> for Parser<'text> {
    type Token = Token;

    fn tokens(&mut self) -> &mut Tokens<'text, Token> {
        &mut self.tokens
    }
}

impl<'text> Parser<'text> {
    fn declaration(&mut self) -> Judged<Declaration> {
        let keyword = self.tokens.peek();
        if !matches!(keyword, Some(Token::Data | Token::Assume | Token::Def | Token::Eval | Token::Raw)) {
            return Err(self.tokens.unexpected("`data`, `assume`, `def`, `eval` or `raw`"));
        }
        self.tokens.advance();
        let name = Symbol::from(self.tokens.expect(Token::Name, "a name")?);
        if self.globals.contains_key(&name) {
            return Err(already_declared(&name, self.tokens.previous_span()));
        }
        let (declaration, global) = match keyword {
            Some(Token::Data) => (Declaration::Data(self.datatype(&name)?), Global::Datatype),
            Some(Token::Assume) => {
                (Declaration::Assume(name.clone(), self.after(Token::Colon, "`:`", Self::term)?), Global::Assumption)
            }
            Some(Token::Def) => {
                let named = self.named(Role::Definition, &name)?;
                let global = Global::Definition(named.term.clone());
                (Declaration::Named(named), global)
            }
            Some(Token::Eval) => (Declaration::Named(self.named(Role::Evaluated, &name)?), Global::Result),
            _ => (Declaration::Named(self.named(Role::Raw, &name)?), Global::Result),
        };
        self.globals.insert(name, global);
        Ok(declaration)
    }

    fn named(&mut self, role: Role, name: &Symbol) -> Judged<Named> {
        self.raw = role == Role::Raw;
        let ty = if !self.raw && self.tokens.eat(Token::Colon) { Some(self.term()?) } else { None };
        if ty.is_some() || !self.tokens.eat(Token::Equals) {
            self.tokens.expect(Token::Defines, "`:=`")?;
        }
        let term = self.term()?;
        self.raw = false;
        Ok(Named { role, name: name.clone(), ty, term })
    }

    fn datatype(&mut self, name: &Symbol) -> Judged<Rc<Datatype>> {
        let start = self.tokens.span();
        let parameters = self.telescope()?;
        if parameters.iter().any(|parameter| parameter.relevance == Relevance::Irrelevant) {
            return Err(syntax_error(self.tokens.since(start), "a datatype's parameters cannot be irrelevant"));
        }
        if self.tokens.eat(Token::Colon) {
            self.tokens.expect(Token::Star, "`⋆` (a datatype has parameters, but no indices)")?;
        }
        self.globals.insert(name.clone(), Global::Datatype);
        let mut datatype = Datatype { name: name.clone(), parameters, constructors: None };
        if self.tokens.eat(Token::Where) {
            datatype.constructors = Some(self.constructors(&datatype)?);
        }
        self.bound.unbind(datatype.parameters.len());
        self.add_constructors(&datatype)?;
        Ok(Rc::new(datatype))
    }

    fn constructors(&mut self, datatype: &Datatype) -> Judged<Vec<Constructor>> {
        let braced = self.tokens.eat(Token::OpenBrace);
        let mut constructors = Vec::new();
        loop {
            while self.tokens.eat(Token::Separator) {}
            if !self.at_constructor_name() {
                break;
            }
            let place = Place(self.tokens.span());
            let name = self.tokens.advance().into();
            let mut result = self.after(Token::Colon, "`:` and the constructor's type", Self::term)?;
            let mut fields: Vec<Binder> = Vec::new();
            while let Expr::Pi(field, range) = &*result.clone() {
                fields.push(field.clone());
                result = range.clone();
            }
            let uniform =
                datatype.constructor_type(&Constructor { name: Symbol::clone(&name), fields: Vec::new(), place });
            if result != uniform.shift(fields.len() as u32) {
                let message =
                    format!("a constructor's type must end in `{}` applied to its own parameters", datatype.name);
                let advice = "for an index, add a field that is an equation, such as `[p : n = 0]`";
                return Err(Diagnostic::new(Class::Type, "ENV_WF_DTYPE", result.span(), message).note(advice));
            }
            constructors.push(Constructor { name, fields, place });
        }
        if braced {
            self.tokens.expect(Token::CloseBrace, "a constructor or `}`")?;
        }
        Ok(constructors)
    }

    /// Whether two constructors may share a name is for the checker to say.
    fn add_constructors(&mut self, datatype: &Datatype) -> Judged<()> {
        for constructor in datatype.constructors() {
            let global = Global::Constructor { parameters: datatype.parameters.len() };
            if !matches!(self.globals.insert(constructor.name.clone(), global), None | Some(Global::Constructor { .. }))
            {
                return Err(already_declared(&constructor.name, constructor.place.0));
            }
        }
        Ok(())
    }

    fn at_constructor_name(&self) -> bool {
        self.tokens.peek() == Some(Token::Name) || self.tokens.text() == super::program::ZERO
    }

    /// A node that began at `start` and ends here.
    fn node(&self, start: Span, shape: Expr) -> Judged<Term> {
        let term = self.tokens.node(start, shape)?;
        if term.nodes() > MAX_NODES {
            let message = format!("this has more than {MAX_NODES} nodes once its definitions are written out");
            return Err(Diagnostic::new(Class::Limit, "size", term.span(), message));
        }
        Ok(term)
    }

    /// Accounts for nodes that are built but not written, so that a short file cannot take all memory.
    fn spend(&self, nodes: usize, span: Span) -> Judged<()> {
        let message = || format!("the file grows by more than {MAX_NODES} nodes when it is written out");
        self.spare.burn(nodes as u64).map_err(|_| Diagnostic::new(Class::Limit, "size", span, message()))
    }

    /// An annotation that is left out after the last token.
    fn omitted(&self) -> Term {
        Term::at(self.tokens.previous_span(), Expr::Omitted)
    }
}

fn already_declared(name: &str, span: Span) -> Diagnostic {
    scope_error(span, format!("`{name}` is declared already"))
}

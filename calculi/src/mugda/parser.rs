//! The concrete syntax of appendix A.2. Every name is read as a constant, and [`scope`](super::scope) sorts them out.

use gainsay_engine::{Class, Diagnostic, Span};
use gainsay_kit::{Judged, Name, Reading, Tokens, deep, syntax_error};

use super::lexer::Token;
use super::scope;
use super::syntax::{
    Block, Clause, Constant, Data, Declaration, Expr, Function, Id, Let, Parameter, Pattern, Place, Program, Term,
    Typed,
};

/// The deepest that a pattern may be nested.
const MAX_PATTERN_NESTING: usize = 200;
/// The most patterns that a clause may have, nested ones included, and the most parameters of a datatype.
const MAX_WIDTH: usize = 1_000;

/// A well-scoped program, and what is odd about its text.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub program: Program,
    pub warnings: Vec<Diagnostic>,
}

/// Parses a program and checks its scopes.
pub fn parse(text: &str) -> Result<Parsed, Diagnostic> {
    let mut parser = Parser { tokens: Tokens::new(text)?, warnings: Vec::new(), patterns_in_clause: 0 };
    let mut declarations = Vec::new();
    while parser.tokens.peek().is_some() {
        declarations.push(parser.declaration().map_err(|error| parser.blame_comment(error))?);
    }
    Ok(Parsed { program: scope::resolve(declarations)?, warnings: parser.warnings })
}

struct Parser<'text> {
    tokens: Tokens<'text, Token>,
    warnings: Vec<Diagnostic>,
    patterns_in_clause: usize,
}

fn unresolved(name: &str) -> Constant {
    Constant { id: Id(u32::MAX), name: name.into() }
}

fn limit(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Class::Limit, "nesting", span, message)
}

impl<'text> Reading<'text> for Parser<'text> {
    type Token = Token;

    fn tokens(&mut self) -> &mut Tokens<'text, Token> {
        &mut self.tokens
    }
}

impl Parser<'_> {
    fn blame_comment(&self, error: Diagnostic) -> Diagnostic {
        if self.tokens.peek() != Some(Token::UnclosedComment) {
            return error;
        }
        syntax_error(self.tokens.span(), "this comment has no closing `-}`")
    }

    fn declaration(&mut self) -> Judged<Declaration> {
        match self.tokens.peek() {
            Some(Token::Sized | Token::Data | Token::Codata) => self.data().map(Declaration::Data),
            Some(Token::Eval | Token::Let) => self.global_let().map(Declaration::Let),
            Some(Token::Mutual) => self.mutual().map(Declaration::Block),
            Some(keyword @ (Token::Fun | Token::Cofun)) => Ok(Declaration::Block(Block {
                corecursive: keyword == Token::Cofun,
                functions: vec![self.function()?],
            })),
            _ => Err(self.tokens.unexpected("a declaration")),
        }
    }

    fn data(&mut self) -> Judged<Data> {
        let sized = self.tokens.eat(Token::Sized);
        let coinductive = self.tokens.eat(Token::Codata);
        if !coinductive {
            self.tokens.expect(Token::Data, "`data` or `codata`")?;
        }
        let (name, place) = self.name()?;
        let mut parameters = Vec::new();
        while self.tokens.eat(Token::Open) {
            let positive = self.tokens.eat(Token::Plus);
            let Typed { name, ty, place } = self.typed()?;
            self.tokens.expect(Token::Close, "`)`")?;
            if parameters.len() == MAX_WIDTH {
                return Err(limit(place.0, format!("this datatype has more than {MAX_WIDTH} parameters")));
            }
            parameters.push(Parameter { name: Name::Written(name.name), positive, ty });
        }
        let head = Typed { name, ty: self.after(Token::Colon, "`:` or a parameter", Self::expression)?, place };
        Ok(Data { head, sized, coinductive, parameters, constructors: self.braced(Self::typed)? })
    }

    fn global_let(&mut self) -> Judged<Let> {
        let eval = self.tokens.eat(Token::Eval);
        self.tokens.expect(Token::Let, "`let`")?;
        let head = self.typed()?;
        Ok(Let { head, body: self.after(Token::Equals, "`=`", Self::expression)?, eval })
    }

    fn mutual(&mut self) -> Judged<Block> {
        self.tokens.advance();
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        let Some(keyword @ (Token::Fun | Token::Cofun)) = self.tokens.peek() else {
            return Err(self.tokens.unexpected("`fun` or `cofun`"));
        };
        let mut functions = Vec::new();
        while self.tokens.peek() == Some(keyword) {
            functions.push(self.function()?);
        }
        let corecursive = keyword == Token::Cofun;
        self.tokens.expect(Token::CloseBrace, if corecursive { "`cofun` or `}`" } else { "`fun` or `}`" })?;
        Ok(Block { corecursive, functions })
    }

    fn function(&mut self) -> Judged<Function> {
        self.tokens.advance();
        let head = self.typed()?;
        let clauses = self.braced(|parser| parser.clause(&head.name))?;
        Ok(Function { head, clauses: clauses.into() })
    }

    /// A list in braces, in which semicolons may be doubled, lead and trail.
    fn braced<T>(&mut self, mut item: impl FnMut(&mut Self) -> Judged<T>) -> Judged<Vec<T>> {
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        let mut items = Vec::new();
        loop {
            while self.tokens.eat(Token::Semicolon) {}
            if self.tokens.eat(Token::CloseBrace) {
                return Ok(items);
            }
            items.push(item(self)?);
            if !matches!(self.tokens.peek(), Some(Token::Semicolon | Token::CloseBrace)) {
                return Err(self.tokens.unexpected("`;` or `}`"));
            }
        }
    }

    fn name(&mut self) -> Judged<(Constant, Place)> {
        let place = Place(self.tokens.span());
        Ok((unresolved(self.tokens.expect(Token::Name, "a name")?), place))
    }

    fn typed(&mut self) -> Judged<Typed> {
        let (name, place) = self.name()?;
        Ok(Typed { name, ty: self.after(Token::Colon, "`:`", Self::expression)?, place })
    }

    fn clause(&mut self, function: &Constant) -> Judged<Clause> {
        let (written, Place(start)) = self.name()?;
        if written != *function {
            let message = format!("this clause of `{}` is headed `{}`", function.name, written.name);
            self.warnings.push(Diagnostic::new(Class::Scope, "clause head", start, message));
        }
        self.patterns_in_clause = 0;
        let patterns = self.patterns(0)?;
        let place = Place(self.tokens.since(start));
        Ok(Clause { patterns, body: self.after(Token::Equals, "a pattern or `=`", Self::expression)?, place })
    }

    fn patterns(&mut self, depth: usize) -> Judged<Vec<Pattern>> {
        let mut patterns = Vec::new();
        while matches!(self.tokens.peek(), Some(Token::Name | Token::Dot | Token::Open)) {
            patterns.push(self.pattern(depth, false)?);
        }
        Ok(patterns)
    }

    /// A pattern. A constructor takes arguments only where it is `enclosed` in parentheses.
    fn pattern(&mut self, depth: usize, enclosed: bool) -> Judged<Pattern> {
        let start = self.tokens.span();
        self.patterns_in_clause += usize::from(self.tokens.peek() != Some(Token::Open));
        if depth > MAX_PATTERN_NESTING {
            return Err(limit(start, format!("this pattern is nested more than {MAX_PATTERN_NESTING} deep")));
        } else if self.patterns_in_clause > MAX_WIDTH {
            return Err(limit(start, format!("this clause has more than {MAX_WIDTH} patterns")));
        }
        deep(|| match self.tokens.peek() {
            Some(Token::Name) => {
                let name = unresolved(self.tokens.advance());
                let parts = if enclosed { self.patterns(depth)? } else { Vec::new() };
                Ok(Pattern::Constructor(name, parts, Place(self.tokens.since(start))))
            }
            Some(Token::Dot) => {
                self.tokens.advance();
                self.atom().map(Pattern::Dot)
            }
            Some(Token::Successor) => {
                self.tokens.advance();
                let size = self.pattern(depth + 1, false)?;
                Ok(Pattern::Successor(Box::new(size), Place(self.tokens.since(start))))
            }
            Some(Token::Open) => {
                self.tokens.advance();
                let pattern = self.pattern(depth + 1, true)?;
                self.tokens.expect(Token::Close, "`)`").map(|_| pattern)
            }
            _ => Err(self.tokens.unexpected("a pattern")),
        })
    }

    fn expression(&mut self) -> Judged<Term> {
        self.nested(Self::binder_or_arrow)
    }

    fn binder_or_arrow(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let shape = match [0, 1, 2].map(|distance| self.tokens.peek_ahead(distance)) {
            [Some(Token::Lambda), ..] => {
                self.tokens.advance();
                let (name, _) = self.name()?;
                Expr::Lambda(Name::Written(name.name), self.after(Token::Arrow, "`->`", Self::expression)?)
            }
            [Some(Token::Let), ..] => {
                self.tokens.advance();
                let Typed { name, ty, .. } = self.typed()?;
                let bound = self.after(Token::Equals, "`=`", Self::expression)?;
                Expr::Let(Name::Written(name.name), ty, bound, self.after(Token::In, "`in`", Self::expression)?)
            }
            [Some(Token::Open), Some(Token::Name), Some(Token::Colon)] => {
                self.tokens.advance();
                let Typed { name, ty, .. } = self.typed()?;
                self.tokens.expect(Token::Close, "`)`")?;
                Expr::Pi(Name::Written(name.name), ty, self.after(Token::Arrow, "`->`", Self::expression)?)
            }
            _ => {
                let left = self.application()?;
                if !self.tokens.eat(Token::Arrow) {
                    return Ok(left);
                }
                Expr::Pi(Name::Hint("x"), left, self.expression()?)
            }
        };
        self.tokens.node(start, shape)
    }

    fn application(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let mut term = self.successor_or_atom()?;
        while matches!(self.tokens.peek(), Some(Token::Name | Token::Set | Token::Size | Token::Infinity | Token::Open))
        {
            let argument = self.atom()?;
            term = self.tokens.node(start, Expr::Apply(term, argument))?;
        }
        Ok(term)
    }

    fn successor_or_atom(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        if !self.tokens.eat(Token::Successor) {
            return self.atom();
        }
        let size = self.nested(Self::successor_or_atom)?;
        self.tokens.node(start, Expr::Successor(size))
    }

    fn atom(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let shape = match self.tokens.peek() {
            Some(Token::Name) => Expr::Constant(unresolved(self.tokens.text())),
            Some(Token::Set) => Expr::Set,
            Some(Token::Size) => Expr::Size,
            Some(Token::Infinity) => Expr::Infinity,
            Some(Token::Open) => {
                self.tokens.advance();
                return self.before(Self::expression, Token::Close, "`)`");
            }
            _ => return Err(self.tokens.unexpected("an expression")),
        };
        self.tokens.advance();
        self.tokens.node(start, shape)
    }
}

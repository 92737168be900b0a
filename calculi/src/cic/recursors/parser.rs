//! Reads a program. A name that no binder has is a constant, which the kernel looks up.

use std::rc::Rc;

use gainsay_engine::{Class, Diagnostic, Span};
use gainsay_kit::{Name, Scope, Tokens, deep};

use super::level::Level;
use super::lexer::{Token, is_keyword};
use super::syntax::{
    Block, Claim, Count, Data, Declaration, Definition, Expr, Fact, Global, Kind, Parameters, Program, Term,
};

type Parsed<T> = Result<T, Diagnostic>;

/// The first line of a program of this dialect.
pub(super) const HEADER: &str = "dialect recursors";

/// The highest number, and the most nodes in a level.
const MOST: usize = 200;

/// The highest that a term may be. Opening a binder copies its body, so the cost is quadratic in this.
const MOST_HEIGHT: usize = 2000;

/// Whether `text` asks for this dialect.
pub fn is_of_dialect(text: &str) -> bool {
    let mut words = text.lines().flat_map(|line| line.split("--").next().unwrap_or(line).split_whitespace());
    words.next() == HEADER.split(' ').next()
}

pub fn parse(text: &str) -> Parsed<Program> {
    let mut parser = Parser { tokens: Tokens::new(text)?, scope: Scope::default(), depth: 0 };
    for word in HEADER.split(' ') {
        parser.expect_keyword(word)?;
    }
    let mut program = Program::default();
    while parser.tokens.peek().is_some() {
        program.declarations.push(parser.declaration()?);
    }
    Ok(program)
}

struct Parser<'text> {
    tokens: Tokens<'text, Token>,
    /// For each bound name, the number of binders outside its own.
    scope: Scope<'text, u32>,
    depth: u32,
}

impl<'text> Parser<'text> {
    fn keyword(&mut self, word: &str) -> bool {
        self.tokens.text() == word && self.tokens.eat(Token::Word)
    }

    fn expect_keyword(&mut self, word: &str) -> Parsed<()> {
        if self.keyword(word) { Ok(()) } else { Err(self.tokens.unexpected(&format!("`{word}`"))) }
    }

    /// One of the words in `table`, if it is next.
    fn one_of<T: Copy>(&mut self, table: &[(T, &str)]) -> Option<T> {
        table.iter().find(|(_, word)| self.keyword(word)).map(|(item, _)| *item)
    }

    fn is_at_name(&self) -> bool {
        let word = self.tokens.text();
        self.tokens.peek() == Some(Token::Word) && !is_keyword(word.trim_end_matches('.')) && !word.contains("..")
    }

    /// A name with no dot in it.
    fn plain_name(&mut self) -> Parsed<&'text str> {
        let is_plain = self.is_at_name() && !self.tokens.text().contains('.');
        if is_plain { Ok(self.tokens.advance()) } else { Err(self.tokens.unexpected("a name without a dot")) }
    }

    /// `name` or `name.{item, …}`
    fn name_with<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<(&'text str, Vec<T>)> {
        if !self.is_at_name() {
            return Err(self.tokens.unexpected("a name"));
        }
        let word = self.tokens.advance();
        let Some(name) = word.strip_suffix('.') else { return Ok((word, Vec::new())) };
        self.tokens.expect(Token::OpenBrace, "`{` and levels")?;
        let mut items = vec![item(self)?];
        while self.tokens.eat(Token::Comma) {
            items.push(item(self)?);
        }
        self.tokens.expect(Token::CloseBrace, "`,` or `}`")?;
        Ok((name, items))
    }

    /// The name that a declaration starts with, and its level parameters.
    fn declared_name(&mut self) -> Parsed<(Global, Parameters)> {
        let (name, levels) = self.name_with(Self::plain_name)?;
        Ok((Global(name.into()), levels.into_iter().map(Rc::from).collect()))
    }

    fn global(&mut self) -> Parsed<Global> {
        let is_name = self.is_at_name() && !self.tokens.text().ends_with('.');
        if is_name { Ok(Global(self.tokens.advance().into())) } else { Err(self.tokens.unexpected("a name")) }
    }

    fn number(&mut self, least: usize) -> Parsed<usize> {
        crate::cic::matching::lexer::number(&mut self.tokens, least, MOST)
    }

    fn bind(&mut self, name: &'text str) {
        self.scope.push(name, self.depth);
        self.depth += 1;
    }

    fn unbind(&mut self, count: usize) {
        for _ in 0..count {
            self.scope.pop();
            self.depth -= 1;
        }
    }

    /// `token term`
    fn term_after(&mut self, token: Token, wanted: &str) -> Parsed<Term> {
        self.tokens.expect(token, wanted)?;
        self.term()
    }

    fn declaration(&mut self) -> Parsed<Declaration> {
        if let Some(kind) = self.one_of(&Kind::ALL) {
            let (name, levels) = self.declared_name()?;
            let ty = self.term_after(Token::Colon, "`:`")?;
            let body = self.term_after(Token::Equals, "`=`")?;
            return Ok(Declaration::Definition(Definition { kind, name, levels, ty, body }));
        }
        let is_mutual = self.keyword("mutual");
        if is_mutual {
            self.tokens.expect(Token::OpenBrace, "`{`")?;
        } else if self.tokens.text() != "data" {
            return Err(self.tokens.unexpected("a declaration, such as `def` or `data`"));
        }
        let mut block = self.data()?;
        while is_mutual && !self.tokens.eat(Token::CloseBrace) {
            let start = self.tokens.span();
            let next = self.data()?;
            if next.levels != block.levels || next.parameters != block.parameters {
                let message = "the datatypes of a block must have the same levels, and as many parameters";
                return Err(Diagnostic::new(Class::Parse, "syntax", start, message));
            }
            block.data.extend(next.data);
        }
        while self.keyword("claim") {
            block.claims.push(Claim { about: self.global()?, fact: self.fact()? });
        }
        Ok(Declaration::Block(block))
    }

    /// A block of one datatype. It has binders for its parameters, or else their number.
    fn data(&mut self) -> Parsed<Block> {
        self.expect_keyword("data")?;
        let start = self.tokens.span();
        let (name, levels) = self.declared_name()?;
        let count = if self.tokens.peek() == Some(Token::Number) { Some(self.number(0)?) } else { None };
        let binders = if count.is_none() { self.binders()? } else { Vec::new() };
        let ty = wrap(Expr::Pi, start, &binders, self.term_after(Token::Colon, "`:`")?)?;
        let mut constructors = Vec::new();
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        while !self.tokens.eat(Token::CloseBrace) {
            let start = self.tokens.span();
            let constructor = Global(format!("{name}.{}", self.plain_name()?).into());
            constructors.push((constructor, wrap(Expr::Pi, start, &binders, self.term_after(Token::Colon, "`:`")?)?));
            if self.tokens.peek() != Some(Token::CloseBrace) {
                self.tokens.expect(Token::Semicolon, "`;` or `}`")?;
            }
        }
        self.unbind(binders.len());
        let data = vec![Data { name, ty, constructors }];
        Ok(Block { levels, parameters: count.unwrap_or(binders.len()), data, claims: Vec::new() })
    }

    fn fact(&mut self) -> Parsed<Fact> {
        if let Some(count) = self.one_of(&Count::ALL) {
            Ok(Fact::Count(count, self.number(0)?))
        } else if self.keyword("large") {
            Ok(Fact::Large)
        } else if self.keyword("type") {
            Ok(Fact::Type(self.term_after(Token::Equals, "`=`")?))
        } else if self.keyword("rule") {
            Ok(Fact::Rule(self.number(1)? - 1, self.term_after(Token::Equals, "`=`")?))
        } else {
            Err(self.tokens.unexpected("what is claimed, such as `fields`, `k`, `large`, `rule` or `type`"))
        }
    }

    /// `(x y : A) …`. The names stay bound.
    fn binders(&mut self) -> Parsed<Vec<(Name, Term)>> {
        let mut binders = Vec::new();
        while self.tokens.eat(Token::Open) {
            let mut names = vec![self.plain_name()?];
            while self.is_at_name() {
                names.push(self.plain_name()?);
            }
            let ty = self.term_after(Token::Colon, "`:`")?;
            self.tokens.expect(Token::Close, "`)`")?;
            for (place, name) in names.into_iter().enumerate() {
                binders.push((Name::written(name), ty.shift(place as u32)));
                self.bind(name);
            }
        }
        Ok(binders)
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.tokens.enter()?;
        let result = deep(|| read(self));
        self.tokens.leave();
        result
    }

    fn term(&mut self) -> Parsed<Term> {
        self.nested(Self::loose_term)
    }

    fn loose_term(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        let is_lambda = self.tokens.eat(Token::Lambda);
        if is_lambda || self.tokens.eat(Token::Pi) || self.keyword("Pi") {
            let binders = self.binders()?;
            if binders.is_empty() {
                return Err(self.tokens.unexpected("a binder, such as `(x : A)`"));
            }
            let body = self.term_after(Token::Dot, "`(` or `.`")?;
            self.unbind(binders.len());
            return wrap(if is_lambda { Expr::Lambda } else { Expr::Pi }, self.tokens.since(start), &binders, body);
        } else if self.keyword("let") {
            let name = self.plain_name()?;
            let ty = self.term_after(Token::Colon, "`:`")?;
            let value = self.term_after(Token::Equals, "`=`")?;
            self.expect_keyword("in")?;
            let body = self.term_under(name)?;
            return node(self.tokens.since(start), Expr::Let(Name::written(name), ty, value, body));
        }
        let left = self.application()?;
        if !self.tokens.eat(Token::Arrow) {
            return Ok(left);
        }
        let right = self.term_under("")?;
        node(self.tokens.since(start), Expr::Pi(Name::Hint("x"), left, right))
    }

    fn term_under(&mut self, name: &'text str) -> Parsed<Term> {
        self.bind(name);
        let term = self.term()?;
        self.unbind(1);
        Ok(term)
    }

    fn application(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        let mut term = if self.keyword("Sort") {
            let level = self.level_atom()?;
            node(self.tokens.since(start), Expr::Sort(level))?
        } else if self.keyword("proj") {
            let projection = Expr::Project(self.global()?, self.number(1)? - 1, self.atom()?);
            node(self.tokens.since(start), projection)?
        } else {
            self.atom()?
        };
        while self.is_at_name() || matches!(self.tokens.text(), "(" | "Prop" | "Type") {
            let argument = self.atom()?;
            term = node(self.tokens.since(start), Expr::Apply(term, argument))?;
        }
        Ok(term)
    }

    fn atom(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        if self.tokens.eat(Token::Open) {
            let term = self.term()?;
            self.tokens.expect(Token::Close, "`)`")?;
            return Ok(term);
        } else if let Some(number) = self.one_of(&[(0, "Prop"), (1, "Type")]) {
            return node(start, Expr::Sort(Level::number(number)));
        } else if !self.is_at_name() {
            return Err(self.tokens.unexpected("a term"));
        }
        let (name, levels) = self.name_with(Self::level)?;
        let shape = match self.scope.get(name).filter(|_| levels.is_empty()) {
            Some(outside) => Expr::Variable(gainsay_kit::Index(self.depth - 1 - outside)),
            None => Expr::Constant(Global(name.into()), levels.into()),
        };
        node(self.tokens.since(start), shape)
    }

    fn level(&mut self) -> Parsed<Level> {
        let start = self.tokens.span();
        let mut level = if self.keyword("max") {
            Level::Max(self.level_atom()?.into(), self.level_atom()?.into())
        } else if self.keyword("imax") {
            Level::IMax(self.level_atom()?.into(), self.level_atom()?.into())
        } else {
            self.level_atom()?
        };
        if self.tokens.eat(Token::Plus) {
            level = level.plus(self.number(0)? as u32);
        }
        let message = || format!("this level has more than {} parts", 2 * MOST);
        let too_large = || Diagnostic::new(Class::Limit, "nesting", self.tokens.since(start), message());
        Some(level).filter(|level| level.nodes() <= 2 * MOST).ok_or_else(too_large)
    }

    fn level_atom(&mut self) -> Parsed<Level> {
        if self.tokens.eat(Token::Open) {
            let level = self.nested(Self::level)?;
            self.tokens.expect(Token::Close, "`)`")?;
            Ok(level)
        } else if self.tokens.peek() == Some(Token::Number) {
            Ok(Level::number(self.number(0)? as u32))
        } else if self.is_at_name() {
            Ok(Level::Parameter(self.plain_name()?.into()))
        } else {
            Err(self.tokens.unexpected("a level"))
        }
    }
}

fn node(span: Span, shape: Expr) -> Parsed<Term> {
    let too_high =
        || Diagnostic::new(Class::Limit, "nesting", span, format!("this is nested more than {MOST_HEIGHT} deep"));
    Some(Term::at(span, shape)).filter(|term| term.height() <= MOST_HEIGHT).ok_or_else(too_high)
}

fn wrap(form: fn(Name, Term, Term) -> Expr, span: Span, binders: &[(Name, Term)], body: Term) -> Parsed<Term> {
    binders.iter().rev().try_fold(body, |body, (name, ty)| node(span, form(name.clone(), ty.clone(), body)))
}

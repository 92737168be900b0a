//! Reads a program. A name that no binder has is a constant, which the kernel looks up.

use std::rc::Rc;

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Judged, Reading, syntax_error};

use super::level::Level;
use super::syntax::{
    Block, Claim, Count, Data, Declaration, Definition, Expr, Fact, Global, Kind, Parameters, Program, Term,
};
use crate::cic::lexer::{Alphabet, Token};
use crate::cic::parser::{Form, Grammar, Let, Parser};

/// The first line of a program of this dialect.
pub(super) const HEADER: &str = "dialect recursors";

/// The most nodes in a level.
const LEVEL_NODES: usize = 400;

/// Whether `text` asks for this dialect.
pub fn is_of_dialect(text: &str) -> bool {
    let mut words = text.lines().flat_map(|line| line.split("--").next().unwrap_or(line).split_whitespace());
    words.next() == HEADER.split(' ').next()
}

pub fn parse(text: &str) -> Judged<Program> {
    let mut parser = Parser::<Recursors>::new(text)?;
    for word in HEADER.split(' ') {
        parser.tokens.expect_word(word)?;
    }
    let mut program = Program::default();
    while parser.tokens.peek().is_some() {
        program.declarations.push(parser.declaration()?);
    }
    Ok(program)
}

#[derive(Default)]
struct Recursors;

impl<'text> Grammar<'text> for Recursors {
    type Expr = Expr;

    const LAMBDA: Form<Expr> = Expr::Lambda;
    const PI: Form<Expr> = Expr::Pi;
    const LET: Let<Expr> = Expr::Let;
    const ALPHABET: Alphabet = Alphabet::Dotted;
    const MOST: usize = 200;
    // Opening a binder copies its body, so the cost is quadratic in this.
    const MOST_HEIGHT: usize = 2000;

    fn is_name(word: &str) -> bool {
        !is_keyword(word.trim_end_matches('.')) && !word.contains("..")
    }

    fn application(parser: &mut Parser<'text, Self>) -> Judged<Term> {
        let start = parser.tokens.span();
        let mut term = if parser.tokens.eat_word("Sort") {
            let level = parser.level_atom()?;
            parser.node(start, Expr::Sort(level))?
        } else if parser.tokens.eat_word("proj") {
            let projection = Expr::Project(parser.global()?, parser.number(1)? - 1, parser.atom()?);
            parser.node(start, projection)?
        } else {
            parser.atom()?
        };
        while parser.is_at_name() || matches!(parser.tokens.text(), "(" | "Prop" | "Type") {
            let argument = parser.atom()?;
            term = parser.node(start, Expr::Apply(term, argument))?;
        }
        Ok(term)
    }
}

pub(super) fn is_keyword(word: &str) -> bool {
    let starts_declaration = matches!(word, "claim" | "data" | "mutual") || Kind::ALL.iter().any(|it| it.1 == word);
    starts_declaration || matches!(word, "Pi" | "Prop" | "Sort" | "Type" | "imax" | "in" | "let" | "max" | "proj")
}

impl<'text> Parser<'text, Recursors> {
    /// One of the words in `table`, if it is next.
    fn one_of<T: Copy>(&mut self, table: &[(T, &str)]) -> Option<T> {
        table.iter().find(|(_, word)| self.tokens.eat_word(word)).map(|(item, _)| *item)
    }

    /// `name` or `name.{item, …}`
    fn name_with<T>(&mut self, item: fn(&mut Self) -> Judged<T>) -> Judged<(&'text str, Vec<T>)> {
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
    fn declared_name(&mut self) -> Judged<(Global, Parameters)> {
        let (name, levels) = self.name_with(Self::name)?;
        Ok((Global(name.into()), levels.into_iter().map(Rc::from).collect()))
    }

    fn global(&mut self) -> Judged<Global> {
        let is_name = self.is_at_name() && !self.tokens.text().ends_with('.');
        if is_name { Ok(Global(self.tokens.advance().into())) } else { Err(self.tokens.unexpected("a name")) }
    }

    fn declaration(&mut self) -> Judged<Declaration> {
        if let Some(kind) = self.one_of(&Kind::ALL) {
            let (name, levels) = self.declared_name()?;
            let ty = self.annotation()?;
            let body = self.value()?;
            return Ok(Declaration::Definition(Definition { kind, name, levels, ty, body }));
        }
        let is_mutual = self.tokens.eat_word("mutual");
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
                return Err(syntax_error(start, message));
            }
            block.data.extend(next.data);
        }
        while self.tokens.eat_word("claim") {
            block.claims.push(Claim { about: self.global()?, fact: self.fact()? });
        }
        Ok(Declaration::Block(block))
    }

    /// A block of one datatype. It has binders for its parameters, or else their number.
    fn data(&mut self) -> Judged<Block> {
        self.tokens.expect_word("data")?;
        let start = self.tokens.span();
        let (name, levels) = self.declared_name()?;
        let count = if self.tokens.peek() == Some(Token::Number) { Some(self.number(0)?) } else { None };
        let binders = if count.is_none() { self.binders()? } else { Vec::new() };
        let (ty, constructors) = self.signature(start, &binders)?;
        let constructors =
            constructors.into_iter().map(|(own, ty)| (Global(format!("{name}.{own}").into()), ty)).collect();
        let data = vec![Data { name, ty, constructors }];
        Ok(Block { levels, parameters: count.unwrap_or(binders.len()), data, claims: Vec::new() })
    }

    fn fact(&mut self) -> Judged<Fact> {
        if let Some(count) = self.one_of(&Count::ALL) {
            Ok(Fact::Count(count, self.number(0)?))
        } else if self.tokens.eat_word("large") {
            Ok(Fact::Large)
        } else if self.tokens.eat_word("type") {
            Ok(Fact::Type(self.value()?))
        } else if self.tokens.eat_word("rule") {
            Ok(Fact::Rule(self.number(1)? - 1, self.value()?))
        } else {
            Err(self.tokens.unexpected("what is claimed, such as `fields`, `k`, `large`, `rule` or `type`"))
        }
    }

    fn atom(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        if self.tokens.eat(Token::Open) {
            return self.before(Self::term, Token::Close, "`)`");
        } else if let Some(number) = self.one_of(&[(0, "Prop"), (1, "Type")]) {
            return self.node(start, Expr::Sort(Level::number(number)));
        } else if !self.is_at_name() {
            return Err(self.tokens.unexpected("a term"));
        }
        let (name, levels) = self.name_with(Self::level)?;
        let shape = match self.bound.index(name).filter(|_| levels.is_empty()) {
            Some(index) => Expr::Variable(index),
            None => Expr::Constant(Global(name.into()), levels.into()),
        };
        self.node(start, shape)
    }

    fn level(&mut self) -> Judged<Level> {
        let start = self.tokens.span();
        let mut level = if self.tokens.eat_word("max") {
            Level::Max(self.level_atom()?.into(), self.level_atom()?.into())
        } else if self.tokens.eat_word("imax") {
            Level::IMax(self.level_atom()?.into(), self.level_atom()?.into())
        } else {
            self.level_atom()?
        };
        if self.tokens.eat(Token::Plus) {
            level = level.plus(self.number(0)? as u32);
        }
        let message = || format!("this level has more than {} parts", LEVEL_NODES);
        let too_large = || Diagnostic::new(Class::Limit, "nesting", self.tokens.since(start), message());
        Some(level).filter(|level| level.nodes() <= LEVEL_NODES).ok_or_else(too_large)
    }

    fn level_atom(&mut self) -> Judged<Level> {
        if self.tokens.eat(Token::Open) {
            let level = self.nested(Self::level)?;
            self.tokens.expect(Token::Close, "`)`")?;
            Ok(level)
        } else if self.tokens.peek() == Some(Token::Number) {
            Ok(Level::number(self.number(0)? as u32))
        } else if self.is_at_name() {
            Ok(Level::Parameter(self.name()?.into()))
        } else {
            Err(self.tokens.unexpected("a level"))
        }
    }
}

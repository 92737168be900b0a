//! Files: declarations, fixities and includes.

mod operators;
mod terms;

use gainsay_engine::Import;
use gainsay_kit::{Bound, Judged, Name, Place, Reading, Tokens, scope_error, syntax_error};
use logos::Logos;
use operators::Fixities;
use rustc_hash::FxHashMap;

use super::lexer::Token;
use super::program::{Declaration, Item, Order, Program, Role};
use super::syntax::Symbol;

struct Parser<'text> {
    tokens: Tokens<'text, Token>,
    bound: Bound<'text>,
    fixities: Fixities<'text>,
    /// Whether `>` would end the binder of `<x : A> b`.
    is_in_angles: bool,
}

/// The files that `text` includes. The parser itself passes over `#include`.
pub fn imports(text: &str) -> Vec<Import> {
    let tokens = Token::lexer(text).spanned().take_while(|(token, _)| token.is_ok());
    let includes = tokens.filter(|(token, _)| *token == Ok(Token::Include));
    let import = |(_, range): (_, std::ops::Range<usize>)| {
        let quoted = text[range.clone()].trim_start_matches("#include").trim_start();
        Import::new(&quoted[1..quoted.len() - 1], range.into(), "")
    };
    includes.map(import).collect()
}

impl Program {
    pub(super) fn read(text: &str) -> Judged<Self> {
        let (tokens, fixities) = (Tokens::new(text)?, Fixities::default());
        let mut parser = Parser { tokens, bound: Bound::default(), fixities, is_in_angles: false };
        let declarations = merged(parser.declarations()?)?;
        let problem = parser.problem()?;
        match parser.tokens.peek() {
            None => Ok(Self { declarations, problem }),
            Some(Token::Operator) => Err(parser.without_fixity()),
            Some(_) if problem.is_empty() => Err(parser.tokens.unexpected("`defn`, `unsound`, `query` or `fixity`")),
            Some(_) => Err(parser.tokens.unexpected("`#forall`, `#exists` or `#equal`")),
        }
    }
}

/// Keeps the first of declarations that say the same, each with its axioms.
fn merged(blocks: Vec<Vec<Declaration>>) -> Judged<Vec<Declaration>> {
    let mut first = FxHashMap::default();
    let mut declarations = Vec::new();
    for block in &blocks {
        let key = |declaration: &Declaration| (declaration.name.clone(), declaration.role == Role::Query);
        if block.first().and_then(|head| first.get(&key(head))) == Some(&block) {
            continue;
        }
        for declaration in block {
            if first.insert(key(declaration), block).is_some() {
                let message = format!("`{}` is declared twice, in different ways", declaration.name);
                return Err(scope_error(declaration.place.0, message));
            }
            declarations.push(declaration.clone());
        }
    }
    Ok(declarations)
}

impl<'text> Reading<'text> for Parser<'text> {
    type Token = Token;

    fn tokens(&mut self) -> &mut Tokens<'text, Token> {
        &mut self.tokens
    }
}

impl<'text> Parser<'text> {
    fn declarations(&mut self) -> Judged<Vec<Vec<Declaration>>> {
        let mut blocks = Vec::new();
        loop {
            match self.tokens.peek() {
                Some(Token::Include) => drop(self.tokens.advance()),
                Some(Token::Fixity) => self.fixity()?,
                Some(Token::Defn | Token::Unsound) => blocks.push(self.definition()?),
                Some(Token::Query) => blocks.push(vec![self.declaration(Token::Equals, "`=`", Role::Query)?]),
                _ => return Ok(blocks),
            }
        }
    }

    /// A `defn` or an `unsound`, with its value or its axioms.
    fn definition(&mut self) -> Judged<Vec<Declaration>> {
        let is_unsound = self.tokens.peek() == Some(Token::Unsound);
        let mut head = self.declaration(Token::Colon, "`:`", Role::Constant)?;
        if self.tokens.eat(Token::As) {
            head.role = Role::Definition(self.term()?);
            return Ok(vec![Declaration { is_unsound, ..head }]);
        }
        let family = head.name.clone();
        let mut block = vec![head];
        while let Some(bar @ (Token::Concurrent | Token::Sequential)) = self.tokens.peek() {
            let order = if bar == Token::Concurrent { Order::Concurrent } else { Order::Sequential };
            block.push(self.declaration(Token::Equals, "`=`", Role::Axiom(family.clone(), order))?);
        }
        Ok(block.into_iter().map(|declaration| Declaration { is_unsound, ..declaration }).collect())
    }

    /// A keyword, a name, `separator` and a type.
    fn declaration(&mut self, separator: Token, wanted: &str, role: Role) -> Judged<Declaration> {
        self.tokens.advance();
        let place = Place(self.tokens.span());
        let name: Symbol = self.declared_name()?.into();
        self.tokens.expect(separator, wanted)?;
        Ok(Declaration { place, ..Declaration::new(name, self.term()?, role) })
    }

    fn declared_name(&mut self) -> Judged<&'text str> {
        match self.tokens.peek() {
            Some(Token::Operator) => Ok(self.tokens.advance()),
            Some(Token::Name) if !is_capitalised(self.tokens.text()) => Ok(self.tokens.advance()),
            Some(Token::Prop | Token::Type) => {
                Err(syntax_error(self.tokens.span(), format!("the sort `{}` cannot be declared", self.tokens.text())))
            }
            _ => Err(self.tokens.unexpected("a name in lower case, or an operator")),
        }
    }

    fn problem(&mut self) -> Judged<Vec<Item>> {
        let mut items = Vec::new();
        while let Some(token @ (Token::Universal | Token::Existential | Token::Equation)) = self.tokens.peek() {
            self.tokens.advance();
            if token == Token::Equation {
                let left = self.before(Self::term, Token::Equals, "`=`")?;
                items.push(Item::Equation(left, self.term()?));
                continue;
            }
            let name = self.tokens.expect(Token::Name, "a name")?;
            let ty = self.after(Token::Colon, "`:`", Self::term)?;
            items.push(if token == Token::Universal {
                Item::Forall(Name::written(name), ty)
            } else {
                Item::Exists(Name::written(name), ty, self.if_after(Token::Equals, Self::term)?)
            });
            self.bound.bind(name);
        }
        Ok(items)
    }
}

/// Whether a name that is not bound is quantified at the front of its declaration.
pub(super) fn is_capitalised(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

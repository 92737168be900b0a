//! Reads the forms that bind variables.

use gainsay_engine::Span;
use gainsay_kit::{Judged, Name, Reading, scope_error};

use super::{Global, Parser};
use crate::trellys::lexer::Token;
use crate::trellys::syntax::Relevance::{self, Irrelevant, Relevant};
use crate::trellys::syntax::{Argument, Binder, Branch, Case, Expr, Term};

/// The name of a variable that was given none. No token is spelt so.
pub(super) const UNNAMED: &str = "";

impl<'text> Parser<'text> {
    /// Whether `(x y : A)` or `[x y : A]` comes next.
    pub(super) fn at_typed_binder(&self) -> bool {
        let names = (1..).take_while(|&ahead| self.tokens.peek_ahead(ahead) == Some(Token::Name)).count();
        matches!(self.tokens.peek(), Some(Token::OpenParen | Token::OpenBracket))
            && names > 0
            && self.tokens.peek_ahead(names + 1) == Some(Token::Colon)
    }

    /// Reads `(x : A) [y z : B] …`, and binds its variables.
    pub(super) fn telescope(&mut self) -> Judged<Vec<Binder>> {
        let mut binders = Vec::new();
        while self.at_typed_binder() {
            self.typed_binders(&mut binders)?;
        }
        Ok(binders)
    }

    fn typed_binders(&mut self, binders: &mut Vec<Binder>) -> Judged<()> {
        let (relevance, close, wanted) = match self.tokens.advance() {
            "(" => (Relevant, Token::CloseParen, "`)`"),
            _ => (Irrelevant, Token::CloseBracket, "`]`"),
        };
        let mut names = Vec::new();
        while !self.tokens.eat(Token::Colon) {
            names.push(self.tokens.advance());
        }
        let ty = self.term()?;
        self.tokens.expect(close, wanted)?;
        self.spend(if ty.loose() == 0 { 0 } else { ty.nodes() * (names.len() - 1) }, ty.span())?;
        for (earlier, name) in (0..).zip(names) {
            binders.push(self.binder(relevance, name, ty.shift(earlier)));
        }
        Ok(())
    }

    pub(super) fn binder(&mut self, relevance: Relevance, name: &'text str, ty: Term) -> Binder {
        self.bound.bind(name);
        Binder { relevance, name: if name == UNNAMED { Name::Hint("x") } else { Name::written(name) }, ty }
    }

    /// A telescope in which types may be left out: `x`, `[x]` and `[]` are binders too.
    fn patterns(&mut self) -> Judged<Vec<Binder>> {
        let mut binders = Vec::new();
        loop {
            let (relevance, name) = match self.tokens.peek() {
                _ if self.at_typed_binder() => {
                    self.typed_binders(&mut binders)?;
                    continue;
                }
                Some(Token::Name) => (Relevant, self.tokens.advance()),
                Some(Token::Placeholder) => {
                    self.tokens.advance();
                    (Irrelevant, UNNAMED)
                }
                Some(Token::OpenBracket) => {
                    self.tokens.advance();
                    let name = if self.tokens.peek() == Some(Token::Name) { self.tokens.advance() } else { UNNAMED };
                    self.tokens.expect(Token::CloseBracket, "`]`")?;
                    (Irrelevant, name)
                }
                _ => return Ok(binders),
            };
            binders.push(self.binder(relevance, name, self.omitted()));
        }
    }

    /// Reads a body, and closes `binders` over it, innermost first.
    pub(super) fn close(&mut self, start: Span, binders: Vec<Binder>, form: fn(Binder, Term) -> Expr) -> Judged<Term> {
        let body = self.term()?;
        self.bound.unbind(binders.len());
        binders.into_iter().try_rfold(body, |body, binder| self.node(start, form(binder, body)))
    }

    /// After `λ`: `x : A. b`, or any number of binders and `. b`.
    pub(super) fn lambda(&mut self, start: Span) -> Judged<Term> {
        let binders = if self.tokens.peek() == Some(Token::Name) && self.tokens.peek_ahead(1) == Some(Token::Colon) {
            let (name, ty) = self.annotated_name()?;
            vec![self.binder(Relevant, name, ty)]
        } else {
            self.patterns()?
        };
        if binders.is_empty() {
            return Err(self.tokens.unexpected("a variable"));
        }
        self.tokens.expect(Token::Dot, "`.`")?;
        self.close(start, binders, Expr::Lam)
    }

    /// After `rec`: `f : A. a`.
    pub(super) fn recursion(&mut self, start: Span) -> Judged<Term> {
        let (name, ty) = self.annotated_name()?;
        self.tokens.expect(Token::Dot, "`.`")?;
        let binder = self.binder(Relevant, name, ty);
        self.close(start, vec![binder], |binder, body| Expr::Rec(binder.name, binder.ty, body))
    }

    /// After `let`: `x : A := a in b`, which stands for `(λx : A. b) a`.
    pub(super) fn binding(&mut self, start: Span) -> Judged<Term> {
        let (name, ty) = self.annotated_name()?;
        let value = self.after(Token::Defines, "`:=`, as in `let x : A := a in b`", Self::term)?;
        self.tokens.expect(Token::In, "`in`")?;
        let binder = self.binder(Relevant, name, ty);
        let function = self.close(start, vec![binder], Expr::Lam)?;
        self.node(start, Expr::App(function, Argument::relevant(value)))
    }

    fn annotated_name(&mut self) -> Judged<(&'text str, Term)> {
        let name = self.tokens.expect(Token::Name, "a variable")?;
        Ok((name, if self.tokens.eat(Token::Colon) { self.term()? } else { self.omitted() }))
    }

    /// After `case`: `b as [y] return A of { d Δ ⇒ a | … }`.
    pub(super) fn case(&mut self, start: Span) -> Judged<Term> {
        let scrutinee = self.term()?;
        let mut equation = UNNAMED;
        if self.tokens.eat(Token::As) {
            self.tokens.expect(Token::OpenBracket, "`[`")?;
            equation = self.tokens.expect(Token::Name, "a name for the equation")?;
            self.tokens.expect(Token::CloseBracket, "`]`")?;
        }
        let result = self.if_after(Token::Return, Self::term)?;
        self.tokens.expect(Token::Of, "`of`")?;
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        self.tokens.eat(Token::Separator);
        let branches =
            self.separated([Token::Separator, Token::CloseBrace], "`|` or `}`", |this| this.branch(equation))?;
        let equation = if equation == UNNAMED { Name::Hint("y") } else { Name::written(equation) };
        self.node(start, Expr::Case(Case { scrutinee, equation, result, branches }))
    }

    fn branch(&mut self, equation: &'text str) -> Judged<Branch> {
        if !self.at_constructor_name() {
            return Err(self.tokens.unexpected("a constructor or `}`"));
        }
        let constructor = self.tokens.advance();
        if !matches!(self.globals.get(constructor), Some(Global::Constructor { .. })) {
            return Err(scope_error(self.tokens.previous_span(), format!("`{constructor}` is not a constructor")));
        }
        let fields = self.patterns()?;
        self.tokens.expect(Token::FatArrow, "`⇒`")?;
        self.bound.bind(equation);
        let body = self.term()?;
        self.bound.unbind(fields.len() + 1);
        Ok(Branch { constructor: constructor.into(), fields, body })
    }
}

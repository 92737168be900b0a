//! Terms, from the loosest form to the tightest.

use gainsay_engine::Span;
use gainsay_kit::{Judged, MAX_NESTING, Name, Reading, syntax_error, too_deep};

use super::Parser;
use crate::caledon::lexer::{ESCAPES, Token};
use crate::caledon::syntax::{Expr, Mode, NAMELESS, Sort, Term, string};

/// Builds one binder from its outer name, its variable's name, its type and its body.
type Build<'a> = &'a dyn Fn(&str, Name, Term, Term) -> Expr;

impl<'text> Parser<'text> {
    pub(super) fn term(&mut self) -> Judged<Term> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let domain = parser.clause()?;
            let Some(mode) = parser.arrow(Token::Arrow, Token::ImplicitArrow) else { return Ok(domain) };
            parser.bound.bind(NAMELESS);
            let codomain = parser.term()?;
            parser.bound.unbind(1);
            parser.tokens.node(start, Expr::Pi(mode, Name::Hint("h"), domain, codomain))
        })
    }

    fn arrow(&mut self, explicit: Token, implicit: Token) -> Option<Mode> {
        if self.tokens.eat(explicit) {
            return Some(Mode::Explicit);
        }
        self.tokens.eat(implicit).then(|| Mode::Implicit(NAMELESS.into()))
    }

    /// `B <- A1 <- A2`, which is `A2 -> A1 -> B`.
    fn clause(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let conclusion = self.ascription()?;
        let mut premises = Vec::new();
        while let Some(mode) = self.arrow(Token::BackArrow, Token::ImplicitBackArrow) {
            premises.push((mode, self.ascription()?));
        }
        let mut clause = conclusion.shift(premises.len() as u32);
        for (outer, (mode, premise)) in premises.into_iter().rev().enumerate().rev() {
            clause = self.tokens.node(start, Expr::Pi(mode, Name::Hint("h"), premise.shift(outer as u32), clause))?;
        }
        Ok(clause)
    }

    fn ascription(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let mut term = self.operation(0)?;
        while self.tokens.eat(Token::Colon) {
            let ty = self.operation(0)?;
            term = self.tokens.node(start, Expr::Ascribe(term, ty))?;
        }
        Ok(term)
    }

    /// A binder, which reaches as far right as it can, or an application.
    pub(super) fn operand(&mut self) -> Judged<Term> {
        let pi: Build<'_> = &|_, name, ty, body| Expr::Pi(Mode::Explicit, name, ty, body);
        let implicit_pi: Build<'_> = &|label, name, ty, body| Expr::Pi(Mode::Implicit(label.into()), name, ty, body);
        let find: Build<'_> = &|_, name, ty, body| Expr::Find(name, ty, body);
        match self.tokens.peek() {
            Some(Token::OpenBracket) => self.binder("]", pi),
            Some(Token::Forall) => self.binder(".", pi),
            Some(Token::OpenBrace) => self.binder("}", implicit_pi),
            Some(Token::ImplicitForall) => self.binder(".", implicit_pi),
            Some(Token::Lambda) => self.binder(".", &|_, name, ty, body| Expr::Lambda(Mode::Explicit, name, ty, body)),
            Some(Token::ImplicitLambda) => {
                self.binder(".", &|label, name, ty, body| Expr::Lambda(Mode::Implicit(label.into()), name, ty, body))
            }
            Some(Token::Abstract) => {
                self.binder(".", &|label, name, ty, body| Expr::Lambda(Mode::Silent(label.into()), name, ty, body))
            }
            Some(Token::Strength) => self.binder(".", &|_, name, ty, body| Expr::Strengthen(name, ty, body)),
            Some(Token::Infer) => self.binder(".", find),
            Some(Token::Operator) if self.tokens.text() == "<" => self.binder(">", find),
            Some(Token::Name | Token::Operator) if self.starts_declared_binder() => {
                let (span, text) = (self.tokens.span(), self.tokens.text());
                self.binder(".", &|_, name, ty, body| {
                    let node = |kind| Term::at(span, kind);
                    let function = node(Expr::Apply(Mode::Explicit, node(Expr::Constant(text.into())), ty));
                    let abstraction = node(Expr::Lambda(Mode::Explicit, name, node(Expr::Hole), body));
                    Expr::Apply(Mode::Explicit, function, abstraction)
                })
            }
            _ => self.application(),
        }
    }

    fn starts_declared_binder(&self) -> bool {
        let is_name = |distance: &usize| matches!(self.tokens.peek_ahead(*distance), Some(Token::Name | Token::Hole));
        self.fixities.binders.contains(self.tokens.text()) && self.bound.index(self.tokens.text()).is_none() && {
            let names = (1..).take_while(is_name).count();
            names > 0 && matches!(self.tokens.peek_ahead(names + 1), Some(Token::Colon | Token::Dot))
        }
    }

    /// An opening token, names, perhaps a type, `closing` and a body. `n as x` is the outer name `n` for the variable `x`.
    fn binder(&mut self, closing: &str, build: Build<'_>) -> Judged<Term> {
        let start = self.tokens.span();
        self.tokens.advance();
        let mut names = Vec::new();
        while names.is_empty() || matches!(self.tokens.peek(), Some(Token::Name | Token::Hole)) {
            let label = self.bound_name()?;
            names.push((label, if self.tokens.eat(Token::As) { self.bound_name()? } else { label }));
        }
        let ty = match self.tokens.eat(Token::Colon) {
            true => self.enclosed(closing == ">")?,
            false => Term::at(self.tokens.previous_span(), Expr::Hole),
        };
        self.tokens.expect_word(closing)?;
        names.iter().for_each(|(_, name)| self.bound.bind(name));
        let body = self.term()?;
        names.iter().enumerate().rev().try_fold(body, |body, (outer, &(label, name))| {
            self.bound.unbind(1);
            let name = if name == NAMELESS { Name::Hint("x") } else { Name::written(name) };
            self.tokens.node(start, build(label, name, ty.shift(outer as u32), body))
        })
    }

    fn bound_name(&mut self) -> Judged<&'text str> {
        if self.tokens.eat(Token::Hole) { Ok(NAMELESS) } else { self.tokens.expect(Token::Name, "a name") }
    }

    fn enclosed(&mut self, is_in_angles: bool) -> Judged<Term> {
        let outer = std::mem::replace(&mut self.is_in_angles, is_in_angles);
        let term = self.term();
        self.is_in_angles = outer;
        term
    }

    fn application(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        if self.tokens.eat(Token::Witness) {
            let witness = Expr::Witness(self.atom()?, self.atom()?, self.atom()?);
            return self.tokens.node(start, witness);
        }
        let mut function = self.atom()?;
        loop {
            let (mode, argument) = match self.tokens.peek() {
                Some(Token::OpenBrace) => self.named_argument()?,
                Some(Token::Lambda | Token::ImplicitLambda) => (Mode::Explicit, self.operand()?),
                Some(
                    Token::Name | Token::Prop | Token::Type | Token::Hole | Token::Char | Token::String | Token::Open,
                ) => (Mode::Explicit, self.atom()?),
                _ => return Ok(function),
            };
            function = self.tokens.node(start, Expr::Apply(mode, function, argument))?;
        }
    }

    /// `{n = t}`, `{n : T = t}` or `{#inst n = t}`.
    fn named_argument(&mut self) -> Judged<(Mode, Term)> {
        let start = self.tokens.span();
        self.tokens.advance();
        let mode = if self.tokens.eat(Token::Instantiate) { Mode::Silent } else { Mode::Implicit };
        let label = self.bound_name()?;
        let ty = self.if_after(Token::Colon, |this| this.enclosed(false))?;
        self.tokens.expect(Token::Equals, "`=`")?;
        let mut argument = self.enclosed(false)?;
        self.tokens.expect(Token::CloseBrace, "`}`")?;
        if let Some(ty) = ty {
            argument = self.tokens.node(start, Expr::Ascribe(argument, ty))?;
        }
        Ok((mode(label.into()), argument))
    }

    fn atom(&mut self) -> Judged<Term> {
        let (span, text) = (self.tokens.span(), self.tokens.text());
        let kind = match self.tokens.peek() {
            Some(Token::Name) => match self.bound.index(text) {
                Some(index) => Expr::Variable(index),
                None => Expr::Constant(text.into()),
            },
            Some(Token::Prop) => Expr::Sort(Sort::Prop),
            Some(Token::Type) => Expr::Sort(Sort::TYPE),
            Some(Token::Hole) => Expr::Hole,
            Some(Token::Char) => Expr::Char(unquoted(span, text)?.chars().next().unwrap_or_default()),
            Some(Token::String) if text.len() > MAX_NESTING => return Err(too_deep(span)),
            Some(Token::String) => {
                self.tokens.advance();
                return Ok(string(&unquoted(span, text)?, |kind| Term::at(span, kind)));
            }
            Some(Token::Open) => return self.parenthesised(),
            Some(Token::Operator) => return Err(self.without_fixity()),
            _ => return Err(self.tokens.unexpected("a term")),
        };
        self.tokens.advance();
        Ok(Term::at(span, kind))
    }

    fn parenthesised(&mut self) -> Judged<Term> {
        self.tokens.advance();
        let is_section = (self.tokens.peek(), self.tokens.peek_ahead(1)) == (Some(Token::Operator), Some(Token::Close));
        let term = if is_section { self.operator() } else { self.enclosed(false)? };
        if self.tokens.peek() == Some(Token::Operator) {
            return Err(self.without_fixity());
        }
        self.tokens.expect(Token::Close, "`)`").map(|_| term)
    }
}

/// What a character or string literal holds.
fn unquoted(span: Span, literal: &str) -> Judged<String> {
    let mut characters = literal[1..literal.len() - 1].chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        let Some(letter) = (character == '\\').then(|| characters.next()).flatten() else {
            text.push(character);
            continue;
        };
        let escape = ESCAPES.iter().find(|(written, _)| *written == letter);
        text.push(escape.ok_or_else(|| syntax_error(span, format!("`\\{letter}` is not an escape")))?.1);
    }
    Ok(text)
}

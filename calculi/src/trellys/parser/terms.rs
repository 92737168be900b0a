//! Reads terms. From loosest to tightest: binders and `→`, then `=`, then application.

use gainsay_engine::Span;
use gainsay_kit::{Judged, MAX_NESTING, Reading, scope_error, syntax_error, too_deep};

use super::binders::UNNAMED;
use super::{Global, Parser};
use crate::trellys::lexer::Token;
use crate::trellys::program::{SUCCESSOR, ZERO};
use crate::trellys::syntax::Relevance::{Irrelevant, Relevant};
use crate::trellys::syntax::{Argument, Expr, Term, TermExt};

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Judged<Term> {
        self.nested(|this| {
            let start = this.tokens.span();
            if this.at_typed_binder() {
                let binders = this.telescope()?;
                this.tokens.expect(Token::Arrow, "`→`")?;
                return this.close(start, binders, Expr::Pi);
            }
            let mut term = this.operand()?;
            if this.tokens.eat(Token::Equals) {
                let right = if this.at_typed_binder() { this.term()? } else { this.operand()? };
                term = this.node(start, Expr::Eq(term, right))?;
            }
            if !this.tokens.eat(Token::Arrow) {
                return Ok(term);
            }
            let binder = this.binder(Relevant, UNNAMED, term);
            this.close(start, vec![binder], Expr::Pi)
        })
    }

    /// An application, or a form that reaches as far to the right as it can.
    fn operand(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let form = match self.tokens.peek() {
            Some(Token::Lambda) => Self::lambda,
            Some(Token::Rec) => Self::recursion,
            Some(Token::Let) => Self::binding,
            Some(Token::Conv) => Self::conversion,
            _ => return self.application(),
        };
        self.tokens.advance();
        form(self, start)
    }

    fn application(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let mut term = match self.tokens.peek() {
            Some(Token::InjDom | Token::InjRng | Token::InjTCon) => self.injectivity()?,
            Some(Token::Join | Token::JoinSubscript) => self.join(true)?,
            Some(Token::Name) => {
                let name = self.tokens.advance();
                self.name(start, name, true)?
            }
            _ => self.atom()?,
        };
        while let Some(argument) = self.argument()? {
            term = self.node(start, Expr::App(term, argument))?;
        }
        Ok(term)
    }

    fn argument(&mut self) -> Judged<Option<Argument>> {
        use Token::{Abort, AbortSubscript, Case, Join, JoinSubscript, Name, Number, OpenParen, Star, Tilde};
        let term = match self.tokens.peek() {
            // The next constructor of a declaration begins so.
            Some(Name | Number) if self.tokens.peek_ahead(1) == Some(Token::Colon) => return Ok(None),
            Some(Name | Number | Star | OpenParen | Tilde | Case | Abort | AbortSubscript | Join | JoinSubscript) => {
                return Ok(Some(Argument::relevant(self.atom()?)));
            }
            Some(Token::Placeholder) => {
                self.tokens.advance();
                self.omitted()
            }
            Some(Token::OpenBracket) => {
                self.tokens.advance();
                let term = if self.tokens.peek() == Some(Token::CloseBracket) { self.omitted() } else { self.term()? };
                self.tokens.expect(Token::CloseBracket, "`]`")?;
                term
            }
            _ => return Ok(None),
        };
        Ok(Some(Argument { relevance: Irrelevant, term }))
    }

    pub(super) fn atom(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let read: fn(&mut Self, Span, &str) -> Judged<Term> = match self.tokens.peek() {
            Some(Token::Join | Token::JoinSubscript) => return self.join(false),
            Some(Token::Star) => |this, start, _| this.node(start, Expr::Star),
            Some(Token::Name) => |this, start, name| this.name(start, name, false),
            Some(Token::Number) => Self::numeral,
            Some(Token::Abort) => |this, start, _| this.node(start, Expr::Abort(this.omitted())),
            Some(Token::AbortSubscript) => Self::abort,
            Some(Token::Case) => |this, start, _| this.case(start),
            Some(Token::Tilde) => |this, start, _| this.hole(start),
            Some(Token::OpenParen) => |this, _, _| this.before(Self::term, Token::CloseParen, "`)`"),
            _ => return Err(self.tokens.unexpected("a term")),
        };
        let text = self.tokens.advance();
        read(self, start, text)
    }

    /// After `abort_`, which may have a name joined on: `{A}`, or an atom.
    fn abort(&mut self, start: Span, text: &str) -> Judged<Term> {
        let ty = match text.strip_prefix("abort_").unwrap_or_default() {
            "" => self.subscript()?,
            name => self.name(start, name, false)?,
        };
        self.node(start, Expr::Abort(ty))
    }

    pub(super) fn subscript(&mut self) -> Judged<Term> {
        if !self.tokens.eat(Token::OpenBrace) {
            return self.nested(Self::atom);
        }
        self.before(Self::term, Token::CloseBrace, "`}`")
    }

    fn numeral(&mut self, span: Span, digits: &str) -> Judged<Term> {
        let number = digits.parse().ok().filter(|&number| number < MAX_NESTING).ok_or_else(|| too_deep(span))?;
        let needed = if number == 0 { &[ZERO][..] } else { &[ZERO, SUCCESSOR] };
        if !needed.iter().all(|&name| matches!(self.globals.get(name), Some(Global::Constructor { .. }))) {
            return Err(scope_error(span, "a numeral needs the constructors `0` and `S`"));
        }
        self.spend(number, span)?;
        Ok(Term::numeral(number, span))
    }

    /// What a name stands for. A datatype or a constructor at the head of an application takes all the arguments.
    fn name(&mut self, start: Span, name: &str, is_head: bool) -> Judged<Term> {
        if let Some(index) = self.bound.index(name) {
            return self.node(start, Expr::Var(index));
        }
        let shape = match self.globals.get_key_value(name) {
            None => return Err(scope_error(start, format!("`{name}` is not declared"))),
            Some((_, Global::Result)) => {
                return Err(scope_error(start, format!("`{name}` names a result; only a `def` can be used in a term")));
            }
            Some((_, Global::Definition(body))) => body.shape().clone(),
            Some((name, Global::Assumption)) => Expr::Assumed(name.clone()),
            Some((name, Global::Datatype)) => {
                let name = name.clone();
                let parameters = self.arguments(is_head)?.into_iter().map(|argument| match argument.relevance {
                    Relevant => Ok(argument.term),
                    Irrelevant => Err(syntax_error(argument.term.span(), "a datatype's parameters take no brackets")),
                });
                Expr::Data(name, parameters.collect::<Judged<_>>()?)
            }
            Some((name, &Global::Constructor { parameters })) => {
                let (name, parameters) = (name.clone(), if self.raw { 0 } else { parameters });
                let mut fields = self.arguments(is_head)?;
                let written = fields.iter().take(parameters).take_while(|field| field.relevance == Irrelevant).count();
                let parameters = fields.drain(..written).map(|parameter| parameter.term).collect();
                Expr::Con(name, parameters, fields)
            }
        };
        self.node(start, shape)
    }

    fn arguments(&mut self, is_head: bool) -> Judged<Vec<Argument>> {
        if is_head { std::iter::from_fn(|| self.argument().transpose()).collect() } else { Ok(Vec::new()) }
    }
}

//! Kinds, types and terms. The checker tells them apart.

use gainsay_kit::{Judged, Name, Reading};

use super::Parser;
use crate::cedilleum::lexer::Token;
use crate::cedilleum::{Case, Expr, Flavour, Match, Mode, Term};

impl<'text> Parser<'text> {
    /// A term between delimiters.
    pub(super) fn term(&mut self) -> Judged<Term> {
        self.dashed(false, Self::loose)
    }

    /// A term, and the dash after it.
    fn before_dash(&mut self) -> Judged<Term> {
        let term = self.dashed(true, Self::loose)?;
        self.dash().map(|()| term)
    }

    fn dash(&mut self) -> Judged<()> {
        if self.tokens.eat(Token::Separator) || self.tokens.eat(Token::Dash) {
            Ok(())
        } else {
            Err(self.tokens.unexpected("`-` and a space"))
        }
    }

    /// A term that reaches as far as the one that it ends.
    fn rest(&mut self) -> Judged<Term> {
        self.dashed(self.dash_ends, Self::loose)
    }

    fn rest_under(&mut self, name: &'text str) -> Judged<Term> {
        self.bind(name, None);
        let term = self.rest()?;
        self.unbind(1);
        Ok(term)
    }

    /// A nested phrase, in which a dash ends a term if `dash_ends`.
    fn dashed(&mut self, dash_ends: bool, read: fn(&mut Self) -> Judged<Term>) -> Judged<Term> {
        let outer = std::mem::replace(&mut self.dash_ends, dash_ends);
        let term = self.nested(read);
        self.dash_ends = outer;
        term
    }

    fn loose(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let read: fn(&mut Self) -> Judged<Expr> = match self.tokens.peek() {
            Some(Token::Pi) => |this| this.product(Mode::Kept),
            Some(Token::Forall) => |this| this.product(Mode::Erased),
            Some(Token::Lambda) => |this| this.lambda(Mode::Kept),
            Some(Token::BigLambda) => |this| this.lambda(Mode::Erased),
            Some(Token::OpenBracket) => Self::local,
            Some(Token::Rho) => |this| Ok(Expr::Rho(this.before_dash()?, this.rest()?)),
            Some(Token::Chi) => |this| Ok(Expr::Chi(this.before_dash()?, this.rest()?)),
            Some(Token::Phi) => |this| Ok(Expr::Phi(this.before_dash()?, this.rest()?, this.braced()?)),
            Some(Token::Theta) => |this| Ok(Expr::Theta(this.rest()?)),
            Some(Token::Delta) => |this| {
                let _ = this.dash();
                Ok(Expr::Delta(this.rest()?))
            },
            _ => return self.arrow(),
        };
        self.tokens.advance();
        let shape = read(self)?;
        self.tokens.node(start, shape)
    }

    fn product(&mut self, mode: Mode) -> Judged<Expr> {
        let name = self.tokens.expect(Token::Name, "a variable")?;
        let domain = self.after(Token::Colon, "`:` and the variable's classifier", Self::term)?;
        self.tokens.expect(Token::Dot, "`.`")?;
        Ok(Expr::Product(mode, Name::written(name), domain, self.rest_under(name)?))
    }

    fn lambda(&mut self, mode: Mode) -> Judged<Expr> {
        let name = self.tokens.expect(Token::Name, "a variable")?;
        let domain = self.if_after(Token::Colon, Self::term)?;
        self.tokens.expect(Token::Dot, "`.`")?;
        Ok(Expr::Lambda(mode, Name::written(name), domain, self.rest_under(name)?))
    }

    fn local(&mut self) -> Judged<Expr> {
        let name = self.tokens.expect(Token::Name, "a variable")?;
        let classifier = self.if_after(Token::Colon, Self::term)?;
        let bound = self.after(Token::Equals, "`=`", Self::term)?;
        self.tokens.eat(Token::Dot);
        self.tokens.expect(Token::CloseBracket, "`]`")?;
        self.dash()?;
        Ok(Expr::Let(Name::written(name), classifier, bound, self.rest_under(name)?))
    }

    fn braced(&mut self) -> Judged<Term> {
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        self.before(Self::term, Token::CloseBrace, "`}`")
    }

    fn arrow(&mut self) -> Judged<Term> {
        let (start, domain) = (self.tokens.span(), self.application()?);
        let mode = match self.tokens.peek() {
            Some(Token::Arrow) => Mode::Kept,
            Some(Token::ErasedArrow) => Mode::Erased,
            _ => return Ok(domain),
        };
        self.tokens.advance();
        // The empty name is one that nothing can refer to.
        let codomain = self.rest_under("")?;
        self.tokens.node(start, Expr::Product(mode, Name::Hint("x"), domain, codomain))
    }

    fn application(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let mut term = self.atom()?;
        loop {
            let flavour = match self.tokens.peek() {
                Some(Token::Name | Token::Open | Token::Hole | Token::Beta | Token::Sym) => Flavour::Explicit,
                Some(Token::Separator) if self.dash_ends => return Ok(term),
                Some(Token::Dash | Token::Separator) => Flavour::Erased,
                Some(Token::TypeDot) => Flavour::Type,
                _ => return Ok(term),
            };
            if flavour != Flavour::Explicit {
                self.tokens.advance();
            }
            let argument = self.atom()?;
            term = self.tokens.node(start, Expr::Apply(flavour, term, argument))?;
        }
    }

    fn atom(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let read: fn(&mut Self) -> Judged<Expr> = match self.tokens.peek() {
            Some(Token::Name) => {
                let name = self.tokens.advance();
                return self.resolve(name);
            }
            Some(Token::Open) => {
                self.tokens.advance();
                return self.before(Self::term, Token::Close, "`)`");
            }
            Some(Token::Star) => |_| Ok(Expr::Star),
            Some(Token::Hole) => |_| Ok(Expr::Hole),
            Some(Token::Sym) => |this| this.dashed(this.dash_ends, Self::atom).map(Expr::Sym),
            Some(Token::Beta) => |this| {
                let has_witness = this.tokens.peek() == Some(Token::OpenBrace);
                has_witness.then(|| this.braced()).transpose().map(Expr::Beta)
            },
            Some(Token::OpenBrace) => |this| {
                let left = this.before(Self::term, Token::Equivalent, "`≃`")?;
                Ok(Expr::Equal(left, this.before(Self::term, Token::CloseBrace, "`}`")?))
            },
            Some(Token::Mu) => |this| this.matching(true),
            Some(Token::MuPrime) => |this| this.matching(false),
            _ => return Err(self.tokens.unexpected("a term, a type or a kind")),
        };
        self.tokens.advance();
        let shape = read(self)?;
        self.tokens.node(start, shape)
    }

    /// `μ rec . t @ P { cases }` or `μ' t @ P { cases }`. The July draft also names μ's other two variables.
    fn matching(&mut self, recursive: bool) -> Judged<Expr> {
        let mut names = Vec::new();
        if recursive {
            names = vec!["", "", self.tokens.expect(Token::Name, "a name for the recursive function")?];
            if self.tokens.eat(Token::Comma) {
                names[0] = self.tokens.expect(Token::Name, "a name for the abstract type")?;
                self.tokens.expect(Token::Comma, "`,`")?;
                names[1] = self.tokens.expect(Token::Name, "a name for the function out of the abstract type")?;
            }
            self.tokens.expect(Token::Dot, "`.`")?;
        }
        let scrutinee = self.term()?;
        let motive = self.if_after(Token::At, Self::term)?;
        self.tokens.expect(Token::OpenBrace, "`{` and the cases")?;
        let mut cases = Vec::new();
        while self.tokens.eat(Token::Bar) || (cases.is_empty() && self.tokens.peek() == Some(Token::Name)) {
            cases.push(self.case(&names)?);
        }
        self.tokens.expect(Token::CloseBrace, "`|` or `}`")?;
        let recursion = names.last().map(|name| Name::written(name));
        Ok(Expr::Match(Box::new(Match { recursion, scrutinee, motive, cases })))
    }

    fn case(&mut self, of_mu: &[&'text str]) -> Judged<Case> {
        let name = self.tokens.expect(Token::Name, "a constructor")?;
        let constructor = self.resolve(name)?;
        let datatype =
            self.visible(name).find_map(|global| global.datatype).filter(|_| self.locals.get(name).is_none());
        let datatype = datatype.ok_or_else(|| self.scope_error(format!("`{name}` is not a constructor")))?;
        (0..).zip(of_mu).for_each(|(place, name)| self.bind(name, (place == 2).then_some(datatype)));
        let mut binders = Vec::new();
        while !self.tokens.eat(Token::Arrow) {
            let flavour = match () {
                () if self.dash().is_ok() => Flavour::Erased,
                () if self.tokens.eat(Token::TypeDot) => Flavour::Type,
                () => Flavour::Explicit,
            };
            let name = self.tokens.expect(Token::Name, "a variable or `➔`")?;
            self.bind(name, None);
            binders.push((flavour, Name::written(name)));
        }
        let body = self.term()?;
        self.unbind(of_mu.len() + binders.len());
        Ok(Case { constructor, binders, body })
    }
}

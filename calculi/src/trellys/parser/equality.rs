//! Reads the forms that prove and use equations.

use gainsay_engine::Span;
use gainsay_kit::{Index, Judged, Level, Reading, scope_error, syntax_error};

use super::{Parser, Template};
use crate::trellys::lexer::Token;
use crate::trellys::syntax::{Conv, Expr, Proof, Steps, Term};

impl Parser<'_> {
    /// `join_{a = b} i j` or `join i j : a = b`. The counts may be left out, and must be unless `is_head`.
    pub(super) fn join(&mut self, is_head: bool) -> Judged<Term> {
        let start = self.tokens.span();
        let has_subscript = self.tokens.advance().ends_with('_') || self.tokens.peek() == Some(Token::OpenBrace);
        let mut equation = if has_subscript { Some(self.subscript()?) } else { None };
        let mut steps = Steps::DEFAULT;
        if is_head && [self.tokens.peek(), self.tokens.peek_ahead(1)] == [Some(Token::Number); 2] {
            steps = Steps::CallByValue(self.count()?, self.count()?);
        }
        if is_head && equation.is_none() && self.tokens.eat(Token::Colon) {
            equation = Some(self.term()?);
        }
        let (left, right) =
            equation.map_or_else(|| Ok((self.omitted(), self.omitted())), |equation| sides(&equation))?;
        self.node(start, Expr::Join(left, right, steps))
    }

    fn count(&mut self) -> Judged<u32> {
        let digits = self.tokens.expect(Token::Number, "a number")?;
        digits
            .parse()
            .map_err(|_| syntax_error(self.tokens.previous_span(), format!("a count is at most {}", u32::MAX)))
    }

    /// `injdom a`, `injrng a b` or `injtcon_k a`.
    pub(super) fn injectivity(&mut self) -> Judged<Term> {
        let (start, keyword) = (self.tokens.span(), self.tokens.peek());
        let text = self.tokens.advance();
        let shape = match keyword {
            Some(Token::InjDom) => Expr::InjDom(self.atom()?),
            Some(Token::InjRng) => Expr::InjRng(self.atom()?, self.atom()?),
            _ => {
                let mut digits = text.trim_start_matches(|character: char| !character.is_ascii_digit());
                if digits.is_empty() {
                    let braced = self.tokens.eat(Token::OpenBrace);
                    digits = self.tokens.expect(Token::Number, "the number of a parameter")?;
                    if braced {
                        self.tokens.expect(Token::CloseBrace, "`}`")?;
                    }
                }
                let position = digits.parse::<u32>().ok().and_then(|number| number.checked_sub(1));
                let message = "this is not the number of a parameter: they count from 1";
                let position = position.ok_or_else(|| syntax_error(self.tokens.since(start), message))?;
                Expr::InjTCon(position as usize, self.atom()?)
            }
        };
        self.node(start, shape)
    }

    /// After `conv`: `a at [~P/x] … A`, or `a at A` with each `~P` written in its place in `A`.
    pub(super) fn conversion(&mut self, start: Span) -> Judged<Term> {
        let subject = self.before(Self::term, Token::At, "`at`")?;
        let (proofs, template) = if self.at_substitution() { self.substitutions()? } else { self.interleaved()? };
        self.node(start, Expr::Conv(Conv { subject, proofs, template }))
    }

    fn at_substitution(&self) -> bool {
        self.tokens.peek() == Some(Token::OpenBracket) && self.tokens.peek_ahead(1) == Some(Token::Tilde)
    }

    fn substitutions(&mut self) -> Judged<(Vec<Proof>, Term)> {
        let (mut proofs, mut names) = (Vec::new(), Vec::new());
        while self.at_substitution() {
            self.tokens.advance();
            self.tokens.advance();
            proofs.push(self.proof(Self::term)?);
            self.tokens.expect(Token::Slash, "`/`")?;
            names.push(self.tokens.expect(Token::Name, "a variable")?);
            self.tokens.expect(Token::CloseBracket, "`]`")?;
        }
        self.bound.bind_all(&names);
        let template = self.term()?;
        self.bound.unbind(names.len());
        Ok((proofs, template))
    }

    /// The number of holes is not known until the end, so each is read as a variable from beyond the outermost
    /// binder, and then moved into place.
    fn interleaved(&mut self) -> Judged<(Vec<Proof>, Term)> {
        let depth = self.bound.depth();
        let outer = self.template.replace(Template { depth, proofs: Vec::new() });
        let written = self.term()?;
        let proofs = std::mem::replace(&mut self.template, outer).map(|template| template.proofs).unwrap_or_default();
        let holes = proofs.len() as u32;
        self.spend(written.height() / 8, written.span())?;
        let template = written.map_free(0, &mut |under, index| match index.checked_sub(depth) {
            Some(hole) => Term::at_level(Level(hole), holes + under),
            None => Term::variable(under + holes + index),
        });
        Ok((proofs, template))
    }

    /// After `~` in a template.
    pub(super) fn hole(&mut self, start: Span) -> Judged<Term> {
        let misplaced = || syntax_error(start, "`~` belongs in the type after a `conv … at`");
        let mut template = self.template.take().ok_or_else(misplaced)?;
        let proof = self.proof(|this| this.nested(Self::atom))?;
        let inside = self.bound.depth() - template.depth;
        let captured =
            || scope_error(self.tokens.since(start), "this proof mentions a variable that the template binds");
        let outside = |term: Term| term.strengthen(inside).ok_or_else(captured);
        template.proofs.push(match proof {
            Proof::Value(value) => Proof::Value(outside(value)?),
            Proof::Annotation(from, to) => Proof::Annotation(outside(from)?, outside(to)?),
        });
        let index = Index(self.bound.depth() + template.proofs.len() as u32 - 1);
        self.template = Some(template);
        self.node(start, Expr::Var(index))
    }

    /// `[a = b]`, or what `value` reads.
    fn proof(&mut self, value: impl FnOnce(&mut Self) -> Judged<Term>) -> Judged<Proof> {
        if !self.tokens.eat(Token::OpenBracket) {
            return value(self).map(Proof::Value);
        }
        let (from, to) = sides(&self.term()?)?;
        self.tokens.expect(Token::CloseBracket, "`]`")?;
        Ok(Proof::Annotation(from, to))
    }
}

fn sides(equation: &Term) -> Judged<(Term, Term)> {
    match &**equation {
        Expr::Eq(left, right) => Ok((left.clone(), right.clone())),
        _ => Err(syntax_error(equation.span(), "expected an equation, `a = b`")),
    }
}

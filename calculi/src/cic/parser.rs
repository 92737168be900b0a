//! The grammar that both languages have: binders, λ, Π, `let` and datatypes.

use gainsay_engine::{Class, Diagnostic, Span};
use gainsay_kit::{Bound, Judged, Name, Reading, Shape, Tokens, Tree};

use super::lexer::{Alphabet, Token};

/// What a language adds to that grammar.
pub(super) trait Grammar<'text>: Default {
    type Expr: Shape;

    const LAMBDA: Form<Self::Expr>;
    const PI: Form<Self::Expr>;
    const LET: Let<Self::Expr>;

    const ALPHABET: Alphabet;

    /// The highest number that is supported, and the highest that a term may be.
    const MOST: usize;
    const MOST_HEIGHT: usize;

    /// Whether `word` is a name, and no keyword or sort.
    fn is_name(word: &str) -> bool;

    /// A term that is no binder and no arrow.
    fn application(parser: &mut Parser<'text, Self>) -> Judged<Tree<Self::Expr>>;
}

pub(super) struct Parser<'text, G> {
    pub(super) tokens: Tokens<'text, Token>,
    pub(super) bound: Bound<'text>,
    pub(super) grammar: G,
}

/// Variables with their types, the outermost first.
type Binders<S> = Vec<(Name, Tree<S>)>;

/// Makes a λ or a Π.
pub(super) type Form<S> = fn(Name, Tree<S>, Tree<S>) -> S;

/// Makes a `let` of its type, its value and its body.
pub(super) type Let<S> = fn(Name, Tree<S>, Tree<S>, Tree<S>) -> S;

/// The constructors of a datatype, with their types.
type Constructors<'text, S> = Vec<(&'text str, Tree<S>)>;

/// A datatype's own type, and its constructors.
type Signature<'text, S> = (Tree<S>, Constructors<'text, S>);

impl<'text, G> Reading<'text> for Parser<'text, G> {
    type Token = Token;

    fn tokens(&mut self) -> &mut Tokens<'text, Token> {
        &mut self.tokens
    }
}

impl<'text, G: Grammar<'text>> Parser<'text, G> {
    pub(super) fn new(text: &'text str) -> Judged<Self> {
        Ok(Self { tokens: Tokens::with(text, G::ALPHABET)?, bound: Bound::default(), grammar: G::default() })
    }

    pub(super) fn is_at_name(&self) -> bool {
        self.tokens.peek() == Some(Token::Word) && G::is_name(self.tokens.text())
    }

    /// A name with no dot in it.
    pub(super) fn name(&mut self) -> Judged<&'text str> {
        if !self.is_at_name() {
            Err(self.tokens.unexpected("a name"))
        } else if self.tokens.text().contains('.') {
            Err(self.tokens.unexpected("a name without a dot"))
        } else {
            Ok(self.tokens.advance())
        }
    }

    pub(super) fn names(&mut self) -> Judged<Vec<&'text str>> {
        std::iter::from_fn(|| self.is_at_name().then(|| self.name())).collect()
    }

    /// A number from `least` up. One that is too high is past a limit, and is no mistake.
    pub(super) fn number(&mut self, least: usize) -> Judged<usize> {
        let number = value_of(self.tokens.text()).filter(|number| *number >= least);
        let number = number.ok_or_else(|| self.tokens.unexpected(&format!("a number from {least} to {}", G::MOST)))?;
        self.take_up_to_most(number).map(|()| number)
    }

    /// Takes the next token, which has `number` in it, unless that is too high.
    pub(super) fn take_up_to_most(&mut self, number: usize) -> Judged<()> {
        if number > G::MOST {
            let message = format!("this is past {}, the highest number that is supported", G::MOST);
            return Err(Diagnostic::new(Class::Limit, "number", self.tokens.span(), message));
        }
        self.tokens.advance();
        Ok(())
    }

    /// `{ item; … }`
    pub(super) fn braced<T>(&mut self, item: impl FnMut(&mut Self) -> Judged<T>) -> Judged<Vec<T>> {
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        self.separated([Token::Semicolon, Token::CloseBrace], "`;` or `}`", item)
    }

    /// `: A`
    pub(super) fn annotation(&mut self) -> Judged<Tree<G::Expr>> {
        self.after(Token::Colon, "`:`", Self::term)
    }

    /// `= a`
    pub(super) fn value(&mut self) -> Judged<Tree<G::Expr>> {
        self.after(Token::Equals, "`=`", Self::term)
    }

    /// `(x y : A) …`. The names stay bound.
    pub(super) fn binders(&mut self) -> Judged<Binders<G::Expr>> {
        let mut binders = Vec::new();
        while self.tokens.eat(Token::Open) {
            let names = [vec![self.name()?], self.names()?].concat();
            let ty = self.before(Self::annotation, Token::Close, "`)`")?;
            binders.extend((0..).zip(&names).map(|(earlier, name)| (Name::written(name), ty.shift(earlier))));
            self.bound.bind_all(&names);
        }
        Ok(binders)
    }

    /// `: A { c : B; … }`, after the `parameters` of a datatype that starts at `start`. Each type gets a Π for each.
    pub(super) fn signature(
        &mut self,
        start: Span,
        parameters: &Binders<G::Expr>,
    ) -> Judged<Signature<'text, G::Expr>> {
        let closed = |parser: &mut Self, start| {
            let ty = parser.annotation()?;
            Self::wrap(G::PI, start, parameters, ty)
        };
        let ty = closed(self, start)?;
        let constructors =
            self.braced(|parser| Ok((parser.name()?, closed(parser, parser.tokens.previous_span())?)))?;
        self.bound.unbind(parameters.len());
        Ok((ty, constructors))
    }

    pub(super) fn term(&mut self) -> Judged<Tree<G::Expr>> {
        self.nested(Self::loose_term)
    }

    /// A term under the binders `names`.
    pub(super) fn term_under(&mut self, names: &[&'text str]) -> Judged<Tree<G::Expr>> {
        self.bound.bind_all(names);
        let term = self.term()?;
        self.bound.unbind(names.len());
        Ok(term)
    }

    fn loose_term(&mut self) -> Judged<Tree<G::Expr>> {
        let start = self.tokens.span();
        if self.tokens.eat(Token::Lambda) {
            return self.abstraction(G::LAMBDA, start);
        } else if self.tokens.eat(Token::Pi) || self.tokens.eat_word("Pi") {
            return self.abstraction(G::PI, start);
        } else if self.tokens.eat_word("let") {
            let (name, ty, value) = (self.name()?, self.annotation()?, self.value()?);
            self.tokens.expect_word("in")?;
            let body = self.term_under(&[name])?;
            return self.node(start, G::LET(Name::written(name), ty, value, body));
        }
        let domain = G::application(self)?;
        if !self.tokens.eat(Token::Arrow) {
            return Ok(domain);
        }
        let codomain = self.term_under(&[""])?;
        self.node(start, G::PI(Name::Hint("x"), domain, codomain))
    }

    fn abstraction(&mut self, form: Form<G::Expr>, start: Span) -> Judged<Tree<G::Expr>> {
        let binders = self.binders()?;
        if binders.is_empty() {
            return Err(self.tokens.unexpected("a binder such as `(x : A)`"));
        }
        let body = self.after(Token::Dot, "a binder or `.`", Self::term)?;
        self.bound.unbind(binders.len());
        Self::wrap(form, self.tokens.since(start), &binders, body)
    }

    /// The node `shape`, which was read from `start` to here.
    pub(super) fn node(&self, start: Span, shape: G::Expr) -> Judged<Tree<G::Expr>> {
        Self::node_at(self.tokens.since(start), shape)
    }

    fn node_at(span: Span, shape: G::Expr) -> Judged<Tree<G::Expr>> {
        let term = Tree::at(span, shape);
        if term.height() > G::MOST_HEIGHT {
            let message = format!("this is nested more than {} deep", G::MOST_HEIGHT);
            return Err(Diagnostic::new(Class::Limit, "nesting", span, message));
        }
        Ok(term)
    }

    fn wrap(form: Form<G::Expr>, span: Span, binders: &Binders<G::Expr>, body: Tree<G::Expr>) -> Judged<Tree<G::Expr>> {
        binders.iter().try_rfold(body, |body, (name, ty)| Self::node_at(span, form(name.clone(), ty.clone(), body)))
    }
}

/// The value of some digits, or the highest that there is.
pub(super) fn value_of(digits: &str) -> Option<usize> {
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(usize::MAX))
}

//! Reads terms and scripts, resolving names as it goes.

use gainsay_engine::{Class, Diagnostic, Span};

use super::{Core, Definition, Entry, Notation, Token};
use crate::{Fuel, Judged, Level, Name, Reading, Scope, Shape, Tokens, Tree, Variable};

/// The most nodes in one term, once its abbreviations are written out, and in all that a file's abbreviations add.
const MAX_NODES: usize = 5_000_000;

type Term<N> = Tree<<N as Notation>::Shape>;

enum Meaning<S: Shape> {
    Variable(Level),
    /// A term, and the number of variables in scope where it was defined.
    Abbreviation(Tree<S>, u32),
}

/// A parser for the notation `N`.
pub struct Parser<'text, N: Notation> {
    /// What is left to read.
    pub tokens: Tokens<'text, Token>,
    /// The forms of the calculus's own.
    pub notation: N,
    scope: Scope<'text, Meaning<N::Shape>>,
    depth: u32,
    expansion: Fuel,
}

impl<'text, N: Notation> Reading<'text> for Parser<'text, N> {
    type Token = Token;

    fn tokens(&mut self) -> &mut Tokens<'text, Token> {
        &mut self.tokens
    }
}

impl<'text, N: Notation> Parser<'text, N> {
    /// A parser with nothing in scope.
    pub fn new(tokens: Tokens<'text, Token>, notation: N) -> Self {
        Self { tokens, notation, scope: Scope::default(), depth: 0, expansion: Fuel::new(MAX_NODES as u64) }
    }

    /// An `assume`, a `def` or an `eval`. `others` names what else the calculus allows here.
    pub fn entry<R: Default>(&mut self, others: &str) -> Judged<Entry<N::Shape, R>> {
        let entry = if self.tokens.eat(Token::Assume) {
            let name = self.fresh_name()?;
            let ty = self.after(Token::Colon, "`:` and a type", Self::term)?;
            self.bind(name);
            Entry::Variable(Variable { name: Name::written(name), role: R::default(), ty })
        } else if self.tokens.eat(Token::Def) {
            Entry::Definition(self.definition(false)?)
        } else if !self.tokens.eat(Token::Eval) {
            return Err(self.tokens.unexpected(&format!("{others}`assume`, `def` or `eval`")));
        } else if matches!(self.tokens.peek_ahead(1), Some(Token::Colon | Token::Equals)) {
            Entry::Definition(self.definition(true)?)
        } else {
            let first = self.tokens.text();
            let start = self.tokens.span();
            let term = self.term()?;
            let is_name = start == self.tokens.previous_span() && self.scope.get(first).is_some();
            let name = if is_name { Name::written(first) } else { Name::Hint("it") };
            Entry::Definition(Definition { name, ty: None, term, evaluate: true })
        };
        self.tokens.eat(Token::Semicolon);
        Ok(entry)
    }

    fn definition(&mut self, evaluate: bool) -> Judged<Definition<N::Shape>> {
        let name = self.fresh_name()?;
        let ty = self.if_after(Token::Colon, Self::term)?;
        let term = self.after(Token::Equals, "`=`", Self::term)?;
        self.scope.push(name, Meaning::Abbreviation(term.clone(), self.depth));
        Ok(Definition { name: Name::written(name), ty, term, evaluate })
    }

    /// A name that no earlier declaration has.
    pub fn fresh_name(&mut self) -> Judged<&'text str> {
        let name = self.name()?;
        match self.scope.get(name) {
            Some(_) => Err(scope_error(self.tokens.previous_span(), format!("`{name}` is declared twice"))),
            None => Ok(name),
        }
    }

    /// A word that is neither a keyword nor a constant.
    pub fn name(&mut self) -> Judged<&'text str> {
        let word = self.tokens.text();
        if self.notation.is_keyword(word) || self.notation.constant(word).is_some() {
            return Err(self.tokens.unexpected("a name"));
        }
        self.tokens.expect(Token::Word, "a name")
    }

    /// Enters a binder.
    pub fn bind(&mut self, name: &'text str) {
        self.scope.push(name, Meaning::Variable(Level(self.depth)));
        self.depth += 1;
    }

    /// Leaves the innermost `count` binders.
    pub fn unbind(&mut self, count: usize) {
        (0..count).for_each(|_| self.scope.pop());
        self.depth -= count as u32;
    }

    /// A term in the scope of one more variable.
    pub fn term_under(&mut self, name: &'text str) -> Judged<Term<N>> {
        self.bind(name);
        let term = self.term()?;
        self.unbind(1);
        Ok(term)
    }

    /// A term, as far to the right as it goes.
    pub fn term(&mut self) -> Judged<Term<N>> {
        self.nested(Self::loose_term)
    }

    fn loose_term(&mut self) -> Judged<Term<N>> {
        let start = self.tokens.span();
        if self.tokens.eat(Token::Lambda) {
            return self.binder(start, N::Shape::lambda, Token::Dot);
        }
        if self.tokens.eat(Token::Pi) {
            return self.binder(start, N::Shape::pi, Token::Dot);
        }
        if self.at_binding() {
            return self.binder(start, N::Shape::pi, Token::Arrow);
        }
        let domain = self.application()?;
        if !self.tokens.eat(Token::Arrow) {
            return Ok(domain);
        }
        // The empty name is one that nothing can refer to.
        let codomain = self.term_under("")?;
        self.node(start, N::Shape::pi(Name::Hint("x"), domain, codomain))
    }

    /// Whether the next tokens are `(x :`.
    fn at_binding(&self) -> bool {
        [0, 1, 2].map(|distance| self.tokens.peek_ahead(distance)) == [Token::Open, Token::Word, Token::Colon].map(Some)
    }

    /// `x : A`, which brings `x` into scope.
    fn binding(&mut self) -> Judged<(Name, Term<N>)> {
        let name = self.name()?;
        let domain = self.after(Token::Colon, "`:` and the variable's type", Self::term)?;
        self.bind(name);
        Ok((Name::written(name), domain))
    }

    /// Any number of `(x : A)`, each in the scope of those before.
    pub fn bindings(&mut self) -> Judged<Vec<(Name, Term<N>)>> {
        let mut bindings = Vec::new();
        while self.tokens.eat(Token::Open) {
            bindings.push(self.binding()?);
            self.tokens.expect(Token::Close, "`)`")?;
        }
        Ok(bindings)
    }

    fn binder(
        &mut self,
        start: Span,
        make: fn(Name, Term<N>, Term<N>) -> N::Shape,
        separator: Token,
    ) -> Judged<Term<N>> {
        let bindings = if self.tokens.peek() == Some(Token::Open) { self.bindings()? } else { vec![self.binding()?] };
        self.tokens.expect(separator, if separator == Token::Dot { "`.`" } else { "`→`" })?;
        let body = self.term()?;
        self.unbind(bindings.len());
        bindings.into_iter().rev().try_fold(body, |body, (name, domain)| self.node(start, make(name, domain, body)))
    }

    fn application(&mut self) -> Judged<Term<N>> {
        let start = self.tokens.span();
        let mut term = match N::parse(self)? {
            Some(own) => self.node(start, own)?,
            None => self.atom()?,
        };
        while self.at_atom() {
            let argument = self.atom()?;
            term = self.node(start, N::Shape::apply(term, argument))?;
        }
        Ok(term)
    }

    /// Whether an [`atom`](Self::atom) is next.
    pub fn at_atom(&self) -> bool {
        match self.tokens.peek() {
            Some(Token::Open | Token::Star | Token::Square | Token::Triangle) => true,
            Some(Token::Word) => !self.notation.is_keyword(self.tokens.text()),
            _ => false,
        }
    }

    /// A name, a sort, or a term in parentheses.
    pub fn atom(&mut self) -> Judged<Term<N>> {
        if !self.at_atom() {
            return Err(self.tokens.unexpected("a term"));
        }
        if self.tokens.eat(Token::Open) {
            return self.before(Self::term, Token::Close, "`)`");
        }
        let (span, is_word) = (self.tokens.span(), self.tokens.peek() == Some(Token::Word));
        let word = Token::symbol(&mut self.tokens);
        match (self.notation.constant(word), self.scope.get(word)) {
            (Some(constant), _) => Ok(Tree::at(span, constant)),
            (None, Some(Meaning::Variable(level))) => Ok(Tree::at(span, N::Shape::variable(level.within(self.depth)))),
            (None, Some(Meaning::Abbreviation(term, depth))) => {
                self.expansion.burn(term.nodes() as u64).map_err(|_| too_large(span))?;
                Ok(Tree::at(span, term.shift(self.depth - depth).map_children(|_, child| child.clone())))
            }
            (None, None) if is_word => Err(scope_error(span, format!("`{word}` is not in scope"))),
            (None, None) => Err(scope_error(span, format!("`{word}` is not a sort of this system"))),
        }
    }

    /// The node `shape`, which was read from `start` to here.
    pub fn node(&self, start: Span, shape: N::Shape) -> Judged<Term<N>> {
        let term = self.tokens.node(start, shape)?;
        if term.nodes() > MAX_NODES { Err(too_large(start)) } else { Ok(term) }
    }
}

impl Token {
    /// Takes a word or a sort's symbol, and gives it in its one spelling.
    pub fn symbol<'text>(tokens: &mut Tokens<'text, Self>) -> &'text str {
        match (tokens.peek(), tokens.advance()) {
            (Some(Self::Star), _) => "*",
            (Some(Self::Square), _) => "□",
            (Some(Self::Triangle), _) => "△",
            (_, word) => word,
        }
    }
}

fn scope_error(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Class::Scope, "Var", span, message)
}

fn too_large(span: Span) -> Diagnostic {
    let message = format!("with its abbreviations written out, this has over {MAX_NODES} nodes");
    Diagnostic::new(Class::Limit, "size", span, message)
}

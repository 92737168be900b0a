//! Reads a program. A name that no binder has is a global, which the kernel looks up.

use gainsay_engine::{Class, Diagnostic, Span};
use gainsay_kit::{MAX_NESTING, Name, Scope, Tokens, deep, too_deep};
use rustc_hash::FxHashSet;

use crate::cic::matching::lexer::{self, Token, is_keyword};
use crate::cic::matching::syntax::{
    Block, Branch, Clause, Conversion, Data, Declaration, Definition, Expr, Fix, Function, GLOBAL, Global, Match,
    Pattern, Program, Recursive, Sort, Term, map_slots, slots,
};

type Parsed<T> = Result<T, Diagnostic>;

/// The deepest that a pattern may be nested, and the highest universe or place of an argument.
const MOST: usize = 1000;

pub fn parse(text: &str) -> Parsed<Program> {
    let mut parser =
        Parser { tokens: Tokens::new(text)?, scope: Scope::default(), depth: 0, constructors: FxHashSet::default() };
    let mut program = Program::default();
    if parser.keyword("termination_depth") {
        program.termination_depth = Some(parser.number()? as u32);
    }
    while parser.tokens.peek().is_some() {
        program.declarations.push(parser.declaration()?);
    }
    Ok(program)
}

struct Parser<'text> {
    tokens: Tokens<'text, Token>,
    /// The level of each bound name.
    scope: Scope<'text, u32>,
    depth: u32,
    constructors: FxHashSet<&'text str>,
}

/// The sort that `word` names.
pub fn sort_named(word: &str) -> Option<Sort> {
    match word {
        "SProp" => Some(Sort::Strict),
        "Prop" => Some(Sort::Prop),
        "Set" => Some(Sort::SET),
        _ => lexer::value_of(word.strip_prefix("Type")?).map(|level| Sort::Type(level.try_into().unwrap_or(u32::MAX))),
    }
}

impl<'text> Parser<'text> {
    fn keyword(&mut self, word: &str) -> bool {
        self.tokens.text() == word && self.tokens.eat(Token::Word)
    }

    fn expect_keyword(&mut self, word: &str) -> Parsed<()> {
        if self.keyword(word) { Ok(()) } else { Err(self.tokens.unexpected(&format!("`{word}`"))) }
    }

    fn is_at_name(&self) -> bool {
        let word = self.tokens.text();
        self.tokens.peek() == Some(Token::Word) && sort_named(word).is_none() && !is_keyword(word)
    }

    fn name(&mut self) -> Parsed<&'text str> {
        if self.is_at_name() { Ok(self.tokens.advance()) } else { Err(self.tokens.unexpected("a name")) }
    }

    fn names(&mut self) -> Vec<&'text str> {
        std::iter::from_fn(|| self.is_at_name().then(|| self.tokens.advance())).collect()
    }

    fn number(&mut self) -> Parsed<usize> {
        lexer::number(&mut self.tokens, 1, MOST)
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

    /// A term under the binders `names`.
    fn term_under(&mut self, names: &[&'text str]) -> Parsed<Term> {
        for name in names {
            self.bind(name);
        }
        let term = self.term()?;
        self.unbind(names.len());
        Ok(term)
    }

    /// `{ item; … }`
    fn braced(&mut self, item: &mut dyn FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        self.tokens.expect(Token::OpenBrace, "`{`")?;
        while !self.tokens.eat(Token::CloseBrace) {
            item(self)?;
            if self.tokens.peek() != Some(Token::CloseBrace) {
                self.tokens.expect(Token::Semicolon, "`;` or `}`")?;
            }
        }
        Ok(())
    }

    fn annotation(&mut self) -> Parsed<Term> {
        self.tokens.expect(Token::Colon, "`:`")?;
        self.term()
    }

    fn declaration(&mut self) -> Parsed<Declaration> {
        let evaluate = self.keyword("eval");
        if evaluate || self.keyword("def") {
            let name = Global(self.name()?.into());
            let ty = self.annotation()?;
            self.tokens.expect(Token::Equals, "`=`")?;
            return Ok(Declaration::Definition(Definition { name, ty, body: self.term()?, evaluate }));
        }
        let mut block = Block::default();
        if self.keyword("mutual") {
            self.tokens.expect(Token::OpenBrace, "`{`")?;
            self.member(&mut block, "`data`, `codata` or `fun`")?;
            while !self.tokens.eat(Token::CloseBrace) {
                self.member(&mut block, "`data`, `codata`, `fun` or `}`")?;
            }
        } else {
            self.member(&mut block, "`def`, `eval`, `data`, `codata`, `fun` or `mutual`")?;
        }
        Ok(Declaration::Block(block))
    }

    fn member(&mut self, block: &mut Block, wanted: &str) -> Parsed<()> {
        if self.keyword("fun") {
            block.functions.push(self.function()?);
        } else if !block.functions.is_empty() {
            return Err(self.tokens.unexpected("`fun` or `}`, since datatypes come before functions"));
        } else if self.keyword("data") {
            block.data.push(self.data(false)?);
        } else if self.keyword("codata") {
            block.data.push(self.data(true)?);
        } else {
            return Err(self.tokens.unexpected(wanted));
        }
        Ok(())
    }

    fn data(&mut self, is_coinductive: bool) -> Parsed<Data> {
        let start = self.tokens.span();
        let name = Global(self.name()?.into());
        let parameters = self.binders()?;
        let ty = wrap(Expr::Pi, start, &parameters, self.annotation()?)?;
        let mut constructors = Vec::new();
        self.braced(&mut |parser| {
            let start = parser.tokens.span();
            let name = parser.name()?;
            parser.constructors.insert(name);
            constructors.push((Global(name.into()), wrap(Expr::Pi, start, &parameters, parser.annotation()?)?));
            Ok(())
        })?;
        self.unbind(parameters.len());
        Ok(Data { name, is_coinductive, parameters: parameters.len(), ty, constructors })
    }

    fn function(&mut self) -> Parsed<Function> {
        let name = self.name()?;
        let ty = self.annotation()?;
        let mut clauses = Vec::new();
        self.braced(&mut |parser| {
            let is_catchall = parser.keyword("catchall");
            parser.expect_keyword(name)?;
            let mut names = Vec::new();
            let patterns = parser.patterns(&mut names, 0)?;
            let patterns = map_slots(&patterns, &mut |_, leaf| match leaf {
                Pattern::Dot(term) => Pattern::Dot(capture(term, &names)),
                _ => leaf.clone(),
            });
            let body = if slots(&patterns).contains(&&Pattern::Absurd) {
                None
            } else {
                parser.tokens.expect(Token::Equals, "a pattern or `=`")?;
                Some(parser.term_under(&names)?)
            };
            clauses.push(Clause { patterns, body, is_catchall });
            Ok(())
        })?;
        Ok(Function { name: Global(name.into()), ty, clauses })
    }

    /// Adds a name for each slot to `names`: an empty one, if it is no variable.
    fn patterns(&mut self, names: &mut Vec<&'text str>, nesting: usize) -> Parsed<Vec<Pattern>> {
        let mut patterns = Vec::new();
        loop {
            let span = self.tokens.span();
            if nesting > MOST / 4 {
                return Err(Diagnostic::new(Class::Limit, "nesting", span, "this pattern is nested too deeply"));
            }
            patterns.push(if self.tokens.eat(Token::Dot) {
                names.push("");
                Pattern::Dot(self.atom()?)
            } else if self.tokens.eat(Token::Open) {
                self.bracketed_pattern(names, nesting)?
            } else if self.is_at_name() {
                let name = self.tokens.advance();
                if self.constructors.contains(name) {
                    Pattern::Constructor(Global(name.into()), Vec::new())
                } else if name != "_" && names.contains(&name) {
                    return Err(Diagnostic::new(Class::Scope, "clause", span, format!("`{name}` is bound twice")));
                } else {
                    names.push(name);
                    Pattern::Variable(Name::written(name))
                }
            } else {
                return Ok(patterns);
            });
        }
    }

    fn bracketed_pattern(&mut self, names: &mut Vec<&'text str>, nesting: usize) -> Parsed<Pattern> {
        if self.tokens.eat(Token::Close) {
            names.push("");
            return Ok(Pattern::Absurd);
        } else if !self.constructors.contains(self.tokens.text()) {
            return Err(self.tokens.unexpected("a constructor"));
        }
        let pattern = Pattern::Constructor(Global(self.name()?.into()), self.patterns(names, nesting + 1)?);
        self.tokens.expect(Token::Close, "a pattern or `)`")?;
        Ok(pattern)
    }

    /// `(x y : A) …`. The names stay bound.
    fn binders(&mut self) -> Parsed<Vec<(Name, Term)>> {
        let mut binders = Vec::new();
        while self.tokens.eat(Token::Open) {
            let names: Vec<_> = [self.name()?].into_iter().chain(self.names()).collect();
            let ty = self.annotation()?;
            self.tokens.expect(Token::Close, "`)`")?;
            for (place, name) in names.into_iter().enumerate() {
                binders.push((Name::written(name), ty.shift(place as u32)));
                self.bind(name);
            }
        }
        Ok(binders)
    }

    fn term(&mut self) -> Parsed<Term> {
        self.tokens.enter()?;
        let term = deep(|| self.loose_term())?;
        self.tokens.leave();
        Ok(term)
    }

    fn loose_term(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        if self.tokens.eat(Token::Lambda) {
            return self.abstraction(Expr::Lambda, start);
        } else if self.tokens.eat(Token::Pi) || self.keyword("Pi") {
            return self.abstraction(Expr::Pi, start);
        } else if self.keyword("let") {
            let name = self.name()?;
            let ty = self.annotation()?;
            self.tokens.expect(Token::Equals, "`=`")?;
            let value = self.term()?;
            self.expect_keyword("in")?;
            let body = self.term_under(&[name])?;
            return node(self.tokens.since(start), Expr::Let(Name::written(name), ty, value, body));
        }
        let mut term = self.atom()?;
        while self.is_at_atom() {
            let argument = self.atom()?;
            term = node(self.tokens.since(start), Expr::Apply(term, argument))?;
        }
        if self.tokens.eat(Token::Arrow) {
            let codomain = self.term_under(&[""])?;
            return node(self.tokens.since(start), Expr::Pi(Name::Hint("x"), term, codomain));
        }
        Ok(term)
    }

    fn abstraction(&mut self, form: fn(Name, Term, Term) -> Expr, start: Span) -> Parsed<Term> {
        let binders = self.binders()?;
        if binders.is_empty() {
            return Err(self.tokens.unexpected("a binder such as `(x : A)`"));
        }
        self.tokens.expect(Token::Dot, "a binder or `.`")?;
        let body = self.term()?;
        self.unbind(binders.len());
        wrap(form, self.tokens.since(start), &binders, body)
    }

    fn is_at_atom(&self) -> bool {
        self.tokens.peek() == Some(Token::Open) || self.is_at_name() || sort_named(self.tokens.text()).is_some()
    }

    fn atom(&mut self) -> Parsed<Term> {
        let start = self.tokens.span();
        let shape = if let Some(sort) = sort_named(self.tokens.text()) {
            if sort.level() as usize > MOST {
                return Err(lexer::too_high(start, MOST));
            }
            self.tokens.advance();
            Expr::Sort(sort)
        } else if self.is_at_name() {
            let name = self.tokens.advance();
            match self.scope.get(name) {
                Some(level) => Expr::Variable(gainsay_kit::Index(self.depth - 1 - level)),
                None => Expr::Global(Global(name.into())),
            }
        } else if self.keyword("match") {
            self.matching()?
        } else if self.keyword("fix") {
            self.fixpoint(true)?
        } else if self.keyword("cofix") {
            self.fixpoint(false)?
        } else {
            self.tokens.expect(Token::Open, "a term")?;
            let term = self.term()?;
            if self.tokens.eat(Token::Close) {
                return Ok(term);
            }
            let conversion = if self.tokens.eat(Token::CompiledColon) {
                Conversion::Compiled
            } else {
                self.tokens.expect(Token::Colon, "`)` or `:`").map(|_| Conversion::Lazy)?
            };
            let ty = self.term()?;
            self.tokens.expect(Token::Close, "`)`")?;
            Expr::Cast(term, ty, conversion)
        };
        node(self.tokens.since(start), shape)
    }

    /// `match t as x in D i … return P { c y … ⇒ u; … }`
    fn matching(&mut self) -> Parsed<Expr> {
        let written = |names: &[&str]| names.iter().map(|name| Name::written(name)).collect();
        let scrutinee = self.term()?;
        let itself = if self.keyword("as") { self.name()? } else { "" };
        self.expect_keyword("in")?;
        let data = Global(self.name()?.into());
        let mut names = self.names();
        names.push(itself);
        self.expect_keyword("return")?;
        let motive = self.term_under(&names)?;
        let mut branches = Vec::new();
        self.braced(&mut |parser| {
            let constructor = Global(parser.name()?.into());
            let names = parser.names();
            parser.tokens.expect(Token::DoubleArrow, "a name or `⇒`")?;
            branches.push(Branch { constructor, names: written(&names), body: parser.term_under(&names)? });
            Ok(())
        })?;
        Ok(Expr::Match(Box::new(Match { data, scrutinee, names: written(&names), motive, branches })))
    }

    /// `fix f { f 1 : A = t; … }`, where the number is that of the structural argument.
    fn fixpoint(&mut self, is_inductive: bool) -> Parsed<Expr> {
        let start = self.tokens.span();
        let wanted = self.name()?;
        let names = self.function_names();
        let mut functions = Vec::new();
        self.braced(&mut |parser| {
            let name = Name::written(parser.name()?);
            let argument = if is_inductive { Some(parser.number()? - 1) } else { None };
            let ty = parser.annotation()?;
            parser.tokens.expect(Token::Equals, "`=`")?;
            functions.push(Recursive { name, argument, ty, body: parser.term_under(&names)? });
            Ok(())
        })?;
        let chosen = names.iter().rposition(|name| *name == wanted).ok_or_else(|| {
            Diagnostic::new(Class::Scope, "fixpoint", start, format!("`{wanted}` is not one of these functions"))
        })?;
        Ok(Expr::Fix(Box::new(Fix { functions, chosen })))
    }

    /// The name that starts each item of the braces ahead, since an item may mention those after it.
    fn function_names(&self) -> Vec<&'text str> {
        let (mut names, mut nesting) = (Vec::new(), 0_usize);
        for distance in 0.. {
            let token = self.tokens.peek_ahead(distance);
            match token {
                Some(Token::OpenBrace) => nesting += 1,
                Some(Token::CloseBrace) if nesting > 1 => nesting -= 1,
                Some(Token::CloseBrace) | None => break,
                _ => {}
            }
            let starts_item = nesting == 1 && matches!(token, Some(Token::OpenBrace | Token::Semicolon));
            if starts_item && self.tokens.peek_ahead(distance + 1) == Some(Token::Word) {
                names.push(self.tokens.text_ahead(distance + 1));
            }
        }
        names
    }
}

fn node(span: Span, shape: Expr) -> Parsed<Term> {
    Some(Term::at(span, shape)).filter(|term| term.height() <= MAX_NESTING).ok_or_else(|| too_deep(span))
}

fn wrap(form: fn(Name, Term, Term) -> Expr, span: Span, binders: &[(Name, Term)], body: Term) -> Parsed<Term> {
    binders.iter().rev().try_fold(body, |body, (name, ty)| node(span, form(name.clone(), ty.clone(), body)))
}

/// A dot pattern may mention a variable to its right, which was taken for a global when it was read.
fn capture(term: &Term, names: &[&str]) -> Term {
    term.map_marked(GLOBAL, 0, &mut |depth, leaf| {
        let Expr::Global(global) = leaf.shape() else { return None };
        names.iter().rev().position(|name| **name == *global.0).map(|index| Term::variable(depth + index as u32))
    })
}

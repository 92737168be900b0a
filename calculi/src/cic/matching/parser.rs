//! Reads a program. A name that no binder has is a global, which the kernel looks up.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Judged, MAX_NESTING, Name, Reading};
use rustc_hash::FxHashSet;

use crate::cic::lexer::{Alphabet, Token};
use crate::cic::matching::syntax::{
    Block, Branch, Clause, Conversion, Data, Declaration, Definition, Expr, Fix, Function, GLOBAL, Global, Match,
    Pattern, Program, Recursive, Sort, Term, map_slots, slots,
};
use crate::cic::parser::{Form, Grammar, Let, Parser, value_of};

/// The deepest that a pattern may be nested.
const PATTERN_NESTING: usize = 250;

pub fn parse(text: &str) -> Judged<Program> {
    let mut parser = Parser::<Matching<'_>>::new(text)?;
    let mut program = Program::default();
    if parser.tokens.eat_word("termination_depth") {
        program.termination_depth = Some(parser.number(1)? as u32);
    }
    while parser.tokens.peek().is_some() {
        program.declarations.push(parser.declaration()?);
    }
    Ok(program)
}

#[derive(Default)]
struct Matching<'text> {
    constructors: FxHashSet<&'text str>,
}

impl<'text> Grammar<'text> for Matching<'text> {
    type Expr = Expr;

    const LAMBDA: Form<Expr> = Expr::Lambda;
    const PI: Form<Expr> = Expr::Pi;
    const LET: Let<Expr> = Expr::Let;
    const ALPHABET: Alphabet = Alphabet::Wide;
    const MOST: usize = 1000;
    const MOST_HEIGHT: usize = MAX_NESTING;

    fn is_name(word: &str) -> bool {
        is_name(word)
    }

    fn application(parser: &mut Parser<'text, Self>) -> Judged<Term> {
        let start = parser.tokens.span();
        let mut term = parser.atom()?;
        while parser.is_at_atom() {
            let argument = parser.atom()?;
            term = parser.node(start, Expr::Apply(term, argument))?;
        }
        Ok(term)
    }
}

/// Whether `word` is neither a keyword nor a sort.
pub(super) fn is_name(word: &str) -> bool {
    let starts_declaration =
        matches!(word, "codata" | "data" | "def" | "eval" | "fun" | "mutual" | "termination_depth");
    let is_in_term = matches!(word, "Pi" | "as" | "catchall" | "cofix" | "fix" | "in" | "let" | "match" | "return");
    !starts_declaration && !is_in_term && sort_named(word).is_none()
}

/// The sort that `word` names.
fn sort_named(word: &str) -> Option<Sort> {
    match word {
        "SProp" => Some(Sort::Strict),
        "Prop" => Some(Sort::Prop),
        "Set" => Some(Sort::SET),
        _ => value_of(word.strip_prefix("Type")?).map(|level| Sort::Type(level.try_into().unwrap_or(u32::MAX))),
    }
}

impl<'text> Parser<'text, Matching<'text>> {
    fn declaration(&mut self) -> Judged<Declaration> {
        let evaluate = self.tokens.eat_word("eval");
        if evaluate || self.tokens.eat_word("def") {
            let (name, ty, body) = (Global(self.name()?.into()), self.annotation()?, self.value()?);
            return Ok(Declaration::Definition(Definition { name, ty, body, evaluate }));
        }
        let mut block = Block::default();
        if self.tokens.eat_word("mutual") {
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

    fn member(&mut self, block: &mut Block, wanted: &str) -> Judged<()> {
        if self.tokens.eat_word("fun") {
            block.functions.push(self.function()?);
        } else if !block.functions.is_empty() {
            return Err(self.tokens.unexpected("`fun` or `}`, since datatypes come before functions"));
        } else if self.tokens.eat_word("data") {
            block.data.push(self.data(false)?);
        } else if self.tokens.eat_word("codata") {
            block.data.push(self.data(true)?);
        } else {
            return Err(self.tokens.unexpected(wanted));
        }
        Ok(())
    }

    fn data(&mut self, is_coinductive: bool) -> Judged<Data> {
        let start = self.tokens.span();
        let name = Global(self.name()?.into());
        let parameters = self.binders()?;
        let (ty, constructors) = self.signature(start, &parameters)?;
        self.grammar.constructors.extend(constructors.iter().map(|(name, _)| name));
        let constructors = constructors.into_iter().map(|(name, ty)| (Global(name.into()), ty)).collect();
        Ok(Data { name, is_coinductive, parameters: parameters.len(), ty, constructors })
    }

    fn function(&mut self) -> Judged<Function> {
        let name = self.name()?;
        let ty = self.annotation()?;
        let clauses = self.braced(|parser| {
            let is_catchall = parser.tokens.eat_word("catchall");
            parser.tokens.expect_word(name)?;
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
            Ok(Clause { patterns, body, is_catchall })
        })?;
        Ok(Function { name: Global(name.into()), ty, clauses })
    }

    /// Adds a name for each slot to `names`: an empty one, if it is no variable.
    fn patterns(&mut self, names: &mut Vec<&'text str>, nesting: usize) -> Judged<Vec<Pattern>> {
        let mut patterns = Vec::new();
        loop {
            let span = self.tokens.span();
            if nesting > PATTERN_NESTING {
                return Err(Diagnostic::new(Class::Limit, "nesting", span, "this pattern is nested too deeply"));
            }
            patterns.push(if self.tokens.eat(Token::Dot) {
                names.push("");
                Pattern::Dot(self.atom()?)
            } else if self.tokens.eat(Token::Open) {
                self.bracketed_pattern(names, nesting)?
            } else if self.is_at_name() {
                let name = self.tokens.advance();
                if self.grammar.constructors.contains(name) {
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

    fn bracketed_pattern(&mut self, names: &mut Vec<&'text str>, nesting: usize) -> Judged<Pattern> {
        if self.tokens.eat(Token::Close) {
            names.push("");
            return Ok(Pattern::Absurd);
        } else if !self.grammar.constructors.contains(self.tokens.text()) {
            return Err(self.tokens.unexpected("a constructor"));
        }
        let pattern = Pattern::Constructor(Global(self.name()?.into()), self.patterns(names, nesting + 1)?);
        self.tokens.expect(Token::Close, "a pattern or `)`")?;
        Ok(pattern)
    }

    fn is_at_atom(&self) -> bool {
        self.tokens.peek() == Some(Token::Open) || self.is_at_name() || sort_named(self.tokens.text()).is_some()
    }

    fn atom(&mut self) -> Judged<Term> {
        let start = self.tokens.span();
        let shape = if let Some(sort) = sort_named(self.tokens.text()) {
            self.take_up_to_most(sort.level() as usize)?;
            Expr::Sort(sort)
        } else if self.is_at_name() {
            let name = self.tokens.advance();
            self.bound.index(name).map_or_else(|| Expr::Global(Global(name.into())), Expr::Variable)
        } else if self.tokens.eat_word("match") {
            self.matching()?
        } else if self.tokens.eat_word("fix") {
            self.fixpoint(true)?
        } else if self.tokens.eat_word("cofix") {
            self.fixpoint(false)?
        } else {
            let term = self.after(Token::Open, "a term", Self::term)?;
            if self.tokens.eat(Token::Close) {
                return Ok(term);
            }
            let conversion = if self.tokens.eat(Token::CompiledColon) {
                Conversion::Compiled
            } else {
                self.tokens.expect(Token::Colon, "`)` or `:`").map(|_| Conversion::Lazy)?
            };
            let ty = self.before(Self::term, Token::Close, "`)`")?;
            Expr::Cast(term, ty, conversion)
        };
        self.node(start, shape)
    }

    /// `match t as x in D i … return P { c y … ⇒ u; … }`
    fn matching(&mut self) -> Judged<Expr> {
        let written = |names: &[&str]| names.iter().map(|name| Name::written(name)).collect();
        let scrutinee = self.term()?;
        let itself = if self.tokens.eat_word("as") { self.name()? } else { "" };
        self.tokens.expect_word("in")?;
        let data = Global(self.name()?.into());
        let mut names = self.names()?;
        names.push(itself);
        self.tokens.expect_word("return")?;
        let motive = self.term_under(&names)?;
        let branches = self.braced(|parser| {
            let constructor = Global(parser.name()?.into());
            let names = parser.names()?;
            parser.tokens.expect(Token::DoubleArrow, "a name or `⇒`")?;
            Ok(Branch { constructor, names: written(&names), body: parser.term_under(&names)? })
        })?;
        Ok(Expr::Match(Box::new(Match { data, scrutinee, names: written(&names), motive, branches })))
    }

    /// `fix f { f 1 : A = t; … }`, where the number is that of the structural argument.
    fn fixpoint(&mut self, is_inductive: bool) -> Judged<Expr> {
        let start = self.tokens.span();
        let wanted = self.name()?;
        let names = self.function_names();
        let functions = self.braced(|parser| {
            let name = Name::written(parser.name()?);
            let argument = if is_inductive { Some(parser.number(1)? - 1) } else { None };
            let ty = parser.annotation()?;
            parser.tokens.expect(Token::Equals, "`=`")?;
            Ok(Recursive { name, argument, ty, body: parser.term_under(&names)? })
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

/// A dot pattern may mention a variable to its right, which was taken for a global when it was read.
fn capture(term: &Term, names: &[&str]) -> Term {
    term.map_marked(GLOBAL, 0, &mut |depth, leaf| {
        let Expr::Global(global) = leaf.shape() else { return None };
        names.iter().rev().position(|name| **name == *global.0).map(|index| Term::variable(depth + index as u32))
    })
}

//! Reads a program: its language, if it names one, then assumptions, datatypes and terms.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::lambda::{self, Entry, Notation, Printer, Script, Token};
use gainsay_kit::{Judged, Name, Phrase, Reading, Tokens, Variable, syntax_error};

use super::syntax::{Alternative, Expr, Language, Program, Role, Term};

type Parser<'text> = lambda::Parser<'text, Language>;

impl Notation for Language {
    type Shape = Expr;

    fn is_keyword(&self, word: &str) -> bool {
        matches!(word, "language" | "mu" | "fold" | "unfold" | "beta" | "let" | "in" | "case" | "of" | "data")
    }

    fn constant(&self, word: &str) -> Option<Expr> {
        match word {
            "*" => Some(Expr::Star),
            "□" => Some(Expr::Square),
            _ => None,
        }
    }

    fn parse(parser: &mut Parser<'_>) -> Judged<Option<Expr>> {
        let word = if parser.tokens.peek() == Some(Token::Mu) { "mu" } else { parser.tokens.text() };
        let (least, read): (_, fn(&mut Parser<'_>) -> _) = match word {
            "mu" => (Self::Mu, recursive_type),
            "fold" => (Self::Mu, fold),
            "unfold" => (Self::Mu, |parser| parser.atom().map(Expr::Unfold)),
            "beta" => (Self::Mu, |parser| parser.atom().map(Expr::Beta)),
            "let" => (Self::Plain, local),
            "case" => (Self::MuCase, case),
            _ => return Ok(None),
        };
        take_keyword(parser, least)?;
        read(parser).map(Some)
    }

    fn print<'a>(printer: &mut Printer<'a, Self>, term: &Term) -> Phrase<'a> {
        super::printer::own_form(printer, term)
    }
}

/// Takes a keyword that the language `least`, and those after it, have.
fn take_keyword(parser: &mut Parser<'_>, least: Language) -> Judged<()> {
    let (span, word) = (parser.tokens.span(), parser.tokens.advance());
    if parser.notation as u8 >= least as u8 {
        return Ok(());
    }
    Err(syntax_error(span, format!("{} has no `{word}`; it comes with {}", parser.notation.name(), least.name())))
}

fn recursive_type(parser: &mut Parser<'_>) -> Judged<Expr> {
    let name = parser.name()?;
    parser.tokens.expect(Token::Dot, "`.`")?;
    Ok(Expr::Mu(Name::written(name), parser.term_under(name)?))
}

fn fold(parser: &mut Parser<'_>) -> Judged<Expr> {
    let ty = parser.after(Token::OpenBracket, "`[` and a recursive type", Parser::term)?;
    parser.tokens.expect(Token::CloseBracket, "`]`")?;
    Ok(Expr::Fold(ty, parser.atom()?))
}

fn local(parser: &mut Parser<'_>) -> Judged<Expr> {
    let start = parser.tokens.previous_span();
    let name = parser.name()?;
    let ty = parser.after(Token::Colon, "`:` and the variable's type", Parser::term)?;
    let bound = parser.after(Token::Equals, "`=`", Parser::term)?;
    parser.tokens.expect_word("in")?;
    let (body, name) = (parser.term_under(name)?, Name::written(name));
    Ok(match parser.notation {
        Language::MuCase => Expr::Let(name, ty, bound, body),
        Language::Plain | Language::Mu => Expr::Apply(parser.node(start, Expr::Lambda(name, ty, body))?, bound),
    })
}

fn case(parser: &mut Parser<'_>) -> Judged<Expr> {
    let scrutinee = parser.term()?;
    parser.tokens.expect_word("of")?;
    let braced = parser.tokens.eat(Token::OpenBrace);
    parser.tokens.eat(Token::Bar);
    let mut alternatives = vec![alternative(parser)?];
    while parser.tokens.eat(Token::Bar) || (braced && parser.tokens.eat(Token::Semicolon)) {
        alternatives.push(alternative(parser)?);
    }
    if braced {
        parser.tokens.expect(Token::CloseBrace, "`|` or `}`")?;
    }
    Ok(Expr::Case(scrutinee, alternatives))
}

fn alternative(parser: &mut Parser<'_>) -> Judged<Alternative> {
    if parser.tokens.peek() != Some(Token::Word) {
        return Err(parser.tokens.unexpected("a constructor"));
    }
    let (constructor, fields) = (parser.atom()?, parser.bindings()?);
    let body = parser.after(Token::DoubleArrow, "`⇒`, or a field with its type, as in `(x : A)`", Parser::term)?;
    parser.unbind(fields.len());
    Ok(Alternative { constructor, fields, body })
}

/// `data T = K A … | …`, as the variables that it adds to the environment.
fn datatype(parser: &mut Parser<'_>) -> Judged<Vec<Entry<Expr, Role>>> {
    take_keyword(parser, Language::MuCase)?;
    let name = parser.fresh_name()?;
    let variable = |name, role, ty| Entry::Variable(Variable { name: Name::written(name), role, ty });
    let mut entries = vec![variable(name, Role::Datatype, Expr::Star.into())];
    parser.bind(name);
    let mut names = Vec::new();
    let mut goes_on = parser.tokens.eat(Token::Equals);
    while goes_on {
        let (start, name) = (parser.tokens.span(), parser.fresh_name()?);
        if names.contains(&name) {
            return Err(Diagnostic::new(Class::Scope, "Data", start, format!("`{name}` is declared twice")));
        }
        let mut fields = Vec::new();
        while parser.at_atom() {
            fields.push(parser.atom()?);
        }
        let result = Term::variable((names.len() + fields.len()) as u32);
        let arrow = |rest, (before, field): (usize, &Term)| {
            parser.node(start, Expr::Pi(Name::Hint("x"), field.shift((names.len() + before) as u32), rest))
        };
        entries.push(variable(name, Role::Constructor, fields.iter().enumerate().rev().try_fold(result, arrow)?));
        names.push(name);
        goes_on = parser.tokens.eat(Token::Bar);
    }
    names.into_iter().for_each(|name| parser.bind(name));
    parser.tokens.eat(Token::Semicolon);
    Ok(entries)
}

impl Program {
    pub(super) fn read(text: &str) -> Judged<Self> {
        let mut parser = Parser::new(Tokens::new(text)?, Language::MuCase);
        if parser.tokens.eat_word("language") {
            let named = Language::ALL.into_iter().find(|language| language.name() == parser.tokens.text());
            parser.notation =
                named.ok_or_else(|| parser.tokens.unexpected("`lambda_c`, `lambda_c_mu` or `lambda_c_mu_case`"))?;
            parser.tokens.advance();
        }
        let mut entries = Vec::new();
        let mut has_data = false;
        while let Some(token) = parser.tokens.peek() {
            if parser.tokens.text() == "data" {
                entries.extend(datatype(&mut parser)?);
                has_data = true;
            } else if has_data && token == Token::Assume {
                return Err(syntax_error(parser.tokens.span(), "assumptions come before the first datatype"));
            } else {
                entries.push(parser.entry("`data`, ")?);
            }
        }
        Ok(Self { language: parser.notation, script: Script(entries) })
    }
}

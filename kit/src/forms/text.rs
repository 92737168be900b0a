//! Reads and prints `(word x … part …)`: a form's word, the variables that it binds, and its parts.

use gainsay_engine::{Class, Diagnostic};
use logos::Logos;
use pretty::Arena;

use super::{Node, Syntax, Term, entry};
use crate::{Bound, Doc, Judged, Layout, Name, NameSupply, Reading, Tokens, Tree};

#[derive(Clone, Copy, PartialEq, Logos)]
#[logos(skip r"[ \t\n\r\f]+")]
enum Token {
    #[regex(r"--[^\n]*", logos::skip, priority = 10)]
    Comment,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[^\x00-\x20()\u{fffd}]+", priority = 1)]
    Word,
}

/// The most variables that a form with these `binders` binds in one part.
fn most(binders: &[u32]) -> usize {
    binders.iter().copied().max().unwrap_or(0) as usize
}

/// Reads a closed term.
pub(super) fn parse<F: Syntax>(text: &str) -> Judged<Term<F>> {
    let mut parser = Parser { tokens: Tokens::new(text)?, bound: Bound::default() };
    let term = parser.term()?;
    parser.tokens.peek().map_or(Ok(term), |_| Err(parser.tokens.unexpected("the end of the file")))
}

struct Parser<'text> {
    tokens: Tokens<'text, Token>,
    bound: Bound<'text>,
}

impl<'text> Reading<'text> for Parser<'text> {
    type Token = Token;

    fn tokens(&mut self) -> &mut Tokens<'text, Token> {
        &mut self.tokens
    }
}

impl Parser<'_> {
    fn term<F: Syntax>(&mut self) -> Judged<Term<F>> {
        let start = self.tokens.span();
        let has_parts = self.tokens.eat(Token::Open);
        let word = self.tokens.expect(Token::Word, if has_parts { "the word of a form" } else { "a term" })?;
        if let Some(index) = self.bound.index(word).filter(|_| !has_parts) {
            return Ok(Tree::at(start, Node::Variable(index)));
        }
        let at_word = |class, message| Diagnostic::new(class, "syntax", self.tokens.previous_span(), message);
        let (form, binders) = match F::FORMS.iter().find(|row| row.1 == word) {
            Some(&(form, _, binders)) if binders.is_empty() != has_parts => (form, binders),
            Some(_) if has_parts => return Err(at_word(Class::Parse, format!("`{word}` takes no parentheses"))),
            Some(_) => return Err(at_word(Class::Parse, format!("`{word}` is written `({word} …)`"))),
            None if has_parts => return Err(at_word(Class::Parse, format!("there is no form `{word}`"))),
            None => return Err(at_word(Class::Scope, format!("`{word}` is not in scope"))),
        };
        let names =
            (0..most(binders)).map(|_| self.tokens.expect(Token::Word, "a name")).collect::<Judged<Vec<_>>>()?;
        let mut parts = Vec::new();
        for &count in binders {
            self.bound.bind_all(&names[..count as usize]);
            parts.push(self.nested(Self::term)?);
            self.bound.unbind(count as usize);
        }
        if has_parts {
            self.tokens.expect(Token::Close, "`)`")?;
        }
        let name = names.first().map_or(Name::Hint("x"), |name| Name::written(name));
        Ok(Tree::at(self.tokens.since(start), Node::Form(form, name, parts)))
    }
}

/// The text of `term`, whose free variables are `scope`, the outermost first.
pub(super) fn print<'n, F: Syntax>(scope: impl Iterator<Item = &'n Name>, term: &Term<F>) -> String {
    let mut names = NameSupply::default();
    F::FORMS.iter().for_each(|(_, word, _)| names.reserve(word));
    for name in scope {
        names.bind(name.as_str());
    }
    let arena = Arena::new();
    let mut layout = Layout::new(&arena);
    let doc = document(&mut layout, &mut names, term);
    layout.render(doc)
}

fn document<'a, F: Syntax>(layout: &mut Layout<'a>, names: &mut NameSupply, term: &Term<F>) -> Doc<'a> {
    let (form, name, parts) = match &**term {
        Node::Variable(index) => return layout.text(names.lookup(*index)),
        Node::Form(form, name, parts) => (*form, name, parts),
    };
    let (word, binders) = entry(form);
    if parts.is_empty() {
        return layout.text(word);
    }
    let bind = |names: &mut NameSupply, count| (0..count).map(|_| format!(" {}", names.bind(name.as_str()))).collect();
    let bound: String = bind(names, most(binders));
    names.unbind(most(binders));
    let mut docs = Vec::new();
    layout.depth += 1;
    for (&count, part) in binders.iter().zip(parts) {
        bind(names, count as usize);
        docs.push(term.descend(|| document(layout, names, part)));
        names.unbind(count as usize);
    }
    layout.depth -= 1;
    layout.hang(layout.text(format_args!("({word}{bound}")), docs).append(")")
}

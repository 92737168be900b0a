//! Reads a program: a specification, if it has one, and then a script.

use std::collections::BTreeMap;
use std::sync::Arc;

use gainsay_engine::{Class, Diagnostic, Span};
use gainsay_kit::lambda::{Parser, Script, Token};
use gainsay_kit::{Judged, Tokens};

use super::syntax::Program;
use super::system::{Sort, Sorts, System};

pub(super) const KEYWORDS: [&str; 6] = ["system", "sorts", "axioms", "rules", "normalising", "normalizing"];

/// The most sorts in a specification.
const MAX_SORTS: usize = 64;

impl Program {
    pub(super) fn read(text: &str) -> Judged<Self> {
        let mut tokens = Tokens::new(text)?;
        let system = specification(&mut tokens)?.unwrap_or_else(|| Arc::clone(&System::built_in()[0]));
        let mut parser = Parser::new(tokens, &*system);
        let mut entries = Vec::new();
        while parser.tokens.peek().is_some() {
            if KEYWORDS.contains(&parser.tokens.text()) {
                let message = "a program has one specification, at its start or from --spec";
                return Err(malformed(parser.tokens.span(), message));
            }
            entries.push(parser.entry("")?);
        }
        Ok(Self { system, script: Script(entries) })
    }
}

/// Reads a text that is a specification and nothing more.
pub fn parse_system(text: &str) -> Judged<Arc<System>> {
    let mut tokens = Tokens::new(text)?;
    let system = specification(&mut tokens)?.ok_or_else(|| tokens.unexpected("`sorts` or `system`"))?;
    match tokens.peek() {
        Some(_) => Err(tokens.unexpected("`axioms`, `rules`, `normalising` or the end of the specification")),
        None => Ok(system),
    }
}

fn specification(tokens: &mut Tokens<'_, Token>) -> Judged<Option<Arc<System>>> {
    match tokens.text() {
        "system" => built_in(tokens).map(Some),
        "sorts" => Described::read(tokens).map(|system| Some(Arc::new(system))),
        word if KEYWORDS.contains(&word) => Err(malformed(tokens.span(), "a specification starts with its `sorts`")),
        _ => Ok(None),
    }
}

fn built_in(tokens: &mut Tokens<'_, Token>) -> Judged<Arc<System>> {
    tokens.advance();
    let name = tokens.expect(Token::Word, "the name of a system")?;
    System::built_in().iter().find(|system| system.name == Some(name)).cloned().ok_or_else(|| {
        let known: Vec<_> = System::built_in().iter().filter_map(|system| system.name).collect();
        malformed(tokens.previous_span(), format!("there is no system `{name}`"))
            .note(format!("there are {}", known.join(", ")))
    })
}

/// A specification that is being read.
struct Described<'a, 'text> {
    tokens: &'a mut Tokens<'text, Token>,
    names: Vec<String>,
    axioms: BTreeMap<Sort, Sort>,
    rules: BTreeMap<(Sort, Sort), Sort>,
}

impl<'a, 'text> Described<'a, 'text> {
    fn read(tokens: &'a mut Tokens<'text, Token>) -> Judged<System> {
        let start = tokens.span();
        let mut described = Self { tokens, names: Vec::new(), axioms: BTreeMap::new(), rules: BTreeMap::new() };
        described.list(Self::declare)?;
        let mut normalising = false;
        loop {
            match described.tokens.text() {
                "axioms" => described.list(Self::axiom)?,
                "rules" => described.list(Self::rule)?,
                "normalising" | "normalizing" => {
                    described.tokens.advance();
                    normalising = true;
                }
                _ => break,
            }
        }
        let Self { names, axioms, rules, .. } = described;
        if axioms.is_empty() {
            return Err(malformed(start, "this specification has no `axioms`, so no term has a type"));
        }
        Ok(System { name: None, sorts: Sorts::Finite { names, axioms, rules }, normalising, cumulative: false })
    }

    /// A keyword, then one or more items, with or without commas.
    fn list(&mut self, item: fn(&mut Self) -> Judged<()>) -> Judged<()> {
        self.tokens.advance();
        item(self)?;
        while self.tokens.eat(Token::Comma) || self.at_sort() || self.tokens.peek() == Some(Token::Open) {
            item(self)?;
        }
        Ok(())
    }

    fn at_sort(&self) -> bool {
        let is_symbol = matches!(self.tokens.peek(), Some(Token::Star | Token::Square | Token::Triangle | Token::Word));
        is_symbol && !KEYWORDS.contains(&self.tokens.text())
    }

    fn symbol(&mut self) -> Judged<(&'text str, Span)> {
        if !self.at_sort() {
            return Err(self.tokens.unexpected("a sort"));
        }
        Ok((Token::symbol(self.tokens), self.tokens.previous_span()))
    }

    fn declare(&mut self) -> Judged<()> {
        let (name, span) = self.symbol()?;
        if self.names.iter().any(|other| other == name) {
            return Err(malformed(span, format!("the sort `{name}` is declared twice")));
        }
        if self.names.len() == MAX_SORTS {
            return Err(Diagnostic::new(Class::Limit, "sorts", span, format!("there are more than {MAX_SORTS} sorts")));
        }
        self.names.push(name.to_owned());
        Ok(())
    }

    fn sort(&mut self) -> Judged<Sort> {
        let (name, span) = self.symbol()?;
        let unknown = || malformed(span, format!("`{name}` is not among the `sorts`"));
        Ok(Sort(self.names.iter().position(|other| other == name).ok_or_else(unknown)? as u32))
    }

    fn axiom(&mut self) -> Judged<()> {
        let start = self.tokens.span();
        let sort = self.sort()?;
        self.tokens.expect(Token::Colon, "`:` and the sort's type")?;
        let ty = self.sort()?;
        let earlier = self.axioms.insert(sort, ty);
        self.functional(start, earlier, ty, "an earlier axiom gives this sort the type")
    }

    /// `(s1, s2, s3)`, or `(s1, s2)` for `(s1, s2, s2)`.
    fn rule(&mut self) -> Judged<()> {
        let start = self.tokens.span();
        self.tokens.expect(Token::Open, "a rule, such as `(*, *)`")?;
        let domain = self.sort()?;
        self.tokens.expect(Token::Comma, "`,`")?;
        let codomain = self.sort()?;
        let product = if self.tokens.eat(Token::Comma) { self.sort()? } else { codomain };
        self.tokens.expect(Token::Close, "`)`")?;
        let earlier = self.rules.insert((domain, codomain), product);
        self.functional(start, earlier, product, "an earlier rule gives these products the sort")
    }

    fn functional(&self, start: Span, earlier: Option<Sort>, now: Sort, clash: &str) -> Judged<()> {
        earlier.filter(|&earlier| earlier != now).map_or(Ok(()), |earlier| {
            let message = format!("the system is not functional: {clash} `{}`", self.names[earlier.0 as usize]);
            Err(malformed(self.tokens.since(start), message))
        })
    }
}

fn malformed(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Parse, "specification", span, message)
}

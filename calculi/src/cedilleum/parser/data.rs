//! `data I (x : C) … : K = | c : T …`

use gainsay_kit::{Judged, Name, Reading, Shape};

use super::Parser;
use crate::cedilleum::lexer::Token;
use crate::cedilleum::{Expr, Flavour, Form, Mode, Term, apply_all, codomains, spine};

impl Parser<'_> {
    pub(super) fn datatype(&mut self) -> Judged<()> {
        let (start, name) = (self.tokens.span(), self.fresh_name("the datatype's name")?);
        let mut parameters = Vec::new();
        while self.tokens.eat(Token::Open) {
            let parameter = self.tokens.expect(Token::Name, "a parameter")?;
            self.tokens.expect(Token::Colon, "`:`")?;
            parameters.push((parameter, self.term()?));
            self.tokens.expect(Token::Close, "`)`")?;
            self.bind(parameter, None);
        }
        let kind = self.after(Token::Colon, "`:` and the datatype's kind", Self::term)?;
        self.tokens.expect(Token::Equals, "`=`")?;
        self.unbind(parameters.len());
        // The parameters, with `declared` more variables before them, around a term in their scope.
        let around = |parser: &Self, mode, declared, inner| {
            parameters.iter().enumerate().try_rfold(inner, |inner, (before, (name, classifier))| {
                let classifier = classifier.shift_under(before as u32, declared);
                parser.tokens.node(start, Expr::Product(mode, Name::written(name), classifier, inner))
            })
        };
        let kind = around(self, Mode::Kept, 0, kind)?;
        let arity = codomains(&kind).count() - 1;
        let flavours: Vec<_> = parameters.iter().map(|(_, classifier)| Flavour::of(Mode::Kept, classifier)).collect();
        self.declare(name, Form::Datatype(parameters.len() as u32, kind), None);

        let mut constructors: Vec<(&str, Term)> = Vec::new();
        while self.tokens.eat(Token::Bar) || (constructors.is_empty() && self.tokens.peek() == Some(Token::Name)) {
            let constructor = self.fresh_name("a constructor")?;
            if constructors.iter().any(|(other, _)| *other == constructor) {
                return Err(self.scope_error(format!("`{constructor}` is defined twice")));
            }
            self.tokens.expect(Token::Colon, "`:` and the constructor's type")?;
            parameters.iter().for_each(|(parameter, _)| self.bind(parameter, None));
            let ty = with_parameters(&self.term()?, 0, &flavours, arity);
            self.unbind(parameters.len());
            constructors.push((constructor, around(self, Mode::Erased, 1, ty)?));
        }
        for (siblings, (constructor, ty)) in (0..).zip(constructors) {
            self.declare(constructor, Form::Constructor(ty.shift(siblings)), Some(name));
        }
        Ok(())
    }
}

/// Within its own constructors a datatype may be written with or without its parameters. This puts them in where
/// it has fewer than all its `arity` arguments. The parameters are the variables just outside `depth`.
fn with_parameters(term: &Term, depth: u32, parameters: &[Flavour], arity: usize) -> Term {
    let count = parameters.len() as u32;
    if count == 0 || term.loose() <= depth + count {
        return term.clone();
    }
    let complete = |binders, part: &Term| with_parameters(part, depth + binders, parameters, arity);
    let (head, arguments) = spine(term);
    if *head != Term::variable(depth + count) {
        return term.map(complete);
    }
    let variables = (0..count).rev().map(|index| Term::variable(depth + index));
    let own: Vec<_> = parameters.iter().copied().zip(variables).collect();
    let has_them = arguments.len() >= arity || (arguments.len() + own.len() != arity && arguments.starts_with(&own));
    let arguments = arguments.iter().map(|(flavour, argument)| (*flavour, term.descend(|| complete(0, argument))));
    let whole = apply_all(head.clone(), own.into_iter().filter(|_| !has_them).chain(arguments));
    Term::at(term.span(), whole.map_children(|_, child| child.clone()))
}

//! Fixity declarations, and the operators that they declare.

use gainsay_engine::{Diagnostic, Span};
use gainsay_kit::{Judged, Reading, syntax_error};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Parser;
use crate::caledon::lexer::Token;
use crate::caledon::syntax::{Expr, Mode, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Associativity {
    Left,
    Right,
    None,
}

/// At the same rank, a later one binds tighter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Binary,
    Prefix,
    Postfix,
}

#[derive(Default)]
pub(super) struct Fixities<'text> {
    operators: FxHashMap<(&'text str, Position), (u32, Associativity)>,
    /// The levels in use at each position, in rising order.
    levels: [Vec<u32>; 3],
    pub(super) binders: FxHashSet<&'text str>,
}

impl<'text> Fixities<'text> {
    /// How tightly an operator binds. A level counts by its rank at its own position, from the tightest.
    fn power(&self, operator: &'text str, position: Position) -> Option<(usize, Associativity)> {
        let &(level, associativity) = self.operators.get(&(operator, position))?;
        let levels = &self.levels[position as usize];
        let rank = levels.len() - levels.partition_point(|&lower| lower < level);
        Some((usize::MAX - 3 * rank + position as usize, associativity))
    }
}

impl<'text> Parser<'text> {
    pub(super) fn fixity(&mut self) -> Judged<()> {
        self.tokens.advance();
        let (position, associativity) = match self.tokens.text() {
            "left" => (Position::Binary, Associativity::Left),
            "right" => (Position::Binary, Associativity::Right),
            "none" => (Position::Binary, Associativity::None),
            "pre" => (Position::Prefix, Associativity::None),
            "post" => (Position::Postfix, Associativity::None),
            "lambda" => {
                self.tokens.advance();
                let name = self.declared_name()?;
                self.fixities.binders.insert(name);
                return Ok(());
            }
            _ => return Err(self.tokens.unexpected("`left`, `right`, `none`, `pre`, `post` or `lambda`")),
        };
        self.tokens.advance();
        let level = self.tokens.text().parse::<u16>().map_err(|_| self.tokens.unexpected("a level from 0 to 65535"))?;
        self.tokens.advance();
        let operator = self.tokens.expect(Token::Operator, "an operator")?;
        self.fixities.operators.insert((operator, position), (level.into(), associativity));
        let levels = &mut self.fixities.levels[position as usize];
        if let Err(place) = levels.binary_search(&level.into()) {
            levels.insert(place, level.into());
        }
        Ok(())
    }

    /// Applications joined by operators that have at least the power `least`.
    pub(super) fn operation(&mut self, least: usize) -> Judged<Term> {
        let start = self.tokens.span();
        let mut left = match self.next_operator(Position::Prefix) {
            Some((power, _)) => {
                let operator = self.operator();
                let operand = self.nested(|parser| parser.operation(power))?;
                self.call(start, operator, [operand])?
            }
            None => self.operand()?,
        };
        loop {
            let is_tight = |&(power, _): &(usize, Associativity)| power >= least;
            if self.next_operator(Position::Postfix).filter(is_tight).is_some() {
                let operator = self.operator();
                left = self.call(start, operator, [left])?;
                continue;
            }
            let Some((power, associativity)) = self.next_operator(Position::Binary).filter(is_tight) else {
                return Ok(left);
            };
            let operator = self.operator();
            let tighter = power + usize::from(associativity != Associativity::Right);
            let right = self.nested(|parser| parser.operation(tighter))?;
            left = self.call(start, operator, [left, right])?;
            if associativity == Associativity::None
                && self.next_operator(Position::Binary) == Some((power, associativity))
            {
                let message = format!("`{}` does not associate; add parentheses", self.tokens.text());
                return Err(syntax_error(self.tokens.span(), message));
            }
        }
    }

    fn next_operator(&self, position: Position) -> Option<(usize, Associativity)> {
        let is_operator =
            self.tokens.peek() == Some(Token::Operator) && !(self.is_in_angles && self.tokens.text() == ">");
        is_operator.then(|| self.fixities.power(self.tokens.text(), position)).flatten()
    }

    /// Takes the next token as a constant.
    pub(super) fn operator(&mut self) -> Term {
        Term::at(self.tokens.span(), Expr::Constant(self.tokens.advance().into()))
    }

    pub(super) fn call<const N: usize>(&self, start: Span, function: Term, arguments: [Term; N]) -> Judged<Term> {
        let apply = |function, argument| self.tokens.node(start, Expr::Apply(Mode::Explicit, function, argument));
        arguments.into_iter().try_fold(function, apply)
    }

    /// The error for an operator that cannot stand where it does.
    pub(super) fn without_fixity(&self) -> Diagnostic {
        let operator = self.tokens.text();
        syntax_error(self.tokens.span(), format!("no fixity lets the operator `{operator}` stand here"))
            .note(format!("declare one above, as in `fixity left 1 {operator}`, or write `({operator})`"))
    }
}

//! The skeleton of a parser by recursive descent.

use gainsay_engine::{Class, Diagnostic, Span};
use logos::Logos;

use crate::{Judged, Tokens, deep};

/// A parser. It gives its tokens, and gets the phrases that every grammar has.
///
/// Where a method takes `wanted`, that describes the token for an error, as in "`)`".
pub trait Reading<'text>: Sized {
    /// What its lexer makes.
    type Token: Logos<'text, Source = str, Extras: Default> + Copy + PartialEq;

    /// What is left to read.
    fn tokens(&mut self) -> &mut Tokens<'text, Self::Token>;

    /// One level of a recursion, with room on the stack, up to [`MAX_NESTING`](crate::MAX_NESTING) levels.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        self.tokens().enter()?;
        let result = deep(|| read(self));
        self.tokens().leave();
        result
    }

    /// `token`, and then a phrase.
    fn after<T>(&mut self, token: Self::Token, wanted: &str, read: fn(&mut Self) -> Judged<T>) -> Judged<T> {
        self.tokens().expect(token, wanted)?;
        read(self)
    }

    /// The same, if `token` is next.
    fn if_after<T>(&mut self, token: Self::Token, read: fn(&mut Self) -> Judged<T>) -> Judged<Option<T>> {
        self.tokens().eat(token).then(|| read(self)).transpose()
    }

    /// A phrase, and then `token`.
    fn before<T>(&mut self, read: fn(&mut Self) -> Judged<T>, token: Self::Token, wanted: &str) -> Judged<T> {
        let phrase = read(self)?;
        self.tokens().expect(token, wanted)?;
        Ok(phrase)
    }

    /// Items up to the token `end`, which is taken too. A `separator` follows each, and may follow the last.
    fn separated<T>(
        &mut self,
        [separator, end]: [Self::Token; 2],
        wanted: &str,
        mut item: impl FnMut(&mut Self) -> Judged<T>,
    ) -> Judged<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens().eat(end) {
            items.push(item(self)?);
            if self.tokens().peek() != Some(end) {
                self.tokens().expect(separator, wanted)?;
            }
        }
        Ok(items)
    }
}

/// The error for text that the grammar does not have.
pub fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Parse, "syntax", span, message)
}

/// The error for a name that is not declared, or is declared twice.
pub fn scope_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Scope, "scope", span, message)
}

//! The skeleton of a printer.

use std::rc::Rc;

use crate::Precedence::{Application, Atom, Loose};
use crate::{Doc, Index, Layout, Name, NameSupply, Precedence, Shape, Tree};

/// A document, and how tightly it binds.
pub type Phrase<'a> = (Precedence, Doc<'a>);

/// A printer. It says how each form is written, and gets parentheses, fresh names and the usual forms.
pub trait Printing<'a> {
    /// The syntax that it prints.
    type Shape: Shape;

    /// What builds its documents, and the names in scope.
    fn page(&mut self) -> (&mut Layout<'a>, &mut NameSupply);

    /// The root of `term`. Call [`term`](Self::term) for its parts.
    fn form(&mut self, term: &Tree<Self::Shape>) -> Phrase<'a>;

    /// Enters a binder, and gives a name for it that is not taken.
    fn bind(&mut self, name: &Name) -> Rc<str> {
        self.page().1.bind(name.as_str())
    }

    /// Leaves the innermost `count` binders.
    fn unbind(&mut self, count: usize) {
        self.page().1.unbind(count);
    }

    /// `term`, in parentheses if its `place` needs them.
    fn term(&mut self, term: &Tree<Self::Shape>, place: Precedence) -> Doc<'a> {
        self.page().0.depth += 1;
        let form = term.descend(|| self.form(term));
        self.page().0.depth -= 1;
        self.page().0.fit(form, place)
    }

    /// The text of `term`.
    fn render(&mut self, term: &Tree<Self::Shape>) -> String {
        let doc = self.term(term, Loose);
        self.page().0.render(doc)
    }

    /// One word.
    fn word(&mut self, word: impl ToString) -> Phrase<'a> {
        (Atom, self.page().0.text(word))
    }

    /// The name of a bound variable.
    fn variable(&mut self, index: Index) -> Phrase<'a> {
        let name = self.page().1.lookup(index);
        self.word(name)
    }

    /// A binder's name, and its `body`.
    fn under(&mut self, name: &Name, body: &Tree<Self::Shape>) -> (Rc<str>, Doc<'a>) {
        let name = self.bind(name);
        let body = self.term(body, Loose);
        self.unbind(1);
        (name, body)
    }

    /// `head body`, where `body` may go on a line of its own.
    fn hang(&mut self, head: Doc<'a>, body: &Tree<Self::Shape>) -> Doc<'a> {
        let body = self.term(body, Loose);
        self.page().0.hang(head, [body])
    }

    /// `head : ty`.
    fn typed(&mut self, head: impl ToString, ty: &Tree<Self::Shape>) -> Doc<'a> {
        let ty = self.term(ty, Loose);
        self.page().0.text(head).append(" : ").append(ty)
    }

    /// `(name : ty)`. The name stays bound.
    fn binding(&mut self, name: &Name, ty: &Tree<Self::Shape>) -> Doc<'a> {
        let ty = self.term(ty, Loose);
        let name = self.bind(name);
        self.page().0.text(format_args!("({name} : ")).append(ty).append(")")
    }

    /// A product whose `codomain` does not mention its variable. `symbol` is the arrow, with a space before it.
    fn arrow(&mut self, domain: &Tree<Self::Shape>, symbol: &'static str, codomain: &Tree<Self::Shape>) -> Phrase<'a> {
        let domain = self.term(domain, Application).append(symbol);
        // No variable is called so, so this takes no name away from one.
        let (_, codomain) = self.under(&Name::Hint("→"), codomain);
        (Loose, self.page().0.then(domain, codomain))
    }

    /// `let name : ty = value in body`.
    fn local(&mut self, name: &Name, [ty, value, body]: [&Tree<Self::Shape>; 3]) -> Phrase<'a> {
        let (ty, value) = (self.term(ty, Loose), self.term(value, Loose));
        let (name, body) = self.under(name, body);
        let layout = self.page().0;
        let head = layout.text(format_args!("let {name} : ")).append(ty).append(" =");
        (Loose, layout.then(layout.hang(head, [value]).append(" in"), body))
    }
}

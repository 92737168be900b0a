//! Lays terms out in lines.

use pretty::{Arena, DocAllocator, DocBuilder};

/// The width of a printed program.
pub const WIDTH: usize = 100;

/// Terms nested deeper than this are indented no further, so that the text grows no faster than the term.
const INDENTED_DEPTH: usize = 24;

/// A document of the crate `pretty`.
pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// How tightly a form binds, or how tightly a place needs it to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// A binder or an arrow, which reaches as far right as it can.
    Loose,
    /// A function with its arguments.
    Application,
    /// What needs no parentheses anywhere.
    Atom,
}

/// Builds documents, and knows how deep in a term it is.
pub struct Layout<'a> {
    arena: &'a Arena<'a>,
    /// How many terms the one at hand is inside. The printer keeps it up to date.
    pub depth: usize,
}

impl<'a> Layout<'a> {
    /// A layout whose documents live in `arena`.
    pub fn new(arena: &'a Arena<'a>) -> Self {
        Self { arena, depth: 0 }
    }

    /// Text with no line break in it.
    pub fn text(&self, text: impl ToString) -> Doc<'a> {
        self.arena.text(text.to_string())
    }

    /// `head`, then the `parts`: all on one line if they fit, and otherwise each on its own, indented.
    pub fn hang(&self, head: Doc<'a>, parts: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let tail = self.arena.concat(parts.into_iter().map(|part| self.arena.line().append(part)));
        head.append(tail.nest(self.indent())).group()
    }

    /// `head`, then as many of the `parts` on each line as fit.
    pub fn fill(&self, head: Doc<'a>, parts: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let tail = self.arena.concat(parts.into_iter().map(|part| self.arena.line().append(part).group()));
        head.append(tail.nest(self.indent()))
    }

    /// `head`, then `body`, at the same indentation if they take two lines.
    pub fn then(&self, head: Doc<'a>, body: Doc<'a>) -> Doc<'a> {
        head.append(self.arena.line()).append(body).group()
    }

    /// The form `doc`, in parentheses if it binds less tightly than its `place` needs.
    pub fn fit(&self, (precedence, doc): (Precedence, Doc<'a>), place: Precedence) -> Doc<'a> {
        if precedence < place { doc.nest(self.indent() / 2).parens() } else { doc }
    }

    /// The text of `doc`, in lines of at most [`WIDTH`] where it can be broken.
    pub fn render(&self, doc: Doc<'a>) -> String {
        doc.pretty(WIDTH).to_string()
    }

    /// How far to indent a part of the term at hand.
    pub fn indent(&self) -> isize {
        if self.depth < INDENTED_DEPTH { 2 } else { 0 }
    }
}

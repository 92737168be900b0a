//! Prints terms and scripts so that the parser reads them back.

use std::rc::Rc;

use pretty::Arena;

use super::lexer::KEYWORDS;
use super::{Core, Definition, Form, Notation};
use crate::{Hypothesis, Layout, Name, NameSupply, Phrase, Precedence, Printing, Shape, Tree, Variable};

/// A term with more nodes is not shown in a message.
const MAX_SHOWN: usize = 1_000_000;

/// A printer for the notation `N`.
pub struct Printer<'a, N> {
    /// The forms of the calculus's own.
    pub notation: &'a N,
    /// What builds its documents.
    pub layout: Layout<'a>,
    /// The names in scope.
    pub names: NameSupply,
    /// Whether an argument gets the parentheses that it needs. A switch can make the printer forget them.
    pub parenthesises: bool,
}

/// The text of `term`, whose free variables are `context`, the outermost first.
pub fn show<N: Notation>(notation: &N, context: &[impl Hypothesis], term: &Tree<N::Shape>) -> String {
    if term.nodes() > MAX_SHOWN {
        return format!("(a term of over {MAX_SHOWN} nodes)");
    }
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, notation);
    let (levels, term) = term.narrowed(context.len());
    for level in levels {
        printer.bind(context[level].name());
    }
    printer.render(&term)
}

impl<'a, N: Notation> Printer<'a, N> {
    /// A printer with nothing in scope.
    pub fn new(arena: &'a Arena<'a>, notation: &'a N) -> Self {
        let mut names = NameSupply::default();
        KEYWORDS.iter().for_each(|keyword| names.reserve(keyword));
        Self { notation, layout: Layout::new(arena), names, parenthesises: true }
    }

    /// `assume x : A`, which brings `x` into scope.
    pub fn assumption<R>(&mut self, Variable { name, ty, .. }: &Variable<N::Shape, R>) -> String {
        let ty = self.term(ty, Precedence::Loose);
        let name = self.bind(name);
        self.layout.render(self.layout.hang(self.layout.text(format_args!("assume {name} :")), [ty]))
    }

    /// `def x : A = M`, or the same with `eval`.
    pub fn definition(&mut self, Definition { name, ty, term, evaluate }: &Definition<N::Shape>) -> String {
        let name = self.bind(name);
        self.names.unbind(1);
        self.names.reserve(&name);
        let mut head = self.layout.text(format_args!("{} {name}", if *evaluate { "eval" } else { "def" }));
        if let Some(ty) = ty {
            head = self.hang(head.append(" :"), ty);
        }
        let doc = self.hang(head.append(" ="), term);
        self.layout.render(doc)
    }

    fn binder(&mut self, symbol: &str, name: &Name, domain: &Tree<N::Shape>, body: &Tree<N::Shape>) -> Phrase<'a> {
        // An arrow reads well before the full stop; a binder with a full stop of its own does not.
        let is_arrow = matches!(domain.form(), Form::Pi(_, _, codomain) if !codomain.mentions(0));
        let domain = self.term(domain, if is_arrow { Precedence::Loose } else { Precedence::Application });
        let (name, body) = self.under(name, body);
        let head = self.layout.text(format_args!("{symbol}{name} : ")).append(domain).append(".");
        (Precedence::Loose, self.layout.then(head, body))
    }
}

impl<'a, N: Notation> Printing<'a> for Printer<'a, N> {
    type Shape = N::Shape;

    fn page(&mut self) -> (&mut Layout<'a>, &mut NameSupply) {
        (&mut self.layout, &mut self.names)
    }

    /// Enters a binder, and gives a name for it that is neither taken, a keyword nor a constant.
    fn bind(&mut self, name: &Name) -> Rc<str> {
        let bound = self.names.bind(name.as_str());
        if !self.notation.is_keyword(&bound) && self.notation.constant(&bound).is_none() {
            return bound;
        }
        self.names.unbind(1);
        self.bind(&Name::written(&format!("{bound}'")))
    }

    fn form(&mut self, term: &Tree<N::Shape>) -> Phrase<'a> {
        if let Some(index) = term.as_variable() {
            return self.variable(index);
        }
        match term.form() {
            Form::Pi(_, domain, codomain) if !codomain.mentions(0) => self.arrow(domain, " →", codomain),
            Form::Pi(name, domain, codomain) => self.binder("Π", name, domain, codomain),
            Form::Lambda(name, domain, body) => self.binder("λ", name, domain, body),
            Form::Apply(..) => {
                let (head, arguments) = term.spine();
                let head = self.term(head, Precedence::Application);
                let place = if self.parenthesises { Precedence::Atom } else { Precedence::Application };
                let arguments: Vec<_> = arguments.into_iter().map(|argument| self.term(argument, place)).collect();
                (Precedence::Application, self.layout.fill(head, arguments))
            }
            Form::Other => N::print(self, term),
        }
    }
}

//! What the printers of both languages have.

use std::marker::PhantomData;

use gainsay_engine::Probe;
use gainsay_kit::Precedence::{Application, Atom};
use gainsay_kit::{Applicative, Doc, Layout, Name, NameSupply, Phrase, Printing, Tree};
use pretty::Arena;

use super::{Global, Premise};

/// A syntax whose products have names.
pub(super) trait Products: Applicative {
    /// The name and the domain, if this is a product.
    fn product(&self) -> Option<(&Name, &Tree<Self>)>;
}

/// A printer for the syntax `S`.
pub(super) struct Printer<'a, S> {
    pub(super) layout: Layout<'a>,
    pub(super) names: NameSupply,
    brackets_arguments: bool,
    shape: PhantomData<S>,
}

impl<'a, S: Products> Printer<'a, S>
where
    Self: Printing<'a, Shape = S>,
{
    /// A printer that keeps clear of `globals`, with the fault that `probe` asks for.
    pub(super) fn new<'g>(arena: &'a Arena<'a>, globals: impl IntoIterator<Item = &'g Global>, probe: &Probe) -> Self {
        let mut names = NameSupply::default();
        globals.into_iter().for_each(|global| names.reserve(&global.0));
        let brackets_arguments = probe.on(Premise::ArgumentsBracketed);
        Self { layout: Layout::new(arena), names, brackets_arguments, shape: PhantomData }
    }

    /// `head { item; … }`
    pub(super) fn braced(&self, head: Doc<'a>, items: Vec<Doc<'a>>) -> Doc<'a> {
        let Some(last) = items.len().checked_sub(1) else { return head.append(" {}") };
        let items =
            items.into_iter().enumerate().map(|(place, item)| item.append(if place < last { ";" } else { " }" }));
        self.layout.hang(head.append(" {"), items)
    }

    /// The members of a block: the only one, or all in `mutual { … }`.
    pub(super) fn block(&self, mut members: Vec<Doc<'a>>) -> Doc<'a> {
        match members.len() {
            1 => members.remove(0),
            _ => self.layout.hang(self.layout.text("mutual {"), members).append(" }"),
        }
    }

    /// `head (x : A) … : B { c : C; … }`, where each type starts with a product for each of the `parameters`.
    pub(super) fn datatype(
        &mut self,
        head: String,
        parameters: usize,
        ty: &Tree<S>,
        constructors: &[(Global, Tree<S>)],
    ) -> Doc<'a> {
        let mut head = self.layout.text(head);
        for (name, domain) in (0..parameters).filter_map(|place| ty.after_products(place).product()) {
            head = head.append(" ").append(self.binding(name, domain));
        }
        let head = head.append(self.typed("", ty.after_products(parameters)));
        let constructors =
            constructors.iter().map(|(name, ty)| self.typed(name.last_part(), ty.after_products(parameters)));
        let constructors = constructors.collect();
        self.unbind(parameters);
        self.braced(head, constructors)
    }

    pub(super) fn application(&mut self, term: &Tree<S>) -> Phrase<'a> {
        let (head, arguments) = term.spine();
        let head = self.term(head, Atom);
        let argument = |argument: &Tree<S>| {
            let is_bare = argument.as_apply().is_some() && !self.brackets_arguments;
            self.term(argument, if is_bare { Application } else { Atom })
        };
        let arguments: Vec<_> = arguments.into_iter().map(argument).collect();
        (Application, self.layout.fill(head, arguments))
    }
}

//! Prints a program of CCω, or of a system within it, as a file for Coq. The file needs no library, not even the prelude.

use std::collections::BTreeSet;
use std::rc::Rc;

use gainsay_calculi::pts::{Expr, Program, Sort, Term};
use gainsay_kit::lambda::Entry;
use gainsay_kit::{Doc, Layout, Name, NameSupply, Phrase, Precedence, Printing};
use pretty::Arena;

use crate::export::Exported;
use crate::exporting::pts::{Names, names};
use crate::rocq::protocol::ARROW;
use crate::rocq::words::{EQUALITY, RESERVED};

/// `program`, and for each definition to which `normal_form` gives one, the claim that it is that.
pub(super) fn export(program: &Program, mut normal_form: impl FnMut(&Term) -> Option<Term>) -> Exported {
    let arena = Arena::new();
    let mut printer = Printer { layout: Layout::new(&arena), names: names(RESERVED), levels: BTreeSet::new() };
    let (mut sentences, mut exported) = (String::new(), Exported::default());
    for entry in &program.script.0 {
        match entry {
            Entry::Variable(variable) => {
                let ty = printer.term(&variable.ty, Precedence::Loose);
                let name = printer.bind(&variable.name);
                sentences += &printer.sentence(format!("Axiom {name}"), Some(ty), None);
            }
            Entry::Definition(definition) => {
                let name = printer.names.define(definition.name.as_str());
                let ty = definition.ty.as_ref().map(|ty| printer.term(ty, Precedence::Loose));
                let term = printer.term(&definition.term, Precedence::Loose);
                sentences += &printer.sentence(format!("Definition {name}"), ty, Some(term));
                if let Some(normal) = normal_form(&definition.term) {
                    let normal = printer.term(&normal, Precedence::Atom);
                    let claim = printer.layout.fill(printer.layout.text(format_args!("same {name}")), [normal]);
                    let proof = printer.layout.text(format_args!("reflexivity {name}"));
                    let head = format!("Definition {}", printer.names.define(&format!("{name}_normal_form")));
                    exported.claim(EQUALITY, &printer.sentence(head, Some(claim), Some(proof)));
                }
            }
        }
    }
    exported.program = format!("{ARROW}{}\n{sentences}", universes(&printer.levels));
    exported
}

/// The levels are named and ordered, so that Coq has none to infer.
fn universes(levels: &BTreeSet<u32>) -> String {
    let declarations = levels.iter().map(|level| format!("Universe u{level}.\n"));
    let pairs = levels.iter().zip(levels.iter().skip(1));
    declarations.chain(pairs.map(|(lower, higher)| format!("Constraint u{lower} < u{higher}.\n"))).collect()
}

struct Printer<'a> {
    layout: Layout<'a>,
    names: Names,
    /// The universes that have been mentioned.
    levels: BTreeSet<u32>,
}

impl<'a> Printer<'a> {
    fn sentence(&self, head: String, ty: Option<Doc<'a>>, body: Option<Doc<'a>>) -> String {
        let parts = [(" :", ty), (" :=", body)].into_iter().filter_map(|(sign, part)| Some((sign, part?)));
        let doc = parts.fold(self.layout.text(head), |head, (sign, part)| self.layout.hang(head.append(sign), [part]));
        self.layout.render(doc) + ".\n"
    }

    fn binder(&mut self, [keyword, sign]: [&'static str; 2], name: &Name, [domain, body]: [&Term; 2]) -> Phrase<'a> {
        let head = self.layout.text(keyword).append(self.binding(name, domain)).append(sign);
        let body = self.term(body, Precedence::Loose);
        self.unbind(1);
        (Precedence::Loose, self.layout.then(head, body))
    }
}

impl<'a> Printing<'a> for Printer<'a> {
    type Shape = Expr;

    fn page(&mut self) -> (&mut Layout<'a>, &mut NameSupply) {
        (&mut self.layout, &mut self.names.supply)
    }

    fn bind(&mut self, name: &Name) -> Rc<str> {
        self.names.bind(name.as_str())
    }

    fn form(&mut self, term: &Term) -> Phrase<'a> {
        match &**term {
            Expr::Variable(index) => self.variable(*index),
            Expr::Sort(Sort(0)) => self.word("Prop"),
            Expr::Sort(Sort(above)) => {
                self.levels.insert(above - 1);
                self.word(format_args!("Type@{{u{}}}", above - 1))
            }
            Expr::Apply(..) => {
                let (head, arguments) = term.spine();
                let head = self.term(head, Precedence::Application);
                let arguments: Vec<_> = arguments.into_iter().map(|it| self.term(it, Precedence::Atom)).collect();
                (Precedence::Application, self.layout.fill(head, arguments))
            }
            Expr::Pi(_, domain, codomain) if codomain.follows_an_arrow() => {
                let domain = self.term(domain, Precedence::Application).append(" ->");
                let (_, codomain) = self.under(&Name::Hint("unused"), codomain);
                (Precedence::Loose, self.layout.then(domain, codomain))
            }
            Expr::Pi(name, domain, body) => self.binder(["forall ", ","], name, [domain, body]),
            Expr::Lambda(name, domain, body) => self.binder(["fun ", " =>"], name, [domain, body]),
        }
    }
}

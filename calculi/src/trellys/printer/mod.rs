//! Writes programs and terms in the syntax that the parser reads.

mod terms;

use gainsay_engine::Probe;
use gainsay_kit::{Doc, Name, NameSupply, WIDTH};
use pretty::{Arena, DocAllocator};
use rustc_hash::FxHashMap;
use terms::{Level, Writer};

use super::erased::Erased;
use super::erasure::{subject, unerase};
use super::program::{Datatype, Declaration, Named, Program, Role};
use super::switches::Premise;
use super::syntax::{Expr, Symbol, Term};

/// In a message, a term with more nodes than this is not written out.
const LARGEST_SHOWN: usize = 2_000;

/// A printer for one program and for terms in its scope.
pub struct Printer<'a> {
    program: &'a Program,
    names: NameSupply,
    /// The definitions, and their erasures, that are written by name.
    definitions: FxHashMap<Term, Symbol>,
    brackets_arguments: bool,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut names = NameSupply::default();
        program.declarations.iter().for_each(|declaration| names.reserve(declaration.name()));
        for datatype in program.datatypes() {
            names.reserve(&datatype.name);
            datatype.constructors().iter().for_each(|constructor| names.reserve(&constructor.name));
        }
        let mut definitions = FxHashMap::default();
        for named in program.named().filter(|named| is_abbreviated(named)) {
            definitions.entry(named.term.clone()).or_insert_with(|| named.name.clone());
            if matches!(*named.term, Expr::Rec(..)) {
                definitions.entry(unerase(&subject(&named.term))).or_insert_with(|| named.name.clone());
            }
        }
        Self { program, names, definitions, brackets_arguments: true }
    }

    /// This printer, under the switches of `probe`.
    #[must_use]
    pub fn under(self, probe: &Probe) -> Self {
        Self { brackets_arguments: probe.on(Premise::PrinterBracketsArguments), ..self }
    }

    /// The whole program.
    pub fn program(&self) -> String {
        let mut text = String::new();
        let mut earlier = FxHashMap::default();
        let mut names = self.names.clone();
        for declaration in &self.program.declarations {
            let arena = Arena::new();
            let mut layout = Writer::new(&arena, names, &earlier, self.brackets_arguments);
            text += &render(&layout.declaration(declaration), WIDTH);
            text.push('\n');
            names = layout.names;
            if let Declaration::Named(named) = declaration
                && is_abbreviated(named)
            {
                earlier.entry(named.term.clone()).or_insert_with(|| named.name.clone());
            }
        }
        text
    }

    /// A closed unannotated term, in full and on one line.
    pub fn value(&self, term: &Erased) -> String {
        let arena = Arena::new();
        let none = FxHashMap::default();
        let mut layout = Writer::new(&arena, self.names.clone(), &none, true);
        render(&layout.term(&unerase(term), Level::Open), usize::MAX / 2)
    }

    /// A closed unannotated term on one line, with recursive definitions by name.
    pub fn line(&self, term: &Erased) -> String {
        self.show("", &[], &unerase(term), usize::MAX / 2)
    }

    /// `label: term`, for a term whose free variables are `scope`, outermost first.
    pub fn labelled(&self, label: &str, scope: &[Name], term: &Term) -> String {
        self.show(&format!("{label}: "), scope, term, WIDTH - 4)
    }

    /// The same as [`labelled`](Self::labelled), for an unannotated term.
    pub fn labelled_erased(&self, label: &str, scope: &[Name], term: &Erased) -> String {
        if term.nodes() > LARGEST_SHOWN {
            return format!("{label}: {}", too_large(term.nodes()));
        }
        self.labelled(label, scope, &unerase(term))
    }

    fn show(&self, prefix: &str, scope: &[Name], term: &Term, width: usize) -> String {
        if term.nodes() > LARGEST_SHOWN && term.nodes() > term.height() {
            return format!("{prefix}{}", too_large(term.nodes()));
        }
        let arena = Arena::new();
        let mut layout = Writer::new(&arena, self.names.clone(), &self.definitions, true);
        scope.iter().for_each(|name| drop(layout.bind(name.as_str())));
        render(&arena.text(prefix.to_owned()).append(layout.term(term, Level::Open).nest(2)), width)
    }
}

/// `term` on one line, with no definition by name. Its free variables are `scope`, outermost first.
pub(super) fn in_scope<'n>(scope: impl Iterator<Item = &'n Name>, term: &Term) -> String {
    if term.nodes() > LARGEST_SHOWN {
        return too_large(term.nodes());
    }
    let arena = Arena::new();
    let none = FxHashMap::default();
    let mut layout = Writer::new(&arena, NameSupply::default(), &none, true);
    scope.for_each(|name| drop(layout.bind(name.as_str())));
    render(&layout.term(term, Level::Open), usize::MAX / 2)
}

fn too_large(nodes: usize) -> String {
    format!("(a term of {nodes} nodes)")
}

/// Whether a definition reads better by its name than written out.
fn is_abbreviated(named: &Named) -> bool {
    named.role == Role::Definition && named.term.nodes() > 4 && named.term.nodes() > named.term.height()
}

fn render(doc: &Doc, width: usize) -> String {
    doc.1.pretty(width).to_string()
}

impl<'a> Writer<'a> {
    fn declaration(&mut self, declaration: &Declaration) -> Doc<'a> {
        match declaration {
            Declaration::Data(datatype) => self.datatype(datatype),
            Declaration::Assume(name, ty) => {
                let ty = self.term(ty, Level::Open);
                self.hang(self.text(format!("assume {name} :")), ty)
            }
            Declaration::Named(named) => {
                let keyword = match named.role {
                    Role::Definition => "def",
                    Role::Evaluated => "eval",
                    Role::Raw => "raw",
                };
                let mut head = self.text(format!("{keyword} {}", named.name));
                if let Some(ty) = &named.ty {
                    let ty = self.term(ty, Level::Open);
                    head = self.hang(head.append(" :"), ty);
                }
                let term = self.term(&named.term, Level::Open);
                self.hang(head.append(" :="), term)
            }
        }
    }

    fn datatype(&mut self, datatype: &Datatype) -> Doc<'a> {
        let parameters: Vec<_> = datatype.parameters.iter().map(|parameter| self.binder(parameter, true)).collect();
        let mut doc = self.layout.fill(self.text(format!("data {}", datatype.name)), parameters);
        if let Some(constructors) = &datatype.constructors {
            let constructors = constructors.iter().map(|constructor| {
                let ty = self.term(&datatype.constructor_type(constructor), Level::Open);
                self.hang(self.text(format!("{} :", constructor.name)), ty)
            });
            let constructors = constructors.collect();
            doc = self.alternatives(doc.append(" where"), constructors);
        }
        self.unbind(datatype.parameters.len());
        doc
    }
}

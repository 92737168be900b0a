//! Prints terms and programs so that they read back as they were.

use std::fmt::Display;
use std::rc::Rc;

use gainsay_engine::Probe;
use gainsay_kit::Precedence::{Application, Atom, Loose};
use gainsay_kit::{Doc, Layout, Name, NameSupply, Phrase, Printing};
use pretty::Arena;

use super::level::Level;
use super::parser::{HEADER, is_keyword};
use super::syntax::{Block, Claim, Data, Declaration, Expr, Fact, Program, Term};
use crate::cic::printer::{Printer, Products};

impl Program {
    pub fn print(&self) -> String {
        self.print_under(&Probe::repaired())
    }

    pub fn print_under(&self, probe: &Probe) -> String {
        let arena = Arena::new();
        let globals: Vec<_> = self.declarations.iter().flat_map(Declaration::globals).collect();
        let mut printer = Printer::<Expr>::new(&arena, globals, probe);
        let mut text = format!("{HEADER}\n");
        for declaration in &self.declarations {
            for doc in printer.declaration(declaration) {
                text += &printer.layout.render(doc);
                text.push('\n');
            }
        }
        text
    }
}

pub fn show(term: &Term) -> String {
    let arena = Arena::new();
    let mut printer = Printer::<Expr>::new(&arena, [], &Probe::repaired());
    printer.render(term)
}

/// `name.{level, …}`
fn with_levels(name: impl Display, levels: &[impl Display]) -> String {
    let levels: Vec<_> = levels.iter().map(ToString::to_string).collect();
    if levels.is_empty() { name.to_string() } else { format!("{name}.{{{}}}", levels.join(", ")) }
}

impl Products for Expr {
    fn product(&self) -> Option<(&Name, &Term)> {
        if let Self::Pi(name, domain, _) = self { Some((name, domain)) } else { None }
    }
}

impl<'a> Printing<'a> for Printer<'a, Expr> {
    type Shape = Expr;

    fn page(&mut self) -> (&mut Layout<'a>, &mut NameSupply) {
        (&mut self.layout, &mut self.names)
    }

    fn bind(&mut self, name: &Name) -> Rc<str> {
        let hint = name.as_str();
        self.names.bind(if hint == "_" || is_keyword(hint) { "x" } else { hint })
    }

    fn form(&mut self, term: &Term) -> Phrase<'a> {
        match term.shape() {
            Expr::Variable(index) => self.variable(*index),
            Expr::Local(local) => self.word(local.name()),
            Expr::Constant(name, levels) => self.word(with_levels(name, levels)),
            Expr::Sort(level) => match level.offset() {
                (Level::Zero, 0) => self.word("Prop"),
                (Level::Zero, 1) => self.word("Type"),
                _ => (Application, self.layout.text(format_args!("Sort {}", level.as_atom()))),
            },
            Expr::Apply(..) => self.application(term),
            Expr::Project(data, field, value) => {
                let value = self.term(value, Atom);
                (Application, self.layout.text(format_args!("proj {data} {} ", field + 1)).append(value))
            }
            Expr::Pi(_, domain, codomain) if codomain.follows_an_arrow() => self.arrow(domain, " →", codomain),
            Expr::Pi(..) | Expr::Lambda(..) => (Loose, self.binders(term)),
            Expr::Let(name, ty, value, body) => self.local(name, [ty, value, body]),
        }
    }
}

impl<'a> Printer<'a, Expr> {
    /// Each document starts a line.
    fn declaration(&mut self, declaration: &Declaration) -> Vec<Doc<'a>> {
        match declaration {
            Declaration::Definition(it) => {
                let head = format!("{} {}", it.kind.name(), with_levels(&it.name, &it.levels));
                let head = self.typed(head, &it.ty);
                vec![self.hang(head.append(" ="), &it.body)]
            }
            Declaration::Block(block) => {
                let members = block.data.iter().map(|data| self.data(block, data)).collect();
                let mut docs = vec![self.block(members)];
                docs.extend(block.claims.iter().map(|claim| self.claim(claim)));
                docs
            }
        }
    }

    /// The parameters are written once if every constructor has them as the datatype does, and are counted otherwise.
    fn data(&mut self, block: &Block, data: &Data) -> Doc<'a> {
        let parameters = |ty: &'_ Term| Some(ty.arrows().0.get(..block.parameters)?.iter().copied().cloned().collect());
        let own: Option<Vec<Term>> = parameters(&data.ty);
        let are_shared = own.is_some() && data.constructors.iter().all(|(_, ty)| parameters(ty) == own);
        let head = format!("data {}", with_levels(&data.name, &block.levels));
        if are_shared {
            self.datatype(head, block.parameters, &data.ty, &data.constructors)
        } else {
            self.datatype(format!("{head} {}", block.parameters), 0, &data.ty, &data.constructors)
        }
    }

    fn claim(&mut self, Claim { about, fact }: &Claim) -> Doc<'a> {
        let head = self.layout.text(format_args!("claim {about} "));
        match fact {
            Fact::Count(count, number) => head.append(format!("{} {number}", count.name())),
            Fact::Large => head.append("large"),
            Fact::Type(ty) => self.hang(head.append("type ="), ty),
            Fact::Rule(place, right) => self.hang(head.append(format!("rule {} =", place + 1)), right),
        }
    }

    /// A run of λs, or of dependent products.
    fn binders(&mut self, mut term: &Term) -> Doc<'a> {
        let is_lambda = matches!(term.shape(), Expr::Lambda(..));
        let mut binders = Vec::new();
        loop {
            match term.shape() {
                Expr::Lambda(name, domain, body) if is_lambda => {
                    binders.push(self.binding(name, domain));
                    term = body;
                }
                Expr::Pi(name, domain, body) if !is_lambda && !body.follows_an_arrow() => {
                    binders.push(self.binding(name, domain));
                    term = body;
                }
                _ => break,
            }
        }
        let count = binders.len();
        let first = self.layout.text(if is_lambda { "λ" } else { "Π" }).append(binders.remove(0));
        let doc = self.hang(self.layout.fill(first, binders).append("."), term);
        self.unbind(count);
        doc
    }
}

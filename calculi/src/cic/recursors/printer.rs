//! Prints terms and programs so that they read back as they were.

use std::fmt::Display;
use std::rc::Rc;

use gainsay_engine::Probe;
use gainsay_kit::{Doc, Layout, Name, NameSupply, Precedence, deep};
use pretty::Arena;

use super::level::Level;
use super::lexer::is_keyword;
use super::parser::HEADER;
use super::syntax::{Block, Claim, Count, Data, Declaration, Expr, Fact, Kind, Program, Term, word_for};
use crate::cic::Premise;

struct Printer<'a> {
    layout: Layout<'a>,
    names: NameSupply,
    probe: &'a Probe,
}

impl Program {
    pub fn print(&self) -> String {
        self.print_under(&Probe::repaired())
    }

    pub fn print_under(&self, probe: &Probe) -> String {
        let arena = Arena::new();
        let mut printer = Printer { layout: Layout::new(&arena), names: NameSupply::default(), probe };
        for global in self.declarations.iter().flat_map(Declaration::globals) {
            printer.names.reserve(&global.0);
        }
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
    let (arena, probe) = (Arena::new(), Probe::repaired());
    let mut printer = Printer { layout: Layout::new(&arena), names: NameSupply::default(), probe: &probe };
    let doc = printer.term(term, Precedence::Loose);
    printer.layout.render(doc)
}

/// `name.{level, …}`
fn with_levels(name: impl Display, levels: &[impl Display]) -> String {
    let levels: Vec<_> = levels.iter().map(ToString::to_string).collect();
    if levels.is_empty() { name.to_string() } else { format!("{name}.{{{}}}", levels.join(", ")) }
}

impl<'a> Printer<'a> {
    fn text(&self, text: impl ToString) -> Doc<'a> {
        self.layout.text(text)
    }

    fn bind(&mut self, name: &Name) -> Rc<str> {
        let hint = name.as_str();
        self.names.bind(if hint == "_" || is_keyword(hint) { "x" } else { hint })
    }

    /// `head : ty`
    fn typed(&mut self, head: impl ToString, ty: &Term) -> Doc<'a> {
        let ty = self.term(ty, Precedence::Loose);
        self.text(head).append(" : ").append(ty)
    }

    /// `head body`, where `body` may go on a line of its own.
    fn hang(&mut self, head: Doc<'a>, body: &Term) -> Doc<'a> {
        let body = self.term(body, Precedence::Loose);
        self.layout.hang(head, [body])
    }

    /// `(name : ty)`. The name stays bound.
    fn binder(&mut self, name: &Name, ty: &Term) -> Doc<'a> {
        let ty = self.term(ty, Precedence::Loose);
        let name = self.bind(name);
        self.text(format_args!("({name} : ")).append(ty).append(")")
    }

    /// Each document starts a line.
    fn declaration(&mut self, declaration: &Declaration) -> Vec<Doc<'a>> {
        match declaration {
            Declaration::Definition(it) => {
                let head = format!("{} {}", word_for(&Kind::ALL, &it.kind), with_levels(&it.name, &it.levels));
                let head = self.typed(head, &it.ty);
                vec![self.hang(head.append(" ="), &it.body)]
            }
            Declaration::Block(block) => {
                let mut docs: Vec<_> = block.data.iter().map(|data| self.data(block, data)).collect();
                if docs.len() > 1 {
                    docs = vec![self.layout.hang(self.text("mutual {"), docs).append(" }")];
                }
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
        let shared = if are_shared { block.parameters } else { 0 };
        let mut head = self.text(format_args!("data {}", with_levels(&data.name, &block.levels)));
        if !are_shared {
            head = head.append(format!(" {}", block.parameters));
        }
        for place in 0..shared {
            if let Expr::Pi(name, domain, _) = after(place, &data.ty).shape() {
                head = head.append(" ").append(self.binder(name, domain));
            }
        }
        let head = head.append(self.typed("", after(shared, &data.ty)));
        let mut constructors = Vec::new();
        for (place, (name, ty)) in data.constructors.iter().enumerate() {
            let end = if place + 1 < data.constructors.len() { ";" } else { " }" };
            constructors.push(self.typed(name.0.rsplit('.').next().unwrap_or_default(), after(shared, ty)).append(end));
        }
        self.names.unbind(shared);
        if constructors.is_empty() { head.append(" {}") } else { self.layout.hang(head.append(" {"), constructors) }
    }

    fn claim(&mut self, Claim { about, fact }: &Claim) -> Doc<'a> {
        let head = self.text(format_args!("claim {about} "));
        match fact {
            Fact::Count(count, number) => head.append(format!("{} {number}", word_for(&Count::ALL, count))),
            Fact::Large => head.append("large"),
            Fact::Type(ty) => self.hang(head.append("type ="), ty),
            Fact::Rule(place, right) => self.hang(head.append(format!("rule {} =", place + 1)), right),
        }
    }

    fn term(&mut self, term: &Term, place: Precedence) -> Doc<'a> {
        self.layout.depth += 1;
        let form = deep(|| self.form(term));
        self.layout.depth -= 1;
        self.layout.fit(form, place)
    }

    fn form(&mut self, term: &Term) -> (Precedence, Doc<'a>) {
        match term.shape() {
            Expr::Variable(index) => (Precedence::Atom, self.text(self.names.lookup(*index))),
            Expr::Local(local) => (Precedence::Atom, self.text(local.name())),
            Expr::Constant(name, levels) => (Precedence::Atom, self.text(with_levels(name, levels))),
            Expr::Sort(level) => match level.offset() {
                (Level::Zero, 0) => (Precedence::Atom, self.text("Prop")),
                (Level::Zero, 1) => (Precedence::Atom, self.text("Type")),
                _ => (Precedence::Application, self.text(format_args!("Sort {}", level.as_atom()))),
            },
            Expr::Apply(..) => (Precedence::Application, self.application(term)),
            Expr::Project(data, field, value) => {
                let value = self.term(value, Precedence::Atom);
                (Precedence::Application, self.text(format_args!("proj {data} {} ", field + 1)).append(value))
            }
            Expr::Pi(_, domain, codomain) if codomain.follows_an_arrow() => {
                let domain = self.term(domain, Precedence::Application);
                self.names.bind("");
                let codomain = self.term(codomain, Precedence::Loose);
                self.names.unbind(1);
                (Precedence::Loose, self.layout.then(domain.append(" →"), codomain))
            }
            Expr::Pi(..) | Expr::Lambda(..) => (Precedence::Loose, self.binders(term)),
            Expr::Let(name, ty, value, body) => {
                let (ty, value) = (self.term(ty, Precedence::Loose), self.term(value, Precedence::Loose));
                let name = self.bind(name);
                let head = self.text(format_args!("let {name} : ")).append(ty).append(" =");
                let body = self.term(body, Precedence::Loose);
                self.names.unbind(1);
                (Precedence::Loose, self.layout.then(self.layout.hang(head, [value]).append(" in"), body))
            }
        }
    }

    /// A run of λs, or of dependent products.
    fn binders(&mut self, mut term: &Term) -> Doc<'a> {
        let is_lambda = matches!(term.shape(), Expr::Lambda(..));
        let mut binders = Vec::new();
        loop {
            match term.shape() {
                Expr::Lambda(name, domain, body) if is_lambda => {
                    binders.push(self.binder(name, domain));
                    term = body;
                }
                Expr::Pi(name, domain, body) if !is_lambda && !body.follows_an_arrow() => {
                    binders.push(self.binder(name, domain));
                    term = body;
                }
                _ => break,
            }
        }
        let count = binders.len();
        let first = self.text(if is_lambda { "λ" } else { "Π" }).append(binders.remove(0));
        let doc = self.hang(self.layout.fill(first, binders).append("."), term);
        self.names.unbind(count);
        doc
    }

    fn application(&mut self, term: &Term) -> Doc<'a> {
        let (head, arguments) = term.spine();
        let head = self.term(head, Precedence::Atom);
        let mut argument = |argument: &Term| {
            let is_bare = matches!(argument.shape(), Expr::Apply(..)) && !self.probe.on(Premise::ArgumentsBracketed);
            self.term(argument, if is_bare { Precedence::Application } else { Precedence::Atom })
        };
        let arguments: Vec<_> = arguments.into_iter().map(&mut argument).collect();
        self.layout.fill(head, arguments)
    }
}

/// `ty` under its first `count` products.
fn after(count: usize, ty: &Term) -> &Term {
    (0..count).fold(ty, |ty, _| if let Expr::Pi(_, _, rest) = ty.shape() { rest } else { ty })
}

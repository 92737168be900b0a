//! Prints terms and programs so that they read back as they were.

use std::rc::Rc;

use gainsay_engine::Probe;
use gainsay_kit::Precedence::{Application, Atom, Loose};
use gainsay_kit::{Doc, Layout, Level, Name, NameSupply, Phrase, Printing};
use pretty::Arena;

use crate::cic::matching::parser::is_name;
use crate::cic::matching::syntax::{
    Clause, Conversion, Data, Declaration, Expr, Fix, Function, Match, Pattern, Program, Sort, Term, slots,
};
use crate::cic::printer::{Printer, Products};

impl Program {
    pub fn print(&self) -> String {
        self.print_under(&Probe::repaired())
    }

    pub fn print_under(&self, probe: &Probe) -> String {
        let arena = Arena::new();
        let globals: Vec<_> = self.declarations.iter().flat_map(Declaration::globals).collect();
        let mut printer = Printer::<Expr>::new(&arena, &globals, probe);
        let mut text = self.termination_depth.map(|depth| format!("termination_depth {depth}\n")).unwrap_or_default();
        for declaration in &self.declarations {
            let doc = printer.declaration(declaration);
            text += &printer.layout.render(doc);
            text.push('\n');
        }
        text
    }
}

/// `term`, whose free variables have the names `context`.
pub fn show<'n>(term: &Term, context: impl IntoIterator<Item = &'n Name>) -> String {
    let arena = Arena::new();
    let mut printer = Printer::<Expr>::new(&arena, [], &Probe::repaired());
    for name in context {
        printer.bind(name);
    }
    printer.render(term)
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
        self.names.bind(if is_name(hint) && !matches!(hint, "" | "_" | "Type") { hint } else { "x" })
    }

    fn form(&mut self, term: &Term) -> Phrase<'a> {
        match term.shape() {
            Expr::Variable(index) => self.variable(*index),
            Expr::Global(global) => self.word(global),
            Expr::Sort(sort) => self.word(sort_name(*sort)),
            Expr::Cast(term, ty, conversion) => {
                let colon = if *conversion == Conversion::Compiled { " <: " } else { " : " };
                (Atom, self.term(term, Loose).append(colon).append(self.term(ty, Loose)).parens())
            }
            Expr::Apply(..) => self.application(term),
            Expr::Match(it) => (Loose, self.matching(it)),
            Expr::Fix(fix) => (Loose, self.fixpoint(fix)),
            Expr::Pi(_, domain, codomain) if !codomain.mentions(0) => self.arrow(domain, " →", codomain),
            Expr::Pi(name, domain, body) | Expr::Lambda(name, domain, body) => {
                let symbol = if matches!(term.shape(), Expr::Pi(..)) { "Π" } else { "λ" };
                let head = self.layout.text(symbol).append(self.binding(name, domain)).append(".");
                let doc = self.hang(head, body);
                self.unbind(1);
                (Loose, doc)
            }
            Expr::Let(name, ty, value, body) => self.local(name, [ty, value, body]),
        }
    }
}

impl<'a> Printer<'a, Expr> {
    /// Binds `names`, and gives them with a space before each.
    fn bind_all(&mut self, names: &[Name]) -> String {
        names.iter().map(|name| format!(" {}", self.bind(name))).collect()
    }

    fn declaration(&mut self, declaration: &Declaration) -> Doc<'a> {
        match declaration {
            Declaration::Definition(it) => {
                let head = self.typed(format!("{} {}", if it.evaluate { "eval" } else { "def" }, it.name), &it.ty);
                self.hang(head.append(" ="), &it.body)
            }
            Declaration::Block(block) => {
                let mut members: Vec<_> = block.data.iter().map(|data| self.data(data)).collect();
                members.extend(block.functions.iter().map(|function| self.function(function)));
                self.block(members)
            }
        }
    }

    fn data(&mut self, data: &Data) -> Doc<'a> {
        let head = format!("{} {}", if data.is_coinductive { "codata" } else { "data" }, data.name);
        self.datatype(head, data.parameters, &data.ty, &data.constructors)
    }

    fn function(&mut self, function: &Function) -> Doc<'a> {
        let head = self.typed(format_args!("fun {}", function.name), &function.ty);
        let clauses = function.clauses.iter().map(|clause| self.clause(function, clause)).collect();
        self.braced(head, clauses)
    }

    fn clause(&mut self, function: &Function, clause: &Clause) -> Doc<'a> {
        let leaves = slots(&clause.patterns);
        let mut names = Vec::new();
        for leaf in &leaves {
            names.push(self.bind(if let Pattern::Variable(name) = leaf { name } else { &Name::Hint("slot") }));
        }
        let head =
            self.layout.text(format_args!("{}{}", if clause.is_catchall { "catchall " } else { "" }, function.name));
        let head = self.patterns(head, &clause.patterns, &mut names.into_iter());
        let doc = match &clause.body {
            Some(body) => self.hang(head.append(" ="), body),
            None => head,
        };
        self.unbind(leaves.len());
        doc
    }

    fn patterns(&mut self, head: Doc<'a>, patterns: &[Pattern], names: &mut dyn Iterator<Item = Rc<str>>) -> Doc<'a> {
        patterns.iter().fold(head, |head, pattern| {
            let name = if matches!(pattern, Pattern::Constructor(..)) { None } else { names.next() };
            head.append(" ").append(match pattern {
                Pattern::Variable(_) => self.layout.text(name.unwrap_or_default()),
                Pattern::Dot(term) => self.layout.text(".").append(self.term(term, Atom)),
                Pattern::Absurd => self.layout.text("()"),
                Pattern::Constructor(name, fields) if fields.is_empty() => self.layout.text(name),
                Pattern::Constructor(name, fields) => self.patterns(self.layout.text(name), fields, names).parens(),
            })
        })
    }

    fn matching(&mut self, it: &Match) -> Doc<'a> {
        let scrutinee = self.term(&it.scrutinee, Application);
        let indices = self.bind_all(&it.names[..it.names.len() - 1]);
        let itself = self.bind(&it.names[it.names.len() - 1]);
        let itself = if it.motive.mentions(0) { format!(" as {itself}") } else { String::new() };
        let head =
            self.layout.text("match ").append(scrutinee).append(format!("{itself} in {}{indices} return ", it.data));
        let head = head.append(self.term(&it.motive, Loose));
        self.unbind(it.names.len());
        let mut branches = Vec::new();
        for branch in &it.branches {
            let names = self.bind_all(&branch.names);
            branches.push(self.hang(self.layout.text(format_args!("{}{names} ⇒", branch.constructor)), &branch.body));
            self.unbind(branch.names.len());
        }
        self.braced(head, branches)
    }

    fn fixpoint(&mut self, fix: &Fix) -> Doc<'a> {
        let types: Vec<_> = fix.functions.iter().map(|function| self.typed("", &function.ty)).collect();
        let names: Vec<_> = fix.functions.iter().map(|function| self.bind(&function.name)).collect();
        let mut items = Vec::new();
        for ((function, name), ty) in fix.functions.iter().zip(&names).zip(types) {
            let argument = function.argument.map(|argument| format!(" {}", argument + 1)).unwrap_or_default();
            items.push(
                self.hang(self.layout.text(format_args!("{name}{argument}")).append(ty).append(" ="), &function.body),
            );
        }
        let chosen = self.names.lookup(Level(fix.chosen as u32).within(names.len() as u32));
        self.unbind(names.len());
        let keyword = if fix.function().argument.is_some() { "fix" } else { "cofix" };
        self.braced(self.layout.text(format_args!("{keyword} {chosen}")), items)
    }
}

fn sort_name(sort: Sort) -> String {
    match sort {
        Sort::Strict => "SProp".to_owned(),
        Sort::Prop => "Prop".to_owned(),
        Sort::SET => "Set".to_owned(),
        Sort::Type(level) => format!("Type{level}"),
    }
}

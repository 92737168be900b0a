//! The declarations and terms of `cic` in Rocq's syntax.

use std::rc::Rc;

use gainsay_calculi::cic::matching::syntax::{Conversion, Data, Declaration, Expr, Match, Recursive, Sort, Term};
use gainsay_engine::Diagnostic;
use gainsay_kit::{Declarations, Doc, Layout, Name, NameSupply, Phrase, Precedence, Printing};
use pretty::Arena;

use crate::exporting::cic::{Names, Subject, declined};
use crate::rocq::words::{PRELUDE, RESERVED};

/// The words that a name inside a tactic must not be.
const TACTICS: &str = " exact struct fresh context constr type eval idtac fail numgoals body value";

pub(super) struct Printer<'a> {
    pub(super) layout: Layout<'a>,
    pub(super) names: Names,
    pub(super) subject: &'a Subject,
    /// The highest universe that has been named.
    pub(super) highest: u32,
}

impl<'a> Printer<'a> {
    pub(super) fn new(arena: &'a Arena<'a>, subject: &'a Subject) -> Self {
        let mut names = Names::of_cic(&subject.program, &[RESERVED, TACTICS].concat());
        // A global hides what the prelude has by its name, and a variable in a pattern does not.
        names.reserve(PRELUDE);
        Self { layout: Layout::new(arena), names, subject, highest: 0 }
    }

    pub(super) fn text(&self, text: impl ToString) -> Doc<'a> {
        self.layout.text(text)
    }

    pub(super) fn sentence(&self, doc: Doc<'a>) -> String {
        self.layout.render(doc.append(".")) + "\n"
    }

    /// `head : ty`
    pub(super) fn annotated(&mut self, head: Doc<'a>, ty: &Term) -> Doc<'a> {
        head.append(" : ").append(self.term(ty, Precedence::Loose))
    }

    pub(super) fn definition(&mut self, name: &str, ty: &Term, body: &Term) -> String {
        let head = self.typed(format_args!("Definition {name}"), ty).append(" :=");
        let doc = self.hang(head, body);
        self.sentence(doc)
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Result<String, Diagnostic> {
        let hides_products =
            |it: &Term| matches!(it.shape(), Expr::Fix(fix) if fix.functions.iter().any(Recursive::hides_its_products));
        if let Some(term) = declaration.all_terms().iter().find(|term| term.contains(hides_products)) {
            return Err(declined("hidden-product", term, "fixpoints whose types have to be reduced to products"));
        }
        let block = match declaration {
            Declaration::Definition(it) => return Ok(self.definition(&self.names.global(&it.name), &it.ty, &it.body)),
            Declaration::Block(block) => block,
        };
        if let Some(function) = block.functions.first() {
            return Err(declined("clauses", &function.ty, "functions by clauses"));
        }
        let domains = |data: &Data| data.ty.arrows().0[..data.parameters].iter().copied().cloned().collect::<Vec<_>>();
        let mut doc = self.text("");
        for (place, data) in block.data.iter().enumerate() {
            let first = &block.data[0];
            if data.is_coinductive != first.is_coinductive || domains(data) != domains(first) {
                return Err(declined("uneven-block", &data.ty, "mutual datatypes of different kinds or parameters"));
            }
            let keyword = match (place, data.is_coinductive) {
                (0, false) => "Inductive",
                (0, true) => "CoInductive",
                _ => "with",
            };
            let member = self.data(keyword, data, first);
            doc = if place == 0 { member } else { self.layout.then(doc, member) };
        }
        Ok(self.sentence(doc))
    }

    /// The parameters are named as those of the `first` of the block.
    fn data(&mut self, keyword: &str, data: &Data, first: &Data) -> Doc<'a> {
        let mut head = self.text(format_args!("{keyword} {}", self.names.global(&data.name)));
        let mut ty = &first.ty;
        for _ in 0..data.parameters {
            if let Expr::Pi(name, domain, rest) = ty.shape() {
                head = head.append(" ").append(self.binding(name, domain));
                ty = rest;
            }
        }
        let head = self.annotated(head, data.after_parameters(&data.ty)).append(" :=");
        let mut constructors = Vec::new();
        for (name, ty) in &data.constructors {
            constructors.push(self.typed(format!("| {}", self.names.global(name)), data.after_parameters(ty)));
        }
        self.unbind(data.parameters);
        self.layout.hang(head, constructors)
    }

    fn binder(&mut self, [keyword, sign]: [&'static str; 2], name: &Name, [domain, body]: [&Term; 2]) -> Phrase<'a> {
        let head = self.text(keyword).append(self.binding(name, domain)).append(sign);
        let doc = self.hang(head, body);
        self.unbind(1);
        (Precedence::Loose, doc)
    }

    fn sort(&mut self, sort: Sort) -> Phrase<'a> {
        self.highest = self.highest.max(sort.level());
        match sort {
            Sort::Strict => self.word("SProp"),
            Sort::Prop => self.word("Prop"),
            Sort::SET => self.word("Set"),
            Sort::Type(level) => self.word(format_args!("Type@{{u_{level}}}")),
        }
    }

    fn bind_all(&mut self, names: &[Name]) -> String {
        names.iter().map(|name| format!(" {}", self.bind(name))).collect()
    }

    fn matching(&mut self, it: &Match) -> Doc<'a> {
        let parameters = " _".repeat(self.subject.signature.datatype(&it.data).map_or(0, |data| data.parameters));
        let scrutinee = self.term(&it.scrutinee, Precedence::Application);
        let (indices, itself) = it.names.split_at(it.names.len() - 1);
        let (indices, itself) = (self.bind_all(indices), self.bind_all(itself));
        // Without `as`, a variable that is matched on is abstracted in the motive.
        let is_constant = it.motive.loose() == 0;
        let itself = if is_constant { String::new() } else { format!(" as{itself}") };
        let family = if indices.is_empty() {
            indices
        } else {
            format!(" in {}{parameters}{indices}", self.names.global(&it.data))
        };
        let head = self.text("match ").append(scrutinee).append(format!("{itself}{family} return "));
        let head = head.append(self.term(&it.motive, Precedence::Application)).append(" with");
        self.unbind(it.names.len());
        let mut branches = Vec::new();
        for branch in &it.branches {
            let pattern =
                format!("| {}{parameters}{} =>", self.names.global(&branch.constructor), self.bind_all(&branch.names));
            branches.push(self.hang(self.text(pattern), &branch.body));
            self.unbind(branch.names.len());
        }
        self.layout.hang(head, branches).append(" end")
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
        match term.shape() {
            Expr::Variable(index) => self.variable(*index),
            Expr::Global(global) => self.word(self.names.global(global)),
            Expr::Sort(sort) => self.sort(*sort),
            Expr::Cast(term, ty, conversion) => {
                let colon = if *conversion == Conversion::Compiled { " <: " } else { " : " };
                let term = self.term(term, Precedence::Application).append(colon);
                (Precedence::Atom, term.append(self.term(ty, Precedence::Loose)).parens())
            }
            Expr::Apply(..) => {
                let (head, arguments) = term.spine();
                let head = self.term(head, Precedence::Atom);
                let arguments: Vec<_> = arguments.into_iter().map(|it| self.term(it, Precedence::Atom)).collect();
                (Precedence::Application, self.layout.fill(head, arguments))
            }
            Expr::Match(it) => (Precedence::Application, self.matching(it)),
            Expr::Fix(fix) => (Precedence::Atom, self.fixpoint(fix).nest(1).parens()),
            Expr::Pi(name, domain, codomain) if !codomain.mentions(0) => {
                let domain = self.term(domain, Precedence::Application).append(" ->");
                let (_, codomain) = self.under(name, codomain);
                (Precedence::Loose, self.layout.then(domain, codomain))
            }
            Expr::Pi(name, domain, body) => self.binder(["forall ", ","], name, [domain, body]),
            Expr::Lambda(name, domain, body) => self.binder(["fun ", " =>"], name, [domain, body]),
            Expr::Let(name, ty, value, body) => {
                let [ty, value] = [ty, value].map(|part| self.term(part, Precedence::Loose));
                let (name, body) = self.under(name, body);
                let head = self.text(format_args!("let {name} : ")).append(ty).append(" :=");
                (Precedence::Loose, self.layout.then(self.layout.hang(head, [value]).append(" in"), body))
            }
        }
    }
}

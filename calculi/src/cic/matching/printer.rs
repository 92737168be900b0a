//! Prints terms and programs so that they read back as they were.

use std::rc::Rc;

use gainsay_engine::Probe;
use gainsay_kit::{Doc, Index, Layout, Name, NameSupply, Precedence, deep};
use pretty::Arena;

use crate::cic::Premise;
use crate::cic::matching::lexer::is_keyword;
use crate::cic::matching::parser::sort_named;
use crate::cic::matching::syntax::{
    Clause, Conversion, Data, Declaration, Expr, Fix, Function, Match, Pattern, Program, Sort, Term, slots,
};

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
    let (arena, probe) = (Arena::new(), Probe::repaired());
    let mut printer = Printer { layout: Layout::new(&arena), names: NameSupply::default(), probe: &probe };
    for name in context {
        printer.bind(name);
    }
    let doc = printer.term(term, Precedence::Loose);
    printer.layout.render(doc)
}

impl<'a> Printer<'a> {
    fn text(&self, text: impl ToString) -> Doc<'a> {
        self.layout.text(text)
    }

    fn bind(&mut self, name: &Name) -> Rc<str> {
        let hint = name.as_str();
        let is_name = !matches!(hint, "" | "_") && sort_named(hint).is_none() && !is_keyword(hint);
        self.names.bind(if is_name && hint != "Type" { hint } else { "x" })
    }

    /// Binds `names`, and gives them with a space before each.
    fn bind_all(&mut self, names: &[Name]) -> String {
        names.iter().map(|name| format!(" {}", self.bind(name))).collect()
    }

    /// `head { item; … }`
    fn braced(&self, head: Doc<'a>, items: Vec<Doc<'a>>) -> Doc<'a> {
        let last = items.len().saturating_sub(1);
        if items.is_empty() {
            return head.append(" {}");
        }
        let items =
            items.into_iter().enumerate().map(|(place, item)| item.append(if place < last { ";" } else { " }" }));
        self.layout.hang(head.append(" {"), items)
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

    fn declaration(&mut self, declaration: &Declaration) -> Doc<'a> {
        match declaration {
            Declaration::Definition(it) => {
                let head = self.typed(format!("{} {}", if it.evaluate { "eval" } else { "def" }, it.name), &it.ty);
                self.hang(head.append(" ="), &it.body)
            }
            Declaration::Block(block) => {
                let mut members: Vec<_> = block.data.iter().map(|data| self.data(data)).collect();
                members.extend(block.functions.iter().map(|function| self.function(function)));
                match members.len() {
                    1 => members.remove(0),
                    _ => self.layout.hang(self.text("mutual {"), members).append(" }"),
                }
            }
        }
    }

    fn data(&mut self, data: &Data) -> Doc<'a> {
        let mut head = self.text(format_args!("{} {}", if data.is_coinductive { "codata" } else { "data" }, data.name));
        let mut arity = &data.ty;
        for _ in 0..data.parameters {
            if let Expr::Pi(name, domain, rest) = arity.shape() {
                head = head.append(" ").append(self.binder(name, domain));
                arity = rest;
            }
        }
        let head = head.append(self.typed("", arity));
        let constructors = data.constructors.iter().map(|(name, ty)| self.typed(name, data.after_parameters(ty)));
        let constructors = constructors.collect();
        self.names.unbind(data.parameters);
        self.braced(head, constructors)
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
        let head = self.text(format_args!("{}{}", if clause.is_catchall { "catchall " } else { "" }, function.name));
        let head = self.patterns(head, &clause.patterns, &mut names.into_iter());
        let doc = match &clause.body {
            Some(body) => self.hang(head.append(" ="), body),
            None => head,
        };
        self.names.unbind(leaves.len());
        doc
    }

    fn patterns(&mut self, head: Doc<'a>, patterns: &[Pattern], names: &mut dyn Iterator<Item = Rc<str>>) -> Doc<'a> {
        patterns.iter().fold(head, |head, pattern| {
            let name = if matches!(pattern, Pattern::Constructor(..)) { None } else { names.next() };
            head.append(" ").append(match pattern {
                Pattern::Variable(_) => self.text(name.unwrap_or_default()),
                Pattern::Dot(term) => self.text(".").append(self.term(term, Precedence::Atom)),
                Pattern::Absurd => self.text("()"),
                Pattern::Constructor(name, fields) if fields.is_empty() => self.text(name),
                Pattern::Constructor(name, fields) => self.patterns(self.text(name), fields, names).parens(),
            })
        })
    }

    /// `(x : A)`. The name stays bound.
    fn binder(&mut self, name: &Name, ty: &Term) -> Doc<'a> {
        let ty = self.term(ty, Precedence::Loose);
        let name = self.bind(name);
        self.text(format_args!("({name} : ")).append(ty).append(")")
    }

    fn term(&mut self, term: &Term, place: Precedence) -> Doc<'a> {
        self.layout.depth += 1;
        let form = deep(|| self.form(term));
        self.layout.depth -= 1;
        self.layout.fit(form, place)
    }

    fn form(&mut self, term: &Term) -> (Precedence, Doc<'a>) {
        let doc = match term.shape() {
            Expr::Variable(index) => return (Precedence::Atom, self.text(self.names.lookup(*index))),
            Expr::Global(global) => return (Precedence::Atom, self.text(global)),
            Expr::Sort(sort) => return (Precedence::Atom, self.text(sort_name(*sort))),
            Expr::Cast(term, ty, conversion) => {
                let colon = if *conversion == Conversion::Compiled { " <: " } else { " : " };
                let doc = self.term(term, Precedence::Loose).append(colon).append(self.term(ty, Precedence::Loose));
                return (Precedence::Atom, doc.parens());
            }
            Expr::Apply(..) => return (Precedence::Application, self.application(term)),
            Expr::Match(it) => return (Precedence::Loose, self.matching(it)),
            Expr::Fix(fix) => return (Precedence::Loose, self.fixpoint(fix)),
            Expr::Pi(_, domain, codomain) if !codomain.mentions(0) => {
                let domain = self.term(domain, Precedence::Application);
                self.names.bind("");
                let codomain = self.term(codomain, Precedence::Loose);
                self.layout.then(domain.append(" →"), codomain)
            }
            Expr::Pi(name, domain, body) | Expr::Lambda(name, domain, body) => {
                let symbol = if matches!(term.shape(), Expr::Pi(..)) { "Π" } else { "λ" };
                let head = self.text(symbol).append(self.binder(name, domain)).append(".");
                self.hang(head, body)
            }
            Expr::Let(name, ty, value, body) => {
                let (ty, value) = (self.term(ty, Precedence::Loose), self.term(value, Precedence::Loose));
                let name = self.bind(name);
                let head = self.text(format_args!("let {name} : ")).append(ty).append(" =");
                let body = self.term(body, Precedence::Loose);
                self.layout.then(self.layout.hang(head, [value]).append(" in"), body)
            }
        };
        self.names.unbind(1);
        (Precedence::Loose, doc)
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

    fn matching(&mut self, it: &Match) -> Doc<'a> {
        let scrutinee = self.term(&it.scrutinee, Precedence::Application);
        let indices = self.bind_all(&it.names[..it.names.len() - 1]);
        let itself = self.bind(&it.names[it.names.len() - 1]);
        let itself = if it.motive.mentions(0) { format!(" as {itself}") } else { String::new() };
        let head = self.text("match ").append(scrutinee).append(format!("{itself} in {}{indices} return ", it.data));
        let head = head.append(self.term(&it.motive, Precedence::Loose));
        self.names.unbind(it.names.len());
        let mut branches = Vec::new();
        for branch in &it.branches {
            let names = self.bind_all(&branch.names);
            branches.push(self.hang(self.text(format_args!("{}{names} ⇒", branch.constructor)), &branch.body));
            self.names.unbind(branch.names.len());
        }
        self.braced(head, branches)
    }

    fn fixpoint(&mut self, fix: &Fix) -> Doc<'a> {
        let types: Vec<_> = fix.functions.iter().map(|function| self.typed("", &function.ty)).collect();
        let names: Vec<_> = fix.functions.iter().map(|function| self.bind(&function.name)).collect();
        let mut items = Vec::new();
        for ((function, name), ty) in fix.functions.iter().zip(&names).zip(types) {
            let argument = function.argument.map(|argument| format!(" {}", argument + 1)).unwrap_or_default();
            items.push(self.hang(self.text(format_args!("{name}{argument}")).append(ty).append(" ="), &function.body));
        }
        let chosen = self.names.lookup(Index((names.len() - 1 - fix.chosen) as u32));
        self.names.unbind(names.len());
        let keyword = if fix.function().argument.is_some() { "fix" } else { "cofix" };
        self.braced(self.text(format_args!("{keyword} {chosen}")), items)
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

impl Data {
    /// `ty`, which is its own type or that of a constructor, under the binders of the parameters.
    pub fn after_parameters<'t>(&self, ty: &'t Term) -> &'t Term {
        (0..self.parameters).fold(ty, |ty, _| if let Expr::Pi(_, _, rest) = ty.shape() { rest } else { ty })
    }
}

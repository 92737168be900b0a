//! Prints a program as a file for Agda. The file needs no library.

use std::rc::Rc;

use gainsay_calculi::mugda::syntax::{
    Block, Clause, Constant, Data, Declaration, Expr, Function, Id, Pattern, Program, Term, Typed,
};
use gainsay_engine::{Diagnostic, Span};
use gainsay_kit::{Doc, Layout, Name, NameSupply, Phrase, Precedence, Printing};
use pretty::{Arena, DocAllocator};
use rustc_hash::FxHashMap;

use super::patterns::{parameters_of, rebind};
use crate::agda::words::RESERVED;
use crate::exporting::mugda::Names;
use crate::exporting::{self, foreign_name};

/// Only `let` is aligned, so past this depth the text would grow faster than the program.
const DEEPEST: usize = 2000;

pub(super) struct Printer<'a> {
    arena: &'a Arena<'a>,
    layout: Layout<'a>,
    names: Names,
    /// The number of parameters of each constructor.
    parameters: FxHashMap<Id, usize>,
    pub(super) uses_sizes: bool,
}

/// Agda has no counterpart of what is at `span`.
fn refusal(cause: &'static str, span: Span, message: &str) -> Diagnostic {
    exporting::refusal(cause, span, format!("this cannot be exported to Agda: {message}"))
}

/// Agda reads `Set1` and `Prop1` as sorts.
fn name_like(name: &str) -> String {
    let name = foreign_name(name, '-');
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit() || it == 'ω');
    if ["Set", "Prop", "SSet"].contains(&stem) { format!("{name}'") } else { name }
}

impl<'a> Printer<'a> {
    pub(super) fn new(arena: &'a Arena<'a>, program: &Program) -> Self {
        let names = Names::of_mugda(program, name_like, RESERVED);
        Self { arena, layout: Layout::new(arena), names, parameters: parameters_of(program), uses_sizes: false }
    }

    /// `absurd` gives the place of an argument of a function that can be nothing.
    pub(super) fn declaration(
        &mut self,
        declaration: &Declaration,
        absurd: &impl Fn(&Function) -> Option<usize>,
    ) -> Result<String, Diagnostic> {
        let doc = match declaration {
            Declaration::Data(data) => self.data(data)?,
            Declaration::Block(block) => self.block(block, absurd)?,
            Declaration::Let(definition) => {
                let (typed, name) = (self.signature(&definition.head)?, self.constant(&definition.head.name));
                let body = self.bound(name, " =", &definition.body)?;
                self.lines([typed, body])
            }
        };
        Ok(self.text(doc))
    }

    /// That the global let `name` equals `value`, by reflexivity.
    pub(super) fn equation(&mut self, name: &Constant, value: &Term) -> String {
        let value = self.term(value, Precedence::Application);
        let claim = self.layout.hang(self.layout.text("_ : ").append(self.constant(name)).append(" ≡"), [value]);
        self.text(self.lines([claim, self.layout.text("_ = refl")]))
    }

    fn text(&self, doc: Doc<'a>) -> String {
        self.layout.render(doc) + "\n"
    }

    fn lines(&self, lines: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        self.arena.intersperse(lines, self.arena.hardline())
    }

    /// `head`, with a line below it for each of `items`.
    fn indented(&self, head: Doc<'a>, items: Vec<Doc<'a>>) -> Doc<'a> {
        head.append(self.arena.concat(items.into_iter().map(|item| self.arena.hardline().append(item))).nest(2))
    }

    fn data(&mut self, data: &Data) -> Result<Doc<'a>, Diagnostic> {
        if data.coinductive && data.sized {
            return Err(refusal("sized-codata", data.head.place.0, "its coinductive types cannot be matched on"));
        }
        let mut header = Vec::new();
        for parameter in &data.parameters {
            let ty = self.whole(&parameter.ty)?;
            let name = self.bind(&parameter.name);
            header.push(self.layout.text(format_args!("({name} : ")).append(ty.nest(2)).append(")"));
        }
        header.push(self.layout.text(": ").append(self.whole(&data.head.ty)?.nest(2)).append(" where"));
        let header = self.layout.fill(self.layout.text("data ").append(self.constant(&data.head.name)), header);
        let constructors = data.constructors.iter().map(|it| self.signature(it)).collect::<Result<_, _>>()?;
        self.names.unbind(data.parameters.len());
        let remark = data.coinductive.then(|| self.layout.text("-- Codata without sizes, so every value is finite."));
        Ok(self.lines(remark.into_iter().chain([self.indented(header.nest(2), constructors)])))
    }

    fn block(&mut self, block: &Block, absurd: &impl Fn(&Function) -> Option<usize>) -> Result<Doc<'a>, Diagnostic> {
        let mut lines = Vec::new();
        for function in &block.functions {
            lines.push(self.signature(&function.head)?);
            for clause in function.clauses.iter() {
                lines.push(self.clause(&function.head.name, clause)?);
            }
            if function.clauses.is_empty() {
                // With no such argument, Agda refutes the absurd pattern, or misses a definition.
                let before = absurd(function).unwrap_or(0);
                lines.push(self.constant(&function.head.name).append(" _".repeat(before) + " ()"));
            }
        }
        Ok(if block.functions.len() > 1 { self.indented(self.layout.text("mutual"), lines) } else { self.lines(lines) })
    }

    fn signature(&mut self, typed: &Typed) -> Result<Doc<'a>, Diagnostic> {
        self.bound(self.constant(&typed.name), " :", &typed.ty)
    }

    fn bound(&mut self, head: Doc<'a>, sign: &'static str, term: &Term) -> Result<Doc<'a>, Diagnostic> {
        let term = self.whole(term)?;
        Ok(self.layout.hang(head.append(sign), [term]))
    }

    fn whole(&mut self, term: &Term) -> Result<Doc<'a>, Diagnostic> {
        if term.height() > DEEPEST && term.contains(|part| matches!(part.shape(), Expr::Let(..))) {
            return Err(refusal("too-deep", term.span(), "its layout rule would indent these lets too far"));
        }
        Ok(self.term(term, Precedence::Loose))
    }

    fn clause(&mut self, function: &Constant, clause: &Clause) -> Result<Doc<'a>, Diagnostic> {
        let mut successor = None;
        clause.for_each_pattern(|pattern| {
            if let Pattern::Successor(_, place) = pattern {
                successor.get_or_insert(place.0);
            }
        });
        if let Some(span) = successor {
            return Err(refusal("size-pattern", span, "it cannot match on a size"));
        }
        let patterns = rebind(&clause.patterns, &|constructor| self.parameters(constructor)).ok_or_else(|| {
            let message = "its patterns bind no parameters, and no dot pattern stands for one that is bound here";
            refusal("parameter-pattern", clause.place.0, message)
        })?;
        let variables = clause.variables();
        variables.iter().for_each(|name| drop(self.bind(name)));
        let patterns: Vec<_> = patterns.iter().map(|pattern| self.pattern(pattern)).collect();
        let left = self.layout.fill(self.constant(function), patterns).nest(2);
        let clause = self.bound(left, " =", &clause.body);
        self.names.unbind(variables.len());
        clause
    }

    fn pattern(&mut self, pattern: &Pattern) -> Doc<'a> {
        match pattern {
            Pattern::Dot(term) => self.layout.text(".").append(self.term(term, Precedence::Atom)),
            Pattern::Constructor(constructor, parts, _) => {
                let fields = parts.iter().skip(self.parameters(constructor));
                let fields: Vec<_> = fields.map(|field| self.pattern(field)).collect();
                let form = self.applied((Precedence::Atom, self.constant(constructor)), fields);
                self.layout.fit(form, Precedence::Atom)
            }
            Pattern::Variable(..) | Pattern::Successor(..) => self.term(&pattern.to_term(), Precedence::Atom),
        }
    }

    fn constant(&self, constant: &Constant) -> Doc<'a> {
        self.layout.text(self.names.constant(constant))
    }

    fn parameters(&self, constant: &Constant) -> usize {
        self.parameters.get(&constant.id).copied().unwrap_or(0)
    }

    /// The parameters of a constructor are hidden arguments. Agda would fill in any that are missing, so a λ binds them.
    fn application(&mut self, term: &Term) -> Phrase<'a> {
        let (head, arguments) = term.spine();
        let hidden = term.head_constant().map_or(0, |constant| self.parameters(constant));
        if arguments.len() < hidden {
            let (name, body) = self.under(&Name::Hint("A"), &term.shift(1).applied([Term::variable(0)]));
            return (Precedence::Loose, self.layout.then(self.layout.text(format_args!("λ {name} →")), body));
        }
        let head = match head.shape() {
            Expr::Constant(constant) => self.constant(constant),
            _ => self.term(head, Precedence::Atom),
        };
        let argument = |(place, argument): (usize, &Term)| {
            if place < hidden {
                self.term(argument, Precedence::Loose).nest(1).braces()
            } else {
                self.term(argument, Precedence::Atom)
            }
        };
        let arguments = arguments.into_iter().enumerate().map(argument).collect();
        self.applied((Precedence::Atom, head), arguments)
    }

    fn applied(&self, head: Phrase<'a>, arguments: Vec<Doc<'a>>) -> Phrase<'a> {
        if arguments.is_empty() { head } else { (Precedence::Application, self.layout.fill(head.1, arguments)) }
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
        self.uses_sizes |= matches!(term.shape(), Expr::Size | Expr::Infinity | Expr::Successor(_));
        match term.shape() {
            Expr::Variable(index) => self.variable(*index),
            Expr::Set => self.word("Set"),
            Expr::Size => self.word("Size"),
            Expr::Infinity => self.word("∞"),
            Expr::Successor(size) => {
                (Precedence::Application, self.layout.text("↑ ").append(self.term(size, Precedence::Atom)))
            }
            Expr::Ascribed(lambda, _) => self.form(lambda),
            Expr::Constant(_) | Expr::Apply(..) => self.application(term),
            Expr::Lambda(name, body) => {
                let (name, body) = self.under(name, body);
                (Precedence::Loose, self.layout.then(self.layout.text(format_args!("λ {name} →")), body))
            }
            Expr::Pi(_, domain, codomain) if codomain.follows_an_arrow() => {
                let domain = self.term(domain, Precedence::Application);
                let (_, codomain) = self.under(&Name::Hint("unused"), codomain);
                (Precedence::Loose, self.layout.then(domain.append(" →"), codomain))
            }
            Expr::Pi(name, domain, codomain) => {
                let domain = self.term(domain, Precedence::Loose);
                let (name, codomain) = self.under(name, codomain);
                let head = self.layout.text(format_args!("({name} : ")).append(domain.nest(1)).append(") →");
                (Precedence::Loose, self.layout.then(head, codomain))
            }
            Expr::Let(name, ty, bound, body) => {
                let [ty, bound] = [ty, bound].map(|part| self.term(part, Precedence::Loose));
                let (name, body) = self.under(name, body);
                // The layout rule needs every further line of these to start right of the name, at any depth.
                let line = |sign, part: Doc<'a>| self.layout.text(format_args!("{name} {sign} ")).append(part.align());
                let between = self.arena.hardline().flat_alt("; ");
                let bindings = line(':', ty).append(between).append(line('=', bound)).align();
                let body = self.layout.text("in ").append(body);
                (Precedence::Loose, self.layout.then(self.layout.text("let ").append(bindings), body).align())
            }
        }
    }
}

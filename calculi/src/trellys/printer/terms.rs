//! Lays out terms.

use std::borrow::Cow;

use gainsay_kit::{Doc, Index, Layout, NameSupply, Shape, deep};
use pretty::{Arena, DocAllocator};
use rustc_hash::FxHashMap;

use crate::trellys::program::{SUCCESSOR, ZERO};
use crate::trellys::syntax::Relevance::{Irrelevant, Relevant};
use crate::trellys::syntax::{Argument, Binder, Case, Conv, Expr, Proof, Steps, Symbol, Term};

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// Reaches as far to the right as it can.
    Open,
    Equation,
    /// Takes every argument that follows it.
    Saturated,
    Application,
    Atom,
}

pub(super) struct Writer<'a> {
    arena: &'a Arena<'a>,
    pub(super) names: NameSupply,
    /// For each bound variable, the proof to write in its place if it is the hole of a template.
    holes: Vec<Option<Doc<'a>>>,
    definitions: &'a FxHashMap<Term, Symbol>,
    brackets_arguments: bool,
    pub(super) layout: Layout<'a>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        arena: &'a Arena<'a>,
        names: NameSupply,
        definitions: &'a FxHashMap<Term, Symbol>,
        brackets_arguments: bool,
    ) -> Self {
        Self { arena, names, holes: Vec::new(), definitions, brackets_arguments, layout: Layout::new(arena) }
    }

    /// `term`, in parentheses if it binds less tightly than `level`.
    pub(super) fn term(&mut self, term: &Term, level: Level) -> Doc<'a> {
        if let Some(name) = self.definitions.get(term) {
            return self.text(name.to_string());
        }
        self.layout.depth += 1;
        let (own, doc) = deep(|| self.form(term));
        self.layout.depth -= 1;
        // A datatype or a constructor would take the arguments that follow it.
        let captures = level == Level::Application
            && !is_numeral(term)
            && matches!(**term, Expr::Data(..) | Expr::Con(..) | Expr::Join(..));
        if own < level || captures { doc.parens().group() } else { doc.group() }
    }

    fn form(&mut self, term: &Term) -> (Level, Doc<'a>) {
        match &**term {
            Expr::Star => (Level::Atom, self.text("⋆")),
            Expr::Omitted => (Level::Atom, self.arena.nil()),
            Expr::Var(index) => (Level::Atom, self.variable(*index)),
            Expr::Assumed(name) => (Level::Atom, self.text(name.to_string())),
            Expr::Pi(binder, range) => {
                let domain = if binder.relevance == Relevant && !range.mentions(0) {
                    let domain = self.term(&binder.ty, Level::Equation);
                    self.bind("→");
                    domain
                } else {
                    self.binder(binder, true)
                };
                let range = self.body(range, 1);
                (Level::Open, domain.append(" →").append(self.arena.softline()).append(range))
            }
            Expr::Lam(binder, body) => {
                let head = match binder.relevance {
                    Relevant => self.annotated_name(binder.name.as_str(), &binder.ty),
                    Irrelevant => self.binder(binder, body.mentions(0)),
                };
                let body = self.body(body, 1);
                (Level::Open, self.hang(self.text("λ").append(head).append("."), body))
            }
            Expr::Rec(name, ty, body) => {
                let (head, body) = (self.annotated_name(name.as_str(), ty), self.body(body, 1));
                (Level::Open, self.hang(self.text("rec ").append(head).append("."), body))
            }
            Expr::App(function, argument) => {
                let (function, argument) = (self.term(function, Level::Application), self.argument(argument));
                (Level::Application, self.layout.fill(function, [argument]))
            }
            Expr::Abort(ty) if is_omitted(ty) => (Level::Atom, self.text("abort")),
            Expr::Abort(ty) => (Level::Atom, self.text("abort_").append(self.term(ty, Level::Open).braces())),
            Expr::Data(name, parameters) => self.saturated(name, parameters),
            Expr::Con(name, parameters, fields) => self.constructor(term, name, parameters, fields),
            Expr::Case(case) => (Level::Saturated, self.case(case)),
            Expr::Eq(left, right) => (Level::Equation, self.equation(left, right)),
            Expr::Join(left, right, steps) => self.join(left, right, *steps),
            Expr::InjDom(proof) => self.saturated("injdom", std::slice::from_ref(proof)),
            Expr::InjRng(proof, argument) => self.saturated("injrng", &[proof.clone(), argument.clone()]),
            Expr::InjTCon(position, proof) => {
                self.saturated(&format!("injtcon_{}", position + 1), std::slice::from_ref(proof))
            }
            Expr::Conv(conv) => (Level::Open, self.conversion(conv)),
        }
    }

    fn variable(&self, index: Index) -> Doc<'a> {
        let hole = index.entry(&self.holes).cloned().flatten();
        hole.unwrap_or_else(|| self.text(self.names.lookup(index).to_string()))
    }

    fn argument(&mut self, argument: &Argument) -> Doc<'a> {
        match argument.relevance {
            Relevant if self.brackets_arguments => self.term(&argument.term, Level::Atom),
            Relevant => self.term(&argument.term, Level::Saturated),
            Irrelevant => self.term(&argument.term, Level::Open).brackets(),
        }
    }

    fn saturated(&mut self, head: &str, operands: &[Term]) -> (Level, Doc<'a>) {
        let operands = operands.iter().map(|operand| self.term(operand, Level::Atom)).collect();
        self.applied(head, operands)
    }

    fn applied(&self, head: &str, operands: Vec<Doc<'a>>) -> (Level, Doc<'a>) {
        let level = if operands.is_empty() { Level::Atom } else { Level::Saturated };
        (level, self.layout.fill(self.layout.text(head), operands))
    }

    fn constructor(&mut self, term: &Term, name: &str, parameters: &[Term], fields: &[Argument]) -> (Level, Doc<'a>) {
        let (successors, base) = successors(term);
        if is_numeral(base) {
            return (Level::Atom, self.text(successors.to_string()));
        }
        if successors > 1 {
            let opening = self.text(format!("{}{SUCCESSOR} ", format!("{SUCCESSOR} (").repeat(successors - 1)));
            return (Level::Saturated, opening.append(self.term(base, Level::Atom)).append(")".repeat(successors - 1)));
        }
        let mut arguments: Vec<_> =
            parameters.iter().map(|parameter| self.term(parameter, Level::Open).brackets()).collect();
        arguments.extend(fields.iter().map(|field| self.argument(field)));
        self.applied(name, arguments)
    }

    fn case(&mut self, case: &Case) -> Doc<'a> {
        let mut head = self.text("case ").append(self.term(&case.scrutinee, Level::Equation));
        // One name serves every branch, so no field may take it.
        let equation = self.names.bind(case.equation.as_str());
        self.names.unbind(1);
        let stem = equation.trim_end_matches(|last: char| last.is_ascii_digit());
        let stand_in = if stem == "x" { "z" } else { "x" };
        let is_named = case.branches.iter().any(|branch| branch.body.mentions(0));
        if is_named {
            head = head.append(self.arena.softline()).append(format!("as [{equation}]"));
        }
        if let Some(result) = &case.result {
            head = head.append(self.arena.softline()).append("return ").append(self.term(result, Level::Open));
        }
        let mut branches = Vec::new();
        for branch in &case.branches {
            let mut fields = Vec::new();
            for (field, index) in branch.fields.iter().zip((1..branch.binders()).rev()) {
                let renamed = Binder::new(field.relevance, stand_in, field.ty.clone());
                let may_clash = is_named && field.name.as_str().starts_with(stem);
                fields.push(self.binder(if may_clash { &renamed } else { field }, branch.body.mentions(index)));
            }
            self.bind(case.equation.as_str());
            let pattern = self.layout.fill(self.text(branch.constructor.to_string()), fields);
            let body = self.body(&branch.body, branch.binders() as usize);
            branches.push(self.hang(pattern.append(" ⇒"), body));
        }
        self.alternatives(head.append(" of"), branches)
    }

    fn equation(&mut self, left: &Term, right: &Term) -> Doc<'a> {
        let (left, right) = (self.term(left, Level::Saturated), self.term(right, Level::Saturated));
        left.append(" =").append(self.arena.softline()).append(right)
    }

    fn join(&mut self, left: &Term, right: &Term, steps: Steps) -> (Level, Doc<'a>) {
        let join = if is_omitted(left) {
            self.text("join")
        } else {
            self.text("join_").append(self.equation(left, right).braces())
        };
        match steps {
            Steps::DEFAULT => (Level::Atom, join),
            Steps::CallByValue(i, j) => (Level::Saturated, join.append(format!(" {i} {j}"))),
            Steps::Parallel => (Level::Saturated, join.append(" ⇓")),
        }
    }

    fn conversion(&mut self, conv: &Conv) -> Doc<'a> {
        let subject = self.term(&conv.subject, Level::Equation);
        let proofs: Vec<_> = conv.proofs.iter().map(|proof| self.proof(proof)).collect();
        let count = proofs.len() as u32;
        let mut occurrences = Vec::new();
        let interleaved =
            find_holes(&conv.template, 0, count, &mut occurrences) && occurrences.into_iter().eq((0..count).rev());
        let mut parts = Vec::new();
        for proof in proofs {
            let name = self.bind(if interleaved { "~" } else { "z" });
            match self.holes.last_mut() {
                Some(hole) if interleaved => *hole = Some(proof),
                _ => parts.push(proof.append("/").append(name).brackets()),
            }
        }
        parts.push(self.body(&conv.template, conv.proofs.len()));
        self.layout.fill(self.text("conv ").append(subject).append(" at"), parts)
    }

    fn proof(&mut self, proof: &Proof) -> Doc<'a> {
        self.text("~").append(match proof {
            Proof::Value(value) => self.term(value, Level::Atom),
            Proof::Annotation(from, to) => self.equation(from, to).brackets(),
        })
    }

    /// `(x : A)` or `[x : A]`; with no type, `x`, `[x]`, or `[]` if it is not used. Binds the variable.
    pub(super) fn binder(&mut self, binder: &Binder, is_used: bool) -> Doc<'a> {
        let declaration = self.annotated_name(binder.name.as_str(), &binder.ty);
        match (binder.relevance, is_omitted(&binder.ty)) {
            (Relevant, true) => declaration,
            (Relevant, false) => declaration.parens(),
            (Irrelevant, true) if !is_used => self.text("[]"),
            (Irrelevant, _) => declaration.brackets(),
        }
    }

    /// `x : A`, or `x` if the type is left out. Binds the variable.
    fn annotated_name(&mut self, hint: &str, ty: &Term) -> Doc<'a> {
        let level = if matches!(**ty, Expr::Pi(..)) { Level::Open } else { Level::Equation };
        let ty = (!is_omitted(ty)).then(|| self.text(" : ").append(self.term(ty, level)));
        self.bind(hint).append(ty)
    }

    /// Lays out `body`, and leaves the `binders` variables that it is under.
    fn body(&mut self, body: &Term, binders: usize) -> Doc<'a> {
        let doc = self.term(body, Level::Open);
        self.unbind(binders);
        doc
    }

    pub(super) fn bind(&mut self, hint: &str) -> Doc<'a> {
        self.holes.push(None);
        let name = self.names.bind(hint).to_string();
        self.text(name)
    }

    pub(super) fn unbind(&mut self, count: usize) {
        self.names.unbind(count);
        self.holes.truncate(self.holes.len() - count);
    }

    pub(super) fn text(&self, text: impl Into<Cow<'a, str>>) -> Doc<'a> {
        self.arena.text(text)
    }

    /// `head body`, with the body on the next line if it does not fit on this one.
    pub(super) fn hang(&self, head: Doc<'a>, body: Doc<'a>) -> Doc<'a> {
        self.layout.fill(head, [body])
    }

    /// `head { a | b }`, with a line for each alternative if they do not fit on one.
    pub(super) fn alternatives(&self, head: Doc<'a>, alternatives: Vec<Doc<'a>>) -> Doc<'a> {
        if alternatives.is_empty() {
            return head.append(" { }");
        }
        let marks = std::iter::once("{ ").chain(std::iter::repeat("| "));
        let lines = marks
            .zip(alternatives)
            .map(|(mark, doc)| self.arena.line().append(mark).append(doc.nest(self.layout.indent())));
        head.append(self.arena.concat(lines).append(" }").nest(self.layout.indent()).group())
    }
}

fn is_omitted(term: &Term) -> bool {
    matches!(**term, Expr::Omitted)
}

fn is_numeral(term: &Term) -> bool {
    let base = successors(term).1;
    base.nodes() == 1 && matches!(&**base, Expr::Con(name, ..) if &**name == ZERO)
}

/// The number of `S` at the root of `term`, and what is under them.
fn successors(mut term: &Term) -> (usize, &Term) {
    let mut count = 0;
    while let Expr::Con(name, parameters, fields) = &**term
        && let (SUCCESSOR, [], [Argument { relevance: Relevant, term: inner }]) =
            (&**name, &parameters[..], &fields[..])
    {
        (count, term) = (count + 1, inner);
    }
    (count, term)
}

/// Lists the occurrences of the innermost `holes` variables outside `depth` binders, as they are written.
/// False if one is inside another `conv`, where a `~` would belong to that.
fn find_holes(term: &Term, depth: u32, holes: u32, found: &mut Vec<u32>) -> bool {
    match &**term {
        _ if term.loose() <= depth => true,
        Expr::Var(index) => {
            found.extend(Some(index.0 - depth).filter(|&hole| hole < holes));
            true
        }
        Expr::Conv(_) => !term.mentions_any(depth..depth + holes),
        shape => {
            let mut plain = true;
            term.descend(|| {
                shape.for_each_child(|binders, child| plain &= find_holes(child, depth + binders, holes, found))
            });
            plain
        }
    }
}

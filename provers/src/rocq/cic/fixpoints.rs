//! Fixpoints: in Rocq's syntax where that can say them, and otherwise by its tactic.

use std::rc::Rc;

use gainsay_calculi::cic::matching::syntax::{Expr, Fix, Recursive, Term};
use gainsay_kit::{Doc, Index, Precedence, Printing};

use super::printer::Printer;

impl<'a> Printer<'a> {
    pub(super) fn fixpoint(&mut self, fix: &Fix) -> Doc<'a> {
        let count = fix.functions.len() as u32;
        let names: Vec<_> = fix.functions.iter().map(|function| self.bind(&function.name)).collect();
        let keyword = if fix.function().argument.is_some() { "fix" } else { "cofix" };
        let doc = if has_syntax(fix) {
            let mut members = Vec::new();
            for (place, (function, name)) in fix.functions.iter().zip(&names).enumerate() {
                let head = self.text(format_args!("{} {name}", if place == 0 { keyword } else { "with" }));
                members.push(self.member(head, function, count));
            }
            let doc =
                members.into_iter().reduce(|done, next| self.layout.then(done, next)).unwrap_or_else(|| self.text(""));
            if count > 1 { doc.append(format!(" for {}", names[fix.chosen])) } else { doc }
        } else {
            self.by_tactic(fix, &names)
        };
        self.unbind(names.len());
        doc
    }

    /// `f (x : A) … {struct x} : B := body`
    fn member(&mut self, mut head: Doc<'a>, function: &Recursive, count: u32) -> Doc<'a> {
        let (mut ty, mut body, mut bound) = (function.ty.shift(count), &function.body, 0);
        let mut wanted = function.argument.map_or(0, |place| place + 1);
        while wanted > 0 {
            let binder = match (body.shape(), ty.clone().shape()) {
                (Expr::Lambda(name, domain, rest), Expr::Pi(_, _, codomain)) => {
                    (ty, body, wanted) = (codomain.clone(), rest, wanted - 1);
                    self.binding(name, domain)
                }
                (Expr::Let(name, own, value, rest), _) => {
                    (ty, body) = (ty.shift(1), rest);
                    let definition = self.typed("", own).append(" := ").append(self.term(value, Precedence::Loose));
                    let name = self.bind(name);
                    self.text(name).append(definition).parens()
                }
                _ => break,
            };
            head = head.append(" ").append(binder);
            bound += 1;
        }
        if bound > 0 {
            head = head.append(format!(" {{struct {}}}", self.names.variable(Index(0))));
        }
        let head = self.annotated(head, &ty).append(" :=");
        let doc = self.hang(head, body);
        self.unbind(bound);
        doc
    }

    /// `f (x : A) … {struct x} : B`
    fn signature(&mut self, name: &str, function: &Recursive, count: u32) -> Doc<'a> {
        let (mut head, mut ty, mut bound) = (self.text(name), function.ty.shift(count), 0);
        while let Expr::Pi(name, domain, codomain) = ty.clone().shape()
            && Some(bound) <= function.argument
        {
            head = head.append(" ").append(self.binding(name, domain));
            (ty, bound) = (codomain.clone(), bound + 1);
        }
        let doc = self.annotated(head.append(format!(" {{struct {}}}", self.names.variable(Index(0)))), &ty);
        self.unbind(bound);
        doc
    }

    /// A fixpoint that Rocq's syntax cannot say, and its kernel can. The tactic makes the first function the result.
    fn by_tactic(&mut self, fix: &Fix, names: &[Rc<str>]) -> Doc<'a> {
        let count = names.len() as u32;
        let others = (0..names.len()).filter(|place| *place != fix.chosen);
        // Past a tactic inside this one, Coq 8.16 knows only the names that Ltac has bound.
        let is_nested = fix.functions.iter().any(|function| function.body.contains(needs_tactic));
        let bound: String =
            names.iter().filter(|_| is_nested).map(|name| format!("let {name} := fresh \"{name}\" in ")).collect();
        let structural = fix.function().argument.unwrap_or(0) + 1;
        let mut head = self.text(format_args!("ltac:({bound}fix {} {structural}", names[fix.chosen]));
        for (number, place) in others.clone().enumerate() {
            let signature = self.signature(&names[place], &fix.functions[place], count);
            head = head.append(if number == 0 { " with " } else { " " }).append(signature.parens());
        }
        let mut bodies = Vec::new();
        for place in std::iter::once(fix.chosen).chain(others) {
            let body = self.term(&fix.functions[place].body, Precedence::Atom);
            bodies.push(
                self.text(if bodies.is_empty() { "[ exact_no_check " } else { "| exact_no_check " }).append(body),
            );
        }
        let tactic = self.layout.hang(head.append(";"), bodies).append(" ])");
        self.annotated(tactic, &fix.function().ty.shift(count))
    }
}

fn needs_tactic(term: &Term) -> bool {
    matches!(term.shape(), Expr::Fix(fix) if !has_syntax(fix))
}

fn has_syntax(fix: &Fix) -> bool {
    fix.functions.iter().all(|function| has_plain_binders(function, fix.functions.len() as u32))
}

/// Whether the body of `function` binds its arguments up to the structural one as its type does, and without
/// mentioning any of the `count` functions.
fn has_plain_binders(function: &Recursive, count: u32) -> bool {
    let (mut ty, mut body, mut bound) = (&function.ty, &function.body, 0);
    let mut wanted = function.argument.map_or(0, |place| place + 1);
    while wanted > 0 {
        let is_free = |term: &Term| !term.mentions_any(bound..bound + count);
        match (body.shape(), ty.shape()) {
            (Expr::Lambda(_, domain, rest), Expr::Pi(_, _, codomain)) if is_free(domain) => {
                (ty, body, wanted) = (codomain, rest, wanted - 1);
            }
            (Expr::Let(_, own, value, rest), _) if is_free(own) && is_free(value) => body = rest,
            _ => return false,
        }
        bound += 1;
    }
    true
}

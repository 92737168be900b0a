//! Prints a program of `cic` as a file for Agda. A declaration or a clause takes one line, since layout matters there.

use std::fmt::Write;
use std::rc::Rc;

use gainsay_calculi::cic::matching::syntax::{Block, Clause, Data, Declaration, Expr, Pattern, Sort, Term};
use gainsay_engine::Diagnostic;
use gainsay_generators::cic::harm::Wrong;
use gainsay_generators::cic::matching::Dialect;
use gainsay_kit::{Name, Precedence, deep};

use super::words::{EQUALITY, RESERVED};
use crate::export::Exported;
use crate::exporting::cic::{Cic, Names, Subject, WITNESS, Witness, declined};

pub(super) static EXPORT: Cic = Cic { dialects: &[Dialect::Clauses], print, refute };

type Printed = Result<String, Diagnostic>;

/// An underscore in a name is the place of an argument.
fn witness() -> String {
    WITNESS.replace('_', "-")
}

fn print(subject: &Subject) -> Result<Exported, Diagnostic> {
    let mut printer = Printer::new(subject);
    let mut exported = Exported::default();
    for declaration in &subject.program.declarations {
        exported.program += &match declaration {
            Declaration::Definition(it) => printer.definition(&printer.names.global(&it.name), &it.ty, &it.body)?,
            Declaration::Block(block) => printer.block(block)?,
        };
    }
    if let Some(it) = &subject.witness {
        exported.program += &printer.definition(&witness(), &it.ty, &it.term)?;
    }
    for (name, value) in &subject.normal_forms {
        let value = printer.term(value, Precedence::Application)?;
        exported.claim(EQUALITY, &format!("_ : {} ≡ {value}\n_ = refl\n", printer.names.global(name)));
    }
    let depth = subject.program.termination_depth.map(|depth| format!(" --termination-depth={depth}"));
    let options = format!("{}{}", if printer.has_props { " --prop" } else { "" }, depth.unwrap_or_default());
    exported.program.insert_str(0, &format!("{{-# OPTIONS --safe{options} #-}}\nmodule _ where\n"));
    Ok(exported)
}

fn refute(subject: &Subject, evidence: &Witness) -> Option<String> {
    let Wrong::Empty(ty) = &evidence.wrong else { return None };
    let ty = Printer::new(subject).term(ty, Precedence::Application).ok()?;
    let refutation = format!("is-empty : {ty} → (A : Set) → A\nis-empty ()\n");
    Some(format!("{refutation}proof-of-false : (A : Set) → A\nproof-of-false = is-empty {}\n", witness()))
}

struct Printer<'a> {
    names: Names,
    subject: &'a Subject,
    has_props: bool,
}

impl<'a> Printer<'a> {
    fn new(subject: &'a Subject) -> Self {
        Self { names: Names::of_cic(&subject.program, RESERVED), subject, has_props: false }
    }

    fn definition(&mut self, name: &str, ty: &Term, body: &Term) -> Printed {
        let (ty, body) = (self.term(ty, Precedence::Loose)?, self.term(body, Precedence::Loose)?);
        Ok(format!("{name} : {ty}\n{name} = {body}\n"))
    }

    fn block(&mut self, block: &Block) -> Printed {
        let mut text = block.data.iter().map(|data| self.data(data)).collect::<Printed>()?;
        for function in &block.functions {
            let name = self.names.global(&function.name);
            if function.clauses.is_empty() {
                return Err(declined("no-clause", &function.ty, "function without a clause"));
            }
            let _ = writeln!(text, "{name} : {}", self.term(&function.ty, Precedence::Loose)?);
            for clause in &function.clauses {
                let pragma = if clause.is_catchall { "{-# CATCHALL #-}\n" } else { "" };
                let _ = writeln!(text, "{pragma}{name}{}", self.clause(clause)?);
            }
        }
        if block.data.len() + block.functions.len() == 1 {
            return Ok(text);
        }
        Ok(text.lines().fold("mutual\n".to_owned(), |done, line| format!("{done}  {line}\n")))
    }

    fn data(&mut self, data: &Data) -> Printed {
        if data.is_coinductive {
            return Err(declined("codata", &data.ty, "coinductive types that can be matched on"));
        }
        let (mut text, mut ty) = (format!("data {}", self.names.global(&data.name)), &data.ty);
        for _ in 0..data.parameters {
            if let Expr::Pi(name, domain, rest) = ty.shape() {
                let _ = write!(text, " {}", self.binder(name, domain)?);
                ty = rest;
            }
        }
        let _ = write!(text, " : {} where", self.term(ty, Precedence::Loose)?);
        for (place, (name, ty)) in data.constructors.iter().enumerate() {
            let ty = data.after_parameters(ty);
            if let Expr::Let(..) = ty.arrows().1.shape() {
                return Err(declined("let-field", ty, "lets among the fields of a constructor"));
            }
            let ty = self.term(ty, Precedence::Loose)?;
            let _ = write!(text, "{} {} : {ty}", if place == 0 { "" } else { " ;" }, self.names.global(name));
        }
        self.names.unbind(data.parameters);
        Ok(text + "\n")
    }

    fn clause(&mut self, clause: &Clause) -> Printed {
        let names = self.names.bind_slots(clause);
        let mut text = self.patterns(&clause.patterns, &mut names.iter().cloned())?;
        if let Some(body) = &clause.body {
            let _ = write!(text, " = {}", self.term(body, Precedence::Loose)?);
        }
        self.names.unbind(names.len());
        Ok(text)
    }

    /// Each pattern, after a space.
    fn patterns(&mut self, patterns: &[Pattern], names: &mut dyn Iterator<Item = Rc<str>>) -> Printed {
        let mut one = |pattern: &Pattern| {
            let name = if matches!(pattern, Pattern::Constructor(..)) { None } else { names.next() };
            Ok(match pattern {
                Pattern::Variable(_) => format!(" {}", name.unwrap_or_default()),
                Pattern::Dot(term) => format!(" .({})", self.term(term, Precedence::Loose)?),
                Pattern::Absurd => " ()".to_owned(),
                Pattern::Constructor(name, fields) if fields.is_empty() => format!(" {}", self.names.global(name)),
                Pattern::Constructor(name, fields) => {
                    format!(" ({}{})", self.names.global(name), self.patterns(fields, names)?)
                }
            })
        };
        patterns.iter().map(&mut one).collect()
    }

    /// `(x : A)`. The name stays bound.
    fn binder(&mut self, name: &Name, ty: &Term) -> Printed {
        let ty = self.term(ty, Precedence::Loose)?;
        Ok(format!("({} : {ty})", self.names.bind(name.as_str())))
    }

    fn term(&mut self, term: &Term, place: Precedence) -> Printed {
        // Each level copies the text of those below it.
        if term.height() > 2000 {
            return Err(declined("too-deep", term, "use for a term that is nested more than 2,000 deep"));
        }
        let (precedence, text) = deep(|| self.form(term))?;
        Ok(if precedence < place { format!("({text})") } else { text })
    }

    fn form(&mut self, term: &Term) -> Result<(Precedence, String), Diagnostic> {
        let (head, body) = match term.shape() {
            Expr::Variable(index) => return Ok((Precedence::Atom, self.names.variable(*index).to_string())),
            Expr::Global(_) | Expr::Apply(..) => return self.application(term),
            Expr::Sort(Sort::Prop) => return Err(declined("prop", term, "propositions that are not strict")),
            Expr::Sort(Sort::Strict) => {
                self.has_props = true;
                return Ok((Precedence::Atom, "Prop".to_owned()));
            }
            Expr::Sort(Sort::SET) => return Ok((Precedence::Atom, "Set".to_owned())),
            Expr::Sort(Sort::Type(level)) => return Ok((Precedence::Atom, format!("Set{level}"))),
            Expr::Cast(..) | Expr::Match(_) | Expr::Fix(_) => {
                return Err(declined("fixpoints", term, "match, fixpoint or cast"));
            }
            Expr::Pi(name, domain, codomain) if !codomain.mentions(0) => {
                let domain = self.term(domain, Precedence::Application)?;
                self.names.bind(name.as_str());
                (format!("{domain} →"), codomain)
            }
            Expr::Pi(name, domain, codomain) => (format!("{} →", self.binder(name, domain)?), codomain),
            Expr::Lambda(name, domain, body) => (format!("λ {} →", self.binder(name, domain)?), body),
            Expr::Let(name, ty, value, body) => {
                let (ty, value) = (self.term(ty, Precedence::Application)?, self.term(value, Precedence::Application)?);
                let name = self.names.bind(name.as_str());
                (format!("let {name} : {ty} ; {name} = {value} in"), body)
            }
        };
        let body = self.term(body, Precedence::Loose)?;
        self.names.unbind(1);
        Ok((Precedence::Loose, format!("{head} {body}")))
    }

    /// The parameters of a constructor are hidden arguments.
    fn application(&mut self, term: &Term) -> Result<(Precedence, String), Diagnostic> {
        let (head, arguments) = term.spine();
        let (mut text, hidden) = match head.shape() {
            Expr::Global(global) => (
                self.names.global(global).to_string(),
                self.subject.signature.owner(global).map_or(0, |data| data.parameters),
            ),
            _ => (self.term(head, Precedence::Atom)?, 0),
        };
        if arguments.len() < hidden {
            return Err(declined("bare-constructor", term, "constructors without their parameters"));
        }
        for (place, argument) in arguments.iter().enumerate() {
            let argument = self.term(argument, Precedence::Atom)?;
            let _ = if place < hidden { write!(text, " {{{argument}}}") } else { write!(text, " {argument}") };
        }
        Ok((if arguments.is_empty() { Precedence::Atom } else { Precedence::Application }, text))
    }
}

//! Prints a program of `cic` as a file for Rocq. The file needs no library.

use gainsay_calculi::cic::matching::syntax::{Conversion, Data, Declaration, Expr, Fix, Match, Recursive, Sort, Term};
use gainsay_engine::Diagnostic;
use gainsay_generators::cic::matching::Dialect;
use gainsay_generators::cic::matching::harm::{Circle, Witness, Wrong};
use gainsay_kit::{Doc, Layout, Name, Precedence, deep};
use pretty::Arena;

use super::protocol::REDUCTIONS;
use super::{ARROW, EQUALITY, PRELUDE, RESERVED};
use crate::cic::{Cic, Names, Subject, WITNESS, declined};
use crate::export::Exported;

pub(super) static EXPORT: Cic = Cic { dialects: &[Dialect::Fixpoints], print, refute };

/// The words that a name inside a tactic must not be.
const TACTICS: &str = " exact struct fresh context constr type eval idtac fail numgoals body value";

const FALSE: &str = "forall P : Prop, P";

fn print(subject: &Subject) -> Result<Exported, Diagnostic> {
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, subject);
    let mut exported = Exported::default();
    for declaration in &subject.program.declarations {
        exported.program += &printer.declaration(declaration)?;
    }
    if let Some(witness) = &subject.witness {
        exported.program += &printer.definition(WITNESS, &witness.ty, &witness.term);
    }
    for (name, value) in &subject.normal_forms {
        let (name, value) = (printer.names.global(name), printer.term(value, Precedence::Atom));
        let claim =
            printer.layout.fill(printer.text(format_args!("Definition {name}_normal_form : same {name}")), [value]);
        exported.equations += &printer.sentence(claim.append(format!(" := reflexivity {name}")));
        exported.normal_forms += 1;
    }
    if let Some(function) = &subject.function {
        exported.equations += &own_normal_forms(&printer.names.global(function));
    }
    if !exported.equations.is_empty() {
        exported.equations.insert_str(0, EQUALITY);
    }
    let universes = (1..=printer.highest).map(|level| match level {
        1 => "Universe u_1.\n".to_owned(),
        _ => format!("Universe u_{level}. Constraint u_{} < u_{level}.\n", level - 1),
    });
    // Induction principles take time, so only a good program gets them.
    let schemes = if exported.equations.is_empty() { "Unset Elimination Schemes.\n" } else { "" };
    exported.program.insert_str(0, &format!("{schemes}{ARROW}{}", universes.collect::<String>()));
    Ok(exported)
}

/// The claims that `function` is what each of Rocq's evaluators makes of it. A reduct need not pass the guard again.
fn own_normal_forms(function: &str) -> String {
    let claim = |evaluator| {
        let reduct =
            format!("let body := eval red in {function} in let value := eval {evaluator} in body in exact value");
        format!("Definition {function}_by_{evaluator} : same {function} ltac:({reduct}) := reflexivity _.\n")
    };
    let claims = REDUCTIONS.map(claim).concat();
    format!("(* The normal forms that Rocq finds. *)\nUnset Guard Checking.\n{claims}")
}

fn refute(subject: &Subject, witness: &Witness) -> Option<String> {
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, subject);
    match &witness.wrong {
        Wrong::Empty(ty) => Some(by_no_case(&mut printer, ty)),
        Wrong::Circular(circle) => by_descent(&mut printer, &witness.ty, circle),
        Wrong::Diverges(_) | Wrong::Stuck(_) => None,
    }
}

/// Rocq finds for itself that no branch is needed. The match is on a variable, since the witness may loop.
fn by_no_case(printer: &mut Printer<'_>, ty: &Term) -> String {
    let ty = printer.term(ty, Precedence::Loose);
    let head = printer.text("Definition is_empty (x : ").append(ty);
    let refutation = printer.sentence(head.append(format!(") : {FALSE} := match x with end")));
    format!("{refutation}Definition proof_of_false : {FALSE} := is_empty {WITNESS}.\n")
}

/// A fixpoint follows the field that is the witness again, and each step proves that there is another. If the circle
/// is only a part of the witness, Rocq refuses this proof, and it is left out.
fn by_descent(printer: &mut Printer<'_>, ty: &Term, circle: &Circle) -> Option<String> {
    let data = printer.subject.signature.owner(&circle.constructor)?;
    let place = data.parameters + circle.is_itself.iter().position(|it| *it)?;
    let arguments =
        (0..data.parameters + circle.is_itself.len()).map(|it| if it == place { " the_part" } else { " _" });
    let pattern = format!("{}{}", printer.names.global(&circle.constructor), arguments.collect::<String>());
    let has_others = data.constructors.len() > 1;
    let otherwise = |body: &str| if has_others { format!(" | _ => {body}") } else { String::new() };
    let (no_part, no_case) = (otherwise(FALSE), otherwise("fun a_proof => a_proof"));
    let ty = printer.term(ty, Precedence::Atom);
    let ty = printer.layout.render(ty);
    Some(format!(
        "Inductive is_circle : {ty} -> Prop := the_circle : is_circle {WITNESS}.
Definition has_circle (a_value : {ty}) : Prop := match a_value with {pattern} => is_circle the_part{no_part} end.
Definition goes_on a_value (a_proof : is_circle a_value) : has_circle a_value := match a_proof with the_circle => the_circle end.
Fixpoint go_round (a_value : {ty}) : has_circle a_value -> {FALSE} :=
  match a_value with {pattern} => fun a_proof => go_round the_part (goes_on the_part a_proof){no_case} end.
Definition proof_of_false : {FALSE} := go_round {WITNESS} the_circle.
"
    ))
}

struct Printer<'a> {
    layout: Layout<'a>,
    names: Names,
    subject: &'a Subject,
    /// The highest universe that has been named.
    highest: u32,
}

impl<'a> Printer<'a> {
    fn new(arena: &'a Arena<'a>, subject: &'a Subject) -> Self {
        let mut names = Names::new(&subject.program, &[RESERVED, TACTICS].concat());
        // A global hides what the prelude has by its name, and a variable in a pattern does not.
        names.reserve(PRELUDE);
        Self { layout: Layout::new(arena), names, subject, highest: 0 }
    }

    fn text(&self, text: impl ToString) -> Doc<'a> {
        self.layout.text(text)
    }

    fn sentence(&self, doc: Doc<'a>) -> String {
        self.layout.render(doc.append(".")) + "\n"
    }

    /// `head body`, where `body` may go on a line of its own.
    fn hang(&mut self, head: Doc<'a>, body: &Term) -> Doc<'a> {
        let body = self.term(body, Precedence::Loose);
        self.layout.hang(head, [body])
    }

    /// `head : ty`
    fn typed(&mut self, head: Doc<'a>, ty: &Term) -> Doc<'a> {
        head.append(" : ").append(self.term(ty, Precedence::Loose))
    }

    fn definition(&mut self, name: &str, ty: &Term, body: &Term) -> String {
        let head = self.typed(self.text(format_args!("Definition {name}")), ty).append(" :=");
        let doc = self.hang(head, body);
        self.sentence(doc)
    }

    fn declaration(&mut self, declaration: &Declaration) -> Result<String, Diagnostic> {
        let hides_products =
            |it: &Term| matches!(it.shape(), Expr::Fix(fix) if fix.functions.iter().any(Recursive::hides_its_products));
        if let Some(term) = declaration.terms().iter().find(|term| term.contains(hides_products)) {
            return Err(declined("hidden-product", term, "fixpoints whose types have to be reduced to products"));
        }
        let block = match declaration {
            Declaration::Definition(it) => return Ok(self.definition(&self.names.global(&it.name), &it.ty, &it.body)),
            Declaration::Block(block) => block,
        };
        if let Some(function) = block.functions.first() {
            return Err(declined("clauses", &function.ty, "functions by clauses"));
        }
        let mut doc = self.text("");
        for (place, data) in block.data.iter().enumerate() {
            let (first, domains) = (&block.data[0], |data: &Data| {
                data.ty.arrows().0[..data.parameters].iter().map(|it| (*it).clone()).collect::<Vec<_>>()
            });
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
                head = head.append(" ").append(self.binder(name, domain, None));
                ty = rest;
            }
        }
        let head = self.typed(head, data.after_parameters(&data.ty)).append(" :=");
        let mut constructors = Vec::new();
        for (name, ty) in &data.constructors {
            constructors
                .push(self.typed(self.text(format_args!("| {}", self.names.global(name))), data.after_parameters(ty)));
        }
        self.names.unbind(data.parameters);
        self.layout.hang(head, constructors)
    }

    /// `(x : A)` or `(x : A := v)`. The name stays bound.
    fn binder(&mut self, name: &Name, ty: &Term, value: Option<&Term>) -> Doc<'a> {
        let mut doc = self.typed(self.text(""), ty);
        if let Some(value) = value {
            doc = doc.append(" := ").append(self.term(value, Precedence::Loose));
        }
        let name = self.names.bind(name);
        self.text(name).append(doc).parens()
    }

    fn term(&mut self, term: &Term, place: Precedence) -> Doc<'a> {
        self.layout.depth += 1;
        let form = deep(|| self.form(term));
        self.layout.depth -= 1;
        self.layout.fit(form, place)
    }

    fn form(&mut self, term: &Term) -> (Precedence, Doc<'a>) {
        let doc = match term.shape() {
            Expr::Variable(index) => return (Precedence::Atom, self.text(self.names.variable(*index))),
            Expr::Global(global) => return (Precedence::Atom, self.text(self.names.global(global))),
            Expr::Sort(sort) => return (Precedence::Atom, self.sort(*sort)),
            Expr::Cast(term, ty, conversion) => {
                let colon = if *conversion == Conversion::Compiled { " <: " } else { " : " };
                let doc =
                    self.term(term, Precedence::Application).append(colon).append(self.term(ty, Precedence::Loose));
                return (Precedence::Atom, doc.parens());
            }
            Expr::Apply(..) => {
                let (head, arguments) = term.spine();
                let head = self.term(head, Precedence::Atom);
                let arguments: Vec<_> = arguments.into_iter().map(|it| self.term(it, Precedence::Atom)).collect();
                return (Precedence::Application, self.layout.fill(head, arguments));
            }
            Expr::Match(it) => return (Precedence::Application, self.matching(it)),
            Expr::Fix(fix) => return (Precedence::Atom, self.fixpoint(fix).nest(1).parens()),
            Expr::Pi(name, domain, codomain) if !codomain.mentions(0) => {
                let domain = self.term(domain, Precedence::Application);
                self.names.bind(name);
                let codomain = self.term(codomain, Precedence::Loose);
                self.layout.then(domain.append(" ->"), codomain)
            }
            Expr::Pi(name, domain, body) => {
                let head = self.text("forall ").append(self.binder(name, domain, None)).append(",");
                self.hang(head, body)
            }
            Expr::Lambda(name, domain, body) => {
                let head = self.text("fun ").append(self.binder(name, domain, None)).append(" =>");
                self.hang(head, body)
            }
            Expr::Let(name, ty, value, body) => {
                let (ty, value) = (self.typed(self.text(""), ty), self.term(value, Precedence::Loose));
                let name = self.names.bind(name);
                let head = self.text(format_args!("let {name}")).append(ty).append(" :=");
                let body = self.term(body, Precedence::Loose);
                self.layout.then(self.layout.hang(head, [value]).append(" in"), body)
            }
        };
        self.names.unbind(1);
        (Precedence::Loose, doc)
    }

    fn sort(&mut self, sort: Sort) -> Doc<'a> {
        self.highest = self.highest.max(sort.level());
        match sort {
            Sort::Strict => self.text("SProp"),
            Sort::Prop => self.text("Prop"),
            Sort::SET => self.text("Set"),
            Sort::Type(level) => self.text(format_args!("Type@{{u_{level}}}")),
        }
    }

    fn bind_all(&mut self, names: &[Name]) -> String {
        names.iter().map(|name| format!(" {}", self.names.bind(name))).collect()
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
        self.names.unbind(it.names.len());
        let mut branches = Vec::new();
        for branch in &it.branches {
            let pattern =
                format!("| {}{parameters}{} =>", self.names.global(&branch.constructor), self.bind_all(&branch.names));
            branches.push(self.hang(self.text(pattern), &branch.body));
            self.names.unbind(branch.names.len());
        }
        self.layout.hang(head, branches).append(" end")
    }

    fn fixpoint(&mut self, fix: &Fix) -> Doc<'a> {
        let count = fix.functions.len() as u32;
        let names: Vec<_> = fix.functions.iter().map(|function| self.names.bind(&function.name)).collect();
        let keyword = if fix.function().argument.is_some() { "fix" } else { "cofix" };
        let doc = if fix.functions.iter().all(|function| has_plain_binders(function, count)) {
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
        self.names.unbind(names.len());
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
                    self.binder(name, domain, None)
                }
                (Expr::Let(name, own, value, rest), _) => {
                    (ty, body) = (ty.shift(1), rest);
                    self.binder(name, own, Some(value))
                }
                _ => break,
            };
            head = head.append(" ").append(binder);
            bound += 1;
        }
        if bound > 0 {
            head = head.append(format!(" {{struct {}}}", self.names.variable(gainsay_kit::Index(0))));
        }
        let head = self.typed(head, &ty).append(" :=");
        let doc = self.hang(head, body);
        self.names.unbind(bound);
        doc
    }

    /// `f (x : A) … {struct x} : B`
    fn signature(&mut self, name: &str, function: &Recursive, count: u32) -> Doc<'a> {
        let (mut head, mut ty, mut bound) = (self.text(name), function.ty.shift(count), 0);
        while let Expr::Pi(name, domain, codomain) = ty.clone().shape()
            && Some(bound) <= function.argument
        {
            head = head.append(" ").append(self.binder(name, domain, None));
            (ty, bound) = (codomain.clone(), bound + 1);
        }
        let doc = self.typed(head.append(format!(" {{struct {}}}", self.names.variable(gainsay_kit::Index(0)))), &ty);
        self.names.unbind(bound);
        doc
    }

    /// A fixpoint that Rocq's syntax cannot say, and its kernel can. The tactic makes the first function the result.
    fn by_tactic(&mut self, fix: &Fix, names: &[std::rc::Rc<str>]) -> Doc<'a> {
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
        self.typed(tactic, &fix.function().ty.shift(count))
    }
}

fn needs_tactic(term: &Term) -> bool {
    matches!(term.shape(), Expr::Fix(fix) if !fix.functions.iter().all(|it| has_plain_binders(it, fix.functions.len() as u32)))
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

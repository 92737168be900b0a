//! Prints a program, with its language.

use gainsay_engine::Probe;
use gainsay_kit::Precedence::{Application, Atom, Loose};
use gainsay_kit::lambda::{self, Entry};
use gainsay_kit::{Doc, Phrase, Printing};
use pretty::Arena;

use super::switches::Premise;
use super::syntax::{Alternative, Expr, Language, Program, Role, Term, fields};

type Printer<'a> = lambda::Printer<'a, Language>;

impl Program {
    /// The text, with the faults of the printer that `probe` asks for.
    pub fn print_under(&self, probe: &Probe) -> String {
        let arena = Arena::new();
        let mut printer = Printer::new(&arena, &self.language);
        printer.parenthesises = probe.on(Premise::PrinterParenthesisesArguments);
        let mut text = format!("language {}", self.language.name());
        let mut separator = '=';
        for entry in &self.script.0 {
            text += &match entry {
                Entry::Definition(definition) => format!("\n{}", printer.definition(definition)),
                Entry::Variable(variable) => match variable.role {
                    Role::Assumption => format!("\n{}", printer.assumption(variable)),
                    Role::Datatype => {
                        separator = '=';
                        format!("\ndata {}", printer.bind(&variable.name))
                    }
                    Role::Constructor => {
                        let fields: Vec<_> =
                            fields(&variable.ty).0.iter().map(|field| printer.term(field, Atom)).collect();
                        let name = printer.bind(&variable.name);
                        let head =
                            printer.layout.text(format_args!(" {} {name}", std::mem::replace(&mut separator, '|')));
                        printer.layout.render(printer.layout.fill(head, fields))
                    }
                },
            };
        }
        text + "\n"
    }

    /// The text of a term in the scope of the program's first `depth` variables.
    pub fn show(&self, depth: usize, term: &Term) -> String {
        lambda::show(&self.language, &self.script.context(depth), term)
    }
}

pub(super) fn own_form<'a>(printer: &mut Printer<'a>, term: &Term) -> Phrase<'a> {
    match &**term {
        Expr::Mu(name, body) => {
            let (name, body) = printer.under(name, body);
            (Loose, printer.layout.then(printer.layout.text(format_args!("μ{name}.")), body))
        }
        Expr::Fold(ty, operand) => {
            let ty = printer.term(ty, Loose);
            prefixed(printer, printer.layout.text("fold").append(ty.brackets()), operand)
        }
        Expr::Unfold(operand) => prefixed(printer, printer.layout.text("unfold"), operand),
        Expr::Beta(operand) => prefixed(printer, printer.layout.text("beta"), operand),
        Expr::Let(name, ty, bound, body) => printer.local(name, [ty, bound, body]),
        Expr::Case(scrutinee, alternatives) => {
            let head = printer.layout.text("case ").append(printer.term(scrutinee, Loose)).append(" of");
            let marks = std::iter::once("{ ").chain(std::iter::repeat("| "));
            let branches: Vec<_> =
                alternatives.iter().zip(marks).map(|(branch, mark)| alternative(printer, mark, branch)).collect();
            (Loose, printer.layout.hang(head, branches).append(" }"))
        }
        Expr::Escaped(name) => printer.word(format_args!("‹{name}›")),
        Expr::Square => printer.word("□"),
        _ => printer.word("*"),
    }
}

fn prefixed<'a>(printer: &mut Printer<'a>, head: Doc<'a>, operand: &Term) -> Phrase<'a> {
    let operand = printer.term(operand, Atom);
    (Application, printer.layout.hang(head, [operand]))
}

fn alternative<'a>(
    printer: &mut Printer<'a>,
    mark: &str,
    Alternative { constructor, fields, body }: &Alternative,
) -> Doc<'a> {
    let mut pattern = printer.layout.text(mark).append(printer.term(constructor, Atom));
    for (name, ty) in fields {
        pattern = pattern.append(" ").append(printer.binding(name, ty));
    }
    let doc = printer.hang(pattern.append(" ⇒"), body);
    printer.names.unbind(fields.len());
    doc
}

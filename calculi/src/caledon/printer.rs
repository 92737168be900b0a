//! Terms and programs as text. Operators are written in parentheses, so no fixity is needed to read it back.

use gainsay_engine::Probe;
use gainsay_kit::{Doc, Layout, Name, NameSupply, Phrase, Precedence, Printing};
use pretty::Arena;

use super::lexer::{ESCAPES, KEYWORDS};
use super::program::{Declaration, Item, Order, Program, Role};
use super::switches::Premise;
use super::syntax::{Expr, Mode, NAMELESS, Sort, Term, TermExt, mark};

/// A term with more nodes than this is not written out. Sharing can make a small file mean such a term.
const MAX_SHOWN: usize = 2_000_000;

/// `term` in `context`.
pub fn show(context: &[(Name, Term)], term: &Term) -> String {
    if term.nodes() > MAX_SHOWN {
        return format!("(a term of more than {MAX_SHOWN} nodes)");
    }
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, [term], true);
    context.iter().for_each(|(name, _)| drop(printer.names.bind(name.as_str())));
    printer.render(term)
}

impl Program {
    /// The text, with the faults of the printer that `probe` asks for.
    pub fn print_under(&self, probe: &Probe) -> String {
        let arena = Arena::new();
        let mut printer = Printer::new(&arena, self.terms(), probe.on(Premise::PrinterKeepsOuterNames));
        let mut docs: Vec<_> = self.declarations.iter().map(|declaration| printer.declaration(declaration)).collect();
        docs.extend(self.problem.iter().map(|item| printer.item(item)));
        docs.into_iter().map(|doc| printer.layout.render(doc) + "\n").collect()
    }
}

struct Printer<'a> {
    layout: Layout<'a>,
    names: NameSupply,
    keeps_outer_names: bool,
}

impl<'a> Printing<'a> for Printer<'a> {
    type Shape = Expr;

    fn page(&mut self) -> (&mut Layout<'a>, &mut NameSupply) {
        (&mut self.layout, &mut self.names)
    }

    fn form(&mut self, term: &Term) -> Phrase<'a> {
        let atom = match &**term {
            Expr::Variable(index) => self.names.lookup(*index).to_string(),
            Expr::Constant(name) if name.contains(|it: char| it.is_ascii_alphabetic()) => name.to_string(),
            Expr::Constant(operator) => format!("({operator})"),
            Expr::Sort(Sort::Prop) => "prop".to_owned(),
            Expr::Sort(Sort::Type(_)) => "type".to_owned(),
            Expr::Char(character) => quoted('\'', [*character]),
            Expr::Unknown(unknown) => format!("?X{}", unknown.0),
            Expr::Hole => "_".to_owned(),
            Expr::Apply(..) => match characters(term) {
                Some(text) => quoted('"', text),
                None => return (Precedence::Application, self.application(term)),
            },
            Expr::Ascribe(inner, ty) => {
                let (inner, ty) = (self.term(inner, Precedence::Application), self.term(ty, Precedence::Application));
                return (Precedence::Loose, self.layout.hang(inner.append(" :"), [ty]));
            }
            Expr::Witness(ty, witness, premise) => {
                let parts = [ty, witness, premise].map(|part| self.term(part, Precedence::Atom));
                return (Precedence::Loose, self.layout.fill(self.layout.text("#witness"), parts));
            }
            Expr::Pi(mode, name, domain, codomain) => return self.product(mode, name, domain, codomain),
            Expr::Lambda(mode, name, domain, body) => {
                let opening = match mode {
                    Mode::Explicit => "\\",
                    Mode::Implicit(_) => "?\\",
                    Mode::Silent(_) => "#abs ",
                };
                return self.binder([opening, " ."], mode, name, domain, body);
            }
            Expr::Find(name, ty, body) => return self.binder(["infer ", " ."], &Mode::Explicit, name, ty, body),
            Expr::Strengthen(name, ty, body) => {
                return self.binder(["#strength ", " ."], &Mode::Explicit, name, ty, body);
            }
        };
        self.word(atom)
    }
}

impl<'a> Printer<'a> {
    fn new<'t>(arena: &'a Arena<'a>, terms: impl IntoIterator<Item = &'t Term>, keeps_outer_names: bool) -> Self {
        let mut names = NameSupply::default();
        KEYWORDS.iter().for_each(|keyword| names.reserve(keyword));
        for term in terms {
            term.for_each_marked(mark::CONSTANT, &mut |leaf| {
                if let Expr::Constant(name) = &**leaf {
                    names.reserve(name);
                }
            });
        }
        Self { layout: Layout::new(arena), names, keeps_outer_names }
    }

    fn declaration(&mut self, declaration @ Declaration { name, ty, role, .. }: &Declaration) -> Doc<'a> {
        let head = match role {
            Role::Axiom(_, Order::Concurrent) => format!("   | {name} ="),
            Role::Axiom(_, Order::Sequential) => format!("  >| {name} ="),
            Role::Query => format!("query {name} ="),
            _ if declaration.is_unsound => format!("unsound {name} :"),
            _ => format!("defn {name} :"),
        };
        let mut parts = vec![self.term(ty, Precedence::Loose)];
        parts.extend(
            declaration.value().map(|value| self.layout.text("as ").append(self.term(value, Precedence::Loose))),
        );
        self.layout.hang(self.layout.text(head), parts)
    }

    fn item(&mut self, item: &Item) -> Doc<'a> {
        let mut parts: Vec<_> = item.terms().map(|term| self.term(term, Precedence::Loose)).collect();
        if let Some(second) = parts.get_mut(1) {
            *second = self.layout.text("= ").append(second.clone());
        }
        let head = match item {
            Item::Forall(name, _) => format!("#forall {} :", self.names.bind(name.as_str())),
            Item::Exists(name, ..) => format!("#exists {} :", self.names.bind(name.as_str())),
            Item::Equation(..) => "#equal".to_owned(),
        };
        self.layout.hang(self.layout.text(head), parts)
    }

    fn application(&mut self, term: &Term) -> Doc<'a> {
        let (head, arguments) = term.spine();
        let head = self.term(head, Precedence::Atom);
        let argument = |(mode, argument): (&Mode, &Term)| {
            let opening = match mode {
                Mode::Explicit => return self.term(argument, Precedence::Atom),
                Mode::Implicit(label) => format!("{{{label} = "),
                Mode::Silent(label) => format!("{{#inst {label} = "),
            };
            self.layout.text(opening).append(self.term(argument, Precedence::Loose)).append("}")
        };
        let arguments: Vec<_> = arguments.into_iter().map(argument).collect();
        self.layout.fill(head, arguments)
    }

    fn product(&mut self, mode: &Mode, name: &Name, domain: &Term, codomain: &Term) -> Phrase<'a> {
        let (arrow, brackets) = if *mode == Mode::Explicit { (" ->", ["[", "]"]) } else { (" =>", ["{", "}"]) };
        if mode.label().is_some_and(|label| **label != *NAMELESS) || codomain.mentions(0) {
            return self.binder(brackets, mode, name, domain, codomain);
        }
        self.arrow(domain, arrow, codomain)
    }

    fn binder(
        &mut self,
        [opening, closing]: [&str; 2],
        mode: &Mode,
        name: &Name,
        ty: &Term,
        body: &Term,
    ) -> Phrase<'a> {
        let ty = (**ty != Expr::Hole).then(|| self.layout.text(" : ").append(self.term(ty, Precedence::Loose)));
        let hint = mode.label().filter(|label| ***label != *NAMELESS).map_or(name.as_str(), |label| label);
        let variable = self.names.bind(hint);
        let head = match mode.label() {
            Some(label) if *label != variable && self.keeps_outer_names => format!("{opening}{label} as {variable}"),
            _ => format!("{opening}{variable}"),
        };
        let body = self.term(body, Precedence::Loose);
        self.names.unbind(1);
        let head = self.layout.text(head).append(ty).append(self.layout.text(closing));
        (Precedence::Loose, self.layout.then(head, body))
    }
}

/// The characters of a list that a string literal can stand for.
fn characters(mut list: &Term) -> Option<Vec<char>> {
    let is = |term: &Term, wanted: &str| matches!(&**term, Expr::Constant(name) if **name == *wanted);
    let mut text = Vec::new();
    while !is(list, "nil") {
        let Expr::Apply(Mode::Explicit, first, rest) = &**list else { return None };
        let Expr::Apply(Mode::Explicit, cons, element) = &**first else { return None };
        let (Expr::Char(character), true) = (&**element, is(cons, "cons")) else { return None };
        text.push(*character);
        list = rest;
    }
    Some(text)
}

fn quoted(quote: char, text: impl IntoIterator<Item = char>) -> String {
    let mut literal = String::from(quote);
    for character in text {
        let is_other_quote = matches!(character, '"' | '\'') && character != quote;
        match ESCAPES.iter().find(|(_, meant)| *meant == character && !is_other_quote) {
            Some((letter, _)) => literal.extend(['\\', *letter]),
            None => literal.push(character),
        }
    }
    literal.push(quote);
    literal
}

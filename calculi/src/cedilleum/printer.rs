//! Prints a program as one module, in the spelling of Cedille's own files.

use std::rc::Rc;

use gainsay_engine::Probe;
use gainsay_kit::Precedence::{self, Application, Atom, Loose};
use gainsay_kit::{Doc, Layout, Name, NameSupply, Phrase, Printing, Shape};
use pretty::Arena;

use super::lexer::KEYWORDS;
use super::switches::Premise;
use super::syntax::{Case, Declaration, Expr, Flavour, Form, Match, Mode, Program, Term, spine};

/// A term with more nodes is not shown in a message.
const MAX_SHOWN: usize = 1_000_000;

struct Printer<'a> {
    layout: Layout<'a>,
    names: NameSupply,
    /// For each variable in scope, the datatype that it is or constructs.
    datatypes: Vec<Option<Rc<str>>>,
    marks_erased_arguments: bool,
}

impl Program {
    /// The text, with the faults of the printer that `probe` asks for.
    pub fn print_under(&self, probe: &Probe) -> String {
        let arena = Arena::new();
        let mut printer = Printer::new(&arena);
        printer.marks_erased_arguments = probe.on(Premise::PrinterMarksErasedArguments);
        let declarations = self.0.chunk_by(|_, next| matches!(next.form, Form::Constructor(_)));
        let lines = declarations.map(|group| {
            let doc = printer.declaration(&group[0], &group[1..]);
            printer.layout.render(doc.append(" .\n"))
        });
        std::iter::once("module Main .\n".to_owned()).chain(lines).collect()
    }

    /// The text of a term in the scope of the program's first `depth` declarations.
    pub fn show(&self, depth: usize, term: &Term) -> String {
        show(depth, &|level| (&self.0[level].name, matches!(self.0[level].form, Form::Constructor(_))), term)
    }
}

/// The text of `term`, under `depth` variables. `variable` gives the name at a level, and whether it is a constructor.
pub(super) fn show<'n>(depth: usize, variable: &dyn Fn(usize) -> (&'n Name, bool), term: &Term) -> String {
    if term.nodes() > MAX_SHOWN {
        return format!("(a term of over {MAX_SHOWN} nodes)");
    }
    let arena = Arena::new();
    let mut printer = Printer::new(&arena);
    let (levels, term) = term.narrowed(depth);
    let is_whole = levels.len() == depth;
    for level in levels {
        let (name, is_constructor) = variable(level);
        printer.declare(name, is_constructor);
        if is_constructor && !is_whole {
            let datatype = (0..level).rev().map(variable).find(|(_, is_constructor)| !is_constructor);
            printer.datatypes.pop();
            printer.datatypes.push(datatype.map(|(name, _)| name.as_str().into()));
        }
    }
    printer.render(&term)
}

impl<'a> Printing<'a> for Printer<'a> {
    type Shape = Expr;

    fn page(&mut self) -> (&mut Layout<'a>, &mut NameSupply) {
        (&mut self.layout, &mut self.names)
    }

    fn bind(&mut self, name: &Name) -> Rc<str> {
        self.datatypes.push(None);
        self.names.bind(name.as_str())
    }

    fn unbind(&mut self, count: usize) {
        self.datatypes.truncate(self.datatypes.len() - count);
        self.names.unbind(count);
    }

    fn form(&mut self, term: &Term) -> Phrase<'a> {
        let by_mode = |mode, kept, erased| if mode == Mode::Kept { kept } else { erased };
        match &**term {
            Expr::Variable(index) => self.variable(*index),
            Expr::Twin(_, constructor) => self.form(constructor),
            Expr::Star => self.word("★"),
            Expr::Hole => self.word("●"),
            Expr::Escaped(name) => self.word(format_args!("‹{name}›")),
            Expr::Product(mode, _, domain, codomain) if !codomain.mentions(0) => {
                self.arrow(domain, by_mode(*mode, " ➔", " ➾"), codomain)
            }
            Expr::Product(mode, name, domain, codomain) => {
                self.binder(by_mode(*mode, "Π", "∀"), name, Some(domain), codomain)
            }
            Expr::Lambda(mode, name, domain, body) => {
                self.binder(by_mode(*mode, "λ", "Λ"), name, domain.as_ref(), body)
            }
            Expr::Apply(..) => {
                let (head, arguments) = spine(term);
                let head = self.term(head, Atom);
                let arguments: Vec<_> =
                    arguments.iter().map(|(flavour, argument)| self.argument(*flavour, argument)).collect();
                (Application, self.layout.fill(head, arguments))
            }
            Expr::Equal(left, right) => {
                let (left, right) = (self.term(left, Loose), self.term(right, Loose));
                (Atom, self.layout.hang(left.append(" ≃"), [right]).braces())
            }
            Expr::Let(name, classifier, bound, body) => {
                let (classifier, bound) = (self.annotation(classifier.as_ref()), self.term(bound, Loose));
                let (name, body) = self.under(name, body);
                let definition = self.layout.hang(self.layout.text(name).append(classifier).append(" ="), [bound]);
                (Loose, self.layout.then(definition.brackets().append(" -"), body))
            }
            Expr::Rho(proof, term) => (Loose, self.dashed("ρ ", proof, term, Loose)),
            Expr::Chi(ty, term) => (Loose, self.dashed("χ ", ty, term, Loose)),
            Expr::Phi(proof, typed, untyped) => {
                let (head, untyped) = (self.dashed("φ ", proof, typed, Application), self.term(untyped, Loose));
                (Loose, self.layout.hang(head, [untyped.braces()]))
            }
            Expr::Delta(proof) => (Loose, self.layout.text("δ - ").append(self.term(proof, Loose))),
            Expr::Theta(term) => (Loose, self.layout.text("θ ").append(self.term(term, Loose))),
            Expr::Sym(proof) => (Application, self.layout.text("ς ").append(self.term(proof, Atom))),
            Expr::Beta(None) => self.word("β"),
            Expr::Beta(Some(term)) => (Atom, self.layout.text("β").append(self.term(term, Loose).braces())),
            Expr::Match(matching) => (Application, self.matching(matching)),
        }
    }
}

impl<'a> Printer<'a> {
    fn new(arena: &'a Arena<'a>) -> Self {
        let mut names = NameSupply::default();
        KEYWORDS.iter().for_each(|keyword| names.reserve(keyword));
        Self { layout: Layout::new(arena), names, datatypes: Vec::new(), marks_erased_arguments: true }
    }

    fn declare(&mut self, name: &Name, is_constructor: bool) -> Rc<str> {
        let bound = self.names.bind(name.as_str());
        let datatype = if is_constructor { self.datatypes.last().cloned().flatten() } else { Some(Rc::clone(&bound)) };
        self.datatypes.push(datatype);
        bound
    }

    fn declaration(&mut self, Declaration { name, form, .. }: &Declaration, constructors: &[Declaration]) -> Doc<'a> {
        let (classifier, term) = match form {
            Form::Datatype(parameters, kind) => return self.datatype(name, *parameters as usize, kind, constructors),
            Form::Definition(classifier, term) => {
                (classifier.as_ref().map(|it| self.term(it, Loose)), self.term(term, Loose))
            }
            Form::Kind(term) | Form::Constructor(term) => (None, self.term(term, Loose)),
        };
        let name = self.declare(name, false);
        let name = self.layout.text(name);
        let head =
            classifier.into_iter().fold(name, |name, classifier| self.layout.hang(name.append(" :"), [classifier]));
        self.layout.hang(head.append(" ="), [term])
    }

    /// The names of the datatype and its constructors are chosen first, so that the parameters keep clear of them.
    fn datatype(&mut self, name: &Name, parameters: usize, kind: &Term, constructors: &[Declaration]) -> Doc<'a> {
        let name = self.declare(name, false);
        let names: Vec<_> = constructors.iter().map(|it| self.declare(&it.name, true)).collect();
        let mut head = self.layout.text(format_args!("data {name}"));
        let mut kind = kind.shift(1 + names.len() as u32);
        let mut bound = 0;
        while let Expr::Product(_, parameter, classifier, rest) = &*kind.clone()
            && bound < parameters
        {
            head = head.append(" ").append(self.binding(parameter, classifier));
            (kind, bound) = (rest.clone(), bound + 1);
        }
        head = head.append(" : ").append(self.term(&kind, Loose)).append(" =");
        let mut lines = Vec::new();
        for ((later, constructor), name) in (1..=constructors.len() as u32).rev().zip(constructors).zip(names) {
            let whole = constructor.form.terms().next().map_or_else(|| Expr::Hole.into(), |ty| ty.shift(later));
            let ty = (0..bound)
                .fold(whole, |ty, _| if let Expr::Product(.., rest) = &*ty { rest.clone() } else { ty.shift(1) });
            lines.push(self.hang(self.layout.text(format_args!("| {name} :")), &ty));
        }
        self.unbind(bound);
        self.layout.hang(head, lines)
    }

    fn argument(&mut self, flavour: Flavour, argument: &Term) -> Doc<'a> {
        let is_marked = flavour != Flavour::Erased || self.marks_erased_arguments;
        // Only after `·` is a brace the start of an argument.
        let is_braced = flavour != Flavour::Type && matches!(**argument, Expr::Equal(..) | Expr::Star);
        let doc = self.term(argument, Atom);
        self.layout.text(if is_marked { mark(flavour) } else { "" }).append(if is_braced { doc.parens() } else { doc })
    }

    fn annotation(&mut self, classifier: Option<&Term>) -> Doc<'a> {
        let Some(classifier) = classifier else { return self.layout.text("") };
        // An arrow reads well before a full stop; a binder with a full stop of its own does not.
        let is_arrow = matches!(&**classifier, Expr::Product(.., codomain) if !codomain.mentions(0));
        self.layout.text(" : ").append(self.term(classifier, if is_arrow { Loose } else { Application }))
    }

    fn binder(&mut self, symbol: &str, name: &Name, domain: Option<&Term>, body: &Term) -> Phrase<'a> {
        let annotation = self.annotation(domain);
        let (name, body) = self.under(name, body);
        let head = self.layout.text(format_args!("{symbol} {name}")).append(annotation).append(" .");
        (Loose, self.layout.then(head, body))
    }

    /// `symbol first - second`.
    fn dashed(&mut self, symbol: &str, first: &Term, second: &Term, place: Precedence) -> Doc<'a> {
        let head = self.layout.text(symbol).append(self.term(first, Application)).append(" -");
        let second = if place == Loose { self.term(second, Loose) } else { self.before_brace(second) };
        self.layout.then(head, second)
    }

    /// A term that a `{` follows. A final `β` would take that for its own.
    fn before_brace(&mut self, term: &Term) -> Doc<'a> {
        let doc = self.term(term, Application);
        let last = if let Expr::Apply(.., last) | Expr::Sym(last) = &**term { last } else { term };
        if **last == Expr::Beta(None) { doc.parens() } else { doc }
    }

    fn matching(&mut self, Match { recursion, scrutinee, motive, cases }: &Match) -> Doc<'a> {
        let mut head = self.before_brace(scrutinee);
        if let Some(motive) = motive {
            let motive = self.term(motive, Loose).parens();
            head = self.layout.hang(head, [self.layout.text("@").append(motive)]);
        }
        let name = recursion.as_ref().map(|name| {
            let fresh = self.bind(name);
            self.unbind(1);
            fresh
        });
        let head = self.layout.text(name.as_ref().map_or("μ' ".to_owned(), |name| format!("μ {name} . "))).append(head);
        let cases: Vec<_> = cases.iter().map(|case| self.case(case, name.as_deref())).collect();
        self.layout.hang(head.append(" {"), cases).append(" }")
    }

    fn case(&mut self, Case { constructor, binders, body }: &Case, recursion: Option<&str>) -> Doc<'a> {
        let depth = self.datatypes.len();
        let mut pattern = self.layout.text("| ").append(self.term(constructor, Atom));
        if let Some(recursion) = recursion {
            let datatype = constructor.as_variable().and_then(|index| index.entry(&self.datatypes)?.clone());
            let datatype = datatype.unwrap_or_else(|| "?".into());
            for name in [format!("{datatype}/{recursion}"), format!("to{datatype}/{recursion}"), recursion.to_owned()] {
                self.bind(&Name::written(&name));
            }
        }
        for (flavour, name) in binders {
            pattern = pattern.append(format!(" {}{}", mark(*flavour), self.bind(name)));
        }
        let body = self.term(body, Loose);
        self.unbind(self.datatypes.len() - depth);
        self.layout.hang(pattern.append(" ➔"), [body])
    }
}

fn mark(flavour: Flavour) -> &'static str {
    match flavour {
        Flavour::Explicit => "",
        Flavour::Erased => "-",
        Flavour::Type => "·",
    }
}

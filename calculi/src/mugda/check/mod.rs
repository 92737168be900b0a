//! The type checker (chapters 3 and 5), a file for each judgment.

mod admissibility;
mod compare;
mod coverage;
mod data;
mod declare;
mod evaluate;
mod expressions;
mod patterns;
mod positivity;
mod signature;
mod stored;
mod substitution;
mod unify;
mod value;

use std::cell::{Cell, RefCell};

pub use evaluate::{Evaluating, Evaluator, Telescope};
pub use expressions::Context;
use gainsay_engine::{Class, Diagnostic, Probe, Span};
use gainsay_kit::{Fuel, OutOfFuel};
use rustc_hash::FxHashMap;
pub use signature::{Entry, Family, Kind, Signature};
pub use substitution::Substitution;
pub use value::{Atom, Closure, Environment, Generic, Pi, Stack, Value};

use super::syntax::{Block, Constant, Declaration, Expr, Let, Program, Term, Typed};
use super::termination::{CallGraph, Site, call_graph};
use super::{Premise, Printer};

/// Why a program is not accepted.
#[derive(Debug)]
pub struct Rejection(pub Box<Diagnostic>);

impl From<Diagnostic> for Rejection {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(diagnostic))
    }
}

impl From<OutOfFuel> for Rejection {
    fn from(_: OutOfFuel) -> Self {
        Diagnostic::new(Class::Limit, "fuel", Span::default(), "checking this needs more computation than is allowed")
            .into()
    }
}

impl Rejection {
    /// This rejection, at `span` if it has no place of its own.
    fn within(mut self, span: Span) -> Self {
        self.0.span = self.0.span.or(span);
        self
    }
}

pub type Checking<T> = Result<T, Rejection>;

/// The body of a clause or of a global let, with the judgment that it passed. Each λ in it is ascribed its type.
pub struct Subject {
    pub owner: Constant,
    pub context: Context,
    pub term: Term,
    pub ty: Value,
}

/// The checks to leave out, so as to judge a program as a system would that lacks them.
#[derive(Clone, Default)]
pub struct Waived {
    /// The conditions on where a size may occur, and that `Size` is large.
    pub sizes: bool,
    /// The dot patterns at these places.
    pub dots: Vec<Span>,
}

/// Checks declarations one by one, and keeps the signature that they make.
pub struct Checker<'p> {
    pub evaluator: Evaluator<'p>,
    /// The call graph of each block that came as far as the termination check.
    pub call_graphs: Vec<CallGraph>,
    /// Every body in the order in which it is written, if [`Checker::keeping_subjects`] asked for them.
    pub subjects: Vec<Subject>,
    pub waived: Waived,
    /// Whether a check of coverage has dropped an equation, or has split on a type with an index that is no pattern.
    pub has_hard_split: Cell<bool>,
    probe: &'p Probe,
    fuel: u64,
    keeps_subjects: bool,
    /// Whether the program is checked, so that what is checked now are reducts.
    follows_reducts: bool,
    /// While reducts are checked: the types of applications, by the address of their context. That is kept beside the
    /// type, so that no other context gets its address.
    inferred: RefCell<FxHashMap<(usize, Term), (Value, Context)>>,
    /// While reducts are checked: the type and the value of each closed type and bound expression of a let.
    defined: RefCell<FxHashMap<[Term; 2], [Value; 2]>>,
    /// While a subject is checked: the types of its λs, in the order in which they are written.
    lambda_types: RefCell<Option<Vec<Term>>>,
}

impl<'p> Checker<'p> {
    /// A checker with the empty signature, which spends at most `fuel` on each declaration.
    pub fn new(probe: &'p Probe, fuel: u64) -> Self {
        Self {
            evaluator: Evaluator::new(probe, fuel),
            call_graphs: Vec::new(),
            subjects: Vec::new(),
            waived: Waived::default(),
            has_hard_split: Cell::new(false),
            probe,
            fuel,
            keeps_subjects: false,
            follows_reducts: false,
            inferred: RefCell::default(),
            defined: RefCell::default(),
            lambda_types: RefCell::default(),
        }
    }

    #[must_use]
    pub fn keeping_subjects(self) -> Self {
        Self { keeps_subjects: true, ..self }
    }

    /// Gives the evaluator its full measure of fuel again.
    pub fn refuel(&mut self) {
        self.evaluator.fuel = Fuel::new(self.fuel);
    }

    /// Section 3.6.
    pub fn program(&mut self, program: &Program) -> Checking<()> {
        program.declarations.iter().try_for_each(|declaration| self.declaration(declaration))?;
        self.refuel();
        self.follows_reducts = true;
        self.evaluator.applied = Some(RefCell::default());
        Ok(())
    }

    /// Checks the next declaration of a program.
    pub fn declaration(&mut self, declaration: &Declaration) -> Checking<()> {
        self.refuel();
        let checked = match declaration {
            Declaration::Data(data) => self.data(data),
            Declaration::Block(block) => self.block(block),
            Declaration::Let(definition) => self.global_let(definition),
        };
        checked.map_err(|error| error.within(declaration.heads().first().map_or_else(Span::default, |it| it.place.0)))
    }

    /// Section 3.3.
    fn global_let(&mut self, definition: &Let) -> Checking<()> {
        let context = Context::default();
        self.is_type(&context, &definition.head.ty)?;
        self.evaluator.declare_let(definition)?;
        self.body(&definition.head.name, context, &definition.body, self.declared_type(&definition.head)?)
    }

    /// Sections 3.5.6 and 5.9.
    fn block(&mut self, block: &Block) -> Checking<()> {
        block.functions.iter().try_for_each(|function| self.is_type(&Context::default(), &function.head.ty))?;
        self.evaluator.declare_block(block)?;
        let restricted = if self.waived.sizes { &[] } else { &block.functions[..] };
        restricted.iter().try_for_each(|function| self.admissible_type(function, block.corecursive))?;
        for function in &block.functions {
            for clause in function.clauses.iter() {
                let (context, result) = self.left_side(clause, self.declared_type(&function.head)?)?;
                self.body(&function.head.name, context, &clause.body, result)?;
            }
        }
        restricted.iter().try_for_each(|function| self.ignores_what_is_stored(function))?;
        let graph = call_graph(block, &self.evaluator.signature, self.probe, &self.evaluator.fuel)?;
        let terminates = graph.verdict(Site::span);
        self.call_graphs.push(graph);
        if !block.corecursive {
            block.functions.iter().try_for_each(|function| self.size_complete(function))?;
        }
        terminates?;
        if self.probe.on(Premise::ClausesCover) {
            self.covers(block)?;
        }
        self.evaluator.signature.enable(block);
        Ok(())
    }

    fn declared_type(&self, head: &Typed) -> Checking<Value> {
        self.entry(&head.name, head.place.0).map(|entry| entry.ty.clone())
    }

    fn entry(&self, constant: &Constant, span: Span) -> Checking<&Entry> {
        let missing = || Diagnostic::new(Class::Scope, "scope", span, format!("`{}` is not in scope", constant.name));
        self.evaluator.signature.get(constant.id).ok_or_else(|| missing().into())
    }

    fn body(&mut self, owner: &Constant, context: Context, term: &Term, ty: Value) -> Checking<()> {
        self.lambda_types.replace(self.keeps_subjects.then(Vec::new));
        let checked = self.check(&context, term, &ty);
        if let (Some(types), Ok(())) = (self.lambda_types.take(), &checked) {
            let term = ascribe(term, &mut types.into_iter());
            self.subjects.push(Subject { owner: owner.clone(), context, term, ty });
        }
        checked
    }

    /// A printer for expressions in `context`.
    pub fn printer(&self, context: &Context) -> Printer {
        Printer::new(self.evaluator.signature.entries().map(|entry| &*entry.name.name), context.names())
    }

    /// An expression as text for a message. Of a long signature, variables keep clear only of the first names and of
    /// those in the expression, so that the cost does not grow with the file.
    fn excerpt(&self, context: &Context, term: &Term) -> String {
        let parts = if term.nodes() <= 100_000 { term.subterms() } else { Vec::new() };
        let mentioned = parts.iter().filter_map(|part| match part.term.shape() {
            Expr::Constant(constant) => Some(&*constant.name),
            _ => None,
        });
        let first = self.evaluator.signature.entries().take(48).map(|entry| &*entry.name.name);
        Printer::new(first.chain(mentioned), context.names()).excerpt(term)
    }

    /// A value as text for a message.
    pub fn show(&self, context: &Context, value: &Value) -> String {
        match self.evaluator.quote(value, &context.values) {
            Ok(term) => self.excerpt(context, &term),
            Err(OutOfFuel) => "…".to_owned(),
        }
    }
}

/// Gives the λs of `term` their `types`, in the order in which they are written.
fn ascribe(term: &Term, types: &mut std::vec::IntoIter<Term>) -> Term {
    if types.len() == 0 || term.nodes() == 1 {
        return term.clone();
    }
    let ty = if matches!(term.shape(), Expr::Lambda(..)) { types.next() } else { None };
    let inside = term.map(|_, child| ascribe(child, types));
    match ty {
        Some(ty) => Expr::Ascribed(inside, ty).into(),
        None => inside,
    }
}

fn type_error(rule: &'static str, span: Span, message: impl Into<String>) -> Rejection {
    Diagnostic::new(Class::Type, rule, span, message).into()
}

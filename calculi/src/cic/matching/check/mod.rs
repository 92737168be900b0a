//! The type checker. Universes are not cumulative, so a term has one type up to conversion.

mod clauses;
mod context;
mod convert;
mod data;
mod guard;
mod infer;
mod positivity;
mod reduce;
mod size_change;
mod unify;

use gainsay_engine::{Class, Diagnostic, Probe, Span};
use gainsay_kit::calls::CallGraph;
use gainsay_kit::{Declarations, Fuel, Fueled};

pub use self::clauses::Uncovered;
use self::context::Local;
pub use self::data::Instance;
use crate::cic::matching::signature::{Meaning, Signature};
use crate::cic::matching::syntax::{Block, Declaration, Program, Term};

/// What the kernel may spend on one declaration of a user's file.
pub const FILE_FUEL: u64 = 2_000_000;

pub type Judged<T> = Result<T, Box<Diagnostic>>;

pub struct Kernel<'a> {
    pub signature: Signature,
    /// Whether universes are cumulative, and a motive may depend on a coinductive value, as some provers have it.
    pub is_liberal: bool,
    probe: &'a Probe,
    context: Vec<Local>,
    fuel: Fuel,
    /// The fuel for each declaration.
    ration: u64,
    /// Whether any strict proposition is about, so that it is worth asking whether a term is a proof of one.
    has_strict: bool,
    /// A reduct of a guarded fixpoint need not be guarded in the plain sense, so its types alone are checked.
    pub checks_guards: bool,
    /// The first failure of a guard. It is reported only if the types of the declaration are right.
    unguarded: Option<Box<Diagnostic>>,
    call_graphs: Vec<CallGraph<Term>>,
}

impl<'a> Kernel<'a> {
    pub fn new(probe: &'a Probe, ration: u64) -> Self {
        Self {
            signature: Signature::default(),
            is_liberal: false,
            probe,
            context: Vec::new(),
            fuel: Fuel::new(ration),
            ration,
            has_strict: false,
            checks_guards: true,
            unguarded: None,
            call_graphs: Vec::new(),
        }
    }

    /// A kernel that takes the declarations of `program` on trust.
    pub fn trusting(program: &Program, probe: &'a Probe, ration: u64) -> Fueled<Self> {
        let mut kernel = Self::new(probe, ration);
        program.declarations.iter().try_for_each(|declaration| kernel.assume(declaration))?;
        Ok(kernel)
    }

    pub fn program(&mut self, program: &Program) -> Result<(), Diagnostic> {
        program.declarations.iter().try_for_each(|declaration| self.declaration(declaration))
    }

    /// Checks a declaration, and adds it to the signature.
    pub fn declaration(&mut self, declaration: &Declaration) -> Result<(), Diagnostic> {
        let place = declaration.all_terms().first().map(Term::span).unwrap_or_default();
        let globals = declaration.globals();
        let is_taken =
            |place: usize| self.signature.get(&globals[place]).is_some() || globals[..place].contains(&globals[place]);
        if let Some(taken) = (0..globals.len()).find(|place| is_taken(*place)) {
            let message = format!("`{}` is declared twice", globals[taken]);
            return Err(Diagnostic::new(Class::Scope, "global", place, message));
        }
        self.within_fuel(place, &mut |kernel| match declaration {
            Declaration::Definition(definition) => {
                kernel.sort_of_type(&definition.ty)?;
                kernel.check(&definition.body, &definition.ty)
            }
            Declaration::Block(block) => kernel.block(block),
        })?;
        Ok(self.assume(declaration)?)
    }

    /// Whether the closed `term` has the type `ty`.
    pub fn has_type(&mut self, term: &Term, ty: &Term) -> Result<(), Diagnostic> {
        self.within_fuel(term.span(), &mut |kernel| kernel.check(term, ty))
    }

    fn within_fuel(&mut self, place: Span, judge: &mut dyn FnMut(&mut Self) -> Judged<()>) -> Result<(), Diagnostic> {
        self.refuel();
        let verdict = self.judge_with_guards(judge);
        self.context.clear();
        verdict.map_err(|mut error| {
            error.span = error.span.or(place);
            *error
        })
    }

    fn judge_with_guards(&mut self, judge: &mut dyn FnMut(&mut Self) -> Judged<()>) -> Judged<()> {
        self.unguarded = None;
        judge(self).and(self.unguarded.take().map_or(Ok(()), Err))
    }

    /// The types come first, then the constructors, then the clauses. No function of the block computes meanwhile.
    fn block(&mut self, block: &Block) -> Judged<()> {
        for data in &block.data {
            self.check_arity(data)?;
            self.assume_datatype(data, block)?;
        }
        for function in &block.functions {
            self.sort_of_type(&function.ty)?;
            self.signature.insert(&function.name, &function.ty, Meaning::Pending);
        }
        for data in &block.data {
            self.check_constructors(data)?;
        }
        for data in &block.data {
            self.assume_constructors(data);
        }
        for function in &block.functions {
            self.check_clauses(function)?;
        }
        self.check_positivity(block)?;
        self.check_descent(&block.functions)
    }

    /// Adds a declaration to the signature without checking it.
    pub fn assume(&mut self, declaration: &Declaration) -> Fueled<()> {
        self.refuel();
        match declaration {
            Declaration::Definition(it) => {
                self.signature.insert(&it.name, &it.ty, Meaning::Definition(it.body.clone()))
            }
            Declaration::Block(block) => {
                for data in &block.data {
                    self.assume_datatype(data, block)?;
                    self.assume_constructors(data);
                }
                for function in &block.functions {
                    self.signature.insert(&function.name, &function.ty, Meaning::Function(function.clauses.clone()));
                }
            }
        }
        Ok(())
    }

    pub fn refuel(&mut self) {
        self.fuel = Fuel::new(self.ration);
    }

    /// Pays for work.
    pub fn spend(&self, units: usize) -> Fueled<()> {
        self.fuel.burn(units as u64)
    }
}

fn reject<T>(class: Class, rule: &'static str, at: &Term, message: impl Into<String>) -> Judged<T> {
    Err(Box::new(Diagnostic::new(class, rule, at.span(), message)))
}

//! The kernel. It is meant to give the verdict that every checker of this type theory must. In each of the
//! [corners](Corner) in which they may differ, it can be made to take the other side.

mod claims;
mod convert;
mod corners;
mod data;
mod infer;
mod lenient;
mod members;
mod readings;
mod recursor;
mod reduce;

use gainsay_engine::{Class, Diagnostic, Probe, Span};
use gainsay_kit::{Declarations, Fuel, Fueled, Judged, OutOfFuel};
use rustc_hash::FxHashMap;

pub use self::corners::{Corner, Turned};
use super::level::Level;
use super::printer::show;
use super::signature::{Constant, Role, Signature};
use super::syntax::{CONSTANT, Declaration, Definition, Global, Kind, Parameters, Program, Term, head_constant};

pub struct Kernel<'a> {
    pub signature: Signature,
    turned: Turned,
    /// How many proofs are replaced by constructors in the comparison at hand.
    replaced_proofs: usize,
    /// Whether a comparison was left undecided, so that a rejection does not count.
    has_given_up: bool,
    probe: &'a Probe,
    /// What each declaration may spend, and what is left of that.
    tank: u64,
    fuel: Fuel,
    /// The level parameters of the declaration at hand.
    levels: Parameters,
    /// The types of the terms that have been checked in it, and of those that have only been looked at.
    checked: FxHashMap<Term, Term>,
    types: FxHashMap<Term, Term>,
}

impl<'a> Kernel<'a> {
    pub fn new(probe: &'a Probe, fuel: u64) -> Self {
        Self {
            signature: Signature::default(),
            turned: Turned::NONE,
            replaced_proofs: 0,
            has_given_up: false,
            probe,
            tank: fuel,
            fuel: Fuel::new(fuel),
            levels: Parameters::default(),
            checked: FxHashMap::default(),
            types: FxHashMap::default(),
        }
    }

    /// This kernel, with the corners `turned` decided the other way.
    #[must_use]
    pub fn turning(mut self, turned: Turned) -> Self {
        self.forget_after(self.signature.constants().len());
        Self { turned, ..self }
    }

    /// A kernel that has taken all of `program` on trust, and believes its claims.
    pub fn trusting(program: &Program, probe: &'a Probe, fuel: u64) -> Fueled<Self> {
        let mut kernel = Self::new(probe, fuel);
        program.declarations.iter().try_for_each(|declaration| kernel.trust(declaration))?;
        Ok(kernel)
    }

    pub fn program(&mut self, program: &Program) -> Judged<()> {
        program.declarations.iter().try_for_each(|declaration| self.declare(declaration))
    }

    /// Checks a declaration and adds it. One that is rejected leaves the signature as it was.
    pub fn declare(&mut self, declaration: &Declaration) -> Judged<()> {
        self.begin(declaration.levels());
        let known = self.signature.constants().len();
        let span = declaration.all_terms().first().map(Term::span).unwrap_or_default();
        let verdict = self.names_are_new(declaration, span).and_then(|()| match declaration {
            Declaration::Definition(definition) => self.definition(definition),
            Declaration::Block(block) => self.block(block),
        });
        let verdict = self.if_decided(verdict, span);
        if verdict.is_err() {
            self.forget_after(known);
        }
        verdict
    }

    /// Adds a declaration unchecked. A datatype gets the recursors that a kernel with no side conditions would derive.
    pub fn trust(&mut self, declaration: &Declaration) -> Fueled<()> {
        self.begin(declaration.levels());
        match declaration {
            Declaration::Definition(definition) => self.add_definition(definition),
            Declaration::Block(block) => self.trust_block(block)?,
        }
        Ok(())
    }

    /// Forgets all but the first `count` constants.
    pub fn forget_after(&mut self, count: usize) {
        self.signature.truncate(count);
        self.checked.clear();
        self.types.clear();
    }

    /// Forgets all that it knows, and goes on from `signature`.
    pub fn restart(&mut self, signature: Signature) {
        self.forget_after(0);
        self.signature = signature;
        self.refuel();
    }

    /// Checks a closed term against a type, in the scope of the level parameters `levels`.
    pub fn has_type(&mut self, levels: &Parameters, term: &Term, ty: &Term) -> Judged<()> {
        self.begin(levels);
        let verdict = self.check(term, ty);
        self.if_decided(verdict, term.span())
    }

    /// A rejection does not count once a comparison was left undecided. A limit is put at `span`.
    fn if_decided(&self, verdict: Judged<()>, span: Span) -> Judged<()> {
        verdict.map_err(|error| {
            let mut error = if self.has_given_up { OutOfFuel.into() } else { error };
            if error.class == Class::Limit {
                error.span = span;
            }
            error
        })
    }

    /// Starts on a declaration that has the level parameters `levels`.
    pub fn begin(&mut self, levels: &Parameters) {
        self.refuel();
        self.has_given_up = false;
        self.checked.clear();
        self.levels = levels.clone();
    }

    pub fn refuel(&mut self) {
        self.fuel = Fuel::new(self.tank);
    }

    /// Pays for work.
    pub fn spend(&self, units: usize) -> Fueled<()> {
        self.fuel.burn(units as u64)
    }

    fn names_are_new(&self, declaration: &Declaration, span: Span) -> Judged<()> {
        let levels = declaration.levels();
        if let Some(place) = (0..levels.len()).find(|&place| levels[..place].contains(&levels[place])) {
            return Err(Diagnostic::new(Class::Scope, "level", span, format!("`{}` is bound twice", levels[place])));
        }
        let names = declaration.globals();
        let mut seen = rustc_hash::FxHashSet::default();
        let taken = names.iter().find(|name| self.signature.get(name).is_some() || !seen.insert(**name));
        taken.map_or(Ok(()), |name| Err(declared_twice(name, span)))
    }

    fn definition(&mut self, definition: &Definition) -> Judged<()> {
        let Definition { kind, ty, body, .. } = definition;
        let level = self.check_type(ty)?;
        if *kind == Kind::Theorem && !self.is_zero(&level) {
            return Err(ill_typed("theorem", ty, format!("`{}` is not a proposition", show(ty))));
        }
        self.check(body, ty)?;
        self.add_definition(definition);
        Ok(())
    }

    fn add_definition(&mut self, Definition { kind, name, levels, ty, body }: &Definition) {
        let mut below = 0;
        body.for_each_marked(CONSTANT, &mut |leaf| {
            let used = head_constant(leaf).and_then(|name| self.signature.get(name));
            if let Some(Role::Definition { height, .. }) = used.map(|constant| &constant.role) {
                below = below.max(*height);
            }
        });
        let role = Role::Definition { kind: *kind, body: body.clone(), height: below + 1 };
        self.signature.add(Constant { name: name.clone(), levels: levels.clone(), ty: ty.clone(), role });
    }

    /// Whether `level` is that of propositions.
    fn is_zero(&self, level: &Level) -> bool {
        *level == Level::Zero || (level.is_always_zero() && self.allows(Corner::ComputedProp))
    }
}

fn ill_typed(rule: &'static str, at: &Term, message: String) -> Diagnostic {
    Diagnostic::new(Class::Type, rule, at.span(), message)
}

fn declared_twice(name: &Global, span: Span) -> Diagnostic {
    Diagnostic::new(Class::Scope, "global", span, format!("`{name}` is declared twice"))
}

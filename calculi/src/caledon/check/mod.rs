//! The kernel: CICC with a cumulative hierarchy, and the derivations of CICC⁻. It infers nothing and searches for nothing.

mod conversion;
mod problems;
mod terms;
mod universes;

use gainsay_engine::{Class, Diagnostic, Probe, RuleName, Span};
use gainsay_kit::{Fuel, Fueled, Judged, Name, out_of_fuel};
use rustc_hash::FxHashMap;

pub use universes::Universes;

use super::derivation::{erase, extract};
use super::order::groups;
use super::printer::show;
use super::program::{Declaration, Program, Role};
use super::reduce::Reduce;
use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Context, Expr, Symbol, Term, TermExt, mark};

/// What a constant stands for.
#[derive(Clone)]
pub struct Global {
    pub ty: Term,
    pub value: Option<Term>,
}

/// Which rules the kernel checks by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum System {
    /// Section 2.3, with βη as the conversion.
    Cicc,
    /// Definition 4.2.1, with β as the conversion. A term is read as a derivation.
    Derivations,
}

pub struct Checker<'a> {
    probe: &'a Probe,
    fuel: &'a Fuel,
    system: System,
    globals: FxHashMap<Symbol, Global>,
    pub context: Context,
    pub universes: Universes,
    /// The types of large closed terms, which a proof shares many times over.
    known: FxHashMap<Term, Term>,
    /// The declaration at hand, for errors in terms that have no place of their own.
    place: Span,
    depth: usize,
}

impl Reduce for Checker<'_> {
    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn value(&self, head: &Term) -> Option<&Term> {
        let Expr::Constant(name) = &**head else { return None };
        self.globals.get(name)?.value.as_ref()
    }
}

impl<'a> Checker<'a> {
    pub fn new(system: System, universes: Universes, probe: &'a Probe, fuel: &'a Fuel) -> Self {
        Self {
            probe,
            fuel,
            system,
            globals: FxHashMap::default(),
            context: Vec::new(),
            universes,
            known: FxHashMap::default(),
            place: Span::default(),
            depth: 0,
        }
    }

    /// Checks every declaration, and keeps them. The problem, if there is one, must be well formed.
    pub fn program(&mut self, program: &Program) -> Judged<()> {
        for group in groups(program, self.probe, self.fuel)? {
            let numbered = |&at: &usize| program.declarations[at].map(|term| self.universes.number(term));
            let members: Vec<_> = group.members.iter().map(numbered).collect();
            if group.is_circular {
                members.iter().for_each(|member| self.declare(member));
            }
            members.iter().try_for_each(|member| self.declaration(member))?;
            members.iter().for_each(|member| self.declare(member));
        }
        self.well_formed(&program.problem)?;
        self.acyclic(0)
    }

    fn declaration(&mut self, declaration @ Declaration { ty, role, place, .. }: &Declaration) -> Judged<()> {
        self.place = place.0;
        self.sort_of(ty, Rule::Start)?;
        match role {
            Role::Definition(value) => self.check(value, &self.embedded(ty)),
            Role::Axiom(family, _) => self.in_family(declaration, family),
            Role::Constant | Role::Query => Ok(()),
        }
    }

    /// Figure 5.1, after unfolding. That the family's type ends in a sort follows, since the axiom is a type.
    fn in_family(&self, axiom: &Declaration, family: &Symbol) -> Judged<()> {
        self.probe.fire(Rule::Family);
        let mut conclusion = self.at(&axiom.ty, self.whnf(&self.embedded(&axiom.ty)))?;
        while let Expr::Pi(_, _, _, codomain) = &*conclusion {
            conclusion = self.at(&axiom.ty, self.fuel.burn(1).and_then(|()| self.whnf(codomain)))?;
        }
        if self.probe.premise(Premise::AxiomIsInFamily, **conclusion.head() == Expr::Constant(family.clone())) {
            return Ok(());
        }
        let message = format!("`{}` is listed under `{family}`, but concludes something else", axiom.name);
        Err(Diagnostic::new(Class::Type, Rule::Family.name(), axiom.place.0, message))
    }

    /// Adds a declaration on trust.
    pub fn declare(&mut self, declaration: &Declaration) {
        if declaration.role != Role::Query {
            let (ty, value) = (self.embedded(&declaration.ty), declaration.value().map(|value| self.embedded(value)));
            self.globals.insert(declaration.name.clone(), Global { ty, value });
        }
    }

    pub fn global(&self, name: &str) -> Option<&Global> {
        self.globals.get(name)
    }

    /// `Γ ⊢ term : ty` for a type that the kernel holds, with universes of the term's own that are forgotten afterwards.
    pub fn judge(&mut self, term: &Term, ty: &Term) -> Judged<()> {
        self.apart(|kernel| {
            let term = kernel.universes.number(term);
            kernel.check(&term, ty)
        })
    }

    /// The same as [`judge`](Self::judge), for a type that the kernel has not seen.
    pub fn proves(&mut self, proof: &Term, goal: &Term) -> Judged<()> {
        self.apart(|kernel| {
            let (proof, goal) = (kernel.universes.number(proof), kernel.universes.number(goal));
            kernel.sort_of(&goal, Rule::Conversion)?;
            kernel.check(&proof, &goal)
        })
    }

    /// The type of a term that the kernel has not seen. What that says of the term's own universes is forgotten.
    pub fn type_apart(&mut self, term: &Term) -> Judged<Term> {
        self.apart(|kernel| {
            let term = kernel.universes.number(term);
            kernel.infer(&term)
        })
    }

    fn apart<T>(&mut self, judgment: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let before = self.universes.constraints();
        self.known = FxHashMap::default();
        let verdict = judgment(self).and_then(|found| self.acyclic(before).map(|()| found));
        self.universes.keep(before);
        verdict
    }

    /// Section 2.2.3: no constraint, from the one numbered `first`, closes a cycle that puts a `type` inside itself.
    fn acyclic(&self, first: usize) -> Judged<()> {
        match self.universes.cycle(first) {
            Some(span) if !self.probe.premise(Premise::UniversesAreAcyclic, false) => {
                Err(Diagnostic::new(Class::Universe, "universes", span, "this needs a `type` that lies inside itself"))
            }
            _ => Ok(()),
        }
    }

    /// A derivation as it stands in a type.
    pub fn embedded(&self, term: &Term) -> Term {
        match term.has(mark::DERIVATION) {
            false => term.clone(),
            true if self.probe.on(Premise::ConversionSeesSilentArguments) => extract(term),
            true => erase(term),
        }
    }

    pub fn under<T>(&mut self, name: &Name, ty: &Term, judge: impl FnOnce(&mut Self) -> T) -> T {
        self.context.push((name.clone(), self.embedded(ty)));
        let result = judge(self);
        self.context.pop();
        result
    }

    /// `term` with each child replaced, in its own context.
    pub fn map_children<E>(
        &mut self,
        term: &Term,
        mut replace: impl FnMut(&mut Self, &Term) -> Result<Term, E>,
    ) -> Result<Term, E> {
        term.try_map(|binders, child| self.in_child(term, binders, |kernel| replace(kernel, child)))
    }

    /// Visits `term` and everything in it, each in its own context, up to the first error.
    pub fn for_each_subterm<E>(
        &mut self,
        term: &Term,
        visit: &mut dyn FnMut(&mut Self, &Term) -> Result<(), E>,
    ) -> Result<(), E> {
        visit(self, term)?;
        for (binders, child) in term.children() {
            term.descend(|| self.in_child(term, binders, |kernel| kernel.for_each_subterm(&child, visit)))?;
        }
        Ok(())
    }

    /// Runs `judge` in the context of a child of `term` that is under so many `binders`.
    fn in_child<T>(&mut self, term: &Term, binders: u32, judge: impl FnOnce(&mut Self) -> T) -> T {
        match &**term {
            Expr::Lambda(_, name, ty, _) | Expr::Pi(_, name, ty, _) | Expr::Strengthen(name, ty, _) if binders > 0 => {
                self.under(name, ty, judge)
            }
            _ => judge(self),
        }
    }

    pub fn show(&self, term: &Term) -> String {
        show(&self.context, term)
    }

    fn at<T>(&self, term: &Term, work: Fueled<T>) -> Judged<T> {
        work.map_err(|_| out_of_fuel(&Term::at(term.span().or(self.place), Expr::Hole)))
    }

    fn error(&self, rule: Rule, term: &Term, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Class::Type, rule.name(), term.span().or(self.place), message)
    }
}

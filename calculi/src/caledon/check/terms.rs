//! The typing rules.

use gainsay_engine::Diagnostic;
use gainsay_kit::{Judged, Name, required, scope_error, sequent};

use super::{Checker, System};
use crate::caledon::derivation::{erase, extract};
use crate::caledon::printer::show;
use crate::caledon::reduce::Reduce;
use crate::caledon::rules::Rule;
use crate::caledon::switches::Premise;
use crate::caledon::syntax::{Expr, Mode, Sort, Term, TermExt, entry, mark};

/// The type of a closed term with more nodes than this is remembered.
const WORTH_KEEPING: usize = 200;

impl Checker<'_> {
    /// `Γ ⊢ term : expected`, for a type that is well formed.
    pub fn check(&mut self, term: &Term, expected: &Term) -> Judged<()> {
        let actual = self.infer(term)?;
        self.convert(term, &actual, expected)
    }

    pub(super) fn convert(&mut self, term: &Term, actual: &Term, expected: &Term) -> Judged<()> {
        if actual == expected {
            return Ok(());
        }
        self.probe.fire(Rule::Conversion);
        let is_included = self.included(actual, expected, term.span().or(self.place));
        if self.at(term, is_included)? {
            return Ok(());
        }
        let error = self.error(Rule::Conversion, term, "this term does not have the type that is expected");
        Err(error.note(format!("expected {}", self.show(expected))).note(format!("found {}", self.show(actual))))
    }

    pub fn infer(&mut self, term: &Term) -> Judged<Term> {
        self.at(term, self.fuel.burn(1))?;
        let is_worth_keeping = term.loose() == 0 && term.nodes() > WORTH_KEEPING && !self.probe.is_deriving();
        if let Some(ty) = is_worth_keeping.then(|| self.known.get(term)).flatten() {
            return Ok(ty.clone());
        }
        let judgment = self.probe.open();
        let ty = term.descend(|| self.by_rule(term));
        self.probe.close(judgment, ty.is_ok(), || {
            let within = |depth, term: &Term| show(&self.context[..depth], term);
            let entry = |level| {
                format!("{} : {}", within(level + 1, &Term::variable(0)), within(level, &self.context[level].1))
            };
            sequent(self.context.len(), entry, &self.show(term), ":", ty.as_ref().ok().map(|ty| self.show(ty)))
        });
        if let (Ok(ty), true) = (&ty, is_worth_keeping) {
            self.known.insert(term.clone(), ty.clone());
        }
        ty
    }

    fn by_rule(&mut self, term: &Term) -> Judged<Term> {
        if self.system == System::Cicc && term.has(mark::DERIVATION) {
            return Err(self.error(Rule::Start, term, "this is a derivation of CICC⁻, not a term of CICC"));
        }
        match &**term {
            Expr::Sort(sort) => {
                self.probe.fire(Rule::Axioms);
                Ok(Term::sort(self.universes.above(*sort, term.span().or(self.place))))
            }
            Expr::Variable(index) => {
                self.probe.fire(Rule::Start);
                let ty = entry(&self.context, *index).ok_or_else(|| self.unbound(term))?;
                self.at(term, self.shifted(ty, if self.probe.on(Premise::WeakeningShifts) { index.0 + 1 } else { 1 }))
            }
            Expr::Constant(name) => {
                self.probe.fire(Rule::Start);
                self.global(name).map(|global| global.ty.clone()).ok_or_else(|| self.unbound(term))
            }
            Expr::Char(_) => Ok(Term::constant("char")),
            Expr::Pi(mode, name, domain, codomain) => {
                let rule = if *mode == Mode::Explicit { Rule::Product } else { Rule::ImplicitProduct };
                self.probe.fire(rule);
                let from = self.domain(domain, rule)?;
                let to = self.under(name, domain, |kernel| kernel.sort_of(codomain, rule))?;
                Ok(Term::sort(self.universes.product(from, to, term.span().or(self.place))))
            }
            // Every type has a sort and every two sorts a rule, so the product needs no check of its own.
            Expr::Lambda(mode, name, domain, body) => {
                let rule = match mode {
                    Mode::Explicit => Rule::Abstraction,
                    Mode::Implicit(_) => Rule::ImplicitAbstraction,
                    Mode::Silent(_) => Rule::SilentAbstraction,
                };
                self.probe.fire(rule);
                self.domain(domain, rule)?;
                let codomain = self.under(name, domain, |kernel| match mode {
                    Mode::Silent(_) => kernel.silent_body(body),
                    _ => kernel.infer(body),
                })?;
                Ok(Expr::Pi(mode.spoken(), name.clone(), self.embedded(domain), codomain).into())
            }
            Expr::Apply(mode, function, argument) => self.application(mode, function, argument),
            Expr::Strengthen(name, assumption, premise) => self.strength(term, name, assumption, premise),
            Expr::Witness(..) => {
                Err(self.error(Rule::SilentAbstraction, term, "`#witness` must be the body of `#abs`"))
            }
            Expr::Unknown(_) | Expr::Hole | Expr::Ascribe(..) | Expr::Find(..) => {
                Err(self.error(Rule::Start, term, "this is not a term of CICC: it has yet to be elaborated"))
            }
        }
    }

    fn application(&mut self, mode: &Mode, function: &Term, argument: &Term) -> Judged<Term> {
        let rule = match mode {
            Mode::Explicit => Rule::Application,
            Mode::Implicit(_) => Rule::NamedApplication,
            Mode::Silent(_) => Rule::SilentApplication,
        };
        self.probe.fire(rule);
        let ty = self.infer(function)?;
        let ty = self.at(function, self.whnf(&ty))?;
        let refusal = |kernel: &Self, message| {
            kernel.error(rule, function, message).note(format!("its type is {}", kernel.show(&ty)))
        };
        let Expr::Pi(wanted, _, domain, codomain) = &*ty else {
            return Err(refusal(self, "this term is applied, but is not a function"));
        };
        if !self.probe.premise(Premise::ArgumentHasProductName, mode.label() == wanted.label()) {
            return Err(refusal(self, "the next argument of this function has another name"));
        }
        let actual = self.infer(argument)?;
        required(self.probe, Premise::ArgumentHasDomainType, self.convert(argument, &actual, domain))?;
        self.at(argument, self.instantiate(codomain, &self.embedded(argument)))
    }

    /// abs/f, under its variable `x`: from `M : [N/x]U` and `N : T`, gives `U`. With no `#witness`, `N` is `x`.
    fn silent_body(&mut self, body: &Term) -> Judged<Term> {
        self.unused(Rule::SilentAbstraction, body)?;
        let Expr::Witness(ty, witness, premise) = &**body else { return self.infer(body) };
        let variable = Term::variable(0);
        if !self.probe.premise(Premise::WitnessIsTheVariable, *witness == variable) {
            let message = "the witness is not the variable that is abstracted";
            return Err(self.error(Rule::SilentAbstraction, witness, message));
        }
        self.sort_of(ty, Rule::SilentAbstraction)?;
        let (domain, ty) = (self.infer(&variable)?, self.embedded(ty));
        self.check(witness, &domain)?;
        let instance = self.at(body, self.instantiate(&ty.shift_under(1, 1), &self.embedded(witness)))?;
        self.check(premise, &instance).map(|()| ty)
    }

    /// strength: an assumption that is free in neither the term nor its type is dropped.
    fn strength(&mut self, term: &Term, name: &Name, assumption: &Term, premise: &Term) -> Judged<Term> {
        self.probe.fire(Rule::Strength);
        self.domain(assumption, Rule::Strength)?;
        let ty = self.under(name, assumption, |kernel| kernel.infer(premise))?;
        self.unused(Rule::Strength, premise)?;
        if !self.probe.premise(Premise::StrengthenedVariableIsUnused, !extract(premise).mentions(0)) {
            return Err(self.error(Rule::Strength, term, "the assumption is used in an argument that inst/f supplies"));
        }
        // Conversion may come first, and may remove the assumption from the type.
        let ty = if ty.mentions(0) { self.at(term, self.normal(&ty))? } else { ty };
        ty.strengthen(1).ok_or_else(|| self.error(Rule::Strength, term, "the assumption is free in the type"))
    }

    /// `x ∉ FV(M)`, for the innermost variable.
    fn unused(&self, rule: Rule, derivation: &Term) -> Judged<()> {
        self.at(derivation, self.fuel.burn(derivation.nodes() as u64))?;
        if self.probe.premise(Premise::AbstractedVariableIsUnused, !erase(derivation).mentions(0)) {
            return Ok(());
        }
        Err(self.error(rule, derivation, "the variable that this rule removes is free in the term"))
    }

    fn domain(&mut self, ty: &Term, rule: Rule) -> Judged<Sort> {
        let sort = self.sort_of(ty, rule);
        let found = sort.as_ref().map_or(Sort::Prop, |sort| *sort);
        required(self.probe, Premise::DomainIsType, sort).map(|()| found)
    }

    /// The sort of the type `ty`, which `rule` asks for.
    pub fn sort_of(&mut self, ty: &Term, rule: Rule) -> Judged<Sort> {
        let kind = self.infer(ty)?;
        match *self.at(ty, self.whnf(&kind))? {
            Expr::Sort(sort) => Ok(sort),
            _ => Err(self.error(rule, ty, "this term is not a type").note(format!("its type is {}", self.show(&kind)))),
        }
    }

    fn unbound(&self, term: &Term) -> Diagnostic {
        scope_error(term.span().or(self.place), format!("`{}` is not in scope", self.show(term)))
    }
}

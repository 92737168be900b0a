//! The typing rules.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::deep;

use super::{Corner, Judged, Kernel, ill_typed};
use crate::cic::Missing::Undefined;
use crate::cic::recursors::level::Level;
use crate::cic::recursors::local::{Local, pi};
use crate::cic::recursors::printer::show;
use crate::cic::recursors::syntax::{Expr, Global, Term, head_constant, sort};
use crate::cic::{Answer, Missing, Partial, Premise, Rule};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// Every premise is checked.
    Checking,
    /// The term is taken to be well typed.
    Looking,
}

impl Kernel<'_> {
    pub(super) fn check(&mut self, term: &Term, wanted: &Term) -> Judged<()> {
        let ty = self.infer(term, Mode::Checking)?;
        if self.convertible(&ty, wanted)? {
            return Ok(());
        }
        let message = format!("`{}` has the type `{}`, and not `{}`", brief(term), brief(&ty), brief(wanted));
        Err(ill_typed("conversion", term, message))
    }

    /// Checks that `ty` is a type, and gives the level of its sort.
    pub(super) fn check_type(&mut self, ty: &Term) -> Judged<Level> {
        self.level(ty, Mode::Checking)
    }

    /// The type of a term that is taken to have one.
    pub fn type_of(&mut self, term: &Term) -> Partial<Term> {
        self.infer(term, Mode::Looking).map_err(|error| Missing::from(&error))
    }

    pub fn whnf_type_of(&mut self, term: &Term) -> Partial<Term> {
        let ty = self.type_of(term)?;
        Ok(self.whnf(&ty)?)
    }

    /// The level of the sort of a term that is taken to be a type.
    pub fn level_of(&mut self, ty: &Term) -> Partial<Level> {
        if let Expr::Sort(level) = self.whnf_type_of(ty)?.shape() { Ok(level.clone()) } else { Err(Undefined) }
    }

    /// The type of `term`, if all of it is well typed.
    pub fn checked_type_of(&mut self, term: &Term) -> Partial<Term> {
        self.infer(term, Mode::Checking).map_err(|error| Missing::from(&error))
    }

    fn level(&mut self, ty: &Term, mode: Mode) -> Judged<Level> {
        let own = self.infer(ty, mode)?;
        match self.whnf(&own)?.shape() {
            Expr::Sort(level) => Ok(level.clone()),
            _ => {
                Err(ill_typed("sort", ty, format!("`{}` is not a type: it has the type `{}`", brief(ty), brief(&own))))
            }
        }
    }

    fn infer(&mut self, term: &Term, mode: Mode) -> Judged<Term> {
        if let Expr::Local(local) = term.shape() {
            self.fire(mode, Rule::Variable);
            return Ok(local.ty().clone());
        } else if let Some(ty) = if mode == Mode::Checking { self.checked.get(term) } else { self.types.get(term) } {
            return Ok(ty.clone());
        }
        self.spend(1)?;
        let ty = deep(|| self.apply_rule(term, mode))?;
        let known = if mode == Mode::Checking { &mut self.checked } else { &mut self.types };
        known.insert(term.clone(), ty.clone());
        Ok(ty)
    }

    fn fire(&self, mode: Mode, rule: Rule) {
        if mode == Mode::Checking {
            self.probe.fire(rule);
        }
    }

    fn apply_rule(&mut self, term: &Term, mode: Mode) -> Judged<Term> {
        if mode == Mode::Checking {
            self.levels_are_bound(term)?;
        }
        let (rule, ty) = match term.shape() {
            Expr::Variable(_) | Expr::Local(_) => Err(ill_typed("variable", term, "this is not bound".to_owned()))?,
            Expr::Sort(level) => (Rule::Sort, sort(level.clone().plus(1))),
            Expr::Constant(name, levels) => (Rule::Global, self.constant(term, name, levels)?),
            Expr::Apply(..) => (Rule::Apply, self.application(term, mode)?),
            Expr::Pi(..) => (Rule::Pi, self.product(term, mode)?),
            Expr::Lambda(..) => (Rule::Lambda, self.abstraction(term, mode)?),
            Expr::Let(_, ty, value, body) => {
                if mode == Mode::Checking && !self.allows(Corner::LetIsSubstituted) {
                    self.check_type(ty)?;
                    self.check(value, ty)?;
                }
                let body = self.substituted(body, std::slice::from_ref(value))?;
                (Rule::Let, self.infer(&body, mode)?)
            }
            Expr::Project(data, field, value) => (Rule::Project, self.projection(term, (data, *field, value), mode)?),
        };
        self.fire(mode, rule);
        Ok(ty)
    }

    fn levels_are_bound(&self, term: &Term) -> Judged<()> {
        let is_unbound = |part: &Level| matches!(part, Level::Parameter(name) if !self.levels.contains(name));
        let Some(level) = term.levels().iter().find(|level| level.has(is_unbound)) else { return Ok(()) };
        let message = format!("the level `{level}` has a parameter that the declaration does not bind");
        Err(Diagnostic::new(Class::Scope, "level", term.span(), message))
    }

    fn constant(&self, term: &Term, name: &Global, levels: &[Level]) -> Judged<Term> {
        let unknown = || Diagnostic::new(Class::Scope, "global", term.span(), format!("`{name}` is not declared"));
        let constant = self.signature.get(name).ok_or_else(unknown)?;
        let miscounted = || format!("`{name}` takes {} levels, and has {}", constant.levels.len(), levels.len());
        self.instance(constant, &constant.ty, levels).defined()?.ok_or_else(|| ill_typed("level", term, miscounted()))
    }

    fn application(&mut self, term: &Term, mode: Mode) -> Judged<Term> {
        let (function, arguments) = term.spine();
        let mut ty = self.infer(function, mode)?;
        // The arguments that are yet to be put into `ty`.
        let mut pending = Vec::new();
        for argument in arguments {
            if !matches!(ty.shape(), Expr::Pi(..)) {
                let opened = self.substituted(&ty, &std::mem::take(&mut pending))?;
                ty = self.whnf(&opened)?;
            }
            let Expr::Pi(_, domain, codomain) = ty.shape() else {
                let message = format!("`{}` is given to a term of the type `{}`", brief(argument), brief(&ty));
                return Err(ill_typed("application", term, message));
            };
            if mode == Mode::Checking {
                let domain = self.substituted(domain, &pending)?;
                self.check(argument, &domain).map_err(|error| placed(error, term))?;
            }
            pending.push(argument.clone());
            ty = codomain.clone();
        }
        Ok(self.substituted(&ty, &pending)?)
    }

    fn product(&mut self, mut term: &Term, mode: Mode) -> Judged<Term> {
        let mut variables = Vec::new();
        let mut domains = Vec::new();
        while let Expr::Pi(name, domain, codomain) = term.shape() {
            let domain = self.substituted(domain, &variables)?;
            domains.push(self.level(&domain, mode).map_err(|error| placed(error, term))?);
            variables.push(Local::new(name, domain).term());
            term = codomain;
        }
        let codomain = self.substituted(term, &variables)?;
        let level = self.level(&codomain, mode).map_err(|error| placed(error, term))?;
        Ok(sort(domains.into_iter().rfold(level, |codomain, domain| Level::of_product(domain, codomain))))
    }

    fn abstraction(&mut self, mut term: &Term, mode: Mode) -> Judged<Term> {
        let mut locals = Vec::new();
        let mut variables = Vec::new();
        while let Expr::Lambda(name, domain, body) = term.shape() {
            let domain = self.substituted(domain, &variables)?;
            if mode == Mode::Checking {
                self.check_type(&domain).map_err(|error| placed(error, term))?;
            }
            let local = Local::new(name, domain);
            variables.push(local.term());
            locals.push(local);
            term = body;
        }
        let body = self.substituted(term, &variables)?;
        Ok(pi(&locals, &self.infer(&body, mode)?))
    }

    fn projection(&mut self, term: &Term, (name, field, value): (&Global, usize, &Term), mode: Mode) -> Judged<Term> {
        let refusal = |why: String| ill_typed("projection", term, why);
        let ty = self.infer(value, mode)?;
        let ty = self.whnf(&ty)?;
        let Some(constructor) = self.only_constructor(name, &ty) else {
            return Err(refusal(format!("`{}` is no value of a datatype `{name}` with one constructor", brief(value))));
        };
        let mut rest = self.infer(&constructor, Mode::Looking)?;
        let is_proof = mode == Mode::Checking && self.is_proof_to_project_from(&ty, term)?;
        for place in 0..=field {
            let product = self.whnf(&rest)?;
            let Expr::Pi(_, domain, codomain) = product.shape() else { break };
            // The type of a later field would hold a projection of this one.
            if is_proof && (place == field || codomain.mentions(0)) {
                let is_proposition = self.is_proposition(domain)?;
                if !self.probe.premise(Premise::ProjectionKeepsProofs, is_proposition) {
                    return Err(refusal(format!("field {} of a proof is no proof, and cannot be read", place + 1)));
                }
            }
            if place == field {
                return Ok(domain.clone());
            }
            rest = self.substituted(codomain, &[Expr::Project(name.clone(), place, value.clone()).into()])?;
        }
        Err(refusal(format!("`{name}` has no field {}", field + 1)))
    }

    /// The constructor of `ty`, with its parameters, if a projection of the datatype `name` can read from that type.
    fn only_constructor(&self, name: &Global, ty: &Term) -> Option<Term> {
        let data = self.signature.datatype(name)?;
        let is_instance = head_constant(ty) == Some(name) && ty.head().1 == data.parameters + data.indices;
        let has_no_indices = data.indices == 0 || self.allows(Corner::UnusualProjection);
        let [only] = <[Term; 1]>::try_from(self.signature.constructors_for(ty)?).ok()?;
        (is_instance && has_no_indices).then_some(only)
    }

    /// Whether the structure `ty`, which `projection` reads from, is a proposition. A stuck sort may be `Prop` in
    /// another spelling of the same type, so it must not pass for a sort of data.
    fn is_proof_to_project_from(&mut self, ty: &Term, projection: &Term) -> Judged<bool> {
        let stuck = || format!("the sort of `{}` is stuck, so this may read from a proof", brief(ty));
        let level = self.level_of(ty).defined()?.ok_or_else(|| ill_typed("projection", projection, stuck()))?;
        Ok(self.may_be_proposition(&level))
    }
}

/// An opened variable has no place in the text, so an error about one is put at the term `around` it.
pub(super) fn placed(mut error: Diagnostic, around: &Term) -> Diagnostic {
    error.span = error.span.or(around.span());
    error
}

/// `term` on one line, or only its head if it is large.
pub(super) fn brief(term: &Term) -> String {
    const MOST_NODES: usize = 60;
    match term.head().0 {
        _ if term.nodes() <= MOST_NODES => show(term).split_whitespace().collect::<Vec<_>>().join(" "),
        head if head.nodes() == 1 => format!("{} …", show(head)),
        _ => "…".to_owned(),
    }
}

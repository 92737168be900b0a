//! Using what is in scope: applying functions, matching on data, and casting by equations.

use gainsay_calculi::trellys::program::Constructor;
use gainsay_calculi::trellys::syntax::Relevance::{Irrelevant, Relevant};
use gainsay_calculi::trellys::syntax::{Argument, Binder, Branch, Case, Expr, Term, TermExt};
use gainsay_kit::generate::Generate;
use gainsay_kit::{Index, Name};

use super::features::NearMiss;
use super::scope::{Generator, Typed};

const EQUATION: Name = Name::Hint("y");

impl Generator<'_> {
    /// A term of type `goal` that eliminates `subject`, and then what comes of that, as far as `size` allows.
    pub(super) fn consume(&mut self, subject: Typed, goal: &Term, size: u32) -> Option<Term> {
        self.goal("term", |this| {
            let size = this.affordable_for(&subject.ty, size)?;
            let is_data = matches!(*subject.ty, Expr::Data(..));
            let is_proof = matches!(*subject.ty, Expr::Eq(..));
            if subject.ty == *goal && !this.choices.chance(size.min(4), 6) {
                return this.may_use(&subject.term).then_some(subject.term);
            }
            if is_data && !this.odds(this.features.casts, 6) {
                return this.may_use(&subject.term).then(|| this.case(&subject, goal, size))?;
            }
            let (first, second) = this.split(size);
            // A function that has just been cast is applied even when there is no size left for it.
            let is_pending = matches!(*subject.term, Expr::Conv(_)) && matches!(*subject.ty, Expr::Pi(..));
            let can_refine = (size > 0 || is_pending)
                && (!is_proof || subject.term.is_value() || this.misses(NearMiss::NonValueProof, 4));
            match can_refine.then(|| this.refine(&subject, first)).flatten() {
                Some(refined) => this.consume(refined, goal, second),
                None if subject.term.nodes() == 1 => None,
                None => this.bind_and_use(subject, goal, second),
            }
        })
    }

    /// One elimination of `subject` that binds nothing.
    pub(super) fn refine(&mut self, subject: &Typed, size: u32) -> Option<Typed> {
        let refined = self.goal("refinement", |this| {
            if size > 0 && this.odds(this.features.casts, 6) {
                return this.recast(subject, size);
            }
            match &*subject.ty {
                Expr::Pi(..) => this.apply(subject, size),
                Expr::Eq(left, right) => this.use_equation(&subject.term, left, right, size),
                Expr::Data(..) => (this.features.casts > 0).then(|| this.recast(subject, size))?,
                _ => {
                    let simpler = this.simpler_type(&subject.ty)?;
                    Some(Typed { term: this.conversion(&subject.ty, &simpler)?.of(subject.term.clone()), ty: simpler })
                }
            }
        });
        refined.filter(|refined| self.is_small(&refined.ty))
    }

    /// `subject` after a few eliminations that bind nothing.
    pub(super) fn refine_often(&mut self, mut subject: Typed, size: u32) -> Typed {
        for _ in 0..3 {
            let is_stuck_proof = matches!(*subject.ty, Expr::Eq(..)) && !subject.term.is_value();
            let refined = (!is_stuck_proof && self.choices.chance(2, 3)).then(|| self.refine(&subject, size / 2));
            match refined.flatten() {
                Some(refined) if self.may_use(&refined.term) => subject = refined,
                _ => break,
            }
        }
        subject
    }

    pub(super) fn apply(&mut self, function: &Typed, size: u32) -> Option<Typed> {
        let Expr::Pi(parameter, range) = &*function.ty else { return None };
        let is_delicate = parameter.relevance == Relevant && !self.takes_non_values(range, 1);
        let argument = if is_delicate && self.misses(NearMiss::Dependency, 1) {
            let computation = self.computation(&parameter.ty, size + 1).filter(|term| !term.is_value());
            computation.unwrap_or_else(|| self.failure(&parameter.ty))
        } else if self.misses(NearMiss::WrongArgument, 1) {
            self.any_value(size).term
        } else {
            self.argument(parameter, size, is_delicate, NearMiss::NonValueArgument)?
        };
        let ty = range.substitute_one(&argument);
        let mut argument = parameter.argument(argument);
        argument.relevance = self.marked(argument.relevance, NearMiss::WrongRelevance, 1);
        Some(Typed { ty, term: function.term.apply(argument) })
    }

    /// `case scrutinee as [y] of …`, of type `goal`.
    pub(super) fn case(&mut self, scrutinee: &Typed, goal: &Term, size: u32) -> Option<Term> {
        let Expr::Data(name, _) = &*scrutinee.ty else { return None };
        let datatype = self.context.datatype(name)?.clone();
        let constructors = datatype.constructors.as_ref()?;
        let size = size.saturating_sub(1) / constructors.len().max(1) as u32;
        let mut branches = Vec::new();
        for constructor in constructors {
            if !self.misses(NearMiss::MissingBranch, 3) {
                branches.push(self.scoped(|this| this.branch(scrutinee, constructor, goal, size))?);
            }
        }
        // With no annotation, a first branch of the wrong type would change the type of the whole case.
        let may_differ = self.near_misses.focus() == Some(NearMiss::WrongBranch);
        let result = (branches.is_empty() || may_differ || self.choices.chance(1, 24)).then(|| goal.clone());
        Some(Expr::Case(Case { scrutinee: scrutinee.term.clone(), equation: EQUATION, result, branches }).into())
    }

    fn branch(&mut self, scrutinee: &Typed, constructor: &Constructor, goal: &Term, size: u32) -> Option<Branch> {
        let Expr::Data(_, parameters) = &*scrutinee.ty else { return None };
        let calls = self.recursive_function(&scrutinee.term);
        let mut fields = self.fields(constructor, parameters)?;
        fields.iter_mut().for_each(|field| field.relevance = self.marked(field.relevance, NearMiss::FieldRelevance, 3));
        for (earlier, field) in (0..).zip(&mut fields) {
            if self.misses(NearMiss::WrongAnnotation, 2) {
                field.ty = self.ty(2).shift(earlier);
            }
        }
        let mut branch = Branch { constructor: constructor.name.clone(), fields, body: Term::star() };
        let mut news: Vec<Typed> = Vec::new();
        let equation =
            Binder { relevance: Irrelevant, name: EQUATION, ty: branch.equation(&scrutinee.term, parameters) };
        for (binder, later) in branch.fields.iter().chain([&equation]).zip((0..branch.binders()).rev()) {
            let variable = self.bind(binder, if later == 0 { NearMiss::ErasedEquation } else { NearMiss::ErasedField });
            news.push(Typed { term: variable.term.shift(later), ty: variable.ty.shift(later) });
        }
        if let Some(function) = calls {
            let calls = self.calls_on_fields(&function.shift(branch.binders()), &news, &branch.fields)?;
            news.splice(0..0, calls);
        }
        let goal = goal.shift(branch.binders());
        // The equation is last. It is always in scope, but is seldom worth setting out from.
        let candidates = news.len() - usize::from(!self.odds(self.features.equations, 4));
        news.truncate(candidates);
        // A field that is a proof is there to be used, however little size is left.
        let is_proof = |field: &Typed| matches!(*field.ty, Expr::Eq(..)) && field.term != Term::variable(0);
        let has_proof = news.iter().any(is_proof) && self.choices.chance(2, 3);
        news.retain(|field| !has_proof || is_proof(field));
        let size = if has_proof { size.max(self.affordable(3)) } else { size };
        let body = match self.pick_recent(news) {
            _ if self.misses(NearMiss::WrongBranch, 2) => Some(self.anything(size).term),
            Some(focus) => self.using(focus, &goal, size),
            None => self.attempt(&goal, size),
        };
        branch.body = body.or_else(|| self.give_up(&goal))?;
        Some(branch)
    }

    /// The calls of a recursive `function` on those `variables` of the `fields` that it takes. They become facts.
    fn calls_on_fields(&mut self, function: &Term, variables: &[Typed], fields: &[Binder]) -> Option<Vec<Typed>> {
        let ty = self.context.type_of(function)?;
        let Expr::Pi(parameter, range) = &*ty else { return None };
        let mut calls = Vec::new();
        for (Typed { term, ty }, field) in variables.iter().zip(fields) {
            if *ty == parameter.ty && field.relevance == Relevant {
                let call = function.apply(Argument::relevant(term.clone()));
                calls.push(Typed { term: call, ty: range.substitute_one(term) });
            }
        }
        calls.iter().for_each(|call| self.learn(call.clone()));
        Some(calls)
    }

    /// The `rec` whose argument is `scrutinee`, if there is one.
    fn recursive_function(&self, scrutinee: &Term) -> Option<Term> {
        let Expr::Var(Index(index)) = **scrutinee else { return None };
        let level = Index(index + 1).level(self.context.depth())?;
        let ty = self.context.variable_type(Index(index + 1))?;
        let takes_it = matches!(&*ty, Expr::Pi(parameter, _) if parameter.relevance == Relevant);
        (self.recursions.contains(&level) && takes_it).then(|| Term::variable(index + 1))
    }
}

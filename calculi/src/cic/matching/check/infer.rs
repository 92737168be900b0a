//! The typing rules of terms.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Applicative, Fueled, Index, Level, sequent};

use super::convert::product_sort;
use super::{Judged, Kernel, reject};
use crate::cic::Missing::Undefined;
use crate::cic::matching::syntax::{Expr, Fix, Match, Sort, Term};
use crate::cic::{Answer, Premise, Rule};

impl Kernel<'_> {
    /// Whether `term` is well typed in the context.
    pub fn is_term(&mut self, term: &Term) -> Fueled<bool> {
        self.judge_with_guards(&mut |kernel| kernel.infer(term).map(drop)).exists()
    }

    /// Whether `ty` is a type in the context, though it may ignore a guard.
    pub fn is_type(&mut self, ty: &Term) -> Fueled<bool> {
        match self.without_guards(|kernel| kernel.sort_of_type(ty)) {
            Err(error) if error.class == Class::Universe => Ok(true),
            sort => sort.exists(),
        }
    }

    /// Whether `term` has the type `ty` in the context, though it may ignore a guard.
    pub fn is_of_type(&mut self, term: &Term, ty: &Term) -> Fueled<bool> {
        self.without_guards(|kernel| kernel.check(term, ty)).exists()
    }

    fn without_guards<T>(&mut self, judge: impl FnOnce(&mut Self) -> T) -> T {
        let checks_guards = std::mem::replace(&mut self.checks_guards, false);
        let verdict = judge(self);
        self.checks_guards = checks_guards;
        verdict
    }

    /// Whether each argument of `term` has the type that its function wants. They are taken to be well typed.
    pub fn has_fitting_arguments(&mut self, term: &Term) -> Fueled<bool> {
        let (head, arguments) = term.spine();
        let applied = self.type_of(head).and_then(|ty| {
            arguments.into_iter().try_fold(ty, |ty, argument| {
                let (product, own) = (self.whnf(&ty)?, self.type_of(argument)?);
                let (domain, codomain) = product.as_pi().ok_or(Undefined)?;
                self.convertible(&own, domain)?.then(|| codomain.substitute_one(argument)).ok_or(Undefined)
            })
        });
        applied.exists()
    }

    pub(super) fn check(&mut self, term: &Term, expected: &Term) -> Judged<()> {
        let found = self.infer(term)?;
        if self.fits(&found, expected)? { Ok(()) } else { Err(self.mismatch(term, &found, expected)) }
    }

    fn mismatch(&self, term: &Term, found: &Term, expected: &Term) -> Box<Diagnostic> {
        let error = Diagnostic::new(Class::Type, "conversion", term.span(), "this term has the wrong type");
        Box::new(error.note(format!("expected {}", self.show(expected))).note(format!("found {}", self.show(found))))
    }

    pub(super) fn sort_of_type(&mut self, ty: &Term) -> Judged<Sort> {
        let kind = self.infer(ty)?;
        match self.whnf(&kind)?.shape() {
            Expr::Sort(sort) => Ok(*sort),
            _ => reject(Class::Type, "sort", ty, "this is not a type"),
        }
    }

    pub(super) fn infer(&mut self, term: &Term) -> Judged<Term> {
        self.spend(1)?;
        let (judgment, depth) = (self.probe.open(), self.depth());
        let ty = term.descend(|| self.infer_form(term));
        self.leave_to(depth);
        self.probe.close(judgment, ty.is_ok(), || {
            let entry = |level: usize| {
                let Index(index) = Level(level as u32).within(depth);
                let ty = self.type_of_variable(index).map(|ty| self.show(&ty)).unwrap_or_default();
                format!("{} : {ty}", self.show(&self.variable_at(level as u32)))
            };
            sequent(depth as usize, entry, &self.show(term), ":", ty.as_ref().ok().map(|ty| self.show(ty)))
        });
        ty
    }

    fn infer_form(&mut self, term: &Term) -> Judged<Term> {
        match term.shape() {
            Expr::Variable(index) => {
                self.probe.fire(Rule::Variable);
                self.type_of_variable(index.0)
                    .map_or_else(|| reject(Class::Scope, "variable", term, "this is unbound"), Ok)
            }
            Expr::Sort(sort) => {
                self.probe.fire(Rule::Sort);
                self.has_strict |= *sort == Sort::Strict;
                Ok(Sort::Type(sort.level() + 1).term())
            }
            Expr::Global(global) => {
                self.probe.fire(Rule::Global);
                match self.signature.get(global) {
                    Some(entry) => Ok(entry.ty.clone()),
                    None => reject(Class::Scope, "global", term, format!("`{global}` is not declared here")),
                }
            }
            Expr::Apply(function, argument) => {
                self.probe.fire(Rule::Apply);
                let ty = self.infer(function)?;
                let ty = self.whnf(&ty)?;
                let Expr::Pi(_, domain, codomain) = ty.shape() else {
                    return reject(Class::Type, "application", function, "this is not a function");
                };
                self.check(argument, domain)?;
                Ok(codomain.substitute_one(argument))
            }
            Expr::Pi(name, domain, codomain) => {
                self.probe.fire(Rule::Pi);
                let from = self.sort_of_type(domain)?;
                self.bind(name, domain, None);
                Ok(product_sort(from, self.sort_of_type(codomain)?).term())
            }
            Expr::Lambda(name, domain, body) => {
                self.probe.fire(Rule::Lambda);
                self.sort_of_type(domain)?;
                self.bind(name, domain, None);
                Ok(Expr::Pi(name.clone(), domain.clone(), self.infer(body)?).into())
            }
            Expr::Let(name, ty, value, body) => {
                self.probe.fire(Rule::Let);
                self.sort_of_type(ty)?;
                self.check(value, ty)?;
                self.bind(name, ty, Some(value));
                Ok(self.infer(body)?.substitute_one(value))
            }
            Expr::Cast(inner, ty, _) => {
                self.probe.fire(Rule::Cast);
                self.sort_of_type(ty)?;
                self.check(inner, ty).map(|()| ty.clone())
            }
            Expr::Match(it) => self.infer_match(term, it),
            Expr::Fix(fix) => self.infer_fix(term, fix),
        }
    }

    fn infer_match(&mut self, term: &Term, it: &Match) -> Judged<Term> {
        self.probe.fire(Rule::Match);
        let depth = self.depth();
        let malformed = |message: String| reject(Class::Type, "match", term, message);
        let ty = self.infer(&it.scrutinee)?;
        let Some(instance) = self.instance(&ty).defined()?.filter(|instance| instance.data.name == it.data) else {
            return malformed(format!("what is matched on is not of the datatype `{}`", it.data));
        };
        let data = &instance.data;
        if it.names.len() != data.indices + 1 || !self.bind_motive(&instance, &it.names).exists()? {
            return malformed(format!("`in {}` must name its {} indices, and no parameter", it.data, data.indices));
        } else if !it.branches.iter().map(|branch| &branch.constructor).eq(&data.constructors) {
            return malformed("there must be a branch for each constructor, in their order".to_owned());
        } else if data.is_coinductive && it.motive.mentions(0) && !self.is_liberal {
            return malformed("a motive may not depend on a coinductive value".to_owned());
        }
        let target = self.sort_of_type(&it.motive)?;
        self.leave_to(depth);
        self.check_elimination(data, target, term)?;
        for branch in &it.branches {
            let case = self.bind_fields(&instance, &branch.constructor, &branch.names).defined()?;
            let Some(case) = case.filter(|_| self.depth() == depth + branch.names.len() as u32) else {
                return malformed(format!("the branch for `{}` must name each field and let", branch.constructor));
            };
            let expected = it.motive.shift_under(it.names.len() as u32, self.depth() - depth).substitute(&case);
            let found = self.infer(&branch.body)?;
            let is_right = self.fits(&found, &expected)?;
            if !self.probe.premise(Premise::BranchHasMotiveType, is_right) {
                return Err(self.mismatch(&branch.body, &found, &expected));
            }
            self.leave_to(depth);
        }
        Ok(it.motive.substitute(&[instance.indices, vec![it.scrutinee.clone()]].concat()))
    }

    fn infer_fix(&mut self, term: &Term, fix: &Fix) -> Judged<Term> {
        self.probe.fire(Rule::Fix);
        let (depth, count) = (self.depth(), fix.functions.len() as u32);
        let mut subjects = Vec::new();
        for function in &fix.functions {
            let sort = self.sort_of_type(&function.ty)?;
            let subject = self.subject_of(function).defined()?;
            let is_coinductive = function.argument.is_none();
            let Some(subject) = subject.filter(|data| data.is_coinductive == is_coinductive || !self.checks_guards)
            else {
                let message = match is_coinductive {
                    true => "the result of a cofixpoint must be coinductive",
                    false => "the structural argument of a fixpoint must be inductive",
                };
                return reject(Class::Type, "fixpoint", &function.ty, message);
            };
            if !self.probe.premise(Premise::ProofsStayProofs, !subject.sort.is_proposition() || subject.sort == sort) {
                return reject(Class::Universe, "elimination", term, "recursion on a proof must build such a proof");
            }
            subjects.push(subject);
        }
        self.enter(term, 1, count)?;
        for function in &fix.functions {
            self.check(&function.body, &function.ty.shift(count))?;
        }
        if self.checks_guards && self.unguarded.is_none() {
            match self.check_guard(fix, &subjects, depth) {
                Err(error) if error.class == Class::Limit => return Err(error),
                verdict => self.unguarded = verdict.err(),
            }
        }
        Ok(fix.function().ty.clone())
    }
}

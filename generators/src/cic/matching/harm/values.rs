//! A few small values of each type. Where the fuel runs out, there are fewer.

use std::rc::Rc;

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::syntax::{Declaration, Expr, Global, Program, Term};
use gainsay_engine::Probe;
use gainsay_kit::{Applicative, Fueled, deep};
use rustc_hash::FxHashMap;

/// How deep a value may be nested.
const DEPTH: usize = 3;

/// The most values of one type, and the most applications of one function.
const VALUES: usize = 6;
const APPLICATIONS: usize = 18;

/// The most arguments that a function is given.
const ARGUMENTS: usize = 8;

pub(super) struct Values<'a> {
    pub(super) kernel: Kernel<'a>,
    globals: Vec<Global>,
    functions: Vec<Global>,
    /// The values of closed types, by depth.
    known: FxHashMap<(Term, usize), Rc<[Term]>>,
}

impl<'a> Values<'a> {
    pub(super) fn new(program: &Program, probe: &'a Probe) -> Fueled<Self> {
        let globals = program.declarations.iter().flat_map(Declaration::globals).collect();
        let functions = program.declarations.iter().flat_map(super::subjects).cloned().collect();
        Ok(Self {
            kernel: Kernel::trusting(program, probe, super::FUEL)?,
            globals,
            functions,
            known: FxHashMap::default(),
        })
    }

    /// `function` applied to all the arguments that it takes, each time with its type.
    pub(super) fn applications(&mut self, function: &Global) -> Vec<(Term, Term)> {
        self.kernel.refuel();
        let Ok(ty) = self.kernel.type_applied(function, &[]) else { return Vec::new() };
        self.saturate(function.term(), ty, DEPTH, APPLICATIONS)
    }

    fn saturate(&mut self, head: Term, ty: Term, depth: usize, most: usize) -> Vec<(Term, Term)> {
        let (mut partial, mut whole) = (vec![(head, ty)], Vec::new());
        for _ in 0..=ARGUMENTS {
            let mut longer = Vec::new();
            for (term, ty) in partial {
                let Ok(product) = self.kernel.whnf(&ty) else { return whole };
                let Some((domain, codomain)) = product.as_pi() else {
                    whole.push((term, ty));
                    continue;
                };
                let applied = |value: &Term| (term.clone().applied([value.clone()]), codomain.substitute_one(value));
                longer.extend(self.values(domain, depth).iter().map(applied));
            }
            partial = thinned(longer, most);
        }
        whole
    }

    fn values(&mut self, ty: &Term, depth: usize) -> Rc<[Term]> {
        let key = (self.kernel.depth() == 0).then(|| (ty.clone(), depth));
        if let Some(known) = key.as_ref().and_then(|key| self.known.get(key)) {
            return Rc::clone(known);
        }
        let mut values = self.variables(ty, depth);
        if let Ok(ty) = self.kernel.spend(1).and_then(|()| self.kernel.whnf(ty)) {
            values.extend(deep(|| self.introductions(ty, depth)));
        }
        values.sort_by_key(Term::nodes);
        let larger = values.split_off(values.len().min(VALUES / 2));
        let values: Rc<[Term]> = [values, thinned(larger, VALUES / 2)].concat().into();
        self.known.extend(key.map(|key| (key, Rc::clone(&values))));
        values
    }

    /// The variables of type `ty`, and applications of those that are functions.
    fn variables(&mut self, ty: &Term, depth: usize) -> Vec<Term> {
        let mut terms = Vec::new();
        for index in 0..self.kernel.depth() {
            terms.push(Term::variable(index));
            let own = self.kernel.type_of_variable(index).filter(|own| matches!(own.shape(), Expr::Pi(..)));
            if let Some((own, depth)) = own.zip(depth.checked_sub(1)) {
                terms.extend(self.saturate(Term::variable(index), own, depth, 2).into_iter().map(|(term, _)| term));
            }
        }
        self.those_of_type(terms, ty)
    }

    fn those_of_type(&mut self, mut terms: Vec<Term>, ty: &Term) -> Vec<Term> {
        terms.retain(|term| self.kernel.is_at_type(term, ty) == Ok(true));
        terms
    }

    /// `ty` is in weak head normal form.
    fn introductions(&mut self, ty: Term, depth: usize) -> Vec<Term> {
        let mut values = Vec::new();
        let instance = self.kernel.instance(&ty).ok();
        if let (Some(instance), Some(depth)) = (&instance, depth.checked_sub(1)) {
            for constructor in &instance.data.constructors {
                let Ok(own) = self.kernel.type_applied(constructor, &instance.parameters) else { continue };
                let head = instance.constructor(constructor);
                let built = self.saturate(head, own, depth, VALUES).into_iter();
                values.extend(
                    built.filter(|(_, own)| self.kernel.convertible(own, &ty) == Ok(true)).map(|(value, _)| value),
                );
            }
        } else if let Some(instance) = &instance {
            let constants = instance.data.constructors.iter().map(|it| instance.constructor(it));
            values = self.those_of_type(constants.collect(), &ty);
        } else if let Expr::Pi(name, domain, codomain) = ty.shape() {
            let outside = self.kernel.depth();
            self.kernel.bind(name, domain, None);
            // Of the bodies, the smallest that ignores the variable, and those that use it.
            let calls = if outside == 0 { self.calls_on_variable(codomain) } else { Vec::new() };
            let bodies = [&calls[..], &self.values(codomain, depth.min(1))].concat();
            self.kernel.leave_to(outside);
            let (using, constant): (Vec<_>, Vec<_>) = bodies.iter().partition(|body| body.loose() > 0);
            let bodies = using.into_iter().take(3).chain(constant.into_iter().take(2));
            values.extend(bodies.map(|body| Term::from(Expr::Lambda(name.clone(), domain.clone(), body.clone()))));
        }
        if instance.is_none_or(|instance| instance.data.is_coinductive) {
            values.extend(self.those_of_type(self.globals.iter().map(Global::term).collect(), &ty));
        }
        values
    }

    /// For each function of the program, an application of type `ty` that has the innermost variable as an argument.
    fn calls_on_variable(&mut self, ty: &Term) -> Vec<Term> {
        let mut calls = Vec::new();
        for function in self.functions.clone() {
            let Ok(own) = self.kernel.type_applied(&function, &[]) else { continue };
            let mut applications = self.saturate(function.term(), own, 0, VALUES).into_iter();
            // With one argument it is the function itself, which is a value already.
            let found = applications
                .find(|(it, own)| it.head().1 > 1 && it.loose() > 0 && self.kernel.convertible(own, ty) == Ok(true));
            calls.extend(found.map(|(call, _)| call));
        }
        calls
    }
}

/// At most `most` of `items`, evenly spread.
fn thinned<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let count = items.len().max(most);
    let is_kept = |place: usize| place == 0 || (place * most) / count != ((place - 1) * most) / count;
    items.into_iter().enumerate().filter(|(place, _)| is_kept(*place)).map(|(_, item)| item).collect()
}

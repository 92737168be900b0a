//! A few small values of each type.

use std::rc::Rc;

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::syntax::{Declaration, Expr, Global, Program, Term};
use gainsay_kit::deep;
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
    pub(super) fn new(kernel: Kernel<'a>, program: &Program) -> Self {
        let globals = program.declarations.iter().flat_map(Declaration::globals).collect();
        let functions = program.declarations.iter().flat_map(super::subjects).cloned().collect();
        Self { kernel, globals, functions, known: FxHashMap::default() }
    }

    /// `function` applied to all the arguments that it takes, each time with its type.
    pub(super) fn applications(&mut self, function: &Global) -> Vec<(Term, Term)> {
        let Some(ty) = self.kernel.type_applied(function, &[]) else { return Vec::new() };
        self.saturate(function.term(), ty, DEPTH, APPLICATIONS)
    }

    fn saturate(&mut self, head: Term, ty: Term, depth: usize, most: usize) -> Vec<(Term, Term)> {
        let (mut partial, mut whole) = (vec![(head, ty)], Vec::new());
        for _ in 0..=ARGUMENTS {
            let mut longer = Vec::new();
            for (term, ty) in partial {
                match self.kernel.whnf(&ty).shape() {
                    Expr::Pi(_, domain, codomain) => {
                        let values = self.values(domain, depth);
                        longer.extend(
                            values.iter().map(|it| (term.clone().applied([it.clone()]), codomain.substitute_one(it))),
                        );
                    }
                    _ => whole.push((term, ty)),
                }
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
        if !self.kernel.is_exhausted() {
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
        terms.retain(|term| self.kernel.type_of(term).is_some_and(|own| self.kernel.convertible(&own, ty)));
        terms
    }

    fn introductions(&mut self, ty: &Term, depth: usize) -> Vec<Term> {
        let ty = self.kernel.whnf(ty);
        let mut values = Vec::new();
        let instance = self.kernel.instance(&ty);
        if let (Some(instance), Some(depth)) = (&instance, depth.checked_sub(1)) {
            for constructor in &instance.data.constructors {
                let Some(own) = self.kernel.type_applied(constructor, &instance.parameters) else { continue };
                let head = constructor.term().applied(instance.parameters.iter().cloned());
                let built = self.saturate(head, own, depth, VALUES).into_iter();
                values.extend(built.filter(|(_, own)| self.kernel.convertible(own, &ty)).map(|(value, _)| value));
            }
        } else if let Some(instance) = &instance {
            let constants =
                instance.data.constructors.iter().map(|it| it.term().applied(instance.parameters.iter().cloned()));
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
            let Some(own) = self.kernel.type_applied(&function, &[]) else { continue };
            let mut applications = self.saturate(function.term(), own, 0, VALUES).into_iter();
            // With one argument it is the function itself, which is a value already.
            let found =
                applications.find(|(it, own)| it.head().1 > 1 && it.loose() > 0 && self.kernel.convertible(own, ty));
            calls.extend(found.map(|(call, _)| call));
        }
        calls
    }

    /// The normal form of the closed type `ty`, if it is a datatype that no constructor can have.
    pub(super) fn empty(&mut self, ty: &Term) -> Option<Term> {
        let instance = self.kernel.instance(ty)?;
        if instance.indices.is_empty() && !instance.data.constructors.is_empty() {
            return None;
        }
        let is_empty = instance.data.constructors.iter().all(|constructor| {
            let Some(own) = self.kernel.type_applied(constructor, &instance.parameters) else { return false };
            let result = self.kernel.bind_domains(&own, usize::MAX);
            let own = self.kernel.instance(&result).map(|own| own.indices).unwrap_or_default();
            let clashes = own.iter().zip(&instance.indices).any(|(one, other)| self.clash(one, other));
            self.kernel.leave_to(0);
            clashes
        });
        is_empty.then(|| self.kernel.normal_form(ty)).filter(|_| !self.kernel.is_exhausted())
    }

    /// Whether two terms have different constructors in the same place, and are neither proofs nor infinite there.
    fn clash(&self, one: &Term, other: &Term) -> bool {
        let (signature, one, other) = (&self.kernel.signature, self.kernel.whnf(one), self.kernel.whnf(other));
        let Some(((left, lefts), (right, rights))) = signature.constructed(&one).zip(signature.constructed(&other))
        else {
            return false;
        };
        let is_whole = |name, count| self.kernel.arity(name) == Some(count);
        let is_data = signature.owner(left).is_some_and(|data| !data.sort.is_proposition() && !data.is_coinductive);
        let is_comparable = is_data && is_whole(left, one.head().1) && is_whole(right, other.head().1);
        is_comparable && (left != right || lefts.iter().zip(rights).any(|(one, other)| deep(|| self.clash(one, other))))
    }
}

/// At most `most` of `items`, evenly spread.
fn thinned<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let count = items.len().max(most);
    let is_kept = |place: usize| place == 0 || (place * most) / count != ((place - 1) * most) / count;
    items.into_iter().enumerate().filter(|(place, _)| is_kept(*place)).map(|(_, item)| item).collect()
}

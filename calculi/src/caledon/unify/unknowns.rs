//! The existential variables, with their types and solutions.

use std::rc::Rc;

use gainsay_engine::Span;
use gainsay_kit::{Fueled, Level, Name, OutOfFuel, deep};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constraint, Failure, Unified, Unifier};
use crate::caledon::reduce::{BINDER, Reduce, head_reduce};
use crate::caledon::rules::Rule;
use crate::caledon::switches::Premise;
use crate::caledon::syntax::{Context, Expr, Mode, Term, TermExt, Unknown, mark};

/// Why an unknown was made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::caledon) enum Origin {
    /// For `_`, or a type that is left out.
    Hole,
    /// For an argument, which search may supply.
    Argument,
}

#[derive(Clone)]
pub(in crate::caledon) struct Entry {
    pub(in crate::caledon) ty: Term,
    value: Option<Term>,
    pub(in crate::caledon) origin: Origin,
    pub(in crate::caledon) span: Span,
}

/// All that unification changes. It is cheap to copy, so that each branch of a search has its own.
#[derive(Clone, Default)]
pub(in crate::caledon) struct State {
    unknowns: rpds::Vector<Entry>,
    pub(in crate::caledon) postponed: Vec<Rc<Constraint>>,
    /// Whether anything was solved since the postponed constraints were last tried.
    pub(super) has_news: bool,
}

/// The binders of a closed type, and what is left under them.
pub(in crate::caledon) struct Telescope {
    pub(in crate::caledon) context: Context,
    pub(in crate::caledon) modes: Vec<Mode>,
    pub(in crate::caledon) target: Term,
}

impl Telescope {
    /// `body` under one `binder` for each of these.
    pub(in crate::caledon) fn close(&self, binder: fn(Mode, Name, Term, Term) -> Expr, body: Term) -> Term {
        let binders = self.modes.iter().zip(&self.context);
        binders.rfold(body, |body, (mode, (name, ty))| binder(mode.clone(), name.clone(), ty.clone(), body).into())
    }

    /// `head` applied to the variables that are `kept`.
    pub(in crate::caledon) fn apply(&self, head: Term, kept: impl Fn(usize) -> bool) -> Term {
        let arguments = self.modes.iter().enumerate().filter(|(level, _)| kept(*level));
        arguments.fold(head, |function, (level, mode)| {
            function.applied(mode.clone(), Term::at_level(Level(level as u32), self.modes.len() as u32))
        })
    }
}

impl State {
    pub(in crate::caledon) fn entry(&self, unknown: Unknown) -> &Entry {
        &self.unknowns[unknown.0]
    }

    pub(super) fn solution(&self, head: &Term) -> Option<&Term> {
        let Expr::Unknown(unknown) = **head else { return None };
        self.unknowns.get(unknown.0)?.value.as_ref()
    }

    pub(super) fn solutions(&self) -> impl Iterator<Item = (Unknown, &Term)> {
        self.unknowns.iter().enumerate().filter_map(|(at, entry)| Some((Unknown(at), entry.value.as_ref()?)))
    }

    pub(in crate::caledon) fn is_solved(&self, unknown: Unknown) -> bool {
        self.entry(unknown).value.is_some()
    }

    pub(super) fn add(&mut self, ty: Term, origin: Origin, span: Span) -> Term {
        self.unknowns.push_back_mut(Entry { ty, value: None, origin, span });
        Expr::Unknown(Unknown(self.unknowns.len() - 1)).into()
    }

    pub(in crate::caledon) fn assign(&mut self, unknown: Unknown, value: Term) {
        self.unknowns[unknown.0].value = Some(value);
        self.has_news = true;
    }
}

/// The solutions that have been written out.
#[derive(Default)]
pub(in crate::caledon) struct Written {
    /// One that is being written out is `None`.
    solutions: FxHashMap<Unknown, Option<Term>>,
    /// How many of those have been entered again.
    reentries: usize,
}

const MAX_REENTRIES: usize = 64;

impl Unifier<'_> {
    /// Raising: a new unknown of the type `ty`, as a closed one applied to the universal variables.
    pub(in crate::caledon) fn fresh(&mut self, ty: &Term, origin: Origin) -> Fueled<Term> {
        self.fuel.burn(BINDER * (1 + self.context.len() as u64))?;
        let count = self.context.len();
        if count > 0 {
            self.probe.fire(Rule::Raising);
        }
        if let Some(closed) = ty.strengthen(count as u32).filter(|_| !self.probe.on(Premise::RaisingKeepsUniversals)) {
            return Ok(self.state.add(closed, origin, self.place));
        }
        let product = |rest, (name, ty): &(Name, Term)| Expr::Pi(Mode::Explicit, name.clone(), ty.clone(), rest).into();
        let unknown = self.state.add(self.context.iter().rfold(ty.clone(), product), origin, self.place);
        Ok((0..count as u32).rfold(unknown, |function, index| function.applied(Mode::Explicit, Term::variable(index))))
    }

    /// The first `count` binders of the type of `unknown`, or all that it has.
    pub(in crate::caledon) fn telescope(&self, unknown: Unknown, count: Option<usize>) -> Unified<Telescope> {
        let mut telescope =
            Telescope { context: Vec::new(), modes: Vec::new(), target: self.state.entry(unknown).ty.clone() };
        while Some(telescope.modes.len()) != count {
            self.fuel.burn(BINDER)?;
            telescope.target = self.whnf(&telescope.target)?;
            let Expr::Pi(mode, name, domain, codomain) = &*telescope.target else {
                return if count.is_some() { Err(Failure::Blocked) } else { Ok(telescope) };
            };
            telescope.modes.push(mode.clone());
            telescope.context.push((name.clone(), domain.clone()));
            telescope.target = codomain.clone();
        }
        Ok(telescope)
    }

    pub(in crate::caledon) fn unsolved(&self) -> Fueled<Vec<Unknown>> {
        self.fuel.burn(self.state.unknowns.len() as u64)?;
        let open = self.state.unknowns.iter().enumerate().filter(|(_, entry)| entry.value.is_none());
        Ok(open.map(|(at, _)| Unknown(at)).collect())
    }

    /// `term` with the solutions put in.
    pub(in crate::caledon) fn resolve(&self, term: &Term, written: &mut Written) -> Fueled<Term> {
        if !term.has(mark::UNKNOWN) {
            return Ok(term.clone());
        }
        self.fuel.burn(1)?;
        deep(|| {
            let (head, arguments) = term.spine();
            let function = match (&**head, self.state.solution(head)) {
                (Expr::Unknown(unknown), Some(value)) => match written.solutions.get(unknown) {
                    Some(None) => return self.reenter(term, written),
                    Some(Some(done)) => done.clone(),
                    None => {
                        written.solutions.insert(*unknown, None);
                        let value = self.resolve(value, written)?;
                        written.solutions.insert(*unknown, Some(value.clone()));
                        value
                    }
                },
                _ => head.try_map(|_, child| self.resolve(child, written))?,
            };
            let applied = arguments.into_iter().try_fold(function, |function, (mode, argument)| {
                Ok(Term::at(term.span(), Expr::Apply(mode.clone(), function, self.resolve(argument, written)?)))
            })?;
            if matches!(**head, Expr::Unknown(_)) { head_reduce(&applied, self.fuel, |_| None) } else { Ok(applied) }
        })
    }

    /// Resolves `term`, whose head is being written out. The occurs check does not look at the types of unknowns, so
    /// a solution may mention itself in the annotations of its λs. Applying it drops those.
    fn reenter(&self, term: &Term, written: &mut Written) -> Fueled<Term> {
        if written.reentries == MAX_REENTRIES {
            return Err(OutOfFuel);
        }
        written.reentries += 1;
        let resolved = self.resolve(&self.force(term)?, written);
        written.reentries -= 1;
        resolved
    }

    /// The unsolved unknowns and the provisional constants in `terms`, each with its type and after those in its type.
    /// If one is in its own type, that one is the error.
    pub(in crate::caledon) fn parameters(
        &self,
        terms: &[Term],
        written: &mut Written,
    ) -> Fueled<Result<Vec<(Term, Term)>, Term>> {
        let mut found = Vec::new();
        let mut entered = FxHashSet::default();
        let mut left = FxHashSet::default();
        let mut pending = Vec::new();
        terms.iter().rev().try_for_each(|term| self.push_leaves(term, &mut pending))?;
        while let Some((leaf, ty)) = pending.pop() {
            if let Some(ty) = ty {
                left.insert(leaf.clone());
                found.push((leaf, ty));
            } else if entered.insert(leaf.clone()) {
                let ty = self.resolve(&self.type_of_leaf(&leaf).unwrap_or(&leaf).clone(), written)?;
                pending.push((leaf, Some(ty.clone())));
                self.push_leaves(&ty, &mut pending)?;
            } else if !left.contains(&leaf) {
                return Ok(Err(leaf));
            }
        }
        Ok(Ok(found))
    }

    fn push_leaves(&self, term: &Term, pending: &mut Vec<(Term, Option<Term>)>) -> Fueled<()> {
        let start = pending.len();
        let marks = if self.provisional.is_empty() { mark::UNKNOWN } else { mark::UNKNOWN | mark::CONSTANT };
        self.fuel.burn(if term.has(marks) { term.nodes() as u64 } else { 1 })?;
        term.for_each_marked(marks, &mut |leaf| match &**leaf {
            Expr::Unknown(_) => pending.push((leaf.clone(), None)),
            Expr::Constant(name) if self.provisional.contains_key(name) => pending.push((leaf.clone(), None)),
            _ => {}
        });
        pending[start..].reverse();
        Ok(())
    }

    /// The type of a constant or an unknown.
    pub(in crate::caledon) fn type_of_leaf(&self, leaf: &Term) -> Option<&Term> {
        match &**leaf {
            Expr::Constant(name) => self.provisional.get(name).or_else(|| Some(&self.signature.global(name)?.ty)),
            Expr::Unknown(unknown) => Some(&self.state.unknowns.get(unknown.0)?.ty),
            _ => None,
        }
    }
}

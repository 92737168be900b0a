//! The guard conditions of fixpoints and cofixpoints. They look at the syntax, and reduce nothing.

use std::rc::Rc;

use gainsay_engine::Class;
use gainsay_kit::calls::{Call, CallGraph, Matrix, Order};
use gainsay_kit::{Fueled, required};

use super::{Judged, Kernel, reject};
use crate::cic::matching::signature::Datatype;
use crate::cic::matching::syntax::{Expr, Fix, Global, Term, names_any};
use crate::cic::{Answer, Premise};

/// One body of a fixpoint, while it is checked.
struct Guard<'f> {
    fix: &'f Fix,
    caller: usize,
    /// The level of the first of the fixpoint's functions.
    first: u32,
    /// The datatypes that it recurses on.
    block: &'f [Global],
    /// The variables, by level, that are no larger than the structural argument.
    sizes: Vec<(u32, Order)>,
    /// The calls so far, in all the bodies.
    calls: &'f mut Vec<Call<Term>>,
}

impl Guard<'_> {
    fn note_call(&mut self, callee: usize, order: &Order, site: &Term) {
        let matrix = Matrix::new(1, 1, |_, _| order.clone());
        self.calls.push(Call { caller: self.caller, callee, matrix, site: site.clone() });
    }
}

impl Kernel<'_> {
    /// The functions of `fix` are bound from the level `first` on. `subjects` are the datatypes that they recurse on.
    pub(super) fn check_guard(&mut self, fix: &Fix, subjects: &[Rc<Datatype>], first: u32) -> Judged<()> {
        let mut calls = Vec::new();
        let verdict = self.guard_bodies(fix, subjects, first, &mut calls);
        self.call_graphs.push(CallGraph::new(fix.functions.iter().map(|it| it.name.as_str().into()), calls));
        verdict
    }

    fn guard_bodies(
        &mut self,
        fix: &Fix,
        subjects: &[Rc<Datatype>],
        first: u32,
        calls: &mut Vec<Call<Term>>,
    ) -> Judged<()> {
        let depth = self.depth();
        for (caller, function) in fix.functions.iter().enumerate() {
            let mut guard = Guard { fix, caller, first, block: &subjects[0].block, sizes: Vec::new(), calls };
            let (premise, verdict) = match function.argument {
                Some(argument) => {
                    (Premise::FixpointIsGuarded, self.guard_body(&mut guard, &function.body, argument, Order::AtMost))
                }
                None => (Premise::CofixpointIsGuarded, self.coguard(&mut guard, &function.body, false)),
            };
            self.leave_to(depth);
            let verdict = verdict.and_then(|()| match subjects[caller].block == subjects[0].block {
                true => Ok(()),
                false => unguarded(&function.ty, "mutual fixpoints must be about datatypes of one block"),
            });
            required(self.probe, premise, verdict.map_err(|error| *error))?;
        }
        Ok(())
    }

    /// Goes under the λs of `body` up to its structural `argument`, which is known to have `size`.
    fn guard_body(&mut self, guard: &mut Guard<'_>, mut body: &Term, argument: usize, size: Order) -> Judged<()> {
        let mut lambdas = 0;
        while lambdas <= argument {
            body = match body.shape() {
                Expr::Lambda(name, domain, rest) => {
                    self.guard(guard, domain)?;
                    self.bind(name, domain, None);
                    lambdas += 1;
                    rest
                }
                Expr::Let(name, ty, value, rest) => {
                    self.guard(guard, ty)?;
                    self.guard(guard, value)?;
                    self.bind(name, ty, Some(value));
                    rest
                }
                _ => return unguarded(body, "the body of a fixpoint must bind its structural argument by a λ"),
            };
        }
        guard.sizes.push((self.depth() - 1, size));
        self.guard(guard, body)
    }

    fn mentions_functions(&self, guard: &Guard<'_>, term: &Term) -> bool {
        let end = self.depth() - guard.first;
        term.mentions_any(end - guard.fix.functions.len() as u32..end)
    }

    fn callee(&self, guard: &Guard<'_>, head: &Term) -> Option<usize> {
        Some(self.level_of(head)?.checked_sub(guard.first)? as usize).filter(|place| *place < guard.fix.functions.len())
    }

    /// A part of the structural argument stays one when it is applied.
    fn size(&self, guard: &Guard<'_>, term: &Term) -> Order {
        let level = self.level_of(term.head().0);
        guard.sizes.iter().find(|(known, _)| Some(*known) == level).map_or(Order::Unknown, |(_, size)| size.clone())
    }

    fn guard(&mut self, guard: &mut Guard<'_>, term: &Term) -> Judged<()> {
        if !self.mentions_functions(guard, term) {
            return Ok(());
        }
        self.spend(1)?;
        let (depth, known) = (self.depth(), guard.sizes.len());
        let (head, arguments) = term.spine();
        let size_at = |place: Option<usize>| place.and_then(|it| arguments.get(it)).map(|it| self.size(guard, it));
        if let Some(callee) = self.callee(guard, head) {
            let order = size_at(guard.fix.functions[callee].argument).unwrap_or(Order::Unknown);
            guard.note_call(callee, &order, term);
            if order != Order::Less {
                return unguarded(term, "this call is not on a part of the structural argument");
            }
        } else if let Expr::Fix(inner) = head.shape()
            && let [function] = &inner.functions[..]
            && let (Some(argument), Some(Order::Less)) = (function.argument, size_at(function.argument))
        {
            // An inner fixpoint that starts on a part of the argument only ever sees parts of it.
            self.guard(guard, &function.ty)?;
            self.enter(head, 1, 1)?;
            term.descend(|| self.guard_body(guard, &function.body, argument, Order::Less))?;
        } else {
            let is_split = matches!(head.shape(), Expr::Match(it) if self.size(guard, &it.scrutinee) != Order::Unknown);
            for (position, (count, child)) in head.children().into_iter().enumerate() {
                self.enter(head, position, count)?;
                if is_split && position >= 2 {
                    guard.sizes.extend(self.parts_from(depth, guard.block)?.into_iter().map(|it| (it, Order::Less)));
                }
                term.descend(|| self.guard(guard, &child))?;
                self.leave_to(depth);
                guard.sizes.truncate(known);
            }
        }
        self.leave_to(depth);
        guard.sizes.truncate(known);
        arguments.iter().try_for_each(|argument| term.descend(|| self.guard(guard, argument)))
    }

    /// The levels, from `depth` on, of the fields that hold values of the datatypes `block`.
    pub fn parts_from(&mut self, depth: u32, block: &[Global]) -> Fueled<Vec<u32>> {
        let mut parts = Vec::new();
        for (level, index) in (depth..self.depth()).zip((0..self.depth() - depth).rev()) {
            let Some(ty) = self.type_of_variable(index).filter(|_| self.value_of_variable(index).is_none()) else {
                continue;
            };
            let is_part = self.scoped(|kernel| -> Fueled<bool> {
                let result = kernel.bind_domains(&ty, usize::MAX)?;
                Ok(kernel.instance(&result).exists()? && names_any(&kernel.normal_form(&result)?, block))
            })?;
            parts.extend(is_part.then_some(level));
        }
        Ok(parts)
    }

    /// A corecursive call must be a field of a constructor, with nothing but λs, branches and constructors above it.
    fn coguard(&mut self, guard: &mut Guard<'_>, term: &Term, is_guarded: bool) -> Judged<()> {
        if !self.mentions_functions(guard, term) {
            return Ok(());
        }
        let depth = self.depth();
        let (head, arguments) = term.spine();
        let is_own = |it: &Global| self.signature.owner(it).is_some_and(|data| guard.block.contains(&data.name));
        if matches!(head.shape(), Expr::Global(constructor) if is_own(constructor)) {
            return arguments.iter().try_for_each(|field| term.descend(|| self.coguard(guard, field, true)));
        } else if arguments.iter().any(|argument| self.mentions_functions(guard, argument)) {
            return unguarded(term, "a corecursive call is an argument here");
        } else if let Some(callee) = self.callee(guard, head) {
            guard.note_call(callee, if is_guarded { &Order::Less } else { &Order::AtMost }, term);
            return if is_guarded { Ok(()) } else { unguarded(term, "this call is not under a constructor") };
        }
        for (position, (count, child)) in head.children().into_iter().enumerate() {
            self.enter(head, position, count)?;
            let is_tail = matches!((term.shape(), position), (Expr::Lambda(..), 1) | (Expr::Match(_), 2..));
            if !is_tail && self.mentions_functions(guard, &child) {
                return unguarded(term, "a corecursive call is inside this");
            }
            term.descend(|| self.coguard(guard, &child, is_guarded))?;
            self.leave_to(depth);
        }
        Ok(())
    }
}

fn unguarded(at: &Term, message: &str) -> Judged<()> {
    reject(Class::Termination, "guard", at, message)
}

//! The repair `stored-argument-not-in-type`, which the thesis lacks.
//!
//! By subtyping, the size or the type parameter that a constructor stores can be smaller than the one in the type of
//! the value. A clause takes the two to be the same, so no type may be computed from the stored one.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Index, Shape, try_any};

use super::evaluate::Evaluating;
use super::signature::Kind;
use super::value::Atom;
use super::{Checker, Checking};
use crate::mugda::Premise;
use crate::mugda::syntax::{Clause, Constant, Expr, Function, Pattern, Term};

impl Checker<'_> {
    /// If `function` returns a type, no body reads a size or a type that a constructor pattern binds.
    pub(super) fn ignores_what_is_stored(&self, function: &Function) -> Checking<()> {
        if !self.evaluator.telescope(&self.declared_type(&function.head)?)?.result.is(Atom::Set) {
            return Ok(());
        }
        for clause in function.clauses.iter() {
            for Index(variable) in self.stored_variables(clause)? {
                if !self.probe.premise(Premise::StoredArgumentNotInType, !self.reads(&clause.body, variable)?) {
                    let message = "this type is computed from a size or a type that a constructor stores";
                    return Err(Diagnostic::new(Class::Admissibility, "admIndSize", clause.body.span(), message).into());
                }
            }
        }
        Ok(())
    }

    fn stored_variables(&self, clause: &Clause) -> Evaluating<Vec<Index>> {
        let mut matched = Vec::new();
        clause.for_each_pattern(|pattern| {
            if let Pattern::Constructor(name, parts, _) = pattern {
                matched.push((name, parts));
            }
        });
        let mut stored = Vec::new();
        for (constructor, parts) in matched {
            for (position, part) in parts.iter().enumerate() {
                if let Pattern::Variable(_, index) = part
                    && self.stores(constructor, position)?
                {
                    stored.push(*index);
                }
            }
        }
        Ok(stored)
    }

    /// Whether `constant` is a constructor whose argument at `position` is its size, or a parameter that gives types.
    fn stores(&self, constant: &Constant, position: usize) -> Evaluating<bool> {
        let evaluator = &self.evaluator;
        let Some(family) = evaluator.signature.family_of(constant.id) else { return Ok(false) };
        match evaluator.signature.get(family.id).filter(|_| position < family.parameters()) {
            Some(datatype) => {
                let parameters = evaluator.telescope(&datatype.ty)?.arguments;
                let Some((_, ty)) = parameters.get(position) else { return Ok(false) };
                Ok(evaluator.telescope(ty)?.result.is(Atom::Set))
            }
            None => Ok(family.is_size(position)),
        }
    }

    /// Whether the value of `term` may depend on `variable`, other than by storing it again. Evaluation reads neither
    /// the type of a let, nor an argument for which every clause has a dot pattern.
    fn reads(&self, term: &Term, variable: u32) -> Evaluating<bool> {
        if term.loose() <= variable {
            return Ok(false);
        }
        self.evaluator.level(|| {
            let read = match term.shape() {
                Expr::Let(_, _, bound, body) => vec![(0, bound.clone()), (1, body.clone())],
                Expr::Apply(..) => {
                    let (head, arguments) = term.spine();
                    let mut read = vec![(0, head.clone())];
                    for (position, argument) in arguments.into_iter().enumerate() {
                        if !matches!(head.shape(), Expr::Constant(name) if self.passes_over(name, position)?) {
                            read.push((0, argument.clone()));
                        }
                    }
                    read
                }
                _ => term.children(),
            };
            let is_it = term.as_variable() == Some(Index(variable));
            Ok(is_it || try_any(&read, |(binders, part)| self.reads(part, variable + binders))?)
        })
    }

    fn passes_over(&self, head: &Constant, position: usize) -> Evaluating<bool> {
        match self.evaluator.signature.kind(head.id) {
            Some(Kind::Function { clauses, .. }) => {
                self.evaluator.fuel.burn(clauses.len() as u64)?;
                Ok(clauses.iter().all(|clause| matches!(clause.patterns.get(position), Some(Pattern::Dot(_)))))
            }
            _ => self.stores(head, position),
        }
    }
}

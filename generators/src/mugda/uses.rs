//! Lets that use the functions of a block: with any arguments, or with arguments that fit one of their clauses.

use gainsay_calculi::mugda::check::Substitution;
use gainsay_calculi::mugda::syntax::{Expr, Id, Term};
use gainsay_kit::generate::{Generate, when};
use gainsay_kit::{Shape, Shifting};

use super::features::Feature;
use super::scope::{Budget, Generator, Head, LeftSide, Role, Scope};

impl Generator<'_> {
    /// Uses the functions of the block that was declared last.
    pub(super) fn uses_of(&mut self, functions: &[Id]) {
        let left_sides = std::mem::take(&mut self.left_sides);
        let mut weights: Vec<u32> = left_sides.iter().map(|side| if side.is_busy { 8 } else { 1 }).collect();
        let mut used = false;
        for round in 0..4 {
            let declared = self.span("use", |this| {
                this.refresh();
                let is_busy = weights.iter().any(|&weight| weight > 1);
                if used && !this.choices.chance(when(is_busy || round == 1, 2), 3) {
                    return None;
                } else if round == 1 || weights.is_empty() || (round == 3 && !used) {
                    return this.choices.pick(functions).and_then(|&function| this.use_function(function));
                }
                let chosen = this.choices.weighted(&weights)?;
                weights[chosen] = weights[chosen].div_ceil(4);
                this.use_clause(&left_sides[chosen])
            });
            used |= declared.is_some();
        }
    }

    fn argument_budget(&mut self) -> Budget {
        // Such a program is about its clauses, which the least arguments reach as well.
        if self.has(Feature::Consumers) || self.has(Feature::Detours) {
            return self.choices.below(2) as Budget - 1;
        }
        self.choices.below(self.budget(4) as usize) as Budget + 1
    }

    fn use_function(&mut self, id: Id) -> Option<()> {
        let (head, budget) = (self.global(id, Role::Defined)?, self.argument_budget() + 2);
        self.declare_call(&head, budget)
    }

    /// Declares a let for `head` with all its arguments.
    fn declare_call(&mut self, head: &Head, budget: Budget) -> Option<()> {
        let scope = Scope::default();
        let (body, ty) = self.application(&scope, head, head.outline.arrows, None, budget)?;
        self.declare_let(self.quote(&scope, &ty)?, body, true).map(drop)
    }

    fn use_clause(&mut self, side: &LeftSide) -> Option<()> {
        let scope = Scope::default();
        let mut chosen = Substitution::default();
        let mut terms: Vec<Option<Term>> = vec![None; side.variables.len()];
        let budget = self.argument_budget() / side.variables.len().max(1) as Budget;
        // A variable's type may mention later variables, so each waits for those that its type needs.
        while terms.contains(&None) {
            let open = || side.variables.iter().zip(&terms).enumerate().filter(|(_, (_, term))| term.is_none());

            let (place, ((generic, ty), _)) =
                open().find(|(_, ((_, ty), _))| !open().any(|(_, (other, _))| self.may_mention(ty, other.0)))?;
            let term = self.term(&scope, &self.evaluator.substitute(&chosen, ty).ok()?, budget)?;
            let mut types = side.variables.iter().map(|(_, ty)| ty).chain([&side.result]);
            if types.any(|ty| self.may_mention(ty, *generic)) {
                self.evaluator.assign(&mut chosen, *generic, self.value(&scope, &term)?).ok()?;
            }
            terms[place] = Some(term);
        }
        let terms: Vec<Term> = terms.into_iter().flatten().collect();
        let arguments = side.arguments.iter().map(|argument| {
            // A λ may not be written at the head of an application.
            let instance = argument.instantiate(&terms, Shifting::Correct);
            let may_have_redex = applies_a_variable(argument);
            if may_have_redex { self.quote(&scope, &self.value(&scope, &instance)?) } else { Some(instance) }
        });
        let arguments: Vec<Term> = arguments.collect::<Option<_>>()?;
        let call = self.evaluator.signature.get(side.function)?.term.clone().applied(arguments);
        let rest = self.evaluator.substitute(&chosen, &side.result).ok()?;
        self.declare_call(&self.head(scope.place(call), &rest, Role::Defined)?, budget)
    }
}

pub(super) fn applies_a_variable(term: &Term) -> bool {
    term.contains(|part| matches!(part.shape(), Expr::Apply(head, _) if head.as_variable().is_some()))
}

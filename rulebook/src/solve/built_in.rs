//! The relations that every calculus has.

use gainsay_kit::deep;

use super::{Allowed, Flow, Mode, Next, Solver, Then};
use crate::model::{Atom, NotationId, Operation, RelationId, RelationKind, Term, Terms};

impl<'a> Solver<'a> {
    pub(super) fn built_in(&mut self, relation: RelationId, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let holds = match (self.grammar[relation].kind, &goal[..]) {
            (RelationKind::Lookup { entry }, [.., context]) if !context.is_gap() => {
                return self.look_up(entry, goal, then);
            }
            (RelationKind::Substitute, [_, _, Term::Atom(atom), _]) => {
                return self.substitute(relation, *atom, goal, then);
            }
            (RelationKind::Arithmetic(operation), _) => return self.calculate(relation, operation, goal, then),
            (RelationKind::Reduction { .. }, [from, _]) if !from.is_gap() => {
                let reducts = self.reducts(relation, from);
                return self.offer(goal, 1, &reducts, then);
            }
            (RelationKind::Reduces { by }, [from, _]) if !from.is_gap() => {
                let (reducts, _) = self.all_reducts(by, from);
                return self.offer(goal, 1, &reducts, then);
            }
            (RelationKind::Equal, [Term::Hole, known] | [known, Term::Hole]) if *known != Term::Hole => {
                return then(self, &[known.clone(), known.clone()].into());
            }
            (RelationKind::Convertible { by }, [Term::Hole, known] | [known, Term::Hole]) if *known != Term::Hole => {
                let Some(normal) = self.normal_form(by, known) else { return Flow::Continue(()) };
                return self.offer(goal, usize::from(goal[1] == Term::Hole), &[normal], then);
            }
            _ if goal.contains(&Term::Hole) => return self.delay(relation, goal, then),
            (RelationKind::Equal, [one, other]) => self.unify(one, other),
            (RelationKind::Convertible { by }, [one, other]) => self.convertible(by, one, other),
            (RelationKind::Member, [term]) if !self.variant.may_be_member(relation, term) => false,
            (RelationKind::Fresh, [Term::Atom(atom), term]) => !self.independent_of(term, *atom).mentions(*atom),
            (RelationKind::WellFormed { entry }, [context]) => {
                return self.are_well_formed(entry, context, &mut |solver| then(solver, goal));
            }
            _ if goal.iter().any(Term::has_unknown) => return self.delay(relation, goal, then),
            (RelationKind::Member, _) => true,
            (RelationKind::Unequal, [one, other]) => one != other || !one.is_ground(),
            (RelationKind::Less, [Term::Integer(one), Term::Integer(other)]) => one < other,
            (RelationKind::AtMost, [Term::Integer(one), Term::Integer(other)]) => one <= other,
            _ => false,
        };
        if holds { then(self, goal) } else { Flow::Continue(()) }
    }

    /// Answers `goal` with each of the `values` that fits at `position`.
    fn offer(&mut self, goal: &Terms, position: usize, values: &[Term], then: Then<'_, 'a>) -> Flow {
        for (index, value) in values.iter().enumerate() {
            self.attempt_among(index + 1 < values.len(), |solver| {
                let fits = solver.unify(value, &goal[position]);
                if fits { then(solver, &goal.with(position, value)) } else { Flow::Continue(()) }
            })?;
        }
        Flow::Continue(())
    }

    /// With a variable to look for, only its last entry counts.
    fn look_up(&mut self, form: NotationId, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let (context, wanted) = goal.split_last().unwrap_or((&Term::Hole, &[]));
        let sought = wanted.first().and_then(Term::as_atom);
        for entry in context.entries().filter(|it| it.form() == Some(form) && (sought.is_none() || it.key() == sought))
        {
            self.attempt_among(sought.is_none(), |solver| {
                let parts = &entry.children()[1..];
                if !parts.iter().zip(wanted).all(|(part, wanted)| solver.unify(part, wanted)) {
                    return Flow::Continue(());
                }
                let answer = parts.iter().chain([context]).map(|term| solver.store.resolve(term)).collect();
                then(solver, &answer)
            })?;
            if sought.is_some() {
                return Flow::Continue(());
            }
        }
        if context.entries().last().is_some_and(|first| first.children()[0].is_gap()) {
            self.doubt("a part of a context is not known");
        }
        Flow::Continue(())
    }

    /// `body[value/atom] = result`. With no body, it guesses the one that abstracts every occurrence of the value.
    fn substitute(&mut self, relation: RelationId, atom: Atom, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let mut answer = goal.clone();
        let sorts = &self.grammar[relation].sorts;
        if answer[1] == Term::Hole {
            answer[1] = self.fresh_unknown(sorts[1]);
        }
        if answer[0] == Term::Hole {
            self.doubt("a substitution was undone by guessing");
            answer[0] = match &goal[3] {
                Term::Hole => self.fresh_unknown(sorts[0]),
                result => result.abstracted(&answer[1], atom, &mut || true),
            };
        }
        let result = self.independent_of(&answer[0], atom).substitute(atom, &answer[1]);
        if !self.burn(result.nodes() as u64 / 16) {
            return Flow::Continue(());
        }
        self.offer(&answer, 3, &[result], then)
    }

    fn calculate(&mut self, relation: RelationId, operation: Operation, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let integer = |index: usize| if let Term::Integer(integer) = goal[index] { Some(integer) } else { None };
        let (position, value) = match (operation, [0, 1, 2].map(integer)) {
            _ if goal.iter().any(|term| !term.is_gap() && !matches!(term, Term::Integer(_))) => {
                return Flow::Continue(());
            }
            (Operation::Plus, [Some(left), Some(right), _]) => (2, left.checked_add(right)),
            (Operation::Minus, [Some(left), Some(right), _]) => (2, left.checked_sub(right)),
            (Operation::Times, [Some(left), Some(right), _]) => (2, left.checked_mul(right)),
            (Operation::Max, [Some(left), Some(right), _]) => (2, Some(left.max(right))),
            (Operation::Min, [Some(left), Some(right), _]) => (2, Some(left.min(right))),
            (Operation::Plus, [None, Some(right), Some(sum)]) => (0, sum.checked_sub(right)),
            (Operation::Plus, [Some(left), None, Some(sum)]) => (1, sum.checked_sub(left)),
            (Operation::Minus, [None, Some(right), Some(difference)]) => (0, difference.checked_add(right)),
            (Operation::Minus, [Some(left), None, Some(difference)]) => (1, left.checked_sub(difference)),
            _ => return self.delay(relation, goal, then),
        };
        let Some(value) = value else {
            self.doubt("an integer needs more than 64 bits");
            return Flow::Continue(());
        };
        self.offer(goal, position, &[Term::Integer(value)], then)
    }

    /// Each entry has a variable of its own, and meets the judgment `entry`.
    fn are_well_formed(&mut self, entry: RelationId, context: &Term, then: Next<'_, 'a>) -> Flow {
        let Some(before) = context.children().first().filter(|_| self.mode != Mode::Generating) else {
            return then(self);
        };
        let mut others = context.children().iter().enumerate().filter(|(index, _)| *index != 1);
        if context.key().is_some_and(|atom| others.any(|(_, part)| part.mentions(atom))) {
            return Flow::Continue(());
        }
        deep(|| {
            self.are_well_formed(entry, before, &mut |solver| {
                let goal = [solver.store.resolve(context)].into();
                solver.solve(entry, &goal, Allowed::All, &mut |solver, _| then(solver))
            })
        })
    }
}

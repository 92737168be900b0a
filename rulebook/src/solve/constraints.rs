//! Goals that wait for an unknown, and are settled when the derivation is otherwise whole.
//!
//! Those on finite sorts are solved exactly, as a problem of constraints. For the others, small values are tried.

use gainsay_kit::deep;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Flow, Mode, Next, Solver, Then};
use crate::compile::{Allowed, Row, members};
use crate::model::{RelationId, Term, Terms, form_bit};

/// A table's goal. Each argument is a variable of the problem.
struct Constraint<'a> {
    rows: &'a [Row],
    variables: SmallVec<[usize; 4]>,
}

/// For each variable, a bit for each member of its sort that it may still be. The members of a finite sort are
/// declared one after another, so their bits differ.
type Domains = Vec<u64>;

impl<'a> Solver<'a> {
    /// Answers `goal` with unknowns for its holes, and keeps it for later.
    pub(super) fn delay(&mut self, relation: RelationId, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let sorts = &self.grammar[relation].sorts;
        self.attempt(|solver| {
            let closed =
                |(term, &sort): (&Term, _)| if *term == Term::Hole { solver.fresh_unknown(sort) } else { term.clone() };
            let goal: Terms = goal.iter().zip(sorts).map(closed).collect();
            if solver.mode != Mode::Generating {
                solver.delayed.push((relation, goal.clone()));
            }
            then(solver, &goal)
        })
    }

    /// Fills in each argument on which all the rows that fit agree. If more than one fits, the rest has to wait.
    pub(super) fn ask_table(&mut self, relation: RelationId, rows: &[Row], goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let fits = |row: &&Row| row.iter().zip(goal).all(|(form, term)| term.form().is_none_or(|own| own == *form));
        let Some(first) = rows.iter().find(fits) else { return Flow::Continue(()) };
        let agreed = |index: usize| rows.iter().filter(fits).all(|row| row[index] == first[index]);
        self.attempt(|solver| {
            let mut answer = goal.clone();
            for index in (0..goal.len()).filter(|&index| goal[index].form().is_none() && agreed(index)) {
                answer[index] = Term::Constant(first[index]);
                if !solver.unify(&goal[index], &answer[index]) {
                    return Flow::Continue(());
                }
            }
            if answer.iter().any(Term::is_gap) { solver.delay(relation, &answer, then) } else { then(solver, &answer) }
        })
    }

    /// Solves the delayed goals from the one numbered `first` on.
    pub(crate) fn settle(&mut self, first: usize, then: Next<'_, 'a>) -> Flow {
        self.settle_these(Vec::new(), first, then)
    }

    fn settle_these(&mut self, mut waiting: Vec<usize>, first_new: usize, then: Next<'_, 'a>) -> Flow {
        let end = self.delayed.len();
        waiting.extend(first_new..end);
        if waiting.is_empty() {
            return then(self);
        }
        if !self.burn(1 + waiting.len() as u64 / 8) {
            return Flow::Continue(());
        }
        let has_table = |index: usize| self.variant.definition(self.delayed[index].0).table.is_some();
        let resolved = |index: usize| self.store.resolve_all(&self.delayed[index].1);
        if let Some(at) =
            waiting.iter().position(|&index| !has_table(index) && resolved(index) != self.delayed[index].1)
        {
            let index = waiting.remove(at);
            let (relation, goal) = (self.delayed[index].0, resolved(index));
            return self.solve(relation, &goal, Allowed::All, &mut |solver, _| {
                deep(|| solver.settle_these(waiting.clone(), end, then))
            });
        }
        let (tabled, others): (Vec<_>, Vec<_>) = waiting.iter().partition(|&&index| has_table(index));
        if !tabled.is_empty() {
            return self.attempt(|solver| {
                if !solver.label(&tabled) {
                    return Flow::Continue(());
                }
                if !others.is_empty() {
                    solver.doubt("only one solution for the grades was tried");
                }
                solver.settle_these(others, end, then)
            });
        }
        let unknown = resolved(waiting[0]).iter().flat_map(Term::unknowns).next();
        self.doubt("a part that the term leaves out had to be guessed");
        let Some(unknown) = unknown else { return Flow::Continue(()) };
        for member in self.small_members(self.store.sort_of(unknown)) {
            self.attempt(|solver| {
                let fits = solver.bind(unknown, &member);
                if fits { solver.settle_these(waiting.clone(), end, then) } else { Flow::Continue(()) }
            })?;
        }
        Flow::Continue(())
    }

    /// Binds the unknowns of these delayed goals so that all of them hold, if that is possible.
    fn label(&mut self, goals: &[usize]) -> bool {
        let variant = self.variant;
        let mut numbers: FxHashMap<Term, usize> = FxHashMap::default();
        let mut terms: Vec<Term> = Vec::new();
        let mut constraints = Vec::new();
        for (relation, goal) in goals.iter().map(|&index| &self.delayed[index]) {
            let number = |term: &Term| {
                *numbers.entry(self.store.walk(term)).or_insert_with_key(|term| {
                    terms.push(term.clone());
                    terms.len() - 1
                })
            };
            let rows = variant.definition(*relation).table.as_deref().unwrap_or_default();
            constraints.push(Constraint { rows, variables: goal.iter().map(number).collect() });
        }
        let mut watchers = vec![Vec::new(); terms.len()];
        for (index, constraint) in constraints.iter().enumerate() {
            constraint.variables.iter().for_each(|&variable| watchers[variable].push(index));
        }
        let domains = terms.iter().map(|term| term.form().map_or(u64::MAX, form_bit)).collect();
        let problem = Problem { constraints, watchers };
        let Some(domains) = self.narrow(&problem, domains, (0..goals.len()).collect()) else { return false };
        terms.iter().zip(domains).all(|(term, domain)| {
            let &Term::Unknown(unknown) = term else { return true };
            let member = self.grammar[self.store.sort_of(unknown)].forms.iter().find(|&&form| form_bit(form) == domain);
            member.is_some_and(|&form| self.bind(unknown, &Term::Constant(form)))
        })
    }

    /// Narrows the domains by the `queue` of constraints and all that follows, and then tries the values of a variable.
    fn narrow(&mut self, problem: &Problem<'_>, mut domains: Domains, mut queue: Vec<usize>) -> Option<Domains> {
        while let Some(index) = queue.pop() {
            let Constraint { rows, variables } = &problem.constraints[index];
            let mut supported: SmallVec<[u64; 4]> = variables.iter().map(|_| 0).collect();
            let is_consistent = |row: &&Row| {
                (0..row.len()).all(|at| {
                    domains[variables[at]] & form_bit(row[at]) != 0
                        && (0..at).all(|other| variables[other] != variables[at] || row[other] == row[at])
                })
            };
            for row in rows.iter().filter(is_consistent) {
                supported.iter_mut().zip(row).for_each(|(bits, &form)| *bits |= form_bit(form));
            }
            for (&variable, bits) in variables.iter().zip(supported) {
                if bits == 0 {
                    return None;
                }
                if std::mem::replace(&mut domains[variable], bits) != bits {
                    queue.extend(problem.watchers[variable].iter().filter(|&&other| other != index));
                }
            }
        }
        let Some(open) = domains.iter().position(|domain| domain.count_ones() > 1) else { return Some(domains) };
        let mut values: Vec<_> = members(domains[open]).collect();
        let first = self.preferred(open as u32, values.len());
        values.rotate_left(first);
        values.into_iter().find_map(|value| {
            let mut narrower = self.burn(1).then(|| domains.clone())?;
            narrower[open] = 1 << value;
            deep(|| self.narrow(problem, narrower, problem.watchers[open].clone()))
        })
    }
}

struct Problem<'a> {
    constraints: Vec<Constraint<'a>>,
    /// For each variable, the constraints that mention it.
    watchers: Vec<Vec<usize>>,
}

//! Finds the arguments that make a function's result the goal.

use std::ops::Range;

use gainsay_engine::Choices;

use super::weights::recent_first;
use crate::{Index, Level, Shape, Tree};

/// A way to meet a goal by applying something that is in scope.
pub struct Call<H, S: Shape> {
    /// What is applied, as the generator names it.
    pub head: H,
    /// Its arguments, as far as the goal decides them.
    pub arguments: Vec<Option<Tree<S>>>,
}

impl<H, S: Shape> Call<H, S> {
    /// How many arguments are left to be generated.
    pub fn undecided(&self) -> usize {
        self.arguments.iter().filter(|argument| argument.is_none()).count()
    }
}

/// The calls that give one goal.
pub struct Calls<'g, H, S: Shape> {
    goal: &'g Tree<S>,
    found: Vec<Call<H, S>>,
}

impl<'g, H: Copy, S: Shape> Calls<'g, H, S> {
    /// None so far.
    pub fn towards(goal: &'g Tree<S>) -> Self {
        Self { goal, found: Vec::new() }
    }

    /// Adds a call of `head` for each of its [`results`] that matches the goal. Its type was declared `offset`
    /// variables further out. The innermost head should be offered first.
    #[inline]
    pub fn offer<'t>(&mut self, head: H, offset: u32, results: impl Iterator<Item = (u32, &'t Tree<S>)>)
    where
        S: 't,
    {
        for (count, result) in results {
            if may_match(result, self.goal)
                && let Some(arguments) = match_goal(result, count, offset, self.goal)
            {
                self.found.push(Call { head, arguments });
            }
        }
    }

    /// One of them, more often of an inner head.
    pub fn draw(self, choices: &mut Choices) -> Option<Call<H, S>> {
        recent_first(choices, self.found)
    }
}

/// Each number of arguments in `arity` that a function of the type `ty` can take, with what is then left of that type.
pub fn results<'t, S: Shape>(
    ty: &'t Tree<S>,
    arity: Range<u32>,
    codomain: impl Fn(&'t Tree<S>) -> Option<&'t Tree<S>>,
) -> impl Iterator<Item = (u32, &'t Tree<S>)> {
    let first = (0..arity.start).try_fold(ty, |ty, _| codomain(ty)).filter(|_| !arity.is_empty());
    let next =
        move |&(count, ty): &(u32, _)| if count + 1 < arity.end { Some((count + 1, codomain(ty)?)) } else { None };
    std::iter::successors(first.map(|ty| (arity.start, ty)), next)
}

/// A quick test that most results fail, since they are closed and another term, or too large.
#[inline]
pub(super) fn may_match<S: Shape>(pattern: &Tree<S>, goal: &Tree<S>) -> bool {
    if pattern.loose() == 0 { pattern == goal } else { pattern.nodes() <= goal.nodes() }
}

/// Matches `pattern` with `goal`, to first order. The innermost `holes` variables of the pattern stand for
/// arguments; beyond those, its variable `i` is the goal's `i + offset`. Gives the arguments that the goal decides,
/// the first argument first.
pub fn match_goal<S: Shape>(
    pattern: &Tree<S>,
    holes: u32,
    offset: u32,
    goal: &Tree<S>,
) -> Option<Vec<Option<Tree<S>>>> {
    let mut matcher = Matcher { holes, offset, solutions: Vec::new() };
    matcher.matches(pattern, 0, goal).then(|| {
        matcher.solutions.resize(holes as usize, None);
        matcher.solutions
    })
}

struct Matcher<S: Shape> {
    holes: u32,
    offset: u32,
    solutions: Vec<Option<Tree<S>>>,
}

impl<S: Shape> Matcher<S> {
    fn matches(&mut self, pattern: &Tree<S>, depth: u32, goal: &Tree<S>) -> bool {
        if pattern.loose() <= depth {
            return pattern == goal;
        } else if pattern.nodes() > goal.nodes() {
            return false;
        }
        match pattern.as_variable() {
            Some(Index(index)) if index >= depth + self.holes => {
                goal.as_variable() == Some(Index(index - self.holes + self.offset))
            }
            Some(Index(index)) => {
                let hole = Index(index - depth).level(self.holes);
                let Some((Level(place), solution)) = hole.zip(goal.strengthen(depth)) else { return false };
                self.solutions.resize(self.holes as usize, None);
                *self.solutions[place as usize].get_or_insert_with(|| solution.clone()) == solution
            }
            None => pattern.zip(goal).is_some_and(|pairs| {
                pattern.descend(|| pairs.iter().all(|(binders, part, goal)| self.matches(part, depth + binders, goal)))
            }),
        }
    }
}

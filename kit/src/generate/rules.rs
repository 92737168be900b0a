//! The core of every generator: draw a rule by weight, try it, pay for it, and fall back on another.

use gainsay_engine::{Choices, deep};

use super::tactics::{Cost, Retry, Tactics};
use super::weights::{pick_by, weights_of};

/// The rules by which a generator `G` may build a `T`, the simplest first. Each has a name, a weight, and its code.
pub type Table<'r, G, T> = &'r [(&'static str, u32, &'r dyn Fn(&mut G) -> T)];

/// A generator that builds by weighted rules. One that has no state is just its [`Choices`].
///
/// ```
/// use gainsay_engine::Choices;
/// use gainsay_kit::generate::{Generate, Table, when};
///
/// /// A product of twos and threes whose value is `goal`.
/// fn product(choices: &mut Choices, goal: u32) -> Option<String> {
///     let rules: Table<'_, Choices, _> = &[
///         ("one", when(goal == 1, 1), &|_| Some("1".to_owned())),
///         ("double", when(goal % 2 == 0, 4), &|choices| Some(format!("2·{}", product(choices, goal / 2)?))),
///         ("triple", when(goal % 3 == 0, 4), &|choices| Some(format!("3·{}", product(choices, goal / 3)?))),
///     ];
///     choices.goal("product", |choices| choices.by_any(rules))
/// }
///
/// let choices = &mut Choices::from_seed(1, 30);
/// assert_eq!(product(choices, 9).as_deref(), Some("3·3·1"));
/// assert_eq!(product(choices, 10), None);
/// ```
pub trait Generate: Sized {
    /// How it backtracks.
    const TACTICS: Tactics = Tactics::PATIENT;

    /// Where its choices come from.
    fn source(&mut self) -> &mut Choices;

    /// The effort that it has left, if that is bounded.
    fn effort(&mut self) -> Option<&mut u32> {
        None
    }

    /// Whether one more rule may be tried, by any bound of the generator's own.
    fn may_try(&mut self) -> bool {
        true
    }

    /// Is put around each [`goal`](Self::goal), so that the generator may refuse it, or take back what a failure did.
    fn around_goal<T>(&mut self, meet: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        meet(self)
    }

    /// Runs `build` in a span of choices, which the shrinker may delete, or replace by an inner one with that `label`.
    fn span<T>(&mut self, label: &'static str, build: impl FnOnce(&mut Self) -> T) -> T {
        let span = self.source().open(label);
        let built = build(self);
        self.source().close(span);
        built
    }

    /// Runs `meet` in a span, if there is effort for one more goal.
    fn goal<T>(&mut self, label: &'static str, meet: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.around_goal(|this| (Self::TACTICS.cost != Cost::Goal || spend(this)).then(|| this.span(label, meet))?)
    }

    /// A goal that is taken up about `times` in every `out_of`.
    fn perhaps<T>(
        &mut self,
        label: &'static str,
        times: u32,
        out_of: u32,
        build: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.goal(label, |this| this.source().chance(times, out_of).then(|| build(this)))
    }

    /// What one of `rules` builds. It is drawn by weight, and is the first if all weights are zero.
    fn by_one<T>(&mut self, rules: Table<'_, Self, T>) -> T {
        let (.., build) = pick_by(self.source(), rules, |(_, weight, _)| *weight).unwrap_or(&rules[0]);
        build(self)
    }

    /// Draws from `rules` by weight until one succeeds, as far as the generator's tactics allow.
    fn by_any<T>(&mut self, rules: Table<'_, Self, Option<T>>) -> Option<T> {
        let mut weights = weights_of(rules, |(_, weight, _)| *weight);
        self.backtrack(Self::TACTICS, &mut weights, |this, place| rules[place].2(this).ok_or(Self::TACTICS.retry))
    }

    /// The same as [`by_any`](Self::by_any), for `options` that are values, each with its weight.
    fn try_each<R, T>(
        &mut self,
        tactics: Tactics,
        options: &[(R, u32)],
        mut attempt: impl FnMut(&mut Self, &R) -> Option<T>,
    ) -> Option<T> {
        let mut weights = weights_of(options, |(_, weight)| *weight);
        self.backtrack(tactics, &mut weights, |this, place| attempt(this, &options[place].0).ok_or(tactics.retry))
    }

    /// The same, for the places of `weights`. An `attempt` that fails says whether it is worth another.
    fn backtrack<T>(
        &mut self,
        tactics: Tactics,
        weights: &mut [u32],
        mut attempt: impl FnMut(&mut Self, usize) -> Result<T, Retry>,
    ) -> Option<T> {
        let mut found = None;
        try_rules(self, tactics, weights, &mut |this, place| attempt(this, place).map(|built| found = Some(built)));
        found
    }

    /// The first of so many `attempts` that succeeds. Each starts with this much `effort`, and is told its number.
    fn afresh<T>(
        &mut self,
        attempts: u32,
        effort: u32,
        mut attempt: impl FnMut(&mut Self, u32) -> Option<T>,
    ) -> Option<T> {
        (0..attempts).find_map(|number| {
            self.effort().into_iter().for_each(|left| *left = effort);
            attempt(self, number)
        })
    }

    /// Builds up to `most` elements, each in a span. `element` is told its place, and says whether to go on.
    fn repeat(&mut self, label: &'static str, most: usize, mut element: impl FnMut(&mut Self, usize) -> bool) {
        (0..most).all(|place| self.span(label, |this| element(this, place)));
    }

    /// True `times` for every `against` times that it is false.
    fn odds(&mut self, times: u32, against: u32) -> bool {
        self.source().chance(times, times + against)
    }

    /// One of `options`, each with its weight, unless all weights are zero.
    fn one_of<T: Clone>(&mut self, options: &[(T, u32)]) -> Option<T> {
        pick_by(self.source(), options, |(_, weight)| *weight).map(|(option, _)| option.clone())
    }

    /// Runs `build` while a `field` of the generator has another `value`.
    fn with<V, T>(&mut self, field: fn(&mut Self) -> &mut V, value: V, build: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(field(self), value);
        let built = build(self);
        *field(self) = outside;
        built
    }

    /// Runs `build` while a `stack` of the generator, such as its context, has more `entries`.
    fn within<E, T>(
        &mut self,
        stack: fn(&mut Self) -> &mut Vec<E>,
        entries: impl IntoIterator<Item = E>,
        build: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = stack(self).len();
        stack(self).extend(entries);
        let built = build(self);
        stack(self).truncate(outside);
        built
    }
}

impl Generate for Choices {
    fn source(&mut self) -> &mut Choices {
        self
    }
}

/// The loop behind every way to backtrack. The closure's type is hidden, so that it is compiled once for a generator.
fn try_rules<G: Generate>(
    generator: &mut G,
    tactics: Tactics,
    weights: &mut [u32],
    attempt: &mut dyn FnMut(&mut G, usize) -> Result<(), Retry>,
) -> Option<()> {
    for _ in 0..tactics.tries {
        if !generator.may_try() || (tactics.cost == Cost::Try && !spend(generator)) {
            return None;
        }
        if tactics.cost == Cost::Failure && generator.effort().is_some_and(|left| *left == 0) {
            let simplest = weights.iter().position(|&weight| weight > 0)?;
            return deep(|| attempt(generator, simplest)).ok();
        }
        let place = generator.source().weighted(weights)?;
        match deep(|| attempt(generator, place)) {
            Ok(()) => return Some(()),
            Err(retry) => retry.reweigh(weights, place),
        }
        if tactics.cost == Cost::Failure {
            spend(generator);
        }
    }
    None
}

/// Takes one unit of effort, and says whether there was one.
fn spend(generator: &mut impl Generate) -> bool {
    generator.effort().is_none_or(|left| std::mem::replace(left, left.saturating_sub(1)) > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A generator that has this much effort.
    struct Bounded(Choices, u32);

    impl Generate for Bounded {
        fn source(&mut self) -> &mut Choices {
            &mut self.0
        }

        fn effort(&mut self) -> Option<&mut u32> {
            Some(&mut self.1)
        }
    }

    /// The rules that are tried, in order of their places, when all fail. The first of four has no weight.
    fn tried(tries: usize, retry: Retry, cost: Cost, effort: u32) -> Vec<usize> {
        let mut tried = Vec::new();
        Bounded(Choices::from_seed(1, 30), effort).backtrack(
            Tactics { tries, retry, cost },
            &mut [0, 3, 2, 1],
            |_, it| {
                tried.push(it);
                Err::<(), _>(retry)
            },
        );
        tried.sort_unstable();
        tried
    }

    #[test]
    fn a_rule_that_fails_is_drawn_again_only_if_the_tactics_say_so() {
        assert_eq!(tried(9, Retry::Never, Cost::Nothing, 0), [1, 2, 3]);
        assert_eq!(tried(9, Retry::Replaced, Cost::Nothing, 0), [1, 2, 3]);
        assert_eq!(tried(9, Retry::Always, Cost::Nothing, 0).len(), 9);
    }

    #[test]
    fn effort_bounds_the_tries() {
        assert_eq!(tried(9, Retry::Always, Cost::Try, 2).len(), 2);
        assert_eq!(tried(9, Retry::Always, Cost::Failure, 2).len(), 3);
        assert_eq!(tried(9, Retry::Never, Cost::Failure, 0), [1]);
    }
}

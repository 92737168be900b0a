//! Rules that are values, for a generator that tells them apart by a `match`.

use super::rules::Generate;

/// What any generator can do with rules that are values.
pub trait Search: Generate {
    /// Draws from `rules`, the simplest first, by weight and without replacement, until `attempt` succeeds with one.
    /// The choices that it takes are a span with the given `label`.
    ///
    /// ```
    /// use gainsay_engine::Choices;
    /// use gainsay_kit::generate::Search;
    ///
    /// /// A product of twos and threes whose value is `goal`.
    /// fn product(choices: &mut Choices, goal: u32) -> Option<String> {
    ///     choices.first_of("product", [(1, 1), (2, 4), (3, 4)], |choices, factor| match factor {
    ///         1 => (goal == 1).then(|| "1".to_owned()),
    ///         _ if goal % factor == 0 => Some(format!("{factor}·{}", product(choices, goal / factor)?)),
    ///         _ => None,
    ///     })
    /// }
    ///
    /// let choices = &mut Choices::from_seed(1, 30);
    /// assert_eq!(product(choices, 9).as_deref(), Some("3·3·1"));
    /// assert_eq!(product(choices, 10), None);
    /// ```
    fn first_of<R: Copy, T, const N: usize>(
        &mut self,
        label: &'static str,
        rules: [(R, u32); N],
        mut attempt: impl FnMut(&mut Self, R) -> Option<T>,
    ) -> Option<T> {
        self.goal(label, |this| this.try_each(Self::TACTICS, &rules, |this, &rule| attempt(this, rule)))
    }
}

impl<G: Generate> Search for G {}

//! A generator with the usual tactics.

use gainsay_engine::Choices;

use super::rules::Generate;

/// A generator that tries rules until one of them works.
///
/// ```
/// use gainsay_engine::Choices;
/// use gainsay_kit::generate::Search;
///
/// struct Builder(Choices, u32);
///
/// impl Search for Builder {
///     fn choices(&mut self) -> &mut Choices {
///         &mut self.0
///     }
///
///     fn patience(&mut self) -> &mut u32 {
///         &mut self.1
///     }
/// }
///
/// /// A product of twos and threes whose value is `goal`.
/// fn product(builder: &mut Builder, goal: u32) -> Option<String> {
///     builder.first_of("product", [(1, 1), (2, 4), (3, 4)], |builder, factor| match factor {
///         1 => (goal == 1).then(|| "1".to_owned()),
///         _ if goal % factor == 0 => Some(format!("{factor}·{}", product(builder, goal / factor)?)),
///         _ => None,
///     })
/// }
///
/// let builder = &mut Builder(Choices::from_seed(1, 30), 100);
/// assert_eq!(product(builder, 9).as_deref(), Some("3·3·1"));
/// assert_eq!(product(builder, 10), None);
/// ```
pub trait Search: Sized {
    /// Where the generator's choices come from.
    fn choices(&mut self) -> &mut Choices;

    /// How many more rules may fail. When none may, only the first rule that has a weight is tried.
    fn patience(&mut self) -> &mut u32;

    /// Draws from `rules`, the simplest first, by weight and without replacement, until `attempt` succeeds with one.
    /// The choices that it takes are a span with the given `label`.
    fn first_of<R: Copy, T, const N: usize>(
        &mut self,
        label: &'static str,
        rules: [(R, u32); N],
        mut attempt: impl FnMut(&mut Self, R) -> Option<T>,
    ) -> Option<T> {
        self.goal(label, |this| this.try_each(Self::TACTICS, &rules, |this, &rule| attempt(this, rule)))
    }
}

impl<S: Search> Generate for S {
    fn source(&mut self) -> &mut Choices {
        self.choices()
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(self.patience())
    }
}

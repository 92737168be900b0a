//! Single draws by weight, and sizes.

use gainsay_engine::Choices;
use smallvec::SmallVec;

/// The weights of one draw. There are seldom so many that they have to be allocated.
pub(super) type Weights = SmallVec<[u32; 16]>;

/// Declares an enum with a weight beside each variant, and lists those in its constant `WEIGHTS`. See
/// [`NearMisses`](crate::generate::NearMisses) for an example.
#[macro_export]
macro_rules! weighted_enum {
    ($(#[$doc:meta])* $vis:vis enum $name:ident { $($(#[$meta:meta])* $variant:ident = $weight:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $vis enum $name { $($(#[$meta])* $variant,)* }

        impl $name {
            $vis const WEIGHTS: [(Self, u32); [$($weight),*].len()] = [$((Self::$variant, $weight)),*];
        }
    };
}

/// `weight` if the `condition` holds, and otherwise zero.
#[inline]
pub fn when(condition: bool, weight: u32) -> u32 {
    if condition { weight } else { 0 }
}

/// The weight in the first of the named `situations` that holds. If none does, it is zero.
#[inline]
pub fn weight_in(situations: &[(&'static str, bool, u32)]) -> u32 {
    situations.iter().find(|(_, holds, _)| *holds).map_or(0, |(.., weight)| *weight)
}

/// One of `rules`, drawn by weight. The first is the simplest, and is taken if all weights are zero.
pub fn choose<R: Clone, const N: usize>(choices: &mut Choices, rules: [(R, u32); N]) -> R {
    pick_by(choices, &rules, |(_, weight)| *weight).unwrap_or(&rules[0]).0.clone()
}

/// One of `options`, drawn by its `weight`, unless all weights are zero.
pub fn pick_by<'a, T>(choices: &mut Choices, options: &'a [T], weight: impl Fn(&T) -> u32) -> Option<&'a T> {
    choices.weighted(&weights_of(options, weight)).map(|place| &options[place])
}

/// The `weight` of each of the `options`. Collecting them would check the room that is left for each.
#[inline]
pub(super) fn weights_of<T>(options: &[T], mut weight: impl FnMut(&T) -> u32) -> Weights {
    let mut weights = Weights::from_elem(0, options.len());
    for (own, option) in weights.iter_mut().zip(options) {
        *own = weight(option);
    }
    weights
}

/// The weights of candidates that are listed innermost first. Inner ones are likelier, so that binders get used.
pub fn recency() -> impl Iterator<Item = u32> {
    (1..).map(|rank| 1 + 8 / rank)
}

/// One of `candidates`, drawn by [`recency`].
///
/// ```
/// use gainsay_engine::Choices;
/// use gainsay_kit::generate::recent_first;
///
/// let booleans = vec![0, 2];
/// assert!(matches!(recent_first(&mut Choices::from_seed(1, 30), booleans), Some(0 | 2)));
/// ```
pub fn recent_first<T>(choices: &mut Choices, mut candidates: Vec<T>) -> Option<T> {
    let mut ranks = recency();
    let weights = weights_of(&candidates, |_| ranks.next().unwrap_or(1));
    choices.weighted(&weights).map(|place| candidates.swap_remove(place))
}

/// The most nodes in a type that a generator should go on with. Types are copied into annotations, so they multiply.
pub fn largest_type(choices: &Choices) -> usize {
    20 + choices.size() as usize
}

/// The size for each of the `parts` of a term. Below zero a size goes on falling, so that a generator can set a floor.
pub fn smaller(size: i32, parts: usize) -> i32 {
    if size > 0 { (size - 1) / parts.max(1) as i32 } else { size - 1 }
}

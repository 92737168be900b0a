//! Weighted choice among rules, with backtracking.

use gainsay_calculi::shared::deep;
use gainsay_engine::Choices;

/// A generator that tries rules until one of them works.
pub(crate) trait Search: Sized {
    fn choices(&mut self) -> &mut Choices;

    /// How many more rules may fail. When none may, only the first rule that has a weight is tried.
    fn patience(&mut self) -> &mut u32;

    /// Draws from `rules`, the simplest first, by weight and without replacement, until `attempt` succeeds with one.
    fn first_of<R: Copy, T, const N: usize>(
        &mut self,
        label: &'static str,
        rules: [(R, u32); N],
        mut attempt: impl FnMut(&mut Self, R) -> Option<T>,
    ) -> Option<T> {
        let span = self.choices().open(label);
        let mut weights = rules.map(|(_, weight)| weight);
        let mut found = None;
        while found.is_none() {
            let is_last_try = *self.patience() == 0;
            let drawn = if is_last_try {
                weights.iter().position(|&weight| weight > 0)
            } else {
                self.choices().weighted(&weights)
            };
            let Some(index) = drawn else { break };
            weights[index] = 0;
            found = deep(|| attempt(self, rules[index].0));
            if is_last_try {
                break;
            }
            let patience = self.patience();
            *patience = patience.saturating_sub(u32::from(found.is_none()));
        }
        self.choices().close(span);
        found
    }
}

/// One of `candidates`, which are listed innermost first. Inner ones are likelier, so that bound variables get used.
pub(crate) fn recent_first<T>(choices: &mut Choices, mut candidates: Vec<T>) -> Option<T> {
    let weights: Vec<u32> = (0..candidates.len() as u32).map(|rank| 1 + 8 / (rank + 1)).collect();
    choices.weighted(&weights).map(|index| candidates.swap_remove(index))
}

/// The most nodes in a type that a generator goes on with. Types are copied into annotations, so they multiply.
pub(crate) fn largest_type(choices: &Choices) -> usize {
    20 + choices.size() as usize
}

/// Which side conditions a case may ignore, how often, and how many more times. `M` names the conditions.
#[derive(Clone, Copy)]
pub(crate) struct NearMisses<M> {
    /// The one condition that this case ignores, if it is not any of them. Without a focus, the conditions that come
    /// up often would use up every miss before a rare one had its turn.
    focus: Option<M>,
    left: u32,
    one_in: u32,
    /// Whether this case may ignore a condition that comes up too seldom to wait for its turn.
    pub(crate) are_allowed: bool,
}

impl<M: Copy + PartialEq> NearMisses<M> {
    pub(crate) const NONE: Self = Self { focus: None, left: 0, one_in: 1, are_allowed: false };

    /// Most cases get none; those that get any get one or a few, early or late.
    pub(crate) fn draw(choices: &mut Choices, percent: u32, conditions: &[M]) -> Self {
        if !choices.chance(percent, 100) {
            return Self { are_allowed: percent > 0, ..Self::NONE };
        }
        let focus = if choices.chance(1, 6) { None } else { choices.pick(conditions).copied() };
        Self {
            focus,
            left: 1 + choices.weighted(&[5, 2, 1]).unwrap_or(0) as u32,
            one_in: 1 << choices.below(3),
            are_allowed: true,
        }
    }

    /// Whether to ignore `condition` here.
    pub(crate) fn strike(&mut self, choices: &mut Choices, condition: M) -> bool {
        let strikes =
            self.left > 0 && self.focus.is_none_or(|focus| focus == condition) && choices.chance(1, self.one_in);
        self.left -= u32::from(strikes);
        strikes
    }
}

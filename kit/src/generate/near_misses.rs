//! Cases that ignore a side condition.

use gainsay_engine::Choices;

use super::weights::{choose, pick_by};

/// Which side conditions a case may ignore, how often, and how many more times. `M` names the conditions.
///
/// The generator only breaks the rule. Whether the result is admitted is for the checker under test to say.
///
/// ```
/// use gainsay_engine::Choices;
/// use gainsay_kit::generate::NearMisses;
///
/// gainsay_kit::weighted_enum! {
///     enum Miss {
///         ArgumentType = 1,
///     }
/// }
///
/// let choices = &mut Choices::from_seed(1, 30);
/// let mut misses = NearMisses::draw(choices, 100, &Miss::WEIGHTS);
/// let wrong_arguments = (0..100).filter(|_| misses.strike(choices, Miss::ArgumentType)).count();
/// assert!((1..=3).contains(&wrong_arguments));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NearMisses<M> {
    /// The one condition that this case ignores, if it is not any of them. Without a focus, the conditions that come
    /// up often would use up every miss before a rare one had its turn.
    focus: Option<M>,
    left: u32,
    one_in: u32,
    /// Whether this case may ignore a condition that comes up too seldom to wait for its turn.
    pub are_allowed: bool,
}

impl<M: Copy + PartialEq> NearMisses<M> {
    /// No condition is ignored.
    pub const NONE: Self = Self { focus: None, left: 0, one_in: 1, are_allowed: false };

    /// The misses of one case. In `percent` of cases there are one to three, early or late, and as a rule all of
    /// one of the `conditions`, which is drawn by its weight.
    pub fn draw(choices: &mut Choices, percent: u32, conditions: &[(M, u32)]) -> Self {
        if !choices.chance(percent, 100) {
            return Self { are_allowed: percent > 0, ..Self::NONE };
        }
        let focus = if choices.chance(1, 6) { None } else { pick_by(choices, conditions, |(_, weight)| *weight) };
        Self {
            focus: focus.map(|(condition, _)| *condition),
            left: choose(choices, [(1, 5), (2, 2), (3, 1)]),
            one_in: 1 << choices.below(3),
            are_allowed: true,
        }
    }

    /// The one `condition` may be ignored, so many `times`.
    pub fn only(condition: M, times: u32) -> Self {
        Self { focus: Some(condition), left: times, one_in: 1, are_allowed: true }
    }

    /// The one condition that this case is about, even if its misses are used up.
    pub fn focus(&self) -> Option<M> {
        self.focus
    }

    /// Whether `condition` may still be ignored.
    pub fn may_strike(&self, condition: M) -> bool {
        self.left > 0 && self.focus.is_none_or(|focus| focus == condition)
    }

    /// Whether to ignore `condition` here.
    pub fn strike(&mut self, choices: &mut Choices, condition: M) -> bool {
        self.strike_at(choices, condition, self.one_in)
    }

    /// The same, at a place that has odds of its own.
    pub fn strike_at(&mut self, choices: &mut Choices, condition: M, one_in: u32) -> bool {
        let strikes = self.may_strike(condition) && choices.chance(1, one_in);
        if strikes {
            self.left -= 1;
            choices.note_near_miss(std::mem::discriminant(&condition));
        }
        strikes
    }
}

//! How a generator backtracks, and what that costs it.

/// How a generator goes about one goal.
#[derive(Clone, Copy, Debug)]
pub struct Tactics {
    /// The most rules that it tries.
    pub tries: usize,
    /// Whether it draws a rule again that has failed.
    pub retry: Retry,
    /// What uses up its [effort](super::Generate::effort).
    pub cost: Cost,
}

impl Tactics {
    /// Each rule may be tried once, and each failure costs effort.
    pub const PATIENT: Self = Self { tries: usize::MAX, retry: Retry::Never, cost: Cost::Failure };

    /// Each of a list of candidates may be tried once, at no cost. Their weights go with their ranks.
    pub const RANKED: Self = Self { tries: usize::MAX, retry: Retry::Replaced, cost: Cost::Nothing };
}

/// What takes one unit of effort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    /// A rule that fails. With no effort left, only the first rule that has a weight is tried.
    Failure,
    /// A rule that is tried. With no effort left, none is.
    Try,
    /// A [goal](super::Generate::goal). With no effort left, it fails at once.
    Goal,
    /// Nothing does.
    Nothing,
}

/// Whether a rule that has failed is drawn again for the same goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Retry {
    /// It is not.
    Never,
    /// It is not, and each later rule moves up to the weight of the one before it.
    Replaced,
    /// It is, with an eighth of its weight.
    Seldom,
    /// It is, as if it had not failed.
    Always,
}

impl Retry {
    /// Changes the `weights`, now that the rule at `place` has failed.
    pub(super) fn reweigh(self, weights: &mut [u32], place: usize) {
        match self {
            Self::Never => weights[place] = 0,
            Self::Replaced => {
                let mut freed = 0;
                for weight in weights[place..].iter_mut().filter(|weight| **weight > 0) {
                    std::mem::swap(weight, &mut freed);
                }
            }
            Self::Seldom => weights[place] /= 8,
            Self::Always => {}
        }
    }
}

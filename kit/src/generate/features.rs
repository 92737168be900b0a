//! Swarm testing: cases that each favour a few rules reach combinations that an even mix seldom does.

use gainsay_engine::Choices;

/// One of `levels`, as the weight of a rule for a whole case. A level of zero turns the rule off. The first is the
/// simplest.
///
/// ```
/// use gainsay_engine::Choices;
/// use gainsay_kit::generate::swarm;
///
/// let weights: Vec<_> = (0..20).map(|seed| swarm(&mut Choices::from_seed(seed, 30), &[0, 2, 8])).collect();
/// assert!(weights.contains(&0) && weights.contains(&8));
/// ```
pub fn swarm(choices: &mut Choices, levels: &[u32]) -> u32 {
    choices.pick(levels).copied().unwrap_or(0)
}

/// Declares a struct of weights, each with its levels, and its function `draw`, which takes a [`swarm`] of each.
#[macro_export]
macro_rules! swarm_struct {
    ($(#[$doc:meta])* $vis:vis struct $name:ident { $($(#[$meta:meta])* $field:ident: $levels:expr,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        $vis struct $name { $($(#[$meta])* $vis $field: u32,)* }

        impl $name {
            $vis fn draw(choices: &mut gainsay_engine::Choices) -> Self {
                Self { $($field: $crate::generate::swarm(choices, &$levels),)* }
            }
        }
    };
}

/// The few of a language's many features that one case has, each with its weight. `F` names them.
#[derive(Clone, Debug)]
pub struct Features<F>(Vec<(F, u32)>);

impl<F: Copy + PartialEq> Features<F> {
    /// No feature.
    pub const NONE: Self = Self(Vec::new());

    /// The weight of `feature`, which is zero if the case lacks it.
    pub fn weight(&self, feature: F) -> u32 {
        self.0.iter().find(|(own, _)| *own == feature).map_or(0, |(_, weight)| *weight)
    }

    /// Whether the case has `feature`.
    pub fn has(&self, feature: F) -> bool {
        self.weight(feature) > 0
    }

    /// Whether the case has any feature.
    pub fn has_any(&self) -> bool {
        !self.0.is_empty()
    }

    /// `weight` if the case has `feature`, and otherwise zero.
    pub fn if_on(&self, feature: F, weight: u32) -> u32 {
        if self.has(feature) { weight } else { 0 }
    }

    /// Gives `feature` this weight. Zero takes it away.
    pub fn set(&mut self, feature: F, weight: u32) {
        self.0.retain(|(own, _)| *own != feature);
        self.0.extend((weight > 0).then_some((feature, weight)));
    }

    /// Gives each of `features` the weight one.
    pub fn turn_on(&mut self, features: &[F]) {
        features.iter().for_each(|&feature| self.set(feature, 1));
    }

    /// Takes `feature` away.
    pub fn turn_off(&mut self, feature: F) {
        self.set(feature, 0);
    }
}

//! Rules as data: named side conditions that can be switched off, and named rules that can be counted.

use serde::{Deserialize, Serialize};

/// Which rules a run starts from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Edition {
    /// The paper with the least changes under which its theorems survive: every switch is on.
    #[default]
    Repaired,
    /// The paper as it stands: the repairs are off.
    Printed,
}

impl Edition {
    /// `repaired` or `printed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Repaired => "repaired",
            Self::Printed => "printed",
        }
    }
}

/// A side condition or a repair. Its name and sentence say what holds while it is on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Switch {
    /// The name within its calculus, such as `irrelevant-argument-is-value`.
    pub name: &'static str,
    /// What holds while the switch is on.
    pub statement: &'static str,
    /// Where the paper says so, and the report of a real system that got it wrong, if any.
    pub source: &'static str,
    /// Whether the paper lacks it, so that it is off under [`Edition::Printed`].
    pub is_repair: bool,
}

impl Switch {
    /// A condition that the paper has.
    pub const fn premise(name: &'static str, source: &'static str, statement: &'static str) -> Self {
        Self { name, statement, source, is_repair: false }
    }

    /// A condition that the paper lacks.
    pub const fn repair(name: &'static str, source: &'static str, statement: &'static str) -> Self {
        Self { name, statement, source, is_repair: true }
    }
}

/// An edition, and the switches that are flipped on top of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rules {
    edition: Edition,
    flipped: Vec<String>,
}

impl Rules {
    /// The rules of `edition`, with nothing flipped.
    pub fn new(edition: Edition) -> Self {
        Self { edition, flipped: Vec::new() }
    }

    /// Flips the switch `CALCULUS/NAME`: off if the edition has it on, and on otherwise. Naming it twice flips it once.
    #[must_use]
    pub fn flip(mut self, switch: &str) -> Self {
        if !self.flipped.iter().any(|name| name == switch) {
            self.flipped.push(switch.to_owned());
        }
        self
    }

    /// The edition underneath.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// The full names of the flipped switches.
    pub fn flipped(&self) -> &[String] {
        &self.flipped
    }

    /// The names, without their prefix, of the flipped switches that belong to `calculus`.
    pub fn flipped_in<'a>(&'a self, calculus: &'a str) -> impl Iterator<Item = &'a str> {
        self.flipped.iter().filter_map(move |name| name.strip_prefix(calculus)?.strip_prefix('/'))
    }
}

/// A calculus's switches, as an enum. Implement it with [`switches!`](crate::switches).
pub trait SwitchName: Copy {
    /// Every switch, in the order of [`index`](Self::index).
    const ALL: &'static [Switch];

    /// This switch's place in [`ALL`](Self::ALL).
    fn index(self) -> usize;
}

/// A calculus's typing and reduction rules, as an enum. Implement it with [`rules!`](crate::rules).
pub trait RuleName: Copy {
    /// The paper's name for every rule, in the order of [`index`](Self::index).
    const ALL: &'static [&'static str];

    /// This rule's place in [`ALL`](Self::ALL).
    fn index(self) -> usize;

    /// The paper's name for this rule.
    fn name(self) -> &'static str {
        Self::ALL[self.index()]
    }
}

/// Declares a calculus's switches: each a `premise` or a `repair`, with its name, source and sentence.
///
/// ```
/// gainsay_engine::switches! {
///     pub enum Premise {
///         ArgumentIsValue = premise("argument-is-value", "T_IAPP", "An erased argument is a value."),
///     }
/// }
/// ```
#[macro_export]
macro_rules! switches {
    ($(#[$meta:meta])* $vis:vis enum $name:ident {
        $($(#[$inner:meta])* $variant:ident = $kind:ident($text:expr, $source:expr, $statement:expr $(,)?)),* $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $vis enum $name { $($(#[$inner])* $variant),* }

        impl $crate::SwitchName for $name {
            const ALL: &'static [$crate::Switch] = &[$($crate::Switch::$kind($text, $source, $statement)),*];

            fn index(self) -> usize {
                self as usize
            }
        }

        const _: () = assert!(<$name as $crate::SwitchName>::ALL.len() <= $crate::Probe::CAPACITY);
    };
}

/// Declares a calculus's rules, each with its name in the paper.
///
/// ```
/// gainsay_engine::rules! {
///     pub enum Rule { Var = "T_VAR", App = "T_APP" }
/// }
/// ```
#[macro_export]
macro_rules! rules {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($(#[$inner:meta])* $variant:ident = $text:expr),* $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $vis enum $name { $($(#[$inner])* $variant),* }

        impl $crate::RuleName for $name {
            const ALL: &'static [&'static str] = &[$($text),*];

            fn index(self) -> usize {
                self as usize
            }
        }

        const _: () = assert!(<$name as $crate::RuleName>::ALL.len() <= $crate::Probe::CAPACITY);
    };
}

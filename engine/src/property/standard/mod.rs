//! The standard properties and the whole command line, for a calculus of your own.
//!
//! Implement [`Case`](crate::Case) and [`Language`] for your terms, and call [`suite`]. `docs/your-calculus.md` does so for a
//! dependent calculus. Here the terms are sums of ones:
//!
//! ```
//! use gainsay_engine::standard::{self, Language};
//! use gainsay_engine::{Case, Choices, Class, Diagnostic, Probe, Span, testing};
//!
//! #[derive(Clone, PartialEq, Eq, Hash)]
//! struct Sum(Vec<u32>);
//!
//! impl Case for Sum {
//!     const EXTENSION: &'static str = "sum";
//!
//!     fn print(&self) -> String {
//!         self.0.iter().map(u32::to_string).collect::<Vec<_>>().join(" + ")
//!     }
//!
//!     fn parse(text: &str) -> Result<Self, Diagnostic> {
//!         let numbers = text.split('+').map(|word| word.trim().parse()).collect::<Result<_, _>>();
//!         numbers.map(Self).map_err(|_| Diagnostic::new(Class::Parse, "sum", Span::default(), "expected numbers"))
//!     }
//!
//!     fn nodes(&self) -> usize {
//!         self.0.len()
//!     }
//! }
//!
//! impl Language for Sum {
//!     const NAME: &'static str = "sums";
//!     type Type = &'static str;
//!
//!     fn infer(&self, _: &Probe) -> Result<Self::Type, Diagnostic> {
//!         Ok(if self.0.iter().sum::<u32>() % 2 == 0 { "even" } else { "odd" })
//!     }
//!
//!     fn check(&self, ty: &Self::Type, probe: &Probe) -> Result<(), Diagnostic> {
//!         let wrong = Diagnostic::new(Class::Type, "parity", Span::default(), format!("this is not {ty}"));
//!         if self.infer(probe)? == *ty { Ok(()) } else { Err(wrong) }
//!     }
//!
//!     fn print_type(ty: &Self::Type) -> String {
//!         ty.to_string()
//!     }
//!
//!     fn steps(&self, _: &Probe) -> Vec<Self> {
//!         let add = |at: usize| Self([&self.0[..at - 1], &[self.0[at - 1] + self.0[at]], &self.0[at + 1..]].concat());
//!         (1..self.0.len()).map(add).collect()
//!     }
//!
//!     fn is_value(&self) -> bool {
//!         self.0.len() == 1
//!     }
//!
//!     fn generate(choices: &mut Choices, _near_miss: bool) -> Self {
//!         Self(vec![1; 1 + choices.below(6)])
//!     }
//! }
//!
//! let suite = standard::suite::<Sum>(Vec::new());
//! testing::assert_holds(&suite, "subject-reduction", 100);
//! testing::assert_holds(&suite, "confluence", 100);
//! ```

mod calculus;
mod language;
mod properties;

use std::marker::PhantomData;

pub use self::language::Language;
use crate::property::Property;
use crate::property::suite::Suite;

/// The calculus `L` with the standard properties, and then your `own`.
///
/// | Property | Says |
/// |---|---|
/// | `subject-reduction` | Each step of a random reduction sequence keeps the type |
/// | `progress` | Evaluation of a well-typed term stops only at a value |
/// | `confluence` | Two random reduction sequences that end, end in the same term |
/// | `termination` | No random reduction sequence comes back to a term. One that only goes on is unknown |
/// | `generated-programs-check` | What is generated with no near miss is accepted |
/// | `print-then-parse` | A printed term parses to itself |
///
/// [`Suite::without`] leaves out one that your calculus does not claim.
pub fn suite<L: Language>(own: Vec<Property>) -> Suite {
    Suite::new(calculus::Standard::<L>(PhantomData), [properties::all::<L>(), own].concat())
}

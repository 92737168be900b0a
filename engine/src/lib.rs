//! The part of Gainsay that knows no calculus.
//!
//! A generator is a function of [`Choices`]. A [`Property`] joins one to a test, which obeys the switches of a
//! [`Probe`] and ends in an [`Outcome`]. A [`Run`] tests many cases and gives a [`Report`], with a shrunk
//! [`Counterexample`] if one refutes the property. A [`Suite`] is a [`Calculus`] and its properties.
//!
//! [`testing`] drives properties from `cargo test`, and [`fuzz`] from libFuzzer.
//!
//! For a calculus of your own, start at [`standard`]. [`generate`] has the building blocks of a generator, and
//! [`statement`] those of a property.
#![warn(missing_docs)]

mod calculus;
mod cause;
mod choices;
mod counterexample;
mod derivation;
mod diagnostic;
mod edits;
mod enumerate;
#[doc(hidden)]
pub mod export;
pub mod fuzz;
pub mod generate;
mod guide;
mod hunt;
mod leads;
mod mutate;
mod outcome;
mod panics;
mod parallel;
mod probe;
mod programs;
mod property;
mod report;
mod run;
mod sample;
mod saved;
mod seeds;
mod settings;
mod shrink;
mod source;
mod stack;
pub mod standard;
pub mod statement;
mod stored;
mod stream;
mod subject;
mod suite;
mod switch;
pub mod testing;
mod text;

pub use calculus::{Calculus, Checked, Console, Ending, EvalOptions, Evaluation, Import, NoConsole};
pub use choices::{Choices, DEFAULT_SIZE, OpenSpan};
pub use counterexample::Counterexample;
pub use derivation::{Judgment, OpenJudgment};
pub use diagnostic::{Class, Diagnostic, Span};
pub use hunt::Hunt;
pub use outcome::{NotHeld, Outcome, Refutation};
pub use probe::Probe;
pub use property::{Case, Claim, Property, Trial};
pub use report::{Failure, Report, Status};
pub use run::{Position, Run};
pub use sample::{Generator, Sample};
pub use saved::{SavedError, SavedFailure};
pub use settings::{Budget, Settings, Shard, ShardError, Strategy};
pub use stack::deep;
pub use suite::Suite;
pub use switch::{Edition, RuleName, Rules, Switch, SwitchName};
pub use text::decode;

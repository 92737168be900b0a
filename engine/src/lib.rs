//! The part of Gainsay that knows no calculus.
//!
//! A generator is a function of [`Choices`]. A [`Property`] joins one to a test, which obeys the switches of a
//! [`Probe`] and ends in an [`Outcome`]. A [`Run`] tests many cases and gives a [`Report`], with a shrunk
//! [`Counterexample`] if one refutes the property. A [`Suite`] is a [`Calculus`] and its properties.
//!
//! A comparison with another checker is a property too, whose judge is an [`oracle`].
//!
//! [`testing`] drives properties from `cargo test`, and [`fuzz`] from libFuzzer.
//!
//! For a calculus of your own, start at [`standard`]. `gainsay-kit` has the building blocks of a generator, and
//! [`statement`] those of a property. To ask a new question of an existing calculus, see [`Suite::with_lemma`].
#![warn(missing_docs)]

// The six parts. Each imports only from those before it in this order: language, choices, property, results,
// search, drivers.
mod choices;
mod drivers;
mod language;
mod property;
mod results;
mod search;

pub use choices::{Choices, DEFAULT_SIZE, OpenSpan};
pub use drivers::sample::{Generator, Sample};
pub use drivers::well_typed::{Accepted, Programs, WellTyped};
pub use drivers::{fuzz, testing};
pub use language::derivation::{Judgment, OpenJudgment};
pub use language::diagnostic::{Class, Diagnostic, Span};
pub use language::latex::latex_symbol;
pub use language::patience::patience;
pub use language::probe::Probe;
pub use language::stack::deep;
pub use language::switch::{Edition, RuleName, Rules, Standing, Switch, SwitchKind, SwitchName};
pub use language::tables::{RuleId, SwitchId, Tables, intern};
pub use language::text::decode;
pub use property::calculus::{Calculus, Checked, Console, Ending, EvalOptions, Evaluation, Import, NoConsole};
pub use property::case::{Case, Grammar};
pub use property::claim::{Claim, Evidence};
pub use property::evaluation::{Next, Trace};
pub use property::halt::Halt;
pub use property::lemma::Program;
pub use property::outcome::{NotHeld, Outcome, Refutation};
#[doc(hidden)]
pub use property::select;
pub use property::stepping::{Reached, UpTo, follow};
pub use property::suite::Suite;
pub use property::{Property, Trial, oracle, standard, statement};
pub use results::agreement::Agreement;
pub use results::counterexample::Counterexample;
pub use results::failures::Failure;
pub use results::finding::Finding;
pub use results::report::Report;
pub use results::saved::{SavedError, SavedFailure, call_graph_svg};
pub use results::suspects::Suspect;
pub use results::verdict::{Doubt, Status};
pub use search::hunt::Hunt;
pub use search::mutants::{Find, Hunters};
pub use search::order::Position;
pub use search::pursuit::pursue;
pub use search::run::Run;
pub use search::settings::{Budget, Filing, Settings, Shard, Strategy};
pub use search::survey::{Moment, Survey};

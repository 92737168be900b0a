//! The part of Gainsay that knows no calculus.

mod calculus;
mod choices;
mod diagnostic;
mod outcome;
mod probe;
mod property;
mod source;
mod switch;

pub use calculus::{Calculus, Checked, Ending, EvalOptions, Evaluation, Suite};
pub use choices::{Choices, DEFAULT_SIZE, OpenSpan};
pub use diagnostic::{Class, Diagnostic, Span};
pub use outcome::{NotHeld, Outcome, Refutation};
pub use probe::Probe;
pub use property::{Case, Claim, Property, Trial};
pub use switch::{Edition, RuleName, Rules, Switch, SwitchName};

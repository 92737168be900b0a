//! What the standard properties need of a calculus.

use crate::choices::Choices;
use crate::language::diagnostic::Diagnostic;
use crate::language::probe::Probe;
use crate::language::switch::Switch;
use crate::property::Case;

/// A calculus whose programs are closed terms. Implement it for the term, whose `Eq` must be α-equivalence.
///
/// Where a judgment may run for ever, bound it and give a diagnostic of [`Class::Limit`](crate::Class::Limit): the
/// case is then unknown.
pub trait Language: Case + Clone + Eq {
    /// The name of the calculus on the command line.
    const NAME: &'static str;

    /// Where the calculus is described.
    const CITATION: &'static str = "";

    /// Its switches: [`SwitchName::ALL`](crate::SwitchName::ALL).
    const SWITCHES: &'static [Switch] = &[];

    /// The names of the rules that it records with [`Probe::fire`]: [`RuleName::ALL`](crate::RuleName::ALL).
    const RULES: &'static [&'static str] = &[];

    /// A type. In a dependent calculus this is often `Self`.
    type Type;

    /// The type of this term, in the empty context.
    fn infer(&self, probe: &Probe) -> Result<Self::Type, Diagnostic>;

    /// Whether this term has the type `ty`, up to conversion or subtyping.
    fn check(&self, ty: &Self::Type, probe: &Probe) -> Result<(), Diagnostic>;

    /// A type, as text for an explanation.
    fn print_type(ty: &Self::Type) -> String;

    /// Every term that this one reaches in one step. Evaluation takes the first.
    fn steps(&self, probe: &Probe) -> Vec<Self>;

    /// Whether evaluation may end in this term.
    fn is_value(&self) -> bool;

    /// A term that is built by the typing rules, but may ignore a side condition if `near_miss` is set.
    fn generate(choices: &mut Choices, near_miss: bool) -> Self;
}

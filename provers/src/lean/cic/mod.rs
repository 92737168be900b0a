//! `cic`'s dialect of recursors, for Lean's kernel and for the others that read its exports.
//!
//! All of them check one theory, so every verdict is compared. A difference is excused only if our kernel gives the
//! other verdict once it decides a corner the other way.

mod ndjson;
mod source;
mod subject;
mod table;
mod wire;

use gainsay_calculi::cic::recursors::features::{self, Feature};
use gainsay_calculi::cic::recursors::syntax::Program;
use gainsay_calculi::cic::recursors::{is_of_dialect, parse, show};
use gainsay_engine::{Calculus, Choices, Diagnostic, Probe, Span};
use gainsay_generators::cic::recursors::{self, Order};

use self::subject::Subject;
use super::protocol;
use crate::export::{Dissent, Export, Exported, Harm, Wanted};
use crate::exporting::refusal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kernels {
    /// Lean's own. It derives all that an export could lie about.
    Official,
    Independent,
}

impl Kernels {
    fn read(self, text: &str) -> Result<Program, Diagnostic> {
        let declined = |cause, message: &str| refusal(cause, Span::default(), message);
        if !is_of_dialect(text) {
            return Err(declined("dialect", "this format is for programs that start with `dialect recursors`"));
        }
        let program = parse(text)?;
        if self == Self::Official && Feature::Claim.occurs_in(&program) {
            let message = "Lean's own kernel derives what a `claim` is about; try `--emit lean-export`";
            return Err(declined("claim", message));
        }
        Ok(program)
    }
}

impl Export for Kernels {
    fn generate(&self, _: &dyn Calculus, choices: &mut Choices, wanted: Wanted<'_>) -> Option<String> {
        let unwanted = wanted.unwanted(&Feature::ALL);
        let without = [&unwanted[..], if *self == Self::Official { &[Feature::Claim] } else { &[] }].concat();
        let program = recursors::program(choices, Order { near_miss: wanted.near_miss, without: &without });
        let is_wanted = !program.declarations.is_empty() && !unwanted.iter().any(|it| it.occurs_in(&program));
        is_wanted.then(|| program.print())
    }

    fn features(&self) -> Vec<&'static str> {
        Feature::ALL.iter().map(|(_, name)| *name).collect()
    }

    fn features_of(&self, text: &str) -> Vec<&'static str> {
        parse(text).iter().flat_map(features::of).map(Feature::name).collect()
    }

    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let subject = Subject::new(&self.read(text)?, probe)?;
        Ok(if *self == Self::Official { source::print(&subject) } else { ndjson::print(&subject) })
    }

    fn question(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        Ok(wire::print(&Subject::new(&self.read(text)?, probe)?))
    }

    fn harm(&self, text: &str, probe: &Probe) -> Option<Harm> {
        let witness = Subject::new(&parse(text).ok()?, probe).ok()?.harm()?;
        let explanation = format!("But {}", witness.explain(show));
        Some(Harm { kind: witness.kind(), explanation })
    }

    fn excuse(&self, text: &str, probe: &Probe, dissent: Dissent<'_>) -> Option<&'static str> {
        let subject = Subject::new(&parse(text).ok()?, probe).ok()?;
        match dissent {
            Dissent::Accepts => subject.licence_to_accept(),
            Dissent::Rejects(errors) => subject.licence_to_reject(protocol::rejected_place(errors)),
            Dissent::Hangs => None,
        }
    }
}

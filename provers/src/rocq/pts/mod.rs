//! The Calculus of Constructions and CCω, against Coq.

mod printer;

use gainsay_calculi::pts::{Checker, Kernel, Program, System};
use gainsay_engine::{Calculus, Case, Choices, Diagnostic, Probe, Span};
use gainsay_kit::Fuel;
use gainsay_kit::lambda::Beta;

use crate::export::{Dissent, Export, Exported, Wanted};
use crate::exporting::pts::{FILE_FUEL, normal_form};
use crate::exporting::refusal;

/// The most nodes in a program, with its definitions written out.
const MOST_NODES: usize = 1_000_000;

pub(super) struct PureTypeSystems;

impl Export for PureTypeSystems {
    /// Of the built-in systems, only those that have every product, as Coq has: the others' programs are among theirs.
    fn generate(&self, calculus: &dyn Calculus, choices: &mut Choices, wanted: Wanted<'_>) -> Option<String> {
        let text = calculus.generate(choices, wanted.near_miss);
        let Ok(Program { system, .. }) = Program::parse(&text) else { return Some(text) };
        let is_full = system.sorts().all(|from| system.sorts().all(|to| system.rule(from, to).is_some()));
        (wanted.is_narrowed || (system.is_within_hierarchy() && is_full)).then_some(text)
    }

    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let program = Program::parse(text)?;
        let refuse = |cause, message: &str| Err(refusal(cause, Span::default(), message));
        if !program.system.is_within_hierarchy() {
            return refuse("other-system", "this system has an axiom or a rule that Coq lacks");
        } else if program.script.nodes() > MOST_NODES {
            return refuse("too-large", "with its definitions written out, this program has over a million nodes");
        }
        let is_accepted = Checker::program(&program, probe, &Fuel::new(FILE_FUEL)).is_ok();
        Ok(printer::export(&program, |term| is_accepted.then(|| normal_form(term, probe)).flatten()))
    }

    /// Coq has all that we have, so it may only accept more.
    fn excuse(&self, text: &str, _: &Probe, dissent: Dissent<'_>) -> Option<&'static str> {
        let program = Program::parse(text).ok().filter(|_| matches!(dissent, Dissent::Accepts));
        program.and_then(|program| addition_needed(&program))
    }
}

/// Which of Coq's additions our second checker needs to accept `program`.
fn addition_needed(program: &Program) -> Option<&'static str> {
    let (hierarchy, coq) = (System::hierarchy(false), System::hierarchy(true));
    let theories = [
        (None, &*program.system, false),
        (Some("eta"), &*program.system, true),
        (Some("more-sorts-and-rules"), &hierarchy, false),
        (Some("cumulativity"), &coq, false),
        (Some("eta-and-universes"), &coq, true),
    ];
    for (cause, system, eta) in theories {
        let fuel = Fuel::new(FILE_FUEL);
        let mut conversion = Beta::new(&fuel);
        conversion.eta = eta;
        if (Kernel { system, conversion, context: Vec::new() }).derives(&program.script).ok()? {
            return cause;
        }
    }
    None
}

//! The Calculus of Constructions and CCω, against Coq.

use std::sync::Arc;

use gainsay_calculi::pts::{Checker, Kernel, Program, System, reference, rocq};
use gainsay_calculi::shared::lambda::Beta;
use gainsay_calculi::shared::{Fuel, Rewriting};
use gainsay_engine::export::{Dissent, Export, Exported, Prover};
use gainsay_engine::generate::Context;
use gainsay_engine::{Choices, Class, Diagnostic, Probe, Span};

use crate::shared::FILE_FUEL;

/// The fuel for a normal form. One that needs more is not claimed.
const NORMAL_FORM_FUEL: u64 = 1_000_000;

/// The most nodes in a program, with its definitions written out.
const MOST_NODES: usize = 1_000_000;

pub(super) struct Rocq {
    /// The systems that it generates programs of.
    systems: Vec<Arc<System>>,
}

impl Rocq {
    /// Of several `systems`, those that have every product, as Coq has: the others' programs are among theirs.
    pub(super) fn of(systems: &[Arc<System>]) -> Self {
        let is_full = |it: &System| it.sorts().all(|from| it.sorts().all(|to| it.rule(from, to).is_some()));
        let like_coq = systems.iter().filter(|it| systems.len() == 1 || (it.is_within_hierarchy() && is_full(it)));
        Self { systems: like_coq.cloned().collect() }
    }
}

impl Export for Rocq {
    fn prover(&self) -> Prover {
        Prover::Rocq
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        gainsay_generators::pts::program(choices, &self.systems, if near_miss { 100 } else { 0 })
            .print(&Probe::repaired())
    }

    fn export(&self, text: &str, probe: &Probe) -> Result<Exported, Diagnostic> {
        let program = Program::parse(text)?;
        let refuse = |cause, message: &str| Err(Diagnostic::new(Class::Limit, cause, Span::default(), message));
        if !program.system.is_within_hierarchy() {
            return refuse("other-system", "this system has an axiom or a rule that Coq lacks");
        } else if program.script.nodes() > MOST_NODES {
            return refuse("too-large", "with its definitions written out, this program has over a million nodes");
        }
        let is_accepted = Checker::program(&program, probe, &Fuel::new(FILE_FUEL)).is_ok();
        Ok(rocq::export(&program, |term| {
            is_accepted.then(|| reference::reduction(probe, &Fuel::new(NORMAL_FORM_FUEL)).normal_form(term).ok())?
        }))
    }

    /// Coq has all that we have, so it may only accept more. The kernel says which of its additions a program needs.
    fn difference(&self, text: &str, _: &Probe, dissent: Dissent<'_>) -> Option<&'static str> {
        let program = Program::parse(text).ok().filter(|_| matches!(dissent, Dissent::Accepts))?;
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
            if (Kernel { system, conversion, context: Context::default() }).derives(&program.script).ok()? {
                return cause;
            }
        }
        None
    }
}

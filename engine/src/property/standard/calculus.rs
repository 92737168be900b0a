//! A [`Language`] on the command line.

use std::marker::PhantomData;

use super::language::Language;
use crate::choices::Choices;
use crate::language::diagnostic::Diagnostic;
use crate::language::probe::Probe;
use crate::language::switch::Switch;
use crate::property::calculus::{Calculus, Checked, Ending, EvalOptions, Evaluation};
use crate::property::evaluation::Next;

/// The largest term that an evaluation goes on with.
const MOST_NODES: usize = 100_000;

pub(super) struct Standard<L>(pub(super) PhantomData<fn() -> L>);

fn checked<L: Language>(text: &str, probe: &Probe) -> Result<L, Diagnostic> {
    let term = L::parse(text)?;
    term.infer(probe).map(|_| term)
}

impl<L: Language> Calculus for Standard<L> {
    fn name(&self) -> &'static str {
        L::NAME
    }

    fn extension(&self) -> &'static str {
        L::EXTENSION
    }

    fn citation(&self) -> &'static str {
        L::CITATION
    }

    fn switches(&self) -> &'static [Switch] {
        L::SWITCHES
    }

    fn rules(&self) -> &'static [&'static str] {
        L::RULES
    }

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(checked::<L>(text, probe).map(drop))
    }

    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let show = |term: &L| term.print().trim_end().to_owned();
        let mut next = |term: &L| match term.steps(probe).into_iter().next() {
            None => Next::End(if term.is_value() { Ending::Value } else { Ending::Stuck }),
            Some(reduct) if reduct.nodes() <= MOST_NODES => Next::Step(None, reduct),
            Some(_) => Next::End(Ending::OutOfFuel),
        };
        Ok(vec![Evaluation::by_steps("main", checked::<L>(text, probe)?, options, &mut next, &show)])
    }

    fn generate(&self, choices: &mut Choices, near_miss: bool) -> String {
        L::generate(choices, near_miss).print()
    }
}

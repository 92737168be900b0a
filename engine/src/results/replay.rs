//! Tests a counterexample again, from its text.

use std::time::Instant;

use super::counterexample::Counterexample;
use super::report::Report;
use crate::choices::seeds;
use crate::language::diagnostic::Diagnostic;
use crate::language::switch::Rules;
use crate::property::Property;
use crate::property::attempt::Conditions;
use crate::property::outcome::NotHeld;
use crate::property::shrink::Shrunk;

/// A later release may draw its samples differently, so a replay tries this many salts beside the saved one.
const OTHER_SALTS: usize = 1000;

impl Counterexample {
    /// Tests the program again, as it is, against `property` under `rules`.
    pub fn replay(&self, property: &Property, rules: &Rules) -> Result<Report, Diagnostic> {
        replay(&self.program, self.salt, property, rules)
    }
}

pub(super) fn replay(program: &str, salt: u64, property: &Property, rules: &Rules) -> Result<Report, Diagnostic> {
    let clock = Instant::now();
    let probe = property.probe(rules);
    let mut report = Report::of(property);
    report.is_of_one_text = true;
    for salt in seeds::salts(salt).take(1 + OTHER_SALTS) {
        let attempt = property.subject.attempt_text(program, Conditions::new(probe.off(), salt))?;
        report.record_text(program, &attempt);
        if let Err(NotHeld::Refuted(refutation)) = attempt.outcome {
            let shrunk = Shrunk::of_text(program, attempt.nodes, salt, *refutation);
            report.refute(Counterexample::new(property, rules, shrunk), None, 0);
        }
        if report.counterexample.is_some() || !attempt.sampled {
            break;
        }
    }
    report.elapsed = clock.elapsed();
    Ok(report)
}

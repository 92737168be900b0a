//! The property that another checker gives our verdict, with that checker as its oracle.

mod contest;
mod dispute;
mod symptoms;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use gainsay_engine::oracle::{Oracle, Ruling, Stop, Verdict};
use gainsay_engine::{Claim, Halt, Property};

pub use self::contest::Terms;
use self::contest::{Case, Contest, Ours, Relation};
use self::dispute::Disagreement;
use crate::checker::Checker;
use crate::checker::command::{Patterns, UserCommand};
use crate::checker::installation::Installation;
use crate::format::Format;
use crate::process::{self, Limits};
use crate::prover::Prover;

/// The most programs to draw in the place of one on which we have no verdict.
const REDRAWS: u64 = 10;

/// How much is kept of what the checker printed about a generated program, since rulings wait in memory for their turn.
const KEPT_OUTPUT: usize = 32 << 10;

/// The other checker, as the user names it.
pub enum Opponent<'a> {
    /// A prover: from the PATH, or else this program with its flags.
    Prover(&'static Prover, Option<&'a str>),
    /// A command line, and the format that it reads unless that is the calculus's own syntax.
    Command(&'a str, Option<&'static Format>, Patterns),
}

/// Our checker and another. The other's processes end when this and its property are dropped.
pub struct Comparison(Arc<Contest>);

impl Comparison {
    /// What a comparison claims.
    pub const CLAIM: Claim = Claim::new("diff", "diff", "gainsay diff", "The other checker gives our verdict.");

    /// Finds the other checker. A prover is started and tried, until `halt` comes.
    pub fn new(terms: Terms, opponent: Opponent<'_>, halt: Halt<'_>) -> Result<Self, Stop> {
        let calculus = terms.suite.calculus();
        let export = |format: &Format| {
            let export = format.export(calculus.name()).map_err(Stop::Unusable)?;
            expect_features(&terms.without, &export.features()).map(|()| export)
        };
        process::adopt_orphans();
        let checker = match opponent {
            Opponent::Prover(prover, chosen) => {
                let export = export(&prover.format)?;
                Checker::Prover(Installation::find(prover, chosen, Limits::new(terms.timeout, halt))?, export)
            }
            Opponent::Command(line, Some(format), patterns) => {
                let export = export(format)?;
                Checker::Command(UserCommand::new(line, format.extension, patterns)?, Some(export))
            }
            Opponent::Command(line, None, patterns) => {
                expect_features(&terms.without, &[])?;
                Checker::Command(UserCommand::new(line, calculus.extension(), patterns)?, None)
            }
        };
        Ok(Self(Arc::new(Contest { terms, checker })))
    }

    /// What the other checker calls its version, if it can be asked.
    pub fn version(&self) -> Option<&str> {
        self.0.checker.version()
    }

    /// The property, for a [`Run`](gainsay_engine::Run).
    pub fn property(&self) -> Property {
        self.0.terms.suite.comparison(Self::CLAIM, Arc::new(Self(Arc::clone(&self.0))))
    }

    /// Asks about `case`, unless there is none on which we have a verdict, and keeps so much of each message.
    fn rule(&self, case: Option<Case>, unknown: u64, kept: usize, halt: Halt<'_>) -> Result<Ruling, Stop> {
        let Some(case) = case else {
            return Ok(Ruling { verdict: Verdict::Unknown, we_accept: false, unknown, normal_forms: 0 });
        };
        let mut compared = self.0.compare(case, Limits::new(self.0.terms.timeout, halt))?;
        let answer = &mut compared.answer;
        for message in answer.messages.iter_mut().filter(|message| message.len() > kept) {
            *message = String::from_utf8_lossy(&message.as_bytes()[..kept]).into_owned();
        }
        let (we_accept, normal_forms) = (matches!(compared.case.ours, Ours::Accepted), answer.normal_forms);
        let verdict = match compared.relation {
            Relation::Agreed => Verdict::Agreed(answer.reason),
            Relation::Explained(cause) => Verdict::Explained(cause),
            Relation::Declined(cause) => {
                Verdict::Declined { cause, messages: answer.messages.clone(), was_asked: answer.was_asked }
            }
            Relation::Disagreed | Relation::Harmful(_) => {
                Verdict::Disputed(Arc::new(Disagreement::new(&self.0, compared)))
            }
        };
        Ok(Ruling { verdict, we_accept, unknown, normal_forms })
    }
}

impl Oracle for Comparison {
    fn rule_on_case(&self, seed: u64, case: u64, halt: Halt<'_>) -> Result<Ruling, Stop> {
        let draw = |redraw: u64| Some((redraw, self.0.draw(seed ^ redraw.reverse_bits(), case, halt)?));
        let decide = || (0..REDRAWS).filter_map(draw).find(|(_, case)| !matches!(case.ours, Ours::Unknown));
        let panicked =
            |_| Stop::NoProgram("the generator panicked; `gainsay test` reports that as a failure".to_owned());
        let (unknown, case) = catch_unwind(AssertUnwindSafe(decide)).map_err(panicked)?.unzip();
        if halt.has_come() {
            return Err(Stop::CalledOff);
        }
        self.rule(case, unknown.unwrap_or(REDRAWS), KEPT_OUTPUT, halt)
    }

    fn rule_on_text(&self, program: &str, halt: Halt<'_>) -> Result<Ruling, Stop> {
        let case = self.0.case(program.to_owned());
        match case.ours {
            Ours::Unknown => self.rule(None, 1, usize::MAX, halt),
            _ => self.rule(Some(case), 0, usize::MAX, halt),
        }
    }

    fn bug_report(&self, program: &str, heading: &str, halt: Halt<'_>) -> Option<(String, String)> {
        self.0.checker.bug_report(program, &self.0.probe(), heading, Limits::new(self.0.terms.timeout, halt))
    }
}

/// Fails unless all that is to be left out, `without`, is among the `features` of the programs.
fn expect_features(without: &[String], features: &[&str]) -> Result<(), Stop> {
    let Some(unknown) = without.iter().find(|feature| !features.contains(&feature.as_str())) else { return Ok(()) };
    let known = if features.is_empty() { "none".to_owned() } else { features.join(", ") };
    Err(Stop::Unusable(format!("--without: there is no feature `{unknown}`; these programs have {known}")))
}

//! Shrinks the choices, then the term, keeping only cases that fail in the same way.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::attempt::{Conditions, LOST_IN_PRINT};
use super::case::AnyCase;
use super::outcome::{NotHeld, Refutation};
use super::panics;
use super::subject::Subject;
use crate::choices::edits::{Pass, complexity};
use crate::choices::{Choices, Recording, seeds};

/// The most nodes to generate while shrinking choices, and to test while shrinking the term.
/// Counting nodes rather than time keeps the result the same on every machine.
const BUDGET: usize = 2_000_000;

/// The same for a case that is undecided, each of whose tests may take as long as a test can.
const BUDGET_FOR_UNDECIDED: usize = 200_000;

/// What a candidate costs beside its nodes.
const OVERHEAD: usize = 50;

/// A sampled failure depends on the salt, so a smaller case gets this many salts in which to fail again.
const SALTS: usize = 4;

pub(crate) struct Shrunk {
    pub(crate) program: String,
    pub(crate) nodes: usize,
    pub(crate) salt: u64,
    pub(crate) refutation: Refutation,
    /// Whether `program` fails in the same way once it is parsed.
    pub(crate) reads_back: bool,
}

impl Shrunk {
    /// A text that was tested as it is.
    pub(crate) fn of_text(text: &str, nodes: usize, salt: u64, refutation: Refutation) -> Self {
        Self { program: text.to_owned(), nodes, salt, refutation, reads_back: true }
    }
}

impl Subject {
    /// Shrinks the case of `choices`, which refutes the property with `refutation`.
    pub(crate) fn shrink(&self, choices: Choices, conditions: Conditions<'_>, refutation: Refutation) -> Shrunk {
        self.shrink_within(BUDGET, choices, conditions, refutation)
    }

    /// Shrinks the case of `choices` for as long as it stays undecided in the way that `doubt` says: by its kind, which
    /// is the limit that ran out or the reason for a suspicion.
    pub(crate) fn shrink_undecided(&self, choices: Choices, conditions: Conditions<'_>, doubt: Refutation) -> Shrunk {
        let (subject, off) = (self.clone(), conditions.off.clone());
        let is_lost_in_print = doubt.kind == LOST_IN_PRINT;
        let salt = conditions.salt;
        let is_decided = Self {
            test: Arc::new(move |case, trial| match (subject.test)(case, trial) {
                Err(NotHeld::Unknown(reason)) => Err(NotHeld::refuted(reason, "")),
                Err(NotHeld::Suspected(suspicion)) => Err(NotHeld::Refuted(suspicion)),
                Err(NotHeld::Refuted(_)) if is_lost_in_print => {
                    let again = subject.test_generated(case, Conditions::new(&off, salt));
                    again.suspicion().map_or(Ok(()), |suspicion| Err(suspicion.clone().into()))
                }
                _ => Ok(()),
            }),
            ..self.clone()
        };
        let conditions = Conditions { evidence: None, baseline: None, ..conditions };
        is_decided.shrink_within(BUDGET_FOR_UNDECIDED, choices, conditions, doubt)
    }

    fn shrink_within(
        &self,
        budget: usize,
        mut choices: Choices,
        conditions: Conditions<'_>,
        refutation: Refutation,
    ) -> Shrunk {
        let Ok(case) = self.generate(&mut choices, conditions) else {
            return Shrunk::of_text("", 0, conditions.salt, refutation);
        };
        let unshrunk = self.print(&case);
        let mut shrinker = Shrinker { budget, ..Shrinker::new(self, case, conditions, refutation.clone()) };
        shrinker.shrink_choices(choices.size(), choices.finish().0);
        let mut shrunk = shrinker.finish();
        if shrunk.reads_back || refutation.kind == LOST_IN_PRINT {
            return shrunk;
        }
        // Shrinking may have come to a case that has no text, from one that has.
        if self.text_fails(&unshrunk, conditions, &refutation) {
            return self.shrink_text_within(budget, &unshrunk, conditions, refutation);
        }
        shrunk.refutation.explanation += "\nThe printed program does not fail in this way when it is read back.";
        shrunk
    }

    /// `case`, once it is printed and parsed.
    fn read_back(&self, case: &AnyCase) -> Option<AnyCase> {
        self.parse(&self.print(case)).ok()?.ok()
    }

    /// Shrinks the case of `text`, which refutes the property with `refutation`. If what is printed in its place would
    /// not fail, it is shrunk again with every candidate read from its text. That is slower, and cannot leave the syntax.
    pub(crate) fn shrink_text(&self, text: &str, conditions: Conditions<'_>, refutation: Refutation) -> Shrunk {
        self.shrink_text_within(BUDGET, text, conditions, refutation)
    }

    fn shrink_text_within(
        &self,
        budget: usize,
        text: &str,
        conditions: Conditions<'_>,
        refutation: Refutation,
    ) -> Shrunk {
        let case = || self.parse(text).ok()?.ok();
        let shrunk = [false, true].into_iter().find_map(|reads_each| {
            let shrinker =
                Shrinker { budget, reads_each, ..Shrinker::new(self, case()?, conditions, refutation.clone()) };
            Some(shrinker.finish()).filter(|it| it.reads_back)
        });
        shrunk.unwrap_or_else(|| Shrunk::of_text(text, case().map_or(0, |it| it.nodes), conditions.salt, refutation))
    }
}

struct Shrinker<'a> {
    subject: &'a Subject,
    case: AnyCase,
    conditions: Conditions<'a>,
    refutation: Refutation,
    /// The hashes of cases that were tried and do not fail in the same way.
    harmless: FxHashSet<u64>,
    budget: usize,
    /// How much of the budget the pass at hand has used.
    spent: usize,
    /// Whether a smaller term is printed and parsed before it is tested.
    reads_each: bool,
}

impl<'a> Shrinker<'a> {
    fn new(subject: &'a Subject, case: AnyCase, conditions: Conditions<'a>, refutation: Refutation) -> Self {
        Self {
            subject,
            case,
            conditions,
            refutation,
            harmless: FxHashSet::default(),
            budget: BUDGET,
            spent: 0,
            reads_each: false,
        }
    }

    fn may_go_on(&self) -> bool {
        self.spent < self.budget && !self.conditions.halt.has_come()
    }

    /// Edits the choices behind the case, and generates again, so that every candidate is well formed.
    fn shrink_choices(&mut self, size: u32, mut recording: Recording) {
        let mut improved = true;
        while improved {
            improved = false;
            for pass in Pass::ALL {
                let mut site = 0;
                while site < pass.sites(&recording) && self.may_go_on() {
                    let simpler = pass.edits(&recording, site, size).into_iter().find_map(|mut choices| {
                        self.may_go_on().then_some(())?;
                        let candidate = self.subject.generate(&mut choices, self.conditions).ok()?;
                        let edited = choices.finish().0;
                        self.spent += OVERHEAD + candidate.nodes;
                        let is_simpler = complexity(candidate.nodes, &edited) < complexity(self.case.nodes, &recording);
                        (is_simpler && self.adopt(candidate)).then_some(edited)
                    });
                    if let Some(edited) = simpler {
                        recording = edited;
                        improved = true;
                    } else {
                        site += 1;
                    }
                }
            }
        }
    }

    fn shrink_term(&mut self) {
        self.spent = 0;
        while self.may_go_on() {
            let nodes = self.case.nodes;
            let simplify = || self.subject.grammar.simplify_any(&self.case);
            let candidates = panics::catch("The shrinker", simplify).unwrap_or_default();
            let (subject, reads_each) = (self.subject, self.reads_each);
            let candidates =
                candidates.into_iter().filter_map(|it| if reads_each { subject.read_back(&it) } else { Some(it) });
            let improved = candidates.filter(|candidate| candidate.nodes < nodes).any(|candidate| {
                if !self.harmless.contains(&candidate.hash) {
                    self.spent += OVERHEAD + candidate.nodes;
                }
                self.may_go_on() && self.adopt(candidate)
            });
            if !improved {
                return;
            }
        }
    }

    /// Makes `candidate` the case, if it fails in the same way.
    fn adopt(&mut self, candidate: AnyCase) -> bool {
        if self.harmless.contains(&candidate.hash) {
            return false;
        }
        for salt in seeds::salts(self.conditions.salt).take(SALTS) {
            let attempt = self.subject.test(&candidate, Conditions { salt, ..self.conditions });
            self.spent = self.spent.saturating_add(attempt.work);
            if let Some(refutation) = attempt.refutation().filter(|other| other.way() == self.refutation.way()) {
                self.case = candidate;
                self.conditions.salt = salt;
                self.refutation = refutation.clone();
                return true;
            }
            if !attempt.sampled {
                break;
            }
        }
        self.harmless.insert(candidate.hash);
        false
    }

    /// Shrinks the term, prints it, and tests the text once more: the explanation then uses the printed names.
    fn finish(mut self) -> Shrunk {
        self.shrink_term();
        let program = self.subject.print(&self.case);
        let read_back = self.subject.read_back(&self.case);
        self.harmless.clear();
        let reads_back = read_back.is_some_and(|case| self.adopt(case));
        if self.conditions.halt.has_come() {
            self.refutation.explanation += "\nShrinking was cut short, so there may be a smaller case.";
        }
        Shrunk { program, nodes: self.case.nodes, salt: self.conditions.salt, refutation: self.refutation, reads_back }
    }
}

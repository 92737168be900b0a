//! Shrinks the choices, then the term, keeping only cases that fail in the same way.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::cause::way;
use crate::choices::Recording;
use crate::edits::{Pass, complexity};
use crate::outcome::Refutation;
use crate::property::Case;
use crate::subject::{Conditions, Typed};
use crate::{panics, seeds};

/// The most nodes to generate while shrinking choices, and to test while shrinking the term.
/// Counting nodes rather than time keeps the result the same on every machine.
const BUDGET: usize = 2_000_000;

/// What a candidate costs beside its nodes.
const OVERHEAD: usize = 50;

/// A sampled failure depends on the salt, so a smaller case gets this many salts in which to fail again.
const SALTS: u64 = 4;

pub(crate) struct Shrunk {
    pub(crate) program: String,
    pub(crate) nodes: usize,
    pub(crate) salt: u64,
    pub(crate) refutation: Refutation,
}

pub(crate) struct Shrinker<'a, C> {
    subject: &'a Typed<C>,
    case: C,
    conditions: Conditions<'a>,
    refutation: Refutation,
    /// The hashes of cases that were tried and do not fail in the same way.
    harmless: FxHashSet<u64>,
}

impl<'a, C: Case> Shrinker<'a, C> {
    pub(crate) fn new(subject: &'a Typed<C>, case: C, conditions: Conditions<'a>, refutation: Refutation) -> Self {
        Self { subject, case, conditions, refutation, harmless: FxHashSet::default() }
    }

    /// Edits the choices behind the case, and generates again, so that every candidate is well formed.
    pub(crate) fn shrink_choices(&mut self, size: u32, mut recording: Recording) {
        let mut spent = 0;
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for pass in Pass::ALL {
                let mut site = 0;
                while site < pass.sites(&recording) && spent < BUDGET {
                    let simpler = pass.edits(&recording, site, size).into_iter().find_map(|mut choices| {
                        let candidate = self.subject.generate(&mut choices).ok()?;
                        let edited = choices.finish().0;
                        spent += OVERHEAD + candidate.nodes();
                        let is_simpler =
                            complexity(candidate.nodes(), &edited) < complexity(self.case.nodes(), &recording);
                        (is_simpler && self.adopt(candidate)).then_some(edited)
                    });
                    match simpler {
                        Some(edited) => (recording, improved) = (edited, true),
                        None => site += 1,
                    }
                }
            }
        }
    }

    fn shrink_term(&mut self) {
        let mut spent = 0;
        loop {
            let nodes = self.case.nodes();
            let candidates = panics::catch("The shrinker", || self.case.simplifications()).unwrap_or_default();
            let improved = candidates.into_iter().filter(|candidate| candidate.nodes() < nodes).any(|candidate| {
                if !self.harmless.contains(&FxBuildHasher.hash_one(&candidate)) {
                    spent += OVERHEAD + candidate.nodes();
                }
                spent < BUDGET && self.adopt(candidate)
            });
            if !improved {
                return;
            }
        }
    }

    /// Makes `candidate` the case, if it fails in the same way.
    fn adopt(&mut self, candidate: C) -> bool {
        let hash = FxBuildHasher.hash_one(&candidate);
        if self.harmless.contains(&hash) {
            return false;
        }
        let mut conditions = self.conditions;
        for retry in 0..SALTS {
            let attempt = self.subject.test(&candidate, conditions);
            if let Some(refutation) = attempt.refutation().filter(|other| way(other) == way(&self.refutation)) {
                (self.case, self.conditions, self.refutation) = (candidate, conditions, refutation.clone());
                return true;
            }
            if !attempt.sampled {
                break;
            }
            conditions.salt = seeds::derive(self.conditions.salt, retry);
        }
        self.harmless.insert(hash);
        false
    }

    /// Shrinks the term, prints it, and tests the text once more: the explanation then uses the printed names.
    pub(crate) fn finish(mut self) -> Shrunk {
        self.shrink_term();
        let program = panics::catch("The printer", || self.case.print()).unwrap_or_default();
        let read_back = Typed::<C>::parse(&program).ok().and_then(Result::ok);
        self.harmless.clear();
        if !read_back.is_some_and(|case| self.adopt(case)) {
            self.refutation
                .explanation
                .push_str("\nThe printed program does not fail in this way when it is read back.");
        }
        Shrunk { program, nodes: self.case.nodes(), salt: self.conditions.salt, refutation: self.refutation }
    }
}

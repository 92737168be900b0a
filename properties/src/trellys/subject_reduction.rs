//! Theorem 45. The typing of unannotated terms is undecidable, so a derivation is carried along each step, checked
//! by the rules of A.6, and compared with the unannotated reduct.

use gainsay_calculi::trellys::check::{Checker, Judgment, System};
use gainsay_calculi::trellys::erased::Erased;
use gainsay_calculi::trellys::erasure::subject;
use gainsay_calculi::trellys::evidence::advance;
use gainsay_calculi::trellys::parallel::Reduction;
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::reference::Reducer;
use gainsay_calculi::trellys::syntax::Term;
use gainsay_engine::{Evidence, NotHeld, Outcome, Probe, Property, RuleName, Trial};
use gainsay_generators::trellys::Aim;
use gainsay_kit::theorems::{UpTo, follow};

use super::premises::{Accepted, is_closed, unmet};
use super::samples::{self, programs};
use super::untypable::{MAY_HAVE_ANOTHER, untypable};
use crate::shared::SUBJECT_REDUCTION;

/// The call-by-value steps that are followed.
const MOST_STEPS: usize = 1_000;

/// The heights of the terms of one trace, added up, at which it is cut off. A step costs about its term's height.
const MOST_WORK: usize = 60_000;

/// The parallel steps that are taken one after another.
const PARALLEL_STEPS: usize = 3;

/// A derivation with more nodes than this is not carried further.
const LARGEST_EVIDENCE: usize = 500_000;

pub(super) fn subject_reduction() -> Property {
    let statement = "If H ⊢ m : M, then every term that m evaluates to, and a parallel reduct of m, has type M.";
    SUBJECT_REDUCTION.theorem("subject-reduction", "Theorems 12 and 45", statement, programs(Aim::Any), keeps_types)
}

/// If `H ⊢ m : M` and `m ⇝p m'`, then `H ⊢ m' : M`: for one parallel step, and for every call-by-value step.
pub(super) fn keeps_types(program: &Program, trial: &Trial) -> Outcome {
    Accepted::unannotated(program, trial)?.each_judgment(|accepted, judgment| {
        let start = Derived::new(judgment)?;
        start.parallel_step(accepted, &samples::reduction(&start.subject, trial), trial)?;
        every_evaluation_step(accepted, start, trial)
    })
}

pub(super) fn parallel() -> Property {
    let statement = "If H ⊢ m : M and m ⇝p m', then H ⊢ m' : M, for several steps in a row.";
    let cases = programs(Aim::Any);
    SUBJECT_REDUCTION.theorem("subject-reduction-parallel", "Theorems 12 and 45", statement, cases, |program, trial| {
        Accepted::unannotated(program, trial)?.each_judgment(|accepted, judgment| {
            let mut current = Derived::new(judgment)?;
            for step in samples::reductions(&current.subject, 0, trial) {
                current.parallel_step(accepted, &step, trial)?;
            }
            for _ in 0..PARALLEL_STEPS {
                current = current.parallel_step(accepted, &samples::reduction(&current.subject, trial), trial)?;
            }
            Ok(())
        })
    })
}

fn every_evaluation_step(accepted: &mut Accepted, mut current: Derived, trial: &Trial) -> Outcome {
    let mut machine = Reducer::new(&current.subject, trial.probe());
    let (mut steps, mut work) = (0, 0);
    let step = |current: &mut Derived, _: &Erased| {
        let Some(step) = machine.step() else { return Ok(None) };
        (steps, work) = (steps + 1, work + current.evidence.height());
        if steps > MOST_STEPS || work > MOST_WORK {
            return Err(NotHeld::Unknown("the length of a trace"));
        }
        trial.count_step();
        Ok(Some(((step.rule, Reduction::call_by_value(step.rule, machine.path())), samples::small(machine.term())?)))
    };
    // Evaluation is deterministic, so after a repeat there is no step that has not been seen.
    let from = (current.subject.clone(), UpTo::Repeat);
    let reached = follow(&mut current, from, step, |current, (rule, reduction), [_, reduct]| {
        *current = current.step(accepted, &reduction, reduct.clone(), rule.name(), trial)?;
        Ok(())
    });
    reached.map(drop)
}

/// `H ⊢ subject : |ty|`, and a derivation of that.
#[derive(Clone)]
struct Derived {
    subject: Erased,
    ty: Term,
    evidence: Term,
}

impl Derived {
    fn new(judgment: &Judgment) -> Result<Self, NotHeld> {
        Ok(Self {
            subject: samples::small(subject(&judgment.term))?,
            ty: judgment.ty.clone(),
            evidence: judgment.term.clone(),
        })
    }

    fn parallel_step(&self, accepted: &mut Accepted, reduction: &Reduction, trial: &Trial) -> Result<Self, NotHeld> {
        let reduct = samples::reduct(&self.subject, reduction, trial)?;
        if reduction.is_reflexive() { Ok(self.clone()) } else { self.step(accepted, reduction, reduct, "⇝p", trial) }
    }

    /// The conclusion of the theorem, for the step by `rule` to `reduct`.
    fn step(
        &self,
        accepted: &mut Accepted,
        reduction: &Reduction,
        reduct: Erased,
        rule: &str,
        trial: &Trial,
    ) -> Result<Self, NotHeld> {
        let evidence = advance(&mut accepted.checker.context, &self.evidence, reduction);
        if evidence.as_ref().is_some_and(|evidence| evidence.nodes() > LARGEST_EVIDENCE) {
            return Err(NotHeld::Unknown("the size of a derivation"));
        }
        let checked = evidence.map(|evidence| accepted.checker.check_against(&evidence, &self.ty).map(|()| evidence));
        let checked = match checked {
            Some(Ok(evidence)) if subject(&evidence) == reduct => {
                return Ok(Self { subject: reduct, ty: self.ty.clone(), evidence });
            }
            Some(Err(error)) if error.is_limit() => return Err(unmet(&error)),
            failed => failed,
        };
        let mut explanation = accepted.explanation();
        explanation.say(format!("A well-typed term takes a step by {rule}.")).erased("before", &self.subject);
        explanation.term("its type", &self.ty).erased("after", &reduct);
        match checked {
            Some(Ok(evidence)) => {
                explanation.say("The proof of Theorem 45 gives that type to a different term.");
                return Err(explanation.term("it types", &evidence).refutes("wrong reduct").at_most(Evidence::Lemma));
            }
            Some(Err(error)) => explanation
                .say("The derivation that the proof of Theorem 45 builds for the reduct does not check.")
                .error(&error),
            None => explanation.say("The proof of Theorem 45 has no case for this step."),
        };
        Err(match untypable(&reduct, is_closed(&self.evidence), &mut explanation, trial) {
            Some(_) => explanation.refutes("ill-typed reduct"),
            None if self.is_within_the_proof(accepted.program, reduction) => {
                explanation.refutes("gap in the proof").at_most(Evidence::Lemma)
            }
            None => MAY_HAVE_ANOTHER,
        })
    }

    /// Whether the derivation and the step need no switch to be off, so that the paper's proof must cover them.
    fn is_within_the_proof(&self, program: &Program, reduction: &Reduction) -> bool {
        let repaired = Probe::repaired();
        let mut checker = Checker::new(System::Unannotated, &repaired);
        checker.program(program).is_ok()
            && checker.check_against(&self.evidence, &self.ty).is_ok()
            && reduction.takes_only_redexes(&self.subject, &repaired)
    }
}

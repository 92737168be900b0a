//! Parallel reduction is confluent, and contains evaluation. Each statement is tested on the erasures of well-typed
//! terms, and again on raw terms.

use gainsay_calculi::trellys::erased::Erased;
use gainsay_calculi::trellys::parallel::{Reduction, are_joinable, develop, reduces};
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::reference;
use gainsay_engine::{Evidence, NotHeld, Outcome, Property, Trial, intern};
use gainsay_generators::trellys::{Aim, Root};

use super::premises::{Explanation, expect};
use super::samples::{self, each_raw, each_typed, programs, raw, small};
use crate::shared::{CONFLUENCE, each};

/// A term with more parallel steps than this does not have them all tried.
const MOST_REDUCTS: usize = 512;

/// The steps on each side of a peak.
const LONGEST_CHAIN: usize = 3;

/// The call-by-value steps from one subterm that are compared with parallel ones.
const EVALUATION_STEPS: usize = 3;

/// The complete developments in which a normal form is looked for, and the largest term that gets another.
const DEVELOPMENTS: usize = 12;
const LARGEST_DEVELOPED: usize = 500;

/// The terms that a statement is tested on.
#[derive(Clone, Copy)]
pub(super) enum Terms {
    Typed,
    /// The name of the property then ends in `-raw`.
    Raw,
}

impl Terms {
    fn theorem(
        self,
        name: &'static str,
        source: &'static str,
        statement: &str,
        test: fn(&Program, &Erased, &Trial) -> Outcome,
    ) -> Property {
        match self {
            Self::Typed => {
                let statement = intern(&format!("For well-typed m: {statement}"));
                CONFLUENCE.theorem(name, source, statement, programs(Aim::Any), move |program, trial| {
                    each_typed(program, trial, |term| test(program, term, trial))
                })
            }
            Self::Raw => {
                let (name, statement) = (intern(&format!("{name}-raw")), intern(&format!("For any m: {statement}")));
                CONFLUENCE.theorem(name, source, statement, raw(Root::Redex), move |program, trial| {
                    each_raw(program, trial, |term| test(program, term, trial))
                })
            }
        }
    }
}

pub(super) fn normal_forms() -> Property {
    let statement = "A term has at most one normal form, and different normal forms are not joinable.";
    CONFLUENCE.theorem("normal-forms", "Lemma 25, a consequence", statement, raw(Root::Redex), |program, trial| {
        each_raw(program, trial, |term| has_one_normal_form(program, term, trial))
    })
}

/// The other properties conclude that terms are joinable. This one also asks for the answer no, so that a test of
/// joinability that says yes too often does not pass.
fn has_one_normal_form(program: &Program, term: &Erased, trial: &Trial) -> Outcome {
    let own = normal_form(term, trial)?.ok_or(NotHeld::Discarded("no normal form is near"))?;
    let refutation = |kind, cause: &str, other: &Erased| {
        let mut why = Explanation::new(program, &[]);
        why.say(cause).erased("m", term).erased("n₁", &own).erased("n₂", other).refutes(kind)
    };
    for reduct in samples::reducts(term, 2, trial)? {
        if let Some(other) = normal_form(&reduct, trial)?.filter(|other| *other != own) {
            return Err(refutation("two normal forms", "The term m has two normal forms.", &other));
        }
    }
    for (_, part) in samples::subterms(term, trial, |part| part.loose() == 0) {
        if let Some(other) = normal_form(&part, trial)?.filter(|other| *other != own)
            && are_joinable(&own, &other, trial.probe())?
        {
            let cause = "The normal forms of m and of a part of it are joinable.";
            return Err(refutation("joined normal forms", cause, &other).at_most(Evidence::Disagreement));
        }
    }
    Ok(())
}

/// What a few complete developments make of `term`, if that has no redex.
fn normal_form(term: &Erased, trial: &Trial) -> Result<Option<Erased>, NotHeld> {
    let mut term = term.clone();
    for _ in 0..DEVELOPMENTS {
        if Reduction::choose(&term, trial.probe(), &mut || true).is_reflexive() {
            return Ok(Some(term));
        } else if term.nodes() > LARGEST_DEVELOPED {
            break;
        }
        term = develop(&term, trial.probe())?;
    }
    Ok(None)
}

pub(super) fn diamond(terms: Terms) -> Property {
    let statement = "if m ⇝p m₁ and m ⇝p m₂, then m₁ ⇝p m' and m₂ ⇝p m' for some m'.";
    terms.theorem("diamond", "Lemma 24", statement, |program, term, trial| {
        let probe = trial.probe();
        let (reducts, development) = (samples::reducts(term, 3, trial)?, small(develop(term, probe)?)?);
        // The complete development is the likely `m'`. Where it is not, every `m'` is tried.
        each(&reducts, "no reduct", |first| {
            if reduces(first, &development, probe)? {
                return Ok(());
            }
            let all = |term| Reduction::all(term, probe, MOST_REDUCTS).ok_or(NotHeld::Unknown("the number of reducts"));
            let next =
                |term| all(term)?.iter().map(|step| Ok(step.apply(term, probe)?)).collect::<Result<Vec<_>, NotHeld>>();
            let after_first = next(first)?;
            each(reducts.iter().chain([&development]), "no reduct", |second| {
                let holds = next(second)?.iter().any(|common| after_first.contains(common));
                expect(holds, "open diamond", (program, &[]), |explanation| {
                    explanation.say("Two parallel steps from m do not meet in one more step each.").erased("m", term);
                    explanation.erased("m₁", first).erased("m₂", second);
                })
            })
        })
    })
}

pub(super) fn triangle(terms: Terms) -> Property {
    let statement = "if m ⇝p m', then m' ⇝p the complete development of m.";
    terms.theorem("triangle", "Lemma 24, strengthened", statement, |program, term, trial| {
        let development = small(develop(term, trial.probe())?)?;
        each(samples::reducts(term, 3, trial)?, "no reduct", |reduct| {
            expect(reduces(&reduct, &development, trial.probe())?, "open triangle", (program, &[]), |explanation| {
                explanation.say("A reduct m' of m does not step to the complete development m*.").erased("m", term);
                explanation.erased("m'", &reduct).erased("m*", &development);
            })
        })
    })
}

pub(super) fn many_steps(terms: Terms) -> Property {
    let statement = "if m ⇝p* m₁ and m ⇝p* m₂, then m₁ and m₂ are joinable.";
    terms.theorem("confluence", "Lemmas 8 and 25", statement, |program, term, trial| {
        let (first, second) = (chain(term, trial)?, chain(term, trial)?);
        let (Some(left), Some(right)) = (first.last(), second.last()) else { return Ok(()) };
        let are_developed = reaches_development(&first, trial)? && reaches_development(&second, trial)?;
        let holds = are_developed || are_joinable(left, right, trial.probe())?;
        expect(holds, "no common reduct", (program, &[]), |explanation| {
            explanation.say("Two reducts of m have no reduct in common.").erased("m", term);
            explanation.erased("m₁", left).erased("m₂", right);
        })
    })
}

/// `term`, and the reducts by a few parallel steps from it.
fn chain(term: &Erased, trial: &Trial) -> Result<Vec<Erased>, NotHeld> {
    let length = 1 + trial.sampler().below(LONGEST_CHAIN);
    let mut chain = vec![term.clone()];
    for last in 0..length {
        chain.push(samples::reduct(&chain[last], &samples::reduction(&chain[last], trial), trial)?);
    }
    Ok(chain)
}

/// Whether the end of `m₀ ⇝p … ⇝p mₖ` is shown to reduce to `m₀`, developed `k` times, by way of `mₖ₋₁` developed
/// once, `mₖ₋₂` twice, and so on. Any two such ends are joinable, since each development is a step from the last.
fn reaches_development(chain: &[Erased], trial: &Trial) -> Result<bool, NotHeld> {
    let mut reached: Option<Erased> = None;
    for (times, term) in chain.iter().rev().enumerate() {
        let developed = (0..times).try_fold(term.clone(), |term, _| small(develop(&term, trial.probe())?))?;
        if let Some(reached) = reached.replace(developed.clone())
            && !reduces(&reached, &developed, trial.probe())?
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For open subterms too.
pub(super) fn evaluation_is_parallel(terms: Terms) -> Property {
    let statement = "if m ⇝cbv m', then m ⇝p m'.";
    terms.theorem("evaluation-is-parallel", "Section 2", statement, |program, term, trial| {
        let probe = trial.probe();
        each(samples::subterms(term, trial, |subterm| !subterm.is_value()), "no step", |(scope, mut term)| {
            let mut outcome = Err(NotHeld::Discarded("no step"));
            for _ in 0..EVALUATION_STEPS {
                let Some(reduct) = reference::step(&term, probe) else { break };
                trial.count_step();
                let holds = reduces(&term, &small(reduct.clone())?, probe)?;
                expect(holds, "not a parallel step", (program, &scope), |explanation| {
                    explanation.say("A call-by-value step is not a parallel step.").erased("before", &term);
                    explanation.erased("after", &reduct);
                })?;
                (term, outcome) = (reduct, Ok(()));
            }
            outcome
        })
    })
}

//! B.2 and B.7: reduction, joinability and substitution, on raw terms. Each application `(λx. m) n` in a term gives
//! an `m`, an `x` and an `n` to substitute.

use gainsay_calculi::trellys::erased::{Erased, Unannotated, substitute_one};
use gainsay_calculi::trellys::parallel::{are_joinable, find_join, reduces};
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::reference;
use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_engine::{NotHeld, Outcome, Probe, Property, Trial};
use gainsay_generators::trellys::Root;
use gainsay_kit::{Name, OutOfFuel};

use crate::shared::{LEMMAS, each};
use crate::trellys::premises::{Explanation, expect};
use crate::trellys::samples::{self, each_raw, raw, small};

/// The call-by-value steps that Lemma 54 is tested for.
const EVALUATION_STEPS: usize = 4;

/// `(λx. body) argument`, somewhere in a program.
struct Instance<'a> {
    program: &'a Program,
    trial: &'a Trial,
    scope: &'a [Name],
    name: &'a Name,
    body: &'a Erased,
    argument: &'a Erased,
}

impl Instance<'_> {
    fn substitute(&self, body: &Erased, argument: &Erased) -> Result<Erased, NotHeld> {
        if body.nodes().saturating_mul(argument.nodes()) > 100 * samples::LARGEST_REDUCT {
            return Err(NotHeld::Unknown("the size of a reduct"));
        }
        small(substitute_one(body, argument, self.trial.probe()))
    }

    fn value(&self) -> Result<&Erased, NotHeld> {
        if self.argument.is_value() { Ok(self.argument) } else { Err(NotHeld::Discarded("no value to substitute")) }
    }

    /// The conclusion that the instances `[n/x] m` and `[n'/x] m'` are `related`, as the bodies and the arguments are.
    fn keeps(&self, (relation, related): Relation, bodies: [&Erased; 2], arguments: [&Erased; 2]) -> Outcome {
        let (first, second) = (self.substitute(bodies[0], arguments[0])?, self.substitute(bodies[1], arguments[1])?);
        let pair = |explanation: &mut Explanation, [first, second]: [&Erased; 2], name: &str| {
            explanation.erased(name, first);
            if first != second {
                explanation.erased(&format!("{relation} {name}'"), second);
            }
        };
        let holds = related(&first, &second, self.trial.probe())?;
        expect(holds, "unrelated instances", (self.program, self.scope), |explanation| {
            explanation.say(format!("Substitution for `{}` does not keep {relation}.", self.name)).bind(self.name);
            pair(explanation, bodies, "m");
            pair(explanation.unbind(), arguments, "n");
            explanation.erased("the first instance", &first).erased("the second instance", &second);
        })
    }
}

/// A relation's sign, and its decision procedure.
type Relation = (&'static str, fn(&Erased, &Erased, &Probe) -> Result<bool, OutOfFuel>);

const PARALLEL: Relation = ("⇝p", reduces);
const JOINABLE: Relation = ("⇓", are_joinable);
const EVALUATION: Relation = ("⇝cbv", |from, to, probe| Ok(reference::step(from, probe).as_ref() == Some(to)));

/// A lemma about every [`Instance`].
fn of_instances(
    name: &'static str,
    source: &'static str,
    statement: &'static str,
    test: fn(&Instance) -> Outcome,
) -> Property {
    fn parts(term: &Erased) -> Option<(&Name, &Erased, &Erased)> {
        let Unannotated::App(function, argument) = &**term else { return None };
        let Unannotated::Lam(Relevant, name, body) = &**function else { return None };
        Some((name, body, argument))
    }
    LEMMAS.theorem(name, source, statement, raw(Root::Beta), move |program, trial| {
        each_raw(program, trial, |term| {
            let applications = samples::subterms(term, trial, |subterm| parts(subterm).is_some());
            let parts = applications.iter().filter_map(|(scope, application)| Some((scope, parts(application)?)));
            each(parts, "no λ that is applied", |(scope, (name, body, argument))| {
                test(&Instance { program, trial, scope, name, body, argument })
            })
        })
    })
}

/// Two reducts of `term` that are shown to be joinable.
fn joinable_pair(term: &Erased, trial: &Trial) -> Result<[Erased; 2], NotHeld> {
    let reduct = || samples::reduct(term, &samples::reduction(term, trial), trial);
    let (first, second) = (reduct()?, reduct()?);
    let are_joined = first != second && find_join(&first, &second, trial.probe());
    Ok([if are_joined { first } else { term.clone() }, second])
}

pub(crate) fn parallel_substitution() -> Property {
    let statement = "If u ⇝p u' and m ⇝p m', then [u/x]m ⇝p [u'/x]m'.";
    of_instances("parallel-substitution", "Lemmas 7 and 22", statement, |instance| {
        let (body, value) = (instance.body, instance.value()?);
        let values = samples::reducts(value, 1, instance.trial)?;
        let pairs = samples::reducts(body, 2, instance.trial)?.into_iter().zip(values.iter().rev().cycle());
        each(pairs, "no reduct", |(reduct, reduced)| instance.keeps(PARALLEL, [body, &reduct], [value, reduced]))
    })
}

pub(crate) fn joinable_substitution() -> Property {
    let statement = "If M ⇓ M', then [u/x]M ⇓ [u/x]M'.";
    of_instances("joinable-substitution", "Lemma 23", statement, |instance| {
        instance.keeps(JOINABLE, joinable_pair(instance.body, instance.trial)?.each_ref(), [instance.value()?; 2])
    })
}

pub(crate) fn parallel_context() -> Property {
    let statement = "If N ⇝p N', then [N/x]M ⇝p [N'/x]M.";
    of_instances("parallel-context", "Lemmas 6 and 27", statement, |instance| {
        let reducts = samples::reducts(instance.argument, 2, instance.trial)?;
        each(reducts, "no reduct", |reduct| instance.keeps(PARALLEL, [instance.body; 2], [instance.argument, &reduct]))
    })
}

pub(crate) fn joinable_context() -> Property {
    let statement = "If N ⇓ N', then [N/x]M ⇓ [N'/x]M.";
    of_instances("joinable-context", "Lemma 28", statement, |instance| {
        instance.keeps(JOINABLE, [instance.body; 2], joinable_pair(instance.argument, instance.trial)?.each_ref())
    })
}

/// If `m₁ ⇓ m₂` and `m₂ ⇓ m₃`, then `m₁ ⇓ m₃` and `m₃ ⇓ m₁`. Here `m₁` and `m₃` are reducts of `m₂`, perhaps the same.
pub(crate) fn joinable_equivalence() -> Property {
    let statement = "Joinability is reflexive, symmetric and transitive.";
    LEMMAS.theorem("joinable-equivalence", "Lemma 26", statement, raw(Root::Redex), |program, trial| {
        each_raw(program, trial, |middle| {
            let reducts = samples::reducts(middle, 2, trial)?;
            let pairs = reducts.iter().flat_map(|first| reducts.iter().map(move |last| (first, last)));
            each(pairs, "no reduct", |(first, last)| {
                expect(are_joinable(first, last, trial.probe())?, "not transitive", (program, &[]), |explanation| {
                    explanation.say("m₁ ⇓ m₂ and m₂ ⇓ m₃, but m₁ and m₃ have no common reduct.").erased("m₁", first);
                    explanation.erased("m₂", middle).erased("m₃", last);
                })
            })
        })
    })
}

pub(crate) fn free_variables() -> Property {
    let statement = "If m ⇝p m', then FV(m') ⊆ FV(m).";
    LEMMAS.theorem("reduct-free-variables", "Lemma 29", statement, raw(Root::Redex), |program, trial| {
        each_raw(program, trial, |term| {
            let subterms = samples::subterms(term, trial, |subterm| {
                subterm.same(term) || (subterm.loose() > 0 && subterm.nodes() > 3)
            });
            each(subterms, "no term", |(scope, term)| {
                let gains =
                    |reduct: &&Erased| (0..reduct.loose()).any(|index| reduct.mentions(index) && !term.mentions(index));
                let reducts = samples::reducts(&term, 2, trial)?;
                let Some(reduct) = reducts.iter().find(gains) else { return Ok(()) };
                let mut explanation = Explanation::new(program, &scope);
                explanation.say("A reduct has a free variable that the term does not.").erased("before", &term);
                Err(explanation.erased("after", reduct).refutes("new variable"))
            })
        })
    })
}

pub(crate) fn evaluation_substitution() -> Property {
    let statement = "If m ⇝cbv m', then [u/x]m ⇝cbv [u/x]m', step after step.";
    of_instances("evaluation-substitution", "Lemmas 53 and 54", statement, |instance| {
        let value = instance.value()?;
        let mut body = instance.body.clone();
        let mut outcome = Err(NotHeld::Discarded("no step"));
        for _ in 0..EVALUATION_STEPS {
            let Some(reduct) = reference::step(&body, instance.trial.probe()) else { break };
            instance.trial.count_step();
            instance.keeps(EVALUATION, [&body, &reduct], [value; 2])?;
            (body, outcome) = (reduct, Ok(()));
        }
        outcome
    })
}

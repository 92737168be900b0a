//! B.2: reduction keeps head constructors, and joinability is injective.

use gainsay_calculi::trellys::erased::{Erased, Unannotated};
use gainsay_calculi::trellys::parallel::{are_joinable, find_join};
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::switches::Premise;
use gainsay_calculi::trellys::syntax::{Relevance, Symbol};
use gainsay_engine::{Choices, NotHeld, Outcome, Probe, Property, Trial};
use gainsay_generators::trellys::{self as generate, Root};
use gainsay_kit::Name;

use super::lemma;
use crate::trellys::premises::{Explanation, each};
use crate::trellys::samples::{self, each_raw};

pub(super) fn properties() -> Vec<Property> {
    let raw = |choices: &mut Choices| generate::raw(choices, Root::Equation);
    vec![
        lemma(
            "head-preservation",
            "Lemma 19",
            "If m ⇝p m' and hd(m) is defined, then hd(m) = hd(m').",
            raw,
            preservation,
        ),
        lemma(
            "joinable-heads",
            "Lemma 20",
            "If m ⇓ m', then m and m' do not have different head constructors.",
            raw,
            joinable_heads,
        ),
        lemma(
            "joinable-injectivity",
            "Lemma 21",
            "If two equations, datatypes or function types are joinable, then so are their parts.",
            raw,
            injectivity,
        ),
    ]
}

/// Definition 18.
#[derive(PartialEq, Eq)]
enum Head<'a> {
    Star,
    Arrow(Relevance),
    Datatype(&'a Symbol),
    Constructor(&'a Symbol),
    Equation,
}

fn head<'a>(term: &'a Erased, probe: &Probe) -> Option<Head<'a>> {
    match &**term {
        Unannotated::Star => Some(Head::Star),
        Unannotated::Pi(relevance, ..) => Some(Head::Arrow(*relevance)),
        Unannotated::Data(name, _) => Some(Head::Datatype(name)),
        Unannotated::Con(name, _) => {
            probe.premise(Premise::ConstructorHeadNeedsValues, term.is_value()).then_some(Head::Constructor(name))
        }
        Unannotated::Eq(..) => Some(Head::Equation),
        _ => None,
    }
}

fn headed(term: &Erased, trial: &Trial) -> Vec<(Vec<Name>, Erased)> {
    samples::subterms(term, trial, |subterm| {
        head(subterm, trial.probe()).is_some() && (subterm.nodes() > 1 || subterm.same(term))
    })
}

/// If `m ⇝p m'` and `hd(m)` is defined, then `hd(m) = hd(m')`.
fn preservation(program: &Program, trial: &Trial) -> Outcome {
    each_raw(program, trial, |term| {
        each(headed(term, trial), "no head constructor", |(scope, term)| {
            let reducts = samples::reducts(&term, 2, trial)?;
            let Some(reduct) = reducts.iter().find(|reduct| head(reduct, trial.probe()) != head(&term, trial.probe()))
            else {
                return Ok(());
            };
            let mut explanation = Explanation::new(program, &scope);
            explanation.say("A parallel step loses the head constructor.").erased("before", &term);
            Err(explanation.erased("after", reduct).refutes("lost head"))
        })
    })
}

/// Tests the pairs with head constructors that are shown to be joinable: a subterm and a reduct of it, or two
/// subterms with the same free variables.
fn each_joinable_pair(
    program: &Program,
    trial: &Trial,
    test: impl Fn(&[Name], &Erased, &Erased) -> Outcome,
) -> Outcome {
    each_raw(program, trial, |term| {
        let subterms = headed(term, trial);
        each(subterms.iter().enumerate(), "no head constructor", |(position, (scope, left))| {
            let reduct = samples::reduct(left, &samples::reduction(left, trial), trial)?;
            let others = subterms[position + 1..].iter().filter(|(other, _)| other.len() == scope.len());
            let joinable = others.map(|(_, right)| right).filter(|right| find_join(left, right, trial.probe()));
            each(joinable.chain([&reduct]), "no joinable pair", |right| test(scope, left, right))
        })
    })
}

/// If `m ⇓ m'`, then `m` and `m'` do not have different head constructors.
fn joinable_heads(program: &Program, trial: &Trial) -> Outcome {
    each_joinable_pair(program, trial, |scope, left, right| {
        if head(right, trial.probe()).is_none_or(|other| head(left, trial.probe()) == Some(other)) {
            return Ok(());
        }
        let mut explanation = Explanation::new(program, scope);
        explanation.say("Two terms with different head constructors are joinable.").erased("m", left);
        Err(explanation.erased("m'", right).refutes("different heads"))
    })
}

/// If two equations, two instances of a datatype or two function types are joinable, then so are their parts.
fn injectivity(program: &Program, trial: &Trial) -> Outcome {
    each_joinable_pair(program, trial, |scope, left, right| {
        let parts = left.zip(right).filter(|_| !matches!(**left, Unannotated::Con(..)));
        for (position, (_, this, that)) in parts.ok_or(NotHeld::Discarded("no type former"))?.iter().enumerate() {
            if !are_joinable(this, that, trial.probe())? {
                let mut explanation = Explanation::new(program, scope);
                explanation
                    .say(format!("Two types are joinable, but part {} of each is not.", position + 1))
                    .erased("M₁", left);
                return Err(explanation.erased("M₂", right).refutes("parts not joinable"));
            }
        }
        Ok(())
    })
}

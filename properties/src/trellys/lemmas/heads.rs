//! B.2: reduction keeps head constructors, and joinability is injective.

use gainsay_calculi::trellys::erased::{Erased, Unannotated};
use gainsay_calculi::trellys::parallel::{are_joinable, find_join};
use gainsay_calculi::trellys::program::Program;
use gainsay_calculi::trellys::switches::Premise;
use gainsay_calculi::trellys::syntax::{Relevance, Symbol};
use gainsay_engine::{NotHeld, Outcome, Probe, Property, Trial};
use gainsay_generators::trellys::Root;
use gainsay_kit::Name;

use crate::shared::{LEMMAS, each};
use crate::trellys::premises::expect;
use crate::trellys::samples::{self, each_raw, raw};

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

pub(crate) fn preservation() -> Property {
    let statement = "If m ⇝p m' and hd(m) is defined, then hd(m) = hd(m').";
    LEMMAS.theorem("head-preservation", "Lemma 19", statement, raw(Root::Equation), |program, trial| {
        each_raw(program, trial, |term| {
            each(headed(term, trial), "no head constructor", |(scope, term)| {
                samples::reducts(&term, 2, trial)?.iter().try_for_each(|reduct| {
                    let holds = head(reduct, trial.probe()) == head(&term, trial.probe());
                    expect(holds, "lost head", (program, &scope), |explanation| {
                        explanation.say("A parallel step loses the head constructor.");
                        explanation.erased("before", &term).erased("after", reduct);
                    })
                })
            })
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

pub(crate) fn joinable_heads() -> Property {
    let statement = "If m ⇓ m', then m and m' do not have different head constructors.";
    LEMMAS.theorem("joinable-heads", "Lemma 20", statement, raw(Root::Equation), |program, trial| {
        each_joinable_pair(program, trial, |scope, left, right| {
            let holds = head(right, trial.probe()).is_none_or(|other| head(left, trial.probe()) == Some(other));
            expect(holds, "different heads", (program, scope), |explanation| {
                explanation.say("Two terms with different head constructors are joinable.").erased("m", left);
                explanation.erased("m'", right);
            })
        })
    })
}

pub(crate) fn injectivity() -> Property {
    let statement = "If two equations, datatypes or function types are joinable, then so are their parts.";
    LEMMAS.theorem("joinable-injectivity", "Lemma 21", statement, raw(Root::Equation), |program, trial| {
        each_joinable_pair(program, trial, |scope, left, right| {
            let parts = left.zip(right).filter(|_| !matches!(**left, Unannotated::Con(..)));
            for (position, (_, this, that)) in parts.ok_or(NotHeld::Discarded("no type former"))?.iter().enumerate() {
                let holds = are_joinable(this, that, trial.probe())?;
                expect(holds, "parts not joinable", (program, scope), |explanation| {
                    explanation.say(format!("Two types are joinable, but part {} of each is not.", position + 1));
                    explanation.erased("M₁", left).erased("M₂", right);
                })?;
            }
            Ok(())
        })
    })
}

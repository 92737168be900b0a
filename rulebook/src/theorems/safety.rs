//! Preservation, progress and termination, along a random sequence of steps.

use gainsay_engine::NotHeld;
use gainsay_engine::statement::explain;
use gainsay_kit::theorems::{ILL_TYPED, UpTo, follow};
use rustc_hash::FxHashSet;

use super::Standard;
use super::tester::{CHECKED_STEPS, MAX_NODES, Tester, patiently};
use crate::compile::subject::Subject;
use crate::generate::Openness;
use crate::model::grammar::RelationId;
use crate::model::term::{Term, Terms};

/// The most steps towards a normal form.
const STEPS: usize = 200;

pub(super) fn preservation((typing, position): (RelationId, usize), reduction: RelationId) -> Standard {
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let mut judgment = tester.typed(typing, program)?;
        let from = (judgment[position].clone(), UpTo::Steps(CHECKED_STEPS));
        let step = |tester: &mut Tester<'_>, term: &Term| Ok(tester.step(reduction, term)?.map(|reduct| ((), reduct)));
        let judge = |tester: &mut Tester<'_>, (), [_, reduct]: [&Term; 2]| {
            judgment = of_reduct(tester, (typing, position), &judgment, reduct)?;
            Ok(())
        };
        follow(tester, from, step, judge).map(drop)
    };
    Standard {
        family: "subject-reduction",
        statement: "A step keeps the type of a well-typed term.",
        openness: Some(Openness::Either),
        test: Box::new(test),
    }
}

/// `judgment`, with `reduct` for its subject, if the rules derive that.
fn of_reduct(
    tester: &mut Tester<'_>,
    (typing, subject): (RelationId, usize),
    judgment: &Terms,
    reduct: &Term,
) -> Result<Terms, NotHeld> {
    let mut next = judgment.clone();
    next[subject] = reduct.clone();
    let Some(why) = tester.why_not(typing, &next) else { return Ok(next) };
    if why.is_for_want_of_fuel()
        && let Some(nearer) = at_own_type(tester, (typing, subject), judgment, &next)
    {
        return Ok(nearer);
    }
    let names = tester.names;
    let facts = explain([
        ("The rules derive", names.formula(typing, judgment)),
        ("and the term steps to", names.term(reduct)),
        (why.say("but they do not derive", "but no derivation was found of"), names.formula(typing, &next)),
    ]);
    Err(tester.failed((typing, judgment), why, ILL_TYPED, facts))
}

/// The judgment `next` of a reduct, at the type that the term before it has by itself, if that can be derived. After some
/// steps, the type of the first term may be too far from it to convert within the fuel, though each step keeps the type.
fn at_own_type(
    tester: &mut Tester<'_>,
    (typing, subject): (RelationId, usize),
    before: &Terms,
    next: &Terms,
) -> Option<Terms> {
    let definition = tester.solver.variant.definition(typing);
    let mut goal = before.clone();
    goal[definition.coerced.filter(|_| definition.conversion.is_some() && !definition.has_subsumption())?] = Term::Hole;
    let mut own = tester.solver.prove(typing, &goal).ok().filter(|own| own != before)?;
    own[subject] = next[subject].clone();
    tester.why_not(typing, &own).is_none().then_some(own)
}

pub(super) fn progress((typing, position): (RelationId, usize), reduction: RelationId, values: RelationId) -> Standard {
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let grammar = &tester.solver.book.grammar;
        let is_assumption = |at: usize| {
            at != position
                && grammar.relations[typing].inputs[at]
                && grammar.empty_context(grammar.relations[typing].sorts[at]).is_some()
        };
        if (0..program.len()).any(|at| is_assumption(at) && !program[at].children().is_empty()) {
            return Err(NotHeld::Discarded("not closed"));
        }
        let judgment = tester.typed(typing, program)?;
        let mut term = judgment[position].clone();
        let mut seen = FxHashSet::default();
        for _ in 0..STEPS {
            // A term that comes back can go round for ever, and is never stuck on that way.
            if !seen.insert(term.clone()) {
                return Ok(());
            }
            if tester.solver.variant.may_be_member(values, &term) {
                return Ok(());
            }
            if term.nodes() > MAX_NODES {
                return Err(NotHeld::Unreached("a term grew too large"));
            }
            let reduct = tester.step(reduction, &term).ok().flatten();
            term = match reduct.map_or_else(|| tester.careful_step(reduction, &term), Ok) {
                Ok(reduct) => reduct,
                Err(why) => {
                    let facts = explain([
                        ("The rules derive", tester.names.formula(typing, &judgment)),
                        ("The term comes to", tester.names.term(&term)),
                    ]);
                    let end = why.say(
                        "\nwhich is not a value, and takes no step.",
                        "\nwhich is not a value, and no step was found.",
                    );
                    return Err(tester.failed((typing, &judgment), why, "stuck term", facts + end));
                }
            };
        }
        // Each term so far has taken a step, so no conclusion is open. It is the later terms that were not reached.
        Err(NotHeld::Unreached("too many steps"))
    };
    let statement = "A closed, well-typed term, and each term that it reduces to, is a value or takes a step.";
    Standard { family: "subject-reduction", statement, openness: Some(Openness::Closed), test: Box::new(test) }
}

/// The certificate of a loop is a term that comes back: itself, or inside a later one if steps are taken everywhere.
pub(super) fn termination(subject: Subject, reduction: RelationId) -> Standard {
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let judgment = subject
            .typing
            .map(|(typing, _)| tester.typed(typing, program).map(|judgment| (typing, judgment)))
            .transpose()?;
        let mut term = program[subject.typing.map_or(0, |(_, position)| position)].clone();
        let is_everywhere = tester.solver.is_everywhere(reduction);
        let mut seen = Vec::new();
        for _ in 0..patiently(STEPS) {
            let Some(reduct) = tester.try_step(reduction, &term).map_err(NotHeld::Unknown)? else { return Ok(()) };
            seen.push(std::mem::replace(&mut term, reduct));
            if let Some(at) = seen
                .iter()
                .rposition(|earlier| *earlier == term || (is_everywhere && seen.len() <= 20 && term.contains(earlier)))
            {
                judgment.iter().try_for_each(|(typing, judgment)| tester.confirm(*typing, judgment))?;
                let steps = format!("which after {} more steps is, or is inside,", seen.len() - at);
                return Err(NotHeld::refuted(
                    "diverges",
                    explain([("The term comes to", tester.names.term(&seen[at])), (&steps, tester.names.term(&term))]),
                ));
            }
        }
        Err(NotHeld::Unknown("too many steps"))
    };
    let statement = "No well-typed term reduces to one that then comes back.";
    Standard {
        family: "termination",
        statement,
        openness: subject.typing.map(|_| Openness::Either),
        test: Box::new(test),
    }
}

//! Preservation, progress and termination, along a random sequence of steps.

use gainsay_engine::NotHeld;
use gainsay_engine::statement::explain;
use gainsay_kit::theorems::ILL_TYPED;
use rustc_hash::FxHashSet;

use super::Standard;
use super::tester::{MAX_NODES, Tester, assumed, patiently};
use crate::compile::Subject;
use crate::generate::Openness;
use crate::model::{RelationId, Term, Terms};
use crate::solve::OUT_OF_FUEL;

/// The most steps towards a normal form.
const STEPS: usize = 200;

pub(super) fn preservation((typing, position): (RelationId, usize), reduction: RelationId) -> Standard {
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let mut judgment = tester.typed(typing, program)?;
        let term = judgment[position].clone();
        let judge = |tester: &mut Tester<'_>, [_, reduct]: [&Term; 2]| {
            judgment = of_reduct(tester, typing, &judgment, judgment.with(position, reduct))?;
            Ok(())
        };
        tester.follow(reduction, &term, judge).map(drop)
    };
    let statement = "A step keeps the type of a well-typed term.";
    Standard { family: "subject-reduction", statement, openness: Some(Openness::Either), test: Box::new(test) }
}

/// The judgment `next` of a reduct, if the rules derive it. They derive the `judgment` of the term before it.
fn of_reduct(tester: &mut Tester<'_>, typing: RelationId, judgment: &Terms, next: Terms) -> Result<Terms, NotHeld> {
    let Some(why) = tester.why_not(typing, &next) else { return Ok(next) };
    let reduct = &next[tester.solver.variant.definition(typing).subject];
    if why.doubt == Some(OUT_OF_FUEL)
        && let Some(nearer) = at_own_type(tester, typing, judgment, reduct)
    {
        return Ok(nearer);
    }
    let names = tester.names;
    let facts = explain([
        ("The rules derive", names.formula(typing, judgment)),
        ("and the term steps to", names.term(reduct)),
        (why.say("but they do not derive", "but no derivation was found of"), names.formula(typing, &next)),
    ]);
    Err(tester.failed((typing, judgment), ILL_TYPED, why.after(facts)))
}

/// The judgment of a `reduct`, at the type that the term before it has by itself, if that can be derived. After some
/// steps, the type of the first term may be too far from it to convert within the fuel, though each step keeps it.
fn at_own_type(tester: &mut Tester<'_>, typing: RelationId, before: &Terms, reduct: &Term) -> Option<Terms> {
    let definition = tester.solver.variant.definition(typing);
    let ty = definition.coerced.filter(|_| definition.conversion.is_some() && !definition.has_subsumption())?;
    let own = tester.solver.prove(typing, &before.with(ty, &Term::Hole)).ok().filter(|own| own != before)?;
    Some(own.with(definition.subject, reduct)).filter(|next| tester.why_not(typing, next).is_none())
}

pub(super) fn progress((typing, position): (RelationId, usize), reduction: RelationId, values: RelationId) -> Standard {
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        if assumed(tester.solver.grammar, (typing, position)).any(|at| !program[at].children().is_empty()) {
            return Err(NotHeld::Discarded("not closed"));
        }
        let judgment = tester.typed(typing, program)?;
        let mut term = judgment[position].clone();
        let mut seen = FxHashSet::default();
        for _ in 0..STEPS {
            // A term that comes back can go round for ever, and is never stuck on that way.
            if !seen.insert(term.clone()) || tester.solver.variant.may_be_member(values, &term) {
                return Ok(());
            }
            if term.nodes() > MAX_NODES {
                return Err(NotHeld::Unreached("a term grew too large"));
            }
            let reduct = tester.step(reduction, &term).ok().flatten();
            term = reduct.map_or_else(|| tester.careful_step(reduction, &term), Ok).map_err(|why| {
                let (premise, stuck) = (tester.names.formula(typing, &judgment), tester.names.term(&term));
                let facts = explain([("The rules derive", premise), ("The term comes to", stuck)]);
                let end = format!("\nwhich is not a value, and {}.", why.say("takes no step", "no step was found"));
                tester.failed((typing, &judgment), "stuck term", why.after(facts + &end))
            })?;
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
        let judgment = subject.judgment().map(|typing| tester.typed(typing, program)).transpose()?;
        let mut term = program[subject.position()].clone();
        let is_everywhere = tester.solver.grammar.is_everywhere(reduction);
        let mut seen = Vec::new();
        for _ in 0..patiently(STEPS) {
            let Some(reduct) = tester.try_step(reduction, &term).map_err(NotHeld::Unknown)? else { return Ok(()) };
            seen.push(std::mem::replace(&mut term, reduct));
            let may_be_inside = is_everywhere && seen.len() <= 20;
            if let Some(at) = seen.iter().rposition(|it| *it == term || (may_be_inside && term.contains(it))) {
                subject.judgment().zip(judgment).map_or(Ok(()), |(typing, it)| tester.confirm(typing, &it))?;
                let steps = format!("which after {} more steps is, or is inside,", seen.len() - at);
                let facts = [("The term comes to", tester.names.term(&seen[at])), (&steps, tester.names.term(&term))];
                return Err(NotHeld::refuted("diverges", explain(facts)));
            }
        }
        Err(NotHeld::Unknown("too many steps"))
    };
    let statement = "No well-typed term reduces to one that then comes back.";
    let openness = subject.typing.map(|_| Openness::Either);
    Standard { family: "termination", statement, openness, test: Box::new(test) }
}

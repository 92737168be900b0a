//! Weakening, and the uniqueness of types.

use gainsay_engine::NotHeld;
use gainsay_engine::statement::explain;

use super::Standard;
use super::tester::{Tester, assumed};
use crate::generate::Openness;
use crate::model::{Atom, Book, Relation, RelationId, RelationKind, Term, Terms, first_free};
use crate::solve::Unproved;

/// The most types of one term that are compared.
const MAX_TYPES: usize = 4;

/// The new entry is a copy of an earlier one with a new variable, so that it is well formed wherever it is put.
/// `None` if the judgment has no context that could take one.
pub(super) fn weakening(book: &Book, (typing, subject): (RelationId, usize)) -> Option<Standard> {
    let grammar = &book.grammar;
    let position = assumed(grammar, (typing, subject)).last()?;
    let is_operation =
        |it: &Relation, sort| it.kind == RelationKind::Function && it.sorts.iter().all(|own| *own == sort);
    let is_graded = |sort| grammar.is_finite(sort) && grammar.relations.iter().any(|it| is_operation(it, sort));
    let forms = grammar[grammar[typing].sorts[position]].forms.iter();
    let mut entries = forms.map(|&form| &grammar[form].operands).filter(|operands| !operands.is_empty());
    if entries.any(|operands| !grammar.is_variable(operands[1].sort) || operands.iter().any(|it| is_graded(it.sort))) {
        return None;
    }
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let judgment = tester.typed(typing, program)?;
        let all: Vec<_> = judgment[position].entries().collect();
        let copied = tester.trial.sampler().below(all.len());
        let later = tester.trial.sampler().below(copied + 1);
        let old = all.get(copied).and_then(|entry| entry.key()).ok_or(NotHeld::Discarded("the context is empty"))?;
        let new = Atom { number: first_free(&judgment), ..old };
        let inserted = all[copied].with_child(1, &Term::Atom(new)).with_child(0, all[later]);
        let context = all[..later].iter().rfold(inserted, |context, entry| entry.with_child(0, &context));
        let weakened = judgment.with(position, &context);
        let Some(why) = tester.why_not(typing, &weakened) else { return Ok(()) };
        let facts = explain([
            ("The rules derive", tester.names.formula(typing, &judgment)),
            (why.say("but not", "but no derivation was found of"), tester.names.formula(typing, &weakened)),
        ]);
        Err(tester.failed((typing, &judgment), "lost type", why.after(facts)))
    };
    let statement = "A judgment still holds with another variable in its context.";
    Some(Standard { family: "lemmas", statement, openness: Some(Openness::Open), test: Box::new(test) })
}

pub(super) fn uniqueness((typing, _): (RelationId, usize)) -> Standard {
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let first = tester.typed(typing, program)?;
        let (mut answers, ending) = tester.solver.answers(typing, program, MAX_TYPES);
        // A type with an unknown part is many types.
        tester.solver.preference = tester.trial.sampler().below(1 << 16) as u32;
        answers.extend(tester.solver.prove(typing, program));
        let conversion = tester.solver.variant.definition(typing).conversion;
        for other in answers.iter().filter(|other| **other != first) {
            let mut differ = false;
            for (one, other) in first.iter().zip(other).filter(|(one, other)| one != other) {
                differ |=
                    conversion.map_or(Ok(true), |by| tester.apart(by, one, other).map(|apart| apart.is_some()))?;
            }
            if differ {
                [&first, other].into_iter().try_for_each(|judgment| tester.confirm(typing, judgment))?;
                let facts = [("The rules derive both", &first), ("and", other)]
                    .map(|(words, judgment)| (words, tester.names.formula(typing, judgment)));
                return Err(NotHeld::refuted("two types", explain(facts)));
            }
        }
        ending.and_then(Unproved::doubt).map_or(Ok(()), |reason| Err(NotHeld::Unknown(reason)))
    };
    let statement = "Any two types of a term are equal, up to conversion if there is one.";
    Standard { family: "lemmas", statement, openness: Some(Openness::Either), test: Box::new(test) }
}

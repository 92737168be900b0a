//! The soundness of a given erasure.

use gainsay_engine::NotHeld;
use gainsay_engine::statement::explain;
use gainsay_kit::theorems::Reached;

use super::Standard;
use super::tester::Tester;
use crate::compile::values;
use crate::generate::Openness;
use crate::model::{RelationId, Term, Terms};
use crate::solve::{OUT_OF_FUEL, Solver, Unproved};

const STATEMENT: &str = "The erasure of a closed, well-typed term is closed, has a common reduct with that of each \
    reduct, and does not get stuck where the term does not.";

/// The results of the function `erase` reduce by `target`.
pub(super) fn soundness(
    (typing, position): (RelationId, usize),
    reduction: RelationId,
    [erase, target]: [RelationId; 2],
) -> Standard {
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let (judgment, names) = (tester.typed(typing, program)?, tester.names);
        let refuted = |tester: &Tester<'_>, kind, facts: String| {
            let premise = explain([("The rules derive", names.formula(typing, &judgment))]);
            tester.refuted((typing, &judgment), kind, format!("{premise}\n{facts}"))
        };
        let erased = |tester: &mut Tester<'_>, term: &Term| {
            let (kind, fact) = match tester.solver.prove(erase, &[term.clone(), Term::Hole].into()) {
                Ok(answer) if answer[1].atoms_end() <= term.atoms_end() => return Ok(answer[1].clone()),
                Ok(answer) => {
                    ("erased variable is used", ("A variable loses its binder in", names.formula(erase, &answer)))
                }
                Err(Unproved::No) => ("no erasure", ("No equation erases", names.term(term))),
                Err(Unproved::Unknown(reason)) => return Err(NotHeld::Unknown(reason)),
            };
            Err(refuted(tester, kind, explain([fact])))
        };
        let mut before = erased(tester, &judgment[position])?;
        let last = tester.follow(reduction, &judgment[position], |tester, [term, reduct]| {
            let after = erased(tester, reduct)?;
            let earlier = std::mem::replace(&mut before, after.clone());
            let Some([one, other]) = tester.apart(target, &earlier, &after)? else { return Ok(()) };
            let facts = [
                ("The term", names.term(term)),
                ("steps to", names.term(reduct)),
                ("but the erasure of the first comes to", one),
                ("and that of the second to", other),
            ];
            Err(refuted(tester, "other result", explain(facts)))
        })?;
        let Reached::Normal(term) = last else { return Ok(()) };
        let normal = tester.solver.normal_form(target, &before).ok_or(NotHeld::Unknown(OUT_OF_FUEL))?;
        let Solver { book, variant, .. } = tester.solver;
        let is_value =
            |side: usize, term| Some(variant.may_be_member(values(book, book.grammar[erase].sorts[side])?, term));
        if term.atoms_end() == 0 && is_value(0, &term) == Some(true) && is_value(1, &normal) == Some(false) {
            let facts = [("It comes to the value", &term), ("whose erasure is stuck at", &normal)];
            return Err(refuted(tester, "stuck erasure", explain(facts.map(|(words, it)| (words, names.term(it))))));
        }
        Ok(())
    };
    Standard { family: "erasure", statement: STATEMENT, openness: Some(Openness::Closed), test: Box::new(test) }
}

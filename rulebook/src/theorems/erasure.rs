//! The soundness of a given erasure.

use gainsay_engine::NotHeld;
use gainsay_engine::statement::explain;

use super::Standard;
use super::tester::Tester;
use crate::compile::subject::Subject;
use crate::generate::Openness;
use crate::model::book::Book;
use crate::model::grammar::RelationId;
use crate::model::term::{Term, Terms};
use crate::solve::Unproved;

/// The most steps of a program after each of which its erasure is compared.
const STEPS: usize = 12;

/// The results of the function `erase` reduce by `target`.
pub(super) fn soundness(
    book: &Book,
    (typing, position): (RelationId, usize),
    reduction: RelationId,
    [erase, target]: [RelationId; 2],
) -> Standard {
    let [source, sort] = [0, 1].map(|at| book.grammar.relations[erase].sorts[at]);
    let values = Subject { sort, typing: None, reduction: None }.values(book);
    let source_values = Subject { sort: source, typing: None, reduction: None }.values(book);
    let test = move |tester: &mut Tester<'_>, program: &Terms| {
        let judgment = tester.typed(typing, program)?;
        let names = tester.names;
        let refuted = |tester: &Tester<'_>, kind, facts: String| {
            tester.confirm(typing, &judgment).err().unwrap_or_else(|| {
                NotHeld::refuted(
                    kind,
                    explain([("The rules derive", names.formula(typing, &judgment))]) + "\n" + &facts,
                )
            })
        };
        let erased = |tester: &mut Tester<'_>, term: &Term| match tester
            .solver
            .prove(erase, &[term.clone(), Term::Hole].into_iter().collect())
        {
            Ok(answer) if answer[1].atoms_end() > term.atoms_end() => Err(refuted(
                tester,
                "erased variable is used",
                explain([("A variable loses its binder in", names.formula(erase, &answer))]),
            )),
            Ok(answer) => Ok(answer.into_term(1)),
            Err(Unproved::No) => {
                Err(refuted(tester, "no erasure", explain([("No equation erases", names.term(term))])))
            }
            Err(Unproved::Unknown(reason)) => Err(NotHeld::Unknown(reason)),
        };
        let mut term = judgment[position].clone();
        let mut before = erased(tester, &term)?;
        for _ in 0..STEPS {
            let Some(reduct) = tester.step(reduction, &term)? else {
                let is_closed_value = term.atoms_end() == 0
                    && source_values.is_some_and(|values| tester.solver.variant.may_be_member(values, &term));
                let normal =
                    tester.solver.normal_form(target, &before).ok_or(NotHeld::Unknown(crate::solve::OUT_OF_FUEL))?;
                if is_closed_value && values.is_some_and(|values| !tester.solver.variant.may_be_member(values, &normal))
                {
                    return Err(refuted(
                        tester,
                        "stuck erasure",
                        explain([
                            ("It comes to the value", names.term(&term)),
                            ("whose erasure is stuck at", names.term(&normal)),
                        ]),
                    ));
                }
                break;
            };
            let after = erased(tester, &reduct)?;
            if let Some([one, other]) = tester.apart(target, &before, &after)? {
                let facts = [
                    ("The term", names.term(&term)),
                    ("steps to", names.term(&reduct)),
                    ("but the erasure of the first comes to", one),
                    ("and that of the second to", other),
                ];
                return Err(refuted(tester, "other result", explain(facts)));
            }
            (term, before) = (reduct, after);
        }
        Ok(())
    };
    let statement = "The erasure of a closed, well-typed term is closed, has a common reduct with that of each reduct, and does not get stuck where the term does not.";
    Standard { family: "erasure", statement, openness: Some(Openness::Closed), test: Box::new(test) }
}

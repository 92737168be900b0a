//! Confluence, and the diamond property of parallel reduction.

use gainsay_engine::statement::explain;
use gainsay_engine::{NotHeld, intern};

use super::Standard;
use super::tester::Tester;
use crate::compile::Subject;
use crate::generate::Openness;
use crate::model::{RelationId, Term, Terms};

/// The most steps on each side of a peak.
const PEAK_STEPS: usize = 4;

/// The term of a case, which has to be well typed unless the claim is about all terms.
fn term_of(tester: &mut Tester<'_>, subject: Subject, is_typed: bool, case: &Terms) -> Result<Term, NotHeld> {
    match subject.typing.filter(|_| is_typed) {
        Some((typing, position)) => Ok(tester.typed(typing, case)?[position].clone()),
        None => Ok(case[0].clone()),
    }
}

pub(super) fn confluence(subject: Subject, reduction: RelationId, openness: Option<Openness>) -> Standard {
    let test = move |tester: &mut Tester<'_>, case: &Terms| {
        let term = term_of(tester, subject, openness.is_some(), case)?;
        let mut sides = [term.clone(), term];
        for side in &mut sides {
            let steps = 1 + tester.trial.sampler().below(PEAK_STEPS);
            for _ in 0..steps {
                *side = tester.step(reduction, side)?.unwrap_or_else(|| side.clone());
            }
        }
        let Some([one, other]) = tester.apart(reduction, &sides[0], &sides[1])? else { return Ok(()) };
        if let Some((typing, _)) = subject.typing.filter(|_| openness.is_some()) {
            tester.confirm(typing, case)?;
        }
        let facts = explain([("The term reduces to", one), ("and also to", other)]);
        Err(NotHeld::refuted("reducts never meet", facts + "\nand those have no common reduct."))
    };
    let terms = if openness.is_some() { "a well-typed term" } else { "any term" };
    let statement = intern(&format!("Any two reducts of {terms} have a common reduct."));
    Standard { family: "confluence", statement, openness, test: Box::new(test) }
}

/// The results of one parallel step. A reduction that does not hold everywhere is taken to be parallel already.
fn parallel(tester: &mut Tester<'_>, reduction: RelationId, term: &Term) -> Result<Vec<Term>, NotHeld> {
    let solver = &mut tester.solver;
    solver.start(std::slice::from_ref(term));
    let reducts = if solver.grammar.is_everywhere(reduction) {
        solver.parallel_reducts(reduction, term, term.atoms_end())
    } else {
        Some(solver.reducts(reduction, term))
    };
    reducts.filter(|_| !solver.has_doubt()).ok_or(NotHeld::Unknown("a term has too many reducts"))
}

pub(super) fn diamond(subject: Subject, reduction: RelationId, openness: Option<Openness>) -> Standard {
    let test = move |tester: &mut Tester<'_>, case: &Terms| {
        let term = term_of(tester, subject, openness.is_some(), case)?;
        let reducts = parallel(tester, reduction, &term)?;
        let pick = || tester.trial.sampler().pick(&reducts).cloned().unwrap_or_else(|| term.clone());
        let (one, other) = (pick(), pick());
        if one != term || other != term {
            tester.trial.count_step();
        }
        if one == other {
            return Ok(());
        }
        let own = parallel(tester, reduction, &one)?;
        if parallel(tester, reduction, &other)?.iter().any(|reduct| own.contains(reduct)) {
            return Ok(());
        }
        let [one, other] = [one, other].map(|term| tester.names.term(&term));
        let facts = explain([("In one parallel step the term goes to", one), ("and also to", other)]);
        Err(NotHeld::refuted("open diamond", facts + "\nand no parallel step from each joins those."))
    };
    let terms = if openness.is_some() { "a well-typed term" } else { "any term" };
    let statement = intern(&format!("Two parallel steps from {terms} are joined by one more on each side."));
    Standard { family: "confluence", statement, openness, test: Box::new(test) }
}

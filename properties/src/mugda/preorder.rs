//! The laws that the names "equality" and "subtyping" promise.

use gainsay_calculi::mugda::check::{Environment, Evaluating, Evaluator, Value};
use gainsay_calculi::mugda::syntax::Let;
use gainsay_engine::statement::expect;
use gainsay_engine::{Outcome, Property};
use gainsay_generators::mugda::program_with_variants;

use super::accepted::Accepted;
use crate::shared::SUBJECT_REDUCTION;

/// How many lets are compared: the last ones of the program.
const MOST_LETS: usize = 8;

/// Among the values of lets of one type, equality is an equivalence, and subtyping is a preorder that contains it.
pub(super) fn preorder() -> Property {
    let statement = "Equality is an equivalence, and subtyping is a preorder that contains it.";
    let source = "Figures 3.4 and 5.5, assumed";
    SUBJECT_REDUCTION.theorem("preorder", source, statement, program_with_variants, |program, trial| {
        let accepted = Accepted::new(program, trial)?;
        let mut lets = accepted.last_lets(MOST_LETS)?;
        while let Some(ty) = lets.first().map(|first| &first.head.ty) {
            let (alike, others): (Vec<&Let>, _) = lets.iter().partition(|definition| definition.head.ty == *ty);
            obey_the_laws(&accepted, &alike)?;
            lets = others;
        }
        Ok(())
    })
}

fn obey_the_laws(accepted: &Accepted<'_>, lets: &[&Let]) -> Outcome {
    let evaluator = &accepted.checker.evaluator;
    let values = lets.iter().map(|definition| evaluator.evaluate(&definition.body, &Environment::default()));
    let values = values.collect::<Evaluating<Vec<_>>>()?;
    let table = |relation: fn(&Evaluator<'_>, &Value, &Value) -> Evaluating<bool>| {
        let row = |left| values.iter().map(|right| relation(evaluator, left, right)).collect();
        values.iter().map(row).collect::<Evaluating<Vec<Vec<bool>>>>()
    };
    let equal = table(|evaluator, left, right| evaluator.equal(left, right))?;
    let subtype = table(|evaluator, left, right| evaluator.subtype(left, right))?;
    let law = |holds: bool, kind, text: &str, places: [usize; 3]| {
        let name = |place: usize| format!("`{}`", lets[places[place]].head.name.name);
        expect(holds, kind, || text.replace("{a}", &name(0)).replace("{b}", &name(1)).replace("{c}", &name(2)))
    };
    let count = values.len();
    for [a, b, c] in (0..count.pow(3)).map(|code| [code / count / count, code / count % count, code % count]) {
        let places = [a, b, c];
        law(equal[a][a], "not reflexive", "{a} is not equal to itself.", places)?;
        law(!equal[a][b] || equal[b][a], "not symmetric", "{a} is equal to {b}, but not {b} to {a}.", places)?;
        let text = "{a} is equal to {b}, but is no subtype of it.";
        law(!equal[a][b] || subtype[a][b], "equal but no subtype", text, places)?;
        let text = "{a} is equal to {b}, and {b} to {c}, but {a} is not equal to {c}.";
        law(!(equal[a][b] && equal[b][c]) || equal[a][c], "equality not transitive", text, places)?;
        let text = "{a} is a subtype of {b}, and {b} of {c}, but {a} is no subtype of {c}.";
        law(!(subtype[a][b] && subtype[b][c]) || subtype[a][c], "subtyping not transitive", text, places)?;
    }
    Ok(())
}

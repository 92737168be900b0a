//! Sizes are for the checker alone.

use gainsay_calculi::mugda::reference::Reducer;
use gainsay_calculi::mugda::syntax::{Expr, Pattern, Term};
use gainsay_engine::Property;
use gainsay_engine::statement::expect;
use gainsay_generators::mugda::sized_program;

use super::accepted::Accepted;
use crate::shared::ERASURE;

/// A closed term has the same value when no size is ever computed or matched. Under binders, where a size can be a
/// variable, the two values are compared with their sizes erased.
pub(super) fn size_erasure() -> Property {
    let statement =
        "Replacing every successor size by the limit, and ignoring size patterns, changes no closed result.";
    ERASURE.theorem("size-erasure", "Section 5.2.1 and chapter 6", statement, sized_program, |program, trial| {
        let accepted = Accepted::new(program, trial)?;
        let erased = program.map_bodies(|patterns, body| (patterns.iter().map(erase_pattern).collect(), erase(body)));
        let (with_sizes, without) = (Reducer::new(program, trial.probe()), Reducer::new(&erased, trial.probe()));
        for definition in accepted.lets()? {
            let value = accepted.evaluate(&mut accepted.run(&with_sizes), &definition.body)?;
            let erased_value = accepted.evaluate(&mut accepted.run(&without), &erase(&definition.body))?;
            expect(erase_under_binders(&value) == erased_value, "a size changes the result", || {
                let name = &definition.head.name.name;
                let [value, erased] = [&value, &erased_value].map(|it| accepted.show(it));
                format!("`{name}` evaluates to\n    {value}\nand with sizes erased to\n    {erased}")
            })?;
        }
        Ok(())
    })
}

fn erase(term: &Term) -> Term {
    match term.shape() {
        Expr::Successor(_) => Expr::Infinity.into(),
        _ => term.map(|_, child| erase(child)),
    }
}

fn erase_under_binders(value: &Term) -> Term {
    value.map(|binders, child| if binders > 0 { erase(child) } else { erase_under_binders(child) })
}

fn erase_pattern(pattern: &Pattern) -> Pattern {
    match pattern {
        Pattern::Successor(size, _) => erase_pattern(size),
        Pattern::Constructor(name, parts, place) => {
            Pattern::Constructor(name.clone(), parts.iter().map(erase_pattern).collect(), *place)
        }
        Pattern::Variable(..) | Pattern::Dot(_) => pattern.clone(),
    }
}

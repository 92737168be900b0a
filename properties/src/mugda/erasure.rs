//! Sizes are for the checker alone.

use gainsay_calculi::mugda::reference::Reducer;
use gainsay_calculi::mugda::syntax::{Expr, Pattern, Program, Term};
use gainsay_engine::{Claim, Property, Trial};
use gainsay_generators::mugda::sized_program;

use super::accepted::Accepted;

/// A closed term has the same value when no size is ever computed or matched. Under binders, where a size can be a
/// variable, the two values are compared with their sizes erased.
pub(super) fn size_erasure() -> Property {
    let statement =
        "Replacing every successor size by the limit, and ignoring size patterns, changes no closed result.";
    let claim = Claim::new("size-erasure", "erasure", "Section 5.2.1 and chapter 6", statement);
    Property::new(claim, sized_program, |program: &Program, trial: &Trial| {
        let accepted = Accepted::new(program, trial)?;
        let erased = program.map_bodies(|patterns, body| (patterns.iter().map(erase_pattern).collect(), erase(body)));
        let (with_sizes, without) = (Reducer::new(program, trial.probe()), Reducer::new(&erased, trial.probe()));
        for definition in accepted.lets()? {
            let value = accepted.evaluate(&mut accepted.run(&with_sizes), &definition.body)?;
            let erased_value = accepted.evaluate(&mut accepted.run(&without), &erase(&definition.body))?;
            if erase_under_binders(&value) != erased_value {
                let explanation = format!(
                    "`{}` evaluates to\n    {}\nand with sizes erased to\n    {}",
                    definition.head.name.name,
                    accepted.show(&value),
                    accepted.show(&erased_value),
                );
                return Err(accepted.refuted("a size changes the result", explanation));
            }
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

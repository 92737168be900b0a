//! Near misses by the grammar alone.

use gainsay_calculi::caledon::{Expr, Mode, Program, Role, Sort, Term, TermExt};
use gainsay_engine::Choices;
use gainsay_kit::generate::edit;

use super::scope::{lambda, pi};

/// Edits one term of `program`. Half the time, a type in its last definition is disguised first.
pub(super) fn edit_program(choices: &mut Choices, program: &mut Program) {
    if let Some(Role::Definition(value)) = program.declarations.last_mut().map(|last| &mut last.role)
        && choices.chance(1, 2)
        && let Some(disguised) = choices.span("disguise", |choices| behind_a_variable(choices, value))
    {
        *value = disguised;
    }
    edit(choices, &mut |visit| {
        for declaration in &mut program.declarations {
            let weight = if declaration.value().is_some() { 4 } else { 1 };
            *declaration = declaration.map(|term| visit(term, 0, weight));
            visit(&Term::constant(&declaration.name), 0, 0);
        }
    });
}

/// `(λF. M[F S]) (λX. T[X])`, where `term` is `M[T[S]]`. Inside `M` the type is then a stuck call, until a step.
fn behind_a_variable(choices: &mut Choices, term: &Term) -> Option<Term> {
    let mut types = Vec::new();
    term.for_each_subterm(&mut |_, part| match &**part {
        Expr::Lambda(_, _, domain, _) if domain.loose() == 0 => types.push(domain.clone()),
        _ => {}
    });
    let ty = choices.pick(&types)?;
    let mut parts = vec![ty.clone()];
    if let Expr::Pi(_, _, domain, codomain) = &**ty {
        parts.extend([domain, codomain].into_iter().filter(|part| part.loose() == 0).cloned());
    }
    let part = choices.pick(&parts)?;
    let sort = Term::sort(Sort::TYPE);
    let family = lambda(Mode::Explicit, sort.clone(), ty.replace_everywhere(part, &Term::variable(0)));
    let call = Term::variable(0).applied(Mode::Explicit, part.clone());
    let function = lambda(Mode::Explicit, pi(Mode::Explicit, sort.clone(), sort), term.replace_everywhere(ty, &call));
    Some(function.applied(Mode::Explicit, family))
}

//! Terms by the typing rules. A term's type follows from its parts, so no choice is ever undone.

use std::rc::Rc;

use gainsay_engine::{Choices, Probe};

use super::syntax::{Term, Type};
use super::typing::{Context, Sort};

pub(super) fn closed_term(choices: &mut Choices) -> Term {
    let size = 4 + choices.below(choices.size() as usize / 2);
    term(choices, &mut Context::new(&Probe::repaired()), size).0
}

fn ty(choices: &mut Choices, context: &mut Context<'_>, depth: u32) -> Type {
    let variables = context.count(Sort::Type);
    choices.span("type", |choices| match choices.weighted(&[1, 4 * variables.min(1) as u32, depth, depth]) {
        Some(1) => Type::Variable(choices.below(variables as usize) as i32),
        Some(2) => Type::arrow(ty(choices, context, depth - 1), ty(choices, context, depth - 1)),
        Some(3) => {
            let bound = bound(choices, context, depth - 1);
            Type::all(bound.clone(), context.under(Sort::Type, &bound, |context| ty(choices, context, depth - 1)))
        }
        _ => Type::Top,
    })
}

fn bound(choices: &mut Choices, context: &mut Context<'_>, depth: u32) -> Type {
    if choices.chance(1, 3) { ty(choices, context, depth) } else { Type::Top }
}

fn term(choices: &mut Choices, context: &mut Context<'_>, size: usize) -> (Term, Type) {
    let variables = context.count(Sort::Term);
    let (leaf, inner) = (if size < 3 && variables > 0 { 12 } else { 0 }, size.min(3) as u32);
    let lambda = (2 * inner).max(u32::from(variables == 0));
    choices.span("term", |choices| match choices.weighted(&[leaf, lambda, 2 * inner, 2 * inner, inner, inner]) {
        Some(0) => {
            let index = choices.below(variables as usize) as i32;
            (Term::Variable(index), context.lookup(Sort::Term, index).unwrap_or(Type::Top))
        }
        Some(2) => {
            let bound = bound(choices, context, 1);
            let (body, ty) = context.under(Sort::Type, &bound, |context| term(choices, context, size - 1));
            (Term::Generic(bound.clone(), Rc::new(body)), Type::all(bound, ty))
        }
        Some(3) => {
            let (argument, own) = term(choices, context, size / 3);
            let domain = if choices.chance(1, 8) { Type::Top } else { own };
            let (body, range) = context.under(Sort::Term, &domain, |context| term(choices, context, size / 2));
            (Term::Lambda(domain, Rc::new(body)).apply(argument), range)
        }
        Some(4) => {
            let argument = ty(choices, context, 2);
            let bound = if choices.chance(1, 4) { argument.clone() } else { Type::Top };
            let (body, ty) = context.under(Sort::Type, &bound, |context| term(choices, context, size - 1));
            let generic = Term::Generic(bound, Rc::new(body));
            (Term::Instance(Rc::new(generic), argument.clone()), ty.substitute(0, &argument, context.probe))
        }
        Some(5) => {
            let (head, own) = term(choices, context, size - 1);
            eliminate(choices, context, &head, &own).unwrap_or((head, own))
        }
        _ => {
            let domain = ty(choices, context, 2);
            let (body, range) =
                context.under(Sort::Term, &domain, |context| term(choices, context, size.saturating_sub(1)));
            (Term::Lambda(domain.clone(), Rc::new(body)), Type::arrow(domain, range))
        }
    })
}

/// `head`, which has the type `own`, applied to a term or a type.
fn eliminate(choices: &mut Choices, context: &mut Context<'_>, head: &Term, own: &Type) -> Option<(Term, Type)> {
    match context.expose(own.clone())? {
        Type::Arrow(arrow) => Some((head.clone().apply(inhabitant(choices, context, &arrow.0)?), arrow.1.clone())),
        Type::All(all) => {
            let drawn = ty(choices, context, 2);
            let argument = if context.is_subtype(&drawn, &all.0) { drawn } else { all.0.clone() };
            Some((
                Term::Instance(Rc::new(head.clone()), argument.clone()),
                all.1.substitute(0, &argument, context.probe),
            ))
        }
        Type::Top | Type::Variable(_) => None,
    }
}

fn inhabitant(choices: &mut Choices, context: &mut Context<'_>, goal: &Type) -> Option<Term> {
    let indices = 0..context.count(Sort::Term);
    let fitting =
        indices.filter(|&index| context.lookup(Sort::Term, index).is_some_and(|ty| context.is_subtype(&ty, goal)));
    match (choices.pick(&fitting.collect::<Vec<_>>()), goal) {
        (Some(&index), _) => Some(Term::Variable(index)),
        (None, Type::Top) => Some(term(choices, context, 0).0),
        (None, Type::Arrow(parts)) => {
            let body = context.under(Sort::Term, &parts.0, |context| inhabitant(choices, context, &parts.1))?;
            Some(Term::Lambda(parts.0.clone(), Rc::new(body)))
        }
        (None, Type::All(parts)) => {
            let body = context.under(Sort::Type, &parts.0, |context| inhabitant(choices, context, &parts.1))?;
            Some(Term::Generic(parts.0.clone(), Rc::new(body)))
        }
        (None, Type::Variable(_)) => None,
    }
}

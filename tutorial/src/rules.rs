use gainsay::engine::generate::Context;
use gainsay::engine::{Class, Diagnostic, Probe, Span};

use crate::syntax::{Form::*, Term, leaf};

gainsay::engine::switches! {
    pub enum Premise {
        ElseAtFalse = premise("else-at-false", "If", "The else branch fits the motive at false; true will not do."),
    }
}

/// Every reduct, the leftmost outermost first.
pub fn steps(term: &Term) -> Vec<Term> {
    let root = match (term.0, &term.1[..]) {
        (App, [Term(Fun, function), argument]) => Some(function[1].instantiate(argument)),
        (If, [Term(Lit(test), _), _, then, otherwise]) => Some(if *test { then } else { otherwise }.clone()),
        _ => None,
    };
    let with = |place: usize, part| Term(term.0, [&term.1[..place], &[part], &term.1[place + 1..]].concat());
    let inside = |place: usize| steps(&term.1[place]).into_iter().map(move |part| with(place, part));
    root.into_iter().chain((0..term.1.len()).flat_map(inside)).collect()
}

/// `Class::Limit` makes the verdict unknown: it is neither a pass nor a rejection.
pub fn normal(term: &Term) -> Result<Term, Diagnostic> {
    let mut reducts = std::iter::successors(Some(term.clone()), |term| steps(term).into_iter().next()).take(200);
    let normal = reducts.find(|term| steps(term).is_empty());
    normal.ok_or_else(|| Diagnostic::new(Class::Limit, "fuel", Span::default(), "a type takes too many steps"))
}

pub fn infer(context: &Context<Term>, term: &Term, probe: &Probe) -> Result<Term, Diagnostic> {
    let check_type = |context, ty| check(context, ty, &leaf(Type), probe);
    match (term.0, &term.1[..]) {
        (Var(index), _) => Ok(context.get(index).ok_or_else(|| error("Var", "it is unbound"))?.shift(index + 1)),
        (Lit(_), _) => Ok(leaf(Bool)),
        (Pi, [domain, codomain]) => {
            check_type(context, domain)?;
            check_type(&context.with(domain.clone()), codomain).map(|()| leaf(Type))
        }
        (Fun, [domain, body]) => {
            check_type(context, domain)?;
            Ok(Term(Pi, vec![domain.clone(), infer(&context.with(domain.clone()), body, probe)?]))
        }
        (App, [function, argument]) => match normal(&infer(context, function, probe)?)? {
            Term(Pi, ty) => check(context, argument, &ty[0], probe).map(|()| ty[1].instantiate(argument)),
            _ => Err(error("App", "what is applied is not a function")),
        },
        (If, [test, motive, then, otherwise]) => {
            let fits = |branch, value| check(context, branch, &motive.instantiate(&leaf(Lit(value))), probe);
            check(context, test, &leaf(Bool), probe)?;
            check_type(&context.with(leaf(Bool)), motive)?;
            fits(then, true)?;
            if probe.on(Premise::ElseAtFalse) || fits(otherwise, true).is_err() {
                fits(otherwise, false)?;
            }
            Ok(motive.instantiate(test))
        }
        _ => Ok(leaf(Type)),
    }
}

pub fn check(context: &Context<Term>, term: &Term, ty: &Term, probe: &Probe) -> Result<(), Diagnostic> {
    let (found, expected) = (normal(&infer(context, term, probe)?)?, normal(ty)?);
    let depth = context.depth() as u32;
    let misfit = || error("Conv", &format!("expected {}, found {}", expected.show(depth), found.show(depth)));
    (found == expected).then_some(()).ok_or_else(misfit)
}

fn error(rule: &'static str, message: &str) -> Diagnostic {
    Diagnostic::new(Class::Type, rule, Span::default(), message)
}

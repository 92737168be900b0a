//! Typing, substitution and call-by-value reduction, with a switch for each seeded bug.

use std::rc::Rc;

use gainsay_engine::{Ending, Probe};

use super::syntax::{Constant, Name, Term, Type};

gainsay_engine::switches! {
    pub(super) enum Premise {
        ArgumentHasDomain = premise("argument-has-domain", "bug 1", "An argument has the function's domain."),
        FullConsIsValue = premise("full-cons-is-value", "bug 2", "A cons of two values is a value."),
        ArrowPointsRight = premise("arrow-points-right", "bug 3", "An application reads an arrow from left to right."),
        ConsGivesList = premise("cons-gives-list", "bug 4", "The result of cons is a list."),
        TailGivesTail = premise("tail-gives-tail", "bug 5", "tl gives the second part of a cons."),
        HeadTakesFullCons = premise("head-takes-full-cons", "bug 6", "hd acts on a cons with both its arguments."),
        ArgumentsStep = premise("arguments-step", "bug 7", "The argument of a value can take a step."),
        LookupGivesType = premise("lookup-gives-type", "bug 8", "A variable has the type that it was bound with."),
        LookupComparesNames = premise("lookup-compares-names", "bug 9", "Lookup finds the binding of the same name."),
        VariableIsReplaced = premise("variable-is-replaced", "stlc-subst, bugs 1 and 6", "Substitution replaces its variable."),
        BodyIsRenamed = premise("body-is-renamed", "stlc-subst, bugs 2 and 7", "A binder's body is renamed with it."),
        PartsStayInOrder = premise("parts-stay-in-order", "stlc-subst, bugs 3 and 8", "Substitution keeps a function before its argument."),
        NameAvoidsBinders = premise("name-avoids-binders", "stlc-subst, bug 4", "A new name is neither the old one nor the one substituted for."),
        OtherVariablesStay = premise("other-variables-stay", "stlc-subst, bugs 5 and 9", "Substitution leaves other variables alone."),
        NameAvoidsValue = repair("name-avoids-value", "stlc-subst", "A new name does not occur in the term that is substituted."),
    }
}

pub(super) fn type_of(term: &Term, probe: &Probe) -> Option<Type> {
    infer(term, &mut Vec::new(), probe)
}

fn infer(term: &Term, context: &mut Vec<(Name, Type)>, probe: &Probe) -> Option<Type> {
    match term {
        Term::Constant(constant) => Some(constant_type(constant, probe)),
        Term::Variable(name) => {
            let (_, ty) =
                context.iter().rfind(|(bound, _)| bound == name || !probe.on(Premise::LookupComparesNames))?;
            Some(if probe.on(Premise::LookupGivesType) { ty.clone() } else { Type::Int })
        }
        Term::Lambda(name, domain, body) => {
            context.push((*name, domain.clone()));
            let range = infer(body, context, probe);
            context.pop();
            Some(domain.to(range?))
        }
        Term::Apply(parts) => {
            let Type::Function(arrow) = infer(&parts.0, context, probe)? else { return None };
            let (left, right) = (&arrow.0, &arrow.1);
            let (domain, range) = if probe.on(Premise::ArrowPointsRight) { (left, right) } else { (right, left) };
            let wanted = if probe.on(Premise::ArgumentHasDomain) { domain } else { range };
            (infer(&parts.1, context, probe)? == *wanted).then(|| range.clone())
        }
    }
}

pub(super) fn constant_type(constant: &Constant, probe: &Probe) -> Type {
    match constant {
        Constant::Integer(_) => Type::Int,
        Constant::Plus => Type::Int.to(Type::Int.to(Type::Int)),
        Constant::Nil(element) => element.list(),
        Constant::Cons(element) => element.to(element.list().to(if probe.on(Premise::ConsGivesList) {
            element.list()
        } else {
            element.clone()
        })),
        Constant::Head(element) => element.list().to(element.clone()),
        Constant::Tail(element) => element.list().to(element.list()),
        Constant::Map(from, to) => from.to(to.clone()).to(from.list().to(to.list())),
    }
}

/// A constant, and the arguments that it is applied to, if they are at most two.
pub(super) fn constant_call(term: &Term) -> Option<(&Constant, Option<&Term>, Option<&Term>)> {
    match term {
        Term::Constant(constant) => Some((constant, None, None)),
        Term::Apply(parts) => match constant_call(&parts.0)? {
            (constant, None, _) => Some((constant, Some(&parts.1), None)),
            (constant, first, None) => Some((constant, first, Some(&parts.1))),
            _ => None,
        },
        Term::Variable(_) | Term::Lambda(..) => None,
    }
}

pub(super) fn is_value(term: &Term, probe: &Probe) -> bool {
    match constant_call(term) {
        None => matches!(term, Term::Lambda(..)),
        Some((_, None, _)) => true,
        Some((Constant::Cons(_) | Constant::Plus | Constant::Map(..), Some(first), None)) => is_value(first, probe),
        Some((Constant::Cons(_), Some(head), Some(tail))) => {
            probe.on(Premise::FullConsIsValue) && is_value(head, probe) && is_value(tail, probe)
        }
        Some(_) => false,
    }
}

/// The term after one step, or how its evaluation has ended.
pub(super) fn step(term: &Term, probe: &Probe) -> Result<Term, Ending> {
    if is_value(term, probe) {
        return Err(Ending::Value);
    }
    let Term::Apply(parts) = term else { return Err(Ending::Stuck) };
    let (function, argument) = &**parts;
    if !is_value(function, probe) {
        return Ok(step(function, probe)?.apply(argument.clone()));
    }
    contract(function, argument, probe).unwrap_or_else(|| {
        if is_value(argument, probe) || !probe.on(Premise::ArgumentsStep) {
            return Err(Ending::Stuck);
        }
        Ok(function.clone().apply(step(argument, probe)?))
    })
}

/// What comes of applying the value `function` to `argument`, if a rule says.
fn contract(function: &Term, argument: &Term, probe: &Probe) -> Option<Result<Term, Ending>> {
    if let Term::Lambda(name, _, body) = function {
        return is_value(argument, probe).then(|| Ok(substitute(body, *name, argument, probe)));
    }
    let (operator, operand, _) = constant_call(function)?;
    let (constructor, head, tail) = constant_call(argument)?;
    if !head.into_iter().chain(tail).all(|part| is_value(part, probe)) {
        return None;
    }
    let takes_full_cons = probe.on(Premise::HeadTakesFullCons);
    let reduct = match (operator, operand, constructor, head, tail) {
        (Constant::Plus, Some(Term::Constant(Constant::Integer(left))), Constant::Integer(right), None, _) => {
            Term::Constant(Constant::Integer(left.wrapping_add(*right)))
        }
        (Constant::Head(at) | Constant::Tail(at), _, Constant::Nil(of), None, _) if at == of => {
            return Some(Err(Ending::Abort));
        }
        (Constant::Head(at), _, Constant::Cons(of), Some(head), tail)
            if at == of && tail.is_some() == takes_full_cons =>
        {
            head.clone()
        }
        (Constant::Tail(at), _, Constant::Cons(of), Some(head), Some(tail)) if at == of => {
            if probe.on(Premise::TailGivesTail) { tail.clone() } else { head.clone() }
        }
        (Constant::Map(from, to), Some(_), Constant::Nil(of), None, _) if from == of => {
            Term::Constant(Constant::Nil(to.clone()))
        }
        (Constant::Map(from, to), Some(mapped), Constant::Cons(of), Some(head), Some(tail)) if from == of => {
            let cons = Term::Constant(Constant::Cons(to.clone()));
            cons.apply(mapped.clone().apply(head.clone())).apply(function.clone().apply(tail.clone()))
        }
        _ => return None,
    };
    Some(Ok(reduct))
}

/// Contracts every β-redex of `term` whose argument is a value or a variable, under binders too.
pub(super) fn develop(term: &Term, probe: &Probe) -> Term {
    match term {
        Term::Variable(_) | Term::Constant(_) => term.clone(),
        Term::Lambda(name, domain, body) => Term::Lambda(*name, domain.clone(), Rc::new(develop(body, probe))),
        Term::Apply(parts) => match &**parts {
            (Term::Lambda(name, _, body), argument)
                if matches!(argument, Term::Variable(_)) || is_value(argument, probe) =>
            {
                substitute(&develop(body, probe), *name, &develop(argument, probe), probe)
            }
            (function, argument) => develop(function, probe).apply(develop(argument, probe)),
        },
    }
}

/// `term` with `value` for `name`. Every binder on the way gets a new name.
fn substitute(term: &Term, name: Name, value: &Term, probe: &Probe) -> Term {
    match term {
        Term::Variable(other) if *other == name && probe.on(Premise::VariableIsReplaced) => value.clone(),
        Term::Variable(_) if !probe.on(Premise::OtherVariablesStay) => value.clone(),
        Term::Lambda(bound, domain, body) if *bound != name => {
            let is_taken = |new: Name| {
                mentions(body, new)
                    || (probe.on(Premise::NameAvoidsBinders) && (new == name || new == *bound))
                    || (probe.on(Premise::NameAvoidsValue) && mentions(value, new))
            };
            let numbered = (1..).map(|number| Name(bound.0, number));
            let new = std::iter::once(*bound).chain(numbered).find(|&new| !is_taken(new)).unwrap_or(*bound);
            let renamed = if probe.on(Premise::BodyIsRenamed) { rename(body, *bound, new) } else { (**body).clone() };
            Term::Lambda(new, domain.clone(), Rc::new(substitute(&renamed, name, value, probe)))
        }
        Term::Apply(parts) => {
            let [function, argument] = [&parts.0, &parts.1].map(|part| substitute(part, name, value, probe));
            if probe.on(Premise::PartsStayInOrder) { function.apply(argument) } else { argument.apply(function) }
        }
        Term::Variable(_) | Term::Constant(_) | Term::Lambda(..) => term.clone(),
    }
}

/// Whether `name` occurs in `term`, free or not.
fn mentions(term: &Term, name: Name) -> bool {
    match term {
        Term::Variable(other) => *other == name,
        Term::Constant(_) => false,
        Term::Lambda(bound, _, body) => *bound == name || mentions(body, name),
        Term::Apply(parts) => mentions(&parts.0, name) || mentions(&parts.1, name),
    }
}

/// `term` with `new` wherever it has `old`, free or not.
fn rename(term: &Term, old: Name, new: Name) -> Term {
    let renamed = |name: &Name| if *name == old { new } else { *name };
    match term {
        Term::Variable(name) => Term::Variable(renamed(name)),
        Term::Constant(_) => term.clone(),
        Term::Lambda(name, domain, body) => {
            Term::Lambda(renamed(name), domain.clone(), Rc::new(rename(body, old, new)))
        }
        Term::Apply(parts) => rename(&parts.0, old, new).apply(rename(&parts.1, old, new)),
    }
}

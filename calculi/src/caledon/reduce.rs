//! The evaluator that the kernel and the unifier share: head reduction, paying for each node that it builds.

use gainsay_kit::{Fuel, Fueled, MAX_NESTING, OutOfFuel, deep};

use super::syntax::{Expr, Term, TermExt};

/// The deepest that a judgment may recurse. Only one that loops gets there, and it counts as running out of fuel.
pub(super) const MAX_DEPTH: usize = 4 * MAX_NESTING;

/// The fuel for building one node, which is dearer than looking at one so that fuel bounds memory too.
pub(super) const NODE: u64 = 4;

/// The fuel for one binder of a raised unknown or a goal. Those are kept for as long as their search goes on.
pub(super) const BINDER: u64 = 8 * NODE;

/// Something that knows what the constants and the unknowns stand for.
pub trait Reduce {
    fn fuel(&self) -> &Fuel;

    /// The closed term that the leaf `head` unfolds to.
    fn value(&self, head: &Term) -> Option<&Term>;

    /// The weak head normal form.
    fn whnf(&self, term: &Term) -> Fueled<Term> {
        head_reduce(term, self.fuel(), |head| self.value(head))
    }

    /// The β-normal form, with every definition unfolded.
    fn normal(&self, term: &Term) -> Fueled<Term> {
        normal_within(self, term, MAX_DEPTH)
    }

    /// `body` with `value` for its innermost variable.
    fn instantiate(&self, body: &Term, value: &Term) -> Fueled<Term> {
        substitute(body, 0, std::slice::from_ref(value), self.fuel())
    }

    fn shifted(&self, term: &Term, by: u32) -> Fueled<Term> {
        shifted(term, by, self.fuel())
    }
}

fn normal_within<R: Reduce + ?Sized>(rules: &R, term: &Term, depth: usize) -> Fueled<Term> {
    rules.fuel().burn(1)?;
    let (term, depth) = (rules.whnf(term)?, depth.checked_sub(1).ok_or(OutOfFuel)?);
    match &*term {
        _ if term.height() == 1 => Ok(term),
        Expr::Apply(..) => {
            let (head, arguments) = term.spine();
            deep(|| {
                arguments.into_iter().try_fold(normal_within(rules, head, depth)?, |function, (mode, argument)| {
                    Ok(function.applied(mode.clone(), normal_within(rules, argument, depth)?))
                })
            })
        }
        _ => deep(|| term.try_map(|_, child| normal_within(rules, child, depth))),
    }
}

/// Contracts redexes at the head, and unfolds a head to its `value`, for as long as either can be done.
pub(super) fn head_reduce<'a>(term: &Term, fuel: &Fuel, value: impl Fn(&Term) -> Option<&'a Term>) -> Fueled<Term> {
    let head = term.head();
    if (head.same(term) || !matches!(**head, Expr::Lambda(..))) && value(head).is_none() {
        return Ok(term.clone());
    }
    let mut head = term.clone();
    let mut stack = Vec::new();
    loop {
        fuel.burn(1)?;
        let mut body = &head;
        let mut values = Vec::new();
        while let Expr::Lambda(mode, _, _, inner) = &**body
            && let Some((_, argument)) = stack.pop_if(|(given, _)| given == mode)
        {
            values.push(argument);
            body = inner;
        }
        head = match &*head {
            _ if !values.is_empty() => substitute(body, 0, &values, fuel)?,
            Expr::Apply(mode, function, argument) => {
                stack.push((mode.clone(), argument.clone()));
                function.clone()
            }
            _ => match value(&head) {
                Some(unfolded) => unfolded.clone(),
                None => break,
            },
        };
    }
    Ok(stack.into_iter().rfold(head, |function, (mode, argument)| function.applied(mode, argument)))
}

/// [`Term::instantiate_under`], where a closed part costs nothing, since it is shared.
pub(super) fn substitute(term: &Term, depth: u32, values: &[Term], fuel: &Fuel) -> Fueled<Term> {
    if term.loose() <= depth || values.is_empty() {
        return Ok(term.clone());
    }
    fuel.burn(NODE)?;
    let Expr::Variable(index) = **term else {
        return term.try_map(|binders, child| substitute(child, depth + binders, values, fuel));
    };
    match values.len().checked_sub((index.0 - depth) as usize + 1) {
        Some(place) => shifted(&values[place], depth, fuel),
        None => Ok(Term::variable(index.0 - values.len() as u32)),
    }
}

fn shifted(term: &Term, by: u32, fuel: &Fuel) -> Fueled<Term> {
    if term.loose() > 0 && by > 0 {
        fuel.burn(NODE * term.nodes() as u64)?;
    }
    Ok(term.shift(by))
}

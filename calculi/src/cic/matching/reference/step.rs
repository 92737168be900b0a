//! One step of reduction.

use std::convert::Infallible;

use crate::cic::Rule;
use crate::cic::matching::signature::{Matched, Meaning, Signature};
use crate::cic::matching::syntax::{Expr, Term};

/// The contraction of the redex at the head of `term`, if there is one.
pub fn contract(signature: &Signature, term: &Term) -> Option<(Rule, Term)> {
    let (head, arguments) = term.spine();
    let mut arguments: Vec<_> = arguments.into_iter().cloned().collect();
    let (rule, reduct, taken) = match head.shape() {
        Expr::Lambda(_, _, body) => (Rule::Beta, body.substitute_one(arguments.first()?), 1),
        Expr::Let(_, _, value, body) => (Rule::Zeta, body.substitute_one(value), 0),
        Expr::Cast(term, ..) => (Rule::Uncast, term.clone(), 0),
        Expr::Global(global) => match signature.meaning(global)? {
            Meaning::Definition(body) => (Rule::Delta, body.clone(), 0),
            Meaning::Function(clauses) => {
                match signature.rewrite::<Infallible>(&mut clauses.iter(), &mut arguments, &mut |it| Ok(it.clone())) {
                    Ok(Matched::Body(body, taken)) => (Rule::Rewrite, body, taken),
                    _ => return None,
                }
            }
            _ => return None,
        },
        Expr::Match(it) => match (it.scrutinee.head().0.shape(), it.scrutinee.spine()) {
            (Expr::Fix(fix), (cofixpoint, own)) if fix.function().argument.is_none() => {
                let unfolded = fix.unfolded(cofixpoint).applied(own.into_iter().cloned());
                (Rule::Unfold, head.with_child(0, &unfolded), 0)
            }
            _ => (Rule::Iota, signature.branch(it, &it.scrutinee)?, 0),
        },
        Expr::Fix(fix) => {
            signature.constructed(arguments.get(fix.function().argument?)?)?;
            (Rule::Unfold, fix.unfolded(head), 0)
        }
        _ => return None,
    };
    Some((rule, reduct.applied(arguments.drain(taken..))))
}

/// The leftmost step: the outermost one, or else the innermost.
pub fn step(signature: &Signature, term: &Term, outermost: bool) -> Option<(Rule, Term)> {
    let inside = || {
        let mut children = term.children().into_iter().enumerate().collect::<Vec<_>>();
        // A fixpoint that waits for its argument gets that first.
        if matches!((term.shape(), term.head().0.shape()), (Expr::Apply(..), Expr::Fix(_))) {
            children.reverse();
        }
        children.into_iter().find_map(|(position, (_, child))| {
            let (rule, reduct) = term.descend(|| step(signature, &child, outermost))?;
            Some((rule, term.with_child(position, &reduct)))
        })
    };
    if outermost { contract(signature, term).or_else(inside) } else { inside().or_else(|| contract(signature, term)) }
}

//! Replaces subterms by smaller ones.

use gainsay_engine::Span;
use gainsay_kit::{Declarations, Shape};
use rustc_hash::FxHashMap;

use crate::trellys::context::Context;
use crate::trellys::evidence::casts::Peeled;
use crate::trellys::program::{Declaration, Program};
use crate::trellys::syntax::Relevance::Relevant;
use crate::trellys::syntax::{Binder, Case, Conv, Expr, Term, TermExt};

/// How far down a subterm may be hoisted from.
const REACH: u32 = 5;

/// The smallest terms that the program has names for.
pub(super) fn leaves(program: &Program) -> Vec<Term> {
    let numbers = program.prelude().map(|_| [Term::nat(), Term::numeral(0, Span::default())]);
    numbers.into_iter().flatten().chain([Term::star()]).collect()
}

/// `term`, with one subterm replaced by a part of it, a leaf or a reduct.
pub(super) fn smaller(term: &Term, leaves: &[Term]) -> Vec<Term> {
    let mut found = term.hoistings(REACH);
    for part in term.subterms().iter().filter(|part| part.term.nodes() > 1) {
        let smaller = leaves.iter().cloned().chain(reducts(&part.term));
        found.extend(smaller.map(|smaller| term.replace_subterm(part.position, &smaller)));
    }
    found
}

/// Each subterm on its own, under a λ for each variable that it needs; and `term` with a subterm replaced by `abort`.
pub(super) fn smaller_by_types(term: &Term, context: &mut Context) -> Vec<Term> {
    let mut found = Vec::new();
    context.for_each_premise(term, &mut |context, subterm| {
        found.push(context.variables().iter().rfold(subterm.clone(), |body, (name, ty)| {
            let binder = Binder { relevance: Relevant, name: name.clone(), ty: ty.clone() };
            body.strengthen(1).unwrap_or_else(|| Expr::Lam(binder, body).into())
        }));
        if let Some(ty) = context.clone().type_of(subterm).filter(|ty| ty.nodes() + 1 < subterm.nodes()) {
            found.push(replace_copies(term, subterm, &Expr::Abort(ty).into(), false));
        }
    });
    found
}

/// An annotated program repeats its types, and stays well typed only if every copy changes alike.
pub(super) fn with_copies_changed_alike(program: &Program, leaves: &[Term]) -> Vec<Program> {
    let (mut counts, mut repeated) = (FxHashMap::<Term, usize>::default(), Vec::new());
    for term in program.declarations.iter().flat_map(Declaration::terms) {
        term.for_each_subterm(&mut |_, subterm| {
            let original = outermost(subterm).0;
            let count = counts.entry(original.clone()).or_default();
            *count += 1;
            repeated.extend((*count == 2 && (subterm.nodes() > 1 || subterm.symbol().is_some())).then_some(original));
        });
    }
    let mut found = Vec::new();
    for original in &repeated {
        let mut parts: Vec<_> = leaves.iter().cloned().chain(reducts(original)).collect();
        original.for_each_child(|binders, child| parts.extend(child.strengthen(binders)));
        parts.retain(|part| **part != Expr::Omitted && part != original);
        found.extend(parts.iter().map(|part| Program {
            declarations: program.declarations.with_terms(&mut |term| replace_copies(term, original, part, true)),
        }));
    }
    found
}

/// `term` outside as many binders as it does not mention, and their number.
fn outermost(term: &Term) -> (Term, u32) {
    let unused = (0..term.loose()).find(|&index| term.mentions(index)).unwrap_or(0);
    (term.strengthen(unused).unwrap_or_else(|| term.clone()), unused)
}

/// Puts `new` for each copy of `old`, which may be under more binders if `shifted` is set.
fn replace_copies(term: &Term, old: &Term, new: &Term, shifted: bool) -> Term {
    if term.nodes() > old.nodes() {
        return term.map(|_, child| replace_copies(child, old, new, shifted));
    }
    match if shifted && term.nodes() == old.nodes() { outermost(term) } else { (term.clone(), 0) } {
        (copy, binders) if copy.same(old) || (shifted && copy == *old) => new.shift(binders),
        _ => term.clone(),
    }
}

/// What a subterm comes to by a step of computation, or by losing a part that it may not need.
fn reducts(term: &Term) -> Vec<Term> {
    match &**term {
        Expr::App(function, argument) => match &**Peeled::new(function).core {
            Expr::Lam(_, body) => vec![body.substitute_one(&argument.term)],
            _ => Vec::new(),
        },
        Expr::Case(case) => {
            let unannotated = case.result.is_some().then(|| Expr::Case(Case { result: None, ..case.clone() }).into());
            unannotated.into_iter().chain(case.taken_branch(Peeled::new(&case.scrutinee).core)).collect()
        }
        Expr::Conv(conv) => {
            let without = |(dropped, hole)| {
                let mut proofs = conv.proofs.clone();
                proofs.remove(dropped);
                let template = conv.template.without_variable(hole)?;
                Some(Expr::Conv(Conv { subject: conv.subject.clone(), proofs, template }).into())
            };
            (0..conv.proofs.len() as u32).rev().enumerate().filter_map(without).collect()
        }
        _ => Vec::new(),
    }
}

//! The proofs of Lemmas 33 and 38 to 44 as programs, which build derivations out of ET_JOIN and ET_CONV.

use crate::trellys::context::Context;
use crate::trellys::syntax::{Conv, Expr, Proof, Steps, Term, TermExt};
use gainsay_kit::Index;

/// Lemma 39 (1): `join : m = m`.
pub fn reflexive(term: &Term) -> Term {
    Expr::Join(term.clone(), term.clone(), Steps::Parallel).into()
}

/// Lemma 39 (2): turns a proof of `left = right` into one of `right = left`.
pub fn symmetric(proof: &Term, left: &Term) -> Term {
    reflexive(left).cast(proof.clone(), Term::equation(Term::variable(0), left.shift(1)))
}

/// Lemma 39 (3): turns proofs of `left = middle` and `middle = right` into one of `left = right`.
pub fn transitive(first: &Term, second: &Term, left: &Term) -> Term {
    first.cast(second.clone(), Term::equation(left.shift(1), Term::variable(0)))
}

/// Lemma 33: moves `body` from under `x : M` to under `x : M'`, given a proof of `M' = M` from outside `x`.
pub fn convert_variable(body: &Term, proof: &Term) -> Term {
    if !body.mentions(0) {
        return body.clone();
    }
    body.shift_under(1, 1).substitute_one(&Term::variable(0).cast(proof.shift(1), Term::variable(0)))
}

/// What to put for one variable of a type, with a proof of `before = after` if that is not what was there before.
pub(super) struct Change {
    after: Term,
    pub(super) proof: Option<Term>,
}

impl Change {
    pub(super) fn none(term: &Term) -> Self {
        Self { after: term.clone(), proof: None }
    }

    /// A change between two terms, one of which reduces to the other.
    pub(super) fn reduction(before: &Term, after: &Term) -> Self {
        let proof = (before != after).then(|| Expr::Join(before.clone(), after.clone(), Steps::Parallel).into());
        Self { after: after.clone(), proof }
    }
}

/// Converts `term` from `[before/x̄] family` to `[after/x̄] family`.
pub(super) fn transport(term: &Term, family: &Term, changes: &[Change]) -> Term {
    let count = changes.len() as u32;
    let needed =
        |(index, change): (u32, &Change)| Some((index, change.proof.clone().filter(|_| family.mentions(index))?));
    let holes: Vec<(u32, Term)> = (0..count).rev().zip(changes).filter_map(needed).collect();
    if holes.is_empty() {
        return term.clone();
    }
    let bound = holes.len() as u32;
    let template = family.map_free(0, &mut |depth, index| match holes.iter().rev().position(|hole| hole.0 == index) {
        Some(hole) => Term::variable(depth + hole as u32),
        None => match Index(index).entry(changes) {
            Some(change) => change.after.shift(depth + bound),
            None => Term::variable(depth + bound + index - count),
        },
    });
    let proofs = holes.into_iter().map(|(_, proof)| Proof::Value(proof)).collect();
    Expr::Conv(Conv { subject: term.clone(), proofs, template }).into()
}

/// Lemmas 43 and 44: turns `d [Ā] ū`, under casts to `D B̄`, into `d [B̄] ū` with casts round its fields.
pub fn convert_fields(context: &mut Context, value: &Term) -> Option<Term> {
    let peeled = Peeled::new(value);
    let Expr::Con(name, own, fields) = &**peeled.core else { return None };
    let (own_type, used_type) = (context.type_of(peeled.core)?, context.type_of(value)?);
    let Expr::Data(_, used) = &*used_type else { return None };
    if own == used {
        return Some(peeled.core.clone());
    }
    let equation = peeled.equation(&own_type, &used_type);
    let parameter = |(position, (before, after)): (usize, (&Term, &Term))| Change {
        after: after.clone(),
        proof: (before != after).then(|| Expr::InjTCon(position, equation.clone()).into()),
    };
    let mut changes: Vec<_> = own.iter().zip(used).enumerate().map(parameter).collect();
    let fields = fields.iter().zip(&context.constructors(name).last()?.fields).map(|(field, binder)| {
        let converted = transport(&field.term, &binder.ty, &changes);
        changes.push(Change::reduction(&field.term, &converted));
        field.with_term(converted)
    });
    Some(Expr::Con(name.clone(), used.clone(), fields.collect()).into())
}

/// A term, split into the casts at its root and what is under them.
pub struct Peeled<'a> {
    pub core: &'a Term,
    /// Outermost first.
    casts: Vec<&'a Conv>,
}

impl<'a> Peeled<'a> {
    pub fn new(term: &'a Term) -> Self {
        let mut core = term;
        let mut casts = Vec::new();
        while let Expr::Conv(conv) = &**core {
            casts.push(conv);
            core = &conv.subject;
        }
        Self { core, casts }
    }

    pub fn is_bare(&self) -> bool {
        self.casts.is_empty()
    }

    /// The same casts, round another term of the core's type.
    pub(super) fn rewrap(&self, core: Term) -> Term {
        self.casts.iter().rfold(core, |subject, &conv| Expr::Conv(Conv { subject, ..conv.clone() }).into())
    }

    /// Lemmas 40 to 43: one proof of `own = used`, which are the types of the core and of the whole term.
    pub fn equation(&self, own: &Term, used: &Term) -> Term {
        if own == used {
            return reflexive(own);
        }
        self.casts.iter().rfold(reflexive(own), |subject, conv| {
            let template = Term::equation(own.shift(conv.proofs.len() as u32), conv.template.clone());
            Expr::Conv(Conv { subject, proofs: conv.proofs.clone(), template }).into()
        })
    }
}

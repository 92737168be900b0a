//! Finding a `conv` between two types: what they share is the template, and each difference gets a proof.

use gainsay_calculi::trellys::syntax::Relevance::Irrelevant;
use gainsay_calculi::trellys::syntax::{Conv, Expr, Proof, Term, TermExt};
use gainsay_kit::Level;
use gainsay_kit::generate::Generate;

use super::features::NearMiss;
use super::scope::Generator;

/// A `conv` that has no subject yet.
pub(super) struct Cast {
    proofs: Vec<Proof>,
    template: Term,
}

impl Cast {
    pub(super) fn of(self, subject: Term) -> Term {
        Expr::Conv(Conv { subject, proofs: self.proofs, template: self.template }).into()
    }

    /// The same change, made in the right side of an equation.
    pub(super) fn on_right_of(self, left: &Term) -> Self {
        Self { template: Term::equation(left.shift(self.proofs.len() as u32), self.template), proofs: self.proofs }
    }
}

/// Where in the two types a comparison is.
#[derive(Clone, Copy)]
struct Position {
    binders: u32,
    is_erased: bool,
}

impl Generator<'_> {
    /// A cast from `source` to `target`, if each difference between them can be proved or is erased.
    pub(super) fn conversion(&mut self, source: &Term, target: &Term) -> Option<Cast> {
        self.goal("conversion", |this| {
            let mut proofs = Vec::new();
            let shared = this.bridge(source, target, Position { binders: 0, is_erased: false }, &mut proofs)?;
            // A hole need not occur in the template.
            if this.choices.chance(1, 24) {
                proofs.push(this.irrelevantly(|this| Proof::Annotation(this.anything(1).term, this.anything(0).term)));
            }
            let (depth, holes) = (this.context.depth(), proofs.len() as u32);
            let template = shared.map_free(0, &mut |under, index| match index.checked_sub(depth) {
                Some(hole) => Term::at_level(Level(hole), under + holes),
                None => Term::variable(under + holes + index),
            });
            Some(Cast { proofs, template })
        })
    }

    /// What `source` and `target` share. The `k`th hole is written as the `k`th variable beyond the context.
    fn bridge(&mut self, source: &Term, target: &Term, at: Position, proofs: &mut Vec<Proof>) -> Option<Term> {
        if source == target {
            return Some(source.clone());
        }
        let known = proofs.len();
        let whole_first = self.choices.chance(1, 4);
        let whole = whole_first.then(|| self.hole(source, target, at, proofs)).flatten();
        whole.or_else(|| self.bridge_children(source, target, at, proofs)).or_else(|| {
            proofs.truncate(known);
            (!whole_first).then(|| self.hole(source, target, at, proofs))?
        })
    }

    fn hole(&mut self, source: &Term, target: &Term, at: Position, proofs: &mut Vec<Proof>) -> Option<Term> {
        let (source, target) = (source.strengthen(at.binders)?, target.strengthen(at.binders)?);
        let proved = (!at.is_erased).then(|| self.prove_directly(&source, &target)).flatten();
        proofs.push(match proved {
            Some(proof) => Proof::Value(proof),
            None if at.is_erased || self.misses(NearMiss::Unproved, 2) => Proof::Annotation(source, target),
            None => return None,
        });
        Some(Term::variable(at.binders + self.context.depth() + proofs.len() as u32 - 1))
    }

    fn bridge_children(&mut self, source: &Term, target: &Term, at: Position, proofs: &mut Vec<Proof>) -> Option<Term> {
        let erased = erased_children(source).into_iter().chain(std::iter::repeat(true));
        let mut targets = source.zip(target)?.into_iter().zip(erased);
        let shared = source.try_map(|binders, child| {
            let ((.., target), is_erased) = targets.next().ok_or(())?;
            let inside = Position { binders: at.binders + binders, is_erased: at.is_erased || is_erased };
            self.bridge(child, &target, inside, proofs).ok_or(())
        });
        shared.ok()
    }
}

/// Whether erasure removes each child in turn. It removes all those after the end of the list.
fn erased_children(node: &Expr) -> Vec<bool> {
    match node {
        Expr::Pi(..) | Expr::Eq(..) => vec![false, false],
        Expr::Lam(..) | Expr::Rec(..) => vec![true, false],
        Expr::App(_, argument) => vec![false, argument.relevance == Irrelevant],
        Expr::Data(_, parameters) => vec![false; parameters.len()],
        Expr::Con(_, parameters, fields) => {
            parameters.iter().map(|_| true).chain(fields.iter().map(|field| field.relevance == Irrelevant)).collect()
        }
        Expr::Case(case) => {
            let branches = case.branches.iter().flat_map(|branch| branch.fields.iter().map(|_| true).chain([false]));
            [false].into_iter().chain(case.result.iter().map(|_| true)).chain(branches).collect()
        }
        Expr::Conv(_) => vec![false],
        _ => Vec::new(),
    }
}

//! Equations between open terms, proved by reflexivity. They ask a checker about its conversion.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::reference::step;
use gainsay_calculi::cic::matching::syntax::{Conversion, Declaration, Expr, Fix, Sort, Term};

use super::features::{Dialect, NearMiss};
use super::scope::{Generator, body_position, branch_positions, name_for};

impl Generator<'_> {
    /// By the rules, the right side is a reduct of the left. In a near miss it is the left with one part drawn again.
    pub(super) fn claim(&mut self, size: u32) -> Option<Declaration> {
        let mut proof = None;
        let subject = self.subject()?;
        let ty = self.product(subject, &mut |this| {
            this.products(3, &mut |this| {
                let (equation, reflexivity) = this.equation(size as i32)?;
                proof = Some(reflexivity);
                Some(equation)
            })
        })?;
        let lambda = |body, domain: &&Term| Expr::Lambda(name_for(domain), (*domain).clone(), body).into();
        let body = ty.arrows().0.iter().rev().fold(proof?, lambda);
        Some(self.definition("e", ty, body))
    }

    /// An equation, and its proof.
    fn equation(&mut self, size: i32) -> Option<(Term, Term)> {
        let identity = self.identity.clone()?;
        let reflexivity = self.kernel.signature.datatype(&identity)?.constructors.first()?.term();
        let ty = self.known_type()?;
        let goal = self.kernel.normal_form(&ty).ok()?;
        // A side that is stuck on a variable leaves the most to compare.
        let stuck = match self.dialect {
            Dialect::Fixpoints => self.choices.chance(2, 3).then(|| self.matching(&goal, size.max(1), None)).flatten(),
            Dialect::Clauses => self.head(&goal, size.max(1)),
        };
        let left = stuck.or_else(|| self.term(&goal, size))?;
        let right = if self.near_misses.are_allowed { self.redrawn(&left)? } else { self.reduct(&left) };
        let right = self.perhaps_expanded(right);
        // Sides that compute to constructors or variables are told apart at a glance, so few are worth a question.
        let is_plain = |side: &Term| self.kernel.whnf(side).is_ok_and(|side| self.is_plain(&side));
        let is_blatant = self.ignores(NearMiss::Conversion) && (is_plain(&left) || is_plain(&right));
        if is_blatant && self.choices.chance(15, 16) {
            return None;
        }
        let equation = identity.term().applied([ty.clone(), left.clone(), right]);
        let proof = reflexivity.applied([ty, left]);
        let is_compiled = self.uses(Feature::CompiledCast);
        let proof = if is_compiled { Expr::Cast(proof, equation.clone(), Conversion::Compiled).into() } else { proof };
        self.kernel.is_type(&equation).ok()?.then_some((equation, proof))
    }

    fn reduct(&mut self, term: &Term) -> Term {
        let is_outermost = self.choices.chance(1, 2);
        let steps = std::iter::successors(Some(term.clone()), |it| {
            step(&self.kernel.signature, it, is_outermost).map(|(_, it)| it)
        });
        let plain = steps.take(2 + self.choices.below(12)).collect::<Vec<_>>().into_iter().rev();
        // A step inside a fixpoint may leave it unguarded in the plain sense.
        let mut small = plain.filter(|reduct| reduct.nodes() <= 200);
        small.find(|reduct| self.kernel.is_term(reduct) == Ok(true)).unwrap_or_else(|| term.clone())
    }

    /// `term`, with one of its parts that is no type replaced by another term of the same type.
    fn redrawn(&mut self, term: &Term) -> Option<Term> {
        let places: Vec<usize> = match term.shape() {
            Expr::Apply(function, _) if function.height() == 1 => vec![1],
            Expr::Apply(..) => vec![1, 0],
            Expr::Lambda(..) => vec![1],
            Expr::Let(..) => vec![2, 1],
            Expr::Cast(..) => vec![0],
            Expr::Match(it) => branch_positions(it).chain([0]).collect(),
            Expr::Fix(fix) if fix.functions.len() > 1 && self.choices.chance(1, 2) => return self.sibling(fix),
            Expr::Fix(fix) => (0..fix.functions.len()).map(body_position).collect(),
            _ => Vec::new(),
        };
        // What is wrong about an elimination shows only between two proofs.
        let is_proof = self.kernel.sort_of_value(term).is_ok_and(Sort::is_proposition);
        let may_stop = is_proof || !self.ignores(NearMiss::Elimination);
        let Some(&place) = self.choices.pick(&places).filter(|_| !(may_stop && self.choices.chance(1, 8))) else {
            let ty = self.kernel.type_of(term).ok().filter(|_| may_stop)?;
            return (0..4).find_map(|_| self.term(&ty, 0).filter(|other| other != term));
        };
        self.inside(term, place, &mut Self::redrawn)
    }

    /// Another function of the same mutual fixpoints, with the same type.
    fn sibling(&mut self, fix: &Fix) -> Option<Term> {
        let chosen = (fix.chosen + 1 + self.choices.below(fix.functions.len() - 1)) % fix.functions.len();
        let has_same_type = self.kernel.convertible(&fix.functions[chosen].ty, &fix.function().ty).ok()?;
        has_same_type.then(|| Expr::Fix(Box::new(Fix { chosen, ..fix.clone() })).into())
    }
}

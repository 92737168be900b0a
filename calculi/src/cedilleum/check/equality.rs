//! The rules of Figure 8 for untyped equality: β, ς, ρ and φ.

use gainsay_kit::{Index, Judge, Judged};

use super::{Checker, Role};
use crate::cedilleum::{Expr, Premise, Rule, Term, erase};

impl Checker<'_> {
    /// `term` erases to a term of Figure 2 whose variables are all term variables in scope.
    pub(super) fn untyped(&self, term: &Term, rule: Rule) -> Judged<()> {
        self.burn(term, term.nodes())?;
        let mut fault = None;
        erase(term).for_each_subterm(&mut |depth, part| {
            let is_type = |index: u32| self.entry(Index(index - depth)).is_none_or(|entry| entry.classifier.is_kind());
            match &**part {
                Expr::Escaped(name) => {
                    fault = Some(format!("the erased variable `{name}` is left in the erasure of this"))
                }
                Expr::Hole => fault = Some("this has a hole in it".to_owned()),
                Expr::Variable(Index(index)) if *index < depth || !is_type(*index) => {}
                Expr::Match(matching)
                    if !matching.cases.iter().all(|it| self.is_constructor(&it.constructor, depth)) =>
                {
                    fault = Some("a case of a match in this does not begin with a constructor".to_owned())
                }
                Expr::Lambda(..) | Expr::Apply(..) | Expr::Match(_) => {}
                _ => fault = Some("a type is left in the erasure of this".to_owned()),
            }
        });
        fault.map_or(Ok(()), |message| Err(self.error(rule, term, message)))
    }

    /// Whether `term`, under `depth` binders, names a constructor.
    fn is_constructor(&self, term: &Term, depth: u32) -> bool {
        let Expr::Variable(Index(index)) = **term else { return false };
        index.checked_sub(depth).and_then(|it| self.entry(Index(it))).is_some_and(|it| it.role == Role::Constructor)
    }

    fn sides(&self, rule: Rule, term: &Term, ty: &Term) -> Judged<(Term, Term)> {
        let Expr::Equal(left, right) = &*self.whnf(ty)? else {
            let error = self.error(rule, term, "this needs an equation");
            return Err(error.note(format!("the type here is {}", self.show(ty))));
        };
        Ok((left.clone(), right.clone()))
    }

    pub(super) fn beta(&mut self, term: &Term, witness: Option<&Term>, expected: Option<&Term>) -> Judged<()> {
        let Some(expected) = expected else { return Ok(()) };
        let (left, right) = self.sides(Rule::Beta, term, expected)?;
        self.require(Premise::UntypedPartsAreScoped, |checker| {
            witness.map_or(Ok(()), |it| checker.untyped(it, Rule::Beta))
        })?;
        if self.probe.premise(Premise::BetaSidesConvert, self.terms_convert(&left, &right)?) {
            return Ok(());
        }
        let error = self.error(Rule::Beta, term, "the sides of this equation are not convertible");
        Err(error.note(format!("it is {}", self.show(expected))))
    }

    pub(super) fn symmetry(&mut self, term: &Term, proof: &Term, expected: Option<&Term>) -> Judged<Term> {
        let flipped = |checker: &Self, ty: &Term| {
            checker.sides(Rule::Sym, term, ty).map(|(left, right)| Expr::Equal(right, left).into())
        };
        let wanted = expected.map(|ty| flipped(self, ty)).transpose()?;
        let proved = self.judge(proof, wanted.as_ref())?;
        flipped(self, &proved)
    }

    pub(super) fn phi(&mut self, proof: &Term, typed: &Term, untyped: &Term, expected: Option<&Term>) -> Judged<Term> {
        let ty = self.judge(typed, expected)?;
        self.require(Premise::UntypedPartsAreScoped, |checker| checker.untyped(untyped, Rule::Phi))?;
        self.require(Premise::PhiHasProof, |checker| {
            checker.check(proof, &Expr::Equal(typed.clone(), untyped.clone()).into())
        })?;
        Ok(ty)
    }

    pub(super) fn rho(&mut self, term: &Term, proof: &Term, inner: &Term) -> Judged<Term> {
        let equation = self.infer(proof)?;
        let (from, to) = self.sides(Rule::Rho, proof, &equation)?;
        let ty = self.infer(inner)?;
        let rewritten = self.rewrite(0, &ty, &erase(&from), &to)?;
        self.require(Premise::RhoKindsItsResult, |checker| {
            checker.check_kind(&rewritten, &Expr::Star.into()).map_err(|mut cause| {
                cause.span = term.span();
                cause.note(format!("that is in the type that ρ rewrites to, {}", checker.show(&rewritten)))
            })
        })?;
        Ok(rewritten)
    }

    /// `part`, which is under `depth` binders, with `to` for everything outermost in it that erases to `from`.
    fn rewrite(&self, depth: u32, part: &Term, from: &Term, to: &Term) -> Judged<Term> {
        self.burn(part, part.nodes() + from.nodes())?;
        if !matches!(**part, Expr::Product(..) | Expr::Equal(..)) && erase(part) == from.shift(depth) {
            return self.burn(part, to.nodes()).map(|()| to.shift(depth));
        }
        let rewritten = part.try_map(|binders, child| self.rewrite(depth + binders, child, from, to))?;
        // The constructor of a pattern is not an occurrence.
        let (Expr::Match(old), Expr::Match(new)) = (&**part, &*rewritten) else { return Ok(rewritten) };
        let mut matching = new.clone();
        matching.cases.iter_mut().zip(&old.cases).for_each(|(new, old)| new.constructor = old.constructor.clone());
        Ok(Expr::Match(matching).into())
    }
}

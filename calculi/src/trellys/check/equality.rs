//! `Γ ⊢ a : A`: the rules that state, prove and use equations.

use gainsay_engine::Class;

use super::{Checked, Checker, System};
use crate::trellys::erased::Erased;
use crate::trellys::erasure::{erase, occurs_at_run_time, subject, unerase};
use crate::trellys::evaluator::{evaluate, meet};
use crate::trellys::parallel::are_joinable;
use crate::trellys::rules::Rule;
use crate::trellys::switches::Premise;
use crate::trellys::syntax::{Binder, Conv, Expr, Proof, Steps, Term, TermExt};

/// The two sides of an equation between function types, each as its binder and its range.
type Arrows = [(Binder, Term); 2];

impl Checker<'_> {
    /// T_EQ: the two sides may have different types.
    pub(super) fn equation(&mut self, left: &Term, right: &Term) -> Checked<Term> {
        let typed = self.infer(left).and_then(|_| self.infer(right)).map(drop);
        self.premise(Premise::EquationSidesAreTyped, typed)?;
        Ok(Term::star())
    }

    /// T_JOIN, ET_JOIN
    pub(super) fn join(&mut self, term: &Term, left: &Term, right: &Term, steps: Steps) -> Checked<(Rule, Term)> {
        self.require_annotation(Rule::Join, term, left, "`join` needs its equation, as in `join_{0 = 0}`")?;
        self.equation(left, right)?;
        let rule = match (self.system, steps) {
            (System::Annotated, Steps::CallByValue(i, j)) => {
                self.join_by_value(term, [left, right], (i, j)).map(|()| Rule::Join)
            }
            (System::Annotated, Steps::Parallel) => {
                Err(self.error(Rule::Join, term, "this `join` is evidence for A.6 only"))
            }
            (System::Unannotated, _) => self.join_in_parallel(term, [left, right], steps).map(|()| Rule::ErasedJoin),
        };
        Ok((rule?, Term::equation(left.clone(), right.clone())))
    }

    fn join_by_value(&self, term: &Term, sides: [&Term; 2], limits: (u32, u32)) -> Checked<()> {
        let [left, right] = sides.map(|side| erase(side, self.probe));
        self.burn((left.nodes() + right.nodes()) as u64, term)?;
        let met = meet(&left, &right, limits, self.probe, &self.fuel).map_err(|_| self.out_of_fuel(term))?;
        if self.probe.premise(Premise::JoinHasCommonReduct, met) {
            return Ok(());
        }
        let message = format!("the two sides have no common reduct within {} and {} steps", limits.0, limits.1);
        let describe = |side: &Erased, limit, ended, unfinished| match evaluate(side, limit, self.probe, &self.fuel) {
            Ok(Some((result, _))) => (ended, unerase(&result)),
            _ => (unfinished, unerase(side)),
        };
        let left = describe(&left, limits.0, "the left evaluates to", "the left has more steps to take");
        let right = describe(&right, limits.1, "the right evaluates to", "the right has more steps to take");
        Err(self.error(Rule::Join, term, message).with(left.0, &left.1).with(right.0, &right.1))
    }

    fn join_in_parallel(&self, term: &Term, sides: [&Term; 2], steps: Steps) -> Checked<()> {
        let [left, right] = sides.map(subject);
        self.burn((left.nodes() + right.nodes()) as u64, term)?;
        let by_value = |i, j| meet(&left, &right, (i, j), self.probe, &self.fuel) == Ok(true);
        if matches!(steps, Steps::CallByValue(i, j) if by_value(i, j))
            || are_joinable(&left, &right, self.probe).map_err(|_| self.out_of_fuel(term))?
        {
            return Ok(());
        }
        let error = self.error(Rule::ErasedJoin, term, "the two sides are not joinable");
        Err(error.with("left", sides[0]).with("right", sides[1]))
    }

    /// T_CONV
    pub(super) fn conversion(&mut self, term: &Term, conv: &Conv) -> Checked<Term> {
        let (mut sources, mut targets) = (Vec::new(), Vec::new());
        for (hole, proof) in (0..conv.proofs.len() as u32).rev().zip(&conv.proofs) {
            let (source, target) = match proof {
                Proof::Value(proof) => self.proof(Rule::Conv, Premise::ConvProofIsValue, proof)?,
                Proof::Annotation(source, target) => {
                    self.annotation(&conv.template, hole, [source, target])?;
                    (source.clone(), target.clone())
                }
            };
            sources.push(source);
            targets.push(target);
        }
        let (source, target) = (self.substitute(&conv.template, &sources)?, self.substitute(&conv.template, &targets)?);
        self.check(Rule::Conv, &conv.subject, &source)?;
        let well_formed = self.check_result(Rule::Conv, term, &target);
        self.premise(Premise::ConvResultIsType, well_formed)?;
        Ok(target)
    }

    /// The premise of T_CONV for `[a = b]`.
    fn annotation(&self, template: &Term, hole: u32, sides: [&Term; 2]) -> Checked<()> {
        self.burn((template.nodes() / 16 + sides[0].nodes() + sides[1].nodes()) as u64, template)?;
        if !self.protects(Premise::ConvAnnotationIsIrrelevant, !occurs_at_run_time(template, hole)) {
            let error =
                self.error(Rule::Conv, sides[0], "this change needs a proof, because erasure does not remove it");
            return Err(error.with("from", sides[0]).with("to", sides[1]));
        }
        // A.6 never sees the annotation.
        for side in sides.into_iter().filter(|_| self.system == System::Annotated) {
            if !self.probe.premise(Premise::ConvAnnotationIsInScope, self.context.covers(side)) {
                let error = self.error(Rule::Conv, side, "this has a variable that is not in the context");
                return Err(error.of_class(Class::Scope));
            }
        }
        Ok(())
    }

    /// T_INJDOM, T_IINJDOM
    pub(super) fn injective_domain(&mut self, proof: &Term) -> Checked<(Rule, Term)> {
        let [(left, _), (right, _)] = self.arrows(Rule::InjDom, proof)?;
        Ok((Rule::by(left.relevance, Rule::InjDom, Rule::IInjDom), Term::equation(left.ty, right.ty)))
    }

    /// T_INJRNG, T_IINJRNG
    pub(super) fn injective_range(&mut self, proof: &Term, argument: &Term) -> Checked<(Rule, Term)> {
        let [(left, left_range), (right, right_range)] = self.arrows(Rule::InjRng, proof)?;
        let rule = Rule::by(left.relevance, Rule::InjRng, Rule::IInjRng);
        if !self.same(&left.ty, &right.ty) {
            let error = self.error(rule, proof, "the two function types must have the same domain");
            return Err(error.with("left", &left.ty).with("right", &right.ty));
        }
        self.check(rule, argument, &left.ty)?;
        self.require_value(rule, Premise::InjectivityTakesValues, argument, "the argument of `injrng`")?;
        let argument = std::slice::from_ref(argument);
        Ok((rule, Term::equation(self.substitute(&left_range, argument)?, self.substitute(&right_range, argument)?)))
    }

    /// T_INJTCON
    pub(super) fn injective_datatype(&mut self, term: &Term, position: usize, proof: &Term) -> Checked<Term> {
        let (left, right) = self.proof(Rule::InjTCon, Premise::InjectivityTakesValues, proof)?;
        match (&*left, &*right) {
            (Expr::Data(name, lefts), Expr::Data(other, rights)) if name == other => {
                let missing = || self.error(Rule::InjTCon, term, format!("`{name}` has no parameter {}", position + 1));
                let (left, right) = lefts.get(position).zip(rights.get(position)).ok_or_else(missing)?;
                Ok(Term::equation(left.clone(), right.clone()))
            }
            _ => {
                let error = self.error(Rule::InjTCon, proof, "this must equate two instances of one datatype");
                Err(error.with("it proves", &Term::equation(left, right)))
            }
        }
    }

    fn arrows(&mut self, rule: Rule, proof: &Term) -> Checked<Arrows> {
        let (left, right) = self.proof(rule, Premise::InjectivityTakesValues, proof)?;
        match (&*left, &*right) {
            (Expr::Pi(this, this_range), Expr::Pi(that, that_range)) if this.relevance == that.relevance => {
                Ok([(this.clone(), this_range.clone()), (that.clone(), that_range.clone())])
            }
            _ => {
                let error = self.error(rule, proof, "this must equate two function types of the same relevance");
                Err(error.with("it proves", &Term::equation(left, right)))
            }
        }
    }

    /// `Γ ⊢ v : A = B`.
    fn proof(&mut self, rule: Rule, is_value: Premise, proof: &Term) -> Checked<(Term, Term)> {
        let ty = self.infer(proof)?;
        let Expr::Eq(left, right) = &*ty else {
            return Err(self.error(rule, proof, "this is not a proof of an equation").with("its type", &ty));
        };
        self.require_value(rule, is_value, proof, "a proof that is erased")?;
        Ok((left.clone(), right.clone()))
    }
}

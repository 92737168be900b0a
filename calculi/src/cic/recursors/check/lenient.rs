//! The conversions that our kernel leaves out, and another may have. Each is sound, and is used only by a kernel that
//! has turned its [corner](Corner).

use gainsay_kit::{Fueled, deep, try_all};

use super::{Corner, Kernel};
use crate::cic::Missing::Undefined;
use crate::cic::recursors::local::Local;
use crate::cic::recursors::signature::Datatype;
use crate::cic::recursors::syntax::{Expr, Term, mentions_constant};
use crate::cic::{Answer, Partial};

/// How many proofs may be replaced by constructors, one inside another. Recursion on a proof has no end of them.
const MOST_REPLACED_PROOFS: usize = 4;

impl Kernel<'_> {
    /// Whether two weak head normal forms that we tell apart are convertible for this kernel.
    pub(super) fn leniently_convertible(&mut self, left: &Term, right: &Term) -> Fueled<bool> {
        Ok((self.allows(Corner::EtaIsNotTransitive) && self.by_type(left, right)?)
            || (self.allows(Corner::StuckOnProof)
                && (self.past_proof(left, right)? || self.past_proof(right, left)?)))
    }

    /// η, though neither side is a λ or a constructor.
    fn by_type(&mut self, left: &Term, right: &Term) -> Fueled<bool> {
        let Some(ty) = self.whnf_type_of(left).defined()? else { return Ok(false) };
        let Expr::Pi(name, domain, _) = ty.shape() else {
            return Ok(self.has_one_value(&ty)? && self.have_one_type(left, right)?);
        };
        // If one is a λ, they have been applied to a variable already.
        let is_lambda = |term: &Term| matches!(term.shape(), Expr::Lambda(..));
        let variable = Local::new(name, domain.clone()).term();
        let applied = |term: &Term| term.clone().applied([variable.clone()]);
        Ok(!is_lambda(left)
            && !is_lambda(right)
            && self.have_one_type(left, right)?
            && self.convertible(&applied(left), &applied(right))?)
    }

    /// Whether η makes all values of `ty` convertible with one, as for a function into a unit type.
    fn has_one_value(&mut self, ty: &Term) -> Fueled<bool> {
        let (_, result) = self.telescope(ty)?;
        if self.level_of(&result).is(|level| level.is_always_zero())? {
            return Ok(true);
        }
        self.spend(1)?;
        if self.signature.datatype_of(&result).is_some_and(|data| self.has_eta(data))
            && let Some([only]) = self.signature.constructors_for(&result).as_deref()
            && let Some(ty) = self.type_of(only).defined()?
        {
            return try_all(self.telescope(&ty)?.0, |field| deep(|| self.has_one_value(field.ty())));
        }
        Ok(false)
    }

    /// Whether `data` is a structure, for this kernel.
    pub(super) fn has_eta(&self, data: &Datatype) -> bool {
        data.is_structure() || (self.allows(Corner::EtaInRecursiveBlock) && self.is_structure_but_for_block(data))
    }

    fn is_structure_but_for_block(&self, data: &Datatype) -> bool {
        let ([only], 0) = (&data.constructors[..], data.indices) else { return false };
        let is_plain = |field: &&Term| !mentions_constant(field, |name| data.all.contains(name));
        self.signature.get(only).is_some_and(|constructor| constructor.ty.arrows().0.iter().all(is_plain))
    }

    /// Whether `stuck` is convertible with `other` once a constructor is put for the proof that it is stuck on.
    fn past_proof(&mut self, stuck: &Term, other: &Term) -> Fueled<bool> {
        let Some(unstuck) = self.with_proof_replaced(stuck).defined()? else { return Ok(false) };
        if self.replaced_proofs == MOST_REPLACED_PROOFS {
            self.has_given_up = true;
            return Ok(false);
        }
        self.replaced_proofs += 1;
        let is_same = self.convertible(&unstuck, other);
        self.replaced_proofs -= 1;
        is_same
    }

    fn with_proof_replaced(&mut self, stuck: &Term) -> Partial<Term> {
        let (head, arguments) = stuck.spine();
        let mut arguments: Vec<_> = arguments.into_iter().cloned().collect();
        let inside = |kernel: &mut Self, part: &Term| {
            kernel.spend(1)?;
            let part = kernel.whnf(part)?;
            deep(|| kernel.with_proof_replaced(&part))
        };
        if let Expr::Project(data, field, value) = head.shape() {
            return Ok(Term::from(Expr::Project(data.clone(), *field, inside(self, value)?)).applied(arguments));
        }
        let major =
            self.signature.recursor_of(head).and_then(|it| arguments.get_mut(it.major_place())).ok_or(Undefined)?;
        *major = if self.is_proof(major)? { self.as_constructor(major)? } else { inside(self, major)? };
        Ok(head.clone().applied(arguments))
    }

    /// The one constructor that `proof` can be. Each of its fields is an index of the type, or else some proof.
    pub(super) fn as_constructor(&mut self, proof: &Term) -> Partial<Term> {
        let ty = self.whnf_type_of(proof)?;
        let [mut built] =
            <[Term; 1]>::try_from(self.signature.constructors_for(&ty).unwrap_or_default()).or(Err(Undefined))?;
        let own = self.type_of(&built)?;
        let (fields, result) = self.telescope(&own)?;
        for field in &fields {
            let rest = self.whnf_type_of(&built)?;
            let Expr::Pi(name, domain, _) = rest.shape() else { return Err(Undefined) };
            let value = match result.spine().1.iter().position(|index| **index == field.term()) {
                Some(place) => (*ty.spine().1.get(place).ok_or(Undefined)?).clone(),
                None => {
                    self.is_proposition(domain)?.then(|| Local::new(name, domain.clone()).term()).ok_or(Undefined)?
                }
            };
            built = built.applied([value]);
        }
        self.have_one_type(&built, proof)?.then_some(built).ok_or(Undefined)
    }
}

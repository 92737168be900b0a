//! Strict positivity. It looks through lets, casts and β-redexes, and unfolds no definition.

use gainsay_engine::Class;
use gainsay_kit::{Fueled, deep, try_all};

use super::{Judged, Kernel, reject};
use crate::cic::matching::signature::Datatype;
use crate::cic::matching::syntax::{Block, Expr, Global, Term, head_global, names_any};
use crate::cic::{Answer, Premise};

impl Kernel<'_> {
    pub(super) fn check_positivity(&mut self, block: &Block) -> Judged<()> {
        let own: Vec<_> = block.data.iter().map(|data| data.name.clone()).collect();
        let mut offender = None;
        for (_, ty) in block.data.iter().flat_map(|data| &data.constructors) {
            if offender.is_none() && !self.has_positive_fields(ty, &own, &own)? {
                offender = Some(ty);
            }
        }
        // A function of the block could compute a negative occurrence, so it may not mention the datatypes at all.
        let mut bodies = block.functions.iter().flat_map(|function| &function.clauses).flat_map(|clause| &clause.body);
        match offender.or_else(|| bodies.find(|body| names_any(body, &own))) {
            Some(term) if !self.probe.premise(Premise::StrictlyPositive, false) => reject(
                Class::Positivity,
                "positivity",
                term,
                "a datatype of this block does not occur strictly positively",
            ),
            _ => Ok(()),
        }
    }

    /// Whether `own` occur only strictly positively in the constructor type `ty`. The datatypes `open` are those whose
    /// constructors are being looked at.
    fn has_positive_fields(&self, ty: &Term, own: &[Global], open: &[Global]) -> Fueled<bool> {
        let ty = self.without_redexes(ty)?;
        match ty.shape() {
            Expr::Pi(_, field, rest) => {
                Ok(self.is_positive(field, own, open)? && deep(|| self.has_positive_fields(rest, own, open))?)
            }
            _ => self.is_positive(&ty, own, open),
        }
    }

    /// Whether `own` occur only strictly positively in the field type `ty`.
    pub fn is_positive(&self, ty: &Term, own: &[Global], open: &[Global]) -> Fueled<bool> {
        if !names_any(ty, own) {
            return Ok(true);
        }
        let ty = self.without_redexes(ty)?;
        let arguments = ty.spine().1;
        let are_free = |terms: &[&Term]| !terms.iter().any(|term| names_any(term, own));
        if let Expr::Pi(_, domain, codomain) = ty.shape() {
            return Ok(are_free(&[domain]) && deep(|| self.is_positive(codomain, own, open))?);
        }
        Ok(match head_global(&ty).and_then(|head| self.signature.datatype(head)) {
            Some(data) if own.contains(&data.name) => are_free(&arguments),
            Some(data) => {
                let (parameters, indices) = arguments.split_at(data.parameters.min(arguments.len()));
                let are_positive = try_all(parameters, |parameter| deep(|| self.is_positive(parameter, own, open)))?;
                are_free(indices)
                    && are_positive
                    && (open.contains(&data.name) || self.nests(data, parameters, own, open)?)
            }
            None => are_free(&[&ty]),
        })
    }

    /// Whether the earlier datatype `container` keeps what its `parameters` hold strictly positive.
    fn nests(&self, container: &Datatype, parameters: &[&Term], own: &[Global], open: &[Global]) -> Fueled<bool> {
        let open = [open, std::slice::from_ref(&container.name)].concat();
        let parameters: Vec<_> = parameters.iter().copied().cloned().collect();
        let is_plain = container.block.len() == 1 && !container.is_coinductive;
        Ok(is_plain
            && try_all(&container.constructors, |constructor| {
                self.spend(1)?;
                let ty = self.type_applied(constructor, &parameters).defined()?;
                ty.map_or(Ok(false), |ty| self.has_positive_fields(&ty, own, &open))
            })?)
    }

    fn without_redexes(&self, ty: &Term) -> Fueled<Term> {
        let mut ty = ty.clone();
        loop {
            self.spend(1 + ty.nodes() / 16)?;
            let (head, arguments) = ty.spine();
            let (reduct, taken) = match (head.shape(), arguments.first()) {
                (Expr::Let(_, _, value, body), _) => (body.substitute_one(value), 0),
                (Expr::Cast(term, ..), _) => (term.clone(), 0),
                (Expr::Lambda(_, _, body), Some(argument)) => (body.substitute_one(argument), 1),
                _ => return Ok(ty),
            };
            ty = reduct.applied(arguments.into_iter().skip(taken).cloned());
        }
    }
}

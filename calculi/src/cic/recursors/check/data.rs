//! The conditions on a block of datatypes.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::Fueled;

use super::infer::brief;
use super::members::{Family, Reading, Variant};
use super::{Corner, Judged, Kernel, declared_twice, ill_typed};
use crate::cic::Missing::Undefined;
use crate::cic::recursors::local::{Local, open_products};
use crate::cic::recursors::signature::{Constant, Role};
use crate::cic::recursors::syntax::{Block, Expr, Fact, Term};
use crate::cic::{Answer, Partial, Premise, Rule};

impl Kernel<'_> {
    pub(super) fn block(&mut self, block: &Block) -> Judged<()> {
        let known = self.signature.constants().len();
        for data in &block.data {
            self.check_type(&data.ty)?;
        }
        self.add_pending(block);
        for (_, ty) in block.data.iter().flat_map(|data| &data.constructors) {
            self.check_type(ty)?;
        }
        let family = match self.well_formed(block, Reading::AsWritten) {
            Err(error) if error.class != Class::Limit && self.allows(Corner::DeclarationNormalises) => {
                self.well_formed(block, Reading::Normalised)?
            }
            family => family?,
        };
        self.is_plainly_written(block, &family)?;
        let truth = self.derive(block, &family, self.grants_large(block, &family))?;
        self.forget_after(known);
        for constant in &truth {
            if self.signature.get(&constant.name).is_some() {
                return Err(declared_twice(&constant.name, block.data[0].ty.span()));
            }
            self.signature.add(constant.clone());
        }
        self.probe.fire(Rule::Data);
        self.recursors_check(block, &truth)?;
        self.claims_are_true(block, &family, &truth)
    }

    /// The members of a well-typed block, if they meet the conditions on datatypes.
    fn well_formed(&mut self, block: &Block, reading: Reading) -> Judged<Family> {
        let family = self.family(block, reading)?;
        for data in &block.data {
            for ty in [&data.ty].into_iter().chain(data.constructors.iter().map(|(_, ty)| ty)) {
                self.has_parameters(ty, &family.parameters)?;
            }
        }
        for (place, member) in family.members.iter().enumerate() {
            // A nested datatype has no place of its own in the text.
            let at = &block.data.get(place).unwrap_or(&block.data[0]).ty;
            if !self.same_level(&member.level, &family.members[0].level)? {
                let message = format!("`{}` is in another universe than `{}`", member.name, family.own[0]);
                return Err(Diagnostic::new(Class::Universe, "datatype", at.span(), message));
            }
            if member.stand_in.as_ref().is_some_and(|stand_in| family.occurs_in(stand_in.ty())) {
                let message = format!("the type of an index of `{}` mentions the block", brief(&member.instance));
                return Err(Diagnostic::new(Class::Positivity, "nesting", at.span(), message));
            }
            for variant in &member.variants {
                self.variant(&family, place, variant).map_err(|error| super::infer::placed(error, at))?;
            }
        }
        Ok(family)
    }

    pub(super) fn trust_block(&mut self, block: &Block) -> Fueled<()> {
        let known = self.signature.constants().len();
        self.add_pending(block);
        let is_large = block.claims.iter().any(|claim| claim.fact == Fact::Large);
        let mut constants = match self.family(block, Reading::AsWritten).defined()? {
            Some(family) => self.derive(block, &family, is_large)?,
            None => super::recursor::without_recursors(block, None),
        };
        for claim in &block.claims {
            let _ = super::claims::believe(claim, &mut constants);
        }
        self.forget_after(known);
        for constant in constants {
            self.signature.add(constant);
        }
        Ok(())
    }

    fn add_pending(&mut self, block: &Block) {
        for data in &block.data {
            let (name, levels) = (data.name.clone(), block.levels.clone());
            self.signature.add(Constant { name, levels, ty: data.ty.clone(), role: Role::Pending });
        }
    }

    /// Each datatype and each constructor starts with the parameters of the first datatype.
    fn has_parameters(&mut self, ty: &Term, parameters: &[Local]) -> Judged<()> {
        let mut rest = ty.clone();
        for parameter in parameters {
            let product = self.whnf(&rest)?;
            let Expr::Pi(_, domain, codomain) = product.shape() else { break };
            if !self.convertible(domain, parameter.ty())? {
                let message =
                    format!("a parameter has the type `{}`, and not `{}`", brief(domain), brief(parameter.ty()));
                return Err(ill_typed("parameter", ty, message));
            }
            rest = codomain.substitute_one(&parameter.term());
        }
        Ok(())
    }

    /// A constructor of the member at `place`.
    fn variant(&mut self, family: &Family, place: usize, variant: &Variant) -> Judged<()> {
        let level = &family.members[place].level;
        if family.members.len() > family.own.len() {
            // A field that takes a nested datatype apart is ill typed once that has a stand-in.
            self.check_type(&variant.ty)?;
        }
        for field in &variant.fields {
            let own = self.check_type(field.ty())?;
            let fits = self.is_zero(level) || self.level_fits(&own, level)?;
            if !self.probe.premise(Premise::FieldsFitUniverse, fits) {
                let message = format!("`{}` is at the level {own}, and its datatype at {level}", brief(field.ty()));
                return Err(Diagnostic::new(Class::Universe, "field", field.ty().span(), message));
            }
            let is_positive = self.is_positive(family, field.ty())?;
            if !self.probe.premise(Premise::StrictlyPositive, is_positive) {
                let message =
                    format!("`{}` does not occur strictly positively in `{}`", family.own[0], brief(field.ty()));
                return Err(Diagnostic::new(Class::Positivity, "positivity", field.ty().span(), message));
            }
        }
        if self.plain_member_of(family, &variant.result).is(|own| own == place)? {
            return Ok(());
        }
        let member = brief(&family.members[place].instance);
        let message =
            format!("`{}` is not `{member}`, at indices that do not mention the block", brief(&variant.result));
        Err(ill_typed("constructor", &variant.result, message))
    }

    /// A member may occur only as the result of a field, at the block's own parameters.
    fn is_positive(&mut self, family: &Family, ty: &Term) -> Fueled<bool> {
        if !family.occurs_in(ty) {
            return Ok(true);
        }
        let (domains, result) =
            if self.allows(Corner::DeclarationReduces) { self.telescope(ty)? } else { open_products(ty) };
        Ok(domains.iter().all(|domain| !family.occurs_in(domain.ty()))
            && (!family.occurs_in(&result) || self.plain_member_of(family, &result).exists()?))
    }

    /// The member that `ty` is, if no index of it mentions the block.
    fn plain_member_of(&mut self, family: &Family, ty: &Term) -> Partial<usize> {
        let (place, indices) = self.member_of(family, ty)?;
        (!indices.iter().any(|index| family.occurs_in(index))).then_some(place).ok_or(Undefined)
    }
}

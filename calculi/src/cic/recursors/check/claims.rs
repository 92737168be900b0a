//! What a block claims of its own constants. A kernel must derive all that itself, or check it.

use super::members::Family;
use super::{Judged, Kernel, ill_typed};
use crate::cic::recursors::signature::{Constant, Role};
use crate::cic::recursors::syntax::{Block, Claim, Count, Fact};

impl Kernel<'_> {
    pub(super) fn claims_are_true(&mut self, block: &Block, family: &Family, truth: &[Constant]) -> Judged<()> {
        for claim in &block.claims {
            let mut claimed =
                if claim.fact == Fact::Large { self.derive(block, family, true)? } else { truth.to_vec() };
            let refusal =
                |why: &str| ill_typed("claim", &block.data[0].ty, format!("a claim about `{}` {why}", claim.about));
            believe(claim, &mut claimed).ok_or_else(|| refusal("names nothing that the block has"))?;
            if claimed != truth {
                return Err(refusal("is not what the kernel derives"));
            }
        }
        Ok(())
    }
}

/// Changes the `constants` of a block to what `claim` says. `None` if it is about nothing that they have.
pub(super) fn believe(claim: &Claim, constants: &mut [Constant]) -> Option<()> {
    let constant = constants.iter_mut().find(|constant| constant.name == claim.about)?;
    match (&claim.fact, &mut constant.role) {
        (Fact::Count(count, number), role) => role.set(*count, *number)?,
        // This is for the derivation to heed.
        (Fact::Large, Role::Recursor(_)) => {}
        (Fact::Type(ty), Role::Recursor(_)) => constant.ty = ty.clone(),
        (Fact::Rule(place, right), Role::Recursor(recursor)) => recursor.rules.get_mut(*place)?.right = right.clone(),
        _ => return None,
    }
    Some(())
}

impl Role {
    /// `None` if it has no such count.
    pub fn set(&mut self, count: Count, number: usize) -> Option<()> {
        match (self, count) {
            (Self::Data(it), Count::Indices) => it.indices = number,
            (Self::Data(it), Count::Nested) => it.nested = number,
            (Self::Data(it), Count::Recursive) => it.is_recursive = number > 0,
            (Self::Data(it), Count::Reflexive) => it.is_reflexive = number > 0,
            (Self::Constructor(it), Count::Parameters) => it.parameters = number,
            (Self::Constructor(it), Count::Place) => it.place = number,
            (Self::Constructor(it), Count::Fields) => it.fields = number,
            (Self::Recursor(it), Count::Parameters) => it.parameters = number,
            (Self::Recursor(it), Count::Indices) => it.indices = number,
            (Self::Recursor(it), Count::Motives) => it.motives = number,
            (Self::Recursor(it), Count::Minors) => it.minors = number,
            (Self::Recursor(it), Count::Fields) => it.rules.last_mut()?.fields = number,
            (Self::Recursor(it), Count::Rules) if number <= it.rules.len() => it.rules.truncate(number),
            (Self::Recursor(it), Count::K) => it.k = number > 0,
            _ => return None,
        }
        Some(())
    }
}

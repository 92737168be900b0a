//! How a block looks to a kernel that has turned one of the [corners](Corner) about declarations.

use gainsay_kit::{Fueled, Shape, deep, try_all};

use super::members::{Family, Reading};
use super::{Corner, Judged, Kernel, ill_typed};
use crate::cic::Missing::Undefined;
use crate::cic::recursors::level::Level;
use crate::cic::recursors::local::{Local, close};
use crate::cic::recursors::signature::{Constant, Role};
use crate::cic::recursors::syntax::{Block, Expr, Fact, Term, head_constant};
use crate::cic::{Answer, Partial};

impl Kernel<'_> {
    /// What a strict kernel asks of a block that we accept as `family`.
    pub(super) fn is_plainly_written(&mut self, block: &Block, family: &Family) -> Judged<()> {
        let refusal = |why: &str| Err(ill_typed("datatype", &block.data[0].ty, why.to_owned()));
        let mut types = family.members.iter().flat_map(|member| &member.variants).map(|it| family.restore(&it.ty));
        if !self.allows(Corner::NonUniformOccurrence) && !types.all(|ty| is_uniform(family, &ty)) {
            return refusal("a datatype occurs at other parameters than its own");
        }
        if !self.allows(Corner::DeclarationReduces) {
            let normalised = self.family(block, Reading::Normalised)?;
            if recursive_fields(&normalised) != recursive_fields(family) {
                return refusal("this block has other recursors once the types of its fields are reduced");
            }
        }
        Ok(())
    }

    /// A kernel may check the recursors that it has `derived`. An idle `imax` of the block then meets its own instance.
    pub(super) fn recursors_check(&mut self, block: &Block, derived: &[Constant]) -> Judged<()> {
        let is_idle = |term: &Term| term.levels().iter().any(|level| level.has(Level::is_idle_imax));
        if self.allows(Corner::IMaxIsMax) || !derived.iter().any(|constant| constant.ty.contains(is_idle)) {
            return Ok(());
        }
        for constant in derived {
            let Role::Recursor(recursor) = &constant.role else { continue };
            self.levels = constant.levels.clone();
            let terms = [&constant.ty].into_iter().chain(recursor.rules.iter().map(|rule| &rule.right));
            if !try_all(terms, |term| self.checked_type_of(term).exists())? {
                return Err(ill_typed("datatype", &block.data[0].ty, format!("`{}` is ill typed", constant.name)));
            }
        }
        self.levels = block.levels.clone();
        Ok(())
    }

    /// Whether this kernel takes the block's word that it eliminates into every sort. A datatype that is not always a
    /// proposition has fields that fit its level, so they are proofs whenever it is one.
    pub(super) fn grants_large(&self, block: &Block, family: &Family) -> bool {
        let [member] = &family.members[..] else { return false };
        self.allows(Corner::SometimesPropIsLarge)
            && block.claims.iter().any(|claim| claim.fact == Fact::Large)
            && member.variants.len() == 1
            && !member.level.is_always_zero()
    }

    /// The place of the member that `ty` is, at some indices, and those indices.
    pub(super) fn member_of(&mut self, family: &Family, ty: &Term) -> Partial<(usize, Vec<Term>)> {
        if let Some(member) = family.member_of(ty) {
            return Ok(member);
        }
        let (head, arguments) = ty.spine();
        let (given, indices) = arguments.split_at_checked(family.parameters.len()).ok_or(Undefined)?;
        let own: Vec<_> = family.parameters.iter().map(Local::term).collect();
        let converts = self.allows(Corner::ParametersConvert)
            && try_all(given.iter().zip(&own), |(given, own)| {
                if family.occurs_in(given) { Ok(false) } else { self.convertible(given, own) }
            })?;
        let at_own = || head.clone().applied(own).applied(indices.iter().copied().cloned());
        converts.then(|| family.member_of(&at_own())).flatten().ok_or(Undefined)
    }

    /// The type of a constructor, with its fields and the arguments of its result in normal form.
    pub(super) fn with_normal_parts(&mut self, ty: &Term) -> Fueled<Term> {
        let Expr::Pi(name, domain, codomain) = ty.shape() else {
            let (head, arguments) = ty.spine();
            return arguments.into_iter().try_fold(head.clone(), |done, it| Ok(done.applied([self.normal_form(it)?])));
        };
        let field = Local::new(name, self.normal_form(domain)?);
        let rest = deep(|| self.with_normal_parts(&codomain.substitute_one(&field.term())))?;
        Ok(Expr::Pi(name.clone(), field.ty().clone(), close(&[field], &rest)).into())
    }
}

/// Whether each of the block's own datatypes occurs in `term` only at the block's levels and parameters.
fn is_uniform(family: &Family, term: &Term) -> bool {
    let mut is_uniform = true;
    let is_own = head_constant(term).is_some_and(|name| family.own.contains(name));
    if is_own && term.head().1 <= family.parameters.len() {
        return family.members.iter().any(|member| member.instance == *term);
    }
    term.for_each_child(|_, child| is_uniform = is_uniform && deep(|| self::is_uniform(family, child)));
    is_uniform
}

/// For each field of each constructor of each member, whether it mentions a member.
fn recursive_fields(family: &Family) -> Vec<Vec<bool>> {
    let variants = family.members.iter().flat_map(|member| &member.variants);
    variants.map(|variant| variant.fields.iter().map(|field| family.occurs_in(field.ty())).collect()).collect()
}

//! A block taken apart into its members: its own datatypes, and then each instance of an earlier datatype that they
//! are nested in. From here on, a nested block is treated as a mutual one.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Fueled, OutOfFuel};

use super::infer::brief;
use super::{Corner, Judged, Kernel, ill_typed};
use crate::cic::Answer;
use crate::cic::recursors::level::Level;
use crate::cic::recursors::local::{Local, mentions_local, open_products, replace_locals, terms};
use crate::cic::recursors::syntax::{Block, CONSTANT, Expr, Global, Term, generic, head_constant, mentions_constant};

/// The most members that a block may have.
const MOST_MEMBERS: usize = 100;

/// How the types in a block are looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    AsWritten,
    Normalised,
}

pub(super) struct Family {
    reading: Reading,
    pub(super) parameters: Vec<Local>,
    pub(super) members: Vec<Member>,
    /// The names of the block's own datatypes, which are the first members.
    pub(super) own: Vec<Global>,
}

pub(super) struct Member {
    pub(super) name: Global,
    /// The datatype, applied to its parameters.
    pub(super) instance: Term,
    /// For an instance of an earlier datatype: what stands for it in the types of the fields.
    pub(super) stand_in: Option<Local>,
    pub(super) indices: Vec<Local>,
    pub(super) level: Level,
    pub(super) variants: Vec<Variant>,
}

/// A constructor of a member.
pub(super) struct Variant {
    /// The constructor, applied to the parameters.
    pub(super) head: Term,
    /// Its type after the parameters, whole and taken apart.
    pub(super) ty: Term,
    pub(super) fields: Vec<Local>,
    pub(super) result: Term,
}

impl Family {
    /// Whether `term` mentions any member.
    pub(super) fn occurs_in(&self, term: &Term) -> bool {
        mentions_constant(term, |name| self.own.contains(name))
            || mentions_local(term, |local| self.members.iter().any(|it| it.stand_in.as_ref() == Some(local)))
    }

    /// The place of the member that `ty` is, at some indices, and those indices.
    pub(super) fn member_of(&self, ty: &Term) -> Option<(usize, Vec<Term>)> {
        self.members.iter().enumerate().find_map(|(place, member)| {
            let head = member.stand_in.as_ref().map_or_else(|| member.instance.clone(), Local::term);
            let (own_head, own_parameters) = head.spine();
            let (found, arguments) = ty.spine();
            let indices = arguments.strip_prefix(&own_parameters[..]).filter(|_| found == own_head)?;
            (indices.len() == member.indices.len()).then(|| (place, indices.iter().copied().cloned().collect()))
        })
    }

    /// `term` with each stand-in replaced by what it stands for.
    pub(super) fn restore(&self, term: &Term) -> Term {
        if self.members.len() == self.own.len() {
            return term.clone();
        }
        replace_locals(term, &|local| {
            self.members.iter().find(|it| it.stand_in.as_ref() == Some(local)).map(|it| it.instance.clone())
        })
    }
}

impl Kernel<'_> {
    /// The datatypes must be in the signature already. Nothing is checked but what the shape needs.
    pub(super) fn family(&mut self, block: &Block, reading: Reading) -> Judged<Family> {
        let own: Vec<_> = block.data.iter().map(|data| data.name.clone()).collect();
        let first = &block.data[0].ty;
        let mut parameters = self.telescope(first)?.0;
        parameters.truncate(block.parameters);
        let mut family = Family { reading, parameters, members: Vec::new(), own };
        // For each member, its constructors with their types.
        let mut constructors = Vec::new();
        for data in &block.data {
            let applied = |name| generic(name, &block.levels).applied(terms(&family.parameters));
            let mut own = Vec::new();
            for (name, ty) in &data.constructors {
                own.push((applied(name), self.after_parameters(ty, block.parameters, &family.parameters, false)?));
            }
            let arity = self.after_parameters(&data.ty, block.parameters, &family.parameters, true)?;
            let member = self.member(&data.name, applied(&data.name), &arity)?;
            family.members.push(member);
            constructors.push(own);
        }
        for place in 0.. {
            let Some(own) = constructors.get_mut(place).map(std::mem::take) else { break };
            for (head, ty) in own {
                let ty = self.read(&ty, reading)?;
                let ty = self.unnest(&ty, &mut family, &mut constructors)?;
                let (fields, result) = open_products(&ty);
                family.members[place].variants.push(Variant { head, ty, fields, result });
            }
        }
        Ok(family)
    }

    fn read(&mut self, ty: &Term, reading: Reading) -> Fueled<Term> {
        if reading == Reading::Normalised { self.with_normal_parts(ty) } else { Ok(ty.clone()) }
    }

    /// What follows the `count` parameters of `ty`. Only the type of a datatype may be reduced to show them.
    fn after_parameters(&mut self, ty: &Term, count: usize, parameters: &[Local], reduces: bool) -> Judged<Term> {
        let mut rest = ty.clone();
        for place in 0..count {
            let product = if reduces && self.allows(Corner::DeclarationReduces) { self.whnf(&rest)? } else { rest };
            let (Expr::Pi(_, _, codomain), Some(parameter)) = (product.shape(), parameters.get(place)) else {
                return Err(ill_typed("parameter", ty, format!("this has fewer than the {count} parameters")));
            };
            rest = codomain.substitute_one(&parameter.term());
        }
        Ok(rest)
    }

    fn member(&mut self, name: &Global, instance: Term, arity: &Term) -> Judged<Member> {
        let (indices, result) = self.telescope(arity)?;
        let Expr::Sort(level) = result.shape() else {
            return Err(ill_typed("datatype", arity, format!("the type of `{name}` does not end in a sort")));
        };
        Ok(Member { name: name.clone(), instance, stand_in: None, indices, level: level.clone(), variants: Vec::new() })
    }

    /// `term` with a stand-in for each earlier datatype whose parameters mention the block. New ones become members.
    fn unnest(&mut self, term: &Term, family: &mut Family, constructors: &mut Vec<Vec<(Term, Term)>>) -> Judged<Term> {
        if !term.has(CONSTANT) {
            return Ok(term.clone());
        }
        let (head, arguments) = term.spine();
        let data = self.signature.datatype_of(head).cloned();
        let parameters = data.as_ref().and_then(|data| arguments.get(..data.parameters));
        let (Some(data), Some(parameters)) = (data, parameters.filter(|all| all.iter().any(|it| family.occurs_in(it))))
        else {
            return term.try_map(|_, child| self.unnest(child, family, constructors));
        };
        if let Some(open) = parameters.iter().find(|parameter| parameter.loose() > 0) {
            let message = format!("`{}` is a parameter of a nested datatype, and mentions a variable", brief(open));
            return Err(Diagnostic::new(Class::Positivity, "nesting", term.span(), message));
        }
        let instance_of = |name: &Global| {
            let constant = Expr::Constant(name.clone(), head.levels().into());
            Term::at(term.span(), constant).applied(parameters.iter().copied().cloned())
        };
        let instance = head_constant(head).map_or_else(|| head.clone(), instance_of);
        if !family.members.iter().any(|member| member.instance == instance) {
            for name in data.all.iter() {
                self.add_member(name, instance_of(name), family, constructors)?;
            }
        }
        let stand_in = family.members.iter().find(|it| it.instance == instance).and_then(|it| it.stand_in.as_ref());
        let indices = arguments[data.parameters..].iter().copied().cloned();
        Ok(stand_in.map_or_else(|| term.clone(), |local| local.term().applied(indices)))
    }

    fn add_member(
        &mut self,
        name: &Global,
        instance: Term,
        family: &mut Family,
        constructors: &mut Vec<Vec<(Term, Term)>>,
    ) -> Judged<()> {
        let span = instance.head().0.span();
        let ill_formed = || Diagnostic::new(Class::Type, "nesting", span, format!("this `{name}` has no type"));
        if family.members.len() >= MOST_MEMBERS {
            return Err(OutOfFuel.into());
        }
        let arity = self.type_of(&instance).defined()?.ok_or_else(ill_formed)?;
        let arity = self.read(&arity, family.reading)?;
        let mut own = Vec::new();
        for head in self.signature.constructors_for(&instance).unwrap_or_default() {
            let ty = self.type_of(&head).defined()?.ok_or_else(ill_formed)?;
            own.push((head, ty));
        }
        let member = self.member(name, instance, &arity)?;
        let stand_in = Local::new(&gainsay_kit::Name::written(&brief(&member.instance)), arity);
        family.members.push(Member { stand_in: Some(stand_in), ..member });
        constructors.push(own);
        Ok(())
    }
}

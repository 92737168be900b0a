//! Derives the constants of a block: its datatypes, its constructors, and a recursor with its rules for each member.

use std::rc::Rc;

use gainsay_kit::{Fueled, try_all};

use super::Kernel;
use super::members::{Family, Member, Variant};
use crate::cic::recursors::level::Level;
use crate::cic::recursors::local::{Local, lambda, pi, terms};
use crate::cic::recursors::signature::{Constant, Constructor, Datatype, Recursor, Rewrite, Role};
use crate::cic::recursors::syntax::{Block, Expr, Global, Parameters, Term, generic, head_constant, sort};
use crate::cic::{Answer, Premise};

/// A field that is a value of a member, or a function into one.
struct Recursion {
    /// The arguments of the field, and the field applied to them.
    arguments: Vec<Local>,
    value: Term,
    member: usize,
    indices: Vec<Term>,
}

/// What all the recursors of a block share.
struct Scheme<'a> {
    family: &'a Family,
    levels: Parameters,
    names: Vec<Global>,
    /// The parameters, the motives and the minor premises.
    leading: Vec<Local>,
}

impl Kernel<'_> {
    /// With `is_large`, the recursors eliminate into every sort whether or not they may.
    pub(super) fn derive(&mut self, block: &Block, family: &Family, is_large: bool) -> Fueled<Vec<Constant>> {
        // Each rule binds every minor premise, and each of those is looked for among the ones before it.
        let variants: usize = family.members.iter().map(|member| member.variants.len()).sum();
        self.spend(variants.saturating_pow(3))?;
        let own = (is_large || self.eliminates_large(family)?).then(|| unused_level(&block.levels));
        let target = sort(own.clone().map_or(Level::Zero, Level::Parameter));
        let motive = |member: &Member| Local::named("motive", pi(&with_major(member), &target));
        let motives: Vec<_> = family.members.iter().map(motive).collect();
        let mut minors = Vec::new();
        let mut recursions = Vec::new();
        for (member, motive) in family.members.iter().zip(&motives) {
            for variant in &member.variants {
                let own = self.recursions(family, variant)?;
                minors.push(Local::named("minor", minor_premise(member, motive, variant, &own, &motives)));
                recursions.push(own);
            }
        }
        let scheme = Scheme {
            family,
            levels: own.into_iter().chain(block.levels.iter().cloned()).collect(),
            names: (0..family.members.len()).map(|place| recursor_name(family, place)).collect(),
            leading: [&family.parameters[..], &motives, &minors].concat(),
        };
        let k = matches!(&family.members[..], [Member { variants, level, .. }]
            if matches!(&variants[..], [only] if only.fields.is_empty()) && self.is_zero(level));
        let mut constants = without_recursors(block, Some(family));
        let mut premises = minors.iter().zip(&recursions);
        for ((member, motive), name) in family.members.iter().zip(&motives).zip(&scheme.names) {
            let variants = member.variants.iter().zip(premises.by_ref());
            let rules = variants.filter_map(|(variant, (minor, own))| scheme.rule(variant, minor, own)).collect();
            let last = with_major(member);
            let ty = pi(&[&scheme.leading[..], &last].concat(), &motive.term().applied(terms(&last)));
            let role = Role::Recursor(Recursor {
                all: family.own.clone().into(),
                major: member.name.clone(),
                parameters: block.parameters,
                motives: motives.len(),
                minors: minors.len(),
                indices: member.indices.len(),
                rules,
                k,
            });
            constants.push(Constant {
                name: name.clone(),
                levels: scheme.levels.clone(),
                ty: scheme.restore(&ty),
                role,
            });
        }
        Ok(constants)
    }

    /// A block that may be propositions eliminates into other sorts only if a proof can hold no information.
    fn eliminates_large(&mut self, family: &Family) -> Fueled<bool> {
        if family.members[0].level.is_never_zero() {
            return Ok(true);
        }
        let holds_nothing = match &family.members[..] {
            [Member { variants, .. }] if variants.len() <= 1 => try_all(variants, |variant| {
                let (_, indices) = variant.result.spine();
                let is_index = |field: &&Local| indices.contains(&&field.term());
                try_all(variant.fields.iter().filter(|field| !is_index(field)), |field| self.is_proposition(field.ty()))
            })?,
            _ => false,
        };
        Ok(self.probe.premise(Premise::ProofsStayProofs, holds_nothing))
    }

    fn recursions(&mut self, family: &Family, variant: &Variant) -> Fueled<Vec<Recursion>> {
        let mut recursions = Vec::new();
        for field in variant.fields.iter().filter(|field| family.occurs_in(field.ty())) {
            let (arguments, result) = self.telescope(field.ty())?;
            if let Some((member, indices)) = self.member_of(family, &result).defined()? {
                recursions.push(Recursion {
                    value: field.term().applied(terms(&arguments)),
                    arguments,
                    member,
                    indices,
                });
            }
        }
        Ok(recursions)
    }
}

impl Scheme<'_> {
    /// `λ leading fields. minor fields calls`
    fn rule(&self, variant: &Variant, minor: &Local, recursions: &[Recursion]) -> Option<Rewrite> {
        let call = |it: &Recursion| {
            let recursor = generic(&self.names[it.member], &self.levels).applied(terms(&self.leading));
            lambda(&it.arguments, &recursor.applied(it.indices.clone()).applied([it.value.clone()]))
        };
        let body = minor.term().applied(terms(&variant.fields)).applied(recursions.iter().map(call));
        let right = self.restore(&lambda(&[&self.leading[..], &variant.fields].concat(), &body));
        Some(Rewrite { constructor: head_constant(&variant.head)?.clone(), fields: variant.fields.len(), right })
    }

    /// A closed term without stand-ins. What they stand for mentions the parameters, which are bound again.
    fn restore(&self, term: &Term) -> Term {
        let parameters = &self.family.parameters;
        if self.family.members.len() == self.family.own.len() {
            return term.clone();
        }
        let body = parameters.iter().fold(term.clone(), |term, parameter| match term.shape() {
            Expr::Pi(_, _, body) | Expr::Lambda(_, _, body) => body.substitute_one(&parameter.term()),
            _ => term,
        });
        let bind = if matches!(term.shape(), Expr::Pi(..)) { pi } else { lambda };
        bind(parameters, &self.family.restore(&body))
    }
}

/// `Π fields hypotheses. motive indices (constructor fields)`
fn minor_premise(
    member: &Member,
    motive: &Local,
    variant: &Variant,
    recursions: &[Recursion],
    motives: &[Local],
) -> Term {
    let hypothesis = |it: &Recursion| {
        let result = motives[it.member].term().applied(it.indices.clone()).applied([it.value.clone()]);
        Local::named("ih", pi(&it.arguments, &result))
    };
    let locals: Vec<_> = variant.fields.iter().cloned().chain(recursions.iter().map(hypothesis)).collect();
    let (_, arguments) = variant.result.spine();
    let indices = arguments[arguments.len().saturating_sub(member.indices.len())..].iter().copied().cloned();
    pi(&locals, &motive.term().applied(indices).applied([variant.head.clone().applied(terms(&variant.fields))]))
}

/// The indices of a member, and a value of it.
fn with_major(member: &Member) -> Vec<Local> {
    let head = member.stand_in.as_ref().map_or_else(|| member.instance.clone(), Local::term);
    member.indices.iter().cloned().chain([Local::named("t", head.applied(terms(&member.indices)))]).collect()
}

/// `T.rec` for each datatype of the block. Those of nested ones are numbered, and named after the first datatype.
fn recursor_name(family: &Family, place: usize) -> Global {
    Global(match family.own.get(place) {
        Some(name) => format!("{name}.rec").into(),
        None => format!("{}.rec_{}", family.own[0], place + 1 - family.own.len()).into(),
    })
}

/// The first of `u`, `u_1`, `u_2`, … that is not `taken`.
fn unused_level(taken: &[Rc<str>]) -> Rc<str> {
    let mut name: Rc<str> = "u".into();
    for number in 1.. {
        if !taken.contains(&name) {
            break;
        }
        name = format!("u_{number}").into();
    }
    name
}

/// The datatypes of a block, and then its constructors. Without a `family`, it is too ill formed to be taken apart.
pub(super) fn without_recursors(block: &Block, family: Option<&Family>) -> Vec<Constant> {
    let all: Rc<[Global]> = block.data.iter().map(|data| data.name.clone()).collect();
    let members = family.map_or(&[][..], |family| &family.members);
    let fields = members.iter().flat_map(|member| &member.variants).flat_map(|variant| &variant.fields);
    let recursive: Vec<_> = fields.map(Local::ty).filter(|ty| family.is_some_and(|it| it.occurs_in(ty))).collect();
    let after_parameters = |ty: &Term| ty.arrows().0.len().saturating_sub(block.parameters);
    let constant = |name: &Global, ty: &Term, role| Constant {
        name: name.clone(),
        levels: block.levels.clone(),
        ty: ty.clone(),
        role,
    };
    let mut constants = Vec::new();
    for (place, data) in block.data.iter().enumerate() {
        let role = Role::Data(Datatype {
            parameters: block.parameters,
            indices: members.get(place).map_or_else(|| after_parameters(&data.ty), |member| member.indices.len()),
            all: Rc::clone(&all),
            constructors: data.constructors.iter().map(|(name, _)| name.clone()).collect(),
            nested: members.len().saturating_sub(all.len()),
            is_recursive: !recursive.is_empty(),
            is_reflexive: recursive.iter().any(|ty| matches!(ty.shape(), Expr::Pi(..))),
        });
        constants.push(constant(&data.name, &data.ty, role));
    }
    for data in &block.data {
        for (place, (name, ty)) in data.constructors.iter().enumerate() {
            let (data, fields) = (data.name.clone(), after_parameters(ty));
            let role = Role::Constructor(Constructor { data, place, parameters: block.parameters, fields });
            constants.push(constant(name, ty, role));
        }
    }
    constants
}

//! Reduction at the head of a term.

use gainsay_kit::{Fueled, OutOfFuel, deep};

use super::{Corner, Kernel};
use crate::cic::Missing::Undefined;
use crate::cic::recursors::level::Level;
use crate::cic::recursors::local::{Local, close};
use crate::cic::recursors::signature::{Constant, Recursor, Role};
use crate::cic::recursors::syntax::{Expr, Kind, Term, head_constant, with_levels};
use crate::cic::{Answer, Partial, Premise, Rule};

/// The most nodes in a level. Instances of instances can double it at each step.
const LARGEST_LEVEL: usize = 1000;

impl Kernel<'_> {
    /// The weak head normal form.
    pub fn whnf(&mut self, term: &Term) -> Fueled<Term> {
        let mut term = term.clone();
        while let Some((_, reduct)) = self.step(&term).defined()? {
            term = reduct;
        }
        Ok(term)
    }

    /// One step at the head. The major premise of a recursor, and what is projected from, are reduced as part of it.
    pub fn step(&mut self, term: &Term) -> Partial<(Rule, Term)> {
        let (head, count) = term.head();
        if matches!(head.shape(), Expr::Variable(_) | Expr::Local(_) | Expr::Sort(_) | Expr::Pi(..)) {
            return Err(Undefined);
        }
        self.spend(1)?;
        let arguments = || term.spine().1.into_iter().cloned().collect::<Vec<_>>();
        let (rule, reduct, used) = match head.shape() {
            Expr::Lambda(..) if count > 0 => {
                let mut body = head;
                let mut used = 0;
                while let (Expr::Lambda(_, _, inner), true) = (body.shape(), used < count) {
                    body = inner;
                    used += 1;
                }
                (Rule::Beta, self.substituted(body, &arguments()[..used])?, used)
            }
            Expr::Let(_, _, value, body) => (Rule::Zeta, self.substituted(body, std::slice::from_ref(value))?, 0),
            Expr::Project(_, field, value) => {
                let value = deep(|| self.whnf(value))?;
                let place = self.signature.constructor_of(&value).ok_or(Undefined)?.parameters + field;
                (Rule::Select, (*value.spine().1.get(place).ok_or(Undefined)?).clone(), 0)
            }
            Expr::Constant(name, levels) => {
                let constant = self.signature.get(name).ok_or(Undefined)?.clone();
                match &constant.role {
                    Role::Definition { kind, body, .. } if self.unfolds(*kind) => {
                        (Rule::Delta, self.instance(&constant, body, levels)?, 0)
                    }
                    Role::Recursor(recursor) if count > recursor.major_place() => {
                        let (right, arguments) = deep(|| self.rewrite(recursor, &arguments()))?;
                        let reduct = self.instance(&constant, &right, levels)?.applied(arguments);
                        (Rule::Iota, reduct, recursor.major_place() + 1)
                    }
                    _ => return Err(Undefined),
                }
            }
            _ => return Err(Undefined),
        };
        self.probe.fire(rule);
        Ok((rule, if used == count { reduct } else { reduct.applied(arguments().into_iter().skip(used)) }))
    }

    fn unfolds(&self, kind: Kind) -> bool {
        kind != Kind::Opaque && (kind != Kind::Theorem || self.allows(Corner::TheoremUnfolds))
    }

    /// `[values/x̄] body`.
    pub(super) fn substituted(&self, body: &Term, values: &[Term]) -> Fueled<Term> {
        self.spend(body.nodes())?;
        let result = body.substitute(values);
        self.spend(result.nodes() / 8).map(|()| result)
    }

    /// `term`, which belongs to `constant`, at `levels`.
    pub(super) fn instance(&self, constant: &Constant, term: &Term, levels: &[Level]) -> Partial<Term> {
        if levels.iter().any(|level| level.nodes() > LARGEST_LEVEL) {
            return Err(OutOfFuel.into());
        } else if levels.len() != constant.levels.len() {
            return Err(Undefined);
        }
        self.spend(1 + term.nodes() * levels.len().min(1))?;
        let instantiate = if self.allows(Corner::IMaxIsMax) { Level::instantiate } else { Level::instantiate_apart };
        Ok(with_levels(term, &|level| instantiate(level, &constant.levels, levels)))
    }

    /// The right side of the rule that applies, and its arguments.
    fn rewrite(&mut self, recursor: &Recursor, arguments: &[Term]) -> Partial<(Term, Vec<Term>)> {
        let major = self.as_major(recursor, &arguments[recursor.major_place()])?;
        let rule =
            recursor.rules.iter().find(|rule| Some(&rule.constructor) == head_constant(&major)).ok_or(Undefined)?;
        let (_, held) = major.spine();
        let fields = &held[held.len().checked_sub(rule.fields).ok_or(Undefined)?..];
        let arguments = arguments[..recursor.leading()].iter().chain(fields.iter().copied());
        Ok((rule.right.clone(), arguments.cloned().collect()))
    }

    /// What `recursor` takes its `major` premise for: by K, by η, or as its weak head normal form.
    fn as_major(&mut self, recursor: &Recursor, major: &Term) -> Partial<Term> {
        let is_recursive = self.signature.datatype(&recursor.major).is_some_and(|data| data.is_recursive);
        if is_recursive && !self.allows(Corner::RecursionOnProof) && self.is_proof(major)? {
            return Err(Undefined);
        }
        if recursor.k
            && let Some(constructor) = self.by_k(major).defined()?
        {
            return Ok(constructor);
        }
        let major = self.whnf(major)?;
        if self.signature.constructor_of(&major).is_some() {
            return Ok(major);
        }
        // A recursive proof is replaced only where a comparison needs that, or reduction would not end.
        let is_replaced = !is_recursive && self.allows(Corner::StuckOnProof) && self.is_proof(&major)?;
        if is_replaced { self.as_constructor(&major) } else { self.by_eta(recursor, &major) }
    }

    /// K: a proof passes for the one constructor, if that has its type.
    fn by_k(&mut self, major: &Term) -> Partial<Term> {
        let ty = self.whnf_type_of(major)?;
        let constructor = self.signature.constructors_for(&ty).into_iter().flatten().next().ok_or(Undefined)?;
        let own = self.type_of(&constructor)?;
        let has_type = self.convertible(&own, &ty)?;
        self.probe.premise(Premise::KComparesIndices, has_type).then_some(constructor).ok_or(Undefined)
    }

    /// A value of a structure that is no proposition passes for the constructor of its projections.
    fn by_eta(&mut self, recursor: &Recursor, major: &Term) -> Partial<Term> {
        self.signature.datatype(&recursor.major).filter(|data| self.has_eta(data)).ok_or(Undefined)?;
        let ty = self.whnf_type_of(major)?;
        let level = self.level_of(&ty)?;
        if self.may_be_proposition(&level) {
            return Err(Undefined);
        }
        self.signature.expanded(major, &ty).ok_or(Undefined)
    }

    /// Whether a structure at `level` is treated as a proposition, which has neither η nor fields of data to read.
    pub(super) fn may_be_proposition(&self, level: &Level) -> bool {
        level.is_always_zero() || (!level.is_never_zero() && !self.allows(Corner::SometimesProp))
    }

    /// Opens all the products that `ty` reduces to. What follows them is in weak head normal form.
    pub fn telescope(&mut self, ty: &Term) -> Fueled<(Vec<Local>, Term)> {
        let mut locals = Vec::new();
        let mut rest = self.whnf(ty)?;
        while let Expr::Pi(name, domain, codomain) = rest.shape() {
            let local = Local::new(name, domain.clone());
            rest = self.whnf(&self.substituted(codomain, &[local.term()])?)?;
            locals.push(local);
        }
        Ok((locals, rest))
    }

    pub fn normal_form(&mut self, term: &Term) -> Fueled<Term> {
        let term = self.whnf(term)?;
        self.spend(1)?;
        deep(|| match term.shape() {
            Expr::Pi(name, domain, _) | Expr::Lambda(name, domain, _) => {
                let local = [Local::new(name, domain.clone())];
                term.try_map(|binders, child| match binders {
                    0 => self.normal_form(child),
                    _ => Ok(close(&local, &self.normal_form(&child.substitute_one(&local[0].term()))?)),
                })
            }
            _ => term.try_map(|_, child| self.normal_form(child)),
        })
    }
}

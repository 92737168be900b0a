//! Terms that are like a given one, and have its type.

use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::{Binder, Case, Expr, Relevance, Term};
use gainsay_kit::Shape;
use gainsay_kit::generate::Generate;

use super::features::NearMiss;
use super::scope::Generator;

/// How a variant of a type is to differ from it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    /// So that the two are provably equal, as a rule.
    Equal,
    /// In any way.
    Arbitrary,
}

impl Generator<'_> {
    /// A term of the same type as `term`, with some parts changed. It is well typed whatever the new parts are,
    /// because only parts on which no other part's typing depends are chosen.
    pub(super) fn variant(&mut self, term: &Term, edit: Edit, size: u32) -> Term {
        let changed = self.goal("variant", |this| {
            let goes_inside = this.choices.chance(if edit == Edit::Equal { 3 } else { 2 }, 4);
            let inside = goes_inside.then(|| this.variant_inside(term, edit, size / 2)).flatten();
            inside.filter(|changed| changed != term).or_else(|| this.replacement(term, edit, size))
        });
        changed.filter(|changed| self.is_small(changed)).unwrap_or_else(|| term.clone())
    }

    fn replacement(&mut self, term: &Term, edit: Edit, size: u32) -> Option<Term> {
        let ty = self.context.type_of(term)?;
        match (edit, &**term) {
            (Edit::Arbitrary, Expr::Pi(parameter, range)) if self.choices.chance(1, 2) => {
                let relevance = parameter.relevance.other();
                Some(Expr::Pi(Binder { relevance, ..parameter.clone() }, range.clone()).into())
            }
            (Edit::Arbitrary, _) => self.attempt(&ty, size),
            (Edit::Equal, _) => {
                let known =
                    self.choices.chance(2, 3).then(|| self.equal_by_fact(term, &ty).or_else(|| self.unfold(term)));
                known.flatten().or_else(|| self.expansion(term, &ty, size))
            }
        }
    }

    fn variant_inside(&mut self, term: &Term, edit: Edit, size: u32) -> Option<Term> {
        let shape = match &**term {
            Expr::Pi(parameter, range) => {
                let is_free = is_only_equated(range, 0);
                let domain = self.part(is_free, Relevant, &parameter.ty, edit, size);
                let range = self.scoped(|this| {
                    this.context.push(&parameter.name, &domain);
                    let is_free = domain == parameter.ty || !range.mentions(0);
                    this.part(is_free, Relevant, range, edit, size)
                });
                Expr::Pi(parameter.with_type(domain), range)
            }
            Expr::Eq(left, right) => Expr::Eq(self.side(left, edit, size), self.side(right, edit, size)),
            Expr::Data(name, parameters) => {
                let datatype = self.context.datatype(name)?.clone();
                let vary = |(position, parameter)| {
                    self.part(is_unmentioned(&datatype.parameters, position), Relevant, parameter, edit, size)
                };
                Expr::Data(name.clone(), parameters.iter().enumerate().map(vary).collect())
            }
            Expr::Con(name, parameters, fields) => {
                let constructor = self.context.constructors(name).last()?.clone();
                let fields = fields.iter().enumerate().map(|(position, field)| {
                    let is_free = is_unmentioned(&constructor.fields, position);
                    field.with_term(self.part(is_free, field.relevance, &field.term, edit, size))
                });
                Expr::Con(name.clone(), parameters.clone(), fields.collect())
            }
            Expr::App(function, argument) => {
                let is_free = self.is_non_dependent(function);
                let varied = self.part(is_free, argument.relevance, &argument.term, edit, size);
                Expr::App(function.clone(), argument.with_term(varied))
            }
            Expr::Case(case) if !case.branches.iter().any(|branch| branch.body.mentions(0)) => {
                Expr::Case(Case { scrutinee: self.variant(&case.scrutinee, edit, size), ..case.clone() })
            }
            // Under a binder, only a part that does not mention its variable can be converted.
            Expr::Lam(parameter, body) => {
                let body = self.variant(&body.strengthen(1)?, edit, size);
                Expr::Lam(parameter.clone(), body.shift(1))
            }
            _ => return None,
        };
        Some(shape.into())
    }

    /// Often a variant of `part`, if it `is_free` to change. An irrelevant part may become any value of its type.
    pub(super) fn part(&mut self, is_free: bool, relevance: Relevance, part: &Term, edit: Edit, size: u32) -> Term {
        if !(is_free || self.misses(NearMiss::Dependency, 1)) || !self.choices.chance(2, 3) {
            return part.clone();
        }
        if relevance == Relevant {
            return self.variant(part, edit, size);
        }
        if self.misses(NearMiss::Dependency, 2) {
            return self.irrelevantly(|this| this.any_value(size)).term;
        }
        let other = self.context.type_of(part).and_then(|ty| self.irrelevantly(|this| this.value(&ty, size)));
        other.unwrap_or_else(|| part.clone())
    }

    /// A side of an equation may change its type as well, so its annotations are free too.
    pub(super) fn side(&mut self, side: &Term, edit: Edit, size: u32) -> Term {
        match &**side {
            Expr::Abort(_) => Expr::Abort(self.irrelevantly(|this| this.ty(size))).into(),
            Expr::Lam(parameter, body)
                if (!body.mentions(0) || self.misses(NearMiss::Dependency, 1)) && self.choices.chance(1, 2) =>
            {
                Expr::Lam(parameter.with_type(self.irrelevantly(|this| this.ty(size))), body.clone()).into()
            }
            _ => self.part(true, Relevant, side, edit, size),
        }
    }
}

/// Whether no type after `position` in a telescope mentions the variable there.
fn is_unmentioned(telescope: &[Binder], position: usize) -> bool {
    (0..).zip(telescope.iter().skip(position + 1)).all(|(index, later)| !later.ty.mentions(index))
}

/// Whether the variable `index` occurs only as a whole side of equations, where any type will do for it.
fn is_only_equated(ty: &Term, index: u32) -> bool {
    match &**ty {
        _ if !ty.mentions(index) => true,
        Expr::Eq(left, right) => [left, right].iter().all(|side| side.as_variable().is_some() || !side.mentions(index)),
        Expr::Pi(parameter, range) => !parameter.ty.mentions(index) && is_only_equated(range, index + 1),
        _ => false,
    }
}

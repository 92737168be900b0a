//! Types, and types that are like a given one.

use gainsay_calculi::trellys::program::Datatype;
use gainsay_calculi::trellys::syntax::Relevance::{self, Irrelevant, Relevant};
use gainsay_calculi::trellys::syntax::TermExt;
use gainsay_calculi::trellys::syntax::{Binder, Case, Expr, Term};
use gainsay_kit::Shape;
use gainsay_kit::generate::choose;

use super::features::{Features, NearMiss};
use super::scope::{Generator, Typed, binder};

/// How a variant of a type is to differ from it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    /// So that the two are provably equal, as a rule.
    Equal,
    /// In any way.
    Arbitrary,
}

#[derive(Clone, Copy)]
enum Type {
    Datatype,
    Variable,
    Star,
    Arrow,
    Claim,
    Expansion,
    Computed,
    Abort,
}

#[derive(Clone, Copy)]
enum About {
    Nothing,
    Consumed,
    Reflexivity,
    Bound,
    Equation,
}

impl Generator<'_> {
    /// A term of type `⋆`.
    pub(super) fn ty(&mut self, size: u32) -> Term {
        self.goal("type", |this| this.try_type(this.affordable(size)).filter(|ty| this.is_small(ty)))
            .unwrap_or_else(Term::nat)
    }

    fn try_type(&mut self, size: u32) -> Option<Term> {
        if self.misses(NearMiss::WrongType, 40) {
            return Some(self.anything(size).term);
        }
        let (features, room) = (self.features, u32::from(size > 0));
        let variables = self.facts_of(&Term::star());
        let rules = [
            (Type::Datatype, 8),
            (Type::Variable, 8 * u32::from(!variables.is_empty())),
            (Type::Star, features.polymorphism),
            (Type::Arrow, 6 * room),
            (Type::Claim, features.equations * room),
            (Type::Expansion, features.computed_types * room),
            (Type::Computed, 2 * features.computed_types * room),
            (Type::Abort, features.effects.min(features.computed_types).min(1) * room),
        ];
        match choose(self.choices, rules) {
            Type::Datatype => {
                let datatype = self.choices.pick(&self.datatypes)?.clone();
                self.instance(&datatype, size)
            }
            Type::Variable => {
                self.pick_recent(variables).map(|variable| variable.term).filter(|term| self.may_use(term))
            }
            Type::Star => Some(Term::star()),
            Type::Arrow => Some(self.arrow(size)),
            Type::Claim => Some(self.claim(size - 1)),
            Type::Expansion => {
                let ty = self.ty(size - 1);
                self.expansion(&ty, &Term::star(), size / 2)
            }
            Type::Computed => self.computation(&Term::star(), size),
            Type::Abort => Some(Expr::Abort(Term::star()).into()),
        }
    }

    /// A type for a variable.
    pub(super) fn domain(&mut self, size: u32) -> Term {
        if self.misses(NearMiss::WrongDomain, 1) { self.any_value(size).term } else { self.ty(size) }
    }

    /// `D Ā`.
    pub(super) fn instance(&mut self, datatype: &Datatype, size: u32) -> Option<Term> {
        let arguments = self.arguments(&datatype.parameters, size.saturating_sub(1), false)?;
        Some(Expr::Data(datatype.name.clone(), arguments.into_iter().map(|argument| argument.term).collect()).into())
    }

    pub(super) fn arrow(&mut self, size: u32) -> Term {
        let (first, second) = self.split(size);
        let domain = if !self.odds(self.features.equations, 8) { self.domain(first) } else { self.claim(first / 2) };
        let relevance = self.relevance();
        self.arrow_from(relevance, domain, second)
    }

    pub(super) fn arrow_from(&mut self, relevance: Relevance, domain: Term, size: u32) -> Term {
        // The range may mention an irrelevant variable anywhere.
        let range = self.under(&binder(Relevant, domain.clone()), |this, variable| this.type_about(variable, size));
        Expr::Pi(binder(relevance, domain), range).into()
    }

    /// A type that often takes `subject` apart, or says something about it.
    pub(super) fn type_about(&mut self, subject: Typed, size: u32) -> Term {
        let Features { computed_types, equations, irrelevance, .. } = self.features;
        let rules = [
            (About::Nothing, 6),
            (About::Consumed, 2 * computed_types),
            (About::Reflexivity, equations),
            (About::Bound, 2 * irrelevance),
            (About::Equation, equations),
        ];
        let ty = match choose(self.choices, rules) {
            About::Nothing => None,
            About::Consumed => self.consume(subject, &Term::star(), size + 1),
            About::Reflexivity => Some(Term::equation(subject.term.clone(), subject.term)),
            About::Bound => self.goal("term", |this| this.bind_and_use(subject, &Term::star(), size / 2)),
            About::Equation => {
                let side = self.refine_often(subject, size + 2).term;
                Some(Term::equation(side.clone(), self.variant(&side, Edit::Equal, size / 2)))
            }
        };
        ty.filter(|ty| self.is_small(ty)).unwrap_or_else(|| self.ty(size))
    }

    /// A term of the same type as `term`, with some parts changed. It is well typed whatever the new parts are,
    /// because only parts on which no other part's typing depends are chosen.
    pub(super) fn variant(&mut self, term: &Term, edit: Edit, size: u32) -> Term {
        let changed = self.goal("variant", |this| {
            let inside = this
                .choices
                .chance(if edit == Edit::Equal { 3 } else { 2 }, 4)
                .then(|| this.variant_inside(term, edit, size / 2))
                .flatten();
            inside.filter(|changed| changed != term).or_else(|| this.replacement(term, edit, size))
        });
        changed.filter(|changed| self.is_small(changed)).unwrap_or_else(|| term.clone())
    }

    fn replacement(&mut self, term: &Term, edit: Edit, size: u32) -> Option<Term> {
        let ty = self.context.type_of(term)?;
        match (edit, &**term) {
            (Edit::Arbitrary, Expr::Pi(parameter, range)) if self.choices.chance(1, 2) => {
                let relevance = if parameter.relevance == Relevant { Irrelevant } else { Relevant };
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
                    field.with_term(self.part(
                        is_unmentioned(&constructor.fields, position),
                        field.relevance,
                        &field.term,
                        edit,
                        size,
                    ))
                });
                Expr::Con(name.clone(), parameters.clone(), fields.collect())
            }
            Expr::App(function, argument) => {
                let is_free = self.is_non_dependent(function);
                Expr::App(
                    function.clone(),
                    argument.with_term(self.part(is_free, argument.relevance, &argument.term, edit, size)),
                )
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
    fn part(&mut self, is_free: bool, relevance: Relevance, part: &Term, edit: Edit, size: u32) -> Term {
        if !(is_free || self.misses(NearMiss::Dependency, 1)) || !self.choices.chance(2, 3) {
            return part.clone();
        }
        if relevance == Relevant {
            return self.variant(part, edit, size);
        }
        if self.misses(NearMiss::Dependency, 2) {
            return self.irrelevantly(|this| this.any_value(size)).term;
        }
        self.context
            .type_of(part)
            .and_then(|ty| self.irrelevantly(|this| this.value(&ty, size)))
            .unwrap_or_else(|| part.clone())
    }

    /// A side of an equation may change its type as well, so its annotations are free too.
    fn side(&mut self, side: &Term, edit: Edit, size: u32) -> Term {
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

    pub(super) fn is_non_dependent(&mut self, function: &Term) -> bool {
        self.context.type_of(function).is_some_and(|ty| matches!(&*ty, Expr::Pi(_, range) if !range.mentions(0)))
    }

    /// Whether `family` surely stays well formed when non-values are put for its innermost `count` variables.
    pub(super) fn takes_non_values(&self, family: &Term, count: u32) -> bool {
        let is_safe = |ty: &Term, count| !needs_values(ty, count);
        let mut declared = self.datatypes.iter().flat_map(|datatype| datatype.types());
        !family.mentions_any(0..count)
            || (is_safe(family, count)
                && declared.all(|ty| is_safe(ty, ty.loose()))
                && self.fact_types().all(|ty| is_safe(ty, 0))
                && self.context.variables().iter().all(|(_, ty)| is_safe(ty, 0)))
    }
}

/// Whether no type after `position` in a telescope mentions the variable there.
pub(super) fn is_unmentioned(telescope: &[Binder], position: usize) -> bool {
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

/// Whether one of the innermost `count` variables, or one bound inside `term`, is where being a value may matter.
fn needs_values(term: &Term, count: u32) -> bool {
    let mut found = false;
    term.for_each_subterm(&mut |depth, node| {
        let mentioned = |part: &Term| part.mentions_any(0..depth + count);
        found |= match &**node {
            Expr::Join(..) | Expr::InjDom(_) | Expr::InjRng(..) | Expr::InjTCon(..) | Expr::Conv(_) => mentioned(node),
            Expr::Rec(_, _, body) => !matches!(**body, Expr::Lam(..)) && mentioned(node),
            Expr::App(_, argument) => argument.relevance == Irrelevant && mentioned(&argument.term),
            Expr::Con(_, _, fields) => {
                fields.iter().any(|field| field.relevance == Irrelevant && mentioned(&field.term))
            }
            _ => false,
        };
    });
    found
}

//! Datatype declarations.

use gainsay_calculi::mugda::check::{Atom, Kind, Value};
use gainsay_calculi::mugda::syntax::{Data, Declaration, Expr, Parameter, Term};
use gainsay_kit::Name;
use gainsay_kit::generate::{Generate, choose, weight_in, when};

use super::features::{Feature, NearMiss};
use super::scope::{Generator, Head, Placed, Role, Scope, pi};
use super::types::Binders;

/// What a datatype is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Anything,
    Codata,
    /// To hold values of a type that is its parameter.
    Container,
    /// To have the newest datatype for its indices.
    Predicate,
}

/// The datatype that is being declared, applied to its parameters.
struct Own {
    placed: Placed,
    ty: Value,
    /// The size of the constructor that is being built.
    size: Option<Placed>,
}

impl Generator<'_> {
    /// Declares a datatype. The first has no parameters and no indices, and is never empty.
    pub(super) fn datatype(&mut self, purpose: Purpose) -> Option<()> {
        let wants_codata = purpose == Purpose::Codata;
        let is_first = self.datatypes.is_empty();
        let coinductive = wants_codata || (!is_first && self.uses(Feature::Codata, 1, 6));
        let eighths = weight_in(&[
            ("consumers return it", self.has(Feature::Consumers) && is_first, 1),
            ("consumers take it apart", self.has(Feature::Consumers), 8),
            ("a cofun may build it", coinductive, 7),
            ("a fun with detours may descend on it", self.has(Feature::Detours) && !self.has(Feature::Codata), 7),
            ("otherwise", true, 4),
        ]);
        let sized = self.uses(Feature::Sizes, eighths, 8);
        let parameters = self.parameters(purpose)?;
        let is_plain = is_first || (wants_codata && self.choices.chance(2, 3));
        let kind = self.kind(&parameters.scope, sized, is_plain, purpose)?;
        let declared = parameters.bound.into_iter().map(|(name, ty)| Parameter { name, positive: false, ty });
        let head = self.names.fresh('D', kind);
        let mut data = Data { head, sized, coinductive, parameters: declared.collect(), constructors: Vec::new() };
        self.evaluator.declare_data(&data).ok()?;
        let scope = parameters.scope;
        let applied = data.head.name.term().applied((0..scope.depth).rev().map(Term::variable));
        let mut own = Own { placed: scope.place(applied), ty: self.value(&scope, &data.head.ty)?, size: None };
        let chances = match is_first {
            true => [20, 19, 4],
            // Each further constructor is one more case that must be shown absurd.
            false if self.has(Feature::Absurdity) && self.grants(NearMiss::AnyOccurrence) => [20, 2, 0],
            false => [if coinductive { 20 } else { 19 }, 11, 4],
        };
        for (place, twentieths) in chances.into_iter().enumerate() {
            let is_free = self.grants(NearMiss::AnyOccurrence) && !is_first;
            let may_recurse = (place > 0 || coinductive || is_free) && !(is_free && purpose == Purpose::Container);
            let build = |this: &mut Self| this.constructor_type(&scope, &mut own, sized, may_recurse);
            let ty = self.perhaps("constructor", twentieths, 20, build).flatten();
            data.constructors.extend(ty.map(|ty| self.names.fresh('c', ty)));
        }
        for place in 0..data.parameters.len() {
            data.parameters[place].positive = (self.is_positive_parameter(&data, place)
                || self.takes(NearMiss::AnyOccurrence, 1, 2)
                || self.grants(NearMiss::AnyVariance))
                && self.choices.chance(3, 4);
        }
        match self.perhaps_edited(Declaration::Data(data)) {
            Declaration::Data(data) => self.declare_datatype(data),
            _ => None,
        }
    }

    fn parameters(&mut self, purpose: Purpose) -> Option<Binders> {
        let mut parameters = Binders::new(&Scope::default(), false);
        if purpose == Purpose::Container {
            let is_family = self.uses(Feature::LargeTypes, 3, 4);
            let kind = if is_family { self.large_type(&parameters.scope, true)? } else { Expr::Set.into() };
            self.push(&mut parameters, kind, true)?;
        }
        let has_parameters = self.globals.iter().any(|head| head.role == Role::Datatype && head.outline.arrows > 0);
        let has_enough = has_parameters && (!self.has(Feature::LargeTypes) || self.has(Feature::Absurdity));
        let first = if has_enough || self.has(Feature::Consumers) { 2 } else { 9 };
        while !self.datatypes.is_empty()
            && parameters.bound.len() < 2
            && self.uses(Feature::Parameters, if parameters.bound.is_empty() { first } else { 1 }, 10)
        {
            let ty = self.by_one(&[
                ("type", 4, &|_| Some(Expr::Set.into())),
                ("small", 1, &|this| this.small_type(&parameters.scope)),
                ("large", self.features.if_on(Feature::LargeTypes, 20), &|this| {
                    this.large_type(&parameters.scope, true)
                }),
            ])?;
            self.push(&mut parameters, ty, true)?;
        }
        Some(parameters)
    }

    /// Declares a datatype without constructors, at which the program then aims.
    pub(super) fn empty_datatype(&mut self) -> Option<()> {
        let head = self.names.fresh('D', Expr::Set.into());
        self.empty = Some(head.name.term());
        let data = Data { head, sized: false, coinductive: false, parameters: Vec::new(), constructors: Vec::new() };
        self.declare_datatype(data)
    }

    /// The empty datatype, most of the time, if the program aims at one.
    pub(super) fn absurdity(&mut self) -> Option<Term> {
        self.empty.clone().filter(|_| self.choices.chance(7, 8))
    }

    fn declare_datatype(&mut self, data: Data) -> Option<()> {
        let family = self.evaluator.declare_data(&data).ok()?;
        self.evaluator.declare_constructors(&data, &family).ok()?;
        let mut heads = vec![self.global(family.id, Role::Datatype)?];
        for constructor in &data.constructors {
            let fields = constructor.ty.arrows().0;
            let recursive = fields.iter().any(|field| field.names(family.id));
            let role = Role::Constructor { fields: fields.len().saturating_sub(usize::from(data.sized)), recursive };
            heads.push(self.global(constructor.name.id, role)?);
        }
        self.globals.extend(heads);
        self.datatypes.push(family.id);
        data.constructors.iter().for_each(|constructor| self.put_in_play(&constructor.ty));
        self.declarations.push(Declaration::Data(data));
        Some(())
    }

    /// The type of a datatype after its parameters.
    fn kind(&mut self, scope: &Scope, sized: bool, is_plain: bool, purpose: Purpose) -> Option<Term> {
        let mut binders = Binders::new(scope, true);
        if sized {
            self.push(&mut binders, Expr::Size.into(), false)?;
        }
        let is_predicate = purpose == Purpose::Predicate;
        if is_predicate || (!is_plain && (self.uses(Feature::Indices, 3, 4) || self.uses(Feature::Equations, 3, 4))) {
            binders.spare = 0;
            let ty = match self.datatypes.last() {
                Some(&newest) if is_predicate => self.instance(&mut binders, newest, None)?,
                _ => self.term(&binders.scope, &Value::SET, 0)?,
            };
            let first = binders.scope.place(ty.clone());
            self.push(&mut binders, ty, true)?;
            let tenths = weight_in(&[
                ("an equation has two sides", self.has(Feature::Equations), 9),
                ("a predicate may be a relation", is_predicate, 6),
                ("otherwise", true, 2),
            ]);
            if self.choices.chance(tenths, 10) {
                let ty =
                    if self.choices.chance(1, 6) { self.small_type(&binders.scope)? } else { first.at(&binders.scope) };
                self.push(&mut binders, ty, true)?;
            }
        }
        Some(binders.close(Expr::Set.into()))
    }

    fn constructor_type(&mut self, scope: &Scope, own: &mut Own, sized: bool, may_recurse: bool) -> Option<Term> {
        let mut binders = Binders::new(scope, true);
        let size_is_visible = self.takes(NearMiss::LooseSize, 1, 4);
        own.size = if sized { Some(self.push(&mut binders, Expr::Size.into(), size_is_visible)?) } else { None };
        let is_bare = self.datatypes.is_empty() && !may_recurse;
        for tenths in [if may_recurse || scope.depth > 0 { 8 } else { 5 }, 3, 1].into_iter().filter(|_| !is_bare) {
            self.perhaps("field", tenths, 10, |this| this.field(&mut binders, own, may_recurse)).unwrap_or(Some(()))?;
        }
        let next = own.size.as_ref().map(Placed::successor);
        let target =
            self.applied_to_inventions(&mut binders, &own.placed, &own.ty, next.as_ref(), 2)?.at(&binders.scope);
        Some(binders.close(target))
    }

    fn field(&mut self, binders: &mut Binders, own: &Own, may_recurse: bool) -> Option<()> {
        if self.takes(NearMiss::LargeField, 1, 2) {
            let ty = self.large_type(&binders.scope, false)?;
            return self.push(binders, ty, true).map(drop);
        } else if !(may_recurse && (self.datatypes.is_empty() || self.choices.chance(2, 3))) {
            let is_parameter = |head: &&Head| {
                head.ty.is(Atom::Set) || (self.has(Feature::Absurdity) && head.outline.tip == Some(Atom::Set))
            };
            let parameters: Vec<Head> = binders.scope.heads.iter().filter(is_parameter).cloned().collect();
            let ty = match self.choices.pick(&parameters).filter(|_| self.choices.chance(2, 3)) {
                Some(head) => {
                    let ty = self.applied_to_inventions(binders, &head.placed, &head.ty, None, 0)?.at(&binders.scope);
                    let is_anywhere = self.has(Feature::Absurdity) && self.takes(NearMiss::AnyOccurrence, 1, 2);
                    if is_anywhere { self.around(&binders.scope, ty, false)? } else { ty }
                }
                None => self.domain(binders)?,
            };
            return self.push(binders, ty, true).map(drop);
        }
        let itself =
            self.applied_to_inventions(binders, &own.placed, &own.ty, own.size.as_ref(), 1)?.at(&binders.scope);
        let positive = self.datatypes.is_empty() || !self.takes(NearMiss::AnyOccurrence, 7, 8);
        let layers = choose(self.choices, if positive { [(0, 8), (1, 4), (2, 1)] } else { [(0, 0), (1, 3), (2, 4)] });
        let ty = (0..layers).try_fold(itself, |inner, _| self.around(&binders.scope, inner, positive))?;
        self.push(binders, ty, false).map(drop)
    }

    /// A small type with `inner` one level down, and strictly `positive` there if that is asked for.
    fn around(&mut self, scope: &Scope, inner: Term, positive: bool) -> Option<Term> {
        let takes_a_type = |head: &&Head| {
            let is_declared_positive = || {
                let kind = head.placed.term.head_constant().and_then(|name| self.evaluator.signature.kind(name.id));
                matches!(kind, Some(Kind::Data(family)) if family.is_positive(0))
            };
            let gives_types = |kind: &Value| self.outline(kind).is_some_and(|it| it.tip == Some(Atom::Set));
            head.outline.tip == Some(Atom::Set)
                && matches!(&head.ty, Value::Pi(pi) if gives_types(&pi.domain) && !pi.codomain.is_dependent())
                && (!positive || is_declared_positive())
        };
        let wrappers: Vec<_> = self.heads(scope).filter(takes_a_type).cloned().collect();
        let has_arrows = !self.datatypes.is_empty() && self.has(Feature::HigherOrder);
        let is_wrapped = wrappers.iter().any(|wrapper| *inner.head().0 == wrapper.placed.at(scope));
        self.by_one(&[
            ("nothing", when(positive, 1), &|_| Some(inner.clone())),
            ("right of an arrow", when(has_arrows, 1), &|this| {
                Some(pi(this.term(scope, &Value::SET, 0)?, inner.shift(1)))
            }),
            ("wrapper", when(!wrappers.is_empty(), if is_wrapped { 1 } else { 6 }), &|this| {
                this.choices.pick(&wrappers).and_then(|wrapper| this.wrapped(scope, wrapper, &inner))
            }),
            ("left of an arrow", when(has_arrows && !positive, 3), &|this| {
                let codomain = this.absurdity().or_else(|| this.term(scope, &Value::SET, 0))?;
                Some(pi(inner.clone(), codomain.shift(1)))
            }),
        ])
    }

    /// `wrapper` applied to the type `inner`, and to whatever else it takes.
    fn wrapped(&mut self, scope: &Scope, wrapper: &Head, inner: &Term) -> Option<Term> {
        let Value::Pi(pi) = &wrapper.ty else { return None };
        // A wrapper that takes a family of types gets a constant one.
        let arrows = self.outline(&pi.domain)?.arrows as u32;
        let inner = (0..arrows).fold(inner.shift(arrows), |body, _| Term::new(Expr::Lambda(Name::Hint("x"), body)));
        let rest = self.evaluator.instantiate(&pi.codomain, self.value(scope, &inner)?).ok()?;
        let wrapped = self.head(scope.place(wrapper.placed.at(scope).applied([inner])), &rest, Role::Datatype)?;
        Some(self.application(scope, &wrapped, wrapped.outline.arrows, None, 0)?.0)
    }

    /// Lets later declarations reuse the closed small types that `ty` takes as arguments.
    pub(super) fn put_in_play(&mut self, ty: &Term) {
        for domain in ty.arrows().0 {
            self.put_in_play(domain);
            let is_new = domain.loose() == 0
                && domain.nodes() > 1
                && self.globals.iter().all(|head| head.placed.term != *domain);
            if is_new && self.value(&Scope::default(), domain).is_some_and(|ty| self.is_small(&ty)) {
                self.globals.extend(self.head(Scope::default().place(domain.clone()), &Value::SET, Role::TypeInPlay));
            }
        }
    }
}

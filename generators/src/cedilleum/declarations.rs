//! Datatypes and definitions.

use gainsay_calculi::cedilleum::{Entry, Expr, Flavour, Form, Mode, Role, Term, apply_all, spine};
use gainsay_kit::generate::{Generate, Table, edit, when};
use gainsay_kit::{Index, Level, Name};

use super::features::NearMiss;
use super::scope::{Generator, name_for, product};

/// The datatype that is being declared.
struct Own {
    level: Level,
    parameters: Vec<Term>,
}

impl Generator<'_> {
    pub(super) fn datatype(&mut self) {
        let is_first = self.declarations.is_empty();
        self.patience = 20;
        let mut parameters = Vec::new();
        parameters.extend((!is_first && self.choices.chance(1, 3)).then(|| self.classifier(1, 3)).flatten());
        let bound = |parameters: &[Term]| {
            parameters.iter().map(|it| (Mode::Erased, Entry::variable(&name_for(it), it))).collect::<Vec<_>>()
        };
        let indices =
            self.under(bound(&parameters), |this| if is_first { Some(Expr::Star.into()) } else { this.kind(2) });
        let indices = indices.unwrap_or_else(|| Expr::Star.into());
        let kind = parameters.iter().rfold(indices, |rest, it| product(Mode::Kept, it.clone(), rest));
        let count = parameters.len() as u32;
        let own = Own { level: Level(self.depth()), parameters: parameters.iter().map(|it| it.shift(1)).collect() };
        let entry = Entry { role: Role::Datatype(count), ..Entry::variable(&Name::Hint("D"), &kind) };
        self.declare(Form::Datatype(count, kind), entry);

        self.hidden = Some(own.level);
        let mut types = Vec::new();
        self.repeat("constructor", 4, |this, place| {
            if place > 0 && !this.choices.chance(if place == 1 { 5 } else { 2 }, 6) {
                return false;
            }
            // The first constructor is small and does not recur, so that most datatypes have elements.
            let fields = if place == 0 { u32::from(!is_first) } else { 3 };
            let ty = this.under(bound(&own.parameters), |this| this.constructor(&own, fields, place > 0));
            let quantified = |rest, parameter: &Term| product(Mode::Erased, parameter.clone(), rest);
            types.extend(ty.map(|ty| own.parameters.iter().rfold(ty, quantified)));
            true
        });
        self.hidden = None;
        if self.edits_a_constructor && self.choices.chance(if is_first { 1 } else { 3 }, 4) {
            self.edits_a_constructor = false;
            let depth = self.depth();
            edit(self.choices, &mut |visit| types.iter_mut().for_each(|ty| *ty = visit(ty, depth, 1)));
        }
        for (siblings, ty) in (0..).zip(types) {
            let ty = ty.shift(siblings);
            let entry = Entry { role: Role::Constructor, ..Entry::variable(&Name::Hint("c"), &ty) };
            self.declare(Form::Constructor(ty), entry);
        }
    }

    /// At most `fields` fields, each in the scope of those before it, and then the datatype.
    fn constructor(&mut self, own: &Own, fields: u32, recurs: bool) -> Option<Term> {
        let field = self.span("field", |this| {
            (fields > 0 && this.choices.chance(fields + 1, 5)).then_some(())?;
            let field = if this.choices.chance(1, 10) {
                this.kind(1).filter(|kind| this.is_free_of(own, kind))?
            } else {
                this.field(own, recurs.then_some(true), 3)?
            };
            Some((this.mode_for(&field), field))
        });
        let Some((mode, field)) = field else { return self.own_type(own) };
        let rest = self.under_one(mode, &field, |this| this.constructor(own, fields - 1, recurs))?;
        Some(product(mode, field, rest))
    }

    /// `I Gp ss`.
    fn own_type(&mut self, own: &Own) -> Option<Term> {
        let Index(index) = own.level.index(self.depth())?;
        let mut typed = self.variable(index)?;
        for (place, parameter) in (1..).zip(&own.parameters) {
            let Expr::Product(_, _, domain, rest) = &*typed.1 else { return None };
            let variable = Term::variable(index - place);
            let kind = self.instantiate(rest, domain, &variable)?;
            typed = (apply_all(typed.0, [(Flavour::of(Mode::Kept, parameter), variable)]), kind);
        }
        let ty = self.saturate(typed, &Expr::Star.into(), 1)?;
        spine(&ty).1.iter().all(|(_, argument)| self.is_free_of(own, argument)).then_some(ty)
    }

    /// Whether the datatype is absent from `part`. It can come in through the type of an earlier field.
    fn is_free_of(&self, own: &Own, part: &Term) -> bool {
        own.level.index(self.depth()).is_none_or(|Index(index)| !part.mentions(index))
    }

    /// The type of a field, at a place that is `positive` or negative, or where the datatype may not occur.
    fn field(&mut self, own: &Own, positive: Option<bool>, depth: u32) -> Option<Term> {
        let anywhere = positive.is_some()
            && (self.ignores_polarity || (positive == Some(false) && self.near_miss(NearMiss::Polarity)));
        let recurs = self.features.recursive_fields;
        let rules: Table<'_, Self, _> = &[
            ("other", if self.ignores_polarity { 2 } else { 5 }, &|this| {
                this.ty(1).filter(|ty| this.is_free_of(own, ty))
            }),
            ("own", when(anywhere || positive == Some(true), recurs), &|this| this.own_type(own)),
            ("function", when(depth > 0 && positive.is_some(), 1 + recurs * recurs / 16), &|this| {
                let (domain, mode) = (this.field(own, positive.map(|sign| !sign), depth - 1)?, this.mode());
                let codomain = this.under_one(mode, &domain, |this| this.field(own, positive, depth - 1))?;
                Some(product(mode, domain, codomain))
            }),
            ("wrapped", when(anywhere && depth > 0, 1), &|this| {
                let function = this.inhabit_kind(&product(Mode::Kept, Expr::Star.into(), Expr::Star.into()), 1)?;
                Some(apply_all(function, [(Flavour::Type, this.field(own, positive, depth - 1)?)]))
            }),
        ];
        self.goal("field type", |this| this.by_any(rules))
    }

    /// Perhaps defines one more term or type, and says whether it tried.
    pub(super) fn definition(&mut self, size: i32) -> bool {
        self.patience = 20 + size as u32;
        let checked = |this: &mut Self| {
            let ty = this.ty(size / 2)?;
            let stated = this.annotation(&ty)?;
            this.inhabit(&ty, size).map(|term| this.define("f", Some(stated), term, None))
        };
        let inferred = |this: &mut Self| this.synthesise(size).map(|(term, ty)| this.define("g", None, term, Some(ty)));
        let of_a_type = |this: &mut Self| {
            let kind = this.kind(2)?;
            this.inhabit_kind(&kind, size / 3).map(|ty| this.define("T", Some(kind), ty, None))
        };
        let tried = self.by_one(&[
            ("no more", 8, &|_| None),
            ("checked term", 4, &|this| Some(checked(this))),
            ("inferred term", 3, &|this| Some(inferred(this))),
            ("type", 1, &|this| Some(of_a_type(this))),
        ]);
        tried.is_some()
    }

    /// A term of a datatype, which most often has something to compute.
    pub(super) fn main(&mut self, size: i32) {
        let main = self.afresh(8, 30 + 2 * size as u32, |this, tries| {
            let ty = this.of_datatype(2)?;
            let term = if tries < 4 { this.computation(&ty, size) } else { this.inhabit(&ty, 0) };
            Some((ty, term?))
        });
        if let Some((ty, term)) = main {
            self.define("main", Some(ty), term, None);
        }
    }
}

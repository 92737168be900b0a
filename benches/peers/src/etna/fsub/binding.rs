//! Shifting and substitution. Each switch's source is Etna's name for the mutant.

use std::cmp::Ordering;
use std::rc::Rc;

use gainsay_engine::Probe;

use super::syntax::{Term, Type};

gainsay_engine::switches! {
    pub(super) enum Premise {
        TypeShiftSparesBound = premise("type-shift-spares-bound", "tshift_tvar_all", "A shift leaves bound type variables."),
        TypeShiftMoves = premise("type-shift-moves", "tshift_tvar_no_incr", "A shift moves free type variables."),
        TypeShiftCountsAll = premise("type-shift-counts-all", "tshift_all_no_incr", "A shift's cutoff grows under ∀."),
        ShiftSparesBound = premise("shift-spares-bound", "shift_var_all", "A shift leaves bound variables."),
        ShiftMoves = premise("shift-moves", "shift_var_no_incr", "A shift moves free variables."),
        ShiftCountsLambda = premise("shift-counts-lambda", "shift_abs_no_incr", "A shift's cutoff grows under λ."),
        TypeShiftCountsGeneric = premise("type-shift-counts-generic", "shift_typ_tabs_no_incr", "A shift's cutoff grows under Λ."),
        TypeSidesAreRight = premise("type-sides-are-right", "tsubst_tvar_flip", "Outer type variables move down, not inner ones."),
        OuterTypesMove = premise("outer-types-move", "tsubst_tvar_no_shift", "Outer type variables move down."),
        InnerTypesStay = premise("inner-types-stay", "tsubst_tvar_over_shift", "Inner type variables stay."),
        TypeIsShiftedUnderAll = premise("type-is-shifted-under-all", "tsubst_all_no_tshift", "The replacing type is shifted under ∀."),
        SidesAreRight = premise("sides-are-right", "subst_var_flip", "Outer variables move down, not inner ones."),
        OuterVariablesMove = premise("outer-variables-move", "subst_var_no_decr", "Outer variables move down."),
        ValueIsShifted = premise("value-is-shifted", "subst_abs_no_shift", "The replacement is shifted under λ."),
        IndexGrows = premise("index-grows", "subst_abs_no_incr", "The index that is replaced grows under λ."),
        ValueIsShiftedUnderGeneric = premise("value-is-shifted-under-generic", "subst_tabs_no_shift", "The replacement's types are shifted under Λ."),
        TypeIndexGrows = premise("type-index-grows", "subst_typ_tabs_no_incr", "The type index that is replaced grows under Λ."),
        TypeIsShiftedUnderGeneric = premise("type-is-shifted-under-generic", "subst_typ_tabs_no_shift", "The replacing type is shifted under Λ."),
    }
}

/// 1 while `premise` is on, and otherwise 0.
fn one_if(probe: &Probe, premise: Premise) -> i32 {
    probe.on(premise).into()
}

impl Type {
    /// This type, under one more type variable at `cutoff`.
    pub(super) fn shift(&self, cutoff: i32, probe: &Probe) -> Self {
        match self {
            Self::Top => Self::Top,
            Self::Variable(index) if *index < cutoff && probe.on(Premise::TypeShiftSparesBound) => self.clone(),
            Self::Variable(index) => Self::Variable(index + one_if(probe, Premise::TypeShiftMoves)),
            Self::Arrow(parts) => Self::arrow(parts.0.shift(cutoff, probe), parts.1.shift(cutoff, probe)),
            Self::All(parts) => {
                let inner = cutoff + one_if(probe, Premise::TypeShiftCountsAll);
                Self::all(parts.0.shift(cutoff, probe), parts.1.shift(inner, probe))
            }
        }
    }

    /// This type with `ty` for the variable `target`, which leaves the scope.
    pub(super) fn substitute(&self, target: i32, ty: &Self, probe: &Probe) -> Self {
        match self {
            Self::Top => Self::Top,
            Self::Variable(index) => {
                let moves = match index.cmp(&target) {
                    Ordering::Equal => return ty.clone(),
                    Ordering::Less => !probe.on(Premise::TypeSidesAreRight) || !probe.on(Premise::InnerTypesStay),
                    Ordering::Greater => probe.on(Premise::TypeSidesAreRight) && probe.on(Premise::OuterTypesMove),
                };
                Self::Variable(index - i32::from(moves))
            }
            Self::Arrow(parts) => {
                Self::arrow(parts.0.substitute(target, ty, probe), parts.1.substitute(target, ty, probe))
            }
            Self::All(parts) => {
                let inner = if probe.on(Premise::TypeIsShiftedUnderAll) { ty.shift(0, probe) } else { ty.clone() };
                Self::all(parts.0.substitute(target, ty, probe), parts.1.substitute(target + 1, &inner, probe))
            }
        }
    }
}

impl Term {
    /// This term with `term` applied to its immediate subterms, and `ty` to its immediate types.
    fn map(&self, term: impl Fn(&Self) -> Self, ty: impl Fn(&Type) -> Type) -> Self {
        match self {
            Self::Variable(_) => self.clone(),
            Self::Lambda(domain, body) => Self::Lambda(ty(domain), Rc::new(term(body))),
            Self::Apply(parts) => term(&parts.0).apply(term(&parts.1)),
            Self::Generic(bound, body) => Self::Generic(ty(bound), Rc::new(term(body))),
            Self::Instance(generic, argument) => Self::Instance(Rc::new(term(generic)), ty(argument)),
        }
    }

    fn shift(&self, cutoff: i32, probe: &Probe) -> Self {
        match self {
            Self::Variable(index) if *index < cutoff && probe.on(Premise::ShiftSparesBound) => self.clone(),
            Self::Variable(index) => Self::Variable(index + one_if(probe, Premise::ShiftMoves)),
            Self::Lambda(..) => {
                self.map(|body| body.shift(cutoff + one_if(probe, Premise::ShiftCountsLambda), probe), Type::clone)
            }
            _ => self.map(|part| part.shift(cutoff, probe), Type::clone),
        }
    }

    fn shift_types(&self, cutoff: i32, probe: &Probe) -> Self {
        let binds = if matches!(self, Self::Generic(..)) { one_if(probe, Premise::TypeShiftCountsGeneric) } else { 0 };
        self.map(|part| part.shift_types(cutoff + binds, probe), |ty| ty.shift(cutoff, probe))
    }

    pub(super) fn substitute(&self, target: i32, value: &Self, probe: &Probe) -> Self {
        let (target, value) = match self {
            Self::Variable(index) if *index == target => return value.clone(),
            Self::Variable(index) => {
                let moves =
                    (*index > target) == probe.on(Premise::SidesAreRight) && probe.on(Premise::OuterVariablesMove);
                return Self::Variable(index - i32::from(moves));
            }
            Self::Lambda(..) => {
                let value = if probe.on(Premise::ValueIsShifted) { value.shift(0, probe) } else { value.clone() };
                (target + one_if(probe, Premise::IndexGrows), value)
            }
            Self::Generic(..) if probe.on(Premise::ValueIsShiftedUnderGeneric) => (target, value.shift_types(0, probe)),
            _ => (target, value.clone()),
        };
        self.map(|part| part.substitute(target, &value, probe), Type::clone)
    }

    pub(super) fn substitute_type(&self, target: i32, ty: &Type, probe: &Probe) -> Self {
        let is_generic = matches!(self, Self::Generic(..));
        let inner_target = target + if is_generic { one_if(probe, Premise::TypeIndexGrows) } else { 0 };
        let inner =
            if is_generic && probe.on(Premise::TypeIsShiftedUnderGeneric) { ty.shift(0, probe) } else { ty.clone() };
        self.map(|part| part.substitute_type(inner_target, &inner, probe), |own| own.substitute(target, ty, probe))
    }
}

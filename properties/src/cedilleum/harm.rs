//! What the checker admits does no harm, however it is used.

use gainsay_calculi::cedilleum::reference::Reducer;
use gainsay_calculi::cedilleum::{Checker, Expr, Flavour, Form, Program, Term, codomains, erase, erase_type, spine};
use gainsay_engine::{NotHeld, Outcome, Property, Trial};
use gainsay_generators::cedilleum::edited_program;
use gainsay_kit::theorems::{self, Forward, Known, Outline};
use gainsay_kit::{Fuel, Judge, Rewriting, Shape};

use super::subject_reduction::{is_canonical, keeps_types};
use super::well_typed;
use crate::shared::{self, all_of, expect, explain};

/// The most declarations, the last first, that terms are built from.
const DECLARATIONS: usize = 40;

/// A larger term is not built on.
const LARGEST: usize = 200;

/// The fuel for the two sides of one equation.
const FUEL_TO_JOIN: u64 = 20_000;

pub(super) fn no_harm() -> Property {
    let statement = "No closed term over an accepted program gets stuck, has a value of another datatype, or proves \
                     that two normal forms are one. In the fragment, steps keep types.";
    shared::no_harm(statement, edited_program, |program, trial| all_of(program, trial, &[uses, keeps_types]))
}

fn uses(program: &Program, trial: &Trial) -> Outcome {
    let fuel = Fuel::for_case(program).times(8);
    let mut uses = Uses { checker: well_typed(program, trial, &fuel)?, program, trial };
    uses.checker.context.remember();
    let seeds = uses.seeds();
    let declared: Vec<_> = seeds.iter().map(|seed| seed.typed.clone()).collect();
    theorems::no_harm_from(&mut uses, &declared, seeds)
}

/// A closed term and its type in weak head normal form, or a type and its kind. A term that only checks has none.
type Typed = (Term, Option<Term>);

struct Uses<'a> {
    checker: Checker<'a>,
    program: &'a Program,
    trial: &'a Trial,
}

impl Uses<'_> {
    /// What is declared, the last first, then what fits many types, and the proof that each term is itself.
    fn seeds(&self) -> Vec<Known<Typed>> {
        let mut seeds = Vec::new();
        let mut proofs = Vec::new();
        let declared = self.program.0.iter().zip(self.checker.context.iter()).rev().take(DECLARATIONS);
        for (index, (declaration, entry)) in
            (0..).zip(declared).filter(|(_, (it, _))| !matches!(it.form, Form::Kind(_)))
        {
            let (name, classifier) = (Term::variable(index), entry.classifier.shift(index + 1));
            let wait = if classifier.is_kind() { 4 } else { u32::from(declaration.form.term().is_none()) };
            seeds.extend(self.known(name.clone(), &classifier).map(|known| Known { wait, ..known }));
            if !classifier.is_kind() {
                let equation = Term::new(Expr::Equal(name.clone(), name));
                proofs.extend(self.known(Expr::Chi(equation.clone(), Expr::Beta(None).into()).into(), &equation));
            }
        }
        let unannotated = |term, gives| Known { typed: (term, None), gives, takes: None, wait: 0 };
        seeds.push(unannotated(Expr::Beta(None).into(), Outline::of("≃")));
        seeds.push(unannotated(Expr::identity(), Outline::Any));
        seeds.extend(proofs);
        seeds
    }

    fn known(&self, term: Term, ty: &Term) -> Option<Known<Typed>> {
        let ty = self.checker.whnf(ty).ok()?;
        let takes = match &*ty {
            Expr::Product(_, _, domain, _) => Some(outline(&self.checker.whnf(domain).ok()?)),
            Expr::Equal(..) => Some(Outline::Any),
            _ => None,
        };
        Some(Known { gives: outline(&ty), takes, wait: 0, typed: (term, Some(ty)) })
    }

    /// The two sides of a proved equation do not have different normal forms.
    fn is_true(&self, proof: &Term, equation: &Term, sides: [&Term; 2]) -> Outcome {
        let fuel = Fuel::new(FUEL_TO_JOIN);
        let reducer = Reducer { probe: self.trial.probe(), fuel: &fuel };
        let erased = |side| self.program.closed_erasure(self.program.0.len(), side, &fuel);
        let (mut left, mut right) = (erased(sides[0])?, erased(sides[1])?);
        while left != right && reducer.redexes(&left)? + reducer.redexes(&right)? > 0 {
            (left, right) = (reducer.develop(&left)?, reducer.develop(&right)?);
        }
        expect(left == right, "false equation", || {
            let [proof, equation, left, right] = [proof, equation, &left, &right].map(|it| self.checker.show(it));
            explain([
                ("The closed term", proof),
                ("proves", equation),
                ("whose sides have the normal forms", left),
                ("and", right),
            ])
        })
    }
}

/// What a type or a kind ends in.
fn outline(classifier: &Term) -> Outline {
    let Some((depth, result)) = codomains(classifier).enumerate().last() else { return Outline::Any };
    match (&**result, spine(result).0.as_variable()) {
        (Expr::Star, _) => Outline::of("★"),
        (Expr::Equal(..), _) => Outline::of("≃"),
        (_, Some(index)) => index.0.checked_sub(depth as u32).map_or(Outline::Any, Outline::of),
        _ => Outline::Any,
    }
}

impl Forward for Uses<'_> {
    type Typed = Typed;

    fn combine(&mut self, (function, ty): &Typed, (argument, its_type): &Typed) -> Option<Known<Typed>> {
        let ty = ty.as_ref().filter(|_| function.nodes() + argument.nodes() <= LARGEST)?;
        match &**ty {
            Expr::Product(mode, _, domain, _) => {
                let term = Expr::Apply(Flavour::of(*mode, domain), function.clone(), argument.clone()).into();
                let classifier = if ty.is_kind() { self.checker.kind_of(&term) } else { self.checker.infer(&term) };
                self.known(term, &classifier.ok()?)
            }
            // A transport is of use only if it changes the type.
            _ => {
                let before = its_type.as_ref().filter(|ty| !ty.is_kind() && ty.contains(has_terms))?;
                let term = Expr::Rho(function.clone(), argument.clone()).into();
                let after = self.checker.infer(&term).ok().filter(|after| after != before)?;
                self.known(term, &after)
            }
        }
    }

    fn examine(&mut self, (term, ty): &Typed) -> Result<Outline, NotHeld> {
        let Some(ty) = ty.as_ref().filter(|ty| !ty.is_kind()) else { return Ok(Outline::of(term)) };
        match &**ty {
            Expr::Equal(left, right) => self.is_true(term, ty, [left, right])?,
            _ => is_canonical(self.program, &self.checker, [term, ty], self.trial)?,
        }
        Ok(Outline::of((erase(term), erase_type(ty))))
    }
}

/// Whether this part of a type has terms for children.
fn has_terms(part: &Term) -> bool {
    matches!(**part, Expr::Equal(..) | Expr::Apply(Flavour::Explicit, ..))
}

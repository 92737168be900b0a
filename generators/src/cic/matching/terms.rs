//! Terms of a given type.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Conversion, Expr, Term, arrow};
use gainsay_kit::generate::{Generate, weight_in, when};

use super::features::Dialect;
use super::scope::{Generator, name_for};

/// Below zero a size only pays for constructors and variables. Below this, for nothing.
const LEAST_SIZE: i32 = -4;

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    /// A variable, a global or a constructor, with its arguments.
    Head,
    Type,
    Lambda,
    Call,
    Match,
    Let,
    /// Any function, and its argument.
    Apply,
    Fixpoint,
    Cast(Conversion),
}

/// Builds the body of some lets. It gets their number, and a size.
type Body<'b, 'a> = &'b mut dyn FnMut(&mut Generator<'a>, u32, i32) -> Option<Term>;

impl<'a> Generator<'a> {
    /// A term of type `goal`, with about `size` forms.
    pub(super) fn term(&mut self, goal: &Term, size: i32) -> Option<Term> {
        if size < LEAST_SIZE {
            return None;
        }
        self.goal("term", |this| {
            let goal = this.kernel.normal_form(goal).ok()?;
            this.try_each(Self::TACTICS, &this.rules(&goal, size), |this, &rule| {
                let has_strayed = this.recursion.has_strayed;
                let term = this.scoped("rule", |this| this.by_rule(rule, &goal, size));
                let term = term.filter(|_| !this.is_on_the_way(size));
                this.recursion.has_strayed &= has_strayed || term.is_some();
                term
            })
        })
    }

    fn rules(&self, goal: &Term, size: i32) -> [(Rule, u32); 10] {
        let (is_function, is_sort) = (matches!(goal.shape(), Expr::Pi(..)), matches!(goal.shape(), Expr::Sort(_)));
        let large = |feature| when(size > 0, self.weight(feature));
        let head = weight_in(&[
            (
                "a checker is to be puzzled",
                size > 0 && (self.is_in_structural_argument() || self.is_on_the_way(size)),
                1,
            ),
            ("there is room for more", size > 2, 3),
            ("otherwise", true, 8),
        ]);
        let may_match = self.dialect == Dialect::Fixpoints && size >= 0;
        let must_call = size == 1 && self.is_on_the_way(size);
        [
            (Rule::Head, head),
            (Rule::Type, when(is_sort, 8)),
            (Rule::Lambda, when(is_function, 8)),
            (Rule::Call, self.call_weight(size)),
            (Rule::Match, when(may_match, 1 + when(size > 0, 2) + large(Feature::ComputedScrutinee))),
            (Rule::Let, large(Feature::Let)),
            (Rule::Apply, large(Feature::Redex) + large(Feature::InnerFixpoint)),
            (Rule::Fixpoint, when(is_function, 2 * large(Feature::InnerFixpoint)) + large(Feature::Cofixpoint)),
            (Rule::Cast(Conversion::Lazy), large(Feature::Cast) / 2),
            (Rule::Cast(Conversion::Compiled), large(Feature::CompiledCast) / 2),
        ]
        .map(|(rule, weight)| (rule, when(!must_call || matches!(rule, Rule::Call | Rule::Lambda), weight)))
    }

    fn by_rule(&mut self, rule: Rule, goal: &Term, size: i32) -> Option<Term> {
        match rule {
            Rule::Head => self.head(goal, size),
            Rule::Type => self.type_in(goal, size),
            Rule::Lambda => self.lambda(goal, size),
            Rule::Call => self.call(goal, size),
            Rule::Match => self.matching(goal, size, None),
            Rule::Let => self.binding(size, goal, &mut |this, count, size| this.term(&goal.shift(count), size)),
            Rule::Apply => self.covered(|this| this.application(goal, size)),
            Rule::Fixpoint => self.covered(|this| this.fixpoint(goal, size - 1)),
            Rule::Cast(conversion) => {
                Some(Expr::Cast(self.term(goal, size - 1)?, self.disguised(goal), conversion).into())
            }
        }
    }

    /// Runs `build` for a place where a checker has to look twice.
    pub(super) fn covered(&mut self, build: impl FnOnce(&mut Self) -> Option<Term>) -> Option<Term> {
        self.with(|it| &mut it.recursion.cover, self.recursion.cover + 1, build)
    }

    /// Splits what is left of `size` after one form in two.
    pub(super) fn split(&mut self, size: i32) -> (i32, i32) {
        if self.is_on_the_way(size) {
            return if self.choices.chance(1, 2) { (size - 1, 0) } else { (0, size - 1) };
        }
        let first = self.choices.below(size.max(1) as usize) as i32;
        (first.min(size - 1), (size - 1 - first).max(size.min(1) - 1))
    }

    fn lambda(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let Expr::Pi(_, domain, codomain) = goal.shape() else { return None };
        let (name, annotation) = (name_for(domain), self.disguised(domain));
        self.kernel.bind(&name, domain, None);
        Some(Expr::Lambda(name, annotation, self.term(codomain, size)?).into())
    }

    /// A let, of something that may be of use towards `goal`.
    pub(super) fn binding(&mut self, size: i32, goal: &Term, body: Body<'_, 'a>) -> Option<Term> {
        let ty = self.useful_type(goal)?;
        let (first, rest) = self.split(size);
        let is_any_split = matches!(ty.shape(), Expr::Pi(..)) || self.is_on_the_way(size);
        let (first, rest) = if is_any_split { (first, rest) } else { (first.min(rest), first.max(rest)) };
        self.binding_of(&ty, (first, rest), body)
    }

    /// A let of a `ty`, with these sizes for its value and its body. It may follow another of the same type, so that
    /// a checker that takes a variable for its neighbour still has a well-typed term.
    pub(super) fn binding_of(&mut self, ty: &Term, (first, rest): (i32, i32), body: Body<'_, 'a>) -> Option<Term> {
        let mut lets = Vec::new();
        for size in self.choices.chance(1, 3).then_some(0).into_iter().chain([first]) {
            let ty = ty.shift(lets.len() as u32);
            let (value, annotation) = (self.covered(|this| this.term(&ty, size))?, self.disguised(&ty));
            self.kernel.bind(&name_for(&ty), &ty, Some(&value));
            lets.push((annotation, value));
        }
        let body = body(self, lets.len() as u32, rest)?;
        Some(lets.into_iter().rev().fold(body, |body, (own, value)| Expr::Let(name_for(ty), own, value, body).into()))
    }

    fn application(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let ty = self.useful_type(goal)?;
        let (first, second) = self.split(size);
        let (less, more) = (first.min(second), first.max(second));
        let (own, size) = if self.choices.chance(1, 6) { (more, less) } else { (less / 2, more) };
        let argument = self.term(&ty, own)?;
        let function = self.kernel.normal_form(&arrow(ty, goal)).ok()?;
        let (redexes, fixpoints) = (self.weight(Feature::Redex), self.weight(Feature::InnerFixpoint));
        let forms = [
            (Rule::Lambda, 2 * redexes),
            (Rule::Match, redexes),
            (Rule::Let, redexes),
            (Rule::Fixpoint, 3 * fixpoints),
        ];
        let form = self.one_of(&forms)?;
        let function = self.scoped("function", |this| match form {
            Rule::Fixpoint => this.applied_fixpoint(&function, &argument, size),
            // These forms pay for themselves.
            Rule::Match | Rule::Let => this.by_rule(form, &function, size + 1),
            _ => this.by_rule(form, &function, size),
        })?;
        Some(function.applied([argument]))
    }
}

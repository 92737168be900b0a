//! Terms of a given type.

use std::rc::Rc;

use gainsay_calculi::cic::matching::check::Instance;
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Branch, Conversion, Expr, Match, Term, arrow};
use gainsay_kit::Name;

use super::{Dialect, Generator, NearMiss, name_for};

/// Below zero a size only pays for constructors and variables. Below this, for nothing.
const LEAST_SIZE: i32 = -4;

/// The name of a variable that a branch binds.
pub(super) const FIELD: Name = Name::Hint("y");

/// How many rules are tried for one goal.
const TRIES: usize = 4;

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
        self.effort = self.effort.checked_sub(1).filter(|_| size >= LEAST_SIZE)?;
        let goal = self.kernel.normal_form(goal);
        let mut rules = self.rules(&goal, size);
        if size == 1 && self.is_on_the_way(size) {
            rules =
                rules.map(|(rule, weight)| (rule, if matches!(rule, Rule::Call | Rule::Lambda) { weight } else { 0 }));
        }
        self.scoped("term", |this| {
            (0..TRIES).find_map(|_| {
                let rule = this.one_of(&rules)?;
                rules.iter_mut().filter(|(own, _)| *own == rule).for_each(|(_, weight)| *weight = 0);
                let has_strayed = this.recursion.has_strayed;
                let term =
                    this.scoped("rule", |this| this.by_rule(rule, &goal, size)).filter(|_| !this.is_on_the_way(size));
                this.recursion.has_strayed &= has_strayed || term.is_some();
                term
            })
        })
    }

    fn rules(&self, goal: &Term, size: i32) -> [(Rule, u32); 10] {
        let (is_function, is_sort) = (matches!(goal.shape(), Expr::Pi(..)), matches!(goal.shape(), Expr::Sort(_)));
        let (is_large, has_matches) = (u32::from(size > 0), u32::from(self.dialect == Dialect::Fixpoints));
        let large = |feature| is_large * self.weight(feature);
        [
            (
                Rule::Head,
                if size > 0 && (self.is_in_structural_argument() || self.is_on_the_way(size)) {
                    1
                } else if size > 2 {
                    3
                } else {
                    8
                },
            ),
            (Rule::Type, 8 * u32::from(is_sort)),
            (Rule::Lambda, 8 * u32::from(is_function)),
            (Rule::Call, self.call_weight(size)),
            (
                Rule::Match,
                has_matches * u32::from(size >= 0) * (1 + is_large * (2 + self.weight(Feature::ComputedScrutinee))),
            ),
            (Rule::Let, large(Feature::Let)),
            (Rule::Apply, large(Feature::Redex) + large(Feature::InnerFixpoint)),
            (
                Rule::Fixpoint,
                if is_function { 2 * large(Feature::InnerFixpoint) } else { 0 } + large(Feature::Cofixpoint),
            ),
            (Rule::Cast(Conversion::Lazy), large(Feature::Cast) / 2),
            (Rule::Cast(Conversion::Compiled), large(Feature::CompiledCast) / 2),
        ]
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
        self.recursion.cover += 1;
        let built = build(self);
        self.recursion.cover -= 1;
        built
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
        let (own, size) = if self.choices.chance(1, 6) {
            (first.max(second), first.min(second))
        } else {
            (first.min(second) / 2, first.max(second))
        };
        let argument = self.term(&ty, own)?;
        let function = self.kernel.normal_form(&arrow(ty, goal));
        let forms = [(Rule::Lambda, 2), (Rule::Match, 1), (Rule::Let, 1)]
            .map(|(rule, times)| (rule, times * self.weight(Feature::Redex)));
        let form = self.one_of(&[&forms[..], &[(Rule::Fixpoint, 3 * self.weight(Feature::InnerFixpoint))]].concat())?;
        let function = self.scoped("function", |this| match form {
            Rule::Fixpoint => this.applied_fixpoint(&function, &argument, size),
            // These forms pay for themselves.
            Rule::Match | Rule::Let => this.by_rule(form, &function, size + 1),
            _ => this.by_rule(form, &function, size),
        })?;
        Some(function.applied([argument]))
    }

    /// A match towards `goal`: on `subject` if that is given, or else on a variable or any term.
    pub(super) fn matching(&mut self, goal: &Term, size: i32, subject: Option<Term>) -> Option<Term> {
        let target = self.kernel.sort_of(goal).filter(|_| self.dialect == Dialect::Fixpoints)?;
        let (scrutinee, size) = match subject {
            Some(subject) => (subject, size),
            None if size > 0 && self.uses(Feature::ComputedScrutinee) => {
                let (ty, (first, rest)) = (self.known_type()?, self.split(size));
                (self.covered(|this| this.term(&ty, first))?, rest)
            }
            None => (self.variable_to_split(size)?, size - 1),
        };
        let ty = self.kernel.type_of(&scrutinee)?;
        let instance = self.kernel.instance(&ty).filter(|instance| !self.open.contains(&instance.data.name))?;
        if !self.kernel.may_eliminate(&instance.data, target) && !self.ignores(NearMiss::Elimination) {
            return None;
        }
        let (names, motive) = self.motive(goal, &scrutinee, &instance);
        let constructors = &instance.data.constructors;
        // One branch gets most of the size, since a deep term is more telling than a wide one.
        let favourite = constructors.len().saturating_sub(1 + self.choices.weighted(&[4, 1])?);
        let mut branches = Vec::new();
        for (place, constructor) in constructors.iter().enumerate() {
            branches.push(self.scoped("branch", |this| {
                let depth = this.kernel.depth();
                let case = this.kernel.bind_fields(&instance, constructor, &[])?;
                let count = this.kernel.depth() - depth;
                this.note_parts(&scrutinee.shift(count), depth);
                let mut goal = motive.shift_under(names.len() as u32, count).substitute(&case);
                if this.ignores(NearMiss::Motive) && this.choices.chance(1, 3) {
                    goal = this.known_type()?;
                }
                let body = this.term(&goal, if place == favourite { size } else { size / 5 })?;
                Some(Branch { constructor: constructor.clone(), names: vec![FIELD; count as usize].into(), body })
            })?);
        }
        Some(
            Expr::Match(Box::new(Match { data: instance.data.name.clone(), scrutinee, names, motive, branches }))
                .into(),
        )
    }

    /// A variable of a datatype, the recent ones first. Without size to spend, only one that has no constructor.
    fn variable_to_split(&mut self, size: i32) -> Option<Term> {
        let mut options = Vec::new();
        for index in self.free_variables() {
            let instance = self.kernel.type_of_variable(index).and_then(|ty| self.kernel.instance(&ty));
            let is_wanted = self.ignores(NearMiss::Elimination)
                && instance.as_ref().is_some_and(|it| it.data.sort.is_proposition());
            let weight = match instance.map(|instance| instance.data.constructors.len()) {
                Some(0) => 12,
                Some(_) if size > 0 && is_wanted => 24,
                Some(_) if size > 0 => 6_u32.saturating_sub(index).max(2),
                _ => 0,
            };
            options.push((Term::variable(index), weight));
        }
        self.one_of(&options)
    }

    /// `goal`, with the scrutinee and its indices abstracted if they are variables and that is well typed.
    fn motive(&mut self, goal: &Term, scrutinee: &Term, instance: &Instance) -> (Rc<[Name]>, Term) {
        let values = [&instance.indices[..], std::slice::from_ref(scrutinee)].concat();
        let names: Rc<[Name]> = vec![Name::Hint("i"); values.len()].into();
        let count = values.len() as u32;
        let abstracted = goal.map_free(0, &mut |depth, index| match values
            .iter()
            .rev()
            .position(|it| *it == Term::variable(index))
        {
            Some(own) => Term::variable(depth + own as u32),
            None => Term::variable(depth + index + count),
        });
        let constant = goal.shift(count);
        // A call in the goal may descend from the scrutinee, and would not from the motive's own variable.
        let has_call = (0..self.kernel.depth()).any(|index| goal.mentions(index) && self.is_callee(index));
        let is_usable = abstracted != constant && !has_call && !instance.data.is_coinductive && {
            let depth = self.kernel.depth();
            self.kernel.bind_motive(instance, &names);
            let is_type = self.kernel.is_type(&abstracted);
            self.kernel.leave_to(depth);
            is_type
        };
        (names, if is_usable { abstracted } else { self.disguised(goal).shift(count) })
    }
}

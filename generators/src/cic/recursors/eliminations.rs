//! Recursors and projections, applied.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{Local, lambda, terms};
use gainsay_calculi::cic::recursors::signature::{Constant, Recursor, Role};
use gainsay_calculi::cic::recursors::syntax::{Expr, Term, head_constant};
use gainsay_kit::generate::{choose, recent_first, when};

use super::features::NearMiss;
use super::scope::Generator;
use super::terms::without_redexes;

/// A value to take apart, and its type: a datatype with its arguments.
pub(super) struct Major {
    pub(super) value: Term,
    pub(super) ty: Term,
}

impl Generator<'_> {
    fn as_major(&mut self, value: Term) -> Option<Major> {
        let ty = self.kernel.whnf_type_of(&value).ok()?;
        self.kernel.signature.datatype_of(&ty).is_some().then_some(Major { value, ty })
    }

    /// A value of a datatype that `is_wanted`.
    pub(super) fn major(&mut self, budget: usize, is_wanted: &dyn Fn(&Constant) -> bool) -> Option<Major> {
        #[derive(Clone, Copy)]
        enum Source {
            Variable,
            Constructor,
            Hypothesis,
            Term,
        }
        let signature = &self.kernel.signature;
        let fits = |ty: &Term| {
            let data = head_constant(ty.arrows().1).and_then(|name| signature.get(name));
            data.is_some_and(|it| matches!(it.role, Role::Data(_)) && is_wanted(it))
        };
        let variables: Vec<_> = self.scope.heads().filter(|(_, ty)| fits(ty)).map(|(it, _)| it.clone()).collect();
        let constructors = signature.constants().iter().filter(|it| matches!(it.role, Role::Constructor(_)));
        let constructors: Vec<_> = constructors.filter(|it| fits(&it.ty)).map(|it| it.name.clone()).collect();
        let sources = [
            (Source::Constructor, 4),
            (Source::Variable, when(!variables.is_empty(), 6)),
            (Source::Hypothesis, 2),
            (Source::Term, 2),
        ];
        let head = match choose(self.choices, sources) {
            Source::Variable => recent_first(self.choices, variables)?,
            Source::Constructor | Source::Hypothesis if !constructors.is_empty() => {
                let constructor = self.constant(|it| constructors.contains(&it.name))?;
                self.at_any_levels(&constructor)
            }
            _ => {
                let data = self.constant(|it| matches!(it.role, Role::Data(_)) && is_wanted(it))?;
                let head = self.at_any_levels(&data);
                let ty = self.saturated(head, budget / 2, false)?;
                let value = if self.choices.chance(1, 2) { self.assume(&ty) } else { self.term(&ty, budget) };
                return self.as_major(value);
            }
        };
        let is_constructor = head_constant(&head).is_some();
        let value = self.saturated(head, budget, false)?;
        let major = self.as_major(value)?;
        // A variable whose type is that of a constructor is where K and η apply, if they do.
        let is_assumed = is_constructor && self.choices.chance(1, 3);
        Some(if is_assumed { Major { value: self.assume(&major.ty), ..major } } else { major })
    }

    pub(super) fn elimination(&mut self, goal: &Term, budget: usize) -> Option<Term> {
        let major = self.major(budget / 3, &|_| true)?;
        let term = self.eliminated(&major, Some(goal), budget - budget / 3)?;
        let ty = self.kernel.type_of(&term).ok()?;
        self.kernel.convertible(&ty, goal).ok()?.then_some(term)
    }

    pub(super) fn any_elimination(&mut self, budget: usize) -> Option<Term> {
        let major = self.major(budget / 2, &|_| true)?;
        self.eliminated(&major, None, budget)
    }

    pub(super) fn any_projection(&mut self, budget: usize) -> Option<Term> {
        let has_fields = |it: &Constant| matches!(&it.role, Role::Data(data) if data.constructors.len() == 1);
        let major = self.major(budget - 1, &has_fields)?;
        self.projected(&major)
    }

    pub(super) fn projected(&mut self, Major { value, ty }: &Major) -> Option<Term> {
        let fields = self.projections(value, ty);
        self.choices.pick(&fields).map(|(field, _)| field.clone())
    }

    /// A recursor of the block of `major`. If it is another than that of its datatype, it gets a major premise of its own.
    pub(super) fn eliminated(&mut self, major: &Major, goal: Option<&Term>, budget: usize) -> Option<Term> {
        let (data, arguments) = major.ty.spine();
        let name = head_constant(data)?;
        let of_block = |it: &&Rc<Constant>| matches!(&it.role, Role::Recursor(it) if it.all.contains(name));
        let recursors: Vec<_> = self.kernel.signature.constants().iter().filter(of_block).cloned().collect();
        let own = self.kernel.signature.datatype(name)?.all.iter().position(|it| it == name)?;
        let place = if self.choices.chance(1, 4) { self.choices.below(recursors.len()) } else { own };
        let constant = recursors.get(place)?;
        let Role::Recursor(Recursor { parameters, motives, minors, indices, .. }) = constant.role else { return None };
        let is_large = constant.levels.len() > data.levels().len();
        let level = match goal {
            Some(goal) => self.kernel.level_of(goal).ok()?,
            None if is_large || self.near_misses.may_strike(NearMiss::Elimination) => self.level(),
            None => Level::Zero,
        };
        if !is_large && level != Level::Zero && !self.strikes(NearMiss::Elimination, 1) {
            return None;
        }
        let levels = is_large.then(|| level.clone()).into_iter().chain(data.levels().iter().cloned());
        let (given, found) = arguments.split_at_checked(parameters)?;
        let mut call =
            Term::new(Expr::Constant(constant.name.clone(), levels.collect())).applied(given.iter().copied().cloned());
        let last: Vec<_> = found.iter().copied().chain([&major.value]).cloned().collect();
        let result = goal.cloned().unwrap_or_else(|| self.term(&Expr::Sort(level.clone()).into(), 1));
        for motive in 0..motives {
            let ty = self.kernel.whnf_type_of(&call).ok()?;
            let variables = self.kernel.telescope(ty.arrows().0.first()?).ok()?.0;
            let is_fixed = (motive == place && goal.is_some()) || self.choices.chance(1, 2);
            let body = match is_fixed {
                true if motive == own && place == own => self.generalised(&result, &last, &variables),
                true => result.clone(),
                // The most general motive is a hypothesis.
                false if self.choices.chance(1, 2) => self.assume(ty.arrows().0.first()?).applied(terms(&variables)),
                false => self.under(&variables, |it| it.term(&Expr::Sort(level.clone()).into(), budget.min(4))),
            };
            call = call.applied([lambda(&variables, &body)]);
        }
        let last = if place == own { last.into_iter().map(Some).collect() } else { vec![None; indices + 1] };
        let (call, ty) = self.applied(call, [vec![None; minors], last].concat(), budget)?;
        let is_function = matches!(without_redexes(&ty).shape(), Expr::Pi(..));
        let goes_on = goal.is_none() && is_function && self.choices.chance(1, 2);
        if goes_on { self.saturated(call, 1, true) } else { Some(call) }
    }

    /// `goal` with `variables` for `values`, if that is a type, and otherwise `goal`.
    fn generalised(&mut self, goal: &Term, values: &[Term], variables: &[Local]) -> Term {
        let pairs = values.iter().zip(variables).rev();
        let general =
            pairs.fold(goal.clone(), |goal, (value, variable)| goal.replace_everywhere(value, &variable.term()));
        if general != *goal && self.kernel.checked_type_of(&general).is_ok() { general } else { goal.clone() }
    }
}

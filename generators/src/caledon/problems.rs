//! Unification problems. An equation starts out true, and then parts of it are replaced by new existential variables,
//! which have those parts as their planted values.

use gainsay_calculi::caledon::{Expr, Item, Mode, Term, TermExt};
use gainsay_kit::generate::{Generate, Products};
use gainsay_kit::{Index, Level, Name};

use super::features::{Features, NearMiss};
use super::scope::{Generator, Typed, is_kind, lambda, name_for, pi};

/// The most quantifiers that the prefix starts with.
const QUANTIFIERS: usize = 5;

impl Generator<'_> {
    /// All the quantifiers come first, and the generator's context follows them.
    pub(super) fn problem(&mut self) {
        self.signature(true);
        self.features = Features { redexes: 0, disguises: 0, applications: 20, ..self.features };
        self.some("quantifier", QUANTIFIERS, 3, Self::quantifier);
        let mut equations = Vec::new();
        self.patience = 30;
        equations.extend((0..3).find_map(|_| self.instance_equation()));
        self.some("abstraction", 5, 3, |this| this.abstract_part(&mut equations));
        self.some("equation", 2, 2, |this| {
            let equation = this.flexible_equation(&mut equations)?;
            equations.insert(this.choices.below(equations.len() + 1), equation);
            Some(())
        });
        self.some("abstraction", 3, 2, |this| this.abstract_part(&mut equations));
        self.program.problem.extend(equations.into_iter().map(|[left, right]| Item::Equation(left, right)));
    }

    fn quantifier(&mut self) -> Option<()> {
        let again = self.kernel.context.last().map(|(_, ty)| ty.shift(1)).filter(|_| self.choices.chance(1, 3));
        let ty = match again {
            Some(ty) => ty,
            None => self.choices.pick(&[0, 2, 4]).copied().and_then(|size| self.classifier(size))?.1,
        };
        let planted = if self.choices.chance(1, 3) { self.inhabit(&ty, 3) } else { None };
        self.program.problem.push(match planted {
            Some(value) => Item::Exists(Name::Hint("X"), ty.clone(), Some(value)),
            None => Item::Forall(name_for(&ty), ty.clone()),
        });
        self.kernel.context.push((name_for(&ty), ty));
        Some(())
    }

    /// `term`, which is in the scope of the whole prefix, with the planted values put in.
    fn solved(&self, term: &Term) -> Option<Term> {
        let prefix = &self.program.problem;
        let planted = (0..).zip(prefix.iter().rev()).fold(term.clone(), |term, (index, item)| match item {
            Item::Exists(_, _, Some(value)) => term.replace_everywhere(&Term::variable(index), &value.shift(index + 1)),
            _ => term,
        });
        self.normal(&planted)
    }

    /// `term`, and what the planted values make of it if that has a type too.
    fn with_instance(&mut self, term: Term) -> [Term; 2] {
        let instance = self.solved(&term).filter(|instance| self.kernel.infer(instance).is_ok());
        self.either_way(instance.unwrap_or_else(|| term.clone()), term)
    }

    fn either_way(&mut self, one: Term, other: Term) -> [Term; 2] {
        if self.choices.chance(1, 2) { [other, one] } else { [one, other] }
    }

    fn instance_equation(&mut self) -> Option<[Term; 2]> {
        let size = self.choices.size() / 3;
        let (term, _) = if self.choices.chance(1, 3) { self.any_term(size) } else { self.application(size) }?;
        let [left, right] = self.with_instance(term);
        let other = if self.near_miss(NearMiss::Equation) { self.perturbed(&right) } else { None };
        Some([left, other.unwrap_or(right)])
    }

    /// An equation with an existential variable at the head of one side.
    fn flexible_equation(&mut self, equations: &mut [[Term; 2]]) -> Option<[Term; 2]> {
        let mut index = self.some_existential()?;
        // Variables for it to be applied to.
        let mut ty = self.type_at(index)?;
        while let Expr::Pi(_, name, domain, codomain) = &*ty.clone()
            && self.choices.chance(2, 3)
        {
            let count = 1 + self.choices.below(2) as u32;
            for earlier in 0..count {
                self.program.problem.push(Item::Forall(name.clone(), domain.shift(earlier)));
                self.kernel.context.push((name.clone(), domain.shift(earlier)));
            }
            equations.iter_mut().flatten().for_each(|term| *term = term.shift(count));
            (index, ty) = (index + count, codomain.shift(count - 1));
        }
        let (term, ty) = self.flexible(index)?;
        if self.near_miss(NearMiss::Occurrence) {
            let (outer, other) = (self.depth(), self.inhabit(&ty, 4)?);
            let other = self.somewhere(&other, &mut |this, part| {
                let depth = this.depth() - outer;
                (this.type_of(part)? == ty.shift(depth)).then(|| term.shift(depth))
            })?;
            return self.kernel.infer(&other).is_ok().then(|| self.either_way(term, other));
        }
        self.by_one(&[
            ("instance", 2, &|this| Some(this.with_instance(term.clone()))),
            ("same unknown", 3, &|this| this.flexible(index).and_then(|(other, _)| this.if_true(&term, other))),
            ("other unknown", 2, &|this| {
                let (other, _) = this.some_existential().and_then(|other| this.flexible(other))?;
                this.if_true(&term, other)
            }),
            ("rigid", 2, &|this| {
                let other = if is_kind(&ty) && this.choices.chance(1, 4) { this.kind(2) } else { this.inhabit(&ty, 3) };
                this.if_true(&term, other?)
            }),
        ])
    }

    /// The equation between two terms, if the planted values solve it or this is a near miss.
    fn if_true(&mut self, one: &Term, other: Term) -> Option<[Term; 2]> {
        let is_true = self.solved(one)? == self.solved(&other)?;
        (is_true || self.near_miss(NearMiss::Equation)).then(|| self.either_way(one.clone(), other))
    }

    fn type_at(&self, index: u32) -> Option<Term> {
        Index(index).entry(&self.kernel.context).map(|(_, ty)| ty.shift(index + 1))
    }

    /// The index of an existential variable. The more arguments it takes, the likelier it is.
    fn some_existential(&mut self) -> Option<u32> {
        let weight = |item: &Item| if let Item::Exists(_, ty, _) = item { 1 + 2 * ty.target().1.min(3) } else { 0 };
        let weights: Vec<_> = self.program.problem.iter().rev().map(weight).collect();
        self.choices.weighted(&weights).map(|index| index as u32)
    }

    /// The variable `index` with all its arguments, which are most often variables inside it.
    fn flexible(&mut self, index: u32) -> Option<Typed> {
        let mut typed = (Term::variable(index), self.type_at(index)?);
        let is_universal = |&other: &u32| matches!(Index(other).entry(&self.program.problem), Some(Item::Forall(..)));
        let mut inner: Vec<u32> = (0..index).filter(is_universal).collect();
        while let Expr::Pi(_, _, domain, _) = &*typed.1 {
            let mut fitting = inner.clone();
            fitting.retain(|&other| self.type_at(other).as_ref() == Some(domain));
            let variable = if self.choices.chance(1, 8) { None } else { self.choices.pick(&fitting).copied() };
            inner.retain(|&other| Some(other) != variable || self.choices.chance(1, 4));
            typed = self.apply(typed, variable.map(Term::variable), 1)?;
        }
        Some(typed)
    }

    /// Replaces a part of one side by a new existential variable, applied to the inner variables that it needs.
    fn abstract_part(&mut self, equations: &mut [[Term; 2]]) -> Option<()> {
        let (which, side) = (self.choices.below(equations.len()), self.choices.below(2));
        let (depth, place) = (self.program.problem.len(), self.choices.below(self.program.problem.len() + 1));
        let past = |term: &Term, level: usize| term.shift_under((level - place) as u32, 1);
        let original = past(&equations.get(which)?[side], depth);
        let (prefix, context) = (self.program.problem.clone(), self.kernel.context.clone());
        for level in place..depth {
            self.program.problem[level] = prefix[level].map(|term| past(term, level));
            self.kernel.context[level].1 = past(&context[level].1, level);
        }
        self.program.problem.insert(place, Item::Forall(Name::Hint("X"), self.sort.clone()));
        self.kernel.context.insert(place, (Name::Hint("X"), self.sort.clone()));
        let edited = self.somewhere(&original, &mut |this, part| this.existential_for(part, place));
        let Some(edited) = edited.filter(|edited| self.kernel.infer(edited).is_ok()) else {
            (self.program.problem, self.kernel.context) = (prefix, context);
            return None;
        };
        equations.iter_mut().flatten().for_each(|term| *term = past(term, depth));
        equations[which][side] = edited;
        Some(())
    }

    /// Makes the quantifier at `place` an existential one that can stand for `part`, and gives the pattern for it.
    fn existential_for(&mut self, part: &Term, place: usize) -> Option<Term> {
        let (depth, ty) = (self.kernel.context.len(), self.type_of(part).filter(|_| !is_kind(part))?);
        let mut is_needed = vec![false; depth];
        let need = |term: &Term, depth: usize, is_needed: &mut [bool]| {
            term.for_each_free(0, &mut |index| is_needed[level_of(index, depth)] = true);
        };
        let is_planted = !self.near_miss(NearMiss::Scope);
        [&ty].into_iter().chain(is_planted.then_some(part)).for_each(|term| need(term, depth, &mut is_needed));
        let mut levels = Vec::new();
        for level in (place + 1..depth).rev() {
            let is_universal = !matches!(self.program.problem.get(level), Some(Item::Exists(..)));
            if is_needed[level] || (is_universal && self.choices.chance(1, 2)) {
                need(&self.kernel.context[level].1, level, &mut is_needed);
                levels.insert(0, is_universal.then_some(level)?);
            }
        }
        if let [.., outer, inner] = levels[..]
            && !self.kernel.context[inner].1.mentions(Level(outer as u32).within(inner as u32).0)
            && self.choices.chance(1, 2)
        {
            let last = levels.len() - 1;
            levels.swap(last - 1, last);
        }
        let mut ty = moved(&ty, depth, place, &levels);
        let mut value = is_planted.then(|| moved(part, depth, place, &levels));
        for (count, &level) in levels.iter().enumerate().rev() {
            let domain = moved(&self.kernel.context[level].1, level, place, &levels[..count]);
            ty = pi(Mode::Explicit, domain.clone(), ty);
            value = value.map(|value| lambda(Mode::Explicit, domain, value));
        }
        self.kernel.context[place].1 = ty.clone();
        self.program.problem[place] = Item::Exists(Name::Hint("X"), ty, value);
        let variable = |level: usize| Term::at_level(Level(level as u32), depth as u32);
        Some(levels.iter().fold(variable(place), |function, &level| function.applied(Mode::Explicit, variable(level))))
    }
}

/// `term`, from a context of `depth` variables, in that of the first `place` of them and then those at `levels`.
fn moved(term: &Term, depth: usize, place: usize, levels: &[usize]) -> Term {
    term.map_free(0, &mut |binders, index| {
        let old = level_of(index, depth);
        let new = levels.iter().position(|&level| level == old).map_or(old, |at| place + at);
        Term::at_level(Level(new as u32), binders + (place + levels.len()) as u32)
    })
}

/// The place of the variable `index` in a context of `depth` variables.
fn level_of(index: u32, depth: usize) -> usize {
    Index(index).level(depth as u32).map_or(0, |Level(level)| level as usize)
}

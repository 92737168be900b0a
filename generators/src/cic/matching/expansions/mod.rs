//! Reduction, run backwards. An expansion takes a part out of a term, and has a let, a redex, a match or a fixpoint
//! carry it back to its place. The result computes to the same, so a call that loops still does, and a checker has
//! more to see through.
//!
//! The places that the computation passes by hold *decoys*: other terms of the right type, and parts of the structural
//! argument above all. A checker that reads the wrong place finds something there that it likes.

mod carriers;
mod relays;

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Expr, Recursive, Term};
use gainsay_kit::generate::{Generate, weight_in};
use gainsay_kit::{Level, Name};

use super::expansions::carriers::Carrier;
use super::features::NearMiss;
use super::scope::{FIELD, Generator, STRUCTURAL, body_position, branch_positions};

/// The name of a variable that stands for the part that was taken out. Later expansions prefer what mentions one.
const CARRIED: Name = Name::Hint("v");

/// The name of a variable that stands for a decoy.
const DECOY: Name = Name::Hint("d");

/// How many expansions are tried for each that is wanted.
const TRIES: usize = 3;

/// A term with one part taken out. Everything in it is under the variables that were in scope at the term.
struct Gap {
    depth: u32,
    whole: Term,
    whole_type: Term,
    /// The positions of the children that lead to the part.
    path: Vec<usize>,
    part: Term,
    part_type: Term,
}

impl Gap {
    /// The level of the variable with this number among those that a carrier binds.
    fn bound(&self, number: usize) -> Level {
        Level(self.depth + number as u32)
    }
}

/// A subterm that may be taken out.
#[derive(Clone)]
struct Candidate {
    path: Vec<usize>,
    is_type: bool,
}

impl Generator<'_> {
    /// `term` after up to `steps` expansions. It has the same type, and need not be guarded.
    pub(super) fn expanded(&mut self, term: &Term, steps: usize) -> Term {
        let mut term = term.clone();
        for _ in 0..steps {
            self.kernel.refuel();
            self.effort += 40;
            let longer = (0..TRIES).find_map(|_| self.scoped("expansion", |this| this.expansion(&term)));
            term = longer.unwrap_or(term);
        }
        term
    }

    /// The fixpoint `term`, with `steps` expansions around one of its calls.
    pub(super) fn expanded_at_a_call(&mut self, term: &Term, steps: usize) -> Term {
        let depth = self.kernel.depth();
        let bodies = match term.shape() {
            Expr::Fix(fix) => (0..fix.functions.len()).map(body_position).collect(),
            Expr::Lambda(..) => vec![1],
            Expr::Let(..) => vec![2],
            Expr::Match(it) if !self.choices.chance(1, 8) => branch_positions(it).collect(),
            _ => Vec::new(),
        };
        let children = term.children();
        let has_call = |position: &usize| {
            let (binders, child) = &children[*position];
            depth == 0 || (0..depth).any(|index| self.is_callee(index) && child.mentions(index + binders))
        };
        let ways: Vec<_> = bodies.into_iter().filter(has_call).collect();
        let Some(&position) = self.choices.pick(&ways) else { return self.expanded(term, steps) };
        let child = self.inside(term, position, &mut |this, child| Some(this.expanded_at_a_call(child, steps)));
        child.unwrap_or_else(|| term.clone())
    }

    /// `term`, with the child at `position` replaced by what `replace` makes of it in its own context.
    pub(super) fn inside(
        &mut self,
        term: &Term,
        position: usize,
        replace: &mut dyn FnMut(&mut Self, &Term) -> Option<Term>,
    ) -> Option<Term> {
        let (binders, child) = term.children().swap_remove(position);
        let child = self.scoped("child", |this| {
            this.enter(term, position, binders)?;
            replace(this, &child)
        });
        Some(term.with_child(position, &child?))
    }

    fn expansion(&mut self, term: &Term) -> Option<Term> {
        let mut candidates = Vec::new();
        self.list_candidates(term, &mut Vec::new(), &mut candidates);
        let Candidate { path, is_type } = self.one_of(&candidates)?;
        // The carrier goes around the part itself, or around something that has the part in it.
        let above = if self.choices.chance(1, 3) { path.len() } else { self.choices.below(path.len() + 1) };
        let carrier = self.carrier(is_type && above < path.len())?;
        let expanded = self.expand_at(term, &path[..above], &path[above..], carrier)?;
        let ty = self.kernel.type_of(term).ok()?;
        // Rocq has no way to write a fixpoint whose type hides its products.
        let is_unwanted =
            |it: &Recursive| it.hides_its_products() || (it.is_bare() && !self.features.has(Feature::BareFixpoint));
        let is_allowed =
            !expanded.contains(|part| matches!(part.shape(), Expr::Fix(fix) if fix.functions.iter().any(is_unwanted)));
        (is_allowed && self.kernel.is_of_type(&expanded, &ty).ok()?).then_some(expanded)
    }

    /// Lists the subterms of `term`, with their weights.
    fn list_candidates(&mut self, term: &Term, path: &mut Vec<usize>, candidates: &mut Vec<(Candidate, u32)>) {
        let is_type = self.kernel.sort_of(term).is_ok();
        let is_about_types = self.ignores(NearMiss::Coinduction) || self.ignores(NearMiss::Positivity);
        let is_of_note =
            !is_type && (0..self.kernel.depth()).any(|index| term.mentions(index) && self.is_of_note(index));
        let weight = weight_in(&[
            ("a type", is_type, if is_about_types { 48 } else { self.weight(Feature::ComputedType) / 2 }),
            ("what a guard keeps track of", is_of_note, if term.height() == 1 { 24 } else { 12 }),
            ("a function", matches!(term.shape(), Expr::Lambda(..)), 12),
            ("otherwise", true, 2),
        ]);
        candidates.push((Candidate { path: path.clone(), is_type }, weight));
        for (position, (binders, child)) in term.children().into_iter().enumerate() {
            path.push(position);
            self.forgetting(|this| {
                this.enter(term, position, binders).map(|()| this.list_candidates(&child, path, candidates))
            });
            path.pop();
        }
    }

    /// Whether a checker of guards has to keep track of the variable: a recursive function, an argument of one, or
    /// what an earlier expansion carries.
    fn is_of_note(&self, index: u32) -> bool {
        let name = self.kernel.name_of_variable(index);
        self.is_callee(index) || name == CARRIED.as_str() || name == STRUCTURAL.as_str()
    }

    /// Follows `outer` to the subterm that `carrier` is to go around. From there, `inner` leads to the part.
    fn expand_at(&mut self, term: &Term, outer: &[usize], inner: &[usize], carrier: Carrier) -> Option<Term> {
        if let [position, rest @ ..] = outer {
            return self.inside(term, *position, &mut |this, child| this.expand_at(child, rest, inner, carrier));
        }
        let mut part = term.clone();
        let mut binders = 0;
        for position in inner {
            let (count, child) = part.children().swap_remove(*position);
            (part, binders) = (child, binders + count);
        }
        let part = part.strengthen(binders)?;
        let gap = Gap {
            depth: self.kernel.depth(),
            whole: term.clone(),
            whole_type: self.kernel.type_of(term).ok()?,
            path: inner.to_vec(),
            part_type: self.kernel.type_of(&part).ok()?,
            part,
        };
        self.carry(carrier, &gap)
    }

    /// `term`, which is under the variables of `gap`, where the generator now stands.
    fn moved(&self, gap: &Gap, term: &Term) -> Term {
        term.shift(self.kernel.depth() - gap.depth)
    }

    /// The whole of `gap` where the generator now stands, with the variable at `level` in the place of the part.
    fn filled(&self, gap: &Gap, level: Level) -> Term {
        replaced(&self.moved(gap, &gap.whole), &gap.path, &self.variable(level))
    }

    /// A term of type `ty` for a place that the computation passes by.
    fn decoy(&mut self, ty: &Term) -> Option<Term> {
        let mut variables = Vec::new();
        for index in self.free_variables() {
            let own = self.kernel.type_of_variable(index)?;
            let is_field = self.kernel.name_of_variable(index) == FIELD.as_str();
            if !self.is_of_note(index) && self.kernel.convertible(&own, ty).ok()? {
                variables.push((Term::variable(index), if is_field { 8 } else { 1 }));
            }
        }
        if !variables.is_empty() && self.choices.chance(7, 8) {
            return self.one_of(&variables);
        }
        let ty = self.kernel.whnf(ty).ok()?;
        let Expr::Pi(_, domain, codomain) = ty.shape() else { return self.term(&ty, 0) };
        self.scoped("decoy", |this| {
            this.kernel.bind(&DECOY, domain, None);
            Some(Expr::Lambda(DECOY, domain.clone(), this.decoy(codomain)?).into())
        })
    }
}

fn replaced(term: &Term, path: &[usize], new: &Term) -> Term {
    let [position, rest @ ..] = path else { return new.clone() };
    let (binders, child) = term.children().swap_remove(*position);
    term.with_child(*position, &replaced(&child, rest, &new.shift(binders)))
}

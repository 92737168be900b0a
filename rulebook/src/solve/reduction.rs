//! Steps, normal forms and conversion, by the user's own reduction.

use gainsay_engine::deep;
use rustc_hash::FxHashSet;

use super::assumptions::Assumption;
use super::sites::{Site, atoms_for};
use super::{Flow, Mode, OUT_OF_FUEL, Solver, Unproved};
use crate::model::{RelationId, Term};

/// The most terms among which a common reduct is sought.
const MAX_REDUCTS: usize = 300;

/// The most terms that one parallel step may give.
const MAX_PARALLEL: usize = 400;

impl Solver<'_> {
    /// What the rules of `reduction` make of `term` itself: up to `most` results.
    fn contract(&mut self, reduction: RelationId, term: &Term, most: usize) -> Vec<Term> {
        let mut results = Vec::new();
        let mark = self.mark();
        let goal = [term.clone(), Term::Hole].into();
        let _ = self.try_clauses(reduction, &goal, &|_| true, &mut |solver, answer| {
            // A step is no step if it holds only for some value of an unknown.
            let has_new_unknown = solver.store.mentions_later(&answer[1], mark.store);
            if solver.delayed.len() > mark.delayed || answer[0] != *term || has_new_unknown {
                solver.doubt("whether a term takes a step depends on an unknown");
            } else if !results.contains(&answer[1]) && solver.burn(1 + answer[1].nodes() as u64 / 16) {
                results.push(answer[1].clone());
            }
            if results.len() < most { Flow::Continue(()) } else { Flow::Break(()) }
        });
        self.undo(mark);
        results
    }

    fn has_shape_of_redex(&self, reduction: RelationId, term: &Term) -> bool {
        let sort = self.grammar[reduction].sorts[0];
        term.is_of_sort(self.grammar, sort) && self.variant.may_apply(reduction, term)
    }

    /// Adds the positions, from `start` on, of the subterms that have the shape of a redex.
    fn add_sites(&self, reduction: RelationId, term: &Term, start: usize, sites: &mut Vec<usize>) {
        if self.has_shape_of_redex(reduction, term) {
            sites.push(start);
        }
        let mut position = start + 1;
        for child in term.children() {
            if !self.is_inert(reduction, child) {
                term.descend(|| self.add_sites(reduction, child, position, sites));
            }
            position += child.nodes();
        }
    }

    /// Whether no part of `term` has the shape of a redex. A node remembers that, by the address of the rules.
    #[inline]
    fn is_inert(&self, reduction: RelationId, term: &Term) -> bool {
        let definition = self.variant.definition(reduction);
        let rules = std::ptr::from_ref(definition).addr();
        match term {
            _ if definition.roots != u64::MAX && !term.may_have(definition.roots) => true,
            Term::Node(node) if node.inert_under.get() == rules => true,
            Term::Node(node) => {
                let is_inert = !self.has_shape_of_redex(reduction, term)
                    && term.descend(|| node.children.iter().all(|child| self.is_inert(reduction, child)));
                node.inert_under.set(if is_inert { rules } else { 0 });
                is_inert
            }
            _ => !self.has_shape_of_redex(reduction, term),
        }
    }

    /// The positions at which `term` may take a step.
    fn sites(&self, reduction: RelationId, term: &Term) -> Vec<usize> {
        if !self.grammar.is_everywhere(reduction) {
            return vec![0];
        }
        let mut sites = Vec::new();
        self.add_sites(reduction, term, 0, &mut sites);
        sites
    }

    /// Up to `most` results of a step at one of the [`sites`](Self::sites).
    fn contract_at(&mut self, reduction: RelationId, term: &Term, site: usize, most: usize) -> Vec<Term> {
        let whole = Site::root(term, self.grammar[reduction].sorts[0], term.atoms_end());
        let reducts = whole.replace_at(self.variant, site, &mut |site| self.contract(reduction, site.term, most));
        if reducts.len() == MAX_PARALLEL {
            self.doubt("a term has too many reducts");
        }
        reducts
    }

    /// The first of the steps of `term`, from the left and from outside.
    pub(crate) fn step(&mut self, reduction: RelationId, term: &Term) -> Result<Term, Unproved> {
        self.start(std::slice::from_ref(term));
        let mut sites = self.sites(reduction, term).into_iter();
        sites.find_map(|site| self.contract_at(reduction, term, site, 1).pop()).ok_or_else(|| self.unproved())
    }

    /// One of the steps of `term`. `pick` gets a number of options, and says which to take.
    pub(crate) fn any_step(
        &mut self,
        by: RelationId,
        term: &Term,
        pick: impl Fn(usize) -> usize,
    ) -> Result<Term, Unproved> {
        self.start(std::slice::from_ref(term));
        let mut sites = self.sites(by, term);
        while !sites.is_empty() {
            let mut reducts = self.contract_at(by, term, sites.swap_remove(pick(sites.len())), MAX_PARALLEL);
            if !reducts.is_empty() {
                return Ok(reducts.swap_remove(pick(reducts.len())));
            }
        }
        Err(self.unproved())
    }

    /// The results of one step.
    pub(crate) fn reducts(&mut self, reduction: RelationId, term: &Term) -> Vec<Term> {
        let mut reducts = Vec::new();
        for site in self.sites(reduction, term) {
            if self.burn(1 + term.nodes() as u64 / 16) {
                reducts.extend(self.contract_at(reduction, term, site, MAX_PARALLEL));
            }
        }
        reducts
    }

    /// The results of any number of steps, the nearest first, and whether those are all.
    pub(crate) fn all_reducts(&mut self, reduction: RelationId, term: &Term) -> (Vec<Term>, bool) {
        let doubts = self.doubts.0;
        let mut found = vec![term.clone()];
        let mut seen = FxHashSet::from_iter([term.clone()]);
        let mut next = 0;
        while let Some(term) = found.get(next).cloned() {
            if found.len() > MAX_REDUCTS {
                self.doubt("a term has too many reducts");
                break;
            }
            found.extend(self.reducts(reduction, &term).into_iter().filter(|reduct| seen.insert(reduct.clone())));
            next += 1;
        }
        (found, self.doubts.0 == doubts)
    }

    /// Whether the two have a common reduct. It is a *no* only if each has finitely many, and none is the other's.
    pub(crate) fn join(&mut self, reduction: RelationId, one: &Term, other: &Term) -> Result<(), Unproved> {
        let (own, is_whole) = self.all_reducts(reduction, one);
        let (others, is_other_whole) = self.all_reducts(reduction, other);
        match own.iter().any(|reduct| others.contains(reduct)) {
            true => Ok(()),
            false if is_whole && is_other_whole => Err(Unproved::No),
            false => Err(self.unproved()),
        }
    }

    /// The results of contracting any set of the redexes that `term` has, at once. `None` if they are too many.
    pub(crate) fn parallel_reducts(&mut self, by: RelationId, term: &Term, first_free: u32) -> Option<Vec<Term>> {
        let mut results = vec![term.clone()];
        for (index, child) in term.children().iter().enumerate() {
            let atoms = atoms_for(self.variant, term, index, first_free);
            let inner = deep(|| self.parallel_reducts(by, &child.open(&atoms), first_free + atoms.len() as u32))?;
            if results.len() * inner.len() > MAX_PARALLEL || !self.burn((results.len() * inner.len()) as u64 / 4) {
                return None;
            }
            let inner: Vec<_> = inner.iter().map(|new| new.close(&atoms)).collect();
            results = results.iter().flat_map(|result| inner.iter().map(|new| result.with_child(index, new))).collect();
        }
        if self.has_shape_of_redex(by, term) && !self.contract(by, term, 1).is_empty() {
            for result in results.clone() {
                results.extend(self.contract(by, &result, MAX_PARALLEL));
            }
        }
        (self.fuel > 0).then_some(results)
    }

    /// The normal form that the leftmost outermost steps lead to, or `None` if the fuel runs out.
    pub(crate) fn normal_form(&mut self, reduction: RelationId, term: &Term) -> Option<Term> {
        let term = self.store.resolve(term);
        let first_free = term.atoms_end();
        self.normalise(reduction, term, first_free)
    }

    /// The normal form of `term` without its annotations.
    pub(crate) fn bare_normal_form(&mut self, reduction: RelationId, term: &Term) -> Option<Term> {
        self.normal_form(reduction, &self.variant.definition(reduction).redexes.without_annotations(term))
    }

    fn normalise(&mut self, reduction: RelationId, start: Term, first_free: u32) -> Option<Term> {
        let is_everywhere = self.grammar.is_everywhere(reduction);
        if is_everywhere && self.is_inert(reduction, &start) {
            return Some(start);
        }
        let key = start.is_ground().then(|| (reduction, start.clone()));
        if let Some(normal) = key.as_ref().and_then(|key| self.normal_forms.get(key)) {
            return Some(normal.clone());
        }
        let mut term = start;
        // The children before this one are normal.
        let mut next = 0;
        while self.burn(1) {
            let is_redex = !term.has_hole() && self.has_shape_of_redex(reduction, &term);
            let reduct = if is_redex { self.contract(reduction, &term, 1).pop() } else { None };
            if let Some(reduct) = reduct.filter(|reduct| is_everywhere || *reduct != term) {
                (term, next) = (reduct, 0);
            } else if let Some(child) = term.children().get(next).filter(|_| is_everywhere) {
                if !self.is_inert(reduction, child) {
                    let atoms = atoms_for(self.variant, &term, next, first_free);
                    let normal =
                        deep(|| self.normalise(reduction, child.open(&atoms), first_free + atoms.len() as u32))?;
                    term = term.with_child(next, &normal.close(&atoms));
                }
                next += 1;
            } else if self.fuel > 0 {
                self.normal_forms.extend(key.map(|key| (key, term.clone())));
                return Some(term);
            }
        }
        None
    }

    /// Whether a common reduct is found without a normal form: of each pair of children, or else of the whole terms.
    fn meet(&mut self, by: RelationId, one: &Term, other: &Term, first_free: u32) -> bool {
        let is_everywhere = self.grammar.is_everywhere(by);
        let children_meet = |solver: &mut Self| {
            one.children().iter().zip(other.children()).enumerate().all(|(index, (own, others))| {
                let atoms = atoms_for(solver.variant, one, index, first_free);
                deep(|| solver.meet(by, &own.open(&atoms), &others.open(&atoms), first_free + atoms.len() as u32))
            })
        };
        one == other
            || (self.fuel > 0 && (self.reducts(by, one).contains(other) || self.reducts(by, other).contains(one)))
            || (is_everywhere && one.form().is_some() && one.form() == other.form() && children_meet(self))
            || (self.fuel > 0 && self.join(by, one, other).is_ok())
    }

    /// Makes the two terms convertible, if it can. If it cannot, the caller has to undo what was bound on the way.
    pub(crate) fn convertible(&mut self, by: RelationId, one: &Term, other: &Term) -> bool {
        let mark = self.mark();
        if self.unify(one, other) {
            return true;
        }
        self.undo(mark);
        // A careful search keeps half its fuel, for terms that have no normal form.
        let (doubts, spared) = (self.doubts, if self.mode == Mode::Careful { self.fuel / 2 } else { 0 });
        let normal = self.within(self.fuel - spared, |solver| [one, other].map(|term| solver.normal_form(by, term)));
        let [Some(own), Some(others)] = normal else {
            let meets = self.meet(by, one, other, one.atoms_end().max(other.atoms_end()));
            self.doubts = if meets { doubts } else { (self.doubts.0, OUT_OF_FUEL) };
            return meets;
        };
        if self.unify(&own, &others) {
            return true;
        }
        self.undo(mark);
        let mut unknowns = own.unknowns().into_iter().chain(others.unknowns());
        if unknowns.any(|unknown| !self.grammar.is_finite(self.store.sort_of(unknown))) {
            self.doubt("types with an unknown part were compared");
        } else if self.mode == Mode::Careful {
            // Confluence is tested on these terms, as far as their reducts can be listed.
            let (doubts, fuel) = (self.doubts, self.fuel);
            let meets = self.join(by, one, other).is_ok();
            (self.doubts, self.fuel) = (doubts, fuel.saturating_sub((fuel - self.fuel) / 16).max(1));
            if !meets {
                let [own, others] = [&own, &others].map(|term| self.bare_normal_form(by, term));
                let but_for_annotations = own.is_some() && others.is_some() && own != others;
                self.assume(Assumption::Confluent { by, but_for_annotations });
            }
            return meets;
        }
        false
    }
}

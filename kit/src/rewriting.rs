//! Reduction anywhere in a term, for a calculus that says only what a redex is and what it becomes.

use gainsay_engine::{Ending, EvalOptions, Evaluation, Next};

use crate::{Fuel, Fueled, OutOfFuel, Shape, Tree, try_all};

/// A set of rewrite rules, closed under every context.
///
/// In a parallel step, the children of a node take a parallel step each, and then the node itself may be contracted
/// if it was a redex before they did.
pub trait Rewriting {
    /// The syntax that it rewrites.
    type Shape: Shape;

    /// The work that it may still do.
    fn fuel(&self) -> &Fuel;

    /// Whether a rule applies at the root of `term`.
    fn is_redex(&self, term: &Tree<Self::Shape>) -> bool;

    /// What `term` becomes if it is a redex, and otherwise `term`.
    fn contract(&self, term: &Tree<Self::Shape>) -> Fueled<Tree<Self::Shape>>;

    /// The number of redexes in `term`.
    fn redexes(&self, term: &Tree<Self::Shape>) -> Fueled<usize> {
        self.fuel().burn(term.nodes() as u64)?;
        let mut count = 0;
        term.for_each_subterm(&mut |_, subterm| count += usize::from(self.is_redex(subterm)));
        Ok(count)
    }

    /// Contracts one redex, counted from the leftmost outermost as 0, if there are that many.
    fn step(&self, term: &Tree<Self::Shape>, redex: usize) -> Fueled<Option<Tree<Self::Shape>>> {
        self.fuel().burn(term.nodes() as u64)?;
        let found = find_redex(self, term, redex);
        found.map(|(position, redex)| Ok(term.replace_subterm(position, &self.contract(&redex)?))).transpose()
    }

    /// Evaluates `term` in normal order, for `gainsay eval`. `rule` names the rule for a redex, and `ending` says what
    /// a normal form is.
    fn evaluate(
        &self,
        (name, term): (&str, &Tree<Self::Shape>),
        options: &EvalOptions,
        rule: &dyn Fn(&Tree<Self::Shape>) -> &'static str,
        ending: &dyn Fn(&Tree<Self::Shape>) -> Ending,
        show: &dyn Fn(&Tree<Self::Shape>) -> String,
    ) -> Evaluation {
        let mut next = |term: &Tree<Self::Shape>| match self.step(term, 0) {
            Ok(Some(reduct)) => Next::Step(find_redex(self, term, 0).map(|(_, redex)| rule(&redex)), reduct),
            Ok(None) => Next::End(ending(term)),
            Err(OutOfFuel) => Next::End(Ending::OutOfFuel),
        };
        Evaluation::by_steps(name, term.clone(), options, &mut next, show)
    }

    /// One parallel step, which contracts each redex for which `choose` says so.
    fn parallel(&self, term: &Tree<Self::Shape>, choose: &mut dyn FnMut() -> bool) -> Fueled<Tree<Self::Shape>> {
        self.fuel().burn(1)?;
        if term.height() == 1 {
            return Ok(term.clone());
        }
        let reduced = term.try_map(|_, child| self.parallel(child, choose))?;
        if self.is_redex(term) && choose() { self.contract(&reduced) } else { Ok(reduced) }
    }

    /// The complete development: the parallel step that contracts every redex.
    fn develop(&self, term: &Tree<Self::Shape>) -> Fueled<Tree<Self::Shape>> {
        self.parallel(term, &mut || true)
    }

    /// The normal form, by complete developments, which reach it if anything does.
    fn normal_form(&self, term: &Tree<Self::Shape>) -> Fueled<Tree<Self::Shape>> {
        let mut term = term.clone();
        while self.redexes(&term)? > 0 {
            term = self.develop(&term)?;
        }
        Ok(term)
    }

    /// Everything that `term` reaches in one parallel step.
    fn reducts(&self, term: &Tree<Self::Shape>) -> Fueled<Vec<Tree<Self::Shape>>> {
        let mut combinations = vec![Vec::new()];
        for (_, child) in term.children() {
            let reducts = term.descend(|| self.reducts(&child))?;
            self.fuel().burn((combinations.len() * reducts.len()) as u64)?;
            let extend = |earlier: Vec<Tree<Self::Shape>>| {
                reducts.iter().map(move |last| [&earlier[..], std::slice::from_ref(last)].concat())
            };
            combinations = combinations.into_iter().flat_map(extend).collect();
        }
        let mut reducts = Vec::new();
        for children in combinations {
            let mut children = children.into_iter();
            let reduced = term.map(|_, child| children.next().unwrap_or_else(|| child.clone()));
            if self.is_redex(term) {
                reducts.push(self.contract(&reduced)?);
            }
            reducts.push(reduced);
        }
        Ok(reducts)
    }

    /// Decides whether `term` reaches `target` in one parallel step.
    fn reduces_to(&self, term: &Tree<Self::Shape>, target: &Tree<Self::Shape>) -> Fueled<bool> {
        self.fuel().burn(1)?;
        if term == target || (self.is_redex(term) && self.contract(term)? == *target) {
            return Ok(true);
        }
        if let Some(pairs) = term.zip(target)
            && try_all(pairs, |(_, child, goal)| term.descend(|| self.reduces_to(&child, &goal)))?
        {
            return Ok(true);
        }
        Ok(self.is_redex(term) && (self.develop(term)? == *target || self.reducts(term)?.contains(target)))
    }
}

/// The position of the redex that has `skipped` others before it, and that redex.
fn find_redex<R: Rewriting + ?Sized>(
    rules: &R,
    term: &Tree<R::Shape>,
    skipped: usize,
) -> Option<(usize, Tree<R::Shape>)> {
    fn search<R: Rewriting + ?Sized>(
        rules: &R,
        term: &Tree<R::Shape>,
        position: &mut usize,
        left: &mut usize,
    ) -> Option<Tree<R::Shape>> {
        if rules.is_redex(term) {
            if *left == 0 {
                return Some(term.clone());
            }
            *left -= 1;
        }
        *position += 1;
        let mut found = None;
        term.descend(|| {
            term.for_each_child(|_, child| {
                if found.is_none() {
                    found = search(rules, child, position, left);
                }
            });
        });
        found
    }
    let mut position = 0;
    search(rules, term, &mut position, &mut { skipped }).map(|redex| (position, redex))
}

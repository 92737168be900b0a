//! The call graph of a program's `mu`s.

use gainsay_engine::Probe;
use gainsay_kit::calls::{Body, Picture, Recursion, Unfolding, unfolded_in_loop};
use gainsay_kit::{FILE_FUEL, Fuel};

use super::reference::Reducer;
use super::rules::Rule;
use super::syntax::{Expr, Program, Term};

impl Recursion for Expr {
    fn body_at(&self, _: usize, _: u32) -> Option<Body<'_>> {
        if let Self::Mu(name, _) = self { Some(Body::of(name)) } else { None }
    }
}

impl Program {
    /// Each `mu` and its calls, with the cycle of each term that diverges.
    pub fn call_graph(&self, probe: &Probe) -> Picture {
        let mut picture = Picture::default();
        self.script.0.iter().flat_map(|entry| entry.terms()).for_each(|term| picture.add_binders(term));
        let reducer = Reducer { language: self.language, probe, fuel: &Fuel::new(FILE_FUEL) };
        let step = |term: &Term| {
            let (rule, reduct) = reducer.step(term).ok()??;
            let function = match heads(term).last().map(Term::shape) {
                Some(Expr::Mu(name, _)) if matches!(rule, Rule::Unroll) => Some(name.clone()),
                _ => None,
            };
            Some(Unfolding { function, reduct })
        };
        for (_, definition) in self.script.definitions().filter(|(_, definition)| definition.evaluate) {
            picture.mark_loop_among(&unfolded_in_loop(definition.term.clone(), &step, &heads));
        }
        picture
    }
}

/// `term`, the part of it that is evaluated first, that of the part, and so on.
fn heads(term: &Term) -> Vec<Term> {
    let inner = |term: &Term| match term.shape() {
        Expr::Apply(head, _) | Expr::Unfold(head) | Expr::Beta(head) | Expr::Case(head, _) => Some(head.clone()),
        _ => None,
    };
    std::iter::successors(Some(term.clone()), inner).collect()
}

//! The call graph of a program's μs.

use gainsay_engine::Probe;
use gainsay_kit::calls::{Body, Picture, Recursion, Unfolding, unfolded_in_loop};
use gainsay_kit::{FILE_FUEL, Fuel, Rewriting};

use super::reference::Reducer;
use super::syntax::{Expr, Program, Term};

impl Recursion for Expr {
    /// The function is the last of the three variables that μ binds in each case.
    fn body_at(&self, _: usize, binders: u32) -> Option<Body<'_>> {
        let Self::Match(matching) = self else { return None };
        let name = matching.recursion.as_ref().filter(|_| binders > 0)?;
        Some(Body { of: name, sees: vec![None, None, Some(name)] })
    }
}

impl Program {
    /// Each μ of the program's own module and its calls, with the cycle of each term that has no normal form.
    pub fn call_graph(&self, probe: &Probe) -> Picture {
        let mut picture = Picture::default();
        let own = self.0.iter().filter(|declaration| !declaration.imported);
        own.flat_map(|declaration| declaration.form.terms()).for_each(|term| picture.add_binders(term));
        let reducer = Reducer { probe, fuel: &Fuel::new(FILE_FUEL) };
        let parts = |term: &Term| term.subterms().into_iter().map(|part| part.term).collect::<Vec<_>>();
        let step = |term: &Term| {
            let reduct = reducer.step(term, 0).ok()??;
            let function = match parts(term).into_iter().find(|part| reducer.is_redex(part))?.shape() {
                Expr::Match(matching) => matching.recursion.clone(),
                _ => None,
            };
            Some(Unfolding { function, reduct })
        };
        for (depth, term) in self.own_terms() {
            let Ok(term) = self.closed_erasure(depth, term, reducer.fuel) else { break };
            picture.mark_loop_among(&unfolded_in_loop(term, &step, &parts));
        }
        picture
    }
}

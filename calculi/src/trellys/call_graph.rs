//! The call graph of a program's `rec`s.

use gainsay_engine::{Ending, Probe};
use gainsay_kit::calls::{Body, Picture, Recursion};

use super::erased::{Erased, Unannotated};
use super::erasure::erase;
use super::program::{Program, Role};
use super::reference;
use super::syntax::Expr;

/// The steps within which a loop is looked for.
const STEPS: u64 = 10_000;

impl Recursion for Expr {
    fn body_at(&self, _: usize, binders: u32) -> Option<Body<'_>> {
        match self {
            Self::Rec(name, ..) if binders > 0 => Some(Body::of(name)),
            _ => None,
        }
    }
}

impl Program {
    /// Each `rec` and its calls, with the cycle of each term that diverges.
    pub fn call_graph(&self, probe: &Probe) -> Picture {
        let mut picture = Picture::default();
        self.declarations.iter().flat_map(|declaration| declaration.terms()).for_each(|term| picture.add_binders(term));
        for named in self.named().filter(|named| named.role != Role::Definition) {
            let run = reference::run(&erase(&named.term, probe), probe, STEPS, |_, _| ());
            if run.ending == Ending::Diverges {
                let mut unfolded = Vec::new();
                reference::run(&run.term, probe, STEPS, |step, _| unfolded.extend(unfolded_by(&step.redex)));
                picture.mark_loop_among(&unfolded);
            }
        }
        picture
    }
}

fn unfolded_by(redex: &Erased) -> Option<String> {
    let (Unannotated::App(function, _) | Unannotated::IrrelevantApp(function)) = redex.shape() else { return None };
    if let Unannotated::Rec(name, _) = function.shape() { Some(name.to_string()) } else { None }
}

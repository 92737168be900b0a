//! The call graph of a program's fixpoints and clauses.

use gainsay_engine::Probe;
use gainsay_kit::Declarations;
use gainsay_kit::calls::{Body, Picture, Recursion};
use rustc_hash::FxHashSet;

use super::check::{FILE_FUEL, Kernel};
use super::reference::Machine;
use super::syntax::{Expr, Program, Term};

/// The steps within which a call that needs its own value comes back.
const STEPS: u64 = 1000;

impl Recursion for Expr {
    /// Each function of a fixpoint has two children, its type and its body.
    fn body_at(&self, position: usize, binders: u32) -> Option<Body<'_>> {
        let Self::Fix(fix) = self else { return None };
        let function = fix.functions.get(position / 2).filter(|_| binders > 0)?;
        Some(Body { of: &function.name, sees: fix.functions.iter().map(|sibling| Some(&sibling.name)).collect() })
    }
}

impl Program {
    /// Every call, with its matrix as far as the kernel comes. If there is a `looping` call, its cycle is the red one.
    pub fn call_graph(&self, probe: &Probe, looping: Option<&Term>) -> Picture {
        let mut kernel = Kernel::new(probe, FILE_FUEL);
        // A rejected program is drawn too.
        kernel.program(self).ok();
        let mut picture = kernel.call_graph();
        for declaration in &self.declarations {
            declaration.all_terms().iter().for_each(|term| picture.add_binders(term));
            let siblings: FxHashSet<_> = declaration.functions().iter().map(|function| &function.name).collect();
            for caller in declaration.functions() {
                for body in caller.clauses.iter().filter_map(|clause| clause.body.as_ref()) {
                    body.for_each_subterm(&mut |_, part| match part.shape() {
                        Expr::Global(callee) if siblings.contains(callee) => {
                            picture.add_call(&caller.name.0, &callee.0)
                        }
                        _ => {}
                    });
                }
            }
        }
        if let (Some(call), Ok(kernel)) = (looping, Kernel::trusting(self, probe, FILE_FUEL)) {
            let mut machine = Machine::new(&kernel.signature, STEPS);
            machine.force(call).and_then(|_| machine.normal_form(call)).ok();
            picture.mark_loop(&machine.calls_of_loop.iter().filter_map(function_of).collect::<Vec<_>>());
        }
        picture
    }
}

fn function_of(call: &Term) -> Option<&str> {
    match call.head().0.shape() {
        Expr::Global(global) => Some(&global.0),
        Expr::Fix(fix) => Some(fix.function().name.as_str()),
        _ => None,
    }
}

//! The call graph of a whole program.

use gainsay_engine::Probe;
use gainsay_kit::calls::Picture;
use rustc_hash::FxHashSet;

use super::check::Checker;
use super::switches::Premise;
use super::syntax::{Expr, Program};

/// The switches without which the checker overlooks a call or a cycle.
const OVERSIGHTS: [Premise; 6] = [
    Premise::CallsInLet,
    Premise::CallsInArguments,
    Premise::BareNameIsCall,
    Premise::MutualCallsRecorded,
    Premise::DescentOnDiagonal,
    Premise::CallSetCompleted,
];

impl Program {
    /// Every call within a block, even if the checker under test overlooks some. It has its matrix, as far as a checker
    /// comes with this much `fuel`.
    pub fn call_graph(&self, tested: &Probe, fuel: u64) -> Picture {
        let thorough =
            OVERSIGHTS.into_iter().filter(|&it| !tested.on(it)).fold(tested.fresh(), |probe, it| probe.flip(it));
        let mut checker = Checker::new(&thorough, fuel);
        // A rejection is expected here. The checker keeps the graph of the block that it rejects.
        checker.program(self).ok();
        let mut picture = Picture::of_blocks(&checker.call_graphs);
        for block in self.blocks().skip(checker.call_graphs.len()) {
            let siblings: FxHashSet<_> = block.functions.iter().map(|function| function.head.name.id).collect();
            for caller in &block.functions {
                for clause in caller.clauses.iter() {
                    clause.body.for_each_subterm(&mut |_, part| match part.shape() {
                        Expr::Constant(callee) if siblings.contains(&callee.id) => {
                            picture.add_call(&caller.head.name.name, &callee.name);
                        }
                        _ => {}
                    });
                }
            }
        }
        picture
    }
}

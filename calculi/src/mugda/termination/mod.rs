//! The size-change criterion (chapter 4): the calls of a block, and the kit's call graph under Mugda's switches.

mod call_set;
mod calls;
mod graph;

pub use call_set::{CallSet, NestedCalls, Orders};
pub use calls::call_graph;
pub use gainsay_kit::calls::{Matrix, Order};
pub use graph::{Call, CallGraph, Site, Switched, judge};

//! The size-change criterion (chapter 4), in layers: orders and matrices, calls, the call graph.

mod call_set;
mod calls;
mod dot;
mod graph;
mod order;

pub use call_set::{CallSet, NestedCalls, Orders};
pub use dot::to_dot;
pub use graph::{Call, CallGraph, Site};
pub use order::{Matrix, Order};

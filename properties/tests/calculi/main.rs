//! The built-in calculi. What a short program can show is in the folders `programs` and `errors`.

mod caledon;
mod call_graphs;
mod cedilleum;
mod coc_mu;
mod evaluator;
mod harness;
mod holds;
mod mugda;
mod mugda_algebra;
mod programs;
mod pts;
mod trellys;
mod trellys_parallel;
mod well_typed;

//! The built-in calculi. What a short program can show is in the folders `programs` and `errors`.

mod caledon;
mod cedilleum;
mod coc_mu;
mod harness;
mod mugda;
mod mugda_algebra;
mod programs;
mod pts;
mod trellys;
mod trellys_parallel;

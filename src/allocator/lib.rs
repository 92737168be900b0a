//! The allocator of a program that names this crate. Terms are many small, short-lived nodes, so allocation is much of
//! the running time.
//!
//! Every allocation goes through code that is compiled where the allocator is declared. That is here, so that the
//! command line needs no optimisation.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

use std::process::ExitCode;

/// Terms are many small, short-lived nodes, so the allocator is much of the running time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let suites = gainsay_properties::suites();
    gainsay::run(&suites, std::env::args_os())
}

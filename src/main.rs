use std::process::ExitCode;

use gainsay_allocator as _;

fn main() -> ExitCode {
    let suites = gainsay_properties::suites();
    gainsay::run(&suites, std::env::args_os())
}

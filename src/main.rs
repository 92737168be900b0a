use std::process::ExitCode;

fn main() -> ExitCode {
    gainsay::run(&gainsay_properties::suites(), std::env::args_os())
}

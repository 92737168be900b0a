fn main() -> std::process::ExitCode {
    gainsay::run(&[tiny::suite()], std::env::args_os())
}

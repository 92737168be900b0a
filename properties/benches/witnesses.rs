//! Hunts for a counterexample under each heading of `tests/witnesses`, from a fixed seed, and fails if one is missed.
//!
//! Words after `--` choose the headings that have them. With `--write`, what is found replaces the saved programs.

#[path = "../tests/witnesses/file.rs"]
mod file;

use std::process::ExitCode;

use gainsay_engine::Budget;

const CASES: u64 = 100_000;

fn main() -> ExitCode {
    let (flags, words): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word.starts_with("--"));
    let mut status = ExitCode::SUCCESS;
    for suite in gainsay_properties::suites() {
        let mut witnesses = file::read(&suite);
        for witness in witnesses.iter_mut().filter(|it| !it.is_by_hand) {
            let name = format!("{}/{}", suite.calculus().name(), witness.heading);
            if !words.iter().all(|word| name.contains(word)) {
                continue;
            }
            let mut run = witness.run(&suite, witness.rules(&suite));
            let report = run.advance(Budget::Cases(CASES), &mut |_| ());
            let fault = report.counterexample.as_ref().map_or(Some("it is not found"), |found| witness.fault(found));
            println!("{:>6} cases  {:>6.2} s  {name}", report.cases, report.elapsed.as_secs_f64());
            if let Some(fault) = fault {
                let found = report.counterexample.as_ref().map_or_else(String::new, ToString::to_string);
                println!("MISSED: {fault}\n{found}");
                status = ExitCode::FAILURE;
            } else if let Some(found) = &report.counterexample {
                witness.program.clone_from(&found.program);
            }
        }
        if flags.iter().any(|flag| flag == "--write") {
            let entries: Vec<_> =
                witnesses.iter().map(|it| format!("== {}\n{}\n", it.heading, it.program.trim_end())).collect();
            std::fs::write(file::path(&suite), entries.join("\n")).unwrap();
        }
    }
    status
}

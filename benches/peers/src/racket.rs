//! Runs Redex's own benchmark, where `racket` is installed.

use std::process::{Command, Stdio};

/// What Redex's typed generator did on one bug, in the processor time that Racket reports.
pub struct Measured {
    pub cases: u64,
    pub seconds: f64,
    pub counterexamples: u64,
}

pub fn is_installed() -> bool {
    Command::new("racket").arg("--version").stdout(Stdio::null()).status().is_ok_and(|status| status.success())
}

/// The submodule `part` of the bug whose task is called `task`.
pub fn module(task: &str, part: &str) -> String {
    format!("'(submod redex/benchmark/models/{task} generators {part})")
}

/// Redex looks for counterexamples to `task` until it knows their rate, or for `cap` seconds.
pub fn measure(task: &str, cap: u32) -> Result<Measured, String> {
    let (generator, check) = (module(task, "typed-mod"), module(task, "check-mod"));
    let line = evaluate(&format!(
        "(require redex/benchmark) (define r (run-gen-and-check/mods {generator} {check} {cap})) \
         (printf \"~n~a ~a ~a\" (run-results-tries r) (run-results-time r) (run-results-cexps r))"
    ))?;
    match line.split(' ').map(str::parse).collect::<Result<Vec<u64>, _>>().as_deref() {
        // Redex's count of tries leaves out those that were counterexamples.
        Ok(&[tries, milliseconds, counterexamples]) => {
            Ok(Measured { cases: tries + counterexamples, seconds: milliseconds as f64 / 1e3, counterexamples })
        }
        _ => Err(format!("expected three numbers from racket, not `{line}`")),
    }
}

/// The last line that `program` prints.
pub fn evaluate(program: &str) -> Result<String, String> {
    let ran =
        Command::new("racket").args(["-e", program]).output().map_err(|cause| format!("cannot run racket: {cause}"))?;
    if !ran.status.success() {
        return Err(format!("racket failed: {}", String::from_utf8_lossy(&ran.stderr)));
    }
    Ok(String::from_utf8_lossy(&ran.stdout).lines().last().unwrap_or_default().to_owned())
}

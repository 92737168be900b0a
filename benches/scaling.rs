//! How cost grows: with the size of the generated programs, and with the length of a file that a command is given.
//!
//! Each command runs in a process of its own, so that its peak memory is its own. Name calculi to measure only those,
//! and say `files` to leave out the generated programs.

mod measuring;

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use gainsay_engine::{Budget, DEFAULT_SIZE, Run, Settings, Suite};

/// With this first argument, the rest is a command line to run.
const RUN: &str = "--run";

/// The definitions in the shorter file. The derivation of the longer one must stay within its limit, 16 MiB.
const DEFINITIONS: usize = 1000;

/// For each calculus: a preamble that declares `d0`, and some declarations, numbered `N`, that use those numbered `P`
/// just before them. What each asks to have evaluated takes the same few steps.
const FILES: [(&str, &str, &str); 7] = [
    ("trellys", "def d0 := \\x : Nat. x", "def dN := \\x : Nat. S (d0 x)\neval eN := dN 0"),
    (
        "mugda",
        "data Nat : Set { z : Nat; s : Nat -> Nat }\nlet d0 : Nat -> Nat = s",
        "fun dN : Nat -> Nat { dN z = z; dN (s n) = dP (dN n) }\neval let eN : Nat = dN z",
    ),
    ("pts", "assume A : *\nassume d0 : A → A", "assume dN : A → A\neval eN = λy : A. (λx : A. dP (dN x)) y"),
    ("coc-mu", "assume A : *\nassume d0 : A", "assume dN : A\neval eN = (λx : A. λy : A. dP) dN"),
    ("cedilleum", "module M .\ndata D : ★ = | c : D .\nd0 : ∀ A : ★ . A ➔ A = Λ A . λ x . x .", "dN : D = d0 ·D c ."),
    (
        "caledon",
        "defn d0 : prop | c0 = d0",
        "defn dN : prop | cN = d0 -> dN\ndefn eN : dN as (\\x : d0 . cN x) c0\nquery qN = dN",
    ),
    (
        "cic",
        "data Nat : Set { z : Nat; s : Nat → Nat }\ndef d0 : Nat → Nat = s",
        "def dN : Nat → Nat = λ(n : Nat). s (d0 n)\neval eN : Nat = dN z",
    ),
];

/// Every command that takes a file.
const COMMANDS: [&str; 7] = [
    "check",
    "check --derivation=text",
    "check --emit=agda",
    "check --emit=rocq",
    "eval",
    "eval --trace",
    "test --seed 1 --cases 1 --file",
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut suites = gainsay_properties::suites();
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == RUN) {
        let clock = Instant::now();
        let before = processor_seconds();
        let exit = gainsay::run(&suites, arguments.iter().map(Into::into));
        let is_usage_error = exit == std::process::ExitCode::from(USAGE_ERROR);
        let spent = processor_seconds().zip(before).map_or(clock.elapsed().as_secs_f64(), |(now, before)| now - before);
        let seconds = if is_usage_error { f64::NAN } else { spent };
        eprintln!("\n{seconds} {}", measuring::peak_megabytes().unwrap_or(f64::NAN));
        return Ok(());
    }
    let is_named = |suite: &Suite| arguments.iter().any(|name| name == suite.calculus().name());
    if suites.iter().any(is_named) {
        suites.retain(is_named);
    }
    if !arguments.iter().any(|argument| argument == "files") {
        by_size(&suites);
    }
    by_length(&suites)
}

fn by_size(suites: &[Suite]) {
    println!("At ten times the size:\ncalculus   mean nodes  decided  cost for a node");
    for suite in suites {
        let (_, _, small) = search(suite, DEFAULT_SIZE, 10_000);
        let (nodes, decided, large) = search(suite, 10 * DEFAULT_SIZE, 1000);
        println!("{:<9}  {nodes:>10.0}  {:>6.0}%  {:>14.2}×", suite.calculus().name(), 100.0 * decided, large / small);
    }
    println!();
}

fn by_length(suites: &[Suite]) -> Result<(), Box<dyn Error>> {
    println!("On a file ten times longer:\ncalculus   command                           time  memory");
    let folder = tempfile::tempdir()?;
    for suite in suites {
        let short = write_file(folder.path(), suite, DEFINITIONS)?;
        let long = write_file(folder.path(), suite, 10 * DEFINITIONS)?;
        for command in COMMANDS {
            let (short, long) = (cost(command, &short)?, cost(command, &long)?);
            // A calculus may have no translation for a prover.
            if short[0].is_finite() {
                let (time, memory) = (long[0] / short[0], long[1] / short[1]);
                println!("{:<9}  {command:<30}  {time:>5.1}×  {memory:>5.1}×", suite.calculus().name());
            }
        }
    }
    Ok(())
}

/// The processor time of this thread so far, where the system tells it. Other work on the machine hardly changes it.
fn processor_seconds() -> Option<f64> {
    // The figure is brought up to date when the thread gives way.
    std::thread::yield_now();
    let nanoseconds =
        std::fs::read_to_string("/proc/thread-self/schedstat").ok()?.split(' ').next()?.parse::<f64>().ok()?;
    (nanoseconds > 0.0).then_some(nanoseconds / 1e9)
}

/// The exit status for a command line that makes no sense.
const USAGE_ERROR: u8 = 2;

/// The mean nodes of a subject-reduction case, the share of tries that are decided, and the seconds for a node.
fn search(suite: &Suite, size: u32, cases: u64) -> (f64, f64, f64) {
    let mut settings = Settings::new(1);
    (settings.size, settings.jobs) = (size, 1);
    let Some(property) = suite.property("subject-reduction") else { return (f64::NAN, f64::NAN, f64::NAN) };
    let mut run = Run::new(property, &settings);
    let report = run.advance(Budget::Cases(cases), &mut |_| ());
    let nodes: f64 = report.sizes().map(|(nodes, cases)| nodes as f64 * cases as f64).sum();
    (nodes / report.cases as f64, report.cases as f64 / report.attempts() as f64, report.elapsed.as_secs_f64() / nodes)
}

/// The seconds and the megabytes that `command` takes on `file`: the least of three processes. A second run in one
/// process would flatter the short file, whose memory the allocator keeps.
fn cost(command: &str, file: &Path) -> Result<[f64; 2], Box<dyn Error>> {
    let mut least = [f64::INFINITY; 2];
    for _ in 0..3 {
        let mut process = Command::new(std::env::current_exe()?);
        let ran = process.arg(RUN).args(command.split(' ')).arg(file).stdout(Stdio::null()).output()?;
        let notes = String::from_utf8(ran.stderr)?;
        for (least, figure) in least.iter_mut().zip(notes.lines().last().unwrap_or_default().split(' ')) {
            *least = least.min(figure.parse()?);
        }
    }
    Ok(least)
}

/// Writes a file with so many `definitions`, which must be accepted.
fn write_file(folder: &Path, suite: &Suite, definitions: usize) -> Result<std::path::PathBuf, Box<dyn Error>> {
    let calculus = suite.calculus();
    let (_, preamble, template) = FILES.iter().find(|file| file.0 == calculus.name()).ok_or("no file for it")?;
    let mut text = preamble.to_string();
    for number in 1..=definitions {
        let numbered = |text: String, stem: &str| text.replace(&format!("{stem}N"), &format!("{stem}{number}"));
        text.push('\n');
        text += &["c", "d", "e", "q"].into_iter().fold(template.replace("dP", &format!("d{}", number - 1)), numbered);
    }
    let verdict = calculus.check(&text, &suite.probe(&Default::default())).verdict;
    verdict.map_err(|error| error.render("the file", &text))?;
    let path = folder.join(format!("{definitions}.{}", calculus.extension()));
    std::fs::write(&path, text)?;
    Ok(path)
}

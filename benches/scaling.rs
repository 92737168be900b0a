//! How cost grows: with the size of the generated programs, and with the length of a file that is checked.
//!
//! Each file is checked in a process of its own, so that its peak memory is its own.

mod measuring;

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use gainsay_engine::{Budget, DEFAULT_SIZE, Rules, Run, Settings, Suite};

const CHECK: &str = "--check";

/// The definitions in the shorter file.
const DEFINITIONS: usize = 4000;

/// For each calculus: a preamble that declares `d0`, and a definition of `dN` from the one before it, `dP`.
const FILES: [(&str, &str, &str); 6] = [
    ("trellys", "def d0 := \\x : Nat. x", "def dN := \\x : Nat. S (d0 x)"),
    (
        "mugda",
        "data Nat : Set { z : Nat; s : Nat -> Nat }\nlet d0 : Nat -> Nat = s",
        "fun dN : Nat -> Nat { dN z = z; dN (s n) = dP (dN n) }",
    ),
    ("pts", "assume A : *\nassume d0 : A → A", "assume dN : A → A\ndef eN = λx : A. dP (dN x)"),
    ("coc-mu", "assume A : *\nassume d0 : A → A", "assume dN : A → A\ndef eN = λx : A. dP (dN x)"),
    (
        "cedilleum",
        "module M .\nd0 : ∀ A : ★ . A ➔ A = Λ A . λ x . x .",
        "dN : ∀ A : ★ . A ➔ A = Λ A . λ x . dP · A x .",
    ),
    ("caledon", "defn d0 : prop", "defn dN : prop | cN = dP -> dN"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let suites = gainsay_properties::suites();
    if let [calculus, definitions] = &std::env::args().skip_while(|it| it != CHECK).skip(1).collect::<Vec<_>>()[..] {
        return check(
            suites.iter().find(|it| it.calculus().name() == calculus).ok_or("no such calculus")?,
            definitions.parse()?,
        );
    }
    println!("           at ten times the size:                   a file ten times longer:");
    println!("calculus   mean nodes  decided  cost for a node      time  memory");
    for suite in &suites {
        let name = suite.calculus().name();
        let [(_, _, small), (nodes, decided, large)] =
            [(DEFAULT_SIZE, 10_000), (10 * DEFAULT_SIZE, 1000)].map(|(size, cases)| search(suite, size, cases));
        let (short, long) = (checked(name, DEFINITIONS)?, checked(name, 10 * DEFINITIONS)?);
        let (cost, time, memory) = (large / small, long[0] / short[0], long[1] / short[1]);
        println!("{name:<9}  {nodes:>10.0}  {:>6.0}%  {cost:>14.2}×  {time:>7.1}×  {memory:>5.1}×", 100.0 * decided);
    }
    Ok(())
}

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

/// The seconds and the megabytes that it takes to check a file: the least of five processes. A second check in one
/// process would flatter the short file, whose memory the allocator keeps.
fn checked(calculus: &str, definitions: usize) -> Result<Vec<f64>, Box<dyn Error>> {
    let mut least = vec![f64::INFINITY; 2];
    for _ in 0..5 {
        let ran = Command::new(std::env::current_exe()?).args([CHECK, calculus, &definitions.to_string()]).output()?;
        if !ran.status.success() {
            return Err(String::from_utf8_lossy(&ran.stderr).into());
        }
        for (least, figure) in least.iter_mut().zip(String::from_utf8(ran.stdout)?.split_whitespace()) {
            *least = least.min(figure.parse()?);
        }
    }
    Ok(least)
}

/// Prints the time and the peak memory.
fn check(suite: &Suite, definitions: usize) -> Result<(), Box<dyn Error>> {
    let (_, preamble, template) =
        FILES.iter().find(|file| file.0 == suite.calculus().name()).ok_or("no file for it")?;
    let definition = |number: usize| {
        let numbered = |text: String, stem: &str| text.replace(&format!("{stem}N"), &format!("{stem}{number}"));
        ["c", "d", "e"].into_iter().fold(template.replace("dP", &format!("d{}", number - 1)), numbered)
    };
    let text =
        std::iter::once(preamble.to_string()).chain((1..=definitions).map(definition)).collect::<Vec<_>>().join("\n");
    let clock = Instant::now();
    let checked = suite.calculus().check(&text, &suite.probe(&Rules::default()));
    let seconds = clock.elapsed().as_secs_f64();
    checked.verdict.map_err(|it| it.render("the file", &text))?;
    println!("{seconds} {}", measuring::peak_megabytes().unwrap_or(f64::NAN));
    Ok(())
}

//! How many programs of `cic` a prover answers about in a second: under `gainsay diff`, and when the same kind of
//! programs are written beforehand and given to it in batches. The ratio shows how much of the time is the prover's.
//!
//! Then, for each checker of `tests/faults/checkers`, which is ours with a switch off, how soon `diff` catches it.

use std::error::Error;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Instant;

use gainsay_engine::{Choices, DEFAULT_SIZE, Probe};
use gainsay_provers::{PROVERS, Prover, Request, Wanted};
use serde_json::Value;

/// How many processes' worth of programs to measure on.
const BATCHES: usize = 3;
const MOST_CASES: usize = 9000;

fn main() -> Result<(), Box<dyn Error>> {
    println!("prover  batched/s  diff/s  diff / batched");
    for prover in PROVERS.iter().filter(|prover| prover.format.export("cic").is_ok()) {
        let cases = (BATCHES * prover.files_per_process).min(MOST_CASES);
        let folder = tempfile::tempdir()?;
        let out = folder.path().to_string_lossy();
        // A run that shrinks a finding would measure that.
        let diff = format!(
            "diff cic --with {} --cases {cases} --jobs 1 --keep-going --shrink-time 0.001 --out",
            prover.format.name
        );
        let Ok(json) = gainsay(&diff, &[&out]) else {
            println!("{:8}is not installed", prover.format.name);
            continue;
        };
        let ours = cases as f64 / json["seconds"].as_f64().ok_or("diff gave no time")?;
        let theirs = batched(prover, cases)?;
        println!("{:8}{theirs:9.0}{ours:8.0}{:16.2}", prover.format.name, ours / theirs);
    }
    wrong_checkers()
}

fn wrong_checkers() -> Result<(), Box<dyn Error>> {
    println!("\n{:40} cases  nodes", "wrong checker");
    for folder in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/faults/checkers"))? {
        let (folder, out) = (folder?, tempfile::tempdir()?);
        for witness in fs::read_dir(folder.path())? {
            let calculus = folder.file_name().display().to_string();
            let switch = format!("{calculus}/{}", witness?.path().file_stem().unwrap_or_default().display());
            let checker = format!("'{}' check --switch {switch} {{}}", env!("CARGO_BIN_EXE_gainsay"));
            let more = ["--out", &out.path().to_string_lossy(), "--command", &checker];
            let json = gainsay(&format!("diff {calculus} --cases 5000"), &more)?;
            let nodes =
                json["disagreements"][0]["counterexample_nodes"].as_u64().ok_or(format!("{switch} is missed"))?;
            println!("{switch:40}{:>6}{nodes:7}", json["cases"].to_string());
        }
    }
    Ok(())
}

fn gainsay(arguments: &str, more: &[&str]) -> Result<Value, Box<dyn Error>> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gainsay"));
    let output = command.args(arguments.split(' ')).args(more).args(["--seed", "1", "--json"]).output()?;
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// The rate on programs of which two in three are near misses, as under `diff`.
fn batched(prover: &Prover, cases: usize) -> Result<f64, Box<dyn Error>> {
    let (suite, probe) = (gainsay_properties::cic::suite(), Probe::repaired());
    let export = prover.format.export("cic")?;
    let mut seeds = 0..;
    let mut file = |number: usize| {
        let wanted = Wanted { near_miss: !number.is_multiple_of(3), without: &[], is_narrowed: false };
        let draw = |seed| export.generate(suite.calculus(), &mut Choices::from_seed(seed, DEFAULT_SIZE), wanted);
        seeds.by_ref().filter_map(draw).find_map(|text| export.question(&text, &probe).ok())
    };
    let files: Vec<_> = (0..cases).filter_map(&mut file).collect();
    let mut seconds = 0.0;
    for batch in files.chunks(prover.files_per_process) {
        let folder = tempfile::tempdir()?;
        let mut input = prover.preamble.to_owned();
        for (number, file) in batch.iter().enumerate() {
            input += &(prover.request)(&Request { file, number, folder: folder.path(), has_flags: false })?;
        }
        fs::write(folder.path().join("input"), input)?;
        let mut command = Command::new(prover.programs[0]);
        command.args((prover.arguments)(prover.programs[0])).current_dir(folder.path()).env("LC_ALL", "C.UTF-8");
        if let Some(script) = &prover.script {
            fs::write(folder.path().join(script.name), script.text)?;
            command.args(script.arguments).arg(script.name);
        }
        command.stdin(File::open(folder.path().join("input"))?).stdout(Stdio::null()).stderr(Stdio::null());
        let clock = Instant::now();
        command.status()?;
        seconds += clock.elapsed().as_secs_f64();
    }
    Ok(files.len() as f64 / seconds)
}

//! How many subject-reduction cases each calculus generates, checks and steps in a second, and in how much memory.
//!
//! Each calculus is measured in a process of its own, so that its peak memory is its own.

use std::error::Error;
use std::process::Command;

use gainsay_engine::{Budget, Property, Report, Run, Settings, Status};

/// The same as the command line's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const CASES: u64 = 30_000;
const MEASURE: &str = "--measure";

fn main() -> Result<(), Box<dyn Error>> {
    let suites = gainsay_properties::suites();
    let mut properties = suites.iter().filter_map(|suite| suite.property("subject-reduction"));
    if let Some(name) = std::env::args().skip_while(|argument| argument != MEASURE).nth(1) {
        return measure(properties.find(|property| property.name() == name).ok_or("no such property")?);
    }
    println!("calculus   median nodes  cases/s, one job  two jobs / one  peak MB  peak / peak at a tenth");
    for property in properties {
        if !Command::new(std::env::current_exe()?).args([MEASURE, &property.name()]).status()?.success() {
            return Err(format!("{} could not be measured", property.name()).into());
        }
    }
    Ok(())
}

fn measure(property: &Property) -> Result<(), Box<dyn Error>> {
    run(property, 2, CASES / 10)?;
    let early = peak_megabytes();
    let (one, two) = (run(property, 1, CASES)?, run(property, 2, CASES)?);
    let memory = match early.zip(peak_megabytes()) {
        Some((early, peak)) => format!("{peak:>7.0}  {:>22.2}", peak / early),
        None => "(memory is measured on Linux only)".to_owned(),
    };
    println!(
        "{:<9}  {:>12}  {:>16.0}  {:>14.2}  {memory}",
        property.calculus(),
        one.median_nodes(),
        one.cases as f64 / one.elapsed.as_secs_f64(),
        one.elapsed.div_duration_f64(two.elapsed),
    );
    Ok(())
}

/// Only decided cases count towards the rate; the time includes the discards.
fn run(property: &Property, jobs: usize, cases: u64) -> Result<Report, String> {
    let mut settings = Settings::new(1);
    settings.jobs = jobs;
    let report = Run::new(property, &settings).advance(Budget::Cases(cases), &mut |_| ()).clone();
    match report.status() {
        Status::Held => Ok(report),
        status => Err(format!("{} is {}", property.name(), status.name())),
    }
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix("kB")?;
    Some(kibibytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

//! How many subject-reduction cases each calculus generates, checks and steps in a second, and in how much memory.
//!
//! Each calculus is measured in a process of its own, so that its peak memory is its own. If `racket` is installed,
//! each rate is also given as a multiple of that of Redex's typed generator on the simply typed λ-calculus.

mod measuring;

use std::error::Error;
use std::process::Command;

use gainsay_engine::{Budget, Property, Report, Run, Settings, Status};
use gainsay_peers::racket;

use self::measuring::peak_megabytes;

const CASES: u64 = 30_000;
const MEASURE: &str = "--measure";

fn main() -> Result<(), Box<dyn Error>> {
    let suites = gainsay_properties::suites();
    let mut properties = suites.iter().filter_map(|suite| suite.property("subject-reduction"));
    if let [name, redex] = &std::env::args().skip_while(|it| it != MEASURE).skip(1).collect::<Vec<_>>()[..] {
        return measure(
            properties.find(|property| property.name() == *name).ok_or("no such property")?,
            redex.parse()?,
        );
    }
    // Redex seldom finds this bug, so it spends its time on cases that hold, as we do.
    let redex = racket::is_installed().then(|| racket::measure("stlc+lists/stlc-4", 10)).transpose()?;
    let redex = redex.map_or(f64::NAN, |measured| measured.cases as f64 / measured.seconds);
    println!("Redex: {redex:.0} cases a second");
    println!("calculus   median nodes  cases/s, one job  / Redex  two jobs / one  peak MB  peak / peak at a tenth");
    for property in properties {
        let arguments = [MEASURE, &property.name(), &redex.to_string()];
        if !Command::new(std::env::current_exe()?).args(arguments).status()?.success() {
            return Err(format!("{} could not be measured", property.name()).into());
        }
    }
    Ok(())
}

fn measure(property: &Property, redex: f64) -> Result<(), Box<dyn Error>> {
    run(property, 2, CASES / 10)?;
    let early = peak_megabytes();
    let (one, two) = (run(property, 1, CASES)?, run(property, 2, CASES)?);
    let memory = match early.zip(peak_megabytes()) {
        Some((early, peak)) => format!("{peak:>7.0}  {:>22.2}", peak / early),
        None => "(memory is measured on Linux only)".to_owned(),
    };
    let rate = one.cases as f64 / one.elapsed.as_secs_f64();
    println!(
        "{:<9}  {:>12}  {rate:>16.0}  {:>7.0}  {:>14.2}  {memory}",
        property.calculus(),
        one.median_nodes(),
        rate / redex,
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

//! How soon the bugs of Redex's and Etna's benchmarks are found: ten trials for each, on one thread.
//!
//! `redex` or `etna` as an argument runs only that part. Redex runs beside ours if `racket` is installed.
//! With `rules`, the models are the rules files, and our generators are derived from those.

use std::error::Error;
use std::time::Duration;

use gainsay_engine::Budget;
use gainsay_peers::{Task, etna, from_rules, racket, redex};

use gainsay_allocator as _;

const TRIALS: u32 = 10;

/// The seconds after which a search is given up, ours or Redex's.
const CAP: u32 = 20;

/// The mean times of the slowest tasks under Etna's hand-written Haskell generators, in seconds, on a 2.0 GHz Xeon.
const ETNA_BASELINES: [f64; 2] = [0.072, 0.399];

/// Means over the trials. One that finds nothing counts with its cap.
struct Trials {
    found: u32,
    seconds: f64,
    cases: f64,
    nodes: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let parts: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_given = |part: &str| parts.iter().any(|given| given == part);
    let is_wanted = |part: &str| is_given(part) || !(is_given("etna") || is_given("redex"));
    let models = if is_given("rules") { from_rules::twins } else { std::convert::identity };
    if is_wanted("etna") {
        against_etna(models);
    }
    if is_wanted("redex") { against_redex(&models(redex::tasks())) } else { Ok(()) }
}

fn trials(task: &Task) -> Trials {
    let budget = Budget::Time(Duration::from_secs(CAP.into()));
    let reports: Vec<_> = (1..=TRIALS).map(|seed| task.hunt(seed.into(), budget)).collect();
    let sizes: Vec<_> =
        reports.iter().filter_map(|report| Some(report.counterexample.as_ref()?.nodes as f64)).collect();
    Trials {
        found: sizes.len() as u32,
        seconds: reports.iter().map(|report| report.elapsed.as_secs_f64()).sum::<f64>() / f64::from(TRIALS),
        cases: reports.iter().map(|report| report.attempts() as f64).sum::<f64>() / f64::from(TRIALS),
        nodes: sizes.iter().sum::<f64>() / sizes.len().max(1) as f64,
    }
}

const HEADING: &str = "task                                found        ms     cases  nodes";

fn row(task: &Task, Trials { found, seconds, cases, nodes }: &Trials) -> String {
    format!("{:<34}  {found:>2}/{TRIALS}  {:>8.3}  {cases:>8.1}  {nodes:>5.1}", task.name, seconds * 1e3)
}

fn against_etna(models: fn(Vec<Task>) -> Vec<Task>) {
    for (suite, baseline) in etna::suites().iter().zip(ETNA_BASELINES) {
        println!("{HEADING}");
        let tasks = models(etna::tasks(suite));
        let results: Vec<_> = tasks.iter().map(trials).collect();
        tasks.iter().zip(&results).for_each(|(task, trials)| println!("{}", row(task, trials)));
        let solved = results.iter().filter(|trials| trials.found == TRIALS).count();
        let slowest = results.iter().map(|trials| trials.seconds).fold(0.0, f64::max);
        println!(
            "{}: {solved} of {} tasks solved. The slowest takes {:.2} ms, {:.0} times less than the baseline's {:.0} ms.\n",
            suite.calculus().name(),
            tasks.len(),
            slowest * 1e3,
            baseline / slowest,
            baseline * 1e3,
        );
    }
}

fn against_redex(tasks: &[Task]) -> Result<(), Box<dyn Error>> {
    let has_racket = racket::is_installed();
    println!("{HEADING}{}", if has_racket { "  Redex: finds         ms      ratio" } else { "" });
    let (mut solved, mut solved_by_redex, mut logarithms) = (0, 0, 0.0);
    for task in tasks {
        let ours = trials(task);
        solved += usize::from(ours.found == TRIALS);
        print!("{}", row(task, &ours));
        if has_racket {
            let theirs = racket::measure(&task.name, CAP)?;
            let seconds = theirs.seconds.min(CAP.into()) / theirs.counterexamples.max(1) as f64;
            solved_by_redex += usize::from(theirs.counterexamples > 0);
            logarithms += (seconds / ours.seconds).ln();
            print!("  {:>12}  {:>9.1}  {:>9.0}", theirs.counterexamples, seconds * 1e3, seconds / ours.seconds);
        }
        println!();
    }
    println!("redex: {solved} of {} bugs found in every trial.", tasks.len());
    if has_racket {
        let mean = (logarithms / tasks.len() as f64).exp();
        println!("Redex finds {solved_by_redex} within {CAP} s. In geometric mean it takes {mean:.0} times as long.");
    } else {
        println!("Install racket to run Redex beside this.");
    }
    Ok(())
}

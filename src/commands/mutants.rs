//! `gainsay mutants`.

use gainsay_engine::{Budget, Counterexample, Hunt, Property, Rules, Settings, Strategy, Suite};
use serde_json::json;

use crate::arguments::Mutants;
use crate::campaign::Folder;
use crate::exit::{Error, Exit};
use crate::load::{self, Specification};
use crate::progress::Progress;
use crate::scoreboard::{self, Score, Scoreboard};
use crate::table::Table;
use crate::{output, results, select};

/// One hunt that ended in a counterexample.
struct Find {
    seconds: f64,
    cases: u64,
    counterexample: Counterexample,
}

pub(super) fn run(suites: &[Suite], arguments: &Mutants) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.family.spec.as_deref())?;
    let suites = load::narrow(suites, specification.as_ref(), &arguments.selectors)?;
    let (switches, properties) = selection(suites, arguments)?;
    let mut settings = arguments.search.settings(Rules::default());
    if arguments.search.strategy.is_none() {
        settings.strategy = Strategy::Guided;
    }
    let mut progress = Progress::new(switches.len() * arguments.trials as usize);
    let folder = arguments.out.as_deref().map(Folder::open).transpose()?;
    let mut board = Scoreboard { seed: settings.seed, results: Vec::new() };
    folder.iter().try_for_each(|folder| board.begin_in(folder))?;
    let mut written = Ok(());
    for switch in switches {
        let mut finds = Vec::new();
        for trial in 0..arguments.trials {
            progress.describe(switch.clone(), 0.0);
            let mut settings = settings.clone();
            settings.seed = settings.seed.wrapping_add(trial.into());
            settings.rules = Rules::default().flip(&switch);
            finds.extend(hunt(&properties, &settings, arguments));
            progress.next_task();
        }
        board.results.push(score(switch, arguments.trials, &finds));
        written = folder.iter().try_for_each(|folder| board.write(folder));
    }
    drop(progress);
    let (found, switches) = (board.results.iter().filter(|it| it.found == it.trials).count(), board.results.len());
    if arguments.json {
        output::json([json!(board)])?;
    } else {
        let buckets = scoreboard::bucket_counts(board.results.iter()).map(|(name, count)| format!("{name}: {count}"));
        output::line(format_args!("{}\n\nBy the median hunt, within {}", table(&board.results), buckets.join(", ")))?;
        output::line(format_args!("{found} of {switches} switches refuted in every trial (--seed {})", board.seed))?;
    }
    written.map(|()| if found == switches { Exit::Success } else { Exit::Undecided })
}

/// The switches to flip, and the properties to hunt with.
fn selection<'a>(suites: &'a [Suite], arguments: &Mutants) -> Result<(Vec<String>, Vec<&'a Property>), Error> {
    let is_switch = |name: &String| suites.iter().flat_map(Suite::switch_names).any(|switch| switch == *name);
    let (named, selectors): (Vec<_>, Vec<_>) = arguments.selectors.iter().cloned().partition(is_switch);
    let properties = select::properties(suites, &selectors)?;
    let calculi = select::calculi(properties.iter().copied());
    let switches = if named.is_empty() && arguments.switches.is_empty() {
        let selected = suites.iter().filter(|suite| calculi.contains(&suite.calculus().name()));
        selected.flat_map(Suite::switch_names).collect()
    } else {
        let names = named.iter().chain(&arguments.switches);
        names.map(|name| select::switch(suites, &calculi, name)).collect::<Result<_, _>>()?
    };
    Ok((switches, properties))
}

fn hunt(properties: &[&Property], settings: &Settings, arguments: &Mutants) -> Option<Find> {
    let is_affected = |property: &&Property| settings.rules.flipped_in(property.calculus()).next().is_some();
    let mut hunt = Hunt::new(properties.iter().copied().filter(is_affected), settings);
    let counterexample = hunt.advance(Budget::Time(arguments.time), &mut |_, _| ())?.clone();
    if let Some(out) = &arguments.out {
        results::save(&counterexample, out);
    }
    Some(Find { seconds: hunt.elapsed().as_secs_f64(), cases: hunt.cases(), counterexample })
}

fn score(switch: String, trials: u32, finds: &[Find]) -> Score {
    fn median<T: PartialOrd + Copy>(values: impl Iterator<Item = T>) -> Option<T> {
        let mut values: Vec<_> = values.collect();
        values.sort_by(|one, other| one.partial_cmp(other).unwrap_or(std::cmp::Ordering::Equal));
        values.get(values.len() / 2).copied()
    }
    let counterexamples = || finds.iter().map(|find| &find.counterexample);
    let properties = || counterexamples().map(|counterexample| &counterexample.property);
    let (found, median_seconds) = (finds.len() as u32, median(finds.iter().map(|find| find.seconds)));
    Score {
        switch,
        trials,
        found,
        median_seconds,
        most_seconds: finds.iter().map(|find| find.seconds).max_by(f64::total_cmp),
        median_cases: median(finds.iter().map(|find| find.cases)),
        property: properties().max_by_key(|&property| properties().filter(|&other| other == property).count()).cloned(),
        counterexample_nodes: median(counterexamples().map(|counterexample| counterexample.nodes)),
        most_lines: counterexamples().map(|counterexample| counterexample.program.lines().count()).max(),
        bucket: scoreboard::bucket(median_seconds.filter(|_| found == trials)).to_owned(),
    }
}

fn table(scores: &[Score]) -> Table {
    fn or_dash(value: Option<impl ToString>) -> String {
        value.map_or_else(|| "-".to_owned(), |value| value.to_string())
    }
    let numbers = ["found", "seconds", "cases", "nodes", "most lines", "bucket"];
    let mut table = Table::new(&["switch", "refutes"], &numbers);
    for score in scores {
        table.row(&[
            &score.switch,
            &or_dash(score.property.as_ref()),
            &format!("{}/{}", score.found, score.trials),
            &or_dash(score.median_seconds.map(|seconds| format!("{seconds:.2}"))),
            &or_dash(score.median_cases),
            &or_dash(score.counterexample_nodes),
            &or_dash(score.most_lines),
            &score.bucket,
        ]);
    }
    table
}

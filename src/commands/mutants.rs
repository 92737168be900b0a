//! `gainsay mutants`.

use gainsay_engine::{Budget, Counterexample, Hunt, Property, Rules, Settings, Suite};
use serde_json::{Value, json};

use crate::arguments::Mutants;
use crate::exit::{Error, Exit};
use crate::load::{self, Specification};
use crate::progress::Progress;
use crate::table::Table;
use crate::{output, results, select};

/// One hunt that ended in a counterexample.
struct Find {
    seconds: f64,
    cases: u64,
    counterexample: Counterexample,
}

/// The hunts for one switch.
struct Score {
    switch: String,
    trials: u32,
    finds: Vec<Find>,
}

pub(super) fn run(suites: &[Suite], arguments: &Mutants) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.family.spec.as_deref())?;
    let suites = load::narrow(suites, specification.as_ref(), &arguments.selectors)?;
    let (switches, properties) = selection(suites, arguments)?;
    let settings = arguments.search.settings(Rules::default());
    let mut progress = Progress::new(switches.len() * arguments.trials as usize);
    let mut scores = Vec::new();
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
        scores.push(Score { switch, trials: arguments.trials, finds });
    }
    drop(progress);
    let found = scores.iter().filter(|score| score.finds.len() == score.trials as usize).count();
    if arguments.json {
        output::json([
            json!({ "seed": settings.seed, "results": scores.iter().map(Score::to_json).collect::<Value>() }),
        ])?;
    } else {
        let summary = format!("{found} of {} switches refuted in every trial (--seed {})", scores.len(), settings.seed);
        output::line(format_args!("{}\n\n{summary}", table(&scores)))?;
    }
    Ok(if found == scores.len() { Exit::Success } else { Exit::Undecided })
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
    let cases = hunt.runs().iter().map(|run| run.report().cases).sum();
    Some(Find { seconds: hunt.elapsed().as_secs_f64(), cases, counterexample })
}

impl Score {
    /// The median over the hunts that ended in a counterexample.
    fn median<T: PartialOrd + Copy>(&self, measure: impl Fn(&Find) -> T) -> Option<T> {
        let mut values: Vec<_> = self.finds.iter().map(measure).collect();
        values.sort_by(|one, other| one.partial_cmp(other).unwrap_or(std::cmp::Ordering::Equal));
        values.get(values.len() / 2).copied()
    }

    /// The property that was refuted most often.
    fn property(&self) -> Option<&str> {
        let properties = || self.finds.iter().map(|find| find.counterexample.property.as_str());
        properties().max_by_key(|&property| properties().filter(|&other| other == property).count())
    }

    fn most_lines(&self) -> Option<usize> {
        self.finds.iter().map(|find| find.counterexample.program.lines().count()).max()
    }

    fn to_json(&self) -> Value {
        json!({
            "switch": self.switch,
            "trials": self.trials,
            "found": self.finds.len(),
            "median_seconds": self.median(|find| find.seconds),
            "most_seconds": self.finds.iter().map(|find| find.seconds).max_by(f64::total_cmp),
            "median_cases": self.median(|find| find.cases),
            "property": self.property(),
            "counterexample_nodes": self.median(|find| find.counterexample.nodes),
            "most_lines": self.most_lines(),
        })
    }
}

fn table(scores: &[Score]) -> Table {
    fn or_dash(value: Option<impl ToString>) -> String {
        value.map_or_else(|| "-".to_owned(), |value| value.to_string())
    }
    let mut table = Table::new(&["switch", "refutes"], &["found", "seconds", "cases", "nodes", "most lines"]);
    for score in scores {
        table.row(&[
            &score.switch,
            &or_dash(score.property()),
            &format!("{}/{}", score.finds.len(), score.trials),
            &or_dash(score.median(|find| find.seconds).map(|seconds| format!("{seconds:.2}"))),
            &or_dash(score.median(|find| find.cases)),
            &or_dash(score.median(|find| find.counterexample.nodes)),
            &or_dash(score.most_lines()),
        ]);
    }
    table
}

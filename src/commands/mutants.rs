//! `gainsay mutants`.

use gainsay_engine::select;
use gainsay_engine::{Evidence, Find, Hunters, Property, Rules, Strategy, Suite, SwitchKind};
use serde_json::json;

use crate::arguments::Mutants;
use crate::campaign::scoreboard::{self, Score, Scoreboard};
use crate::campaign::{self, Folder, Stored};
use crate::exit::{Error, Exit};
use crate::load::{self, Specification};
use crate::output;
use crate::progress::Progress;
use crate::table::Table;

pub(super) fn run(suites: &[Suite], arguments: &Mutants) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.family.spec.as_deref())?;
    let suites = load::narrow(suites, specification.as_ref(), &arguments.selectors)?;
    let (switches, properties) = selection(suites, arguments)?;
    let mut settings = arguments.search.settings(Rules::default());
    settings.evidence = arguments.evidence;
    if arguments.search.strategy.is_none() && !arguments.blind {
        settings.strategy = Strategy::Guided;
    }
    let mut board = Scoreboard {
        seed: settings.seed,
        blind: Some(arguments.blind || settings.strategy != Strategy::Guided),
        only_evidence: settings.evidence,
        refuted_at_baseline: Vec::new(),
        results: Vec::new(),
    };
    let folder = arguments.out.as_deref().map(Folder::open).transpose()?;
    if let Some(folder) = &folder {
        board.begin_in(folder)?;
    }
    for remark in suites.iter().flat_map(|suite| suite.calculus().remarks()) {
        output::note(format_args!("note: {remark}"));
    }
    let mut hunters = Hunters::new(&properties, &settings);
    warn_of_excluded(&mut hunters, &mut board);
    let mut progress = Progress::new(switches.len() * arguments.trials as usize);
    let mut written = Ok(());
    for switch in switches {
        let mut finds = Vec::new();
        for trial in 0..arguments.trials {
            progress.describe(switch.clone(), 0.0);
            let mut settings = settings.clone();
            settings.seed = settings.seed.wrapping_add(trial.into());
            settings.rules = Rules::default().flip(&switch);
            let find = hunters.hunt(&settings, arguments.blind, arguments.time);
            warn_of_excluded(&mut hunters, &mut board);
            if let (Some(find), Some(out)) = (&find, &arguments.out) {
                campaign::save(&find.counterexample, out);
            }
            finds.extend(find);
            progress.done += 1;
        }
        let kind = kind_of(suites, &switch);
        board.results.push(score(switch, kind, arguments.trials, &finds));
        written = folder.as_ref().map_or(Ok(()), |folder| board.write(folder));
    }
    drop(progress);
    let exit = show(&board, arguments.json)?;
    written.map(|()| exit)
}

/// The switches to flip, and the properties to hunt with.
fn selection<'a>(suites: &'a [Suite], arguments: &Mutants) -> Result<(Vec<String>, Vec<&'a Property>), Error> {
    let is_switch = |name: &String| suites.iter().flat_map(Suite::switch_names).any(|switch| switch == *name);
    let (named, selectors): (Vec<_>, Vec<_>) = arguments.selectors.iter().cloned().partition(is_switch);
    let properties = select::properties(suites, &selectors)?;
    let mut properties = select::graded(properties, arguments.evidence)?;
    let calculi = select::calculi(properties.iter().copied());
    let switches: Vec<String> = if named.is_empty() && arguments.switches.is_empty() {
        let selected = suites.iter().filter(|suite| calculi.contains(&suite.calculus().name()));
        selected.flat_map(Suite::switch_names).collect()
    } else {
        let names = named.iter().chain(&arguments.switches);
        names.map(|name| select::switch(suites, &calculi, name)).collect::<Result<_, _>>()?
    };
    properties.retain(|property| switches.iter().any(|switch| switch.split('/').next() == Some(property.calculus())));
    Ok((switches, properties))
}

fn kind_of(suites: &[Suite], switch: &str) -> Option<SwitchKind> {
    let mut switches = suites.iter().flat_map(|suite| suite.switch_names().zip(suite.calculus().switches()));
    switches.find(|(name, _)| name == switch).map(|(_, switch)| switch.kind)
}

/// Enters the properties that have been found to fail with nothing flipped since this was last asked.
fn warn_of_excluded(hunters: &mut Hunters<'_>, board: &mut Scoreboard) {
    for (property, counterexample) in hunters.excluded.drain(..) {
        let shown = counterexample.map(|counterexample| format!("\n{counterexample}\n")).unwrap_or_default();
        output::note(format_args!("warning: {property} fails with nothing flipped, so it refutes no switch{shown}"));
        board.refuted_at_baseline.push(property);
    }
}

fn show(board: &Scoreboard, json: bool) -> Result<Exit, Error> {
    let found = board.results.iter().filter(|score| score.found == score.trials).count();
    let switches = board.results.len();
    if json {
        output::json([json!(board)])?;
    } else {
        let buckets = scoreboard::bucket_counts(board.results.iter()).map(|(name, count)| format!("{name}: {count}"));
        output::line(format_args!("{}\n\nBy the median hunt, within {}", table(&board.results), buckets.join(", ")))?;
        let method = board.method();
        output::line(format_args!(
            "{found} of {switches} switches refuted in every trial, {method} (--seed {})",
            board.seed
        ))?;
        if !board.refuted_at_baseline.is_empty() {
            output::line(format_args!("The baseline fails: {}", board.refuted_at_baseline.join(", ")))?;
        }
    }
    Ok(match board.refuted_at_baseline[..] {
        [] if found == switches => Exit::Success,
        [] => Exit::Undecided,
        _ => Exit::Failure,
    })
}

fn score(switch: String, kind: Option<SwitchKind>, trials: u32, finds: &[Find]) -> Score {
    fn median<T: PartialOrd + Copy>(values: impl Iterator<Item = T>) -> Option<T> {
        let mut values: Vec<_> = values.collect();
        values.sort_by(|one, other| one.partial_cmp(other).unwrap_or(std::cmp::Ordering::Equal));
        values.get(values.len() / 2).copied()
    }
    let counterexamples = || finds.iter().map(|find| &find.counterexample);
    let times_refuted = |property: &str| counterexamples().filter(|other| other.property == property).count();
    let commonest = counterexamples().max_by_key(|counterexample| times_refuted(&counterexample.property));
    let found = finds.len() as u32;
    let median_seconds = median(finds.iter().map(|find| find.seconds));
    Score {
        switch,
        kind,
        trials,
        found,
        median_seconds,
        most_seconds: finds.iter().map(|find| find.seconds).max_by(f64::total_cmp),
        median_cases: median(finds.iter().map(|find| find.cases)),
        property: commonest.map(|counterexample| counterexample.property.clone()),
        evidence: commonest.map(|counterexample| counterexample.evidence),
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
    let mut table = Table::new(&["switch", "kind", "refutes", "evidence"], &numbers);
    for score in scores {
        table.row(&[
            &score.switch,
            &or_dash(score.kind.map(SwitchKind::name)),
            &or_dash(score.property.as_ref()),
            &or_dash(score.evidence.map(Evidence::name)),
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

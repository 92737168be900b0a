//! `gainsay diff`: our verdicts against another checker's.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use gainsay_engine::oracle::{self, Stop, Symptoms};
use gainsay_engine::{Budget, Filing, Halt, Position, Run, SavedFailure, Settings, Shard, Suite};
use gainsay_provers::{Comparison, Terms};

use crate::arguments::{self, Diff};
use crate::campaign::{self, Checkpoints, ComparisonPlan, Extent, Folder, Plan, Record, Signals, Stored};
use crate::exit::{Error, Exit};
use crate::load::{self, Chosen, Loaded};
use crate::progress::Progress;
use crate::{output, results};

pub(super) fn run(suites: &[Suite], arguments: &Diff) -> Result<Exit, Error> {
    let (start, spec) = (Instant::now(), arguments.sources.family.spec.as_deref());
    if load::is_rules_file(&arguments.calculus) && spec.is_some() {
        return Err(Error::Usage(format!("{} is a rules file, so --spec has no place", arguments.calculus)));
    }
    let chosen = load::chosen(suites, &arguments.calculus, spec, &arguments.rules)?;
    let file = arguments.file.as_deref().map(|path| program(&chosen, path, arguments)).transpose()?;
    let signals = Signals::default();
    signals.hold_all();
    let exit = compare(&chosen, file.as_deref(), arguments, &signals, start);
    if signals.is_held() {
        output::note("interrupted");
    }
    signals.release();
    exit
}

fn program(Chosen { suite, specification, .. }: &Chosen, path: &Path, arguments: &Diff) -> Result<String, Error> {
    let Loaded { input, objection } =
        load::program(suite.calculus(), path, specification.as_ref(), &arguments.sources)?;
    if let Some(diagnostic) = objection {
        input.complain(&diagnostic);
        return Err(Error::Usage(format!("cannot put {} together", input.name())));
    }
    Ok(input.text)
}

/// Compares `file`, or else generated programs, and shows the results. The time counts from `start`.
fn compare(
    chosen: &Chosen,
    file: Option<&str>,
    arguments: &Diff,
    signals: &Signals,
    start: Instant,
) -> Result<Exit, Error> {
    let deadline = arguments.time.and_then(|time| start.checked_add(time.saturating_add(oracle::GRACE)));
    let halt = Halt { interrupt: Some(&signals.interrupt), called_off: None, deadline };
    let comparison = Comparison::new(terms(chosen, arguments), arguments.opponent(), halt)?;
    let known = causes_in(&arguments.known)?;
    let folder = arguments.out.as_deref().filter(|_| file.is_none()).map(Folder::open).transpose()?;
    let mut record = record(chosen, comparison.version(), folder.as_ref(), arguments)?;
    let (property, settings) = (comparison.property(), settings(&record, known, arguments, signals));
    if file.is_none() {
        record.budget =
            Some(arguments.time.map_or(Extent::Cases(arguments.cases().max(record.next)), |_| Extent::Time));
        record.tally.seconds += start.elapsed().as_secs_f64();
    }
    let position = Position::before(record.next, record.shard);
    let mut run = Run::resume_comparison(&property, &settings, position, record.tally.clone());
    let budget = arguments.time.map_or(Budget::Cases(arguments.cases()), Budget::Time);
    let mut checkpoints = Checkpoints::new(folder.as_ref());
    if let Some(program) = file {
        run.advance_on(program, budget).expect("an oracle takes any text");
    } else {
        let progress = Progress::new(1);
        run.advance_watched(budget, &mut |run| {
            progress.show(run, budget, settings.shard, true);
            if checkpoints.is_due(run) {
                record.record(run);
                checkpoints.write(&record);
            }
            signals.flow()
        });
    }
    let searched = run.stop().filter(|&stop| *stop != Stop::CalledOff).map_or(Ok(()), |stop| Err(stop.clone().into()));
    record.record(&run);
    record.finished = searched.is_ok() && !signals.is_held();
    match searched.and(checkpoints.write_last(&record)) {
        Err(error) if record.tally.findings.is_empty() => Err(error),
        searched => searched.and(results::show_comparison(&record, arguments.json)),
    }
}

fn terms(Chosen { suite, rules, specification }: &Chosen, arguments: &Diff) -> Terms {
    Terms {
        suite: suite.clone(),
        rules: rules.clone(),
        size: arguments.generation.size,
        without: arguments.without.clone(),
        is_narrowed: specification.is_some(),
        timeout: arguments.timeout,
        opponent: arguments.opponent_name().to_owned(),
        again: arguments.again(suite, rules),
    }
}

/// The comparison to go on with: that of `folder` if it is to be resumed, or else a new one.
fn record(chosen: &Chosen, version: Option<&str>, folder: Option<&Folder>, arguments: &Diff) -> Result<Record, Error> {
    let earlier = if arguments.resume { Record::read(arguments.failures())? } else { None };
    let seed = arguments.generation.seed.or(earlier.as_ref().and_then(|earlier| earlier.plan.seed));
    let plan = ComparisonPlan {
        release: Plan::RELEASE.to_owned(),
        calculus: chosen.suite.calculus().name().to_owned(),
        checker: arguments.opponent_name().to_owned(),
        checker_version: version.map(str::to_owned),
        checker_flags: arguments.checker_flags().map(|(_, value)| value).into(),
        has_normal_forms: arguments.with.is_some() || arguments.emit.is_some(),
        seed: arguments.file.is_none().then(|| seed.unwrap_or_else(|| arguments.generation.choose_seed())),
        size: arguments.generation.size,
        rules: chosen.rules.clone(),
        specification: chosen.specification.as_ref().map(|specification| specification.text().to_owned()),
        without: arguments.without.clone(),
        keep_going: arguments.keep_going,
        timeout: Some(arguments.timeout.as_secs_f64()),
    };
    let fresh = Record::new(plan, arguments.shard.unwrap_or(Shard::WHOLE));
    match (earlier, folder) {
        (Some(earlier), _) => earlier.resumed_as(&fresh, arguments.failures()),
        (None, Some(folder)) => fresh.begin_in(folder).map(|()| fresh),
        (None, None) => Ok(fresh),
    }
}

fn settings(
    Record { plan, shard, .. }: &Record,
    known: Vec<Symptoms>,
    arguments: &Diff,
    signals: &Signals,
) -> Settings {
    let mut settings = Settings::new(plan.seed.unwrap_or_default());
    settings.rules = plan.rules.clone();
    settings.size = plan.size;
    settings.shard = *shard;
    settings.keep_going = plan.keep_going;
    settings.jobs = arguments.jobs.map_or(settings.jobs, usize::from);
    settings.interrupt = Arc::clone(&signals.interrupt);
    settings.filing = Filing {
        known,
        most_findings: arguments.disagreements as usize,
        shrink_time: arguments.shrink_time,
        folder: arguments.failures().to_owned(),
    };
    settings
}

/// The causes that are saved in `folders`: each is a disagreement, or holds some.
fn causes_in(folders: &[PathBuf]) -> Result<Vec<Symptoms>, Error> {
    let mut causes = Vec::new();
    for folder in folders {
        fs::read_dir(folder).map_err(Error::io("read", folder))?;
        for saved in SavedFailure::folders_in(folder)?.iter().chain([folder]) {
            causes.extend(campaign::read::<Symptoms>(&saved.join(Symptoms::FILE))?);
        }
    }
    Ok(causes)
}

/// A folder is not trusted to name a program to run, so `replay` only says how to compare again.
pub(super) fn refuse_replay(saved: &SavedFailure) -> Result<(), Error> {
    let claim = saved.property.split_once('/').filter(|(_, name)| *name == Comparison::CLAIM.name);
    let Some((calculus, _)) = claim else { return Ok(()) };
    let file = saved.program_path.to_string_lossy();
    let words = ["gainsay", "diff", calculus, "--file", &file].map(str::to_owned);
    let spec = saved.rules_file.iter().flat_map(|path| ["--spec".to_owned(), path.to_string_lossy().into_owned()]);
    let again = shell_words::join(words.into_iter().chain(spec).chain(arguments::rule_words(&saved.rules)));
    Err(Error::Usage(format!(
        "this is a disagreement with another checker, which replay does not run. To compare again, add the --with or \
         --command in its explanation.txt to:\n    {again}"
    )))
}

//! Shrinks a disagreement against the other checker, within a time.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use gainsay_engine::{Choices, Claim, Counterexample, NotHeld, Property, Refutation, Trial};

use super::cause::Cause;
use super::checker::Theirs;
use super::compare::{Compared, Contest, Origin};
use super::explain;
use super::process::Limits;
use crate::exit::Error;

const AGREEMENT: Claim = Claim::new(super::CLAIM, "diff", "gainsay diff", "The other checker gives our verdict.");

/// While a hang is shrunk, a run that takes a tenth of the time limit, and at least this long, passes for one.
const SHORTEST_HANG: Duration = Duration::from_millis(100);

/// A smaller program gets ten times as long as the first took, and at least this. One that hangs is of no use.
const LEAST_WAIT: Duration = Duration::from_secs(2);

/// How long to wait for the shrinker once it is called off. That is enough for it to kill a checker.
const TIME_TO_STOP: Duration = Duration::from_millis(300);

/// Only address space, until it is used.
const STACK: usize = 64 << 20;

/// A disagreement that is as small as it could be made.
pub(super) struct Shrunk {
    pub(super) compared: Compared,
    /// How long the checker was given for it.
    pub(super) timeout: Duration,
    /// Whether the time was up, or a signal came, before shrinking had ended.
    pub(super) was_cut: bool,
}

/// Shrinks `found`: by the choices that made it, if its `origin` is given, and then as a term. It stops once the
/// program has one of the causes `seen`. All that it asks of the checker is within the `limits`, and their deadline.
pub(super) fn shrink(
    contest: &Arc<Contest>,
    found: &Compared,
    origin: Option<Origin>,
    seen: Vec<Cause>,
    limits: Limits<'static>,
) -> Result<Shrunk, Error> {
    let timeout = limits.time;
    let as_found = |was_cut| Ok(Shrunk { compared: found.clone(), timeout, was_cut });
    let is_hang = found.answer.theirs == Theirs::Hung;
    let quick = if is_hang { (timeout / 10).max(SHORTEST_HANG) } else { (found.took * 10).max(LEAST_WAIT) };
    let quick = quick.min(timeout);
    // A hang, or the crash of a prover that has had other files, is asked about again at the end.
    let needs_confirming = is_hang || matches!(found.answer.theirs, Theirs::Crashed(_)) && contest.checker.is_prover();
    let left = limits.deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
    let reserve = if needs_confirming { if is_hang { timeout } else { quick }.min(left / 2) } else { Duration::ZERO };
    if limits.is_called_off() || (is_hang && reserve < timeout / 5) {
        return as_found(true);
    }
    let deadline = limits.deadline.and_then(|deadline| deadline.checked_sub(reserve));
    let provisional = Limits { time: quick, is_provisional: true, deadline, ..limits };
    let smallest = smallest(contest, found, origin, seen, provisional)?;
    let was_cut = provisional.is_called_off();
    let Some(compared) = smallest.filter(|it| it.case.program != found.case.program) else { return as_found(was_cut) };
    if !needs_confirming {
        return Ok(Shrunk { compared, timeout, was_cut });
    }
    // The reserve bounds a hang. A deadline would call the question off just before it counts as one.
    let limits = if is_hang { Limits::of(reserve) } else { limits };
    match like(contest, found, &compared.case.program, limits) {
        Some(compared) => Ok(Shrunk { compared, timeout: limits.time, was_cut: was_cut || limits.time < timeout }),
        None => as_found(was_cut || limits.is_called_off()),
    }
}

/// The last program that the shrinker found the checkers to disagree on, when it ended or was called off.
fn smallest(
    contest: &Arc<Contest>,
    found: &Compared,
    origin: Option<Origin>,
    seen: Vec<Cause>,
    limits: Limits<'static>,
) -> Result<Option<Compared>, Error> {
    let last = Arc::new(Mutex::new(None::<Compared>));
    let generate = {
        let contest = Arc::clone(contest);
        move |choices: &mut Choices| {
            let origin = origin.filter(|_| !limits.is_called_off());
            origin.and_then(|origin| contest.generate(choices, origin)).unwrap_or_default()
        }
    };
    let disagrees = {
        let (contest, found, last) = (Arc::clone(contest), found.clone(), Arc::clone(&last));
        let is_seen = AtomicBool::new(false);
        move |program: &str| {
            let last = || last.lock().unwrap_or_else(PoisonError::into_inner);
            // The result is tested once more at the end.
            if last().as_ref().is_none_or(|last| last.case.program != program) {
                let may_go_on = !limits.is_called_off() && !is_seen.load(Relaxed);
                let compared = may_go_on.then(|| like(&contest, &found, program, limits))??;
                is_seen.store(!seen.is_empty() && seen.contains(&Cause::of(&contest, &compared)), Relaxed);
                *last() = Some(compared);
            }
            Some(())
        }
    };
    let (kind, program) = (explain::kind(found), found.case.program.clone());
    let shrinking = property(contest, kind, &program, generate, disagrees)?;
    let (rules, size, refutation) = (contest.rules.clone(), contest.size, Refutation::new(kind, ""));
    // The shrinker cannot be stopped while it builds candidates, so it runs where it can be left behind.
    let shrinker = thread::Builder::new().stack_size(STACK).spawn(move || match origin {
        Some(Origin { seed, .. }) => drop(shrinking.shrink(Choices::from_seed(seed, size), &rules, refutation)),
        None => drop(shrinking.shrink_text(&program, &rules, refutation)),
    });
    let shrinker = shrinker.map_err(Error::io("start", "the shrinker".as_ref()))?;
    let mut called_off = None;
    while !shrinker.is_finished() && called_off.is_none_or(|since: Instant| since.elapsed() < TIME_TO_STOP) {
        called_off = called_off.or_else(|| limits.is_called_off().then(Instant::now));
        thread::sleep(Duration::from_millis(2));
    }
    Ok(last.lock().unwrap_or_else(PoisonError::into_inner).clone())
}

/// `program`, on which the checkers disagree in the way `kind`, as something to show and to save.
pub(super) fn counterexample(contest: &Contest, kind: &'static str, program: &str) -> Result<Counterexample, Error> {
    let property = property(contest, kind, program, |_| String::new(), |_| None)?;
    Ok(property.unshrunk(program, &contest.rules, Refutation::new(kind, "")))
}

/// Compares `program` within `limits`, and gives the result if the checkers disagree as they did on `found`.
fn like(contest: &Contest, found: &Compared, program: &str, limits: Limits<'_>) -> Option<Compared> {
    let case = Some(contest.case(program.to_owned())).filter(|case| case.ours.is_like(&found.case.ours))?;
    let features = contest.checker.export().filter(|_| !contest.without.is_empty()).map(|it| it.features_of(program));
    if features.is_some_and(|features| contest.without.iter().any(|unwanted| features.contains(&unwanted.as_str()))) {
        return None;
    }
    // The checker is the slow part, so it is not asked if the same answer would not be the same finding.
    if !contest.judge(&case, &found.answer).is_like(&found.comparison) {
        return None;
    }
    // A checker that can no longer be run shows no disagreement, and what was found is kept.
    let compared = contest.compare(case, limits).ok()??;
    let (answer, earlier) = (&compared.answer, &found.answer);
    let is_same_answer = answer.theirs == earlier.theirs && answer.reason == earlier.reason;
    (is_same_answer && compared.comparison.is_like(&found.comparison)).then_some(compared)
}

/// The property that is refuted by the programs on which `disagrees` gives `Some`.
fn property(
    contest: &Contest,
    kind: &'static str,
    program: &str,
    generate: impl Fn(&mut Choices) -> String + Send + Sync + 'static,
    disagrees: impl Fn(&str) -> Option<()> + Send + Sync + 'static,
) -> Result<Property, Error> {
    let test = move |program: &str, _: &Trial| disagrees(program).map_or(Ok(()), |()| Err(NotHeld::refuted(kind, "")));
    contest.suite.property_of_texts(AGREEMENT, generate, test).ok_or_else(|| {
        let name = contest.suite.calculus().name();
        Error::Usage(format!("{name} has no property of programs by which to shrink this one ({kind}):\n{program}"))
    })
}

//! Shrinks a disagreement, explains it and saves it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use gainsay_engine::{Choices, Claim, Counterexample, NotHeld, Property, Refutation, Trial};

use super::checker::Theirs;
use super::compare::{Compared, Comparison, Contest, Origin, Ours};
use super::process::{Limits, MOST_OUTPUT};
use super::{Diff, children};
use crate::exit::Error;
use crate::progress::Progress;

const AGREEMENT: Claim = Claim::new(super::CLAIM, "diff", "gainsay diff", "The other checker gives our verdict.");

/// While a hang is shrunk, a run that takes a tenth of the time limit, and at least this long, passes for one.
const SHORTEST_HANG: Duration = Duration::from_millis(100);

/// How much of a checker's output an explanation quotes.
const QUOTED_LINES: usize = 20;
const QUOTED_WIDTH: usize = 200;

pub(super) struct Saved {
    pub(super) ours: &'static str,
    pub(super) theirs: &'static str,
    pub(super) counterexample: Counterexample,
    pub(super) folder: Result<PathBuf, Error>,
}

pub(super) fn all(contest: &Arc<Contest>, found: &[Compared], arguments: &Diff) -> Result<Vec<Saved>, Error> {
    let mut progress = Progress::new(found.len());
    let save = |found: &Compared| {
        progress.describe(format!("shrinking: {}", kind(found)), 0.0);
        let counterexample = shrink(contest, found, arguments)?;
        progress.next_task();
        let folder = counterexample.save(&arguments.out).map_err(Error::from);
        Ok(Saved { ours: found.case.ours.name(), theirs: found.answer.theirs.name(), counterexample, folder })
    };
    found.iter().map(save).collect()
}

fn shrink(contest: &Arc<Contest>, found: &Compared, arguments: &Diff) -> Result<Counterexample, Error> {
    let (refutation, rules) = (Refutation::new(kind(found), ""), &contest.rules);
    let is_hang = found.answer.theirs == Theirs::Hung;
    let limit = if is_hang { (arguments.timeout / 10).max(SHORTEST_HANG) } else { arguments.timeout };
    let last = Arc::new(Mutex::new(None));
    let like_found = like(contest, found);
    let test = {
        let (last, like_found) = (Arc::clone(&last), like(contest, found));
        let (clock, budget, limit) = (Instant::now(), arguments.shrink_time, limit.min(arguments.timeout));
        move |program: &str| {
            let may_go_on = clock.elapsed() < budget && !children::interrupted();
            let compared = may_go_on.then(|| like_found(program, limit)).flatten()?;
            *last.lock().unwrap_or_else(PoisonError::into_inner) = Some(compared);
            Some(())
        }
    };
    let shrinking = property(contest, found, test)?;
    let shrunk = match found.case.origin {
        Some(Origin { seed, .. }) => {
            shrinking.shrink(Choices::from_seed(seed, contest.size), rules, refutation.clone())
        }
        None => shrinking.shrink_text(&found.case.program, rules, refutation.clone()),
    };
    let last = last.lock().unwrap_or_else(PoisonError::into_inner).take();
    let confirmed = if is_hang && shrunk.program != found.case.program {
        like_found(&shrunk.program, arguments.timeout)
    } else {
        last.filter(|last| last.case.program == shrunk.program)
    };
    let (mut counterexample, compared) = match &confirmed {
        Some(compared) => (shrunk, compared),
        None => (property(contest, found, |_| None)?.shrink_text(&found.case.program, rules, refutation), found),
    };
    counterexample.explanation = explain(contest, compared, arguments);
    Ok(counterexample)
}

/// Compares a program within a time limit, and gives the result if the checkers disagree as they did on `found`.
fn like(contest: &Arc<Contest>, found: &Compared) -> impl Fn(&str, Duration) -> Option<Compared> + Send + Sync + use<> {
    let (contest, ours, theirs) = (Arc::clone(contest), found.case.ours.clone(), found.answer.theirs.clone());
    move |program, limit| {
        let case = Some(contest.case(program.to_owned())).filter(|case| case.ours.is_like(&ours))?;
        // A checker that can no longer be run shows no disagreement, and what was found is kept.
        let compared = contest.compare_one(case, Limits::of(limit)).ok()??;
        (compared.comparison == Comparison::Disagreed && compared.answer.theirs == theirs).then_some(compared)
    }
}

/// The property that is refuted by the programs on which `disagrees` gives `Some`.
fn property(
    contest: &Arc<Contest>,
    found: &Compared,
    disagrees: impl Fn(&str) -> Option<()> + Send + Sync + 'static,
) -> Result<Property, Error> {
    let (owner, origin, kind) = (Arc::clone(contest), found.case.origin, kind(found));
    let generate = move |choices: &mut Choices| origin.map(|it| owner.generate(choices, it)).unwrap_or_default();
    let test = move |program: &str, _: &Trial| disagrees(program).map_or(Ok(()), |()| Err(NotHeld::refuted(kind, "")));
    contest.suite.property_of_texts(AGREEMENT, generate, test).ok_or_else(|| {
        let (name, program) = (contest.suite.calculus().name(), &found.case.program);
        Error::Usage(format!("{name} has no property of programs by which to shrink this one ({kind}):\n{program}"))
    })
}

fn kind(compared: &Compared) -> &'static str {
    match (&compared.case.ours, &compared.answer.theirs) {
        (Ours::Panicked, _) => "we panic",
        (_, Theirs::Accepted) => "we reject, they accept",
        (_, Theirs::Rejected | Theirs::Declined(_)) => "we accept, they reject",
        (_, Theirs::WrongNormalForm) => "different normal forms",
        (_, Theirs::Crashed(_)) => "the checker crashes",
        (_, Theirs::Hung) => "the checker hangs",
        (_, Theirs::Flooded) => "the checker floods its output",
    }
}

fn explain(contest: &Contest, Compared { case, answer, .. }: &Compared, arguments: &Diff) -> String {
    let ours = match &case.ours {
        Ours::Rejected(diagnostic) => format!("We reject it, by {diagnostic}."),
        Ours::Panicked => "Our checker panics on it.".to_owned(),
        Ours::Accepted | Ours::Unknown => "We accept it.".to_owned(),
    };
    let theirs = match &answer.theirs {
        Theirs::Accepted => "accepts it".to_owned(),
        Theirs::Rejected => "rejects it".to_owned(),
        Theirs::WrongNormalForm => "accepts it, but does not confirm our normal form".to_owned(),
        Theirs::Declined(cause) => format!("declines it ({cause})"),
        Theirs::Crashed(how) => format!("gives no verdict ({how})"),
        Theirs::Hung => format!("did not end within {} s, and was killed", arguments.timeout.as_secs_f64()),
        Theirs::Flooded => format!("printed more than {} MiB, and was killed", MOST_OUTPUT >> 20),
    };
    let file = format!("counterexample.{}", contest.suite.calculus().extension());
    let again = arguments.again(&contest.rules, &file);
    let (opponent, output) = (arguments.opponent(), quote(&answer.messages));
    format!("{ours}\n`{opponent}` {theirs}.{output}\nTo compare again:\n    {again}")
}

/// The start of a checker's output, as a sentence to append, with nothing in it that a terminal would obey.
pub(super) fn quote(messages: &[String]) -> String {
    let mut lines = messages.iter().flat_map(|message| message.trim().lines());
    let show = |line: &str| {
        let mut characters = line.chars().map(|it| if it.is_control() && it != '\t' { '\u{fffd}' } else { it });
        let start: String = characters.by_ref().take(QUOTED_WIDTH).collect();
        format!("\n    {start}{}", if characters.next().is_some() { "…" } else { "" })
    };
    let start: String = lines.by_ref().take(QUOTED_LINES).map(show).collect();
    let rest = if lines.next().is_some() { "\n    …" } else { "" };
    if start.is_empty() { start } else { format!(" It prints:{start}{rest}") }
}

//! What tells the cause of one shrunk disagreement from that of another.

use std::collections::BTreeSet;

use gainsay_engine::oracle::Symptoms;

use super::contest::{Compared, Contest, Ours};
use crate::answer::Theirs;

/// How many words of a checker's complaint belong to a cause. A prover's error starts with its cause, and goes on with
/// the terms, so it has fewer.
const WORDS: usize = 12;
const WORDS_OF_A_PROVER: usize = 4;

pub(super) fn of(contest: &Contest, compared: &Compared) -> Symptoms {
    let (Compared { case, answer, .. }, is_prover) = (compared, contest.checker.is_prover());
    let (calculus, kind) = (contest.terms.suite.calculus().name().to_owned(), compared.kind().to_owned());
    // A prover names each of its faults, whatever leads to it.
    if let (Theirs::Crashed(how), true) = (&answer.theirs, is_prover) {
        let (complaint, features) = (Some(how.clone()), BTreeSet::new());
        return Symptoms { calculus, kind, rule: None, switch: None, complaint, features };
    }
    let complains = !matches!(answer.theirs, Theirs::Accepted | Theirs::Hung | Theirs::Flooded);
    Symptoms {
        calculus,
        kind,
        rule: if let Ours::Rejected(diagnostic) = &case.ours { Some(diagnostic.rule.to_owned()) } else { None },
        switch: reconciling_switch(contest, compared),
        complaint: complains.then(|| complaint(compared, is_prover)),
        features: contest.features_of(&case.program).into_iter().map(str::to_owned).collect(),
    }
}

fn reconciling_switch(contest: &Contest, compared: &Compared) -> Option<String> {
    let reconciles = |switch: &String| {
        let ours = contest.verdict(&compared.case.program, &contest.terms.rules.clone().flip(switch));
        matches!(
            (ours, &compared.answer.theirs),
            (Ours::Accepted, Theirs::Accepted) | (Ours::Rejected(_), Theirs::Rejected)
        )
    };
    contest.terms.suite.switch_names().find(reconciles)
}

fn complaint(Compared { case, answer, .. }: &Compared, is_prover: bool) -> String {
    if let Some(reason) = answer.reason {
        return reason.to_owned();
    }
    let is_gap = |character: char| !character.is_alphanumeric() && character != '_';
    let names: BTreeSet<_> = case.program.split(is_gap).collect();
    let lines = answer.messages.iter().flat_map(|message| message.lines());
    let mentions_error = |line: &&str| ["error", "fail", "panic"].iter().any(|word| line.to_lowercase().contains(word));
    let line = lines.clone().find(mentions_error).or_else(|| lines.clone().rfind(|line| !line.trim().is_empty()));
    let (text, most) =
        if is_prover { (answer.messages.first().map(String::as_str), WORDS_OF_A_PROVER) } else { (line, WORDS) };
    let words = text.unwrap_or_default().split(is_gap);
    let words = words.filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic) && !names.contains(word));
    let how = if let Theirs::Crashed(how) = &answer.theirs { Some(how.as_str()) } else { None };
    how.into_iter().chain(words.take(most)).collect::<Vec<_>>().join(" ")
}

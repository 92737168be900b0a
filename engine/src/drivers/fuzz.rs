//! Properties as libFuzzer targets.
//!
//! The first byte of an input picks one of the target's properties, the second salts its samples, and the rest are
//! the generator's choices. The input of a parser's target is the text of a file.

use rustc_hash::FxHashSet;

use crate::choices::source::Source;
use crate::choices::{Choices, DEFAULT_SIZE, seeds};
use crate::language::switch::Rules;
use crate::language::text;
use crate::property::attempt::{Attempt, Conditions};
use crate::property::calculus::EvalOptions;
use crate::property::suite::Suite;
use crate::property::{Property, panics};
use crate::results::counterexample::Counterexample;
use crate::results::report::Report;

/// The properties of `family` in all the suites: what that family's target tests.
pub fn family<'a>(suites: &'a [Suite], family: &str) -> Vec<&'a Property> {
    suites.iter().flat_map(Suite::properties).filter(|property| property.claim().family == family).collect()
}

/// The property among `properties` that `input` refutes, if any. This does not shrink, so it suits a fuzzer's loop.
pub fn refuted<'a>(properties: &[&'a Property], rules: &Rules, input: &[u8]) -> Option<&'a Property> {
    let (property, attempt) = attempt(properties, rules, input)?;
    attempt.refutation().map(|_| property)
}

/// Whether `input` gives a case that meets the premises of its property among `properties`, and is decided.
pub fn is_decided(properties: &[&Property], rules: &Rules, input: &[u8]) -> bool {
    attempt(properties, rules, input).is_some_and(|(_, attempt)| attempt.is_decided())
}

fn attempt<'a>(properties: &[&'a Property], rules: &Rules, input: &[u8]) -> Option<(&'a Property, Attempt)> {
    let (property, salt, mut choices) = decode(properties, input)?;
    Some((property, property.subject.attempt(&mut choices, Conditions::new(property.probe(rules).off(), salt))))
}

/// The property that `input` refutes, if any, and a report with the shrunk counterexample.
pub fn shrink<'a>(properties: &[&'a Property], rules: &Rules, input: &[u8]) -> Option<(&'a Property, Report)> {
    let (property, salt, mut choices) = decode(properties, input)?;
    let probe = property.probe(rules);
    let conditions = Conditions::new(probe.off(), salt);
    let attempt = property.subject.attempt(&mut choices, conditions);
    let shrunk = property.subject.shrink(decode(properties, input)?.2, conditions, attempt.refutation()?.clone());
    let mut report = Report::of(property);
    report.record(&attempt);
    report.refute(Counterexample::new(property, rules, shrunk), None, 0);
    Some((property, report))
}

/// The body of a fuzz target for one `family` of a suite.
///
/// # Panics
/// With the shrunk counterexample, if `input` refutes a property. Also if the family has no properties.
pub fn target(suite: &Suite, family: &str, rules: &Rules, input: &[u8]) {
    let properties = self::family(std::slice::from_ref(suite), family);
    assert!(!properties.is_empty(), "the family `{family}` has no properties");
    if refuted(&properties, rules, input).is_some()
        && let Some(counterexample) = shrink(&properties, rules, input).and_then(|(_, report)| report.counterexample)
    {
        panic!("{counterexample}");
    }
}

/// Inputs to start a fuzzer of `properties` from: of `tries` random cases for each property, those that were the first
/// to fire a rule or fail a premise.
pub fn corpus(properties: &[&Property], rules: &Rules, tries: u64) -> Vec<Vec<u8>> {
    let mut corpus = Vec::new();
    for (selector, property) in (0..=u8::MAX).zip(properties) {
        let probe = property.probe(rules);
        let mut seen = FxHashSet::default();
        for index in 0..tries {
            let words = (0..LONGEST / 8).map(|word| seeds::derive(seeds::derive(selector.into(), index), word));
            let mut bytes: Vec<u8> = words.flat_map(u64::to_le_bytes).collect();
            let mut choices = Choices::from_bytes(&bytes, DEFAULT_SIZE);
            let attempt = property.subject.attempt(&mut choices, Conditions::new(probe.off(), 0));
            let known = seen.len();
            seen.extend(attempt.exercised.fired.members().map(Ok).chain(attempt.exercised.failed.members().map(Err)));
            if let (true, Source::Bytes(_, used)) = (seen.len() > known || index == 0, choices.finish().1) {
                bytes.truncate(used);
                corpus.push([&[selector, 0], &bytes[..]].concat());
            }
        }
    }
    corpus
}

/// The most bytes of choices in an input of a [`corpus`]. With the first two, that is within libFuzzer's default limit.
const LONGEST: u64 = 4088;

fn decode<'a>(properties: &[&'a Property], input: &[u8]) -> Option<(&'a Property, u64, Choices)> {
    let [selector, salt, choices @ ..] = input else { return None };
    let property = properties[usize::from(*selector).checked_rem(properties.len())?];
    Some((property, u64::from(*salt), Choices::from_bytes(choices, DEFAULT_SIZE)))
}

/// Parses, checks and evaluates `input` as a file of the suite's calculus. If any of that panics, gives the message.
pub fn panic_on_file(suite: &Suite, rules: &Rules, input: &[u8]) -> Option<String> {
    let text = text::decode(input);
    let options = EvalOptions { fuel: 200, trace: true };
    let read = || {
        let evaluated = suite.calculus().evaluate(&text, &suite.probe(rules), &options);
        evaluated.map_err(|diagnostic| (diagnostic.render("input", &text), diagnostic.position(&text)))
    };
    panics::catch("The code under test", read).err().map(|refutation| refutation.explanation)
}

/// If [`panic_on_file`] finds a panic: a short text that panics in the same place, and the message.
pub fn shrink_file(suite: &Suite, rules: &Rules, input: &[u8]) -> Option<(String, String)> {
    let mut message = panic_on_file(suite, rules, input)?;
    let mut kept: Vec<char> = text::decode(input).chars().collect();
    let mut tries = 0..20_000;
    let widths = std::iter::successors(Some(kept.len()), |width| Some(width / 2)).take_while(|&width| width > 0);
    // One cut can free another, so the widths come round again.
    for width in std::iter::repeat_n(widths, 3).flatten() {
        let mut start = 0;
        while start < kept.len() && tries.next().is_some() {
            let shorter: String = kept[..start].iter().chain(kept.iter().skip(start + width)).collect();
            match panic_on_file(suite, rules, shorter.as_bytes()) {
                Some(other) if other.lines().next() == message.lines().next() => {
                    (kept, message) = (shorter.chars().collect(), other);
                }
                _ => start += width,
            }
        }
    }
    Some((kept.into_iter().collect(), message))
}

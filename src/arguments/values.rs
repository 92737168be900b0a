//! Reads the values of flags.

use std::ffi::OsString;
use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gainsay_engine::{Edition, Evidence, Strategy};
use gainsay_provers::{Format, PROVERS, Prover, formats};

/// Reads the name of one of the `values`.
fn one_of<T: Copy + Send + Sync + 'static>(values: Vec<(PossibleValue, T)>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|(name, _)| name.clone())).try_map(move |word| {
        values
            .iter()
            .find(|(name, _)| name.matches(&word, false))
            .map(|(_, value)| *value)
            .ok_or("there is no such value")
    })
}

pub(super) fn edition() -> impl TypedValueParser<Value = Edition> {
    one_of([Edition::Repaired, Edition::Printed].map(|edition| (edition.name().into(), edition)).into())
}

pub(super) fn evidence() -> impl TypedValueParser<Value = Evidence> {
    let grade = |evidence: Evidence, help: &'static str| (PossibleValue::new(evidence.name()).help(help), evidence);
    one_of(vec![
        grade(Evidence::Harm, "A program goes wrong"),
        grade(Evidence::Lemma, "A lemma is false"),
        grade(Evidence::Disagreement, "Two implementations differ"),
    ])
}

pub(super) fn strategy() -> impl TypedValueParser<Value = Strategy> {
    one_of([Strategy::Random, Strategy::Enumerate, Strategy::Guided].map(|it| (it.name().into(), it)).into())
}

pub(super) fn prover() -> impl TypedValueParser<Value = &'static Prover> {
    one_of(PROVERS.iter().map(|&prover| (name_of(&prover.format), prover)).collect())
}

pub(super) fn format() -> impl TypedValueParser<Value = &'static Format> {
    one_of(formats().map(|format| (name_of(format), format)).collect())
}

fn name_of(format: &Format) -> PossibleValue {
    PossibleValue::new(format.name).aliases(format.aliases)
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DerivationFormat {
    Text,
    Latex,
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above zero")
}

/// Writes `--derivation latex` as `--derivation=latex`. The value is optional, so without `=` any word after the flag
/// would be taken for it, the file too.
pub(crate) fn join_optional_values(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut joined: Vec<OsString> = Vec::new();
    for word in arguments {
        let is_format = word.to_str().is_some_and(|word| DerivationFormat::from_str(word, false).is_ok());
        match joined.last_mut().filter(|last| is_format && *last == "--derivation") {
            Some(flag) => flag.extend(["=".into(), word]),
            None => joined.push(word),
        }
    }
    joined
}

//! The variables of the environment that stand for the command line's flags under `cargo test` and `cargo fuzz`.

use crate::language::switch::{Edition, Rules};
use crate::property::suite::Suite;
use crate::property::{Property, select};

/// The number in `variable`, if that is set.
pub(super) fn number(variable: &str) -> Result<Option<u64>, String> {
    let Some(value) = text(variable) else { return Ok(None) };
    value.parse().map(Some).map_err(|_| format!("{variable} must be a whole number, not `{value}`"))
}

/// The number of cases that `GAINSAY_CASES` or `QUICKCHECK_TESTS` asks for, if either does.
pub(super) fn cases() -> Result<Option<u64>, String> {
    let positive = |variable| match number(variable)? {
        Some(0) => Err(format!("{variable} must be at least 1, since a test of no case shows nothing")),
        cases => Ok(cases),
    };
    Ok(positive("GAINSAY_CASES")?.or(positive("QUICKCHECK_TESTS")?))
}

/// The rules of `GAINSAY_RULES` and `GAINSAY_SWITCHES`, for use with the `calculi`.
pub(super) fn rules(suites: &[Suite], calculi: &[&str]) -> Result<Rules, String> {
    with_switches(suites, calculi, &names("GAINSAY_SWITCHES"))
}

/// The same for a test of one suite. The switches of other calculi are for other tests, unless their calculus is only
/// a misspelling of this one.
pub(super) fn rules_of(suite: &Suite) -> Result<Rules, String> {
    let own = suite.calculus().name();
    let mut switches = names("GAINSAY_SWITCHES");
    switches.retain(|name| name.split_once('/').is_none_or(|(calculus, _)| strsim::osa_distance(calculus, own) <= 1));
    with_switches(std::slice::from_ref(suite), &[own], &switches)
}

fn with_switches(suites: &[Suite], calculi: &[&str], switches: &[String]) -> Result<Rules, String> {
    let edition = match text("GAINSAY_RULES").as_deref() {
        None | Some("repaired") => Edition::Repaired,
        Some("printed") => Edition::Printed,
        Some(other) => return Err(format!("GAINSAY_RULES must be `repaired` or `printed`, not `{other}`")),
    };
    select::rules(suites, calculi, edition, switches).map_err(|cause| format!("GAINSAY_SWITCHES: {cause}"))
}

/// The properties that `GAINSAY_SELECT` names, or `None` if it is not set.
pub(super) fn selection(suites: &[Suite]) -> Result<Option<Vec<&Property>>, String> {
    let selectors = names("GAINSAY_SELECT");
    let selected = select::properties(suites, &selectors).map_err(|cause| format!("GAINSAY_SELECT: {cause}"))?;
    Ok((!selectors.is_empty()).then_some(selected))
}

/// The names in `variable`, between commas or spaces.
fn names(variable: &str) -> Vec<String> {
    text(variable).unwrap_or_default().replace(',', " ").split_whitespace().map(str::to_owned).collect()
}

/// A variable that is empty counts as not set.
fn text(variable: &str) -> Option<String> {
    Some(std::env::var_os(variable)?.to_string_lossy().trim().to_owned()).filter(|value| !value.is_empty())
}

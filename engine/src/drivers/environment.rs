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
fn rules(suites: &[Suite], calculi: &[&str]) -> Result<Rules, String> {
    with_switches(suites, calculi, &names("GAINSAY_SWITCHES"))
}

/// The rules that `GAINSAY_RULES` and `GAINSAY_SWITCHES` give, for use with any of the `suites`.
pub fn rules_of_all(suites: &[Suite]) -> Result<Rules, String> {
    rules(suites, &select::calculi(select::all_properties(suites)))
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

/// The properties and the rules of a fuzz target with these `selectors`. `GAINSAY_SELECT` narrows it, or else a switch does.
pub(super) fn fuzzed<'a>(suites: &'a [Suite], selectors: &[&str]) -> Result<(Vec<&'a Property>, Rules), String> {
    let (own, narrower): (Vec<_>, _) = (selectors.iter().map(|&it| it.to_owned()).collect(), names("GAINSAY_SELECT"));
    let mut properties = select::properties(suites, &own).map_err(|cause| cause.to_string())?;
    let selection = select::properties(suites, &narrower).map_err(|cause| format!("GAINSAY_SELECT: {cause}"))?;
    properties.retain(|&property| selection.iter().any(|&selected| std::ptr::eq(selected, property)));
    if properties.is_empty() {
        return Err(format!("GAINSAY_SELECT names no property of this target, which is {}", own.join(" and ")));
    }
    let rules = rules(suites, &select::calculi(properties.iter().copied()))?;
    if narrower.is_empty() {
        select::narrow_to_switched(&mut properties, &rules);
    }
    Ok((properties, rules))
}

/// The names in `variable`, between commas or spaces.
fn names(variable: &str) -> Vec<String> {
    text(variable).unwrap_or_default().replace(',', " ").split_whitespace().map(str::to_owned).collect()
}

/// A variable that is empty counts as not set.
fn text(variable: &str) -> Option<String> {
    Some(std::env::var_os(variable)?.to_string_lossy().trim().to_owned()).filter(|value| !value.is_empty())
}

//! From the names that users type to calculi, properties and switches.

use super::Property;
use super::claim::Evidence;
use super::suite::Suite;
use crate::language::switch::{Edition, Rules};

/// Why a name selects nothing, with what to type instead.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// The suite of the calculus `name`.
pub fn suite<'a>(suites: &'a [Suite], name: &str) -> Result<&'a Suite, Error> {
    let found = suites.iter().find(|suite| suite.calculus().name() == name);
    found.ok_or_else(|| unknown("calculus", name, suites.iter().map(|suite| suite.calculus().name().to_owned())))
}

/// The properties of every suite.
pub fn all_properties(suites: &[Suite]) -> impl Iterator<Item = &Property> {
    suites.iter().flat_map(Suite::properties)
}

/// The properties that any of `selectors` names, or all if there are none, in the order of the suites.
pub fn properties<'a>(suites: &'a [Suite], selectors: &[String]) -> Result<Vec<&'a Property>, Error> {
    // `CALCULUS/FAMILY` gives way to a property of the same name.
    let selects = |selector: &String, property: &Property| {
        let is_property = all_properties(suites).any(|other| other.name() == *selector);
        if is_property { property.name() == *selector } else { names_of(property).contains(selector) }
    };
    for selector in selectors {
        if !all_properties(suites).any(|property| selects(selector, property)) {
            return Err(unknown("calculus, family or property", selector, all_properties(suites).flat_map(names_of)));
        }
    }
    let is_selected = |property: &&Property| selectors.iter().any(|selector| selects(selector, property));
    Ok(all_properties(suites).filter(|property| selectors.is_empty() || is_selected(property)).collect())
}

/// Those of the `properties` whose refutation can be of the grade `evidence`, or all if no grade is asked for.
pub fn graded(mut properties: Vec<&Property>, evidence: Option<Evidence>) -> Result<Vec<&Property>, Error> {
    let Some(evidence) = evidence else { return Ok(properties) };
    properties.retain(|property| property.claim().evidence() >= evidence);
    if properties.is_empty() {
        let grade = evidence.name();
        return Err(Error(format!("none of the selected properties can give evidence of the grade `{grade}`")));
    }
    Ok(properties)
}

/// The properties with these full names, in the same order.
pub fn named<'a>(suites: &'a [Suite], names: &[String]) -> Result<Vec<&'a Property>, Error> {
    let find = |name: &String| {
        let found = all_properties(suites).find(|property| property.name() == *name);
        found.ok_or_else(|| unknown("property", name, all_properties(suites).map(Property::name)))
    };
    names.iter().map(find).collect()
}

fn names_of(property: &Property) -> [String; 5] {
    let (calculus, claim) = (property.calculus(), property.claim());
    [property.name(), calculus.into(), claim.family.into(), format!("{calculus}/{}", claim.family), claim.name.into()]
}

/// The full name of the switch `name`, which may lack its prefix if only one of the `calculi` has it.
pub fn switch(suites: &[Suite], calculi: &[&str], name: &str) -> Result<String, Error> {
    let all = || suites.iter().flat_map(Suite::switch_names);
    let named: Vec<String> = all().filter(|full| full == name || full.ends_with(&format!("/{name}"))).collect();
    let in_use = |full: &&String| full.split_once('/').is_some_and(|(calculus, _)| calculi.contains(&calculus));
    match (&named.iter().filter(in_use).collect::<Vec<_>>()[..], named.first()) {
        ([full], _) => Ok((*full).clone()),
        ([first, second, ..], _) => Err(Error(format!("`{name}` could be `{first}` or `{second}`"))),
        // A switch that changes nothing would pass for a premise that is not needed.
        ([], Some(full)) => Err(Error(format!("the switch `{full}` has no effect on {}", calculi.join(" or ")))),
        ([], None) => Err(unknown("switch", name, all())),
    }
}

/// The rules of `edition` with the named `switches` flipped, for use with the `calculi`.
pub fn rules(suites: &[Suite], calculi: &[&str], edition: Edition, switches: &[String]) -> Result<Rules, Error> {
    switches.iter().try_fold(Rules::new(edition), |rules, name| Ok(rules.flip(&switch(suites, calculi, name)?)))
}

/// The names of the calculi of `properties`.
pub fn calculi<'a>(properties: impl IntoIterator<Item = &'a Property>) -> Vec<&'static str> {
    let mut calculi: Vec<_> = properties.into_iter().map(Property::calculus).collect();
    calculi.dedup();
    calculi
}

fn unknown(kind: &str, name: &str, known: impl Iterator<Item = String>) -> Error {
    let typed = name.to_lowercase();
    let likeness = |candidate: &str| {
        let bare = candidate.rsplit('/').next().unwrap_or(candidate);
        let similarity = |other| strsim::normalized_damerau_levenshtein(&typed, other);
        similarity(candidate).max(similarity(bare) - 0.01)
    };
    let nearest = known.max_by(|one, other| likeness(one).total_cmp(&likeness(other)));
    let advice = match nearest.filter(|candidate| likeness(candidate) > 0.6) {
        Some(candidate) => format!("did you mean `{candidate}`?"),
        None => "`gainsay list` shows them".to_owned(),
    };
    Error(format!("there is no {kind} `{name}`; {advice}"))
}

/// If the `rules` flip a switch, keeps only the `properties` of the calculi in which they do.
pub fn narrow_to_switched(properties: &mut Vec<&Property>, rules: &Rules) {
    properties.retain(|it| rules.flipped().is_empty() || rules.flipped_in(it.calculus()).next().is_some());
}

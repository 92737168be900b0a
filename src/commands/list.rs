//! `gainsay list`.

use gainsay_engine::select;
use gainsay_engine::{Calculus, Property, Standing, Suite, Switch, SwitchKind};
use serde_json::{Value, json};

use crate::arguments::List;
use crate::exit::{Error, Exit};
use crate::load::{self, Specification};
use crate::output;

pub(super) fn run(suites: &[Suite], arguments: &List) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.family.spec.as_deref())?;
    let suites = load::narrow(suites, specification.as_ref(), &arguments.selectors)?;
    let properties = select::properties(suites, &arguments.selectors)?;
    let names = select::calculi(properties.iter().copied());
    let calculi: Vec<_> =
        suites.iter().map(Suite::calculus).filter(|calculus| names.contains(&calculus.name())).collect();
    if arguments.json {
        let switches =
            calculi.iter().flat_map(|&calculus| calculus.switches().iter().map(move |switch| (calculus, switch)));
        output::json([json!({
            "calculi": names,
            "remarks": calculi.iter().flat_map(|calculus| calculus.remarks()).map(String::as_str).collect::<Value>(),
            "properties": properties.iter().copied().map(property_json).collect::<Value>(),
            "switches": switches.map(|(calculus, switch)| switch_json(calculus, switch)).collect::<Value>(),
        })])?;
    } else {
        let describe = |&calculus| describe(calculus, &properties);
        output::line(calculi.iter().map(describe).collect::<Vec<_>>().join("\n\n"))?;
    }
    Ok(Exit::Success)
}

fn describe(calculus: &dyn Calculus, properties: &[&Property]) -> String {
    let name = calculus.name();
    let mut lines = vec![format!("{name} (.{}): {}\n\nProperties", calculus.extension(), calculus.citation())];
    for property in properties.iter().filter(|property| property.calculus() == name) {
        let claim = property.claim();
        lines.push(format!("  {}  [{}; {}]\n      {}", property.name(), claim.family, claim.source, claim.statement));
        lines.extend(claim.about.map(|about| format!("      It is about {about}.")));
    }
    lines.push("\nSwitches (--switch turns one off; a repair is off under --rules printed)".to_owned());
    for switch in calculus.switches() {
        let labels = [
            switch.is_repair.then_some("repair"),
            switch.standing.map(Standing::name),
            (switch.kind != SwitchKind::Rule).then_some(switch.kind.name()),
            Some(switch.source),
        ];
        let labels = labels.into_iter().flatten().collect::<Vec<_>>().join("; ");
        lines.push(format!("  {name}/{}  [{labels}]\n      {}", switch.name, switch.statement));
    }
    if !calculus.remarks().is_empty() {
        lines.push("\nRemarks".to_owned());
        lines.extend(calculus.remarks().iter().map(|remark| format!("  {remark}")));
    }
    lines.join("\n")
}

fn property_json(property: &Property) -> Value {
    let claim = property.claim();
    json!({
        "property": property.name(),
        "calculus": property.calculus(),
        "family": claim.family,
        "source": claim.source,
        "statement": claim.statement,
        "about": claim.about,
        "evidence": claim.evidence(),
    })
}

fn switch_json(calculus: &dyn Calculus, switch: &Switch) -> Value {
    json!({
        "switch": format!("{}/{}", calculus.name(), switch.name),
        "calculus": calculus.name(),
        "source": switch.source,
        "statement": switch.statement,
        "repair": switch.is_repair,
        "kind": switch.kind,
        "standing": switch.standing.map(Standing::name),
    })
}

//! `gainsay report`.

use std::fs;
use std::path::Path;

use gainsay_engine::{SavedFailure, Suite, decode};
use serde_json::json;

use crate::arguments::Report;
use crate::campaign::scoreboard::Scoreboard;
use crate::campaign::{Campaign, Record, Stored};
use crate::exit::{Error, Exit};
use crate::output;
use crate::report::{self, Contents, Exhibit};
use crate::results::{self, junit};

pub(super) fn run(suites: &[Suite], arguments: &Report) -> Result<Exit, Error> {
    let folder = &arguments.folder;
    fs::read_dir(folder).map_err(Error::io("read", folder))?;
    let campaign = Campaign::read(folder)?;
    let comparison = Record::read(folder)?;
    let scoreboard = Scoreboard::read(folder)?;
    let rows = || campaign.iter().flat_map(Campaign::rows);
    let findings: Vec<_> = results::findings(rows()).iter().map(Exhibit::from).collect();
    let own = rows().flat_map(|row| row.report.failures()).map(|failure| Ok(Exhibit::from(failure)));
    let mut exhibits: Vec<Exhibit> = Vec::new();
    for exhibit in own.chain(SavedFailure::folders_in(folder)?.iter().map(|saved| exhibit(saved))) {
        let exhibit = exhibit?;
        let mut known = findings.iter().chain(&exhibits);
        if !known.any(|known| known.property == exhibit.property && known.program == exhibit.program) {
            exhibits.push(exhibit);
        }
    }
    if campaign.is_none() && comparison.is_none() && scoreboard.is_none() && exhibits.is_empty() {
        let advice = "`gainsay test --out` and `gainsay mutants --out` write them";
        return Err(Error::Usage(format!("{} holds no results; {advice}", folder.display())));
    }
    let page = arguments.out.clone().unwrap_or_else(|| folder.join("report.html"));
    let page = if page.is_dir() { page.join("report.html") } else { page };
    let contents = Contents {
        campaign: campaign.as_ref(),
        comparison: comparison.as_ref(),
        findings,
        exhibits,
        gaps: campaign.as_ref().map(|campaign| gaps(suites, campaign)).unwrap_or_default(),
        scoreboard: scoreboard.as_ref(),
    };
    fs::write(&page, report::html(&contents)).map_err(Error::io("write", &page))?;
    let exit = match (&arguments.junit, &campaign, &comparison) {
        (Some(path), None, Some(comparison)) => junit::write_comparison(path, comparison)?,
        (Some(path), ..) => write_junit(path, campaign.as_ref())?,
        (None, ..) => Exit::Success,
    };
    if arguments.json {
        output::json([json!({ "report": page.to_string_lossy() })])?;
    } else {
        output::line(page.display())?;
    }
    Ok(exit)
}

/// What the generator of each calculus of `campaign` never builds. That of a `--spec` is not among `suites`.
fn gaps(suites: &[Suite], campaign: &Campaign) -> Vec<(&'static str, Vec<String>)> {
    let calculi = suites.iter().map(Suite::calculus).filter(|_| campaign.plan.specification.is_none());
    let tested = calculi.filter(|calculus| campaign.rows().any(|row| row.heading.calculus == calculus.name()));
    tested.map(|calculus| (calculus.name(), calculus.never_generated(None))).filter(|it| !it.1.is_empty()).collect()
}

/// Writes the XML. It is inconclusive if the campaign is not there in full, since missing tests look like a pass.
fn write_junit(path: &Path, campaign: Option<&Campaign>) -> Result<Exit, Error> {
    junit::write(path, &campaign.map(junit::TestCase::all_of).unwrap_or_default())?;
    let lack = match campaign {
        Some(campaign) if campaign.finished => return Ok(Exit::Success),
        Some(_) => "the campaign is not finished, so the XML has an error for each property that is not",
        None => "the folder has no campaign, so the XML has no tests",
    };
    output::note(format_args!("warning: {lack}"));
    Ok(Exit::Undecided)
}

/// A saved failure that is not one of the campaign's. Its explanation and call graph are shown if they are still there.
fn exhibit(folder: &Path) -> Result<Exhibit, Error> {
    let saved = SavedFailure::load(folder)?;
    let read = |name| fs::read(folder.join(name)).ok().map(|bytes| decode(&bytes));
    let mut about = vec![("rules", results::flags(&saved.rules, None))];
    about.extend(saved.evidence.map(|evidence| ("grade", evidence.name().to_owned())));
    Ok(Exhibit {
        title: format!("{}: {}", saved.property, saved.kind),
        property: saved.property,
        about,
        program: saved.program,
        explanation: read("explanation.txt").map(|text| without_program(&text)).unwrap_or_default(),
        call_graph: read("call-graph.dot"),
    })
}

/// An explanation has a heading, an empty line, the program with an indent, and then what goes wrong.
fn without_program(explanation: &str) -> String {
    let lines = explanation.lines().skip_while(|line| !line.is_empty());
    lines.skip_while(|line| line.is_empty() || line.starts_with("    ")).collect::<Vec<_>>().join("\n")
}

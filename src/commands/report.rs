//! `gainsay report`.

use std::fs;
use std::path::Path;

use gainsay_engine::{SavedFailure, decode};
use serde_json::json;

use crate::arguments::Report;
use crate::campaign::Campaign;
use crate::exit::{Error, Exit};
use crate::output;
use crate::report::{self, Contents, Exhibit};
use crate::scoreboard::Scoreboard;

pub(super) fn run(arguments: &Report) -> Result<Exit, Error> {
    let folder = &arguments.folder;
    fs::read_dir(folder).map_err(Error::io("read", folder))?;
    let (campaign, scoreboard) = (Campaign::read(folder)?, Scoreboard::read(folder)?);
    let rows = campaign.iter().flat_map(|campaign| &campaign.results).map(|entry| &entry.row);
    let mut exhibits: Vec<_> = rows.flat_map(|row| row.report.failures()).map(Exhibit::from).collect();
    for saved in SavedFailure::folders_in(folder)? {
        let exhibit = exhibit(&saved)?;
        if !exhibits.iter().any(|known| known.property == exhibit.property && known.program == exhibit.program) {
            exhibits.push(exhibit);
        }
    }
    if campaign.is_none() && scoreboard.is_none() && exhibits.is_empty() {
        let advice = "`gainsay test --out` and `gainsay mutants --out` write them";
        return Err(Error::Usage(format!("{} holds no results; {advice}", folder.display())));
    }
    let page = arguments.out.clone().unwrap_or_else(|| folder.join("report.html"));
    let page = if page.is_dir() { page.join("report.html") } else { page };
    let contents = Contents { campaign: campaign.as_ref(), exhibits, scoreboard: scoreboard.as_ref() };
    fs::write(&page, report::html(&contents)).map_err(Error::io("write", &page))?;
    if let Some(path) = &arguments.junit {
        report::write_junit(path, &campaign.map(Campaign::into_rows).unwrap_or_default())?;
    }
    if arguments.json {
        output::json([json!({ "report": page.to_string_lossy() })])?;
    } else {
        output::line(page.display())?;
    }
    Ok(Exit::Success)
}

/// A saved failure that is not one of the campaign's. Its explanation and call graph are shown if they are still there.
fn exhibit(folder: &Path) -> Result<Exhibit, Error> {
    let saved = SavedFailure::load(folder)?;
    let read = |name| fs::read(folder.join(name)).ok().map(|bytes| decode(&bytes));
    Ok(Exhibit {
        property: saved.property,
        kind: saved.kind,
        rules: saved.rules,
        about: Vec::new(),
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

//! Joins the campaigns of `test` or `audit`.

use std::path::Path;

use gainsay_engine::select;
use gainsay_engine::{Budget, Edition, Position, Report, Run, Shard, Strategy, Suite};

use super::shards;
use crate::arguments::Merge;
use crate::campaign::{Campaign, Entry, Folder, Plan, Row, Stored};
use crate::exit::{Error, Exit};
use crate::load::{self, Specification};
use crate::{output, results};

/// The most cases to test again, so that a refuted property's counts are those of one run.
const RECOUNT: u64 = 100_000;

pub(super) fn merge(suites: &[Suite], mut arguments: Merge) -> Result<Exit, Error> {
    let out = arguments.results.failures();
    let shards = arguments.folders.iter().map(|folder| read(folder)).collect::<Result<Vec<_>, _>>()?;
    check_whole(&shards)?;
    let mut shards = shards.into_iter().map(|(_, campaign)| campaign);
    let mut merged = shards.next().ok_or_else(|| Error::Usage("there is nothing to merge".to_owned()))?;
    for shard in shards {
        for (sum, part) in merged.results.iter_mut().zip(shard.results) {
            sum.row.report.merge(part.row.report);
        }
    }
    merged.plan.shard = Shard::WHOLE;
    merged.merged = true;
    let folder = Folder::open(out)?;
    let plan = merged.plan.clone();
    for Entry { row, position } in &mut merged.results {
        *position = Position::default();
        if let Some(report) = recount(suites, &plan, row) {
            row.report = report;
        }
        row.save(out);
    }
    merged.begin_in(&folder)?;
    arguments.results.leads_with_findings = plan.rules.edition() == Edition::Printed;
    results::show(&merged.into_rows(), Some(plan.seed), &plan.rules, &arguments.results)
}

fn read(folder: &Path) -> Result<(&Path, Campaign), Error> {
    let missing = || Error::Usage(format!("{} has no campaign; `gainsay test --out` writes one", folder.display()));
    Ok((folder, Campaign::read(folder)?.ok_or_else(missing)?))
}

/// Fails unless the campaigns are all the shards of one search, once each, and finished.
fn check_whole(shards: &[(&Path, Campaign)]) -> Result<(), Error> {
    let Some((first_folder, first)) = shards.first() else { return Ok(()) };
    for (folder, campaign) in shards {
        if let Some((part, own, other)) = campaign.plan.differences(&first.plan).next() {
            let (name, first_name) = (folder.display(), first_folder.display());
            let cause = format!("for {part}, {name} has `{own}` and {first_name} has `{other}`");
            return Err(Error::Usage(format!("the shards do not match: {cause}")));
        }
    }
    let missing = shards::missing(shards.iter().map(|(folder, it)| (*folder, it.plan.shard, it.finished)).collect())?;
    if missing.is_empty() {
        return Ok(());
    }
    let count = first.plan.shard.count() as usize;
    Err(Error::Usage(format!("{} of {count} shards are missing: {}", count - shards.len(), missing.join(", "))))
}

/// One run stops at its first refutation, while the shards that do not meet it go on. So the cases up to that one are
/// tested again, if they are few.
fn recount(suites: &[Suite], plan: &Plan, row: &Row) -> Option<Report> {
    let first = row.report.failures().first().filter(|_| !plan.keep_going && plan.strategy == Strategy::Random)?;
    let again = || {
        let specification = Specification::stored(suites, plan).ok()?;
        let suites = load::narrow(suites, specification.as_ref(), &[]).ok()?;
        let property = select::named(suites, std::slice::from_ref(&row.heading.property)).ok()?.pop()?;
        let mut run = Run::new(property, &plan.settings(None));
        let report = run.advance(Budget::Cases(first.first_case + 1), &mut |_| ());
        (report.counterexample.as_ref()?.program == first.counterexample.program).then(|| report.summary())
    };
    (first.first_case < RECOUNT).then(again).flatten().or_else(|| {
        output::note(format_args!("note: the counts of {} include cases past its first failure", row.heading.property));
        None
    })
}

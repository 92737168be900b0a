//! `gainsay test` and `gainsay audit`, on generated programs.

use std::path::Path;
use std::sync::Arc;

use gainsay_engine::select;
use gainsay_engine::{Budget, DEFAULT_SIZE, Edition, Moment, Property, Run, SavedFailure, Shard, Suite, Survey};

use crate::arguments::Test;
use crate::campaign::{Campaign, Checkpoints, Entry, Folder, Plan, Signals, Stored};
use crate::exit::{Error, Exit};
use crate::load::{self, Specification};
use crate::progress::Progress;
use crate::{output, results};

pub(super) fn run(suites: &[Suite], arguments: &Test, edition: Edition) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.sources.family.spec.as_deref())?;
    let narrowed = load::narrow(suites, specification.as_ref(), &arguments.selectors)?;
    let properties = select::properties(narrowed, &arguments.selectors)?;
    let properties = select::graded(properties, arguments.evidence)?;
    if let Some(path) = &arguments.file {
        return super::test_file::run(suites, properties, (path, specification.as_ref()), arguments, edition);
    }
    let plan = plan(narrowed, properties, specification.as_ref(), arguments, edition)?;
    let folder = arguments.results.out.as_deref().map(Folder::open).transpose()?;
    let earlier = folder.as_ref().filter(|_| arguments.resume).map(|folder| resume(folder.path(), &plan, arguments));
    let mut campaign = match earlier.transpose()?.flatten() {
        Some(campaign) => campaign,
        None if plan.shard.count() > 1 && arguments.search.generation.seed.is_none() => {
            return Err(Error::Usage("--shard needs --seed, since all the shards must have the same".to_owned()));
        }
        None => {
            let campaign = Campaign::new(plan);
            if let Some(folder) = &folder {
                campaign.begin_in(folder)?;
            }
            campaign
        }
    };
    let specification = Specification::stored(suites, &campaign.plan)?;
    let suites = load::narrow(suites, specification.as_ref(), &[])?;
    let properties = select::named(suites, &campaign.plan.properties)?;
    let written = search(&mut campaign, &properties, folder.as_ref(), arguments);
    let plan = campaign.plan.clone();
    let rows = campaign.into_rows();
    let exit = results::show(&rows, Some(plan.seed), &plan.rules, &arguments.results)?;
    for suite in suites.iter().filter(|suite| properties.iter().any(|it| it.calculus() == suite.calculus().name())) {
        results::show_gaps(suite.calculus(), None, &arguments.results)?;
    }
    written.map(|()| exit)
}

/// Tests `properties`, which are those of the campaign's plan, and saves each failure as it is found. The result is
/// whether the last checkpoint was written.
fn search(
    campaign: &mut Campaign,
    properties: &[&Property],
    folder: Option<&Folder>,
    arguments: &Test,
) -> Result<(), Error> {
    let (plan, mut signals) = (campaign.plan.clone(), Signals::default());
    if folder.is_some() {
        signals.hold_first();
    }
    let mut settings = plan.settings(arguments.search.jobs());
    settings.interrupt = Arc::clone(&signals.interrupt);
    let resumed = |(index, property)| match campaign.results.get(index) {
        Some(Entry { row, position }) => Run::resume(property, &settings, position.clone(), row.report.clone()),
        None => Run::new(property, &settings),
    };
    let mut runs: Vec<_> = properties.iter().copied().enumerate().map(resumed).collect();
    let survey = Survey {
        budget: plan.limit.unwrap_or(Budget::Cases(plan.default_cases())),
        seeks_unused_rules: plan.chooses_its_budget(),
        extends_runs_of: &|calculus| plan.extends_runs_of(calculus),
        pursues_harm: plan.pursues_harm(),
    };
    let (mut progress, mut checkpoints) = (Progress::new(runs.len()), Checkpoints::new(folder));
    campaign.finished = false;
    let flow = survey.carry_out(&mut runs, &mut |index, run, moment| {
        progress.done = index;
        match moment {
            Moment::Case(budget) => progress.show(run, budget, plan.shard, false),
            Moment::Pursued => progress.note(format_args!(
                "note: {} was refuted by going on from a case that refutes a lemma",
                run.property().name()
            )),
            Moment::Rest => {}
        }
        let is_due = checkpoints.is_due(run);
        if is_due || !matches!(moment, Moment::Case(_)) {
            campaign.record(index, run, arguments.results.failures());
        }
        if is_due {
            checkpoints.write(campaign);
        }
        signals.flow()
    });
    drop(progress);
    campaign.finished = flow.is_continue();
    let written = checkpoints.write_last(campaign);
    match (&written, folder.filter(|_| signals.is_held())) {
        (Ok(()), Some(folder)) => {
            output::note(format_args!("note: stopped; --resume goes on from {}", folder.path().display()))
        }
        (Err(error), Some(_)) => output::note(format_args!("error: {error}")),
        (_, None) => {}
    }
    signals.release();
    written
}

/// The plan that the flags describe.
fn plan(
    suites: &[Suite],
    mut properties: Vec<&Property>,
    specification: Option<&Specification>,
    arguments: &Test,
    edition: Edition,
) -> Result<Plan, Error> {
    let rules = arguments.rules.rules(suites, &select::calculi(properties.iter().copied()), edition)?;
    if arguments.selectors.is_empty() {
        select::narrow_to_switched(&mut properties, &rules);
    }

    Ok(Plan {
        release: Plan::RELEASE.to_owned(),
        seed: arguments.search.generation.choose_seed(),
        rules,
        size: arguments.search.generation.size,
        strategy: arguments.search.strategy.unwrap_or_default(),
        shard: arguments.shard.unwrap_or(Shard::WHOLE),
        keep_going: arguments.keep_going,
        limit: arguments.limit(),
        specification: specification.map(|specification| specification.text().to_owned()),
        specification_extension: specification.and_then(|specification| specification.extension.clone()),
        reading: specification.and_then(Specification::of_rules_file).map(|_| SavedFailure::READING),
        evidence: arguments.evidence,
        properties: properties.iter().map(|property| property.name()).collect(),
    })
}

/// The campaign in `folder`, if there is one. Flags that are given must agree with its plan, but for the budget.
fn resume(folder: &Path, asked: &Plan, arguments: &Test) -> Result<Option<Campaign>, Error> {
    let Some(mut campaign) = Campaign::read(folder)? else {
        output::note(format_args!("note: {} has no campaign yet, so this starts one", folder.display()));
        return Ok(None);
    };
    let refuse =
        |cause: String| Err(Error::Usage(format!("cannot resume the campaign in {}: {cause}", folder.display())));
    if campaign.merged {
        return refuse("it is merged from shards; resume those, and merge them again".to_owned());
    }
    let stored = &mut campaign.plan;
    if arguments.shard.is_some_and(|shard| shard != stored.shard) {
        return refuse(format!("it is shard {}, not {}", stored.shard, asked.shard));
    }
    let is_given = |part: &str| match part {
        "seed" => arguments.search.generation.seed.is_some(),
        "rules" => arguments.rules.edition.is_some() || asked.rules.edition() == Edition::Printed,
        "switches" => !arguments.rules.switches.is_empty(),
        "size" => asked.size != DEFAULT_SIZE,
        "strategy" => arguments.search.strategy.is_some(),
        "keep going" => asked.keep_going,
        "evidence" => asked.evidence.is_some(),
        "specification" => asked.specification.is_some(),
        "properties" => !arguments.selectors.is_empty(),
        _ => false,
    };
    if let Some((part, has, wanted)) = stored.differences(asked).find(|(part, ..)| is_given(part)) {
        return refuse(format!("for {part} it has `{has}`, not `{wanted}`"));
    }
    if stored.release != asked.release {
        output::note(format_args!(
            "note: release {} started this campaign, and may have drawn other cases",
            stored.release
        ));
    }
    stored.limit = asked.limit.or(stored.limit);
    Ok(Some(campaign))
}

//! `gainsay replay`.

use std::path::Path;

use gainsay_engine::select;
use gainsay_engine::{Edition, Rules, SavedFailure, Suite, decode, fuzz};
use serde_json::json;

use crate::arguments::Replay;
use crate::campaign::Row;
use crate::exit::{Error, Exit};
use crate::input::{self, Input};
use crate::load::{self, Specification};
use crate::{output, results};

pub(super) fn run(suites: &[Suite], arguments: &Replay) -> Result<Exit, Error> {
    match SavedFailure::folder_of(&arguments.path) {
        Some(folder) => saved_failure(suites, folder, arguments),
        None => artifact(suites, arguments),
    }
}

fn saved_failure(suites: &[Suite], folder: &Path, arguments: &Replay) -> Result<Exit, Error> {
    let mut saved = SavedFailure::load(folder)?;
    super::diff::refuse_replay(&saved)?;
    let specification = match arguments.family.spec.as_deref() {
        Some(path) => Specification::read(suites, Some(path))?,
        None => Specification::saved(&saved)?,
    };
    let suites = load::narrow(suites, specification.as_ref(), &[])?;
    let in_folder = |error: Error| Error::Usage(format!("{}: {error}", folder.display()));
    let property = select::all_properties(suites).find(|property| property.name() == saved.property);
    let property =
        property.ok_or_else(|| in_folder(Error::Usage(format!("there is no property `{}`", saved.property))))?;
    let calculi = [property.calculus()];
    if arguments.rules.edition.is_some() || !arguments.rules.switches.is_empty() {
        saved.rules = arguments.rules.rules(suites, &calculi, saved.rules.edition())?;
    } else {
        let resolve = |rules: Rules, name: &String| Ok(rules.flip(&select::switch(suites, &calculi, name)?));
        let rules = saved.rules.flipped().iter().try_fold(Rules::new(saved.rules.edition()), resolve);
        saved.rules = rules.map_err(in_folder)?;
    }
    match saved.replay(property) {
        Ok(report) => {
            let row = Row { folders: vec![Some(folder.to_owned())], ..Row::new(property, &report) };
            results::show(&[row], None, &saved.rules, &arguments.results)
        }
        Err(diagnostic) => {
            let input = Input::of(&saved.program_path, &saved.program);
            super::check::refuse(&input, &diagnostic, None, arguments.results.json)
        }
    }
}

/// The artifact of a target with no mutator does not name its property. `cargo fuzz` puts it in a folder with the target's
/// name, so that one is tried first, and then all the others.
fn artifact(suites: &[Suite], arguments: &Replay) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.family.spec.as_deref())?;
    let suites = load::narrow(suites, specification.as_ref(), &[])?;
    let bytes = input::read_bytes(&arguments.path)?;
    if input::suite_for(suites, &arguments.path, None).is_ok() {
        let path = arguments.path.display();
        return Err(Error::Usage(format!("{path} is a program, not a saved failure; use `gainsay test --file`")));
    }
    let calculi = select::calculi(select::all_properties(suites));
    let rules = arguments.rules.rules(suites, &calculi, Edition::Repaired)?;
    let target = arguments.path.parent().and_then(Path::file_name).unwrap_or_default();
    let mut families: Vec<_> = select::all_properties(suites).map(|property| property.claim().family).collect();
    families.sort_by_key(|&family| (target != family, family));
    families.dedup();
    let targets: Vec<Vec<_>> = if fuzz::names_its_property(&bytes) {
        vec![select::all_properties(suites).collect()]
    } else {
        families.iter().map(|family| fuzz::family(suites, family)).collect()
    };
    for properties in &targets {
        if let Some((property, report)) = fuzz::shrink(properties, &rules, &bytes) {
            let row = Row::saved(property, &report, arguments.results.failures());
            return results::show(&[row], None, &rules, &arguments.results);
        }
    }
    let panic =
        suites.iter().find_map(|suite| Some((suite.calculus().name(), fuzz::shrink_file(suite, &rules, &bytes)?)));
    if panic.is_none() && is_plain_text(&bytes) && !has_name_of_artifact(&arguments.path) {
        let path = arguments.path.display();
        return Err(Error::Usage(format!("{path} is neither a saved failure nor a libFuzzer artifact")));
    }
    let is_tested =
        is_plain_text(&bytes) || targets.iter().any(|properties| fuzz::is_decided(properties, &rules, &bytes));
    if arguments.results.json {
        let mut result = json!({ "seed": null, "results": [], "panic": null });
        if let Some((calculus, (text, message))) = &panic {
            result["panic"] = json!({ "calculus": calculus, "program": text, "explanation": message });
        }
        output::json([result])?;
    } else if let Some((calculus, (text, message))) = &panic {
        output::line(format_args!("This {calculus} file causes a panic:\n\n{text}\n\n{message}"))?;
    } else if !is_tested {
        output::line(format_args!("{} gives no case that meets the premises of a claim.", arguments.path.display()))?;
        output::note("note: give --rules, --switch and --spec for the variables that the fuzzer had");
    } else {
        output::line(format_args!("{} makes no fuzz target fail under these rules.", arguments.path.display()))?;
        output::note("If the fuzzer ran with GAINSAY_RULES or GAINSAY_SWITCHES, give the same --rules and --switch.");
    }
    Ok(match panic {
        Some(_) => Exit::Failure,
        None if is_tested => Exit::Success,
        None => Exit::Undecided,
    })
}

fn is_plain_text(bytes: &[u8]) -> bool {
    decode(bytes).chars().all(|character| !character.is_control() || character.is_whitespace())
}

/// The input of a parser's target can be any text, so only its name tells it from a file that was given by mistake.
/// libFuzzer ends each name with the SHA-1 hash of the input.
fn has_name_of_artifact(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let hash = name.rsplit('-').next().unwrap_or_default();
    hash.len() == 40 && hash.bytes().all(|digit| digit.is_ascii_hexdigit())
}

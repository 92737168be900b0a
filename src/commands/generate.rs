//! `gainsay gen`.

use std::collections::BTreeMap;
use std::fs;

use gainsay_engine::{Choices, Class, Edition, Suite};
use gainsay_provers::{Dissent, Wanted};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::arguments::Gen;
use crate::emit;
use crate::exit::{Error, Exit};
use crate::load::{self, Specification};
use crate::{output, select};

/// How many programs to try for each one that is asked for.
const TRIES: usize = 10_000;

pub(super) fn run(suites: &[Suite], arguments: &Gen) -> Result<Exit, Error> {
    let named = load::is_rules_file(&arguments.calculus).then(|| std::path::Path::new(&arguments.calculus));
    let specification = Specification::read(suites, named.or(arguments.family.spec.as_deref()))?;
    let suites = load::narrow(suites, specification.as_ref(), std::slice::from_ref(&arguments.calculus))?;
    let suite =
        if load::is_rules_file(&arguments.calculus) { &suites[0] } else { select::suite(suites, &arguments.calculus)? };
    let calculus = suite.calculus();
    let probe = suite.probe(&select::rules(suites, &[calculus.name()], &arguments.rules, Edition::Repaired)?);
    let seed = arguments.generation.choose_seed();
    let mut seeds = Xoshiro256PlusPlus::seed_from_u64(seed);
    let export = arguments.emit.map(|format| emit::export_of(suite, format)).transpose()?;
    let is_corpus = arguments.emit.is_some_and(|format| format.is_corpus) && arguments.out.is_some();
    let mut skipped = BTreeMap::new();
    let mut draw = |near_miss: bool| {
        let choices = &mut Choices::from_seed(seeds.random(), arguments.generation.size);
        let wanted = Wanted { near_miss, without: &[], is_narrowed: specification.is_some() };
        let text = match export {
            Some(export) => export.generate(calculus, choices, wanted)?,
            None => calculus.generate_under(choices, near_miss, &probe),
        };
        let objection = calculus.check(&text, &probe).verdict.err();
        if objection.as_ref().map_or(near_miss, |diagnostic| !near_miss || diagnostic.class == Class::Limit) {
            return None;
        }
        let rule = objection.map(|diagnostic| diagnostic.rule);
        let Some(export) = export else { return Some((text, rule)) };
        // A corpus holds only programs on which every sound checker gives our verdict.
        let dissent = if near_miss { Dissent::Accepts } else { Dissent::Rejects(&[]) };
        if is_corpus && export.excuse(&text, &probe, dissent).is_some() {
            return None;
        }
        let exported = export.export(&text, &probe).map(|exported| (exported.file(), rule));
        exported.map_err(|refusal| *skipped.entry(refusal.rule).or_insert(0_u64) += 1).ok()
    };
    if let Some(folder) = &arguments.out {
        let folders = if is_corpus { vec![folder.join("accept"), folder.join("reject")] } else { vec![folder.clone()] };
        for folder in &folders {
            fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        }
    }
    let mut results = Vec::new();
    for number in (1..=arguments.count).take_while(|_| arguments.out.is_some() || !output::is_closed()) {
        let near_miss = arguments.near_miss || (is_corpus && number % 2 == 0);
        let (text, rule) = (0..TRIES).find_map(|_| draw(near_miss)).ok_or_else(|| {
            let verdict = if near_miss { "rejected" } else { "accepted" };
            let also = if export.is_some() { " and could be exported" } else { "" };
            Error::Limit(format!("none of {TRIES} programs was {verdict}{also}; try another --size"))
        })?;
        let joiner = arguments.emit.map_or('-', |format| format.joiner);
        let extension = arguments.emit.map_or(calculus.extension(), |format| format.extension);
        let stem = format!("{}{joiner}{seed}{joiner}{number:04}", calculus.name());
        let name = match rule {
            Some(rule) if is_corpus => format!("reject/{stem}{joiner}{rule}.{extension}"),
            None if is_corpus => format!("accept/{stem}.{extension}"),
            _ => format!("{stem}.{extension}"),
        };
        let path = arguments.out.as_ref().map(|folder| folder.join(&name));
        if let Some(path) = &path {
            fs::write(path, &text).map_err(Error::io("write", path))?;
        }
        match &path {
            _ if arguments.json => {
                results.push(json!({ "program": text, "path": path.as_ref().map(|path| path.to_string_lossy()) }));
            }
            Some(path) => output::line(path.display())?,
            None => match arguments.emit.map(|format| format.comment) {
                None => output::line(format_args!("-- {name}\n{text}"))?,
                Some(Some(comment)) => output::line(format_args!("{}\n{text}", comment(&name)))?,
                Some(None) => output::line(text.trim_end())?,
            },
        }
    }
    for (cause, count) in skipped {
        output::note(format_args!("note: passed over {count} that the prover has no counterpart of: {cause}"));
    }
    if arguments.json {
        output::json([json!({ "seed": seed, "calculus": calculus.name(), "results": results })])?;
    }
    Ok(Exit::Success)
}

//! `gainsay gen`.

use std::collections::BTreeMap;
use std::fs;

use gainsay_engine::{Calculus, Choices, Class, Probe, Suite};
use gainsay_provers::{Dissent, Export, Wanted};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::arguments::Gen;
use crate::exit::{Error, Exit};
use crate::{load, output};

/// How many programs to try for each one that is asked for.
const TRIES: usize = 10_000;

/// Draws one program after another, and keeps those with the verdict that is asked for.
struct Source<'a> {
    calculus: &'a dyn Calculus,
    probe: Probe,
    export: Option<&'static dyn Export>,
    seeds: Xoshiro256PlusPlus,
    size: u32,
    is_narrowed: bool,
    is_corpus: bool,
    /// How many have no counterpart in the format, for each cause.
    skipped: BTreeMap<&'static str, u64>,
}

impl Source<'_> {
    /// The text of a program, and for a near miss the rule by which it is rejected.
    fn next(&mut self, near_miss: bool) -> Result<(String, Option<&'static str>), Error> {
        (0..TRIES).find_map(|_| self.draw(near_miss)).ok_or_else(|| {
            let verdict = if near_miss { "rejected" } else { "accepted" };
            let also = if self.export.is_some() { " and could be exported" } else { "" };
            Error::Limit(format!("none of {TRIES} programs was {verdict}{also}; try another --size"))
        })
    }

    fn draw(&mut self, near_miss: bool) -> Option<(String, Option<&'static str>)> {
        let choices = &mut Choices::from_seed(self.seeds.random(), self.size);
        let wanted = Wanted { near_miss, without: &[], is_narrowed: self.is_narrowed };
        let text = match self.export {
            Some(export) => export.generate(self.calculus, choices, wanted)?,
            None => self.calculus.generate_under(choices, near_miss, &self.probe),
        };
        let rule = match self.calculus.check(&text, &self.probe).verdict {
            Ok(()) if !near_miss => None,
            Err(objection) if near_miss && objection.class != Class::Limit => Some(objection.rule),
            _ => return None,
        };
        let Some(export) = self.export else { return Some((text, rule)) };
        // A corpus holds only programs on which every sound checker gives our verdict.
        let dissent = if near_miss { Dissent::Accepts } else { Dissent::Rejects(&[]) };
        if self.is_corpus && export.excuse(&text, &self.probe, dissent).is_some() {
            return None;
        }
        let exported = export.export(&text, &self.probe).map(|exported| (exported.file(), rule));
        exported.map_err(|refusal| *self.skipped.entry(refusal.rule).or_default() += 1).ok()
    }
}

pub(super) fn run(suites: &[Suite], arguments: &Gen) -> Result<Exit, Error> {
    let chosen = load::chosen(suites, &arguments.calculus, arguments.family.spec.as_deref(), &arguments.rules)?;
    let (calculus, seed) = (chosen.suite.calculus(), arguments.generation.choose_seed());
    let is_corpus = arguments.emit.is_some_and(|format| format.is_corpus) && arguments.out.is_some();
    let mut source = Source {
        calculus,
        probe: chosen.suite.probe(&chosen.rules),
        export: arguments.emit.map(|format| format.export(calculus.name())).transpose().map_err(Error::Usage)?,
        seeds: Xoshiro256PlusPlus::seed_from_u64(seed),
        size: arguments.generation.size,
        is_narrowed: chosen.specification.is_some(),
        is_corpus,
        skipped: BTreeMap::new(),
    };
    if let Some(folder) = &arguments.out {
        let folders = if is_corpus { vec![folder.join("accept"), folder.join("reject")] } else { vec![folder.clone()] };
        for folder in &folders {
            fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        }
    }
    let mut results = Vec::new();
    for number in (1..=arguments.count).take_while(|_| arguments.out.is_some() || !output::is_closed()) {
        let (text, rule) = source.next(arguments.near_miss || (is_corpus && number % 2 == 0))?;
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
    for (cause, count) in source.skipped {
        output::note(format_args!("note: passed over {count} that the prover has no counterpart of: {cause}"));
    }
    if arguments.json {
        output::json([json!({ "seed": seed, "calculus": calculus.name(), "results": results })])?;
    }
    Ok(Exit::Success)
}

//! `gainsay corpus`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use gainsay_engine::select;
use gainsay_engine::{Choices, Rules, Suite, fuzz};

use crate::arguments::Corpus;
use crate::exit::{Error, Exit};
use crate::output;

/// The cases for each property from which a family's inputs are picked.
const TRIES: u64 = 200;

/// The programs for each parser. They grow from nothing to about the default size, and every fourth is a near miss.
const PROGRAMS: u32 = 64;

pub(super) fn run(suites: &[Suite], arguments: &Corpus) -> Result<Exit, Error> {
    let families: BTreeSet<_> = select::all_properties(suites).map(|property| property.claim().family).collect();
    for family in families {
        let properties = fuzz::family(suites, family);
        write(
            &arguments.out.join(family),
            &fuzz::corpus(&properties, &Rules::default(), TRIES * properties.len() as u64),
        )?;
    }
    for calculus in suites.iter().map(Suite::calculus) {
        let program = |seed: u32| calculus.generate(&mut Choices::from_seed(seed.into(), seed / 2), seed % 4 == 3);
        let programs: Vec<_> = (0..PROGRAMS).map(|seed| program(seed).into_bytes()).collect();
        write(&arguments.out.join(format!("parse-{}", calculus.name())), &programs)?;
    }
    Ok(Exit::Success)
}

fn write(folder: &Path, inputs: &[Vec<u8>]) -> Result<(), Error> {
    fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    for (number, input) in inputs.iter().enumerate() {
        let path = folder.join(format!("seed-{number:04}"));
        fs::write(&path, input).map_err(Error::io("write", &path))?;
    }
    output::line(format_args!("{}: {} inputs", folder.display(), inputs.len()))
}

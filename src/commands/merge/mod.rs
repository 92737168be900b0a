//! `gainsay merge`.

mod comparison;
mod properties;
mod shards;

use std::path::PathBuf;

use gainsay_engine::{Shard, Suite};

use crate::arguments::Merge;
use crate::campaign::{Record, Stored};
use crate::exit::{Error, Exit};

pub(super) fn run(suites: &[Suite], arguments: Merge) -> Result<Exit, Error> {
    let out = arguments.results.failures();
    let is_out =
        |folder: &&PathBuf| folder.canonicalize().is_ok_and(|it| out.canonicalize().is_ok_and(|out| it == out));
    if let Some(folder) = arguments.folders.iter().find(is_out) {
        return Err(Error::Usage(format!("--out must not be one of the shards, as {} is", folder.display())));
    }
    match arguments.folders.first().map(|folder| Record::read(folder)).transpose()?.flatten() {
        Some(first) => comparison::merge(Record::new(first.plan, Shard::WHOLE), &arguments),
        None => properties::merge(suites, arguments),
    }
}

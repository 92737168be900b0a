//! `gainsay merge`, on the shards of a comparison.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use gainsay_engine::Shard;

use super::findings::Finding;
use super::record::Record;
use super::report;
use crate::campaign::Folder;
use crate::exit::{Error, Exit};
use crate::output;

/// Joins the comparisons in `folders` into one in `out`. `None` if the first folder holds none.
pub(crate) fn merge(folders: &[PathBuf], out: &Path, json: bool) -> Result<Option<Exit>, Error> {
    let Some(first) = folders.first().map(|folder| Record::read(folder)).transpose()?.flatten() else {
        return Ok(None);
    };
    let count = first.shard.count();
    let mut sum = Record { shard: Shard::WHOLE, merged: true, tally: Default::default(), ..first };
    let mut seen = BTreeSet::new();
    let (mut first_gap, mut end) = (u64::MAX, 0);
    for folder in folders {
        let refusal = |cause: &str| Error::Usage(format!("{} {cause}", folder.display()));
        let mut shard = Record::read(folder)?.ok_or_else(|| refusal("holds no comparison"))?;
        sum.plan.must_equal(&shard.plan, folder)?;
        if shard.shard.count() != count {
            return Err(refusal(&format!("is shard {}, and the first is one of {count}", shard.shard)));
        } else if !seen.insert(shard.shard.index()) {
            return Err(refusal(&format!("repeats shard {}", shard.shard)));
        } else if !shard.finished {
            return Err(refusal("is not finished; go on with --resume"));
        }
        if let Some((own, others)) = shard.budget.zip(sum.budget).filter(|(own, others)| own != others) {
            return Err(refusal(&format!(
                "was run with {own}, and an earlier shard with {others}; go on with --resume"
            )));
        }
        sum.budget = sum.budget.or(shard.budget);
        first_gap = first_gap.min(shard.first_left_out());
        end = end.max(shard.next);
        for finding in &mut shard.tally.findings {
            finding.move_to(folder);
        }
        sum.tally.absorb(shard.tally, sum.plan.keep_going);
    }
    if let Some(missing) = (0..count).find(|index| !seen.contains(index)) {
        return Err(Error::Usage(format!("shard {missing}/{count} is missing")));
    }
    if first_gap < end {
        output::note(format_args!(
            "note: the shards end at different places, so the programs from number {} to {end} are incomplete",
            first_gap + 1
        ));
    }
    let folder = Folder::open(out)?;
    sum.tally.findings.sort_by_key(|finding| finding.first_case);
    for finding in &mut sum.tally.findings {
        let source = finding.folder.clone();
        finding.move_to(out);
        if let (Ok(source), Ok(target)) = (&source, &finding.folder) {
            copy_files(source, target).map_err(Error::io("copy", source))?;
        }
    }
    sum.begin_in(&folder)?;
    report::show(&sum, json).map(Some)
}

impl Record {
    /// The number of the first program of this shard that it has not compared.
    fn first_left_out(&self) -> u64 {
        let (index, count) = (u64::from(self.shard.index()), u64::from(self.shard.count()));
        self.next.saturating_add((index + count - self.next % count) % count)
    }
}

impl Finding {
    /// Makes its paths those that it has in `parent`. A shard's folder may have been moved since it was written.
    fn move_to(&mut self, parent: &Path) {
        if let Ok(folder) = &mut self.folder {
            *folder = parent.join(folder.file_name().unwrap_or_default());
            self.prover_file = self.prover_file.take().map(|file| folder.join(file.file_name().unwrap_or_default()));
        }
    }
}

/// Copies the files of `source` that `target` lacks.
fn copy_files(source: &Path, target: &Path) -> io::Result<()> {
    fs::create_dir_all(target)?;
    for entry in fs::read_dir(source)? {
        let entry = entry?;
        let copy = target.join(entry.file_name());
        if entry.path().is_file() && !copy.exists() {
            fs::copy(entry.path(), copy)?;
        }
    }
    Ok(())
}

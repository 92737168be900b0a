//! Joins the campaigns of `diff`.

use std::path::Path;
use std::{fs, io};

use super::shards;
use crate::arguments::Merge;
use crate::campaign::{Folder, Record, Stored};
use crate::exit::{Error, Exit};
use crate::{output, results};

/// Adds the shards to `sum`, which has the plan of the first.
pub(super) fn merge(mut sum: Record, arguments: &Merge) -> Result<Exit, Error> {
    let mut shards = Vec::new();
    for folder in &arguments.folders {
        let shard =
            Record::read(folder)?.ok_or_else(|| Error::Usage(format!("{} holds no comparison", folder.display())))?;
        sum.plan.must_equal(&shard.plan, folder)?;
        shards.push((folder.as_path(), shard));
    }
    let missing = shards::missing(shards.iter().map(|(folder, it)| (*folder, it.shard, it.finished)).collect())?;
    let mut first_gap = u64::MAX;
    for (folder, Record { shard, next, budget, mut tally, .. }) in shards {
        if let Some((own, others)) = budget.zip(sum.budget).filter(|(own, others)| own != others) {
            let cause = format!("{} was run with {own}, and an earlier shard with {others}", folder.display());
            return Err(Error::Usage(format!("{cause}; go on with --resume")));
        }
        (sum.budget, sum.next) = (sum.budget.or(budget), sum.next.max(next));
        first_gap = first_gap.min(shard.case(shard.share_of(next)));
        // A shard's folder may have been moved since it was written.
        tally.findings.iter_mut().for_each(|finding| finding.move_to(folder));
        sum.tally.merge(tally, sum.plan.keep_going);
    }
    if let Some(shard) = missing.first() {
        return Err(Error::Usage(format!("shard {shard} is missing")));
    } else if first_gap < sum.next {
        let programs = format!("the programs from number {} to {}", first_gap + 1, sum.next);
        output::note(format_args!("note: the shards end at different places, so {programs} are incomplete"));
    }
    let folder = Folder::open(arguments.results.failures())?;
    for finding in &mut sum.tally.findings {
        let source = finding.folder.clone();
        finding.move_to(folder.path());
        if let (Ok(source), Ok(target)) = (&source, &finding.folder) {
            copy_files(source, target).map_err(Error::io("copy", source))?;
        }
    }
    (sum.merged, sum.finished) = (true, true);
    sum.begin_in(&folder)?;
    results::show_comparison(&sum, arguments.results.json)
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

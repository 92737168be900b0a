//! Whether some campaigns are all the shards of one search.

use std::collections::BTreeMap;
use std::path::Path;

use gainsay_engine::Shard;

use crate::exit::Error;

/// The first few shards that are not among `shards`, each of which comes with its folder and with whether it is finished.
/// Fails unless those are parts of one whole, once each, and finished.
pub(super) fn missing(shards: Vec<(&Path, Shard, bool)>) -> Result<Vec<String>, Error> {
    let Some(&(first_folder, first, _)) = shards.first() else { return Ok(Vec::new()) };
    let refuse = |cause: String| Err(Error::Usage(cause));
    let mut seen = BTreeMap::new();
    for (folder, shard, is_finished) in shards {
        let name = folder.display();
        if shard.count() != first.count() {
            return refuse(format!(
                "the shards do not match: {name} is {shard} and {} is {first}",
                first_folder.display()
            ));
        } else if let Some(other) = seen.insert(shard.index(), folder) {
            return refuse(format!("shard {shard} is repeated: {} and {name}", other.display()));
        } else if !is_finished {
            return refuse(format!("shard {shard} in {name} is not finished; go on with --resume"));
        }
    }
    let missing = (0..first.count()).filter(|index| !seen.contains_key(index));
    Ok(missing.take(10).map(|index| format!("{index}/{}", first.count())).collect())
}

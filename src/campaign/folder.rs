//! A folder of results. One process writes to it at a time, and each file is replaced whole or not at all.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use gainsay_engine::decode;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::exit::Error;
use crate::output;

const VERSION: u64 = 1;
const LOCK: &str = ".lock";

pub(crate) struct Folder {
    path: PathBuf,
    /// The system lets go of it when the process ends, however that is.
    _lock: File,
}

#[derive(Serialize)]
struct Versioned<'a, T> {
    version: u64,
    #[serde(flatten)]
    contents: &'a T,
}

#[derive(Deserialize)]
struct Version {
    version: u64,
}

impl Folder {
    /// Creates the folder if need be, and takes it for this process.
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        fs::create_dir_all(path).map_err(Error::io("create", path))?;
        // Windows cannot lock a file that is open only for appending.
        let lock = File::options().create(true).write(true).truncate(false).open(path.join(LOCK));
        let lock = lock.map_err(Error::io("write to", path))?;
        // Some network file systems have no locks. That is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Error::Usage(format!(
                "another gainsay is writing to {}; give each its own --out",
                path.display()
            )));
        }
        Ok(Self { path: path.to_owned(), _lock: lock })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

/// What a folder keeps as one file. Later releases read it, so fields may be added, with defaults, but not changed.
pub(crate) trait Stored: Serialize + DeserializeOwned {
    const FILE: &str;

    /// What `folder` has of this, if anything.
    fn read(folder: &Path) -> Result<Option<Self>, Error> {
        read(&folder.join(Self::FILE))
    }

    /// Replaces the file by this, as JSON with the version of the format.
    fn write(&self, folder: &Folder) -> Result<(), Error> {
        let path = folder.path.join(Self::FILE);
        let draft = folder.path.join(format!(".{}.partial", Self::FILE));
        let write = || -> io::Result<()> {
            let mut file = File::create(&draft)?;
            file.write_all(&serde_json::to_vec(&Versioned { version: VERSION, contents: self })?)?;
            file.sync_all()?;
            fs::rename(&draft, &path)
        };
        write().inspect_err(|_| drop(fs::remove_file(&draft))).map_err(Error::io("write", &path))
    }

    /// Writes this for the first time. An earlier file is kept under another name.
    fn begin_in(&self, folder: &Folder) -> Result<(), Error> {
        let (name, path) = (Self::FILE, folder.path.join(Self::FILE));
        let mut names = (1_u64..).map(|number| folder.path.join(format!("earlier-{number}-{name}")));
        if let Some(aside) = names.find(|it| !it.exists()).filter(|_| path.exists()) {
            fs::rename(&path, &aside).map_err(Error::io("rename", &path))?;
            output::note(format_args!("note: the earlier {name} is now {}", aside.display()));
        }
        self.write(folder)
    }
}

/// What [`Stored::write`] wrote at `path`, in this release or an earlier one, or `None` if there is no such file.
pub(crate) fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, Error> {
    let text = match fs::read(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
        bytes => decode(&bytes.map_err(Error::io("read", path))?),
    };
    let malformed = |cause: serde_json::Error| Error::Usage(format!("{}: {cause}", path.display()));
    match serde_json::from_str(&text).map_err(malformed)? {
        Version { version: VERSION } => serde_json::from_str(&text).map(Some).map_err(malformed),
        Version { version } => Err(Error::Usage(format!(
            "{}: this is format version {version}, and this release reads only {VERSION}",
            path.display()
        ))),
    }
}

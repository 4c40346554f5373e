//! Files that are either whole or absent, whenever the writer is killed.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

use crate::error::{About, Error};

/// How the name of a file starts while it is written.
const UNFINISHED: &str = ".tmp";

/// A file that is written beside its path, and takes that name when it is whole.
pub struct Unfinished {
    file: NamedTempFile,
    path: PathBuf,
}

impl Unfinished {
    /// Makes the folders on the way.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let folder = path.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder).about(folder)?;
        // The umask narrows these, as it does for any new file.
        let permissions = Permissions::from_mode(0o666);
        let mut builder = tempfile::Builder::new();
        let file = builder.prefix(UNFINISHED).permissions(permissions).tempfile_in(folder);
        Ok(Self { file: file.about(path)?, path: path.to_owned() })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file.as_file().write_all(bytes).about(&self.path)
    }

    pub fn finish(self) -> Result<(), Error> {
        self.file.as_file().sync_data().about(&self.path)?;
        self.file.persist(&self.path).map(drop).about(&self.path)
    }
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let mut file = Unfinished::create(path)?;
    file.write(bytes)?;
    file.finish()
}

/// Removes what killed writers have left in a folder, if it has lain there for `idle`.
pub fn remove_unfinished(folder: &Path, idle: Duration) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_idle = || {
            let modified = entry.metadata().and_then(|it| it.modified());
            modified.is_ok_and(|time| time.elapsed().unwrap_or_default() >= idle)
        };
        if entry.file_name().as_encoded_bytes().starts_with(UNFINISHED.as_bytes()) && is_idle() {
            // Nothing reads such a file, so one that stays does no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), Error> {
    write_atomically(path, &serde_json::to_vec(value).about(path)?)
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    let bytes = fs::read(path).about(path)?;
    serde_json::from_slice(&bytes).map_err(|cause| Error::file(path, format!("damaged: {cause}")))
}

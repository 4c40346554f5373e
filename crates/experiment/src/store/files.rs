//! Files that are either whole or absent, whenever the writer is killed.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{About, Error};

/// How the name of a file starts while it is written.
const UNFINISHED: &str = ".tmp";

/// Writes beside `path` and renames, making the folders on the way.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder).about(folder)?;
    // The umask narrows these, as it does for any new file.
    let permissions = Permissions::from_mode(0o666);
    let mut builder = tempfile::Builder::new();
    let file =
        builder.prefix(UNFINISHED).permissions(permissions).tempfile_in(folder).about(path)?;
    file.as_file().write_all(bytes).and_then(|()| file.as_file().sync_data()).about(path)?;
    file.persist(path).map(drop).about(path)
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

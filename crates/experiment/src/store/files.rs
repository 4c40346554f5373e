//! Files that are either whole or absent, whenever the writer is killed.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{About, Error};

/// Writes beside `path` and renames, making the folders on the way.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder).about(folder)?;
    // The umask narrows these, as it does for any new file.
    let permissions = Permissions::from_mode(0o666);
    let mut file =
        tempfile::Builder::new().permissions(permissions).tempfile_in(folder).about(path)?;
    file.write_all(bytes).and_then(|()| file.as_file().sync_data()).about(path)?;
    file.persist(path).map(drop).about(path)
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), Error> {
    write_atomically(path, &serde_json::to_vec(value).about(path)?)
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    let bytes = fs::read(path).about(path)?;
    serde_json::from_slice(&bytes).map_err(|cause| Error::file(path, format!("damaged: {cause}")))
}

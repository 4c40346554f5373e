//! Refuses a run that would overwrite one of its own files, under whatever name or link.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::cli::console::Failure;

#[derive(PartialEq)]
enum Identity {
    Existing { device: u64, inode: u64 },
    Planned(PathBuf),
}

impl Identity {
    /// Only regular files have one: to name `/dev/null` or a terminal twice loses nothing.
    fn of_existing(metadata: &Metadata) -> Option<Self> {
        metadata.is_file().then(|| Self::Existing { device: metadata.dev(), inode: metadata.ino() })
    }

    fn of_output(path: &Path) -> Option<Self> {
        if let Ok(metadata) = fs::metadata(path) {
            return Self::of_existing(&metadata);
        }
        let path = std::path::absolute(path).ok()?;
        Some(Self::Planned(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
    }

    fn of_input(path: &Path) -> io::Result<Option<Self>> {
        let metadata = if path == Path::new("-") {
            File::from(io::stdin().as_fd().try_clone_to_owned()?).metadata()?
        } else {
            fs::metadata(path)?
        };
        Ok(Self::of_existing(&metadata))
    }
}

/// Also fails if an input is missing, so that swapped arguments cannot cost the user a file.
pub fn check<'a>(
    input: &Path,
    config: Option<&Path>,
    outputs: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    if input == Path::new("-") && config == Some(input) {
        return Err(Failure::new("the input and the configuration cannot both be standard input"));
    }
    let mut taken = Vec::new();
    for (path, role) in [(Some(input), "the input"), (config, "the configuration")] {
        let Some(path) = path else { continue };
        let identity = Identity::of_input(path)
            .map_err(|cause| Failure::new(format_args!("{}: {cause}", path.display())))?;
        taken.extend(identity.map(|identity| (identity, role)));
    }
    for path in outputs {
        let Some(identity) = Identity::of_output(path) else { continue };
        if let Some((_, role)) = taken.iter().find(|(other, _)| *other == identity) {
            let path = path.display();
            return Err(Failure::new(format_args!("{path}: refusing to overwrite {role}")));
        }
        taken.push((identity, "another output of this run"));
    }
    Ok(())
}

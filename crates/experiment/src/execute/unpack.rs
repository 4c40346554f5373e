//! Gives another program a benchmark in the form that all of them read: not compressed, in plain
//! text, and under a name that is one word in any language, as in a script of ABC.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use tempfile::TempDir;

use crate::error::{About, Error};
use crate::input::{self, Input};
use crate::store::Benchmark;

const COMPRESSED: [&str; 5] = [".gz", ".bz2", ".xz", ".lzma", ".zst"];
/// A file is plain if this many bytes are the same before and after decoding.
const COMPARED: u64 = 4096;

pub enum Failure {
    /// A result of the run.
    Unreadable(String),
    /// No result, such as a full disk.
    Ours(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Ours(error)
    }
}

/// A file in a temporary folder, which goes when this does.
pub struct Unpacked {
    _folder: TempDir,
    path: PathBuf,
}

impl Unpacked {
    pub fn new(benchmark: &Benchmark, stop: &AtomicBool) -> Result<Self, Failure> {
        let source = &benchmark.path;
        let unreadable =
            |cause: io::Error| Failure::Unreadable(format!("{}: {cause}", source.display()));
        let mut builder = tempfile::Builder::new();
        let folder = builder.prefix("bisat-").tempdir().about(&std::env::temp_dir())?;
        let path = folder.path().join(plain_name(source));
        if is_plain(source).map_err(unreadable)? {
            symlink(source, &path).about(&path)?;
            return Ok(Self { _folder: folder, path });
        }
        let mut input = decode(source).map_err(|error| unreadable(error.cause))?;
        let mut file = File::create(&path).about(&path)?;
        while !stop.load(Relaxed) {
            let bytes = input.fill_buf().map_err(unreadable)?;
            if bytes.is_empty() {
                return Ok(Self { _folder: folder, path });
            }
            file.write_all(bytes).about(&path)?;
            let count = bytes.len();
            input.consume(count);
        }
        Err(Error::Interrupted.into())
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

fn decode(path: &Path) -> Result<Input, input::Error> {
    let mut input = Input::open(path)?;
    if input.starts_with(b"aig")? { Ok(input) } else { input.into_text() }
}

fn is_plain(path: &Path) -> io::Result<bool> {
    let (mut raw, mut decoded) = (Vec::new(), Vec::new());
    File::open(path)?.take(COMPARED).read_to_end(&mut raw)?;
    decode(path).map_err(|error| error.cause)?.take(COMPARED).read_to_end(&mut decoded)?;
    Ok(raw == decoded)
}

/// Programs tell formats by the extension, so that stays.
fn plain_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = COMPRESSED.iter().find_map(|extension| name.strip_suffix(extension));
    let is_safe = |letter: char| letter.is_ascii_alphanumeric() || "._-".contains(letter);
    let name = stem.filter(|stem| !stem.trim_matches('.').is_empty()).unwrap_or(&name);
    name.chars().map(|letter| if is_safe(letter) { letter } else { '_' }).collect()
}

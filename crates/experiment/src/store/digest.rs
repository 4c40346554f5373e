//! Digests, by which a changed file is noticed, any name becomes a file name, and answers are compared.

use std::fs::File;
use std::io;
use std::path::Path;

use sha2::{Digest, Sha256};

/// What `sha256sum` prints for the file.
pub fn digest_file(path: &Path) -> io::Result<String> {
    let mut hasher = Sha256::new();
    io::copy(&mut io::BufReader::with_capacity(1 << 16, File::open(path)?), &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

/// Sixteen hexadecimal digits that stand for `bytes`.
pub fn short_digest(bytes: &[u8]) -> String {
    format!("{:.16x}", Sha256::digest(bytes))
}

/// One step of the hash function FNV-1a, for a digest of answers that come one by one.
pub fn extend_digest(digest: u32, byte: u8) -> u32 {
    (digest ^ u32::from(byte)).wrapping_mul(16_777_619)
}

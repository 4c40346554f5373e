//! Sample files, and readers that deliver them in awkward ways.

use std::io::{self, Cursor, Read};

/// What each of the [`COMPRESSED`] files holds.
pub const PLAIN: &str = include_str!("data/small.cnf");

/// Written by the formats' own tools.
pub const COMPRESSED: [(&str, &[u8]); 4] = [
    ("gzip", include_bytes!("data/small.cnf.gz")),
    ("xz", include_bytes!("data/small.cnf.xz")),
    ("bzip2", include_bytes!("data/small.cnf.bz2")),
    ("zstd", include_bytes!("data/small.cnf.zst")),
];

/// Gives at most `step` bytes a read, as a pipe may.
pub struct Trickle {
    bytes: Cursor<Vec<u8>>,
    step: usize,
}

impl Trickle {
    pub fn new(bytes: impl AsRef<[u8]>, step: usize) -> Self {
        Self { bytes: Cursor::new(bytes.as_ref().to_vec()), step }
    }
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.step);
        self.bytes.read(&mut buffer[..length])
    }
}

/// Stands for a pipe whose writer awaits an answer: a read would never return.
pub struct Silence;

impl Read for Silence {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("read past what the writer has sent")
    }
}

pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

//! Knows a compressed stream by its first bytes and undoes it.
//!
//! Concatenated members read as one file, as they do with `zcat` and its kin. A damaged or
//! truncated stream is an error and never an early end.

use std::io::{self, ErrorKind, Read};

use super::lookahead::{Lookahead, Source};
use super::zstd;

/// The most memory that the header of a stream may ask for. `xz -9` asks for 65 MiB, and
/// `zstd --ultra -22` for 128 MiB.
const MAX_WINDOW: u32 = 1 << 28;

type Decoder = fn(Lookahead) -> Source;

const FORMATS: [(&str, &[u8], Decoder); 5] = [
    ("gzip", b"\x1F\x8B", |bytes| Box::new(flate2::bufread::MultiGzDecoder::new(bytes))),
    ("bzip2", b"BZh", |bytes| Box::new(bzip2::bufread::MultiBzDecoder::new(bytes))),
    ("xz", b"\xFD7zXZ\0", |bytes| {
        Box::new(lzma_rust2::XzReader::new_mem_limit(bytes, true, MAX_WINDOW / 1024))
    }),
    ("zstd", b"\x28\xB5\x2F\xFD", zstd_frames),
    // `pzstd` starts with a skippable frame.
    ("zstd", b"\x50\x2A\x4D\x18", zstd_frames),
];

/// Formats that are refused by name, so that nobody puzzles over a syntax error in them.
const UNSUPPORTED: [(&str, &[u8]); 5] = [
    ("zip", b"PK\x03\x04"),
    ("7z", b"7z\xBC\xAF"),
    ("lz4", b"\x04\x22\x4D\x18"),
    ("lzma", b"\x5D\0\0"),
    ("compress (.Z)", b"\x1F\x9D"),
];

fn zstd_frames(bytes: Lookahead) -> Source {
    Box::new(zstd::Frames::new(bytes, MAX_WINDOW.into()))
}

/// The bytes of `source`, decompressed if they are compressed.
pub(super) fn undo(source: Source) -> io::Result<Source> {
    let mut bytes = Lookahead::new(source);
    for (format, magic, decoder) in FORMATS {
        if bytes.starts_with(magic)? {
            return Ok(Box::new(Decompressed { format, decoder: decoder(bytes) }));
        }
    }
    for (format, magic) in UNSUPPORTED {
        if bytes.starts_with(magic)? {
            let message = format!(
                "the {format} format is not supported; unpack the file, or use gzip, xz, bzip2 or zstd"
            );
            return Err(io::Error::new(ErrorKind::InvalidData, message));
        }
    }
    Ok(Box::new(bytes))
}

/// Names the format in a decoder's errors.
struct Decompressed {
    format: &'static str,
    decoder: Source,
}

impl Read for Decompressed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let format = self.format;
        self.decoder.read(buffer).map_err(|error| match error.kind() {
            // A reader could take `UnexpectedEof` for the end of its own format.
            ErrorKind::UnexpectedEof => io::Error::other(Truncated(format)),
            _ => io::Error::other(format!("cannot decompress the {format} data: {error}")),
        })
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the {0} data is truncated")]
pub(super) struct Truncated(&'static str);

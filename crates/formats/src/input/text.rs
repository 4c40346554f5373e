//! Turns text as an editor saved it into UTF-8 with `\n` at the ends of lines.
//!
//! UTF-16 is known by its byte-order mark or, since all our formats start with an ASCII
//! character, by a zero among the first two bytes.

use std::io::{self, BufRead, ErrorKind, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::lookahead::{Lookahead, Source};

const UTF_8_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(super) fn decode(mut bytes: Lookahead) -> io::Result<Source> {
    if bytes.starts_with(b"\xFF\xFE\0\0")? || bytes.starts_with(b"\0\0\xFE\xFF")? {
        return Err(invalid("UTF-32 is not supported; save the file as UTF-8".to_owned()));
    }
    let encoding = match bytes.peek(2)? {
        [0xFF, 0xFE] | [1..=0x7F, 0] => Some(UTF_16LE),
        [0xFE, 0xFF] | [0, 1..=0x7F] => Some(UTF_16BE),
        _ => None,
    };
    if encoding.is_some() {
        let utf8 = DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes);
        bytes = Lookahead::new(Box::new(utf8));
    }
    while bytes.starts_with(UTF_8_MARK)? {
        bytes.consume(UTF_8_MARK.len());
    }
    Ok(Box::new(LineFeeds { bytes, after_return: false }))
}

pub(super) fn read_to_string(mut text: Source) -> io::Result<String> {
    let mut bytes = Vec::new();
    text.read_to_end(&mut bytes)?;
    for (index, line) in bytes.split(|&byte| byte == b'\n').enumerate() {
        let garbled = |chunk: std::str::Utf8Chunk| {
            !chunk.invalid().is_empty() && !chunk.valid().contains('#')
        };
        if line.utf8_chunks().next().is_some_and(garbled) {
            return Err(invalid(format!(
                "line {} is not UTF-8; save the file as UTF-8",
                index + 1
            )));
        }
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn invalid(message: String) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, message)
}

/// Ends a line at `\r` at once, and drops the `\n` if one follows.
struct LineFeeds {
    bytes: Lookahead,
    after_return: bool,
}

impl LineFeeds {
    /// Rewrites `chunk` in place and returns its new length.
    fn rewrite(&mut self, chunk: &mut [u8]) -> usize {
        if !self.after_return && !chunk.contains(&b'\r') {
            return chunk.len();
        }
        let mut length = 0;
        for index in 0..chunk.len() {
            let byte = chunk[index];
            chunk[length] = if byte == b'\r' { b'\n' } else { byte };
            length += usize::from(!(self.after_return && byte == b'\n'));
            self.after_return = byte == b'\r';
        }
        length
    }
}

impl Read for LineFeeds {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.bytes.read(buffer)?;
            let length = self.rewrite(&mut buffer[..count]);
            if length > 0 || count == 0 {
                return Ok(length);
            }
        }
    }
}

//! A buffered reader that can look at its first bytes without consuming them.
//!
//! It reads further only while the bytes it holds leave the question open, which is what keeps
//! recognising a format from blocking on a pipe.

use std::io::{self, BufRead, ErrorKind, Read};

/// Any layer of an input.
pub(super) type Source = Box<dyn Read + Send>;

/// How many bytes a layer handles at a time.
pub(super) const CHUNK: usize = 1 << 16;

pub(super) struct Lookahead {
    source: Source,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// A terminal would wait again if it were read after its end.
    ended: bool,
}

impl Lookahead {
    pub(super) fn new(source: Source) -> Self {
        Self { source, buffer: vec![0; CHUNK].into(), start: 0, end: 0, ended: false }
    }

    /// The next `count` bytes, or fewer at the end.
    pub(super) fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.end - self.start < count && self.read_more()? {}
        Ok(&self.buffer[self.start..self.end.min(self.start + count)])
    }

    pub(super) fn starts_with(&mut self, prefix: &[u8]) -> io::Result<bool> {
        for length in 1..=prefix.len() {
            if self.peek(length)? != &prefix[..length] {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Appends to the unread bytes; false at the end.
    fn read_more(&mut self) -> io::Result<bool> {
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        while !self.ended {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(count) => {
                    self.end += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }
}

impl Read for Lookahead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Lookahead {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.read_more()?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.start = self.end.min(self.start + count);
    }
}

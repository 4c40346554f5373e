//! A buffered reader that can look at its first bytes without consuming them.
//!
//! It reads further only while the bytes it holds leave the question open, which is what keeps
//! recognising a format from blocking on a pipe. From a mark on it keeps all that is consumed, so
//! that it can be read again.

use std::io::{self, BufRead, ErrorKind, Read};

/// Any layer of an input.
pub(super) type Source = Box<dyn Read + Send>;

/// How many bytes a layer handles at a time.
pub(super) const CHUNK: usize = 1 << 16;

pub(super) struct Lookahead {
    source: Source,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where [`rewind`](Self::rewind) goes back to.
    mark: Option<usize>,
    /// A failure met before a rewind, which is due again at the end of the buffer.
    failure: Option<io::Error>,
    /// A terminal would wait again if it were read after its end.
    ended: bool,
}

impl Lookahead {
    pub(super) fn new(source: Source) -> Self {
        let buffer = vec![0; CHUNK];
        Self { source, buffer, start: 0, end: 0, mark: None, failure: None, ended: false }
    }

    pub(super) fn mark(&mut self) {
        self.mark = Some(self.start);
    }

    /// Goes back to the mark. `failure` is the error of the last read, if it had one.
    pub(super) fn rewind(&mut self, failure: Option<io::Error>) {
        self.start = self.mark.take().expect("a rewind follows a mark");
        self.failure = failure;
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
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        self.make_room();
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

    /// Leaves a chunk free after the bytes that are still needed, and no more than that.
    fn make_room(&mut self) {
        if self.mark.is_none() {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        self.buffer.resize(self.end + CHUNK, 0);
        if self.mark.is_none() {
            self.buffer.shrink_to(2 * CHUNK);
        }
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

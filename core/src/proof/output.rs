//! A buffered proof file that remembers its first error, so that the search need not handle one.

use std::any::Any;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub struct Output {
    pub buffer: Vec<u8>,
    sink: Box<dyn Write + Send>,
    error: Option<io::Error>,
    /// A panic of the sink. It must not unwind through the engine, which writes in mid-change.
    panic: Option<Box<dyn Any + Send>>,
}

impl Output {
    const BUFFER_BYTES: usize = 1 << 16;

    pub fn new(sink: Box<dyn Write + Send>) -> Self {
        Self { buffer: Vec::new(), sink, error: None, panic: None }
    }

    /// Writes the buffer if it is full. Tells whether all writes so far have succeeded.
    #[inline]
    pub fn spill(&mut self) -> bool {
        if self.buffer.len() >= Self::BUFFER_BYTES { self.flush() } else { self.error.is_none() }
    }

    pub fn flush(&mut self) -> bool {
        if self.error.is_none() {
            let write = || self.sink.write_all(&self.buffer).and_then(|()| self.sink.flush());
            self.error = catch_unwind(AssertUnwindSafe(write)).map_or_else(
                |panic| {
                    self.panic = Some(panic);
                    Some(io::Error::other("the writer has panicked"))
                },
                Result::err,
            );
        }
        self.buffer.clear();
        self.error.is_none()
    }

    /// Ends the proof with this error, unless it has one.
    #[cold]
    pub fn fail(&mut self, message: String) {
        self.error.get_or_insert(io::Error::other(message));
    }

    /// Lets a panic of the sink go on to the caller.
    pub fn resume_panic(&mut self) {
        if let Some(panic) = self.panic.take() {
            resume_unwind(panic);
        }
    }

    pub fn error(&self) -> Option<io::Error> {
        self.error.as_ref().map(|error| io::Error::new(error.kind(), error.to_string()))
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.flush();
    }
}

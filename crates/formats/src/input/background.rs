//! Reads on a thread, so that the reader can give up on a source that blocks.
//!
//! A read from a silent pipe cannot be cancelled portably. The thread is left to it, and ends
//! when it next has something to hand over.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use super::lookahead::{CHUNK, Lookahead, Source};

const POLL: Duration = Duration::from_millis(20);
const CHUNKS_AHEAD: usize = 4;

/// Some bytes, or none at the end of the source.
type Chunk = io::Result<Vec<u8>>;

#[derive(Debug, thiserror::Error)]
#[error("reading was stopped")]
pub(super) struct Stopped;

pub(super) fn spawn(
    open: impl FnOnce() -> io::Result<Source> + Send + 'static,
    stop: impl Fn() -> bool + Send + 'static,
) -> io::Result<Source> {
    let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
    thread::Builder::new().name("input".to_owned()).spawn(move || {
        let last = open().and_then(|source| forward(source, &sender));
        sender.send(last.map(|()| Vec::new())).ok();
    })?;
    Ok(Box::new(Background { chunks, current: Cursor::default(), stop }))
}

fn forward(source: Source, sender: &SyncSender<Chunk>) -> io::Result<()> {
    let mut source = Lookahead::new(source);
    loop {
        let mut chunk = vec![0; CHUNK];
        let count = source.read(&mut chunk)?;
        chunk.truncate(count);
        if count == 0 || sender.send(Ok(chunk)).is_err() {
            return Ok(());
        }
    }
}

struct Background<Stop> {
    chunks: Receiver<Chunk>,
    current: Cursor<Vec<u8>>,
    stop: Stop,
}

impl<Stop: Fn() -> bool> Background<Stop> {
    fn next_chunk(&self) -> Chunk {
        while !(self.stop)() {
            match self.chunks.recv_timeout(POLL) {
                Ok(chunk) => return chunk,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(io::Error::other("reading failed"));
                }
            }
        }
        Err(io::Error::other(Stopped))
    }
}

impl<Stop: Fn() -> bool> Read for Background<Stop> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            self.current = Cursor::new(self.next_chunk()?);
        }
        self.current.read(buffer)
    }
}

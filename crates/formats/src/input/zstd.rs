//! Reads a whole zstd file. `ruzstd` decodes one frame, and leaves the sequence of frames and
//! the comparison of checksums to its caller.

use std::io::{self, BufRead, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::lookahead::Lookahead;

pub(super) struct Frames {
    bytes: Lookahead,
    decoder: FrameDecoder,
    max_window: u64,
    in_frame: bool,
}

impl Frames {
    pub(super) fn new(bytes: Lookahead, max_window: u64) -> Self {
        Self { bytes, decoder: FrameDecoder::new(), max_window, in_frame: false }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        // A used decoder would reserve the whole window that the header asks for; a new one grows.
        self.decoder = FrameDecoder::new();
        self.decoder.set_max_window_size(self.max_window);
        match self.decoder.reset(&mut self.bytes) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let length = u64::from(length);
                if io::copy(&mut (&mut self.bytes).take(length), &mut io::sink())? < length {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(self.failure(error)),
        }
        Ok(())
    }

    fn finish_frame(&mut self) -> io::Result<()> {
        self.in_frame = false;
        let stored = self.decoder.get_checksum_from_data();
        if stored.is_some() && stored != self.decoder.get_calculated_checksum() {
            return Err(io::Error::other("wrong checksum"));
        }
        Ok(())
    }

    fn failure(&mut self, error: FrameDecoderError) -> io::Error {
        match self.bytes.fill_buf() {
            Ok([]) => ErrorKind::UnexpectedEof.into(),
            _ => io::Error::other(error),
        }
    }
}

impl Read for Frames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.bytes.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.decoder.can_collect() > 0 {
                return self.decoder.read(buffer);
            } else if self.decoder.is_finished() {
                self.finish_frame()?;
            } else {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                if let Err(error) = self.decoder.decode_blocks(&mut self.bytes, one_block) {
                    return Err(self.failure(error));
                }
            }
        }
    }
}

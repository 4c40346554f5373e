//! How a command speaks and how it fails. Unlike `println!`, nothing here panics when a pipe is
//! closed or a disk is full.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// The exit status of a command, or why it failed.
pub type Outcome = Result<ExitCode, Failure>;

/// Why a command ends early. `?` makes one from any error.
#[derive(Debug)]
pub enum Failure {
    /// Whoever read our results has had enough, as `head` does.
    ClosedPipe,
    /// The message for the user.
    Error(String),
}

impl Failure {
    /// A failure with this message.
    pub fn new(message: impl Display) -> Self {
        Self::Error(message.to_string())
    }

    /// A failure to write to standard output.
    pub fn stdout(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format_args!("cannot write to standard output: {cause}")),
        }
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Error(message) => {
                remark(format_args!("bisat: error: {message}"));
                1
            }
        }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

/// Writes the whole result of a command to standard output.
pub fn print(result: impl Display) -> Outcome {
    let mut out = io::stdout().lock();
    write!(out, "{result}").and_then(|()| out.flush()).map_err(Failure::stdout)?;
    Ok(ExitCode::SUCCESS)
}

/// Writes a line to standard error, in one piece.
pub fn remark(line: impl Display) {
    // There is nowhere left to report that standard error has failed.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

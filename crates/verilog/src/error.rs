//! Why a design gave no model.

use std::io;

/// A failure of the front end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be opened, decompressed or decoded.
    #[error(transparent)]
    Input(#[from] bisat_formats::input::Error),
    /// The scratch files could not be written or read.
    #[error("cannot use a temporary folder for Yosys: {0}")]
    Scratch(#[from] io::Error),
    /// Yosys could not be started.
    #[error(
        "cannot run `{program}`: {cause}. Verilog needs Yosys (https://yosyshq.net/yosys/): \
         install it, or set YOSYS to its path"
    )]
    NoYosys {
        /// The name or path that was tried.
        program: String,
        /// What went wrong.
        cause: io::Error,
    },
    /// Yosys failed, with this message.
    #[error("Yosys: {0}")]
    Yosys(String),
    /// The top module, of this name, has nothing to check.
    #[error(
        "the top module `{0}` has no `assert` and no `cover`. If they are under an `ifdef`, define \
         its macro with -D; if they are in another module, name that with --top"
    )]
    NoProperty(String),
    /// The design, a setting or a map is not one that can be used, for this reason.
    #[error("{0}")]
    Refused(String),
    /// The caller asked for a stop.
    #[error("stopped while Yosys was running")]
    Stopped,
}

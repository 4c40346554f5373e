//! What to read.

use std::path::{Path, PathBuf};

const PACKED: [&str; 4] = ["gz", "xz", "bz2", "zst"];

/// The files of a design, and the settings to read them with. `FORMAL` is always defined.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sources {
    /// They are read in this order: `.sv` and `.svh` as SystemVerilog, others as Verilog.
    pub files: Vec<PathBuf>,
    /// The top module. Without it, Yosys chooses.
    pub top: Option<String>,
    /// Macros, as `NAME` or `NAME=TEXT`.
    pub defines: Vec<String>,
    /// Where `` `include`` looks.
    pub include_folders: Vec<PathBuf>,
    /// Parameters of the top module, as `NAME=EXPRESSION`. They need [`top`](Self::top).
    pub parameters: Vec<String>,
    /// Makes the clocks inputs even if the design has just one.
    pub multiclock: bool,
}

/// Whether the name of a file says that it is Verilog or SystemVerilog, compressed or not.
pub fn is_source(path: &Path) -> bool {
    matches!(&*language_of(path), "v" | "vh") || is_system_verilog(path)
}

pub(crate) fn is_system_verilog(path: &Path) -> bool {
    matches!(&*language_of(path), "sv" | "svh")
}

fn language_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut extensions = name.split_once('.').unwrap_or_default().1.rsplit('.');
    extensions.find(|extension| !PACKED.contains(extension)).unwrap_or_default().to_owned()
}

//! The result folder and everything that is written into it.
//!
//! ```text
//! experiment.json    the format version and the Plan
//! runs/*.json        a Record for each finished run, and beside it whatever the run printed
//! outdated/          records of settings that have changed since
//! slurm/             what the Slurm executor submitted, and Slurm's logs
//! winner.toml        what `tune` has found
//! ```
//!
//! These types are the format. Later releases must read what this one writes: a new field needs a
//! default, and any other change needs a new version and a conversion in [`Folder::plan`].

mod digest;
mod files;
mod folder;
mod job;
mod limits;
mod record;
mod resume;
mod tuning;
mod workload;

pub use digest::{digest_file, extend_digest, short_digest};
pub use files::{Unfinished, read_json, write_atomically};
pub use folder::Folder;
pub use job::{
    Benchmark, Engine, Executable, Expected, Job, Patterns, Plan, Program, Solver, Traits,
};
pub use limits::{Clock, Limits};
pub use record::{Answer, Counters, Finding, Machine, Query, Record, Status, decimal};
pub use resume::{Resumption, resume};
pub use tuning::{Round, Tuning};
pub use workload::{Engines, Posing, Workload};

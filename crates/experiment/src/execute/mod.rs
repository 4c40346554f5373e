//! Runs jobs, here or on a cluster. Either way a job is a supervised
//! worker process that ends as a record in the folder.

pub mod local;
mod progress;
pub mod slurm;
mod supervisor;
mod unpack;
mod verify;
mod watch;

pub use progress::{Progress, duration};

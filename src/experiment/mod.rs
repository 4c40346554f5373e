//! Experiments: every solver of a TOML file on every benchmark, ending in a report.
//!
//! [`plan`] checks the file and turns it into jobs. [`execute`] gives each job a [`worker`]
//! process, here or on a Slurm cluster, and files the outcome in the folder that [`store`]
//! defines. [`report`] reads nothing but that folder, so it works at any time and on any machine.

mod error;
pub mod execute;
pub mod plan;
pub mod report;
pub mod store;
pub mod worker;

pub use error::Error;

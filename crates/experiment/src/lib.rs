//! Experiments: every solver of a TOML file on every benchmark, ending in a report.
//!
//! [`plan`] checks the file and turns it into jobs. [`execute`] gives each job a [`worker`]
//! process, here or on a Slurm cluster, and files the outcome in the folder that [`store`]
//! defines. [`report`] reads nothing but that folder, so it works at any time and on any machine.
//! [`tune`] races configurations, as a series of plans in one folder.
//!
//! The crate serves `bisat experiment` alone, and its items may change in any release.

#![allow(missing_docs, reason = "the interface is the command, which has its own manual")]

mod error;
pub mod execute;
pub mod plan;
mod replay;
pub mod report;
pub mod store;
pub mod system;
pub mod tune;
pub mod worker;

use bisat_check::{bmc, check, encoding};
use bisat_circuit::{aiger, design, transition};
use bisat_formats::{dimacs, input};
use bisat_presets::{Config, Registry, Solver, load_config, preset};
pub use error::Error;
